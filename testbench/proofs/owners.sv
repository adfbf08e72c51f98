// Part of bounds.sv, for AXI where several channels write. Queues of owners then route memory's answers, and the
// channel is idle only once it has counted an answer for each of its bursts. PDR finds no such count by itself.
// Each COUNT is a step of an induction, and each COUNTED is what follows from them for the other runs.
// The test declares each queue's `NAME_filled`, and `NAME_ours` with a bit for each place that holds this channel.
  `REGISTER(4) \dut.THE_CHANNEL.requester.in_flight ;
  `REGISTER(1) \dut.THE_CHANNEL.requester.asking ;
  `WIRE(1) \dut.THE_NET_channel_reply_accept , \dut.THE_NET_channel_reply_done , \dut.THE_NET_channel_reply_word , \dut.THE_NET_channel_reply_error ;
  wire [3:0] in_flight = \dut.THE_CHANNEL.requester.in_flight ;
  wire asking = \dut.THE_CHANNEL.requester.asking , running = !\dut.port_reset ;
  wire accepted = \dut.THE_NET_channel_reply_accept , done = \dut.THE_NET_channel_reply_done ;
  wire asks_first = arvalid && !arid;
  wire [4:0] own_writes = $countones(writes_ours), own_reads = $countones(first_ours), flying = $countones(in_flight);
  wire [3:0] due;
`ifdef SHADOW
  localparam MOST_BURSTS = 1;
  // So a request does not turn from a write into a read.
  always @* if (running && (asking || walk != 0)) `COUNT(is_moving);
`else
  localparam MOST_BURSTS = 4;
`endif
  always @* begin
    `COUNT(writes_filled + 1 == 1 << (writes_owed + awvalid) && writes_owed + awvalid <= 8);
    `COUNT(first_filled + 1 == 1 << (first_owed + asks_first) && first_owed + asks_first <= 8);
    `COUNT((in_flight & (in_flight + 1)) == 0 && flying + asking <= MOST_BURSTS);
    if (awvalid) `COUNT(writes_ours[writes_owed] == is_ours && !taking);
    if (running) `COUNT(own_writes + own_reads + done == due + accepted);
    if (holding) `COUNTED(in_flight[0] || accepted);
  end
`ifdef PAGED
  `REGISTER(3) \dut.THE_CHANNEL.pages.state ;
  `REGISTER(1) \dut.THE_CHANNEL.pages.fetching , \dut.THE_CHANNEL.pages.asking ;
  localparam IDLE = 0, COMPARED = 1, FETCH = 2, AWAIT = 3, PASS = 5;
  wire [2:0] lookup = \dut.THE_CHANNEL.pages.state ;
  wire fetching = \dut.THE_CHANNEL.pages.fetching ;
  reg entry_came = 0;
  always @(posedge clock) entry_came <= entry_comes;
  assign due = fetching ? lookup == AWAIT : flying;
  always @* begin
    `COUNT(second_filled + 1 == 1 << (second_owed + (arvalid && arid)) && second_owed + (arvalid && arid) <= 8 && second_ours == 0);
    `COUNT(\dut.THE_CHANNEL.pages.asking == (lookup == FETCH || lookup == PASS));
    if (lookup != IDLE && running) `COUNT(asking && fetching == (lookup != COMPARED && lookup != PASS));
    if (lookup != IDLE && fetching) `COUNT(in_flight == 0);
    if (running) `COUNT((fetching ? own_writes : own_reads) == 0);
    `COUNT(first_ours == (entry_owed << before_entry | (arvalid && asks_entry) << first_owed));
    if (entry_owed) `COUNT(before_entry < first_owed);
    if (arvalid && asks_entry) `COUNT(!arid);
    if (holding) `COUNTED(!fetching);
    if (entry_owed) `COUNTED(lookup == AWAIT);
    if (lookup == AWAIT && running) `COUNTED(done == entry_came);
    if (\dut.THE_NET_channel_reply_word ) `COUNTED(entry_came);
  end
`else
  assign due = flying;
`endif

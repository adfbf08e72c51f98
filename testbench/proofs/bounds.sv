// A whole design, watched for one channel: every write of that channel at the memory pins lies inside
// its job's buffer, through the job's page table if it has one; and no channel writes but the WRITERS.
// The reset pin may fall at any time, and the prover is free to choose all register accesses, all
// that the video clock says, and every other channel's requests.
//
// It takes two runs. The first proves each LEMMA, which needs no wide arithmetic. The second takes
// them as given, and proves each THEOREM by induction. With SHARED, the run of owners.sv comes before both.
// On a bus with LANE_BITS, the address pins give the beats that hold those words, and axi.sv proves their strobes.
// AXI, PAGED and WIDE say what the design is, and SHADOW that the channel is an 8080 panel's. PLACE is the
// channel's at the arbiter. The test puts its instance path for THE_CHANNEL, and its names for THE_PAGE and THE_NET.
`ifdef COUNTS
  `define COUNT(claim) assert (claim)
  `define COUNTED(claim) assert (claim)
`else
  `define COUNT(claim)
  `define COUNTED(claim) assume (claim)
`endif
`ifdef LEMMAS
  `define LEMMA(claim) assert (claim)
  `define THEOREM(claim)
`elsif THEOREMS
  `define LEMMA(claim) assume (claim)
  `define THEOREM(claim) assert (claim)
`else
  `define LEMMA(claim)
  `define THEOREM(claim)
`endif
// A signal of the design. Naming a register replaces its attributes, so its power-up value is repeated.
`define REGISTER(bits) (* hierconn, init = {bits{1'b0}} *) wire [bits-1:0]
`define WIRE(bits) (* hierconn *) wire [bits-1:0]

module proof (input wire clock, reset_n, awready, arready, b_wanted, r_wanted, rid, input wire [1:0] rresp, input wire [31:0] rdata);
  `WIRE(1) \dut.port_reset ;
  `WIRE(4) \dut.port_owner ;
  `WIRE(1) \dut.THE_CHANNEL.requester_command_load , \dut.THE_CHANNEL.requester_command_start , \dut.THE_CHANNEL.requester_command_field ;
  `WIRE(1) \dut.THE_CHANNEL.requester_burst_valid ;
  `WIRE(30) \dut.THE_CHANNEL.requester_burst_address ;
  `WIRE(8) \dut.THE_CHANNEL.requester_burst_length ;
  wire load = \dut.THE_CHANNEL.requester_command_load , start = \dut.THE_CHANNEL.requester_command_start ;
  wire field = \dut.THE_CHANNEL.requester_command_field , valid = \dut.THE_CHANNEL.requester_burst_valid ;
  wire [29:0] address = \dut.THE_CHANNEL.requester_burst_address ;
  wire [7:0] length = \dut.THE_CHANNEL.requester_burst_length ;
  wire has_turn = \dut.port_owner == `PLACE;
  wire [15:0] writers = `WRITERS;
`ifdef PAGED
  localparam HAS_TABLES = 1;
`else
  localparam HAS_TABLES = 0;
`endif

  // The job: the host's registers, as they stood when it was taken.
  `REGISTER(32) \dut.registers.held_THE_PAGE_START0 ;
  `REGISTER(32) \dut.registers.held_THE_PAGE_START1 ;
  `REGISTER(32) \dut.registers.held_THE_PAGE_LIMIT ;
  `REGISTER(32) \dut.registers.held_THE_PAGE_TABLE ;
  reg [29:0] job_start0 = 0, job_start1 = 0, job_limit = 0, table_address = 0;
  reg paged = 0, loaded = 0, old_field = 0;
  always @(posedge clock) begin
    old_field <= field;
    if (load) begin
      {job_start0, job_start1, job_limit} <= {\dut.registers.held_THE_PAGE_START0 [31:2], \dut.registers.held_THE_PAGE_START1 [31:2], \dut.registers.held_THE_PAGE_LIMIT [31:2]};
      {table_address, paged, loaded} <= {\dut.registers.held_THE_PAGE_TABLE [31:2], HAS_TABLES && \dut.registers.held_THE_PAGE_TABLE [0], 1'b1};
    end
  end

`ifdef SHADOW
  // It is given a line at a time, and its registers are locked meanwhile.
  `REGISTER(23) \dut.display.shadow_dma.row ;
  `REGISTER(2) \dut.display.shadow_dma.state ;
  `REGISTER(3) \dut.display.shadow_dma.starting ;
  wire [22:0] line_row = \dut.display.shadow_dma.row ;
  wire [29:0] start0 = {line_row[21:0], 8'd0}, start1 = start0, limit = \dut.registers.held_THE_PAGE_LIMIT [31:2];
  wire [29:0] shadow_start = \dut.registers.held_THE_PAGE_START0 [31:2];
  wire is_moving = \dut.display.shadow_dma.state != 0 && \dut.display.shadow_dma.starting == 0;
  reg [59:0] old_shadow = 0;
  always @(posedge clock) old_shadow <= {shadow_start, limit};
  wire has_job = is_moving && !line_row[22];
  always @* begin
    if (holding) `LEMMA(has_job);
    if (walk != 0 || holding) `LEMMA(old_shadow == {shadow_start, limit});
    if (walk != 0 || holding) `THEOREM(start0 >= shadow_start);
  end
`else
  wire [29:0] start0 = job_start0, start1 = job_start1, limit = job_limit;
  wire has_job = loaded;
`endif

  // What the port's monitor sees: it takes a burst, it holds a write, and a table entry comes in.
  wire taking, holding, entry_comes;
  wire [31:0] entry_word;
  wire [29:0] entry_place;

  // The last entry that memory gave in this job: where it was read, and what it held.
  reg [29:0] read_at = 0;
  reg [19:0] entry_frame = 0;
  reg entry_valid = 0;
  // As the port took a burst: the channel's address and length, where in memory the table puts
  // that, and the address that the port was given.
  `WIRE(30) \dut.port_burst_address ;
  reg [29:0] offset = 0, given = 0;
  reg [7:0] words = 0;
  reg [19:0] frame = 0;
  reg [3:0] owner = 0;
  wire is_ours = owner == `PLACE;
  always @(posedge clock) begin
    if (entry_comes) {read_at, entry_frame, entry_valid} <= {entry_place, entry_word[31:12], entry_word[0]};
    if (load) entry_valid <= 0;
    if (taking) {offset, words, frame} <= {address, length, paged ? entry_frame : address[29:10]};
    if (taking) {given, owner} <= {\dut.port_burst_address , \dut.port_owner };
  end

`ifdef AXI
  `define MAPPING(claim) `LEMMA(claim)
  localparam BITS = 30;
  localparam [29:0] DECODED = 30'h3FFFFFFF;
  wire awvalid, arvalid, arid;
  wire [31:0] awaddr, araddr;
  wire [7:0] awlen;
  wire [2:0] awsize;
  // Memory answers only what it has been asked, after any delay, and with each ID in order.
  reg [3:0] writes_owed = 0, first_owed = 0, second_owed = 0, before_entry = 0;
  reg entry_owed = 0, asks_entry = 0;
  reg [29:0] entry_asked = 0;
  wire bvalid = b_wanted && writes_owed != 0, rvalid = r_wanted && (rid ? second_owed : first_owed) != 0;
  wire asked = arvalid && arready, first_comes = rvalid && !rid;
  always @(posedge clock) begin
    writes_owed <= writes_owed + (awvalid && awready) - bvalid;
    first_owed <= first_owed + (asked && !arid) - first_comes;
    second_owed <= second_owed + (asked && arid) - (rvalid && rid);
    if (!arvalid) asks_entry <= has_turn && HAS_TABLES;
    if (entry_comes) entry_owed <= 0;
    else if (entry_owed && first_comes) before_entry <= before_entry - 1;
    if (asked && asks_entry) {entry_owed, entry_asked, before_entry} <= {1'b1, araddr[31:2], first_owed - first_comes};
    if (!reset_n) {writes_owed, first_owed, second_owed, entry_owed} <= 0;
  end
  lartvio dut (
    .aclk(clock), .aresetn(reset_n), .m_axi_bvalid(bvalid),
    .m_axi_awvalid(awvalid), .m_axi_awready(awready), .m_axi_awaddr(awaddr), .m_axi_awlen(awlen), .m_axi_awsize(awsize),
    .m_axi_arvalid(arvalid), .m_axi_arready(arready), .m_axi_araddr(araddr), .m_axi_arid(arid),
    .m_axi_rvalid(rvalid), .m_axi_rid(rid), .m_axi_rlast(1'b1), .m_axi_rresp(rresp), .m_axi_rdata(rdata));
  `REGISTER(1) \dut.port.writer.free ;
  assign taking = \dut.port.writer.free , holding = awvalid && is_ours;
  assign entry_comes = first_comes && entry_owed && before_entry == 0, entry_place = entry_asked, entry_word = rresp[1] ? 0 : rdata;

  // The words being written are from `first_word` to `last_word` of the burst.
  wire writing = holding, any_write = awvalid;
`ifdef LANE_BITS
  wire [1:0] word_bits = awsize == 2 ? 0 : `LANE_BITS, lane = given[1:0] & ~(2'b11 << word_bits);
  wire [7:0] first_word = 0, last_word = words, column = given[7:0], reach = words + lane;
  wire [29:0] at_pins = awaddr[31:2] ^ lane;
  always @* if (writing) `LEMMA(awlen == reach >> word_bits && awsize == 2 + word_bits && awaddr[1:0] == 0);
`else
  wire [7:0] first_word = 0, last_word = awlen, column = given[7:0];
  wire [29:0] at_pins = awaddr[31:2];
  always @* if (writing) `LEMMA(awlen == words && awaddr[1:0] == 0);
`endif
`ifdef SHARED
  THE_OWNERS
`endif
`else
  `define MAPPING(claim) `THEOREM(claim)
  localparam BITS = 26;
  // The DRAM sees IA27, IA24 and IA[22:2].
  localparam [29:0] DECODED = 30'h25FFFFF;
  wire mbreq, nwe;
  wire [25:0] a;
  wire [31:0] d;
  wire [3:0] nras, ncas;
  lartvio dut (.bus_clock(clock), .reset_n(reset_n), .mbreq(mbreq), .a(a), .d(d), .nras(nras), .ncas(ncas), .nwe(nwe));
  `WIRE(1) \dut.port.pad_ncas_enable ;
  `WIRE(1) \dut.THE_NET_channel_reply_word ;
  `REGISTER(1) \dut.port.master.loading ;
  `REGISTER(1) \dut.port.master.writing ;
  `REGISTER(4) \dut.port.master.state ;
  `REGISTER(9) \dut.port.master.left ;
  `REGISTER(1) \dut.port.master.counting ;
  // The DRAM's own view: it takes the row as nRAS falls, and a column with each nCAS.
  wire open = \dut.port.pad_ncas_enable && nras != 15, strobe = open && ncas != 15;
  reg was_open = 0, strobed = 0, bank = 0, a24 = 0;
  reg [10:0] row = 0;
  reg [8:0] words_left = 0;
  reg [7:0] column = 0;
  reg [31:0] d_before = 0;
  wire [29:0] at_pins = {4'd0, bank, 2'd0, a24, 1'b0, a[19:18], row, a[17:10]};
  always @(posedge clock) begin
    {was_open, d_before} <= {open, d};
    if (open && !was_open) {bank, a24, row} <= {nras[0], a[24], a[20:10]};
    if (strobe) {words_left, column} <= {words_left - 9'd1, column + 8'd1};
    if (taking) {words_left, column} <= {length + 9'd1, address[7:0]};
    strobed <= (strobed || strobe) && !taking;
  end
  assign taking = \dut.port.master.loading , holding = mbreq && \dut.port.master.writing && is_ours;
  assign entry_comes = \dut.THE_NET_channel_reply_word , entry_place = given & DECODED, entry_word = d_before;

  wire any_write = strobe && !nwe, writing = any_write && is_ours;
  wire [7:0] first_word = column - offset[7:0], last_word = first_word;
  localparam REQUEST = 1, COLUMN_SETUP = 4, CAS_HIGH = 6, NEXT_COLUMN = 7;
  wire [3:0] tenure = \dut.port.master.state ;
  `REGISTER(8) \dut.port.master.a_bottom ;
  `REGISTER(8) \dut.port.master.a_column ;
  wire [7:0] column_due = tenure < COLUMN_SETUP ? \dut.port.master.a_bottom : \dut.port.master.a_column + (tenure == CAS_HIGH);
  always @* begin
    if (writing) `LEMMA(holding && words_left != 0 && was_open && nras == (bank ? 4'b1101 : 4'b1110));
    // Left to find these two by itself, the prover tries the counters' values one by one.
    if (holding && tenure <= NEXT_COLUMN && words_left != 0) begin
      `LEMMA(\dut.port.master.left == words_left - 9'd1 - (tenure > REQUEST && (strobe || !\dut.port.master.counting )));
      `LEMMA(column == column_due);
    end
    if (strobe) `LEMMA(!taking && (writing || !holding));
    // A read, such as an entry's, is at its own address too.
    if (strobe) `LEMMA(at_pins[29:8] == (given[29:8] & DECODED[29:8]) && (strobed || at_pins[7:0] == given[7:0]));
    if (entry_comes && \dut.port.pad_ncas_enable ) `LEMMA(strobed);
    if (holding) `THEOREM(words_left <= words + 9'd1 && column + words_left[7:0] == offset[7:0] + words + 8'd1);
  end

  // An entry's way through this port is too long for the first run, so induction is led along it.
`ifdef PAGED
  `REGISTER(3) \dut.THE_CHANNEL.pages.state ;
  `REGISTER(1) \dut.THE_CHANNEL.pages.fetching ;
  `REGISTER(1) \dut.THE_CHANNEL.pages.known ;
  `REGISTER(12) \dut.THE_CHANNEL.pages.not_page ;
  wire [11:0] page = ~\dut.THE_CHANNEL.pages.not_page ;
  `REGISTER(20) \dut.THE_CHANNEL.pages.frame ;
  `REGISTER(1) \dut.THE_CHANNEL.pages.held_enabled ;
  `REGISTER(30) \dut.THE_CHANNEL.pages.held_address ;
  localparam COMPARED = 1, PASS = 5;
  wire [2:0] lookup = \dut.THE_CHANNEL.pages.state ;
  wire fetching = \dut.THE_CHANNEL.pages.fetching , known = \dut.THE_CHANNEL.pages.known ;
  wire [29:0] entry_due = table_address | page;
  reg took_fetch = 0, was_passing = 0;
  always @(posedge clock) begin
    took_fetch <= fetching && !load && (taking ? has_turn : took_fetch);
    was_passing <= lookup == PASS && !fetching;
  end
  `WIRE(1) \dut.port_burst_valid ;
  always @* begin
    // Another channel's request may be anything, but stands until it is accepted, as a requester's does.
    if (!taking && tenure <= REQUEST && !is_ours) assume (\dut.port_burst_valid );
    if (entry_comes) `LEMMA(!known && (took_fetch || !fetching));
    if (lookup == COMPARED || lookup == PASS) `LEMMA(!fetching && valid && (lookup != PASS || known || !paged));
    if (holding && was_taking) `LEMMA(was_passing);
    `THEOREM({table_address, paged} == {\dut.THE_CHANNEL.pages.held_address , \dut.THE_CHANNEL.pages.held_enabled });
    if (took_fetch && fetching) `THEOREM(given == entry_due);
    if (known && paged) `THEOREM(entry_valid && entry_frame == \dut.THE_CHANNEL.pages.frame && read_at == (entry_due & DECODED));
    if (lookup == PASS && paged) `THEOREM(page == address[29:10]);
  end
`endif
`endif

  `REGISTER(3) \dut.THE_CHANNEL.requester.addresses.state ;
  `REGISTER(14) \dut.THE_CHANNEL.requester.addresses.line_low ;
  `REGISTER(18) \dut.THE_CHANNEL.requester.addresses.line_high ;
  `REGISTER(23) \dut.THE_CHANNEL.requester.addresses.not_row ;
`ifdef WIDE
  `REGISTER(13) \dut.THE_CHANNEL.requester.addresses.not_span ;
  wire [12:0] span = ~\dut.THE_CHANNEL.requester.addresses.not_span ;
`else
  `REGISTER(11) \dut.THE_CHANNEL.requester.addresses.not_span ;
  wire [10:0] span = ~\dut.THE_CHANNEL.requester.addresses.not_span ;
`endif
  `WIRE(30) \dut.THE_CHANNEL.requester.addresses_geometry_start ;
  `WIRE(30) \dut.THE_CHANNEL.requester.addresses_geometry_not_limit ;
  localparam OFFER = 6;
  wire [2:0] walk = \dut.THE_CHANNEL.requester.addresses.state ;
  wire [31:0] next_line = {\dut.THE_CHANNEL.requester.addresses.line_high , \dut.THE_CHANNEL.requester.addresses.line_low [12:0]};
  wire [29:0] field_start = field ? start1 : start0;
  wire [29:0] kept_bits = (1 << BITS) - 1;

  reg was_taking = 0, was_holding = 0, was_valid = 0, was_mapped = 0, taken_field = 0, has_followed_a_row = 0;
  wire [29:0] taken_start = taken_field ? start1 : start0;
  wire [31:0] taken_limit = limit;
  always @(posedge clock) begin
    {was_taking, was_holding, was_valid} <= {taking, holding, valid};
    was_mapped <= !paged || (entry_valid && address[29:22] == 0 && read_at == ((table_address | address[21:10]) & DECODED));
    if (taking) taken_field <= field;
    if (writing && offset[7:0] != 0 && offset[7:0] + words == 255) has_followed_a_row <= 1;
  end

  always @* begin
`ifdef COVER
  `ifdef SHADOW
    assert (!(writing && offset != shadow_start && offset + 256 == limit));
  `elsif BRIEF_COVER
    assert (!valid);
  `else
    assert (!(writing && has_followed_a_row && offset + last_word + 1 == limit && paged == HAS_TABLES));
  `endif
`else
    if (any_write) `LEMMA(writers[owner]);
    // The channel is used as it must be.
    if (load || start) `LEMMA(walk == 0 && !holding);
    if (walk != 0) `LEMMA(has_job && field == old_field);
    if (walk != 0) `LEMMA(\dut.THE_CHANNEL.requester.addresses_geometry_start == field_start);
    if (walk != 0) `LEMMA(\dut.THE_CHANNEL.requester.addresses_geometry_not_limit == (~limit & kept_bits));
    if (walk != 0 || holding) `LEMMA(((start0 | start1 | limit) & ~kept_bits) == 0);
    if (valid) `LEMMA(walk == OFFER);
    // The port takes a write only from the channel, only once a valid entry for its page has come
    // from the right place in the table, and puts it on the pins where that entry says.
    if (holding && was_taking) `LEMMA(was_valid);
    if (holding && was_taking) `MAPPING(was_mapped && given == {frame, offset[9:0]});
    if (holding) `LEMMA(!taking && (was_taking || was_holding));
    if (writing) `LEMMA(at_pins == ({given[29:8], column} & DECODED));

    // The claim: the pins carry words from the field's start to below the limit, in one row, each
    // in the page that the table gave for it.
    if (writing) `THEOREM(at_pins == ({frame, offset[9:8], offset[7:0] + first_word} & DECODED));
    if (writing) `THEOREM({2'd0, offset} + first_word >= taken_start && {2'd0, offset} + last_word < taken_limit);
    if (writing) `THEOREM(offset[7:0] + {1'b0, last_word} <= 255);
    // Induction needs to know what holds in the states that can last for ever.
    if (holding) `THEOREM(offset >= taken_start && {2'd0, offset} + words < taken_limit && offset[7:0] + {1'b0, words} <= 255);
    if (holding) `THEOREM(given == {frame, offset[9:0]});
    if (walk == OFFER) begin
      `THEOREM(address >= field_start && {2'd0, address} + length < limit && address[7:0] + {1'b0, length} <= 255);
      `THEOREM(\dut.THE_CHANNEL.requester.addresses.not_row >> (BITS - 8) == 1);
      `THEOREM(next_line >= field_start && next_line < (1 << BITS) + (1 << 13));
      `THEOREM(span >= address[7:0]);
    end
`endif
  end
endmodule

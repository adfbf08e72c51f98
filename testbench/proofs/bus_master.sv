// The arbiter and the EDO master, with any two requesters and any CPU that keeps the handshake.
module proof (
  input wire clock, slow, cpu_moves, capture_asks, display_asks, capture_write,
  input wire [29:0] capture_address, display_address,
  input wire [7:0] capture_length, display_length
);
  reg [1:0] age = 0;
  wire reset = age != 3;
  always @(posedge clock) if (reset) age <= age + 1;

  // The CPU follows MBREQ, after any delay.
  wire mbreq;
  reg mbgnt = 0;
  always @(posedge clock) if (cpu_moves) mbgnt <= mbreq;

  // A requester asks at any time, and holds on until it is accepted. Its address and length may
  // change at any time, which is more than a channel does.
  wire capture_accept, display_accept;
  reg capture_valid = 0, display_valid = 0;
  always @(posedge clock) if (!reset) begin
    capture_valid <= !capture_accept && (capture_valid || capture_asks);
    display_valid <= !display_accept && (display_valid || display_asks);
  end

  wire [3:0] owner;
  wire valid, write, drive, drive_data, ncas, nwe, noe;
  wire [29:0] address;
  wire [7:0] length;
  wire [25:0] a;
  wire [3:0] nras;
  wire accept;
  lartvio_arbiter arbiter (
    .clock(clock), .answers_accept(accept), .owner(owner),
    .capture_channel_burst_valid(capture_valid), .capture_channel_burst_write(capture_write),
    .capture_channel_burst_address(capture_address), .capture_channel_burst_length(capture_length),
    .display_channel_burst_valid(display_valid), .display_channel_burst_write(1'b0),
    .display_channel_burst_address(display_address), .display_channel_burst_length(display_length),
    .capture_channel_reply_accept(capture_accept), .display_channel_reply_accept(display_accept),
    .burst_valid(valid), .burst_write(write), .burst_address(address), .burst_length(length));
  lartvio_master master (
    .clock(clock), .reset_n(!reset), .reset(reset), .slow(slow), .owner(owner), .answers_accept(accept),
    .burst_valid(valid), .burst_write(write), .burst_address(address), .burst_length(length),
    .mbgnt(mbgnt), .mbreq(mbreq), .drive(drive), .drive_data(drive_data),
    .a(a), .nras(nras), .ncas(ncas), .nwe(nwe), .noe(noe));

  // The burst as it was when MBREQ rose, and how far the pins have got with it.
  reg [29:0] start = 0;
  reg [8:0] words_left = 0;
  reg [7:0] column = 0;
  reg writing = 0, was_open = 0, strobed = 0;
  wire open = drive && nras != 15;
  wire strobe = drive && !ncas;
  always @(posedge clock) begin
    was_open <= open;
    if (!mbreq) begin
      start <= address;
      column <= address[7:0];
      words_left <= length + 9'd1;
      writing <= write;
      strobed <= 0;
    end else if (strobe) begin
      column <= column + 1;
      words_left <= words_left - 1;
      strobed <= 1;
    end
  end

  // Clocks of the tenure since it began or since the last strobe; clocks that a request has
  // waited on an idle bus; bursts that each channel has watched the other get.
  reg [3:0] gap = 0, ignored = 0;
  reg [1:0] capture_passed = 0, display_passed = 0;
  always @(posedge clock) begin
    gap <= mbreq && mbgnt && !strobe ? gap + 1 : 0;
    ignored <= (capture_valid || display_valid) && !mbreq && !mbgnt ? ignored + 1 : 0;
    capture_passed <= capture_valid ? capture_passed + display_accept : 0;
    display_passed <= display_valid ? display_passed + capture_accept : 0;
  end

  // Registers of the design. Naming one here replaces its attributes, so its power-up value is repeated.
  (* hierconn, init = 4'd0 *) wire [3:0] \master.state ;
  (* hierconn, init = 9'd0 *) wire [8:0] \master.left ;
  (* hierconn, init = 8'd0 *) wire [7:0] \master.a_bottom ;
  (* hierconn, init = 1'd0 *) wire \master.counting ;
  // It holds the burst from the request to the last column; the grant and each strobe count a word off.
  localparam REQUEST = 1, COLUMN_SETUP = 4, CAS_HIGH = 6, NEXT_COLUMN = 7;
  wire holding = mbreq && \master.state <= NEXT_COLUMN && words_left != 0;
  wire counted = \master.state > REQUEST && (strobe || !\master.counting );
  wire [7:0] column_due = \master.state < COLUMN_SETUP ? \master.a_bottom : a[17:10] + (\master.state == CAS_HIGH);

  always @* begin
`ifdef COVER
    assert (!(strobe && strobed && !writing && capture_passed == 1));
`else
    if (drive || drive_data) assert (mbgnt && mbreq);
    if (drive_data) assert (drive && writing && noe);
    // The hold is at most 9 clocks, 3 for each of at most 256 words, and 6 more.
    assert (gap <= (!strobed ? 9 : words_left != 0 ? 2 : 7));
    if (strobe) assert (words_left != 0 && open);
    // The pins carry the burst's own row, bank and columns, and nothing else is written.
    if (open && !was_open) assert (a[25:10] == start[23:8] && nras == (start[25] ? 4'b1101 : 4'b1110));
    if (strobe) assert (a[20:10] == {start[21:19], column} && nwe == !writing);
    assert (ignored <= 8 && capture_passed <= 1 && display_passed <= 1);
    // Left to find these two by itself, the prover tries the counters' values one by one.
    if (holding) assert (\master.left == words_left - 9'd1 - counted);
    if (holding) assert (column == column_due);
`endif
  end
endmodule

// A whole design: every write at its memory pins lies inside the job's buffer, through the job's
// page table if it has one. The reset pin may fall at any time, and the prover is free to choose
// all register accesses, all that the video clock says, and the display's requests.
//
// It takes two runs. The first proves each LEMMA, which needs no wide arithmetic. The second takes
// them as given, and proves each THEOREM by induction. AXI, PAGED and WIDE say what the design is.
// With SHADOW it has an 8080 panel and no page tables, and a write may lie inside the shadow instead.
// With PLANES, each write lies inside the plane whose turn it is.
`ifdef COVER
  `define LEMMA(claim)
  `define THEOREM(claim)
`elsif LEMMAS
  `define LEMMA(claim) assert (claim)
  `define THEOREM(claim)
`else
  `define LEMMA(claim) assume (claim)
  `define THEOREM(claim) assert (claim)
`endif
// A signal of the design. Naming a register replaces its attributes, so its power-up value is repeated.
`define REGISTER(bits) (* hierconn, init = {bits{1'b0}} *) wire [bits-1:0]
`define WIRE(bits) (* hierconn *) wire [bits-1:0]

module proof (input wire clock, reset_n, awready, arready, b_wanted, r_wanted, rid, input wire [1:0] rresp, input wire [31:0] rdata);
  `WIRE(1) \dut.port_reset ;
  `WIRE(1) \dut.capture.dma_command_load ;
  `WIRE(1) \dut.capture.dma_command_start ;
  `WIRE(1) \dut.capture.dma_command_field ;
  `WIRE(1) \dut.capture.dma_idle ;
  `WIRE(1) \dut.capture.dma.channel_burst_valid ;
  `WIRE(30) \dut.capture.dma.channel_burst_address ;
  `WIRE(8) \dut.capture.dma.channel_burst_length ;
  `WIRE(1) \dut.capture.dma.channel_reply_accept ;
  wire reset = \dut.port_reset , load = \dut.capture.dma_command_load , start = \dut.capture.dma_command_start ;
  wire field = \dut.capture.dma_command_field , idle = \dut.capture.dma_idle ;
  wire valid = \dut.capture.dma.channel_burst_valid ;
  wire [29:0] address = \dut.capture.dma.channel_burst_address ;
  wire [7:0] length = \dut.capture.dma.channel_burst_length ;

`ifdef PAGED
  localparam HAS_TABLES = 1;
`else
  localparam HAS_TABLES = 0;
`endif

  // The job: the host's registers, as they stood when it was taken.
  `REGISTER(32) \dut.registers.CAPTURE_START0 ;
  `REGISTER(32) \dut.registers.CAPTURE_START1 ;
  `REGISTER(32) \dut.registers.CAPTURE_LIMIT ;
  `REGISTER(32) \dut.registers.CAPTURE_TABLE ;
  reg [29:0] job_start0 = 0, job_start1 = 0, job_limit = 0, table_address = 0;
  reg paged = 0, loaded = 0, old_field = 0;
  always @(posedge clock) begin
    old_field <= field;
    if (load) begin
      {job_start0, job_start1, job_limit} <= {\dut.registers.CAPTURE_START0 [31:2], \dut.registers.CAPTURE_START1 [31:2], \dut.registers.CAPTURE_LIMIT [31:2]};
      {table_address, paged, loaded} <= {\dut.registers.CAPTURE_TABLE [31:2], \dut.registers.CAPTURE_TABLE [0], 1'b1};
    end
  end

`ifdef PLANES
  // The channel is given a line of a plane at a time, as a job of its own.
  `define PLANE_REGISTERS(start0, start1, limit) `REGISTER(32) start0 ; `REGISTER(32) start1 ; `REGISTER(32) limit ;
  `PLANE_REGISTERS(\dut.further_registers.CAPTURE_CB_START0 , \dut.further_registers.CAPTURE_CB_START1 , \dut.further_registers.CAPTURE_CB_LIMIT )
  `PLANE_REGISTERS(\dut.further_registers.CAPTURE_CR_START0 , \dut.further_registers.CAPTURE_CR_START1 , \dut.further_registers.CAPTURE_CR_LIMIT )
  `REGISTER(3) \dut.capture.planes.walk.state ;
  `REGISTER(3) \dut.capture.planes.walk.order.turn ;
  `REGISTER(3) \dut.capture.planes.walk.stepping ;
  `REGISTER(1) \dut.capture.planes.walk.second ;
  `REGISTER(1) \dut.capture.planes.walk.is_opening ;
  `REGISTER(1) \dut.capture.planes.walk.is_choosing ;
  `REGISTER(30) \dut.capture.planes.walk.line_0 ;
  `REGISTER(30) \dut.capture.planes.walk.line_1 ;
  `REGISTER(30) \dut.capture.planes.walk.line_2 ;
  `REGISTER(30) \dut.capture.planes.walk.chosen_start0 ;
  `REGISTER(30) \dut.capture.planes.walk.chosen_limit ;
  `WIRE(30) \dut.capture.planes.walk.planes_0_start0 , \dut.capture.planes.walk.planes_0_start1 , \dut.capture.planes.walk.planes_0_limit ;
  `WIRE(30) \dut.capture.planes.walk.planes_1_start0 , \dut.capture.planes.walk.planes_1_start1 , \dut.capture.planes.walk.planes_1_limit ;
  `WIRE(30) \dut.capture.planes.walk.planes_2_start0 , \dut.capture.planes.walk.planes_2_start1 , \dut.capture.planes.walk.planes_2_limit ;
  localparam OPEN = 1, ADVANCE = 2, CHOOSE = 4, MOVING = 5;
  wire [2:0] turn = \dut.capture.planes.walk.state , plane = \dut.capture.planes.walk.order.turn ;
  wire [2:0] stepping = \dut.capture.planes.walk.stepping ;
  wire second = \dut.capture.planes.walk.second , choosing = \dut.capture.planes.walk.is_choosing ;
  wire [29:0] start0 = \dut.capture.planes.walk.chosen_start0 , start1 = start0, limit = \dut.capture.planes.walk.chosen_limit ;
  // Each plane as its two starts and its limit.
  wire [89:0] y = {job_start0, job_start1, job_limit};
  reg [89:0] cb = 0, cr = 0;
  wire [29:0] y_start = second ? y[59:30] : y[89:60], cb_start = second ? cb[59:30] : cb[89:60], cr_start = second ? cr[59:30] : cr[89:60];
  reg [29:0] plane_start = 0, plane_limit = 0;
  reg [2:0] chosen_plane = 0;
  always @(posedge clock) begin
    if (load) cb <= {\dut.further_registers.CAPTURE_CB_START0 [31:2], \dut.further_registers.CAPTURE_CB_START1 [31:2], \dut.further_registers.CAPTURE_CB_LIMIT [31:2]};
    if (load) cr <= {\dut.further_registers.CAPTURE_CR_START0 [31:2], \dut.further_registers.CAPTURE_CR_START1 [31:2], \dut.further_registers.CAPTURE_CR_LIMIT [31:2]};
    if (choosing) {plane_start, plane_limit} <= plane[0] ? {y_start, y[29:0]} : plane[1] ? {cb_start, cb[29:0]} : {cr_start, cr[29:0]};
    if (choosing) chosen_plane <= plane;
  end
  always @* begin
    `LEMMA(y == {\dut.capture.planes.walk.planes_0_start0 , \dut.capture.planes.walk.planes_0_start1 , \dut.capture.planes.walk.planes_0_limit });
    `LEMMA(cb == {\dut.capture.planes.walk.planes_1_start0 , \dut.capture.planes.walk.planes_1_start1 , \dut.capture.planes.walk.planes_1_limit });
    `LEMMA(cr == {\dut.capture.planes.walk.planes_2_start0 , \dut.capture.planes.walk.planes_2_start1 , \dut.capture.planes.walk.planes_2_limit });
    `LEMMA(((y_start | cb_start | cr_start | \dut.capture.planes.walk.line_0 | \dut.capture.planes.walk.line_1 | \dut.capture.planes.walk.line_2 ) >> BITS) == 0);
    if (load) `LEMMA(turn == 0);
    if (choosing) `LEMMA(turn == CHOOSE && walk == 0 && !holding);
    if (turn == CHOOSE) `LEMMA(choosing);
    if (turn != 0) `LEMMA(turn <= MOVING && \dut.capture.planes.walk.is_opening == (turn == OPEN));
    if (turn > OPEN) `LEMMA(plane == 1 || plane == 2 || plane == 4);
    if (turn == MOVING) `LEMMA(chosen_plane == plane);
    `THEOREM(start0 >= plane_start && limit == plane_limit);
    if (turn == MOVING) `THEOREM(plane_start == (plane[0] ? y_start : plane[1] ? cb_start : cr_start));
    if (turn > OPEN) `THEOREM(\dut.capture.planes.walk.line_0 >= y_start);
    if (turn > OPEN) `THEOREM(\dut.capture.planes.walk.line_1 >= cb_start && \dut.capture.planes.walk.line_2 >= cr_start);
  end
`else
  wire [29:0] start0 = job_start0, start1 = job_start1, limit = job_limit;
`endif

  // The shadow, as its registers stood when a burst's address was worked out; and what the port is offered.
  reg [29:0] shadow_start = 0;
  reg [31:0] shadow_end = 0;
`ifdef SHADOW
  `REGISTER(32) \dut.registers.LCD_SHADOW ;
  `REGISTER(1) \dut.sharer.lent ;
  `REGISTER(3) \dut.display.keeper.mover.state ;
  `WIRE(1) \dut.display_shadow_burst_valid ;
  `WIRE(30) \dut.display_shadow_burst_address ;
  `WIRE(8) \dut.display_shadow_burst_length ;
  `REGISTER(4) \dut.sharer.in_flight ;
  `REGISTER(4) \dut.capture.dma.channel.in_flight ;
  localparam ADDING = 1, ASKING = 3, IN_FLIGHT = 4;
  wire lent = \dut.sharer.lent ;
  wire [29:0] shadow_address = \dut.display_shadow_burst_address , shadow_set = {\dut.registers.LCD_SHADOW [31:10], 8'd0};
  wire offered = lent ? \dut.display_shadow_burst_valid : valid;
  wire [29:0] offered_address = lent ? shadow_address : address;
  wire [7:0] offered_length = lent ? \dut.display_shadow_burst_length : length;
  always @(posedge clock) if (\dut.display.keeper.mover.state == ADDING)
    {shadow_start, shadow_end} <= {shadow_set, shadow_set + {14'd0, \dut.registers.LCD_SHADOW [9:0], 8'd0}};
  always @* begin
    if (\dut.display_shadow_burst_valid ) `LEMMA(\dut.display.keeper.mover.state == ASKING);
    // Left to itself, the prover tries the ways in which the counts of bursts could differ.
    `LEMMA(\dut.capture.dma.channel.in_flight == (lent ? 4'd0 : \dut.sharer.in_flight ));
    if (lent) `LEMMA(\dut.sharer.in_flight == (\dut.display.keeper.mover.state == IN_FLIGHT));
    `LEMMA(lent ? \dut.display.keeper.mover.state >= ASKING : \dut.display.keeper.mover.state != IN_FLIGHT);
    if (\dut.display.keeper.mover.state == ASKING) `THEOREM(shadow_address >= shadow_start && {2'd0, shadow_address} + 255 < shadow_end);
  end
`else
  wire lent = 0, offered = valid;
  wire [29:0] offered_address = address;
  wire [7:0] offered_length = length;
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
  always @(posedge clock) begin
    if (entry_comes) {read_at, entry_frame, entry_valid} <= {entry_place, entry_word[31:12], entry_word[0]};
    if (load) entry_valid <= 0;
    if (taking) {offset, words, frame} <= {offered_address, offered_length, paged ? entry_frame : offered_address[29:10]};
    if (taking) given <= \dut.port_burst_address ;
  end

`ifdef AXI
  `define MAPPING(claim) `LEMMA(claim)
  localparam BITS = 30;
  localparam [29:0] DECODED = 30'h3FFFFFFF;
  wire awvalid, arvalid, arid;
  wire [31:0] awaddr, araddr;
  wire [7:0] awlen;
  // Memory answers only what it has been asked, after any delay.
  reg [2:0] writes_owed = 0;
  reg entry_owed = 0;
  reg [29:0] entry_asked = 0;
  wire bvalid = b_wanted && writes_owed != 0, rvalid = r_wanted && (rid || entry_owed);
  always @(posedge clock) begin
    writes_owed <= writes_owed + (awvalid && awready) - bvalid;
    if (entry_comes) entry_owed <= 0;
    if (arvalid && arready && !arid) {entry_owed, entry_asked} <= {1'b1, araddr[31:2]};
    if (!reset_n) {writes_owed, entry_owed} <= 0;
  end
  lartvio dut (
    .aclk(clock), .aresetn(reset_n), .m_axi_bvalid(bvalid),
    .m_axi_awvalid(awvalid), .m_axi_awready(awready), .m_axi_awaddr(awaddr), .m_axi_awlen(awlen),
    .m_axi_arvalid(arvalid), .m_axi_arready(arready), .m_axi_araddr(araddr), .m_axi_arid(arid),
    .m_axi_rvalid(rvalid), .m_axi_rid(rid), .m_axi_rlast(1'b1), .m_axi_rresp(rresp), .m_axi_rdata(rdata));
  `REGISTER(1) \dut.port.writer.free ;
  assign taking = \dut.port.writer.free , holding = awvalid;
  assign entry_comes = rvalid && !rid, entry_place = entry_asked, entry_word = rresp[1] ? 0 : rdata;

  // The words being written are from `first_word` to `last_word` of the burst.
  wire writing = awvalid;
  wire [7:0] first_word = 0, last_word = awlen, column = given[7:0];
  wire [29:0] at_pins = awaddr[31:2];
  always @* if (awvalid) `LEMMA(awlen == words && awaddr[1:0] == 0);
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
  `WIRE(1) \dut.port_capture_reply_word ;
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
    if (taking) {words_left, column} <= {offered_length + 9'd1, offered_address[7:0]};
    strobed <= (strobed || strobe) && !taking;
  end
  assign taking = \dut.port.master.loading , holding = mbreq && \dut.port.master.writing ;
  assign entry_comes = \dut.port_capture_reply_word , entry_place = given & DECODED, entry_word = d_before;

  wire writing = strobe && !nwe;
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
  `WIRE(1) \dut.port_owner ;
  `REGISTER(3) \dut.capture.dma.pages.state ;
  `REGISTER(1) \dut.capture.dma.pages.fetching ;
  `REGISTER(1) \dut.capture.dma.pages.known ;
  `REGISTER(12) \dut.capture.dma.pages.page ;
  `REGISTER(20) \dut.capture.dma.pages.frame ;
  `REGISTER(1) \dut.capture.dma.pages.held_enabled ;
  `REGISTER(30) \dut.capture.dma.pages.held_address ;
  localparam COMPARED = 1, PASS = 5;
  wire [2:0] lookup = \dut.capture.dma.pages.state ;
  wire fetching = \dut.capture.dma.pages.fetching , known = \dut.capture.dma.pages.known ;
  wire [29:0] entry_due = table_address | \dut.capture.dma.pages.page ;
  reg took_fetch = 0, was_passing = 0;
  always @(posedge clock) begin
    took_fetch <= fetching && !load && (taking ? !\dut.port_owner : took_fetch);
    was_passing <= lookup == PASS && !fetching;
  end
  always @* begin
    if (entry_comes) `LEMMA(!known && (took_fetch || !fetching));
    if (lookup == COMPARED || lookup == PASS) `LEMMA(!fetching && valid && (lookup != PASS || known || !paged));
    if (holding && was_taking) `LEMMA(was_passing);
    `THEOREM({table_address, paged} == {\dut.capture.dma.pages.held_address , \dut.capture.dma.pages.held_enabled });
    if (took_fetch && fetching) `THEOREM(given == entry_due);
    if (known && paged) `THEOREM(entry_valid && entry_frame == \dut.capture.dma.pages.frame && read_at == (entry_due & DECODED));
    if (lookup == PASS && paged) `THEOREM(\dut.capture.dma.pages.page == address[29:10]);
  end
`endif
`endif

  `REGISTER(3) \dut.capture.dma.channel.addresses.state ;
  `REGISTER(14) \dut.capture.dma.channel.addresses.line_low ;
  `REGISTER(18) \dut.capture.dma.channel.addresses.line_high ;
  `REGISTER(23) \dut.capture.dma.channel.addresses.not_row ;
`ifdef WIDE
  `REGISTER(13) \dut.capture.dma.channel.addresses.not_span ;
  wire [12:0] span = ~\dut.capture.dma.channel.addresses.not_span ;
`else
  `REGISTER(11) \dut.capture.dma.channel.addresses.not_span ;
  wire [10:0] span = ~\dut.capture.dma.channel.addresses.not_span ;
`endif
  `WIRE(30) \dut.capture.dma.channel.addresses_geometry_start ;
  `WIRE(30) \dut.capture.dma.channel.addresses_geometry_not_limit ;
  localparam OFFER = 6;
  wire [2:0] walk = \dut.capture.dma.channel.addresses.state ;
  wire [31:0] next_line = {\dut.capture.dma.channel.addresses.line_high , \dut.capture.dma.channel.addresses.line_low [12:0]};
  wire [29:0] field_start = field ? start1 : start0;
  wire [29:0] kept_bits = (1 << BITS) - 1;

  reg was_taking = 0, was_holding = 0, was_valid = 0, was_mapped = 0, taken_field = 0, has_followed_a_row = 0;
  reg is_shadows = 0;
  reg [29:0] taken_shadow_start = 0;
  reg [31:0] taken_shadow_end = 0;
  wire [29:0] taken_start = is_shadows ? taken_shadow_start : taken_field ? start1 : start0;
  wire [31:0] taken_limit = is_shadows ? taken_shadow_end : limit;
  always @(posedge clock) begin
    {was_taking, was_holding, was_valid} <= {taking, holding, offered};
    was_mapped <= !paged || (entry_valid && address[29:22] == 0 && read_at == ((table_address | address[21:10]) & DECODED));
    if (taking) {taken_field, is_shadows, taken_shadow_start, taken_shadow_end} <= {field, lent, shadow_start, shadow_end};
    if (writing && offset[7:0] != 0 && offset[7:0] + words == 255) has_followed_a_row <= 1;
  end

  always @* begin
`ifdef COVER
  `ifdef SHADOW
    assert (!(writing && is_shadows && offset != taken_start && offset + 256 == taken_limit));
  `elsif PLANES
    assert (!(chosen_plane == 2 && valid));
  `else
    assert (!(writing && has_followed_a_row && offset + last_word + 1 == limit && paged == HAS_TABLES));
  `endif
`else
    // The channel is used as it must be.
    if (load || start) `LEMMA(walk == 0 && (is_shadows || !holding));
    if (walk != 0) `LEMMA(loaded && field == old_field);
    if (walk != 0) `LEMMA(\dut.capture.dma.channel.addresses_geometry_start == field_start);
    if (walk != 0) `LEMMA(\dut.capture.dma.channel.addresses_geometry_not_limit == (~limit & kept_bits));
    `LEMMA(((start0 | start1 | limit) & ~kept_bits) == 0);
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
  `ifdef PLANES
    if (writing) `THEOREM({2'd0, offset} + first_word >= plane_start && {2'd0, offset} + last_word < plane_limit);
  `endif
    // Induction needs to know what holds in the states that can last for ever.
    if (holding) `THEOREM(offset >= taken_start && {2'd0, offset} + words < taken_limit && offset[7:0] + {1'b0, words} <= 255);
    if (holding) `THEOREM(given == {frame, offset[9:0]});
    if (walk == OFFER) begin
      `THEOREM(address >= field_start && {2'd0, address} + length < limit && address[7:0] + {1'b0, length} <= 255);
      `THEOREM(\dut.capture.dma.channel.addresses.not_row >> (BITS - 8) == 1);
      `THEOREM(next_line >= field_start && next_line < (1 << BITS) + (1 << 13));
      `THEOREM(span >= address[7:0]);
    end
`endif
  end
endmodule

// The write channel, with any register values, any FIFO count and any replies.
// BITS is the width of the design's word addresses.
module proof (
  input wire clock, reset, load_wanted, start_wanted, next_field, cancel, fifo_reset,
  input wire accept_wanted, done, error, unmapped,
  input wire [`BITS-1:0] start0, start1, limit,
  input wire [40:0] sizes,
  input wire [11:0] fifo_count
);
  // The channel's contract: settings and starts come only while it is idle.
  wire idle, valid;
  wire [29:0] address;
  wire [7:0] length;
  // A job is loaded on the first clock, as one is before any start.
  reg loaded = 0, field = 0;
  wire load = (load_wanted && idle) || !loaded;
  wire start = start_wanted && idle && !load;
  reg [`BITS-1:0] job_start0 = 0, job_start1 = 0, job_limit = 0;
`ifdef LEAN
  // A lean channel reads the registers, which the job locks.
  reg [40:0] job_sizes = 0;
  always @(posedge clock) if (load) job_sizes <= sizes;
  wire [3*`BITS+40:0] geometry = {job_start0, job_start1, job_limit, job_sizes};
`else
  wire [3*`BITS+40:0] geometry = {start0, start1, limit, sizes};
`endif
  wire [`BITS-1:0] seen_start0, seen_start1, seen_limit;
  wire [12:0] stride;
  wire [9:0] last_word;
  wire [8:0] lines0, lines1;
  assign {seen_start0, seen_start1, seen_limit, stride, last_word, lines0, lines1} = geometry;
  always @(posedge clock) begin
    loaded <= 1;
    if (idle && !start) field <= next_field;
    if (load) {job_start0, job_start1, job_limit} <= {start0, start1, limit};
  end

  lartvio_channel dut (
    .clock(clock), .reset(reset), .load(load), .start(start), .field(field), .cancel(cancel),
    .geometry_start0({{30-`BITS{1'b0}}, seen_start0}), .geometry_start1({{30-`BITS{1'b0}}, seen_start1}),
    .geometry_limit({{30-`BITS{1'b0}}, seen_limit}), .geometry_stride(stride),
    .geometry_last_word(last_word), .geometry_lines0(lines0), .geometry_lines1(lines1),
    .fifo_reset(fifo_reset), .fifo_count(fifo_count), .idle(idle),
    .burst_valid(valid), .burst_address(address), .burst_length(length),
    .reply_accept(accept_wanted && valid), .reply_word(1'b0), .reply_done(done),
    .reply_error(error), .reply_unmapped(unmapped));

  // Registers of the design. Naming one here replaces its attributes, so its power-up value is repeated.
  (* hierconn, init = 3'd0 *) wire [2:0] \dut.addresses.state ;
  (* hierconn, init = 14'd0 *) wire [13:0] \dut.addresses.line_low ;
  (* hierconn, init = 18'd0 *) wire [17:0] \dut.addresses.line_high ;
  (* hierconn, init = 23'd0 *) wire [22:0] \dut.addresses.row ;
  (* hierconn, init = 11'd0 *) wire [10:0] \dut.addresses.span ;
  (* hierconn, init = 30'd0 *) wire [29:0] \dut.held_start ;
  (* hierconn, init = 30'd0 *) wire [29:0] \dut.other_start ;
  (* hierconn, init = 30'd0 *) wire [29:0] \dut.held_not_limit ;
  (* hierconn, init = 1'd0 *) wire \dut.swapped ;
  (* hierconn, init = 1'd0 *) wire \dut.swapping ;
  (* hierconn, init = 1'd0 *) wire \dut.starting ;
  wire offering = \dut.addresses.state == 6;
  wire [31:0] next_line = {\dut.addresses.line_high , \dut.addresses.line_low [12:0]};
  wire [31:0] first = field ? job_start1 : job_start0;
  wire [31:0] last = address + length;
  wire inside_buffer = address >= first && last < job_limit;
  wire inside_row = address[7:0] + {1'b0, length} <= 255;

  reg row_followed = 0;
  always @(posedge clock) if (valid && accept_wanted && address[7:0] != 0 && last[7:0] == 255) row_followed <= 1;

  always @* begin
`ifdef COVER
    assert (!(valid && row_followed && last + 1 == job_limit));
`else
    if (valid) assert (inside_buffer && inside_row);
    // Induction needs to know what holds in the states that can last for ever.
    if (!loaded) assert (!idle && \dut.addresses.state == 0 && !\dut.starting );
`ifndef LEAN
    assert (\dut.held_start == (\dut.swapped ? job_start1 : job_start0));
    assert (\dut.other_start == (\dut.swapped ? job_start0 : job_start1));
    if (loaded) assert (\dut.held_not_limit == {{30-`BITS{1'b0}}, ~job_limit});
    if (\dut.swapping ) assert (\dut.starting );
    if (offering) assert (\dut.swapped == field);
`endif
    if (valid) assert (offering);
    if (idle) assert (\dut.addresses.state == 0);
    if (offering) begin
      assert (inside_buffer && inside_row && \dut.addresses.row >> (`BITS - 8) == 0);
      assert (next_line >= first && next_line < (1 << `BITS) + (1 << 13));
      assert (\dut.addresses.span >= address[7:0]);
    end
`endif
  end
endmodule

// A FIFO and its reset bridge, on any two clocks, stopping ones too, with resets at any time.
// The logic never looks at the data, so numbering the words shows a loss, a repeat or a swap.
module proof (input wire w_clock, r_clock, run_wanted, push_wanted, pop_wanted);
  wire w_reset, r_reset, w_full, r_empty;
  wire [31:0] r_data;
  reg run = 0, pushing = 0, popping = 0, wrong = 0, was_full = 0;
  reg [2:0] pushed = 0, popped = 0;
  wire push = pushing && !w_full && !w_reset;
  wire pop = popping && !r_empty && !r_reset;

  always @(posedge `MASTER_CLOCK) run <= run_wanted;
  always @(posedge w_clock) begin
    pushing <= push_wanted;
    pushed <= w_reset ? 0 : pushed + push;
    if (w_full) was_full <= 1;
  end
  always @(posedge r_clock) begin
`ifdef LEAN
    popping <= pop_wanted && !pop;
`else
    popping <= pop_wanted;
`endif
    popped <= r_reset ? 0 : popped + pop;
    if (pop && r_data != popped) wrong <= 1;
  end

  bench dut (
    .w_clock(w_clock), .r_clock(r_clock), .run(run), .w_reset(w_reset), .r_reset(r_reset),
    .w_push(push), .w_data({29'd0, pushed}), .w_full(w_full),
    .r_pop(pop), .r_data(r_data), .r_empty(r_empty));

`ifdef COVER
  always @* assert (!(was_full && popped == 5));
`else
  always @* assert (!wrong);
`endif
endmodule

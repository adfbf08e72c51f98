// Makes each clock an enable on one common step, so that the prover picks which clocks tick in
// each. That covers every order of edges, with half the state of Yosys's clk2fflogic.
// Every register here powers up as zero, as a $ff does in an AIGER file.
module \$dff (CLK, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1;
  input CLK;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;
  \$ff #(.WIDTH(WIDTH)) state (.D(CLK ? D : Q), .Q(Q));
endmodule

module \$adff (CLK, ARST, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ARST_VALUE = 0;
  input CLK, ARST;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;
  wire [WIDTH-1:0] held;
  wire clearing = ARST == ARST_POLARITY[0];
  assign Q = clearing ? ARST_VALUE : held;
  \$ff #(.WIDTH(WIDTH)) state (.D(CLK && !clearing ? D : Q), .Q(held));
endmodule

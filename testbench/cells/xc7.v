// Models of the cells of AMD's 7 series, after UG471. An OSERDESE2 counts CLK by itself, from a random place until it is reset.

module OSERDESE2 #(parameter DATA_RATE_OQ = "DDR", DATA_RATE_TQ = "DDR", DATA_WIDTH = 4, TRISTATE_WIDTH = 4, SERDES_MODE = "MASTER") (
  input CLK, CLKDIV, RST, OCE, D1, D2, D3, D4, D5, D6, D7, D8, T1, T2, T3, T4, TCE, TBYTEIN, SHIFTIN1, SHIFTIN2,
  output OQ, SHIFTOUT1, SHIFTOUT2
);
  // Above four bits, the three-state path must be single.
  localparam IS_LEGAL = DATA_RATE_OQ == "DDR" && DATA_WIDTH == 10 && TRISTATE_WIDTH == 1 && DATA_RATE_TQ != "DDR";
  reg [7:0] taken;
  reg [9:0] sent;
  reg [2:0] count;
  initial count = $urandom % 5;
  always @(posedge CLKDIV) taken <= {D8, D7, D6, D5, D4, D3, D2, D1};
  always @(posedge CLK or posedge RST)
    if (RST) {count, sent} <= 0;
    else if (OCE) {count, sent} <= {count == 4 ? 3'd0 : count + 3'd1, count == 2 ? {SHIFTIN2, SHIFTIN1, taken} : sent >> 2};
  // A slave's first two inputs are D3 and D4.
  assign {SHIFTOUT2, SHIFTOUT1} = IS_LEGAL && SERDES_MODE == "SLAVE" ? taken[3:2] : 2'd0;
  assign OQ = IS_LEGAL && SERDES_MODE == "MASTER" && sent[!CLK];
endmodule

module OBUFDS (input I, output O, OB);
  assign {O, OB} = {I, !I};
endmodule

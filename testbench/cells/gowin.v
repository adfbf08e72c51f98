// Models of Gowin's cells. Each OSER10 counts FCLK by itself, from a random place until it is reset.

module OSER10 (input PCLK, FCLK, RESET, D0, D1, D2, D3, D4, D5, D6, D7, D8, D9, output Q);
  reg [9:0] taken, sent;
  reg [2:0] count;
  initial count = $urandom % 5;
  always @(posedge PCLK) taken <= {D9, D8, D7, D6, D5, D4, D3, D2, D1, D0};
  always @(posedge FCLK or posedge RESET)
    if (RESET) {count, sent} <= 0;
    else {count, sent} <= {count == 4 ? 3'd0 : count + 3'd1, count == 2 ? taken : sent >> 2};
  assign Q = sent[!FCLK];
endmodule

module TLVDS_OBUF (input I, output O, OB);
  assign {O, OB} = {I, !I};
endmodule

// The GW2A's. Its feedback comes from CLKOUT. The phase detector takes 3 MHz or more, and the oscillator runs at 500 to 1,250.
`ifdef TIMED
module rPLL #(parameter FCLKIN = "", IDIV_SEL = 0, FBDIV_SEL = 0, ODIV_SEL = 8, DEVICE = "") (
  input CLKIN, CLKFB, RESET, RESET_P, input [5:0] FBDSEL, IDSEL, ODSEL, input [3:0] PSDA, DUTYDA, FDLY, output CLKOUT, LOCK
);
  wire oscillator;
  pll_core #(IDIV_SEL + 1, (FBDIV_SEL + 1) * ODIV_SEL, 3, 500, 1250) core (CLKIN, RESET || RESET_P, oscillator, LOCK);
  pll_divider #(ODIV_SEL) divider (oscillator, CLKOUT);
endmodule

module CLKDIV #(parameter DIV_MODE = "2") (input HCLKIN, RESETN, CALIB, output CLKOUT);
  pll_divider #(DIV_MODE - "0") divider (HCLKIN && RESETN, CLKOUT);
endmodule
`endif

// Models of the ECP5's cells, as far as lartvio uses them. Whatever a reset must set powers up at random.

module ODDRX1F (input SCLK, RST, D0, D1, output Q);
  reg [1:0] taken, sent;
  always @(posedge SCLK) {sent, taken} <= RST ? 4'd0 : {taken, D1, D0};
  assign Q = sent[!SCLK];
endmodule

// It stops and starts only between whole pulses.
module ECLKSYNCB (input ECLKI, STOP, output ECLKO);
  reg [1:0] stopped = 0;
  always @(negedge ECLKI) stopped <= {stopped[0], STOP};
  assign ECLKO = ECLKI && !stopped[1];
endmodule

module CLKDIVF #(parameter DIV = "2.0") (input CLKI, RST, ALIGNWD, output reg CDIVX);
  initial CDIVX = $urandom;
  always @(posedge CLKI or posedge RST) CDIVX <= !RST && DIV == "2.0" && !CDIVX;
endmodule

// It counts ECLK by itself. A reset that ECLK runs through leaves it out of step.
module ODDRX2F (input SCLK, ECLK, RST, D0, D1, D2, D3, output Q);
  reg [3:0] taken, sent;
  reg loads, ran_in_reset = 0;
  initial loads = $urandom;
  always @(posedge SCLK) taken <= {D3, D2, D1, D0};
  always @(posedge ECLK) if (RST) ran_in_reset <= 1;
  always @(posedge ECLK or posedge RST)
    if (RST) loads <= 0;
    else {loads, sent} <= {!loads, loads ? taken : sent >> 2};
  assign Q = sent[!ECLK] && !ran_in_reset;
endmodule

// Port A writes and port B reads. Below the address of 18 bits lie two byte enables.
module DP16KD #(parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18, REGMODE_A = "NOREG", REGMODE_B = "NOREG", GSR = "") (
  input CLKA, CEA, OCEA, WEA, RSTA, CSA2, CSA1, CSA0, CLKB, CEB, OCEB, WEB, RSTB, CSB2, CSB1, CSB0,
  input ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1, ADA0,
  input ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1, ADB0,
  input DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7, DIA6, DIA5, DIA4, DIA3, DIA2, DIA1, DIA0,
  output DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5, DOB4, DOB3, DOB2, DOB1, DOB0
);
  wire [13:0] w_address = {ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1, ADA0};
  wire [13:0] r_address = {ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1, ADB0};
  wire [17:0] data = {DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7, DIA6, DIA5, DIA4, DIA3, DIA2, DIA1, DIA0};
  reg [8:0] bytes [0:2047];
  reg [17:0] latched, registered;
  always @(posedge CLKA) if (CEA && WEA && {CSA2, CSA1, CSA0} == 0) begin
    if (DATA_WIDTH_A == 9) bytes[w_address[13:3]] <= data[8:0];
    if (DATA_WIDTH_A == 18 && w_address[0]) bytes[{w_address[13:4], 1'b0}] <= data[8:0];
    if (DATA_WIDTH_A == 18 && w_address[1]) bytes[{w_address[13:4], 1'b1}] <= data[17:9];
  end
  always @(posedge CLKB) begin
    if (CEB && !WEB && {CSB2, CSB1, CSB0} == 0)
      latched <= DATA_WIDTH_B == 9 ? {9'h155, bytes[r_address[13:3]]} : {bytes[{r_address[13:4], 1'b1}], bytes[{r_address[13:4], 1'b0}]};
    if (OCEB) registered <= latched;
    if (RSTB) {latched, registered} <= 0;
  end
  assign {DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5, DOB4, DOB3, DOB2, DOB1, DOB0} = REGMODE_B == "OUTREG" ? registered : latched;
endmodule

// Unsigned, with the low half of its product.
module MULT18X18D #(parameter REG_INPUTA_CLK = "NONE", REG_INPUTB_CLK = "NONE", REG_OUTPUT_CLK = "NONE") (
  input CLK0, CE0, RST0, SIGNEDA, SIGNEDB, SOURCEA, SOURCEB,
  input A17, A16, A15, A14, A13, A12, A11, A10, A9, A8, A7, A6, A5, A4, A3, A2, A1, A0,
  input B17, B16, B15, B14, B13, B12, B11, B10, B9, B8, B7, B6, B5, B4, B3, B2, B1, B0,
  output P17, P16, P15, P14, P13, P12, P11, P10, P9, P8, P7, P6, P5, P4, P3, P2, P1, P0
);
  wire [17:0] a = {A17, A16, A15, A14, A13, A12, A11, A10, A9, A8, A7, A6, A5, A4, A3, A2, A1, A0};
  wire [17:0] b = {B17, B16, B15, B14, B13, B12, B11, B10, B9, B8, B7, B6, B5, B4, B3, B2, B1, B0};
  reg [17:0] held_a, held_b, held_p;
  wire [17:0] p = (REG_INPUTA_CLK == "CLK0" ? held_a : a) * (REG_INPUTB_CLK == "CLK0" ? held_b : b);
  always @(posedge CLK0) if (CE0) {held_a, held_b, held_p} <= RST0 || SOURCEA || SOURCEB ? 54'd0 : {a, b, p};
  assign {P17, P16, P15, P14, P13, P12, P11, P10, P9, P8, P7, P6, P5, P4, P3, P2, P1, P0} = REG_OUTPUT_CLK == "CLK0" ? held_p : p;
endmodule

// Its feedback comes from CLKOP. The phase detector takes 3.125 to 400 MHz, and the oscillator runs at 400 to 800.
`ifdef TIMED
module EHXPLLL #(parameter CLKI_DIV = 1, CLKFB_DIV = 1, FEEDBK_PATH = "", CLKOP_ENABLE = "", CLKOP_DIV = 8, CLKOP_CPHASE = 0,
  CLKOS_ENABLE = "", CLKOS_DIV = 8, CLKOS_CPHASE = 0, CLKOS2_ENABLE = "", CLKOS2_DIV = 8, CLKOS2_CPHASE = 0
) (input CLKI, CLKFB, RST, STDBY, output CLKOP, CLKOS, CLKOS2, LOCK);
  wire oscillator;
  pll_core #(CLKI_DIV, CLKFB_DIV * CLKOP_DIV, 3.125, 400, 800) core (CLKI, RST || STDBY || FEEDBK_PATH != "CLKOP", oscillator, LOCK);
  pll_divider #(CLKOP_DIV) op (oscillator && CLKOP_ENABLE == "ENABLED", CLKOP);
  pll_divider #(CLKOS_DIV) os (oscillator && CLKOS_ENABLE == "ENABLED", CLKOS);
  pll_divider #(CLKOS2_DIV) os2 (oscillator && CLKOS2_ENABLE == "ENABLED", CLKOS2);
endmodule
`endif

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

// A board around a converter's top level, with a TVP5150 on its header. It writes the TMDS lanes' bits, and the LEDs.
`timescale 1ns/1fs

// It makes TIMES cycles for each OVER of its input, and locks after 40 periods that are steady and within its limits, in MHz.
module pll_core #(parameter OVER = 1, TIMES = 1, LEAST_DETECTOR = 0, LEAST = 0, MOST = 0) (input in, reset, output reg out = 0, output locked);
  realtime before_now = 0, period = 0, half = 1;
  integer steady = 0;
  assign locked = steady >= 40 && !reset;
  always @(posedge in) begin
    steady = $realtime - before_now > period * 0.99 && $realtime - before_now < period * 1.01 ? steady + 1 : 0;
    period = $realtime - before_now;
    before_now = $realtime;
    if (1000 / period / OVER < LEAST_DETECTOR || 1000 / period * TIMES / OVER < LEAST || 1000 / period * TIMES / OVER > MOST) steady = 0;
    if (steady > 2) half = period * OVER / TIMES / 2;
  end
  always #(half) out = !out;
endmodule

module pll_divider #(parameter BY = 2) (input in, output reg out = 0);
  integer count = 0;
  always @(posedge in) begin
    out = count < BY / 2;
    count = (count + 1) % BY;
  end
endmodule

module board;
  reg crystal = 0, dec_clock = 0;
  always #(500.0 / `CRYSTAL_MHZ) crystal = !crystal;
  wire [2:0] led;
  wire [3:0] tmds_p;
  wire dec_reset_n, scl, sda;
  pullup (scl);
  pullup (sda);

  // The chip's clock stands still in reset, and is 0.3% off the crystal's.
  always #(500.0 / 27.081) dec_clock = !dec_clock && dec_reset_n;
  reg [7:0] frame [0:`FRAME_BYTES - 1];
  initial $readmemh("frame.hex", frame);
  reg [7:0] dec_data, registers [0:255], index, taken, given;
  integer at = 0;
  always @(negedge dec_clock) begin
    dec_data <= registers[3] == 8'h09 ? frame[at] : 8'hFF;
    at <= (at + 1) % `FRAME_BYTES;
  end

  integer bits = 0, bytes = 0;
  reg is_chosen = 0, is_read = 0, pulls = 0;
  assign sda = pulls ? 1'b0 : 1'bz;
  initial {registers[8'h03], registers[8'h80], registers[8'h81], registers[8'h88]} = 32'h0151500E;
  always @(negedge sda) if (scl) {bits, bytes} = 0;
  always @(posedge scl) begin
    taken = {taken[6:0], sda};
    bits = bits + 1;
  end
  always @(negedge scl) begin
    if (bits == 8) begin
      if (bytes == 0) {is_chosen, is_read} = {taken[7:1] == 7'h5C && dec_reset_n, taken[0]};
      else if (!is_read && bytes == 1) index = taken;
      else if (!is_read) registers[index] = taken;
      pulls = is_chosen && (bytes == 0 || !is_read);
    end else begin
      if (bits == 9) {bits, bytes, given} = {32'd0, bytes + 32'd1, registers[index]};
      pulls = is_chosen && is_read && bytes == 1 && !given[7 - bits];
    end
  end

  top top (.crystal(crystal), .led(led), .tmds_p(tmds_p), .dec_clock(dec_clock), .dec_data(dec_data), .dec_reset_n(dec_reset_n), .scl(scl), .sda(sda));

  // A character for each bit time, with the lanes and above them the LEDs.
  integer file;
  initial file = $fopen("pins", "wb");
  always @(top.bit_clock) #0.3 $fwrite(file, "%c", {1'b1, led, tmds_p});
  initial begin
    repeat (`MICROSECONDS) #1000;
    $fclose(file);
    $finish;
  end
endmodule

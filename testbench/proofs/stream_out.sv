// The AXI4-Stream sink, with any slave, any reset of the stream, and a display that does anything.
module proof (
  input wire clock, aresetn, tready, asleep, may_begin, ready, dark,
  input wire [11:0] last_pixel, last_line,
  input wire [23:0] pixel
);
  wire tvalid, tuser, tlast;
  wire [23:0] tdata;
  lartvio_axis_sink dut (
    .m_axis_aclk(clock), .m_axis_aresetn(aresetn), .m_axis_tready(tready), .m_axis_tvalid(tvalid),
    .m_axis_tdata(tdata), .m_axis_tuser(tuser), .m_axis_tlast(tlast),
    .LAST_PIXEL(last_pixel), .LAST_LINE(last_line),
    .slot_reset(asleep), .slot_may_begin(may_begin), .slot_ready(ready), .slot_dark(dark),
    .slot_pixel_y_r(pixel[23:16]), .slot_pixel_cb_g(pixel[15:8]), .slot_pixel_cr_b(pixel[7:0]));

  wire [26:0] beat = {tvalid, tuser, tlast, tdata};
  reg [26:0] old_beat;
  reg waited = 0, was_reset = 0, has_waited = 0;
  always @(posedge clock) begin
    {old_beat, waited, was_reset} <= {beat, tvalid && !tready && aresetn, !aresetn};
    if (waited && asleep) has_waited <= 1;
  end

  always @* begin
`ifdef COVER
    assert (!(has_waited && tvalid && tready && tlast && !tuser));
`else
    if (waited) assert (beat == old_beat);
    if (was_reset) assert (!tvalid);
`endif
  end
endmodule

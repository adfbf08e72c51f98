// The AXI4-Stream source, with any master, and a capture side that does anything.
//
// The beats that it takes are numbered in their data. So it is proven that within a job none is
// lost or repeated unless a wrong end is named, that no TUSER is ever dropped, and that pixels keep to `room`.
module proof (
  input wire clock, stream_reset, tvalid, tuser, tlast, asleep, load, room,
  input wire [1:0] last_pixel, lines
);
  reg [1:0] taken = 0;
  wire tready, valid, frame_start, bad_line, bad_field;
  wire [7:0] number;
  lartvio_stream_in dut (
    .clock(clock), .stream_reset(stream_reset), .reset(asleep), .load(load), .room(room), .ready(tready),
    .beat_valid(tvalid), .beat_data({22'd0, taken}), .beat_starts_frame(tuser), .beat_ends_line(tlast),
    .expected_last_pixel({10'd0, last_pixel}), .expected_lines({10'd0, lines}), .expected_lines_525(1'b0),
    .pixel_cb_g(number), .marks_valid(valid), .marks_frame_start(frame_start),
    .events_bad_line(bad_line), .events_bad_field(bad_field));

  reg [1:0] last_number = 0, had_room = 0, first_number = 0;
  // A frame's first beat has been taken, and has not come out. The last clock ended a job or a frame.
  reg owes_first = 0, broke_off = 0, has_stalled = 0;
  wire pays = valid && owes_first && number[1:0] == first_number;
  always @(posedge clock) begin
    if (tvalid && tready) taken <= taken + 1;
    if (valid) last_number <= number[1:0];
    {had_room, broke_off} <= {had_room[0], room, load || asleep || stream_reset};
    if (pays && frame_start) owes_first <= 0;
    if (tvalid && tready && tuser && !owes_first) {owes_first, first_number} <= {1'b1, taken};
    if (stream_reset) owes_first <= 0;
    if (valid && !had_room[0]) has_stalled <= 1;
  end

  always @* begin
`ifdef COVER
    assert (!(valid && !frame_start && !bad_line && has_stalled));
`else
    if (valid && !frame_start && !bad_line && !bad_field && !broke_off) assert (number[1:0] == last_number + 2'd1);
    if (valid) assert (had_room[1]);
    // While one is owed, at most the beat after it is taken.
    if (owes_first) assert (taken == first_number + 2'd1 || (taken == first_number + 2'd2 && pays && frame_start));
`endif
  end
endmodule

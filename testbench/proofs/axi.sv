// The AXI port's handshakes, with any requests, any slave and any register master.
// The bus has 2 to the power LANE_BITS words, and a burst's strobes cover exactly the words that were asked for.
module proof (
  input wire aclk, reset_wanted, burst_valid, burst_write,
  input wire [3:0] owner,
  input wire [29:0] burst_address,
  input wire [7:0] burst_length,
  input wire [11:0] lite_awaddr, lite_araddr,
  input wire [31:0] write_data, register_data, lite_wdata,
  input wire [3:0] lite_wstrb,
  input wire awready, wready, arready, bvalid, rvalid, rlast, rid,
  input wire lite_aw_wanted, lite_w_wanted, lite_ar_wanted, lite_bready, lite_rready
);
  reg started = 0, was_reset = 1;
  wire aresetn = started && !reset_wanted;

  wire awvalid, wvalid, wlast, arvalid, arid, bready, rready;
  localparam LANES = 1 << `LANE_BITS;
  wire [32*LANES-1:0] wdata;
  wire [4*LANES-1:0] wstrb;
  wire [2:0] awsize, arsize;
  wire accept;
  wire [31:0] awaddr, araddr, lite_rdata;
  wire [7:0] awlen, arlen;
  wire [1:0] lite_bresp;
  wire lite_awready, lite_wready, lite_arready, lite_bvalid, lite_rvalid;
  // The register master raises each VALID at any time, and holds it until READY.
  reg lite_awvalid = 0, lite_wvalid = 0, lite_arvalid = 0;

  lartvio_axi_port dut (
    .aclk(aclk), .aresetn(aresetn), .slow(1'b0), .owner(owner), .write_data(write_data),
    .burst_valid(burst_valid), .burst_write(burst_write), .burst_address(burst_address),
    .burst_length(burst_length), .register_data(register_data), .answers_accept(accept),
    .m_axi_awsize(awsize), .m_axi_arsize(arsize), .m_axi_wstrb(wstrb),
    .m_axi_awvalid(awvalid), .m_axi_awready(awready), .m_axi_awaddr(awaddr), .m_axi_awlen(awlen),
    .m_axi_wvalid(wvalid), .m_axi_wready(wready), .m_axi_wdata(wdata), .m_axi_wlast(wlast),
    .m_axi_bvalid(bvalid), .m_axi_bready(bready), .m_axi_bresp(2'd0), .m_axi_bid(1'b0),
    .m_axi_arvalid(arvalid), .m_axi_arready(arready), .m_axi_araddr(araddr), .m_axi_arlen(arlen),
    .m_axi_arid(arid), .m_axi_rvalid(rvalid), .m_axi_rready(rready), .m_axi_rlast(rlast),
    .m_axi_rid(rid), .m_axi_rresp(2'd0), .m_axi_rdata({LANES{32'd0}}),
    .s_axil_awvalid(lite_awvalid), .s_axil_awready(lite_awready), .s_axil_awaddr(lite_awaddr),
    .s_axil_wvalid(lite_wvalid), .s_axil_wready(lite_wready), .s_axil_wdata(lite_wdata),
    .s_axil_wstrb(lite_wstrb), .s_axil_bvalid(lite_bvalid), .s_axil_bready(lite_bready),
    .s_axil_bresp(lite_bresp), .s_axil_arvalid(lite_arvalid), .s_axil_arready(lite_arready),
    .s_axil_araddr(lite_araddr), .s_axil_rvalid(lite_rvalid), .s_axil_rready(lite_rready),
    .s_axil_rdata(lite_rdata), .s_axil_awprot(3'd0), .s_axil_arprot(3'd0));

  // Each channel that we drive: VALID with its payload, and whether it was kept waiting.
  wire [43:0] aw = {awvalid, awaddr, awlen, awsize};
  wire [36*LANES+1:0] w = {wvalid, wdata, wstrb, wlast};
  wire [44:0] ar = {arvalid, araddr, arlen, arsize, arid};
  wire [2:0] lite_b = {lite_bvalid, lite_bresp};
  wire [32:0] lite_r = {lite_rvalid, lite_rdata};
  reg [43:0] old_aw;
  reg [36*LANES+1:0] old_w;
  reg [44:0] old_ar;
  reg [2:0] old_lite_b;
  reg [32:0] old_lite_r;
  reg [4:0] waited = 0;
  // A write burst has been announced and its last beat has not gone; the beats after the next.
  reg open = 0, was_awvalid = 0, mid_burst = 0;
  reg [7:0] beats_left = 0;
  wire announced = awvalid && !was_awvalid;
  // Register requests taken and not yet answered, and clocks spent on one or before one.
  reg owes_aw = 0, owes_w = 0, owes_ar = 0;
  reg [4:0] delay = 0;
  wire lite_wanted = (lite_awvalid && lite_wvalid) || lite_arvalid || owes_aw || owes_ar;

  always @(posedge aclk) begin
    started <= 1;
    was_reset <= !aresetn;
    {old_aw, old_w, old_ar, old_lite_b, old_lite_r} <= {aw, w, ar, lite_b, lite_r};
    waited <= {awvalid && !awready, wvalid && !wready, arvalid && !arready,
               lite_bvalid && !lite_bready, lite_rvalid && !lite_rready};
    was_awvalid <= awvalid;
    if (announced) {open, beats_left} <= {1'b1, awlen};
    if (wvalid && wready) {open, mid_burst, beats_left} <= {!wlast, !wlast, beats_left - 8'd1};
    lite_awvalid <= lite_awvalid ? !lite_awready : lite_aw_wanted;
    lite_wvalid <= lite_wvalid ? !lite_wready : lite_w_wanted;
    lite_arvalid <= lite_arvalid ? !lite_arready : lite_ar_wanted;
    owes_aw <= (owes_aw && !(lite_bvalid && lite_bready)) || (lite_awvalid && lite_awready);
    owes_w <= (owes_w && !(lite_bvalid && lite_bready)) || (lite_wvalid && lite_wready);
    owes_ar <= (owes_ar && !(lite_rvalid && lite_rready)) || (lite_arvalid && lite_arready);
    delay <= lite_wanted && !lite_bvalid && !lite_rvalid ? delay + 1 : 0;
    if (!aresetn) {waited, open, mid_burst, lite_awvalid, lite_wvalid, lite_arvalid, owes_aw, owes_w, owes_ar, delay} <= 0;
  end

  // The write that was asked for. Then, by AXI's rules: whether it has whole beats, and the lane at which a beat's transfer begins.
  reg [29:0] first = 0;
  reg [7:0] length = 0;
  reg is_whole = 0;
  reg [1:0] lane = 0;
  wire [8:0] last = first[7:0] + length;
  wire [1:0] word_bits = awsize - 3'd2, lane_mask = LANES - 1;
  wire [1:0] lowest = is_whole && !mid_burst ? first[1:0] & lane_mask : lane;
  wire [1:0] highest = !is_whole ? lane : wlast ? last[1:0] & lane_mask : lane_mask;
  always @(posedge aclk) begin
    if (accept && burst_write) {first, length} <= {burst_address, burst_length};
    if (announced) {is_whole, lane} <= {awsize != 2, awaddr[3:2] & lane_mask};
    if (wvalid && wready && !is_whole) lane <= (lane + 2'd1) & lane_mask;
  end
  genvar n;
  for (n = 0; n < LANES; n = n + 1) begin : each_lane
`ifndef COVER
    always @* if (wvalid) assert (wstrb[4*n +: 4] == {4{n >= lowest && n <= highest}});
`endif
  end

  always @* begin
`ifdef COVER
    assert (!((is_whole || LANES == 1) && wvalid && wlast && mid_burst && waited[3] && waited[2] && lite_bvalid));
`else
    if (was_reset) assert (!awvalid && !wvalid && !arvalid && !lite_bvalid && !lite_rvalid);
    if (waited[4]) assert (aw == old_aw);
    if (waited[3]) assert (w == old_w);
    if (waited[2]) assert (ar == old_ar);
    if (waited[1]) assert (lite_b == old_lite_b);
    if (waited[0]) assert (lite_r == old_lite_r);
    assert (bready && rready);
    // A burst has exactly AWLEN + 1 beats, with no pause of ours, whatever AWREADY does.
    if (announced) assert (!open);
    if (wvalid) assert (open && wlast == (beats_left == 0));
    if (open) assert (wvalid);
    // Its first transfer holds the first word and its last the last, if it stays within its 1 KB row.
    if (announced) assert ((awsize == 2 || awsize == 2 + `LANE_BITS) && awaddr == {first >> word_bits << word_bits, 2'd0});
    if (announced && !last[8]) assert ((first[7:0] >> word_bits) + awlen == last >> word_bits);
    // Each register request gets exactly one answer, after it and soon.
    if (lite_bvalid) assert (owes_aw && owes_w);
    if (lite_rvalid) assert (owes_ar);
    assert (!(lite_awready && owes_aw) && !(lite_wready && owes_w) && !(lite_arready && owes_ar));
    assert (delay <= 14);
`endif
  end
endmodule

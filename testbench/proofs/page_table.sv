// The page table, between any channel that keeps its contract and any memory.
// The channel's own proof shows that its bursts stay below the table's end, and inside a row.
module proof (
  input wire clock, load_wanted, asks, write, accept_wanted, data_wanted, fails, done_wanted,
  input wire [29:0] table_address, next_address,
  input wire [7:0] next_length,
  input wire [31:0] read_data
);
  reg valid = 0, loaded = 0, flying = 0;
  reg [29:0] address = 0, base = 0;
  reg [7:0] length = 0;
  wire accepted, finished, out_valid, out_write;
  wire [29:0] out_address;
  wire [7:0] out_length;
  wire load = !loaded || (load_wanted && !valid && !flying);

  // Memory: one burst at a time. A read gives its word or an error, and is then done.
  reg busy = 0, reading = 0, answered = 0;
  wire accept = accept_wanted && out_valid && !busy;
  wire answer = busy && reading && !answered && data_wanted;
  wire done = busy && done_wanted && (!reading || answered || answer);

  // The last entry that memory gave: where it was read, and what it held.
  reg [29:0] read_at = 0;
  reg [19:0] entry_frame = 0;
  reg entry_valid = 0, refusals = 0;

  always @(posedge clock) begin
    loaded <= 1;
    if (load) {base, entry_valid} <= {table_address, 1'b0};
    if (accepted) valid <= 0;
    else if (!valid && asks && !load) {valid, address, length} <= {1'b1, next_address, next_length};
    flying <= accepted || (flying && !finished);
    if (accepted && !accept) refusals <= 1;
    if (accept) {busy, reading, answered} <= {1'b1, !out_write, 1'b0};
    if (accept && !out_write) {read_at, entry_valid} <= {out_address, 1'b0};
    if (answer) {answered, entry_frame, entry_valid} <= {1'b1, read_data[31:12], read_data[0] && !fails};
    if (done) busy <= 0;
  end

  lartvio_page_table dut (
    .clock(clock), .reset(1'b0), .load(load), .mapping_enabled(1'b1), .mapping_address(table_address),
    .channel_burst_valid(valid), .channel_burst_write(1'b1), .channel_burst_address(address),
    .channel_burst_length(length), .in_flight(flying), .read_data(read_data),
    .channel_reply_accept(accepted), .channel_reply_done(finished),
    .burst_valid(out_valid), .burst_write(out_write), .burst_address(out_address), .burst_length(out_length),
    .reply_accept(accept), .reply_word(answer && !fails), .reply_error(answer && fails),
    .reply_done(done), .reply_unmapped(1'b0));

  always @* begin
`ifdef COVER
    assert (!(out_valid && out_write && refusals));
`else
    // A write goes to the page that this job's table gave, as valid, for the burst's own page.
    if (out_valid && out_write) begin
      assert (valid && entry_valid && address[29:22] == 0 && read_at == (base | address[21:10]));
      assert (out_address == {entry_frame, address[9:0]} && out_length == length);
    end
`endif
  end
endmodule

// A transmitter and a receiver, with a channel between them where the radios would be.
module link (
  input  wire       clk,
  input  wire       rst,
  input  wire [7:0] send_data,
  input  wire       send_valid,
  output wire       send_ready,
  output wire [7:0] got_data,
  output wire       got_valid,
  output wire       got_last,
  output wire       got_corrected,
  output wire       got_uncorrectable,
  output wire       locked
);
  // What a demodulator makes of a coded bit: -4 is the surest 1, and 3 the surest 0.
  import "DPI-C" function byte channel(input bit sent);

  wire [1:0] coded;
  wire coded_valid, values_ready;
  reg [5:0] values;
  reg values_valid;

  ccsds_tm_enc transmitter (
    .clk, .rst,
    .s_axis_tdata(send_data), .s_axis_tvalid(send_valid), .s_axis_tready(send_ready),
    .m_axis_tdata(coded), .m_axis_tvalid(coded_valid), .m_axis_tready(values_ready),
    .m_axis_tlast()
  );

  always @(posedge clk) begin
    if (rst) begin
      values_valid <= 1'b0;
    end else if (values_ready) begin
      values_valid <= coded_valid;
      if (coded_valid) values <= {3'(channel(coded[1])), 3'(channel(coded[0]))};
    end
  end

  ccsds_tm_dec receiver (
    .clk, .rst,
    .s_axis_tdata(values), .s_axis_tvalid(values_valid), .s_axis_tready(values_ready),
    .m_axis_tdata(got_data), .m_axis_tvalid(got_valid), .m_axis_tready(1'b1),
    .m_axis_tlast(got_last), .m_axis_tuser(),
    .corrected(got_corrected), .uncorrectable(got_uncorrectable), .locked
  );
endmodule

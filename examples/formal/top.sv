// Yosys has no `bind`, so this puts the checker beside the core.
module top (
  input wire       clk,
  input wire       rst,
  input wire [7:0] s_axis_tdata,
  input wire       s_axis_tvalid,
  input wire       s_axis_tlast,
  input wire       m_axis_tready
);
  wire [7:0] m_axis_tdata;
  wire s_axis_tready, m_axis_tvalid, m_axis_tlast;

  link_enc core (.*);
  link_enc_properties properties (.*);
endmodule

// Registers every port of a 32-bit CRC engine, behind three pins however wide it is.
module harness #(parameter WIDTH = 8) (input clk, input serial_in, output serial_out);
  reg  [WIDTH+2:0] stimulus;
  wire [33:0] response;
  reg  [33:0] captured, signature;

  always @(posedge clk) begin
    stimulus  <= {stimulus[WIDTH+1:0], serial_in};
    captured  <= response;
    signature <= (signature << 1) ^ captured;
  end
  assign serial_out = signature[33];

  dut engine (
    .clk(clk), .rst(stimulus[0]), .start(stimulus[1]), .valid_in(stimulus[2]),
    .data_in(stimulus[WIDTH+2:3]),
    .crc_out(response[31:0]), .crc_ok(response[32]), .valid_out(response[33])
  );
endmodule

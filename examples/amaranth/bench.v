// Stores words with no, one and two bits flipped, and reads each back.
module bench;
  reg clk = 0, write = 0;
  reg [7:0] address = 0;
  reg [31:0] data_in = 0;
  reg [38:0] flip = 0;
  wire [31:0] data_out;
  wire corrected, uncorrectable;
  integer at, flips;

  ecc_ram ram (
    .clk(clk), .rst(1'b0), .address(address), .write(write), .data_in(data_in), .flip(flip),
    .data_out(data_out), .corrected(corrected), .uncorrectable(uncorrectable)
  );

  initial begin
    for (at = 0; at < 38; at = at + 1)
      for (flips = 0; flips < 3; flips = flips + 1) begin
        {address, data_in, write} = {address + 8'd1, $random, 1'b1};
        flip = ((39'd1 << flips) - 1) << at;
        repeat (2) begin
          #1 clk = 1;
          #1 {clk, write} = 0;
        end
        if ({corrected, uncorrectable} !== {flips == 1, flips == 2} || flips < 2 && data_out !== data_in)
          $fatal(1, "FAIL with the flips %h", flip);
      end
    $display("PASS");
  end
endmodule

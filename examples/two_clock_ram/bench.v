// Stores three words, upsets the second and poisons the third, and reads them on the other clock.
module bench;
  reg write_clk = 0, read_clk = 0, write_en = 1;
  reg [7:0] write_addr = 0, read_addr;
  wire [31:0] data;
  wire corrected, uncorrectable;

  always #5 write_clk = !write_clk;
  always #7 read_clk = !read_clk;

  ecc_ram ram (
    .write_clk(write_clk), .write_en(write_en), .write_addr(write_addr),
    .data_in({24'hc0ffee, write_addr}), .poison(write_addr == 2),
    .read_clk(read_clk), .read_addr(read_addr),
    .data_out(data), .corrected(corrected), .uncorrectable(uncorrectable)
  );

  initial begin
    repeat (3) @(posedge write_clk) write_addr <= write_addr + 1;
    write_en <= 0;
    ram.words[1] = ram.words[1] ^ 39'h100;
    for (read_addr = 0; read_addr < 3; read_addr = read_addr + 1) begin
      @(posedge read_clk) #1;
      $display("%h corrected=%b uncorrectable=%b", data, corrected, uncorrectable);
    end
    $finish;
  end
endmodule

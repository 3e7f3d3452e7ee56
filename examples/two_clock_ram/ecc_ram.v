// Your own RAM on two clocks, between hdlgen's encoder and decoder. A FIFO goes in the same place.
//
//   hdlgen secded --k 32 --emit both --with inject --name ecc -o ecc.v
module ecc_ram (
  input  wire        write_clk,
  input  wire        write_en,
  input  wire [7:0]  write_addr,
  input  wire [31:0] data_in,
  input  wire        poison,
  input  wire        read_clk,
  input  wire [7:0]  read_addr,
  output wire [31:0] data_out,
  output wire        corrected,
  output wire        uncorrectable
);

  // Two wrong check bits are always flagged, and leave the data bits as they were.
  wire [38:0] codeword;
  ecc_enc encoder (.data_in(data_in), .inject({poison, poison, 37'b0}), .code_out(codeword));

  reg [38:0] words [0:255];
  always @(posedge write_clk) if (write_en) words[write_addr] <= codeword;

  reg [38:0] stored;
  always @(posedge read_clk) stored <= words[read_addr];

  ecc_dec decoder (
    .code_in(stored), .data_out(data_out), .syndrome(),
    .corrected(corrected), .uncorrectable(uncorrectable)
  );

endmodule

// command:     hdlgen hamming --n 7 --k 4
// generator:   hdlgen 0.2.0
// circuit:     parallel encoder
// code:        hamming, n = 7, k = 4, over GF(2)
// message:     at positions 0-3
// fingerprint: 7dcd5b6bb925a363
// bit order:   position i of a word is bit i of its port
// bit 4:       XOR of data bits 1 2 3
// bit 5:       XOR of data bits 0 2 3
// bit 6:       XOR of data bits 0 1 3
// latency:     0 clocks (combinational)
module hamming_7_4_enc (
  input  wire [3:0] data_in,   // The message
  output wire [6:0] code_out   // Its codeword
);

  // The codeword: the message times G
  assign code_out[4] = data_in[1] ^ data_in[2] ^ data_in[3];
  assign code_out[5] = data_in[0] ^ data_in[2] ^ data_in[3];
  assign code_out[6] = data_in[0] ^ data_in[1] ^ data_in[3];

  // Outputs
  assign code_out[3:0] = data_in;

endmodule

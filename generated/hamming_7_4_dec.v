// command:     hdlgen hamming --n 7 --k 4 --emit decoder
// generator:   hdlgen 0.2.0
// circuit:     parallel decoder
// code:        hamming, n = 7, k = 4, over GF(2)
// message:     at positions 0-3
// fingerprint: 7dcd5b6bb925a363
// corrects:    a word at distance 1 or less from a codeword; any other is uncorrectable
// bit order:   position i of a word is bit i of its port
// method:      lookup of 8 coset leaders
// bit 4:       XOR of data bits 1 2 3
// bit 5:       XOR of data bits 0 2 3
// bit 6:       XOR of data bits 0 1 3
// latency:     0 clocks (combinational)
module hamming_7_4_dec (
  input  wire [6:0] code_in,        // The received word
  output wire [3:0] data_out,       // The corrected message
  output wire [2:0] syndrome,       // H times the received word
  output wire       corrected,      // The word had errors within reach
  output wire       uncorrectable   // The word is within reach of no codeword
);

  // Syndrome: H times the received word
  wire syndrome_n0 = code_in[2] ^ code_in[3];
  wire syndrome_0 = code_in[1] ^ code_in[4] ^ syndrome_n0;
  wire syndrome_1 = code_in[0] ^ code_in[5] ^ syndrome_n0;
  wire syndrome_2 = (code_in[0] ^ code_in[1]) ^ (code_in[3] ^ code_in[6]);
  assign syndrome[0] = syndrome_0;
  assign syndrome[1] = syndrome_1;
  assign syndrome[2] = syndrome_2;

  // Lookup: the coset leader of the syndrome
  wire lookup_n0 = syndrome_0 & syndrome_1;
  wire lookup_n1 = syndrome_0 | syndrome_1;
  wire lookup_n2 = ~syndrome_0 & syndrome_1 & syndrome_2;
  wire lookup_n3 = syndrome_0 & ~syndrome_1 & syndrome_2;
  wire lookup_n4 = ~syndrome_2 & lookup_n0;
  wire lookup_n5 = syndrome_2 & lookup_n0;

  // Flags: whether the syndrome is zero, a leader's, or neither
  assign corrected = syndrome_2 | lookup_n1;

  // Correction: the received word less the error pattern
  assign data_out[0] = code_in[0] ^ lookup_n2;
  assign data_out[1] = code_in[1] ^ lookup_n3;
  assign data_out[2] = code_in[2] ^ lookup_n4;
  assign data_out[3] = code_in[3] ^ lookup_n5;

  // Outputs
  assign uncorrectable = 1'b0;

endmodule

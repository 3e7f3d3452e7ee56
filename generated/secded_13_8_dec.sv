// command:     hdlgen secded --k 8 --emit decoder --format systemverilog --pipeline 1
// generator:   hdlgen 0.2.0
// circuit:     parallel decoder
// code:        secded, n = 13, k = 8, over GF(2)
// message:     at positions 0-7
// fingerprint: 5ea981849e0eaf09
// corrects:    a word at distance 1 or less from a codeword; any other is uncorrectable
// bit order:   position i of a word is bit i of its port
// method:      lookup of 14 coset leaders
// bit 8:       XOR of data bits 0 1 3 5 6
// bit 9:       XOR of data bits 0 2 4 5 7
// bit 10:      XOR of data bits 1 2 6 7
// bit 11:      XOR of data bits 3 4 5 6 7
// bit 12:      XOR of data bits 0 1 2 3 4
// latency:     1 clock
module secded_13_8_dec (
  input  logic        clk,            // Clock; the rising edge counts
  input  logic        rst,            // Synchronous reset, active high
  input  logic [12:0] code_in,        // The received word
  input  logic        en,             // Clock enable: every stage stands still while it is low
  input  logic        valid_in,       // The inputs hold a word
  output logic [7:0]  data_out,       // The corrected message
  output logic [4:0]  syndrome,       // H times the received word
  output logic        corrected,      // The word had errors within reach
  output logic        uncorrectable,  // The word is within reach of no codeword
  output logic        valid_out       // The outputs answer a word
);

  // Syndrome: H times the received word
  logic [4:0] syndrome_q_next;
  wire [2:0] syndrome_n0 = code_in[2:0] ^ code_in[7:5];
  wire syndrome_n1 = code_in[3] ^ code_in[4];
  assign syndrome_q_next[0] = code_in[3] ^ code_in[8] ^ syndrome_n0[0] ^ syndrome_n0[1];
  assign syndrome_q_next[1] = code_in[4] ^ code_in[9] ^ syndrome_n0[0] ^ syndrome_n0[2];
  assign syndrome_q_next[2] = code_in[10] ^ syndrome_n0[1] ^ syndrome_n0[2];
  assign syndrome_q_next[3] = (code_in[5] ^ code_in[6]) ^ (code_in[7] ^ code_in[11]) ^ syndrome_n1;
  assign syndrome_q_next[4] = (code_in[0] ^ code_in[1]) ^ (code_in[2] ^ code_in[12]) ^ syndrome_n1;

  // Lookup: the coset leader of the syndrome
  wire lookup_n0 = ~syndrome_q_next[0] | ~syndrome_q_next[1];
  wire lookup_n1 = ~syndrome_q_next[3] & syndrome_q_next[4];
  wire lookup_n2 = ~syndrome_q_next[2] & ~lookup_n0;
  wire lookup_n3 = lookup_n1 & lookup_n2;
  wire lookup_n4 = syndrome_q_next[0] & ~syndrome_q_next[1];
  wire lookup_n5 = syndrome_q_next[2] & lookup_n4;
  wire lookup_n6 = lookup_n1 & lookup_n5;
  wire lookup_n7 = ~syndrome_q_next[0] & syndrome_q_next[1];
  wire lookup_n8 = syndrome_q_next[2] & lookup_n7;
  wire lookup_n9 = lookup_n1 & lookup_n8;
  wire lookup_n10 = syndrome_q_next[3] & syndrome_q_next[4];
  wire lookup_n11 = ~syndrome_q_next[2] & lookup_n4 & lookup_n10;
  wire lookup_n12 = ~syndrome_q_next[2] & lookup_n7 & lookup_n10;
  wire lookup_n13 = syndrome_q_next[3] & ~syndrome_q_next[4];
  wire lookup_n14 = lookup_n2 & lookup_n13;
  wire lookup_n15 = lookup_n5 & lookup_n13;
  wire lookup_n16 = lookup_n8 & lookup_n13;
  wire lookup_n17 = syndrome_q_next[0] | syndrome_q_next[1];
  wire lookup_n18 = syndrome_q_next[2] | lookup_n17;

  // Flags: whether the syndrome is zero, a leader's, or neither
  wire corrected_q_next = ((syndrome_q_next[0] ^ syndrome_q_next[1]) ^
      (syndrome_q_next[2] ^ syndrome_q_next[3]) ^ syndrome_q_next[4]) &
      ((~syndrome_q_next[2] | lookup_n0 | syndrome_q_next[3]) &
      (~syndrome_q_next[2] | (lookup_n0 & lookup_n17) | ~syndrome_q_next[3]));
  wire uncorrectable_q_next = ~corrected_q_next & (syndrome_q_next[3] | lookup_n18);

  // Correction: the received word less the error pattern
  logic [7:0] data_out_q_next;
  assign data_out_q_next[0] = code_in[0] ^ lookup_n3;
  assign data_out_q_next[1] = code_in[1] ^ lookup_n6;
  assign data_out_q_next[2] = code_in[2] ^ lookup_n9;
  assign data_out_q_next[3] = code_in[3] ^ lookup_n11;
  assign data_out_q_next[4] = code_in[4] ^ lookup_n12;
  assign data_out_q_next[5] = code_in[5] ^ lookup_n14;
  assign data_out_q_next[6] = code_in[6] ^ lookup_n15;
  assign data_out_q_next[7] = code_in[7] ^ lookup_n16;

  // Pipeline registers
  logic [7:0] data_out_q;
  logic [4:0] syndrome_q;
  logic corrected_q, uncorrectable_q, valid1_q;

  always_ff @(posedge clk) begin
    if (rst) begin
      data_out_q <= 8'h00;
      syndrome_q <= 5'h00;
      corrected_q <= 1'b0;
      uncorrectable_q <= 1'b0;
      valid1_q <= 1'b0;
    end else if (en) begin
      data_out_q <= data_out_q_next;
      syndrome_q <= syndrome_q_next;
      corrected_q <= corrected_q_next;
      uncorrectable_q <= uncorrectable_q_next;
      valid1_q <= valid_in;
    end
  end

  // Outputs
  assign data_out = data_out_q;
  assign syndrome = syndrome_q;
  assign corrected = corrected_q;
  assign uncorrectable = uncorrectable_q;
  assign valid_out = valid1_q;

endmodule

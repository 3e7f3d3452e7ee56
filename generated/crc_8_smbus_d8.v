// command:     hdlgen crc --algorithm CRC-8/SMBUS
// generator:   hdlgen 0.2.0
// circuit:     CRC engine
// code:        CRC-8/SMBUS, 8 bits
// polynomial:  0x07 normal, 0xe0 reflected, 0x83 Koopman
// init:        0x00 (unreflected)
// reflect in:  false
// reflect out: false
// xor out:     0x00
// check value: 0xf4 for the text 123456789
// fingerprint: fadeec4123b65752
// bit order:   data_in enters high bit first
// use:         start marks a message's first word; crc_out and crc_ok hold until the next word
// latency:     1 clock
module crc_8_smbus_d8 (
  input  wire       clk,        // Clock; the rising edge counts
  input  wire       rst,        // Synchronous reset, active high
  input  wire       start,      // With valid_in: this word opens a message
  input  wire       valid_in,   // data_in has a word
  input  wire [7:0] data_in,    // A word of the message
  output wire [7:0] crc_out,    // The finished CRC of the message so far
  output wire       crc_ok,     // The message so far ends with its own CRC
  output wire       valid_out   // Both have just taken in a word
);

  // The feedback loop; its register holds a finished CRC
  reg [7:0] crc_value;
  reg crc_valid;
  wire [7:0] feedback_n0 = data_in ^ ({8{~start}} & crc_value);
  wire feedback_n1 = feedback_n0[6] ^ feedback_n0[7];

  always @(posedge clk) begin
    if (rst) begin
      crc_value <= 8'h00;
    end else if (valid_in) begin
      crc_value[0] <= feedback_n0[0] ^ feedback_n1;
      crc_value[1] <= feedback_n0[1] ^ feedback_n0[6] ^ feedback_n0[0];
      crc_value[2] <= (feedback_n0[2] ^ feedback_n0[6]) ^ (feedback_n0[0] ^ feedback_n0[1]);
      crc_value[3] <= (feedback_n0[3] ^ feedback_n0[7]) ^ (feedback_n0[1] ^ feedback_n0[2]);
      crc_value[6:4] <= feedback_n0[5:3] ^ feedback_n0[6:4] ^ feedback_n0[4:2];
      crc_value[7] <= feedback_n0[5] ^ feedback_n1;
    end
  end

  always @(posedge clk) begin
    if (rst) begin
      crc_valid <= 1'b0;
    end else begin
      crc_valid <= valid_in;
    end
  end

  // Whether the message ends with its own CRC: then it leaves a known residue
  assign crc_ok = ((~crc_value[0] & ~crc_value[1]) & (~crc_value[2] & ~crc_value[3])) &
      ((~crc_value[4] & ~crc_value[5]) & (~crc_value[6] & ~crc_value[7]));

  // Outputs
  assign crc_out = crc_value;
  assign valid_out = crc_valid;

endmodule

// command:     hdlgen reed-solomon --n 15 --k 11
// generator:   hdlgen 0.2.0
// circuit:     stream encoder
// code:        reed-solomon, n = 15, k = 11, over GF(16)
// field:       GF(16) by the polynomial x^4+x+1
// roots:       first root 0: alpha^0 to alpha^3, alpha = 2
// g(x):        x^4+15x^3+3x^2+x+12
// message:     at positions 4-14
// fingerprint: ee4d37c1bab1b7f0
// bit order:   the highest position travels first, data before check symbols; a beat is
//              tdata[3:0]
// beats:       1 symbol a beat; a message is 11 beats, a codeword 15
// rate:        a block every 15 clocks: back to back
// latency:     1 clock
module reed_solomon_15_11_enc (
  input  wire       clk,            // Clock; the rising edge counts
  input  wire       rst,            // Synchronous reset, active high
  input  wire [3:0] s_axis_tdata,   // A beat of the message
  input  wire       s_axis_tvalid,  // The source offers a beat
  input  wire       m_axis_tready,  // The sink takes the beat
  output wire       s_axis_tready,  // The core takes the beat; low during a reset
  output wire [3:0] m_axis_tdata,   // A beat of the codeword
  output wire       m_axis_tvalid,  // The core offers a beat, until it is taken
  output wire       m_axis_tlast    // The last beat of a codeword
);

  // Declared ahead: these feed back from later sections
  wire out_valid_next;
  reg clock_enable;

  // Counts the 15 beats of a codeword. The count is an LFSR that starts at 1, not a binary
  // number.
  reg [3:0] beat_lfsr;
  reg beat_last, beat_last_data;
  wire checking_enable = clock_enable & out_valid_next;

  always @(posedge clk) begin
    if (rst) begin
      beat_lfsr <= 4'h1;
      beat_last <= 1'b0;
      beat_last_data <= 1'b0;
    end else if (checking_enable) begin
      beat_lfsr[0] <= beat_lfsr[3];
      beat_lfsr[1] <= beat_lfsr[0] ^ beat_lfsr[3];
      beat_lfsr[3:2] <= beat_lfsr[2:1];
      beat_last <= beat_lfsr[2] & beat_lfsr[3] & beat_lfsr[0] & ~beat_lfsr[1];
      beat_last_data <= beat_lfsr[1] & beat_lfsr[3] & ~beat_lfsr[2] & ~beat_lfsr[0];
    end
  end

  // Takes the beats of a message, and none while check symbols go out.
  reg checking;
  wire intake_n0 = clock_enable & ~checking;
  assign out_valid_next = s_axis_tvalid | checking;

  always @(posedge clk) begin
    if (rst) begin
      checking <= 1'b0;
    end else if (checking_enable) begin
      checking <= beat_last_data | (checking & ~beat_last);
    end
  end

  // Divides the message by g(x). The remainder is the check symbols.
  reg [3:0] feedback;
  reg [11:0] checks;
  wire divider_n0 = feedback[0] ^ feedback[1];
  wire divider_n1 = feedback[2] ^ feedback[3];
  wire divider_n2 = feedback[3] ^ divider_n0;
  wire divider_n3 = feedback[1] ^ feedback[2];
  wire divider_n4 = divider_n0 ^ divider_n1 ^ checks[0];
  wire divider_n5 = feedback[0] ^ checks[1];
  wire divider_n6 = checks[2] ^ divider_n0;
  wire divider_n7 = feedback[2] ^ divider_n0 ^ checks[3];

  always @(posedge clk) begin
    if (rst) begin
      feedback <= 4'h0;
    end else if (checking_enable & checking) begin
      feedback <= 4'h0;
    end else if (checking_enable) begin
      feedback[0] <= s_axis_tdata[0] ^ divider_n4;
      feedback[1] <= s_axis_tdata[1] ^ divider_n5;
      feedback[2] <= s_axis_tdata[2] ^ divider_n6;
      feedback[3] <= s_axis_tdata[3] ^ divider_n7;
    end
  end

  always @(posedge clk) begin
    if (rst) begin
      checks <= 12'h000;
    end else if (checking_enable) begin
      checks[0] <= feedback[0] ^ feedback[3] ^ checks[4];
      checks[1] <= checks[5] ^ divider_n2;
      checks[2] <= checks[6] ^ divider_n3;
      checks[3] <= checks[7] ^ divider_n1;
      checks[7:4] <= feedback ^ checks[11:8];
      checks[8] <= divider_n3;
      checks[9] <= feedback[1] ^ feedback[3];
      checks[10] <= feedback[0] ^ feedback[2];
      checks[11] <= divider_n2;
    end
  end

  // Sends the message, then the check symbols.
  reg out_valid, out_last;
  reg [3:0] out_data;

  always @(posedge clk) begin
    if (rst) begin
      out_valid <= 1'b0;
      out_last <= 1'b0;
    end else if (clock_enable) begin
      out_valid <= out_valid_next;
      out_last <= beat_last;
    end
  end

  always @(posedge clk) begin
    if (clock_enable) begin
      out_data[0] <= checking ? divider_n4 : s_axis_tdata[0];
      out_data[1] <= checking ? divider_n5 : s_axis_tdata[1];
      out_data[2] <= checking ? divider_n6 : s_axis_tdata[2];
      out_data[3] <= checking ? divider_n7 : s_axis_tdata[3];
    end
  end

  // A skid buffer holds a beat that was refused. What feeds it moves only with clock_enable.
  reg [3:0] held_data;
  reg held_last;
  wire m_axis_tvalid_i = ~clock_enable | out_valid;
  assign s_axis_tready = ~rst & intake_n0;
  assign m_axis_tdata = clock_enable ? out_data : held_data;
  assign m_axis_tvalid = m_axis_tvalid_i;
  assign m_axis_tlast = clock_enable ? out_last : held_last;

  always @(posedge clk) begin
    if (rst) begin
      clock_enable <= 1'b1;
    end else begin
      clock_enable <= m_axis_tready | ~m_axis_tvalid_i;
    end
  end

  always @(posedge clk) begin
    if (clock_enable) begin
      held_data <= out_data;
      held_last <= out_last;
    end
  end

endmodule

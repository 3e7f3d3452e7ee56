// Drives a design in an event-driven simulator. It reads a line of input bits from standard input
// and answers with a line of output bits on descriptor 3. Its steps outlast any delay in the design.
// A line opens with the two levels that the clock takes after the outputs are sampled.
`timescale 1ns / 1ps
module hdlgen_harness;
  localparam STDIN = 32'h8000_0000;

  reg clk = 0, first, second;
  reg [{{ interface.input_bits() + 1 }}:0] line;
  reg [{{ interface.input_bits() - 1 }}:0] inputs;
  wire [{{ interface.output_bits() - 1 }}:0] outputs;
  reg [{{ interface.output_bits() - 1 }}:0] sampled;
  integer answers;

  {{ top }} dut (
{%- include "verify/connections.v" %}
  );

  initial begin
    answers = $fopen("/dev/fd/3", "w");
    while ($fscanf(STDIN, "%b", line) == 1) begin
      #1000 {second, first, inputs} = line;
      #1000 sampled = outputs;
      clk = first;
      #1000 clk = second;
      $fwrite(answers, "%b\n", sampled);
      $fflush(answers);
    end
    $finish;
  end
endmodule

{% for line in header -%}
// {{ line }}
{% endfor -%}
module {{ name }};
  wire [{{ checks.len() - 1 }}:0] done;
{% for check in checks %}
  {{ check.top }}_check check{{ loop.index0 }} (.done(done[{{ loop.index0 }}]));
{%- endfor %}

  initial begin
    wait (&done);
    $display("PASS");
    $finish;
  end
endmodule
{%- for check in checks %}
{%- let interface = check.interface.clone() %}
{% for line in check.covered %}
// {{ line }}
{%- endfor %}
module {{ check.top }}_check (
  output reg done
);
  localparam INPUTS = {{ interface.input_bits() }};
  localparam OUTPUTS = {{ interface.output_bits() }};
  localparam STIMULI = {{ check.stimuli.len() }};
  localparam RESPONSES = {{ check.responses.len() }};

  reg [INPUTS-1:0] stimuli[0:STIMULI-1];
  // The low half is the value; the high half marks the bits that count.
  reg [2*OUTPUTS-1:0] responses[0:RESPONSES-1];

  reg clk;
  reg [INPUTS-1:0] inputs;
  wire [OUTPUTS-1:0] outputs;
  reg [OUTPUTS-1:0] expected, counts;
  integer row;

  {{ check.top }} dut (
{%- include "verify/connections.v" %}
  );

  task fail(input [8*40-1:0] why);
    begin
      $display("FAIL %m: %0s at response %0d", why, row);
      $fatal(1);
    end
  endtask

  task compare;
    begin
      {counts, expected} = responses[row];
      if (((outputs ^ expected) & counts) !== 0) begin
{%- for pin in interface.inputs %}
        $display("{{ pin.name }} = %h", inputs[{{ pin.bits.end - 1 }}:{{ pin.bits.start }}]);
{%- endfor %}
{%- for pin in interface.outputs %}
        if (counts[{{ pin.bits.start }}])
          $display("{{ pin.name }} = %h, expected %h", outputs[{{ pin.bits.end - 1 }}:{{ pin.bits.start }}], expected[{{ pin.bits.end - 1 }}:{{ pin.bits.start }}]);
{%- endfor %}
        fail("wrong output");
      end
    end
  endtask

  task tick;
    begin
      #1 clk = 1;
      #5 clk = 0;
    end
  endtask
{% if let Some(patience) = check.patience %}
{% include "verify/stream_driver.v" %}
{%- else %}
  initial begin
    done = 0;
    clk = 0;
    #1;
    for (row = 0; row < STIMULI; row = row + 1) begin
      inputs = stimuli[row];
      #4 compare;
      tick;
    end
    done = 1;
  end
{%- endif %}

  initial begin
{%- for stimulus in check.stimuli %}
    stimuli[{{ loop.index0 }}] = {{ stimulus }};
{%- endfor %}
{%- for response in check.responses %}
    responses[{{ loop.index0 }}] = {{ response }};
{%- endfor %}
  end
endmodule
{%- endfor %}

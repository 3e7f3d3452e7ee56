{% for line in header -%}
// {{ line }}
{% endfor %}
/* verilator lint_off DECLFILENAME */
/* verilator lint_off UNUSEDSIGNAL */
module {{ top }}_properties
{%- if let Some(address) = address %} #(
  // A simulation checks the word at this address; a formal tool checks them all.
  parameter logic [{{ address.bits.len() - 1 }}:0] ADDRESS = '0
)
{%- endif %} (
{%- for pin in interface.inputs.iter().chain(interface.outputs.iter()) %}
  input wire {% if !pin.scalar %}[{{ pin.bits.len() - 1 }}:0] {% endif %}{{ pin.name }},
{%- endfor %}
  input wire {{ interface.clock_name }}
);
{%- if let Some(address) = address %}
`ifdef FORMAL
  (* anyconst *) wire [{{ address.bits.len() - 1 }}:0] {{ address.name }};
`else
  wire [{{ address.bits.len() - 1 }}:0] {{ address.name }} = ADDRESS;
`endif
{%- endif %}
  wire [{{ assertions.len() - 1 }}:0] applies, is_wrong;

  {{ top }}_monitor monitor (
    .{{ interface.clock_name }}({{ interface.clock_name }}),
    .{{ interface.reset_name }}({{ interface.reset_name }}),
{%- for port in inputs %}
    .{{ port.name }}({{ port.name }}),
{%- endfor %}
    .applies(applies),
    .is_wrong(is_wrong)
  );

  // Nothing is claimed before the first reset.
  logic has_been_reset = 1'b0;

  always @(posedge {{ interface.clock_name }}) begin
    if ({{ in_reset }}) has_been_reset <= 1'b1;
    if (has_been_reset) begin
{%- for assertion in assertions %}
      // {{ assertion.text }}
      if (applies[{{ loop.index0 }}]) {{ assertion.label }}: {{ assertion.keyword }} (!is_wrong[{{ loop.index0 }}]);
{%- endfor %}
    end
  end
endmodule
/* verilator lint_on UNUSEDSIGNAL */
/* verilator lint_on DECLFILENAME */

// A lookup table: y is bit a of INIT. Synthesis keeps each instance as one cell.
/* verilator lint_off DECLFILENAME */
(* keep_hierarchy = "yes", syn_hier = "hard" *)
module {{ self.0.name }} #(parameter [{{ self.0.bits() - 1 }}:0] INIT = {{ self.0.bits() }}'h0) (
  input  wire [{{ self.0.inputs - 1 }}:0] a,
  (* keep *)
  output wire       y
);
{%- for (input, bits, from) in self.0.halvings() %}
{%- if input > 0 %}
  wire [{{ bits - 1 }}:0] by_{{ input }} = a[{{ input }}] ? {{ from }}[{{ 2 * bits - 1 }}:{{ bits }}] : {{ from }}[{{ bits - 1 }}:0];
{%- else %}
  assign y = a[0] ? {{ from }}[1] : {{ from }}[0];
{%- endif %}
{%- endfor %}
endmodule
/* verilator lint_on DECLFILENAME */

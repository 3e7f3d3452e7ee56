// A lookup table: y is bit a of INIT. Synthesis keeps each instance as one cell.
/* verilator lint_off DECLFILENAME */
(* keep_hierarchy = "yes", syn_hier = "hard" *)
module {{ self.0.name }} #(parameter [{{ self.0.bits() - 1 }}:0] INIT = {{ self.0.bits() }}'h0) (
  input  wire [{{ self.0.inputs - 1 }}:0] a,
  (* keep *)
  output wire       y
);
{%- for step in self.0.halvings() %}
{%- if step.input > 0 %}
  wire [{{ step.bits - 1 }}:0] {{ step.to }} = a[{{ step.input }}] ? {{ step.from }}[{{ 2 * step.bits - 1 }}:{{ step.bits }}] : {{ step.from }}[{{ step.bits - 1 }}:0];
{%- else %}
  assign y = a[0] ? {{ step.from }}[1] : {{ step.from }}[0];
{%- endif %}
{%- endfor %}
endmodule
/* verilator lint_on DECLFILENAME */

{% for line in unit.header -%}
// {{ line }}
{% endfor -%}
module {{ unit.name }} (
{%- for port in self.ports() %}
  {{ port }}
{%- endfor %}
);
{%- if !unit.ahead.is_empty() %}

  // Declared ahead: these feed back from later sections
{%- for declaration in self.declarations(unit.ahead) %}
  {{ declaration }};
{%- endfor %}
{%- endif %}
{%- for block in unit.blocks %}
{% for line in text::comment(block.comment) %}
  // {{ line }}
{%- endfor %}
{%- for declaration in self.declarations(block.declares) %}
  {{ declaration }};
{%- endfor %}
{%- for statement in block.statements %}
{%- match statement %}
{%- when Statement::Wire(wire) %}
{%- if let Some(lut) = self.lut(listing.name, wire) %}
  wire {{ lut.output }};
  {{ lut.verilog() }}
{%- else %}
  wire {{ self.range(wire.target.signal) }}{{ self.slice(wire.target) }} = {{ self.value(wire.value) }};
{%- endif %}
{%- when Statement::Assign(assignment) %}
{%- if let Some(lut) = self.lut(listing.name, assignment) %}
  {{ lut.verilog() }}
{%- else %}
  assign {{ self.slice(assignment.target) }} = {{ self.value(assignment.value) }};
{%- endif %}
{%- when Statement::Process(process) %}
{%- if !loop.first || !block.declares.is_empty() %}
{% endif %}
  {{ self.always() }} @(posedge {{ listing.clock() }}{% if !process.reset.is_empty() %} or negedge {{ listing.reset() }}{% endif %}) begin
{%- for line in self.body(process.reset, process.steps) %}
    {{ line }}
{%- endfor %}
  end
{%- when Statement::Memory(memory) %}
{% match memory.storage %}
{%- when Storage::Ram(ram) %}
{%- if ram.collision_free %}
  // Nothing uses a word that is read in the clock that writes it.
  (* no_rw_check, ramstyle = "no_rw_check" *)
{%- endif %}
  {{ self.keyword(true).trim_end() }} {{ self.range(ram.write_data) }}{{ ram.name }} [0:{{ ram.words - 1 }}];
  {{ self.always() }} @(posedge {{ listing.clock() }}) begin
    {{ self.guard(ram.write_enable) }}{{ ram.name }}[{{ listing.name(ram.write_address) }}] <= {{ listing.name(ram.write_data) }};
    {{ self.guard(memory.read_enable) }}{{ listing.name(memory.read_data) }} <= {{ ram.name }}[{{ listing.name(memory.read_address) }}];
  end
{%- when Storage::Rom(words) %}
  {{ self.always() }} @(posedge {{ listing.clock() }}) begin
    {{ self.guard(memory.read_enable) }}case ({{ listing.name(memory.read_address) }})
{%- for (address, word) in words.iter().enumerate() %}
      {{ listing.bits(memory.read_address) }}'d{{ address }}: {{ listing.name(memory.read_data) }} <= {{ self.constant(word) }};
{%- endfor %}
      default: {{ listing.name(memory.read_data) }} <= {{ listing.bits(memory.read_data) }}'d0;
    endcase
  end
{%- endmatch %}
{%- when Statement::Instance(instance) %}
  {{ instance.module }} {{ instance.label }} (
    {{ self.connections(instance) }}
  );
{%- endmatch %}
{%- endfor %}
{%- endfor %}
{%- if !unit.unused.is_empty() %}

  // Bits that no output depends on
  wire {{ sink }} = &{1'b0, {{ self.unused() }}};
{%- endif %}

endmodule

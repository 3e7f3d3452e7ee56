{% for line in unit.header -%}
-- {{ line }}
{% endfor -%}
library ieee;
use ieee.std_logic_1164.all;
{%- if self.has_numbers() %}
use ieee.numeric_std.all;
{%- endif %}

entity {{ unit.name }} is
  port (
{%- for port in self.ports() %}
    {{ port }}
{%- endfor %}
  );
{%- if unit.has_interfaces %}
  attribute X_INTERFACE_INFO : string;
  attribute X_INTERFACE_PARAMETER : string;
{%- for port in unit.ports() %}
{%- for (name, value) in listing.attributes(unit, port) %}
  attribute {{ name }} of {{ listing.name(port) }} : signal is
    "{{ value }}";
{%- endfor %}
{%- endfor %}
{%- endif %}
end entity;

architecture rtl of {{ unit.name }} is
{%- for declaration in self.shared() %}
  signal {{ declaration }};
{%- endfor %}
{%- for block in unit.blocks %}
{%- for declaration in self.declarations(block) %}
{%- if loop.first %}
{%- for line in text::comment(block.comment) %}
  -- {{ line }}
{%- endfor %}
{%- endif %}
  signal {{ declaration }};
{%- endfor %}
{%- endfor %}
{%- if self.has_collision_free_ram() %}
  attribute ramstyle : string;
{%- endif %}
{%- for statement in unit.statements() %}
{%- if let Statement::Memory(memory) = statement %}
{%- if let Storage::Ram(ram) = memory.storage %}
  type {{ ram.type_name }} is array (0 to {{ self.last_address(ram.write_address) }}) of {{ self.kind(ram.write_data) }};
  signal {{ ram.name }} : {{ ram.type_name }};
{%- if ram.collision_free %}
  -- Nothing uses a word that is read in the clock that writes it.
  attribute ramstyle of {{ ram.name }} : signal is "no_rw_check";
{%- endif %}
{%- endif %}
{%- endif %}
{%- endfor %}
begin
{%- for block in unit.blocks %}
{% for line in text::comment(block.comment) %}
  -- {{ line }}
{%- endfor %}
{%- for statement in block.statements %}
{%- match statement %}
{%- when Statement::Wire(assignment) | Statement::Assign(assignment) %}
{%- if let Some(lut) = self.lut(listing.name, assignment) %}
  {{ lut.vhdl() }}
{%- else %}
  {{ self.load(assignment) }}
{%- endif %}
{%- when Statement::Process(process) %}
{%- if !loop.first %}
{% endif %}
{%- if !process.reset.is_empty() %}
  process ({{ listing.clock() }}, {{ listing.reset() }})
  begin
    if {{ listing.reset() }} = '0' then
{%- for line in self.steps(process.reset) %}
      {{ line }}
{%- endfor %}
    elsif rising_edge({{ listing.clock() }}) then
{%- else %}
  process ({{ listing.clock() }})
  begin
    if rising_edge({{ listing.clock() }}) then
{%- endif %}
{%- for line in self.steps(process.steps) %}
      {{ line }}
{%- endfor %}
    end if;
  end process;
{%- when Statement::Memory(memory) %}

  process ({{ listing.clock() }})
  begin
{%- match memory.storage %}
{%- when Storage::Ram(ram) %}
    if {{ self.edge(ram.write_enable) }} then
      {{ self.ram_word(ram.name, ram.write_address, ram.write_data) }} <= {{ self.whole(ram.write_data) }};
    end if;
    if {{ self.edge(memory.read_enable) }} then
      {{ self.whole(memory.read_data) }} <= {{ self.ram_word(ram.name, memory.read_address, memory.read_data) }};
    end if;
{%- when Storage::Rom(words) %}
    if {{ self.edge(memory.read_enable) }} then
      case {{ listing.name(memory.read_address) }} is
{%- for (address, word) in words.iter().enumerate() %}
        when {{ self.choice(memory.read_address, address) }} => {{ self.whole(memory.read_data) }} <= {{ self.constant(word) }};
{%- endfor %}
        when others => {{ self.whole(memory.read_data) }} <= {{ self.zero(memory.read_data) }};
      end case;
    end if;
{%- endmatch %}
  end process;
{%- when Statement::Instance(instance) %}
  {{ instance.label }} : entity work.{{ instance.module }}
    port map (
{%- for connection in self.port_map(instance) %}
      {{ connection }}{% if !loop.last %},{% endif %}
{%- endfor %}
    );
{%- endmatch %}
{%- endfor %}
{%- endfor %}
{%- for signal in self.leaving() %}
{%- if loop.first %}

  -- Outputs
{%- endif %}
  {{ self.output_name(signal) }} <= {{ listing.name(signal) }};
{%- endfor %}

end architecture;

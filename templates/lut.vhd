-- A lookup table: y is bit a of INIT. Synthesis keeps each instance as one cell.
library ieee;
use ieee.std_logic_1164.all;

entity {{ self.0.name }} is
  generic (INIT : std_logic_vector({{ self.0.bits() - 1 }} downto 0));
  port (
    a : in  std_logic_vector({{ self.0.inputs - 1 }} downto 0);
    y : out std_logic
  );
  attribute keep : boolean;
  attribute keep of y : signal is true;
end entity;

architecture rtl of {{ self.0.name }} is
  attribute keep_hierarchy : string;
  attribute keep_hierarchy of rtl : architecture is "yes";
  attribute syn_hier : string;
  attribute syn_hier of rtl : architecture is "hard";
{%- for step in self.0.halvings() %}
{%- if step.input > 0 %}
  signal {{ step.to }} : std_logic_vector({{ step.bits - 1 }} downto 0);
{%- endif %}
{%- endfor %}
begin
{%- for step in self.0.halvings() %}
{%- if step.input > 0 %}
  {{ step.to }} <= {{ step.from }}({{ 2 * step.bits - 1 }} downto {{ step.bits }}) when a({{ step.input }}) = '1' else {{ step.from }}({{ step.bits - 1 }} downto 0);
{%- else %}
  y <= {{ step.from }}(1) when a(0) = '1' else {{ step.from }}(0);
{%- endif %}
{%- endfor %}
end architecture;

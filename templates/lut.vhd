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
{%- for (input, bits, from) in self.0.halvings() %}
{%- if input > 0 %}
  signal by_{{ input }} : std_logic_vector({{ bits - 1 }} downto 0);
{%- endif %}
{%- endfor %}
begin
{%- for (input, bits, from) in self.0.halvings() %}
{%- if input > 0 %}
  by_{{ input }} <= {{ from }}({{ 2 * bits - 1 }} downto {{ bits }}) when a({{ input }}) = '1' else {{ from }}({{ bits - 1 }} downto 0);
{%- else %}
  y <= {{ from }}(1) when a(0) = '1' else {{ from }}(0);
{%- endif %}
{%- endfor %}
end architecture;

-- Drives a VHDL design. It reads a line of input bits from standard input and answers with a line
-- of output bits on descriptor 3. A line opens with the two levels that the clock takes after the
-- outputs are sampled.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity hdlgen_harness is
end entity;

architecture lines of hdlgen_harness is
  signal clk : std_logic := '0';
  signal inputs : std_logic_vector({{ interface.input_bits() - 1 }} downto 0);
  signal outputs : std_logic_vector({{ interface.output_bits() - 1 }} downto 0);
begin
  dut : entity work.{{ top }} port map (
{%- if interface.reset.is_some() %}
    {{ interface.clock_name }} => clk,
{%- endif %}
{%- for pin in interface.inputs %}
    {{ pin.name }} => inputs({% if !pin.scalar %}{{ pin.bits.end - 1 }} downto {% endif %}{{ pin.bits.start }}),
{%- endfor %}
{%- for pin in interface.outputs %}
    {{ pin.name }} => outputs({% if !pin.scalar %}{{ pin.bits.end - 1 }} downto {% endif %}{{ pin.bits.start }}){% if !loop.last %},{% endif %}
{%- endfor %}
  );

  process
    file answers : text;
    variable question, answer : line;
    variable bits : bit_vector(inputs'length + 1 downto 0);
    variable digits : string(outputs'length downto 1);
  begin
    file_open(answers, "/dev/fd/3", write_mode);
    while not endfile(input) loop
      readline(input, question);
      read(question, bits);
      wait for 1 us;
      inputs <= to_stdlogicvector(bits(inputs'range));
      wait for 1 us;
      for i in outputs'range loop
        case outputs(i) is
          when '0' => digits(i + 1) := '0';
          when '1' => digits(i + 1) := '1';
          when others => digits(i + 1) := 'X';
        end case;
      end loop;
      clk <= to_stdulogic(bits(inputs'length));
      wait for 1 us;
      clk <= to_stdulogic(bits(inputs'length + 1));
      write(answer, digits);
      writeline(answers, answer);
    end loop;
    wait;
  end process;
end architecture;

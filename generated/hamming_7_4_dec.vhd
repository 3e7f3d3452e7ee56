-- command:     hdlgen hamming --n 7 --k 4 --emit decoder --format vhdl
-- generator:   hdlgen 0.2.0
-- circuit:     parallel decoder
-- code:        hamming, n = 7, k = 4, over GF(2)
-- message:     at positions 0-3
-- fingerprint: 7dcd5b6bb925a363
-- corrects:    a word at distance 1 or less from a codeword; any other is uncorrectable
-- bit order:   position i of a word is bit i of its port
-- method:      lookup of 8 coset leaders
-- bit 4:       XOR of data bits 1 2 3
-- bit 5:       XOR of data bits 0 2 3
-- bit 6:       XOR of data bits 0 1 3
-- latency:     0 clocks (combinational)
library ieee;
use ieee.std_logic_1164.all;

entity hamming_7_4_dec is
  port (
    code_in       : in  std_logic_vector(6 downto 0);  -- The received word
    data_out      : out std_logic_vector(3 downto 0);  -- The corrected message
    syndrome      : out std_logic_vector(2 downto 0);  -- H times the received word
    corrected     : out std_logic;                     -- The word had errors within reach
    uncorrectable : out std_logic                      -- The word is within reach of no codeword
  );
end entity;

architecture rtl of hamming_7_4_dec is
  -- Syndrome: H times the received word
  signal syndrome_n0, syndrome_0, syndrome_1, syndrome_2 : std_logic;
  -- Lookup: the coset leader of the syndrome
  signal lookup_n0, lookup_n1, lookup_n2, lookup_n3, lookup_n4, lookup_n5 : std_logic;
begin

  -- Syndrome: H times the received word
  syndrome_n0 <= code_in(2) xor code_in(3);
  syndrome_0 <= code_in(1) xor code_in(4) xor syndrome_n0;
  syndrome_1 <= code_in(0) xor code_in(5) xor syndrome_n0;
  syndrome_2 <= (code_in(0) xor code_in(1)) xor (code_in(3) xor code_in(6));
  syndrome(0) <= syndrome_0;
  syndrome(1) <= syndrome_1;
  syndrome(2) <= syndrome_2;

  -- Lookup: the coset leader of the syndrome
  lookup_n0 <= syndrome_0 and syndrome_1;
  lookup_n1 <= syndrome_0 or syndrome_1;
  lookup_n2 <= not syndrome_0 and syndrome_1 and syndrome_2;
  lookup_n3 <= syndrome_0 and not syndrome_1 and syndrome_2;
  lookup_n4 <= not syndrome_2 and lookup_n0;
  lookup_n5 <= syndrome_2 and lookup_n0;

  -- Flags: whether the syndrome is zero, a leader's, or neither
  corrected <= syndrome_2 or lookup_n1;

  -- Correction: the received word less the error pattern
  data_out(0) <= code_in(0) xor lookup_n2;
  data_out(1) <= code_in(1) xor lookup_n3;
  data_out(2) <= code_in(2) xor lookup_n4;
  data_out(3) <= code_in(3) xor lookup_n5;

  -- Outputs
  uncorrectable <= '0';

end architecture;

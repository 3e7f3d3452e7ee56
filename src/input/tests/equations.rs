use crate::input::equations::parse;

/// Each has the masks 5B, 6D, 8E and F0 on eight bits of data, and inverts the checks that it names.
pub(super) const FORMS: &[(&str, u8)] = &[
    (
        "assign ecc[0] = ^(d & 8'h5B);\nassign ecc[1] = ^(d & 8'h6D);\n\
         assign ecc[3] = ~^(8'hF0 & d); assign ecc[2] = ^(d & 8'b1000_1110);",
        8,
    ),
    (
        "Check bits for 8 bits of data\n\np0 = d0 ^ d1 ^ d3 ^ d4 ^ d6\np1 = d0 ^ d2 ^ d3 ^\n  d5 ^ d6\n\
         p2 = d1 ^ d2\n  ^ d3 ^ d7 ^ 1\np3 = d4 ^ d5 ^ d6 ^ d7\n",
        4,
    ),
    (
        "Table 3: each is the XOR of some data (k = 8)\nECC[0] = D[0] ⊕ D[1] ⊕ D[3] ⊕ D[4] ⊕ D[6]\n\
         ECC[1] = NOT (D[0] XOR D[2] XOR D[3] XOR D[5] XOR D[6])\nECC[2] = D[1]⊕D[2]⊕D[3]⊕D[7]\n\
         ECC[3] = D[4] XNOR D[5] XOR D[6] XOR D[7]",
        10,
    ),
    (
        "- P₁ = D₁ + D₂ + D₄ + D₅ + D₇ (mod 2)\n- P₂ = D₁ + D₃ + D₄ + D₆ + D₇   (2)\n\
         - P₄ = (D₂ + D₃ + D₄ + D₈) mod 2,\n- P₈ = D_{5} \\oplus D_6 + D_7 + D_8.",
        0,
    ),
    (
        "/* an encoder */\nmodule enc #(parameter int W = 8) (\n  input [W-1:0] data_i,\n\
         output logic [W+3:0] data_o\n);\n  always_comb begin : encode\n    data_o = 12'(data_i);\n\
         data_o[8] = ^(data_o & 12'h05B);\n data_o[9] = 1'b1 ^ ^(data_o & 12'h06D);\n\
         data_o[10] = ^(data_o & 12'h08E);\n data_o[11] = ^(data_o & 12'h1AB); // with check 0\n\
         data_o ^= 12'hA00;\n  end\nendmodule : enc",
        8,
    ),
    (
        "`timescale 1ns/1ps\nmodule enc(clk, rst_n, d, q);\ninput clk, rst_n;\ninput [8:1] d;\n\
         output [11:0] q;\nreg [11:0] q = 0;\n(* keep = \"true\" *) wire [3:0] c;\n\
         wire t = d[1] ^ d[4], u = ^d[7:5];\nalways @(posedge clk or negedge rst_n)\n\
         if (!rst_n) q <= {12{1'b0}}; else q <= #1 {c, d};\nassign c[0] = t ^ d[2] ^ d[5] ^ d[7];\n\
         assign c[1] = t ~^ ^{d[3], d[7:6]};\nxor g2 (c[2], d[2], d[3], d[4], d[8]);\n\
         assign c[3] = !(u ^ d[8]);\nendmodule",
        10,
    ),
    (
        "library ieee; use ieee.std_logic_1164.all;\nentity enc is port (clk : in std_logic;\n\
         D : in std_logic_vector(7 downto 0); code : out std_logic_vector(11 downto 0));\nend enc;\n\
         architecture rtl of enc is\n constant M : std_logic_vector(7 downto 0) := x\"5B\";\n\
         signal p : std_logic_vector(3 downto 0) := (others => '0');\nbegin\n\
         store : process (clk) begin if rising_edge(clk) then code <= P & d; end if; end process;\n\
         p(0) <= xor_reduce(d and M); -- p(0) <= '0';\n p(1) <= xor (d and \"01101101\");\n\
         p(2) <= d(1) XOR d(2) xor d(3)\n xnor d(7);\n p(3) <= not (xor d(7 downto 4)) xor '1';\nend rtl;",
        4,
    ),
    (
        "#include <stdint.h>\nuint8_t ecc(uint8_t d)\n{\n  uint8_t e = 0;\n\
         e |= __builtin_parity(d & 0x5Bu);\n  e |= (__builtin_popcount(d & 0x6D) & 1) << 1;\n\
         e |= (((d >> 1) ^ (d >> 2) ^ (d >> 3) ^ (d >> 7)) & 1) << 2;\n\
         uint8_t x = d >> 4; x ^= x >> 2; x ^= x >> 1;\n  return (uint8_t)(e | (~x & 1) << 3);\n}",
        8,
    ),
];

/// The masks of the checks, those that are inverted, and the notes.
fn read(text: &str) -> (Vec<u32>, u32, Vec<String>) {
    let mut notes = Vec::new();
    let found = parse(text, &mut notes).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let number = |bits: &[u16]| bits.iter().rev().fold(0, |high, &bit| high << 1 | u32::from(bit));
    let inverted = number(&found.inversions[found.parity.width()..]);
    (found.parity.rows().map(number).collect(), inverted, notes)
}

#[test]
fn every_form_gives_the_same_checks() {
    for &(form, inverted) in FORMS {
        assert_eq!(read(form), (vec![0x5B, 0x6D, 0x8E, 0xF0], inverted.into(), vec![]), "{form}");
    }
}

#[test]
fn a_check_may_be_a_constant_a_copy_or_made_from_later_ones() {
    for (text, masks) in [
        ("p0 = d0^d1; p1 = d2; p2 = 0", &[3, 4, 0][..]),
        ("p0 = p1^p2^d0^d1^d2; p1 = d0^d1; p2 = d1^d2", &[2, 3, 6]),
        ("c[3] = c[0]^c[1]; c[4] = c[1]^c[2]", &[3, 6]),
        ("c1 = m1; c2 = m2; c3 = m1^m2; c4 = m2", &[3, 2]),
    ] {
        assert_eq!(read(text), (masks.to_vec(), 0, vec![]), "{text}");
    }
}

#[test]
fn a_doubtful_reading_is_pointed_out() {
    for (text, masks, note) in [
        ("p1 = d3^d5^d7; p2 = d3^d6^d7; p4 = d5^d6^d7", &[11, 13, 14][..], "other places"),
        ("input [1:0] d; assign c = {d, ^d};", &[3], "other places"),
        ("p0 = d0^d1; p1 = d1^d2; all = d0^d1^d2^p0^p1", &[3, 6, 2], "`p`, `all`, in this order"),
        ("t = d0^d1; p0 = t^d2; p1 = t^d3", &[7, 11], "`t` is taken as a step"),
        ("p0 = d0^d1; p1 = d1^d3", &[3, 10], "these bits of `d`: 2"),
        ("p[0] = ^(d & 8'h3F)", &[0x3F], "--shorten 2"),
        ("p0 = d8^d9; p1 = d9^d10", &[3, 6], "bit 8 of `d`"),
        ("p1 = d0^d1; p2 = d1^d2", &[3, 6], "begin with bit 1"),
        ("input [0:2] d; assign p = ^(d & 3'b110) ^ d[2];", &[7], "bit 0 of `d`"),
        ("p0 = parity(d & 3); p1 = parity(d & 6)", &[3, 6], "`parity` is taken as the XOR"),
    ] {
        let (found, _, notes) = read(text);
        assert_eq!(found, masks, "{text}");
        assert!(notes.len() == 1 && notes[0].contains(note), "{text}: {notes:?}");
    }
}

#[test]
fn what_is_not_understood_is_refused() {
    for (text, cause) in [
        ("p0 = d0 & d1", "line 1, column 9: `&` gives no XOR"),
        ("p0 = d0 | d1", "`|` gives no XOR"),
        ("p0 = d0 ^ d1\np0 = d1 ^ d2", "line 2, column 1: `p0` is assigned twice"),
        ("p0 = d0 ^ d1\np1 = d1 ^ d2\np3 = d0 ^ d2", "bit 2 of `p` has no equation"),
        ("p0 = d0 ^ dl ^ d2", "`dl` has no equation"),
        ("s0 = d0 ^ d1 ^ c0", "`c0` has no equation"),
        ("p0 = d0 ^ d1 d2", "`d2` is not understood"),
        ("p0 = d0 ^ d1\n d2", "`d2` is not understood"),
        ("p0 = d0 ^ d1 ^ ... ^ d7", "`.` is not understood"),
        ("p0 = d0 ^ d1'", "is not understood"),
        ("p0 = d0 ^ d1 ^", "ends the text"),
        ("p0 = d0 ^ d1\np1: d1 ^ d2", "is not understood"),
        ("p0 = d0 ^ d1;\nsecond: d1 xor d2", "`xor` stands outside"),
        ("~p0 = d0 ^ d1", "`~` stands outside"),
        ("/p0 = d0 ^ d1", "left side"),
        ("p0 = p1 ^ d0; p1 = p0 ^ d1", "depends on itself"),
        ("p[0] = d & 8'h5B;", "another width"),
        ("wire [1:0] p = d0 + d1;", "another width"),
        ("input [3:0] d; assign p = ^(d & 8'h5B);", "mask that is wider"),
        ("input [3:0] d; assign p = d[1] ^ d[4];", "has no such bit"),
        ("input [3:0] d; output [1:0] p; assign p[0] = ^d;", "bit 1 of `p` has no equation"),
        ("o = 5'(i); o[4] = ^(o & 5'h0F);", "no input of a known width"),
        ("for (i = 0; i < 4; i++) p ^= d[i];", "a loop or a choice"),
        ("p0 = d0 ^ d1; if (odd) p0 = ~p0;", "a loop or a choice"),
        ("p0 = odd ? d0 ^ d1 : d0;", "`?` is not understood"),
        ("`ifdef ODD\nassign p0 = d0 ^ d1;\n`endif", "a loop or a choice"),
        ("p0 <= '0'; p1 <= p0 xor d1; p0 <= d0 xor d1;", "assigned twice"),
        ("w = b[0] | b[1] << 8; p = __builtin_parity(w & 0x496e);", "mask that is wider"),
        ("110\n011", "found no equation"),
    ] {
        let found =
            parse(text, &mut Vec::new()).map(|found| found.parity).map_err(|e| e.to_string());
        assert!(found.as_ref().is_err_and(|error| error.contains(cause)), "{text}: {found:?}");
    }
    assert!(parse(&format!("p = {}d0", "(".repeat(9999)), &mut Vec::new()).is_err());
}

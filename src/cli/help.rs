//! The examples that end each `--help`.

use clap::Command;

use crate::options::Class;
use crate::spec::class_of;

/// For each family: a code, circuit options that suit it, a message and a received word.
const FAMILIES: [[&str; 4]; 18] = [
    ["hamming --n 7 --k 4", "--emit decoder", "1010", "1000101"],
    ["secded --k 32", "--emit both --pipeline 1", "0xdeadbeef", "0x1"],
    ["parity --k 8", "--emit decoder", "0x5a", "0x05a"],
    ["repetition --n 5", "--emit decoder", "1", "10110"],
    ["linear --check '1110100;0111010;1101001'", "--emit decoder", "1010", "0100000"],
    ["golay --n 24", "--emit decoder --target lut4", "0x5a5", "0x000007"],
    ["cyclic --n 7 --poly x^3+x+1", "--emit both", "1001", "1001001"],
    ["reed-muller --r 1 --m 3", "--emit decoder --pipeline 2", "0010", "00100011"],
    ["bch --n 15 --t 2", "--emit decoder", "1011001", "0x0011"],
    ["reed-solomon --n 7 --k 5", "--emit decoder --parallel", "1,2,3,4,5", "0,0,6,0,0,0,0"],
    ["grs --q 7 --k 3 --locators 1,2,3,4,5", "--emit decoder", "151", "24015"],
    ["preset mipi-header", "--emit decoder", "0x1f037", "0x3f01f036"],
    [
        "crc --algorithm CRC-32",
        "--data-width 64 --emit step",
        "123456789",
        "0x3132333435363738392639f4cb",
    ],
    ["scrambler --algorithm pcie", "--data-width 32 --emit both", "0x00000000", "0xff17c014"],
    ["prbs --order 7", "--data-width 20 --emit decoder", "0000000000000000", "0000001000001100"],
    ["xor --matrix '110;011'", "--target gates", "101", ""],
    ["huffman --weights 4,2,1,1", "--emit both", "0,3,1", "011110"],
    ["shannon-fano --weights 4,2,1,1", "--emit both", "0,3,1", "011110"],
];

const IDENTIFY: [&str; 4] = [
    "identify crc '01 03 00 00 00 0A C5 CD'",
    "identify crc 3132333435363738392639f4cb 616263c2412435 --json",
    "identify scrambler ff e1 1d 9a ed 85",
    "identify scrambler 'C2D2768D 1F26B368' --json",
];

const DECODE_LEGEND: &str = "In an answer, errors= lists the wrong positions, counted from 0: \
    errors=2 is one error, at position 2.\n\n";

fn block(action: &str, commands: &[impl AsRef<str>], of_block_codes: bool) -> String {
    let legend = if action == "decode" && of_block_codes { DECODE_LEGEND } else { "" };
    let lines = commands.iter().map(|words| format!("\n  hdlgen {}", words.as_ref()));
    format!("{legend}Examples:{}", lines.collect::<String>())
}

/// `action` is empty for generating a circuit.
pub(super) fn with_examples(action: &str, family: Command) -> Command {
    let (name, class) = (family.get_name(), class_of(&family));
    let found = FAMILIES.iter().find(|[code, ..]| code.split(' ').next() == Some(name));
    let Some([code, circuit, message, word]) = found else { return family };
    let applies = match action {
        "rates" => class.is_block(),
        "decode" => class != Class::Xor,
        "prove" => !matches!(class, Class::Scrambler | Class::Source),
        _ => true,
    };
    let commands = match action {
        "" => vec![format!("{code} -o design.v"), format!("{code} {circuit}")],
        "encode" => vec![format!("encode {code} {message}")],
        "decode" => vec![format!("decode {code} {word}")],
        "info" | "rates" => vec![format!("{action} {code}"), format!("{action} {code} --json")],
        _ => vec![format!("{action} {code} {circuit}")],
    };
    let examples = match applies {
        true => block(action, &commands, class.is_block()),
        false => format!("`{action}` is not for {name}.\n\n{}", action_examples(action)),
    };
    family.after_help(examples)
}

/// `action` is empty for the program itself.
pub(super) fn action_examples(action: &str) -> String {
    let commands: &[&str] = match action {
        "info" => &[
            "info golay --n 24",
            "info hamming --k 4 --table",
            "info linear --generator '1011;0101' --list-codewords --standard-array",
            "info bch --n 15 --t 2 --field-table --cyclotomic-cosets",
            "info huffman --weights a=4,b=2,c=1,d=1 --tree",
            "info hamming --k 4 --equivalent-to 'bch --n 7 --t 1'",
        ],
        "encode" => &[
            "encode hamming --k 4 1010",
            "encode crc --algorithm CRC-32 123456789",
            "encode crc --width 4 --poly x^4+x+1 --bits 1101011011 --explain",
        ],
        "decode" => &[
            "decode hamming --k 4 1000101 --explain",
            "decode reed-solomon --n 7 --k 5 0,0,6,3,0,0,0 --erasures 2,3",
        ],
        "rates" => &["rates secded --k 64 --p 1e-4", "rates preset dvb-rs -o dvb.svg"],
        "verify" => &[
            "verify secded --k 32 --emit both",
            "verify hamming --k 4 --rtl enc.v --top my_enc --sim icarus",
        ],
        "prove" => &[
            "prove secded --k 64 --emit decoder",
            "prove crc --algorithm CRC-32 --data-width 64 --emit step",
        ],
        "synth" => &[
            "synth secded --k 32 --emit decoder",
            "synth hamming --k 4 --board icestick --out-dir build",
        ],
        "identify" => &[IDENTIFY[0], IDENTIFY[2]],
        "identify crc" => &IDENTIFY[..2],
        "identify scrambler" => &IDENTIFY[2..],
        "list" => &["list presets", "list crcs --json", "list cyclic --n 15"],
        "completions" => &["completions bash"],
        _ => &[
            "hamming --n 7 --k 4 -o enc.v",
            "secded --k 64 --emit decoder --pipeline 2",
            "verify preset dvb-rs --emit both",
        ],
    };
    block(action, commands, true)
}

//! The examples that end each `--help`.

use crate::family::Help;

const DECODE_LEGEND: &str = "In an answer, errors= lists the wrong positions, counted from 0: \
    errors=2 is one error, at position 2.\n\n";

pub(super) fn examples(commands: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let lines = commands.into_iter().map(|words| format!("\n  hdlgen {}", words.as_ref()));
    format!("Examples:{}", lines.collect::<String>())
}

/// `action` is empty for generating a circuit.
pub(super) fn family_examples(action: &str, family: &Help) -> String {
    let [code, circuit, message, word] = family.example;
    let legend = if family.takes("--correct") { DECODE_LEGEND } else { "" };
    match action {
        _ if family.lacks.contains(&action) => {
            format!("`{action}` is not for {}.\n\n{}", family.name(), action_examples(action))
        }
        "" => examples([format!("{code} -o design.v"), format!("{code} {circuit}")]),
        "encode" => examples([format!("encode {code} {message}")]),
        "decode" => legend.to_owned() + &examples([format!("decode {code} {word}")]),
        "info" | "rates" => {
            examples([format!("{action} {code}"), format!("{action} {code} --json")])
        }
        _ => examples([format!("{action} {code} {circuit}")]),
    }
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
        "rates" => &[
            "rates secded --k 64 --p 1e-4",
            "rates preset dvb-rs -o dvb.svg",
            "rates golay --channel awgn --soft 1,real --ebn0 2,4",
        ],
        "verify" => &[
            "verify secded --k 32 --emit both",
            "verify hamming --k 4 --rtl enc.v --top my_enc --sim icarus",
        ],
        "prove" => &[
            "prove secded --k 64 --emit decoder",
            "prove crc --algorithm CRC-32 --data-width 64 --emit step",
            "prove crc --algorithm CRC-8 --stream 16 --emit both",
        ],
        "synth" => &[
            "synth secded --k 32 --emit decoder",
            "synth hamming --k 4 --board icestick --out-dir build",
        ],
        "list" => &["list presets", "list crcs --json", "list cyclic --n 15"],
        "completions" => &["completions bash"],
        _ => &[
            "hamming --n 7 --k 4 -o enc.v",
            "secded --k 64 --emit decoder --pipeline 2",
            "verify preset dvb-rs --emit both",
        ],
    };
    (if action == "decode" { DECODE_LEGEND } else { "" }).to_owned() + &examples(commands)
}

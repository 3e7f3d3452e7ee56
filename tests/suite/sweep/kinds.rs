//! Each kind of core and method of decoding, with the choices that a request for it makes.

use fastrand::Rng;

use super::codes::{self, pick};
use super::hints::{unless_excluded, without_reach};

/// Values of which a request has one; the first is the plainest. In braces stand sizes of the code:
/// n, k, r for n - k, and b for n rounded up to bytes.
pub type Choice = &'static [&'static str];

pub struct Kind {
    /// Words of the header that show this method.
    pub method: &'static str,
    code: fn(&mut Rng) -> String,
    /// The first changes the code, and the others are circuit options.
    choices: &'static [&'static [Choice]],
}

const TUNING: &[Choice] = &[
    &["", "--target gates", "--target lut4", "--mapped"],
    &["", "--max-depth none", "--max-depth 6"],
    &["--effort fast"],
];
const RESET: Choice = &["", "--reset async-low", "--reset sync-low"];
const AXI: Choice = &["", "--id-width 3", "--axi-names"];
const BIT_ORDER: Choice = &["", "--bit-order lsb-first", "--bit-order msb-first"];
const SEED: Choice = &["", "--with seed"];
const STAGES: &[Choice] = &[
    &["", "--pipeline 0", "--pipeline 1", "--pipeline 2", "--pipeline 5"],
    &["", "--register-inputs"],
    RESET,
];
const AS_IT_IS: &[Choice] = &[&[""]];
const TRANSFORMS: &[Choice] = &[&[
    "",
    "--shorten 1",
    "--interleave 1",
    "--interleave 2",
    "--interleave 3 --shorten 1",
    "--invert 0x1",
]];
const ANY_WIDTH: &[Choice] = &[&[
    "--stream 1",
    "--stream 2",
    "--stream {k-1}",
    "--stream {k}",
    "--stream {k+1}",
    "--stream {r}",
    "--stream {n-1}",
    "--stream {n}",
    "--stream {n+1}",
    "--stream {b}",
]];
const NARROW: &[Choice] = &[&["--stream 1", "--stream 2"]];
const WIDE: &[Choice] =
    &[&["--stream {n}", "--stream {n-1}", "--stream {n+1}", "--stream {k}", "--stream {r}"]];
const ANY_LAYOUT: &[Choice] = &[&["", "--packed", "--packed --keep"]];
const PACKED: &[Choice] = &[&["--packed", "--packed --keep", "--max-latency none"]];
const STREAM: &[Choice] = &[
    &["--emit both"],
    &["", "--byte-lanes"],
    &["", "--framing tlast"],
    &["", "--max-latency none", "--max-latency 30", "--pipeline 2"],
    &["", "--with error_position", "--erasures", "--correct 1", "--bit-order lsb-first"],
    RESET,
    AXI,
];
const STRENGTHS: &[Choice] = &[
    &["", "--invert erased", "--shorten 1"],
    &["--stream 1", "--stream 2", "--stream 5"],
    &["--packed --emit both"],
    &["", "--keep --byte-lanes", "--max-latency 30", "--framing tlast", "--pipeline 1"],
    RESET,
    AXI,
];
const ERASURES: &[Choice] = &[&["--erasures"]];
const PARALLEL: &[Choice] = &[
    &["--parallel --emit both"],
    &["", "--correct 0", "--correct 1", "--complete", "--burst 2"],
    &["", "--with code_out,error_out,error_count,inject", "--with error_position"],
];
const MEMORY: &[Choice] = &[
    &[
        "--emit ram --words 2",
        "--emit ram --words 3",
        "--emit ram --words 4",
        "--emit ram --words 17",
    ],
    &["", "--scrub"],
    &["", "--byte-enables"],
    &["", "--external 1rw", "--external 1r1w"],
    &["", "--with error_addr"],
    &["", "--pipeline 1", "--pipeline 3", "--pipeline 4", "--pipeline 6"],
    &["", "--correct 0"],
    RESET,
];
const DATA_WIDTH: Choice = &[
    "",
    "--data-width 1",
    "--data-width {n-1}",
    "--data-width {n}",
    "--data-width {n+1}",
    "--data-width {b}",
    "--data-width 64",
];
const CRC: &[Choice] =
    &[DATA_WIDTH, &["", "--keep", "--emit step"], &["", "--byte-order big"], SEED];
const PACKETS: &[Choice] = &[
    &["--emit both"],
    &[
        "--stream 8",
        "--stream 16",
        "--stream {n}",
        "--stream {n+8}",
        "--stream {n-8}",
        "--stream 96",
    ],
    &["", "--pipeline 1", "--pipeline 3"],
    &["", "--byte-order big"],
    &["", "--with abort", "--with seed", "--with abort,seed"],
    RESET,
    AXI,
];
const SEQUENCE: &[Choice] = &[&["--emit both"], DATA_WIDTH, BIT_ORDER, SEED, RESET];
const FRAMES: &[Choice] = &[
    &["--emit both"],
    &["--stream 8", "--stream 1", "--stream 5", "--stream 16", "--stream {b}", "--stream 72"],
    BIT_ORDER,
    SEED,
    RESET,
    AXI,
];
const SOURCE: &[Choice] = &[
    &["", "--radix 3", "--radix 4", "--block 2"],
    &["--emit both"],
    &["--data-width 8", "--data-width 1", "--data-width 2", "--data-width 5"],
    &["", "--with invalid"],
    &["", "--byte-lanes"],
    BIT_ORDER,
    RESET,
    AXI,
];

const CONVOLUTIONAL: &[Choice] = &[
    &[
        "",
        "--termination zero-tail",
        "--termination zero-tail --pattern 1111110",
        "--termination tail-biting --k 4",
        "--termination tail-biting --k 33 --pattern 111110",
    ],
    &["--emit both"],
    &["", "--stream 1", "--stream 3", "--stream 8 --byte-lanes"],
    &["", "--soft 3", "--soft 2 --soft-format offset", "--soft 8 --soft-format sign-magnitude"],
    &["--traceback 12", "--traceback 17 --erasures"],
    &["", "--fold 2", "--fold 8"],
    &["", "--with error_count"],
    RESET,
    AXI,
];

const BYTES: &[Choice] = &[&["--emit both"], &["", "--byte-lanes"], RESET, AXI];
const CHAIN: &[Choice] = &[
    &[
        "'convolutional --generators 7,5 --termination zero-tail'",
        "'scrambler --algorithm ccsds' 'convolutional --generators 5,7 --pattern 1101'",
        "'interleaver --branches 2 --delay 1' 'convolutional --generators 7,5,3'",
        "'sync --marker 1acffc1d --k 3' 'convolutional --generators 5,7 --pattern 1101'",
    ],
    &["--emit both"],
    &["", "--soft 2 --erasures", "--byte-lanes --fold 2"],
    RESET,
    AXI,
];

const fn kind(
    method: &'static str,
    code: fn(&mut Rng) -> String,
    choices: &'static [&'static [Choice]],
) -> Kind {
    Kind { method, code, choices }
}

const ANY_STREAM: &[&[Choice]] = &[TRANSFORMS, ANY_WIDTH, ANY_LAYOUT, STREAM, TUNING];
const ANY_PARALLEL: &[&[Choice]] = &[TRANSFORMS, PARALLEL, STAGES, TUNING];

pub const KINDS: &[Kind] = &[
    kind("tested for zero", |random| codes::short_cyclic(random) + " --correct 0", ANY_STREAM),
    kind("Meggitt", codes::short_cyclic, ANY_STREAM),
    kind("ROM of coset", |random| codes::short_cyclic(random) + " --complete", ANY_STREAM),
    kind("error trapping", codes::burst_code, ANY_STREAM),
    kind("Berlekamp-Massey", codes::bch, ANY_STREAM),
    kind("Forney", codes::reed_solomon, ANY_STREAM),
    kind(
        "erasures:",
        codes::reed_solomon,
        &[TRANSFORMS, ANY_WIDTH, ANY_LAYOUT, ERASURES, STREAM, TUNING],
    ),
    kind("take turns", codes::reed_solomon, &[TRANSFORMS, WIDE, PACKED, STREAM, TUNING]),
    kind(
        "table of inverses",
        |random| format!("reed-solomon --q 256 --n {} --t 5", pick(random, &[30, 31, 58, 60])),
        &[TRANSFORMS, NARROW, PACKED, STREAM, TUNING],
    ),
    kind(
        "on 3 multipliers",
        |random| format!("reed-solomon --n {} --q 64 --t 4", pick(random, &[60, 61, 63])),
        &[TRANSFORMS, &[&["--stream 1"]], PACKED, STREAM, TUNING],
    ),
    kind("by its strength", codes::strengths, &[STRENGTHS, TUNING]),
    kind("lookup of", codes::block_code, ANY_PARALLEL),
    kind(
        "every codeword",
        |random| format!("repetition --q 3 --n {}", pick(random, &[5, 6, 7])),
        ANY_PARALLEL,
    ),
    kind(
        "Golay syndromes",
        |random| format!("golay --n {}", pick(random, &[23, 24])),
        &[&[&["", "--shorten 1", "--invert 0x1"]], PARALLEL, STAGES, TUNING],
    ),
    kind(
        "the line and the places",
        |random| format!("sec-daec --k {} --checks 8", pick(random, &[13, 16, 17, 33])),
        &[&[&["", "--invert 0x1"]], PARALLEL, STAGES, TUNING],
    ),
    kind(
        "the quadric",
        |random| {
            format!(
                "ssc-dsd --q {} --k {}",
                pick(random, &[4, 8]),
                pick(random, &[2, 3, 4, 7, 8, 13])
            )
        },
        ANY_PARALLEL,
    ),
    kind("locator and its roots", codes::bch, ANY_PARALLEL),
    kind("locator and values", codes::reed_solomon, ANY_PARALLEL),
    kind(
        "majority logic",
        |random| format!("reed-muller --r {} --m {}", random.usize(..2), random.usize(3..5)),
        ANY_PARALLEL,
    ),
    kind(
        "checked and not stored",
        |random| {
            format!(
                "secded --k {} --address-bits {}",
                random.usize(1..20),
                pick(random, &[1, 3, 11, 64])
            )
        },
        &[&[&["", "--construction hsiao"]], PARALLEL, &[&["", "--pipeline 2"], &["--effort fast"]]],
    ),
    kind(
        "protected memory",
        |random| format!("secded --k {}", pick(random, &[1, 7, 8, 16])),
        &[&[&["", "--invert auto", "--interleave 2", "--address-bits 5"]], MEMORY, TUNING],
    ),
    kind(
        "CRC",
        |random| codes::crc(random, &[1, 3, 8, 13, 32, 70]),
        &[AS_IT_IS, CRC, STAGES, TUNING],
    ),
    kind("packet", |random| codes::crc(random, &[8, 16, 24, 32, 72]), &[AS_IT_IS, PACKETS, TUNING]),
    kind(
        "scrambler",
        |random| codes::sequence(random, &["scrambler"]),
        &[AS_IT_IS, SEQUENCE, TUNING],
    ),
    kind(
        "scrambler",
        |random| codes::sequence(random, &["scrambler --self-sync"]),
        &[AS_IT_IS, SEQUENCE, TUNING],
    ),
    kind(
        "stream scrambler",
        |random| codes::sequence(random, &["scrambler", "scrambler --self-sync"]),
        &[AS_IT_IS, FRAMES, TUNING],
    ),
    kind(
        "checker",
        |random| codes::sequence(random, &["prbs", "prbs --inverted"]),
        &[AS_IT_IS, SEQUENCE, TUNING],
    ),
    kind(
        "Viterbi",
        |random| {
            format!(
                "convolutional --generators {}",
                pick(random, &["7,5", "7,-5,3", "23,35", "31,-27"])
            )
        },
        &[CONVOLUTIONAL, TUNING],
    ),
    kind("xor", codes::xor, &[AS_IT_IS, STAGES, TUNING]),
    kind("digits:", codes::source, &[SOURCE, TUNING]),
    kind(
        "Forney interleaver",
        |random| {
            format!("interleaver --branches {} --delay {}", random.usize(2..6), random.usize(1..5))
        },
        &[AS_IT_IS, BYTES, TUNING],
    ),
    kind(
        "marker finder",
        |random| {
            let marker = pick(random, &["47", "eb90", "1acffc1d", "034776c7272895b0"]);
            format!("sync --marker {marker} --k {}", pick(random, &[1, 2, 3, 4, 7]))
        },
        &[AS_IT_IS, BYTES, TUNING],
    ),
    kind(
        "receiver",
        |random| {
            let stages = [
                "'reed-solomon --n 6 --k 4 --q 16'",
                "'crc --algorithm crc-8' 'cyclic --n 24 --poly 0x107'",
            ];
            format!("chain {}", pick(random, &stages))
        },
        &[CHAIN, &[&["--effort fast"]]],
    ),
];

/// The length and the data of a block code. Of a CRC or a scrambler, both are its register's bits.
fn sizes(code: &str) -> Option<(usize, usize)> {
    let after = |mark: &str| code.split_once(mark)?.1.split([' ', '+']).next()?.parse().ok();
    if code.contains("--init") {
        return after("--width ").or(after("--poly x^")).map(|bits| (bits, bits));
    }
    let code: hdlgen::Code = without_reach(code).parse().ok()?;
    // A word of any other length is refused.
    (1..).find_map(|k| Some((code.encode(&vec![0; k]).ok()?.len(), k)))
}

fn with_sizes(option: &str, code: &str) -> String {
    let Some((before, size)) = option.split_once('{') else { return option.into() };
    let (n, k) = sizes(code).unwrap_or((1, 1));
    let (name, change) = size.trim_end_matches('}').split_at(1);
    let sizes = [("n", n), ("k", k), ("r", n - k), ("b", n.next_multiple_of(8))];
    let size = sizes.into_iter().find(|size| size.0 == name).unwrap().1;
    format!("{before}{}", size.saturating_add_signed(change.parse().unwrap_or(0)).max(1))
}

impl Kind {
    /// It is no function of one word.
    pub fn has_a_past(&self) -> bool {
        let is_parallel =
            self.choices.concat().iter().any(|choice| choice[0].contains("--parallel"));
        !is_parallel && self.method != "xor"
    }

    /// How many values each choice has.
    pub fn sizes(&self) -> Vec<usize> {
        self.choices.concat().iter().map(|choice| choice.len()).collect()
    }

    /// A request with these values of its choices, for a random code. Of two values that exclude
    /// each other, the first stays.
    pub fn request(&self, values: &[usize], random: &mut Rng) -> String {
        let mut values =
            self.choices.concat().into_iter().zip(values).map(|(choice, &at)| choice[at]);
        let code = unless_excluded((self.code)(random), values.next().unwrap());
        let options = values.map(|option| with_sizes(option, &code));
        options.fold(code.clone(), |words, option| unless_excluded(words, &option))
    }
}

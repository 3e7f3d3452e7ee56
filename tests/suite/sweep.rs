//! Seeded random combinations of family, transforms and circuit options: each is either refused
//! clearly, or lints clean and passes `verify`. `HDLGEN_SWEEP=FIRST..LAST` chooses the seeds.

use std::collections::HashMap;
use std::process::Command;

use fastrand::Rng;
use rayon::prelude::*;
use serde_json::Value;

use crate::command::{output, stdout, text};

/// Yosys's cells, with the levels that each adds.
const GATES: [(&str, usize); 4] = [("$_XOR_", 1), ("$_AND_", 1), ("$_MUX_", 1), ("$_NOT_", 0)];
const RESETS: [&str; 2] = ["--reset async-low", "--reset sync-low"];

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// One of `choices` once in `odds` times, else nothing.
fn maybe(random: &mut Rng, odds: u32, choices: &[&str]) -> String {
    if random.u32(..odds) == 0 { format!(" {}", pick(random, choices)) } else { String::new() }
}

fn matrix(random: &mut Rng, q: usize, height: usize, width: usize) -> String {
    let mut row = |_| (0..width).map(|_| random.usize(..q).to_string()).collect::<String>();
    (0..height).map(&mut row).collect::<Vec<_>>().join(";")
}

fn family(random: &mut Rng) -> String {
    let q = pick(random, &[2, 2, 2, 2, 2, 2, 3, 4, 5, 9]);
    let (k, r) = (
        random.usize(1..=if q == 2 { 12 } else { 3 }),
        random.usize(1..=if q == 2 { 7 } else { 3 }),
    );
    let n = k + r;
    match random.u8(..14) {
        0 => format!("hamming --q {q} --k {k}{}", maybe(random, 3, &["--layout positional"])),
        1 => format!(
            "secded --k {}{}",
            if random.bool() { random.usize(1..40) } else { 8 * random.usize(1..5) },
            maybe(random, 3, &["--construction hsiao"])
        ),
        2 => format!("parity --q {q} --k {k}{}", maybe(random, 3, &["--odd"])),
        3 => format!("repetition --q {q} --k {} --n {}", k % 2 + 1, (k % 2 + 1) * r),
        4 => format!("linear --q {q} --generator {}", matrix(random, q, k, n)),
        5 => format!("linear --q {q} --check {}", matrix(random, q, r, n)),
        6 => format!("golay --n {}", pick(random, &[23, 24])),
        7 | 8 => {
            let terms: String =
                (1..r).rev().map(|power| format!("+{}x^{power}", random.usize(..q))).collect();
            format!(
                "cyclic --q {q} --n {n} --poly x^{r}{terms}+1{}",
                maybe(random, 5, &["--non-systematic"])
            )
        }
        9 => {
            let m = random.usize(..6);
            format!(
                "reed-muller --m {m} --r {}{}",
                random.usize(..=m),
                maybe(random, 2, &["--variables msb-first"])
            )
        }
        10 => {
            let root = maybe(random, 3, &["--first-root 0", "--first-root 2", "--first-root 5"]);
            let most = if q == 2 { 8 } else { 3 };
            format!(
                "bch --q {q} --k {} --distance {}{root}",
                pick(random, &[k, 3 * k]),
                random.usize(2..=most)
            )
        }
        11 => {
            let (q, r) = (pick(random, &[7, 8, 8, 16, 16, 32]), random.usize(1..=5));
            let alpha = maybe(random, 3, &["--alpha a^2", "--alpha a^7"]);
            format!(
                "reed-solomon --q {q} --n {} --k {k} --first-root {}{alpha}",
                k + r,
                random.usize(..4)
            )
        }
        12 => {
            let q = pick(random, &[4, 5, 7, 8]);
            let mut locators: Vec<String> =
                (0..q).map(|locator: usize| locator.to_string()).collect();
            random.shuffle(&mut locators);
            let n = random.usize(3..=q);
            format!(
                "grs --q {q} --k {} --locators {}",
                n - random.usize(1..n.min(4)),
                locators[..n].join(",")
            )
        }
        _ => format!(
            "preset {}",
            pick(random, &["teletext-8-4", "teletext-24-18", "qr-format", "dmr-golay", "pocsag"])
        ),
    }
}

pub fn block_code(random: &mut Rng) -> String {
    let transforms =
        ["--extend", "--shorten 1", "--shorten 2", "--puncture 1", "--puncture 0,2", "--dual"];
    let inversions = ["--invert auto", "--invert 0x1", "--invert 0x5"];
    family(random)
        + &maybe(random, 3, &transforms)
        + &maybe(random, 6, &transforms)
        + &maybe(random, 5, &inversions)
}

fn clocking(random: &mut Rng) -> String {
    let registers = maybe(random, 2, &["--pipeline 1", "--pipeline 2", "--pipeline 5"])
        + &maybe(random, 5, &["--register-inputs"]);
    if registers.is_empty() { registers } else { registers + &maybe(random, 3, &RESETS) }
}

fn block_options(random: &mut Rng, code: &str) -> String {
    let reach = maybe(random, 3, &["--correct 0", "--correct 1", "--complete", "--burst 2"]);
    let streams = ["cyclic", "bch", "reed-solomon"].iter().any(|family| code.starts_with(family));
    if streams && random.u8(..3) > 0 {
        let erasures = if code.starts_with("reed") {
            maybe(random, 3, &["--erasures"])
        } else {
            String::new()
        };
        let reset = maybe(random, 3, &RESETS)
            + &maybe(random, 4, &["--byte-lanes"])
            + &maybe(random, 2, &["--packed", "--packed", "--packed --keep"])
            + &maybe(random, 3, &["--framing tlast"])
            + &maybe(random, 6, &["--max-latency none", "--max-latency 30"])
            + &maybe(random, 8, &["--with error_position"]);
        return format!(
            "{reach} --emit both --stream {}{erasures}{reset}",
            pick(random, &[1, 1, 2, 3, 4, 8, 16])
        );
    }
    if random.u8(..10) == 0 || code.starts_with("secded") && random.bool() {
        return format!(
            "{reach} --emit ram --words {}{}",
            random.usize(1..20),
            maybe(random, 2, &["--scrub"])
                + &maybe(
                    random,
                    2,
                    &["--pipeline 2", "--pipeline 3", "--pipeline 4", "--pipeline 6"]
                )
                + &maybe(random, 2, &["--byte-enables"])
                + &maybe(random, 3, &RESETS)
        );
    }
    let with = maybe(
        random,
        2,
        &[
            "--with code_out,error_out,error_count,inject",
            "--with error_count",
            "--with error_position",
        ],
    );
    format!("{reach} --emit both --parallel{with}{}", clocking(random))
}

fn crc_options(random: &mut Rng, width: usize) -> String {
    if width.is_multiple_of(8) && random.bool() {
        return format!(
            " --emit both --stream {}",
            pick(random, &[8, 16, 24, 32, 56, 64, 96, 128])
        ) + &maybe(random, 3, &["--pipeline 1", "--pipeline 3"])
            + &maybe(random, 3, &RESETS);
    }
    let shapes = ["--emit step", "--keep", "--keep", "--keep --byte-order big", "--byte-order big"];
    format!(" --data-width {}", pick(random, &[1, 5, 8, 16, 24, 40, 64, 96]))
        + &maybe(random, 2, &shapes)
        + &clocking(random)
}

fn sequence(random: &mut Rng) -> String {
    let degree = pick(random, &[1, 2, 4, 7, 9, 16, 31, 58, 70]);
    let terms: String = (1..degree)
        .rev()
        .filter(|_| random.usize(..degree) < 2)
        .map(|power| format!("+x^{power}"))
        .collect();
    let kind = pick(random, &["scrambler", "scrambler --self-sync", "prbs", "prbs --inverted"]);
    format!(
        "{kind} --poly x^{degree}{terms}+1 --init {:#x} --emit both",
        random.u128(..1 << degree)
    ) + &format!(" --data-width {}", pick(random, &[1, 2, 3, 8, 10, 32, 66]))
        + &maybe(random, 3, &["--bit-order msb-first"])
        + &maybe(random, 3, &RESETS)
}

fn request(random: &mut Rng) -> String {
    let design = match random.u8(..16) {
        0..=2 => {
            let width = pick(random, &[1, 3, 8, 13, 16, 24, 32, 70, 72]);
            let [poly, init, xor_out] = [(); 3].map(|()| random.u128(..1 << width));
            format!(
                "crc --width {width} --poly {:#x} --init {init:#x} --xor-out {xor_out:#x}",
                poly | 1
            ) + &maybe(random, 2, &["--reflect-in"])
                + &maybe(random, 2, &["--reflect-out"])
                + &crc_options(random, width)
        }
        4 | 5 => sequence(random),
        6 => {
            let (height, width) = (random.usize(1..12), random.usize(1..12));
            format!("xor --matrix {}{}", matrix(random, 2, height, width), clocking(random))
        }
        3 => {
            let weights: Vec<String> =
                (0..random.usize(1..12)).map(|_| random.u32(..20).pow(2).to_string()).collect();
            format!(
                "{} --weights {} --emit both",
                pick(random, &["huffman", "shannon-fano"]),
                weights.join(",")
            ) + &maybe(random, 3, &["--radix 3", "--radix 4", "--block 2"])
                + &maybe(random, 2, &["--data-width 1", "--data-width 5", "--data-width 8"])
                + &maybe(random, 3, &["--with invalid"])
                + &maybe(random, 3, &["--bit-order msb-first"])
                + &maybe(random, 4, &["--byte-lanes"])
                + &maybe(random, 4, &RESETS)
        }
        _ => {
            let interleaving = ["--interleave 2", "--interleave 3", "--interleave 4 --shorten 1"];
            let code = block_code(random) + &maybe(random, 5, &interleaving);
            let options = block_options(random, &code);
            code + &options
        }
    };
    design
        + &maybe(random, 2, &["--target gates", "--target lut4", "--mapped"])
        + &maybe(
            random,
            2,
            &[
                "--effort fast",
                "--max-depth none",
                "--max-depth 4",
                "--max-depth 7",
                "--max-depth 10",
            ],
        )
}

/// The longest path in gates, counted here from the netlist as Yosys reads it.
fn gate_depth(words: &str) -> usize {
    let design: Value = serde_json::from_str(&stdout(&format!("{words} --format json"))).unwrap();
    let depth = |module: &Value| {
        let mut levels: HashMap<String, usize> = HashMap::new();
        for cell in module["cells"].as_object().unwrap().values() {
            let Some(cost) = GATES.iter().find(|gate| cell["type"] == gate.0) else { continue };
            let net = |pin: &str| cell["connections"][pin][0].to_string();
            let deepest = ["A", "B", "S"].map(|pin| levels.get(&net(pin)).copied().unwrap_or(0));
            levels.insert(net("Y"), deepest.into_iter().max().unwrap() + cost.1);
        }
        levels.into_values().max().unwrap_or(0)
    };
    design["modules"].as_object().unwrap().values().map(depth).max().unwrap()
}

/// What `verify` cannot see, since it takes the ports and the latency from the design itself.
fn keeps_its_options(words: &str, design: &str, statistics: &str) -> Result<(), String> {
    let value = |flag: &str| words.split(' ').skip_while(|word| *word != flag).nth(1);
    let number = |flag: &str| value(flag).and_then(|value| value.parse::<usize>().ok());
    let require =
        |holds: bool, what: &str| holds.then_some(()).ok_or(format!("{what} is not kept"));
    let has_port = |port: &str| {
        let mut ports = design
            .lines()
            .filter(|line| line.starts_with("  input ") || line.starts_with("  output "));
        ports.any(|line| line.trim_end_matches(',').ends_with(&format!(" {port}")))
    };
    if let Some(bound) = number("--max-depth") {
        let rows = statistics.lines().filter(|line| line.trim_start().starts_with("after"));
        let depths = rows.map(|row| row.rsplit(' ').next().unwrap().parse::<usize>().unwrap());
        let counted = (value("--target") == Some("gates")).then(|| gate_depth(words));
        require(depths.chain(counted).all(|depth| depth <= bound), "--max-depth")?;
    }
    if let Some(reset) = value("--reset") {
        let asynchronous = design.contains("negedge rst_n");
        require(has_port("rst_n") && asynchronous == (reset == "async-low"), "--reset")?;
    }
    let mut latencies = design
        .lines()
        .filter_map(|line| line.strip_prefix("// latency:"))
        .map(|line| line.split_whitespace().next().unwrap().parse::<usize>().unwrap());
    if let Some(stages) = number("--pipeline") {
        let asked = stages + usize::from(words.contains("--register-inputs"));
        // On packets the stages come on top of the core's own.
        let holds =
            |clocks| if words.contains("--stream") { clocks > asked + 2 } else { clocks == asked };
        require(latencies.all(holds), "--pipeline")?;
    }
    require(!words.contains("--byte-enables") || has_port("write_strobe"), "--byte-enables")?;
    if let Some(bound) = number("--max-latency") {
        require(latencies.all(|clocks| clocks <= bound), "--max-latency")?;
    }
    if words.contains("--packed") {
        require(!design.contains("while the solver"), "--packed")?;
        require(has_port("m_axis_tkeep") == words.contains("--keep"), "--keep")?;
    }
    require(!words.contains("--framing tlast") || has_port("s_axis_tlast"), "--framing")?;
    if words.contains("--byte-lanes") {
        let tops = design.lines().filter(|line| line.contains("put ") && line.contains("_tdata"));
        let mut tops = tops.filter_map(|line| line.split(['[', ':']).nth(1)?.parse::<usize>().ok());
        require(tops.all(|top| top % 8 == 7), "--byte-lanes")?;
    }
    require(value("--with").into_iter().flat_map(|ports| ports.split(',')).all(has_port), "--with")
}

/// Whether the design was built.
fn attempt(words: &str, language: &str) -> Result<bool, String> {
    let generated = output(&format!("{words} --stats"));
    let complaint = text(&generated.stderr);
    match generated.status.code() {
        Some(0) => keeps_its_options(words, &text(&generated.stdout), &complaint)?,
        Some(2) if generated.stdout.is_empty() && complaint.contains("hint: ") => return Ok(false),
        status => return Err(format!("exit {status:?}: {complaint}")),
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("design.v"), &generated.stdout).unwrap();
    // The file's name, and holding both an encoder and a decoder, are the user's choice.
    let linters: [&[&str]; 3] = [
        &["verilator", "--lint-only", "-Wall", "-Wno-DECLFILENAME", "-Wno-MULTITOP", "design.v"],
        &["iverilog", "-g2001", "-Wall", "-o", "design", "design.v"],
        &["yosys", "-q", "-p", "read_verilog design.v; proc; check -assert"],
    ];
    for linter in linters {
        let result =
            Command::new(linter[0]).args(&linter[1..]).current_dir(&folder).output().unwrap();
        if !result.status.success() || !result.stderr.is_empty() || !result.stdout.is_empty() {
            return Err(format!("{}: {}{}", linter[0], text(&result.stdout), text(&result.stderr)));
        }
    }
    let verified = output(&format!("verify {words} {language}"));
    if verified.status.success() {
        Ok(true)
    } else {
        Err(format!("{language}: {}", text(&verified.stderr)))
    }
}

#[test]
fn random_requests_are_refused_or_right() {
    let seeds = std::env::var("HDLGEN_SWEEP").unwrap_or("0..40".into());
    let (first, last) = seeds.split_once("..").expect("HDLGEN_SWEEP=FIRST..LAST");
    let seeds: Vec<u64> = (first.parse().unwrap()..last.parse().unwrap()).collect();
    let run = |&seed: &u64| {
        let mut random = Rng::with_seed(seed);
        let words = request(&mut random);
        let languages = [
            "--sim icarus",
            "--sim icarus",
            "--sim verilator --format systemverilog",
            "--sim ghdl --format vhdl",
        ];
        attempt(&words, pick(&mut random, &languages))
            .map_err(|fault| format!("seed {seed}: hdlgen {words}\n{fault}"))
    };
    let results: Vec<Result<bool, String>> = seeds.par_iter().map(run).collect();
    let faults: Vec<String> = results.iter().filter_map(|result| result.clone().err()).collect();
    let built = results.iter().filter(|result| **result == Ok(true)).count();
    println!("{built} of {} requests were built and verified", seeds.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(2 * built >= seeds.len(), "most requests were refused, so the sweep shows little");
}

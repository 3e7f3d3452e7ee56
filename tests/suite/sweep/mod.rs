//! Requests at the edges of every size, with every pair of options on every method of decoding.
//! Each is right, or is refused with a hint that leads to one that is.

mod codes;
mod hints;
mod kept;
mod kinds;
mod pairs;

use std::process::Command;

use fastrand::Rng;
use hdlgen::Design;
use hdlgen::verify::{self, Settings, Simulator};
use rayon::prelude::*;

pub use codes::block_code;

use crate::command::{output, text};
use codes::pick;
use kept::keeps_its_options;
use kinds::{KINDS, Kind};

/// The hints that may follow each other, one for each fault of a request.
const MOST_HINTS: usize = 5;

/// The header's lines are wrapped at any space.
fn has_method(text: &str, method: &str) -> bool {
    let comments = text.lines().filter_map(|line| line.strip_prefix("//"));
    comments.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ").contains(method)
}

/// Gives the design's text.
fn in_the_evaluator(words: &str, design: &Design) -> Result<String, String> {
    let mut settings = Settings::default();
    (settings.simulator, settings.vectors) = (Some(Simulator::Netlist), Some(300));
    let text = verify::simulate(design, &settings).and_then(|_| design.text());
    let text = text.map_err(|error| format!("hdlgen {words}\n{error}"))?;
    keeps_its_options(words, &text, &design.statistics())
        .map_err(|fault| format!("hdlgen {words}\n{fault}"))?;
    Ok(text)
}

/// Whether the request is built as it is, and with the kind's method.
fn attempt(kind: &Kind, values: &[usize], random: &mut Rng) -> Result<bool, String> {
    let (words, mut is_built) = (kind.request(values, random), false);
    for (reached, design) in hints::built(&words, MOST_HINTS)? {
        let text = in_the_evaluator(&reached, &design)?;
        is_built |= reached == words && has_method(&text, kind.method);
    }
    Ok(is_built)
}

/// The quick form takes every third seed below `kinds`.
fn seeds(kinds: usize) -> Vec<u64> {
    let Ok(seeds) = std::env::var("HDLGEN_SWEEP") else {
        return (0..kinds as u64).step_by(3).collect();
    };
    let (first, last) = seeds.split_once("..").expect("HDLGEN_SWEEP=FIRST..LAST");
    (first.parse().unwrap()..last.parse().unwrap()).collect()
}

fn assert_no_faults(faults: impl ParallelIterator<Item = Option<String>>) {
    let faults: Vec<String> = faults.flatten().collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// A seed of this form stands for a hundred of the other.
#[test]
fn every_pair_of_options_is_right_with_every_method() {
    let seeds = seeds(1).into_iter().step_by(100);
    let runs: Vec<(u64, &Kind)> =
        seeds.flat_map(|seed| KINDS.iter().map(move |kind| (seed, kind))).collect();
    assert_no_faults(runs.par_iter().with_max_len(1).map(|&(seed, kind)| {
        let [requests, built, pairs] =
            match pairs::cover(&kind.sizes(), &mut Rng::with_seed(seed), |values, random| {
                attempt(kind, values, random)
            }) {
                Ok(counts) => counts,
                Err(fault) => return Some(format!("seed {seed}: {fault}")),
            };
        println!("{}: {requests} requests built {built} of {pairs} pairs", kind.method);
        (3 * built < pairs).then(|| format!("{}: most pairs were refused", kind.method))
    }));
}

/// Takes the text through the linters and a simulator.
fn in_outside_tools(words: &str, design: &Design, language: &str) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("design.v"), in_the_evaluator(words, design)?).unwrap();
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
    verified.status.success().then_some(()).ok_or(format!("{language}: {}", text(&verified.stderr)))
}

#[test]
fn random_requests_lint_clean_and_pass_a_simulator() {
    let languages = [
        "--sim icarus",
        "--sim icarus",
        "--sim verilator --format systemverilog",
        "--sim ghdl --format vhdl",
    ];
    let run = |&seed: &u64| -> Result<(), String> {
        let (kind, random) = (&KINDS[seed as usize % KINDS.len()], &mut Rng::with_seed(seed));
        let values: Vec<usize> =
            kind.sizes().into_iter().map(|size| random.usize(..size)).collect();
        let words = kind.request(&values, random).replace(" --effort fast", "");
        let Some((words, design)) = hints::built(&words, MOST_HINTS)?.pop() else { return Ok(()) };
        in_outside_tools(&words, &design, pick(random, &languages))
            .map_err(|fault| format!("hdlgen {words}\n{fault}"))
    };
    let seeds = seeds(KINDS.len());
    assert_no_faults(
        seeds
            .par_iter()
            .with_max_len(1)
            .map(|seed| run(seed).err().map(|fault| format!("seed {seed}: {fault}"))),
    );
}

#[test]
fn random_requests_for_cores_with_a_past_are_proved() {
    let kinds = Vec::from_iter(KINDS.iter().filter(|kind| kind.has_a_past()));
    let run = |&seed: &u64| -> Result<(), String> {
        let (kind, random) = (kinds[seed as usize % kinds.len()], &mut Rng::with_seed(seed));
        let values = Vec::from_iter(kind.sizes().into_iter().map(|size| random.usize(..size)));
        let words = kind.request(&values, random);
        let Some((words, design)) = hints::built(&words, MOST_HINTS)?.pop() else { return Ok(()) };
        let proved = verify::prove(&design, &verify::Rtl::default());
        proved.map(drop).map_err(|fault| format!("seed {seed}: hdlgen prove {words}\n{fault}"))
    };
    let seeds = seeds(kinds.len());
    assert_no_faults(seeds.par_iter().with_max_len(1).map(|seed| run(seed).err()));
}

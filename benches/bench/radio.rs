//! Viterbi's decoder and whole links, on a noisy channel.

use std::process::Command;

use serde_json::Value;

use crate::Result;
use crate::page::{BENCHMARKS, Row, Table};
use crate::tools::{self, ICE40, hdlgen, json, number, stdout, timed};

/// The share of frames at whose loss a link's Eb/N0 is given.
const LOST: f64 = 1e-3;
/// Of the runs that time a software decoder.
const FRAMES: usize = 40_000;
const FRAME_BITS: usize = 1000;

fn point(words: &str, ebn0: f64, frames: usize) -> Result<Value> {
    let words = format!("rates {words} --soft 3 --ebn0 {ebn0:.1} --frames {frames}");
    Ok(json(&words)?["awgn"][0].take())
}

/// Where a rate lies between two others, on a logarithmic scale: from 0 to 1.
fn between(rate: f64, [from, to]: [f64; 2]) -> f64 {
    (rate / from).ln() / (to / from).ln()
}

/// Goes up in tenths of a decibel, with more frames as fewer are lost.
fn threshold(link: &str) -> Result<f64> {
    let mut before = 1.0;
    for tenths in 18..100 {
        let ebn0 = f64::from(tenths) / 10.0;
        let lost = number(&point(link, ebn0, (100.0 / before) as usize)?["fer"])?;
        if lost == 0.0 {
            break;
        } else if lost < LOST {
            return Ok(ebn0 - 0.1 * between(LOST, [lost, before]));
        }
        before = lost;
    }
    Err("the points do not enclose the threshold".into())
}

pub fn chains() -> Table {
    let row = |name: &str, is_receiver: bool| {
        let link = format!("chain --algorithm {name}");
        let (core, options) =
            if is_receiver { ("receiver", "--soft 3 --emit decoder") } else { ("transmitter", "") };
        Row::new(&[&format!("`{name}`"), core], move || {
            let verilog = ICE40.generate(&format!("{link} {options}"))?;
            let (usage, mhz) = (ICE40.measure(&verilog)?, tools::mhz(&verilog)?);
            // The line takes two coded bits a clock.
            let bits = 2.0 * number(&json(&format!("info {link}"))?["rate"])?;
            let counts = [usage.cells, usage.flip_flops, usage.rams].map(|it| it.to_string());
            let rate = format!("{:.0}", bits * mhz.parse::<f64>()?);
            let ebn0 =
                if is_receiver { format!("{:.1}", threshold(&link)?) } else { String::new() };
            Ok(counts.into_iter().chain([mhz, rate, ebn0]).collect())
        })
    };
    let ends = |name| [row(name, false), row(name, true)];
    Table {
        page: BENCHMARKS,
        name: "chains",
        columns: "Link | Core | LUTs | Flip-flops | Block RAMs | MHz | Mbit/s | Eb/N0 in dB",
        is_timed: false,
        rows: ["ccsds-tm", "dvb-s"].into_iter().flat_map(ends).collect(),
    }
}

/// Both decoders meet the same noise, so that a small difference shows.
pub fn traceback() -> Table {
    let row = |(standard, ebn0): (&str, f64)| {
        let code = format!("convolutional --algorithm {standard}");
        Row::new(&[&format!("`{standard}`")], move || {
            let depth = number(&json(&format!("info {code}"))?["traceback"])?;
            let ber = |words: &str, ebn0: f64| number(&point(words, ebn0, 20_000)?["ber"]);
            let unbounded = [ber(&code, ebn0)?, ber(&code, ebn0 - 0.2)?];
            let loss = 0.2 * between(ber(&format!("{code} --traceback {depth}"), ebn0)?, unbounded);
            let rate = format!("{:.1e}", unbounded[0]);
            Ok(vec![depth.to_string(), format!("{ebn0:.1}"), rate, format!("{loss:.3}")])
        })
    };
    let codes = [
        ("dvb", 3.0),
        ("dvb --rate 2/3", 3.5),
        ("dvb --rate 3/4", 4.0),
        ("dvb --rate 5/6", 4.5),
        ("dvb --rate 7/8", 5.0),
        ("lte", 2.5),
        ("gsm", 4.0),
    ];
    Table {
        page: "convolutional.md",
        name: "traceback",
        columns: "`--algorithm` | Default D | Eb/N0 in dB | Bit error rate | Loss in dB",
        is_timed: false,
        rows: codes.map(row).into(),
    }
}

fn megabits(command: Command) -> Result<Vec<String>> {
    let seconds: f64 = timed(command, 3)?[1].parse()?;
    Ok(vec![format!("{:.1}", (FRAMES * FRAME_BITS) as f64 / seconds / 1e6)])
}

pub fn software() -> Table {
    let ours = Row::new(&["`hdlgen rates`", "Encoding, noise and decoding"], || {
        let mut command = hdlgen(&format!(
            "rates convolutional --algorithm wifi --termination zero-tail --soft 8 --ebn0 3 \
             --frames {FRAMES} --frame-bits {FRAME_BITS}"
        ))?;
        command.env("RAYON_NUM_THREADS", "1");
        megabits(command)
    });
    let theirs = Row::new(&["libfec", "Decoding"], || {
        let folder = tempfile::tempdir()?;
        std::fs::write(folder.path().join("libfec.c"), include_str!("libfec.c"))?;
        let words = format!("-O2 -DFRAMES={FRAMES} -DBITS={FRAME_BITS} libfec.c -lfec -o decode");
        let mut compiler = Command::new("cc");
        compiler.current_dir(folder.path()).args(words.split(' '));
        stdout(compiler)?;
        megabits(Command::new(folder.path().join("decode")))
    });
    let columns = "Program | What is timed | Mbit/s";
    Table { page: BENCHMARKS, name: "software", columns, is_timed: true, rows: vec![ours, theirs] }
}

//! Interleavers, markers and whole links against outside software and mathematics.

use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use hdlgen::Design;

use crate::command::{BINARY, command, json, output, stdout, text};
use crate::pump::{Beat, Output, Pump, libfec};
use crate::rtl::{assert_ends, assert_passes, changed, check};
use crate::tools::{folder_with, run};

const CCSDS: &str = "chain --algorithm ccsds-tm";
const DVB: &str = "chain --algorithm dvb-s";
/// The coded bits of a frame, at rate 1/2.
const CCSDS_BITS: usize = 16 * 259;
const DVB_BITS: usize = 16 * 204;

fn piped(words: &str, bytes: &[u8]) -> Vec<u8> {
    command(&format!("{words} --file - -o -")).write_stdin(bytes).unwrap().stdout
}

fn bits_of(bytes: &[u8]) -> Vec<bool> {
    bytes.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1 == 1)).collect()
}

/// Each begins as a DVB packet must.
fn random_frames(count: usize, size: usize) -> Vec<u8> {
    let mut random = Rng::with_seed(1);
    (0..count * size).map(|at| if at % size == 0 { 0x47 } else { random.u8(..) }).collect()
}

/// `make interop` gets these digests from GNU Radio and gr-satellites.
#[test]
fn the_named_links_send_what_other_software_sends() {
    let folder = tempfile::tempdir().unwrap();
    for line in include_str!("pump/signals.txt").lines() {
        let (digest, words) = line.split_once(' ').unwrap();
        let size = json(&format!("info {words}"))["frame_bits"].as_u64().unwrap() as usize / 8;
        let byte =
            |at: usize| if at.is_multiple_of(size) { 0x47 } else { (at * at / 7 % 251) as u8 };
        let signal = piped(&format!("encode {words}"), &Vec::from_iter((0..40 * size).map(byte)));
        std::fs::write(folder.path().join("signal"), &signal[..8000]).unwrap();
        assert!(run(folder.path(), "sha256sum signal").starts_with(digest), "{words}");
    }
}

/// A frame of zeros shows the marker and the randomiser as CCSDS 131.0 prints them.
#[test]
fn each_randomiser_follows_the_marker() {
    for (randomiser, first) in
        [("short", "ff480ec09a"), ("long", "1c71b91ba9"), ("none", "0000000000")]
    {
        let zeros = "00".repeat(23);
        let sent = stdout(&format!(
            "encode {CCSDS} --shorten 200 --randomiser {randomiser} --hex {zeros}"
        ));
        let line = json(&format!("decode convolutional --algorithm ccsds --hex {sent}"));
        assert!(sent.starts_with("56081c971aa73d3e"), "{sent}");
        assert!(
            line["message_hex"].as_str().unwrap().starts_with(&format!("1acffc1d{first}")),
            "{line}"
        );
    }
}

#[test]
fn an_interleaver_holds_each_byte_for_the_rounds_of_its_branch() {
    let bytes = random_frames(1, 3000);
    for (branches, delay) in [(12, 17), (2, 1), (5, 3)] {
        let code = format!("interleaver --branches {branches} --delay {delay}");
        let earlier = |at: usize, by: usize| at.checked_sub(by).map_or(0, |at| bytes[at]);
        let sent = piped(&format!("encode {code}"), &bytes);
        let expected = (0..bytes.len()).map(|at| earlier(at, at % branches * delay * branches));
        assert_eq!(sent, Vec::from_iter(expected), "{code}");
        let expected = (0..bytes.len()).map(|at| earlier(at, (branches - 1) * delay * branches));
        assert_eq!(piped(&format!("decode {code}"), &sent), Vec::from_iter(expected), "{code}");
    }
}

#[test]
fn the_odds_of_a_false_lock_are_those_of_counting() {
    // Of 32 bits, 5489 patterns have up to 3 ones, and 15033173 up to 8. Either polarity counts.
    let [search, lock] = [5489.0, 15_033_173.0].map(|patterns| patterns / 2_f64.powi(31));
    for (code, errors, odds) in [
        ("1ACFFC1D --k 255", [3, 8], 2072.0 * search * lock),
        ("47 --k 203", [0, 0], 1632.0 / 128_f64.powi(4)),
    ] {
        let info = json(&format!("info sync --marker {code}"));
        assert_eq!([&info["search_errors"], &info["lock_errors"]], errors, "{code}");
        assert!((info["false_lock"].as_f64().unwrap() / odds - 1.0).abs() < 1e-9, "{info}");
    }
}

#[test]
fn a_finder_takes_any_offset_and_polarity_and_a_few_wrong_bits() {
    // 1acffc1d abcd 1acffc1a 1234 1acffc1d, four bits late and inverted.
    let found = stdout("decode sync --marker 1ACFFC1D --k 2 ae53003e25432e53003e5edcbe53003e2f");
    assert_eq!(found, "abcd\n1234\n");
}

#[test]
fn a_chain_is_its_stages_one_after_the_other() {
    let (code, others) = (
        "reed-solomon --q 256 --n 12 --k 8",
        [
            "interleaver --branches 3 --delay 1",
            "sync --marker eb90 --k 12",
            "convolutional --algorithm dvb",
        ],
    );
    let (chain, frames) = (format!("chain '{code}' '{}'", others.join("' '")), random_frames(9, 8));
    let hex = |bytes: &[u8]| String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
    let encode =
        |code: &str, hex: &str| stdout(&format!("encode {code} --hex {hex}")).trim().to_owned();
    let words = String::from_iter(frames.chunks(8).map(|frame| encode(code, &hex(frame))));
    let mut sent = piped(&format!("encode {chain}"), &frames);
    assert_eq!(hex(&sent), others.iter().fold(words, |hex, stage| encode(stage, &hex)));
    // A burst of three bytes, which is more than one word could bear.
    sent[94..99].fill(0x5a);
    assert_eq!(piped(&format!("decode {chain}"), &sent), frames[..8 * 8]);
}

/// A receiver in Verilator, and a signal for it.
struct Reception {
    pump: Pump,
    frames: Vec<u8>,
    size: usize,
    signal: Vec<bool>,
}

impl Reception {
    /// The index of each frame without `uncorrectable`, and its last beat.
    fn of(&self, signal: &[bool]) -> Vec<(usize, Output)> {
        let beat = |pair: &[bool]| Beat {
            data: u64::from(pair[0]) | u64::from(pair[1]) << 1,
            last: false,
        };
        let beats = self.pump.run(signal.chunks_exact(2).map(beat));
        let frames = beats.split_inclusive(|beat| beat.last).filter(|it| it[it.len() - 1].last);
        let index = |frame: &[Output]| {
            let (bytes, last) =
                (Vec::from_iter(frame.iter().map(|it| it.data as u8)), frame[self.size - 1]);
            assert!(
                last.last && last.clock < last.taken + 2000,
                "a frame is cut, or the input had to wait"
            );
            let index = self.frames.chunks(self.size).position(|sent| sent == bytes);
            (last.user & 1 == 0).then(|| (index.expect("a wrong frame lacks uncorrectable"), last))
        };
        frames.filter_map(index).collect()
    }

    fn indices(&self, signal: &[bool]) -> Vec<usize> {
        self.of(signal).iter().map(|frame| frame.0).collect()
    }

    fn assert_has(&self, signal: &[bool], expected: Range<usize>, what: &str) {
        let found = self.indices(signal);
        assert!(
            found.is_sorted() && expected.clone().all(|it| found.contains(&it)),
            "{what}: {found:?}"
        );
    }
}

fn turned(signal: &[bool], quarters: usize) -> Vec<bool> {
    let turn = |pair: &[bool]| (0..quarters).fold([pair[0], pair[1]], |[i, q], _| [!q, i]);
    signal.chunks_exact(2).flat_map(turn).collect()
}

#[test]
fn the_ccsds_receiver_finds_libfec_s_frames_and_is_never_wrong() {
    let frames = random_frames(11, 223);
    let signal = libfec("send 1", &frames).iter().map(|&value| value > 0).collect();
    let link = Reception {
        pump: Pump::new(&format!("{CCSDS} --emit decoder")),
        frames,
        size: 223,
        signal,
    };
    let signal = &link.signal[..];

    // Just after a marker and at the wrong pairing is the worst place.
    for (start, quarters) in [(0, 0), (11, 2), (1000, 2), (3001, 0), (CCSDS_BITS - 301, 2)] {
        let heard = &turned(signal, quarters)[start..][..4 * CCSDS_BITS];
        assert!(!link.indices(heard).is_empty(), "from bit {start}");
    }

    // Three markers in a row are lost, and later a single one; that costs no frame, corrected or not.
    let mut damaged = signal[..9 * CCSDS_BITS].to_vec();
    for (frame, at) in [(2, 8), (3, 8), (4, 8), (5, 900), (6, 8), (6, 900)] {
        damaged[frame * CCSDS_BITS + at..][..40].iter_mut().for_each(|bit| *bit ^= true);
    }
    let found = link.of(&damaged);
    let corrected = found.iter().filter(|frame| frame.1.user == 2).map(|frame| frame.0);
    assert_eq!((found.len(), Vec::from_iter(corrected)), (8, vec![5, 6]));

    // So early in frame 1, all but the last two of these leave it within reach of a wrong codeword.
    let (before, after) = signal.split_at(CCSDS_BITS + 100);
    let zeros = Vec::from_iter((0..2 * CCSDS_BITS).map(|at| at % 2 == 1));
    let mut random = Rng::with_seed(2);
    let noise = Vec::from_iter((0..6 * CCSDS_BITS).map(|_| random.bool()));
    for (what, between, after, first) in [
        ("a lost byte", &[][..], &after[16..], 7),
        ("seven bytes twice", &after[..7 * 16], after, 7),
        ("half a turn", &[], &turned(after, 2), 2),
        ("a dead signal", &zeros, &after[zeros.len()..], 4),
        ("a lost value", &[], &after[1..], 8),
        ("a long fade", &noise, &after[noise.len()..], 9),
    ] {
        let heard = [before, between, after].concat();
        link.assert_has(
            &heard[..heard.len().min((first + 2) * CCSDS_BITS)],
            first..first + 1,
            what,
        );
    }
}

#[test]
fn the_dvb_receiver_finds_any_rotation_and_is_never_wrong() {
    let frames = random_frames(88, 188);
    let signal = bits_of(&piped(&format!("encode {DVB}"), &frames));
    let link =
        Reception { pump: Pump::new(&format!("{DVB} --emit decoder")), frames, size: 188, signal };
    // The last guess of the four.
    let heard = &turned(&link.signal, 3)[2 * DVB_BITS + 1..][..48 * DVB_BITS];
    assert!(!link.indices(heard).is_empty());
    // A whole packet is lost, which no sync byte shows; and then five bytes.
    let [a, b, c] =
        [0..25 * DVB_BITS, 26 * DVB_BITS..46 * DVB_BITS, 46 * DVB_BITS + 80..88 * DVB_BITS];
    let found = link.indices(&[&link.signal[a], &link.signal[b], &link.signal[c]].concat());
    assert!([8, 32, 72].iter().all(|index| found.contains(index)), "{found:?}");
}

#[test]
fn libfec_decodes_the_ccsds_transmitter_which_leaves_no_gap() {
    let frames = random_frames(4, 2 * 223);
    let beats = Pump::new(&format!("{CCSDS} --interleave 2"))
        .run(frames.iter().map(|&byte| Beat { data: byte.into(), last: false }));
    let values = beats.iter().flat_map(|beat| [0, 1].map(|at| 255 * (beat.data >> at & 1) as u8));
    assert_eq!(libfec("receive 2", &Vec::from_iter(values)), frames[..3 * 2 * 223]);
    assert_eq!(beats[beats.len() - 1].clock - beats[0].clock, 4 * 8 * (4 + 510) - 1);
}

#[test]
fn the_example_brings_a_file_through_noise() {
    let (example, folder) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/link"), tempfile::tempdir().unwrap());
    for name in ["Makefile", "link.sv", "link.cpp"] {
        std::fs::copy(example.join(name), folder.path().join(name)).unwrap();
    }
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let make = |words: &str| {
        let mut make = std::process::Command::new("make");
        make.args(["OPT_FAST=-O0", "OPT_GLOBAL=-O0", words]).env("PATH", &path);
        let output = make.current_dir(&folder).output().unwrap();
        let arrived = std::fs::read(folder.path().join("received"));
        let arrived = arrived.unwrap_or_else(|_| panic!("{}", text(&output.stderr)));
        (output.status.success(), arrived == std::fs::read(example.join("link.cpp")).unwrap())
    };
    assert_eq!([make("run"), make("EBN0=1")], [(true, true), (false, false)]);
}

#[test]
fn a_link_s_curve_falls_where_reed_solomon_s_reach_ends() {
    // Viterbi's decoder leaves more than 16 bytes of 255 wrong at 1.5 dB, and about one at 3.5.
    let rates = json(&format!("rates {CCSDS} --channel awgn --soft 3 --ebn0 1.5,3.5 --frames 64"));
    let lost = |point: usize| rates["awgn"][point]["fer"].as_f64().unwrap();
    assert!(lost(0) > 0.5 && lost(1) == 0.0, "{rates}");
}

#[test]
fn chains_of_many_shapes_pass_their_checks() {
    for words in [
        "'bch --n 15 --t 2' 'reed-solomon --n 7 --k 5' --id-width 2",
        "'crc --algorithm crc-8' 'crc --algorithm crc-16/xmodem' --pipeline 1",
        "'crc --algorithm crc-8' 'convolutional --generators 7,5 --termination tail-biting --k 60'",
        "'convolutional --generators 7,5' 'crc --algorithm crc-8'",
        "'reed-solomon --n 14 --k 10' 'interleaver --branches 3 --delay 1'",
        "'reed-solomon --n 14 --k 4' 'interleaver --branches 7 --delay 1' 'sync --marker eb90 --k 7'",
        "'interleaver --branches 2 --delay 1' 'sync --marker 47 --k 2' 'scrambler --poly x^7+x^4+1 --self-sync'",
    ] {
        stdout(&format!(
            "verify chain {words} --emit both --effort fast --sim netlist --vectors 1000"
        ));
    }
}

#[test]
fn tags_and_axi_names_hold_for_a_user_s_file_too() {
    let words =
        "bch --k 8 --strengths 1,2 --stream 4 --packed --emit decoder --id-width 2 --axi-names";
    let design = stdout(&format!("{words} --name mine"));
    let verify = format!("verify {words} --sim icarus --vectors 300");
    assert_passes(&check(&verify, &design));
    assert_ends(
        &check(&verify, &changed(&design, "<= s_axis_tid", "<= ~s_axis_tid")),
        1,
        &["m_axis_tid"],
    );
    // The names imply their reset, and so the same gates.
    let body = |reset: &str| {
        let design = stdout(&format!(
            "scrambler --algorithm ccsds --with seed --stream 8 --axi-names {reset}"
        ));
        design.split_once("\nmodule").unwrap().1.to_owned()
    };
    assert_eq!(body(""), body("--reset sync-low"));
}

#[test]
fn a_chain_s_testbench_and_data_sheet_work() {
    for stages in [
        "'cyclic --n 7 --poly 0xb' 'convolutional --generators 7,5' --soft 2",
        "'crc --algorithm crc-8' 'sync --marker 47 --k 3'",
        "'reed-solomon --n 6 --k 4 --q 16' 'sync --marker eb90 --k 3' 'convolutional --generators 7,5'",
    ] {
        let text = |options: &str| {
            format!("chain {stages} {options}").parse::<Design>().unwrap().text().unwrap()
        };
        let folder = folder_with("all.v", &(text("--emit both") + &text("--emit testbench")));
        run(folder.path(), "iverilog -o bench all.v");
        assert!(run(folder.path(), "vvp -n bench").contains("PASS"), "{stages}");
        assert!(text("--emit both --format html").contains("stage 2"));
    }
}

#[test]
fn bad_requests_name_their_cause() {
    for (words, phrases) in [
        (
            "chain 'preset dvb-rs' 'sync --marker 47 --k 200'",
            &["`preset dvb-rs` and `sync", "204 bytes"][..],
        ),
        ("chain 'cyclic --n 7 --poly 0xb' 'crc --algorithm crc-8'", &["`cyclic", "`crc", "7 bits"]),
        (
            "chain 'sync --marker 47 --k 4' 'crc --algorithm crc-8'",
            &["`sync", "`crc", "before the marker"],
        ),
        (
            "chain 'preset dvb-rs' 'interleaver --branches 5 --delay 1' 'sync --marker 47 --k 204'",
            &["`preset", "`interleaver", "5 bytes"],
        ),
        (
            "chain 'interleaver --branches 2 --delay 1' 'preset dvb-rs'",
            &["`interleaver", "`preset"],
        ),
        ("chain 'interleaver --branches 2 --delay 1'", &["fixed size"]),
        ("chain 'hamming --k 4'", &["no stream core"]),
        ("chain 'bch --k 16 --strengths 1,3'", &["--strength 0"]),
        ("chain 'crc --algorithm crc-8 --stream 8'", &["after the last stage"]),
        ("chain 'crc --algorithm crc-8' --emit both --soft 3", &["leave out --soft"]),
        ("chain --algorithm dvb-s --interleave 2", &["ccsds-tm"]),
        ("chain --algorithm dvb-s --rate 4/5", &["no rate"]),
        ("chain --algorithm dvb-s --id-width 2", &["leave out --id-width"]),
        ("encode chain --algorithm dvb-s --hex 47", &["188"]),
        ("interleaver --branches 1 --delay 4", &["nothing"]),
        ("interleaver --branches 2000 --delay 4", &["limit"]),
        ("sync --marker 1ACFFC1 --k 4", &["--marker"]),
        ("sync --marker 47 --k 0", &["limits"]),
        ("hamming --k 4 --axi-names", &["for streams"]),
        ("preset dvb-rs --axi-names --reset sync-high", &["active low"]),
        ("preset dvb-rs --id-width 65", &["--id-width 64"]),
    ] {
        assert_ends(&output(words), 2, phrases);
    }
}

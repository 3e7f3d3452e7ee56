//! Convolutional codes against standards, textbooks and libfec.

use fastrand::Rng;
use serde_json::Value;

use crate::command::{command, json, output, stdout, text};
use crate::pump::{Beat, Pump, libfec};
use crate::tools::run;

/// Annex G of IEEE 802.11, and what gr-ccsds, GNU Radio, srsRAN, libosmocore and libm17 give.
#[test]
fn the_standards_give_their_vectors() {
    for (code, message, codeword) in [
        ("wifi", "b13000", "d1a1023e7000"),
        (
            "wifi --rate 3/4",
            "6c19898f6821f4a5614fd7ae240cf33ae4bc",
            "2b08a1f09db59a1d4afbe8c28fc0c873c043e019e0d3ebb2",
        ),
        ("ccsds", "1acffc1d", "56081c971aa73d3e"),
        ("ccsds --rate 2/3", "1acffc1d", "05f5705f8515"),
        ("ccsds --rate 3/4", "1acffc1d0000", "0ee0cafd53a76000"),
        ("ccsds --rate 5/6", "1acffc1d00", "09ab2be23abc"),
        ("ccsds --rate 7/8", "1acffc1d000000", "0b6217cc4af00000"),
        ("dvb", "546865207175", "384082d9e90eb581f6893ac2"),
        ("dvb --rate 2/3", "54686520", "31083dd46ae1"),
        ("dvb --rate 3/4", "546865207175", "3211f7a3a43f9591"),
        ("dvb --rate 5/6", "54686520717569636b20", "3001dc1783a0347d6a5f35f8"),
        ("dvb --rate 7/8", "54686520717569636b2062726f77", "2006b6268e8191e579d34e1e20eb4682"),
        ("lte", "5468652071", "1e9389443d15cdc2335ad64cfe341d"),
        ("wimax", "fca0a0fca0a0", "19428aed21ed19428aed21ed"),
        (
            "gsm",
            "f31db40c4d1d9daec00a425713608096ef237e4c1d96241917f24499",
            "e94d70aba287f0e704147cabaf6ba116eb3000dec8fd0b8580414accd3c0d0b626e54e324969381733abafb6c108f39f8c756a4e08c4205f8f",
        ),
        (
            "m17 --rate P1",
            "54686520717569636b2062726f776e20666f78206a756d7073206f766572",
            "2be904f34c96362628c44a750e275a314df310cb9e7ed12b199644bccecf181c74627081db05ad1865cff0da8994",
        ),
        (
            "m17 --rate P2",
            "54686520717569636b2062726f776e20666f",
            "36dd102bc75e6787611858d3134748782fa7873453c55422faf2f9911787393a1847",
        ),
    ] {
        let code = format!("convolutional --algorithm {code}");
        assert_eq!(stdout(&format!("encode {code} --hex {message}")).trim(), codeword, "{code}");
        let damaged = format!(
            "{:02x}{}",
            u8::from_str_radix(&codeword[..2], 16).unwrap() ^ 4,
            &codeword[2..]
        );
        let decoded = json(&format!("decode {code} --hex {damaged}"));
        assert_eq!(
            (&decoded["message_hex"], &decoded["errors"][0]),
            (&message.into(), &5.into()),
            "{code}"
        );
    }
}

#[test]
fn distances_and_spectra_are_the_published_ones() {
    for (code, dfree) in [
        ("wifi", 10),
        ("wifi --rate 2/3", 6),
        ("wifi --rate 5/6", 4),
        ("ccsds --rate 7/8", 3),
        ("lte", 15),
        ("gsm", 7),
        ("m17 --rate P1", 4),
        ("m17 --rate P2", 6),
        ("m17 --rate P3", 5),
        ("umts", 12),
        ("umts --rate 1/3", 18),
    ] {
        assert_eq!(
            json(&format!("info convolutional --algorithm {code}"))["dfree"],
            dfree,
            "{code}"
        );
    }
    // Viterbi's transfer function of 7,5; Odenwalder's table; Haccoun and Begin's.
    for (code, terms) in [
        ("--generators 7,5", [[5, 1, 1], [6, 2, 4], [7, 4, 12]]),
        ("--generators 171,133", [[10, 11, 36], [12, 38, 211], [14, 193, 1404]]),
        ("--algorithm dvb --rate 3/4", [[5, 8, 42], [6, 31, 201], [7, 160, 1492]]),
    ] {
        let spectrum = &json(&format!("info convolutional {code}"))["spectrum"];
        let term = |at: usize| {
            ["weight", "paths", "bit_errors"].map(|key| spectrum[at][key].as_u64().unwrap())
        };
        assert_eq!([0, 1, 2].map(term), terms, "{code}");
    }
}

#[test]
fn one_word_reads_the_same_in_every_notation() {
    // 1011 and its tail are 11 10 00 01 01 11. Three values are weakly wrong, too many for hard bits.
    for word in [
        "--soft 3 0,0,0,3,3,3,3,-4,3,-4,-4,-4",
        "--soft 3 --soft-format offset 3,3,3,0,0,0,0,7,0,7,7,7",
        "--soft 3 --soft-format sign-magnitude '0 0 0 3 3 3 3 7 3 7 7 7'",
        "--soft real -0.01,.1,0.1,1,1,1,1,-1,1,-1,-1e0,-1",
        "000000010111 --erasures 0,1,2",
    ] {
        let decoded =
            json(&format!("decode convolutional --generators 7,5 --termination zero-tail {word}"));
        assert_eq!(decoded["message"], serde_json::json!([1, 0, 1, 1]), "{word}");
    }
}

#[test]
fn bad_requests_name_their_cause() {
    for (words, cause) in [
        ("convolutional --generators 171,139", "not octal"),
        ("convolutional --generators 7", "2 to 6"),
        ("convolutional --generators 1171,133", "K = 9"),
        ("convolutional --generators 6,5", "catastrophic"),
        ("convolutional --generators 7,5 --pattern 01", "catastrophic"),
        ("convolutional --generators 7,5 --pattern 0000", "sends nothing"),
        ("convolutional --generators 7,5 --k 7", "tail-biting"),
        ("convolutional --generators 7,5 --termination tail-biting", "--k"),
        ("convolutional --algorithm wifi --rate 7/8", "no rate"),
        ("convolutional --algorithm wifi --soft 3", "give --emit both"),
        ("convolutional --algorithm wifi --emit decoder --fold 12", "give --fold 8"),
        ("convolutional --algorithm wifi --emit decoder --fold 64", "give --fold 32"),
        ("encode convolutional --algorithm lte --k 8 --hex 1234", "more than --k 8"),
        ("encode convolutional --algorithm lte 101", "6 or more"),
        ("decode convolutional --generators 7,5 101", "whole steps"),
        ("decode convolutional --generators 7,5 --soft 3 4,0", "outside the 3 bits"),
        ("rates hamming --k 4 --soft 3", "--channel awgn"),
        ("rates bch --n 255 --t 8 --channel awgn --soft real", "past the limit"),
    ] {
        let output = output(words);
        assert!(
            output.status.code() == Some(2) && text(&output.stderr).contains(cause),
            "{words}: {output:?}"
        );
    }
}

fn points(words: &str) -> Vec<Value> {
    json(&format!("rates {words} --channel awgn"))["awgn"].as_array().unwrap().clone()
}

fn holds(point: &Value, key: &str, value: f64) -> bool {
    let bound = |end: usize| point[format!("{key}_interval")][end].as_f64().unwrap();
    // Twice the interval, so that a right result is not one in twenty wrong.
    (value - (bound(0) + bound(1)) / 2.0).abs() < bound(1) - bound(0)
}

#[test]
fn rates_on_noise_are_those_of_theory() {
    // Q(sqrt(2 Eb/N0)) at 4 dB. Soft repetition neither gains nor loses.
    let point = &points("repetition --n 5 --ebn0 4 --soft real --frames 50000")[0];
    assert!((point["uncoded"].as_f64().unwrap() - 0.012_500_8).abs() < 1e-6);
    assert!(holds(point, "ber", 0.012_500_8), "{point}");
    // A bit of Hamming's (7,4) is wrong with p = 0.045102, and a word is lost with two of them.
    let (p, point) = (0.045_102_f64, &points("hamming --k 4 --ebn0 4 --frames 30000")[0]);
    assert!(holds(point, "fer", 1.0 - (1.0 - p).powi(7) - 7.0 * p * (1.0 - p).powi(6)), "{point}");
    // One code through the Hadamard transform and, with a tail of zeros, through Viterbi's search.
    let rows = "'11101100;00111011'";
    let block =
        &points(&format!("linear --generator {rows} --ebn0 1 --soft real --frames 30000"))[0];
    let words = "convolutional --generators 7,5 --termination zero-tail --frame-bits 2";
    let tailed = &points(&format!("{words} --ebn0 1 --soft real --frames 30000"))[0];
    assert!(holds(block, "fer", tailed["fer"].as_f64().unwrap()), "{block} {tailed}");
    // Through the trellis of syndromes: the union bound of 7 words of weight 3, 7 of 4 and 1 of 7.
    let point = &points("hamming --k 4 --ebn0 6 --soft real --frames 100000")[0];
    assert!(holds(point, "fer", 8.4e-4), "{point}");
    // What libfec gives.
    let both = points("convolutional --algorithm dvb --ebn0 2 --soft real,3 --frames 300");
    assert!(holds(&both[0], "ber", 5.1e-3) && holds(&both[1], "ber", 7.2e-3), "{both:?}");
}

#[test]
fn rates_do_not_depend_on_the_threads() {
    let on = |threads: &str| {
        let mut command = command("rates convolutional --generators 7,5 --ebn0 3 --soft 3");
        command.env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
    };
    assert!(text(&on("1")).contains("3 soft bits") && on("1") == on("3"));
}

/// Both decoders meet the same noise, so a few hundred frames tell 0.05 dB apart.
#[test]
fn the_default_traceback_loses_less_than_a_twentieth_of_a_decibel() {
    for (code, ebn0) in
        [("dvb", 2.5), ("dvb --rate 3/4", 3.5), ("dvb --rate 7/8", 4.5), ("gsm", 3.0), ("lte", 1.5)]
    {
        let code = format!("convolutional --algorithm {code}");
        let depth = &json(&format!("info {code}"))["traceback"];
        let wrong = |words: String| {
            points(&format!("{code} --soft 3 --frames 500 {words}"))[0]["bit_errors"].as_u64()
        };
        let bounded = wrong(format!("--ebn0 {ebn0} --traceback {depth}"));
        assert!(bounded < wrong(format!("--ebn0 {}", ebn0 - 0.05)), "{code}");
    }
}

#[test]
fn the_circuit_decodes_noisy_frames_as_libfec_does() {
    const BYTES: usize = 40;
    let (random, code) =
        (&mut Rng::with_seed(1), "convolutional --generators 133,171 --termination zero-tail");
    let model: hdlgen::Code = code.parse().unwrap();
    let frames: Vec<Vec<u16>> =
        (0..300).map(|_| (0..8 * BYTES).map(|_| random.u16(..2)).collect()).collect();
    let sent = frames.iter().flat_map(|frame| model.encode(frame).unwrap());
    // Twelve uniform numbers make a normal one. Eb/N0 is 2.5 dB.
    let mut noise = || 0.75 * ((0..12).map(|_| random.f64()).sum::<f64>() - 6.0);
    let values: Vec<u8> =
        sent.map(|bit| (128.0 + 40.0 * (2.0 * f64::from(bit) - 1.0 + noise())) as u8).collect();

    let theirs = libfec(&format!("viterbi {BYTES}"), &values);
    let theirs: Vec<u16> = theirs
        .iter()
        .flat_map(|byte| (0..8).rev().map(move |at| u16::from(byte >> at & 1)))
        .collect();
    let beat = |(step, pair): (usize, &[u8])| Beat {
        data: u64::from(pair[0]) | u64::from(pair[1]) << 8,
        last: (step + 1).is_multiple_of(8 * BYTES + 6),
    };
    let pump = Pump::new(&format!("{code} --emit decoder --soft 8 --soft-format offset"));
    let ours: Vec<u16> = pump
        .run(values.chunks(2).enumerate().map(beat))
        .iter()
        .map(|beat| beat.data as u16)
        .collect();

    let differ = |a: &[u16], b: &[u16]| {
        a.chunks(8 * BYTES).zip(b.chunks(8 * BYTES)).filter(|(a, b)| a != b).count()
    };
    let lost = [&ours, &theirs].map(|bits| differ(bits, &frames.concat()));
    assert_eq!(ours.len(), theirs.len());
    assert!(lost[1] > 10 && lost[0] <= lost[1] + 1, "{lost:?}");
    assert!(differ(&ours, &theirs) <= 6, "{}", differ(&ours, &theirs));
}

/// `verify` holds a step to its folds or its beats, whichever are more.
#[test]
fn a_folded_step_does_not_wait_for_narrow_beats() {
    let code = "convolutional --generators 23,35 --emit decoder --stream 1 --fold 2";
    command(&format!("verify {code} --sim icarus --vectors 100")).assert().success();
}

#[test]
fn pictures_and_the_testbench_work() {
    let folder = tempfile::tempdir().unwrap();
    let code = "convolutional --generators 5,7 --pattern 1101";
    for words in [
        format!("info {code} --trellis a.svg"),
        format!("encode {code} 1011 --trellis b.svg"),
        format!("decode {code} 110001 --trellis c.svg"),
        format!("rates {code} --ebn0 2,3 --frames 20 -o d.svg"),
        format!("{code} --soft 2 --emit both -o design.v"),
        format!("{code} --soft 2 --emit testbench -o bench.v"),
        format!("{code} --soft 2 --emit both -o sheet.html"),
    ] {
        command(&words).current_dir(&folder).assert().success();
    }
    run(folder.path(), "rsvg-convert --format pdf -o all.pdf a.svg b.svg c.svg d.svg");
    run(folder.path(), "iverilog -o bench bench.v design.v");
    assert!(run(folder.path(), "vvp -n bench").contains("PASS"));
}

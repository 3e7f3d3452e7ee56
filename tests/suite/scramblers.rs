//! Scramblers and test patterns.

use hdlgen::Code;
use rayon::prelude::*;
use serde_json::Value;

use crate::bench::simulate;
use crate::command::{command, json, output, stdout, text};
use crate::packets::{beats_of, exchange_beside};
use crate::rtl::{around, assert_ends, check};

/// What zeros become, by the standards.
const STANDARDS: [(&str, &str); 7] = [
    ("pcie", "ff17c014b2e70282"),
    ("usb3", "ff17c014b2e70282"),
    ("ccsds", "ff480ec09a0d70bc"),
    ("dvb", "03f6083430b8a393"),
    ("sata", "8d76d2c268b3261f"),
    ("cc1101", "ffe11d9aed853324"),
    // The standard's 00001110 11110010 ..., each byte low bit first.
    ("wifi", "704f934064746d30"),
];

/// s[n] for a polynomial's terms, after a past of ones.
fn sequence(terms: &[usize], length: usize) -> Vec<u8> {
    let mut bits = vec![1; terms[0]];
    for _ in 0..length {
        bits.push(terms.iter().fold(0, |sum, term| sum ^ bits[bits.len() - term]));
    }
    bits.split_off(terms[0])
}

fn digits(bits: &[u8]) -> String {
    bits.iter().map(u8::to_string).collect()
}

#[test]
fn zeros_become_the_standards_bytes_in_software_and_in_gates() {
    for (name, bytes) in STANDARDS {
        let code = format!("scrambler --algorithm {name}");
        assert_eq!(stdout(&format!("encode {code} 0x0000000000000000")), format!("0x{bytes}\n"));
        assert_eq!(stdout(&format!("decode {code} --hex {bytes}")), "0x0000000000000000\n");
        let body = "reg clk = 0, rst = 1; integer word;
            dut u (.clk(clk), .rst(rst), .valid_in(1'b1), .start(word == 4), .data_in(16'b0));
            initial begin
              #1 clk = 1; #1 clk = 0; rst = 0;
              for (word = 0; word < 8; word = word + 1) begin
                #1 clk = 1; #1 clk = 0; $write(\"%h%h\", u.data_out[7:0], u.data_out[15:8]);
              end
            end";
        assert_eq!(simulate(&format!("{code} --data-width 16"), body), [bytes.repeat(2)]);
    }
}

#[test]
fn the_usual_patterns_follow_their_recurrences_and_are_maximal() {
    let trinomials = [[7, 6], [9, 5], [11, 9], [15, 14], [20, 3], [23, 18], [29, 27], [31, 28]];
    for terms in trinomials.map(Vec::from).into_iter().chain([vec![13, 12, 2, 1]]) {
        let code = format!("prbs --order {}", terms[0]);
        let sent = stdout(&format!("encode {code} {}", "0".repeat(200)));
        assert_eq!(sent.trim(), digits(&sequence(&terms, 200)));
        let info: Value = serde_json::from_str(&stdout(&format!("info {code} --json"))).unwrap();
        assert_eq!(info["maximal"], true);
    }
    // Irreducible, but of order 5; and the square of x^3+x+1.
    for poly in ["x^4+x^3+x^2+x+1", "x^6+x^2+1"] {
        let asked = output(&format!("info prbs --poly {poly}"));
        assert!(
            text(&asked.stdout).contains("no: ") && text(&asked.stderr).contains("not maximal")
        );
    }
    assert!(stdout("info prbs --poly x^127+x+1").contains("yes: "));
}

#[test]
fn a_self_synchronising_descrambler_forgets_its_state() {
    let data = digits(&sequence(&[9, 5], 120));
    let sent = stdout(&format!("encode scrambler --algorithm 64b66b {data}"));
    let got = stdout(&format!("decode scrambler --poly x^58+x^39+1 --self-sync --init 0 {sent}"));
    assert!(got[..58] != data[..58] && got[58..120] == data[58..]);
}

#[test]
fn decode_finds_a_patterns_phase_and_each_wrong_bit_once() {
    let mut past = sequence(&[15, 14], 1300);
    let mut bits = past.split_off(1000);
    let init = u16::from_str_radix(&digits(&past[985..]), 2).unwrap();
    [2, 150, 299].into_iter().for_each(|at| bits[at] ^= 1);
    let decode = |bits: &str| command(&format!("decode prbs --order 15 {bits}")).assert().code(1);
    decode(&digits(&bits)).stdout(format!("locked  init={init:#x}  errors=2,150,299\n"));
    for dead in ["0", "1"] {
        decode(&dead.repeat(300)).stdout("unlocked\n");
    }
}

/// On a plain bench, with the pattern from a shift register of its own.
#[test]
fn the_checker_counts_each_error_once_and_recovers_from_a_slip() {
    let body = "reg clk = 0, rst = 1; reg [22:0] past = 23'h3a5c71; reg [19:0] word;
        integer i, sent = 0, marked = 0, unlocked = 0;
        dut u (.clk(clk), .rst(rst), .valid_in(1'b1), .data_in(word));
        task send(input dead, input noisy);
          begin
            for (i = 0; i < 20; i = i + 1) begin
              past = {past[21:0], past[22] ^ past[17]};
              word[i] = past[0] && !dead;
              if (noisy && $unsigned($random) % 100 == 0) begin word[i] = !word[i]; sent = sent + 1; end
            end
            #1 clk = 1; #1 clk = 0;
            unlocked = unlocked + !u.locked;
            for (i = 0; i < 20; i = i + 1) marked = marked + u.error_out[i];
          end
        endtask
        initial begin
          send(1, 0); rst = 0; unlocked = 0;
          repeat (100) send(1, 0); $display(\"%0d\", unlocked);
          repeat (26) send(0, 0); unlocked = 0;
          repeat (2000) send(0, 1); $display(\"%0d %0d %0d\", unlocked, sent > 300, marked - sent);
          past = {past[21:0], past[22] ^ past[17]};
          repeat (100) send(0, 0); $display(\"%0d %0d\", unlocked > 0, u.locked);
        end";
    let lines = simulate("prbs --order 23 --data-width 20 --emit decoder", body);
    assert_eq!(lines, ["100", "0 1 0", "1 1"]);
}

#[test]
fn every_core_agrees_with_the_model() {
    let cases = [
        ("scrambler --algorithm 64b66b --data-width 64", "--sim icarus"),
        ("scrambler --algorithm dvb --data-width 24 --reset async-low", "--sim ghdl"),
        ("scrambler --poly x^43+1 --self-sync --data-width 1 --init 0", "--sim ghdl"),
        ("scrambler --poly x+1 --self-sync --data-width 5 --bit-order msb-first", "--sim icarus"),
        ("scrambler --poly x^128+x^126+x^101+x^99+1 --data-width 200", "--sim netlist"),
        ("prbs --order 31 --data-width 64 --inverted", "--sim icarus --format sv"),
        ("prbs --order 7 --data-width 1 --reset async-low", "--sim icarus"),
        ("prbs --order 15 --data-width 10 --bit-order msb-first", "--sim ghdl"),
        ("scrambler --algorithm ccsds --stream 1", "--sim ghdl"),
        ("scrambler --algorithm 64b66b --stream 40 --reset async-low", "--sim icarus"),
        ("scrambler --algorithm jesd204b --stream 5", "--sim netlist"),
        ("scrambler --algorithm pcie --form galois --seed 1 --with seed --stream 16", "--sim ghdl"),
        ("scrambler --algorithm wifi --with seed --reset async-low", "--sim icarus"),
        ("prbs --order 9 --form fibonacci --seed 1 --inverted --with seed", "--sim netlist"),
        ("prbs --order 9 --data-width 512", "--sim netlist"),
        ("prbs --poly x^4+x^3+x^2+1 --init 1 --data-width 3", "--sim netlist"),
    ];
    cases.par_iter().for_each(|(code, how)| {
        stdout(&format!("verify {code} --emit both --effort fast {how} --vectors 2000"));
    });
}

#[test]
fn bad_requests_get_a_way_out() {
    for (words, way_out) in [
        ("prbs --order 7 --init 0", "all ones"),
        ("scrambler --poly x^7+x^4+1 --init 0", "all ones"),
        ("scrambler --poly x^7+x^4+1 --init 0x80", "0x7f"),
        ("scrambler --poly x^3+1", "another --init"),
        ("scrambler --poly x^7+x^4", "its 1"),
        ("scrambler --poly x^7+x^4+1 --seed 5", "--form fibonacci"),
        ("scrambler --poly x^7+x^4+1 --form galois", "--seed 0x7f"),
        ("scrambler --poly x^7+x^4+1 --form galois --init 5", "--seed"),
        ("scrambler --poly x^7+x^4+1 --form galois --seed 0", "--seed 0x7f"),
        ("scrambler --poly x^7+x^4+1 --form fibonacci --seed 0x80", "0x7f"),
        ("scrambler --poly x^7+x^4+1 --form fibonacci --seed 1 --self-sync", "--init"),
        ("scrambler --poly x^3+1 --form fibonacci --seed 7", "another --seed"),
        ("scrambler --algorithm pci", "pcie"),
        ("scrambler --algorithm dvb --stream 12", "--stream 16"),
        ("scrambler --algorithm dvb --stream 0", "--stream 1"),
        ("scrambler --algorithm 64b66b --with seed", "leave out --with seed"),
        ("prbs --order 7 --emit decoder --with seed", "--emit both"),
        ("prbs --order 8", "--poly"),
        ("prbs --order 7 --data-width 2049", "2048"),
        ("encode prbs --order 7 '00 00 00'", "--hex"),
    ] {
        let refused = command(words).assert().code(2).stdout("");
        let complaint = text(&refused.get_output().stderr);
        assert!(complaint.split_once("hint: ").unwrap().1.contains(way_out), "{complaint}");
    }
}

#[test]
fn a_wide_self_synchronising_scrambler_is_no_chain() {
    let words = "scrambler --poly x^7+x^6+1 --self-sync --data-width 384 --effort fast";
    // Bit by bit the chain would have 64 links; six doublings of its taps span the word.
    assert!(crate::sizes::size(words).1 <= 8);
    stdout(&format!("verify {words} --sim netlist --vectors 256"));
}

#[test]
fn a_data_sheets_register_gives_its_bytes() {
    for (words, bytes) in [
        ("--poly x^9+x^5+1 --form fibonacci --seed 0x1FF", "ffe11d9a"),
        ("--poly x^17+x^14+1 --form fibonacci --seed 0x18e38 --bit-order msb-first", "1c71b91ba9"),
        ("--algorithm ccsds-long", "1c71b91ba9"),
        ("--poly x^16+x^15+x^13+x^4+1 --form galois --seed 0xFFFF", "8d76d2c2"),
        ("--poly x^16+x^5+x^4+x^3+1 --form galois --seed 0xFFFF", "ff17c014"),
        ("--poly x^15+x^14+1 --form history --init 0xa9 --bit-order msb-first", "03f60834"),
        // Eight ones and seven zeros lie behind, so bit 7 is the first whose two taps differ.
        ("--algorithm jesd204b", "01000600"),
        // The example of 802.11's annex starts from 1011101, with 01101100 00011001.
        ("--algorithm wifi --init 0x5d --bit-order msb-first", "6c19"),
    ] {
        let zeros = "0".repeat(bytes.len());
        let encoded = command(&format!("encode scrambler {words} 0x{zeros}")).assert();
        encoded.stdout(format!("0x{bytes}\n")).stderr("");
    }
}

#[test]
fn each_form_is_the_register_that_it_describes() {
    let mut random = fastrand::Rng::with_seed(1);
    for degree in [2, 3, 8, 31, 64, 65, 127, 128] {
        let mask = u128::MAX >> (128 - degree);
        let mut low = random.u128(..) & mask | 1;
        // With an odd number of terms no seed is stuck.
        low ^= u128::from(low.count_ones() % 2) << 1;
        let seed = (random.u128(..) & mask).max(1);
        let terms: String =
            (0..degree).rev().filter(|i| low >> i & 1 == 1).map(|i| format!("+x^{i}")).collect();
        for form in ["fibonacci", "galois"] {
            let mut register = seed;
            let step = |_| {
                let (top, bottom) = (register >> (degree - 1), register & 1);
                let sum = u128::from((register & low).count_ones() % 2);
                let (out, next) = match form {
                    "galois" => (top, register << 1 & mask ^ (low * top)),
                    _ => (bottom, register >> 1 | sum << (degree - 1)),
                };
                register = next;
                out as u16
            };
            let expected: Vec<u16> = (0..300).map(step).collect();
            let words =
                format!("scrambler --poly x^{degree}{terms} --form {form} --seed {seed:#x}");
            assert_eq!(
                words.parse::<Code>().unwrap().encode(&[0; 300]).unwrap(),
                expected,
                "{words}"
            );
            assert_eq!(json(&format!("info {words}"))[form]["seed"], format!("{seed:#x}"));
        }
    }
}

#[test]
fn a_usual_pattern_keeps_its_sequence_in_every_form() {
    let sent =
        stdout(&format!("encode prbs --order 7 --form fibonacci --seed 0x7f {}", "0".repeat(40)));
    assert_eq!(sent.trim(), "1".repeat(7) + &digits(&sequence(&[7, 6], 33)));
}

#[test]
fn an_init_without_a_form_leads_to_the_data_sheets_register() {
    for family in ["scrambler", "prbs"] {
        let notes = text(&output(&format!("info {family} --poly x^9+x^5+1 --init 0x1FF")).stderr);
        let (_, offered) = notes.lines().next().unwrap().rsplit_once(": hdlgen ").unwrap();
        assert_eq!(stdout(&format!("encode {offered} 0x00000000")), "0xffe11d9a\n");
    }
}

#[test]
fn verify_tells_the_registers_seed_from_the_vectors() {
    let drawn = "scrambler --poly x^9+x^5+1 --form fibonacci";
    let rtl = around("scrambler --algorithm cc1101", "").replace("module core", "module mine");
    let run = |words: String| check(&format!("verify {words} --sim icarus --vectors 100"), &rtl);
    for (words, seed) in [
        (format!("{drawn} --seed 0x1FF"), 0),
        (format!("--seed 3 {drawn} --seed=0x1FF"), 3),
        (format!("{drawn} --seed 0x1FF --seed 4"), 4),
        (format!("{drawn} --vector-seed 5 --seed 0x1FF"), 5),
        ("scrambler --algorithm cc1101 --seed 6".into(), 6),
    ] {
        assert!(text(&run(words).stdout).contains(&format!("(seed {seed})")), "{seed}");
    }
    let failure = assert_ends(&run(format!("--seed 9 {drawn} --seed 0x1FE")), 1, &["FAIL"]);
    let (_, again) = failure.trim().rsplit_once("to repeat: hdlgen ").unwrap();
    let again = check(&again.replace(" --rtl mine.v --top mine", ""), &rtl);
    assert_eq!(text(&again.stderr), failure);
}

#[test]
fn decode_names_the_reading_in_which_a_pattern_fits() {
    for (sent, taken, tip) in [
        ("--order 31 --inverted", "--order 31", "with --inverted"),
        ("--order 15", "--order 15 --inverted", "without --inverted"),
        ("--order 23 --bit-order msb-first", "--order 23", "with --bit-order msb-first"),
        ("--poly x^9+x^4+1", "--order 9", "with the reciprocal, --poly x^9+x^4+1 --form history"),
    ] {
        let bytes = stdout(&format!("encode prbs {sent} 0x{}", "00".repeat(40)));
        let decoded = command(&format!("decode prbs {taken} {bytes}")).assert().code(1);
        let message = text(&decoded.get_output().stderr);
        assert!(message.ends_with(&format!("they fit it {tip}\n")), "{message}");
    }
}

#[test]
fn a_stream_begins_the_standards_bytes_anew_in_each_frame() {
    STANDARDS[1..4].par_iter().zip([1, 3, 4]).for_each(|((name, bytes), lanes)| {
        let beats = [5, 1, 8].map(|length| beats_of(&vec![0; length], lanes)).concat();
        let got = exchange_beside(&format!("scrambler --algorithm {name}"), lanes, &beats, &[]);
        assert_eq!(got, [&bytes[..10], &bytes[..2], bytes]);
    });
}

#[test]
fn a_self_synchronising_stream_runs_on_over_the_bytes_that_are_kept() {
    // Zeros become the register's own sequence.
    let byte = |bits: &[u8]| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit);
    let line: Vec<u8> = sequence(&[58, 39], 8 * 24).chunks(8).map(byte).collect();
    let cuts = [0..5, 5..6, 6..13, 13..15, 15..24];
    let run = |part: &str, bytes: &[u8]| {
        let mut beats = cuts.clone().map(|cut| beats_of(&bytes[cut], 4)).concat();
        beats.insert(3, ("x".into(), 0, true));
        exchange_beside(&format!("scrambler --algorithm 64b66b --emit {part}"), 4, &beats, &[])
            .concat()
    };
    let digits: String = line.iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!([run("encoder", &[0; 24]), run("decoder", &line)], [digits, "00".repeat(24)]);
}

#[test]
fn a_gap_in_tkeep_passes_and_counts_as_a_byte() {
    let beats = [(1, false), (0, false), (2, true), (3, true)].map(|it| ("0".into(), it.0, it.1));
    // Of ff 17 c0 14 b2 e7.
    assert_eq!(exchange_beside("scrambler --algorithm pcie", 2, &beats, &[]), ["ffe7", "ff17"]);
}

/// Bluetooth LE's register holds a one, and above it the channel from its top bit down.
#[test]
fn each_frame_is_whitened_from_its_own_seed() {
    let words = "scrambler --poly x^7+x^4+1 --form galois --seed 1 --with seed";
    // The data PDU of Bluetooth's sample data on channel 16; a seed of zero; channel 37.
    let pdu = [0x16, 5, 1, 2, 3, 4, 5, 0x45, 0xd0, 0xd2];
    let beats = [&pdu[..], &[0xab, 0xcd], &[0; 5]].map(|frame| beats_of(frame, 4)).concat();
    let got = exchange_beside(words, 4, &beats, &[("seed", 7, "05 x x 00 53 x")]);
    assert_eq!(got, ["c69b5231dbbe9d4df419", "abcd", "8dd257a13d"]);
}

/// The example of 802.11's annex starts from 1011101, with 01101100 00011001. From ones the standard
/// has 00001110 11110010.
#[test]
fn a_seed_is_taken_with_start_and_by_either_kind_of_reset() {
    let run = |code: &str, ports: &str, (reset, pulse): (&str, &str), then: &str| {
        let pin = if reset == "async-low" { ".rst_n(!rst)" } else { ".rst(rst)" };
        let body = format!(
            "reg clk = 0, rst = 0, valid = 0, start = 0; reg [6:0] seed = 7'h5d;
            dut u (.clk(clk), {pin}, .seed(seed), {ports});
            task tick; begin #1 clk = 1; #1 clk = 0; if (valid) $write(\"%h\", u.data_out); end endtask
            initial begin #1 rst = 1; {pulse} seed = 7'bx; tick; valid = 1; tick; tick; {then} end"
        );
        let words = format!("{code} --with seed --bit-order msb-first --reset {reset}");
        simulate(&words, &body).concat()
    };
    // No clock runs during the asynchronous one.
    for reset in [("sync-high", "tick; rst = 0;"), ("async-low", "#1 rst = 0; tick;")] {
        assert_eq!(run("prbs --poly x^7+x^4+1", ".en(valid)", reset, ""), "6c19");
        let ports = ".valid_in(valid), .start(start), .data_in(8'b0)";
        let then = "start = 1; seed = 0; tick; seed = 7'h7f; tick; start = 0; seed = 7'bx; tick;";
        assert_eq!(run("scrambler --algorithm wifi", ports, reset, then), "6c19000ef2");
    }
}

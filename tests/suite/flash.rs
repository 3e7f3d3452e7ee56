//! `--invert erased` and `--strengths`. The check bytes are those of Linux's BCH, from bchlib 2.1.3.
//! Those for erased flash have the mask of Linux's NAND driver: the complement of the check bytes
//! of a sector of all ones.

use hdlgen::Code;
use rayon::prelude::*;

use crate::bench::simulate;
use crate::command::{json, output, stdout, text};

/// Byte i is 7i + 3.
fn sector(bytes: usize) -> String {
    (0..bytes).map(|at| format!("{:02x}", (7 * at + 3) % 256)).collect()
}

/// Of a sector of 30 bytes, for erased flash, in GF(512), at t = 1 and t = 3.
const SMALL: &str = "bch --k 240 --strengths 1,3,2 --field-poly 0x211 --invert erased";
const SMALL_CHECKS: [&str; 2] = ["7fff", "8aeb949f"];

#[test]
fn each_strength_has_the_check_bytes_of_linux() {
    let cases = [
        (512, "4,8,16", 0, "ccb5fa2e4cfad0", "e4a63617da56af"),
        (512, "4,8,16", 1, "5b0fac81b931e94ceaad77880a", "b45e828854a2738e7dd492acbf"),
        (
            512,
            "4,8,16",
            2,
            "f1a9ab186df7f65753fbebb4ee45091f3791a749f62b976b14cc",
            "6b7e4489e5770da055c1b72ba761d96a3572fea91297894b64e2",
        ),
        (1024, "8,24", 0, "aa65e753e689e97be1167f6c0b73", "5c3fa6a7fed9a205cec0bf938102"),
        // Alone, t = 1 would lie in GF(256).
        (30, "1,3", 0, "2480", SMALL_CHECKS[0]),
        (30, "1,3", 1, "37996060", SMALL_CHECKS[1]),
    ];
    for (bytes, list, index, plain, erased) in cases {
        let data = sector(bytes);
        let code = format!("bch --k {} --strengths {list} --strength {index}", 8 * bytes);
        for (invert, checks) in [("", plain), ("--invert erased", erased)] {
            let codeword = stdout(&format!("encode {code} {invert} --hex {data}"));
            assert_eq!(codeword.trim(), format!("{data}{checks}"), "{code} {invert}");
        }
    }
}

/// Sends blocks of bytes without a pause, each with its strength, which is unknown after the first
/// beat. Gives a line for each block that comes out, with `flags`; then the clocks from the first
/// beat in to the last, and those from the first beat out to the last.
fn back_to_back(emit: &str, blocks: &[(usize, String)], flags: &str) -> Vec<String> {
    let beats = |(strength, bytes): &(usize, String)| -> String {
        let beat = |at: usize| {
            let strength = if at == 0 { strength.to_string() } else { "2'bx".into() };
            format!("send('h{}, {strength});", &bytes[at..at + 2])
        };
        (0..bytes.len()).step_by(2).map(beat).collect()
    };
    let sent: String = blocks.iter().map(beats).collect();
    let body = format!(
        "reg clk = 0, rst = 1, valid = 0; reg [7:0] data; reg [1:0] strength;
        integer first_in = 0, last_in, first_out = 0, last_out;
        dut u (.clk(clk), .rst(rst), .s_axis_tdata(data), .s_axis_tvalid(valid),
          .strength(strength), .m_axis_tready(1'b1));
        always #1 clk = !clk;
        always @(negedge clk) if (!rst && u.m_axis_tvalid) begin
          if (!first_out) first_out = $time;
          last_out = $time;
          $writeh(u.m_axis_tdata);
          if (u.m_axis_tlast) $display({flags});
        end
        task send(input [7:0] word, input [1:0] index);
          begin data = word; strength = index; valid = 1; while (!u.s_axis_tready) #2; #2 valid = 0; end
        endtask
        initial begin
          #2 rst = 0; #2 first_in = $time; {sent} last_in = $time; strength = 2'bx;
          #400 $display(\"%0d\\n%0d\", (last_in - first_in) / 2, (last_out - first_out) / 2 + 1);
          $finish;
        end"
    );
    simulate(&format!("{SMALL} --stream 8 --packed --effort fast --emit {emit}"), &body)
}

#[test]
fn the_encoder_changes_its_strength_without_a_gap() {
    let (data, erased) = (sector(30), "ff".repeat(30));
    let [weak, strong] = SMALL_CHECKS.map(|checks| format!("{data}{checks}"));
    // The index 3 is past the list.
    let blocks = [(0, &data), (1, &data), (0, &data), (3, &data), (2, &erased), (0, &erased)];
    let out = back_to_back("encoder", &blocks.map(|(index, data)| (index, data.clone())), "");
    let codewords = [weak.clone(), strong.clone(), weak, strong, "ff".repeat(33), "ff".repeat(32)];
    assert_eq!(out[..6], codewords);
    assert_eq!(out[7], (codewords.concat().len() / 2).to_string());
}

#[test]
fn the_decoder_changes_its_strength_without_a_gap() {
    let (data, erased) = (sector(30), "ff".repeat(30));
    let [weak, strong] = SMALL_CHECKS.map(|checks| format!("{data}{checks}"));
    // The sector opens with 03.
    let opening = |byte: &str, word: &str| format!("{byte}{}", &word[2..]);
    let cases = [
        (1, opening("e3", &strong), &data, 3),
        (0, opening("83", &weak), &data, 1),
        (0, weak.clone(), &data, 0),
        (3, opening("00", &strong), &data, 2),
        (0, "ff".repeat(32), &erased, 0),
        (2, opening("7e", &"ff".repeat(33)), &erased, 2),
        (0, opening("02", &weak), &data, 1),
        (1, "ff".repeat(34), &erased, 0),
    ];
    let blocks = Vec::from_iter(cases.iter().map(|case| (case.0, case.1.clone())));
    let out = back_to_back("decoder", &blocks, "\" %0d %0d\", u.error_count, u.uncorrectable");
    assert_eq!(out[..8], cases.each_ref().map(|case| format!("{} {} 0", case.2, case.3)));
    assert_eq!(out[8], blocks.iter().map(|block| block.1.len() / 2).sum::<usize>().to_string());
}

/// Each solver skips the syndromes that a weaker code lacks in a way of its own.
#[test]
fn every_solver_keeps_the_promise_at_each_strength() {
    let cases = [
        ("bch --k 5 --strengths 5,1,2 --stream 3 --invert erased", "Chien search", "icarus"),
        ("bch --k 8 --strengths 1,2 --stream 32", "solvers that take turns", "netlist"),
        ("bch --q 4 --k 7 --strengths 2,1 --stream 2 --first-root 0", "Forney", "netlist"),
        ("reed-solomon --k 9 --strengths 1,3,2 --stream 2 --invert erased", "Forney", "icarus"),
        ("reed-solomon --q 256 --k 26 --strengths 2,5", "table of inverses", "netlist"),
        ("reed-solomon --k 61 --strengths 1,4 --first-root 3", "on 3 multipliers", "netlist"),
    ];
    cases.par_iter().for_each(|(code, method, simulator)| {
        let words = format!("{code} --packed --emit both --effort fast");
        let design = stdout(&words).replace("\n//", "");
        assert!(design.split_whitespace().collect::<Vec<_>>().join(" ").contains(method), "{code}");
        let report = stdout(&format!("verify {words} --sim {simulator} --vectors 500"));
        assert_eq!(report.matches("PASS").count(), 2, "{code}\n{report}");
    });
}

#[test]
fn all_ones_become_the_codeword_of_all_ones() {
    for (code, k, ones) in [
        ("secded --k 8", 8, 1),
        ("reed-muller --r 1 --m 3", 4, 1),
        ("cyclic --n 12 --poly 0x13 --interleave 2", 16, 1),
        ("hamming --q 4 --n 5", 3, 3),
        ("preset ccsds --shorten 3", 220, 255),
    ] {
        let code: Code = format!("{code} --invert erased").parse().unwrap();
        assert!(code.encode(&vec![ones; k]).unwrap().iter().all(|&symbol| symbol == ones));
    }
    // Five symbols of ten bits leave six bits of padding.
    let code = "reed-solomon --q 1024 --k 3 --t 1 --invert erased";
    assert_eq!(stdout(&format!("encode {code} --hex ffffff3f")).trim(), "ff".repeat(7));
    let spread = stdout(&format!("encode {code} --byte-lanes --hex ff03ff03ff03"));
    assert_eq!(spread.trim(), "ff03".repeat(5));
}

#[test]
fn info_lists_the_strengths_in_the_field_of_the_strongest() {
    let listed = &json("info reed-solomon --k 11 --strengths 3,1")["strengths"];
    assert_eq!([&listed[0]["n"], &listed[1]["n"]], [17, 13]);
    assert_eq!(
        listed[1]["fingerprint"],
        json("info reed-solomon --k 11 --t 1 --q 32")["fingerprint"]
    );
}

#[test]
fn what_is_not_built_is_refused_with_a_way_out() {
    let code = "bch --k 16 --strengths 1,2,3";
    for (words, hint) in [
        (code.to_owned(), "give --stream 8 --packed"),
        (format!("{code} --stream 4 --packed --framing tlast"), "leave out --framing"),
        (format!("{code} --stream 4 --packed --correct 1"), "leave out --correct"),
        (format!("{code} --stream 24 --packed --emit decoder"), "give --stream 20"),
        (format!("{code} --interleave 2"), "leave out --interleave"),
        (format!("{code} --invert 0x1"), "give --invert erased"),
        (format!("{code} --t 2"), "leave out --t"),
        (format!("encode {code} 0x1"), "--strength 0"),
        (format!("encode {code} --strength 3 0x1"), "give --strength 2"),
        ("bch --k 16 --strengths 2,2".into(), "name each once"),
        ("bch --k 16 --strengths 2".into(), "give --t 2"),
        ("hamming --q 3 --n 4 --invert erased".into(), "a field of 2^m elements"),
    ] {
        let output = output(&words);
        let said = text(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains(hint), "{words}\n{said}");
    }
}

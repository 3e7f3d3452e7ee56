//! Huffman and Shannon-Fano codes: the model by the command, and the circuits in simulators.

#[path = "../../benches/bench/casez.rs"]
mod casez;

use fastrand::Rng;
use rayon::prelude::*;
use serde_json::json;

use crate::bench::{literal, simulate};
use crate::command::{command, json, output, stdout, text};
use crate::sizes::size;

#[test]
fn worked_examples_have_their_lengths() {
    let weights = "--weights 0.1,0.1,0.2,0.2,0.4";
    let cases: [(&str, f64, f64, &[usize]); 6] = [
        (&format!("shannon-fano {weights}"), 2.1219, 2.8, &[4, 4, 3, 3, 2]),
        (&format!("shannon-fano {weights} --radix 3"), 1.3388, 1.8, &[3, 3, 2, 2, 1]),
        (&format!("shannon-fano {weights} --block 2"), 2.1219, 2.3, &[]),
        ("huffman --weights 1/10,1/10,1/5,1/5,2/5", 2.1219, 2.2, &[]),
        ("huffman --weights 1,1,1,1,1,1,1,1", 3.0, 3.0, &[3; 8]),
        ("huffman --weights 8,4,2,1,1 --max-length 3", 1.875, 2.0, &[1, 3, 3, 3, 3]),
    ];
    for (code, entropy, average, lengths) in cases {
        let info = json(&format!("info {code}"));
        assert!((info["entropy"].as_f64().unwrap() - entropy).abs() < 5e-5, "{code}");
        assert_eq!(info["average_length"], average, "{code}");
        assert!(lengths.is_empty() || info["lengths"] == json!(lengths), "{code}");
    }
}

#[test]
fn a_lone_symbol_and_weights_of_zero_work() {
    for family in ["huffman", "shannon-fano"] {
        assert_eq!(json(&format!("info {family} --weights 5"))["codewords"], json!(["0"]));
        let info = json(&format!("info {family} --weights 0,1,0,1"));
        assert_eq!(info["codewords"], json!(["", "0", "", "1"]));
    }
}

#[test]
fn messages_go_there_and_back() {
    let code = "huffman --weights a=4,b=2,c=1,d=1";
    assert_eq!(stdout(&format!("encode {code} a,d,b cab")), "011110\n110010\n");
    assert_eq!(stdout(&format!("decode {code} 011110")), "a,d,b\n");
    assert_eq!(json(&format!("decode {code} 011110"))["message"], json!([0, 3, 1]));
    let cut = output(&format!("decode {code} 011"));
    assert_eq!(cut.status.code(), Some(1));
    assert!(text(&cut.stdout).contains("ends inside the codeword at digit 1"));
}

#[test]
fn names_stay_text_in_the_header() {
    let design = "huffman --weights - --emit both --effort fast --sim icarus --vectors 100";
    let table = "name,count\n*/,4\n\"a\nendmodule\",2\n\\,1\n`define,1\n";
    command(&format!("verify {design}")).write_stdin(table).assert().success();
    let written = command("huffman --weights -").write_stdin(table).assert().success();
    assert!(text(&written.get_output().stdout).contains(r#"1 is "a\nendmodule""#));
}

#[test]
fn impossible_codes_are_refused_with_the_cause() {
    for (words, cause) in [
        ("huffman --weights 1,-1", "is negative"),
        ("huffman --weights 0,0", "above zero"),
        ("huffman --lengths 1,1,2", "Kraft"),
        ("huffman --weights 1,1,1,1,1 --max-length 2", "--max-length 3"),
        ("huffman --weights 1,2,3,4,5 --block 7", "--block 6"),
        ("shannon-fano --weights 1,1 --radix 1", "--radix"),
        ("shannon-fano --weights 1,1e-30", "limit of 64 digits"),
        ("huffman --weights 1,1 --data-width 0", "--data-width"),
    ] {
        let refused = command(words).assert().code(2).stdout("");
        assert!(text(&refused.get_output().stderr).contains(cause), "{words}");
    }
}

fn random_design(random: &mut Rng) -> String {
    let (radix, block) = (*random.choice(&[2, 2, 2, 2, 3, 4, 5, 8]).unwrap(), random.u32(1..=2));
    let (count, spread) = (random.u32(1..=if block == 1 { 90 } else { 6 }), random.u32(1..20));
    let weight = |index| (random.u32(u32::from(index == 0)..6) << random.u32(..spread)).to_string();
    let weights = (0..count).map(weight).collect::<Vec<_>>().join(",");
    let family = random.choice(["huffman", "shannon-fano"]).unwrap();
    let width = random.choice([1, 2, 3, 7, 8, 12, 16, 32, 33]).unwrap();
    format!("{family} --weights {weights} --radix {radix} --block {block} --data-width {width}")
}

#[test]
fn circuits_of_every_shape_agree_with_the_model() {
    (0..80).into_par_iter().for_each(|seed| {
        let design = random_design(&mut Rng::with_seed(seed));
        stdout(&format!("verify {design} --emit both --effort fast --sim netlist --vectors 3000"));
    });
}

#[test]
fn the_verilog_agrees_with_the_model_and_shows_no_x() {
    for design in [
        &casez::code(),
        "huffman --lengths 2,0,2,3,5 --data-width 3 --reset async-low",
        "shannon-fano --weights 9,3,1 --radix 3 --block 2 --data-width 10",
        "huffman --weights 1 --data-width 1",
    ] {
        stdout(&format!("verify {design} --emit both --effort fast --sim icarus --vectors 1500"));
    }
}

#[test]
fn the_byte_code_s_circuits_keep_their_size() {
    for (part, cells, depth) in [("encoder", 198, 8), ("decoder", 328, 9)] {
        let found = size(&format!("{} --emit {part} --target lut4", casez::code()));
        assert!(found.0 <= cells && found.1 <= depth, "{part}: {found:?}");
    }
}

#[test]
fn the_benchmark_s_baseline_decodes_the_same_code() {
    let folder = tempfile::tempdir().unwrap();
    let check = |verilog: String| {
        std::fs::write(folder.path().join("plain.v"), verilog).unwrap();
        let options = "--emit decoder --effort fast --sim icarus --vectors 1000";
        let words = format!("verify {} {options} --rtl plain.v --top plain", casez::code());
        command(&words).current_dir(&folder).assert()
    };
    check(casez::baseline("plain")).success();
    check(casez::baseline("plain").replace("8'd77}", "8'd78}")).code(1);
    check(casez::baseline("plain").replace("invalid <= ended", "invalid <= 0")).code(1);
}

/// Sends bytes through the encoder into a buffer, and from there through the decoder. Gives the
/// bytes that come out, and the clocks from the first to the last.
fn through_both(design: &str, bytes: &[u8], width: usize) -> (Vec<u8>, usize) {
    let symbols: Vec<u16> = bytes.iter().map(|&byte| byte.into()).collect();
    // Icarus takes no literal of more than a few thousand digits.
    let pieces: Vec<String> = symbols.chunks(64).rev().map(|piece| literal(piece, 8)).collect();
    let body = format!(
        "reg clk = 0, rst = 1; integer sent = 0, stored = 0, taken = 0, clock = 0;
        reg [{width}-1:0] words [0:{count}]; integer digits = 0;
        wire [8*{count}-1:0] bytes = {{{all}}};
        dut_enc e (.clk(clk), .rst(rst), .s_axis_tdata(bytes[8*sent +: 8]),
            .s_axis_tvalid(!rst && sent < {count}), .s_axis_tlast(sent == {count} - 1),
            .m_axis_tready(1'b1));
        dut_dec d (.clk(clk), .rst(rst), .s_axis_tdata(words[taken]), .s_axis_tuser(digits),
            .s_axis_tvalid(digits > 0 && taken < stored), .s_axis_tlast(taken == stored - 1),
            .m_axis_tready(1'b1));
        always #1 clk = !clk;
        initial #({count} * 40) $finish;
        always @(posedge clk) begin
          rst <= 0; clock <= clock + 1;
          if (e.s_axis_tvalid) begin sent <= sent + 1; if (!e.s_axis_tready) $display(\"stall\"); end
          if (!rst && e.m_axis_tvalid) begin
            words[stored] <= e.m_axis_tdata; stored <= stored + 1;
            if (e.m_axis_tlast) digits <= e.m_axis_tuser;
          end
          if (d.s_axis_tvalid && d.s_axis_tready) taken <= taken + 1;
          if (!rst && d.m_axis_tvalid) begin
            $display(\"%0d %0d\", d.invalid ? 256 : d.m_axis_tdata, clock);
            if (d.m_axis_tlast) $finish;
          end
        end",
        count = bytes.len(),
        all = pieces.join(",\n"),
    );
    let lines =
        simulate(&format!("{design} --emit both --effort fast --data-width {width}"), &body);
    let beats: Vec<(&str, &str)> = lines.iter().map(|line| line.split_once(' ').unwrap()).collect();
    let [first, last] = [0, beats.len() - 1].map(|at| beats[at].1.parse::<usize>().unwrap());
    (beats.iter().map(|beat| beat.0.parse().unwrap()).collect(), last - first + 1)
}

#[test]
fn a_text_file_comes_back_whole_at_a_byte_a_clock() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/source-codes.md");
    let file = std::fs::read(path).unwrap();
    let design = format!("huffman --sample {}", shlex::try_quote(path).unwrap());
    let (bytes, clocks) = through_both(&design, &file, 32);
    assert_eq!(text(&bytes), text(&file));
    assert_eq!(clocks, file.len());
}

#[test]
fn the_pace_holds_for_the_longest_codewords_and_the_shortest() {
    // 255 has one bit, and 0 has fourteen.
    let mut lengths = vec!["0"; 256];
    (lengths[0], lengths[7], lengths[255]) = ("14", "6", "1");
    let design = format!("huffman --lengths {}", lengths.join(","));
    let bytes = [&[0; 40][..], &[255; 70], &[0, 255, 7].repeat(20), &[0; 40]].concat();
    for width in [14, 15, 28, 32] {
        assert_eq!(through_both(&design, &bytes, width), (bytes.clone(), bytes.len()), "{width}");
    }
}

/// JPEG's table for luminance AC coefficients (ITU-T T.81, K.5), as `--codewords` takes it.
fn jpeg_codewords() -> String {
    let counts = [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125];
    let shorter = [
        0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13, 0x51, 0x61,
        0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42, 0xB1, 0xC1, 0x15, 0x52,
        0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82,
    ];
    let is_long = |symbol: &usize| (1..=10).contains(&(symbol % 16)) && !shorter.contains(symbol);
    let mut symbols = shorter.into_iter().chain((0..256).filter(is_long));
    let (mut codewords, mut next) = (vec!["-".to_owned(); 256], 0);
    for (length, count) in (1..).zip(counts) {
        for symbol in symbols.by_ref().take(count) {
            codewords[symbol] = format!("{next:0length$b}");
            next += 1;
        }
        next *= 2;
    }
    codewords.join(",")
}

#[test]
fn a_jpeg_table_keeps_its_codewords() {
    let code = format!("huffman --codewords {}", jpeg_codewords());
    let digits = "1010 11111111001 1111111111111110 00".replace(' ', "");
    assert_eq!(stdout(&format!("encode {code} 0x00,0xF0,0xFA,1")).trim(), digits);
    assert_eq!(stdout(&format!("decode {code} {digits}")), "0,240,250,1\n");
    let circuit = "--emit both --bit-order msb-first --with invalid --effort fast";
    stdout(&format!("verify {code} {circuit} --sim icarus --vectors 300"));
}

#[test]
fn only_the_order_within_a_length_is_free() {
    let fingerprint = |code: &str| json(&format!("info huffman {code}"))["fingerprint"].clone();
    assert_eq!(fingerprint("--codewords 10,0,-,11"), fingerprint("--lengths 2,1,0,2"));
    assert_ne!(fingerprint("--codewords 11,0,-,10"), fingerprint("--lengths 2,1,0,2"));
    let table = "Category,Code length,Code word\n0,2,01\n1,2,00\n2,1,-\n";
    command("encode huffman --codewords - 0,1").write_stdin(table).assert().stdout("0100\n");
    for (codewords, cause) in
        [("1,00,01", "not canonical"), ("0,01", "begins"), ("0,2", "no digit")]
    {
        let refused = output(&format!("info huffman --codewords {codewords}"));
        assert!(text(&refused.stderr).contains(cause), "{codewords}");
    }
}

//! `hdlgen verify`: what it covers, what it catches, and what it says.

use rayon::prelude::*;

use crate::command::{command, output, stdout, text};
use crate::rtl::{
    CONTROL_FAULTS, HAMMING, REGISTERED, around, assert_ends, assert_passes, changed, check,
};

const ICARUS: &str = "verify hamming --k 4 --sim icarus";

#[test]
fn the_report_says_what_was_covered() {
    let report = stdout("verify secded --k 32 --emit both --sim icarus --vectors 1400");
    // 39 choose 2, and 2^7.
    for line in ["pattern of 1 error: 39", "pattern of 2 errors: 741", "every syndrome: 128"] {
        assert!(report.contains(line), "{report}");
    }
    assert!(report.contains("PASS secded_39_32_enc") && report.contains("PASS secded_39_32_dec"));
    assert!(stdout(&format!("{ICARUS} --emit decoder")).contains("every input: 128\n"));
}

#[test]
fn a_mismatch_shows_its_values_and_a_command_that_repeats_it() {
    let folder = tempfile::Builder::new().prefix("a b'\"$(c);").tempdir().unwrap();
    let run = |words: &str| {
        command(words).current_dir(&folder).env("TMPDIR", folder.path()).output().unwrap()
    };
    let (name, quoted) = ("it's \"a\" $file.v", r#"'it'\''s "a" $file.v'"#);
    for simulator in ["verilator", "icarus"] {
        let words = format!("verify hamming --k 4 --sim {simulator} --rtl {quoted} --top mine");
        std::fs::write(folder.path().join(name), HAMMING).unwrap();
        assert_passes(&run(&words));
        std::fs::write(folder.path().join(name), changed(HAMMING, "1110", "0110")).unwrap();
        let values = ["data_in = 0x8", "expected  code_out = 0x78", "got       code_out = 0x68"];
        let message = assert_ends(&run(&words), 1, &values);
        let again = message.split_once("to repeat: hdlgen ").unwrap().1;
        assert_eq!(text(&run(again).stderr), message);
    }
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1, "temporary files are left");
}

#[test]
fn a_correction_that_works_one_way_fails_with_the_fewest_vectors() {
    let code = "secded --k 32 --emit decoder";
    let shell = "module mine(input [38:0] code_in, output [31:0] data_out, output [6:0] syndrome,
                     output corrected, uncorrectable);
          wire [31:0] right;
          core c(.*, .data_out(right));
          assign data_out = right | code_in[31:0] & 32'h400;
        endmodule";
    let rtl = around(code, shell);
    for seed in 0..8 {
        let words = format!("verify {code} --sim icarus --vectors 1 --seed {seed}");
        assert_ends(&check(&words, &rtl), 1, &["wrong data_out (every pattern of 1 error"]);
    }
}

#[test]
fn statistics_go_to_standard_error() {
    for action in ["verify --sim netlist", "prove"] {
        let output = output(&format!("{action} hamming --k 4 --stats"));
        assert!(output.stdout.starts_with(b"PASS") && text(&output.stderr).contains("flip-flops"));
    }
}

#[test]
fn an_unknown_output_fails() {
    let rtl = changed(HAMMING, "data_in};", "data_in[3:1], data_in == 6 ? 1'bx : data_in[0]};");
    assert_ends(&check(ICARUS, &rtl), 1, &["data_in = 0x6", "got       code_out = 0x6X"]);
}

#[test]
fn stalls_and_resets_find_faults_of_control() {
    let words = "verify parity --k 48 --pipeline 1 --sim icarus --vectors 300";
    assert_passes(&check(words, REGISTERED));
    for (from, to) in CONTROL_FAULTS {
        assert_ends(&check(words, &changed(REGISTERED, from, to)), 1, &["FAIL mine"]);
    }
    let late = check(&words.replace("--pipeline 1", "--pipeline 2"), REGISTERED);
    assert_ends(&late, 1, &["FAIL mine"]);
}

#[test]
fn a_stream_is_held_to_the_rules_of_its_handshake() {
    let code = "cyclic --n 7 --poly x^3+x+1 --stream 1";
    let shell = "module mine(input clk, rst, s_axis_tdata, s_axis_tvalid, m_axis_tready,
                     output s_axis_tready, m_axis_tdata, m_axis_tvalid, m_axis_tlast);
          reg fresh = 1;
          always @(posedge clk) fresh <= 0;
          wire valid;
          assign m_axis_tvalid = valid;
          core c(.*, .rst(rst), .m_axis_tready(m_axis_tready), .m_axis_tvalid(valid));
        endmodule";
    let (words, rtl) = (format!("verify {code} --sim icarus --vectors 2000"), around(code, shell));
    assert_passes(&check(&words, &rtl));
    for (from, to, phrase) in [
        (".m_axis_tready(m_axis_tready)", ".m_axis_tready(1'b1)", "FAIL mine"),
        ("m_axis_tvalid = valid;", "m_axis_tvalid = valid & m_axis_tready;", "hangs"),
        (".rst(rst)", ".rst(fresh)", "after a reset in mid-flight"),
        (".rst(rst)", ".rst(1'b0)", "is X after the reset"),
    ] {
        assert_ends(&check(&words, &changed(&rtl, from, to)), 1, &[phrase]);
    }
}

#[test]
fn only_the_rising_edge_of_the_clock_may_count() {
    let latch =
        changed(REGISTERED, "    if (en) code_out <=", "end always @* if (clk && en) code_out =");
    let latch = changed(&latch, "    if (rst)", "always @(posedge clk) begin if (rst)");
    let one_register =
        changed(REGISTERED, "    if (rst)", "end always @(posedge (!clk)) begin if (rst)");
    let gated = changed(
        REGISTERED,
        "    if (en) code_out",
        "end always @(posedge (clk & en)) begin code_out",
    );
    let gated = changed(&gated, "    if (rst)", "end always @(posedge clk) begin if (rst)");
    let level = changed(REGISTERED, "output reg valid_out", "output valid_out");
    let level = changed(&level, "valid_out <=", "valid <=");
    let level = changed(&level, "  always", "reg valid; assign valid_out = valid & !clk; always");
    let falling = changed(REGISTERED, "posedge clk", "posedge (!clk)");
    let words = "verify parity --k 48 --pipeline 1 --vectors 300";
    for rtl in [&falling, &one_register, &latch, &gated, &level] {
        assert_ends(
            &check(&format!("{words} --sim icarus"), rtl),
            1,
            &["between the rising edges"],
        );
    }
    assert_ends(&check(words, &latch), 1, &["between the rising edges"]);
    let report = text(&check(words, REGISTERED).stdout);
    assert!(
        report.contains("only the rising edge counts") && report.contains("not tried: more than")
    );
}

#[test]
fn a_stream_on_the_falling_edge_fails_in_vhdl() {
    let code = "cyclic --n 7 --poly x^3+x+1 --stream 1 --format vhdl";
    let (words, rtl) =
        (format!("verify {code} --vectors 100"), stdout(&format!("{code} --name mine")));
    assert_passes(&check(&words, &rtl));
    let falling = changed(&rtl, "rising_edge", "falling_edge");
    assert_ends(&check(&words, &falling), 1, &["runs on the falling edge"]);
    let inverted = changed(&rtl, "rising_edge(clk)", "clk = '0' and clk'event");
    assert_ends(&check(&words, &inverted), 1, &["between the rising edges"]);
}

#[test]
fn a_falling_edge_that_the_ports_do_not_show_fails() {
    let rtl = "module half(input c, d, output reg q); always @(negedge c) q <= d; endmodule
        module mine(input clk, rst, en, valid_in, input [1:0] data_in,
                    output reg valid_out, output reg [2:0] code_out);
          reg valid; reg [2:0] code; wire late;
          half h(clk, code[2], late);
          always @(posedge clk) begin
            if (en) {code_out, code} <= {late, code[1:0], ^data_in, data_in};
            if (rst) {valid_out, valid} <= 0; else if (en) {valid_out, valid} <= {valid, valid_in};
          end
        endmodule";
    let words = "verify parity --k 2 --pipeline 2 --vectors 100 --sim";
    for simulator in ["icarus", "verilator"] {
        assert_ends(&check(&format!("{words} {simulator}"), rtl), 1, &["runs on the falling edge"]);
    }
    let unused = changed(rtl, "half h(clk, code[2], late);", "assign late = code[2];");
    assert_passes(&check(&format!("{words} icarus"), &unused));
}

#[test]
fn a_stream_is_held_to_its_kind_of_reset() {
    let code = "cyclic --n 7 --poly x^3+x+1 --stream 1";
    let shell = "module mine(input clk, rst, s_axis_tdata, s_axis_tvalid, m_axis_tready,
                     output s_axis_tready, m_axis_tdata, m_axis_tvalid, m_axis_tlast);
          wire valid, ready;
          assign {m_axis_tvalid, s_axis_tready} = {valid, ready};
          core c(.*, .rst(rst), .s_axis_tready(ready), .m_axis_tvalid(valid));
        endmodule";
    let (words, rtl) = (format!("verify {code} --sim icarus --vectors 100"), around(code, shell));
    let report = |rtl: &str| text(&check(&words, rtl).stdout);
    let (plain, eager) = (report(&rtl), report(&changed(&rtl, "ready};", "ready | rst};")));
    // A message of this code has four bits.
    assert!(
        plain.contains("nothing of more than 4 beats") && !plain.contains("warning"),
        "{plain}"
    );
    assert!(eager.contains("warning: s_axis_tready is high during a reset"), "{eager}");
    let offering = changed(&rtl, "{valid,", "{valid | rst,");
    assert_ends(&check(&words, &offering), 1, &["m_axis_tvalid is high during a reset"]);
    let asynchronous =
        around(&format!("{code} --reset async-low"), &changed(shell, ".rst(rst)", ".rst_n(!rst)"));
    assert_ends(&check(&words, &asynchronous), 1, &["rst is not synchronous"]);
}

#[test]
fn an_asynchronous_reset_must_work_without_the_clock() {
    // Its output falls with the reset, but its registers wait for the edge.
    let code = "cyclic --n 7 --poly x^3+x+1 --stream 1";
    let shell = "module mine(input clk, rst_n, s_axis_tdata, s_axis_tvalid, m_axis_tready,
                     output s_axis_tready, m_axis_tdata, m_axis_tvalid, m_axis_tlast);
          wire valid;
          assign m_axis_tvalid = valid & rst_n;
          core c(.*, .rst(!rst_n), .m_axis_tvalid(valid));
        endmodule";
    let words = format!("verify {code} --reset async-low --sim icarus --vectors 100");
    assert_ends(&check(&words, &around(code, shell)), 1, &["it needs a rising edge"]);
}

#[test]
fn every_kind_of_clocked_core_bears_noise_between_the_edges() {
    [
        "secded --k 4 --emit ram --words 4 --scrub",
        "crc --algorithm CRC-8 --data-width 16 --keep --reset async-low",
        "crc --algorithm CRC-8 --stream 16 --emit decoder --reset sync-low",
        "prbs --order 7",
    ]
    .par_iter()
    .for_each(|code| {
        let words = format!("verify {code} --sim icarus --vectors 100");
        assert_passes(&check(&words, &stdout(&format!("{code} --name mine"))));
    });
}

#[test]
fn a_design_that_stops_or_spins_fails() {
    let with = |line: &str| changed(HAMMING, "endmodule", &format!("{line}\nendmodule"));
    assert_passes(&check(ICARUS, &with("always @(data_in) $display(\"0000000\");")));
    let stops = with("always @(data_in) if (data_in == 9) $finish;");
    assert_ends(&check(ICARUS, &stops), 1, &["ended early"]);
    let spins = with("reg r; always @(data_in) while (data_in == 9) r = !r;");
    assert_ends(&check(&format!("{ICARUS} --timeout 1"), &spins), 1, &["hangs"]);
}

#[test]
fn files_that_do_not_fit_are_bad_input() {
    for action in ["verify --sim icarus", "verify", "prove"] {
        let words = format!("{action} hamming --k 4");
        for (from, to, phrase) in [
            ("[6:0]", "[7:0]", "should be `output [6:0] code_out`"),
            ("data_in", "d", "it lacks `input [3:0] data_in`"),
            ("assign", "asign", "mine.v"),
            ("module mine", "module other", "--top names the module"),
        ] {
            assert_ends(&check(&words, &changed(HAMMING, from, to)), 2, &[phrase]);
        }
        assert_ends(&output(&format!("{words} --rtl absent.v")), 2, &["cannot read absent.v"]);
        assert_ends(&output(&format!("{words} --top mine")), 2, &["--top needs --rtl"]);
        assert_ends(&output(&format!("{words} --rtl a.v --top 'a; b'")), 2, &["no identifier"]);
        assert_ends(&output(&format!("{words} --format dot")), 2, &["no hardware language"]);
    }
    assert_ends(&output(&format!("{ICARUS} --format vhdl")), 2, &["use --sim ghdl"]);
}

#[test]
fn a_missing_tool_is_named_with_its_package() {
    for (words, package) in [
        ("verify", "verilator"),
        ("verify --sim icarus", "iverilog"),
        ("verify --sim ghdl", "ghdl"),
        ("prove", "yosys"),
    ] {
        let output = command(&format!("{words} hamming --k 4")).env("PATH", "").output().unwrap();
        assert_ends(&output, 3, &[&format!("apt-get install {package}")]);
    }
}

#[test]
fn own_vhdl_passes_and_fails() {
    let folder = tempfile::tempdir().unwrap();
    let right = "library ieee; use ieee.std_logic_1164.all;
        entity mine is port (data_in : in std_logic_vector(1 downto 0);
                             code_out : out std_logic_vector(2 downto 0)); end entity;
        architecture a of mine is begin
          code_out <= (data_in(0) xor data_in(1)) & data_in;
        end architecture;";
    let run = |vhdl: &str| {
        std::fs::write(folder.path().join("mine.vhd"), vhdl).unwrap();
        command("verify parity --k 2 --rtl mine.vhd --top mine").current_dir(&folder).output()
    };
    assert_passes(&run(right).unwrap());
    assert_ends(&run(&changed(right, "xor", "or")).unwrap(), 1, &["data_in = 0x3"]);
    assert_ends(&run(&changed(right, "code_out", "q")).unwrap(), 2, &["code_out"]);
}

#[test]
fn a_spread_of_crcs_passes_at_every_width() {
    // Narrower than a byte; reflected on one side only; an initial value that is no palindrome; not
    // whole bytes; the commonest; wider than 64 bits.
    let algorithms =
        ["CRC-5/USB", "CRC-12/UMTS", "CRC-24/BLE", "CRC-15/CAN", "CRC-32", "CRC-82/DARC"];
    let shapes =
        ["", "--emit step", "--keep", "--pipeline 3", "--keep --pipeline 2 --byte-order big"];
    let mut designs = Vec::new();
    for (row, algorithm) in algorithms.into_iter().enumerate() {
        for (column, width) in [1, 8, 24, 64, 72, 512].into_iter().enumerate() {
            let fitting = shapes.iter().filter(|shape| width > 1 || !shape.contains("--keep"));
            let shape = fitting.cycle().nth(row + column).unwrap();
            designs.push(format!("crc --algorithm {algorithm} --data-width {width} {shape}"));
        }
    }
    designs.par_iter().for_each(|design| {
        assert_passes(&output(&format!("verify {design} --sim icarus --vectors 200")));
    });
}

#[test]
fn a_mask_on_the_data_is_undone_in_an_uncorrectable_word_too() {
    // The codeword of 0000 is the mask. This is two check bits from it.
    let (design, word) =
        ("hamming --n 8 --k 4 --invert 0x3 --emit decoder", [1, 1, 0, 0, 1, 1, 0, 0]);
    let ports = ["uncorrectable", "data_out"];
    assert_eq!(crate::bench::parallel(design, "code_in", &word, 1, &ports), ["1", "0000"]);
    for design in [
        design,
        "preset qr-format --emit ram --words 4",
        "parity --q 3 --k 3 --invert 1201 --emit decoder",
    ] {
        stdout(&format!("verify {design} --sim netlist"));
    }
}

#[test]
fn settings_that_cannot_run_are_refused() {
    let mut settings = hdlgen::verify::Settings::default();
    settings.vectors = Some(0);
    let design = "reed-solomon --n 7 --k 3".parse().unwrap();
    let error = hdlgen::verify::simulate(&design, &settings).unwrap_err();
    assert_eq!(error.kind(), hdlgen::ErrorKind::Input, "{error}");
}

#[cfg(unix)]
#[test]
fn a_tool_that_is_too_old_is_called_so() {
    use std::os::unix::fs::PermissionsExt;
    let script = "#!/bin/sh\n[ $1 = --version ] && echo Verilator 4.228 2022-10-01\n";
    let folder = crate::tools::folder_with("verilator", script);
    std::fs::set_permissions(folder.path().join("verilator"), PermissionsExt::from_mode(0o755))
        .unwrap();
    let outcome = command("verify parity --k 2").env("PATH", folder.path()).output().unwrap();
    assert_ends(&outcome, 3, &["verilator 4.228 is too old", "5.002 or later"]);
}

//! `hdlgen prove`: right circuits are proved, and no wrong one is.

use rayon::prelude::*;

use crate::command::{output, stdout};
use crate::rtl::{
    CONTROL_FAULTS, HAMMING, REGISTERED, around, assert_ends, assert_passes, changed, check,
};
use crate::tools::{folder_with, run};

#[test]
fn generated_circuits_are_proved() {
    [
        "secded --k 64 --emit both",
        "secded --k 32 --invert auto --emit both --pipeline 3 --register-inputs",
        "golay --n 24 --emit both",
        "golay --n 23 --emit decoder --pipeline 2 --reset async-low --format systemverilog",
        "crc --algorithm CRC-32 --data-width 64 --emit step",
        "crc --algorithm CRC-12/UMTS --data-width 24 --emit step --pipeline 2",
        "hamming --k 20 --emit both --with code_out,error_out,error_count,inject --target gates",
        "cyclic --n 15 --poly x^8+x^7+x^6+x^4+1 --non-systematic --emit both --complete",
        "bch --k 32 --t 3 --emit decoder",
        "bch --k 32 --t 3 --invert 0x2aaaaaaaaaaaa --emit decoder",
        "reed-solomon --q 16 --n 12 --k 10 --parallel --emit both",
        "reed-muller --r 1 --m 4 --emit both",
        "hamming --q 3 --k 2 --emit both",
        "xor --matrix '1101;0111;0000'",
    ]
    .par_iter()
    .for_each(|design| {
        let report = stdout(&format!("prove {design}"));
        let modules = if design.contains("both") { 2 } else { 1 };
        assert_eq!(report.matches("proved for all inputs").count(), modules, "{report}");
    });
}

#[test]
fn own_text_is_proved_or_refuted() {
    assert_passes(&check("prove hamming --k 4", HAMMING));
    let wrong = check("prove hamming --k 4", &changed(HAMMING, "1110", "0110"));
    assert_ends(&wrong, 1, &["FAIL mine", "data_in = 0x8", "to repeat: hdlgen prove"]);
    let unknown = changed(HAMMING, "data_in};", "data_in[3:1], data_in == 6 ? 1'bx : data_in[0]};");
    assert_ends(&check("prove hamming --k 4", &unknown), 1, &["data_in = 0x6"]);
    let latch = changed(
        HAMMING,
        "assign code_out =",
        "reg [6:0] q; assign code_out = q; always @* if (data_in != 3) q =",
    );
    assert_ends(&check("prove hamming --k 4", &latch), 1, &["FAIL", "data_in = 0x3"]);
}

#[test]
fn one_wrong_input_among_trillions_is_printed() {
    let encoder = "module mine(input [39:0] data_in, output [46:0] code_out);
          wire [46:0] right;
          core c(.data_in(data_in), .code_out(right));
          assign code_out = right ^ {data_in == 40'hc0ffee1234, 41'd0};
        endmodule";
    let decoder = "module mine(input [71:0] code_in, output [63:0] data_out, output [7:0] syndrome,
                       output corrected, uncorrectable);
          wire right;
          core c(.code_in(code_in), .data_out(data_out), .syndrome(syndrome),
                 .corrected(corrected), .uncorrectable(right));
          assign uncorrectable = right ^ (code_in == 72'h5a0123456789abcdef);
        endmodule";
    let step = "module mine(input [31:0] crc_in, input [63:0] data_in, output [31:0] crc_out);
          core c(.crc_in(crc_in), .data_in(data_in == 64'hfeedfacecafebeef ? 64'd0 : data_in),
                 .crc_out(crc_out));
        endmodule";
    for (design, shell, input) in [
        ("secded --k 40", encoder, "data_in = 0xc0ffee1234"),
        ("secded --k 64 --emit decoder", decoder, "code_in = 0x5a0123456789abcdef"),
        ("crc --algorithm CRC-32 --data-width 64 --emit step", step, "0xfeedfacecafebeef"),
    ] {
        assert_ends(
            &check(&format!("prove {design}"), &around(design, shell)),
            1,
            &["FAIL", input],
        );
    }
    let rare = changed(REGISTERED, "^data_in,", "^data_in ^ (data_in == 48'hdeadbeef0bad),");
    assert_ends(&check("prove parity --k 48 --pipeline 1", &rare), 1, &["0xdeadbeef0bad"]);
}

/// Each of these would take minutes to go through, or is past the limit.
#[test]
fn a_counterexample_is_sought_before_long_work() {
    for (code, widths, input) in [
        ("parity --k 32", (32, 33), "deadbeef"),
        ("secded --k 30", (30, 37), "3eadbeef"),
        ("parity --q 3 --k 24", (48, 50), "219a6412a965"),
    ] {
        let shell = format!(
            "module mine(input [{}-1:0] data_in, output [{1}-1:0] code_out);
               wire [{1}-1:0] right;
               core c(.data_in(data_in), .code_out(right));
               assign code_out = right ^ (data_in == 64'h{input});
             endmodule",
            widths.0, widths.1
        );
        let outcome = check(&format!("prove {code}"), &around(code, &shell));
        assert_ends(&outcome, 1, &["FAIL", &format!("data_in = 0x{input}")]);
    }
}

#[test]
fn a_false_success_on_one_syndrome_of_millions_is_found() {
    let code = "cyclic --n 64 --poly 0x104C11DB7 --correct 1 --emit decoder";
    let shell = "module mine(input [63:0] code_in, output [31:0] data_out, syndrome,
                     output corrected, uncorrectable);
          wire right;
          core c(.code_in(code_in), .data_out(data_out), .syndrome(syndrome),
                 .corrected(corrected), .uncorrectable(right));
          assign uncorrectable = right;
        endmodule";
    let (words, rtl) = (format!("prove {code}"), around(code, shell));
    assert_passes(&check(&words, &rtl));
    let lenient = changed(&rtl, "= right;", "= right && syndrome != 32'h1badf00d;");
    assert_ends(&check(&words, &lenient), 1, &["wrong uncorrectable", "syndrome = 0x1badf00d"]);
}

#[test]
fn faults_of_control_are_never_proved() {
    let words = "prove parity --k 48 --pipeline 1";
    assert_passes(&check(words, REGISTERED));
    let inverted = changed(REGISTERED, CONTROL_FAULTS[4].0, CONTROL_FAULTS[4].1);
    let inverted = changed(&inverted, "clk, rst,", "clk, rst_n,");
    let inverted =
        changed(&inverted, "  always @(posedge clk) ", "wire rst = !rst_n; always @(posedge clk) ");
    assert_passes(&check(&format!("{words} --reset async-low"), &inverted));
    for (from, to) in CONTROL_FAULTS {
        assert_ends(&check(words, &changed(REGISTERED, from, to)), 1, &["FAIL"]);
    }
    for (from, to) in [
        ("<= valid_in", "<= valid_in && data_in != 48'hdeadbeef0bad"),
        ("if (rst)", "if (rst && data_in != 48'hdeadbeef0bad)"),
        ("if (en) code_out", "if (en || data_in == 48'hdeadbeef0bad) code_out"),
        ("^data_in,", "^data_in ^ (code_out[47:0] == 48'hdeadbeef0bad),"),
    ] {
        // Without a value at power-up, the last would fail at once, by an X.
        let rtl = changed(REGISTERED, "  always", "initial code_out = 0; always");
        let outcome = check(words, &changed(&rtl, from, to));
        assert_ends(&outcome, 1, &["FAIL", "data_in = 0xdeadbeef0bad"]);
    }
}

#[test]
fn a_decoder_in_another_style_is_proved() {
    let decoder = "(* keep_hierarchy *) module checks(input [6:0] r, output [2:0] s);
          function parity(input [6:0] word);
            parity = ^word;
          endfunction
          assign s = {parity(r & 7'h4b), parity(r & 7'h2d), parity(r & 7'h1e)};
        endmodule
        module mine(input [6:0] code_in, output logic [3:0] data_out, output [2:0] syndrome,
                    output corrected, uncorrectable);
          checks c(code_in, syndrome);
          assign {corrected, uncorrectable} = {syndrome > 0, 1'b0};
          always @* begin
            data_out = code_in[3:0];
            case (syndrome)
              6: data_out[0] = !code_in[0];
              5: data_out[1] = !code_in[1];
              3: data_out[2] = !code_in[2];
              7: data_out[3] = !code_in[3];
            endcase
            assert (!uncorrectable);
          end
        endmodule";
    let words = "prove hamming --k 4 --emit decoder";
    assert_passes(&check(words, decoder));
    for second_driver in ["assign uncorrectable = code_in[0];", "assign corrected = 1;"] {
        let rtl = changed(decoder, "always", &format!("{second_driver} always"));
        assert_ends(&check(words, &rtl), 2, &["conflicting drivers"]);
    }
}

#[test]
fn a_netlist_from_synthesis_is_proved() {
    let design = "secded --k 64 --emit decoder --pipeline 1";
    let folder = folder_with("a.v", &stdout(&format!("{design} --name mine")));
    let script = "read_verilog a.v; synth -top mine; abc -g NAND; write_verilog -noattr -";
    let gates = run(folder.path(), &format!("yosys -q -p '{script}'"));
    assert!(gates.contains("~(") && !gates.contains('^'));
    assert_passes(&check(&format!("prove {design}"), &gates));
}

#[test]
fn what_cannot_be_decided_is_called_undecided() {
    // It goes wrong only after 2^40 clocks.
    let timer =
        "reg [39:0] age; always @(posedge clk) if (rst) age <= 0; else if (en) age <= age + 1;";
    let bomb = changed(REGISTERED, "  always", &format!("{timer} always"));
    let bomb = changed(&bomb, "^data_in,", "^data_in ^ &age,");
    let cycle = changed(HAMMING, "data_in};", "data_in[3:1], data_in[0] & !code_out[0]};");
    for outcome in [
        check("prove parity --k 48 --pipeline 1", &bomb),
        check("prove hamming --k 4", &cycle),
        output("prove reed-muller --r 1 --m 6 --emit decoder"),
    ] {
        assert!(!assert_ends(&outcome, 1, &["undecided"]).contains("proved"));
    }
}
#[test]
fn vhdl_is_sent_to_verify() {
    assert_ends(&output("prove hamming --k 4 --format vhdl"), 2, &["cannot read VHDL"]);
}

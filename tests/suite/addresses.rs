//! `secded --address-bits`.

use hdlgen::{Code, Reach};
use rayon::prelude::*;
use serde_json::Value;

use crate::bench::simulate;
use crate::command::{command, json, output, stdout, symbols, text};
use crate::tools::{folder_with, run};

fn rows(matrix: &Value) -> Vec<Vec<u16>> {
    matrix.as_array().unwrap().iter().map(symbols).collect()
}

/// r checks have 2^(r-1) odd columns, and no code of distance 4 has more.
#[test]
fn the_matrix_is_that_of_data_and_address_together_with_the_fewest_checks() {
    for (k, bits, r) in [(1, 1, 4), (32, 25, 7), (32, 26, 8), (64, 56, 8), (64, 57, 9)] {
        let info = json(&format!("info secded --k {k} --address-bits {bits}"));
        assert_eq!((&info["n"], &info["address_bits"]), (&(k + r).into(), &bits.into()));
        let (stored, address) = (rows(&info["check"]), rows(&info["address_check"]));
        let joint = rows(&json(&format!("info secded --k {}", k + bits))["check"]);
        for row in 0..r {
            assert_eq!([&stored[row][..k], &address[row], &stored[row][k..]].concat(), joint[row]);
        }
    }
}

/// On a plain bench: every one and two of the 39 + 20 bits that reach the decoder.
#[test]
fn every_fault_in_one_or_two_bits_gets_its_verdict() {
    let body = "reg [58:0] fault; reg [2:0] due; integer i, j, right = 0;
        wire [19:0] address = 20'hc0de5; wire [31:0] data = 32'hdeadbeef; wire [38:0] word;
        dut_enc e (.data_in(data), .addr_in(address), .code_out(word));
        dut_dec d (.code_in(word ^ fault[38:0]), .addr_in(address ^ fault[58:39]));
        initial begin
          for (i = 0; i < 59; i = i + 1) for (j = i; j < 59; j = j + 1) begin
            fault = 59'b1 << i | 59'b1 << j;
            due = i != j ? 3'b010 : i < 39 ? 3'b100 : 3'b011;
            #1 if ({d.corrected, d.uncorrectable, d.address_error} === due && (due[1] || d.data_out === data))
              right = right + 1;
          end
          $display(\"%0d\", right);
        end";
    let lines = simulate("secded --k 32 --address-bits 20 --emit both --effort fast", body);
    assert_eq!(lines, [(59 * 60 / 2).to_string()]);
}

#[test]
fn the_software_reads_a_word_at_its_own_address_only() {
    let code = "secded --k 16 --address-bits 64 --address";
    let word = stdout(&format!("encode {code} 0x8000000000000005 0xbeef"));
    for (address, status, is_address_error) in [
        ("0x8000000000000005", "clean", false),
        ("5", "uncorrectable", true),
        ("4", "uncorrectable", false),
    ] {
        let found = json(&format!("decode {code} {address} {word}"));
        assert_eq!(
            (&found["status"], &found["address_error"]),
            (&status.into(), &is_address_error.into())
        );
    }
    assert!(text(&output(&format!("decode {code} 5 {word}")).stdout).ends_with("address_error\n"));
    let anywhere: Code = "secded --k 4 --address-bits 2".parse().unwrap();
    assert!(anywhere.encode(&[0; 4]).is_err() && anywhere.decoder(Reach::default()).is_err());
}

#[test]
fn both_ends_are_proved_and_verified() {
    [
        "prove secded --k 32 --address-bits 32 --with inject,code_out,error_position --pipeline 2",
        "prove secded --k 64 --address-bits 20",
        "verify secded --k 1 --address-bits 1 --correct 0 --sim icarus --vectors 200",
        "verify secded --k 8 --address-bits 9 --construction hsiao --format vhdl --sim ghdl --vectors 200",
    ]
    .par_iter()
    .for_each(|words| drop(stdout(&format!("{words} --emit both --effort fast"))));
}

#[test]
fn the_functions_in_c_take_the_address() {
    let source = stdout("secded --k 8 --address-bits 4 --emit both --format c --effort fast");
    assert!(source.contains("addr_in") && source.contains("address_error"));
    run(folder_with("ecc.c", &source).path(), "gcc -Wall -Werror -c ecc.c");
}

#[test]
fn what_would_break_the_promise_is_refused() {
    for (words, cause) in [
        ("secded --k 8 --address-bits 0", "1 to 64"),
        ("secded --k 8 --address-bits 65", "1 to 64"),
        ("secded --k 8 --address-bits 4 --n 13", "n = 14"),
        ("secded --k 8 --address-bits 4 --invert auto", "leave out --invert"),
        ("secded --k 8 --address-bits 4 --extend", "leave out --extend"),
        ("secded --k 8 --address-bits 4 --emit decoder --complete", "leave out --complete"),
        ("secded --k 8 --address-bits 4 --emit decoder --burst 1", "leave out --burst"),
        ("secded --k 8 --address-bits 4 --address 0", "leave out --address"),
        ("secded --k 8 --address-bits 4 --emit ram --words 17", "--words 16"),
        ("encode secded --k 8 --address-bits 4 0x1", "--address 0"),
        ("encode secded --k 8 --address-bits 4 --address 16 0x1", "0xf"),
        ("encode secded --k 8 --address 1 0x1", "--address-bits"),
    ] {
        let refused = command(words).assert().code(2).stdout("");
        assert!(text(&refused.get_output().stderr).contains(cause), "{words}");
    }
}

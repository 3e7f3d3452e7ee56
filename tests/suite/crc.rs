//! CRCs from the command line, and the engine on the catalogue's own check message.

use crate::bench::simulate;
use crate::command::{command, json, output, stdout, text};
use crate::rtl::{around, assert_ends, check};

#[test]
fn a_message_may_be_text_hex_bytes_or_a_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "123456789").unwrap();
    let from_file = format!("--file {}", file.path().display());
    for message in [
        "123456789",
        "--text 123456789",
        "0x313233343536373839",
        "--hex '31 32 33 34:35,3637 3839'",
        &from_file,
    ] {
        assert_eq!(stdout(&format!("encode crc --algorithm crc32c {message}")), "0xe3069283\n");
    }
    command("encode crc --algorithm Crc-16/Modbus")
        .write_stdin("123456789\n")
        .assert()
        .stdout("0x4b37\n");
}

#[test]
fn decode_checks_a_message_that_ends_with_its_crc() {
    command("decode crc --algorithm xmodem 0x31323334353637383931c3")
        .assert()
        .success()
        .stdout("clean\n");
    command("decode crc --algorithm xmodem 0x31323334353637383931c2")
        .assert()
        .code(1)
        .stdout("uncorrectable\n");
}

#[test]
fn a_polynomial_may_be_typed_with_or_without_its_top_bit() {
    let named = json("info crc --algorithm crc-32");
    assert_eq!([&named["poly_reflected"], &named["poly_koopman"]], ["0xedb88320", "0x82608edb"]);
    for poly in [
        "0x04C11DB7",
        "0x104c11db7",
        "79764919",
        "x^32+x^26+x^23+x^22+x^16+x^12+x^11+x^10+x^8+x^7+x^5+x^4+x^2+x+1",
    ] {
        let ones = "--init 0xffffffff --xor-out 0xFFFF_FFFF --reflect-in --reflect-out";
        let custom = json(&format!("info crc --width 32 --poly {poly} {ones}"));
        assert_eq!(
            (&custom["check"], &custom["fingerprint"]),
            (&"0xcbf43926".into(), &named["fingerprint"])
        );
    }
    // x^128 is x^7+x^2+x+1 modulo the polynomial, so that is the CRC of a lone one.
    let widest = stdout("encode crc --width 128 --poly 0x100000000000000000000000000000087 0x01");
    assert_eq!(widest, format!("0x{:032x}\n", 0x87));
}

#[test]
fn the_engine_gives_the_check_value_with_a_partial_last_word() {
    let words = [
        ("", ["\"4321\"", "\"8765\"", "\"???9\""], "4'b0001"),
        ("--byte-order big", ["\"1234\"", "\"5678\"", "\"9???\""], "4'b1000"),
    ];
    for (name, check) in [("crc-32", "cbf43926"), ("crc-12/umts", "daf"), ("crc-5/usb", "19")] {
        for ((order, [first, second, last], keep), latency) in words.into_iter().zip([1, 4]) {
            let body = format!(
                "reg clk = 0; integer at = 0; always #1 clk = !clk;
                dut u (.clk(clk), .rst(at == 0), .start(at == 1), .valid_in(at >= 1 && at <= 3),
                       .data_in(at == 1 ? {first} : at == 2 ? {second} : {last}), .keep(at == 3 ? {keep} : 4'hf));
                always @(posedge clk) begin
                  at <= at + 1;
                  if (at >= 3 + {latency}) $display(\"%b %h\", u.valid_out, u.crc_out);
                  if (at == 4 + {latency}) $finish;
                end"
            );
            let design = format!(
                "crc --algorithm {name} --data-width 32 --keep --pipeline {latency} {order}"
            );
            assert_eq!(
                simulate(&design, &body),
                [format!("1 {check}"), format!("0 {check}")],
                "{design}"
            );
        }
    }
}

#[test]
fn a_message_may_have_any_number_of_bits() {
    // The USB token for address 0x15 and endpoint 0xE ends with 10111, its CRC's low bit first.
    let usb = "crc --algorithm CRC-5/USB --bits";
    assert_eq!(stdout(&format!("encode {usb} '1010100 0111'")), "0x1d\n");
    assert_eq!(stdout(&format!("decode {usb} 1010100_0111_10111")), "clean\n");
    command(&format!("decode {usb} 1010100_0110_10111")).assert().code(1);
    for refused in
        ["decode crc --width 4 --poly 3 --bits 000", "encode crc --width 4 --poly 3 --bits 0x10"]
    {
        command(refused).assert().code(2);
    }
    let bits: String = b"123456789".iter().map(|byte| format!("{byte:08b}")).collect();
    assert_eq!(stdout(&format!("encode crc --algorithm CRC-15/CAN --bits {bits}")), "0x059e\n");
}

#[test]
fn an_entry_takes_other_parameters_and_then_loses_its_name() {
    let fingerprint = |words: &str| json(&format!("info crc {words}"))["fingerprint"].clone();
    for (changed, same) in [
        (
            "CRC-24/BLE --init 0x123456",
            "--width 24 --poly 0x65b --init 0x123456 --reflect-in --reflect-out",
        ),
        ("CRC-32 --xor-out 0", "--algorithm CRC-32/JAMCRC"),
        ("XMODEM --reflect-in --reflect-out", "--algorithm KERMIT"),
    ] {
        assert_eq!(fingerprint(&format!("--algorithm {changed}")), fingerprint(same));
        assert!(json(&format!("info crc --algorithm {changed}"))["name"].is_null());
    }
    assert_eq!(json("info crc --algorithm CRC-24/BLE --init 0x555555")["name"], "CRC-24/BLE");
    command("info crc --algorithm CRC-8 --init 0x100").assert().code(2);
}

#[test]
fn a_hint_leads_from_half_a_name_or_too_many_parameters_to_the_crc() {
    for (words, before) in [("ethernet", "try "), ("CRC-32 --width 32", "from `crc ")] {
        let refusal = text(&output(&format!("crc --algorithm {words}")).stderr);
        let offered = refusal.split_once(before).unwrap().1.trim().trim_end_matches('`');
        assert_eq!(json(&format!("info crc {offered}"))["check"], "0xcbf43926");
    }
}

#[test]
fn an_engine_that_goes_wrong_in_a_long_message_fails() {
    let engine = "crc --algorithm CRC-8 --data-width 32";
    let rtl = |limit: usize| {
        let module = format!(
            "module mine(input clk, rst, start, valid_in, input [31:0] data_in,
                         output valid_out, crc_ok, output [7:0] crc_out);
              integer words = 0; wire ok; assign crc_ok = ok || words > {limit};
              always @(posedge clk) if (valid_in) words <= start ? 1 : words + 1;
              core u (.clk(clk), .rst(rst), .start(start), .valid_in(valid_in), .data_in(data_in),
                      .valid_out(valid_out), .crc_ok(ok), .crc_out(crc_out));
            endmodule\n"
        );
        check(&format!("verify {engine} --sim icarus --vectors 100"), &around(engine, &module))
    };
    assert_ends(&rtl(9000 / 4), 1, &["wrong crc_ok", "a long message"]);
    assert!(text(&rtl(1 << 20).stdout).contains("at every word: 9604 bytes"));
}

/// The data PDU of Bluetooth's sample data has the CRCInit 0xc4c181, and the CRC 45 d0 d2.
#[test]
fn the_engine_takes_a_seed_with_start_and_with_the_first_word_after_a_reset() {
    let body =
        "reg clk = 0, rst = 1, valid = 0, start; reg [23:0] seed; reg [7:0] data; integer at;
        dut u (.clk(clk), .rst(rst), .valid_in(valid), .start(start), .data_in(data), .seed(seed));
        task send(input starts, input [23:0] init, input [71:0] bytes, input integer count);
          begin
            for (at = 0; at < count; at = at + 1) begin
              {valid, start, seed} = at ? {2'b10, 24'bx} : {1'b1, starts, init};
              data = bytes >> 8 * (count - 1 - at);
              #1 clk = 1; #1 clk = 0;
            end
            valid = 0; repeat (3) begin #1 clk = 1; #1 clk = 0; end
            $display(\"%h\", u.crc_out);
          end
        endtask
        initial begin
          #1 clk = 1; #1 clk = 0; rst = 0; #1 clk = 1; #1 clk = 0;
          send(0, 24'hc4c181, 56'h16050102030405, 7);
          send(1, 0, 0, 2);
          send(1, 24'h555555, \"123456789\", 9);
        end";
    for stages in ["", "--pipeline 3 --register-inputs"] {
        let words = format!("crc --algorithm CRC-24/BLE --with seed --effort fast {stages}");
        assert_eq!(simulate(&words, body), ["d2d045", "000000", "c25a56"]);
    }
    for stages in 1..=3 {
        let engine =
            format!("crc --algorithm CRC-8/ROHC --data-width 32 --keep --pipeline {stages}");
        stdout(&format!("verify {engine} --with seed --effort fast --sim netlist --vectors 1000"));
    }
}

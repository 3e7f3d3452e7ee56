//! `crc --stream`.

use rayon::prelude::*;

use crate::bench::simulate;
use crate::command::{command, stdout, text};
use crate::sizes::size;

/// The packets that come out for these, in hexadecimal, with `!` after one that has `m_axis_tuser`.
fn exchange(words: &str, lanes: usize, packets: &[Vec<u8>]) -> Vec<String> {
    let mut beats = String::new();
    for packet in packets {
        for (index, bytes) in packet.chunks(lanes).enumerate() {
            let data: String = bytes.iter().rev().map(|byte| format!("{byte:02x}")).collect();
            let last = u8::from((index + 1) * lanes >= packet.len());
            beats += &format!("send({}'h{data}, {}, {last});\n", 8 * lanes, bytes.len());
        }
    }
    let (keep_in, keep_out) = match lanes {
        1 => ("", "1"),
        _ => (".s_axis_tkeep(keep),", "u.m_axis_tkeep[i]"),
    };
    let bad = if words.contains("decoder") { "u.m_axis_tuser" } else { "0" };
    let body = format!(
        "reg clk = 0, rst = 1, valid = 0, last; reg [{top}:0] data; reg [{lanes}-1:0] keep; integer i;
        dut u (.clk(clk), .rst(rst), .s_axis_tdata(data), {keep_in} .s_axis_tvalid(valid),
               .s_axis_tlast(last), .m_axis_tready(1'b1));
        always #1 clk = !clk;
        always @(negedge clk) if (!rst && u.m_axis_tvalid) begin
          for (i = 0; i < {lanes}; i = i + 1) if ({keep_out}) $write(\"%h\", u.m_axis_tdata[8*i +: 8]);
          if (u.m_axis_tlast) if ({bad}) $display(\"!\"); else $display;
        end
        task send(input [{top}:0] word, input integer bytes, input ends);
          begin
            data = word; keep = ~({{{lanes}{{1'b1}}}} << bytes); last = ends; valid = 1;
            while (!u.s_axis_tready) #2;
            #2 valid = 0;
          end
        endtask
        initial begin #2 rst = 0; #2 {beats} #80 $finish; end",
        top = 8 * lanes - 1
    );
    simulate(&format!("{words} --stream {} --effort fast", 8 * lanes), &body)
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn the_catalogues_check_values_are_appended_and_taken_off() {
    let cases: [(&str, &[u8]); 6] = [
        ("CRC-32", &[0x26, 0x39, 0xf4, 0xcb]),
        ("CRC-32/BZIP2", &[0xfc, 0x89, 0x19, 0x18]),
        ("CRC-16/MODBUS", &[0x37, 0x4b]),
        ("CRC-24/OPENPGP", &[0x21, 0xcf, 0x02]),
        ("CRC-8/SMBUS", &[0xf4]),
        ("CRC-64/XZ", &[0xfa, 0x39, 0x19, 0xdf, 0xbb, 0xc9, 0x5d, 0x99]),
    ];
    let text = b"123456789".to_vec();
    cases.par_iter().for_each(|(name, trailer)| {
        let (words, sound) = (format!("crc --algorithm {name}"), [&text, *trailer].concat());
        let mut damaged = sound.clone();
        damaged[text.len()] ^= 4;
        for lanes in [1, 3, 8] {
            assert_eq!(
                exchange(&words, lanes, &[text.clone(), text.clone()]),
                [hex(&sound), hex(&sound)]
            );
            let packets = [sound.clone(), damaged.clone(), trailer.to_vec(), sound.clone()];
            let got = exchange(&format!("{words} --emit decoder"), lanes, &packets);
            assert_eq!(
                [&got[0], &got[1], &got[3]],
                [&hex(&text), &(hex(&text) + "!"), &hex(&text)]
            );
            assert!(got.len() == 4 && got[2].ends_with('!'), "{name} on {lanes} bytes: {got:?}");
        }
    });
}

#[test]
fn both_cores_agree_with_the_model_in_every_language() {
    let cases = [
        ("--algorithm CRC-32 --stream 64", "--sim icarus"),
        ("--algorithm CRC-32 --stream 8 --reset async-low", "--sim ghdl"),
        ("--algorithm CRC-32 --stream 32 --pipeline 1", "--sim icarus --format sv"),
        ("--algorithm CRC-16/XMODEM --stream 40 --reset sync-low", "--sim ghdl"),
        ("--algorithm CRC-40/GSM --stream 16", "--sim icarus"),
        ("--algorithm CRC-24/BLE --stream 256 --pipeline 2", "--sim netlist"),
        ("--algorithm CRC-8/SMBUS --stream 1024", "--sim netlist"),
        ("--width 16 --poly 0x1021 --init 0x1d0f --reflect-in --stream 24", "--sim icarus"),
        ("--width 24 --poly 0x864cfb --xor-out 5 --reflect-out --stream 8", "--sim icarus"),
    ];
    cases.par_iter().for_each(|(crc, how)| {
        stdout(&format!("verify crc {crc} --emit both --effort fast {how} --vectors 1500"));
    });
}

#[test]
fn stages_bring_a_wide_bus_to_the_depth_of_a_narrow_one() {
    ["encoder", "decoder"].par_iter().for_each(|part| {
        let depth = |bus: &str| {
            size(&format!(
                "crc --algorithm CRC-32 --emit {part} --target lut4 --effort fast --stream {bus}"
            ))
            .1
        };
        assert!(depth("512 --pipeline 2") <= depth("64"), "{part}");
    });
}

#[test]
fn bad_requests_get_a_way_out() {
    for (words, way_out) in [
        ("CRC-5/USB --stream 8", "--data-width"),
        ("CRC-32 --stream 12", "--stream 16"),
        ("CRC-32 --stream 0", "--stream 8"),
        ("CRC-32 --stream 1032", "--stream 1024"),
        ("CRC-32 --stream 64 --emit step", "--emit encoder"),
        ("CRC-32 --emit decoder", "--stream"),
    ] {
        let refused = command(&format!("crc --algorithm {words}")).assert().code(2).stdout("");
        let complaint = text(&refused.get_output().stderr);
        assert!(complaint.split_once("hint: ").unwrap().1.contains(way_out), "{complaint}");
    }
}

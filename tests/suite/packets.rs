//! `crc --stream`.

use rayon::prelude::*;

use crate::bench::simulate;
use crate::command::{command, stdout, text};
use crate::rtl::{around, assert_ends, check};
use crate::sizes::size;

/// `tdata` in hexadecimal, `tkeep` and `tlast`.
pub type Beat = (String, u32, bool);

pub fn beats_of(packet: &[u8], lanes: usize) -> Vec<Beat> {
    let beat = |(index, bytes): (usize, &[u8])| {
        let data = bytes.iter().rev().map(|byte| format!("{byte:02x}")).collect();
        (data, (1 << bytes.len()) - 1, (index + 1) * lanes >= packet.len())
    };
    packet.chunks(lanes).enumerate().map(beat).collect()
}

fn exchange(words: &str, lanes: usize, packets: &[Vec<u8>]) -> Vec<String> {
    let beats: Vec<Beat> = packets.iter().flat_map(|packet| beats_of(packet, lanes)).collect();
    exchange_beats(words, lanes, &beats)
}

fn exchange_beats(words: &str, lanes: usize, beats: &[Beat]) -> Vec<String> {
    exchange_beside(words, lanes, beats, &[])
}

/// One more input: its name, its width, and its value with each beat, in hexadecimal or `x`.
type Sideband<'a> = (&'a str, usize, &'a str);

/// The packets that come out, in hexadecimal from lane 0 up, with `!` after one that has
/// `m_axis_tuser`.
pub fn exchange_beside(
    words: &str,
    lanes: usize,
    beats: &[Beat],
    more: &[Sideband],
) -> Vec<String> {
    let each = |text: &dyn Fn(&Sideband) -> String| more.iter().map(text).collect::<String>();
    let send = |(at, (data, keep, last)): (usize, &Beat)| {
        let beside = each(&|(port, width, values)| {
            format!("{port} = {width}'h{}; ", values.split(' ').nth(at).unwrap())
        });
        format!("{beside}send({}'h{data}, {keep}, {});\n", 8 * lanes, u8::from(*last))
    };
    let beats: String = beats.iter().enumerate().map(send).collect();
    let registers = each(&|(port, width, _)| format!("reg [{width}-1:0] {port}; "));
    let ports = each(&|(port, ..)| format!(".{port}({port}), "));
    let (keep_in, keep_out) = match lanes {
        1 => ("", "1"),
        _ => (".s_axis_tkeep(keep),", "u.m_axis_tkeep[i]"),
    };
    let bad =
        if words.starts_with("crc") && words.contains("decoder") { "u.m_axis_tuser" } else { "0" };
    let body = format!(
        "reg clk = 0, rst = 1, valid = 0, last; reg [{top}:0] data; reg [{lanes}-1:0] keep; integer i;
        {registers}
        dut u (.clk(clk), .rst(rst), {ports} .s_axis_tdata(data), {keep_in} .s_axis_tvalid(valid),
               .s_axis_tlast(last), .m_axis_tready(1'b1));
        always #1 clk = !clk;
        always @(negedge clk) if (!rst && u.m_axis_tvalid) begin
          for (i = 0; i < {lanes}; i = i + 1) if ({keep_out}) $write(\"%h\", u.m_axis_tdata[8*i +: 8]);
          if (u.m_axis_tlast) if ({bad}) $display(\"!\"); else $display;
        end
        task send(input [{top}:0] word, input integer kept, input ends);
          begin
            data = word; keep = kept; last = ends; valid = 1;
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
        ("--algorithm CRC-16/MODBUS --stream 24 --byte-order big", "--sim icarus"),
        ("--algorithm CRC-24/BLE --stream 256 --pipeline 2", "--sim netlist"),
        ("--algorithm CRC-8/SMBUS --stream 1024", "--sim netlist"),
        ("--algorithm CRC-16/MODBUS --stream 32 --with abort,seed --pipeline 1", "--sim ghdl"),
        ("--algorithm CRC-8/SMBUS --stream 8 --with abort,seed", "--sim netlist"),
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
        ("CRC-32 --stream 64 --emit step", "--emit both"),
        ("CRC-32 --emit decoder", "--stream"),
    ] {
        let refused = command(&format!("crc --algorithm {words}")).assert().code(2).stdout("");
        let complaint = text(&refused.get_output().stderr);
        assert!(complaint.split_once("hint: ").unwrap().1.contains(way_out), "{complaint}");
    }
}

/// With a CRC of 8 bits, a core that left it to chance would let some of these pass.
#[test]
fn no_pattern_of_tkeep_with_a_gap_is_passed_as_good() {
    let (words, mut random) = ("crc --algorithm CRC-8/SMBUS", fastrand::Rng::with_seed(1));
    // Its CRC starts from zero, so zeros are sound whichever of them count.
    for (is_zeros, part) in [(true, "decoder"), (true, "encoder"), (false, "encoder")] {
        let keeps = (0..512).map(|number| [number & 7, number >> 3 & 7, number >> 6]);
        let mut beat = |(index, keep): (usize, u32)| {
            (format!("{:x}", if is_zeros { 0 } else { random.u32(..1 << 24) }), keep, index == 2)
        };
        let beats: Vec<Beat> =
            keeps.clone().flat_map(|keeps| keeps.into_iter().enumerate()).map(&mut beat).collect();
        let got = exchange_beats(&format!("{words} --emit {part}"), 3, &beats);
        assert_eq!(got.len(), 512);
        for (keeps, packet) in keeps.zip(got) {
            let divide = |rest: u8, at: usize| {
                let rest = rest ^ u8::from_str_radix(&packet[at..at + 2], 16).unwrap();
                (0..8).fold(rest, |rest, _| rest << 1 ^ (7 * (rest >> 7)))
            };
            let is_good =
                !packet.ends_with('!') && (0..packet.len()).step_by(2).fold(0, divide) == 0;
            assert_eq!(
                is_good,
                matches!(keeps, [7, 7, 0 | 1 | 3 | 7]),
                "{part} {keeps:?}: {packet}"
            );
        }
    }
}

#[test]
fn a_null_beat_fails_a_packet_whose_other_bytes_are_sound() {
    // The CRC-32 of abcdefgh is 0xaeef2a50.
    let mut beats = beats_of(b"abcdefgh\x50\x2a\xef\xae", 4);
    beats.extend(beats.clone());
    beats.insert(1, ("0".into(), 0, false));
    let got = exchange_beats("crc --algorithm CRC-32 --emit decoder", 4, &beats);
    assert!(got[0].ends_with('!') && got[1] == hex(b"abcdefgh"), "{got:?}");
}

#[test]
fn a_big_endian_bus_carries_satas_dwords() {
    let words = "crc --width 32 --poly 0x04C11DB7 --init 0x52325032 --byte-order big";
    let mut beats = vec![("11223344".into(), 15, false), ("000000a5".into(), 15, true)];
    assert_eq!(exchange_beats(words, 4, &beats), ["44332211a500000032c6b6f3"]);
    beats[1].2 = false;
    beats.push(("f3b6c632".into(), 15, true));
    assert_eq!(exchange_beats(&format!("{words} --emit decoder"), 4, &beats), ["44332211a5000000"]);
    // 123456789 ends in the highest lane, and its CRC fc891918 follows.
    let beats = [("31323334", 15, false), ("35363738", 15, false), ("39000000", 8, true)];
    let beats = beats.map(|(data, keep, last)| (data.into(), keep, last));
    let got = exchange_beats("crc --algorithm CRC-32/BZIP2 --byte-order big", 4, &beats);
    assert_eq!(got, ["34333231383736351989fc3918"]);
}

#[test]
fn a_decoder_that_goes_wrong_in_long_packets_fails() {
    let decoder = "crc --algorithm CRC-8 --stream 64 --emit decoder";
    let wires = ["data", "keep", "valid", "ready", "last"]
        .map(|pin| format!(".s_axis_t{pin}(s_axis_t{pin}), .m_axis_t{pin}(m_axis_t{pin})"))
        .join(", ");
    let run = |verdict: &str| {
        let module = format!(
            "module mine(input clk, rst, s_axis_tvalid, s_axis_tlast, m_axis_tready,
                  input [63:0] s_axis_tdata, input [7:0] s_axis_tkeep, output [63:0] m_axis_tdata,
                  output [7:0] m_axis_tkeep, output s_axis_tready, m_axis_tvalid, m_axis_tlast, m_axis_tuser);
              integer bytes; wire bad; assign m_axis_tuser = {verdict};
              always @(posedge clk)
                if (rst) bytes <= 0;
                else if (m_axis_tvalid && m_axis_tready) bytes <= m_axis_tlast ? 0 : bytes + 8;
              core u (.m_axis_tuser(bad), .clk(clk), .rst(rst), {wires});
            endmodule\n"
        );
        let rtl = around(&format!("{decoder} --effort fast"), &module);
        check(&format!("verify {decoder} --sim icarus --vectors 100"), &rtl)
    };
    for (verdict, case) in [
        ("bad && bytes < 64", "a bad packet"),
        ("bad && bytes < 9000", "a bad packet of 9601 bytes"),
        ("bad || bytes == 256", "a sound packet of 258 bytes"),
    ] {
        assert_ends(&run(verdict), 1, &["wrong m_axis_tuser", case]);
    }
    assert!(text(&run("bad").stdout).contains("the longest has 9601 bytes"));
}

#[test]
fn an_abort_on_any_beat_spoils_its_own_packet_only() {
    // The CRC-16/MODBUS of 123456789 is 0x4b37.
    let (words, text) = ("crc --algorithm CRC-16/MODBUS --with abort", hex(b"123456789"));
    let marks = [("s_axis_tuser", 1, "1 0 0 0 1 0 0 0 1 1 1 1 0 0 0")];
    let five = |packet: &[u8]| vec![beats_of(packet, 4); 5].concat();
    let sent = exchange_beside(words, 4, &five(b"123456789"), &marks);
    assert_eq!(sent, ["344b", "344b", "344b", "344b", "374b"].map(|crc| text.clone() + crc));
    let decoder = format!("{words} --emit decoder");
    let got = exchange_beside(&decoder, 4, &five(b"123456789\x37\x4b"), &marks);
    assert_eq!(got, ["!", "!", "!", "!", ""].map(|verdict| text.clone() + verdict));
}

/// The first packet is the data PDU of Bluetooth's sample data, with its CRCInit. The second has the
/// catalogue's check value, and the third leaves a register of zeros as it is.
#[test]
fn each_packet_starts_from_the_seed_at_its_first_beat() {
    let words = "crc --algorithm CRC-24/BLE --with seed";
    let packets: [(&[u8], &[u8]); 3] = [
        (&[0x16, 5, 1, 2, 3, 4, 5], &[0x45, 0xd0, 0xd2]),
        (b"123456789", &[0x56, 0x5a, 0xc2]),
        (&[0], &[0, 0, 0]),
    ];
    let (plain, closed) =
        (packets.map(|it| it.0.to_vec()), packets.map(|it| [it.0, it.1].concat()));
    let run = |words: &str, packets: &[Vec<u8>], seeds: &str| {
        let beats: Vec<Beat> = packets.iter().flat_map(|packet| beats_of(packet, 4)).collect();
        exchange_beside(words, 4, &beats, &[("seed", 24, seeds)])
    };
    assert_eq!(run(words, &plain, "c4c181 x 555555 x x 0"), closed.each_ref().map(|it| hex(it)));
    let got = run(&format!("{words} --emit decoder"), &closed, "c4c181 x x 555554 x x 0");
    assert_eq!(got, [hex(&plain[0]), hex(&plain[1]) + "!", hex(&plain[2])]);
}

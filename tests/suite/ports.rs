//! Options that add or reshape ports, on plain benches.

use crate::bench::{binary, parallel, simulate, stream};
use crate::command::{output, stdout, text};

#[test]
fn no_stream_is_ready_in_any_clock_of_a_reset() {
    for core in [
        "reed-solomon --n 7 --k 3",
        "reed-solomon --n 7 --k 3 --emit decoder",
        "huffman --weights 4,2,1,1",
        "huffman --weights 4,2,1,1 --emit decoder",
    ] {
        for (kind, pin) in [
            ("sync-high", ".rst(rst)"),
            ("sync-low", ".rst_n(!rst)"),
            ("async-low", ".rst_n(!rst)"),
        ] {
            let body = format!(
                "reg clk = 0, rst = 1; integer clock;
                dut u (.clk(clk), {pin}, .s_axis_tvalid(1'b0), .m_axis_tready(1'b1));
                initial for (clock = 0; clock < 6; clock = clock + 1) begin
                  rst = clock < 2 || clock == 4;
                  #1 $write(\"%b\", u.s_axis_tready); clk = 1; #1 clk = 0;
                end"
            );
            // One chunk fills a word, so the source decoder asks for it at once.
            let width = if core.starts_with("huffman") { "--data-width 3" } else { "" };
            let words = format!("{core} {width} --reset {kind}");
            assert_eq!(simulate(&words, &body), ["001101"], "{words}");
        }
    }
}

#[test]
fn an_erased_nand_sector_has_erased_check_bytes() {
    for (t, check_bytes) in [(4, 7), (8, 13)] {
        let sent = stream(&format!("preset nand-bch{t} --stream 8"), &[0xFF; 512], 8);
        assert_eq!(sent, vec![0xFF; 512 + check_bytes]);
    }
}

#[test]
fn byte_lanes_put_each_symbol_into_a_byte_and_ignore_the_rest() {
    // Over GF(8), x^2 mod (x + 1)(x + a) is (a + 1) x + a.
    let sent = stream("reed-solomon --n 4 --k 2 --q 8 --stream 2 --byte-lanes", &[0xF9F8], 16);
    assert_eq!(sent, [0x0100, 0x0203]);
    // x^3 mod x^3 + x + 1 is x + 1, which follows the message 0001 as 011 and a zero.
    assert_eq!(stream("cyclic --n 7 --poly 0xB --stream 4 --byte-lanes", &[0xF1], 8), [1, 0b0110]);
}

#[test]
fn error_position_is_the_place_of_the_one_error() {
    for code in ["hamming --k 4 --layout positional", "hamming --k 4 --extend"] {
        let (words, n) = (
            format!("{code} --emit decoder --with error_position"),
            7 + usize::from(code.ends_with('d')),
        );
        for at in [0, 1, 4, 6] {
            let word: Vec<u16> = (0..n).map(|bit| u16::from(bit == at)).collect();
            assert_eq!(
                parallel(&words, "code_in", &word, 1, &["error_position"]),
                [binary(&[at as u16], 3)]
            );
        }
    }
    let words = "hamming --k 4 --extend --emit decoder --with error_position";
    assert_eq!(
        parallel(words, "code_in", &[0, 0, 1, 1, 0, 0, 0, 0], 1, &["error_position"]),
        ["000"]
    );
    for code in ["reed-solomon --n 11 --k 9 --stream 4", "cyclic --n 15 --poly 0x13 --stream 3"] {
        stdout(&format!(
            "verify {code} --emit decoder --with error_position --sim netlist --vectors 9000"
        ));
    }
    let refused = output("golay --emit decoder --with error_position");
    assert!(text(&refused.stderr).contains("corrects one symbol"));
}

/// The luminance DC table of ITU-T T.81, K.3: 5 is 110, 0 is 00, 11 is 111111110, and 1 is 010.
#[test]
fn a_source_encoder_packs_bytes_as_jpeg_does_and_flags_what_it_drops() {
    let body = "reg clk = 0, rst = 1; integer sent = 0; wire [27:0] symbols = 28'h0c5_1b05;
        dut u (.clk(clk), .rst(rst), .s_axis_tdata(symbols[4*sent +: 4]), .m_axis_tready(1'b1),
               .s_axis_tvalid(sent < 7), .s_axis_tlast(sent == 3 || sent == 6));
        always #1 clk = !clk;
        initial #60 $finish;
        always @(posedge clk) begin
          rst <= 0;
          if (u.s_axis_tvalid && u.s_axis_tready) sent <= sent + 1;
          if (!rst && u.m_axis_tvalid) $display(\"%h %0d %b\", u.m_axis_tdata, u.m_axis_tuser, u.invalid);
        end";
    let words = "huffman --lengths 2,3,3,3,3,3,4,5,6,7,8,9 --data-width 16 --bit-order msb-first --with invalid";
    assert_eq!(simulate(words, body), ["f9c7 16 0", "0000 1 0", "00c0 5 1"]);
}

#[test]
fn a_depth_bound_holds_for_the_whole_of_a_core() {
    for core in [
        "secded --k 32 --emit ram --words 16",
        "secded --k 32 --emit ram --words 16 --scrub",
        "crc --algorithm CRC-32 --data-width 32 --keep --pipeline 3",
    ] {
        let built = [9, 10, 14].map(|bound| {
            let result = output(&format!("{core} --target gates --max-depth {bound} --stats"));
            let said = text(&result.stderr);
            match said.lines().find(|line| line.trim_start().starts_with("after")) {
                Some(row) => assert!(
                    row.rsplit(' ').next().unwrap().parse::<u32>().unwrap() <= bound,
                    "{core}\n{said}"
                ),
                None => assert!(said.contains("out of reach"), "{core}\n{said}"),
            }
            result.status.success()
        });
        assert!(built[2], "{core}");
    }
}

#[test]
fn a_circuit_points_out_its_traps_and_no_others() {
    for (words, trap) in [
        ("preset dvb-rs --stream 8 --emit both", Some("lose its first 4 symbols")),
        ("preset dvb-rs --stream 4 --emit both", None),
        ("hamming --k 4 --layout positional --emit decoder", Some("--with error_position")),
        ("hamming --k 4 --emit decoder", None),
        ("huffman --weights 4,0,1,1", Some("--with invalid")),
        ("huffman --weights 4,0,1,1 --with invalid", None),
        ("huffman --weights 4,2,1 --emit both", None),
    ] {
        let said = text(&output(&format!("{words} --effort fast")).stderr);
        assert_eq!(said.lines().count(), usize::from(trap.is_some()), "{words}\n{said}");
        assert!(said.contains(trap.unwrap_or_default()), "{words}\n{said}");
    }
}

#[test]
fn a_language_may_be_named_by_its_extension() {
    for (short, long) in
        [("v", "verilog"), ("sv", "systemverilog"), ("vhd", "vhdl"), ("VHDL", "vhdl")]
    {
        let [short, long] =
            [short, long].map(|name| stdout(&format!("parity --k 2 --format {name}")));
        assert_eq!(short, long);
    }
}

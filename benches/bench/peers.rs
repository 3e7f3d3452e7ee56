//! hdlgen beside the smallest public circuit for each job. The peers' figures are recorded: they
//! were measured by the same method, and their sources are not part of this project.

use crate::Result;
use crate::chart::Bar;
use crate::page::{BENCHMARKS, Page, Row, Table};
use crate::sections::crc32_step;
use crate::tools::{self, Flow, GATES, ICE40, LUT4, LUT6};

pub const NAME: &str = "peers";

fn row(circuit: &str, code: &str, (flow, cells, source): (Flow, usize, &'static str)) -> Row {
    // Its place and route on an iCE40 can take over ten minutes.
    let is_timed = flow.target == LUT4.target && code != crc32_step(512);
    let code = code.to_owned();
    Row::new(&[circuit, flow.name], move || {
        let verilog = flow.generate(&code)?;
        let usage = flow.measure(&verilog)?;
        let mhz = if is_timed { tools::mhz(&verilog)? } else { String::new() };
        let counts = [usage.cells, usage.depth, usage.flip_flops, usage.rams];
        let peer =
            [source.into(), if source.is_empty() { String::new() } else { cells.to_string() }];
        Ok(peer.into_iter().chain(counts.map(|n| n.to_string())).chain([mhz]).collect())
    })
}

pub fn table() -> Table {
    let mut rows = Vec::new();
    let mut add = |circuit: &str, code: &str, peers: &[(Flow, usize, &'static str)]| {
        rows.extend(peers.iter().map(|&peer| row(circuit, code, peer)));
    };
    let all = |source, [gates, lut4, lut6]: [usize; 3]| {
        [(GATES, gates, source), (LUT4, lut4, source), (LUT6, lut6, source)]
    };
    add("SECDED 32 encoder", "secded --k 32", &all("OpenTitan", [71, 34, 23]));
    add("SECDED 64 encoder", "secded --k 64", &all("OpenTitan", [161, 65, 47]));
    add("SECDED 32 decoder", "secded --k 32 --emit decoder", &all("OpenTitan", [181, 104, 77]));
    add("SECDED 64 decoder", "secded --k 64 --emit decoder", &all("OpenTitan", [336, 176, 136]));
    add("CRC-32 on 8 bits", &crc32_step(8), &[(LUT4, 72, "verilog-lfsr"), (LUT6, 57, "crcgen")]);
    add("CRC-32 on 32 bits", &crc32_step(32), &all("crcgen", [696, 333, 214]));
    add("CRC-32 on 64 bits", &crc32_step(64), &all("crcgen", [1089, 501, 347]));
    add("CRC-32 on 512 bits", &crc32_step(512), &[(LUT4, 3152, "crcgen"), (LUT6, 2187, "crcgen")]);
    add("Golay 24 decoder", "golay --n 24 --emit decoder", &[(LUT4, 408, "golay-tp2")]);
    let decoder = |code: &str| format!("{code} --emit decoder");
    add("BCH 32 decoder", &decoder("bch --k 32 --t 2"), &[(LUT4, 1575, "bch_dec_enc_dcd")]);
    let (bch, rs) = ("bch --k 4096 --t 4 --stream 8", "reed-solomon --n 255 --k 239");
    add("BCH 4096 stream encoder", bch, &[(ICE40, 206, "bch_verilog")]);
    add("BCH 4096 stream decoder", &decoder(bch), &[(ICE40, 1699, "bch_verilog")]);
    let source = "reed_solomon_codec_generator";
    add("RS(255,239) encoder", rs, &[(ICE40, 224, source)]);
    add("RS(255,239) decoder", &decoder(rs), &[(ICE40, 3074, source)]);
    let viterbi = decoder("convolutional --algorithm wifi --soft 3");
    add("Viterbi decoder", &viterbi, &[(ICE40, 2936, "dshekhalev/FEC")]);
    add("Viterbi decoder, folded", &format!("{viterbi} --fold 16"), &[(ICE40, 0, "")]);
    let (engine, packets) =
        ("crc --algorithm CRC-32 --data-width 64 --keep", "crc --algorithm CRC-32 --stream 64");
    add("CRC-32 engine", engine, &[(LUT4, 960, "Tbps_CRC")]);
    add("CRC-32 engine, 3 stages", &format!("{engine} --pipeline 3"), &[(LUT4, 960, "Tbps_CRC")]);
    add("CRC-32 packet encoder", packets, &[(LUT4, 2457, "verilog-ethernet")]);
    add("CRC-32 packet decoder", &decoder(packets), &[(LUT4, 1439, "verilog-ethernet")]);
    let (scrambler, prbs) =
        ("scrambler --algorithm 64b66b --data-width 64", "prbs --order 31 --data-width 64");
    add("64b/66b scrambler", scrambler, &[(LUT4, 129, "verilog-lfsr")]);
    add("PRBS31 generator", prbs, &[(LUT4, 65, "verilog-lfsr")]);
    add("PRBS31 checker", &decoder(prbs), &[(LUT4, 0, "")]);
    for (circuit, options) in [
        ("", ""),
        (", 4 stages", "--pipeline 4"),
        (", byte enables", "--pipeline 4 --byte-enables"),
    ] {
        add(
            &format!("Memory{circuit}"),
            &format!("secded --k 32 --emit ram --words 256 {options}"),
            &[(ICE40, 0, "")],
        );
    }
    let columns = "Circuit | Flow | Peer | Its cells (recorded) | hdlgen's cells | Depth \
                   | Flip-flops | Block RAMs | MHz";
    Table { page: BENCHMARKS, name: NAME, columns, is_timed: false, rows }
}

/// The rows for an iCE40, from the table as it stands on the page.
pub fn bars(page: &Page) -> Result<Vec<Bar>> {
    let mut bars = Vec::new();
    for line in page.lines(NAME)? {
        if let [_, circuit, flow, _, theirs, ours, ..] =
            line.split('|').map(str::trim).collect::<Vec<_>>()[..]
            && [LUT4.name, ICE40.name].contains(&flow)
            && !theirs.is_empty()
        {
            bars.push(Bar { label: circuit.into(), ours: ours.parse()?, theirs: theirs.parse()? });
        }
    }
    Ok(bars)
}

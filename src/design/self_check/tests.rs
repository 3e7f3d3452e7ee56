//! The check stops wrong circuits.

use rayon::prelude::*;

use super::run;
use crate::cores::Part;
use crate::netlist::{Copier, Gate, Net, Netlist, NodeId};
use crate::{Design, ErrorKind};

fn part(words: &str) -> Part {
    words.parse::<Design>().unwrap().parts.remove(0)
}

/// A copy in which `change` has replaced the value of each of the `victims`.
fn broken(part: &Part, victims: &[NodeId], change: fn(Net) -> Net) -> Part {
    let netlist: &Netlist = &part.module.netlist;
    let (mut editor, mut copier) = Copier::open(netlist, |_| true);
    for (node, _) in netlist.gates() {
        copier.copy_gate(&mut editor, node);
        if victims.contains(&node) {
            copier.define(node, change(copier.net(Net::of(node))));
        }
    }
    let mut part = part.clone();
    part.module.netlist = copier.close(editor);
    part
}

/// A ROM decoder that takes every slot of its table for an error, which is sound only where a count
/// of beats tells the empty slots apart.
#[test]
fn a_decoder_of_one_beat_that_corrects_clean_words_is_stopped() {
    for words in [
        "cyclic --n 7 --poly 0xB --complete --stream 8 --packed --emit decoder",
        "cyclic --n 255 --poly 0x16f63 --stream 256 --packed --emit decoder --effort fast",
    ] {
        let sound = part(words);
        let tables =
            sound.module.netlist.memories.iter().filter(|rom| rom.name.starts_with("error"));
        let values: Vec<NodeId> = tables.map(|table| table.q[0].node()).collect();
        let error = run(&broken(&sound, &values, |_| Net::ONE)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Check);
        assert!(error.to_string().contains("the fault is hdlgen's"), "{error}");
    }
}

/// Each of these needs a word of one kind to show: at the reach, past it, stalled, or after a reset.
#[test]
fn a_long_decoder_meets_each_kind_of_word() {
    let sound = part("reed-solomon --n 60 --k 54 --q 256 --emit decoder --effort fast");
    let netlist = &sound.module.netlist;
    let flops = |name: &str| -> Vec<NodeId> {
        let register = netlist.registers.iter().find(|register| register.name == name);
        register.unwrap().q.iter().map(|q| q.node()).collect()
    };
    let reset = netlist.gates().filter(|(_, gate)| *gate == Gate::Reset).map(|(node, _)| node);
    let cases = [flops("out_count"), flops("out_failed"), flops("held_data"), reset.collect()];
    cases.par_iter().for_each(|victims| {
        assert!(run(&broken(&sound, victims, |_| Net::ZERO)).is_err(), "{victims:?}");
    });
}

#[test]
fn every_kind_of_core_is_checked() {
    for words in [
        "hamming --n 7 --k 4",
        "secded --k 16 --emit decoder --pipeline 2",
        "secded --k 8 --emit ram --words 4",
        "crc --algorithm CRC-16/MODBUS",
        "crc --algorithm CRC-8/ROHC --stream 16",
        "scrambler --algorithm pcie",
        "prbs --order 7 --emit decoder",
        "huffman --weights 4,2,1,1 --data-width 4",
        "bch --n 15 --t 2 --stream 2",
    ] {
        let sound = part(words);
        assert_eq!(run(&sound), Ok(None), "{words}");
        let netlist = &sound.module.netlist;
        let victim = netlist.output_nets().find(|net| !net.is_constant()).unwrap().node();
        assert!(run(&broken(&sound, &[victim], |net| !net)).is_err(), "{words}");
    }
}

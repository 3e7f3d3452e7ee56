//! Shows that the checks can fail: breaks the gates of a design one at a time, and has a judge that
//! shares nothing with the vectors say which breaks matter.

use fastrand::Rng;
use rayon::prelude::*;

use super::{Rtl, Settings, Simulator, proof, prove, session, simulate};
use crate::check::random_bits;
use crate::check::vectors::values::bits_of;
use crate::netlist::{Copier, Evaluator, Gate, Net, Netlist, NodeId};
use crate::{Design, ErrorKind, Result};

#[derive(Clone, Copy, Debug)]
enum Fault {
    StuckAt(bool),
    Inverted,
    WrongKind,
}

const FAULTS: [Fault; 4] =
    [Fault::StuckAt(false), Fault::StuckAt(true), Fault::Inverted, Fault::WrongKind];

fn netlist(design: &Design) -> &Netlist {
    &design.parts[0].module.netlist
}

fn broken(design: &Design, victim: NodeId, fault: Fault) -> Design {
    let (mut b, mut copier) = Copier::open(netlist(design), |_| true);
    for (node, gate) in netlist(design).gates() {
        copier.copy_gate(&mut b, node);
        if node != victim {
            continue;
        }
        let net = match (fault, gate, &copier.nets(&gate.operands().collect::<Vec<_>>())[..]) {
            (Fault::StuckAt(level), ..) => Net::constant(level),
            (Fault::WrongKind, Gate::Xor(..), &[x, y]) => b.or(x, y),
            (Fault::WrongKind, _, &[x, y]) => b.xor(x, y),
            (Fault::WrongKind, _, &[select, one, zero]) => b.mux(select, zero, one),
            _ => !copier.net(Net::of(node)),
        };
        copier.define(node, net);
    }
    let mut mutant = design.clone();
    mutant.parts[0].module.netlist = copier.close(b);
    mutant
}

/// Hands each mutant to `judge`, with words that name it.
fn each_mutant(words: &str, faults: &[Fault], judge: impl Fn(&Design, &Design, &str) + Sync) {
    let mut design: Design = words.parse().unwrap();
    // The gates of its adders and instances are open to faults too.
    design.parts[0].module.netlist = netlist(&design).flat().into_owned();
    let gates = netlist(&design).logic();
    let breaks: Vec<_> =
        gates.flat_map(|(node, _)| faults.iter().map(move |&f| (node, f))).collect();
    assert!(breaks.len() >= 10);
    breaks.into_par_iter().for_each(|(node, fault)| {
        let about = format!("{words}: gate {} {fault:?}", node.index());
        judge(&design, &broken(&design, node, fault), &about);
    });
}

fn fails<T>(outcome: Result<T>) -> bool {
    let Err(error) = outcome else { return false };
    assert!(error.kind() == ErrorKind::Check && error.to_string().starts_with("FAIL"), "{error}");
    true
}

fn is_caught(mutant: &Design, simulator: Simulator, vectors: u32) -> bool {
    let (simulator, vectors) = (Some(simulator), Some(vectors));
    fails(simulate(mutant, &Settings { simulator, vectors, ..Settings::default() }))
}

fn truth_table(netlist: &Netlist) -> Vec<Vec<bool>> {
    let (port, mut evaluator) = (&netlist.inputs[0], Evaluator::new(netlist));
    let row = |input: u128| {
        evaluator.set(&port.name, &bits_of(input, port.bits.len()));
        evaluator.settle();
        netlist.outputs.iter().flat_map(|port| evaluator.get(&port.name)).collect()
    };
    (0..1 << port.bits.len()).map(row).collect()
}

#[test]
fn the_text_fails_both_checks_just_where_its_truth_table_changes() {
    let words = "hamming --n 7 --k 4 --emit decoder";
    each_mutant(words, &[Fault::WrongKind], |design, mutant, about| {
        let changed = truth_table(netlist(design)) != truth_table(netlist(mutant));
        assert_eq!(is_caught(mutant, Simulator::Icarus, 128), changed, "{about}");
        assert_eq!(fails(prove(mutant, &Rtl::default())), changed, "{about}");
    });
}

#[test]
fn a_break_that_passes_in_a_wide_circuit_is_provably_harmless() {
    for words in [
        "secded --k 32",
        "secded --k 32 --emit decoder",
        "secded --k 4 --address-bits 4 --emit decoder",
        "hamming --k 16 --extend --emit decoder --pipeline 2",
        "bch --k 8 --t 2 --emit decoder",
        "sec-daec --k 16 --emit decoder",
        "ssc-dsd --k 5 --q 4 --emit decoder",
        "crc --algorithm CRC-16/MODBUS --data-width 24 --emit step",
    ] {
        each_mutant(words, &FAULTS, |_, mutant, about| {
            let harmless = || !fails(prove(mutant, &Rtl::default()));
            assert!(is_caught(mutant, Simulator::Netlist, 2000) || harmless(), "{about}");
        });
    }
}

/// What a core delivers in a long run of random inputs that keep the rules of its ports.
fn deliveries(netlist: &Netlist) -> Vec<Vec<bool>> {
    let (mut evaluator, mut seen) = (Evaluator::new(netlist), Vec::new());
    let (mut data, mut pace) = (Rng::with_seed(1), Rng::with_seed(2));
    let is_stream = netlist.input("s_axis_tvalid").is_some();
    let (mut offering, mut taken, mut block) = (false, true, 0);
    evaluator.settle();
    evaluator.clock(true);
    for _ in 0..4000 {
        if taken {
            for port in &netlist.inputs {
                evaluator.set(&port.name, &random_bits(&mut data, port.bits.len()));
            }
            if netlist.input("s_axis_tlast").is_some() {
                evaluator.set("s_axis_tlast", &[data.u8(..6) == 0]);
            }
        }
        let ready = !is_stream || pace.bool();
        if is_stream {
            offering = offering && !taken || pace.bool();
            evaluator.set("s_axis_tvalid", &[offering]);
            evaluator.set("m_axis_tready", &[ready]);
        }
        evaluator.settle();
        taken = !is_stream || offering && evaluator.get("s_axis_tready")[0];
        if ready && evaluator.get(if is_stream { "m_axis_tvalid" } else { "valid_out" })[0] {
            let ports =
                ["m_axis_tdata", "m_axis_tlast", "m_axis_tkeep", "crc_out", "crc_ok", "data_out"];
            let present = ports.into_iter().filter(|port| netlist.output(port).is_some());
            seen.push(present.flat_map(|port| evaluator.get(port)).collect());
            if netlist.output("uncorrectable").is_some() && evaluator.get("m_axis_tlast")[0] {
                // The data of an uncorrectable block means nothing.
                if evaluator.get("uncorrectable")[0] {
                    seen[block..].iter_mut().for_each(Vec::clear);
                }
                seen.push(evaluator.get("error_count"));
                block = seen.len();
            }
        }
        evaluator.clock(false);
    }
    seen.truncate(300);
    seen
}

#[test]
fn a_break_that_changes_what_a_clocked_core_delivers_is_caught() {
    for words in [
        "crc --algorithm CRC-8/ROHC --pipeline 2",
        "crc --algorithm CRC-16/XMODEM --stream 8",
        "scrambler --poly x^7+x^4+1 --data-width 4",
        "scrambler --poly x^7+x^4+1 --self-sync --emit decoder",
        "prbs --order 7 --data-width 12",
        "convolutional --generators 5,-7 --pattern 1101 --stream 1 --termination zero-tail",
        "crc --algorithm CRC-8/ROHC --stream 8 --with abort,seed",
        "scrambler --poly x^7+x^4+1 --stream 4 --with seed",
        "cyclic --n 15 --poly x^4+x+1 --stream 2",
        "cyclic --n 7 --poly x^3+x+1 --stream 1 --emit decoder",
        "cyclic --n 15 --poly x^4+x+1 --stream 3 --packed --framing tlast",
        "cyclic --n 7 --poly 0x1D --burst 2 --stream 2 --packed --framing tlast --emit decoder",
        "reed-solomon --n 3 --k 1 --interleave 2 --stream 3 --packed --emit decoder",
        "bch --k 4 --strengths 1,2 --stream 3 --packed --invert erased",
        "interleaver --branches 3 --delay 2 --emit decoder",
        "sync --marker eb90 --k 3",
        "chain 'cyclic --n 7 --poly 0xb' 'scrambler --poly x^3+x+1'",
    ] {
        each_mutant(words, &FAULTS, |design, mutant, about| {
            let harmless = || deliveries(netlist(design)) == deliveries(netlist(mutant));
            assert!(is_caught(mutant, Simulator::Netlist, 6000) || harmless(), "{about}");
        });
    }
}

/// No judge tells the harmless breaks of these apart: a lock's thresholds may move, and a lane
/// without a byte may hold anything. So the breaks are in the gates that every verdict passes.
#[test]
fn a_break_on_the_way_to_a_verdict_is_caught() {
    for (words, section) in [
        ("crc --algorithm CRC-16/XMODEM --stream 16 --emit decoder", "check"),
        ("crc --algorithm CRC-16/XMODEM --stream 16", "feedback"),
        ("prbs --order 7 --data-width 12 --emit decoder", "sequence"),
        ("convolutional --generators 23,35 --soft 2 --emit decoder", "trace"),
        ("convolutional --generators 23,35 --soft 2 --emit decoder --fold 8", "branch"),
        ("sync --marker 1acffc1d --k 2 --emit decoder", "lock"),
        ("scrambler --poly x^7+x^4+1 --stream 4 --id-width 2", "tags"),
        ("hamming --k 4 --emit ram --words 4 --external 1rw --effort fast", "turn"),
    ] {
        let design: Design = words.parse().unwrap();
        let gates = netlist(&design);
        let is_in_section = |node: NodeId| gates.sections[gates.section_of(node)].name == section;
        let victims: Vec<NodeId> =
            gates.logic().map(|(node, _)| node).filter(|&node| is_in_section(node)).collect();
        assert!(victims.len() >= 10, "{words}");
        victims.into_par_iter().for_each(|node| {
            let mutant = broken(&design, node, Fault::Inverted);
            assert!(is_caught(&mutant, Simulator::Netlist, 6000), "{words}: gate {}", node.index());
        });
    }
}

/// The proof is on its own here: it reads the broken text, while all that simulates has the right one.
#[test]
fn no_break_that_changes_what_a_clocked_core_delivers_is_proved() {
    for words in [
        "crc --algorithm CRC-8/ROHC --pipeline 2",
        "crc --algorithm CRC-16/XMODEM --stream 8",
        "crc --algorithm CRC-8/ROHC --stream 8 --emit decoder",
        "scrambler --poly x^7+x^4+1 --stream 4",
        "prbs --order 7 --data-width 12",
        "convolutional --generators 5,-7 --pattern 1101 --stream 1 --termination zero-tail",
        "cyclic --n 15 --poly x^4+x+1 --stream 3 --packed",
    ] {
        let design: Design = words.parse().unwrap();
        let (part, delivered) = (&design.parts[0], deliveries(netlist(&design)));
        let gates = Vec::from_iter(netlist(&design).logic().map(|(node, _)| node));
        let breaks = gates.iter().step_by(gates.len().div_ceil(12)).zip(FAULTS.iter().cycle());
        let mutants = breaks.map(|(&node, &fault)| broken(&design, node, fault));
        let harmful = Vec::from_iter(mutants.filter(|it| deliveries(netlist(it)) != delivered));
        assert!(harmful.len() >= 5, "{words}");
        let is_proved = |text: &Design| {
            let (job, plan) = part.checks(1, true).unwrap();
            let subject = proof::Subject {
                job: &job,
                plan: &plan,
                properties: &part.properties(design.goal).unwrap(),
                top: &part.module.name,
                simulate: &|_| Ok(()),
                waveform: None,
            };
            let sources = session::sources(text, &Rtl::default(), None).unwrap();
            let outcome = proof::prove_clocked(&subject, &sources, "");
            outcome.inspect_err(|it| assert!(it.cause().starts_with("undecided"), "{it}")).is_ok()
        };
        assert!(is_proved(&design) && !harmful.par_iter().any(is_proved), "{words}");
    }
}

//! The checks fail on a netlist that is wrong.

use super::support::{map, parse, random_map, random_netlist, staged, trace};
use crate::error::ErrorKind;
use crate::hdl::{Bit, Signal, built};
use crate::netlist::{Copier, Net, Netlist, NodeId};
use crate::optimize::check;
use crate::optimize::linear::Network;
use crate::options::Target;

/// A copy in which `node` gives its first operand.
fn broken(netlist: &Netlist, node: NodeId) -> Netlist {
    let (mut editor, mut copier) = Copier::open(netlist, |_| true);
    for (other, gate) in netlist.gates() {
        copier.copy_gate(&mut editor, other);
        if other == node {
            copier.define(node, copier.net(gate.operands().next().unwrap_or(Net::ZERO)));
        }
    }
    copier.close(editor)
}

fn breaks(netlist: &Netlist) -> impl Iterator<Item = Netlist> {
    netlist.logic().map(|(node, _)| broken(netlist, node))
}

#[test]
fn every_break_of_a_linear_netlist_is_found() {
    let netlist = random_map(1, 3, 130);
    assert!(check::same_logic(&netlist, &netlist).is_ok());
    for wrong in breaks(&netlist) {
        assert_eq!(check::same_logic(&netlist, &wrong).unwrap_err().kind(), ErrorKind::Check);
    }
}

#[test]
fn an_inverted_sum_is_found() {
    let inverted = parse("input x 2\n a = x[0] ^ x[1]\n output y = ~a");
    assert!(check::same_logic(&map(2, [vec![0, 1]].into_iter()), &inverted).is_err());
}

#[test]
fn a_wide_and_that_lacks_an_operand_is_found() {
    let and = |first: usize| {
        let terms: Vec<String> = (first..40).map(|bit| format!("x[{bit}]")).collect();
        parse(&format!("input x 40\n a = {}\n output y = a", terms.join(" & ")))
    };
    assert!(check::same_logic(&and(0), &and(1)).is_err());
}

#[test]
fn a_gate_that_no_longer_reads_the_reset_is_found() {
    let ready = |heeds_reset: bool| {
        let ready = || Bit::input("x", "").registered("held") & !(Bit::in_reset() & heeds_reset);
        built(|| ready().output("ready", "")).unwrap()
    };
    assert!(check::same_logic(&ready(true), &ready(true)).is_ok());
    assert!(check::same_logic(&ready(true), &ready(false)).is_err());
}

#[test]
fn a_break_that_shows_at_the_outputs_is_found() {
    let mut found = 0;
    for seed in 0..12 {
        let netlist = random_netlist(seed, seed % 2 == 1);
        for wrong in breaks(&netlist).filter(|wrong| trace(wrong) != trace(&netlist)) {
            assert!(check::same_logic(&netlist, &wrong).is_err(), "seed {seed}");
            found += 1;
        }
    }
    assert!(found > 100, "{found}");
}

#[test]
fn a_wrong_map_or_latency_is_found() {
    let rows = |last| Network::from_rows(70, vec![vec![0, 1], vec![2, last]]);
    assert!(check::same_map(&rows(69), &rows(69)).is_ok());
    assert!(check::same_map(&rows(69), &rows(68)).is_err());
    let netlist = random_map(2, 4, 9);
    let staged = staged(&netlist, Target::Gates, 2, false);
    assert!(check::same_but_later(&netlist, &staged, 3).is_err());
}

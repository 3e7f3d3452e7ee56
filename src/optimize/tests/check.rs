//! The checks fail on a netlist that is wrong.

use super::support::{logic, random_map, random_netlist, staged, trace};
use crate::error::ErrorKind;
use crate::hdl::{Bit, Signal};
use crate::netlist::{Copier, Netlist};
use crate::optimize::check;
use crate::optimize::linear::Network;
use crate::options::Target;

/// For each gate, a copy in which it gives its first operand.
fn breaks(netlist: &Netlist) -> impl Iterator<Item = Netlist> {
    netlist.logic().map(|(broken, gate)| {
        let (mut editor, mut copier) = Copier::open(netlist, |_| true);
        for (node, _) in netlist.gates() {
            copier.copy_gate(&mut editor, node);
            if node == broken {
                copier.define(node, copier.net(gate.operands().next().unwrap()));
            }
        }
        copier.close(editor)
    })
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
fn a_lost_inversion_operand_of_a_wide_and_or_reset_is_found() {
    let sum = |inverts: bool| logic(|[a, b]| [a ^ b ^ inverts]);
    let and = |whole: bool| logic(|x: [Bit; 40]| [Bit::all(x[usize::from(!whole)..].to_vec())]);
    let ready = |heeds: bool| logic(|[x]| [x.registered("held") & !(Bit::in_reset() & heeds)]);
    for [right, wrong] in [[true, false].map(sum), [true, false].map(and), [true, false].map(ready)]
    {
        assert!(check::same_logic(&right, &right).is_ok());
        assert!(check::same_logic(&right, &wrong).is_err());
    }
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

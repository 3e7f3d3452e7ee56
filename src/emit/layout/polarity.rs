//! Keeps inversions out of XOR trees that have an AND or a multiplexer among their terms.
//!
//! Verilator 5.006, which Debian 12 ships, computes `~(a ^ (b & c))` wrongly in some
//! surroundings, also after inlining wires that have one reader. Such a term takes the inversion
//! itself here, and a shared sum carries whichever polarity needs none.

use crate::netlist::{Gate, Net, Netlist};

/// Changes which of the `used` gates are written as their complement.
pub(super) fn settle(
    netlist: &Netlist,
    roots: impl Iterator<Item = Net>,
    (used, shared): (&[bool], &[bool]),
    flipped: &mut [bool],
) {
    let gates = || netlist.logic().filter(|(node, _)| used[node.index()]);
    let differs = |net: Net, flipped: &[bool]| net.is_inverted() != flipped[net.index()];
    // Whether a gate has one reader, and gives it either polarity with no inversion of a sum.
    let mut pliant = vec![false; flipped.len()];
    for (node, gate) in gates() {
        pliant[node.index()] = !shared[node.index()];
        if let Gate::Xor(a, b) = gate {
            flipped[node.index()] = differs(a, flipped) ^ differs(b, flipped);
            pliant[node.index()] &= pliant[a.index()] || pliant[b.index()];
        }
    }
    let ask_for = |net: Net, flipped: &mut [bool]| {
        if pliant[net.index()] {
            flipped[net.index()] = net.is_inverted();
        }
    };
    roots.for_each(|net| ask_for(net, flipped));
    for (node, gate) in gates().rev() {
        let flip = flipped[node.index()];
        match gate {
            Gate::Xor(a, b) if flip != differs(a, flipped) ^ differs(b, flipped) => {
                let taker = if pliant[a.index()] { a } else { b };
                flipped[taker.index()] ^= true;
            }
            Gate::And(a, b) | Gate::Mux { one: a, zero: b, .. } => {
                [a, b].into_iter().for_each(|net| ask_for(net.invert_if(flip), flipped));
            }
            _ => {}
        }
    }
}

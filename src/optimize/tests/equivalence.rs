//! SAT finds a difference that random vectors miss: a carry into a 40-bit sum reaches its top on
//! one input in 2^40.

use super::support::logic;
use crate::hdl::Bit;
use crate::netlist::{INPUT_TABLES, Net};
use crate::optimize::cells::{Graph, in_gates};
use crate::optimize::cover::Cover;
use crate::optimize::equivalence::{THOROUGH, is_proved};
use crate::optimize::{check, tidy};

fn carry_out(x: [Bit; 80], carry_in: Bit) -> Bit {
    x.chunks(2).fold(carry_in, |carry, x| (x[0] & x[1]) | ((x[0] ^ x[1]) & carry))
}

#[test]
fn a_net_is_proved_unless_a_rare_carry_differs() {
    let by_muxes = |x: [Bit; 80]| x.chunks(2).fold(Bit::ZERO, |c, x| (x[0] ^ x[1]).mux(c, x[0]));
    let netlist = logic(|x| [carry_out(x, Bit::ZERO), by_muxes(x), carry_out(x, Bit::ONE)]);
    let [old, equal, other] = netlist.outputs[0].bits[..] else { unreachable!() };
    let proves = |new: Net| is_proved(&netlist, [old, new], old.index() + 1, THOROUGH);
    assert_eq!([equal, !equal, other].map(proves), [true, false, false]);
}

#[test]
fn rewired_cells_are_proved_unless_a_rare_carry_differs() {
    let netlist = tidy(&logic(|x| [carry_out(x, Bit::ZERO)]));
    let mut graph = Graph::of(&netlist, &Cover::of(&netlist, 2));
    let or = INPUT_TABLES[0] | INPUT_TABLES[1];
    // A carry may as well pass where both bits are high.
    let cells = graph.nodes.iter_mut().map(|node| &mut node.function).filter(|it| it.is_cell());
    cells.filter(|cell| cell.is_linear()).for_each(|cell| cell.table = or);
    assert!(graph.is_proved(&netlist));

    let lowest_carry = graph.nonlinear()[0];
    graph.nodes[lowest_carry].function.table = or;
    assert!(check::same_logic(&netlist, &graph.build(&netlist, in_gates)).is_ok());
    assert!(!graph.is_proved(&netlist));
}

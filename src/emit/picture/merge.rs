//! Undoes the sharing of small gates, so that a figure shows the terms of the code's equations:
//! one XOR for a row of H, one AND for a syndrome.

use super::symbol::{Pin, Shape, Symbol};
use crate::emit::layout::Operator;

/// No gate grows past the smallest lookup table.
const MOST_PINS: usize = 4;

/// `reader` with the inputs of `gate` in place of the pin that reads it, if that is one gate.
fn absorbed(reader: &Symbol, index: usize, gate: &Symbol) -> Option<Symbol> {
    let mut merged = reader.clone();
    let pin = merged.pins.remove(reader.pins.iter().position(|pin| pin.from == index)?);
    let inverted = pin.inverted != gate.inverted;
    let (Shape::Gate(outer), Shape::Gate(inner)) = (reader.shape, gate.shape) else { return None };
    let is_dual = match (outer, inner) {
        (Operator::Xor, Operator::Xor) => false,
        (Operator::Xor, _) | (_, Operator::Xor) => return None,
        _ if inverted == (outer != inner) => inverted,
        _ => return None,
    };
    merged.inverted ^= inverted && !is_dual;
    let moved = |pin: &Pin| Pin { inverted: pin.inverted != is_dual, ..pin.clone() };
    merged.pins.extend(gate.pins.iter().map(moved));
    let is_gone = merged.pins.iter().all(|pin| pin.from != index);
    (is_gone && merged.pins.len() <= MOST_PINS).then_some(merged)
}

/// Removes each gate that all of its readers can absorb.
pub(super) fn small_gates(mut symbols: Vec<Symbol>) -> Vec<Symbol> {
    for index in (0..symbols.len()).rev() {
        let reads =
            |(_, reader): &(usize, &Symbol)| reader.pins.iter().any(|pin| pin.from == index);
        let readers = symbols.iter().enumerate().filter(reads);
        let merged: Option<Vec<_>> = readers
            .map(|(at, reader)| Some((at, absorbed(reader, index, &symbols[index])?)))
            .collect();
        let Some(merged) = merged.filter(|merged| !merged.is_empty()) else { continue };
        merged.into_iter().for_each(|(at, reader)| symbols[at] = reader);
        symbols.remove(index);
        let pins = symbols.iter_mut().flat_map(|symbol| &mut symbol.pins);
        pins.for_each(|pin| pin.from -= usize::from(pin.from > index));
    }
    symbols
}

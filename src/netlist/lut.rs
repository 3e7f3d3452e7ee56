//! Lookup tables, and the truth tables that fill them.

use std::ops::Not;

use super::Net;

pub(crate) const MOST_INPUTS: usize = 6;

/// The truth table of each input alone.
pub(crate) const INPUT_TABLES: [u64; MOST_INPUTS] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

pub(crate) fn all_lanes(bit: bool) -> u64 {
    u64::from(bit).wrapping_neg()
}

/// An input's 64 values in one round of a count through all inputs.
pub(crate) fn counting_lanes(round: u64, input: usize) -> u64 {
    match input.checked_sub(MOST_INPUTS) {
        None => INPUT_TABLES[input],
        Some(high) => all_lanes(round >> high & 1 == 1),
    }
}

/// A function of two to six distinct nodes, each of which matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lut {
    /// Bit `i` is the value where the inputs, lowest first, spell `i`. It repeats to fill the word.
    pub table: u64,
    /// Never inverted. Those that it lacks are zero.
    pub inputs: [Net; MOST_INPUTS],
}

/// `table` where an input is low, and where it is high.
fn cofactors(table: u64, input: usize) -> [u64; 2] {
    let (low, high) = (table & !INPUT_TABLES[input], table & INPUT_TABLES[input]);
    [low | low << (1 << input), high | high >> (1 << input)]
}

/// The value of `table` at `inputs`, in any logic that has a zero and `mux(select, one, zero)`.
/// The last input selects last.
pub(crate) fn look_up<T: Copy + Not<Output = T>>(
    table: u64,
    inputs: &[T],
    zero: T,
    mux: &mut impl FnMut(T, T, T) -> T,
) -> T {
    let Some((&select, rest)) = inputs.split_last().filter(|_| table != 0 && !table != 0) else {
        return if table & 1 == 1 { !zero } else { zero };
    };
    match cofactors(table, rest.len()) {
        [0, u64::MAX] => select,
        [u64::MAX, 0] => !select,
        [low, high] if low == high => look_up(low, rest, zero, mux),
        [low, high] => {
            let when_low = look_up(low, rest, zero, mux);
            let when_high = if high == !low { !when_low } else { look_up(high, rest, zero, mux) };
            mux(select, when_high, when_low)
        }
    }
}

/// [`look_up`] on 64 lanes.
pub(crate) fn look_up_lanes(table: u64, inputs: &[u64]) -> u64 {
    look_up(table, inputs, 0, &mut |select, one, zero| select & one | !select & zero)
}

impl Lut {
    /// The same function of the nodes that matter to it. They may be fewer than two.
    pub(super) fn folded(table: u64, nets: &[Net]) -> Self {
        let mut nodes: Vec<Net> = nets.iter().map(|net| net.plain()).collect();
        nodes.retain(|net| !net.is_constant());
        nodes.sort_unstable();
        nodes.dedup();
        let over = |nodes: &[Net]| {
            let lanes = |net: &Net| {
                let place = nodes.iter().position(|&node| node == net.plain());
                place.map_or(0, |place| INPUT_TABLES[place]) ^ all_lanes(net.is_inverted())
            };
            look_up_lanes(table, &nets.iter().map(lanes).collect::<Vec<_>>())
        };
        let whole = over(&nodes);
        let mut matters = (0..).map(|place| cofactors(whole, place)).map(|[low, high]| low != high);
        nodes.retain(|_| matters.next() == Some(true));
        let inputs = std::array::from_fn(|place| nodes.get(place).copied().unwrap_or(Net::ZERO));
        Self { table: over(&nodes), inputs }
    }

    pub fn inputs(&self) -> &[Net] {
        &self.inputs[..self.inputs.iter().take_while(|net| !net.is_constant()).count()]
    }
}

//! Tables and counts of the source circuits.

use crate::hdl::{Bit, Signal, Word, rom, width_for};

/// A table of more rows is a ROM, which synthesis may put into block RAM.
const MAX_LOGIC_ROWS: usize = 64;

/// `rows[address]` one enabled clock later.
pub(super) fn lookup(name: &str, rows: &[Vec<bool>], address: Word) -> Word {
    if rows.len() <= MAX_LOGIC_ROWS {
        let rows: Vec<Word> = rows.iter().map(|row| row.iter().copied().collect()).collect();
        return address.choose(&rows).delayed(name);
    }
    let part = |start: usize| {
        let bits = start..rows[0].len().min(start + 64);
        let value =
            |row: &Vec<bool>| row[bits.clone()].iter().rfold(0, |v, &bit| v << 1 | u64::from(bit));
        rom(name, rows.iter().map(value).collect(), bits.len(), address)
    };
    (0..rows[0].len()).step_by(64).map(part).collect()
}

/// Whether `count`, which is at most `most`, reaches `step`; and the count less that step if so.
pub(super) fn wrap(count: Word, most: usize, step: usize) -> (Bit, Word) {
    let reaches = !count.at_most(step - 1);
    if step.is_power_of_two() && most < 2 * step {
        return (reaches, count.resize(step.ilog2() as usize));
    }
    let low = count.resize(width_for((step - 1).max(most.saturating_sub(step))));
    (reaches, reaches.mux(low - step, low))
}

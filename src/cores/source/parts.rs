//! Shifters and tables of the source circuits.

use crate::algebra::Symbol;
use crate::circuit::shell::stage;
use crate::netlist::{Builder, Net};

/// A table of more rows is a ROM, which synthesis may put into block RAM.
const MAX_LOGIC_ROWS: usize = 64;

/// The bits of some digits or symbols, the first lowest.
pub(super) fn bits_of(values: impl IntoIterator<Item = Symbol>, width: usize) -> Vec<bool> {
    values.into_iter().flat_map(|value| (0..width).map(move |bit| value >> bit & 1 == 1)).collect()
}

pub(super) fn constant(value: usize) -> Vec<Net> {
    Net::word(value as u64, Net::width_for(value))
}

/// `rows[address]` one enabled clock later.
pub(super) fn lookup(
    b: &mut Builder,
    name: &str,
    rows: &[Vec<bool>],
    address: &[Net],
    enable: Net,
) -> Vec<Net> {
    let width = rows[0].len();
    if rows.len() <= MAX_LOGIC_ROWS {
        let rows: Vec<Vec<Net>> =
            rows.iter().map(|row| row.iter().map(|&bit| Net::constant(bit)).collect()).collect();
        let row = b.choose(address, &rows);
        return stage(b, name, &row, enable);
    }
    let rom = |start: usize| {
        let bits = start..width.min(start + 64);
        let value =
            |row: &Vec<bool>| row[bits.clone()].iter().rfold(0, |v, &bit| v << 1 | u64::from(bit));
        b.rom(name, rows.iter().map(value).collect(), bits.len(), address, enable)
    };
    (0..width).step_by(64).flat_map(rom).collect()
}

/// `width` bits from `bits[step * amount..]`, for an amount of at most `most`. The largest stride
/// comes first, which narrows the word soonest.
pub(super) fn shift_down(
    b: &mut Builder,
    bits: &[Net],
    (amount, most): (&[Net], usize),
    step: usize,
    width: usize,
) -> Vec<Net> {
    let mut bits = bits[..bits.len().min(step * most + width)].to_vec();
    for (place, &select) in amount.iter().enumerate().rev().filter(|&(place, _)| most >> place > 0)
    {
        let stride = step << place;
        let kept = bits.len().min(stride - step + width);
        let pick =
            |i: usize| bits.get(i + stride).map_or(bits[i], |&far| b.mux(select, far, bits[i]));
        bits = (0..kept).map(pick).collect();
    }
    Net::resize(&bits, width)
}

/// `bits` moved up by `step * amount`, among zeros.
pub(super) fn shift_up(b: &mut Builder, bits: &[Net], amount: &[Net], step: usize) -> Vec<Net> {
    amount.iter().enumerate().fold(bits.to_vec(), |bits, (place, &select)| {
        let moved = [vec![Net::ZERO; step << place], bits.clone()].concat();
        b.mux_words(select, &moved, &Net::resize(&bits, moved.len()))
    })
}

/// Whether `count`, which is at most `most`, reaches `step`; and the count less that step if so.
pub(super) fn wrap(b: &mut Builder, count: &[Net], most: usize, step: usize) -> (Net, Vec<Net>) {
    let reaches = !b.at_most(count, step - 1);
    let low = Net::resize(count, Net::width_for((step - 1).max(most.saturating_sub(step))));
    if step.is_power_of_two() && most < 2 * step {
        return (reaches, Net::resize(count, step.ilog2() as usize));
    }
    let less = b.subtract(&low, &constant(step));
    (reaches, b.mux_words(reaches, &less, &low))
}

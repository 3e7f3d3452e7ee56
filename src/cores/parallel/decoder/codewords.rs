//! Decodes a code with few codewords by measuring the distance to each.

use super::frame::{Count, Verdict};
use super::syndrome::Syndrome;
use crate::algebra::Poly;
use crate::circuit::field;
use crate::code::{BlockCode, Radius};
use crate::netlist::{Builder, Net};

/// Codewords times their length.
const MAX_COMPARISONS: usize = 1 << 16;
/// A full adder's gates, and a share of the selection.
const GATES_PER_COMPARISON: usize = 4;

/// About how many gates the decoder takes, unless it is past the limit.
pub(super) fn cost(code: &BlockCode) -> Option<usize> {
    let codewords = code.field.order().checked_pow(code.k() as u32)?;
    let comparisons = codewords.checked_mul(code.n()).filter(|&all| all <= MAX_COMPARISONS)?;
    Some(comparisons * GATES_PER_COMPARISON)
}

/// The nearest of some codewords.
struct Nearest {
    data: Vec<Net>,
    distance: Vec<Net>,
    /// It is within reach, and no other is as near.
    accepted: Net,
}

pub(super) fn decode(
    b: &mut Builder,
    code: &BlockCode,
    radius: Radius,
    word: &[Net],
    syndrome: &Syndrome,
) -> Verdict {
    let (field, width) = (&code.field, code.field.symbol_bits());
    b.section("distance", "The distance of the received word from every codeword");
    let measure = |index: usize| {
        let data = Poly::from_digits(index, field.order()).padded(code.k());
        let symbols = word.chunks(width).zip(code.complete(&data));
        let differ: Vec<Net> = symbols.map(|(s, c)| !b.equals_constant(s, c.into())).collect();
        let distance = b.count_ones(&differ);
        let accepted = match radius {
            Radius::Within(t) => b.at_most(&distance, t),
            _ => Net::ONE,
        };
        Nearest { data: field::constant(field, &data), distance, accepted }
    };
    let all: Vec<Nearest> = (0..field.order().pow(code.k() as u32)).map(measure).collect();

    b.section("nearest", "The nearest codeword, and where the word differs from it");
    let Nearest { data, accepted, .. } = tournament(b, all, radius);
    let checks = field::apply(b, field, &code.parity, &data);
    let [data, checks] = [&data, &checks].map(|part| part.chunks(width).collect::<Vec<_>>());
    let differences = field::subtract(b, field, word, &code.assemble(&data, &checks).concat());
    let damaged = syndrome.damaged(b);
    Verdict {
        errors: b.mask(&differences, accepted),
        count: Count::AtMost(match radius {
            Radius::Within(t) => t,
            _ => code.redundancy(),
        }),
        message: None,
        corrected: b.and(accepted, damaged),
        uncorrectable: !accepted,
    }
}

fn tournament(b: &mut Builder, mut entrants: Vec<Nearest>, radius: Radius) -> Nearest {
    if entrants.len() == 1 {
        return entrants.remove(0);
    }
    let later = entrants.split_off(entrants.len().next_power_of_two() / 2);
    let (left, right) = (tournament(b, entrants, radius), tournament(b, later, radius));
    let (left_wins, right_wins) = match radius {
        // Spheres do not meet, so at most one accepts.
        Radius::Within(_) => (Net::ONE, right.accepted),
        _ => (
            b.less_than(&left.distance, &right.distance),
            b.less_than(&right.distance, &left.distance),
        ),
    };
    let left_accepted = b.and(left_wins, left.accepted);
    Nearest {
        data: b.mux_words(right_wins, &right.data, &left.data),
        distance: b.mux_words(right_wins, &right.distance, &left.distance),
        accepted: b.mux(right_wins, right.accepted, left_accepted),
    }
}

//! Decodes a code with few codewords by measuring the distance to each.

use super::frame::{Count, Verdict};
use super::syndrome::Syndrome;
use crate::algebra::Poly;
use crate::circuit::field;
use crate::code::{BlockCode, Radius};
use crate::cores::parallel::encoder::with_checks;
use crate::hdl::{Bit, Word, section};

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
#[derive(Clone, Copy)]
struct Nearest {
    data: Word,
    distance: Word,
    /// It is within reach, and no other is as near.
    accepted: Bit,
}

pub(super) fn decode(code: &BlockCode, radius: Radius, word: Word, syndrome: &Syndrome) -> Verdict {
    let (field, reach) = (&code.field, if let Radius::Within(t) = radius { Some(t) } else { None });
    section("distance", "The distance of the received word from every codeword");
    let measure = |index: usize| {
        let data = Poly::from_digits(index, field.order()).padded(code.k());
        let distance = (word ^ field::constant(field, &code.complete(&data)))
            .any_in_lanes(field.symbol_bits())
            .count_ones();
        Nearest {
            data: field::constant(field, &data),
            distance,
            accepted: reach.map_or(Bit::ONE, |t| distance.at_most(t)),
        }
    };
    let all: Vec<Nearest> = (0..field.order().pow(code.k() as u32)).map(measure).collect();

    section("nearest", "The nearest codeword, and where the word differs from it");
    let Nearest { data, accepted, .. } = tournament(&all, reach.is_some());
    Verdict {
        errors: field::subtract(field, word, with_checks(code, data)) & accepted,
        count: Count::AtMost(reach.unwrap_or(code.redundancy())),
        message: None,
        corrected: accepted & syndrome.bits.any(),
        uncorrectable: !accepted,
    }
}

fn tournament(entrants: &[Nearest], is_bounded: bool) -> Nearest {
    if let [only] = entrants {
        return *only;
    }
    let (left, right) = entrants.split_at(entrants.len().next_power_of_two() / 2);
    let (left, right) = (tournament(left, is_bounded), tournament(right, is_bounded));
    let (left_wins, right_wins) = match is_bounded {
        // Spheres do not meet, so at most one accepts.
        true => (Bit::ONE, right.accepted),
        false => (left.distance.less_than(right.distance), right.distance.less_than(left.distance)),
    };
    Nearest {
        data: right_wins.mux(right.data, left.data),
        distance: right_wins.mux(right.distance, left.distance),
        accepted: right_wins.mux(right.accepted, left_wins & left.accepted),
    }
}

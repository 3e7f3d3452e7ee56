//! The arithmetic decoder of the Golay codes.
//!
//! The code is [I | B] with B orthogonal, so it has two syndromes: the errors on the check half
//! plus the data errors times B, and the errors on the data half plus the check errors times B
//! transposed. Of three errors, one half holds at most one. The other half's syndrome is then
//! light, or near one row of its matrix. All weights in the code are multiples of four, so a bit
//! of the other syndrome gives the distance from a row modulo four, and a rough count does the rest.

use std::collections::BTreeSet;

use super::counting::at_most;
use super::frame::{Count, Verdict};
use super::grouping::descend;
use super::syndrome::Syndrome;
use crate::circuit::field;
use crate::code::BlockCode;
use crate::hdl::{Bit, Word, section};

const HALF: usize = 12;
type Rows = [u16; HALF];

/// What one syndrome tells. No error pattern but zero is found by both.
struct Side {
    /// The other half holds no error or one, and the errors are within reach.
    found: Bit,
    /// The errors on this half are these bits, each inverted where it is `spared`. Zero unless `found`.
    own: Word,
    spared: Word,
    /// The lone error on the other half.
    other: Word,
}

pub(super) fn decode(
    code: &BlockCode,
    rows: &Rows,
    t: usize,
    word: Word,
    syndrome: &Syndrome,
) -> Verdict {
    let (data, mut checks) =
        (word.select(&code.data_positions, 1).resize(HALF), word.select(&code.check_positions, 1));
    let columns: Rows = std::array::from_fn(|j| {
        rows.iter().rev().fold(0, |column, row| column << 1 | row >> j & 1)
    });
    let mut of_checks = syndrome.combine(&code.standard_check());
    let punctured = checks.width() < HALF;
    if punctured {
        // A last bit that makes the word odd leaves one error or three, never four.
        checks = checks.append(!Bit::parity(word));
        of_checks = of_checks.append(!Bit::parity(of_checks));
    }
    section("transposed", "The second syndrome: the data plus the checks times B transposed");
    let of_data = data ^ field::linear_map(checks, HALF, |j| columns[j].into());

    section("weights", "Which syndrome is light, or near a row of its matrix");
    let reach = if punctured { 3 } else { t };
    // The first syndrome takes the patterns with one error on each half.
    let (first, second): (&[u32], &[u32]) = if reach == 3 { (&[1, 2], &[2]) } else { (&[1], &[]) };
    let (ones, twos) = count(of_checks, &cheapest_triples(rows), 0);
    let weight_bit_1 =
        Bit::parity(twos.append(ones.table(1, |ones| u64::from(ones.count_ones() >> 1))));
    let on_checks = examine(of_checks, of_data ^ weight_bit_1, rows, first, reach);
    // The two weights add up to a multiple of four, and at distance 2 they are odd.
    let on_data = examine(of_data, of_checks ^ !weight_bit_1, &columns, second, reach);

    section("pattern", "The error pattern");
    // An XOR of bits that exclude each other would hide a constant, whose proof stalls ABC.
    let errors_of = |side: &Side, opposite: &Side| {
        let error = |bit| side.own.bit(bit) ^ (side.spared.bit(bit) | opposite.other.bit(bit));
        Vec::from_iter((0..HALF).map(error))
    };
    let (data_errors, check_errors) =
        (errors_of(&on_data, &on_checks), errors_of(&on_checks, &on_data));
    let errors = Word::from_iter(
        code.assemble(&data_errors[..code.k()], &check_errors[..code.redundancy()]),
    );
    let mut allowed = !Bit::any(data_errors[code.k()..].iter().copied());
    if t < reach {
        allowed = allowed & at_most(errors, t);
    }
    let accepted = if punctured { allowed } else { (on_checks.found | on_data.found) & allowed };
    let damaged = syndrome.bits.any();
    Verdict {
        errors: errors & allowed,
        count: Count::AtMost(t),
        message: None,
        corrected: accepted & damaged,
        uncorrectable: !accepted,
    }
}

/// Finds whether `syndrome` weighs at most `t`, or is at one of the `distances` from a row.
/// `residues` tell for each row whether the distance is 1 or 2 modulo four.
fn examine(syndrome: Word, residues: Word, rows: &Rows, distances: &[u32], t: usize) -> Side {
    let order = cheapest_triples(rows);
    let (ones, twos) = count(syndrome, &order, 0);
    let light = Bit::any([0, 1].map(|pairs| at_most(twos, pairs) & at_most(ones, t - 2 * pairs)));
    let near = |(&row, residue): (&u16, Bit)| {
        let (ones, twos) = count(syndrome, &order, row);
        // Together these leave a distance of four at most, of which the residue leaves 1 or 2.
        let fits = |ones: u32| distances.iter().any(|&d| ones <= d && ones % 2 == d % 2);
        let ones_fit = ones.table(1, |ones| fits(ones.count_ones()).into()).bit(0);
        Bit::all([ones_fit, residue, at_most(twos, 1)])
    };
    let other: Word = rows.iter().zip(residues).map(near).collect();
    let any = other.any();
    let own = syndrome.map(|bit| bit.mux(light, any));
    // The rows have fewer zeros than ones.
    let spared = other.one_hot_value(HALF, |row| u64::from(!rows[row]));
    Side { found: any | light, own, spared, other }
}

/// The bits of a constant, three at a time in this order.
fn triples(order: &[usize], constant: u16) -> impl Iterator<Item = [bool; 3]> {
    order.chunks(3).map(move |triple| [0, 1, 2].map(|i| constant >> triple[i] & 1 == 1))
}

/// The order of the bits under which the rows have most of their counts in common.
fn cheapest_triples(rows: &Rows) -> Vec<usize> {
    let cells = |order: &[usize]| {
        let (mut parities, mut majorities) = (BTreeSet::new(), BTreeSet::new());
        for &row in rows {
            parities.insert(triples(order, row).map(|[x, y, z]| x ^ y ^ z).collect::<Vec<_>>());
            majorities.extend(triples(order, row).map(|[x, y, z]| (x ^ y, x ^ z)).enumerate());
        }
        parities.len() + majorities.len()
    };
    descend((0..HALF).collect(), cells)
}

/// The distance of `bits` from a constant, as (ones, twos). That of three bits is their parity and
/// their majority, and all constants share one parity and four majorities.
fn count(bits: Word, order: &[usize], constant: u16) -> (Word, Word) {
    let add = |(triple, flips): (&[usize], [bool; 3])| {
        let [x, y, z] = [0, 1, 2].map(|i| bits.bit(triple[i]) ^ (flips[i] != flips[0]));
        (x ^ y ^ z ^ flips[0], (x ^ y).mux(z, x) ^ flips[0])
    };
    let (ones, twos): (Vec<Bit>, Vec<Bit>) =
        order.chunks(3).zip(triples(order, constant)).map(add).unzip();
    (Word::from_iter(ones), Word::from_iter(twos))
}

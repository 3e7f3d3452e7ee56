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
use crate::netlist::{Builder, Net};

const HALF: usize = 12;

/// What one syndrome tells. No error pattern but zero is found by both.
struct Side {
    /// The other half holds no error or one, and the errors are within reach.
    found: Net,
    /// The errors on this half are these bits, each inverted where it is `spared`. Zero unless `found`.
    own: Vec<Net>,
    spared: Vec<Net>,
    /// The lone error on the other half.
    other: Vec<Net>,
}

pub(super) fn decode(
    b: &mut Builder,
    code: &BlockCode,
    rows: &[u16; HALF],
    t: usize,
    word: &[Net],
    syndrome: &Syndrome,
) -> Verdict {
    let pick = |positions: &[usize]| positions.iter().map(|&at| word[at]).collect::<Vec<_>>();
    let (data, mut checks) =
        (Net::resize(&pick(&code.data_positions), HALF), pick(&code.check_positions));
    let columns: [u16; HALF] = std::array::from_fn(|j| {
        rows.iter().rev().fold(0, |column, row| column << 1 | row >> j & 1)
    });
    let mut of_checks = syndrome.combine(b, &code.standard_check());
    let punctured = checks.len() < HALF;
    if punctured {
        // A last bit that makes the word odd leaves one error or three, never four.
        checks.push(!b.xor_all(word));
        of_checks.push(!b.xor_all(&of_checks));
    }
    b.section("transposed", "The second syndrome: the data plus the checks times B transposed");
    let product = field::linear_map(b, &checks, HALF, |j| columns[j].into());
    let of_data = b.xor_words(&data, &product);

    b.section("weights", "Which syndrome is light, or near a row of its matrix");
    let reach = if punctured { 3 } else { t };
    // The first syndrome takes the patterns with one error on each half.
    let (first, second): (&[u32], &[u32]) = if reach == 3 { (&[1, 2], &[2]) } else { (&[1], &[]) };
    let (ones, twos) = count(b, &of_checks, &cheapest_triples(rows), 0);
    let carry = b.table(&ones, 1, |ones| u64::from(ones.count_ones() >> 1))[0];
    let weight_bit_1 = b.xor_all(&[&twos[..], &[carry]].concat());
    let residues = b.xor_words(&of_data, &[weight_bit_1; HALF]);
    let on_checks = examine(b, &of_checks, &residues, rows, first, reach);
    // The two weights add up to a multiple of four, and at distance 2 they are odd.
    let residues = b.xor_words(&of_checks, &[!weight_bit_1; HALF]);
    let on_data = examine(b, &of_data, &residues, &columns, second, reach);

    b.section("pattern", "The error pattern");
    // An XOR of nets that exclude each other would hide a constant, whose proof stalls ABC.
    let mut errors_of = |side: &Side, opposite: &Side| -> Vec<Net> {
        let error = |bit: usize| {
            let flip = b.or(side.spared[bit], opposite.other[bit]);
            b.xor(side.own[bit], flip)
        };
        (0..HALF).map(error).collect()
    };
    let (data_errors, check_errors) =
        (errors_of(&on_data, &on_checks), errors_of(&on_checks, &on_data));
    let errors = code.assemble(&data_errors[..code.k()], &check_errors[..code.redundancy()]);
    let mut allowed = !b.or_all(&data_errors[code.k()..]);
    if t < reach {
        let few = at_most(b, &errors, t);
        allowed = b.and(allowed, few);
    }
    let found = if punctured { Net::ONE } else { b.or(on_checks.found, on_data.found) };
    let (accepted, damaged) = (b.and(found, allowed), syndrome.damaged(b));
    Verdict {
        errors: b.mask(&errors, allowed),
        count: Count::AtMost(t),
        message: None,
        corrected: b.and(accepted, damaged),
        uncorrectable: !accepted,
    }
}

/// Finds whether `syndrome` weighs at most `t`, or is at one of the `distances` from a row.
/// `residues` tell for each row whether the distance is 1 or 2 modulo four.
fn examine(
    b: &mut Builder,
    syndrome: &[Net],
    residues: &[Net],
    rows: &[u16; HALF],
    distances: &[u32],
    t: usize,
) -> Side {
    let order = cheapest_triples(rows);
    let (ones, twos) = count(b, syndrome, &order, 0);
    let way = |pairs: usize| {
        let (few_twos, few_ones) = (at_most(b, &twos, pairs), at_most(b, &ones, t - 2 * pairs));
        b.and(few_twos, few_ones)
    };
    let [no_pair, one_pair] = [0, 1].map(way);
    let light = b.or(no_pair, one_pair);
    let near = |(&row, &residue): (&u16, &Net)| {
        let (ones, twos) = count(b, syndrome, &order, row);
        // Together these leave a distance of four at most, of which the residue leaves 1 or 2.
        let fits = |ones: u32| distances.iter().any(|&d| ones <= d && ones % 2 == d % 2);
        let few_ones = b.table(&ones, 1, |ones| fits(ones.count_ones()).into())[0];
        let few_twos = at_most(b, &twos, 1);
        b.and_all(&[few_ones, residue, few_twos])
    };
    let other: Vec<Net> = rows.iter().zip(residues).map(near).collect();
    let any = b.or_all(&other);
    let own = syndrome.iter().map(|&bit| b.mux(bit, light, any)).collect();
    // The rows have fewer zeros than ones.
    let spared = |bit: usize| {
        let lacking = rows.iter().zip(&other).filter(|(row, _)| *row >> bit & 1 == 0);
        b.or_all(&lacking.map(|(_, &near)| near).collect::<Vec<_>>())
    };
    let spared = (0..HALF).map(spared).collect();
    Side { found: b.or(any, light), own, spared, other }
}

/// The bits of a constant, three at a time in this order.
fn triples(order: &[usize], constant: u16) -> impl Iterator<Item = [bool; 3]> {
    order.chunks(3).map(move |triple| [0, 1, 2].map(|i| constant >> triple[i] & 1 == 1))
}

/// The order of the bits under which the rows have most of their counts in common.
fn cheapest_triples(rows: &[u16; HALF]) -> Vec<usize> {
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
fn count(b: &mut Builder, bits: &[Net], order: &[usize], constant: u16) -> (Vec<Net>, Vec<Net>) {
    let add = |(triple, flips): (&[usize], [bool; 3])| {
        let [x, y, z] = [0, 1, 2].map(|i| bits[triple[i]].invert_if(flips[i] != flips[0]));
        let differ = b.xor(x, y);
        (b.xor(differ, z).invert_if(flips[0]), b.mux(differ, z, x).invert_if(flips[0]))
    };
    order.chunks(3).zip(triples(order, constant)).map(add).unzip()
}

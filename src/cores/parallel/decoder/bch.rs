//! Corrects two or three errors of a binary BCH code in one step.
//!
//! A locator must have as many roots among the positions that exist as its degree. So a root in
//! the shortened part makes the word uncorrectable.

use super::arithmetic::{image, product, quadratic, quotient, trace};
use super::counting::at_least;
use super::frame::{Count, Verdict};
use super::locator;
use super::syndrome::Syndrome;
use crate::algebra::{Field, Matrix, Symbol};
use crate::circuit::field;
use crate::code::Alternant;
use crate::hdl::{Bit, Word, section};

pub(super) const MAX_ERRORS: usize = 3;
/// Past this many positions, solving for two errors saves more in size than it costs in depth.
const MOST_SEARCHED: usize = 63;

/// What a locator says of the positions that have one: all but the parity bit of an extended code.
struct Located {
    /// A root is where both bits are high. Where many share the first, masking it is cheap.
    roots: Vec<(Bit, Bit)>,
    /// The roots, if there are any, are errors that explain the power sums.
    plausible: Bit,
    /// There are roots.
    any: Bit,
    /// No root is called for, unless there are some.
    needless: Bit,
    /// The locator's degree is odd.
    odd: Bit,
    /// It is two or more.
    several: Bit,
    /// It is t.
    full: Bit,
}

pub(super) fn decode(alternant: &Alternant, t: usize, syndrome: &Syndrome) -> Verdict {
    let (large, points, n) = (&alternant.field, &alternant.locators, syndrome.code.n());
    let sums_by = |rows: &Matrix| Vec::from_iter(syndrome.combine(rows).lanes(large.degree()));
    // So many checks over the large field, each as a binary row a bit.
    let bit_rows = |count: usize, entry: &dyn Fn(usize, usize) -> Symbol| {
        let m = large.degree();
        Matrix::from_fn(count * m, n, |row, at| {
            if at < points.len() { entry(at, row / m) >> (row % m) & 1 } else { 0 }
        })
    };
    let odd_powers = bit_rows(t, &|at, j| large.pow(points[at], 2 * j as i64 + 1));
    locator::open_sums();
    let (located, mut settled) = if odd_powers.rows().all(|row| syndrome.implies(row)) {
        let locate = match t {
            2 if points.len() <= MOST_SEARCHED => search_two,
            2 => solve_two,
            _ => three_errors,
        };
        let settled = odd_powers.rows().map(<[Symbol]>::to_vec).collect();
        (locate(large, &sums_by(&odd_powers), points), settled)
    } else {
        let rows = bit_rows(2 * t, &|at, j| {
            large.mul(alternant.multipliers[at], large.pow(points[at], j as i64))
        });
        (any_roots(large, &sums_by(&rows), points), Vec::new())
    };

    let mut errors: Word = located.roots.iter().map(|&(near, at)| near & at).collect();
    let (mut conditions, mut count) = (vec![located.plausible], [located.odd, located.several]);
    let all_ones = vec![1; n];
    if (alternant.extended || !settled.is_empty()) && syndrome.implies(&all_ones) {
        let parity = syndrome.combine(&Matrix::from_rows(n, [&all_ones])).bit(0);
        let one_more = parity ^ located.odd;
        if alternant.extended {
            (errors, count) =
                (errors.append(one_more), [parity, located.several | (located.odd & one_more)]);
        }
        conditions.push(!(one_more & (located.full | !alternant.extended)));
        settled.push(all_ones);
    }
    conditions.push(meets_other_checks(syndrome, &settled, errors));
    let allowed = Bit::all(conditions);
    let accepted = allowed & (located.any | located.needless);
    let at_roots: Word = located.roots.iter().map(|&(near, at)| near & allowed & at).collect();
    let at_parity = errors.slice(points.len()..) & accepted;
    let corrected = at_parity.append(allowed & located.any).any();
    let count = Count::Known(Word::from_iter(count));
    let errors = at_roots.append(at_parity);
    Verdict { errors, count, message: None, corrected, uncorrectable: !accepted }
}

/// Whether the errors satisfy those rows of H that do not follow from the `settled` checks.
fn meets_other_checks(syndrome: &Syndrome, settled: &[Vec<Symbol>], errors: Word) -> Bit {
    let (rows, binary) =
        (settled.iter().map(Vec::as_slice).chain(syndrome.rows.rows()), &syndrome.code.field);
    let independent = Matrix::from_rows(errors.width(), rows).independent_rows(binary);
    let others: Vec<usize> =
        independent.iter().filter_map(|row| row.checked_sub(settled.len())).collect();
    field::apply(binary, &syndrome.rows.select_rows(&others), errors)
        .equals(syndrome.bits.select(&others, 1))
}

fn unfactored(roots: Word) -> Vec<(Bit, Bit)> {
    roots.bits().map(|root| (root, Bit::ONE)).collect()
}

/// A basis with as many cubes as there can be. Where the degree is even, four positions share each
/// equation of the search that is a trace against a cube.
fn basis_of_cubes(field: &Field) -> Vec<Symbol> {
    let m = field.degree();
    let cubes = (0..2 * m).map(|i| field.exp(3 * i));
    let candidates: Vec<Symbol> = cubes.chain((0..m).map(|bit| 1 << bit)).collect();
    let bits = Matrix::from_fn(candidates.len(), m, |row, bit| candidates[row] >> bit & 1);
    bits.independent_rows(&Field::binary()).into_iter().map(|row| candidates[row]).collect()
}

/// The locator is S1 X^2 + S1^2 X + S1^3 + S3, whose constant is zero for a single error.
fn search_two(field: &Field, sums: &[Word], points: &[Symbol]) -> Located {
    let (s1, s3, basis) = (sums[0], sums[1], basis_of_cubes(field));
    let traces = |value: Symbol| {
        basis.iter().fold(0, |all, &unit| all << 1 | trace(field, field.mul(unit, value)))
    };
    locator::open_locator();
    let constant = quadratic(s1, s1.width(), |s| traces(field.pow(s, 3))) ^ image(s3, traces);
    let (some, two) = (s1.any(), constant.any());
    locator::open_search();
    let is_root =
        |&x: &Symbol| image(s1, |s| traces(field.mul(field.mul(s, x), s ^ x))).equals(constant);
    // Where both sums are zero, so is the locator at every position.
    let roots = Word::from_iter(points.iter().map(is_root)) & some;
    locator::open_verdict();
    let is_shortened = points.len() < field.order() - 1;
    Located {
        plausible: if is_shortened { !(two & Bit::parity(roots)) } else { Bit::ONE },
        any: roots.any(),
        roots: unfactored(roots),
        needless: !some & !two,
        odd: some & !two,
        several: two,
        full: two,
    }
}

/// With X = S1 Y, the locator is Y^2 + Y = 1 + S3 / S1^3, which is linear over GF(2) and has
/// solutions where the right side's trace is zero. For a single error, one root X is zero.
fn solve_two(field: &Field, sums: &[Word], points: &[Symbol]) -> Located {
    let (s1, s3, half) = (sums[0], sums[1], field.degree().div_ceil(2));
    locator::open_locator();
    let constant = quotient(field, s3, s1, 3) ^ field::constant(field, &[1]);
    let unsolvable = image(constant, |value| trace(field, value)).bit(0);

    section("roots", "The two roots of the locator, and the positions that they name");
    let stray = field.elements().find(|&value| trace(field, value) == 1).unwrap_or(0);
    let solution = |value: Symbol| {
        let solvable = value ^ (trace(field, value) * stray);
        field.elements().find(|&y| field.mul(y, y ^ 1) == solvable).unwrap_or(0)
    };
    let first = product(field, s1, image(constant, solution));
    let pair = [first ^ s1, first];
    let named = |&x: &Symbol| {
        // The low half of one root with the high half of the other fails the third test.
        let low = |v: Symbol| v % (1 << half);
        let views: [&dyn Fn(Symbol) -> Symbol; 3] =
            [&|v| v >> half, &low, &|v| low(v) ^ (v >> half)];
        let [high, low, both] = views.map(|view| {
            Bit::any(pair.map(|root| image(root, view).resize(half).equals(usize::from(view(x)))))
        });
        (high, low & both)
    };
    let roots = points.iter().map(named).collect();

    locator::open_verdict();
    let mut exists = vec![false; field.order()];
    points.iter().chain(&[0]).for_each(|&x| exists[usize::from(x)] = true);
    let [one, other] = pair.map(|root| root.table(1, |x| exists[x].into()).bit(0));
    let (some, two) = (s1.any(), constant.any());
    let solvable = some.mux(!unsolvable, !s3.any());
    Located {
        roots,
        plausible: one & other & solvable,
        any: some,
        needless: Bit::ONE,
        odd: some & !two,
        several: some & two,
        full: some & two,
    }
}

/// With A = S1^3 + S3 and B = S1^5 + S5, the locator times X + S1 is affine:
/// A X^4 + B X^2 + A^2 X + A S1 S3 + B S1^2. Its root S1 is an error only where that is the only
/// one, and then A and B are zero. For two errors, zero is a root too.
fn three_errors(field: &Field, sums: &[Word], points: &[Symbol]) -> Located {
    let (s1, m) = (sums[0], field.degree());
    locator::open_locator();
    let [quartic, square] = [(3, sums[1]), (5, sums[2])]
        .map(|(power, sum)| quadratic(s1, m, |s| field.pow(s, power)) ^ sum);
    let factors = [product(field, s1, sums[1]), product(field, s1, s1)];
    let constant = product(field, quartic, factors[0]) ^ product(field, factors[1], square);
    let [some, several, beyond_one, has_constant] = [s1, quartic, square, constant].map(Word::any);
    let linear = product(field, quartic, quartic);
    let zeros = locator::roots(field, &[constant, linear, square, Word::zeros(m), quartic], points);
    let is_error = |(&x, zero): (&Symbol, Bit)| zero & (s1.equals(usize::from(x)) ^ several);
    let roots: Word = points.iter().zip(zeros).map(is_error).collect();
    locator::open_verdict();
    // Without a constant: one error, or three whose sum is zero.
    let odd = has_constant | (some ^ several);
    let found = at_least(roots, 2);
    let enough = (Bit::parity(roots) ^ !odd) & found[2];
    Located {
        roots: unfactored(roots),
        plausible: several.mux(enough, !beyond_one),
        any: found[1],
        needless: !odd,
        odd,
        several,
        full: several & odd,
    }
}

/// For any first root: the locator of the highest degree whose determinant is not zero. Nothing is
/// settled by it, so its roots are held against the whole syndrome.
fn any_roots(field: &Field, sums: &[Word], points: &[Symbol]) -> Located {
    locator::open_locator();
    let (mut coefficients, mut full) = (vec![field::constant(field, &[1])], Bit::ZERO);
    for degree in 1..=sums.len() / 2 {
        let minors = locator::minors(field, sums, degree);
        full = minors[degree].any();
        coefficients.push(Word::zeros(field.degree()));
        coefficients =
            coefficients.iter().zip(minors).map(|(&lower, minor)| full.mux(minor, lower)).collect();
    }
    let roots = locator::roots(field, &coefficients, points);
    locator::open_verdict();
    let (any, odd, several) = (roots.any(), Bit::parity(roots), at_least(roots, 2)[2]);
    let roots = unfactored(roots);
    Located { roots, odd, several, plausible: Bit::ONE, any, needless: Bit::ONE, full }
}

//! Corrects two or three errors of a binary BCH code in one step.
//!
//! A locator must have as many roots among the positions that exist as its degree. So a root in
//! the shortened part makes the word uncorrectable.

use super::arithmetic::{Element, image, product, quadratic, quotient, trace};
use super::counting::at_least;
use super::frame::{Count, Verdict};
use super::locator;
use super::syndrome::Syndrome;
use crate::algebra::{Field, Matrix, Symbol};
use crate::circuit::field;
use crate::code::Alternant;
use crate::netlist::{Builder, Net};

pub(super) const MAX_ERRORS: usize = 3;
/// Past this many positions, solving for two errors saves more in size than it costs in depth.
const MOST_SEARCHED: usize = 63;

/// What a locator says of the positions that have one: all but the parity bit of an extended code.
struct Located {
    /// A root is where both nets are high. Where many share the first, masking it is cheap.
    roots: Vec<(Net, Net)>,
    /// The roots, if there are any, are errors that explain the power sums.
    plausible: Net,
    /// There are roots.
    any: Net,
    /// No root is called for, unless there are some.
    needless: Net,
    /// The locator's degree is odd.
    odd: Net,
    /// It is two or more.
    several: Net,
    /// It is t.
    full: Net,
}

pub(super) fn decode(
    b: &mut Builder,
    alternant: &Alternant,
    t: usize,
    word: &[Net],
    syndrome: &Syndrome,
) -> Verdict {
    let (binary, large, n) = (&syndrome.code.field, &alternant.field, word.len());
    let points = &alternant.locators;
    let odd_powers = bit_rows(large, n, points, t, |at, j| large.pow(points[at], 2 * j as i64 + 1));
    locator::open_sums(b);
    let (located, mut settled) = if odd_powers.rows().all(|row| syndrome.implies(row)) {
        let sums = elements(large, &syndrome.combine(b, &odd_powers));
        let located = match t {
            2 if points.len() <= MOST_SEARCHED => search_two(b, large, &sums, points),
            2 => solve_two(b, large, &sums, points),
            _ => three_errors(b, large, &sums, points),
        };
        (located, odd_powers.rows().map(<[Symbol]>::to_vec).collect())
    } else {
        let rows = bit_rows(large, n, points, 2 * t, |at, j| {
            large.mul(alternant.multipliers[at], large.pow(points[at], j as i64))
        });
        let sums = elements(large, &syndrome.combine(b, &rows));
        (any_roots(b, large, &sums, points), Vec::new())
    };

    let mut errors: Vec<Net> = located.roots.iter().map(|&(near, at)| b.and(near, at)).collect();
    let mut conditions = vec![located.plausible];
    let mut count = vec![located.odd, located.several];
    let all_ones = vec![1; n];
    if (alternant.extended || !settled.is_empty()) && syndrome.implies(&all_ones) {
        let parity = syndrome.combine(b, &Matrix::from_rows(n, [&all_ones]))[0];
        let one_more = b.xor(parity, located.odd);
        if alternant.extended {
            errors.push(one_more);
            let carry = b.and(located.odd, one_more);
            count = vec![parity, b.or(located.several, carry)];
        }
        conditions.push(!b.and(one_more, if alternant.extended { located.full } else { Net::ONE }));
        settled.push(all_ones);
    }
    conditions.push(meets_other_checks(b, binary, syndrome, &settled, &errors));
    let allowed = b.and_all(&conditions);
    let complete = b.or(located.any, located.needless);
    let accepted = b.and(allowed, complete);
    let mask = |&(near, at): &(Net, Net)| {
        let near = b.and(near, allowed);
        b.and(near, at)
    };
    let mut masked: Vec<Net> = located.roots.iter().map(mask).collect();
    masked.extend(b.mask(&errors[points.len()..], accepted));
    let located_some = b.and(allowed, located.any);
    let corrected = b.or_all(&[&masked[points.len()..], &[located_some]].concat());
    let count = Count::Known(count);
    Verdict { errors: masked, count, message: None, corrected, uncorrectable: !accepted }
}

/// `count` checks over the large field, each as a binary row a bit.
fn bit_rows(
    large: &Field,
    n: usize,
    points: &[Symbol],
    count: usize,
    entry: impl Fn(usize, usize) -> Symbol,
) -> Matrix {
    let m = large.degree();
    Matrix::from_fn(count * m, n, |row, at| match at < points.len() {
        true => entry(at, row / m) >> (row % m) & 1,
        false => 0,
    })
}

fn elements(large: &Field, bits: &[Net]) -> Vec<Element> {
    bits.chunks(large.degree()).map(<[Net]>::to_vec).collect()
}

/// Whether the errors satisfy those rows of H that do not follow from the `settled` checks.
fn meets_other_checks(
    b: &mut Builder,
    binary: &Field,
    syndrome: &Syndrome,
    settled: &[Vec<Symbol>],
    errors: &[Net],
) -> Net {
    let rows = settled.iter().map(Vec::as_slice).chain(syndrome.rows.rows());
    let independent = Matrix::from_rows(errors.len(), rows).independent_rows(binary);
    let others: Vec<usize> =
        independent.iter().filter_map(|row| row.checked_sub(settled.len())).collect();
    let expected = field::apply(b, binary, &syndrome.rows.select_rows(&others), errors);
    b.equals(&expected, &others.iter().map(|&row| syndrome.bits[row]).collect::<Vec<_>>())
}

fn unfactored(roots: Vec<Net>) -> Vec<(Net, Net)> {
    roots.into_iter().map(|root| (root, Net::ONE)).collect()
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
fn search_two(b: &mut Builder, field: &Field, sums: &[Element], points: &[Symbol]) -> Located {
    let (s1, s3) = (&sums[0], &sums[1]);
    let basis = basis_of_cubes(field);
    let traces = |value: Symbol| {
        basis.iter().fold(0, |all, &unit| all << 1 | trace(field, field.mul(unit, value)))
    };
    locator::open_locator(b);
    let parts = [quadratic(b, s1, s1.len(), |s| traces(field.pow(s, 3))), image(b, s3, traces)];
    let constant = b.xor_words(&parts[0], &parts[1]);
    let (some, two) = (b.or_all(s1), b.or_all(&constant));
    locator::open_search(b);
    let is_root = |&x: &Symbol| {
        let rest = image(b, s1, |s| traces(field.mul(field.mul(s, x), s ^ x)));
        b.equals(&rest, &constant)
    };
    let roots: Vec<Net> = points.iter().map(is_root).collect();
    // Where both sums are zero, so is the locator at every position.
    let roots = b.mask(&roots, some);
    locator::open_verdict(b);
    let shortened = points.len() < field.order() - 1;
    let odd_roots = if shortened { b.xor_all(&roots) } else { Net::ZERO };
    let half_found = b.and(two, odd_roots);
    Located {
        any: b.or_all(&roots),
        roots: unfactored(roots),
        plausible: !half_found,
        needless: b.and(!some, !two),
        odd: b.and(some, !two),
        several: two,
        full: two,
    }
}

/// With X = S1 Y, the locator is Y^2 + Y = 1 + S3 / S1^3, which is linear over GF(2) and has
/// solutions where the right side's trace is zero. For a single error, one root X is zero.
fn solve_two(b: &mut Builder, field: &Field, sums: &[Element], points: &[Symbol]) -> Located {
    let (s1, s3, m) = (&sums[0], &sums[1], field.degree());
    locator::open_locator(b);
    let mut constant = quotient(b, field, s3, s1, 3);
    constant[0] = !constant[0];
    let unsolvable = image(b, &constant, |value| trace(field, value))[0];

    b.section("roots", "The two roots of the locator, and the positions that they name");
    let stray = field.elements().find(|&value| trace(field, value) == 1).unwrap_or(0);
    let solution = |value: Symbol| {
        let solvable = value ^ (trace(field, value) * stray);
        field.elements().find(|&y| field.mul(y, y ^ 1) == solvable).unwrap_or(0)
    };
    let y = image(b, &constant, solution);
    let first = product(b, field, s1, &y);
    let pair = [b.xor_words(&first, s1), first];
    let named = |&x: &Symbol| {
        // The low half of one root with the high half of the other fails the third test.
        let (low, half) = (|v: Symbol| v % (1 << m.div_ceil(2)), m.div_ceil(2));
        let views: [&dyn Fn(Symbol) -> Symbol; 3] =
            [&|v| v >> half, &low, &|v| low(v) ^ (v >> half)];
        let [high, low, both] = views.map(|view| {
            let [one, other] = pair.each_ref().map(|root| {
                let seen = image(b, root, view);
                b.equals_constant(&seen[..half], view(x).into())
            });
            b.or(one, other)
        });
        (high, b.and(low, both))
    };
    let roots = points.iter().map(named).collect();

    locator::open_verdict(b);
    let mut exists = vec![false; field.order()];
    points.iter().chain(&[0]).for_each(|&x| exists[usize::from(x)] = true);
    let [one, other] = pair.map(|root| b.table(&root, 1, |x| exists[x].into())[0]);
    let (some, two, rest) = (b.or_all(s1), b.or_all(&constant), b.or_all(s3));
    let solvable = b.mux(some, !unsolvable, !rest);
    Located {
        roots,
        plausible: b.and_all(&[one, other, solvable]),
        any: some,
        needless: Net::ONE,
        odd: b.and(some, !two),
        several: b.and(some, two),
        full: b.and(some, two),
    }
}

/// With A = S1^3 + S3 and B = S1^5 + S5, the locator times X + S1 is affine:
/// A X^4 + B X^2 + A^2 X + A S1 S3 + B S1^2. Its root S1 is an error only where that is the only
/// one, and then A and B are zero. For two errors, zero is a root too.
fn three_errors(b: &mut Builder, field: &Field, sums: &[Element], points: &[Symbol]) -> Located {
    let (s1, m) = (&sums[0], field.degree());
    locator::open_locator(b);
    let [quartic, square] = [(3, &sums[1]), (5, &sums[2])].map(|(power, sum)| {
        let raised = quadratic(b, s1, m, |s| field.pow(s, power));
        b.xor_words(&raised, sum)
    });
    let factors = [product(b, field, s1, &sums[1]), product(b, field, s1, s1)];
    let parts = [product(b, field, &quartic, &factors[0]), product(b, field, &factors[1], &square)];
    let constant = b.xor_words(&parts[0], &parts[1]);
    let [some, several, beyond_one, has_constant] =
        [s1, &quartic, &square, &constant].map(|element| b.or_all(element));
    let linear = product(b, field, &quartic, &quartic);
    let zeros =
        locator::roots(b, field, &[constant, linear, square, Net::word(0, m), quartic], points);
    let is_error = |(&x, zero): (&Symbol, Net)| {
        let is_s1 = b.equals_constant(s1, x.into());
        let counts = b.xor(is_s1, several);
        b.and(zero, counts)
    };
    let roots: Vec<Net> = points.iter().zip(zeros).map(is_error).collect();
    locator::open_verdict(b);
    // One error, or three whose sum is zero.
    let odd_without_constant = b.xor(some, several);
    let odd = b.or(has_constant, odd_without_constant);
    let (found, odd_roots) = (at_least(b, &roots, 2), b.xor_all(&roots));
    let enough = b.xor(odd_roots, !odd);
    let enough = b.and(enough, found[2]);
    Located {
        roots: unfactored(roots),
        plausible: b.mux(several, enough, !beyond_one),
        any: found[1],
        needless: !odd,
        odd,
        several,
        full: b.and(several, odd),
    }
}

/// For any first root: the locator of the highest degree whose determinant is not zero. Nothing is
/// settled by it, so its roots are held against the whole syndrome.
fn any_roots(b: &mut Builder, field: &Field, sums: &[Element], points: &[Symbol]) -> Located {
    locator::open_locator(b);
    let (mut coefficients, mut full) = (vec![Net::word(1, field.degree())], Net::ZERO);
    for degree in 1..=sums.len() / 2 {
        let minors = locator::minors(b, field, sums, degree);
        full = b.or_all(&minors[degree]);
        coefficients.push(Net::word(0, field.degree()));
        for (coefficient, minor) in coefficients.iter_mut().zip(&minors) {
            *coefficient = b.mux_words(full, minor, coefficient);
        }
    }
    let roots = locator::roots(b, field, &coefficients, points);
    locator::open_verdict(b);
    let (any, odd) = (b.or_all(&roots), b.xor_all(&roots));
    let several = at_least(b, &roots, 2)[2];
    Located {
        roots: unfactored(roots),
        odd,
        several,
        plausible: Net::ONE,
        any,
        needless: Net::ONE,
        full,
    }
}

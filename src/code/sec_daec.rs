//! Codes that correct one bit or two neighbours. Stored data depends on these matrices, so the
//! rule, which the manual states, must never change: neither its constants nor its order of draws.
//!
//! A column of H = [A | I] is a number here, with row 0 its lowest bit.

use itertools::Itertools;

use super::{BlockCode, Distance, Lines, Structure, burst, linear};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::Result;

const MAX_DATA: usize = 1024;
const MAX_CHECKS: usize = 16;

/// The fewest check bits of a cyclic code that corrects two neighbours.
fn fewest_checks(k: usize) -> usize {
    (4..).find(|&r| 1 << (r - 1) > k + r).expect("the columns outgrow any length")
}

pub(crate) fn new(k: usize, checks: Option<usize>) -> Result<BlockCode> {
    refuse_if!(k > MAX_DATA, "--k {k} is past the limit of {MAX_DATA} data bits of sec-daec")
        .hint("split the data over several codewords")?;
    linear::check_size(k, k)?;
    let fewest = fewest_checks(k);
    let r = checks.unwrap_or(fewest);
    refuse_if!(r < fewest, "sec-daec with k = {k} needs {fewest} check bits, not {r}")
        .hint(format!("try --checks {fewest}"))?;
    refuse_if!(r > MAX_CHECKS, "--checks {r} is past the limit of {MAX_CHECKS} check bits")
        .hint(format!("try --checks {MAX_CHECKS}; bch --t 2 corrects any two bits"))?;
    let (columns, structure) = match best_grid(k, r, r - fewest)? {
        Some(grid) => grid.in_rows(),
        None => (abramson(k, r)?, Structure::Unstructured),
    };
    let parity = Matrix::from_fn(r, k, |row, column| (columns[column] >> row & 1) as Symbol);
    let code = linear::systematic(&Field::binary(), (0..k).collect(), parity);
    let code = BlockCode { structure, default_burst: Some(2), ..code };
    Ok(code.named("sec_daec", Distance::at_least(3)))
}

/// The data columns of the cyclic code of (x + 1) p(x), for a primitive p(x): they go on from the
/// unit columns downward, each the next one divided by x.
fn abramson(k: usize, r: usize) -> Result<Vec<usize>> {
    let field = Field::new(1 << (r - 1))?;
    let digits = field.modulus().coefficients().iter().rev();
    let primitive = digits.fold(0, |number, &digit| number << 1 | usize::from(digit));
    let generator = primitive << 1 ^ primitive;
    let divided = |&column: &usize| Some((column ^ (generator * (column & 1))) >> 1);
    let mut columns = Vec::from_iter(std::iter::successors(Some(1), divided).skip(1).take(k));
    columns.reverse();
    Ok(columns)
}

/// Of many grids, the first that miscorrects the fewest double errors. The `spare` check bits go
/// to the places and to the lines in each proportion in turn.
fn best_grid(k: usize, r: usize, spare: usize) -> Result<Option<Grid>> {
    let line_bits = if k > 32 { 3 } else { 2 };
    let places = k.div_ceil(1 << line_bits);
    let fields = (line_bits..=line_bits + spare).map(|bits| Field::new(1 << bits));
    let fields = fields.collect::<Result<Vec<_>>>()?;
    let work = (k + r).max(64).pow(2);
    let (trials, wanted) = ((1 << 25) / work, (1 << 18) / work + fields.len());
    let mut draws = Draws(0);
    let attempt =
        |field: &Field| Grid::new(k, places, r - field.degree(), r).fill(field, &mut draws);
    let grids = fields.iter().cycle().take(trials).filter_map(attempt);
    Ok(grids.take(wanted).min_by_key(Grid::miscorrected))
}

struct Draws(u64);

impl Draws {
    /// Every number of so many bits, counting on from a drawn one.
    fn all_of(&mut self, bits: usize) -> impl Iterator<Item = usize> + use<> {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        let start = (self.0 >> (64 - bits)) as usize;
        (start..1 << bits).chain(0..start)
    }
}

/// A word that grows from its last check bit toward its first data bit. A data column is its place,
/// and above that its line's label times the place's top two bits, its kind. That is linear in the
/// place, so the sum of two neighbours in a line still spells the line.
struct Grid {
    n: usize,
    places: usize,
    place_bits: usize,
    columns: Vec<usize>,
    /// By syndrome: whether it is a column, or the sum of two neighbours.
    is_corrected: Vec<bool>,
}

impl Grid {
    /// The checks take the bits of the place and of the line in turn. Two bits of the line side by
    /// side would be mistaken for many a double error in one place.
    fn new(k: usize, places: usize, place_bits: usize, r: usize) -> Self {
        let is_corrected = vec![false; 1 << r];
        let mut grid = Self { n: k + r, places, place_bits, columns: Vec::new(), is_corrected };
        let bits = (0..place_bits).rev().interleave((place_bits..r).rev());
        grid.append(&Vec::from_iter(bits.map(|bit| 1 << bit)));
        grid
    }

    fn miscorrected(&self) -> usize {
        burst::miscorrected_pairs(&self.columns, &self.is_corrected)
    }

    /// Appends as many columns as there is room for, unless two errors then share a syndrome.
    fn append(&mut self, columns: &[usize]) -> bool {
        let before = self.columns.len();
        for &column in columns.iter().take(self.n - before) {
            // A zero column fails too: its pair has the syndrome of its neighbour.
            let pair = self.columns.last().map_or(column, |last| last ^ column);
            if self.is_corrected[column] || self.is_corrected[pair] {
                self.truncate(before);
                return false;
            }
            (self.is_corrected[column], self.is_corrected[pair]) = (true, true);
            self.columns.push(column);
        }
        true
    }

    fn truncate(&mut self, length: usize) {
        for pair in self.columns[length - 1..].windows(2) {
            (self.is_corrected[pair[1]], self.is_corrected[pair[0] ^ pair[1]]) = (false, false);
        }
        self.columns.truncate(length);
    }

    /// Appends the best of the first few candidates that fit.
    fn choose(&mut self, candidates: impl Iterator<Item = Vec<usize>>) -> Option<()> {
        let before = self.columns.len();
        let rated = candidates.filter_map(|columns| {
            let miscorrected = self.append(&columns).then(|| self.miscorrected())?;
            self.truncate(before);
            Some((miscorrected, columns))
        });
        let (_, best) = rated.take(4).min_by_key(|rated| rated.0)?;
        self.append(&best).then_some(())
    }

    fn fill(mut self, field: &Field, draws: &mut Draws) -> Option<Self> {
        let (r, place_bits) = (self.columns.len(), self.place_bits);
        let kind = |place: usize| (place >> (place_bits - 2)) as Symbol;
        for _ in 0..self.places {
            let last = self.columns[r..].last().map_or(0, |&place| kind(place));
            let others =
                draws.all_of(place_bits).filter(|&place| ![0, last].contains(&kind(place)));
            self.choose(others.map(|place| vec![place]))?;
        }
        // If all lines ran the same way and used up the labels, two of their joints would collide.
        let forward = self.columns[r..].to_vec();
        let ways = [forward.clone(), forward.into_iter().rev().collect()];
        while self.columns.len() < self.n {
            self.choose(draws.all_of(field.degree() + 1).map(|number| {
                let line = |place| usize::from(field.mul(kind(place), (number / 2) as Symbol));
                ways[number % 2].iter().map(|&place| line(place) << place_bits | place).collect()
            }))?;
        }
        Some(self)
    }

    /// The data columns, with their bits moved so that check bit `j` has row `j`.
    fn in_rows(mut self) -> (Vec<usize>, Structure) {
        self.columns.reverse();
        let r = self.is_corrected.len().ilog2() as usize;
        let (data, checks) = self.columns.split_at(self.n - r);
        let rows = Vec::from_iter((0..r).sorted_by_key(|&row| checks[row]));
        let moved = |column: &usize| (0..r).map(|bit| (column >> bit & 1) << rows[bit]).sum();
        let data = data.iter().map(moved).collect();
        (data, Structure::Lines(Lines { places: self.places, place_bits: self.place_bits, rows }))
    }
}

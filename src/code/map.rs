//! The matrices of a block code. Those that follow from a rule are written out only on demand, so a
//! long polynomial code never holds one.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::Alternant;
use crate::algebra::{Field, Matrix, Poly, Symbol};

#[derive(Debug)]
enum Rule {
    /// Column i is -(x^(r+i) mod g), for a monic g of degree r.
    Remainders(Field, Poly),
    /// The check symbols that a word has, less those that its data calls for.
    Standard { field: Field, parity: LinearMap, data: Vec<usize>, checks: Vec<usize> },
    /// Row j is the multipliers times the locators to the power j.
    PowerSums(Alternant),
}

/// Dereferences to its matrix. Its own methods do without it. Cloning is cheap.
#[derive(Clone, Debug)]
pub(crate) struct LinearMap {
    height: usize,
    width: usize,
    rule: Option<Arc<Rule>>,
    matrix: Arc<OnceLock<Matrix>>,
}

impl From<Matrix> for LinearMap {
    fn from(matrix: Matrix) -> Self {
        let (height, width) = (matrix.height(), matrix.width());
        Self { height, width, rule: None, matrix: Arc::new(matrix.into()) }
    }
}

impl LinearMap {
    fn by(rule: Rule, height: usize, width: usize) -> Self {
        Self { height, width, rule: Some(Arc::new(rule)), matrix: Arc::default() }
    }

    /// From `k` data symbols to the check symbols that make a multiple of `monic`.
    pub(super) fn remainders(field: &Field, monic: &Poly, k: usize) -> Self {
        Self::by(Rule::Remainders(field.clone(), monic.clone()), monic.degree().unwrap_or(0), k)
    }

    /// The H that has its unit columns on `checks`.
    pub(super) fn standard(field: &Field, parity: &Self, data: &[usize], checks: &[usize]) -> Self {
        let (field, data, checks) = (field.clone(), data.to_vec(), checks.to_vec());
        let rule = Rule::Standard { field, parity: parity.clone(), data, checks };
        Self::by(rule, parity.height, parity.height + parity.width)
    }

    pub(super) fn power_sums(alternant: &Alternant) -> Self {
        Self::by(Rule::PowerSums(alternant.clone()), alternant.checks, alternant.locators.len())
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The first `width` columns.
    pub(super) fn truncated(&self, width: usize) -> Self {
        match self.rule.as_deref() {
            Some(Rule::Remainders(field, monic)) => Self::remainders(field, monic, width),
            _ => Matrix::from_rows(width, self.rows().map(|row| &row[..width])).into(),
        }
    }

    /// The map times a column vector.
    pub fn apply(&self, field: &Field, vector: &[Symbol]) -> Vec<Symbol> {
        match self.rule.as_deref() {
            None => Matrix::apply(self, field, vector),
            Some(Rule::Remainders(_, monic)) => {
                let negated = vector.iter().map(|&symbol| field.neg(symbol));
                let shifted = std::iter::repeat_n(0, self.height).chain(negated);
                Poly::new(shifted.collect()).rem(field, monic).padded(self.height)
            }
            Some(Rule::Standard { parity, data, checks, .. }) => {
                let data: Vec<Symbol> = data.iter().map(|&at| vector[at]).collect();
                let due = parity.apply(field, &data);
                checks.iter().zip(due).map(|(&at, due)| field.sub(vector[at], due)).collect()
            }
            Some(Rule::PowerSums(alternant)) => alternant.power_sums(vector),
        }
    }

    /// From left to right.
    pub fn columns(&self) -> Box<dyn Iterator<Item = Vec<Symbol>> + '_> {
        let Some(Rule::Remainders(field, monic)) = self.rule.as_deref() else {
            return Box::new((0..self.width).map(|column| self.column(column)));
        };
        let times_x = |column: &Vec<Symbol>| {
            let mut next = [&[0], &column[..]].concat();
            let top = next.pop().unwrap_or(0);
            field.add_scaled(&mut next, field.neg(top), monic.coefficients());
            Some(next)
        };
        Box::new(std::iter::successors(Some(monic.padded(self.height)), times_x).take(self.width))
    }

    fn written_out(&self, rule: &Rule) -> Matrix {
        match rule {
            Rule::Remainders(..) => Matrix::from_rows(self.height, self.columns()).transpose(),
            Rule::Standard { field, parity, data, checks } => {
                let mut matrix = Matrix::zero(self.height, self.width);
                for (index, row) in parity.rows().enumerate() {
                    let own = &mut matrix[index];
                    data.iter().zip(row).for_each(|(&at, &entry)| own[at] = field.neg(entry));
                    own[checks[index]] = 1;
                }
                matrix
            }
            Rule::PowerSums(Alternant { field, locators, multipliers, .. }) => {
                let entry =
                    |j, i: usize| field.mul(multipliers[i], field.pow(locators[i], j as i64));
                Matrix::from_fn(self.height, self.width, entry)
            }
        }
    }
}

impl Deref for LinearMap {
    type Target = Matrix;

    fn deref(&self) -> &Matrix {
        self.matrix
            .get_or_init(|| self.written_out(self.rule.as_ref().expect("a matrix or a rule")))
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::{Matrix, Symbol};
    use crate::family::Code;

    #[test]
    fn a_rule_agrees_with_its_matrix() {
        let mut random = fastrand::Rng::with_seed(1);
        for words in [
            "cyclic --q 5 --n 9 --poly 2x^3+x+3 --shorten 2",
            "reed-solomon --q 9 --n 8 --k 4 --first-root 3",
            "hamming --q 3 --k 5 --extend",
        ] {
            let code: Code = words.parse().unwrap();
            let code = code.block("").unwrap();
            for map in [&code.parity, &code.check] {
                let symbol = |_| random.u16(..code.field.order() as Symbol);
                let vector: Vec<Symbol> = (0..map.width()).map(symbol).collect();
                let by_rule = map.apply(&code.field, &vector);
                assert_eq!(by_rule, Matrix::apply(map, &code.field, &vector), "{words}");
            }
        }
    }

    #[test]
    fn a_long_code_is_modelled_without_a_matrix() {
        let code: Code = "bch --k 16384 --t 72 --shorten 8".parse().unwrap();
        let mut word = code.encode(&vec![1; 16376]).unwrap();
        (0..72).for_each(|error| word[error * 241] ^= 1);
        let decoded = code.decoder(Default::default()).unwrap().decode(&word, &[]).unwrap();
        assert_eq!(decoded.correction.unwrap().message, vec![1; 16376]);
        code.info().unwrap();
        let code = code.block("").unwrap();
        assert!([&code.parity, &code.check].iter().all(|map| map.matrix.get().is_none()));
    }
}

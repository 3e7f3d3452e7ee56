//! Reed-Muller codes and Reed's majority-logic decoder.

pub(crate) use super::monomials::Variables;
use super::{BlockCode, Distance, ReedMuller, Structure, Trace, digits, linear};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::Result;

const MAX_VARIABLES: usize = 11;

pub(crate) fn new(r: usize, m: usize, variables: Variables) -> Result<BlockCode> {
    refuse_if!(m > MAX_VARIABLES, "m = {m} is past the limit of {MAX_VARIABLES} variables")
        .hint(format!("try --m {MAX_VARIABLES} or less"))?;
    refuse_if!(r > m, "the degree r = {r} exceeds the m = {m} variables")
        .hint(format!("r runs from 0 to {m}"))?;
    let mut shape = ReedMuller { r, m, variables, monomials: Vec::new() };
    let mut monomials: Vec<usize> =
        (0..1 << m).filter(|s: &usize| s.count_ones() <= r as u32).collect();
    monomials.sort_by_cached_key(|&monomial| (monomial.count_ones(), shape.variables_of(monomial)));
    let row =
        |row: usize, position: usize| Symbol::from(position & monomials[row] == monomials[row]);
    let generator = Matrix::from_fn(monomials.len(), 1 << m, row);
    shape.monomials = monomials;
    let code = linear::from_generator(&Field::binary(), &generator)?;
    let code = BlockCode { structure: Structure::ReedMuller(shape), ..code };
    Ok(code.named("reed_muller", Distance::exactly(1 << (m - r))))
}

/// Every number whose bits lie within `mask`, ascending.
pub(crate) fn subsets(mask: usize) -> impl Iterator<Item = usize> {
    let next = move |&subset: &usize| (subset != mask).then(|| subset.wrapping_sub(mask) & mask);
    std::iter::successors(Some(0), next)
}

impl ReedMuller {
    /// The numbers i of the factors v_i.
    fn variables_of(&self, monomial: usize) -> Vec<usize> {
        let bit = |variable: usize| match self.variables {
            Variables::LsbFirst => variable - 1,
            Variables::MsbFirst => self.m - variable,
        };
        (1..=self.m).filter(|&variable| monomial >> bit(variable) & 1 == 1).collect()
    }

    fn name_of(&self, monomial: usize) -> String {
        let name: String = self.variables_of(monomial).iter().map(|i| format!("v{i}")).collect();
        if name.is_empty() { "1".into() } else { name }
    }

    /// The codeword that the votes elect, from the highest degree down, unless one is tied.
    pub(super) fn vote(&self, word: &[Symbol], trace: &mut Trace) -> Option<Vec<Symbol>> {
        let mut rest = word.to_vec();
        for &monomial in self.monomials.iter().rev() {
            let outside = (word.len() - 1) & !monomial;
            let sum = |base: usize| subsets(monomial).fold(0, |sum, part| sum ^ rest[base | part]);
            let votes: Vec<Symbol> = subsets(outside).map(sum).collect();
            let ones = votes.iter().filter(|&&vote| vote == 1).count();
            let verdict = (2 * ones).cmp(&votes.len());
            trace.step("vote", || {
                let result = ["0", "a tie", "1"][(verdict as i8 + 1) as usize];
                format!("{}: {} gives {result}", self.name_of(monomial), digits(&votes))
            });
            if verdict.is_eq() {
                return None;
            }
            if verdict.is_gt() {
                subsets(outside).for_each(|base| rest[base | monomial] ^= 1);
            }
        }
        Some(word.iter().zip(rest).map(|(bit, error)| bit ^ error).collect())
    }
}

//! Each symbol several times in a row.

use itertools::Itertools;

use super::{BlockCode, Distance, Structure, Trace, digits, linear};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::Result;

pub(crate) fn new(field: &Field, n: usize, k: usize) -> Result<BlockCode> {
    linear::check_size(n, k)?;
    let copies = n / k;
    refuse_if!(!n.is_multiple_of(k), "n = {n} is no multiple of k = {k}").hint(format!(
        "try --n {} or --n {}",
        copies * k,
        (copies + 1) * k
    ))?;
    let parity =
        Matrix::from_fn(n - k, k, |check, data| Symbol::from(check / (copies - 1) == data));
    let mut code = linear::systematic(field, (0..n).step_by(copies).collect(), parity);
    code.structure = Structure::Repetition { copies };
    Ok(code.named("repetition", Distance::exactly(copies)))
}

/// The nearest codeword, unless a vote is tied.
pub(super) fn nearest(word: &[Symbol], copies: usize, trace: &mut Trace) -> Option<Vec<Symbol>> {
    let mut codeword = Vec::with_capacity(word.len());
    for (index, group) in word.chunks(copies).enumerate() {
        let votes = group.iter().sorted_unstable().dedup_with_count();
        let [(_, &winner)] = votes.max_set_by_key(|&(count, _)| count)[..] else {
            trace.step("vote", || format!("symbol {index}: {} is a tie", digits(group)));
            return None;
        };
        trace.step("vote", || format!("symbol {index}: {} gives {winner}", digits(group)));
        codeword.extend(std::iter::repeat_n(winner, copies));
    }
    Some(codeword)
}

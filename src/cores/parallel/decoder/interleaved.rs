//! An interleaved code: a decoder for each word, and one verdict for all.

use super::frame::{self, Count, Decision, Verdict};
use crate::circuit::{check_gates, field};
use crate::code::{BlockCode, Radius, Strand};
use crate::error::Result;
use crate::hdl::{Bit, Word, gate_count, section, width_for};

/// `decide` decodes one word to the radius `each`.
pub(super) fn decode(
    code: &BlockCode,
    strands: &[Strand],
    each: Radius,
    received: Word,
    decide: impl Fn(&BlockCode, Word) -> Result<Decision>,
) -> Result<Decision> {
    let width = code.field.symbol_bits();
    let (mut errors, mut checks) = (vec![Word::EMPTY; code.n()], vec![None; code.n()]);
    let (mut verdicts, mut method) = (Vec::new(), None);
    for (strand, positions) in
        strands.iter().flat_map(|s| s.words.iter().map(move |word| (s, word)))
    {
        frame::enter_syndrome();
        let decision = decide(&strand.code, received.select(positions, width))?;
        if method.is_none() {
            check_gates(gate_count() * code.depth(), |error| error.hint("lower --interleave"))?;
            method = Some(format!("in each word: {}", decision.method));
        }
        for (&at, error) in positions.iter().zip(decision.verdict.errors.lanes(width)) {
            errors[at] = error;
        }
        for (&at, row) in strand.code.check_positions.iter().zip(decision.syndrome.lanes(width)) {
            checks[positions[at]] = Some(row);
        }
        verdicts.push(decision.verdict);
    }
    // Only a shortened code that is not systematic may have other check positions than its words.
    frame::enter_syndrome();
    let rows: Option<Word> = code.check_positions.iter().map(|&at| checks[at]).collect();
    let syndrome = rows.unwrap_or_else(|| field::apply(&code.field, &code.check, received));

    section("words", "One verdict for all words: if one is uncorrectable, none is changed");
    let changed = Bit::any(verdicts.iter().map(|word| word.corrected));
    let uncorrectable = Bit::any(verdicts.iter().map(|word| word.uncorrectable));
    let most = |word: &Verdict| match (&word.count, each) {
        (Count::AtMost(most), _) => *most,
        (Count::Known(_), Radius::Within(t)) => t,
        (Count::Known(count), _) => (1 << count.width()) - 1,
    };
    let counts = Vec::from_iter(
        verdicts.iter().map(|word| word.count.in_binary(word.errors, width, word.corrected)),
    );
    let count =
        Word::tree(&counts, &Word::widening_add).resize(width_for(verdicts.iter().map(most).sum()));
    let errors = Word::concat(errors) & !uncorrectable;
    let (count, corrected) = (Count::Known(count), changed & !uncorrectable);
    let verdict = Verdict { errors, count, message: None, corrected, uncorrectable };
    Ok(Decision { syndrome, verdict, method: method.unwrap_or_default() })
}

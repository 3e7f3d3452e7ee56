//! An interleaved code: a decoder for each word, and one verdict for all.

use super::frame::{self, Count, Decision, Verdict};
use crate::circuit::{check_gates, field};
use crate::code::{BlockCode, Radius, Strand};
use crate::error::Result;
use crate::netlist::{Builder, Net};

/// `decide` decodes one word to the radius `each`.
pub(super) fn decode(
    b: &mut Builder,
    (code, strands): (&BlockCode, &[Strand]),
    each: Radius,
    received: &[Net],
    decide: impl Fn(&mut Builder, &BlockCode, &[Net]) -> Result<Decision>,
) -> Result<Decision> {
    let width = code.field.symbol_bits();
    let (mut errors, mut checks) = (vec![Vec::new(); code.n()], vec![None; code.n()]);
    let (mut verdicts, mut method) = (Vec::new(), None);
    for (strand, positions) in
        strands.iter().flat_map(|s| s.words.iter().map(move |word| (s, word)))
    {
        frame::enter_syndrome(b);
        let word: Vec<Net> =
            positions.iter().flat_map(|at| &received[at * width..][..width]).copied().collect();
        let decision = decide(b, &strand.code, &word)?;
        if method.is_none() {
            let gates = b.netlist().gate_count() * code.depth();
            check_gates(gates, |error| error.hint("lower --interleave"))?;
            method = Some(format!("in each word: {}", decision.method));
        }
        for (&at, error) in positions.iter().zip(decision.verdict.errors.chunks(width)) {
            errors[at] = error.to_vec();
        }
        for (&at, row) in strand.code.check_positions.iter().zip(decision.syndrome.chunks(width)) {
            checks[positions[at]] = Some(row.to_vec());
        }
        verdicts.push(decision.verdict);
    }
    // Only a shortened code that is not systematic may have other check positions than its words.
    frame::enter_syndrome(b);
    let rows: Option<Vec<Vec<Net>>> =
        code.check_positions.iter().map(|&at| checks[at].take()).collect();
    let syndrome = rows
        .map_or_else(|| field::apply(b, &code.field, &code.check, received), |rows| rows.concat());

    b.section("words", "One verdict for all words: if one is uncorrectable, none is changed");
    let mut any =
        |flag: fn(&Verdict) -> Net| b.or_all(&verdicts.iter().map(flag).collect::<Vec<_>>());
    let (changed, uncorrectable) = (any(|word| word.corrected), any(|word| word.uncorrectable));
    let most = |word: &Verdict| match (&word.count, each) {
        (Count::AtMost(most), _) => *most,
        (Count::Known(_), Radius::Within(t)) => t,
        (Count::Known(count), _) => (1 << count.len()) - 1,
    };
    let count = |word: &Verdict| word.count.in_binary(b, &word.errors, width, word.corrected);
    let counts: Vec<Vec<Net>> = verdicts.iter().map(count).collect();
    let count = Net::resize(&sum(b, &counts), Net::width_for(verdicts.iter().map(most).sum()));
    let verdict = Verdict {
        errors: b.mask(&errors.concat(), !uncorrectable),
        count: Count::Known(count),
        message: None,
        corrected: b.and(changed, !uncorrectable),
        uncorrectable,
    };
    Ok(Decision { syndrome, verdict, method: method.unwrap_or_default() })
}

fn sum(b: &mut Builder, numbers: &[Vec<Net>]) -> Vec<Net> {
    if let [only] = numbers {
        return only.clone();
    }
    let (low, high) = numbers.split_at(numbers.len() / 2);
    let (low, high) = (sum(b, low), sum(b, high));
    b.add(&low, &high)
}

//! Majority logic, for Reed-Muller and binary repetition codes.
//!
//! Each error spoils at most one vote on a bit, so 2t + 1 votes are enough and the rest are not
//! built. No tie needs detecting either: a word with a tied vote is further than t from every
//! codeword, which the count of differences at the end finds.

use super::frame::{Count, Decision, Verdict};
use crate::circuit::field;
use crate::code::reed_muller::subsets;
use crate::code::{BlockCode, Radius, ReedMuller, Structure};
use crate::cores::parallel::butterfly::{butterfly, transform};
use crate::hdl::{Bit, Word, section};

/// None unless the code is one for majority logic.
pub(super) fn decide(code: &BlockCode, radius: Radius, word: Word) -> Option<Decision> {
    let Radius::Within(t) = radius else { return None };
    let (syndrome, message, differences) = match code.structure {
        Structure::ReedMuller(ref shape) => {
            // The check positions less those of the codeword that agrees on the data positions, which
            // are the points of weight r or less.
            let agreeing =
                butterfly(shape, transform(word.bits().collect()).select(&shape.monomials, 1));
            let syndrome =
                word.select(&code.check_positions, 1) ^ agreeing.select(&code.check_positions, 1);
            let (message, differences) = reed(shape, word, t);
            (syndrome, Some(message).filter(|_| !code.is_systematic()), differences)
        }
        Structure::Repetition { copies } if code.field.is_binary() => {
            let syndrome = field::apply(&code.field, &code.check, word);
            section("vote", "Majority of each bit's copies");
            let outvoted = |group: Word| group ^ majority(group.slice(..=2 * t));
            (syndrome, None, word.lanes(copies).map(outvoted).collect())
        }
        _ => return None,
    };
    section("distance", "How far the elected codeword is from the received word");
    let damaged = syndrome.any();
    let near = match t {
        0 => !damaged,
        _ if code.corrects_every_word(radius) => Bit::ONE,
        _ => differences.count_ones().at_most(t),
    };
    let verdict = Verdict {
        errors: differences & (near & (t > 0)),
        count: Count::AtMost(t),
        message,
        corrected: near & damaged,
        uncorrectable: !near,
    };
    Some(Decision { syndrome, verdict, method: "majority logic".into() })
}

fn majority(votes: Word) -> Bit {
    !votes.count_ones().at_most(votes.width() / 2)
}

/// The message that the votes elect, and where its codeword differs from the word.
fn reed(shape: &ReedMuller, word: Word, t: usize) -> (Word, Word) {
    let (mut message, mut rest) = (Word::zeros(shape.monomials.len()), word);
    for degree in (0..=shape.r).rev() {
        section(&format!("vote{degree}"), &format!("Votes on the terms of degree {degree}"));
        let elect = |&monomial: &usize| {
            let vote =
                |base: usize| Bit::parity(subsets(monomial).map(|part| rest.bit(base | part)));
            let votes = subsets((word.width() - 1) & !monomial).take(2 * t + 1).map(vote);
            let is_due = monomial.count_ones() as usize == degree;
            if is_due { majority(votes.collect()) } else { Bit::ZERO }
        };
        let elected: Word = shape.monomials.iter().map(elect).collect();
        (message, rest) = (message | elected, rest ^ butterfly(shape, elected));
    }
    (message, rest)
}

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
use crate::netlist::{Builder, Net};

/// None unless the code is one for majority logic.
pub(super) fn decide(
    b: &mut Builder,
    code: &BlockCode,
    radius: Radius,
    word: &[Net],
) -> Option<Decision> {
    let Radius::Within(t) = radius else { return None };
    let (syndrome, message, differences) = match code.structure {
        Structure::ReedMuller(ref shape) => {
            let syndrome = reed_muller_syndrome(b, code, shape, word);
            let (message, differences) = reed(b, shape, word, t);
            (syndrome, Some(message).filter(|_| !code.is_systematic()), differences)
        }
        Structure::Repetition { copies } if code.field.is_binary() => {
            let syndrome = field::apply(b, &code.field, &code.check, word);
            b.section("vote", "Majority of each bit's copies");
            let differences = |group: &[Net]| {
                let winner = majority(b, &group[..=2 * t]);
                b.xor_words(group, &vec![winner; copies])
            };
            (syndrome, None, word.chunks(copies).flat_map(differences).collect())
        }
        _ => return None,
    };
    b.section("distance", "How far the elected codeword is from the received word");
    let damaged = b.or_all(&syndrome);
    let near = match t {
        0 => !damaged,
        _ if code.corrects_every_word(radius) => Net::ONE,
        _ => {
            let distance = b.count_ones(&differences);
            b.at_most(&distance, t)
        }
    };
    let verdict = Verdict {
        errors: b.mask(&differences, if t == 0 { Net::ZERO } else { near }),
        count: Count::AtMost(t),
        message,
        corrected: b.and(near, damaged),
        uncorrectable: !near,
    };
    Some(Decision { syndrome, verdict, method: "majority logic".into() })
}

fn majority(b: &mut Builder, votes: &[Net]) -> Net {
    let ones = b.count_ones(votes);
    !b.at_most(&ones, votes.len() / 2)
}

/// The check positions less those of the codeword that agrees on the data positions, which are the
/// points of weight r or less.
fn reed_muller_syndrome(
    b: &mut Builder,
    code: &BlockCode,
    shape: &ReedMuller,
    word: &[Net],
) -> Vec<Net> {
    let coefficients = transform(b, word.to_vec());
    let message: Vec<Net> =
        shape.monomials.iter().map(|&monomial| coefficients[monomial]).collect();
    let codeword = butterfly(b, shape, &message);
    code.check_positions.iter().map(|&at| b.xor(word[at], codeword[at])).collect()
}

/// The message that the votes elect, and where its codeword differs from the word.
fn reed(b: &mut Builder, shape: &ReedMuller, word: &[Net], t: usize) -> (Vec<Net>, Vec<Net>) {
    let mut rest = word.to_vec();
    let mut message = vec![Net::ZERO; shape.monomials.len()];
    for degree in (0..=shape.r).rev() {
        b.section(&format!("vote{degree}"), &format!("Votes on the terms of degree {degree}"));
        let mut elected = vec![Net::ZERO; message.len()];
        for (bit, &monomial) in shape.monomials.iter().enumerate() {
            if monomial.count_ones() as usize != degree {
                continue;
            }
            let vote = |base: usize| {
                b.xor_all(&subsets(monomial).map(|part| rest[base | part]).collect::<Vec<_>>())
            };
            let votes: Vec<Net> =
                subsets((word.len() - 1) & !monomial).take(2 * t + 1).map(vote).collect();
            elected[bit] = majority(b, &votes);
            message[bit] = elected[bit];
        }
        let terms = butterfly(b, shape, &elected);
        rest = b.xor_words(&rest, &terms);
    }
    (message, rest)
}

//! A block code on a noisy channel.

use itertools::Itertools;

use crate::algebra::Symbol;
use crate::awgn::{Link, Reception};
use crate::check::vectors::values::{pack, unpack};
use crate::code::{BlockCode, Decoder, Likeliest};
use crate::error::Result;
use crate::options::Reach;
use crate::soft::{Soft, hard};

/// A word of the linear code, and whether the decoder gave it up.
type Decode<'a> = Box<dyn Fn(&[f32]) -> (Vec<Symbol>, bool) + Sync + 'a>;

/// With what it is, and its work for a word.
fn decoder<'a>(code: &'a BlockCode, reception: &Reception) -> Result<(Decode<'a>, String, usize)> {
    if reception.soft == Soft::HARD {
        let decoder = Decoder::new(code, code.radius(reception.reach)?)?;
        let cost = decoder.cost_per_word();
        let decode = move |values: &[f32]| {
            let bits = values.iter().map(|&value| value < 0.0).collect_vec();
            let word = unpack(&bits, code.field.symbol_bits());
            let found = decoder.decode(&word, &[]).correction;
            (code.to_linear(found.as_ref().map_or(&word, |it| &it.codeword)), found.is_none())
        };
        return Ok((
            Box::new(decode),
            "the circuit's decoder; a flagged word is lost, and stays as it came".into(),
            cost,
        ));
    }
    refuse_if!(!code.field.is_binary(), "soft decoding is for binary codes")
        .hint("leave out --soft")?;
    refuse_if!(
        reception.reach != Reach::default(),
        "soft decoding finds the likeliest word, however far"
    )
    .hint("leave out --correct, --complete and --burst")?;
    let ((likeliest, cost), offset) = (Likeliest::new(code)?, code.to_affine(&vec![0; code.n()]));
    let decode = move |values: &[f32]| {
        let linear = values.iter().zip(&offset).map(|(value, &bit)| value * hard(bit == 1));
        (likeliest.decode(&linear.collect_vec()), false)
    };
    Ok((Box::new(decode), "maximum likelihood, in software only".into(), cost))
}

pub(super) fn link<'a>(code: &'a BlockCode, reception: &Reception) -> Result<Link<'a>> {
    refuse_if!(
        code.field.characteristic() != 2,
        "BPSK sends bits, and this code is over {}",
        code.field
    )
    .hint("leave out --channel")?;
    refuse_if!(
        reception.traceback.or(reception.frame_bits).is_some(),
        "--traceback and --frame-bits are for convolutional codes"
    )
    .hint("leave them out: a frame is one word")?;
    let ((decode, about, cost), width) = (decoder(code, reception)?, code.field.symbol_bits());
    Ok(Link {
        about,
        bits: code.k() * width,
        rate: code.k() as f64 / code.n() as f64,
        frames: 1,
        cost: 1500 + cost + code.n() * (code.redundancy() + 20 * width),
        trial: Box::new(move |channel| {
            let message = unpack(&channel.message(code.k() * width), width);
            let (word, gave_up) = decode(&channel.send(&pack(&code.encode(&message), width)));
            let found = code.to_port(&code.message_of(&word));
            let wrong = found.iter().zip(&message).map(|(a, b)| (a ^ b).count_ones() as usize);
            vec![(wrong.sum(), gave_up)]
        }),
    })
}

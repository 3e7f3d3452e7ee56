//! Convolutional codes, and Viterbi's decoder.

mod arguments;
mod catalogue;
mod cores;
mod distance;
mod model;
mod report;
mod stage;
#[cfg(test)]
mod tests;
mod trellis;
mod viterbi;
mod words;

use std::ffi::OsString;
use std::sync::Arc;

use clap::Command;

pub(super) use arguments::Arguments;
use model::{Convolutional, Termination, erase};
use trellis::Trellis;
use viterbi::Viterbi;

use crate::algebra::{Field, Symbol};
use crate::awgn::{Link, Reception};
use crate::code::{Correction, Decoded, Status};
use crate::cores::{Cores, End, Request};
use crate::error::{Error, Result};
use crate::family::stage::Stage;
use crate::family::{
    Answer, Catalogue, Code, Codec, Coder, Data, Family, Help, Inquiry, Lines, Overview, Question,
    Settings, Traps, check_message, figure, parsed, with_options,
};
use crate::options::{BitOrder, Reach};
use crate::soft::hard;

/// The message bits of a frame in `rates`, unless it is tail-biting.
const USUAL_FRAME: usize = 1000;

impl Family for Arguments {
    const HELP: Help = Help {
        example: ["convolutional --generators 7,5", "--soft 3 --emit both", "1011", "11100101"],
        options: &[
            "--stream --byte-lanes --soft --soft-format --erasures --traceback --fold --with --table",
        ],
        lacks: &[],
    };
    const CATALOGUE: Option<Catalogue> = Some(Catalogue {
        subject: ["convolutional", "The named convolutional codes"],
        list: catalogue::list,
        meant_by: |word| {
            catalogue::find(word).ok().map(|_| format!("convolutional --algorithm {word}"))
        },
    });

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        self.code(traps)
    }

    fn adapt(action: &str, command: Command) -> Command {
        match action {
            "info" => with_options::<words::Drawing>(command, None),
            "encode" => with_options::<words::Frame>(command, "Words"),
            "decode" => with_options::<words::Reception>(Self::adapt("encode", command), "Words"),
            _ => command,
        }
    }

    /// A list of values may begin with a minus, and a space keeps it from looking like an option.
    fn respell(action: &str, words: &mut [OsString]) {
        for word in words.iter_mut().filter(|_| action == "decode") {
            if let [b'-', b'0'..=b'9' | b'.', ..] = word.as_encoded_bytes() {
                *word = format!(" {}", word.display()).into();
            }
        }
    }
}

impl Convolutional {
    /// Enough steps to reach every state, and one more.
    fn bare_trellis(&self) -> Result<Trellis<'_>> {
        Trellis::new(self, self.memory() + 1, &[], None)
    }
}

impl Codec for Convolutional {
    fn describe(&self) -> Lines {
        self.parameters()
    }

    fn fingerprint(&self) -> String {
        self.hash()
    }

    fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        check_message(&Field::binary(), message, message.len())?;
        self.check_frame(message.len())?;
        let bits: Vec<bool> = message.iter().map(|&bit| bit == 1).collect();
        Ok(symbols(&self.codeword(&bits)))
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        if let Some(matches) = &inquiry.matches {
            parsed::<words::Drawing>(matches)?.draw(|| self.bare_trellis())?;
        }
        Ok(report::info(self, self.identity(), inquiry))
    }

    fn answer(&self, question: &Question) -> Result<()> {
        words::answer(self, question)
    }

    fn coder(&self, end: End, settings: Settings) -> Result<Coder<'_>> {
        let traceback = settings.traceback.map(|depth| self.traceback(depth)).transpose()?;
        let decoder = Viterbi::new(self);
        Ok(Box::new(move |call| {
            // A byte has its first bit on top, and a port its first lane lowest.
            let is_bytes = matches!(call.word, Data::Bytes(_));
            let order = if is_bytes { BitOrder::MsbFirst } else { BitOrder::LsbFirst };
            if end == End::Encoder {
                let message = call.bits(order)?;
                self.check_frame(message.len())?;
                return Ok(Answer::sent(call.of_bits(self.codeword(&message), order)));
            }
            let mut notes = Vec::new();
            let mut values = match call.values(&settings)? {
                Some(values) => values,
                None => {
                    let mut bits = call.bits(order)?;
                    notes.extend(is_bytes.then(|| self.drop_padding(&mut bits)).flatten());
                    bits.into_iter().map(hard).collect()
                }
            };
            self.check_received(values.len())?;
            erase(&mut values, &call.erasures)?;
            let message = decoder.decode(&values, traceback);
            let errors = self.disagreements(&message, &values);
            let status = if errors.is_empty() { Status::Clean } else { Status::Corrected };
            let codeword = Some(call.of_bits(self.codeword(&message), order));
            let found = Answer::found(status, Some(call.of_bits(message, order)));
            Ok(Answer { codeword, errors: Some(errors), notes, ..found })
        }))
    }

    fn heeds(&self) -> &'static str {
        "--soft --traceback --erasures"
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        cores::cores(self, request)
    }

    fn stage(&self) -> Result<Arc<dyn Stage>> {
        Ok(Arc::new(self.clone()))
    }

    fn link(&self, reception: &Reception) -> Result<Link<'_>> {
        refuse_if!(reception.reach != Reach::default(), "a Viterbi decoder has no reach to set")
            .hint("leave out --correct, --complete and --burst")?;
        let usual = self.most_bits.or(self.usual_bits).filter(|_| self.is_tail_biting());
        let bits = reception.frame_bits.or(usual).unwrap_or(USUAL_FRAME);
        self.check_frame(bits)?;
        let traceback = reception.traceback.map(|depth| self.traceback(depth)).transpose()?;
        // The last bits of a frame without a tail are weak, and an endless stream has none.
        let beyond =
            if self.termination == Termination::None { self.default_traceback() } else { 0 };
        let depth =
            traceback.map_or("maximum likelihood".into(), |it| format!("traceback {}", it.depth));
        let stream = if beyond > 0 { " within an endless stream" } else { "" };
        let (decoder, steps) = (Viterbi::new(self), bits + self.tail());
        Ok(Link {
            about: format!("Viterbi, {depth}; frames of {bits} bits{stream}"),
            bits,
            rate: bits as f64 / self.coded_bits(steps) as f64,
            frames: 1,
            cost: (steps + beyond) * (self.states() / 2 + 16 * self.outputs()),
            trial: Box::new(move |channel| {
                let message = channel.message(bits + beyond);
                let found = decoder.decode(&channel.send(&self.codeword(&message)), traceback);
                vec![((0..bits).filter(|&at| found[at] != message[at]).count(), false)]
            }),
        })
    }

    fn overview(&self, _: Reach) -> Result<Overview> {
        let (bits, coded) = self.rate();
        Ok(Overview {
            figures: vec![
                figure(self.memory() + 1, "constraint length"),
                figure(self.states(), "states"),
                figure(self.free_distance(), "free distance"),
                figure(format!("{bits}/{coded}"), "rate"),
            ],
            drawing: self.bare_trellis().and_then(|trellis| trellis.svg()).ok(),
            ..Overview::default()
        })
    }
}

fn symbols(bits: &[bool]) -> Vec<Symbol> {
    bits.iter().copied().map(Symbol::from).collect()
}

impl Code {
    /// The likeliest message of a convolutional code's frame, from a value for each bit that was
    /// sent: positive for a 0, negative for a 1, and zero where nothing is known. It is never
    /// `Uncorrectable`, since a Viterbi decoder cannot tell that it failed.
    ///
    /// ```
    /// let code: hdlgen::Code = "convolutional --generators 7,5 --termination zero-tail".parse()?;
    /// assert_eq!(code.encode(&[1, 0])?, [1, 1, 1, 0, 1, 1, 0, 0]);
    /// let decoded = code.decode_soft(&[-0.9, 0.2, -1.1, 0.8, 0.1, -1.0, 0.7, 0.0])?;
    /// assert_eq!(decoded.correction.map(|found| found.message), Some(vec![1, 0]));
    /// # Ok::<(), hdlgen::Error>(())
    /// ```
    pub fn decode_soft(&self, values: &[f32]) -> Result<Decoded> {
        let other =
            || Error::input("only a convolutional code takes soft values").hint("call `decoder`");
        let code: &Convolutional = self.get().ok_or_else(other)?;
        code.check_received(values.len())?;
        refuse_if!(!values.iter().all(|value| value.abs() < 1e15), "a value is no number, or huge")
            .hint("give zero where nothing is known")?;
        let message = Viterbi::new(code).decode(values, None);
        let codeword = code.codeword(&message);
        let errors = code.disagreements(&message, values);
        let status = if errors.is_empty() { Status::Clean } else { Status::Corrected };
        let found = Correction { message: symbols(&message), codeword: symbols(&codeword), errors };
        Ok(Decoded { status, syndrome: Vec::new(), correction: Some(found) })
    }
}

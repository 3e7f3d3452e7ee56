//! A code's model as another language calls it: on words that are data, and not text.

use clap::Args;
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use crate::algebra::{Field, Symbol};
use crate::code::Status;
use crate::error::{Error, Notes, Result};
use crate::options::{BitOrder, Reach, SoftFormat};
use crate::soft::{Quantised, Soft};

/// Of an integer whose width is given: more would only be zeros that fill the memory.
const MAX_WIDTH: usize = 1 << 24;

/// One end of a code, with its tables. Each word finds it as after a reset.
pub type Coder<'a> = Box<dyn Fn(&Call) -> Result<Answer> + Send + Sync + 'a>;

/// The options of `hdlgen encode` and `hdlgen decode` that hold for every word.
#[derive(Args, Clone, Copy, Debug)]
pub(crate) struct Settings {
    #[command(flatten)]
    pub reach: Reach,
    #[arg(long, value_name = "B|real")]
    pub soft: Option<Soft>,
    #[arg(long, requires = "soft")]
    pub soft_format: Option<SoftFormat>,
    #[arg(long, value_name = "D")]
    pub traceback: Option<usize>,
    #[arg(long)]
    pub bit_order: Option<BitOrder>,
    #[arg(long)]
    pub byte_lanes: bool,
    #[arg(long, value_name = "W")]
    pub data_width: Option<usize>,
}

impl Settings {
    /// Refuses those that are not among `taken`.
    pub fn check(&self, taken: &str) -> Result<()> {
        let all = [
            ("--correct", self.reach.correct.is_some()),
            ("--complete", self.reach.complete),
            ("--burst", self.reach.burst.is_some()),
            ("--soft", self.soft.is_some()),
            ("--traceback", self.traceback.is_some()),
            ("--bit-order", self.bit_order.is_some()),
            ("--byte-lanes", self.byte_lanes),
            ("--data-width", self.data_width.is_some()),
        ];
        for (flag, is_given) in all {
            refuse_if!(is_given && !taken.split(' ').contains(flag), "this model has no {flag}")
                .hint("leave it out")?;
        }
        refuse_if!(
            self.soft == Some(Soft::Real) && self.soft_format.is_some(),
            "decimals have no --soft-format"
        )
        .hint("leave it out")
    }
}

/// A word in one of its forms.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    /// As on the wire.
    Bytes(Vec<u8>),
    /// As on a port.
    Port(BigInt),
    /// By position.
    List(Vec<i64>),
    /// Soft values by position, positive for a 0. The answer to them is a list.
    Reals(Vec<f64>),
}

/// A word, and what holds for it alone.
#[derive(Clone, Debug)]
pub struct Call {
    /// The message, or what was received.
    pub word: Data,
    /// The bits of a port, where the code does not fix them.
    pub width: Option<usize>,
    /// The positions that hold no information.
    pub erasures: Vec<usize>,
}

/// What an end of a code makes of a word. Its words have the form of that one.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    /// A decoder's verdict, as the command prints it.
    pub status: String,
    /// What a decoder found.
    pub message: Option<Data>,
    /// What an encoder sends, or must have sent.
    pub codeword: Option<Data>,
    /// The positions at which the word differs from the codeword.
    pub errors: Option<Vec<usize>>,
    /// Each frame, where a decoder finds its own.
    pub frames: Vec<Answer>,
    /// Where the word may not say what was meant.
    pub notes: Notes,
}

impl Answer {
    pub(crate) fn sent(codeword: Data) -> Self {
        Self { codeword: Some(codeword), ..Self::default() }
    }

    pub(crate) fn found(status: Status, message: Option<Data>) -> Self {
        Self { status: status.to_string(), message, ..Self::default() }
    }
}

/// From the order of a port or of bytes to that of time, and back. A port that is not made of bytes
/// is one lane.
fn in_time(mut bits: Vec<bool>, order: BitOrder) -> Vec<bool> {
    let lane = if bits.len().is_multiple_of(8) { 8 } else { bits.len() };
    if order == BitOrder::MsbFirst {
        bits.chunks_mut(lane).for_each(<[bool]>::reverse);
    }
    bits
}

impl Call {
    /// The symbols of a list, or of a port with `bits` for each. All are below `bound`.
    pub(crate) fn symbols(&self, bits: usize, bound: usize) -> Result<Vec<Symbol>> {
        let symbol = |(at, number): (usize, i64)| {
            if (0..bound as i64).contains(&number) {
                return Ok(number as Symbol);
            }
            Err(input_error!("position {at} holds {number}")
                .hint(format!("give numbers from 0 to {}", bound - 1)))
        };
        match &self.word {
            Data::List(list) => list.iter().copied().enumerate().map(symbol).collect(),
            Data::Bytes(bytes) => {
                bytes.iter().map(|&it| it.into()).enumerate().map(symbol).collect()
            }
            Data::Port(value) => {
                let (value, width) = self.port(value)?;
                refuse_if!(
                    !width.is_multiple_of(bits),
                    "{width} bits are no whole lanes of {bits}"
                )
                .hint(format!("give a width of {}", width.next_multiple_of(bits)))?;
                let bit = |at: usize| i64::from(value.bit(at as u64));
                let lane = |first: usize| (0..bits).map(|at| bit(first + at) << at).sum();
                (0..width).step_by(bits).map(lane).enumerate().map(symbol).collect()
            }
            Data::Reals(_) => Err(Error::input("the word holds decimals")
                .hint("give whole numbers; only a convolutional code's decoder takes soft values")),
        }
    }

    fn port<'a>(&self, value: &'a BigInt) -> Result<(&'a BigUint, usize)> {
        let width = self.width.ok_or_else(|| {
            Error::input("this code has words of any length, and an integer does not tell its own")
                .hint("give its bits, as with width=8; or give bytes or a list")
        })?;
        refuse_if!(width > MAX_WIDTH, "the width is past the limit of {MAX_WIDTH} bits")
            .hint("give bytes")?;
        refuse_if!(*value < BigInt::ZERO, "the word is negative")
            .hint("give the port's value without a sign")?;
        let found = value.bits();
        refuse_if!(found > width as u64, "the word has {found} bits, where the port has {width}")
            .hint(format!("give a value of {width} bits; position 0 is the lowest"))?;
        Ok((value.magnitude(), width))
    }

    /// The `length` symbols of a list or a port. A channel may deliver patterns that are no symbol.
    pub(crate) fn block(
        &self,
        field: &Field,
        length: usize,
        is_received: bool,
    ) -> Result<Vec<Symbol>> {
        let bits = field.symbol_bits();
        let (width, bound) = (length * bits, if is_received { 1 << bits } else { field.order() });
        refuse_if!(self.width.is_some_and(|it| it != width), "the port has {width} bits")
            .hint("leave out the width")?;
        let call = Self { word: self.word.clone(), width: Some(width), erasures: Vec::new() };
        let word = call.symbols(bits, bound)?;
        refuse_if!(word.len() != length, "the word has {} symbols, not {length}", word.len())
            .without_hint()?;
        Ok(word)
    }

    /// The inverse of [`Call::symbols`].
    pub(crate) fn of_symbols(&self, symbols: &[Symbol], bits: usize) -> Data {
        match self.word {
            Data::Bytes(_) => Data::Bytes(symbols.iter().map(|&it| it as u8).collect()),
            Data::Port(_) => {
                let digits = |&symbol: &Symbol| (0..bits).map(move |at| (symbol >> at & 1) as u8);
                let digits = symbols.iter().flat_map(digits).collect_vec();
                Data::Port(BigUint::from_radix_le(&digits, 2).unwrap_or_default().into())
            }
            _ => Data::List(symbols.iter().map(|&it| it.into()).collect()),
        }
    }

    /// The bits in the order sent. `order` is that within bytes, and on a port.
    pub(crate) fn bits(&self, order: BitOrder) -> Result<Vec<bool>> {
        let listed = || Ok(self.symbols(1, 2)?.into_iter().map(|it| it == 1).collect());
        match &self.word {
            Data::Bytes(bytes) => {
                let bits = bytes.iter().flat_map(|byte| (0..8).map(move |at| byte >> at & 1 == 1));
                Ok(in_time(bits.collect(), order))
            }
            Data::Port(_) => listed().map(|bits| in_time(bits, order)),
            _ => listed(),
        }
    }

    /// The inverse of [`Call::bits`]. Zeros fill the last byte.
    pub(crate) fn of_bits(&self, mut bits: Vec<bool>, order: BitOrder) -> Data {
        match self.word {
            Data::Bytes(_) => {
                bits.resize(bits.len().next_multiple_of(8), false);
                let byte =
                    |bits: &[bool]| bits.iter().rfold(0, |high, &it| high << 1 | u8::from(it));
                return Data::Bytes(in_time(bits, order).chunks(8).map(byte).collect());
            }
            Data::Port(_) => bits = in_time(bits, order),
            _ => {}
        }
        self.of_symbols(&bits.into_iter().map(Symbol::from).collect_vec(), 1)
    }

    /// The word of a code whose symbols are bytes.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>> {
        Ok(self.symbols(8, 256)?.into_iter().map(|it| it as u8).collect())
    }

    pub(crate) fn of_bytes(&self, bytes: &[u8]) -> Data {
        self.of_symbols(&bytes.iter().map(|&it| it.into()).collect_vec(), 8)
    }

    /// The soft values of a list or a port; none for hard decisions. Decimals need no `--soft real`.
    pub(crate) fn values(&self, settings: &Settings) -> Result<Option<Vec<f32>>> {
        let format = settings.soft_format.unwrap_or_default();
        let values: Vec<f32> = match (&self.word, settings.soft) {
            (Data::Reals(_), Some(Soft::Bits(bits))) => {
                return Err(
                    input_error!("--soft {bits} takes whole numbers").hint("try --soft real")
                );
            }
            (Data::Reals(reals), soft) => {
                let is_bit = |&value: &f64| value == 0.0 || value == 1.0;
                refuse_if!(
                    soft.is_none() && reals.iter().all(is_bit),
                    "these decimals may be bits or soft values"
                )
                .hint("give bits as integers, or name the code with --soft real")?;
                reals.iter().map(|&it| it as f32).collect()
            }
            (Data::List(list), None) if list.iter().any(|&it| it < 0) => {
                return Err(Error::input("the word holds negative numbers")
                    .hint("for soft values, name the code with --soft B or --soft real"));
            }
            (_, None | Some(Soft::HARD)) => return Ok(None),
            (Data::List(list), Some(Soft::Real)) => list.iter().map(|&it| it as f32).collect(),
            (Data::List(list), Some(Soft::Bits(bits))) => {
                list.iter().map(|&it| Quantised { bits, format }.typed(it)).try_collect()?
            }
            (Data::Port(_), Some(Soft::Bits(bits))) => {
                let value = |lane: Symbol| Quantised { bits, format }.value(lane.into());
                self.symbols(bits, 1 << bits)?.into_iter().map(value).collect()
            }
            _ => {
                return Err(Error::input("this word holds no soft values")
                    .hint("give them as a list, or leave out --soft"));
            }
        };
        refuse_if!(!values.iter().all(|it| it.abs() < 1e15), "a value is no number, or huge")
            .hint("give zero where nothing is known")?;
        Ok(Some(values))
    }
}

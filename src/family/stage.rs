//! A code as a stage of a chain. Between stages a frame is bits, and a wider beat has its first on top.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use crate::circuit::Circuit;
use crate::cores::{Cores, End, Request};
use crate::error::{Error, Result};
use crate::optimize::Goal;
use crate::options::{Emit, Given, Options};
use crate::soft::hard;

/// What a chain must know to fit a stage to the others.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    /// Of its module.
    pub name: &'static str,
    /// The bits of each frame that it takes, where that is fixed; and what they must be a multiple of.
    pub takes: Option<usize>,
    pub unit: usize,
    /// The circuit options that both its ends take; its decoder; and that as a receiver's first stage.
    pub options: &'static str,
    pub decoder_options: &'static str,
    pub outer_options: &'static str,
    /// Its decoder passes a random frame once in two to this power.
    pub checks: f64,
    pub corrects: bool,
    /// Its decoder is told the verdict so far, and gives the new one.
    pub reads_verdict: bool,
    /// The bits by which its two ends together delay the data, and those after which its rule repeats.
    pub delay: usize,
    pub round: usize,
    /// The frames that its decoder may drop before it is in step.
    pub lead: usize,
    pub finds_frames: bool,
    /// It needs no frames, so it can follow a marker.
    pub runs_free: bool,
    pub soft: Option<Trellis>,
}

impl Shape {
    /// Its decoder fills the delay up to whole frames, so that each ends where `tlast` is.
    pub fn delay_in_frames(&self, place: Place) -> usize {
        let frames =
            |bits| self.delay.next_multiple_of(num_integer::lcm(bits, self.round.max(1))) / bits;
        place.frame.map_or(0, frames)
    }
}

/// Of a stage that takes soft values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trellis {
    pub outputs: usize,
    /// The bits that one period of its pattern sends.
    pub period: usize,
    /// An inverted signal decodes to the inverted message.
    pub is_transparent: bool,
}

/// Where a stage stands.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    /// The bits of the frames that it takes, where they are fixed.
    pub frame: Option<usize>,
    /// Those frames are whole bytes.
    pub is_bytes: bool,
    /// It follows a marker, and sees one endless frame.
    pub is_free: bool,
    pub is_outermost: bool,
    /// A block code comes before it, which must hear of slips. Its frames have so many check bits.
    pub vouches: Option<usize>,
    /// A Viterbi decoder gives it its bits, whose errors come in bursts.
    pub is_bursty: bool,
    /// The bits that a soft decoder behind it takes to show the effect of another guess.
    pub blind: Option<usize>,
    /// For the model: that of the circuit, and not maximum likelihood. Zero stands for the default.
    pub traceback: Option<usize>,
    /// For the model: it finds frames from the past alone, as the circuit does.
    pub is_causal: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub values: Vec<f32>,
    /// The bit of the signal at which it was found, and how many of the markers around it were bad.
    pub at: usize,
    pub bad_markers: usize,
    /// It counts only if it needs no correction.
    pub is_doubted: bool,
    pub corrected: bool,
    pub uncorrectable: bool,
}

impl Frame {
    pub fn of(bits: impl IntoIterator<Item = bool>) -> Self {
        Self::default().with(bits)
    }

    pub fn with(&self, bits: impl IntoIterator<Item = bool>) -> Self {
        Self { values: bits.into_iter().map(hard).collect(), ..*self }
    }

    pub fn bits(&self) -> Vec<bool> {
        self.values.iter().map(|&value| value < 0.0).collect()
    }

    /// Zeros fill the last.
    pub fn numbers(&self, width: usize) -> Vec<u16> {
        let bit = |values: &[f32], at: usize| u16::from(values.get(at).is_some_and(|&it| it < 0.0));
        let number = |values| (0..width).fold(0, |high, at| high << 1 | bit(values, at));
        self.values.chunks(width).map(number).collect()
    }

    pub fn with_numbers(&self, numbers: impl IntoIterator<Item = u16>, width: usize) -> Self {
        self.with(
            numbers.into_iter().flat_map(|it| (0..width).rev().map(move |at| it >> at & 1 == 1)),
        )
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.numbers(8).into_iter().map(|byte| byte as u8).collect()
    }

    pub fn with_bytes(&self, bytes: impl IntoIterator<Item = u8>) -> Self {
        self.with_numbers(bytes.into_iter().map(u16::from), 8)
    }
}

pub(crate) trait Stage: Debug + Send + Sync + RefUnwindSafe {
    fn shape(&self) -> Shape;

    /// Of a beat on its message side.
    fn width(&self, _: Place) -> usize {
        8
    }

    /// Refuses a frame that it cannot take.
    fn coded_bits(&self, bits: usize) -> Result<usize> {
        Ok(bits)
    }

    /// The model of one end, on all frames since a reset.
    fn run(&self, end: End, place: Place, frames: Vec<Frame>) -> Vec<Frame>;

    /// `given` are those of the user's options that it takes.
    fn circuit(&self, end: End, place: Place, given: &[Given], goal: Goal) -> Result<Circuit>;
}

/// One end as the command builds it for these options. Those that are given win over `words`.
pub(crate) fn built_by(
    cores: impl FnOnce(&mut Request) -> Result<Cores>,
    (end, words, given): (End, &str, &[Given]),
    goal: Goal,
) -> Result<Circuit> {
    let mut all = Options::parse(words.split_whitespace()).unwrap_or_default().given();
    all.retain(|own| given.iter().all(|other| other.flag != own.flag));
    let options = Options::of(&[&all, given].concat()).unwrap_or_default();
    let request = &mut Request::new(&Options {
        emit: Some(end.pick(Emit::Encoder, Emit::Decoder)),
        ..options
    });
    let cores = cores(request)?;
    request.refuse_rest(&cores)?;
    cores[0].build(goal)
}

pub(crate) fn no_stage() -> Error {
    Error::input("it has no stream core, and so cannot be a stage")
        .hint("take crc, cyclic, bch, reed-solomon, scrambler, interleaver, sync or convolutional")
}

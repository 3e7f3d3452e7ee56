//! Stages that fit together, and both ends of their link in software.

use std::sync::Arc;

use itertools::Itertools;

use crate::cores::End;
use crate::error::{Error, Result};
use crate::family::stage::{Frame, Place, Shape, Stage, Trellis};

/// Where frames have any length, so many are tried.
const LENGTHS_TRIED: usize = 64;

/// A stage in its place.
#[derive(Clone, Debug)]
pub(super) struct Step {
    /// As it was typed.
    pub words: String,
    pub stage: Arc<dyn Stage>,
    pub shape: Shape,
    pub place: Place,
}

impl Step {
    pub fn new(words: impl Into<String>, stage: Arc<dyn Stage>) -> Self {
        Self { words: words.into(), shape: stage.shape(), stage, place: Place::default() }
    }

    /// The frames that come out of its decoder before the first real one.
    pub fn delay(&self) -> usize {
        self.shape.delay_in_frames(self.place)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub(super) name: Option<String>,
    /// In the order of sending.
    pub(super) steps: Vec<Step>,
    /// The signal is QPSK, and may come at any of four rotations.
    pub(super) is_quadrature: bool,
    /// What each frame must begin with.
    pub(super) first_byte: Option<u8>,
    pub(super) fingerprint: String,
}

/// What a receiver does to a pair of values in every other guess.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    None,
    Invert,
    Rotate,
}

fn misfit(before: &Step, after: &Step, why: impl std::fmt::Display) -> Error {
    input_error!("`{}` and `{}` do not fit: {why}", before.words, after.words)
}

fn in_words(bits: usize) -> String {
    let (count, unit) = if bits.is_multiple_of(8) { (bits / 8, "byte") } else { (bits, "bit") };
    format!("{count} {unit}{}", if count == 1 { "" } else { "s" })
}

/// The bits of a frame before each stage and after the last, where they fit.
fn sizes(steps: &[Step], bits: usize) -> Result<Vec<usize>> {
    let mut sizes = vec![bits];
    for (at, step) in steps.iter().enumerate() {
        let (bits, Shape { takes, unit, round, .. }) = (sizes[at], step.shape);
        // A receiver that may begin with any frame must know the branch of its first byte.
        let is_found = steps[at..].iter().any(|later| later.shape.finds_frames);
        let unit = if is_found { unit.max(round) } else { unit };
        let needs = match takes {
            Some(takes) if takes != bits => Some(in_words(takes)),
            _ if !bits.is_multiple_of(unit.max(1)) => {
                Some(format!("a multiple of {}", in_words(unit)))
            }
            _ => None,
        };
        if let Some(needs) = needs {
            // The size comes from the nearest stage that fixes it.
            let fixes = |other: &&Step| other.shape.takes.is_some();
            let source = steps[..at].iter().rfind(fixes).or(steps[at + 1..].iter().find(fixes));
            let why = format!("a frame there has {}, and the second takes {needs}", in_words(bits));
            return Err(misfit(source.unwrap_or(&steps[at.saturating_sub(1)]), step, why)
                .hint("each stage takes one frame of the one before; change a size, or --interleave a block code"));
        }
        sizes.push(
            step.stage.coded_bits(bits).map_err(|error| error.at(format!("`{}`", step.words)))?,
        );
    }
    Ok(sizes)
}

/// The message that gives the first stage with a fixed size its frame.
fn fixed_frame(steps: &[Step]) -> Result<Option<usize>> {
    let Some(at) = steps.iter().position(|step| step.shape.takes.is_some()) else {
        return Ok(None);
    };
    let wanted = steps[at].shape.takes.unwrap_or(0);
    let coded =
        |bits| steps[..at].iter().try_fold(bits, |bits, step| step.stage.coded_bits(bits).ok());
    let found = (1..=wanted).rev().find(|&bits| coded(bits) == Some(wanted));
    let why = format!("no frame becomes the {} that the second takes", in_words(wanted));
    found
        .map(Some)
        .ok_or_else(|| misfit(&steps[at.saturating_sub(1)], &steps[at], why).hint("change a size"))
}

fn check_order(steps: &[Step], is_fixed: bool) -> Result<()> {
    for (before, after) in steps.iter().tuple_combinations() {
        if before.shape.finds_frames && !after.shape.runs_free {
            return Err(misfit(before, after, "the second needs the frames that only the first can find")
                .hint("put it before the marker; only a convolutional code without termination, or a self-synchronising scrambler, can follow"));
        } else if before.shape.finds_frames
            && after.shape.soft.is_some()
            && !std::ptr::eq(after, &steps[steps.len() - 1])
        {
            return Err(misfit(
                before,
                after,
                "after a marker, a convolutional code must be the last stage",
            )
            .hint("move it there"));
        } else if before.shape.delay > 0 && after.shape.checks > 0.0 {
            return Err(misfit(
                before,
                after,
                "the first spreads a frame over many, so the verdict of the second belongs to none",
            )
            .hint("put the interleaver after it"));
        }
    }
    let Some(step) = steps.iter().find(|step| step.shape.delay > 0 && !is_fixed) else {
        return Ok(());
    };
    Err(input_error!("`{}` needs frames of a fixed size", step.words)
        .hint("put a block code before it"))
}

impl Chain {
    pub(super) fn new(mut steps: Vec<Step>, fingerprint: String) -> Result<Self> {
        let fixed = fixed_frame(&steps)?;
        check_order(&steps, fixed.is_some())?;
        // Without a fixed size, a frame is any bytes that its stages take.
        let tried: Vec<Vec<usize>> = match fixed {
            Some(bits) => vec![sizes(&steps, bits)?],
            None => (1..=LENGTHS_TRIED)
                .map(|bytes| sizes(&steps, 8 * bytes))
                .collect::<Result<_>>()
                .or_else(|error| {
                    // A tail-biting code has its bounds.
                    let fits = (1..=LENGTHS_TRIED)
                        .map_while(|bytes| sizes(&steps, 8 * bytes).ok())
                        .collect_vec();
                    if fits.is_empty() || error.cause().contains("do not fit") {
                        Err(error)
                    } else {
                        Ok(fits)
                    }
                })?,
        };
        for at in 0..steps.len() {
            let before = &steps[..at];
            steps[at].place = Place {
                frame: fixed.map(|_| tried[0][at]),
                is_bytes: tried.iter().all(|sizes| sizes[at].is_multiple_of(8)),
                is_free: before.iter().any(|step| step.shape.finds_frames),
                is_outermost: at + 1 == steps.len(),
                vouches: before
                    .iter()
                    .any(|step| step.shape.corrects)
                    .then(|| tried[0][at] - tried[0][0]),
                is_bursty: steps[at + 1..].iter().any(|step| step.shape.soft.is_some()),
                ..Place::default()
            };
        }
        Ok(Self { name: None, steps, is_quadrature: false, first_byte: None, fingerprint })
    }

    /// The bits of a message, where they are fixed.
    pub(super) fn frame(&self) -> Option<usize> {
        self.steps[0].place.frame
    }

    /// The bits of a frame before each stage, and on the line.
    pub(super) fn sizes(&self, bits: usize) -> Result<Vec<usize>> {
        sizes(&self.steps, bits)
    }

    /// Which stage finds the frames.
    pub(super) fn finder(&self) -> Option<usize> {
        self.steps.iter().position(|step| step.shape.finds_frames)
    }

    pub(super) fn trellis(&self) -> Option<Trellis> {
        self.steps[self.steps.len() - 1].shape.soft
    }

    pub(super) fn has_verdict(&self) -> bool {
        self.steps.iter().any(|step| step.shape.checks > 0.0 || step.shape.corrects)
    }

    pub(super) fn delay(&self) -> usize {
        self.steps.iter().map(Step::delay).sum()
    }

    /// The frames that a receiver may drop before it is in step.
    pub(super) fn lead(&self) -> usize {
        self.steps.iter().map(|step| step.shape.lead).sum()
    }

    /// What a receiver must guess: how many values to drop, of so many, and whether to turn them.
    pub(super) fn guesses(&self) -> (usize, Turn) {
        match self.trellis().filter(|_| self.finder().is_some()) {
            None => (1, Turn::None),
            Some(trellis) if self.is_quadrature => {
                (num_integer::lcm(2, trellis.period), Turn::Rotate)
            }
            Some(trellis) => {
                (trellis.period, if trellis.is_transparent { Turn::None } else { Turn::Invert })
            }
        }
    }

    /// After a marker, the frames become one.
    pub(super) fn send(&self, frames: Vec<Frame>) -> Vec<Frame> {
        self.steps.iter().fold(frames, |frames, Step { stage, shape, place, .. }| {
            let frames = stage.run(End::Encoder, *place, frames);
            if shape.finds_frames {
                vec![Frame::of(frames.iter().flat_map(Frame::bits))]
            } else {
                frames
            }
        })
    }

    fn decoded(steps: &[Step], frames: Vec<Frame>, traceback: Option<usize>) -> Vec<Frame> {
        steps.iter().rfold(frames, |frames, step| {
            let frames = step.stage.run(End::Decoder, Place { traceback, ..step.place }, frames);
            // A frame is spread over those before the one as which it leaves.
            let gathered = |spread: &[Frame]| Frame {
                at: spread[0].at,
                is_doubted: spread.iter().any(|it| it.is_doubted),
                uncorrectable: spread.iter().any(|it| it.uncorrectable),
                ..spread[step.delay()].clone()
            };
            frames.windows(step.delay() + 1).map(gathered).collect()
        })
    }

    /// With `searches`, every guess at a signal's phase is tried, and the best frames of all are kept.
    pub(super) fn receive(
        &self,
        frames: Vec<Frame>,
        traceback: Option<usize>,
        searches: bool,
    ) -> Vec<Frame> {
        let Some(finder) = self.finder() else {
            return Self::decoded(&self.steps, frames, traceback);
        };
        let (slips, turn) = if searches { self.guesses() } else { (1, Turn::None) };
        let guess = |(slip, turns): (usize, bool)| {
            let mut values = frames[0].values.get(slip..).unwrap_or_default().to_vec();
            for [i, q] in values.as_chunks_mut().0.iter_mut().filter(|_| turns) {
                (*i, *q) = if turn == Turn::Rotate { (*q, -*i) } else { (-*i, -*q) };
            }
            Self::decoded(
                &self.steps[finder..],
                vec![Frame { values, ..Frame::default() }],
                traceback,
            )
        };
        let guesses =
            itertools::iproduct!(0..slips, [false, true]).filter(|it| !it.1 || turn != Turn::None);
        let found =
            guesses.flat_map(guess).sorted_by_key(|frame| frame.at).coalesce(|a, b| {
                match b.at - a.at {
                    gap if 2 * gap > a.values.len() => Err((a, b)),
                    _ => Ok(std::cmp::min_by_key(a, b, |it| (it.uncorrectable, it.bad_markers))),
                }
            });
        let judged = |frame: Frame| Frame {
            uncorrectable: frame.uncorrectable || frame.is_doubted && frame.corrected,
            ..frame
        };
        Self::decoded(&self.steps[..finder], found.collect(), traceback)
            .into_iter()
            .map(judged)
            .collect()
    }
}

//! A feed-forward convolutional code, and its encoder.

use clap::ValueEnum;
use itertools::Itertools;

use crate::code::Fingerprint;
use crate::error::Result;
use crate::options::spelled;
use crate::soft::hard;

/// How a frame begins and ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Termination {
    /// It starts in state zero and ends anywhere, or never
    None,
    /// K-1 zeros follow the message
    ZeroTail,
    /// It starts in the state in which it ends
    TailBiting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Generator {
    /// Of the window: the present input on top, the oldest in bit 0.
    pub taps: usize,
    pub is_inverted: bool,
}

/// A state is the last K-1 inputs, the newest on top. A window is a state under the next input, so
/// that the state after it is `window >> 1`.
#[derive(Clone, Debug)]
pub(crate) struct Convolutional {
    /// A standard's, with its rate, while nothing is changed.
    pub name: Option<String>,
    pub generators: Vec<Generator>,
    /// For each step of the pattern's period, a bit for each generator that is sent.
    pub masks: Vec<usize>,
    pub termination: Termination,
    /// Of a tail-biting frame: what `--k` says, and else what a circuit takes for this standard.
    pub most_bits: Option<usize>,
    pub usual_bits: Option<usize>,
}

impl Convolutional {
    /// K-1.
    pub fn memory(&self) -> usize {
        self.generators.iter().map(|generator| generator.taps.ilog2() as usize).max().unwrap_or(0)
    }

    pub fn states(&self) -> usize {
        1 << self.memory()
    }

    pub fn outputs(&self) -> usize {
        self.generators.len()
    }

    /// The outputs of a window before any inversion, the first in bit 0.
    pub fn label(&self, window: usize) -> usize {
        let parity = |generator: &Generator| (generator.taps & window).count_ones() as usize % 2;
        self.generators.iter().rfold(0, |label, generator| label << 1 | parity(generator))
    }

    /// What is added to every label.
    pub fn inversions(&self) -> usize {
        self.generators.iter().rfold(0, |all, it| all << 1 | usize::from(it.is_inverted))
    }

    pub fn mask(&self, step: usize) -> usize {
        self.masks[step % self.masks.len()]
    }

    /// The generators whose outputs a step sends.
    pub fn sent(&self, step: usize) -> impl Iterator<Item = usize> + use<> {
        let mask = self.mask(step);
        (0..self.outputs()).filter(move |output| mask >> output & 1 == 1)
    }

    /// The bits that each step of the period sends.
    pub fn counts(&self) -> Vec<usize> {
        self.masks.iter().map(|mask| mask.count_ones() as usize).collect()
    }

    /// The bits that so many steps send.
    pub fn coded_bits(&self, steps: usize) -> usize {
        let (counts, period) = (self.counts(), self.masks.len());
        steps / period * counts.iter().sum::<usize>()
            + counts[..steps % period].iter().sum::<usize>()
    }

    /// The fewest steps that send so many bits or more.
    pub fn steps_for(&self, bits: usize) -> usize {
        let whole = bits / self.coded_bits(self.masks.len()) * self.masks.len();
        (whole..).find(|&steps| self.coded_bits(steps) >= bits).expect("every step sends a bit")
    }

    /// Message bits to coded bits, in lowest terms and without any tail.
    pub fn rate(&self) -> (usize, usize) {
        let (steps, bits) = (self.masks.len(), self.coded_bits(self.masks.len()));
        let common = num_integer::gcd(steps, bits);
        (steps / common, bits / common)
    }

    /// The steps of a frame beyond its message.
    pub fn tail(&self) -> usize {
        if self.termination == Termination::ZeroTail { self.memory() } else { 0 }
    }

    pub fn is_tail_biting(&self) -> bool {
        self.termination == Termination::TailBiting
    }

    /// The message bits of the shortest frame.
    pub fn least_bits(&self) -> usize {
        if self.is_tail_biting() { self.memory() } else { 1 }
    }

    pub fn check_frame(&self, bits: usize) -> Result<()> {
        let (least, most) = (self.least_bits(), self.most_bits.unwrap_or(usize::MAX));
        refuse_if!(bits < least, "the frame has {bits} message bits, and needs {least} or more")
            .hint("give a longer one")?;
        refuse_if!(bits > most, "the frame has {bits} message bits, more than --k {most}")
            .hint(format!("give --k {bits}"))
    }

    /// Refuses a number of coded bits that no frame has.
    pub fn check_received(&self, bits: usize) -> Result<()> {
        let steps = self.steps_for(bits);
        let [fewer, more] = [steps.saturating_sub(1), steps].map(|steps| self.coded_bits(steps));
        refuse_if!(
            more != bits,
            "no frame has {bits} coded bits: {fewer} and {more} are whole steps"
        )
        .hint("give the whole frame as one WORD, with commas between soft values")?;
        self.check_frame(steps.saturating_sub(self.tail()))
    }

    /// Bytes are the padded codeword of whole bytes, where that fits. Gives a note on set padding.
    pub fn drop_padding(&self, bits: &mut Vec<bool>) -> Option<String> {
        let bytes = (self.steps_for(bits.len() + 1) - 1).saturating_sub(self.tail()) / 8;
        let coded = self.coded_bits(8 * bytes + self.tail());
        let fits = bytes > 0 && coded.next_multiple_of(8) == bits.len();
        (fits && bits.drain(coded..).any(|bit| bit))
            .then(|| format!("bits are set in the padding after bit {coded}, which is ignored"))
    }

    /// The window of each step of a frame.
    pub fn windows(&self, message: &[bool]) -> Vec<usize> {
        let memory = self.memory();
        let before = if self.is_tail_biting() { &message[message.len() - memory..] } else { &[] };
        let inputs = before.iter().chain(message).chain(std::iter::repeat_n(&false, self.tail()));
        let shift = |window: &mut usize, &bit: &bool| {
            *window = *window >> 1 | usize::from(bit) << memory;
            Some(*window)
        };
        inputs.scan(0, shift).skip(before.len()).collect()
    }

    /// The bits of one frame, in the order sent.
    pub fn codeword(&self, message: &[bool]) -> Vec<bool> {
        let labels = (0..2 * self.states()).map(|window| self.label(window) ^ self.inversions());
        let (labels, windows) = (labels.collect_vec(), self.windows(message));
        let mut bits = Vec::with_capacity(self.coded_bits(windows.len()));
        for (step, window) in windows.into_iter().enumerate() {
            bits.extend(self.sent(step).map(|output| labels[window] >> output & 1 == 1));
        }
        bits
    }

    /// Received values with one for every output of every step: zero where none was sent, and with
    /// the inversions undone.
    pub fn depunctured(&self, values: &[f32]) -> Vec<f32> {
        let (steps, outputs) = (self.steps_for(values.len()), self.outputs());
        let places = (0..steps).flat_map(|step| self.sent(step).map(move |output| (step, output)));
        let mut all = vec![0.0; steps * outputs];
        for ((step, output), &value) in places.zip(values) {
            all[step * outputs + output] =
                if self.generators[output].is_inverted { -value } else { value };
        }
        all
    }

    /// The places whose values speak against the codeword of a message.
    pub fn disagreements(&self, message: &[bool], values: &[f32]) -> Vec<usize> {
        let codeword = self.codeword(message).into_iter();
        codeword.zip(values).positions(|(bit, value)| hard(bit) * value < 0.0).collect()
    }

    /// In octal, as `--generators` takes them.
    pub fn spelled_generators(&self) -> Vec<String> {
        let sign = |generator: &Generator| if generator.is_inverted { "-" } else { "" };
        self.generators.iter().map(|it| format!("{}{:o}", sign(it), it.taps)).collect()
    }

    /// Over whole steps. None where all is sent.
    pub fn pattern(&self) -> Option<String> {
        let bits = |&mask: &usize| (0..self.outputs()).map(move |output| mask >> output & 1);
        Some(self.masks.iter().flat_map(bits).join("")).filter(|pattern| pattern.contains('0'))
    }

    pub(super) fn hash(&self) -> String {
        let mut print = Fingerprint::new("convolutional");
        print.numbers(self.generators.iter().map(|generator| generator.taps));
        print.numbers([self.inversions(), self.termination as usize]);
        print.numbers(self.masks.iter().copied());
        print.finish()
    }

    pub(super) fn parameters(&self) -> Vec<(String, String)> {
        let (memory, (bits, coded)) = (self.memory(), self.rate());
        let name = self.name.as_ref().map_or(String::new(), |name| format!(" ({name})"));
        let ends = match self.termination {
            Termination::None => "a frame starts in state zero and ends anywhere, or never".into(),
            Termination::ZeroTail => format!("{memory} zeros follow each message"),
            Termination::TailBiting => "a frame starts in the state in which it ends".into(),
        };
        let generators = self.spelled_generators().join(", ");
        let inverted = if self.inversions() == 0 { "" } else { "; a - inverts that output" };
        let lines = [
            Some(("code", format!("convolutional{name}, K = {}, rate {bits}/{coded}", memory + 1))),
            Some((
                "generators",
                format!(
                    "{generators} in octal, in the order sent; the top bit is the input{inverted}"
                ),
            )),
            self.pattern().map(|it| ("pattern", format!("{it}: 1 for sent, anew in each frame"))),
            Some(("termination", format!("{}: {ends}", spelled(&self.termination)))),
        ];
        lines.into_iter().flatten().map(|(label, text)| (label.into(), text)).collect()
    }
}

pub(super) fn erase(values: &mut [f32], erasures: &[usize]) -> Result<()> {
    for &at in erasures {
        refuse_if!(at >= values.len(), "the erasure at {at} is outside the frame")
            .hint("count the bits that are sent, from 0")?;
        values[at] = 0.0;
    }
    Ok(())
}

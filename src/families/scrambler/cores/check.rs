//! The clocks that check a scrambler, a pattern's generator and its checker.

use fastrand::Rng;

use super::checker::{Timing, WATCHED};
use super::line::Line;
use crate::check::vectors::values::number_of;
use crate::check::{Bench, Covered, Job, Sink, Step, Values, below, one_in, random_bits};
use crate::error::Result;
use crate::families::scrambler::model::Mode;
use crate::options::Reset;

/// The past of a sequence that begins, and the value of `seed` that asks for it, if there is that port.
pub(super) fn any_start(line: &Line, random: &mut Rng) -> (u128, Values) {
    let code = &line.code;
    if !line.is_seeded {
        return (code.init, Values::new());
    }
    let seed = if one_in(random, 8) { 0 } else { number_of(&random_bits(random, code.degree())) };
    (code.form.past(code, seed), Values::new().number("seed", seed, code.degree()))
}

/// Writes the steps of a circuit that answers a word in the next clock.
struct Script<'a> {
    line: &'a Line,
    /// The input that says that there is a word.
    strobe: &'static str,
    reset: Option<Reset>,
    /// What the next clock must show, and the inputs that it answers.
    due: Step,
    /// Inputs that must stand for one more clock.
    held: Values,
    steps: Vec<Step>,
    random: Rng,
    /// One in this many clocks is a gap.
    calm: usize,
}

impl<'a> Script<'a> {
    fn new(job: &Job, line: &'a Line, strobe: &'static str, random: &mut Rng) -> Self {
        let (due, steps, random) = (Step::default(), Vec::new(), random.fork());
        Self {
            line,
            strobe,
            reset: job.interface.reset,
            due,
            held: Values::new(),
            steps,
            random,
            calm: usize::MAX,
        }
    }

    fn clock(&mut self, drive: Values, reset: bool, answer: Values) {
        let drive = drive.and(&std::mem::take(&mut self.held));
        let next = Step { expect: answer, cause: Some(drive.clone()), ..Step::default() };
        self.steps.push(Step { drive, reset, ..std::mem::replace(&mut self.due, next) });
    }

    /// One clock of reset, with junk on every input but `seed`. The words after it come with gaps or without.
    fn reset(&mut self, seed: &Values, answer: Values) {
        let answer = answer.bit("valid_out", false);
        if self.reset == Some(Reset::AsyncLow) && self.due.cause.is_some() {
            self.due.expect = answer.clone();
        }
        self.held = seed.clone();
        self.clock(Values::new(), true, answer);
        if self.reset == Some(Reset::AsyncLow) {
            self.held = seed.clone();
        }
        self.calm = [usize::MAX, 3][below(&mut self.random, 2)];
    }

    /// `between` is what the gaps before it must show.
    fn word(&mut self, drive: Values, answer: Values, between: &Values) {
        while one_in(&mut self.random, self.calm) {
            let idle = Values::new().bit(self.strobe, false);
            self.clock(idle, false, between.clone().bit("valid_out", false));
        }
        self.clock(drive.bit(self.strobe, true), false, answer.bit("valid_out", true));
    }

    fn port(&self, name: &'static str, bits: &[bool]) -> Values {
        Values::new().word(name, self.line.bus().spread(bits, || false))
    }

    fn hand_over(&mut self, suite: &str, sink: Sink) -> Result<()> {
        sink(suite, &std::mem::take(&mut self.steps))
    }
}

pub(super) fn example(
    job: &Job,
    line: &Line,
    descrambles: bool,
    bench: &mut Bench,
) -> Result<String> {
    let (code, random) = (&line.code, &mut bench.random);
    let has_data = !matches!(code.mode, Mode::Pattern { .. });
    let mut script = Script::new(job, line, if has_data { "valid_in" } else { "en" }, random);
    let (mut past, seed) = any_start(line, random);
    script.reset(&seed, Values::new());
    script.calm = usize::MAX;
    for _ in 0..4 {
        let data = if has_data { random_bits(random, line.width) } else { vec![false; line.width] };
        let drive = if has_data { script.port("data_in", &data) } else { Values::new() };
        let drive = if code.mode == Mode::Additive { drive.bit("start", false) } else { drive };
        let answer = script.port("data_out", &code.run(&mut past, &data, descrambles));
        script.word(drive, answer, &Values::new());
    }
    (0..2)
        .for_each(|_| script.clock(Values::new().bit(script.strobe, false), false, Values::new()));
    let caption = "The first four words after a reset.";
    bench.play(caption, &script.steps).map(|()| caption.into())
}

/// For all but the checker.
pub(super) fn words(
    job: &Job,
    line: &Line,
    descrambles: bool,
    random: &mut Rng,
    sink: Sink,
) -> Result<Covered> {
    let (code, width) = (&line.code, line.width);
    let has_data = !matches!(code.mode, Mode::Pattern { .. });
    let mut script = Script::new(job, line, if has_data { "valid_in" } else { "en" }, random);
    let longest = 8 + 4 * code.degree().div_ceil(width);
    let (mut words, mut resets) = (0, 0);
    let least_resets = if line.is_seeded && !job.brief { 32 } else { 4 };
    while words < job.size / 2 || resets < least_resets {
        let (mut init, mut seed) = any_start(line, random);
        script.reset(&seed, Values::new());
        let length =
            if resets % 2 == 0 { longest.max(job.size / 16) } else { below(random, longest) };
        let mut past = init;
        for index in 0..length {
            let data = if has_data { random_bits(random, width) } else { vec![false; width] };
            let mut drive = if has_data { script.port("data_in", &data) } else { Values::new() };
            if code.mode == Mode::Additive {
                let start = one_in(random, longest);
                drive = drive.bit("start", start);
                // The seed of the reset may still stand at the first word.
                if start && (index > 0 || script.held.get("seed").is_none()) {
                    (init, seed) = any_start(line, random);
                }
                if start {
                    (past, drive) = (init, drive.and(&seed));
                }
            }
            let answer = script.port("data_out", &code.run(&mut past, &data, descrambles));
            script.word(drive, answer, &Values::new());
        }
        script.hand_over("words against the model", sink)?;
        (words, resets) = (words + length, resets + 1);
    }
    let restarts = if code.mode == Mode::Additive { ", and with restarts" } else { "" };
    let seeds = if line.is_seeded { ", from many seeds" } else { "" };
    Ok(vec![
        format!("words, back to back and with gaps{restarts}{seeds}: {words}"),
        format!("latency 1; resets in mid-flight: {resets}"),
    ])
}

/// A pattern on its way to the checker.
struct Channel<'a> {
    script: Script<'a>,
    past: u128,
    generated: bool,
}

impl Channel<'_> {
    fn skip(&mut self, bits: usize) {
        self.script.line.code.run(&mut self.past, &vec![false; bits], false);
    }

    fn answer(&self, locked: Option<bool>, errors: &[bool]) -> Values {
        let values = locked.map_or(Values::new(), |locked| Values::new().bit("locked", locked));
        match locked {
            Some(true) => values.and(&self.script.port("error_out", errors)),
            Some(false) if self.generated => values.word("error_out", vec![false; errors.len()]),
            _ => values,
        }
    }

    /// Sends a word, which has these errors if the checker is locked.
    fn send(&mut self, word: &[bool], locked: Option<bool>, errors: &[bool]) {
        let (drive, answer) = (self.script.port("data_in", word), self.answer(locked, errors));
        let is_steady = self.generated && self.script.due.expect.get("locked").is_some();
        let between = self.answer(locked.filter(|_| is_steady), &vec![false; word.len()]);
        self.script.word(drive, answer, &between);
    }

    /// Sends the pattern, with errors in about one of so many bits.
    fn clean(&mut self, words: usize, locked: Option<bool>, rarity: usize) {
        let width = self.script.line.width;
        for _ in 0..words {
            let errors: Vec<bool> =
                (0..width).map(|_| one_in(&mut self.script.random, rarity)).collect();
            let word = self.script.line.code.run(&mut self.past, &errors, false);
            self.send(&word, locked, &errors);
        }
    }

    /// Sends a stuck line, or noise.
    fn dead(&mut self, words: usize, locked: Option<bool>, level: Option<bool>) {
        let width = self.script.line.width;
        for _ in 0..words {
            let noise = || random_bits(&mut self.script.random, width);
            let word = level.map_or_else(noise, |level| vec![level; width]);
            self.send(&word, locked, &word);
        }
    }

    /// Whether the pattern from here on differs enough from these bits to drop the lock. That of a
    /// polynomial that is not maximal need not.
    fn differs_from(&self, other: &[bool]) -> bool {
        let differences = self.script.line.code.run(&mut { self.past }, other, false);
        let is_dense =
            |part: &[bool]| 8 * part.iter().filter(|&&bit| bit).count() >= 3 * part.len();
        let words = differences.chunks(self.script.line.width);
        let watched: Vec<bool> =
            words.flat_map(|word| word.iter().take(WATCHED)).copied().collect();
        watched.chunks(watched.len().div_ceil(2)).all(is_dense)
    }
}

pub(super) fn checker_example(job: &Job, line: &Line, bench: &mut Bench) -> Result<String> {
    let script = Script::new(job, line, "valid_in", &mut bench.random);
    let mut channel = Channel { script, past: line.code.init, generated: true };
    channel.script.reset(&Values::new(), Values::new());
    channel.script.calm = usize::MAX;
    channel.clean(Timing::of(line).to_lock, None, usize::MAX);
    let error = Vec::from_iter((0..line.width).map(|bit| bit == 0));
    let word = line.code.run(&mut channel.past, &error, false);
    channel.send(&word, Some(true), &error);
    channel.clean(3, Some(true), usize::MAX);
    let caption = "The pattern comes in until the checker has locked. Then one bit is wrong.";
    bench.play(caption, &channel.script.steps).map(|()| caption.into())
}

pub(super) fn checker(job: &Job, line: &Line, random: &mut Rng, sink: Sink) -> Result<Covered> {
    let (timing, width) = (Timing::of(line), line.width);
    let to_lock = if job.generated { timing.to_lock } else { 512usize.div_ceil(width).max(8) };
    let to_unlock = timing.to_unlock() * if job.generated { 1 } else { 8 };
    let script = Script::new(job, line, "valid_in", random);
    let mut channel = Channel { script, past: line.code.init, generated: job.generated };
    let (rounds, mut slips) = ((job.size / (8 * (to_lock + to_unlock))).max(3), 0);
    for round in 0..rounds {
        let level = [None, Some(false), Some(true)][round % 3];
        channel.script.reset(&Values::new(), Values::new().bit("locked", false));
        channel.dead(2 * to_lock + below(random, 4), Some(false), level);
        channel.script.hand_over("a dead line, or noise", sink)?;
        channel.skip(below(random, 1 << 14));
        channel.clean(to_lock - 1, None, usize::MAX);
        channel.clean(2, Some(true), usize::MAX);
        channel.clean(to_unlock + below(random, to_unlock), Some(true), 100);
        channel.script.hand_over("locking, then one error in a hundred bits", sink)?;
        let past = channel.past;
        let old = line.code.zeros_become(past, to_unlock * width);
        channel.skip(1 + below(random, 2 * width));
        if channel.differs_from(&old) {
            channel.clean(to_unlock + to_lock, None, usize::MAX);
            channel.clean(4, Some(true), 100);
            slips += 1;
        } else {
            channel.past = past;
        }
        let level = level.filter(|&level| channel.differs_from(&vec![level; to_unlock * width]));
        channel.dead(to_unlock, None, level);
        channel.dead(to_lock, Some(false), level);
        channel.clean(to_lock - 1, None, usize::MAX);
        channel.clean(4, Some(true), usize::MAX);
        channel.script.hand_over("a slip, the loss of the line, and its return", sink)?;
    }
    Ok(vec![
        format!(
            "resets, each followed by a stuck line or noise, a lock at a random phase, errors, and a loss of the line: {rounds}"
        ),
        format!("slips: {slips}"),
    ])
}

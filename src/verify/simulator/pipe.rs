//! Talks to a simulator's process. Vectors go to its standard input, and answers come back on a
//! descriptor of their own, so that nothing a design prints can be taken for one. Each is a line of
//! digits, the highest bit first, in which any other character is an unknown.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::path::Path;
use std::thread::{self, JoinHandle};

use super::subject::Subject;
use crate::check::{Level, Simulation};
use crate::error::{Error, Result};
use crate::tool::{Process, Scratch, command_in, excerpt, os};

/// The bytes that every pipe takes without blocking.
const PIPE_CAPACITY: usize = 4096;
const KEPT_LOG_BYTES: usize = 4096;
const TICKS_A_SECOND: u16 = 10;

/// What the clock does once the outputs have been sampled. It starts low.
#[derive(Clone, Copy)]
pub(crate) enum Clock {
    Low,
    High,
    /// High, then low.
    Pulse,
}

/// A running design whose clock can be moved an edge at a time.
pub(crate) struct Piped {
    process: Process,
    vectors: PipeWriter,
    answers: PipeReader,
    log: Option<JoinHandle<String>>,
    patience: u64,
    output_bits: usize,
    _scratch: Scratch,
}

/// The end of what comes through a pipe.
fn tail(mut pipe: PipeReader) -> String {
    let (mut kept, mut chunk) = (Vec::new(), [0; 1 << 14]);
    while let Ok(count @ 1..) = pipe.read(&mut chunk) {
        kept.extend(&chunk[..count]);
        kept.drain(..kept.len().saturating_sub(KEPT_LOG_BYTES));
    }
    String::from_utf8_lossy(&kept).into()
}

impl Piped {
    pub fn start(
        subject: &Subject,
        scratch: Scratch,
        program: &Path,
        words: &[&str],
    ) -> Result<Self> {
        let mut command = command_in(scratch.path(), program);
        let start = move || {
            let (their_vectors, vectors) = io::pipe()?;
            let (answers, their_answers) = io::pipe()?;
            let (log, their_log) = io::pipe()?;
            command.args(words).stdin(their_vectors);
            command.stdout(their_log.try_clone()?).stderr(their_log);
            os::pass_as_third(&mut command, their_answers)?;
            io::Result::Ok(Self {
                process: Process::start(command)?,
                vectors,
                answers,
                log: Some(thread::spawn(|| tail(log))),
                patience: subject.patience,
                output_bits: subject.interface.output_bits(),
                _scratch: scratch,
            })
        };
        start().map_err(|cause| Error::tool(format!("cannot run {}: {cause}", program.display())))
    }

    fn receive(&self, mut answer: &mut [u8]) -> io::Result<()> {
        // Ticks, not the time of day: being suspended is no hang.
        let ticks = self.patience.saturating_mul(TICKS_A_SECOND.into());
        while !answer.is_empty() {
            if !(0..ticks).any(|_| os::is_readable(&self.answers, 1000 / TICKS_A_SECOND)) {
                return Err(io::ErrorKind::TimedOut.into());
            }
            match (&self.answers).read(answer)? {
                0 => return Err(io::ErrorKind::UnexpectedEof.into()),
                count => answer = &mut answer[count..],
            }
        }
        Ok(())
    }

    fn exchange(&self, question: &[u8], answer: &mut [u8]) -> io::Result<()> {
        let mut vectors = &self.vectors;
        if question.len() <= PIPE_CAPACITY {
            return vectors.write_all(question).and_then(|()| self.receive(answer));
        }
        thread::scope(|scope| {
            // Where writing fails, so does reading. Ending the process frees a blocked writer.
            scope.spawn(move || vectors.write_all(question));
            self.receive(answer).inspect_err(|_| self.process.end())
        })
    }

    fn post_mortem(&mut self, cause: io::Error) -> Error {
        self.process.end();
        if cause.kind() == io::ErrorKind::TimedOut {
            let seconds = self.patience;
            return Error::check(format!(
                "the simulation hangs: no answer in {seconds} s (--timeout allows more)"
            ));
        }
        let log = self.log.take().and_then(|log| log.join().ok()).unwrap_or_default();
        let cause = format!("the simulation ended early, as by $finish\n{}", excerpt(&log));
        Error::check(cause.trim_end())
    }

    /// For each phase: applies its input bits, samples the outputs, then moves the clock.
    pub fn drive(&mut self, phases: &[(&[bool], Clock)]) -> Result<Vec<Vec<Level>>> {
        let mut question = Vec::new();
        for &(inputs, clock) in phases {
            // Above the inputs stand the two levels that the clock takes in turn.
            let levels = [!matches!(clock, Clock::Low), matches!(clock, Clock::High)];
            question.extend(inputs.iter().chain(&levels).rev().map(|&bit| b'0' + u8::from(bit)));
            question.push(b'\n');
        }
        let bits = self.output_bits;
        let mut answer = vec![0; (bits + 1) * phases.len()];
        self.exchange(&question, &mut answer).map_err(|cause| self.post_mortem(cause))?;
        let level = |&digit: &u8| matches!(digit, b'0' | b'1').then_some(digit == b'1');
        Ok(answer
            .chunks(bits + 1)
            .map(|line| line[..bits].iter().rev().map(level).collect())
            .collect())
    }
}

impl Simulation for &mut Piped {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        self.drive(&frames.iter().map(|frame| (&frame[..], Clock::Pulse)).collect::<Vec<_>>())
    }
}

//! Talks to a simulator's process. Vectors go to its standard input, and answers come back on a
//! descriptor of their own, so that nothing a design prints can be taken for one.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::simulation::{Clock, Pins, Simulation, Subject};
use crate::check::vectors::values::Level;
use crate::error::{Error, Result};
use crate::tool::{Process, Scratch, command_in, excerpt, os};

/// The bytes that every pipe takes without blocking.
const PIPE_CAPACITY: usize = 4096;
const KEPT_LOG_BYTES: usize = 4096;
const TICK: Duration = Duration::from_millis(100);

/// How bits travel.
#[derive(Clone, Copy)]
pub(super) enum Encoding {
    /// Eight to a byte, bit 0 first.
    Packed,
    /// A line of digits, the highest bit first. Any other character is an unknown.
    Digits,
}

impl Encoding {
    fn size(self, bits: usize) -> usize {
        match self {
            Self::Packed => bits.div_ceil(8),
            Self::Digits => bits + 1,
        }
    }

    fn write(self, frame: &[bool], bytes: &mut Vec<u8>) {
        let byte = |bits: &[bool]| bits.iter().rev().fold(0, |sum, &bit| sum << 1 | u8::from(bit));
        match self {
            Self::Packed => bytes.extend(frame.chunks(8).map(byte)),
            Self::Digits => {
                bytes.extend(frame.iter().rev().map(|&bit| b'0' + u8::from(bit)).chain([b'\n']));
            }
        }
    }

    fn read(self, bytes: &[u8], bits: usize) -> Vec<Level> {
        let digit = |&digit: &u8| matches!(digit, b'0' | b'1').then_some(digit == b'1');
        match self {
            Self::Packed => {
                (0..bits).map(|bit| Some(bytes[bit / 8] >> (bit % 8) & 1 == 1)).collect()
            }
            Self::Digits => bytes[..bits].iter().rev().map(digit).collect(),
        }
    }
}

#[derive(Default)]
struct Watch {
    waiting: AtomicBool,
    /// Ticks, not the time of day: being suspended is no hang.
    silent_ticks: AtomicU64,
    expired: AtomicBool,
}

pub(super) struct Piped {
    process: Arc<Process>,
    vectors: PipeWriter,
    answers: PipeReader,
    log: Option<JoinHandle<String>>,
    watch: Arc<Watch>,
    /// Dropping it sends the watchdog home.
    _leash: mpsc::Sender<()>,
    patience: Duration,
    encoding: Encoding,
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

/// Ends the process once it has been silent for too long.
fn guard(process: &Arc<Process>, watch: &Arc<Watch>, patience: Duration) -> mpsc::Sender<()> {
    let (leash, dismissed) = mpsc::channel();
    let (process, watch) = (Arc::downgrade(process), watch.clone());
    let limit = patience.as_millis() / TICK.as_millis();
    thread::spawn(move || {
        while dismissed.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            if watch.waiting.load(SeqCst)
                && u128::from(watch.silent_ticks.fetch_add(1, SeqCst)) >= limit
                && let Some(process) = process.upgrade()
            {
                watch.expired.store(true, SeqCst);
                process.end();
            }
        }
    });
    leash
}

impl Piped {
    pub fn start(
        subject: &Subject,
        scratch: Scratch,
        (program, arguments): (&Path, &[String]),
        encoding: Encoding,
    ) -> Result<Self> {
        let mut command = command_in(scratch.path(), program);
        let start = move || {
            let (their_vectors, vectors) = io::pipe()?;
            let (answers, their_answers) = io::pipe()?;
            let (log, their_log) = io::pipe()?;
            command.args(arguments).stdin(their_vectors);
            command.stdout(their_log.try_clone()?).stderr(their_log);
            os::pass_as_third(&mut command, their_answers)?;
            let (process, watch) = (Arc::new(Process::start(command)?), Arc::default());
            io::Result::Ok(Self {
                _leash: guard(&process, &watch, subject.patience),
                process,
                vectors,
                answers,
                log: Some(thread::spawn(|| tail(log))),
                watch,
                patience: subject.patience,
                encoding,
                output_bits: subject.interface.output_bits(),
                _scratch: scratch,
            })
        };
        start().map_err(|cause| Error::tool(format!("cannot run {}: {cause}", program.display())))
    }

    fn receive(&self, answer: &mut [u8]) -> io::Result<()> {
        let size = self.encoding.size(self.output_bits);
        for part in answer.chunks_mut(size * 16) {
            self.watch.silent_ticks.store(0, SeqCst);
            (&self.answers).read_exact(part).inspect_err(|_| self.process.end())?;
        }
        Ok(())
    }

    fn exchange(&self, question: &[u8], answer: &mut [u8]) -> io::Result<()> {
        if question.len() <= PIPE_CAPACITY {
            return (&self.vectors).write_all(question).and_then(|()| self.receive(answer));
        }
        let mut vectors = &self.vectors;
        thread::scope(|scope| {
            // Where writing fails, so does reading.
            scope.spawn(move || vectors.write_all(question));
            self.receive(answer)
        })
    }

    fn post_mortem(&mut self) -> Error {
        self.process.end();
        if self.watch.expired.load(SeqCst) {
            let seconds = self.patience.as_secs();
            return Error::check(format!(
                "the simulation hangs: no answer in {seconds} s (--timeout allows more)"
            ));
        }
        let log = self.log.take().and_then(|log| log.join().ok()).unwrap_or_default();
        let cause = format!("the simulation ended early, as by $finish\n{}", excerpt(&log));
        Error::check(cause.trim_end())
    }
}

impl Simulation for Piped {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        self.drive(&frames.iter().map(|frame| (&frame[..], Clock::Pulse)).collect::<Vec<_>>())
    }

    fn pins(&mut self) -> Option<&mut dyn Pins> {
        Some(self)
    }
}

impl Pins for Piped {
    fn drive(&mut self, phases: &[(&[bool], Clock)]) -> Result<Vec<Vec<Level>>> {
        let mut question = Vec::new();
        for &(inputs, clock) in phases {
            // Above the inputs stand the two levels that the clock takes in turn.
            let levels = [!matches!(clock, Clock::Low), matches!(clock, Clock::High)];
            self.encoding.write(&[inputs, &levels].concat(), &mut question);
        }
        let size = self.encoding.size(self.output_bits);
        let mut answer = vec![0; size * phases.len()];
        self.watch.waiting.store(true, SeqCst);
        let outcome = self.exchange(&question, &mut answer);
        self.watch.waiting.store(false, SeqCst);
        outcome.map_err(|_| self.post_mortem())?;
        Ok(answer.chunks(size).map(|bytes| self.encoding.read(bytes, self.output_bits)).collect())
    }
}

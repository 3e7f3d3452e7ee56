//! Standard input, in the pieces in which it arrives.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use super::text::{MAX_FILE_MIB, is_wide, open, too_large, unreadable};
use crate::error::Result;

/// A writer that pauses for this long may be waiting for an answer.
const PAUSE: Duration = Duration::from_millis(100);

/// Whole lines. Input that comes without a pause is one piece; after a pause, each piece is what
/// has come so far.
pub(crate) struct Arrivals {
    chunks: Receiver<io::Result<Vec<u8>>>,
    held: Vec<u8>,
    has_paused: bool,
    /// The piece that was given last is the last of all.
    pub has_ended: bool,
}

impl Arrivals {
    pub fn of_stdin() -> Result<Self> {
        let ((sender, chunks), mut stdin) = (sync_channel(4), open("-")?);
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            loop {
                let read = stdin.read(&mut buffer).map(|length| buffer[..length].to_vec());
                if read.as_ref().is_ok_and(Vec::is_empty) || sender.send(read).is_err() {
                    return;
                }
            }
        });
        Ok(Self { chunks, held: Vec::new(), has_paused: false, has_ended: false })
    }

    fn piece(&mut self) -> Result<Vec<u8>> {
        let mut whole_lines = 0;
        loop {
            let next = match whole_lines {
                0 => self.chunks.recv().map_err(RecvTimeoutError::from),
                _ if self.has_paused => Err(RecvTimeoutError::Timeout),
                _ => self.chunks.recv_timeout(PAUSE),
            };
            match next {
                Ok(chunk) => {
                    let (chunk, start) = (chunk.map_err(|e| unreadable("-", &e))?, self.held.len());
                    self.held.extend(&chunk);
                    // In UTF-16 and UTF-32 a byte does not tell where a line ends.
                    let end = chunk.iter().rposition(|&byte| byte == b'\n');
                    let end = end.filter(|_| self.has_paused || !is_wide(&self.held));
                    whole_lines = end.map_or(whole_lines, |end| start + end + 1);
                }
                Err(RecvTimeoutError::Timeout) => {
                    self.has_paused = true;
                    return Ok(self.held.drain(..whole_lines).collect());
                }
                Err(RecvTimeoutError::Disconnected) => {
                    self.has_ended = true;
                    return Ok(std::mem::take(&mut self.held));
                }
            }
            if self.held.len() as u64 > MAX_FILE_MIB << 20 {
                return Err(too_large().at("standard input"));
            }
        }
    }
}

impl Iterator for Arrivals {
    type Item = Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        (!self.has_ended).then(|| self.piece())
    }
}

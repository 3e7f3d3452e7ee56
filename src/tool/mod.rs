//! Runs outside tools: never through a shell, and so that neither a process nor a temporary
//! folder outlives its use.

mod cleanup;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "elsewhere.rs")]
pub(super) mod os;
mod versions;
pub(crate) mod yosys_json;

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

pub(crate) use cleanup::{Process, Scratch, cannot_write, clean_up_on_signals};

use crate::error::{Error, Result};

/// How much of a tool's output an error message quotes.
const QUOTED_LINES: usize = 12;

/// A program on the PATH, and the Debian package that has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tool {
    pub program: &'static str,
    pub package: &'static str,
}

pub(crate) const YOSYS: Tool = Tool { program: "yosys", package: "yosys" };

/// A tool that has ended.
pub(crate) struct Finished {
    pub success: bool,
    /// Its standard output and standard error, as they came.
    pub log: String,
}

impl Tool {
    /// The program's absolute path, so that it is the same from any working folder.
    pub fn locate(self) -> Result<PathBuf> {
        let found = which::which(self.program).ok().and_then(|path| std::path::absolute(path).ok());
        found.ok_or_else(|| {
            let needed = versions::least(self.program)
                .map_or(String::new(), |(least, _)| format!("version {least} or later; "));
            Error::tool(format!("{} is not installed, or not on the PATH", self.program))
                .hint(format!("{needed}on Debian or Ubuntu: sudo apt-get install {}", self.package))
        })
    }

    /// Runs the tool in a folder, and ends it once the time is up.
    pub fn run_for(
        self,
        time: Duration,
        folder: &Path,
        arguments: &[impl AsRef<OsStr>],
    ) -> Result<Finished> {
        let mut command = command_in(folder, &self.locate()?);
        command.args(arguments);
        finish(command, time)
            .map_err(|cause| Error::tool(format!("cannot run {}: {cause}", self.program)))
    }

    /// Runs the tool in a folder until it ends, whether or not it succeeds. Only the failure of a
    /// release that is too old is an error, since its own message would mislead.
    pub fn attempt(self, folder: &Path, arguments: &[impl AsRef<OsStr>]) -> Result<Finished> {
        let finished = self.run_for(Duration::MAX, folder, arguments)?;
        if !finished.success
            && let Some((least, option)) = versions::least(self.program)
            && let Some(found) =
                versions::older(&self.run_for(Duration::MAX, folder, &[option])?.log, least)
        {
            let (program, log) = (self.program, excerpt(&finished.log));
            return Err(Error::tool(format!("{program} {found} is too old, and failed:\n{log}"))
                .hint(format!("install {program} {least} or later")));
        }
        Ok(finished)
    }

    /// Runs the tool in a folder and gives its log. Failure is an error that quotes the log.
    pub fn run(self, folder: &Path, arguments: &[impl AsRef<OsStr>]) -> Result<String> {
        let Finished { success, log } = self.attempt(folder, arguments)?;
        if success { Ok(log) } else { Err(self.failure(&log)) }
    }

    pub fn failure(self, log: &str) -> Error {
        Error::tool(format!("{} failed:\n{}", self.program, excerpt(log)))
    }
}

/// The arguments in a line, none of which may hold a space.
pub(crate) fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// A command that works in `folder`, and keeps its own temporary files there.
pub(crate) fn command_in(folder: &Path, program: &Path) -> Command {
    let mut command = Command::new(program);
    // Relative, since some tools hand this path to a shell unquoted.
    command.current_dir(folder).env("TMPDIR", ".").env("TMP", ".").stdin(Stdio::null());
    command
}

fn finish(mut command: Command, time: Duration) -> io::Result<Finished> {
    let (mut reader, writer) = io::pipe()?;
    command.stdout(writer.try_clone()?).stderr(writer);
    let process = Process::start(command)?;
    let (mut log, (running, ended)) = (Vec::new(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        let process = &process;
        scope.spawn(move || {
            if ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout) {
                process.end();
            }
        });
        let _running = running;
        reader.read_to_end(&mut log)
    })?;
    Ok(Finished { success: process.wait()?.success(), log: String::from_utf8_lossy(&log).into() })
}

/// The part of a log that tells what went wrong: from its first error on, else its end.
pub(crate) fn excerpt(log: &str) -> String {
    let lines: Vec<&str> = log.lines().filter(|line| !line.trim().is_empty()).collect();
    let first_error = lines.iter().position(|line| line.to_lowercase().contains("error"));
    let start = first_error.unwrap_or(lines.len().saturating_sub(QUOTED_LINES));
    let quoted = lines[start..].iter().take(QUOTED_LINES).map(|line| format!("  {line:.200}"));
    quoted.collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tool_is_ended_when_its_time_is_up() {
        let shell = Tool { program: "sh", package: "dash" };
        let arguments = ["-c", "exec sleep 3600"];
        let ended = shell.run_for(Duration::from_millis(20), Path::new("."), &arguments).unwrap();
        assert!(!ended.success);
    }
}

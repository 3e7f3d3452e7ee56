//! Processes and temporary folders that end with their owner, or with a signal.
//!
//! The crate process-wrap would spare only the call that ends a group. It has no signal for a
//! parent's death, and no list of children that a handler can reach.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::os;
use crate::error::{Error, Result};

/// What a signal has to clean up. Its handler keeps the lock, so nothing new can start.
static LIVE: Mutex<Live> =
    Mutex::new(Live { handling_signals: false, processes: Vec::new(), folders: Vec::new() });

struct Live {
    handling_signals: bool,
    processes: Vec<Arc<Mutex<Child>>>,
    folders: Vec<PathBuf>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn end(child: &Mutex<Child>) {
    let mut child = lock(child);
    // Once a child is reaped, its id may be someone else's. Until then no other group can have it.
    if let Ok(None) = child.try_wait() {
        os::kill_group(child.id());
        _ = child.kill();
        _ = child.wait();
    }
}

/// A child process. Dropping it ends it, and all that it started.
pub(crate) struct Process(Arc<Mutex<Child>>);

impl Process {
    pub fn start(mut command: Command) -> io::Result<Self> {
        let mut live = lock(&LIVE);
        // Without our handler, a child stays in the group that the terminal's Ctrl-C reaches.
        os::tie_to_parent(&mut command, live.handling_signals);
        let child = Arc::new(Mutex::new(command.spawn()?));
        live.processes.push(child.clone());
        Ok(Self(child))
    }

    /// Waits for a process whose output has ended. It polls, so that a signal gets at the child.
    pub fn wait(&self) -> io::Result<ExitStatus> {
        loop {
            if let Some(status) = lock(&self.0).try_wait()? {
                return Ok(status);
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    pub fn end(&self) {
        end(&self.0);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
        lock(&LIVE).processes.retain(|other| !Arc::ptr_eq(other, &self.0));
    }
}

pub(crate) fn cannot_write(path: &Path, cause: io::Error) -> Error {
    input_error!("cannot write {}: {cause}", path.display())
}

/// A temporary folder. Dropping it removes it.
pub(crate) struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Result<Self> {
        Self::within(&std::env::temp_dir(), "hdlgen-")
            .map_err(|error| error.hint("set TMPDIR to a folder that can be written"))
    }

    pub fn within(parent: &Path, prefix: &str) -> Result<Self> {
        let mut live = lock(&LIVE);
        let folder = tempfile::Builder::new().prefix(prefix).tempdir_in(parent);
        let folder = folder.map_err(|cause| {
            input_error!("cannot make a folder in {}: {}", parent.display(), cause.kind())
        })?;
        let path = folder.keep();
        live.folders.push(path.clone());
        Ok(Self(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        let path = self.0.join(name);
        std::fs::write(&path, contents).map_err(|cause| cannot_write(&path, cause))
    }

    /// A file that a tool should have left here.
    pub fn read(&self, name: &str) -> Result<String> {
        let bytes = std::fs::read(self.0.join(name))
            .map_err(|cause| Error::tool(format!("cannot read the tool's {name}: {cause}")))?;
        Ok(String::from_utf8_lossy(&bytes).into())
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut live = lock(&LIVE);
        _ = std::fs::remove_dir_all(&self.0);
        live.folders.retain(|other| *other != self.0);
    }
}

/// From now on Ctrl-C, SIGTERM and SIGHUP first end every tool and remove every temporary folder.
/// For the command line alone: a library leaves signals to the program that uses it.
pub(crate) fn clean_up_on_signals() {
    let mut live = lock(&LIVE);
    live.handling_signals = live.handling_signals || os::before_fatal_signal(clean_up);
}

fn clean_up() {
    let live = lock(&LIVE);
    live.processes.iter().for_each(|process| end(process));
    for folder in &live.folders {
        // A dying compiler may still add a file while the first attempt runs.
        _ = (0..3).any(|_| std::fs::remove_dir_all(folder).is_ok());
    }
    std::mem::forget(live);
}

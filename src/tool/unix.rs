//! What running tools needs of a Unix-like system.

use std::fs::File;
use std::io::{self, PipeReader, PipeWriter};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

/// Does nothing where the process leads no group.
pub fn kill_group(leader: u32) {
    // SAFETY: takes no pointer, and the process is our child, not yet reaped.
    unsafe { libc::killpg(leader as libc::pid_t, libc::SIGKILL) };
}

pub fn tie_to_parent(command: &mut Command, own_group: bool) {
    if own_group {
        command.process_group(0);
    }
    // Covers SIGKILL, which no handler sees.
    #[cfg(target_os = "linux")]
    // SAFETY: prctl may be called between fork and exec.
    unsafe {
        command.pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
}

/// Hands a pipe to the command as its descriptor 3.
pub fn pass_as_third(command: &mut Command, pipe: PipeWriter) -> io::Result<()> {
    let install = move || {
        // SAFETY: neither takes a pointer. The second matters where the pipe is 3 already.
        let failed =
            unsafe { libc::dup2(pipe.as_raw_fd(), 3) < 0 || libc::fcntl(3, libc::F_SETFD, 0) < 0 };
        if failed { Err(io::Error::last_os_error()) } else { Ok(()) }
    };
    // SAFETY: dup2 and fcntl may be called between fork and exec.
    unsafe { command.pre_exec(install) };
    Ok(())
}

/// Waits up to so many milliseconds for something to read, or for the pipe's end. Tells if it came.
pub fn is_readable(pipe: &PipeReader, milliseconds: u16) -> bool {
    let mut request = libc::pollfd { fd: pipe.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer is to one request, and the descriptor is open.
    unsafe { libc::poll(&mut request, 1, milliseconds.into()) > 0 }
}

/// Waits until no one else holds the file, and holds it until it is closed. Tells if that worked.
pub fn lock_file(file: &File) -> bool {
    // SAFETY: takes no pointer, and the descriptor is open.
    unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX) == 0 }
}

/// Makes a folder appear under another name, where the system allows it.
pub fn link(folder: &Path, name: &Path) {
    _ = std::os::unix::fs::symlink(folder, name);
}

/// As SIGHUP is under `nohup`.
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and a null action only asks.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// Has `last_act` run before a signal ends the program. Tells if that worked.
pub fn before_fatal_signal(last_act: fn()) -> bool {
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];
    let heeded = fatal.into_iter().filter(|&signal| signal != SIGHUP || !is_ignored(signal));
    let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) else { return false };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            last_act();
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    true
}

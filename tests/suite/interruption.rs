//! `hdlgen verify` as a process: its terminal, its signals, and the cache that runs share.
#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::FromRawFd;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::command::{BINARY, text};
use crate::rtl::{HAMMING, assert_passes, changed};

/// A run that keeps its cache and its temporary files in `home`.
fn verify(home: &Path, words: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(words.split(' ')).current_dir(home);
    command.env("HDLGEN_CACHE", home.join("the cache")).env("TMPDIR", home);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The names of the processes that work in a folder inside `home`.
fn tools_in(home: &Path) -> Vec<String> {
    let name = |process: PathBuf| {
        let folder = fs::read_link(process.join("cwd")).ok()?;
        let name = fs::read_to_string(process.join("comm")).ok()?;
        (folder.starts_with(home) && folder != home).then(|| name.trim().to_owned())
    };
    fs::read_dir("/proc").unwrap().flatten().filter_map(|entry| name(entry.path())).collect()
}

fn wait_until(what: &str, condition: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !condition() {
        assert!(Instant::now() < deadline, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn interrupt(mut run: Child, home: &Path, tool: &str) {
    wait_until("the tool runs", || tools_in(home).iter().any(|name| name == tool));
    // SAFETY: takes no pointer, and the child has not been reaped.
    unsafe { libc::kill(run.id() as libc::pid_t, libc::SIGINT) };
    assert_eq!(run.wait().unwrap().signal(), Some(libc::SIGINT));
    wait_until("every tool has ended", || tools_in(home).is_empty());
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().flatten();
    let mut names: Vec<String> = entries.map(|e| e.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn ctrl_c_ends_a_simulator_that_would_never_stop() {
    let home = tempfile::tempdir().unwrap();
    let spins = changed(HAMMING, "endmodule", "reg r; initial forever r = !r; endmodule");
    fs::write(home.path().join("mine.v"), spins).unwrap();
    let words = "verify hamming --k 4 --sim icarus --rtl mine.v --top mine --timeout 1000";
    interrupt(verify(home.path(), words).spawn().unwrap(), home.path(), "vvp");
    assert_eq!(names(home.path()), ["mine.v"]);
}

#[test]
fn the_cache_survives_ctrl_c_and_two_runs_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let (home, cache) = (folder.path(), folder.path().join("the cache"));
    let start = |code: &str| verify(home, &format!("verify {code}")).spawn().unwrap();
    interrupt(start("hamming --k 4"), home, "cc1plus");
    assert_eq!(names(home), ["the cache"]);
    assert_eq!(names(&cache), ["hdlgen.lock"]);
    for run in [start("hamming --k 4"), start("parity --k 3")] {
        assert_passes(&run.wait_with_output().unwrap());
    }
    let entries = names(&cache);
    assert!(entries.len() == 2 && entries[1].starts_with("verilator-"), "{entries:?}");
    let built = || fs::metadata(cache.join(&entries[1]).join("runtime.o")).unwrap().modified();
    let before = built().unwrap();
    assert_passes(&start("parity --k 4").wait_with_output().unwrap());
    assert_eq!(built().unwrap(), before);
}

#[test]
fn a_terminal_shows_progress() {
    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: the two descriptors are written before they are used, and each gets one owner.
    let (mut screen, terminal) = unsafe {
        let (name, modes, size) = (std::ptr::null_mut(), std::ptr::null(), std::ptr::null());
        assert_eq!(libc::openpty(&mut ours, &mut theirs, name, modes, size), 0);
        (File::from_raw_fd(ours), File::from_raw_fd(theirs))
    };
    let home = tempfile::tempdir().unwrap();
    let mut command = verify(home.path(), "verify golay --sim icarus --vectors 2000");
    let run = command.env("TERM", "xterm").stderr(terminal).spawn().unwrap();
    let mut shown = [0; 4096];
    drop(command);
    let mut seen = String::new();
    while !seen.contains("golay_23_12_enc") {
        let count = screen.read(&mut shown).ok().filter(|&count| count > 0).expect(&seen);
        seen += &text(&shown[..count]);
    }
    std::thread::spawn(move || std::io::copy(&mut screen, &mut std::io::sink()));
    assert_passes(&run.wait_with_output().unwrap());
}

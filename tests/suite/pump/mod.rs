//! Long runs of a stream core in Verilator, and Phil Karn's libfec to hold them against. Neither
//! shares anything with `hdlgen verify`.

use assert_cmd::Command;
use tempfile::TempDir;

use crate::command::{stdout, text};
use crate::tools::{folder_with, run};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Beat {
    pub data: u64,
    pub last: bool,
}

/// A beat that came out, with the beats that had gone in by then.
#[derive(Clone, Copy, Debug)]
pub struct Output {
    pub data: u64,
    pub last: bool,
    pub user: u64,
    pub taken: usize,
    pub clock: usize,
}

pub struct Pump(TempDir);

impl Pump {
    pub fn new(words: &str) -> Self {
        let design = stdout(&format!("{words} --name dut"));
        let folder = folder_with("dut.v", &design);
        std::fs::write(folder.path().join("pump.cpp"), include_str!("pump.cpp")).unwrap();
        let quickly = "-MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' -fno-const-bit-op-tree";
        run(
            folder.path(),
            &format!("verilator --cc --exe --build --top-module dut {quickly} dut.v pump.cpp"),
        );
        Self(folder)
    }

    /// What comes out for these beats after a reset.
    pub fn run(&self, beats: impl IntoIterator<Item = Beat>) -> Vec<Output> {
        let lines =
            beats.into_iter().map(|beat| format!("{:x} {}\n", beat.data, u8::from(beat.last)));
        let mut program = Command::new(self.0.path().join("obj_dir/Vdut"));
        let beat = |line: &str| {
            let mut numbers = line.split(' ').map(|it| u64::from_str_radix(it, 16).unwrap());
            let [data, last, user, taken, clock] = [(); 5].map(|()| numbers.next().unwrap());
            Output { data, last: last == 1, user, taken: taken as usize, clock: clock as usize }
        };
        text(&program.write_stdin(lines.collect::<String>()).unwrap().stdout)
            .lines()
            .map(beat)
            .collect()
    }
}

/// What `fec.c` makes of these bytes.
pub fn libfec(arguments: &str, bytes: &[u8]) -> Vec<u8> {
    let folder = folder_with("fec.c", include_str!("fec.c"));
    run(folder.path(), "gcc -std=c99 -Wall -Wextra -Werror fec.c -lfec -lm -o fec");
    Command::new(folder.path().join("fec"))
        .args(arguments.split(' '))
        .write_stdin(bytes)
        .unwrap()
        .stdout
}

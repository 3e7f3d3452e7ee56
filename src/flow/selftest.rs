//! The module that tests a design on a board.

use crate::circuit::selftest::verdict;
use crate::design::{Design, header};
use crate::error::{Error, Result};
use crate::family::Code;
use crate::hdl::Builder;
use crate::netlist::Module;
use crate::optimize;
use crate::options::Options;

/// The options that give the parts of a self-test.
pub(super) fn options(code: &Code, options: &Options) -> Result<Options> {
    let emit = code.codec.self_tested(options)?;
    if options.emit.is_some_and(|asked| asked != emit) || !options.with.is_empty() {
        return Err(Error::input("the self-test chooses its own circuits and ports")
            .hint("leave out --emit and --with, or leave out --board"));
    }
    Ok(Options { emit: Some(emit), ..options.clone() })
}

pub(super) fn build(design: &Design, board: &str) -> Result<Module> {
    let module = Builder::new();
    let (first, last) = (&design.parts[0], &design.parts[design.parts.len() - 1]);
    let findings = last.core.self_test([first, last])?;
    verdict(findings);
    let command = format!("synth {} --board {board}", design.command());
    let title = "self-test: pass rises after a full run without a fault; fail stays high from the first fault";
    Ok(Module {
        name: format!("{}_selftest", design.stem),
        header: header::of_test(&design.code, &command, title),
        reset: first.module.reset,
        netlist: optimize::tidy(&module.finish()?),
    })
}

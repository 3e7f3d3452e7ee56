//! The transforms that any block code takes, in the order typed.

use clap::{Arg, ArgAction};

use crate::code::{BlockCode, interleave, transform};
use crate::error::{Error, Result};
use crate::family::Word;
use crate::input;

pub(super) fn arguments() -> [Arg; 6] {
    // Appending keeps the place of every occurrence, which a plain switch does not.
    let each = |name: &'static str, help: &'static str| {
        let argument = Arg::new(name).long(name).help(help).action(ArgAction::Append);
        argument.help_heading("Transforms, in the order typed")
    };
    let switch = |name, help| each(name, help).num_args(0).default_missing_value("");
    [
        switch("extend", "Append the symbol that makes the sum zero"),
        each("shorten", "Fix the last S message symbols at zero and delete their positions")
            .value_name("S"),
        each("puncture", "Delete these positions").value_name("I,J"),
        each("interleave", "Weave I words into one: position p belongs to word p mod I")
            .value_name("I"),
        switch("dual", "Take the dual code: H becomes G"),
        each("invert", "Always last: add MASK to every codeword; `auto` flags a stuck bus, `erased` makes all ones valid")
            .value_name("MASK")
            .action(ArgAction::Set),
    ]
}

fn number(flag: &str, text: &str) -> Result<usize> {
    input::parse_integer(text).map_err(|error| error.at(flag))
}

/// Refuses a transform after which several strengths could not share a stream.
pub(super) fn check_shared(typed: &[Word]) -> Result<()> {
    for Word { name, value } in typed {
        match (name.as_deref().unwrap_or_default(), value.as_deref()) {
            ("invert", Some("auto" | "erased")) => {}
            ("invert", _) => {
                return Err(Error::input("one mask does not fit the codewords of all --strengths")
                    .hint("give --invert erased or --invert auto"));
            }
            (name @ ("extend" | "puncture" | "interleave" | "dual"), _) => {
                return Err(input_error!("--strengths takes no --{name}")
                    .hint(format!("leave out --{name}, or pick one code with --strength 0")));
            }
            _ => {}
        }
    }
    Ok(())
}

pub(super) fn apply(mut code: BlockCode, typed: &[Word]) -> Result<BlockCode> {
    for Word { name, value } in typed {
        let value = value.as_deref().unwrap_or_default();
        code = match name.as_deref() {
            Some("extend") => transform::extend(code)?,
            Some("shorten") => transform::shorten(code, number("--shorten", value)?)?,
            Some("puncture") => {
                let positions = value.split(',').map(|position| number("--puncture", position));
                transform::puncture(code, &positions.collect::<Result<Vec<_>>>()?)?
            }
            Some("interleave") => interleave::interleave(code, number("--interleave", value)?)?,
            Some("dual") => transform::dual(code)?,
            _ => code,
        };
    }
    let invert = typed.iter().rfind(|word| word.name.as_deref() == Some("invert"));
    let mask = match invert.map(|word| word.value.as_deref().unwrap_or_default()) {
        None => return Ok(code),
        Some("erased") => return transform::erased(code),
        Some("auto") => transform::stuck_bus_mask(&code)?,
        Some(text) => {
            input::parse_word(text, &code.field, code.n(), false).map_err(|e| e.at("--invert"))?.0
        }
    };
    Ok(transform::invert(code, &mask))
}

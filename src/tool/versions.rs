//! The oldest release of each tool that hdlgen works with.

#[derive(Clone, Copy)]
pub(super) struct Least {
    pub version: &'static str,
    /// The option that makes the tool print its own.
    pub option: &'static str,
}

/// Verilator's is the first with `--no-timing`. The others are the oldest that have been tried.
pub(super) fn least(program: &str) -> Option<Least> {
    let (version, option) = match program {
        "verilator" => ("5.002", "--version"),
        "iverilog" | "vvp" => ("11.0", "-V"),
        "ghdl" => ("2.0", "--version"),
        "yosys" => ("0.23", "-V"),
        "nextpnr-ice40" => ("0.4", "--version"),
        _ => return None,
    };
    Some(Least { version, option })
}

/// The first word of a text that begins like `5.006`, and its two numbers.
fn first_version(text: &str) -> Option<(&str, [u32; 2])> {
    text.split_whitespace().find_map(|word| {
        let (major, rest) = word.split_once('.')?;
        let minor = rest.split(|c: char| !c.is_ascii_digit()).next()?;
        Some((word, [major.parse().ok()?, minor.parse().ok()?]))
    })
}

impl Least {
    /// The version that a tool has printed, if it is an older one.
    pub fn missed_by(self, printed: &str) -> Option<&str> {
        let (word, found) = first_version(printed)?;
        (found < first_version(self.version)?.1).then_some(word)
    }
}

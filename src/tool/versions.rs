//! The oldest release of each tool that hdlgen works with.

/// That version, and the option that makes the tool print its own. Verilator's is the first with
/// `--no-timing`. The others are the oldest that have been tried.
pub(super) fn least(program: &str) -> Option<(&'static str, &'static str)> {
    match program {
        "verilator" => Some(("5.002", "--version")),
        "iverilog" | "vvp" => Some(("11.0", "-V")),
        "ghdl" => Some(("2.0", "--version")),
        "yosys" => Some(("0.23", "-V")),
        "nextpnr-ice40" => Some(("0.4", "--version")),
        _ => None,
    }
}

/// The first word of a text that begins like `5.006`, and its two numbers.
fn first_version(text: &str) -> Option<(&str, [u32; 2])> {
    text.split_whitespace().find_map(|word| {
        let (major, rest) = word.split_once('.')?;
        let minor = rest.split(|c: char| !c.is_ascii_digit()).next()?;
        Some((word, [major.parse().ok()?, minor.parse().ok()?]))
    })
}

/// The version that a tool has printed, if it is older than `least`.
pub(super) fn older<'a>(printed: &'a str, least: &str) -> Option<&'a str> {
    let (word, found) = first_version(printed)?;
    (found < first_version(least)?.1).then_some(word)
}

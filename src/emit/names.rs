//! Identifiers: which ones a user may choose, and fresh ones that collide with nothing.

use rustc_hash::FxHashSet;

use super::keywords;
use crate::error::Result;
use crate::netlist::Module;
use crate::options::Format;

/// Leaves space for a section's suffix within a line of 100 columns.
const LONGEST_NAME: usize = 64;
const LONGEST_STEM: usize = 28;

pub(crate) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Refuses a module name that the language would not take.
pub(crate) fn check_name(name: &str, format: Format) -> Result<()> {
    let refuse = |why: &str, hint: &str| {
        Err(input_error!("the name `{}` {why}", name.escape_debug()).hint(hint))
    };
    if !is_identifier(name) {
        let hint = "give --name a letter followed by letters, digits and underscores";
        return refuse("is not an identifier", hint);
    }
    if name.len() > LONGEST_NAME {
        return refuse(&format!("is over {LONGEST_NAME} characters long"), "shorten --name");
    }
    let (language, reserved, spelling) = match format {
        Format::Vhdl if name.split('_').any(str::is_empty) => {
            let hint = "put each underscore of --name between two letters or digits";
            return refuse("is not a VHDL identifier", hint);
        }
        Format::C if name.starts_with('_') => {
            return refuse("is reserved in C", "start --name with a letter");
        }
        Format::Vhdl => ("VHDL", keywords::VHDL, name.to_ascii_lowercase()),
        Format::C => ("C or C++", keywords::C, name.to_owned()),
        Format::Dot | Format::Svg => return Ok(()),
        Format::Verilog | Format::SystemVerilog | Format::Json | Format::Html => {
            ("Verilog or SystemVerilog", keywords::VERILOG, name.to_owned())
        }
    };
    if reserved.split(' ').any(|word| word == spelling) {
        let hint = format!("choose another, such as --name {name}_ecc");
        return refuse(&format!("is a reserved word in {language}"), &hint);
    }
    Ok(())
}

/// Checks a module's name, which must also differ from its ports.
pub(super) fn check_module(module: &Module, format: Format) -> Result<()> {
    check_name(&module.name, format)?;
    let netlist = &module.netlist;
    let ports = netlist.inputs.iter().chain(&netlist.outputs).map(|port| port.name.as_str());
    let clocking = module.clocking().into_iter().filter(|_| netlist.is_clocked());
    let clashes = |port: &str| match format {
        Format::Vhdl => port.eq_ignore_ascii_case(&module.name),
        Format::Verilog | Format::SystemVerilog => port == module.name,
        Format::C | Format::Json | Format::Dot | Format::Svg | Format::Html => false,
    };
    match ports.chain(clocking).find(|port| clashes(port)) {
        Some(port) => Err(input_error!("the name `{port}` is also a port of the module")
            .hint(format!("choose another, such as --name {port}_ecc"))),
        None => Ok(()),
    }
}

/// Hands out identifiers that are legal and distinct in every language, whatever the case.
#[derive(Clone)]
pub(super) struct Names {
    taken: FxHashSet<String>,
}

impl Names {
    /// Starts with the keywords and the names of a file's modules taken.
    pub fn new<'a>(modules: impl IntoIterator<Item = &'a Module>) -> Self {
        let lists = [keywords::VERILOG, keywords::VHDL, keywords::C];
        let words = lists.into_iter().flat_map(|list| list.split(' '));
        let words = words.chain(modules.into_iter().map(|module| module.name.as_str()));
        Self { taken: words.map(str::to_ascii_lowercase).collect() }
    }

    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_ascii_lowercase());
    }

    /// `wanted`, or where that is taken, `wanted` with a suffix.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut copy = 0;
        while !self.taken.insert(name.to_ascii_lowercase()) {
            copy += 1;
            name = format!("{wanted}_i{}", if copy > 1 { copy.to_string() } else { String::new() });
        }
        name
    }
}

/// The letters and digits of a text, with one underscore for whatever stands between them.
pub(super) fn words(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_")
}

/// An identifier close to the name of a section, register or memory.
pub(super) fn stem(name: &str) -> String {
    let mut stem = words(name);
    if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
        stem.insert(0, 'n');
    }
    stem.truncate(LONGEST_STEM);
    stem.trim_end_matches('_').to_owned()
}

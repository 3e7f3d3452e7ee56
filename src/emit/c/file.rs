//! A C header file, and the types of its parameters.

use askama::Template;

use crate::emit::text;
use crate::netlist::Module;

/// The lines of a header that mean nothing in software.
const ABOUT_CLOCKS: [&str; 2] = ["latency", "use"];

/// The bits that a function works on at once.
pub(crate) const WORD: usize = 32;

#[derive(Template)]
#[template(path = "c/file.h", escape = "none")]
struct File<'a> {
    name: &'a str,
    header: Vec<String>,
    body: String,
}

pub(crate) fn file(module: &Module, body: &impl Template) -> String {
    let mut header = module.header.clone();
    header.retain(|(label, _)| !ABOUT_CLOCKS.contains(&label.as_str()));
    let file = File { name: &module.name, header: text::header(&header), body: text::fill(body) };
    text::wrap(&text::fill(&file))
}

/// A value that crosses a function's boundary.
#[derive(Clone, Copy)]
pub(crate) struct Parameter<'a> {
    pub name: &'a str,
    pub bits: usize,
    pub is_flag: bool,
}

impl Parameter<'_> {
    /// Too wide for an integer: an array of bytes, the lowest first.
    pub(crate) fn is_array(&self) -> bool {
        self.bits > 64
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bits.div_ceil(8)
    }

    /// The local variable that holds one of its words.
    pub(crate) fn word(&self, index: usize) -> String {
        let index = if self.bits > WORD { format!("[{index}]") } else { String::new() };
        format!("{}_w{index}", self.name)
    }

    /// The type of the value, or of an element of it.
    pub(crate) fn kind(&self) -> String {
        match self.bits {
            _ if self.is_flag => "bool".into(),
            _ if self.is_array() => "uint8_t".into(),
            bits => format!("uint{}_t", bits.next_power_of_two().max(8)),
        }
    }

    pub(crate) fn declaration(&self) -> String {
        let length = if self.is_array() { format!("[{}]", self.bytes()) } else { String::new() };
        format!("{} {}{length}", self.kind(), self.name)
    }

    pub(crate) fn as_input(&self) -> String {
        format!("{}{}", if self.is_array() { "const " } else { "" }, self.declaration())
    }
}

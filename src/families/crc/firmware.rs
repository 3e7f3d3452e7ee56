//! The CRC engine as firmware has it: begin, update by bytes or by words, finish.

use askama::Template;

use super::model::Crc;
use crate::emit::c::{Parameter, file};
use crate::emit::{check_name, keywords};
use crate::error::Result;
use crate::netlist::Module;
use crate::options::{ByteOrder, Format};

#[derive(Template)]
#[template(path = "c/crc.h", escape = "none")]
struct Functions<'a> {
    name: &'a str,
    crc: &'a Crc,
    register: Parameter<'a>,
    data: Parameter<'a>,
    big_endian: bool,
}

/// Writes the counterpart of `module`, the engine of `crc`.
pub(super) fn render(module: &Module, crc: &Crc, byte_order: ByteOrder) -> Result<String> {
    check_name(&module.name, Format::C)?;
    refuse_if!(
        keywords::C.split(' ').any(|word| word.strip_suffix("_t") == Some(&module.name)),
        "the type `{}_t` is reserved in C",
        module.name
    )
    .hint("choose another --name")?;
    let bits = module.netlist.input("data_in").map_or(8, |port| port.bits.len());
    let functions = Functions {
        name: &module.name,
        crc,
        register: Parameter { name: "crc", bits: crc.width, is_flag: false },
        data: Parameter { name: "data_in", bits, is_flag: false },
        big_endian: byte_order == ByteOrder::Big,
    };
    Ok(file(module, &functions))
}

impl Functions<'_> {
    fn literal(&self, value: u128) -> String {
        match self.register.is_array() {
            true => format!("{{{:#018x}u, {:#x}u}}", value as u64, value >> 64),
            false => format!("0x{value:0digits$x}u", digits = self.crc.width.div_ceil(4)),
        }
    }

    fn start(&self) -> String {
        self.literal(self.crc.start())
    }

    fn xor_out(&self) -> String {
        self.literal(self.crc.xor_out)
    }

    /// What a one at the register's end adds to it.
    fn feedback(&self) -> String {
        self.literal(self.crc.step(0, [true]))
    }

    fn mask(&self) -> String {
        self.literal(self.crc.mask())
    }

    /// Rows that give for each byte the register that it leaves behind, starting from zero.
    fn table(&self) -> Vec<String> {
        let order = self.crc.feed_order(8, ByteOrder::Little);
        let entry = |byte: u8| self.crc.step(0, order.iter().map(|bit| byte >> bit & 1 == 1));
        let entries: Vec<String> = (0..=u8::MAX).map(|byte| self.literal(entry(byte))).collect();
        entries.chunks(if self.crc.width > 28 { 4 } else { 8 }).map(|row| row.join(", ")).collect()
    }

    /// The register's bits that meet the next byte, in line with it.
    fn leaving(&self) -> String {
        match self.crc.width {
            _ if self.crc.reflect_in => "crc".into(),
            width @ 8.. => format!("(crc >> {})", width - 8),
            width => format!("(crc << {})", 8 - width),
        }
    }

    /// `data_in` from the byte or the bit that `i` counts.
    fn data_from_i(&self) -> &'static str {
        match (self.data.is_array(), self.data.bits.is_multiple_of(8)) {
            (true, true) => "data_in[i]",
            (true, false) => "data_in[i / 8] >> i % 8",
            (false, true) => "data_in >> 8 * i",
            (false, false) => "data_in >> i",
        }
    }
}

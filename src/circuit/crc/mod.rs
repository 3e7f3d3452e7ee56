//! CRC circuits: the bare step, and the clocked engine around it.

mod engine;

pub(crate) use engine::engine;

use super::{Circuit, field};
use crate::code::Crc;
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net};
use crate::options::{ByteOrder, Options};

const MAX_DATA_WIDTH: usize = 8192;

/// The bits a clock, checked against the options that need whole bytes.
pub(crate) fn data_width(options: &Options) -> Result<usize> {
    let width = options.data_width.unwrap_or(8);
    if !(1..=MAX_DATA_WIDTH).contains(&width) {
        return Err(Error::input(format!("a data width of {width} is outside the limits"))
            .hint(format!("--data-width runs from 1 to {MAX_DATA_WIDTH}")));
    }
    if !width.is_multiple_of(8) && (options.keep || options.byte_order.is_some()) {
        let flag = if options.keep { "--keep" } else { "--byte-order" };
        return Err(Error::input(format!(
            "{flag} needs whole bytes, and the data has {width} bits"
        ))
        .hint(format!("try --data-width {}", width.next_multiple_of(8))));
    }
    Ok(width)
}

/// The bits of `data_in` in the order in which they enter.
fn in_order(crc: &Crc, data: &[Net], options: &Options) -> Vec<Net> {
    let order = crc.feed_order(data.len(), options.byte_order.unwrap_or_default());
    order.into_iter().map(|bit| data[bit]).collect()
}

fn bit_order(crc: &Crc, width: usize, options: &Options) -> String {
    let first = if crc.reflect_in { "low" } else { "high" };
    match options.byte_order.unwrap_or_default() {
        _ if width == 8 || !width.is_multiple_of(8) => format!("data_in enters {first} bit first"),
        ByteOrder::Little => {
            format!("data_in[7:0] is the first byte; each enters {first} bit first")
        }
        ByteOrder::Big => format!("data_in[7:0] is the last byte; each enters {first} bit first"),
    }
}

/// The register after `bits` have entered.
///
/// A register bit meets the data bit that enters as it leaves, and the two have the same effect
/// from then on, so they are added once, before the matrix.
fn advance(b: &mut Builder, crc: &Crc, register: &[Net], bits: &[Net]) -> Vec<Net> {
    let later = |&effect: &u128| Some(crc.step(effect, [false]));
    let mut effects: Vec<u128> =
        std::iter::successors(Some(crc.step(0, [true])), later).take(bits.len()).collect();
    effects.reverse();
    let mut terms = bits.to_vec();
    for (bit, &net) in register.iter().enumerate() {
        let leaves_at = if crc.reflect_in { bit } else { crc.width - 1 - bit };
        if leaves_at < bits.len() {
            terms[leaves_at] = b.xor(terms[leaves_at], net);
        } else {
            terms.push(net);
            effects.push(crc.step(1 << bit, bits.iter().map(|_| false)));
        }
    }
    field::linear_map(b, &terms, crc.width, |term| effects[term])
}

pub(crate) fn step(crc: &Crc, options: &Options) -> Result<Circuit> {
    let width = data_width(options)?;
    let mut b = Builder::new();
    let (register, data) = (b.input("crc_in", crc.width), b.input("data_in", width));
    b.section("step", "The shift register across one data word");
    let next = advance(&mut b, crc, &register, &in_order(crc, &data, options));
    b.output("crc_out", &next);
    let form = if crc.reflect_in { "reflected" } else { "unreflected" };
    let start = crc.hex(crc.start());
    Ok(Circuit::new(b.finish(), 0).says("bit order", bit_order(crc, width, options)).says(
        "register",
        format!("bare and {form}: a message starts from {start}; xor out is not applied"),
    ))
}

//! The parallel decoder, with a port for the address where the checks cover one.

use super::decoder::{self, Extras};
use super::encoder::address_mask;
use crate::circuit::Circuit;
use crate::code::{BlockCode, Radius};
use crate::error::Result;
use crate::hdl::{Bit, Builder, Signal, Word, inline, section};
use crate::options::Target;

/// Takes the address's share out of the check bits, which leaves a word of the plain code. That
/// code's decoder flags a wrong address, whose syndrome is none of its own.
pub(crate) fn decoder(
    code: &BlockCode,
    radius: Radius,
    extras: Extras,
    target: Target,
) -> Result<Circuit> {
    let plain = decoder::build(code, radius, extras, target)?;
    if code.address.is_none() {
        return Ok(plain);
    }
    let module = Builder::new();
    let word = Word::input("code_in", code.n(), "The received word");
    let address = Word::input("addr_in", code.address_bits(), "The address that it was read at");
    section(
        "address",
        "The address: its share of the checks, and whether one of its bits is wrong",
    );
    let mask = address_mask(code, address);
    let decoded = inline("", &plain.netlist, &[("code_in", word ^ mask)]);
    section("address", "");
    for port in &plain.netlist.outputs {
        let (name, comment, value) = (&port.name, &port.comment, decoded.word(&port.name));
        match name.as_str() {
            "code_out" => (value ^ mask).output(name, comment),
            _ if port.scalar => value.bit(0).output(name, comment),
            _ => value.output(name, comment),
        }
    }
    is_address_column(code, decoded.word("syndrome"))
        .output("address_error", "With uncorrectable: one bit of the address is wrong");
    Ok(Circuit { netlist: module.finish()?, ..plain })
}

/// Every column is odd, so the parity stands in for the top bit. Without that bit the columns of
/// the default matrix are neighbours, and their table is small.
fn is_address_column(code: &BlockCode, syndrome: Word) -> Bit {
    let (checks, low) = (code.address_checks(), syndrome.width() - 1);
    let value = |bit| (0..low).map(|row| usize::from(checks[row][bit]) << row).sum();
    let columns: Vec<usize> = (0..checks.width()).map(value).collect();
    let is_listed = syndrome.slice(..low).table(1, |value| columns.contains(&value).into());
    Bit::parity(syndrome) & is_listed.bit(0)
}

//! What the cores of a block code share.

use std::mem::take;
use std::sync::Arc;

use itertools::Itertools;

use super::request::Request;
use crate::circuit::Circuit;
use crate::code::{BlockCode, Radius};
use crate::error::{Error, Result};
use crate::options::{ExtraPort, Reach};

/// The most data bits, and check bits, whose coverage a header lists.
const MOST_COVERED: usize = 64;
const MOST_COVERING: usize = 16;

/// A code with the reach of its decoder.
#[derive(Clone, Debug)]
pub(super) struct Protection {
    pub code: Arc<BlockCode>,
    pub radius: Radius,
}

impl Protection {
    /// Takes the reach. It belongs to both ends of a link: an encoder's header states it, where it
    /// was given or a decoder is built too.
    pub fn take(
        code: &Arc<BlockCode>,
        request: &mut Request,
        decodes: bool,
    ) -> Result<Option<Self>> {
        (decodes || request.left.reach != Reach::default())
            .then(|| Self::of(code, request))
            .transpose()
    }

    pub fn of(code: &Arc<BlockCode>, request: &mut Request) -> Result<Self> {
        let radius = code.radius(take(&mut request.left.reach))?;
        Ok(Self { code: code.clone(), radius })
    }

    /// Takes `--with error_position`.
    pub fn locates(&self, request: &mut Request, erasures: bool) -> Result<bool> {
        const PORT: &str = "--with error_position";
        let locates = request.port(ExtraPort::ErrorPosition);
        if locates && self.code.depth() > 1 {
            return Err(Error::input(
                "error_position has no room for an error in each interleaved word",
            )
            .try_instead(PORT, "--with error_out")
            .try_without(PORT));
        }
        if locates && (self.radius != Radius::Within(1) || erasures) {
            return Err(Error::input("error_position needs a decoder that corrects one symbol")
                .try_with("--correct 1")
                .try_instead(PORT, "--with error_out")
                .try_without(PORT));
        }
        Ok(locates)
    }
}

/// A circuit serves every address.
pub(super) fn refuse_address(code: &BlockCode) -> Result<()> {
    let is_named = code.address.as_ref().is_some_and(|address| address.value.is_some());
    refuse_if!(is_named, "--address is for encode and decode; a circuit has a port for it")
        .hint("leave out --address")
}

pub(super) fn stem(code: &BlockCode) -> String {
    match (code.standard, code.address_bits()) {
        (true, _) => code.family.clone(),
        (false, 0) => format!("{}_{}_{}", code.family, code.n(), code.k()),
        (false, bits) => format!("{}_{}_{}_a{bits}", code.family, code.n(), code.k()),
    }
}

/// Opens the header with what the decoder corrects.
pub(super) fn promising(circuit: Circuit, radius: Option<Radius>) -> Circuit {
    let promise = |radius: Radius| {
        match radius {
        Radius::Within(0) | Radius::EachWithin(0) => "nothing: every word that is no codeword is uncorrectable".into(),
        Radius::Within(t) => {
            format!("a word at distance {t} or less from a codeword; any other is uncorrectable")
        }
        Radius::Complete => "a word with a single nearest codeword; a tie is uncorrectable".into(),
        Radius::Burst(length) => format!(
            "a word that differs from a codeword only within {length} neighbouring bits; any other is uncorrectable"
        ),
        Radius::EachWithin(t) => format!(
            "errors in up to {t} of the symbols of each interleaved word; if one word is out of reach, the whole is uncorrectable"
        ),
        Radius::EachComplete => {
            "interleaved words that each have a single nearest codeword; a tie in one is uncorrectable".into()
        }
    }
    };
    circuit.opens_with("corrects", radius.map(promise))
}

/// Adds to the header which data bits each check bit covers, where the code is small enough to read.
pub(super) fn with_coverage(circuit: Circuit, code: &BlockCode) -> Circuit {
    let is_small = code.k() <= MOST_COVERED && code.redundancy() <= MOST_COVERING;
    if !(is_small && code.field.is_binary() && code.is_systematic()) {
        return circuit;
    }
    let rows: Vec<_> = (0..code.k()).map(|bit| code.generator_row(bit)).collect();
    let zero = code.encode(&vec![0; code.k()]);
    let address = code.address_checks();
    code.check_positions.iter().zip(0..).fold(circuit, |circuit, (&at, row)| {
        let data = (0..code.k()).filter(|&bit| rows[bit][at] == 1).join(" ");
        let address = (0..address.width()).filter(|&bit| address[row][bit] == 1).join(" ");
        let terms =
            [("data", data), ("address", address)].into_iter().filter(|term| !term.1.is_empty());
        let sum = if zero[at] == 1 { "inverted XOR" } else { "XOR" };
        let text = match terms.map(|(port, bits)| format!("{port} bits {bits}")).join(" and ") {
            none if none.is_empty() => format!("always {}", zero[at]),
            terms => format!("{sum} of {terms}"),
        };
        circuit.says(&format!("bit {at}"), text)
    })
}

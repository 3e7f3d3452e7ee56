//! The standards' scramblers, and the usual test patterns.

use super::names::nearest_names;
use super::scrambler::{Mode, Scrambler};
use crate::algebra::Poly;
use crate::error::{Error, Result};
use crate::options::BitOrder;

/// A standard's scrambler.
pub(crate) struct Standard {
    pub names: &'static [&'static str],
    pub used_by: &'static str,
    /// Whether the standard's drawing is labelled with the reciprocal of our polynomial.
    is_reciprocal: bool,
    terms: &'static [usize],
    init: u128,
    mode: Mode,
    bit_order: BitOrder,
}

/// Each `init` is the past that leads to the standard's first bytes.
pub(crate) const STANDARDS: [Standard; 4] = [
    Standard {
        names: &["64b66b"],
        used_by: "10G to 100G Ethernet",
        is_reciprocal: false,
        terms: &[58, 39],
        init: (1 << 58) - 1,
        mode: Mode::SelfSync,
        bit_order: BitOrder::LsbFirst,
    },
    Standard {
        names: &["pcie", "usb3"],
        used_by: "PCI Express 1 and 2, USB 3 Gen 1",
        is_reciprocal: true,
        terms: &[16, 13, 12, 11],
        init: 0x3ed7,
        mode: Mode::Additive,
        bit_order: BitOrder::LsbFirst,
    },
    Standard {
        names: &["ccsds"],
        used_by: "CCSDS 131.0, 255 bits long",
        is_reciprocal: true,
        terms: &[8, 5, 3, 1],
        init: 0x58,
        mode: Mode::Additive,
        bit_order: BitOrder::MsbFirst,
    },
    Standard {
        names: &["dvb"],
        used_by: "DVB's energy dispersal",
        is_reciprocal: false,
        terms: &[15, 14],
        init: 0xa9,
        mode: Mode::Additive,
        bit_order: BitOrder::MsbFirst,
    },
];

/// The usual test patterns, x^order + x^tap + 1.
const PATTERNS: [[usize; 2]; 7] = [[7, 6], [9, 5], [11, 9], [15, 14], [20, 3], [23, 18], [31, 28]];

fn taps_of(terms: &[usize]) -> u128 {
    terms.iter().map(|term| 1 << (term - 1)).sum()
}

impl Standard {
    /// The standard's own polynomial, where it differs from ours.
    pub fn drawn_as(&self) -> Option<Poly> {
        let ours = self.scrambler().poly();
        self.is_reciprocal.then(|| Poly::new(ours.coefficients().iter().rev().copied().collect()))
    }

    pub fn scrambler(&self) -> Scrambler {
        let Self { names, terms, init, mode, bit_order, .. } = *self;
        Scrambler { name: Some(names[0]), taps: taps_of(terms), init, mode, bit_order }
    }
}

pub(crate) fn find(name: &str) -> Result<Scrambler> {
    let wanted = name.to_lowercase().replace(['/', '-', '_'], "");
    let found = STANDARDS.iter().find(|standard| standard.names.contains(&&wanted[..]));
    found.map(Standard::scrambler).ok_or_else(|| {
        let names = STANDARDS
            .iter()
            .flat_map(|standard| standard.names)
            .map(|&name| (name.to_owned(), name));
        Error::input(format!("no scrambler is named {name:?}"))
            .hint(format!("try {}, or --poly", nearest_names(&wanted, names)))
    })
}

/// The taps of the usual pattern of an order.
pub(crate) fn pattern_taps(order: usize) -> Result<u128> {
    PATTERNS.iter().find(|terms| terms[0] == order).map(|terms| taps_of(terms)).ok_or_else(|| {
        let orders = PATTERNS.map(|[order, _]| order.to_string()).join(", ");
        Error::input(format!("no usual pattern has the order {order}"))
            .hint(format!("try one of {orders}, or give --poly"))
    })
}

//! The standards' scramblers, and the usual test patterns.

use super::model::{Form, Mode, Scrambler};
use crate::algebra::Poly;
use crate::code::names::nearest_names;
use crate::error::{Error, Result};
use crate::options::BitOrder;

/// A standard's scrambler.
pub(crate) struct Standard {
    pub names: &'static [&'static str],
    pub used_by: &'static str,
    /// The form, the polynomial and the start are the standard's own.
    form: Form,
    terms: &'static [usize],
    start: u128,
    mode: Mode,
    bit_order: BitOrder,
}

pub(crate) const STANDARDS: [Standard; 9] = [
    Standard {
        names: &["64b66b"],
        used_by: "10G to 100G Ethernet",
        form: Form::History,
        terms: &[58, 39],
        start: (1 << 58) - 1,
        mode: Mode::SelfSync,
        bit_order: BitOrder::LsbFirst,
    },
    Standard {
        names: &["pcie", "usb3"],
        used_by: "PCI Express 1 and 2, USB 3 Gen 1",
        form: Form::Galois,
        terms: &[16, 5, 4, 3],
        start: 0xffff,
        mode: Mode::Additive,
        bit_order: BitOrder::LsbFirst,
    },
    Standard {
        names: &["ccsds"],
        used_by: "CCSDS 131.0, 255 bits long",
        form: Form::Fibonacci,
        terms: &[8, 7, 5, 3],
        start: 0xff,
        mode: Mode::Additive,
        bit_order: BitOrder::MsbFirst,
    },
    Standard {
        names: &["dvb"],
        used_by: "DVB's energy dispersal",
        form: Form::History,
        terms: &[15, 14],
        start: 0xa9,
        mode: Mode::Additive,
        bit_order: BitOrder::MsbFirst,
    },
    Standard {
        names: &["ccsds-long"],
        used_by: "CCSDS 131.0 since issue 5, 131071 bits long",
        form: Form::Fibonacci,
        terms: &[17, 14],
        start: 0x18e38,
        mode: Mode::Additive,
        bit_order: BitOrder::MsbFirst,
    },
    Standard {
        names: &["sata"],
        used_by: "Serial ATA",
        form: Form::Galois,
        terms: &[16, 15, 13, 4],
        start: 0xffff,
        mode: Mode::Additive,
        bit_order: BitOrder::LsbFirst,
    },
    Standard {
        names: &["cc1101"],
        used_by: "The PN9 whitening of TI's radios",
        form: Form::Fibonacci,
        terms: &[9, 5],
        start: 0x1ff,
        mode: Mode::Additive,
        bit_order: BitOrder::LsbFirst,
    },
    Standard {
        names: &["wifi"],
        used_by: "IEEE 802.11's OFDM, from all ones",
        form: Form::History,
        terms: &[7, 4],
        start: 0x7f,
        mode: Mode::Additive,
        bit_order: BitOrder::LsbFirst,
    },
    Standard {
        names: &["jesd204b"],
        used_by: "JESD204B data converters",
        form: Form::History,
        terms: &[15, 14],
        start: 0x7f80,
        mode: Mode::SelfSync,
        bit_order: BitOrder::MsbFirst,
    },
];

/// The terms of the usual test patterns, the order first.
pub(super) const PATTERNS: [&[usize]; 9] = [
    &[7, 6],
    &[9, 5],
    &[11, 9],
    &[13, 12, 2, 1],
    &[15, 14],
    &[20, 3],
    &[23, 18],
    &[29, 27],
    &[31, 28],
];

pub(super) fn taps_of(terms: &[usize]) -> u128 {
    terms.iter().map(|term| 1 << (term - 1)).sum()
}

impl Standard {
    /// The standard's own polynomial, where it differs from ours.
    pub fn drawn_as(&self) -> Option<Poly> {
        (self.form != Form::History).then(|| self.form.of(&self.scrambler()).0)
    }

    pub fn scrambler(&self) -> Scrambler {
        let Self { names, form, terms, start, mode, bit_order, .. } = *self;
        let code = Scrambler::new(form.taps(taps_of(terms)), mode);
        Scrambler { name: Some(names[0]), init: form.past(&code, start), bit_order, ..code }
    }
}

pub(crate) fn find(name: &str) -> Result<Scrambler> {
    let key = |name: &str| name.to_lowercase().replace(['/', '-', '_'], "");
    let wanted = key(name);
    let found = STANDARDS.iter().find(|it| it.names.iter().any(|name| key(name) == wanted));
    found.map(Standard::scrambler).ok_or_else(|| {
        let names =
            STANDARDS.iter().flat_map(|standard| standard.names).map(|&name| (key(name), name));
        Error::input(format!("no scrambler is named {name:?}"))
            .hint(format!("try {}, or --poly", nearest_names(&wanted, names)))
    })
}

/// The taps of the usual pattern of an order.
pub(crate) fn pattern_taps(order: usize) -> Result<u128> {
    PATTERNS.iter().find(|terms| terms[0] == order).map(|terms| taps_of(terms)).ok_or_else(|| {
        let orders = PATTERNS.map(|terms| terms[0].to_string()).join(", ");
        Error::input(format!("no usual pattern has the order {order}"))
            .hint(format!("try one of {orders}, or give --poly"))
    })
}

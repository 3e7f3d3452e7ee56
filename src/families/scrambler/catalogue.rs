//! The standards' scramblers, and the usual test patterns.

use super::model::{Form, Mode, Scrambler};
use crate::algebra::Poly;
use crate::code::names::nearest_names;
use crate::error::Result;
use crate::options::BitOrder;

/// A standard's scrambler.
pub(super) struct Standard {
    pub names: &'static [&'static str],
    pub used_by: &'static str,
    /// The form, the polynomial and the start are the standard's own.
    form: Form,
    terms: &'static [usize],
    start: u128,
    mode: Mode,
    bit_order: BitOrder,
}

macro_rules! standards {
    ($($names:tt $form:ident $terms:tt $start:literal $mode:ident $order:ident $by:literal,)*) => {
        [$(Standard {
            names: &$names,
            used_by: $by,
            form: Form::$form,
            terms: &$terms,
            start: $start,
            mode: Mode::$mode,
            bit_order: BitOrder::$order,
        }),*]
    };
}

pub(super) const STANDARDS: [Standard; 9] = standards![
    ["64b66b"] History [58, 39] 0x3ff_ffff_ffff_ffff SelfSync LsbFirst "10G to 100G Ethernet",
    ["pcie", "usb3"] Galois [16, 5, 4, 3] 0xffff Additive LsbFirst
        "PCI Express 1 and 2, USB 3 Gen 1",
    ["ccsds"] Fibonacci [8, 7, 5, 3] 0xff Additive MsbFirst "CCSDS 131.0, 255 bits long",
    ["dvb"] History [15, 14] 0xa9 Additive MsbFirst "DVB's energy dispersal",
    ["ccsds-long"] Fibonacci [17, 14] 0x18e38 Additive MsbFirst
        "CCSDS 131.0 since issue 5, 131071 bits long",
    ["sata"] Galois [16, 15, 13, 4] 0xffff Additive LsbFirst "Serial ATA",
    ["cc1101"] Fibonacci [9, 5] 0x1ff Additive LsbFirst "The PN9 whitening of TI's radios",
    ["wifi"] History [7, 4] 0x7f Additive LsbFirst "IEEE 802.11's OFDM, from all ones",
    ["jesd204b"] History [15, 14] 0x7f80 SelfSync MsbFirst "JESD204B data converters",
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

pub(super) fn find(name: &str) -> Result<Scrambler> {
    let key = |name: &str| name.to_lowercase().replace(['/', '-', '_'], "");
    let wanted = key(name);
    let found = STANDARDS.iter().find(|it| it.names.iter().any(|name| key(name) == wanted));
    found.map(Standard::scrambler).ok_or_else(|| {
        let names =
            STANDARDS.iter().flat_map(|standard| standard.names).map(|&name| (key(name), name));
        input_error!("no scrambler is named {name:?}")
            .hint(format!("try {}, or --poly", nearest_names(&wanted, names)))
    })
}

/// The taps of the usual pattern of an order.
pub(super) fn pattern_taps(order: usize) -> Result<u128> {
    PATTERNS.iter().find(|terms| terms[0] == order).map(|terms| taps_of(terms)).ok_or_else(|| {
        let orders = PATTERNS.map(|terms| terms[0].to_string()).join(", ");
        input_error!("no usual pattern has the order {order}")
            .hint(format!("try one of {orders}, or give --poly"))
    })
}

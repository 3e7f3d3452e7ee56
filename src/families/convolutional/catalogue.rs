//! The standards' convolutional codes.

use itertools::Itertools;

use super::model::Termination::{self, TailBiting, ZeroTail};
use crate::code::names::nearest_names;
use crate::error::Result;
use crate::options::spelled;
use crate::report::{Listing, columns};

pub(super) struct Standard {
    pub name: &'static str,
    used_by: &'static str,
    pub termination: Termination,
    /// The longest tail-biting frame of a circuit, unless `--k` says otherwise.
    pub most_bits: Option<usize>,
    /// The name, the generators and the pattern of each. The first is the default.
    pub rates: &'static [[&'static str; 3]],
}

const DVB: &[[&str; 3]] = &[
    ["1/2", "171,133", "1"],
    ["2/3", "171,133", "1101"],
    ["3/4", "171,133", "110110"],
    ["5/6", "171,133", "1101100110"],
    ["7/8", "171,133", "11010101100110"],
];
const WIFI: &[[&str; 3]] = &[
    ["1/2", "133,171", "1"],
    ["2/3", "133,171", "1110"],
    ["3/4", "133,171", "111001"],
    ["5/6", "133,171", "1110011001"],
];
const M17: &[[&str; 3]] = &[
    ["1/2", "23,35", "1"],
    ["P1", "23,35", "1101110111011101110111011101110111011101110111011101110111011"],
    ["P2", "23,35", "111111111110"],
    ["P3", "23,35", "11111110"],
];
/// Only the unpunctured code has an inverted output.
const CCSDS: &[[&str; 3]] = &[["1/2", "171,-133", "1"], DVB[1], DVB[2], DVB[3], DVB[4]];
const UMTS: &[[&str; 3]] = &[["1/2", "561,753", "1"], ["1/3", "557,663,711", "1"]];

const STANDARDS: [Standard; 8] = [
    Standard::new(
        "wifi",
        "IEEE 802.11, whose frames bring their own tail",
        Termination::None,
        WIFI,
    ),
    Standard::new("ccsds", "CCSDS 131.0", Termination::None, CCSDS),
    Standard::new("dvb", "DVB-S and DVB-T", Termination::None, DVB),
    Standard::new("lte", "LTE's control channels", TailBiting, &[["1/3", "133,171,165", "1"]])
        .of(128),
    Standard::new("wimax", "IEEE 802.16", TailBiting, DVB.split_at(4).0).of(288),
    Standard::new("gsm", "GSM's control channels", ZeroTail, &[["1/2", "23,33", "1"]]),
    Standard::new("m17", "M17 amateur radio", ZeroTail, M17),
    Standard::new("umts", "UMTS", ZeroTail, UMTS),
];

impl Standard {
    const fn new(
        name: &'static str,
        used_by: &'static str,
        termination: Termination,
        rates: &'static [[&'static str; 3]],
    ) -> Self {
        Self { name, used_by, termination, most_bits: None, rates }
    }

    const fn of(self, most_bits: usize) -> Self {
        Self { most_bits: Some(most_bits), ..self }
    }

    fn rate_names(&self) -> String {
        self.rates.iter().map(|rate| rate[0]).join(", ")
    }

    pub fn at(&self, rate: Option<&str>) -> Result<[&'static str; 3]> {
        let is_wanted = |it: &&[&str; 3]| rate.is_none_or(|rate| it[0].eq_ignore_ascii_case(rate));
        self.rates.iter().find(is_wanted).copied().ok_or_else(|| {
            input_error!("{} has no rate {:?}", self.name, rate.unwrap_or_default())
                .hint(format!("it has {}; --pattern gives any other", self.rate_names()))
        })
    }
}

pub(super) fn find(name: &str) -> Result<&'static Standard> {
    STANDARDS.iter().find(|standard| standard.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names = STANDARDS.iter().map(|standard| (standard.name.into(), standard.name));
        input_error!("no convolutional code is named {name:?}")
            .hint(format!("try {}, or --generators", nearest_names(&name.to_lowercase(), names)))
    })
}

pub(super) fn list() -> Result<Listing> {
    let row = |it: &Standard| {
        let [name, generators, used_by] = [it.name, it.rates[0][1], it.used_by].map(String::from);
        [name, generators, spelled(&it.termination), it.rate_names(), used_by]
    };
    let object = |it: &Standard| {
        let rates = it.rates.iter().map(|[rate, generators, pattern]| {
            serde_json::json!({"rate": rate, "generators": generators, "pattern": pattern})
        });
        serde_json::json!({
            "name": it.name, "termination": spelled(&it.termination), "k": it.most_bits,
            "rates": rates.collect_vec(), "used_by": it.used_by,
        })
    };
    let head = ["name", "generators", "termination", "rates", "used by"];
    let (rows, objects) = (STANDARDS.iter().map(row), STANDARDS.iter().map(object));
    Ok(Listing { text: columns(head, rows), objects: objects.collect() })
}

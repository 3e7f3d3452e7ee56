//! A module as Yosys's `write_json` gives it.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, de};
use serde_json::Map;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[serde(untagged)]
pub(crate) enum Bit {
    Wire(u32),
    /// `0`, `1`, `x` or `z`
    Constant(char),
}

#[derive(Deserialize)]
pub(crate) struct Port {
    pub direction: String,
    pub bits: Vec<Bit>,
}

#[derive(Deserialize)]
pub(crate) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    /// Numbers as binary digits, the highest first.
    #[serde(default)]
    parameters: BTreeMap<String, String>,
    #[serde(default)]
    port_directions: BTreeMap<String, String>,
    connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
struct Attributes {
    init: Option<String>,
}

#[derive(Deserialize)]
struct Name {
    bits: Vec<Bit>,
    attributes: Attributes,
}

#[derive(Deserialize)]
pub(crate) struct Module {
    #[serde(deserialize_with = "in_declared_order")]
    pub ports: Vec<(String, Port)>,
    #[serde(default)]
    pub cells: BTreeMap<String, Cell>,
    #[serde(default)]
    netnames: BTreeMap<String, Name>,
}

#[derive(Deserialize)]
struct File {
    modules: BTreeMap<String, Module>,
}

fn in_declared_order<'a, D: Deserializer<'a>>(ports: D) -> Result<Vec<(String, Port)>, D::Error> {
    let port = |(name, port)| Ok((name, serde_json::from_value(port).map_err(de::Error::custom)?));
    Map::deserialize(ports)?.into_iter().map(port).collect()
}

fn constants(digits: &str) -> impl Iterator<Item = Bit> {
    digits.chars().rev().map(Bit::Constant)
}

impl Cell {
    pub fn bits(&self, pin: &str) -> &[Bit] {
        self.connections.get(pin).map_or(&[], Vec::as_slice)
    }

    /// The wires on all its pins of one direction.
    pub fn wires(&self, direction: &str) -> impl Iterator<Item = Bit> {
        let pins = self.port_directions.iter().filter(move |(_, way)| *way == direction);
        pins.flat_map(|(pin, _)| self.bits(pin)).copied().filter(|bit| matches!(bit, Bit::Wire(_)))
    }

    pub fn constant(&self, parameter: &str) -> Vec<Bit> {
        self.parameters.get(parameter).map_or(Vec::new(), |digits| constants(digits).collect())
    }

    pub fn text(&self, parameter: &str) -> &str {
        self.parameters.get(parameter).map_or("", String::as_str)
    }

    pub fn number(&self, parameter: &str) -> usize {
        let digits = self.parameters.get(parameter);
        digits.and_then(|digits| usize::from_str_radix(digits, 2).ok()).unwrap_or(0)
    }
}

impl Module {
    pub fn parse(json: &str, top: &str) -> serde_json::Result<Option<Self>> {
        Ok(serde_json::from_str::<File>(json)?.modules.remove(top))
    }

    pub fn bits(&self, port: &str) -> &[Bit] {
        self.ports.iter().find(|(name, _)| name == port).map_or(&[], |(_, port)| &port.bits)
    }

    /// The wires of this name, if there are any: its own, or else those of a module that was inside.
    pub fn named(&self, name: &str) -> &[Bit] {
        let inner = || self.netnames.iter().find(|it| it.0.rsplit('.').next() == Some(name));
        self.netnames.get(name).or_else(|| Some(inner()?.1)).map_or(&[], |name| &name.bits)
    }

    pub fn names_of(&self, bit: Bit) -> impl Iterator<Item = &str> {
        self.netnames.iter().filter(move |it| it.1.bits.contains(&bit)).map(|it| it.0.as_str())
    }

    /// (wire, value) for each bit of a register that has a value at power-up.
    pub fn initial_values(&self) -> impl Iterator<Item = (Bit, Bit)> {
        self.netnames.values().flat_map(|Name { bits, attributes }| {
            bits.iter().copied().zip(constants(attributes.init.as_deref().unwrap_or_default()))
        })
    }
}

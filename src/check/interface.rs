//! The ports that a module must have.

use std::fmt;
use std::ops::Range;

use fastrand::Rng;

use crate::check::vectors::values::{Level, Values, random_bits};
use crate::error::{Error, Result};
use crate::netlist::{Module, Port};
use crate::options::Reset;

pub(crate) const CLOCK: &str = "clk";

/// A port, and its place among all the inputs or all the outputs.
#[derive(Clone, Debug)]
pub(crate) struct Pin {
    pub name: String,
    pub bits: Range<usize>,
    pub scalar: bool,
}

/// A port as a tool found it in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Declared {
    pub name: String,
    pub direction: Direction,
    pub width: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Input,
    Output,
    Inout,
}

impl Direction {
    /// From a word that tools make of `in`, `input`, `out`, `output` or `inout`.
    pub fn parse(word: &str) -> Self {
        match word.to_lowercase().as_str() {
            word if word.starts_with("inout") => Direction::Inout,
            word if word.starts_with("in") => Direction::Input,
            _ => Direction::Output,
        }
    }
}

impl fmt::Display for Declared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = format!("{:?}", self.direction).to_lowercase();
        match self.width {
            0 | 1 => write!(f, "{direction} {}", self.name),
            width => write!(f, "{direction} [{}:0] {}", width - 1, self.name),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Interface {
    /// Without the clock. The reset, where there is one, comes last.
    pub inputs: Vec<Pin>,
    pub outputs: Vec<Pin>,
    /// None for combinational logic.
    pub reset: Option<Reset>,
}

fn place<'a>(ports: impl Iterator<Item = (&'a str, usize, bool)>) -> Vec<Pin> {
    let mut end = 0;
    let pin = |(name, width, scalar): (&str, usize, bool)| {
        end += width;
        Pin { name: name.into(), bits: end - width..end, scalar }
    };
    ports.map(pin).collect()
}

/// The low bits of a port.
fn find(pins: &[Pin], name: &str, width: usize) -> Result<Range<usize>> {
    let found = pins.iter().find(|pin| pin.name == name && pin.bits.len() >= width);
    let found = found.map(|pin| pin.bits.start..pin.bits.start + width);
    found.ok_or_else(|| Error::check(format!("there is no port {name} of {width} bits")))
}

impl Interface {
    pub fn of(module: &Module) -> Self {
        fn shape(port: &Port) -> (&str, usize, bool) {
            (&port.name, port.bits.len(), port.scalar)
        }
        let netlist = &module.netlist;
        let reset = netlist.is_clocked().then_some(module.reset);
        let reset_port = reset.map(|reset| (reset.port_name(), 1, true));
        let inputs = place(netlist.inputs.iter().map(shape).chain(reset_port));
        Self { inputs, outputs: place(netlist.outputs.iter().map(shape)), reset }
    }

    pub fn input_bits(&self) -> usize {
        self.inputs.last().map_or(0, |pin| pin.bits.end)
    }

    pub fn output_bits(&self) -> usize {
        self.outputs.last().map_or(0, |pin| pin.bits.end)
    }

    /// A port's bits among all the inputs or all the outputs; none where there is no such port.
    pub fn place(&self, port: &str) -> Range<usize> {
        let mut pins = self.inputs.iter().chain(&self.outputs);
        pins.find(|pin| pin.name == port).map_or(0..0, |pin| pin.bits.clone())
    }

    pub fn width(&self, port: &str) -> usize {
        self.place(port).len()
    }

    /// All the input bits for one clock.
    pub fn frame(&self, drive: &Values, reset: bool, random: &mut Rng) -> Result<Vec<bool>> {
        let mut frame = vec![false; self.input_bits()];
        for pin in self.inputs.iter().filter(|pin| drive.get(&pin.name).is_none()) {
            frame[pin.bits.clone()].copy_from_slice(&random_bits(random, pin.bits.len()));
        }
        for (name, bits) in drive.iter() {
            frame[find(&self.inputs, name, bits.len())?].copy_from_slice(bits);
        }
        if let (Some(kind), Some(level)) = (self.reset, frame.last_mut()) {
            *level = reset == kind.is_active_high();
        }
        Ok(frame)
    }

    /// All the output bits, with `None` for those that may be anything.
    pub fn pattern(&self, expect: &Values) -> Result<Vec<Level>> {
        let mut pattern = vec![None; self.output_bits()];
        for (name, bits) in expect.iter() {
            let place = find(&self.outputs, name, bits.len())?;
            pattern[place].iter_mut().zip(bits).for_each(|(to, &bit)| *to = Some(bit));
        }
        Ok(pattern)
    }

    fn wanted(&self) -> Vec<Declared> {
        let clock = self.reset.map(|_| (CLOCK, Direction::Input, 1));
        let pins = [(&self.inputs, Direction::Input), (&self.outputs, Direction::Output)];
        let pins = pins.into_iter().flat_map(|(pins, direction)| {
            pins.iter().map(move |pin| (pin.name.as_str(), direction, pin.bits.len()))
        });
        let declared = |(name, direction, width): (&str, _, _)| Declared {
            name: name.into(),
            direction,
            width,
        };
        clock.into_iter().chain(pins).map(declared).collect()
    }

    /// The ports as a hint.
    pub(crate) fn summary(&self) -> String {
        let ports: Vec<String> = self.wanted().iter().map(Declared::to_string).collect();
        format!("with these options the ports are: {}", ports.join(", "))
    }

    /// Refuses a module whose ports differ. It may have more outputs, which are left open.
    pub(crate) fn check(&self, top: &str, found: &[Declared]) -> Result<()> {
        let wanted = self.wanted();
        let mut faults = Vec::new();
        for port in &wanted {
            match found.iter().find(|other| other.name == port.name) {
                None => faults.push(format!("it lacks `{port}`")),
                Some(other) if other != port => {
                    faults.push(format!("`{other}` should be `{port}`"))
                }
                Some(_) => {}
            }
        }
        let is_spare = |port: &&Declared| {
            port.direction != Direction::Output
                && wanted.iter().all(|other| other.name != port.name)
        };
        faults.extend(found.iter().filter(is_spare).map(|port| format!("nothing drives `{port}`")));
        match faults.is_empty() {
            true => Ok(()),
            false => Err(Error::input(format!("{top} has other ports: {}", faults.join("; ")))
                .hint(self.summary())),
        }
    }
}

//! The ports that a module must have.

use std::fmt;
use std::ops::Range;

use fastrand::Rng;

use crate::check::vectors::values::{Level, Values, random_bits};
use crate::error::{Error, Result};
use crate::netlist::{Module, Port};
use crate::options::Reset;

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
    name: String,
    /// `input`, `output` or `inout`
    direction: &'static str,
    width: usize,
}

impl Declared {
    /// `direction` is a word that tools make of `in`, `input`, `out`, `output` or `inout`.
    pub fn new(name: &str, direction: &str, width: usize) -> Self {
        let direction = match direction.to_lowercase() {
            word if word.starts_with("inout") => "inout",
            word if word.starts_with("in") => "input",
            _ => "output",
        };
        Self { name: name.into(), direction, width }
    }
}

impl fmt::Display for Declared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, direction, width } = self;
        match width {
            0 | 1 => write!(f, "{direction} {name}"),
            _ => write!(f, "{direction} [{}:0] {name}", width - 1),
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
    pub clock_name: &'static str,
    pub reset_name: &'static str,
}

fn side_by_side(ports: &[Port]) -> Vec<Pin> {
    let mut end = 0;
    let pin = |Port { name, bits, scalar, .. }: &Port| {
        end += bits.len();
        Pin { name: name.clone(), bits: end - bits.len()..end, scalar: *scalar }
    };
    ports.iter().map(pin).collect()
}

/// The low bits of a port.
fn find(pins: &[Pin], name: &str, width: usize) -> Result<Range<usize>> {
    let found = pins.iter().find(|pin| pin.name == name && pin.bits.len() >= width);
    let found = found.map(|pin| pin.bits.start..pin.bits.start + width);
    found.ok_or_else(|| Error::check(format!("there is no port {name} of {width} bits")))
}

impl Interface {
    pub fn of(module: &Module) -> Self {
        let (netlist, [clock_name, reset_name]) = (&module.netlist, module.clocking());
        let reset = netlist.is_clocked().then_some(module.reset);
        let (mut inputs, end) = (side_by_side(&netlist.inputs), netlist.input_nets().count());
        inputs.extend(reset.map(|_| Pin {
            name: reset_name.into(),
            bits: end..end + 1,
            scalar: true,
        }));
        Self { inputs, outputs: side_by_side(&netlist.outputs), reset, clock_name, reset_name }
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
        let declared =
            |direction| move |pin: &Pin| Declared::new(&pin.name, direction, pin.bits.len());
        let mut ports =
            Vec::from_iter(self.reset.map(|_| Declared::new(self.clock_name, "input", 1)));
        ports.extend(self.inputs.iter().map(declared("input")));
        ports.extend(self.outputs.iter().map(declared("output")));
        ports
    }

    /// The ports as a hint.
    pub(crate) fn summary(&self) -> String {
        let ports: Vec<String> = self.wanted().iter().map(Declared::to_string).collect();
        format!("with these options the ports are: {}", ports.join(", "))
    }

    /// Refuses a module whose ports differ. It may have more outputs, which are left open.
    pub(crate) fn check(&self, top: &str, found: &[Declared]) -> Result<()> {
        let wanted = self.wanted();
        let fault = |port: &Declared| match found.iter().find(|other| other.name == port.name) {
            None => Some(format!("it lacks `{port}`")),
            Some(other) => (other != port).then(|| format!("`{other}` should be `{port}`")),
        };
        let mut faults = Vec::from_iter(wanted.iter().filter_map(fault));
        let is_spare = |port: &&Declared| {
            port.direction != "output" && wanted.iter().all(|other| other.name != port.name)
        };
        faults.extend(found.iter().filter(is_spare).map(|port| format!("nothing drives `{port}`")));
        if faults.is_empty() {
            return Ok(());
        }
        Err(input_error!("{top} has other ports: {}", faults.join("; ")).hint(self.summary()))
    }
}

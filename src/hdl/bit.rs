//! One bit, its gates, and its use as a clock enable.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::builder::{Module, current};
use crate::netlist::{self, Net};

/// Two bits are equal where they are the same net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bit {
    net: Net,
    /// Its module; none for a constant.
    owner: u32,
}

impl Bit {
    pub const ZERO: Bit = Bit { net: Net::ZERO, owner: 0 };
    pub const ONE: Bit = Bit { net: Net::ONE, owner: 0 };

    pub(super) fn within(module: &Module, net: Net) -> Self {
        Self { net, owner: if net.is_constant() { 0 } else { module.id } }
    }

    /// Its place in the netlist.
    pub fn net(self) -> Net {
        current(|module| module.check_owner(self.owner));
        self.net
    }

    pub(super) fn gate<const N: usize>(
        operands: [Bit; N],
        make: impl FnOnce(&mut netlist::Editor, [Net; N]) -> Net,
    ) -> Self {
        current(|module| {
            operands.iter().for_each(|bit| module.check_owner(bit.owner));
            let net = make(&mut module.gates, operands.map(|bit| bit.net));
            Self::within(module, net)
        })
    }

    /// High while the reset is active, whatever its kind. Only a module with registers has one.
    pub fn in_reset() -> Self {
        Self::gate([], |gates, []| gates.in_reset())
    }

    pub fn is_constant(self) -> bool {
        self.net.is_constant()
    }

    fn tree(
        bits: impl IntoIterator<Item = Bit>,
        join: fn(&mut netlist::Editor, &[Net]) -> Net,
    ) -> Self {
        let nets: Vec<Net> = bits.into_iter().map(Bit::net).collect();
        Self::gate([], |gates, []| join(gates, &nets))
    }

    /// The AND of them all, as a balanced tree; so are the next two.
    pub fn all(bits: impl IntoIterator<Item = Bit>) -> Self {
        Self::tree(bits, netlist::Editor::and_all)
    }

    pub fn any(bits: impl IntoIterator<Item = Bit>) -> Self {
        !Self::all(bits.into_iter().map(Not::not))
    }

    pub fn parity(bits: impl IntoIterator<Item = Bit>) -> Self {
        Self::tree(bits, netlist::Editor::xor_all)
    }
}

/// What `body` drives, writes or reads from a memory moves only in the clocks in which `enable` is
/// high. Scopes nest. Wires and gates are not affected.
pub(crate) fn when<T>(enable: Bit, body: impl FnOnce() -> T) -> T {
    let inner = (clock_enable() & enable).net();
    let outer = current(|module| std::mem::replace(&mut module.clock_enable, inner));
    let result = body();
    current(|module| module.clock_enable = outer);
    result
}

/// High in the clocks in which all the scopes of [`when`] around here are enabled.
pub(crate) fn clock_enable() -> Bit {
    current(|module| Bit::within(module, module.clock_enable))
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        if value { Self::ONE } else { Self::ZERO }
    }
}

impl Not for Bit {
    type Output = Bit;

    fn not(self) -> Bit {
        Self { net: !self.net, ..self }
    }
}

macro_rules! gate_operator {
    ($name:ident, $method:ident, $gate:ident) => {
        impl<T: Into<Bit>> $name<T> for Bit {
            type Output = Bit;

            fn $method(self, other: T) -> Bit {
                Bit::gate([self, other.into()], |gates, [a, b]| gates.$gate(a, b))
            }
        }
    };
}
gate_operator!(BitAnd, bitand, and);
gate_operator!(BitOr, bitor, or);
gate_operator!(BitXor, bitxor, xor);

//! One bit, and its gates.

use std::collections::BTreeSet;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::builder::{Module, current};
use super::word::Word;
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

    /// The gates that it needs beyond `inputs`.
    pub fn gates_from(self, inputs: Word) -> usize {
        let mut seen: BTreeSet<_> = inputs.bits().map(|bit| bit.net.node()).collect();
        let (known, mut open) = (seen.len(), vec![self.net()]);
        current(|module| {
            while let Some(net) = open.pop() {
                if seen.insert(net.node()) {
                    open.extend(module.gates.netlist.gate(net.node()).operands());
                }
            }
        });
        seen.len() - known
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

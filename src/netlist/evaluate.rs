//! Runs a netlist on 64 independent vectors at once: bit `l` of every `u64` belongs to lane `l`.

use std::borrow::Cow;

use super::{Gate, Memory, MemoryContents, Net, Netlist, all_lanes, any_source};

/// A two-state simulator. State starts at zero.
#[derive(Clone)]
pub(crate) struct Evaluator<'a> {
    netlist: Cow<'a, Netlist>,
    /// Each gate's output, select, one and zero. As multiplexers, all kinds run without a branch.
    /// A lookup table has no select.
    program: Vec<[Net; 4]>,
    /// By [`Net::literal`].
    values: Vec<u64>,
    /// For each RAM, `words * width` cells.
    cells: Vec<Vec<u64>>,
}

fn select(mask: u64, one: u64, zero: u64) -> u64 {
    mask & one | !mask & zero
}

impl<'a> Evaluator<'a> {
    /// It runs the flat netlist, whose nets are those of [`Evaluator::netlist`].
    pub fn new(netlist: &'a Netlist) -> Self {
        Self::of(netlist.flat())
    }

    /// It takes the outputs of instances for inputs.
    pub fn between_instances(netlist: &'a Netlist) -> Self {
        Self::of(Cow::Borrowed(netlist))
    }

    fn of(netlist: Cow<'a, Netlist>) -> Self {
        let cells = |memory: &Memory| match memory.contents {
            MemoryContents::Ram(_) => vec![0; memory.words * memory.q.len()],
            MemoryContents::Rom(_) => Vec::new(),
        };
        let cells = netlist.memories.iter().map(cells).collect();
        let program = netlist.gates().filter_map(|(node, gate)| {
            let output = Net::of(node);
            Some(match gate {
                Gate::Xor(a, b) => [output, a, !b, b],
                Gate::And(a, b) => [output, a, b, Net::ZERO],
                Gate::Mux { select, one, zero } => [output, select, one, zero],
                Gate::Lut(_) => [output, Net::ZERO, Net::ZERO, Net::ZERO],
                any_source!() => return None,
            })
        });
        let values = [0, u64::MAX].repeat(netlist.node_count());
        Self { program: program.collect(), netlist, values, cells }
    }

    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }

    pub fn value(&self, net: Net) -> u64 {
        self.values[net.literal()]
    }

    /// Sets an input bit or a bit of state.
    pub fn set_net(&mut self, net: Net, lanes: u64) {
        self.values[2 * net.index()..][..2].copy_from_slice(&[lanes, !lanes]);
    }

    /// Sets what the gates see of the reset; registers see it in [`Evaluator::clock`].
    pub fn set_reset(&mut self, active: bool) {
        self.netlist.reset.into_iter().for_each(|net| self.set_net(net, all_lanes(active)));
    }

    /// Gives an input port the same value in every lane.
    #[cfg(any(test, feature = "rust-hdl"))]
    pub fn set(&mut self, port: &str, bits: &[bool]) {
        let port = self.netlist.input(port).unwrap_or_else(|| panic!("no input {port}"));
        assert_eq!(port.bits.len(), bits.len(), "width of port {}", port.name);
        for (net, &bit) in port.bits.clone().into_iter().zip(bits) {
            self.set_net(net, all_lanes(bit));
        }
    }

    /// An output port in lane 0.
    #[cfg(any(test, feature = "rust-hdl"))]
    pub fn get(&self, port: &str) -> Vec<bool> {
        let port = self.netlist.output(port).unwrap_or_else(|| panic!("no output {port}"));
        port.bits.iter().map(|&net| self.value(net) & 1 == 1).collect()
    }

    /// Lets the gates follow the inputs and the state.
    pub fn settle(&mut self) {
        let values = &mut self.values[..];
        for &[output, chooser, one, zero] in &self.program {
            let value = |net: Net| values[net.literal()];
            let lanes = match chooser {
                Net::ZERO => self.netlist.gate(output.node()).lanes(value).unwrap_or_default(),
                _ => select(value(chooser), value(one), value(zero)),
            };
            values[output.literal()] = lanes;
            values[output.literal() + 1] = !lanes;
        }
    }

    /// One rising edge, with or without reset. Call [`Evaluator::settle`] before it, and again
    /// before reading outputs.
    pub fn clock(&mut self, reset: bool) {
        let netlist = &*self.netlist;
        let mut next: Vec<(Net, u64)> = Vec::with_capacity(netlist.flop_count());
        for register in &netlist.registers {
            let reset = all_lanes(reset && register.resets);
            let enable = self.value(register.enable) | reset;
            if enable == 0 {
                continue;
            }
            let clear = self.value(register.clear) | reset;
            for ((&q, &d), &initial) in register.q.iter().zip(&register.d).zip(&register.initial) {
                let loaded = select(clear, all_lanes(initial), self.value(d));
                next.push((q, select(enable, loaded, self.value(q))));
            }
        }
        for (index, memory) in netlist.memories.iter().enumerate() {
            next.extend(memory.q.iter().copied().zip(self.read(index, memory)));
        }
        (0..self.cells.len()).for_each(|index| self.write(index));
        for (q, lanes) in next {
            self.set_net(q, lanes);
        }
    }

    /// The distinct addresses among the enabled lanes, each with the lanes that carry it.
    fn addresses(&self, address: &[Net], enable: Net) -> Vec<(usize, u64)> {
        let (mut groups, mut left) = (Vec::new(), self.value(enable));
        while left != 0 {
            let (lane, mut word, mut lanes) = (left.trailing_zeros(), 0, left);
            for (position, &net) in address.iter().enumerate() {
                let bit = self.value(net) >> lane & 1 == 1;
                word |= usize::from(bit) << position;
                lanes &= self.value(net) ^ all_lanes(!bit);
            }
            groups.push((word, lanes));
            left &= !lanes;
        }
        groups
    }

    fn read(&self, index: usize, memory: &Memory) -> Vec<u64> {
        let mut data: Vec<u64> = memory.q.iter().map(|&net| self.value(net)).collect();
        for (word, lanes) in self.addresses(&memory.read_address, memory.read_enable) {
            for (bit, value) in data.iter_mut().enumerate() {
                let stored = match &memory.contents {
                    _ if word >= memory.words => 0,
                    MemoryContents::Ram(_) => self.cells[index][word * memory.q.len() + bit],
                    MemoryContents::Rom(values) => all_lanes(values[word] >> bit & 1 == 1),
                };
                *value = select(lanes, stored, *value);
            }
        }
        data
    }

    fn write(&mut self, index: usize) {
        let MemoryContents::Ram(port) = &self.netlist.memories[index].contents else { return };
        for (word, lanes) in self.addresses(&port.address, port.enable) {
            for (bit, &net) in port.data.iter().enumerate() {
                let value = self.value(net);
                if let Some(cell) = self.cells[index].get_mut(word * port.data.len() + bit) {
                    *cell = select(lanes, value, *cell);
                }
            }
        }
    }
}

//! A symbol for each gate and flip-flop, in the shape that the Verilog has. A tree of one
//! operator is one wide gate.

use super::symbol::{Pin, Shape, Symbol};
use crate::emit::layout::{Expression, Expressions, Muxes, Operator};
use crate::netlist::{Cell, Instance, Net, Netlist, Port, SectionId};

struct Drawing<'a> {
    netlist: &'a Netlist,
    expressions: Expressions<'a>,
    symbols: Vec<Symbol>,
}

fn bit_name(name: &str, bit: usize, is_scalar: bool) -> String {
    if is_scalar { name.into() } else { format!("{name}[{bit}]") }
}

fn port_bits(ports: &[Port]) -> impl Iterator<Item = (String, Net)> {
    ports.iter().flat_map(|port| {
        let bits = port.bits.iter().enumerate();
        bits.map(|(bit, &net)| (bit_name(&port.name, bit, port.scalar), net))
    })
}

pub(super) fn symbols(netlist: &Netlist) -> Vec<Symbol> {
    let roots: Vec<_> = netlist.roots().map(|net| (net, None)).collect();
    let expressions = Expressions::new(netlist, &roots, Muxes::Anywhere, |_| false);
    let mut drawing = Drawing { netlist, expressions, symbols: Vec::new() };
    let reset = netlist.reset.map(|net| ("reset".into(), net));
    for (name, net) in port_bits(&netlist.inputs).chain(reset) {
        drawing.driver(Symbol::new(Shape::Source, &name), None, &[net]);
    }
    // Flip-flops and operators, each with the pins that it gets once all gates are drawn.
    let mut readers: Vec<(usize, Vec<(String, Net)>)> = Vec::new();
    for register in &netlist.registers {
        for (bit, &q) in register.q.iter().enumerate() {
            let name = bit_name(&register.name, bit, register.q.len() == 1);
            let clear = if register.initial[bit] { "SET" } else { "CLR" };
            let mut pins = vec![("D".into(), register.d[bit])];
            pins.extend((register.enable != Net::ONE).then(|| ("EN".into(), register.enable)));
            pins.extend((register.clear != Net::ZERO).then(|| (clear.into(), register.clear)));
            let flop = Symbol::new(Shape::Flop, &name);
            readers.push((drawing.driver(flop, Some(register.section), &[q]), pins));
        }
    }
    for Instance { cell, section, inputs, outputs, .. } in &netlist.instances {
        let Cell::Operator(operator) = cell else { unreachable!("modules are drawn as blocks") };
        let block = Symbol::new(Shape::Block, &format!("A {} B", operator.symbol()));
        let labels = |name| (0..inputs.len() / 2).map(move |bit| format!("{name}{bit}"));
        let pins = labels("A").chain(labels("B")).zip(inputs.iter().copied());
        readers.push((drawing.driver(block, Some(*section), outputs), pins.collect()));
    }
    for node in std::mem::take(&mut drawing.expressions.wires) {
        let pin = drawing.pin(&drawing.expressions.definition(node), netlist.section_of(node));
        drawing.expressions.place_word(&[Net::of(node)], pin.from);
    }
    for (symbol, pins) in readers {
        let pins = pins.into_iter().map(|(label, net)| Pin { label, ..drawing.net(net) });
        drawing.symbols[symbol].pins = pins.collect();
    }
    port_bits(&netlist.outputs).for_each(|(name, net)| drawing.output(&name, net));
    drawing.symbols
}

/// The leaves of a tree of one operator.
fn operands(value: &Expression, operator: Operator) -> Vec<&Expression> {
    match value {
        Expression::Binary(own, pair) if *own == operator => {
            pair.iter().flat_map(|operand| operands(operand, operator)).collect()
        }
        _ => vec![value],
    }
}

impl Drawing<'_> {
    fn add(&mut self, symbol: Symbol, section: Option<SectionId>) -> usize {
        self.symbols.push(Symbol { section, ..symbol });
        self.symbols.len() - 1
    }

    /// Adds a symbol that has an output for each of `nets`.
    fn driver(&mut self, symbol: Symbol, section: Option<SectionId>, nets: &[Net]) -> usize {
        self.expressions.place_word(nets, self.symbols.len());
        self.add(Symbol { outlets: nets.len(), ..symbol }, section)
    }

    fn net(&mut self, net: Net) -> Pin {
        self.pin(&self.expressions.of(net), self.netlist.section_of(net.node()))
    }

    /// Draws an expression, and gives the pin that reads it.
    fn pin(&mut self, value: &Expression, section: SectionId) -> Pin {
        let (shape, operands, labels) = match value {
            Expression::Slice(slice) => return Pin { outlet: slice.low, ..Pin::new(slice.signal) },
            Expression::Constant(bits) => {
                let digit = u8::from(bits[0]).to_string();
                return Pin::new(self.add(Symbol::new(Shape::Source, &digit), None));
            }
            Expression::Not(operand) => {
                let pin = self.pin(operand, section);
                if let Expression::Slice(_) = **operand {
                    return Pin { inverted: true, ..pin };
                }
                self.symbols[pin.from].inverted ^= true;
                return pin;
            }
            Expression::Binary(operator, _) => {
                (Shape::Gate(*operator), operands(value, *operator), &[][..])
            }
            Expression::Mux(parts) => (Shape::Mux, parts.iter().collect(), &["S", "1", "0"][..]),
            _ => unreachable!("words and tables are not drawn, and an operator is a block"),
        };
        let mut pins: Vec<Pin> = operands.iter().map(|value| self.pin(value, section)).collect();
        pins.iter_mut().zip(labels).for_each(|(pin, label)| pin.label = label.to_string());
        Pin::new(self.add(Symbol { pins, ..Symbol::new(shape, "") }, Some(section)))
    }

    fn output(&mut self, name: &str, net: Net) {
        let mut pin = self.net(net);
        if pin.inverted {
            let section = self.symbols[pin.from].section.or(Some(0));
            let pins = vec![Pin { inverted: false, ..pin }];
            let buffer = Symbol { inverted: true, pins, ..Symbol::new(Shape::Buffer, "") };
            pin = Pin::new(self.add(buffer, section));
        }
        self.add(Symbol { pins: vec![pin], ..Symbol::new(Shape::Output, name) }, None);
    }
}

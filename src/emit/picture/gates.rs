//! A symbol for each gate and flip-flop, in the shape that the Verilog has. A tree of one
//! operator is one wide gate.

use super::symbol::{Pin, Shape, Symbol};
use crate::emit::layout::{Expression, Expressions, Muxes, Operator};
use crate::netlist::{Cell, Net, Netlist, Port, SectionId};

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
    for (name, net) in
        port_bits(&netlist.inputs).chain(netlist.reset.map(|net| ("reset".into(), net)))
    {
        let symbol = drawing.add(Symbol::new(Shape::Source, &name, Vec::new()), None);
        drawing.expressions.place(net.node(), symbol, 0);
    }
    let mut flops = Vec::new();
    for register in &netlist.registers {
        for (bit, q) in register.q.iter().enumerate() {
            let name = bit_name(&register.name, bit, register.q.len() == 1);
            let flop = Symbol::new(Shape::Flop, &name, Vec::new());
            let symbol = drawing.add(flop, Some(register.section));
            drawing.expressions.place(q.node(), symbol, 0);
            flops.push((symbol, register, bit));
        }
    }
    let mut operators = Vec::new();
    for instance in &netlist.instances {
        let Cell::Operator(operator) = instance.cell else {
            unreachable!("modules are drawn as blocks")
        };
        let block = Symbol::new(Shape::Block, &format!("A {} B", operator.symbol()), Vec::new());
        let symbol = drawing
            .add(Symbol { outlets: instance.outputs.len(), ..block }, Some(instance.section));
        instance
            .outputs
            .iter()
            .enumerate()
            .for_each(|(bit, net)| drawing.expressions.place(net.node(), symbol, bit));
        operators.push((symbol, instance));
    }
    for node in std::mem::take(&mut drawing.expressions.wires) {
        let pin = drawing.pin(&drawing.expressions.definition(node), netlist.section_of(node));
        drawing.expressions.place(node, pin.from, 0);
    }
    for (symbol, register, bit) in flops {
        let clear = if register.initial[bit] { "SET" } else { "CLR" };
        let pins = [
            Some(("D", register.d[bit])),
            (register.enable != Net::ONE).then_some(("EN", register.enable)),
            (register.clear != Net::ZERO).then_some((clear, register.clear)),
        ];
        let pins = pins.into_iter().flatten();
        let pins = pins.map(|(label, net)| Pin { label: label.into(), ..drawing.net(net) });
        drawing.symbols[symbol].pins = pins.collect();
    }
    for (symbol, instance) in operators {
        let labels = ["A", "B"]
            .into_iter()
            .flat_map(|name| (0..instance.inputs.len() / 2).map(move |bit| format!("{name}{bit}")));
        let pins =
            labels.zip(&instance.inputs).map(|(label, &net)| Pin { label, ..drawing.net(net) });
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

    fn net(&mut self, net: Net) -> Pin {
        self.pin(&self.expressions.of(net), self.netlist.section_of(net.node()))
    }

    /// Draws an expression, and gives the pin that reads it.
    fn pin(&mut self, value: &Expression, section: SectionId) -> Pin {
        let (shape, operands, labels) = match value {
            Expression::Slice(slice) => return Pin { outlet: slice.low, ..Pin::new(slice.signal) },
            Expression::Constant(bits) => {
                let digit = u8::from(bits[0]).to_string();
                return Pin::new(self.add(Symbol::new(Shape::Source, &digit, Vec::new()), None));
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
            Expression::Concatenation(_) | Expression::Repeat(..) => {
                unreachable!("only words are concatenated")
            }
            Expression::Arithmetic(..) => unreachable!("an operator is drawn as a block"),
            Expression::Lut(..) => unreachable!("a mapped netlist is not drawn"),
        };
        let mut pins: Vec<Pin> = operands.iter().map(|value| self.pin(value, section)).collect();
        pins.iter_mut().zip(labels).for_each(|(pin, label)| pin.label = label.to_string());
        Pin::new(self.add(Symbol::new(shape, "", pins), Some(section)))
    }

    fn output(&mut self, name: &str, net: Net) {
        if net.is_constant() {
            let name = format!("{name} = {}", u8::from(net == Net::ONE));
            self.add(Symbol::new(Shape::Output, &name, Vec::new()), None);
            return;
        }
        let mut pin = self.net(net);
        if pin.inverted {
            let buffer =
                Symbol::new(Shape::Buffer, "", vec![Pin { inverted: false, ..pin.clone() }]);
            let section = self.symbols[pin.from].section.or(Some(0));
            pin = Pin::new(self.add(Symbol { inverted: true, ..buffer }, section));
        }
        self.add(Symbol::new(Shape::Output, name, vec![pin]), None);
    }
}

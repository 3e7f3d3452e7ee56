//! A combinational netlist as a C function. What is linear in the inputs becomes masks and
//! parities of 32-bit words; the rest is computed gate by gate, in bit 0 of a word.

use std::collections::BTreeMap;

use askama::Template;

use super::file::{Parameter, WORD};
use crate::emit::layout::{Expression, Expressions, Muxes, Slice, Syntax};
use crate::emit::names::{Names, stem};
use crate::netlist::{Evaluator, Gate, Module, Net, Netlist, NodeId, Port};

#[derive(Default, Template)]
#[template(path = "c/function.h", escape = "none")]
pub(super) struct Function<'a> {
    name: &'a str,
    inputs: Vec<Parameter<'a>>,
    outputs: Vec<Parameter<'a>>,
    /// The text of each signal that an expression reads.
    signals: Vec<String>,
    statements: Vec<String>,
    has_parity: bool,
}

impl Syntax for Function<'_> {
    fn constant(&self, bits: &[bool]) -> String {
        format!("UINT32_C({})", u8::from(bits[0]))
    }

    fn slice(&self, slice: &Slice) -> String {
        self.signals[slice.signal].clone()
    }

    fn mux(&self, select: &Expression, one: String, zero: String) -> String {
        format!("({} & 1u) ? {one} : {zero}", self.operand(select))
    }
}

fn parameter(port: &Port) -> Parameter<'_> {
    Parameter { name: &port.name, bits: port.bits.len(), is_flag: port.scalar }
}

/// A value moved `distance` bits up.
fn shifted(value: String, distance: isize) -> String {
    match distance {
        0 => value,
        1.. => format!("({value} << {distance})"),
        _ => format!("({value} >> {})", -distance),
    }
}

/// Which nodes are sums of inputs, and the gates among them whose value something else needs.
fn linear_part(netlist: &Netlist) -> (Vec<bool>, Vec<NodeId>) {
    let mut linear = vec![true; netlist.node_count()];
    for (node, gate) in netlist.logic() {
        linear[node.index()] =
            matches!(gate, Gate::Xor(a, b) if linear[a.index()] && linear[b.index()]);
    }
    let mut needed = vec![false; netlist.node_count()];
    netlist.roots().for_each(|net| needed[net.index()] = true);
    let mut sums = Vec::new();
    for (node, gate) in netlist.logic().rev() {
        match (needed[node.index()], linear[node.index()]) {
            (true, true) => sums.push(node),
            (true, false) => gate.operands().for_each(|net| needed[net.index()] = true),
            (false, _) => {}
        }
    }
    sums.reverse();
    (linear, sums)
}

/// For each sum, the masked input words whose parity it is: from the netlist run on unit vectors.
fn masked_words(netlist: &Netlist, sums: &[NodeId]) -> Vec<Vec<String>> {
    let mut terms = vec![Vec::new(); sums.len()];
    let mut evaluator = Evaluator::new(netlist);
    for port in &netlist.inputs {
        for (word, bits) in port.bits.chunks(WORD).enumerate() {
            bits.iter().enumerate().for_each(|(lane, &net)| evaluator.set_net(net, 1 << lane));
            evaluator.settle();
            let word = parameter(port).word(word);
            for (terms, &node) in terms.iter_mut().zip(sums) {
                let mask = evaluator.value(Net::of(node));
                terms.extend((mask != 0).then(|| format!("{word} & {mask:#010x}u")));
            }
            bits.iter().for_each(|&net| evaluator.set_net(net, 0));
        }
    }
    terms
}

impl<'a> Function<'a> {
    pub fn new(module: &'a Module) -> Self {
        let netlist = &module.netlist;
        let (linear, sums) = linear_part(netlist);
        let roots: Vec<_> = netlist.roots().map(|net| (net, None)).collect();
        let mut expressions =
            Expressions::new(netlist, &roots, Muxes::Anywhere, |node| linear[node.index()]);
        let mut function = Function {
            name: &module.name,
            inputs: netlist.inputs.iter().map(parameter).collect(),
            outputs: netlist.outputs.iter().map(parameter).collect(),
            has_parity: !sums.is_empty(),
            ..Function::default()
        };
        for port in &netlist.inputs {
            for (bit, net) in port.bits.iter().enumerate() {
                let word = parameter(port).word(bit / WORD);
                expressions.place_word(&[*net], function.signals.len());
                function.signals.push(shifted(word, -((bit % WORD) as isize)));
            }
        }
        let mut names = Names::new(std::slice::from_ref(module));
        let mut counts = vec![0; netlist.sections.len()];
        let mut parities = masked_words(netlist, &sums).into_iter();
        for node in sums.into_iter().chain(std::mem::take(&mut expressions.wires)) {
            let value = match parities.next().as_deref() {
                Some([]) => "0u".into(),
                Some([word]) => format!("hdlgen_parity({word})"),
                Some(words) => format!("hdlgen_parity(({}))", words.join(") ^ (")),
                None => function.value(&expressions.definition(node)),
            };
            let section = netlist.section_of(node);
            let stem = stem(&netlist.sections[section].name);
            let name = names.fresh(&format!("{stem}_n{}", counts[section]));
            counts[section] += 1;
            function.statements.push(format!("const uint32_t {name} = {value};"));
            expressions.place_word(&[Net::of(node)], function.signals.len());
            function.signals.push(name);
        }
        for port in &netlist.outputs {
            function.assemble(netlist, port, &expressions);
        }
        function
    }

    /// Sets the bits of an output. Input bits that move by the same distance move together.
    fn assemble(&mut self, netlist: &Netlist, port: &Port, expressions: &Expressions) {
        for (word, bits) in port.bits.chunks(WORD).enumerate() {
            let target = parameter(port).word(word);
            let mut moves: BTreeMap<(u32, usize, isize), u32> = BTreeMap::new();
            for (position, &net) in bits.iter().enumerate().filter(|(_, net)| **net != Net::ZERO) {
                match netlist.gate(net.node()) {
                    Gate::Input { port, bit } if !net.is_inverted() => {
                        let distance = position as isize - (bit as usize % WORD) as isize;
                        *moves.entry((port, bit as usize / WORD, distance)).or_default() |=
                            1 << position;
                    }
                    _ => {
                        let bit = format!("({} & 1u)", self.operand(&expressions.of(net)));
                        self.statements
                            .push(format!("{target} |= {};", shifted(bit, position as isize)));
                    }
                }
            }
            for ((port, word, distance), mask) in moves {
                let moved = shifted(self.inputs[port as usize].word(word), distance);
                self.statements.push(format!("{target} |= {moved} & {mask:#010x}u;"));
            }
        }
    }

    /// Several outputs return as a structure.
    fn is_structured(&self) -> bool {
        self.outputs.len() > 1
    }

    fn signature(&self) -> String {
        let mut parameters: Vec<String> = self.inputs.iter().map(Parameter::as_input).collect();
        let result = match self.outputs[..] {
            [only] if only.is_array() => {
                parameters.push(only.declaration());
                "void".into()
            }
            [only] => only.kind(),
            _ => format!("{}_result", self.name),
        };
        format!("{result} {}({})", self.name, parameters.join(", "))
    }

    fn is_read(&self, input: &Parameter) -> bool {
        let words = format!("{}_w", input.name);
        self.statements.iter().any(|statement| statement.contains(&words))
    }

    /// The value of an output that fits an integer.
    fn joined(&self, output: &Parameter) -> String {
        match output.bits > WORD {
            true => format!("(uint64_t){0}_w[1] << 32 | {0}_w[0]", output.name),
            false => format!("({}){}_w", output.kind(), output.name),
        }
    }
}

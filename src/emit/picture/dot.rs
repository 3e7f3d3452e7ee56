//! The drawing in Graphviz's language, for those who lay it out or restyle it themselves.

use std::collections::BTreeMap;

use askama::Template;

use super::diagram::Diagram;
use super::symbol::{Pin, Shape, Symbol};
use crate::emit::layout::Operator;
use crate::emit::text;
use crate::netlist::Module;

#[derive(Template)]
#[template(path = "picture/circuit.dot", escape = "none")]
struct Graph<'a> {
    diagrams: Vec<Diagram<'a>>,
}

pub(in crate::emit) fn render(modules: &[Module]) -> String {
    crate::emit::fill(&Graph { diagrams: modules.iter().map(Diagram::new).collect() })
}

/// A label of several lines, in which Graphviz finds no escape and no entity.
fn quoted(lines: &[String]) -> String {
    let plain =
        |line: &String| line.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(plain).collect::<Vec<_>>().join("\\n"))
}

impl Diagram<'_> {
    /// The symbols in subgraphs, each with its opening: the two ends, and the box of each section.
    fn groups(&self, module: &usize) -> BTreeMap<String, Vec<usize>> {
        let mut groups: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (index, symbol) in self.symbols.iter().enumerate() {
            let opening = match (symbol.section, symbol.shape) {
                (Some(id), _) => {
                    let label = quoted(&[text::escape(&self.section(id).name)]);
                    format!("cluster_m{module}_{id} {{ graph [label={label}, peripheries=1];")
                }
                (_, Shape::Source) => "{ rank=source;".into(),
                (_, Shape::Output) => "{ rank=sink;".into(),
                _ => "{".into(),
            };
            groups.entry(opening).or_default().push(index);
        }
        groups
    }

    fn attributes(&self, symbol: &usize) -> String {
        let Symbol { shape, lines, inverted, .. } = &self.symbols[*symbol];
        let gate = |plain, negated| {
            format!("label={}, shape=ellipse", if *inverted { negated } else { plain })
        };
        match shape {
            Shape::Source | Shape::Output => format!("label={}, shape=plaintext", quoted(lines)),
            Shape::Flop | Shape::Block => format!("label={}, shape=box", quoted(lines)),
            Shape::Gate(Operator::And) => gate("AND", "NAND"),
            Shape::Gate(Operator::Or) => gate("OR", "NOR"),
            Shape::Gate(Operator::Xor) => gate("XOR", "XNOR"),
            Shape::Buffer => gate("BUF", "NOT"),
            Shape::Mux => gate("MUX", "NMUX"),
        }
    }
}

impl Pin {
    /// The attributes of its edge, with a space before them.
    fn attributes(&self) -> String {
        let label = (!self.label.is_empty()).then(|| format!("label=\"{}\"", self.label));
        let attributes =
            Vec::from_iter(label.into_iter().chain(self.inverted.then(|| "arrowhead=odot".into())));
        if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) }
    }
}

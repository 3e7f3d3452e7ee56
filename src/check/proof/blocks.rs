//! Finds `always` blocks that a simulator runs otherwise than synthesis reads them, in the syntax
//! tree that Yosys prints.

use std::collections::BTreeSet;

/// How each doubt begins.
pub(crate) const MAY_DIFFER: &str = "a simulator and synthesis may differ";

#[derive(PartialEq, Eq)]
struct Node<'a> {
    kind: &'a str,
    /// Of an identifier, or the bits of a constant.
    name: &'a str,
    children: Vec<Node<'a>>,
}

/// The nodes at the head of `lines` that are indented by at least `least`.
fn parse<'a>(lines: &mut &[&'a str], least: usize) -> Vec<Node<'a>> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut nodes = Vec::new();
    while let Some((line, rest)) = lines.split_first().filter(|(line, _)| indent(line) >= least) {
        *lines = rest;
        let mut words = line.split_whitespace();
        let kind = words.next().unwrap_or_default();
        let name = if kind == "ATTR" { words.next() } else { line.split('\'').nth(1) };
        let name = name.unwrap_or_default().trim_start_matches('\\');
        nodes.push(Node { kind, name, children: parse(lines, indent(line) + 1) });
    }
    nodes
}

/// A block's use of signals, in the order of its text.
#[derive(Default)]
struct Uses<'t> {
    /// The reads of signals that it has not assigned before.
    inputs: Vec<&'t Node<'t>>,
    assigned: BTreeSet<&'t str>,
    calls: bool,
}

impl<'t> Uses<'t> {
    fn assign(&mut self, target: &'t Node<'t>) {
        match target.kind {
            "AST_IDENTIFIER" => {
                target.children.iter().for_each(|index| self.walk(index));
                self.assigned.insert(target.name);
            }
            _ => target.children.iter().for_each(|part| self.assign(part)),
        }
    }

    fn walk(&mut self, node: &'t Node<'t>) {
        match (node.kind, &node.children[..]) {
            ("AST_ASSIGN_EQ", [target, value]) => {
                self.walk(value);
                self.assign(target);
            }
            // What it assigns is an event, and so an input of the block's next run.
            ("AST_ASSIGN_LE", [target, value]) => {
                let indices = target.children.iter().filter(|part| part.kind == "AST_RANGE");
                indices.chain([value]).for_each(|part| self.walk(part));
            }
            // An argument of a task may go either way.
            ("AST_TCALL", arguments) => {
                self.assigned.extend(
                    arguments
                        .iter()
                        .map(|argument| argument.name)
                        .filter(|name| self.inputs.iter().all(|read| read.name != *name)),
                );
                self.calls = true;
            }
            (kind, children) => {
                if kind == "AST_IDENTIFIER" && !self.assigned.contains(node.name) {
                    self.inputs.push(node);
                }
                children.iter().for_each(|child| self.walk(child));
            }
        }
    }
}

fn each<'t>(node: &'t Node<'t>, kinds: &[&str], found: &mut Vec<&'t Node<'t>>) {
    found.extend(kinds.contains(&node.kind).then_some(node));
    node.children.iter().for_each(|child| each(child, kinds, found));
}

fn doubt_in(block: &Node, signals: &[&Node]) -> Option<String> {
    let has = |kind: &str, name: &str| {
        block.children.iter().any(|child| child.kind == kind && child.name.starts_with(name))
    };
    if has("AST_POSEDGE", "") || has("AST_NEGEDGE", "") {
        return None;
    }
    let mut uses = Uses::default();
    block
        .children
        .iter()
        .filter(|child| child.kind == "AST_BLOCK")
        .for_each(|body| uses.walk(body));
    uses.inputs.retain(|read| signals.iter().any(|signal| signal.name == read.name));
    let events = block.children.iter().filter(|child| child.kind == "AST_EDGE");
    let events: Vec<&Node> = events.flat_map(|event| &event.children).collect();
    // A list cannot name a whole array.
    let is_listed = |read: &Node| {
        events
            .iter()
            .any(|event| *event == read || event.name == read.name && event.children.is_empty())
            || signals.iter().any(|signal| signal.name == read.name && signal.kind == "AST_MEMORY")
    };
    if let Some(read) = uses.inputs.iter().find(|read| uses.assigned.contains(read.name)) {
        Some(format!("an always block reads {} before it assigns it", read.name))
    } else if let Some(read) =
        uses.inputs.iter().find(|read| !events.is_empty() && !is_listed(read))
    {
        Some(format!("an always block reads {}, which its list of events lacks", read.name))
    } else {
        let never_runs =
            uses.inputs.is_empty() && !uses.calls && !has("ATTR", "always_") && events.is_empty();
        never_runs.then(|| "an always block reads no signal, so a simulator never runs it".into())
    }
}

/// `log` is that of `read_verilog -dump_ast1`, and `used` names the modules of the design.
pub(super) fn doubt(log: &str, used: &str) -> Option<String> {
    let is_node =
        |line: &&str| ["AST_", "ATTR "].iter().any(|kind| line.trim_start().starts_with(kind));
    let lines: Vec<&str> = log.lines().filter(is_node).collect();
    let modules = parse(&mut &lines[..], 0);
    modules
        .iter()
        .filter(|module| {
            used.split(|c: char| c.is_whitespace() || c == '\\').any(|name| name == module.name)
        })
        .find_map(|module| {
            let (mut blocks, mut signals) = (Vec::new(), Vec::new());
            each(module, &["AST_ALWAYS"], &mut blocks);
            each(module, &["AST_WIRE", "AST_MEMORY"], &mut signals);
            let doubt = blocks.iter().find_map(|block| doubt_in(block, &signals))?;
            Some(format!("{MAY_DIFFER}: in {}, {doubt}", module.name))
        })
}

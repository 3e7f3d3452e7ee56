//! Finds blocks, calls and names that a simulator reads otherwise than synthesis, in the syntax
//! tree and the warnings that Yosys prints.

use std::collections::BTreeSet;

/// How each doubt begins.
pub(crate) const MAY_DIFFER: &str = "a simulator and synthesis may differ";

const ROUTINES: [&str; 2] = ["AST_FUNCTION", "AST_TASK"];
const CALLS: [&str; 2] = ["AST_FCALL", "AST_TCALL"];

#[derive(PartialEq, Eq)]
struct Node<'a> {
    kind: &'a str,
    /// Of an identifier, or the bits of a constant.
    name: &'a str,
    children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    fn children_of(&self, kind: &str) -> impl Iterator<Item = &Node<'a>> {
        self.children.iter().filter(move |child| child.kind == kind)
    }

    fn is_clocked(&self) -> bool {
        self.children.iter().any(|child| ["AST_POSEDGE", "AST_NEGEDGE"].contains(&child.kind))
    }

    /// Whether it is an `always_comb` or one of its kin.
    fn finds_its_events(&self) -> bool {
        self.children_of("ATTR").any(|attribute| attribute.name.starts_with("always_"))
    }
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
                target.children_of("AST_RANGE").chain([value]).for_each(|part| self.walk(part));
            }
            // An argument of a task may go either way.
            ("AST_TCALL", arguments) => {
                let is_unread = |name: &&str| self.inputs.iter().all(|read| read.name != *name);
                self.assigned.extend(arguments.iter().map(|node| node.name).filter(is_unread));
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

/// The nodes of these kinds in a tree.
fn all<'t>(node: &'t Node<'t>, kinds: &[&str]) -> Vec<&'t Node<'t>> {
    let (mut found, mut pending) = (Vec::new(), vec![node]);
    while let Some(node) = pending.pop() {
        found.extend(kinds.contains(&node.kind).then_some(node));
        pending.extend(node.children.iter().rev());
    }
    found
}

fn doubt_in(block: &Node, signals: &[&Node]) -> Option<String> {
    let mut uses = Uses::default();
    block.children_of("AST_BLOCK").for_each(|body| uses.walk(body));
    uses.inputs.retain(|read| signals.iter().any(|signal| signal.name == read.name));
    if let Some(read) = uses.inputs.iter().find(|read| uses.assigned.contains(read.name)) {
        return Some(format!("an always block reads {} before it assigns it", read.name));
    }
    let events = Vec::from_iter(block.children_of("AST_EDGE").flat_map(|event| &event.children));
    if events.is_empty() {
        let runs = !uses.inputs.is_empty() || uses.calls || block.finds_its_events();
        return (!runs)
            .then(|| "an always block reads no signal, so a simulator never runs it".into());
    }
    // A list cannot name a whole array.
    let is_listed = |read: &Node| {
        let is_whole = |event: &Node| event.name == read.name && event.children.is_empty();
        events.iter().any(|&event| event == read || is_whole(event))
            || signals.iter().any(|signal| signal.name == read.name && signal.kind == "AST_MEMORY")
    };
    let read = uses.inputs.iter().find(|read| !is_listed(read))?;
    Some(format!("an always block reads {}, which its list of events lacks", read.name))
}

/// A signal of the module that a function or task reads, itself or through those that it calls.
fn side_input<'t>(name: &str, module: &'t Node<'t>, seen: &mut Vec<&'t str>) -> Option<&'t str> {
    let routine = all(module, &ROUTINES).into_iter().find(|routine| routine.name == name)?;
    if seen.contains(&routine.name) {
        return None;
    }
    seen.push(routine.name);
    let declares = |scope: &'t Node<'t>, kinds: &[&str], name: &str| {
        all(scope, kinds).iter().any(|declared| declared.name == name)
    };
    let is_signal = |name: &&str| {
        !declares(routine, &["AST_WIRE", "AST_MEMORY", "AST_LOCALPARAM"], name)
            && !declares(module, &["AST_PARAMETER", "AST_LOCALPARAM", "AST_GENVAR"], name)
            && declares(module, &["AST_WIRE"], name)
    };
    let mut uses = Uses::default();
    uses.walk(routine);
    let own = uses.inputs.iter().map(|read| read.name).find(is_signal);
    own.or_else(|| all(routine, &CALLS).iter().find_map(|call| side_input(call.name, module, seen)))
}

/// Only `always_comb` and its kin wake for what a function reads beside its arguments.
fn doubt_in_calls<'t>(module: &'t Node<'t>) -> Option<String> {
    let routines = all(module, &ROUTINES);
    let side = |routine: &&'t Node<'t>| {
        Some((routine.name, side_input(routine.name, module, &mut Vec::new())?))
    };
    let sides: Vec<(&str, &str)> = routines.iter().filter_map(side).collect();
    let users = all(module, &["AST_ASSIGN", "AST_CELL", "AST_ALWAYS"]).into_iter();
    users.filter(|user| !user.is_clocked() && !user.finds_its_events()).find_map(|user| {
        all(user, &CALLS).into_iter().find_map(|call| {
            let &(_, signal) = sides.iter().find(|(name, _)| *name == call.name)?;
            let is_seen = all(user, &["AST_IDENTIFIER"]).iter().any(|read| read.name == signal);
            let is_seen = is_seen && user.kind == "AST_ALWAYS";
            (!is_seen).then(|| format!("{} reads {signal}, which is no argument of it", call.name))
        })
    })
}

fn is_among(used: &str, module: &str) -> bool {
    used.split(|c: char| c.is_whitespace() || c == '\\').any(|name| name == module)
}

/// Yosys makes a new wire of a name that reaches into another module, so that its cells are another
/// circuit than the text. The arguments are those of [`doubt`].
pub(super) fn hierarchical_name(log: &str, used: &str) -> Option<String> {
    log.split("Generating RTLIL representation for module `\\").skip(1).find_map(|part| {
        let module = part.split('\'').next().filter(|module| is_among(used, module))?;
        let name = part.lines().find_map(|line| {
            let (name, _) = line.split_once("Identifier `\\")?.1.split_once("' is implicitly")?;
            name.contains('.').then_some(name)
        })?;
        Some(format!(
            "{MAY_DIFFER}: in {module}, Yosys does not follow the hierarchical name {name}"
        ))
    })
}

/// `log` is that of `read_verilog -dump_ast1`, and `used` names the modules of the design.
pub(super) fn doubt(log: &str, used: &str) -> Option<String> {
    let is_node =
        |line: &&str| ["AST_", "ATTR "].iter().any(|kind| line.trim_start().starts_with(kind));
    let lines: Vec<&str> = log.lines().filter(is_node).collect();
    let modules = parse(&mut &lines[..], 0);
    modules.iter().filter(|module| is_among(used, module.name)).find_map(|module| {
        let signals = all(module, &["AST_WIRE", "AST_MEMORY"]);
        let blocks = all(module, &["AST_ALWAYS"]);
        let doubt = blocks
            .iter()
            .filter(|block| !block.is_clocked())
            .find_map(|block| doubt_in(block, &signals));
        let doubt = doubt.or_else(|| doubt_in_calls(module))?;
        Some(format!("{MAY_DIFFER}: in {}, {doubt}", module.name))
    })
}

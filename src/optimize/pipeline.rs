//! Puts registers into a combinational netlist.

use std::collections::{BTreeMap, BTreeSet};

use super::cover::Cover;
use super::goal::Stages;
use super::{check, stages, sweep};
use crate::error::Result;
use crate::netlist::{Copier, Editor, Net, Netlist, NodeId, Port};
use crate::options::Target;

/// What drives the outputs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Register,
    /// The last stage has no register.
    Logic,
}

/// `netlist` with its registers, and with `en`, `valid_in` and `valid_out`.
pub(super) fn insert(
    netlist: &Netlist,
    target: Target,
    stages: Stages,
    ending: Ending,
) -> Result<Netlist> {
    let Stages { count, register_inputs } = stages;
    let registers_outputs = count > 0 && ending == Ending::Register;
    let cover = Cover::of(netlist, target.cell_inputs());
    let (mut editor, copier) = Copier::open(netlist, |_| true);
    let ports = [
        ("en", "Clock enable: every stage stands still while it is low"),
        ("valid_in", "The inputs hold a word"),
    ];
    let [enable, valid] = ports.map(|(name, comment)| editor.input_port(name, comment, 1, true)[0]);
    let mut line = Line { editor, copier, enable, valid, nets: vec![Net::ZERO; cover.cuts.len()] };
    for port in &netlist.inputs {
        let mut nets = line.copier.nets(&port.bits);
        if register_inputs {
            nets = line.register(&format!("{}_q", port.name), &nets);
        }
        port.bits.iter().zip(nets).for_each(|(old, new)| line.nets[old.index()] = new);
    }
    if register_inputs {
        line.delay_valid(0);
    }
    line.copy_stages(netlist, &cover, count.max(1));
    for port in &netlist.outputs {
        let now = |net: &Net| line.nets[net.index()].invert_if(net.is_inverted());
        let mut nets: Vec<Net> = port.bits.iter().map(now).collect();
        if registers_outputs {
            nets = line.register(&format!("{}_q", port.name), &nets);
        }
        line.editor.netlist.outputs.push(Port { bits: nets, ..port.clone() });
    }
    if registers_outputs {
        line.delay_valid(count);
    }
    let (name, comment) = ("valid_out".into(), "The outputs answer a word".into());
    line.editor.netlist.outputs.push(Port { name, comment, bits: vec![line.valid], scalar: true });
    let pipelined = sweep::tidy(&line.editor.finish());
    let latency = stages.latency() - usize::from(ending == Ending::Logic);
    check::same_but_later(netlist, &pipelined, latency)?;
    Ok(pipelined)
}

/// A pipeline under construction.
struct Line<'a> {
    editor: Editor,
    copier: Copier<'a>,
    enable: Net,
    valid: Net,
    /// What stands for each input and each cell in the current stage.
    nets: Vec<Net>,
}

impl Line<'_> {
    /// `nets`, a clock later. Constants need no flip-flop, and equal nets share one.
    fn register(&mut self, name: &str, nets: &[Net]) -> Vec<Net> {
        let (mut places, mut stored) = (BTreeMap::new(), Vec::new());
        for &net in nets.iter().filter(|net| !net.is_constant()) {
            places.entry(net).or_insert_with(|| {
                stored.push(net);
                stored.len() - 1
            });
        }
        self.editor.section("pipeline", "Pipeline registers");
        let register = self.editor.register(name, &vec![false; stored.len()], true);
        (register.d, register.enable) = (stored, self.enable);
        let delayed = &register.q;
        nets.iter().map(|net| places.get(net).map_or(*net, |&place| delayed[place])).collect()
    }

    fn delay_valid(&mut self, stage: usize) {
        self.valid = self.register(&format!("valid{stage}_q"), &[self.valid])[0];
    }

    fn copy_stages(&mut self, netlist: &Netlist, cover: &Cover, count: usize) {
        let stages = stages::assign(netlist, cover, count);
        let nodes = 0..netlist.node_count();
        let mut last_read = vec![0; nodes.len()];
        netlist.roots().for_each(|net| last_read[net.index()] = count);
        let cells = nodes.clone().filter(|&node| cover.ends_cell(node));
        for cell in cells.clone() {
            cover.cuts[cell].leaves().for_each(|l| last_read[l] = last_read[l].max(stages[cell]));
        }
        for stage in 0..count {
            if stage > 0 {
                let crosses = |&node: &usize| stages[node] < stage && stage <= last_read[node];
                let crossing: Vec<usize> = nodes.clone().filter(crosses).collect();
                let nets: Vec<Net> = crossing.iter().map(|&node| self.nets[node]).collect();
                let delayed = self.register(&format!("stage{stage}_q"), &nets);
                crossing.into_iter().zip(delayed).for_each(|(node, net)| self.nets[node] = net);
                self.delay_valid(stage);
            }
            for cell in cells.clone().filter(|&cell| stages[cell] == stage) {
                self.copy_cell(netlist, cover, NodeId::new(cell));
            }
        }
    }

    /// Copies the gates between a cell's inputs and its end.
    fn copy_cell(&mut self, netlist: &Netlist, cover: &Cover, end: NodeId) {
        let cut = &cover.cuts[end.index()];
        cut.leaves().for_each(|leaf| self.copier.define(NodeId::new(leaf), self.nets[leaf]));
        let (mut gates, mut stack) = (BTreeSet::new(), vec![end]);
        while let Some(node) = stack.pop() {
            if cut.leaves().all(|leaf| leaf != node.index()) && gates.insert(node) {
                stack.extend(netlist.gate(node).operands().map(Net::node));
            }
        }
        gates.into_iter().for_each(|node| self.copier.copy_gate(&mut self.editor, node));
        self.nets[end.index()] = self.copier.net(Net::of(end));
    }
}

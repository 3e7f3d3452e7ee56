//! The trellis as a course shows it: every branch with its cost, in words or as a picture.

use askama::Template;
use itertools::Itertools;

use super::model::Convolutional;
use crate::emit;
use crate::error::Result;

const MAX_NODES_TOLD: usize = 1 << 14;
const MAX_STATES_DRAWN: usize = 16;
const MAX_STEPS_DRAWN: usize = 48;

#[derive(Clone, Copy)]
struct Branch {
    window: usize,
    /// The metric of the state that it leaves, and the sum of the values that speak against it.
    before: f32,
    cost: f32,
}

impl Branch {
    fn metric(self) -> f32 {
        self.before + self.cost
    }
}

pub(super) struct Trellis<'a> {
    code: &'a Convolutional,
    /// For each step and each state that it reaches, the branches into that, the survivor first.
    steps: Vec<Vec<Vec<Branch>>>,
    /// The windows of the path to mark.
    path: &'a [usize],
    /// Over each step; none where nothing was received, and so no metric is shown.
    received: Option<Vec<String>>,
}

/// Without the noise of sums of decimals.
fn figure(value: f32) -> String {
    ((f64::from(value) * 1e3).round() / 1e3).to_string()
}

impl<'a> Trellis<'a> {
    /// `received` has each value, and how it was typed.
    pub fn new(
        code: &'a Convolutional,
        steps: usize,
        path: &'a [usize],
        received: Option<(&[f32], &[String])>,
    ) -> Result<Self> {
        let (states, outputs) = (code.states(), code.outputs());
        refuse_if!(
            steps * states > MAX_NODES_TOLD,
            "the trellis is past the limit of {MAX_NODES_TOLD} nodes"
        )
        .hint("take a shorter frame, or a code such as --generators 7,5")?;
        let values = received.map_or(vec![0.0; steps * outputs], |it| code.depunctured(it.0));
        let mut metrics = vec![None; states];
        metrics[path.first().map_or(0, |window| window % states)] = Some(0.0);
        let step = |(step, values): (usize, &[f32])| {
            let is_tail = !path.is_empty() && step + code.tail() >= steps;
            let branch = |window: usize| {
                let against = |&(at, &value): &(usize, &f32)| {
                    (code.label(window) >> at & 1 == 1) == (value > 0.0)
                };
                let cost =
                    values.iter().enumerate().filter(against).fold(0.0, |sum, it| sum + it.1.abs());
                Some(Branch { window, before: metrics[window % states]?, cost })
                    .filter(|_| !is_tail || window < states)
            };
            let into = |state: usize| {
                let both = [2 * state, 2 * state + 1].into_iter().filter_map(branch);
                both.sorted_by(|a, b| a.metric().total_cmp(&b.metric())).collect_vec()
            };
            let branches = (0..states).map(into).collect_vec();
            metrics = branches.iter().map(|into| Some(into.first()?.metric())).collect();
            branches
        };
        let over = |typed: &[String], step: usize| {
            let mut typed = typed[code.coded_bits(step)..].iter();
            let mut cells = (0..outputs).map(|at| match code.mask(step) >> at & 1 {
                1 => typed.next().map_or(".", String::as_str),
                _ => ".",
            });
            cells.join(" ")
        };
        let received = received.map(|it| (0..steps).map(|step| over(it.1, step)).collect());
        Ok(Self {
            code,
            steps: values.chunks(outputs).enumerate().map(step).collect(),
            path,
            received,
        })
    }

    /// Such as `1/10`: the input, and what is sent.
    fn label(&self, step: usize, window: usize) -> String {
        let code = self.code;
        format!("{}/{}", window / code.states(), code.spell_outputs(window, code.mask(step)))
    }

    /// The steps of the path alone.
    pub fn encoding(&self) -> Vec<String> {
        let code = self.code;
        let line = |(step, &window): (usize, &usize)| {
            let [from, to] = [window % code.states(), window >> 1].map(|it| code.spell_state(it));
            format!("step {:<6} from {from} by {} to {to}", step + 1, self.label(step, window))
        };
        self.path.iter().enumerate().map(line).collect()
    }

    pub fn decoding(&self) -> Vec<String> {
        let code = self.code;
        let state = |window: usize| code.spell_state(window % code.states());
        let why = if code.is_tail_biting() { ", the best of all starts" } else { "" };
        let mut lines = vec![
            "metric      the sum of what speaks against a path: a bit counts 1, soft values 1, 3, 5, ..."
                .into(),
            format!("start       state {}{why}; a branch reads input/outputs", state(self.path[0])),
        ];
        for (step, (states, received)) in
            self.steps.iter().zip(self.received.iter().flatten()).enumerate()
        {
            lines.push(format!("step {:<6} received {received}", step + 1));
            for branches in states.iter().filter(|branches| !branches.is_empty()) {
                let told = |&branch: &Branch| {
                    let [before, cost, sum] =
                        [branch.before, branch.cost, branch.metric()].map(figure);
                    let (from, label) = (state(branch.window), self.label(step, branch.window));
                    format!("{before} + {cost} = {sum} from {from} by {label}")
                };
                let is_tie = branches.len() > 1 && branches[0].metric() == branches[1].metric();
                let both =
                    branches.iter().map(told).join(if is_tie { ", tied with " } else { ", not " });
                lines.push(format!("  {:<9} {both}", state(branches[0].window >> 1)));
            }
        }
        let last = self.path[self.path.len() - 1] >> 1;
        let back = [last].into_iter().chain(self.path.iter().rev().copied());
        lines.push(format!("traceback   {}", back.map(state).join(" <- ")));
        lines
    }

    pub fn svg(&self) -> Result<String> {
        let code = self.code;
        refuse_if!(
            code.states() > MAX_STATES_DRAWN || self.steps.len() > MAX_STEPS_DRAWN,
            "a picture is limited to {MAX_STATES_DRAWN} states and {MAX_STEPS_DRAWN} steps"
        )
        .hint("take a shorter frame, or a code such as --generators 7,5")?;
        let (across, down) = (70 + 14 * code.outputs(), if code.states() > 8 { 44 } else { 60 });
        let place = |step: usize, state: usize| (90 + across * step, 80 + down * state);
        let first = self.path.first().map_or(0, |window| window % code.states());
        let is_decoding = self.received.is_some();
        let metric = |metric: f32| if is_decoding { figure(metric) } else { String::new() };
        let (mut nodes, mut edges) = (vec![(place(0, first), metric(0.0))], Vec::new());
        for (step, states) in self.steps.iter().enumerate() {
            for (rank, branch) in states.iter().flat_map(|into| into.iter().enumerate()) {
                let window = branch.window;
                let (from, to) =
                    (place(step, window % code.states()), place(step + 1, window >> 1));
                nodes.extend((rank == 0).then(|| (to, metric(branch.metric()))));
                let is_path = self.path.get(step) == Some(&window);
                let is_faint =
                    !is_path && (rank > 0 && is_decoding || !is_decoding && !self.path.is_empty());
                // Where all of a step's branches are labelled, only the last step has the space.
                let is_labelled = is_path || self.path.is_empty() && step + 1 == self.steps.len();
                let label = is_labelled.then(|| self.label(step, window));
                edges.push(Edge {
                    from,
                    to,
                    is_one: window >= code.states(),
                    is_path,
                    is_faint,
                    label,
                });
            }
        }
        edges.sort_by_key(|edge| (edge.is_path, !edge.is_faint));
        if self.path.is_empty() {
            let last = place(self.steps.len(), 0).0;
            let stretch =
                |at: &mut (usize, usize)| at.0 += if at.0 == last { 2 * across } else { 0 };
            nodes.iter_mut().for_each(|node| stretch(&mut node.0));
            edges.iter_mut().for_each(|edge| stretch(&mut edge.to));
        }
        let over = self.received.iter().flatten().enumerate();
        Ok(emit::fill(&Picture {
            title: format!("Trellis of {}", code.spelled_generators().join(", ")),
            width: (nodes.iter().map(|node| node.0.0).max().unwrap_or(0) + 40).max(560),
            height: place(0, code.states()).1 + 10,
            states: (0..code.states()).map(|it| (place(0, it).1, code.spell_state(it))).collect(),
            received: over
                .map(|(step, text)| (place(step, 0).0 + across / 2, text.clone()))
                .collect(),
            nodes,
            edges,
        }))
    }
}

struct Edge {
    from: (usize, usize),
    to: (usize, usize),
    is_one: bool,
    is_path: bool,
    is_faint: bool,
    label: Option<String>,
}

impl Edge {
    /// Near its start for a label among many, else in its middle.
    fn label_at(&self) -> (usize, usize) {
        let near = if self.is_path { 10 } else { 16 + usize::from(!self.is_one) };
        let between = |from: usize, to: usize| (near * from + (20 - near) * to) / 20;
        (between(self.from.0, self.to.0), between(self.from.1, self.to.1))
    }
}

#[derive(Template)]
#[template(path = "trellis.svg")]
struct Picture {
    title: String,
    width: usize,
    height: usize,
    states: Vec<(usize, String)>,
    received: Vec<(usize, String)>,
    nodes: Vec<((usize, usize), String)>,
    edges: Vec<Edge>,
}

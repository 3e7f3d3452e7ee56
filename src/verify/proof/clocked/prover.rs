//! Takes a system's claims through induction and search, until those that are left prove each other.

use std::collections::BTreeMap;

use super::abc::Search;
use super::induction::{Finding, Question, Stimulus};
use super::system::System;
use crate::check::monitor::{Claim, Role};
use crate::error::Result;
use crate::netlist::Net;
use crate::progress::{Measure, Task};

/// Of one claim's induction, and of one look for a fault, in units of about a nanosecond.
const WORK: u64 = 40_000_000_000;
const BRIEF: u64 = 1_000_000_000;
/// The clocks that such a look goes beyond the claim's own depth.
const DEEPER: usize = 4;

pub(super) struct Prover<'a> {
    system: &'a System,
    claims: &'a [Claim],
    /// For each claim that is still thought to hold, what proved it.
    pub means: Vec<Option<String>>,
    /// The claims in the order in which they fell, and what ABC found against them.
    pub fallen: Vec<(usize, Option<Stimulus>)>,
    held: BTreeMap<Net, Vec<bool>>,
    /// By the goal and what was known.
    searched: BTreeMap<(usize, Vec<usize>), Option<&'static str>>,
}

impl<'a> Prover<'a> {
    pub fn new(system: &'a System, claims: &'a [Claim]) -> Self {
        let scopes = system.claims.iter().map(|claim| claim.scope).chain([Net::ONE]);
        let mut held = BTreeMap::new();
        scopes.for_each(|scope| _ = held.entry(scope).or_insert_with(|| system.held(scope)));
        let means = vec![Some(String::new()); claims.len()];
        Self { system, claims, means, fallen: Vec::new(), held, searched: BTreeMap::new() }
    }

    /// Every clock has a last reset before it, which is among the `depth` clocks of the scope before it,
    /// or is not.
    fn is_inductive(&self, system: &System, mut work: u64, goal: usize, known: &[usize]) -> bool {
        let Some(depth) = self.claims[goal].depth else { return false };
        let scope = system.claims[goal].scope;
        let cases = [(depth, false)].into_iter().chain((1..=depth).map(|depth| (depth, true)));
        cases.into_iter().all(|(depth, from_reset)| {
            let held = &self.held[&scope];
            let question = Question { system, goal, known, depth, scope, held, from_reset };
            matches!(question.ask(&mut work), Finding::Never)
        })
    }

    fn prove(&mut self, goal: usize) -> Result<Option<String>> {
        let known = Vec::from_iter((0..self.claims.len()).filter(|&at| self.means[at].is_some()));
        let has_data = self.system.claims[goal].wrong.iter().any(|&net| self.system.is_data(net));
        // The algebra takes a product of data for anything, where the SAT solver may see through it.
        if self.is_inductive(self.system, WORK, goal, &known)
            || has_data && self.is_inductive(&self.system.without_data(), BRIEF, goal, &known)
        {
            return Ok(Some("induction".into()));
        }
        let (mut engine, mut stimulus) = (None, None);
        if let Some(search) = Search::new(self.system, goal, &known) {
            let key = (goal, search.known.clone());
            if !self.searched.contains_key(&key) {
                let (finding, engine) = search.run()?;
                self.searched
                    .insert(key.clone(), matches!(finding, Finding::Never).then_some(engine));
                stimulus = if let Finding::At(found) = finding { Some(found) } else { None };
            }
            engine = self.searched[&key];
        }
        self.fallen.extend(engine.is_none().then_some((goal, stimulus)));
        Ok(engine.map(|engine| format!("ABC's {engine}")))
    }

    /// Goes through the claims until one falls. Tells whether none did, and so all that are left hold.
    pub fn round(&mut self) -> Result<bool> {
        let task = Task::new("claims", Measure::OutOf(self.claims.len() as u64));
        let fallen = self.fallen.len();
        for goal in 0..self.claims.len() {
            if self.means[goal].is_some() && self.claims[goal].role != Role::Given {
                self.means[goal] = self.prove(goal)?;
            }
            task.advance(1);
        }
        Ok(self.fallen.len() == fallen)
    }

    /// Inputs that break a claim before any other breaks: from a reset on, and from any state.
    pub fn suspects(&self, goal: usize) -> impl Iterator<Item = Stimulus> {
        let (system, held) = (self.system, &self.held[&Net::ONE]);
        let deepest =
            self.claims.iter().filter_map(|claim| claim.depth).max().unwrap_or(0) + DEEPER;
        let cases = itertools::iproduct!([true, false], 1..=deepest);
        cases.filter_map(move |(from_reset, depth)| {
            let (known, scope) = (&Vec::from_iter(0..self.claims.len()), system.is_taken);
            let question = Question { system, goal, known, depth, scope, held, from_reset };
            if let Finding::At(found) = question.ask(&mut { BRIEF }) { Some(found) } else { None }
        })
    }
}

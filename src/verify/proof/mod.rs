//! Proves that a text keeps its promises for all inputs.
//!
//! [`yosys`] reads the text into [`cells`], which make a [`machine`] of [`ternary`] bits.
//! A [`pipeline`] is unrolled into a function of one word.
//! That function must have the model's [`symmetry`], which leaves only the [`representatives`] of
//! the syndromes to go through. The [`solver`] answers the questions that each step asks. A
//! counterexample counts once its [`replay`] has failed. A core with a memory of its past is [`clocked`].

mod arrays;
mod blocks;
mod cells;
mod clocked;
mod hidden_xors;
mod logic;
mod machine;
mod normal;
mod pipeline;
mod rare;
mod reduce;
mod replay;
mod representatives;
mod solver;
mod stop;
mod symmetry;
mod ternary;
mod wiring;
mod yosys;

use super::files::Sources;
use crate::check::drivers::function;
use crate::check::{Covered, Function, Job, Model};
use crate::error::{Error, ErrorKind, Result};
pub(crate) use blocks::MAY_DIFFER;
pub(crate) use clocked::Subject;
use logic::Logic;
use machine::Machine;
use pipeline::Unroller;
use replay::Replayer;
use representatives::Representatives;
use solver::{Answer, Solver};
use stop::{Outcome, Stop};
use symmetry::Symmetry;

/// What was shown, a line for each step.
type Argument = Outcome<Vec<String>>;

/// Shows that a function of one word is the model's.
fn compare(function: &Logic, job: &Job, model: &Model, solver: &mut Solver) -> Argument {
    let symmetry = &Symmetry::of(model, &job.interface)?;
    symmetry.check(function, solver)?;
    let fact = match model.function {
        _ if model.field.characteristic() != 2 => "the outputs depend on the word alone",
        Function::Decoder { .. } => "the correction and the flags depend on the syndrome alone",
        Function::Linear => "the outputs are linear in the inputs, with the model's matrix",
    };
    let fact = format!("{fact} ({})", solver.means());
    Ok(vec![fact, Representatives { function, symmetry, solver }.check()?])
}

fn argue(replayer: &Replayer, lead_in: usize, solver: &mut Solver) -> Argument {
    let Replayer { job, model, machine } = *replayer;
    let unroller = Unroller { machine, interface: &job.interface, latency: job.latency, lead_in };
    let (mut shown, mut doubt) = (Vec::new(), None);
    for (fact, violation) in unroller.control_facts() {
        match solver.find(&violation.logic) {
            Answer::Never => {
                shown.push(format!("{fact} ({})", solver.means()));
                continue;
            }
            Answer::At(values) => replayer.play(&violation.frames(&values))?,
            Answer::Unknown => {}
        }
        doubt.get_or_insert(format!("it cannot be shown that {fact}"));
    }
    let function = unroller.function(model);
    match compare(&function.logic, job, model, solver) {
        Err(Stop::Suspects(suspects)) => {
            suspects.iter().try_for_each(|values| replayer.play(&function.frames(values)))?;
            doubt.get_or_insert("its outputs seem to depend on old state".into());
        }
        outcome => shown.extend(outcome?),
    }
    doubt.map_or(Ok(shown), |why| Err(Stop::Undecided(why)))
}

fn prove_part(job: &Job, model: &Model, sources: &Sources, top: &str) -> Argument {
    let machine = &Machine::read(sources, top, &job.interface)?;
    let (replayer, mut solver) = (Replayer { job, model, machine }, Solver::new());
    // Plain faults show in a short simulation, even where the proof would be out of reach.
    let mut bench = replayer.bench();
    let random = &mut bench.random.fork();
    function::steps(job, model, random, &mut |suite, steps| bench.play(suite, steps))?;
    let proof = argue(&replayer, 0, &mut solver);
    if matches!(proof, Err(Stop::Undecided(_)))
        && job.interface.reset.is_some()
        && let fault @ Err(Stop::Error(_)) = argue(&replayer, job.latency + 1, &mut solver)
    {
        return fault;
    }
    proof.and_then(|shown| machine.doubt.clone().map_or(Ok(shown), |why| Err(Stop::Undecided(why))))
}

/// Gives what was shown. `arguments` are those of the command that repeats the proof.
pub(crate) fn prove(
    job: &Job,
    model: &Model,
    sources: &Sources,
    arguments: &str,
) -> Result<Covered> {
    let top = sources.top(job.module);
    told(prove_part(job, model, sources, &top), &top, arguments)
}

/// The same for a core that is no function of one word.
pub(crate) fn prove_clocked(
    subject: &Subject,
    sources: &Sources,
    arguments: &str,
) -> Result<Covered> {
    told(clocked::prove(subject, sources), subject.top, arguments)
}

fn told(argument: Argument, top: &str, arguments: &str) -> Result<Covered> {
    argument.map_err(|stop| match stop {
        Stop::Error(error) if error.kind() == ErrorKind::Check => {
            error.at(format!("FAIL {top}")).hint(format!("to repeat: hdlgen prove {arguments}"))
        }
        Stop::Error(error) => error,
        Stop::Undecided(why) => Error::check(format!("undecided {top}: {why}"))
            .hint(format!("no fault was found; simulate it with: hdlgen verify {arguments}")),
        Stop::Suspects(_) => unreachable!("suspects are confirmed or given up"),
    })
}

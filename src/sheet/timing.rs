//! Plays a core's example on its netlist, and picks the clocks to show.

use super::waves;
use crate::check::bench::{Moment, Recording};
use crate::check::{Bench, InProcess, Interface, Job};
use crate::cores::Part;
use crate::error::Result;

/// An example is cut off after so many.
const MAX_CLOCKS: u64 = 1_100_000;
/// A longer one is shown only around the first changes of each port.
const ALL_SHOWN: usize = 24;
const FIRST_CHANGES: usize = 2;

pub(super) struct Timing {
    /// One below the other, each as wide as a page at most.
    pub pictures: Vec<String>,
    pub caption: String,
    pub has_gaps: bool,
}

/// The start, the end, and the moments at which a port first changes.
fn events(moments: &[Moment], interface: &Interface) -> Vec<usize> {
    let mut events = vec![1, moments.len() - 2];
    let mut add = |differ: &dyn Fn(&Moment, &Moment) -> bool| {
        let changes = (1..moments.len()).filter(|&at| differ(&moments[at - 1], &moments[at]));
        events.extend(changes.take(FIRST_CHANGES));
    };
    for name in interface.inputs.iter().map(|pin| &pin.name) {
        add(&|a, b| a.drive.get(name).zip(b.drive.get(name)).is_some_and(|(a, b)| a != b));
    }
    for bits in interface.outputs.iter().map(|pin| &pin.bits) {
        add(&|a, b| a.clock > 0 && a.outputs[bits.clone()] != b.outputs[bits.clone()]);
    }
    events
}

pub(super) fn simulate(part: &Part) -> Result<Timing> {
    // The stimulus for a user's module keeps to the rules of the ports.
    let job = Job::new(&part.module, part.latency, false);
    let interface = &job.interface;
    let simulation = Box::new(InProcess::new(&job.module.netlist, interface.reset, 0));
    let mut bench = Bench::new(simulation, interface, (0, true));
    bench.recording = Some(Recording { moments: Vec::new(), limit: MAX_CLOCKS });
    let caption = match part.core.example(&job, &mut bench) {
        Err(_) if bench.clocks >= MAX_CLOCKS => "The start of a longer transaction.".into(),
        caption => caption?,
    };
    let mut moments = bench.recording.map_or(Vec::new(), |recording| recording.moments);
    if moments.len() > ALL_SHOWN {
        let events = events(&moments, interface);
        let near = |at: usize| events.iter().any(|event| event.abs_diff(at) <= 1);
        let shown = |&(at, _): &(usize, Moment)| near(at) || near(at - 1) && near(at + 1);
        moments = moments.into_iter().enumerate().filter(shown).map(|(_, moment)| moment).collect();
    }
    let has_gaps = moments.windows(2).any(|pair| pair[1].clock > pair[0].clock + 1);
    Ok(Timing { pictures: waves::draw(&moments, interface), caption, has_gaps })
}

//! Takes away the beats with which the intake completed a short block.

use super::findings::Findings;
use super::intake::Ending;
use super::layout::BlockLayout;
use super::marks::Marks;
use crate::circuit::counter::{Counter, pointer};
use crate::hdl::{Bit, Ram, Signal, section, when};

/// What is left of a block, a clock after its findings.
pub(super) struct Trimmed {
    /// With the data beats of the real message.
    pub marks: Marks,
    /// The beat came from the port.
    pub real: Bit,
    /// The block holds no data, or this beat has an error in a symbol that does not exist.
    pub invalid: Bit,
}

/// `marks` are those of the findings, a clock later.
pub(super) fn trim(
    layout: &BlockLayout,
    ending: Ending,
    findings: &Findings,
    marks: Marks,
) -> Trimmed {
    section(
        "trim",
        "Remembers at which beat each block ended, and cuts its message to match. An error past \
         that end makes it uncorrectable. The addresses are LFSRs.",
    );
    let blocks = findings.marks.clock / layout.beats + 2;
    let reads = findings.marks.valid & findings.marks.first;
    let (to, from) =
        (pointer("ending_in", blocks, ending.now), pointer("ending_out", blocks, reads));
    let endings = Ram::new("endings", 1 << to.width(), ending.count.width() + 1).collision_free();
    when(ending.now, || endings.write(to, ending.count.append(ending.runt)));
    let recalled = when(reads, || endings.read(from));
    let (count, runt) = (recalled.resize(ending.count.width()), recalled.top());

    let counter = Counter::new("trim", "beats that are trimmed", layout.beats, marks.valid);
    let closing = counter.state.equals(count);
    let ends_data = counter.ahead(layout.check_beats()).equals(count) | runt;
    let after = |name: &str, event: Bit| {
        let seen = Bit::register(name);
        seen.clear_when(marks.last).drive_when(marks.valid, seen | event);
        seen
    };
    let (data, real) = (!after("past_message", ends_data), !after("past_block", closing));
    let anywhere = findings.changed.any().delayed("error_in_beat");
    let in_padding =
        findings.changed.slice(layout.lanes - layout.padding..).any().delayed("error_in_padding");
    let invalid = runt | (!real & anywhere) | (closing & in_padding);
    Trimmed { marks: Marks { data, last_data: data & ends_data, ..marks }, real, invalid }
}

//! Takes away the beats with which the intake completed a short block.

use super::findings::Findings;
use super::intake::Ending;
use super::layout::Layout;
use super::marks::Marks;
use crate::circuit::counter::{Counter, pointer};
use crate::circuit::shell::stage;
use crate::netlist::{Builder, Net, WritePort};

/// What is left of a block, a clock after its findings.
pub(super) struct Trimmed {
    /// With the data beats of the real message.
    pub marks: Marks,
    /// The beat came from the port.
    pub real: Net,
    /// The block holds no data, or this beat has an error in a symbol that does not exist.
    pub misfit: Net,
}

/// `marks` are those of the findings, a clock later.
pub(super) fn trim(
    b: &mut Builder,
    layout: &Layout,
    ending: &Ending,
    (findings, marks): (&Findings, &Marks),
    room: Net,
) -> Trimmed {
    b.section(
        "trim",
        "Remembers at which beat each block ended, and cuts its message to match. An error past \
         that end makes it uncorrectable. The addresses are LFSRs.",
    );
    let blocks = findings.marks.clock / layout.beats + 2;
    let reads = b.and_all(&[findings.marks.valid, findings.marks.first, room]);
    let (address, from) =
        (pointer(b, "ending_in", blocks, ending.now), pointer(b, "ending_out", blocks, reads));
    let (words, data) = (1 << address.len(), [&[ending.void], &ending.count[..]].concat());
    let write = WritePort { enable: ending.now, address, data, collision_free: true };
    let recalled = b.ram("endings", words, write, &from, reads);
    let (void, count) = (recalled[0], &recalled[1..]);

    let step = b.and(room, marks.valid);
    let counter = Counter::new(b, "trim", "beats that are trimmed", layout.beats, step);
    let closing = b.equals(&counter.q, count);
    let ahead = counter.ahead(b, layout.check_beats());
    let ends_data = b.equals(&ahead, count);
    let ends_data = b.or(ends_data, void);
    let mut after = |name: &str, event: Net| {
        let register = b.register(name, 1);
        let seen = b.or(register.q[0], event);
        b.drive(&register, &[seen], step);
        b.clear_when(&register, marks.last);
        register.q[0]
    };
    let (data, real) = (!after("past_message", ends_data), !after("past_block", closing));

    let padding = &findings.changed[layout.lanes - layout.padding..];
    let [anywhere, in_padding] =
        [("error_in_beat", &findings.changed[..]), ("error_in_padding", padding)].map(
            |(name, lanes)| {
                let any = b.or_all(lanes);
                stage(b, name, &[any], room)[0]
            },
        );
    let misfits = [void, b.and(!real, anywhere), b.and(closing, in_padding)];
    let marks = Marks { data, last_data: b.and(data, ends_data), ..*marks };
    Trimmed { marks, real, misfit: b.or_all(&misfits) }
}

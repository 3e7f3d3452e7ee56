//! The output side of a decoder: the buffer, the correction and the verdict.

use super::intake::Beat;
use super::layout::Layout;
use super::marks::Marks;
use crate::circuit::counter::pointer;
use crate::circuit::field;
use crate::circuit::shell::{Skid, flag, stage};
use crate::code::BlockCode;
use crate::netlist::{Builder, Net, WritePort};

/// What a search through the positions of a word finds in one beat.
pub(super) struct Findings {
    pub marks: Marks,
    /// In the field's own basis.
    pub errors: Vec<Net>,
    /// The word is uncorrectable if this comes with any of its beats.
    pub hopeless: Net,
    pub roots: Option<RootCount>,
    /// A bit a lane: its error is not zero.
    pub changed: Vec<Net>,
    /// The most symbols that change in a correctable word.
    pub most: usize,
}

/// The word is uncorrectable unless its beats have `expected` roots in all.
pub(super) struct RootCount {
    /// A bit a lane.
    pub found: Vec<Net>,
    pub expected: Vec<Net>,
}

/// Void but with a codeword's last beat.
pub(super) struct Verdict {
    pub failed: Net,
    pub count: Vec<Net>,
    /// Of the last error; empty unless it is asked for.
    pub position: Vec<Net>,
}

/// Adds up a bit a lane over the beats of a block. The sum stands two clocks after its last beat.
fn tally(
    b: &mut Builder,
    name: &str,
    bits: &[Net],
    most: usize,
    next: &Marks,
    room: Net,
) -> Vec<Net> {
    let width = Net::width_for(most);
    let mut ones = b.count_ones(bits);
    ones.truncate(width);
    let ones = stage(b, &format!("{name}_in_beat"), &ones, room);
    let total = b.data_register(&format!("{name}_in_block"), width);
    let before = b.mask(&total.q, !next.first);
    let sum = b.add(&before, &ones);
    b.drive(&total, &sum[..width], room);
    total.q
}

/// The position of a block's only error, in step with [`tally`]. Position 0 comes last, so this
/// counts the symbols that follow the error.
fn locate(b: &mut Builder, layout: &Layout, changed: &[Net], room: Net) -> Vec<Net> {
    let (width, changed) = (Net::width_for(layout.n - 1), stage(b, "wrong_lane", changed, room));
    let after = |lane: usize| (layout.lanes - 1 - lane).wrapping_sub(layout.padding) as u64;
    let (found, within) = (b.or_all(&changed), b.one_hot_value(&changed, width, after));
    let position = b.data_register("symbols_after_error", width);
    let later = b.add(&position.q, &Net::word(layout.lanes as u64, width));
    let next = b.mux_words(found, &within, &later[..width]);
    b.drive(&position, &next, room);
    position.q
}

/// Keeps the data beats from the intake until the clock after they stand at `reader`.
fn buffer(b: &mut Builder, layout: &Layout, beat: &Beat, reader: &Marks, room: Net) -> Vec<Net> {
    b.section("keeper", "Keeps the message until its errors are known");
    // A block waits a fixed time after its last beat, in which more data can arrive.
    let wait = reader.clock + 1 - (beat.marks.clock + layout.beats);
    let arriving =
        wait / layout.beats * layout.data_beats + layout.data_beats.min(wait % layout.beats);
    let words = layout.data_beats + arriving + 1;
    let [(enable, address), (reads, from)] =
        [("write_address", &beat.marks), ("read_address", reader)].map(|(name, marks)| {
            let step = b.and_all(&[marks.valid, marks.data, room]);
            (step, pointer(b, name, words, step))
        });
    let words = 1 << address.len();
    let write = WritePort { enable, address, data: beat.symbols.clone(), collision_free: true };
    b.ram("messages", words, write, &from, reads)
}

/// Mends the buffered message by the findings, which come in unbroken runs of a block.
pub(super) fn correct(
    b: &mut Builder,
    code: &BlockCode,
    layout: &Layout,
    (beat, findings): (&Beat, &Findings),
    locates: bool,
    room: Net,
) -> (Marks, Vec<Net>, Verdict) {
    b.section("verdict", "Counts the errors, and judges the word");
    let counted = findings.marks.delayed(b, "counted", room);
    let summed = counted.delayed(b, "summed", room);
    let twice = |b: &mut Builder, name: &str, nets: &[Net]| {
        let once = stage(b, &format!("counted_{name}"), nets, room);
        stage(b, &format!("summed_{name}"), &once, room)
    };
    let count = tally(b, "errors", &findings.changed, findings.most, &counted, room);
    let hopeless = findings.marks.any_so_far(b, "hopeless", findings.hopeless, room);
    let mut failed = stage(b, "summed_hopeless", &[hopeless], room)[0];
    if let Some(RootCount { found, expected }) = &findings.roots {
        let roots = match *found == findings.changed {
            true => count.clone(),
            false => tally(b, "roots", found, findings.most, &counted, room),
        };
        let expected = twice(b, "degree", expected);
        let all_found = b.equals(&roots, &expected);
        failed = b.or(failed, !all_found);
    }
    let position = if locates { locate(b, layout, &findings.changed, room) } else { Vec::new() };
    let received = buffer(b, layout, beat, &counted, room);
    b.section("correction", "Takes the errors out of the message");
    let to_port = code.basis.as_ref().map(|basis| &basis.to_port[..]);
    let errors = field::relabel(b, &code.field, &findings.errors, to_port);
    let errors = twice(b, "errors", &errors);
    (
        summed,
        field::subtract(b, &code.field, &received, &errors),
        Verdict { failed, count, position },
    )
}

/// Declares the outputs. The last beat of a message waits for the verdict, which is known only
/// with the last beat of the codeword.
pub(super) fn send(
    b: &mut Builder,
    layout: &Layout,
    skid: &Skid,
    (marks, data, verdict): (&Marks, &[Net], &Verdict),
) {
    b.section("sender", "Holds the last beat of a message until the verdict is known");
    let room = skid.room();
    let takes = b.and_all(&[marks.valid, marks.data, room]);
    let data = stage(b, "out_data", data, takes);
    let (end, passes) =
        (marks.end(b, layout).net, b.and_all(&[marks.valid, marks.data, !marks.last_data]));
    let valid = b.or(end, passes);
    let (valid, last) = (flag(b, "out_valid", valid, room), flag(b, "out_last", end, room));
    let (fails, succeeds) = (b.and(end, verdict.failed), b.and(end, !verdict.failed));
    let failed = flag(b, "out_failed", fails, room);
    let count = b.mask(&verdict.count, succeeds);
    let count = b.delay("out_count", &count, room);
    let position = stage(b, "out_position", &verdict.position, room);
    skid.offer(b, &layout.bus, &data, valid, last);
    let (uncorrectable, count) =
        (skid.pass(b, "failed", &[failed])[0], skid.pass(b, "count", &count));
    let corrected = b.or_all(&count);
    b.output("m_axis_tuser", &[uncorrectable, corrected]);
    b.output_bit("corrected", corrected);
    b.output_bit("uncorrectable", uncorrectable);
    b.output("error_count", &count);
    if !verdict.position.is_empty() {
        let position = skid.pass(b, "position", &position);
        let position = b.mask(&position, corrected);
        b.output("error_position", &position);
    }
}

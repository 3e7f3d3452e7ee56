//! The output side of a decoder: the buffer, the correction and the verdict.

use super::findings::{Findings, RootCount};
use super::intake::{Ending, Received};
use super::lanes::{self, register_lanes};
use super::layout::BlockLayout;
use super::marks::Marks;
use super::trim::{Trimmed, trim};
use crate::circuit::counter::pointer;
use crate::circuit::field;
use crate::code::BlockCode;
use crate::hdl::{Beat, Bit, Ram, Signal, Stream, Word, section, when, width_for};

/// A beat of a message. The verdict is valid only with a codeword's last beat.
pub(super) struct Corrected {
    pub marks: Marks,
    pub data: Word,
    pub failed: Bit,
    pub count: Word,
    /// Of the last error; empty unless it is asked for.
    pub position: Word,
}

/// The lanes that one clock counts, and the counts that one clock adds, in about three LUTs.
const LANES_A_COUNT: usize = 12;
const COUNTS_A_SUM: usize = 3;

/// The clocks that a packed or pipelined core spends on adding up the counts of a wide beat.
fn summing_clocks(layout: &BlockLayout) -> usize {
    let counts = if layout.settings.packed { layout.lanes.div_ceil(LANES_A_COUNT) } else { 1 };
    let least = (0..).find(|&clocks| COUNTS_A_SUM.pow(clocks) >= counts).unwrap_or(0);
    least as usize + layout.settings.cuts.verdict
}

/// Adds up a bit a lane over the beats of a block. The beat's own count is valid after `sums` + 1
/// clocks, with `first`; the sum a clock after that.
fn popcount(name: &str, bits: Word, most: usize, sums: usize, first: Bit) -> Word {
    let register = |counts: Vec<Word>| {
        let name = format!("{name}_in_{}", if counts.len() == 1 { "beat" } else { "lanes" });
        let each = counts[0].width().min(width_for(most));
        let all = Word::concat(counts.iter().map(|count| count.resize(each)));
        Vec::from_iter(all.delayed(&name).lanes(each))
    };
    let groups = bits.lanes(bits.width().div_ceil(COUNTS_A_SUM.pow(sums as u32)));
    let mut counts = register(groups.map(Word::count_ones).collect());
    // An adder is no wider than the total, which would leave its top bits unused.
    let add = |a: Word, b: Word| a.resize((a.width().max(b.width()) + 1).min(width_for(most))) + b;
    for _ in 0..sums {
        let groups = counts.chunks(COUNTS_A_SUM);
        counts = register(groups.filter_map(|group| group.iter().copied().reduce(add)).collect());
    }
    let total = Word::data_register(&format!("{name}_in_block"), width_for(most));
    total.drive((total & !first) + counts[0]);
    total
}

/// The position of a block's only error, two clocks after its last beat. Position 0 comes last, so
/// this counts the symbols that follow the error, in the beats that are `real` a clock later.
fn locate(layout: &BlockLayout, changed: Word, real: Bit) -> Word {
    let (width, changed) = (width_for(layout.n - 1), changed.delayed("wrong_lane"));
    let after = |lane: usize| (layout.lanes - 1 - lane).wrapping_sub(layout.padding) as u64;
    let position = Word::data_register("symbols_after_error", width);
    let next = changed.any().mux(changed.one_hot_value(width, after), position + layout.lanes);
    position.drive_when(real, next);
    position
}

/// Keeps the data beats from the intake until the clock after they reach `reader`.
fn buffer(layout: &BlockLayout, received: &Received, reader: Marks) -> Word {
    section(
        "buffer",
        "Keeps the message until its errors are known. Both addresses are LFSRs, which visit the words in the same order.",
    );
    // A block waits a fixed time after its last beat, in which more data can arrive.
    // The shortest block waits longest, and is followed the most closely.
    let beats = layout.fewest_beats();
    let wait = reader.clock + 1 - (received.marks.clock + beats);
    let arriving = wait / beats * layout.data_beats + layout.data_beats.min(wait % beats);
    let words = layout.data_beats + arriving + 1;
    let [writes, reads] = [received.marks, reader].map(|marks| marks.valid & marks.data);
    let (to, from) =
        (pointer("write_address", words, writes), pointer("read_address", words, reads));
    let messages = Ram::new("messages", 1 << to.width(), layout.width()).collision_free();
    when(writes, || messages.write(to, received.symbols));
    when(reads, || messages.read(from))
}

/// Corrects the buffered message by the findings, which come in unbroken runs of a block.
pub(super) fn correct(
    code: &BlockCode,
    layout: &BlockLayout,
    (received, ending): (&Received, Option<Ending>),
    findings: &Findings,
) -> Corrected {
    let sentence = match findings.roots {
        Some(_) => {
            "Counts the errors. The word is correctable if the locator has as many roots in it as its length."
        }
        None => "Counts the errors, and notes whether the word is out of reach.",
    };
    section("verdict", sentence);
    let counted = findings.marks.delayed("counted");
    let Trimmed { marks: trimmed, real, invalid } = match ending {
        Some(ending) => trim(layout, ending, findings, counted),
        None => Trimmed { marks: counted, real: Bit::ONE, invalid: Bit::ZERO },
    };
    section("verdict", sentence);
    let sums = summing_clocks(layout);
    let adding = (1..=sums).map(|clock| format!("adding{clock}"));
    let stages =
        Vec::from_iter(["counted".into()].into_iter().chain(adding).chain(["summed".into()]));
    let through = |stages: &[String], name: &str, word: Word| {
        stages.iter().fold(word, |word, stage| word.delayed(&format!("{stage}_{name}")))
    };
    let added = stages[1..=sums].iter().fold(trimmed, |marks, stage| marks.delayed(stage));
    let popcount = |name: &str, bits: Word| popcount(name, bits, findings.most, sums, added.first);
    let count = popcount("errors", findings.changed);
    let failure = findings.marks.any_so_far("failure", findings.failure);
    let failure = through(&stages[1..], "failure", failure.into());
    let invalid = through(&stages[2..], "invalid", trimmed.any_so_far("invalid", invalid).into());
    let lacks_roots =
        findings.roots.as_ref().map_or(Bit::ZERO, |&RootCount { found, expected }| {
            let roots = if found == findings.changed { count } else { popcount("roots", found) };
            !roots.equals(through(&stages, "length", expected))
        });
    let failed = failure.any() | invalid.any() | lacks_roots;
    let position =
        if layout.settings.locates { locate(layout, findings.changed, real) } else { Word::EMPTY };
    let (marks, position) = (added.delayed("summed"), through(&stages[2..], "position", position));

    let message = match layout.settings.cuts.buffer {
        0 => buffer(layout, received, counted),
        _ => buffer(layout, received, findings.marks).delayed("message"),
    };
    section("correction", "Takes the errors out of the message.");
    let errors = through(&stages[..2], "errors", field::to_port(code, findings.errors));
    let data = through(&stages[2..], "data", field::subtract(&code.field, message, errors));
    Corrected { marks, data, failed, count, position }
}

/// The last beat of a message waits for the verdict, which is known only with the last beat of the
/// codeword. The verdict travels in `user`.
pub(super) fn send(
    layout: &BlockLayout,
    Corrected { marks, data, failed, count, position }: Corrected,
) -> Beat {
    section("sender", "Holds the last beat of a message until the verdict is known.");
    let (takes, end) = (marks.valid & marks.data, marks.end(layout).high);
    let is_empty = |lane: usize| marks.last_data & (lane + layout.spare >= layout.lanes);
    let empty = Vec::from_iter((0..layout.lanes).map(is_empty));
    Beat {
        data: when(takes, || register_lanes("out_data", data, &empty)),
        valid: (end | (takes & !marks.last_data)).registered("out_valid"),
        last: end.registered("out_last"),
        keep: Word::EMPTY,
        user: Word::concat([
            (end & failed).registered("out_failed").into(),
            position.delayed("out_position"),
            (count & (end & !failed)).registered("out_count"),
        ]),
    }
}

/// Declares the outputs for the beats of [`send`].
pub(super) fn declare(layout: &BlockLayout, messages: Stream) {
    lanes::output(layout, "corrected message", messages, lanes::kept(layout, layout.spare));
    let position_bits = if layout.settings.locates { width_for(layout.n - 1) } else { 0 };
    let (position, count) = messages.user.slice(1..).split_at(position_bits);
    let (uncorrectable, corrected) = (messages.user.bit(0), count.any());
    Word::from_iter([uncorrectable, corrected])
        .output("m_axis_tuser", "{corrected, uncorrectable}");
    corrected.output("corrected", "With tlast: the word had errors within reach");
    uncorrectable.output("uncorrectable", "With tlast: out of reach; discard the block");
    count.output("error_count", "With tlast: the symbols that were corrected");
    (position & corrected).output("error_position", "With corrected: the error's position, from 0");
}

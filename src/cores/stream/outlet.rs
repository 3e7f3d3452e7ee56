//! The output side of a decoder: the buffer, the correction and the verdict.

use super::findings::{Findings, RootCount};
use super::intake::{Beat, Intake};
use super::lanes::{offer, register_lanes};
use super::layout::Layout;
use super::marks::Marks;
use super::settings::Settings;
use super::trim::{Trimmed, trim};
use crate::circuit::counter::pointer;
use crate::circuit::field;
use crate::circuit::shell::{Skid, flag, stage};
use crate::code::BlockCode;
use crate::netlist::{Builder, Net, WritePort};

/// Void but with a codeword's last beat.
pub(super) struct Verdict {
    pub failed: Net,
    pub count: Vec<Net>,
    /// Of the last error; empty unless it is asked for.
    pub position: Vec<Net>,
}

/// The lanes that one clock counts, and the counts that one clock adds, in about three LUTs.
const LANES_A_COUNT: usize = 12;
const COUNTS_A_SUM: usize = 3;

/// The clocks that a packed core spends on adding up the counts of a wide beat.
fn summing_clocks(layout: &Layout) -> usize {
    let counts = if layout.pipelined { layout.lanes.div_ceil(LANES_A_COUNT) } else { 1 };
    (0..).find(|&clocks| COUNTS_A_SUM.pow(clocks) >= counts).unwrap_or(0) as usize
}

/// Adds up a bit a lane over the beats of a block. `later` has the marks of each following clock
/// until the beat's own count stands; the sum stands a clock after that.
fn tally(
    b: &mut Builder,
    name: &str,
    bits: &[Net],
    most: usize,
    later: &[Marks],
    room: Net,
) -> Vec<Net> {
    let (width, sums) = (Net::width_for(most), later.len() - 1);
    let register = |b: &mut Builder, counts: Vec<Vec<Net>>| -> Vec<Vec<Net>> {
        let name = format!("{name}_in_{}", if counts.len() == 1 { "beat" } else { "lanes" });
        let each = counts[0].len().min(width);
        let counts: Vec<Net> = counts.iter().flat_map(|count| Net::resize(count, each)).collect();
        stage(b, &name, &counts, room).chunks(each).map(Vec::from).collect()
    };
    let groups = bits.chunks(bits.len().div_ceil(COUNTS_A_SUM.pow(sums as u32)));
    let counts = groups.map(|lanes| b.count_ones(lanes)).collect();
    let mut counts = register(b, counts);
    for _ in 0..sums {
        let sum = |counts: &[Vec<Net>]| {
            counts[1..].iter().fold(counts[0].clone(), |sum, count| b.add(&sum, count))
        };
        let added = counts.chunks(COUNTS_A_SUM).map(sum).collect();
        counts = register(b, added);
    }
    let total = b.data_register(&format!("{name}_in_block"), width);
    let before = b.mask(&total.q, !later[sums].first);
    let sum = b.add(&before, &counts[0]);
    b.drive(&total, &sum[..width], room);
    total.q
}

/// The position of a block's only error, two clocks after its last beat. Position 0 comes last, so
/// this counts the symbols that follow the error, in the beats that are `real` a clock later.
fn locate(b: &mut Builder, layout: &Layout, changed: &[Net], real: Net, room: Net) -> Vec<Net> {
    let (width, changed) = (Net::width_for(layout.n - 1), stage(b, "wrong_lane", changed, room));
    let after = |lane: usize| (layout.lanes - 1 - lane).wrapping_sub(layout.padding) as u64;
    let (found, within) = (b.or_all(&changed), b.one_hot_value(&changed, width, after));
    let position = b.data_register("symbols_after_error", width);
    let later = b.add(&position.q, &Net::word(layout.lanes as u64, width));
    let (next, step) = (b.mux_words(found, &within, &later[..width]), b.and(room, real));
    b.drive(&position, &next, step);
    position.q
}

/// Keeps the data beats from the intake until the clock after they stand at `reader`.
fn buffer(b: &mut Builder, layout: &Layout, beat: &Beat, reader: &Marks, room: Net) -> Vec<Net> {
    b.section("keeper", "Keeps the message until its errors are known. Both addresses are LFSRs, which visit the words in the same order.");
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
    (code, layout, settings): (&BlockCode, &Layout, &Settings),
    intake: &Intake,
    findings: &Findings,
) -> (Marks, Vec<Net>, Verdict) {
    let room = intake.skid.room();
    let sentence = match findings.roots {
        Some(_) => {
            "Counts the errors. The word is correctable if the locator has as many roots in it as its length."
        }
        None => "Counts the errors, and notes whether the word is out of reach.",
    };
    b.section("verdict", sentence);
    let counted = findings.marks.delayed(b, "counted", room);
    let Trimmed { marks: trimmed, real, misfit } = match &intake.ending {
        Some(ending) => trim(b, layout, ending, (findings, &counted), room),
        None => Trimmed { marks: counted, real: Net::ONE, misfit: Net::ZERO },
    };
    b.section("verdict", sentence);
    let sums = summing_clocks(layout);
    let stages: Vec<String> = ["counted".into()]
        .into_iter()
        .chain((1..=sums).map(|clock| format!("adding{clock}")))
        .chain(["summed".into()])
        .collect();
    let mut later = vec![trimmed];
    for name in &stages[1..] {
        later.push(later[later.len() - 1].delayed(b, name, room));
    }
    let through = |b: &mut Builder, stages: &[String], name: &str, nets: &[Net]| {
        let delay = |nets: Vec<Net>, at: &String| stage(b, &format!("{at}_{name}"), &nets, room);
        stages.iter().fold(nets.to_vec(), delay)
    };
    let count = tally(b, "errors", &findings.changed, findings.most, &later[..=sums], room);
    let hopeless = findings.marks.any_so_far(b, "hopeless", findings.hopeless, room);
    let hopeless = through(b, &stages[1..], "hopeless", &[hopeless])[0];
    let misfit = trimmed.any_so_far(b, "misfit", misfit, room);
    let misfit = through(b, &stages[2..], "misfit", &[misfit])[0];
    let mut failed = b.or(hopeless, misfit);
    if let Some(RootCount { found, expected }) = &findings.roots {
        let roots = match *found == findings.changed {
            true => count.clone(),
            false => tally(b, "roots", found, findings.most, &later[..=sums], room),
        };
        let expected = through(b, &stages, "length", expected);
        let all_found = b.equals(&roots, &expected);
        failed = b.or(failed, !all_found);
    }
    let position = match settings.locates {
        true => locate(b, layout, &findings.changed, real, room),
        false => Vec::new(),
    };
    let position = through(b, &stages[2..], "position", &position);
    let received = buffer(b, layout, &intake.beat, &counted, room);
    b.section("correction", "Takes the errors out of the message.");
    let errors = field::to_port(b, code, &findings.errors);
    let errors = through(b, &stages[..2], "errors", &errors);
    let data = field::subtract(b, &code.field, &received, &errors);
    (later[sums + 1], through(b, &stages[2..], "data", &data), Verdict { failed, count, position })
}

/// Declares the outputs. The last beat of a message waits for the verdict, which is known only
/// with the last beat of the codeword.
pub(super) fn send(
    b: &mut Builder,
    layout: &Layout,
    skid: &Skid,
    (marks, data, verdict): (&Marks, &[Net], &Verdict),
) {
    b.section("sender", "Holds the last beat of a message until the verdict is known.");
    let room = skid.room();
    let takes = b.and_all(&[marks.valid, marks.data, room]);
    let is_spare = |lane: usize| lane + layout.spare >= layout.lanes;
    let empty =
        (0..layout.lanes).map(|lane| if is_spare(lane) { marks.last_data } else { Net::ZERO });
    let data = register_lanes(b, "out_data", data, &empty.collect::<Vec<_>>(), takes);
    let (end, passes) =
        (marks.end(b, layout).net, b.and_all(&[marks.valid, marks.data, !marks.last_data]));
    let valid = b.or(end, passes);
    let (valid, last) = (flag(b, "out_valid", valid, room), flag(b, "out_last", end, room));
    let (fails, succeeds) = (b.and(end, verdict.failed), b.and(end, !verdict.failed));
    let failed = flag(b, "out_failed", fails, room);
    let count = b.mask(&verdict.count, succeeds);
    let count = b.delay("out_count", &count, room);
    let position = stage(b, "out_position", &verdict.position, room);
    offer(b, layout, skid, (&data, valid, last), layout.spare);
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

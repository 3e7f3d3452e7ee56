//! The Viterbi decoder.
//!
//! ```text
//! s_axis ─▶ steps ─▶ issue ─▶ branch metrics ─▶ butterflies ─▶ survivors ─▶ traceback ─▶ reader ─▶ m_axis
//!                      ▲                                                                  │
//!                      └──────────────────────── space in the ring ───────────────────────┘
//! ```
//!
//! Nothing stalls between the issue and the reader: a step is issued only if it will find its column.

use super::metrics::{decisions, metric_bits};
use super::settings::{COUNT_BITS, Settings};
use super::steps::{Marks, steps};
use super::survivors::{RESERVE, Ring, Traced, Written, trace};
use crate::circuit::Circuit;
use crate::circuit::counter::{self, Counter, Jump};
use crate::error::Result;
use crate::hdl::{Beat, Bit, Builder, Ram, Signal, Stream, Word, section, when};
use crate::options::Target;

/// The registers on the way of a step, or a few more.
const PIPELINE: usize = 24;

pub(super) fn build(settings: &Settings, target: Target) -> Result<Circuit> {
    let (ring, outputs) = (Ring::new(settings), settings.code.outputs());
    let module = Builder::new();
    let steps = steps(settings, ring.row);

    section(
        "issue",
        "A step goes on when the ring has space, and any traceback that it asks for can wait",
    );
    let (has_space, reserved) = (Bit::register("has_space"), Bit::register("reserved"));
    let anew = Jump { when: steps.last, to: 0 };
    let block = Counter::jumping(
        "block",
        "steps between tracebacks",
        settings.traceback.block(),
        steps.fire(),
        anew,
    );
    let asks = (block.last | steps.last).named("asks_for_traceback");
    let goes = (has_space & !(reserved & asks)).named("may_issue");
    let (phase, completes) = counter::binary("fold_phase", settings.fold, steps.valid & goes);
    steps.ready.drive(goes & (completes | !steps.valid));
    let hard: Word = steps.data.lanes(settings.soft.bits).map(Word::top).collect();
    let user = steps.user.append(hard).append(asks & completes);
    let clock = Beat { valid: steps.valid & goes, keep: phase, user, ..steps.beat };
    let decided = decisions(settings, target, clock)?;

    section("ring", "Each step has a column: its decisions, its marks, and later its bit");
    let (phase, (marks, rest)) = (decided.keep, decided.user.split_at(steps.user.width()));
    let completes = decided.valid & !(!phase).any();
    let (column, _) = counter::binary("write_column", ring.columns, completes);
    let written = Written {
        valid: decided.valid,
        decisions: decided.data,
        phase,
        column,
        asks: rest.top(),
        ends_frame: decided.last,
    };
    let notes = Notes::write(settings, Marks::of(marks), rest.slice(..outputs), column, completes);
    let traced = trace(settings, ring, &written);
    section("issue", "");
    reserved.clear_when(traced.starts).set_when(steps.fire() & asks);

    let read = Word::register("read_column", column.width());
    let in_use = (column - read).slice(RESERVE.ilog2() as usize..);
    has_space.drive((!in_use).any());
    let bits = Stream::from_pipeline(|| reader(settings, ring, read, notes, &traced));
    let message = settings.bus(1, 1);
    (bits.map(|beat| Beat { data: message.pack(beat.data), ..beat }))
        .output("A bit of the message", "The last bit of a frame");
    bits.user.output(
        "error_count",
        "With tlast: the received bits that differ from the result's codeword",
    );
    Ok(described(settings, ring, module.finish().map(|netlist| Circuit::new(netlist, 0))?))
}

/// What the reader must know of a column.
struct Notes {
    emits: Bit,
    emits_last: Bit,
    /// Only for `error_count`, as are the others.
    wraps: Bit,
    counted: Word,
    hard: Word,
}

impl Notes {
    fn write(settings: &Settings, marks: Marks, hard: Word, column: Word, enable: Bit) -> Ram {
        let is_circular = settings.code.is_tail_biting();
        let mut word = Word::from_iter([marks.emits, marks.emits_last]);
        if settings.counts_errors {
            let counted = marks.known & (marks.emits | !is_circular);
            word = Word::concat([
                word,
                counted,
                hard,
                Word::from(marks.wraps).resize(is_circular.into()),
            ]);
        }
        let ram = Ram::new("notes", 1 << column.width(), word.width()).collision_free();
        when(enable, || ram.write(column, word));
        ram
    }

    fn of(word: Word, outputs: usize) -> Self {
        let word = word.resize(2 * outputs + 3);
        let [counted, hard] = [0, 1].map(|at| word.slice(2..).lane(at, outputs));
        Self { emits: word.bit(0), emits_last: word.bit(1), wraps: word.top(), counted, hard }
    }
}

/// A bit leaves K-1 columns after its own, when it is known not to be a tail's.
fn reader(settings: &Settings, ring: Ring, column: Word, notes: Ram, traced: &Traced) -> Beat {
    let (memory, outputs) = (settings.code.memory(), settings.code.outputs());
    section("reader", "Reads the decided bits in their order");
    let (place, row) = ring.split(column);
    let reads = !row.equals(traced.floor);
    column.drive_when(reads, column + 1);
    let (valid, notes) = (reads.registered("read_valid"), Notes::of(notes.read(column), outputs));
    let mut bit =
        place.delayed("read_place").choose(&Vec::from_iter(traced.bits.read(row).lanes(1))).bit(0);
    if notes.wraps != Bit::ZERO {
        // The result's codeword goes on with the result's own first bits.
        let opening = when(valid & notes.wraps, || bit.data_history("opening", memory));
        bit = (notes.wraps & notes.emits).mux(opening[memory], bit);
    }
    let window = when(valid, || bit.history("state", memory));
    let beat = Beat::new(valid & notes.emits, window[memory].into(), valid & notes.emits_last)
        .delayed("bit");
    if !settings.counts_errors {
        return beat;
    }

    section("count", "Encodes the result again, and counts where the received bits differ");
    let differ =
        ((settings.label(&window) ^ notes.hard) & notes.counted & valid).registered("differ");
    let (total, overflow) =
        (Word::register("errors", COUNT_BITS), Bit::register("too_many_errors"));
    let beat = beat.delayed("counted");
    let sum = (total & !beat.last).widening_add(differ.count_ones());
    total.drive(sum.resize(COUNT_BITS));
    overflow.clear_when(beat.last).set_when(sum.top());
    Beat { user: total | overflow, ..beat }
}

fn described(settings: &Settings, ring: Ring, circuit: Circuit) -> Circuit {
    let Settings { code, fold, traceback, soft, .. } = settings;
    let (depth, span) = (traceback.depth, traceback.depth + traceback.block());
    let laps = if code.is_tail_biting() { settings.most_bits + 2 * depth } else { 0 };
    let beats = settings.most_beats();
    let latency = beats.max(*fold) * (laps + span + code.memory()) + span / ring.row + PIPELINE;
    let clocks = if *fold == 1 { "1 clock".into() } else { format!("{fold} clocks") };
    let clocks = if beats > *fold { clocks + ", or its beats if those are more" } else { clocks };
    let frames = match code.is_tail_biting() {
        true => format!("a frame takes two laps or more, and {depth} steps"),
        false => format!("a frame of {} steps or more takes at most {depth} steps more", 4 * depth),
    };
    Circuit { latency, ..circuit }
        .says("values", soft.describe())
        .says("bit order", settings.bus(settings.lanes, soft.bits).describe("s_axis_tdata"))
        .says(
            "method",
            format!(
                "Viterbi: {} butterflies for {} states, path metrics of {} bits",
                code.states() / 2 / fold,
                code.states(),
                metric_bits(settings)
            ),
        )
        .says("traceback", format!("{depth} steps or more, in a ring of {}", ring.columns))
        .says("promise", "none: a wrong result looks like a right one, so check frames with a CRC")
        .says("rate", format!("a step takes {clocks}; {frames}"))
        .says("latency", format!("at most {latency} clocks from a step to its bit, without stalls"))
}

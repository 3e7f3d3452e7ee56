//! What a protected memory claims. The monitor follows one word, which may be any.

use super::settings::Settings;
use crate::check::Monitor;
use crate::check::monitor::later;
use crate::code::BlockCode;
use crate::hdl::{Bit, Signal, Word, inline, when, width_for};
use crate::netlist::Netlist;
use crate::options::External;

/// The watched word, as the user has written it.
#[derive(Clone, Copy)]
struct Written {
    data: Word,
    errors: Word,
    /// Its errors are within reach, and were at each partial write since the last whole one.
    is_good: Bit,
}

fn has_two(bits: impl IntoIterator<Item = Bit>) -> Bit {
    bits.into_iter().fold([Bit::ZERO; 2], |[one, two], bit| [one | bit, two | (one & bit)])[1]
}

/// A write to the word waits in the register before the array.
fn is_queued(monitor: &Monitor, address: Word) -> Bit {
    // With one port, one register has the address of both.
    let own = monitor.register("store_address");
    let queued = if own.is_empty() { monitor.register("load_address") } else { own };
    monitor.flip_flop("storing") & queued.equals(address)
}

/// The watched word of an array outside, which must give what was last written to it.
fn outside(monitor: &Monitor, ports: External, address: Word, words: usize) -> Word {
    let is_at = |port: &str| monitor.port(port).equals(address);
    let [stores, loads] = match ports {
        External::OnePort => {
            let (is_used, writes) =
                (monitor.flag("mem_en") & is_at("mem_addr"), monitor.flag("mem_write"));
            [is_used & writes, is_used & !writes]
        }
        External::TwoPorts => ["write", "read"]
            .map(|it| monitor.flag(&format!("mem_{it}_en")) & is_at(&format!("mem_{it}_addr"))),
    };
    let word = when(stores, || monitor.port("mem_write_data").delayed("array_word"));
    let is_written = Bit::register("array_is_written");
    is_written.set_when(stores);
    let is_cleared = monitor.flip_flop("cleared") | address.less_than(monitor.register("sweep"));
    let claim =
        monitor.invariant("a cleared word is written").when(is_cleared & address.less_than(words));
    claim.holds(is_written | is_queued(monitor, address));
    let given =
        monitor.given("the array gives the word that was last written, a clock after a read");
    let data = monitor.data(monitor.port("mem_read_data"));
    given
        .when((loads & is_written).registered("array_answers"))
        .equal(data, word.delayed("array_answer"));
    word
}

/// The controller's own states.
fn control(monitor: &Monitor, Settings { words, latency, .. }: Settings) {
    let [cleared, judged, owed] = ["cleared", "judged", "owed"].map(|name| monitor.flip_flop(name));
    let (ready, sweep) = (monitor.flag("ready"), monitor.register("sweep"));
    let scrubbing = monitor.register("checking").append(judged);
    let merging = monitor.register("merge_phase").append(monitor.flip_flop("write_late"));
    let (claim, stores) = (|text| monitor.invariant(text), monitor.flip_flop("merge_storing"));
    claim("the sweep is in range").holds(sweep.less_than(words));
    claim("clearing comes first")
        .when(!cleared)
        .zero(scrubbing.append(merging).append(ready).append(stores));
    claim("the scrubber has one word").holds(!has_two(scrubbing) & (judged | !owed));
    claim("one write is under way").holds(!has_two(merging.append(stores).append(ready)));

    let longest = words.max(latency + 1);
    let waited = Word::register("waited", width_for(longest + 1));
    waited.clear_when(ready).drive(waited + 1);
    claim("clearing takes a clock a word").when(!cleared).holds(waited.equals(sweep));
    claim("a write is soon done")
        .when(cleared & !ready)
        .after(latency + 3)
        .holds(waited.at_most(latency));
    let text = "it is ready after the clocks that the header states";
    monitor.timing(text).when(!ready).holds(waited.less_than(longest));
}

/// The core's registers and the array hold the watched word.
fn storage(
    monitor: &Monitor,
    settings: Settings,
    address: Word,
    word: Written,
    stored: Word,
    (code, encoded): (&BlockCode, &dyn Fn(Word) -> Word),
) {
    let [cleared, owed] = ["cleared", "owed"].map(|name| monitor.flip_flop(name));
    let (ready, sweep) = (monitor.flag("ready"), monitor.register("sweep"));
    let [writes, reads] = ["write_en", "read_en"].map(|port| monitor.flag(port) & ready);
    let own =
        [reads, monitor.flip_flop("write_late"), monitor.register("merge_phase").resize(1).any()];
    let repairs = owed & sweep.equals(address);
    let is_repaired = Bit::register("is_repaired");
    is_repaired
        .clear_when(writes & monitor.port("write_addr").equals(address))
        .set_when(repairs & !writes & !(Bit::any(own) & settings.has_one_port()));

    let stored = is_queued(monitor, address)
        .mux(monitor.register("store_codeword").resize(stored.width()), stored);
    let (repair, depth) = (monitor.data(monitor.register("repair")), settings.latency + 2);
    let claim =
        |text| monitor.invariant(text).when(word.is_good & address.less_than(settings.words));
    let blank = Word::concat([word.data, word.errors, repair, Word::from(!word.is_good)]);
    monitor.invariant("nothing is written before the clearing").when(!cleared).zero(blank);
    if settings.scrub {
        claim("the scrubber has the word")
            .when(repairs & !monitor.flip_flop("write_late"))
            .after(depth)
            .equal(repair, word.data);
    }
    let is_settled = cleared.mux(ready, address.less_than(sweep));
    let depth = if settings.byte_enables { depth } else { 2 };
    let claim = || claim("the array has the word").when(is_settled).after(depth);
    let (clean, mut data) = (stored ^ (word.errors & !is_repaired), word.data);
    if settings.byte_enables {
        // A byte hangs on one strobe and the checks on none, so no claim goes through all strobes.
        let wrong = (clean ^ encoded(data)).select(&code.data_positions, code.field.symbol_bits());
        wrong.lanes(8).for_each(|byte| claim().zero(byte));
        data = data ^ wrong;
    }
    claim().equal(clean, encoded(data));
}

/// `corrects` tells whether one wrong bit is within reach.
pub(super) fn state(
    monitor: &Monitor,
    (code, encoder): (&BlockCode, &Netlist),
    corrects: bool,
    settings: Settings,
) {
    let Settings { words, latency, .. } = settings;
    let address = monitor.watched(width_for(words - 1));
    let (ready, strobe) = (monitor.flag("ready"), monitor.port("write_strobe"));
    let [data, inject] = ["data_in", "inject"].map(|port| monitor.data(monitor.port(port)));
    let [writes, reads] = ["write", "read"].map(|verb| {
        let is_watched =
            monitor.port(&format!("{verb}_addr")).equals(address) & address.less_than(words);
        monitor.flag(&format!("{verb}_en")) & ready & is_watched
    });
    let word = Written {
        data: Word::register("data", data.width()),
        errors: Word::register("errors", inject.width()),
        is_good: Bit::register_from("is_good", Bit::ONE),
    };
    let is_light = |errors: Word| !if corrects { has_two(errors) } else { errors.any() };
    when(writes, || {
        let strobe = if strobe.is_empty() { Bit::ONE.into() } else { strobe };
        let [new, old] = [data, word.data].map(|it| it.lanes(data.width() / strobe.width()));
        word.data.drive(
            new.zip(old).zip(strobe).map(|((new, old), taken)| taken.mux(new, old)).collect(),
        );
        word.errors.drive(inject);
        word.is_good.drive(is_light(inject) & (Bit::all(strobe) | word.is_good));
    });
    monitor.invariant("a good word has few errors").when(word.is_good).holds(is_light(word.errors));

    let stored = match settings.external {
        Some(ports) => outside(monitor, ports, address, words),
        None => monitor.stored("memory", inject.width()),
    };
    let covered = encoder.input("addr_in").map_or(0, |port| port.bits.len());
    let encoded = |data: Word| {
        let inputs = [("data_in", data), ("addr_in", address.resize(covered))];
        inline("code_", encoder, &inputs).word("code_out")
    };
    storage(monitor, settings, address, word, stored, (code, &encoded));

    let answers = later("answers", monitor.flag("read_en") & ready, Bit::ZERO, latency);
    let claim = monitor.property("each read gets one answer, after its latency").after(latency);
    claim.equal(monitor.flag("valid_out"), answers);
    let is_due = later("is_due", reads & word.is_good, Bit::ZERO, latency);
    let expected = later("expected", word.data, Word::zeros(data.width()), latency);
    let errors = if corrects { ", even with a wrong bit in it" } else { "" };
    let text = format!("a read gives the last word written, or zero after a reset{errors}");
    let claim = || monitor.property(&text).when(is_due).after(latency);
    claim().equal(monitor.port("data_out"), expected);
    claim().holds(!monitor.flag("uncorrectable"));
    control(monitor, settings);
    monitor.warms_up(words);
    monitor.leaves_out("words with more errors, and the other outputs");
}

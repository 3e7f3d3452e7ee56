//! What scramblers and patterns must give, from the model's recurrence, a bit at a time.

use super::line::Line;
use super::state::State;
use crate::check::Monitor;
use crate::check::monitor::{Bounds, Streams};
use crate::circuit::packet;
use crate::cores::End;
use crate::families::scrambler::model::Mode;
use crate::hdl::{Beat, Bit, Signal, Word};

const MODEL: &str = "every word is the model's";

/// What `data` becomes, and the past after it. A past has its oldest bit lowest.
fn run(line: &Line, end: End, past: Word, data: Word) -> (Word, Word) {
    let (code, mut past) = (&line.code, Vec::from_iter(past));
    let pass = |bit: Bit| {
        let feedback = Bit::parity(code.terms().map(|term| past[past.len() - term]));
        let out = bit ^ feedback ^ code.is_inverted();
        past.push(if code.mode == Mode::SelfSync { end.pick(out, bit) } else { feedback });
        out
    };
    (data.map(pass), past[data.width()..].iter().copied().collect())
}

pub(super) fn words(monitor: &Monitor, line: &Line, end: End) {
    let (code, bus) = (&line.code, line.bus());
    let valid = monitor.flag("valid_in") | monitor.flag("en");
    let data = bus.unpack(monitor.data(monitor.port("data_in")).resize(line.width));
    let past = State::new("past", line.past_of(monitor.data(monitor.port("seed"))), line.reset);
    monitor.data(past.register);
    let (word, next) = run(line, end, past.present(monitor.flag("start")), data);
    past.drive_when(valid, next);

    let own =
        Word::concat(["past", "sent", "received"].map(|name| monitor.data(monitor.register(name))));
    let own = own.slice(own.width() - code.degree()..) ^ Bit::from(code.is_inverted());
    monitor.twin().register("after_reset", past.after_reset);
    monitor
        .invariant("the register has the past")
        .when(!past.after_reset)
        .equal(own, past.register);
    let (valid, word) = (valid.registered("expected_valid"), word.delayed("expected"));
    monitor.property(MODEL).equal(monitor.flag("valid_out"), valid);
    monitor.property(MODEL).when(valid).equal(monitor.port("data_out"), bus.pack(word));
}

pub(super) fn checker(monitor: &Monitor) {
    let [valid, locked] = ["valid_out", "locked"].map(|port| monitor.flag(port));
    let text = "each word gets one answer, which shows errors only while it is locked";
    monitor.property(text).equal(valid, monitor.flag("valid_in").registered("expected_valid"));
    monitor.property(text).when(!(valid & locked)).zero(monitor.port("error_out"));
    monitor.leaves_out("when it locks, and which errors it shows");
}

pub(super) fn stream(monitor: &Monitor, line: &Line, end: End) {
    monitor.frames(Bounds { beats: None, in_flight: 2, wait: 2 });
    let (Streams { input, fresh, .. }, bus) = (monitor.streams(), line.bus());
    let (start, data) =
        (line.past_of(monitor.data(monitor.port("seed"))), bus.unpack(monitor.data(input.data)));
    monitor.within(monitor.pipeline(Bit::ZERO), fresh, || {
        let is_additive = line.code.mode == Mode::Additive;
        let initial = if is_additive { Word::zeros(start.width()) } else { start };
        let past = monitor.data(Word::register_from("past", initial));
        let opens = if is_additive { packet::opens(input) } else { Bit::ZERO };
        let kept = match input.keep.is_empty() || is_additive {
            true => Bit::ONE.into(),
            false => packet::filled(input.keep, !input.last),
        };
        let (mut word, mut next) = (Word::EMPTY, opens.mux(start, past));
        let own = monitor.data(monitor.register("past"));
        monitor
            .invariant("the register has the past")
            .when(!(opens & line.is_seeded))
            .equal(own, next);
        monitor.twin().register("opens_packet", opens);
        let mut running = next;
        for (byte, is_kept) in data.lanes(line.width / kept.width()).zip(kept) {
            let (out, after) = run(line, end, running, byte);
            (word, next, running) = (word.append(out), is_kept.mux(after, next), after);
        }
        past.drive_when(input.valid, next);
        monitor.offers(
            Beat { data: bus.pack(word), ..input }.delayed("expected"),
            Bit::ONE.into(),
            1,
        );
    });
}

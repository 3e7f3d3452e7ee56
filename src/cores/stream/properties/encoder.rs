//! The encoder beside a model that divides by the code's polynomial a symbol at a time.

use crate::check::Monitor;
use crate::check::monitor::{Bounds, Streams};
use crate::circuit::field;
use crate::code::BlockCode;
use crate::cores::stream::layout::BlockLayout;
use crate::cores::stream::remainder::generator;
use crate::cores::stream::{encoder, lanes};
use crate::hdl::{Beat, Bit, Signal, Word, width_for};

/// The check symbols, the first lowest, after more symbols of a message.
fn divided(code: &BlockCode, checks: Word, symbols: Word) -> Word {
    let (field, bits, r) = (&code.field, code.field.symbol_bits(), code.redundancy());
    let taps = generator(code).padded(r);
    field::from_port(code, symbols).lanes(bits).fold(checks, |checks, symbol| {
        let feedback = field::subtract(field, checks.resize(bits), symbol);
        let fed =
            Word::concat(taps[..r].iter().rev().map(|&tap| field::scale(field, tap, feedback)));
        field::subtract(
            field,
            checks.slice(bits..).resize(checks.width()),
            fed.resize(checks.width()),
        )
    })
}

/// What the code adds to a beat, and what pads its last.
fn inversion(code: &BlockCode, layout: &BlockLayout, beat: Word) -> Word {
    let symbol = |beat: usize, lane: usize| match layout.position(beat, lane) {
        Some(at) => code.offset.as_ref().map_or(0, |offset| offset[at].into()),
        None if layout.pads_with && beat * layout.lanes + lane >= layout.fill => u128::MAX,
        None => 0,
    };
    let mask = |beat| {
        Word::concat((0..layout.lanes).map(|lane| Word::constant(symbol(beat, lane), layout.bits)))
    };
    beat.choose(&Vec::from_iter((0..layout.beats).map(mask)))
}

pub(in crate::cores::stream) fn encoder(monitor: &Monitor, code: &BlockCode, layout: &BlockLayout) {
    let layout = &encoder::cut(code, layout);
    let &BlockLayout { lanes, bits, data_beats, beats, spare, .. } = layout;
    let bounds = Bounds {
        beats: Some(data_beats),
        in_flight: 4 + layout.settings.cuts.sender,
        wait: 3 + layout.settings.cuts.sender,
    };
    monitor.frames(bounds);
    let (Streams { input, fresh, .. }, field) = (monitor.streams(), &code.field);
    let data = if field.characteristic() == 2 { monitor.data(input.data) } else { input.data };
    let count = Word::register("beat", width_for(beats - 1));
    let (checking, first) = (!count.less_than(data_beats), !count.any());
    monitor.within(monitor.pipeline(checking), fresh, || {
        let valid = input.valid | checking;
        let (strength, held) = super::strength(monitor, layout, first, valid);
        let of_strength = |strength: Word, word: &dyn Fn(&BlockCode, &BlockLayout) -> Word| {
            strength.choose(&Vec::from_iter(
                layout.codes(code).zip(layout.each()).map(|it| word(it.0, it.1)),
            ))
        };
        let last_data = !checking & (input.last | count.equals(data_beats - 1));
        let beat = last_data.mux(Word::from(data_beats - 1).resize(count.width()), count);
        let last = layout.at_strength(strength, |each| beat.equals(each.beats - 1).into()).any();
        count.clear_when(last).drive_when(valid, beat + 1);
        super::counter(monitor, layout, count, held);
        monitor.twin().register("checking", checking);

        let (size, data) = (code.redundancy() * bits, layout.bus.unpack(data));
        let (fill, rest) = data.split_at(layout.fill * bits);
        let (own, tail) = (fill & !first).append(rest).split_at((lanes - spare) * bits);
        let is_sound = Bit::register_from("is_sound", Bit::ONE);
        let is_legal = field::holds_symbols(field, own.append(tail & !last_data));
        is_sound.drive_when(input.valid, is_sound & is_legal);
        let checks = Word::register("checks", size);
        let after_own = of_strength(strength, &|code, _| divided(code, checks, own));
        let after_all = of_strength(strength, &|code, _| divided(code, after_own, tail));
        let without =
            |checks: Word, sent: usize| checks.slice(size.min(sent * bits)..).resize(size);
        let next = last_data.mux(without(after_own, spare), after_all);
        checks.drive_when(valid, checking.mux(without(checks, lanes), next));

        let taps = &encoder::taps(code, layout);
        let register = &|name: &str, width: usize| monitor.register(name).resize(width);
        let (parts, lower, remainder) = encoder::remainder(code, layout, (taps, held), register);
        let previous = register("previous_tail", spare * bits);
        let claim = |text| monitor.invariant(text).when(is_sound);
        let is_within = !first & !checking;
        let all = Word::concat(parts.iter().map(|part| part.register).chain([
            lower,
            checks,
            previous & is_within,
        ]));
        claim("the registers hold symbols").holds(field::holds_symbols(field, all));
        let is_unused = |code: &BlockCode, lane: usize| {
            let sent = (code.redundancy().saturating_sub(lane + spare)).div_ceil(lanes);
            first | (lane >= code.redundancy()) | !count.less_than(data_beats + sent)
        };
        let unused = of_strength(held, &|code, _| {
            (0..size / bits).map(|lane| is_unused(code, lane)).collect()
        });
        claim("no check symbols are left over")
            .zero(checks.lanes(bits).zip(unused).map(|it| it.0 & it.1).collect());
        let behind = of_strength(held, &|code, _| divided(code, remainder, previous));
        let text = "the remainder is the model's, but for the spare lanes";
        claim(text).equal(is_within.mux(behind, without(remainder, spare)), checks);

        let on_port = |checks: Word, width: usize| field::to_port(code, checks.resize(width));
        let closing = last_data.mux(on_port(after_own, tail.width()), tail);
        let symbols = checking.mux(on_port(checks, layout.width()), own.append(closing));
        let mask = of_strength(strength, &|code, each| inversion(code, each, beat));
        let data = layout.bus.pack(field::add(field, symbols, mask));
        let keep = layout.at_strength(strength, |each| lanes::kept(layout, each.padding));
        let beat = Beat { keep: keep.map(|byte| byte | !last), ..Beat::new(valid, data, last) };
        let beat = (0..monitor.latency)
            .fold(beat, |beat, clock| beat.delayed(&format!("expected{clock}")));
        monitor.offers(beat, is_sound.into(), monitor.latency);
    });
    if field.characteristic() != 2 {
        monitor.leaves_out("the data after a bit pattern that is no symbol");
    }
}

//! Tail-biting: a frame is stored as it passes, and then sent round again.

use crate::circuit::counter::Counter;
use crate::hdl::{Beat, Bit, Ram, Signal, Stream, Word, section, when, width_for};

/// Whole laps of `margin` beats or more, then the lap of the message, and with `runs_on` `margin`
/// beats beyond it. A top bit in `user` marks the lap of the message. Beats past `most` are dropped.
pub(super) fn laps(input: Stream, most: usize, margin: usize, runs_on: bool) -> Stream {
    section("laps", "Stores a frame as it passes, and sends it round again");
    let ready = Bit::wire("ready");
    let [replaying, dropping, warm, in_message] =
        ["replaying", "dropping", "warm", "in_message"].map(Bit::register);
    let running_on = Word::register("running_on", usize::from(runs_on));
    let place = Word::register("place", width_for(most - 1));
    let end = Word::data_register("last_place", place.width());
    input.ready.drive(ready & (dropping | !replaying));

    let beat = when(ready, || {
        let stores = !replaying & input.valid & !dropping;
        let (moves, is_full) = (replaying | stores, place.equals(most - 1));
        dropping.clear_when(input.valid & input.last).set_when(stores & is_full & !input.last);
        let lap_ends = replaying.mux(place.equals(end), input.last | is_full);

        let counts = !(warm | in_message) | running_on.any();
        let passed =
            Counter::new("margin", "beats around the message", margin, moves & counts).last;
        let message_ends = in_message & lap_ends;
        let last = if runs_on { running_on.any() & passed } else { message_ends };
        when(moves, || {
            place.clear_when(lap_ends | last).drive(place + 1);
            replaying.drive((replaying | lap_ends) & !last);
            in_message
                .drive(lap_ends.mux((warm | passed) & !in_message & !running_on.any(), in_message));
            warm.drive((warm | passed) & !last);
            running_on.drive((running_on | message_ends) & !last);
        });

        let (ram, arriving) = (
            Ram::new("frame", most, input.data.width() + input.user.width()),
            input.data.append(input.user),
        );
        when(stores, || {
            end.drive(place);
            ram.collision_free().write(place, arriving);
        });
        let word = replaying.delayed("from_ram").mux(ram.read(place), arriving.delayed("passing"));
        let (data, user) = word.split_at(input.data.width());
        let beat = Beat::new(moves.registered("lap_valid"), data, last.registered("lap_last"));
        Beat { user: user.append(in_message.delayed("lap_of_message")), ..beat }
    });
    Stream { beat, ready }
}

//! The model's register beside the feedback loop, a bit at a time.

use super::{Input, Modelled, Sum};
use crate::check::Monitor;
use crate::check::monitor::later;
use crate::circuit::{field, packet};
use crate::families::crc::cores::schedule::count_bits;
use crate::hdl::{Bit, Signal, Word, when};

impl Sum<'_> {
    /// The model takes a word `behind` clocks after the ports, and the loop `ahead` clocks after that.
    pub fn model(&self, monitor: &Monitor, input: Input, [behind, ahead]: [usize; 2]) -> Modelled {
        let (crc, Input { valid, first, data, present, more, seed }) = (self.crc, input);
        let shift = |register: Word, bit: Bit| {
            let fed = Word::constant(crc.step(0, [true]), crc.width) & bit;
            field::linear_map(register, crc.width, |at| crc.step(1 << at, [false])) ^ fed
        };
        let (bits, start) = (self.word.in_order(crc, data), self.constant(crc.start()));
        let present = more.map_or(present, |more| packet::filled(present, more));
        let present = if present.is_empty() { Bit::ONE.into() } else { present };
        let register = monitor.data(Word::register_from("crc", start));
        let (is_sound, is_whole) =
            (Bit::register_from("is_sound", Bit::ONE), Bit::register_from("is_whole", Bit::ONE));
        let missing = Word::register("missing", count_bits(self.word, self.schedule.shift));
        when(valid, || {
            let before = first.mux(if seed.is_empty() { start } else { seed }, register);
            let bytes = bits.lanes(bits.width() / present.width()).zip(present);
            register.drive(bytes.fold(before, |register, (byte, is_there)| {
                is_there.mux(byte.bits().fold(register, shift), register)
            }));
            let (has_gap, is_empty) = (
                (present.slice(1..) & !present.resize(present.width() - 1)).any(),
                !present.bit(0),
            );
            is_sound.drive(!has_gap & (first | (is_sound & (is_whole | is_empty))));
            is_whole.drive(is_empty.mux(first | is_whole, present.top()));
            let lacks = (!present).count_ones().resize(missing.width());
            missing.drive(is_empty.mux(missing & !first, lacks));
        });
        let register = later("crc_later", register, start, ahead);
        let goes_on = is_whole & is_sound;
        let [is_sound, is_whole] = [("was_sound", is_sound), ("was_whole", is_whole)]
            .map(|(name, bit)| later(name, bit, Bit::ONE, ahead));

        let missing = later("was_missing", missing, Word::zeros(missing.width()), ahead);
        let own = self.bare(monitor.data(monitor.register("crc_value")));
        let own = missing.bits().enumerate().fold(own, |register, (bit, lacks)| {
            let earlier = |at: usize| crc.step_back(1 << at, 8 << bit);
            lacks.mux(field::linear_map(register, crc.width, earlier), register)
        });
        let claim = |text| monitor.invariant(text).when(is_sound).after(behind + ahead + 1);
        claim("whole words lack nothing").when(is_whole).zero(missing);
        claim("").register("missing_bytes", missing);
        claim("the loop has the model's register, with zeros for missing bytes")
            .equal(own, register);
        claim("").register("residue", self.residue(missing));
        Modelled { register, is_sound, goes_on }
    }
}

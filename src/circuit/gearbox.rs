//! Regroups the lanes of a stream into beats of another size.

use crate::hdl::{Beat, Signal, Stream, Word, when, width_for};

/// The lanes that each beat has, in turn from the start of a frame. On one side it is always the same.
#[derive(Clone, Copy)]
pub(crate) struct Gearbox<'a> {
    pub given: &'a [usize],
    pub wanted: &'a [usize],
    /// Of one lane.
    pub bits: usize,
}

impl Gearbox<'_> {
    /// The most lanes that are ever left over.
    fn stock(self) -> usize {
        let (mut given, mut wanted) =
            (self.given.iter().cycle(), self.wanted.iter().cycle().peekable());
        let clocks = 2 * self.given.iter().sum::<usize>() * self.wanted.iter().sum::<usize>();
        let clock = |level: &mut usize, _| {
            let need = **wanted.peek()?;
            *level += if *level < need { *given.next()? } else { 0 };
            *level -= if *level >= need { *wanted.next()? } else { 0 };
            Some(*level)
        };
        (0..clocks).scan(0, clock).max().unwrap_or(0)
    }

    /// `keep` marks the lanes of a beat, from lane 0 up, and `need` those that the next beat out is to
    /// have. Only the last beat of a frame has fewer; the lanes that it lacks hold anything.
    pub fn regroup(self, input: Stream, need: Word) -> Stream {
        let (bits, size, most) = (self.bits, self.stock(), need.width());
        let held = Word::register("stock_keep", size);
        let stock = Word::data_register("stock", size * bits);
        let ending = Word::register("stock_ends_frame", size.min(1));
        let covers = |keep: Word| !(need & !keep.resize(most)).any();
        let from_stock = covers(held) | ending.any();

        // A beat is only taken while the stock is short, so it never moves far.
        let level = held.resize(size.min(most - 1));
        let level = if level.is_empty() { level } else { level.count_ones() };
        let keep = held.resize(size + most)
            | (input.keep & !from_stock).shift_up(level, 1).resize(size + most);
        let arriving = input.data.shift_up(level, bits).resize((size + most) * bits);
        let lane = |(at, new): (usize, Word)| {
            if at < size { held.bit(at).mux(stock.lane(at, bits), new) } else { new }
        };
        let data: Word = arriving.lanes(bits).enumerate().map(lane).collect();

        let ends = ending.any() | (input.last & !from_stock);
        let always_fills = self.given.iter().all(|&lanes| lanes >= most);
        let leaves = covers(keep) | ends | always_fills;
        let taken = need.count_ones().resize(width_for(most));
        let rest_keep = leaves.mux(keep.shift_down(taken, most, 1, size), keep.resize(size));
        let rest =
            leaves.mux(data.shift_down(taken, most, bits, size * bits), data.resize(size * bits));
        let goes_on = rest_keep.resize(1).bit(0);

        let moves = from_stock | input.valid;
        let beat = Beat::new(moves & leaves, data.resize(most * bits), ends & !goes_on);
        let output = Stream::new(Beat { keep: keep.resize(most) & need, ..beat });
        input.ready.drive(output.ready & !from_stock);
        when(moves & output.ready, || {
            held.drive(rest_keep);
            stock.drive(rest);
            ending.drive(Word::from(ends & goes_on).resize(size.min(1)));
        });
        output
    }
}

//! Where the symbols of a beat lie on a port.

use crate::hdl::{Bit, Word};

/// Inside a core a beat is its symbols in the order of travel, the first lowest. On the port, bits
/// may be mirrored and spread over bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bus {
    pub lanes: usize,
    /// Of one symbol.
    pub bits: usize,
    /// Each byte of a binary beat has its first bit on top; so has a beat that is not whole bytes.
    pub msb_first: bool,
    /// Each symbol takes whole bytes. A binary beat is padded as a whole.
    pub byte_lanes: bool,
}

impl Bus {
    /// The bits of the port from one lane to the next.
    pub fn pitch(&self) -> usize {
        if self.byte_lanes && self.bits > 1 { self.bits.next_multiple_of(8) } else { self.bits }
    }

    /// Of the port.
    pub fn width(&self) -> usize {
        (self.lanes * self.pitch()).next_multiple_of(if self.byte_lanes { 8 } else { 1 })
    }

    /// For each bit of a beat, the bit of the port that carries it.
    fn places(self) -> impl Iterator<Item = usize> {
        (0..self.lanes * self.bits).map(move |bit| match self.bits {
            1 if self.msb_first && self.lanes.is_multiple_of(8) => bit ^ 7,
            1 if self.msb_first => self.lanes - 1 - bit,
            bits => bit / bits * self.pitch() + bit % bits,
        })
    }

    /// A beat as the port has it, with `spare` in the bits that carry nothing.
    pub fn spread<T: Copy>(&self, beat: &[T], spare: impl FnMut() -> T) -> Vec<T> {
        let mut port: Vec<T> = std::iter::repeat_with(spare).take(self.width()).collect();
        self.places().zip(beat).for_each(|(at, &bit)| port[at] = bit);
        port
    }

    /// The beat that a port carries.
    pub fn unpack(&self, port: Word) -> Word {
        self.places().map(|at| port.bit(at)).collect()
    }

    /// The port that carries a beat.
    pub fn pack(&self, beat: Word) -> Word {
        self.spread(beat.bits().as_slice(), || Bit::ZERO).into_iter().collect()
    }

    /// For a header: which bits of `port` come first.
    pub fn describe(&self, port: &str) -> String {
        let Self { lanes, bits, .. } = *self;
        let order = match (lanes, bits) {
            (1, _) => format!("a beat is {port}[{}:0]", bits - 1),
            (_, 1) if !self.msb_first => format!("{port}[0] is first"),
            (_, 1) if lanes.is_multiple_of(8) => {
                "the low byte of a beat is first, and in a byte the top bit".into()
            }
            (_, 1) => format!("{port}[{}] is first, and {port}[0] last", lanes - 1),
            _ => format!("symbol i of a beat is {port}[{}*i +: {bits}]", self.pitch()),
        };
        match self.width() == lanes * bits {
            true => order,
            false => order + "; the other bits are zeros out, and ignored in",
        }
    }
}

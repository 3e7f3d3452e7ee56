//! Cyclic redundancy checks, a bit at a time.

use crate::code::Status;
use crate::error::Result;
use crate::options::ByteOrder;

const MAX_WIDTH: usize = 128;

/// The parameters as catalogues give them: `poly` and `init` unreflected, `poly` without its top
/// bit. A `register` is the bare shift register, reflected where the input is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Crc {
    pub name: Option<&'static str>,
    pub width: usize,
    pub poly: u128,
    pub init: u128,
    pub xor_out: u128,
    pub reflect_in: bool,
    pub reflect_out: bool,
}

impl Crc {
    pub fn check_width(width: usize) -> Result<()> {
        let fits = (1..=MAX_WIDTH).contains(&width);
        refuse_if!(!fits, "a CRC of {width} bits is outside the limits")
            .hint(format!("--width runs from 1 to {MAX_WIDTH}"))
    }

    /// Refuses values wider than the CRC, and a polynomial without a constant term.
    pub fn checked(self) -> Result<Self> {
        let Self { width, poly, .. } = self;
        for (flag, value) in [("--init", self.init), ("--xor-out", self.xor_out)] {
            refuse_if!(value > self.mask(), "{flag} {value:#x} does not fit in {width} bits")
                .hint(format!("the largest value is {:#x}", self.mask()))?;
        }
        let (reflected, koopman) = (self.reflect(poly), self.poly_if_koopman());
        refuse_if!(poly & 1 == 0, "the polynomial {poly:#x} has no constant term").hint(format!(
            "--poly takes the normal form: for a reflected value that is {reflected:#x}, for a Koopman value {koopman:#x}"
        ))?;
        Ok(self)
    }

    pub fn mask(&self) -> u128 {
        u128::MAX >> (MAX_WIDTH - self.width)
    }

    pub fn reflect(&self, value: u128) -> u128 {
        value.reverse_bits() >> (MAX_WIDTH - self.width)
    }

    fn reflect_if(&self, reflect: bool, value: u128) -> u128 {
        if reflect { self.reflect(value) } else { value }
    }

    /// The polynomial with its top bit and without its constant term.
    pub fn koopman(&self) -> u128 {
        self.poly >> 1 | 1 << (self.width - 1)
    }

    /// The normal form, had `poly` been given in Koopman's.
    pub fn poly_if_koopman(&self) -> u128 {
        (self.poly << 1 | 1) & self.mask()
    }

    /// The register before a message.
    pub fn start(&self) -> u128 {
        self.reflect_if(self.reflect_in, self.init)
    }

    /// The register after these bits, in the order in which they enter.
    pub fn step(&self, register: u128, bits: impl IntoIterator<Item = bool>) -> u128 {
        let shift = |register: u128, bit: bool| {
            let feedback = (register >> (self.width - 1) & 1 == 1) != bit;
            register << 1 & self.mask() ^ if feedback { self.poly } else { 0 }
        };
        let plain = bits.into_iter().fold(self.reflect_if(self.reflect_in, register), shift);
        self.reflect_if(self.reflect_in, plain)
    }

    /// After how many bits a bit of the register leaves it.
    pub fn leaves_at(&self, bit: usize) -> usize {
        if self.reflect_in { bit } else { self.width - 1 - bit }
    }

    /// The register as it was before `zeros` zero bits entered.
    pub fn step_back(&self, register: u128, zeros: usize) -> u128 {
        let shift =
            |register: u128, _| register >> 1 ^ if register & 1 == 1 { self.koopman() } else { 0 };
        let plain = (0..zeros).fold(self.reflect_if(self.reflect_in, register), shift);
        self.reflect_if(self.reflect_in, plain)
    }

    /// The CRC that a register stands for.
    pub fn finish(&self, register: u128) -> u128 {
        self.reflect_if(self.reflect_in != self.reflect_out, register) ^ self.xor_out
    }

    /// The bits of a CRC in the order in which they follow its message.
    pub fn trailer(&self, value: u128) -> Vec<bool> {
        let value = self.reflect_if(!self.reflect_out, value);
        (0..self.width).map(|bit| value >> bit & 1 == 1).collect()
    }

    /// Ends `bits`, which enter `register`, with their CRC.
    pub fn close(&self, register: u128, mut bits: Vec<bool>) -> Vec<bool> {
        bits.extend(self.trailer(self.finish(self.step(register, bits.iter().copied()))));
        bits
    }

    /// Bytes and their CRC, which is whole bytes.
    pub fn packet(&self, data: &[u8]) -> Vec<u8> {
        let (sum, size) = (self.checksum(data), self.width / 8);
        let shift = |at| 8 * if self.reflect_out { at } else { size - 1 - at };
        data.iter().copied().chain((0..size).map(|at| (sum >> shift(at)) as u8)).collect()
    }

    /// The register after any message that ends with its own CRC.
    pub fn residue(&self) -> u128 {
        self.step(self.start(), self.trailer(self.finish(self.start())))
    }

    /// The verdict on the register after a message and its CRC.
    pub fn status(&self, register: u128) -> Status {
        if register == self.residue() { Status::Clean } else { Status::Uncorrectable }
    }

    /// Refuses bits that are too few to end with a CRC.
    pub fn check_received(&self, bits: usize) -> Result<()> {
        refuse_if!(bits < self.width, "{bits} bits cannot end with a CRC of {}", self.width)
            .hint("give the message, and then its CRC")
    }

    /// The bits of `data_in`, in the order in which they enter.
    pub fn feed_order(&self, data_width: usize, byte_order: ByteOrder) -> Vec<usize> {
        let lane = if data_width.is_multiple_of(8) { 8 } else { data_width };
        let index = |time: usize| {
            let (byte, bit) = (time / lane, time % lane);
            let byte =
                if byte_order == ByteOrder::Big { data_width / lane - 1 - byte } else { byte };
            byte * lane + if self.reflect_in { bit } else { lane - 1 - bit }
        };
        (0..data_width).map(index).collect()
    }

    /// The bits of some bytes, in the order in which they enter.
    pub fn bits_of<'a>(&self, bytes: &'a [u8]) -> impl Iterator<Item = bool> + Clone + use<'a> {
        let mirror = if self.reflect_in { 0 } else { 7 };
        bytes.iter().flat_map(move |&byte| (0..8).map(move |time| byte >> (time ^ mirror) & 1 == 1))
    }

    /// The register after these bytes.
    pub fn update(&self, register: u128, bytes: &[u8]) -> u128 {
        self.step(register, self.bits_of(bytes))
    }

    pub fn checksum(&self, bytes: &[u8]) -> u128 {
        self.finish(self.update(self.start(), bytes))
    }

    /// The CRC of `123456789`, by which catalogues tell algorithms apart.
    pub fn check_value(&self) -> u128 {
        self.checksum(b"123456789")
    }

    /// A value with all its hexadecimal digits.
    pub fn hex(&self, value: u128) -> String {
        format!("0x{value:0digits$x}", digits = self.width.div_ceil(4))
    }

    /// The options that define it without a name.
    pub fn parameters(&self) -> String {
        let [poly, init, xor_out] = [self.poly, self.init, self.xor_out].map(|it| self.hex(it));
        let switches = [(self.reflect_in, " --reflect-in"), (self.reflect_out, " --reflect-out")];
        let switches = switches.map(|(is_on, flag)| if is_on { flag } else { "" }).concat();
        format!("--width {} --poly {poly} --init {init} --xor-out {xor_out}{switches}", self.width)
    }
}

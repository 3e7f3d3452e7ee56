//! The shift register across one data word.

use itertools::{iterate, repeat_n};

use super::word::DataWord;
use crate::algebra::{Field, Matrix, Symbol};
use crate::check::vectors::values::number_of;
use crate::check::{Bench, Function, Job, Model, Plan, Values, pack};
use crate::circuit::{Circuit, field};
use crate::cores::{Core, Names, example};
use crate::error::Result;
use crate::families::crc::model::Crc;
use crate::hdl::{Builder, Signal, Word, section};
use crate::optimize::{Goal, Stages};

/// What each of so many bits adds to the register, in the order in which they enter.
fn effects(crc: &Crc, count: usize) -> Vec<u128> {
    let later = |&effect: &u128| crc.step(effect, [false]);
    let mut effects = Vec::from_iter(iterate(crc.step(0, [true]), later).take(count));
    effects.reverse();
    effects
}

/// The step, as what the register and the word each add to the next register.
pub(super) fn matrices(crc: &Crc, word: DataWord) -> Vec<(&'static str, Matrix)> {
    let zeros = || repeat_n(false, word.width);
    let of_register = Vec::from_iter((0..crc.width).map(|bit| crc.step(1 << bit, zeros())));
    let mut of_data = vec![0; word.width];
    for (bit, effect) in word.order(crc).into_iter().zip(effects(crc, word.width)) {
        of_data[bit] = effect;
    }
    let matrix = |columns: Vec<u128>| {
        let entry = |row: usize, at: usize| Symbol::from(columns[at] >> row & 1 == 1);
        Matrix::from_fn(crc.width, columns.len(), entry)
    };
    let title = "A, where the next register is A times the register plus B times the word";
    vec![(title, matrix(of_register)), ("B", matrix(of_data))]
}

/// The register after `bits` have entered.
///
/// A register bit meets the data bit that enters as it leaves, and the two have the same effect
/// from then on, so they are added once, before the matrix.
pub(super) fn advance(crc: &Crc, register: Word, bits: Word) -> Word {
    let (mut terms, mut effects) = (Vec::from_iter(bits), effects(crc, bits.width()));
    for (at, bit) in register.bits().enumerate() {
        let leaves_at = crc.leaves_at(at);
        if leaves_at < bits.width() {
            terms[leaves_at] = terms[leaves_at] ^ bit;
        } else {
            terms.push(bit);
            effects.push(crc.step(1 << at, bits.bits().map(|_| false)));
        }
    }
    field::linear_map(Word::from_iter(terms), crc.width, |term| effects[term])
}

#[derive(Debug)]
pub(super) struct Step {
    pub crc: Crc,
    pub word: DataWord,
    pub stages: Stages,
}

impl Core for Step {
    fn names(&self) -> Names {
        Names::new("CRC step", self.word.stem(&self.crc), "_step")
    }

    fn purpose(&self) -> &'static str {
        "Advances a CRC's register by one word of data. You keep the register, and start \
         and finish it."
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        example::words(&self.plan(job)?, job, bench)
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        matrices(&self.crc, self.word)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        let (crc, word) = (&self.crc, self.word);
        let module = Builder::new();
        let register = Word::input("crc_in", crc.width, "The register before the word");
        let data = Word::input("data_in", word.width, "A word of the message");
        section("step", "The shift register across one data word");
        advance(crc, register, word.in_order(crc, data)).output("crc_out", "The register after it");
        let form = if crc.reflect_in { "reflected" } else { "unreflected" };
        let start = crc.hex(crc.start());
        let register =
            format!("bare and {form}: a message starts from {start}; xor out is not applied");
        Ok(Circuit::new(module.finish()?, 0)
            .says("bit order", word.describe(crc))
            .says("register", register))
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        let (crc, order) = (&self.crc, self.word.order(&self.crc));
        Ok(Plan::Function(Model {
            function: Function::Linear,
            field: Field::binary(),
            ports: vec![("crc_in", crc.width), ("data_in", self.word.width)],
            cost: 0,
            answer: Box::new(move |input| {
                let (register, data) = input.split_at(crc.width);
                let bits = order.iter().map(|&bit| data[bit] == 1);
                let next = crc.step(number_of(&pack(register, 1)), bits);
                Values::new().number("crc_out", next, crc.width)
            }),
        }))
    }

    fn stages(&self) -> Option<Stages> {
        Some(self.stages)
    }
}

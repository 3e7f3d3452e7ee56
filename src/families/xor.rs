//! Any linear map over GF(2): the smallest family.

use std::sync::Arc;

use serde_json::json;

use crate::algebra::{Field, Matrix, Symbol};
use crate::check::{Bench, Function, Job, Model, Plan, Values, pack};
use crate::circuit::{Circuit, check_gates, field};
use crate::code::{Fingerprint, explain};
use crate::cores::{Core, Cores, End, Names, Request, example};
use crate::error::Result;
use crate::family::{
    Answer, Codec, Coder, Data, Family, Help, Inquiry, Lines, Question, Settings, Traps,
    check_message,
};
use crate::hdl::{Builder, Signal, Word, section};
use crate::input::{self, Expected};
use crate::optimize::{Goal, Stages};
use crate::options::Emit;
use crate::report::{Object, json, labelled, matrix_text};

/// Any linear map over GF(2)
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, `-`, or rows such as `110;011`: data_out = M data_in
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    matrix: String,
}

impl Family for Arguments {
    const HELP: Help = Help {
        example: ["xor --matrix '110;011'", "--target gates", "101", ""],
        options: &["--pipeline --register-inputs --msb-first"],
        lacks: &["decode", "rates"],
    };

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        input::read_matrix(&self.matrix, "matrix", &Field::binary(), &mut traps.notes)
    }
}

impl Codec for Matrix {
    fn describe(&self) -> Lines {
        let size = format!("{} x {}", self.height(), self.width());
        vec![("code".into(), format!("xor, a {size} matrix over GF(2)"))]
    }

    fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("xor");
        self.rows().for_each(|row| print.symbols(row));
        print.finish()
    }

    fn encode(&self, word: &[Symbol]) -> Result<Vec<Symbol>> {
        let binary = Field::binary();
        check_message(&binary, word, self.width()).map(|()| self.apply(&binary, word))
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        if !inquiry.json {
            let size = (self.height(), self.width());
            let rows = matrix_text(&Field::binary(), size, |row| self[row].to_vec());
            return Ok(labelled(&[self.identity(), vec![("matrix".into(), rows)]].concat()));
        }
        let mut object = Object::default();
        object.put("inputs", self.width());
        object.put("outputs", self.height());
        object.put("fingerprint", self.fingerprint());
        object.list("matrix", Some(self.rows().map(|row| json(&row))));
        Ok(object.finish())
    }

    fn answer(&self, Question { decoding, words, style, .. }: &Question) -> Result<()> {
        refuse_if!(*decoding, "xor has no decoder").hint("try `hdlgen encode`")?;
        let (field, length) = (&Field::binary(), self.width());
        words.answer(Expected::Word { field, length }, |text| {
            let (word, notation) = input::parse_word(text, field, length, style.msb_first)?;
            let product = self.encode(&word)?;
            let steps = style.steps(|| explain::product(self, &word, notation))?;
            let line = || notation.format(&product, field);
            Ok(style.show(steps, line, || json!({"codeword": product})))
        })
    }

    fn coder(&self, end: End, _: Settings) -> Result<Coder<'_>> {
        refuse_if!(end == End::Decoder, "xor has no decoder").hint("call `encode`")?;
        Ok(Box::new(|call| {
            refuse_if!(matches!(call.word, Data::Bytes(_)), "xor has no order of bytes")
                .hint("give an integer, the value of its port, or a list by position")?;
            let word = call.block(&Field::binary(), self.width(), false)?;
            Ok(Answer::sent(call.of_symbols(&self.encode(&word)?, 1)))
        }))
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        if !matches!(request.emit, Emit::Encoder | Emit::Testbench) {
            return Err(request.unavailable("xor").try_without("--emit"));
        }
        Ok(vec![Arc::new(Map { matrix: self.clone(), stages: request.stages(0)? })])
    }
}

#[derive(Debug)]
struct Map {
    matrix: Matrix,
    stages: Stages,
}

impl Core for Map {
    fn names(&self) -> Names {
        let stem = format!("xor_{}x{}", self.matrix.height(), self.matrix.width());
        Names::new("linear map", stem, "")
    }

    fn purpose(&self) -> &'static str {
        "Multiplies a vector of bits by a fixed matrix over GF(2), in XOR gates."
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        example::words(&self.plan(job)?, job, bench)
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        vec![("Matrix M", self.matrix.clone())]
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        let binary = Field::binary();
        let gates = field::cost_of_apply(&binary, &self.matrix);
        check_gates(gates, |error| error.hint("split the matrix"))?;
        let module = Builder::new();
        let data = Word::input("data_in", self.matrix.width(), "A bit for each column of M");
        section("sum", "data_out = M data_in");
        field::apply(&binary, &self.matrix, data).output("data_out", "A bit for each row of M");
        Ok(Circuit::new(module.finish()?, 0)
            .says("bit order", "column i is data_in[i], row j is data_out[j]"))
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        let (matrix, binary) = (&self.matrix, Field::binary());
        Ok(Plan::Function(Model {
            function: Function::Linear,
            field: binary.clone(),
            ports: vec![("data_in", matrix.width())],
            cost: matrix.width() * matrix.height(),
            answer: Box::new(move |input| {
                Values::new().word("data_out", pack(&matrix.apply(&binary, input), 1))
            }),
        }))
    }

    fn stages(&self) -> Option<Stages> {
        Some(self.stages)
    }
}

//! Any linear map over GF(2).

use std::sync::Arc;

use super::part::{Core, Cores};
use super::request::Request;
use crate::algebra::{Field, Matrix};
use crate::check::job::Job;
use crate::check::model::{Function, Model};
use crate::check::plan::Plan;
use crate::check::vectors::values::{Values, pack};
use crate::circuit::{Circuit, check_gates, field};
use crate::error::Result;
use crate::hdl::{Builder, Signal, Word, section};
use crate::optimize::{Goal, Stages};
use crate::options::Emit;

#[derive(Debug)]
struct Map {
    matrix: Matrix,
    stages: Stages,
}

pub(super) fn cores(matrix: &Matrix, request: &mut Request) -> Result<Cores> {
    if !matches!(request.emit, Emit::Encoder | Emit::Testbench) {
        return Err(request.unavailable("xor").try_without("--emit"));
    }
    Ok(vec![Arc::new(Map { matrix: matrix.clone(), stages: request.stages(0)? })])
}

impl Core for Map {
    fn title(&self) -> &'static str {
        "linear map"
    }

    fn stem(&self) -> String {
        format!("xor_{}x{}", self.matrix.height(), self.matrix.width())
    }

    fn suffix(&self) -> &'static str {
        ""
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        vec![("Matrix M", self.matrix.clone())]
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        let binary = Field::binary();
        check_gates(field::cost_of_apply(&binary, &self.matrix), |error| {
            error.hint("split the matrix")
        })?;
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

//! Any linear map over GF(2).

use super::{Circuit, check_gates, field};
use crate::algebra::{Field, Matrix};
use crate::error::Result;
use crate::netlist::Builder;

pub(crate) fn build(matrix: &Matrix) -> Result<Circuit> {
    let binary = Field::binary();
    check_gates(field::cost_of_apply(&binary, matrix), "split the matrix")?;
    let mut b = Builder::new();
    let data = b.input("data_in", matrix.width());
    b.section("sum", "data_out = M data_in");
    let sums = field::apply(&mut b, &binary, matrix, &data);
    b.output("data_out", &sums);
    Ok(Circuit::new(b.finish(), 0)
        .says("bit order", "column i is data_in[i], row j is data_out[j]"))
}

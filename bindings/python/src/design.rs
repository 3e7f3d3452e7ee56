//! `Design`: the circuits.

use std::sync::Arc;

use hdlgen::binding;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::errors::warn;
use crate::work;

/// The circuits that the command generates from these words, optimised and checked as there.
///
/// >>> design = Design("hamming --n 7 --k 4")
/// >>> [(port.name, port.width) for port in design.modules[0].ports]
/// [('data_in', 4), ('code_out', 7)]
#[pyclass(module = "hdlgen", frozen)]
pub struct Design(Arc<hdlgen::Design>);

#[pymethods]
impl Design {
    #[new]
    fn new(py: Python, words: String) -> PyResult<Self> {
        let design = Self(Arc::new(work::long(py, move || words.parse())?));
        warn(py, &design.notes()).map(|()| design)
    }

    /// The file that the command writes: Verilog, unless the words have a --format.
    fn text(&self, py: Python) -> PyResult<String> {
        let design = self.0.clone();
        work::long(py, move || design.text())
    }

    /// Where the code or the circuits may not be what was meant. Each was also a warning.
    #[getter]
    fn notes(&self) -> Vec<String> {
        [self.0.code().notes(), self.0.notes()].concat()
    }

    /// The top modules, the encoder first.
    #[getter]
    fn modules(&self) -> Vec<Module> {
        let port = |binding::Port { name, direction, width }| Port { name, direction, width };
        let module = |binding::Module { name, latency, ports }| Module {
            name,
            latency,
            ports: ports.into_iter().map(port).collect(),
        };
        binding::modules(&self.0).into_iter().map(module).collect()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(format!("Design({})", PyString::new(py, &self.0.command()).repr()?))
    }
}

/// A top module of a design.
#[pyclass(module = "hdlgen", frozen, get_all, eq)]
#[derive(PartialEq)]
pub struct Module {
    /// As in the text.
    name: String,
    /// In clocks, and 0 without registers. The module's header says between which events.
    latency: usize,
    /// In the order of their declaration, with the clock and the reset first.
    ports: Vec<Port>,
}

#[pymethods]
impl Module {
    fn __repr__(&self) -> String {
        format!("<Module {}, latency {}>", self.name, self.latency)
    }
}

/// A port of a module.
#[pyclass(module = "hdlgen", frozen, get_all, eq, skip_from_py_object)]
#[derive(Clone, PartialEq)]
pub struct Port {
    /// As in the text.
    name: String,
    /// "input" or "output".
    direction: &'static str,
    /// In bits.
    width: usize,
}

#[pymethods]
impl Port {
    fn __repr__(&self) -> String {
        format!("<Port {} {}, width {}>", self.direction, self.name, self.width)
    }
}

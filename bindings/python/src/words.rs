//! Words between Python's objects and the model's forms.

use hdlgen::binding::{Call, Data};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyInt, PyMemoryView, PyString};

use crate::errors::Error;

pub fn data(word: &Bound<PyAny>) -> PyResult<Data> {
    let py = word.py();
    if let Ok(bytes) = word.cast::<PyBytes>() {
        return Ok(Data::Bytes(bytes.as_bytes().into()));
    } else if word.is_instance_of::<PyByteArray>() || word.is_instance_of::<PyMemoryView>() {
        return data(&py.get_type::<PyBytes>().call1((word,))?);
    }
    // numpy's integers and cocotb's values are no `int`, but have an index. Arrays refuse theirs.
    if word.is_instance_of::<PyInt>() || word.hasattr("__index__")? {
        match word.extract() {
            Err(error) if PyErr::is_instance_of::<PyTypeError>(&error, py) => {}
            value => return value.map(Data::Port),
        }
    }
    let list = match word.extract() {
        Ok(list) => Ok(Data::List(list)),
        Err(error) if PyErr::is_instance_of::<PyOverflowError>(&error, py) => {
            return Err(Error::new_err("a number of the list is too large for any symbol"));
        }
        Err(_) => word.extract().map(Data::Reals),
    };
    list.map_err(|_| {
        let hint = match word.is_instance_of::<PyString>() {
            true => "for text give text.encode(), and for hexadecimal bytes.fromhex(text)",
            false => "give one word at a time",
        };
        PyTypeError::new_err(format!("a word is bytes, an int or a list of numbers\nhint: {hint}"))
    })
}

/// A width or a position.
pub fn count(what: &str, number: &Bound<PyAny>) -> PyResult<usize> {
    number.extract().map_err(|error: PyErr| {
        match error.is_instance_of::<PyTypeError>(number.py()) {
            true => error,
            false => Error::new_err(format!("{number} is no {what}\nhint: count from 0")),
        }
    })
}

/// About the bits or values of a word.
pub fn size(call: &Call) -> u64 {
    match &call.word {
        Data::Bytes(bytes) => 8 * bytes.len() as u64,
        Data::Port(_) => call.width.unwrap_or(0) as u64,
        Data::List(list) => list.len() as u64,
        Data::Reals(reals) => reals.len() as u64,
    }
}

pub fn object(py: Python, word: Option<Data>) -> PyResult<Py<PyAny>> {
    match word {
        None => Ok(py.None()),
        Some(Data::Bytes(bytes)) => PyBytes::new(py, &bytes).into_py_any(py),
        Some(Data::Port(value)) => value.into_py_any(py),
        Some(Data::List(list)) => list.into_py_any(py),
        Some(Data::Reals(reals)) => reals.into_py_any(py),
    }
}

//! Errors as exceptions, and notes as warnings.

use std::ffi::CString;

use pyo3::create_exception;
use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::prelude::*;

create_exception!(hdlgen, Error, PyValueError, "A refusal, with the command's message and hint.");
create_exception!(
    hdlgen,
    Note,
    PyUserWarning,
    "A request was carried out, but something else may have been meant."
);

pub fn raised(error: hdlgen::Error) -> PyErr {
    Error::new_err(error.to_string())
}

pub fn warn(py: Python, notes: &[String]) -> PyResult<()> {
    notes.iter().try_for_each(|note| {
        PyErr::warn(py, &py.get_type::<Note>(), &CString::new(note.replace('\0', "\\0"))?, 1)
    })
}

//! `Code`: the software model.

use std::sync::{Arc, OnceLock};

use hdlgen::binding::{Answer, Call, Coder, Model};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple, PyType};

use crate::errors::{raised, warn};
use crate::words;
use crate::work::{self, Pace};

/// The encoder and the decoder, each built at its first word.
type Ends<'a> = [OnceLock<hdlgen::Result<Coder<'a>>>; 2];

self_cell::self_cell!(
    struct Ready {
        owner: Model,
        #[not_covariant]
        dependent: Ends,
    }
);

/// The software model of a code, from the words that name it on the command line.
///
/// >>> code = Code("hamming --n 7 --k 4")
/// >>> code.decode(code.encode(0b0101) ^ 0b100).errors
/// [2]
///
/// A word is bytes as on the wire, an int as on a port, or a list by position, and the answer has
/// the same form. Each call starts as after a reset.
///
/// The words may end with those options of `hdlgen decode` that hold for every word: --correct,
/// --complete, --burst, --soft, --soft-format, --traceback, --bit-order, --byte-lanes and
/// --data-width.
#[pyclass(module = "hdlgen", frozen)]
pub struct Code {
    words: String,
    ready: Arc<Ready>,
    /// Of encoding, decoding and checksums.
    paces: [Pace; 3],
}

impl Code {
    fn model(&self) -> &Model {
        self.ready.borrow_owner()
    }

    fn call(
        &self,
        word: &Bound<PyAny>,
        width: Option<&Bound<PyAny>>,
        erasures: Vec<usize>,
    ) -> PyResult<Call> {
        let width = width.map(|width| words::count("width", width)).transpose()?;
        self.model().call(words::data(word)?, width, erasures).map_err(raised)
    }

    fn answer(&self, py: Python, decodes: bool, call: Call) -> PyResult<Answer> {
        let (ready, end) = (self.ready.clone(), usize::from(decodes));
        let answer = self.paces[end].run(py, words::size(&call), move || {
            ready.with_dependent(|model, ends| {
                ends[end].get_or_init(|| model.coder(decodes)).as_ref().map_err(Clone::clone)?(
                    &call,
                )
            })
        })?;
        warn(py, &answer.notes).map(|()| answer)
    }
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python, words: String) -> PyResult<Self> {
        let text = words.clone();
        let model = work::long(py, move || Model::new(&text))?;
        warn(py, model.code.notes())?;
        let ready = Arc::new(Ready::new(model, |_| Ends::default()));
        Ok(Self { words, ready, paces: Default::default() })
    }

    /// The symbols of a block code's codeword; None for other codes.
    #[getter]
    fn n(&self) -> Option<usize> {
        self.model().size().map(|(n, _)| n)
    }

    /// The symbols of a block code's message; None for other codes.
    #[getter]
    fn k(&self) -> Option<usize> {
        self.model().size().map(|(_, k)| k)
    }

    /// Where the words may not say what was meant. Each was also a warning.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.model().code.notes().to_vec()
    }

    /// The parameters and matrices: the object that `hdlgen info --json` prints.
    fn info<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let code = self.model().code.clone();
        py.import("json")?.call_method1("loads", (work::long(py, move || code.info_json())?,))
    }

    /// What is sent for a message, in the same form. A CRC is appended to it.
    ///
    /// `width` is the bits of an int, for a code that takes words of any length.
    #[pyo3(signature = (message, *, width = None))]
    fn encode(
        &self,
        py: Python,
        message: &Bound<PyAny>,
        width: Option<&Bound<PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        let call = self.call(message, width, Vec::new())?;
        words::object(py, self.answer(py, false, call)?.codeword)
    }

    /// What the decoder makes of a word. One that is uncorrectable raises nothing.
    ///
    /// `erasures` are positions that hold no information, for Reed-Solomon, GRS and convolutional
    /// codes. The last symbol of a block code's bytes has position 0. `width` is as in `encode`.
    ///
    /// Floats are soft values, positive for a 0. Whole numbers are so with --soft B.
    #[pyo3(signature = (word, erasures = None, *, width = None))]
    fn decode(
        &self,
        py: Python,
        word: &Bound<PyAny>,
        erasures: Option<&Bound<PyAny>>,
        width: Option<&Bound<PyAny>>,
    ) -> PyResult<Decoded> {
        let erasures = erasures.map(|all| all.try_iter()).transpose()?.into_iter().flatten();
        let erasures =
            erasures.map(|at| words::count("position", &at?)).collect::<PyResult<_>>()?;
        Decoded::new(py, self.answer(py, true, self.call(word, width, erasures)?)?)
    }

    /// The CRC of bytes, of an int of `width` bits, or of a list of bits in the order sent.
    ///
    /// >>> hex(Code("crc --algorithm CRC-32").checksum(b"123456789"))
    /// '0xcbf43926'
    #[pyo3(signature = (message, *, width = None))]
    fn checksum(
        &self,
        py: Python,
        message: &Bound<PyAny>,
        width: Option<&Bound<PyAny>>,
    ) -> PyResult<u128> {
        let (ready, call) = (self.ready.clone(), self.call(message, width, Vec::new())?);
        self.paces[2].run(py, words::size(&call), move || ready.borrow_owner().checksum(&call))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.words.clone(),))
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(format!("Code({})", PyString::new(py, &self.words).repr()?))
    }
}

/// What a decoder makes of a word. What it does not tell is None.
#[pyclass(module = "hdlgen", frozen, get_all)]
pub struct Decoded {
    /// "clean", "corrected" or "uncorrectable"; for a test pattern, "locked" or "unlocked".
    status: String,
    /// The message, in the form of the word. Of a chain or a marker: those of all frames in a row.
    message: Py<PyAny>,
    /// What must have been sent, in the form of the word.
    codeword: Py<PyAny>,
    /// The positions at which the word differs from that, ascending.
    errors: Option<Vec<usize>>,
    /// Of a chain or a marker: each frame that was found, with its own status and message.
    frames: Vec<Py<Decoded>>,
}

impl Decoded {
    fn new(py: Python, answer: Answer) -> PyResult<Self> {
        let frames = answer.frames.into_iter().map(|frame| Py::new(py, Self::new(py, frame)?));
        Ok(Self {
            status: answer.status,
            message: words::object(py, answer.message)?,
            codeword: words::object(py, answer.codeword)?,
            errors: answer.errors,
            frames: frames.collect::<PyResult<_>>()?,
        })
    }
}

#[pymethods]
impl Decoded {
    #[new]
    #[pyo3(signature = (status, message, codeword, errors, frames))]
    fn of_parts(
        status: String,
        message: Py<PyAny>,
        codeword: Py<PyAny>,
        errors: Option<Vec<usize>>,
        frames: Vec<Py<Decoded>>,
    ) -> Self {
        Self { status, message, codeword, errors, frames }
    }

    /// For annotations such as `Decoded[bytes]`. PyO3's own needs Python 3.9.
    #[classmethod]
    #[pyo3(signature = (_form, /))]
    fn __class_getitem__<'py>(
        class: &Bound<'py, PyType>,
        _form: &Bound<PyAny>,
    ) -> Bound<'py, PyType> {
        class.clone()
    }

    fn __getnewargs__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let parts =
            ["status", "message", "codeword", "errors", "frames"].map(|it| this.getattr(it));
        PyTuple::new(this.py(), parts.into_iter().collect::<PyResult<Vec<_>>>()?)
    }

    fn __eq__(this: &Bound<Self>, other: &Bound<Self>) -> PyResult<bool> {
        Self::__getnewargs__(this)?.eq(Self::__getnewargs__(other)?)
    }

    fn __repr__(this: &Bound<Self>) -> PyResult<String> {
        Ok(format!("Decoded{}", Self::__getnewargs__(this)?.repr()?))
    }
}

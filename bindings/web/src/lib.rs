//! The command as a WebAssembly module. An instance runs one command, as a process does.
//! `page/engine.js` is the other side of these functions.

use std::cell::RefCell;

use hdlgen::web::{self, Memory};

// The page copies the bytes before it returns.
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Stream 1 is standard output, and 2 standard error.
    safe fn stream(number: u32, bytes: *const u8, length: usize);
    safe fn file(name: *const u8, name_length: usize, bytes: *const u8, length: usize);
    /// `steps` is zero where the end is not known.
    safe fn progress(name: *const u8, name_length: usize, done: f64, steps: f64);
}

thread_local! {
    static INPUTS: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
}

fn write(number: u32, bytes: &[u8]) {
    stream(number, bytes.as_ptr(), bytes.len());
}

/// Makes room for the next input, which the page then fills.
#[unsafe(no_mangle)]
extern "C" fn input(length: usize) -> *mut u8 {
    let mut bytes = vec![0; length];
    let start = bytes.as_mut_ptr();
    INPUTS.with_borrow_mut(|inputs| inputs.push(bytes));
    start
}

/// Gives the exit status. The inputs are so many words, and then each file's name and content.
#[unsafe(no_mangle)]
extern "C" fn run(words: usize) -> u8 {
    std::panic::set_hook(Box::new(|panic| write(2, format!("{panic}\n").as_bytes())));
    let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
    let (mut inputs, mut memory) = (INPUTS.take().into_iter(), Memory::default());
    let words = inputs.by_ref().take(words).map(text).collect();
    while let (Some(name), Some(content)) = (inputs.next(), inputs.next()) {
        memory.given.insert(text(name).into(), content);
    }
    let status = web::run(words, &mut memory, |name, done, steps| {
        progress(name.as_ptr(), name.len(), done as f64, steps.unwrap_or(0) as f64);
    });
    write(1, &memory.stdout);
    write(2, &memory.stderr);
    for (path, content) in &memory.written {
        let name = path.to_string_lossy();
        file(name.as_ptr(), name.len(), content.as_ptr(), content.len());
    }
    status
}

/// Writes the families and their arguments to standard output.
#[unsafe(no_mangle)]
extern "C" fn describe() {
    write(1, web::describe().as_bytes());
}

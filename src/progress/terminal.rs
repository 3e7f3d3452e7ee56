//! Shows progress in one line of standard error.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Measure, Status, Watch};

fn bar(status: &Status) -> ProgressBar {
    let (template, length) = match status.measure {
        Measure::Nothing => ("{spinner} {msg}".into(), None),
        Measure::Count(unit) => (format!("{{spinner}} {{msg}}: {{human_pos}} {unit}"), None),
        Measure::OutOf(steps) => ("{msg} {wide_bar} {percent}%, {eta} left".into(), Some(steps)),
    };
    let bar = length
        .map_or_else(ProgressBar::no_length, ProgressBar::new)
        .with_style(ProgressStyle::with_template(&template).expect("a fixed template"))
        .with_message(status.name.clone())
        .with_position(status.done)
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(100));
    bar
}

/// Shows the tasks for as long as the result lives, if standard error is a terminal.
pub(crate) fn show() -> Option<Watch> {
    let mut shown: Option<(u64, ProgressBar)> = None;
    let watcher = move |status: Option<&Status>| match (status, &shown) {
        (Some(status), Some((id, bar))) if status.id == *id => bar.set_position(status.done),
        _ => {
            // The old line must be gone before the new one is drawn.
            shown = None;
            shown = status.map(|status| (status.id, bar(status)));
        }
    };
    std::io::stderr().is_terminal().then(|| super::watch(Box::new(watcher)))?
}

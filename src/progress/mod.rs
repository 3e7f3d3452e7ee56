//! Tells how far long work has come. Any function may open a [`Task`]; whoever wants to show them
//! sets a [`Watcher`]. Without one, a task costs next to nothing.

#[cfg(feature = "system")]
pub(crate) mod terminal;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a task counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Nothing,
    /// Things of this name, with no end in sight.
    Count(&'static str),
    /// Steps, of so many.
    OutOf(u64),
}

/// The innermost open task. Its name follows those of the tasks around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Status {
    /// Differs from task to task.
    pub id: u64,
    pub name: String,
    pub measure: Measure,
    pub done: u64,
}

/// Hears of every change, on the thread that made it; of `None` when the last task has ended. It
/// must not open a task itself.
pub(crate) type Watcher = Box<dyn FnMut(Option<&Status>) + Send>;

struct Board {
    watcher: Option<Watcher>,
    /// The oldest first, each under its own name alone.
    open: Vec<Status>,
    opened: u64,
}

static BOARD: Mutex<Board> = Mutex::new(Board { watcher: None, open: Vec::new(), opened: 0 });

fn board() -> MutexGuard<'static, Board> {
    BOARD.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Board {
    fn tell(&mut self) {
        let Some(watcher) = &mut self.watcher else { return };
        let mut names: Vec<&str> = self.open.iter().map(|task| &*task.name).collect();
        names.dedup();
        watcher(self.open.last().map(|last| Status { name: names.join(": "), ..*last }).as_ref());
    }
}

/// Work that lasts until this is dropped. Threads may share it.
#[must_use]
pub(crate) struct Task(u64);

impl Task {
    pub fn new(name: impl Into<String>, measure: Measure) -> Self {
        let mut board = board();
        board.opened += 1;
        let id = board.opened;
        board.open.push(Status { id, name: name.into(), measure, done: 0 });
        board.tell();
        Self(id)
    }

    /// Work that cannot tell how far it is.
    pub fn named(name: impl Into<String>) -> Self {
        Self::new(name, Measure::Nothing)
    }

    /// Takes a lock, so it belongs outside the innermost loop.
    pub fn advance(&self, steps: u64) {
        let mut board = board();
        if let Some(task) = board.open.iter_mut().rfind(|task| task.id == self.0) {
            task.done = task.done.saturating_add(steps);
        }
        board.tell();
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        let mut board = board();
        board.open.retain(|task| task.id != self.0);
        board.tell();
    }
}

/// Dismisses its watcher when it is dropped.
#[must_use]
pub(crate) struct Watch(());

/// Has the tasks of the whole process watched, unless they are already.
pub(crate) fn watch(watcher: Watcher) -> Option<Watch> {
    let mut board = board();
    board.watcher.is_none().then(|| {
        board.watcher = Some(watcher);
        Watch(())
    })
}

impl Drop for Watch {
    fn drop(&mut self) {
        board().watcher = None;
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn a_watcher_hears_of_the_innermost_task_under_the_names_of_all() {
        let heard = Arc::new(Mutex::new(Vec::new()));
        let log = heard.clone();
        let watcher = move |now: Option<&Status>| {
            log.lock().unwrap().push(now.map(|now| (now.name.clone(), now.done)));
        };
        let measure = Measure::Nothing;
        let task = |id, name: &str| Status { id, name: name.into(), measure, done: 10 * id };
        // Other tests open tasks on the board of the process.
        let open = vec![task(1, "proving"), task(2, "SAT"), task(3, "SAT")];
        let mut board = Board { watcher: Some(Box::new(watcher)), open, opened: 3 };
        for left in [3, 1, 0] {
            board.open.truncate(left);
            board.tell();
        }
        let expected = [Some(("proving: SAT".into(), 30)), Some(("proving".into(), 10)), None];
        assert_eq!(*heard.lock().unwrap(), expected);
    }
}

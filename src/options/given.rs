//! Options as they are typed.

use std::fmt;

use clap::ValueEnum;

use crate::shell;

/// The word that selects a value on the command line.
pub(crate) fn spelled(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// An option that is set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Given {
    pub flag: String,
    /// None for a switch.
    pub value: Option<String>,
}

impl fmt::Display for Given {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.flag)?;
        self.value.iter().try_for_each(|value| write!(f, " {}", shell::quote(value)))
    }
}

/// The type of an option. `How` only keeps the implementations apart.
pub(super) trait Spell<How> {
    fn spell(&self, field: &str) -> Vec<Given>;
}

fn each(field: &str, values: impl IntoIterator<Item = Option<String>>) -> Vec<Given> {
    let flag = format!("--{}", field.replace('_', "-"));
    values.into_iter().map(|value| Given { flag: flag.clone(), value }).collect()
}

impl Spell<bool> for bool {
    fn spell(&self, field: &str) -> Vec<Given> {
        each(field, self.then_some(None))
    }
}

impl<T: fmt::Display> Spell<String> for Option<T> {
    fn spell(&self, field: &str) -> Vec<Given> {
        each(field, self.iter().map(|value| Some(value.to_string())))
    }
}

impl<T: ValueEnum, Values> Spell<[T; 1]> for Values
where
    for<'a> &'a Values: IntoIterator<Item = &'a T>,
{
    fn spell(&self, field: &str) -> Vec<Given> {
        each(field, self.into_iter().map(|value| Some(spelled(value))))
    }
}

/// Spells the fields of a struct, in this order. The compiler names any that is left out.
macro_rules! given {
    ($value:expr => $kind:ident { $($field:ident)* }) => {{
        let $kind { $($field),* } = $value;
        [$(Spell::spell($field, stringify!($field))),*].concat()
    }};
}
pub(super) use given;

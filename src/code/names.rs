//! Hints for a name that is not known.

use itertools::Itertools;

/// The few names whose keys are most like `wanted`, as a list for a hint.
pub(crate) fn nearest_names<'a>(
    wanted: &str,
    names: impl Iterator<Item = (String, &'a str)>,
) -> String {
    let ranked = names.sorted_by_cached_key(|(key, name)| {
        (!key.contains(wanted), strsim::damerau_levenshtein(wanted, key), *name)
    });
    ranked.map(|(_, name)| name).unique().take(6).join(", ")
}

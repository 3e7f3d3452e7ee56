//! Hints for a name that is not known.

/// The few names whose keys are most like `wanted`, as a list for a hint.
pub(crate) fn nearest_names<'a>(
    wanted: &str,
    names: impl Iterator<Item = (String, &'a str)>,
) -> String {
    let mut ranked: Vec<(bool, usize, &str)> = names
        .map(|(key, name)| (!key.contains(wanted), strsim::damerau_levenshtein(wanted, &key), name))
        .collect();
    ranked.sort_unstable();
    let mut near: Vec<&str> = Vec::new();
    for (_, _, name) in ranked {
        if near.len() < 6 && !near.contains(&name) {
            near.push(name);
        }
    }
    near.join(", ")
}

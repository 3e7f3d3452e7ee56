//! Follows a refusal's hint, as its reader would.

use hdlgen::{Design, ErrorKind};

/// Options of which a command takes one.
const EXCLUSIVE: [&[&str]; 2] =
    [&["--parallel", "--stream"], &["--correct", "--complete", "--burst"]];

/// The code's name, then each option with its value; `--with` once for each port.
fn options(words: &str) -> Vec<String> {
    let mut all = Vec::new();
    for piece in
        format!(" {words}").split(" --").map(str::trim).skip(usize::from(words.starts_with("--")))
    {
        match piece.strip_prefix("with ") {
            Some(ports) => all.extend(ports.split(',').map(|port| format!("--with {port}"))),
            None if all.is_empty() && !words.starts_with("--") => all.push(piece.to_owned()),
            None => all.push(format!("--{piece}")),
        }
    }
    all
}

fn flag(option: &str) -> &str {
    option.split(' ').next().unwrap_or("")
}

fn excludes(a: &str, b: &str) -> bool {
    let (a, b) = (flag(a), flag(b));
    a == b && a != "--with" || EXCLUSIVE.iter().any(|set| set.contains(&a) && set.contains(&b))
}

pub fn unless_excluded(words: String, option: &str) -> String {
    // A stage in quotes has its options to itself.
    let clashes = !option.starts_with('\'')
        && options(&words).iter().any(|old| options(option).iter().any(|new| excludes(old, new)));
    if clashes || option.is_empty() { words } else { format!("{} {option}", words.trim_end()) }
}

fn changed(words: &str, give: &str, leave_out: &str) -> String {
    let gone = options(&leave_out.replace(" and ", " ").replace(',', ""));
    let new = options(give);
    let stays = |old: &String| {
        !gone.iter().any(|gone| gone == old || gone == flag(old))
            && !new.iter().any(|new| excludes(old, new))
    };
    let all: Vec<String> = options(words).into_iter().filter(stays).chain(new.clone()).collect();
    all.join(" ").trim_end().to_owned()
}

pub fn without_reach(words: &str) -> String {
    changed(words, "", &EXCLUSIVE[1].join(" "))
}

/// The requests that a hint leads to, each with whether hdlgen has tried it. Advice that names no
/// option, such as to take a shorter code, leads to none.
fn ways(words: &str, cause: &str, hint: &str) -> Vec<(String, bool)> {
    let way = |way: &str| {
        if let Some(gone) = way.strip_prefix("leave out --") {
            // Another code, or its circuit, may have a fault of its own.
            let changes_code = ["dual", "extend", "q", "shorten"].contains(&gone);
            return Some((changed(words, "", &format!("--{gone}")), !changes_code));
        } else if let Some(new) = way.strip_prefix("give --").filter(|way| !way.contains(", or ")) {
            let (new, gone) = new.split_once(" in place of ").unwrap_or((new, ""));
            return Some((changed(words, &format!("--{new}"), gone), true));
        } else if way.starts_with("leave it out") {
            let named = cause.split([' ', ':']).find(|word| word.starts_with("--"))?;
            return Some((changed(words, "", named), false));
        }
        let prose: Vec<&str> = way.split([' ', ',', ';']).collect();
        let is_option =
            |pair: &&[&str]| pair[0].starts_with("--") && pair[1].parse::<u64>().is_ok();
        prose.windows(2).find(is_option).map(|pair| (changed(words, &pair.join(" "), ""), false))
    };
    hint.split("; or ").filter_map(way).collect()
}

/// The designs that a request leads to: itself, or else those of its hints. A way that hdlgen has
/// tried must be built at once, but for its depth, which only the optimiser knows. Any other must
/// at least cure its fault.
pub fn built(words: &str, steps_left: usize) -> Result<Vec<(String, Design)>, String> {
    let error = match words.parse::<Design>() {
        Ok(design) => return Ok(vec![(words.into(), design)]),
        Err(error) => error,
    };
    let (message, fault) =
        (error.to_string(), |what: &str| format!("hdlgen {words}\n{what}: {error}"));
    let refusal = message.split_once("\nhint: ").filter(|_| error.kind() == ErrorKind::Input);
    let (cause, hint) = refusal.ok_or_else(|| fault("no refusal with a hint"))?;
    if steps_left == 0 {
        return Err(fault("the hints lead nowhere"));
    }
    let mut designs = Vec::new();
    for (way, is_tried) in ways(words, cause, hint) {
        let next =
            built(&way, steps_left - 1).map_err(|later| fault("refused") + "\nthen " + &later)?;
        if next.first().is_none_or(|(reached, _)| *reached != way) {
            let again = way.parse::<Design>().unwrap_err().to_string();
            if is_tried && !again.contains("--max-depth") && !cause.contains("--max-depth")
                || again == message
            {
                return Err(fault(&format!("its hint leads to `{way}`, and to `{again}`, after")));
            }
        }
        designs.extend(next);
    }
    Ok(designs)
}

#[test]
fn a_hint_is_read_as_a_person_would() {
    let words = "bch --n 15 --t 2 --stream 4 --packed --with error_count,code_out --correct 1";
    let hint = "give --parallel --complete in place of --stream, --packed and --correct; or leave out --with code_out; or use a shorter code";
    let ways: Vec<String> = ways(words, "", hint).into_iter().map(|way| way.0).collect();
    assert_eq!(
        ways,
        [
            "bch --n 15 --t 2 --with error_count --with code_out --parallel --complete",
            "bch --n 15 --t 2 --stream 4 --packed --with error_count --correct 1"
        ]
    );
}

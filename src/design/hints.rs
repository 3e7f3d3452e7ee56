//! Turns the ways out that a refusal proposes into a hint. Each is followed, through any further
//! refusals, to a request that is built; so a hint is never refused in its turn.

use itertools::Itertools;

use crate::error::{Error, ErrorKind, Result, Way};
use crate::options::{Given, Options};

/// The requests that are tried for one way out.
const MAX_TRIALS: usize = 24;

/// `build` builds a request, or refuses it.
pub(super) fn tried(
    refusal: Error,
    asked: &Options,
    build: &dyn Fn(&Options) -> Result<()>,
) -> Error {
    let asked = asked.given();
    let (leaving, giving): (Vec<&Way>, _) =
        refusal.ways().iter().partition(|way| way.with.is_empty());
    let follow = |way: &&Way, kept: &[&Way]| {
        let mut search = Search { build, kept, seen: vec![asked.clone()] };
        search.follow(&asked, way, &[]).map(|found| describe(&asked, &found))
    };
    // An option that is given must earn its place: it keeps what could simply be left out.
    let given = giving.iter().find_map(|way| follow(way, &leaving));
    let left_out = leaving.iter().find_map(|way| follow(way, &[]));
    refusal.with_tried_ways(given.into_iter().chain(left_out).dedup().collect())
}

struct Search<'a> {
    build: &'a dyn Fn(&Options) -> Result<()>,
    /// Ways that must not be taken.
    kept: &'a [&'a Way],
    seen: Vec<Vec<Given>>,
}

impl Search<'_> {
    /// `earlier` are the options that the ways before this one gave, which must not be undone.
    fn follow(&mut self, from: &[Given], way: &Way, earlier: &[&str]) -> Option<Vec<Given>> {
        let request = changed(from, way)?;
        let flag = |option: &str| option.split(' ').next().map(str::to_owned);
        let has = |option: &&str| request.iter().any(|given| flag(&given.flag) == flag(option));
        if !earlier.iter().all(has) || self.seen.contains(&request) || self.seen.len() > MAX_TRIALS
        {
            return None;
        }
        self.seen.push(request.clone());
        let Err(refusal) = (self.build)(&Options::of(&request)?) else { return Some(request) };
        let mut ways = refusal.ways().to_vec();
        if ways.is_empty() && refusal.kind() == ErrorKind::Input {
            let text = refusal.to_string();
            let named = request.iter().filter(|option| text.contains(&option.flag));
            let leave_out = |option: &Given| Way { without: option.flag.clone(), with: "".into() };
            ways.extend(named.map(leave_out));
        }
        // A second fault is best cured by the least change.
        ways.retain(|way| !self.kept.contains(&way));
        ways.sort_by_key(|way| !way.with.is_empty());
        let given = [way.with.as_str()].into_iter().filter(|option| !option.is_empty());
        let earlier: Vec<&str> = earlier.iter().copied().chain(given).collect();
        ways.iter().find_map(|next| self.follow(&request, next, &earlier))
    }
}

fn changed(from: &[Given], way: &Way) -> Option<Vec<Given>> {
    let new = Options::parse(way.with.split_whitespace())?.given();
    let stays = |old: &&Given| {
        let goes = way.without == old.flag || way.without == old.to_string();
        !goes && Options::of(&[&new[..], &[(*old).clone()]].concat()).is_some()
    };
    let options: Vec<Given> = from.iter().filter(stays).chain(&new).cloned().collect();
    Some(Options::of(&options)?.given())
}

fn describe(asked: &[Given], found: &[Given]) -> String {
    let new: Vec<&Given> = found.iter().filter(|option| !asked.contains(option)).collect();
    let name = |old: &Given| match &*old.flag {
        "--with" => Some(old.to_string()),
        flag => new.iter().all(|option| option.flag != flag).then(|| flag.to_owned()),
    };
    let gone = asked.iter().filter(|old| !found.contains(old)).filter_map(name).collect_vec();
    let gone = match gone.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => gone.concat(),
    };
    match new.iter().join(" ") {
        none if none.is_empty() => format!("leave out {gone}"),
        new if gone.is_empty() => format!("give {new}"),
        new => format!("give {new} in place of {gone}"),
    }
}

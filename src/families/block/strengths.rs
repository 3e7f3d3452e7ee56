//! `--strengths`: codes of one k and one field, among which each block of a stream chooses.

use std::sync::Arc;

use clap::Args;
use itertools::Itertools;
use serde_json::json;

use super::transforms;
use crate::algebra::Symbol;
use crate::circuit::field::check_supported;
use crate::code::{BlockCode, Fingerprint};
use crate::cores::{Cores, End, Request, stream};
use crate::error::{Error, Result};
use crate::family::stage::Stage;
use crate::family::{Codec, Coder, Inquiry, Lines, Overview, Question, Settings, Word, figure};
use crate::input::parse_integer;
use crate::options::{Emit, Options, Reach};
use crate::report::labelled;

const MAX_STRENGTHS: usize = 16;
const PICK_ONE: &str = "pick one of the strengths by its index, as with --strength 0";

#[derive(Args)]
pub(super) struct StrengthList {
    /// In place of --t, with --k: a packed stream whose input `strength` picks one for each block
    #[arg(long, value_name = "T,T")]
    strengths: Option<String>,
    /// With --strengths: only the code with this index, from 0, as `encode` and `decode` need
    #[arg(long, value_name = "I")]
    strength: Option<usize>,
}

impl StrengthList {
    /// (k, the greatest t, the t of each code that is asked for), if there is a list. `others` are
    /// the options that it replaces, and whether each is given.
    pub fn read(
        &self,
        k: Option<usize>,
        others: &[(&str, bool)],
    ) -> Result<Option<(usize, usize, Vec<usize>)>> {
        let Some(text) = &self.strengths else {
            refuse_if!(self.strength.is_some(), "--strength is an index into --strengths")
                .hint("give the errors to correct with --t, or a list as --strengths 4,8")?;
            return Ok(None);
        };
        if let Some((flag, _)) = others.iter().find(|other| other.1) {
            return Err(input_error!("{flag} differs among --strengths")
                .hint(format!("give --k, and leave out {flag}")));
        }
        let k = k.ok_or_else(|| {
            Error::input("--strengths needs --k").hint("give the message symbols, as with --k 64")
        })?;
        let each =
            text.split(',').map(|t| parse_integer(t.trim()).map_err(|e| e.at("--strengths")));
        let all: Vec<usize> = each.collect::<Result<_>>()?;
        refuse_if!(all.contains(&0), "--strengths: a code must correct 1 error or more")
            .hint("leave out the 0")?;
        if let Some(t) = all.iter().duplicates().next() {
            return Err(input_error!("--strengths has {t} twice").hint("name each once"));
        }
        refuse_if!(all.len() == 1, "--strengths needs two or more to choose from")
            .hint(format!("give --t {}", all[0]))?;
        refuse_if!(
            all.len() > MAX_STRENGTHS,
            "--strengths is past the limit of {MAX_STRENGTHS} codes"
        )
        .hint("name fewer")?;
        let most = all.iter().copied().max().unwrap_or(0);
        let Some(index) = self.strength else { return Ok(Some((k, most, all))) };
        let t = all.get(index).ok_or_else(|| {
            let hint = match all.iter().position(|&t| t == index) {
                Some(meant) => format!("it is an index: for t = {index}, give --strength {meant}"),
                None => format!("give an index from 0 to {}", all.len() - 1),
            };
            input_error!("--strength {index} is past the list of {} strengths", all.len())
                .hint(hint)
        })?;
        Ok(Some((k, most, vec![*t])))
    }
}

/// Two or more, in the order typed.
#[derive(Debug)]
struct Strengths(Vec<Arc<BlockCode>>);

/// The codes after their transforms. One alone is a block code like any other.
pub(super) fn codec(codes: Vec<BlockCode>, typed: &[Word]) -> Result<Arc<dyn Codec>> {
    if codes.len() > 1 {
        transforms::check_shared(typed)?;
    }
    let codes = codes.into_iter().map(|code| transforms::apply(code, typed).map(Arc::new));
    let codes: Vec<_> = codes.collect::<Result<_>>()?;
    Ok(match &codes[..] {
        [only] => Arc::new(only.clone()),
        _ => Arc::new(Strengths(codes)),
    })
}

fn reach(code: &BlockCode) -> usize {
    code.default_radius().0
}

fn needs_one(job: &str) -> Error {
    input_error!("{job} needs one code, and --strengths names several").hint(PICK_ONE)
}

impl Codec for Strengths {
    fn describe(&self) -> Lines {
        let first = &self.0[0];
        let (family, reaches) =
            (first.family.replace('_', "-"), self.0.iter().map(|code| reach(code)).join(", "));
        let code = format!("{family}, k = {}, t = {reaches}, over {}", first.k(), first.field);
        let mut lines = vec![("code".to_owned(), code)];
        lines.extend(first.describe().into_iter().filter(|line| line.0.ends_with("field")));
        for (index, code) in self.0.iter().enumerate() {
            let (t, n, print) = (reach(code), code.n(), BlockCode::fingerprint(code));
            lines.push((
                format!("strength {index}"),
                format!("t = {t}, n = {n}, fingerprint {print}"),
            ));
            let is_own = |label: &str| ["roots", "g(x)", "inversion"].contains(&label);
            let own = code.describe().into_iter().filter(|line| is_own(&line.0));
            lines.extend(own.map(|(label, text)| (format!("{label} {index}"), text)));
        }
        lines
    }

    fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("strengths");
        for code in &self.0 {
            print.numbers(BlockCode::fingerprint(code).bytes().map(usize::from));
        }
        print.finish()
    }

    fn encode(&self, _: &[Symbol]) -> Result<Vec<Symbol>> {
        Err(needs_one("encoding"))
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        if !inquiry.json {
            return Ok(labelled(&self.identity()));
        }
        let each = |code: &Arc<BlockCode>| {
            let polynomial = code.polynomial.as_ref().map(ToString::to_string);
            json!({"t": reach(code), "n": code.n(), "generator_poly": polynomial, "fingerprint": code.fingerprint()})
        };
        let (first, strengths) = (&self.0[0], self.0.iter().map(each).collect_vec());
        let (k, q) = (first.k(), first.field.order());
        let object =
            json!({"k": k, "q": q, "fingerprint": self.fingerprint(), "strengths": strengths});
        Ok(format!("{object}\n"))
    }

    fn answer(&self, question: &Question) -> Result<()> {
        Err(needs_one(if question.decoding { "decode" } else { "encode" }))
    }

    fn coder(&self, end: End, _: Settings) -> Result<Coder<'_>> {
        Err(needs_one(end.pick("encode", "decode")))
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        check_supported(&self.0[0].field)?;
        stream::strengths::cores(&self.0, request)
    }

    fn stage(&self) -> Result<Arc<dyn Stage>> {
        Err(needs_one("a chain"))
    }

    fn overview(&self, _: Reach) -> Result<Overview> {
        let each =
            |number: fn(&BlockCode) -> usize| self.0.iter().map(|code| number(code)).join(", ");
        let figures = vec![
            figure(each(BlockCode::n), "symbols in a codeword"),
            figure(self.0[0].k(), "in a message"),
            figure(each(reach), "errors corrected"),
        ];
        Ok(Overview { figures, ..Overview::default() })
    }

    fn self_tested(&self, _: &Options) -> Result<Emit> {
        Err(needs_one("a board's self-test"))
    }

    fn as_block_code(&self) -> &'static str {
        PICK_ONE
    }
}

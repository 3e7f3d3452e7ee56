//! The options of `hdlgen info`.

use crate::options::Reach;

/// What to tell beyond a code's parameters.
#[derive(clap::Args, Clone, Default)]
pub(crate) struct Inquiry {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub tables: Tables,
    /// Find the column permutation to another small code
    #[arg(long, value_name = "'CODE'")]
    pub equivalent_to: Option<String>,
    /// To that code, where there is one.
    #[arg(skip)]
    pub permutation: Option<Vec<usize>>,
    #[command(flatten)]
    pub workings: Workings,
    #[command(flatten)]
    pub reach: Reach,
    /// For the options that the family added.
    #[arg(skip)]
    pub matches: Option<clap::ArgMatches>,
}

/// Which tables to add.
#[derive(clap::Args, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Tables {
    /// Add the coset leaders, with ties marked
    #[arg(long)]
    pub table: bool,
    /// Add every message with its codeword
    #[arg(long)]
    pub list_codewords: bool,
    /// Add every word, a coset in each row, with tied leaders marked
    #[arg(long)]
    pub standard_array: bool,
    /// Add the field's elements as powers, polynomials and numbers; for BCH, those of the roots' field
    #[arg(long)]
    pub field_table: bool,
    /// BCH: add the cyclotomic cosets and their minimal polynomials
    #[arg(long, visible_alias = "minimal-polynomials")]
    pub cyclotomic_cosets: bool,
}

/// What to tell beyond the table.
#[derive(clap::Args, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Workings {
    /// Source codes: show how the lengths arise
    #[arg(long)]
    pub explain: bool,
    /// Source codes: draw the tree of the codewords
    #[arg(long)]
    pub tree: bool,
}

//! What can be wrong with a results file, and with the rows of one point.

use sim::Shard;

use crate::parameter::{Parameter, Spelling};

/// The version of the results file that this crate writes, and the highest that it reads.
pub const FORMAT_VERSION: u64 = 2;

/// What is wrong with a results file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// No header names `k`, `p` and `epsilon`.
    NoHeader,
    /// There is no `state` column.
    NoState,
    /// There are no rows.
    NoRows,
    /// The file is not well formed, for this reason.
    Syntax(String),
    /// A row has the first number of cells, and its header the second.
    Cells(usize, usize),
    /// The column of this name holds this text in place of a number.
    NotANumber(&'static str, String),
    /// The `state` cell fails its checksum.
    DamagedState,
    /// The row is of this version, which is above [`FORMAT_VERSION`].
    NewerFormat(u64),
    /// The `state` cell is intact, but has a field of this name, or a value in it, that only a
    /// later release knows.
    NewerField(String),
    /// A cell has been edited.
    #[non_exhaustive]
    Contradiction {
        /// Its column.
        column: &'static str,
        /// Its text.
        cell: String,
        /// What the `state` cell gives for it.
        exact: String,
    },
    /// Saving would drop the column of this name.
    OwnColumn(String),
    /// Saving would drop this line, a title or a comment.
    Remark,
    /// Saving would turn this JSON file into CSV.
    JsonOutput,
}

impl Fault {
    pub(crate) fn describe(&self, spell: Spelling) -> String {
        let output = spell(Parameter::Output, None);
        let lost =
            format!("would be lost when the file is saved; remove it, or use another {output}");
        match self {
            Self::NoHeader => {
                "this is not a results file of spmtop simulate, as no header names k, p and epsilon"
                    .to_owned()
            }
            Self::NoState => {
                "there is no state column, which holds the exact sums of spmtop simulate".to_owned()
            }
            Self::NoRows => "there are no rows to merge".to_owned(),
            Self::Syntax(cause) => cause.clone(),
            Self::Cells(found, expected) => {
                let fault = if found < expected { "is cut short" } else { "is too long" };
                format!("the row {fault}: it has {found} cells, and the header has {expected}")
            }
            Self::NotANumber(column, cell) => {
                format!("{column} must be a number that is 0 or more, not {cell:?}")
            }
            Self::DamagedState => "the state cell is cut short or altered, so the exact sums are \
                lost; delete the row to run it again"
                .to_owned(),
            Self::NewerFormat(version) => format!(
                "this is format version {version}, and this spmtop reads up to {FORMAT_VERSION}; \
                 use a newer spmtop"
            ),
            Self::NewerField(name) => format!(
                "this spmtop cannot read the field {name:?} of the state cell; use a newer spmtop"
            ),
            Self::Contradiction { column, cell, exact } => format!(
                "{column} is {cell:?}, but the row's state says {exact:?}; undo the edit or delete \
                 the row"
            ),
            Self::OwnColumn(name) => format!("the column {name:?} {lost}"),
            Self::Remark => format!("this line {lost}"),
            Self::JsonOutput => {
                format!("{output} keeps CSV, and this is JSON; merge it into another file")
            }
        }
    }
}

/// Why rows of one point cannot be joined.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// Two rows of this shard have the same trials and different sums.
    Sums(Shard),
    /// These shards are missing, and this many more.
    Missing(Vec<Shard>, u64),
    /// A shard has not run its share.
    #[non_exhaustive]
    Unfinished {
        /// The shard.
        shard: Shard,
        /// The trials that it has.
        done: u64,
        /// The trials of all shards together.
        planned: u64,
        /// Every shard that has trials left to run, at this point or another.
        shards: Vec<Shard>,
        /// The names of later points of the sweep that no shard has begun.
        absent: Vec<String>,
    },
    /// This shard has other thresholds than the first, or another trust.
    Thresholds(Shard),
    /// The pilot runs of two seeds chose different thresholds.
    SeedThresholds,
    /// Two rows share some trials of this seed, and neither holds all of the other.
    Overlap(u64),
    /// Together the rows have more trials than a point may have.
    TooManyTrials,
}

impl Conflict {
    pub(crate) fn describe(&self, spell: Spelling) -> String {
        match self {
            Self::Sums(shard) => {
                format!("two rows of shard {shard} have different sums for the same trials")
            }
            Self::Missing(shards, 0) => format!("missing {}", named(shards)),
            Self::Missing(shards, more) => format!("missing {} and {more} more", named(shards)),
            Self::Unfinished { shard, done, planned, shards, absent } => {
                let absent = match absent.is_empty() {
                    true => String::new(),
                    false => format!(
                        ", and no shard has a row of the pending points [{}]",
                        absent.join("; ")
                    ),
                };
                format!(
                    "shard {shard} has {done} of its {} trials{absent}; run {} again with {}",
                    shard.share_of(*planned),
                    if shards.len() > 1 { named(shards) } else { "it".to_owned() },
                    spell(Parameter::Trials, Some(&planned.to_string()))
                )
            }
            Self::Thresholds(shard) => {
                format!(
                    "shard {shard} has other thresholds or another trust than shard 1/{}",
                    shard.count()
                )
            }
            Self::SeedThresholds => format!(
                "each seed tuned its own thresholds, so these are different codes; split such a \
                 run with {} instead",
                spell(Parameter::Shard, None)
            ),
            Self::Overlap(seed) => format!(
                "two rows share trials of seed {seed}, which would count twice; pool the rows of \
                 single seeds instead"
            ),
            Self::TooManyTrials => {
                format!("a row may have at most {:e} trials", sim::Plan::MAX_TRIALS)
            }
        }
    }
}

fn named(shards: &[Shard]) -> String {
    let names: Vec<_> = shards.iter().map(Shard::to_string).collect();
    format!("shard{} {}", if shards.len() > 1 { "s" } else { "" }, names.join(", "))
}

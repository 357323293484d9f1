//! One row of results, and its columns.

use sim::{Fit, Shard, Tally, Thresholds};

use super::{FORMAT_VERSION, Point, state};
use crate::args::value::name;
use crate::args::{EngineName, Setting, StopName};
use crate::output::{Cell, Row};

/// The first trials of a point, or of one shard of it.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub(crate) point: Point,
    pub(crate) shard: Shard,
    /// For a shard, the trials that all shards together are to run.
    pub(crate) planned: Option<u64>,
    pub(crate) thresholds: Thresholds,
    pub(crate) fit: Fit,
    pub(crate) tally: Tally,
    pub(crate) seconds: f64,
}

impl Record {
    pub(crate) fn row(&self) -> Row {
        let mut row = vec![];
        let Point { bits, channel, target, scheme, .. } = self.point;
        row.extend(Setting::cells(bits, &channel, target));
        row.extend([
            ("engine", Cell::Text(name(scheme.engine))),
            ("seed", Cell::Count(self.point.seed)),
            ("trials", Cell::Count(self.tally.trials())),
        ]);
        row.extend(self.measurements());
        row.extend(self.settings());
        row.extend([
            ("seconds", Cell::Fixed((self.seconds * 1e6).round() / 1e6, 2)),
            ("format_version", Cell::Count(FORMAT_VERSION)),
            ("state", Cell::Text(state::encode(self))),
        ]);
        row
    }

    /// What a reader of the row should be told.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let (tally, mut warnings) = (&self.tally, Vec::new());
        let (trials, fer) = (tally.trials(), tally.fer().mean);
        match self.fit {
            Fit::UnderTarget => warnings.push(
                "no threshold brings the FER up to epsilon, so the loosest is used".to_owned(),
            ),
            Fit::OverTarget => warnings.push(
                "the deadline alone takes the FER over epsilon, so the standard threshold is used"
                    .to_owned(),
            ),
            _ => {}
        }
        if tally.errors_contradict_fer() {
            let errors = tally.errors();
            warnings.push(format!("{errors} counted errors in {trials} trials contradict fer = {fer:.2e}; do not trust this row"));
        }
        if tally.timeouts() > 0 && self.point.scheme.max_length.is_none() {
            let timeouts = tally.timeouts();
            warnings.push(format!("{timeouts} of {trials} frames reached the default length limit; --max-length sets another"));
        }
        warnings.into_iter().map(|warning| format!("{}: {warning}", self.point)).collect()
    }

    fn measurements(&self) -> Row {
        let tally = &self.tally;
        let (length, fer, counted) = (tally.length(), tally.fer(), tally.counted_length());
        let (low, high) = tally.counted_fer_interval();
        let per_frame = |count: u64| count as f64 / tally.trials() as f64;
        let visits = |count| {
            Cell::optional(
                (self.point.scheme.engine == EngineName::Groups).then(|| per_frame(count)),
                Cell::Short,
            )
        };
        vec![
            ("length", Cell::Fixed(length.mean, 4)),
            ("length_se", Cell::optional(length.standard_error, |error| Cell::Fixed(error, 4))),
            ("rate", Cell::rate(self.point.bits, length.mean)),
            ("fer", Cell::Scientific(fer.mean)),
            ("fer_se", Cell::optional(fer.standard_error, Cell::Scientific)),
            (
                "estimator",
                Cell::text(if self.point.actual.is_some() { "counted" } else { "posterior" }),
            ),
            ("counted_length", Cell::Fixed(counted.mean, 2)),
            ("counted_length_se", Cell::optional(counted.standard_error, Cell::Short)),
            ("errors", Cell::Count(tally.errors())),
            ("counted_fer", Cell::Scientific(per_frame(tally.errors()))),
            ("counted_fer_low", Cell::Scientific(low)),
            ("counted_fer_high", Cell::Scientific(high)),
            ("first_error", Cell::optional(tally.first_error(), Cell::Count)),
            ("timeouts", Cell::Count(tally.timeouts())),
            ("partition_visits", visits(tally.partition_visits())),
            ("merge_visits", visits(tally.merge_visits())),
        ]
    }

    fn settings(&self) -> Row {
        let Point { prior, channel, scheme, actual, .. } = self.point;
        vec![
            ("partition", Cell::Text(name(scheme.rule))),
            ("systematic", Cell::Count(scheme.systematic.into())),
            (
                "prior",
                Cell::Text(prior.map_or("uniform".to_owned(), |hash| format!("h{hash:016x}"))),
            ),
            ("actual_p", Cell::Short(actual.unwrap_or(channel.into()).get())),
            ("max_length", Cell::optional(scheme.max_length, Cell::Count)),
            ("stop", Cell::Text(name(scheme.stop))),
            ("threshold", Cell::Scientific(self.thresholds.strict().probability())),
            ("loose_threshold", Cell::Scientific(self.thresholds.loose().probability())),
            ("loose_share", Cell::Fixed(self.thresholds.loose_share(), 3)),
            ("tuning", Cell::text(state::fit_name(self.fit))),
            ("shard", Cell::Count(self.shard.index())),
            ("shards", Cell::Count(self.shard.count())),
        ]
    }
}

/// The columns that matter to a person reading rows of these points, with their widths.
pub(crate) fn table_columns(points: &[Point]) -> Vec<(&'static str, usize)> {
    let any = |test: fn(&Point) -> bool| points.iter().any(test);
    let varies = |same: fn(&Point, &Point) -> bool| !points.is_sorted_by(same);
    let (tuned, mismatched) =
        (any(|p| p.scheme.stop != StopName::Standard), any(|p| p.actual.is_some()));
    let columns = [
        ("k", 7, true),
        ("p", 8, true),
        ("epsilon", 7, true),
        ("actual_p", 0, mismatched),
        ("engine", 0, varies(|a, b| a.scheme.engine == b.scheme.engine)),
        ("partition", 10, varies(|a, b| a.scheme.rule == b.scheme.rule)),
        ("systematic", 0, varies(|a, b| a.scheme.systematic == b.scheme.systematic)),
        ("max_length", 0, varies(|a, b| a.scheme.max_length == b.scheme.max_length)),
        ("seed", 0, varies(|a, b| a.seed == b.seed)),
        ("trials", 8, true),
        ("length", 12, true),
        ("length_se", 0, true),
        ("rate", 7, true),
        ("fer", 9, true),
        ("estimator", 0, mismatched),
        ("counted_length", 0, !mismatched),
        ("errors", 0, true),
        ("timeouts", 0, mismatched || any(|p| p.scheme.max_length.is_some())),
        ("stop", 10, tuned),
        ("threshold", 0, tuned),
        ("loose_threshold", 0, tuned),
        ("loose_share", 0, tuned),
        ("seconds", 0, true),
    ];
    columns.into_iter().filter(|&(.., shown)| shown).map(|(name, width, _)| (name, width)).collect()
}

//! The `state` cell: a whole record but for its time, as one word with a checksum.
//!
//! A spreadsheet rounds numbers but leaves a word alone, so rows can be resumed and merged exactly
//! after passing through one.

use std::str::{FromStr, Split};

use bsc_channel::{Bsc, ErrorTarget, FlipProbability};
use clap::ValueEnum;
use sim::{Fit, Shard, Thresholds};

use super::{FORMAT_VERSION, Point, Record, Scheme, hash};
use crate::args::value::name;

const FITS: [Fit; 3] = [Fit::Met, Fit::UnderTarget, Fit::OverTarget];

pub(super) fn fit_name(fit: Fit) -> &'static str {
    match fit {
        Fit::UnderTarget => "under",
        Fit::OverTarget => "over",
        _ => "met",
    }
}

/// The part of the state that says which point a record is of.
pub(super) fn point_key(point: &Point) -> String {
    let Point { bits, prior, channel, target, scheme, seed, actual } = *point;
    [
        format!("{bits:?}"),
        optional(prior),
        format!("{:?}", channel.crossover()),
        format!("{:?}", target.probability()),
        name(scheme.engine),
        name(scheme.rule),
        scheme.systematic.to_string(),
        name(scheme.stop),
        optional(scheme.max_length),
        seed.to_string(),
        optional(actual.map(FlipProbability::get)),
    ]
    .join("_")
}

pub(super) fn encode(record: &Record) -> String {
    let Record { point, shard, planned, thresholds, fit, tally, .. } = record;
    let body = [
        format!("v{FORMAT_VERSION}"),
        point_key(point),
        format!("{}_{}", shard.index(), shard.count()),
        optional(*planned),
        format!("{:?}", thresholds.strict().probability()),
        format!("{:?}", thresholds.loose().probability()),
        format!("{:?}", thresholds.loose_share()),
        fit_name(*fit).to_owned(),
        tally.to_string(),
    ]
    .join("_");
    format!("{body}_{:016x}", hash(body.bytes()))
}

pub(super) fn decode(state: &str, seconds: f64) -> Result<Record, String> {
    let version =
        state.split('_').next().and_then(|word| word.strip_prefix('v')?.parse::<u64>().ok());
    if let Some(version) = version.filter(|&version| version > FORMAT_VERSION) {
        return Err(newer_format(version));
    }
    let intact =
        state.rsplit_once('_').filter(|(body, sum)| *sum == format!("{:016x}", hash(body.bytes())));
    let record = intact.and_then(|(body, _)| Fields(body.split('_')).record(seconds));
    record.ok_or_else(|| "the state cell is cut short or altered, so the exact sums are lost; delete the row to run it again".to_owned())
}

pub(super) fn newer_format(version: u64) -> String {
    format!(
        "this is format version {version}, and this spmtop reads up to {FORMAT_VERSION}; use a newer spmtop"
    )
}

fn optional(value: Option<impl std::fmt::Debug>) -> String {
    value.map(|value| format!("{value:?}")).unwrap_or_default()
}

/// Reads the fields in the order in which they are written.
struct Fields<'a>(Split<'a, char>);

impl Fields<'_> {
    fn record(mut self, seconds: f64) -> Option<Record> {
        self.0.next()?;
        let point = self.point()?;
        let (shard, planned) = (Shard::new(self.value()?, self.value()?).ok()?, self.optional()?);
        let thresholds = Thresholds::mixed(self.target()?, self.target()?, self.value()?).ok()?;
        let word = self.0.next()?;
        let fit = FITS.into_iter().find(|&fit| fit_name(fit) == word)?;
        let record =
            Record { point, shard, planned, thresholds, fit, tally: self.value()?, seconds };
        (record.tally.trials() > 0).then_some(record)
    }

    fn point(&mut self) -> Option<Point> {
        Some(Point {
            bits: self.value().filter(|bits: &f64| bits.is_finite())?,
            prior: self.optional()?,
            channel: Bsc::new(self.value()?).ok()?,
            target: self.target()?,
            scheme: Scheme {
                engine: self.choice()?,
                rule: self.choice()?,
                systematic: self.value()?,
                stop: self.choice()?,
                max_length: self.optional()?,
            },
            seed: self.value()?,
            actual: self.optional()?.map(FlipProbability::new).transpose().ok()?,
        })
    }

    fn value<T: FromStr>(&mut self) -> Option<T> {
        self.optional()?
    }

    /// `Some(None)` for an empty field.
    fn optional<T: FromStr>(&mut self) -> Option<Option<T>> {
        Some(self.0.next()?).filter(|field| !field.is_empty()).map(str::parse).transpose().ok()
    }

    fn choice<T: ValueEnum>(&mut self) -> Option<T> {
        T::from_str(self.0.next()?, false).ok()
    }

    fn target(&mut self) -> Option<ErrorTarget> {
        ErrorTarget::new(self.value()?).ok()
    }
}

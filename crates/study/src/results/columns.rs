//! The columns of a simulation. Each is declared here and nowhere else.

use std::ops::Deref;

use sim::{Estimate, FlipProbability};

use super::record::Record;
use super::state::{encode, fit_name};
use crate::fault::FORMAT_VERSION;
use crate::options::Engine::{Groups, Packets, Soft};
use crate::options::{Choice, Point, Stop, Trust, Variant};
use crate::parameter::Parameter::{
    self, ActualP, CheckBits, EchoLevels, Erasure, FeedbackSnr, LlrStep, MaxLength, P, PeakSnr,
    RoundTrip, Slot, Snr,
};
use crate::report::{Cell, Column};

/// In the order of the file, which is fixed: a further column goes at the end.
#[rustfmt::skip]
pub(super) const COLUMNS: &[Spec] = &[
    column("k", |r| Cell::bits(r.point.bits)).shown(Size, 7, ALWAYS),
    column("p", |r| Cell::short(r.point.quality(P))).shown(Medium, 8, |all| has(all, P)),
    column("epsilon", |r| Cell::short(r.point.target.probability())).shown(Design, 7, ALWAYS),
    column("engine", |r| Cell::text(r.variant.engine.name())).shown(Code, 0, |all| varies(all, |v| v.engine)),
    column("seed", |r| Cell::count(r.one_seed(r.variant.seed))).shown(Run, 0, |all| varies(all, |v| v.seed)),
    column("trials", |r| Cell::count(r.tally.trials())).shown(Run, 8, ALWAYS),
    column("length", |r| Cell::fixed(r.length.mean, 4)).shown(Results, 12, ALWAYS),
    column("length_se", |r| Cell::fixed(r.length.standard_error, 4)).shown(Results, 0, ALWAYS),
    column("rate", |r| Cell::rate(r.point.bits, r.length.mean)).shown(Results, 7, ALWAYS),
    column("fer", |r| Cell::scientific(r.fer.mean)).shown(Results, 9, ALWAYS),
    column("fer_se", |r| Cell::scientific(r.fer.standard_error)).shown(Results, 9, BOOSTED),
    column("estimator", |r| Cell::text(r.estimator())).shown(Results, 0, |all| MISMATCHED(all) || BOOSTED(all)),
    column("counted_length", |r| Cell::fixed(r.counted.mean, 2)).shown(Results, 0, |all| !MISMATCHED(all) && !BOOSTED(all)),
    column("counted_length_se", |r| Cell::short(r.counted.standard_error)),
    column("errors", |r| Cell::count(r.tally.errors())).shown(Results, 0, ALWAYS),
    column("counted_fer", |r| Cell::scientific(r.per_frame(r.tally.errors()))),
    column("counted_fer_low", |r| Cell::scientific(r.interval.0)),
    column("counted_fer_high", |r| Cell::scientific(r.interval.1)),
    column("first_error", |r| Cell::count(r.one_seed(r.tally.first_error()).flatten())),
    column("timeouts", |r| Cell::count(r.tally.timeouts())).shown(Results, 0, |all| MISMATCHED(all) || LIMITED(all)),
    column("partition_visits", |r| r.visits(r.tally.partition_visits())),
    column("merge_visits", |r| r.visits(r.tally.merge_visits())),
    column("partition", |r| Cell::text(r.variant.partition.name())).shown(Code, 10, |all| varies(all, |v| v.partition)),
    column("systematic", |r| Cell::Count(r.variant.systematic.into())).shown(Code, 0, |all| varies(all, |v| v.systematic)),
    column("prior", |r| Cell::text(r.point.prior.map_or("uniform".into(), |hash| format!("h{hash:016x}")))),
    column("actual_p", |r| Cell::short(r.point.flips().map(FlipProbability::get))).shown(Design, 0, MISMATCHED),
    column("max_length", |r| r.variant.value(MaxLength)).shown(Code, 0, |all| varies(all, |v| v.max_length)),
    column("stop", |r| Cell::text(r.variant.stop.name())).shown(Results, 10, TUNED),
    column("threshold", |r| Cell::scientific(r.thresholds.strict().probability())).shown(Results, 0, TUNED),
    column("loose_threshold", |r| Cell::scientific(r.thresholds.loose().probability())).shown(Results, 0, TUNED),
    column("loose_share", |r| Cell::fixed(r.thresholds.loose_share(), 3)).shown(Results, 0, TUNED),
    column("tuning", |r| Cell::text(fit_name(r.fit))),
    column("shard", |r| Cell::count(r.shard.index())),
    column("shards", |r| Cell::count(r.shard.count())),
    column(SECONDS, |r| Cell::fixed((r.seconds * 1e6).round() / 1e6, 2)).shown(Time, 0, ALWAYS),
    column(VERSION, |_| Cell::count(FORMAT_VERSION)),
    column(STATE, |r| Cell::text(encode(r))),
    column("seeds", |r| Cell::count(r.pool.len().max(1) as u64)),
    column("round_trip", |r| Cell::short(r.variant.round_trip.get())).shown(Code, 0, DELAYED),
    column("rounds", |r| Cell::fixed(r.tally.rounds(), 2)).shown(Results, 8, |all| DELAYED(all) || IN_PACKETS(all)),
    column("delay", |r| Cell::fixed(r.delay(), 2)).shown(Results, 12, DELAYED),
    column("length_p50", |r| Cell::count(r.tally.length_percentile(50.0))),
    column("length_p99", |r| Cell::count(r.tally.length_percentile(99.0))),
    column("length_p999", |r| Cell::count(r.tally.length_percentile(99.9))),
    column("length_max", |r| Cell::count(r.tally.longest())),
    column("length_resolution", |r| Cell::count(r.tally.length_resolution())),
    column("channel", |r| Cell::text(r.point.channel.name())).shown(Size, 8, |all| has(all, Snr) || has(all, Erasure)),
    column("snr", |r| Cell::short(r.point.quality(Snr))).shown(Medium, 8, |all| has(all, Snr)),
    column("erasure", |r| Cell::short(r.point.quality(Erasure))).shown(Medium, 8, |all| has(all, Erasure)),
    column("capacity", |r| Cell::short(r.point.channel.capacity())),
    column("eb_n0", |r| Cell::fixed(r.eb_n0(), 3)).shown(Results, 7, |all| has(all, Snr)),
    column("llr_step", |r| r.variant.value(LlrStep)).shown(Code, 0, |all| varies(all, |v| v.step)),
    column("echo_bits", |r| Cell::fixed(r.tally.echo_bits(), 2)),
    column("check_bits", |r| Cell::Count(r.variant.check_bits.into())).shown(Code, 0, CHECKED),
    column("undetected", |r| Cell::count(r.tally.undetected())).shown(Results, 0, CHECKED),
    column("trust", |r| Cell::short(r.trust.or(r.variant.trust.and_then(Trust::fixed)))).shown(Code, 0, WARY),
    column(PENDING, |r| if r.pending.is_empty() { Cell::Empty } else { Cell::text(&r.pending) }),
    column("feedback_snr", |r| r.variant.value(FeedbackSnr)).shown(Code, 0, NOISY),
    column("echo_levels", |r| r.variant.value(EchoLevels)).shown(Code, 0, |all| uses(all, EchoLevels)),
    column("slot", |r| r.variant.value(Slot)).shown(Code, 0, |all| uses(all, Slot)),
    column("echo_fer", |r| Cell::scientific(r.tally.echo_fer().map(|lost| lost.mean))).shown(Results, 9, NOISY),
    column("peak_snr", |r| r.variant.value(PeakSnr)).shown(Code, 0, BOOSTED),
    column("mean_snr", |r| Cell::fixed(r.mean_snr(), 3)).shown(Results, 0, BOOSTED),
    column("rounds_p99", |r| Cell::count(r.tally.rounds_percentile(99.0))),
];

pub(super) const SECONDS: &str = "seconds";
pub(super) const VERSION: &str = "format_version";
pub(super) const STATE: &str = "state";
pub(super) const PENDING: &str = "pending";

/// The columns, with a summary that suits rows of these points.
pub(crate) fn columns(points: &[Point]) -> Vec<Column> {
    let column = |spec: &Spec| match spec.summary {
        Some(Summary { part, width, when }) if when(points) => {
            Column::new(spec.name).shown(part as usize, width)
        }
        _ => Column::new(spec.name),
    };
    COLUMNS.iter().map(column).collect()
}

pub(crate) fn cells(record: &Record) -> Vec<Cell> {
    let view = View::of(record);
    COLUMNS.iter().map(|spec| (spec.cell)(&view)).collect()
}

pub(super) struct Spec {
    pub(super) name: &'static str,
    pub(super) cell: fn(&View) -> Cell,
    summary: Option<Summary>,
}

/// Where a summary shows a column, at least how wide, and for which points.
#[derive(Clone, Copy)]
struct Summary {
    part: Part,
    width: usize,
    when: Condition,
}

/// The parts of a summary, from left to right.
#[derive(Clone, Copy)]
enum Part {
    Size,
    Medium,
    Design,
    Code,
    Run,
    Results,
    Time,
}
use Part::{Code, Design, Medium, Results, Run, Size, Time};

type Condition = fn(&[Point]) -> bool;

const ALWAYS: Condition = |_| true;
const BOOSTED: Condition = |all| uses(all, PeakSnr);
const CHECKED: Condition = |all| uses(all, CheckBits);
const DELAYED: Condition = |all| uses(all, RoundTrip);
const IN_PACKETS: Condition = |all| all.iter().any(|p| matches!(p.variant.engine, Packets | Soft));
const LIMITED: Condition = |all| uses(all, MaxLength);
const MISMATCHED: Condition = |all| uses(all, ActualP);
const NOISY: Condition = |all| uses(all, FeedbackSnr);
const TUNED: Condition = |all| all.iter().any(|point| point.variant.stop != Stop::Standard);
const WARY: Condition =
    |all| all.iter().flat_map(|p| p.variant.trust).any(|t| t != Trust::Fixed(1.0));

const fn column(name: &'static str, cell: fn(&View) -> Cell) -> Spec {
    Spec { name, cell, summary: None }
}

impl Spec {
    /// Puts the column in this part of the summary, at least this wide, when the points call for it.
    const fn shown(self, part: Part, width: usize, when: Condition) -> Self {
        Self { summary: Some(Summary { part, width, when }), ..self }
    }
}

fn varies<T: PartialEq>(points: &[Point], value: fn(&Variant) -> T) -> bool {
    points.windows(2).any(|pair| value(&pair[0].variant) != value(&pair[1].variant))
}

/// Whether a point has a value of this numeric option.
fn uses(points: &[Point], parameter: Parameter) -> bool {
    points.iter().any(|point| point.variant.value(parameter) != Cell::Empty)
}

fn has(points: &[Point], parameter: Parameter) -> bool {
    points.iter().any(|point| point.quality(parameter).is_some())
}

/// A record, with the costly values that several columns share.
pub(super) struct View<'a> {
    record: &'a Record,
    variant: &'a Variant,
    length: Estimate,
    fer: Estimate,
    counted: Estimate,
    interval: (f64, f64),
}

impl<'a> View<'a> {
    pub(super) fn of(record: &'a Record) -> Self {
        let tally = &record.tally;
        Self {
            record,
            variant: &record.point.variant,
            length: record.length(),
            fer: tally.fer(),
            counted: tally.counted_length(),
            interval: tally.counted_fer_interval(),
        }
    }

    /// The row as releases up to 0.4.0 wrote it, whose length was always the posterior's.
    pub(super) fn with_posterior_length(&self) -> Self {
        Self { length: self.tally.posterior_length(), ..*self }
    }

    /// Whether a cell in this column must agree with the state. Releases up to 0.2.0 wrote rounding
    /// errors for the length of frames that have no symbols.
    pub(super) fn fixes(&self, column: &str) -> bool {
        let is_noise = ["length", "length_se", "rate", "delay"].contains(&column);
        !([SECONDS, VERSION, STATE, PENDING].contains(&column)
            || is_noise && self.counted.mean == 0.0)
    }

    fn estimator(&self) -> &'static str {
        if self.variant.actual.is_some() || self.tally.is_counted() {
            "counted"
        } else if self.variant.peak_snr.is_some() {
            "ensemble"
        } else if self.tally.is_weighted() {
            "weighted"
        } else {
            "posterior"
        }
    }

    /// In dB, over the symbols that were sent.
    fn mean_snr(&self) -> Option<f64> {
        let usual = self.point.quality(Snr)?;
        let Some(energy) = self.tally.energy() else { return Some(usual) };
        Some(usual + 10.0 * libm::log10(energy.mean / self.counted.mean))
    }

    /// In dB. The SNR is 1/σ², which is 2 Es/N0.
    fn eb_n0(&self) -> Option<f64> {
        let rate = Cell::rate(self.point.bits, self.length.mean).number()?;
        Some(self.mean_snr()? - 10.0 * libm::log10(2.0 * rate))
    }

    fn delay(&self) -> Option<f64> {
        Some(self.length.mean + self.variant.round_trip.get() * self.tally.rounds()?)
    }

    fn per_frame(&self, count: u64) -> f64 {
        count as f64 / self.tally.trials() as f64
    }

    fn visits(&self, count: u64) -> Cell {
        Cell::short((self.variant.engine == Groups).then(|| self.per_frame(count)))
    }

    /// A value that has no meaning in a pooled row.
    fn one_seed<T>(&self, value: T) -> Option<T> {
        self.pool.is_empty().then_some(value)
    }
}

impl Deref for View<'_> {
    type Target = Record;

    fn deref(&self) -> &Record {
        self.record
    }
}

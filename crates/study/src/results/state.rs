//! The `state` cell: a whole record but for its time, as one word with a checksum.
//!
//! A spreadsheet rounds numbers but leaves a word alone, so rows can be resumed and merged exactly
//! after passing through one.
//!
//! Fields have names. Each [`NumericOption`] has one. To add another kind, write it in
//! [`point_fields`] if it changes the trials and else in [`encode`], and read it in
//! [`Fields::record`]. Leave it out where it has the value that rows without it imply, so that releases
//! which do not know it can still read those rows.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};
use std::str::FromStr;

use bsc_channel::ErrorTarget;
use sim::{Fit, Shard, Thresholds};

use super::record::Record;
use crate::error::{self, Error};
use crate::fault::{FORMAT_VERSION, Fault};
use crate::hash::hash;
use crate::options::{Channel, Choice, NumericOption, Order, Point, Trust, Variant};
use crate::report::Cell;

/// The fields of version 1, which has these in this order and no names.
const VERSION_1: &str = "k prior p epsilon engine partition systematic stop deadline seed actual \
    shard shards planned threshold loose share tuning tally";

const COUNTED: &str = "counted";

const FITS: [Fit; 3] = [Fit::Met, Fit::UnderTarget, Fit::OverTarget];

pub(super) fn fit_name(fit: Fit) -> &'static str {
    match fit {
        Fit::UnderTarget => "under",
        Fit::OverTarget => "over",
        _ => "met",
    }
}

/// A record in a quarter of the memory.
pub(crate) struct Packed {
    pub(super) state: Box<str>,
    pub(super) seconds: f64,
}

impl Packed {
    pub(crate) fn new(record: &Record) -> Self {
        Self { state: encode(record).as_str().into(), seconds: record.seconds }
    }

    pub(crate) fn unpack(&self) -> error::Result<Record> {
        let lost = |fault| Error::Content { file: "a joined row".to_owned(), line: None, fault };
        decode(&self.state, self.seconds).map_err(lost)
    }
}

/// The same for two rows only if they differ in nothing but their seeds and their trials.
pub(crate) fn key_without_seed(point: &Point) -> String {
    point_fields(point).0
}

/// The same for two rows only if they are of one point and seed, or pool the same trials.
pub(crate) fn key(point: &Point, pool: &BTreeMap<u64, u64>) -> Box<str> {
    point_fields(point).seeds(point.variant.seed, pool).0.as_str().into()
}

fn point_fields(point: &Point) -> Word {
    // Another channel goes into `p`, so that earlier releases ask for a newer one.
    let channel = match Channel::of(&point.channel) {
        (Channel::Bsc, p) => format!("{p:?}"),
        (kind, value) => format!("{}:{value:?}", kind.name()),
    };
    let mut word = Word(String::with_capacity(512) + "v")
        .then(FORMAT_VERSION)
        .number("k", point.bits)
        .optional("prior", point.prior)
        .field("p", channel)
        .number("epsilon", point.target.probability())
        .field("engine", point.variant.engine.name())
        .field("partition", point.variant.partition.name())
        .field("systematic", point.variant.systematic)
        .field("stop", point.variant.stop.name());
    for entry in point.variant.entries(Order::STATE) {
        word = word.field(entry.stored_as, entry.value);
    }
    word
}

pub(super) fn encode(record: &Record) -> String {
    let Record { point, shard, thresholds, .. } = record;
    // Releases up to 0.4.0 would take a counted length for an edit. For a field that they do not
    // know, they ask for a newer release instead.
    let length = record.length();
    let is_counted = length.mean > 0.0 && length != record.tally.posterior_length();
    let Word(body) = point_fields(point)
        .seeds(point.variant.seed, &record.pool)
        .field("shard", shard.index())
        .field("shards", shard.count())
        .optional("planned", record.planned)
        .field("origin", record.origin)
        .optional("chosen", record.trust.map(Cell::short))
        .number("threshold", thresholds.strict().probability())
        .number("loose", thresholds.loose().probability())
        .number("share", thresholds.loose_share())
        .field("tuning", fit_name(record.fit))
        .optional("length", is_counted.then_some(COUNTED))
        .field("tally", &record.tally);
    let sum = hash(body.bytes());
    Word(body).then(format_args!("_{sum:016x}")).0
}

pub(super) fn decode(state: &str, seconds: f64) -> Result<Record, Fault> {
    let (version, _) = state.split_once('_').ok_or(Fault::DamagedState)?;
    let version: Option<u64> = version.strip_prefix('v').and_then(|digits| digits.parse().ok());
    if let Some(version) = version.filter(|&version| version > FORMAT_VERSION) {
        return Err(Fault::NewerFormat(version));
    }
    let intact = |(body, sum): &(&str, &str)| *sum == format!("{:016x}", hash(body.bytes()));
    let (body, _) = state.rsplit_once('_').filter(intact).ok_or(Fault::DamagedState)?;
    match version {
        Some(1) => Fields::positional(body).record(seconds).map_err(|_| Fault::DamagedState),
        Some(_) => Fields::named(body).ok_or(Fault::DamagedState)?.record(seconds),
        None => Err(Fault::DamagedState),
    }
}

/// A state as it is being written.
struct Word(String);

impl Word {
    fn then(mut self, text: impl Display) -> Self {
        _ = write!(self.0, "{text}");
        self
    }

    fn field(mut self, name: &str, value: impl Display) -> Self {
        self.0.extend(["_", name, "="]);
        self.then(value)
    }

    fn number(self, name: &str, value: f64) -> Self {
        self.field(name, format_args!("{value:?}"))
    }

    fn seeds(self, seed: u64, pool: &BTreeMap<u64, u64>) -> Self {
        let pool: Vec<_> = pool.iter().map(|(seed, trials)| format!("{seed}:{trials}")).collect();
        self.field("seed", seed).optional("pool", (!pool.is_empty()).then(|| pool.join("+")))
    }

    fn optional(self, name: &str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.field(name, value),
            None => self,
        }
    }
}

/// The names and values that have not been read yet.
struct Fields<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Fields<'a> {
    fn positional(body: &'a str) -> Self {
        let fields = VERSION_1.split(' ').zip(body.split('_').skip(1));
        Self(fields.filter(|(_, value)| !value.is_empty()).chain([("origin", "1")]).collect())
    }

    /// The tally is last, so that its own syntax is free.
    fn named(body: &'a str) -> Option<Self> {
        let (head, tally) = body.split_once("_tally=")?;
        let fields = head.split('_').skip(1).map(|field| field.split_once('='));
        fields.chain([Some(("tally", tally))]).collect::<Option<_>>().map(Self)
    }

    fn record(mut self, seconds: f64) -> Result<Record, Fault> {
        let point = Point {
            bits: self.checked("k", |bits: f64| bits.is_finite().then_some(bits))?,
            prior: self.optional("prior", Some)?,
            channel: self.checked("p", |text: String| channel(&text))?,
            target: self.target("epsilon")?,
            variant: self.variant()?,
        };
        let index = self.value("shard")?;
        let (strict, loose) = (self.target("threshold")?, self.target("loose")?);
        let fit = |word: String| FITS.into_iter().find(|&fit| fit_name(fit) == word);
        let record = Record {
            point,
            pool: self.optional("pool", |text: String| pool(&text))?.unwrap_or_default(),
            shard: self.checked("shards", |count| Shard::new(index, count).ok())?,
            planned: self.optional("planned", Some)?,
            origin: self.value("origin")?,
            trust: self.optional("chosen", Some)?,
            thresholds: self
                .checked("share", |share| Thresholds::mixed(strict, loose, share).ok())?,
            fit: self.checked("tuning", fit)?,
            tally: self.value("tally")?,
            seconds,
            pending: String::new(),
        };
        self.optional("length", |word: String| (word == COUNTED).then_some(()))?;
        match self.0.first() {
            Some((name, _)) => Err(Fault::NewerField((*name).to_owned())),
            None if record.tally.trials() == 0 => Err(Fault::DamagedState),
            None => Ok(record),
        }
    }

    fn variant(&mut self) -> Result<Variant, Fault> {
        let mut variant = Variant {
            engine: self.choice("engine")?,
            partition: self.choice("partition")?,
            systematic: self.value("systematic")?,
            stop: self.choice("stop")?,
            seed: self.value("seed")?,
            trust: self.optional("trust", |text: String| trust(&text))?,
            ..Variant::default()
        };
        for option in NumericOption::ALL {
            self.optional(option.stored_as, |number| (option.set)(&mut variant, number).ok())?;
        }
        Ok(variant)
    }

    /// The checksum has passed, so a value that cannot be read is a later release's.
    fn optional<T: FromStr, U>(
        &mut self,
        name: &str,
        check: impl FnOnce(T) -> Option<U>,
    ) -> Result<Option<U>, Fault> {
        let Some(index) = self.0.iter().position(|(known, _)| *known == name) else {
            return Ok(None);
        };
        let value = self.0.remove(index).1.parse().ok().and_then(check);
        value.map(Some).ok_or_else(|| Fault::NewerField(name.to_owned()))
    }

    fn checked<T: FromStr, U>(
        &mut self,
        name: &str,
        check: impl FnOnce(T) -> Option<U>,
    ) -> Result<U, Fault> {
        self.optional(name, check)?.ok_or(Fault::DamagedState)
    }

    fn value<T: FromStr>(&mut self, name: &str) -> Result<T, Fault> {
        self.checked(name, Some)
    }

    fn choice<T: Choice>(&mut self, name: &str) -> Result<T, Fault> {
        self.checked(name, |word: String| T::from_name(&word).ok())
    }

    fn target(&mut self, name: &str) -> Result<ErrorTarget, Fault> {
        self.checked(name, |epsilon| ErrorTarget::new(epsilon).ok())
    }
}

fn channel(text: &str) -> Option<soft_channel::Channel> {
    let (kind, value) = text.split_once(':').unwrap_or((Channel::Bsc.name(), text));
    Channel::from_name(kind).ok()?.at(value.parse().ok()?).ok()
}

fn trust(text: &str) -> Option<Trust> {
    if text == Trust::AUTO { Some(Trust::Auto) } else { text.parse().ok().map(Trust::Fixed) }
}

fn pool(text: &str) -> Option<BTreeMap<u64, u64>> {
    let member = |member: &str| {
        let (seed, trials) = member.split_once(':')?;
        seed.parse().ok().zip(trials.parse().ok())
    };
    text.split('+').map(member).collect()
}

//! A tally as one word: nine fields in a fixed order, then any number of `name=value`, all joined
//! by `/`. The first form has the nine alone.

use std::fmt;
use std::str::FromStr;

use super::Tally;
use super::boosted::Boosted;
use super::details::{Details, Weighted};
use super::exposure::Exposure;
use super::histogram::Histogram;
use super::range::Range;
use crate::late::Sampler;
use crate::moments::Moments;
use crate::{Error, Plan};

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first_error = self.first_error.unwrap_or(0);
        for count in [
            self.trials,
            self.errors,
            self.timeouts,
            first_error,
            self.partition_visits,
            self.merge_visits,
        ] {
            write!(formatter, "{count}/")?;
        }
        write!(formatter, "{}/{}/{}", self.length, self.fer, self.counted_length)?;
        if let Some(details) = self.details.as_deref() {
            let Details {
                exposure,
                rounds,
                lengths,
                weighted,
                range,
                undetected,
                echo_bytes,
                echo_loss,
                boosted,
            } = details;
            write!(formatter, "/exposure={exposure}/rounds={rounds}/lengths={lengths}")?;
            if let Some(Weighted { sampler, timely, late }) = weighted {
                write!(formatter, "/tilt={sampler}/timely={timely}/late={late}")?;
            }
            if let Some(range) = range {
                write!(formatter, "/range={range}")?;
            }
            if let Some(undetected) = undetected.filter(|_| self.errors > 0) {
                write!(formatter, "/undetected={undetected}")?;
            }
            if *echo_bytes > 0 {
                write!(formatter, "/echo={echo_bytes}")?;
            }
            if let Some(echo_loss) = echo_loss {
                write!(formatter, "/lost={echo_loss}")?;
            }
            if let Some(Boosted { energy, rounds, ensembles, wrong }) = boosted {
                write!(formatter, "/energy={energy}/packets={rounds}")?;
                write!(formatter, "/ensembles={ensembles}/wrong={wrong}")?;
            }
        }
        formatter.write_str(&self.unknown_fields)
    }
}

impl FromStr for Tally {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text).ok_or_else(|| Error::TallyText(text.to_owned()))
    }
}

fn parse(text: &str) -> Option<Tally> {
    let mut fields = text.split('/');
    let mut count = |most: u64| fields.next()?.parse().ok().filter(|&count: &u64| count <= most);
    let trials = count(Plan::MAX_TRIALS)?;
    let (errors, timeouts, first_error) = (count(trials)?, count(trials)?, count(u64::MAX)?);
    let (partition_visits, merge_visits) = (count(u64::MAX)?, count(u64::MAX)?);
    let mut moments = || Moments::parse(fields.next()?, trials);
    let (length, fer, counted_length) = (moments()?, moments()?, moments()?);

    let mut named = Named(fields.map(|field| field.split_once('=')).collect::<Option<_>>()?);
    let details =
        if named.0.is_empty() { None } else { Some(Box::new(named.details(trials, errors)?)) };
    Some(Tally {
        trials,
        errors,
        timeouts,
        first_error: (first_error > 0).then_some(first_error),
        partition_visits,
        merge_visits,
        length,
        fer,
        counted_length,
        details,
        unknown_fields: named.0.iter().flat_map(|&(name, value)| ["/", name, "=", value]).collect(),
    })
}

/// The named fields that have not been read.
struct Named<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Named<'a> {
    fn take(&mut self, name: &str) -> Option<&'a str> {
        let position = self.0.iter().position(|field| field.0 == name)?;
        Some(self.0.remove(position).1)
    }

    /// `None` if the field is there and `parse` refuses it.
    fn optional<T>(&mut self, name: &str, parse: impl Fn(&str) -> Option<T>) -> Option<Option<T>> {
        self.take(name).map_or(Some(None), |text| parse(text).map(Some))
    }

    fn details(&mut self, trials: u64, errors: u64) -> Option<Details> {
        let weighted = match self.take("tilt") {
            Some(sampler) => Some(Weighted {
                sampler: Sampler::parse(sampler)?,
                timely: Moments::parse(self.take("timely")?, trials)?,
                late: Moments::parse(self.take("late")?, trials)?,
            }),
            None => None,
        };
        let boosted = match self.take("energy") {
            Some(energy) => Some(self.boosted(energy, trials)?),
            None => None,
        };
        let of_errors = |text: &str| text.parse().ok().filter(|&count: &u64| count <= errors);
        Some(Details {
            exposure: Exposure::parse(self.take("exposure")?)?,
            rounds: self.take("rounds")?.parse().ok()?,
            lengths: Histogram::parse(self.take("lengths")?, trials)?,
            weighted,
            range: self.optional("range", Range::parse)?,
            undetected: self.optional("undetected", of_errors)?.or((errors == 0).then_some(0)),
            echo_bytes: self.optional("echo", |text| text.parse().ok())?.unwrap_or(0),
            echo_loss: self.optional("lost", |text| Moments::parse(text, trials))?,
            boosted,
        })
    }

    fn boosted(&mut self, energy: &str, trials: u64) -> Option<Boosted> {
        let ensembles = self.take("ensembles")?.parse().ok().filter(|&count| count <= trials)?;
        Some(Boosted {
            energy: Moments::parse(energy, trials)?,
            rounds: Histogram::parse(self.take("packets")?, trials)?,
            ensembles,
            wrong: Moments::parse(self.take("wrong")?, ensembles)?,
        })
    }
}

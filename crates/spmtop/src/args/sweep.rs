//! The flags that choose the points: messages, channel and error target.

use std::fmt::Display;
use std::path::PathBuf;

use bsc_channel::{Bsc, ErrorTarget, Prior};
use clap::{ArgGroup, Args};

use super::list::{List, MAX_POINTS};
use super::value::whole;
use crate::failure::{Failure, Result};
use crate::input::read_prior;
use crate::output::Cell;

#[derive(Args)]
#[command(group(ArgGroup::new("messages").required(true)), group(ArgGroup::new("channel").required(true)))]
pub(crate) struct SweepArgs {
    /// Message size in bits. A LIST has numbers and inclusive ranges: 8,16,32 or 1:100 or 10:10:1000
    #[arg(long, value_name = "LIST", group = "messages", allow_hyphen_values = true)]
    k: Option<List>,
    /// Message weights in place of --k: one a line, or label,weight rows
    #[arg(long, value_name = "FILE", group = "messages")]
    prior: Option<PathBuf>,
    /// Crossover probability, above 0 and below 0.5
    #[arg(long, value_name = "LIST", group = "channel", allow_hyphen_values = true)]
    p: Option<List>,
    /// Capacity in bits a symbol, above 0 and below 1, in place of --p
    #[arg(long, value_name = "LIST", group = "channel", allow_hyphen_values = true)]
    capacity: Option<List>,
    /// Error target, from 1e-300 to below 0.5
    #[arg(long, value_name = "LIST", default_value = "1e-3", allow_hyphen_values = true)]
    epsilon: List,
}

#[derive(Clone)]
pub(crate) enum Messages {
    /// 2^K equally likely ones.
    Uniform(u64),
    Prior(Prior),
}

/// One combination of the flags' values.
pub(crate) struct Setting {
    pub(crate) messages: Messages,
    pub(crate) channel: Bsc,
    pub(crate) target: ErrorTarget,
}

impl Messages {
    /// K, or the prior's entropy.
    pub(crate) fn bits(&self) -> f64 {
        match self {
            Self::Uniform(k) => *k as f64,
            Self::Prior(prior) => prior.entropy(),
        }
    }
}

impl Setting {
    /// The columns that every table of points begins with.
    pub(crate) fn cells(
        bits: f64,
        channel: &Bsc,
        target: ErrorTarget,
    ) -> [(&'static str, Cell); 3] {
        let k = whole(bits).map_or(Cell::Short(bits), Cell::Count);
        [
            ("k", k),
            ("p", Cell::Short(channel.crossover())),
            ("epsilon", Cell::Short(target.probability())),
        ]
    }
}

impl SweepArgs {
    /// Every combination, with K changing fastest and the channel slowest.
    pub(crate) fn settings(&self) -> Result<Vec<Setting>> {
        let mut channels = check("--p", self.p.as_ref(), Bsc::new)?;
        channels.extend(check("--capacity", self.capacity.as_ref(), Bsc::from_capacity)?);
        let targets = check("--epsilon", Some(&self.epsilon), ErrorTarget::new)?;
        let mut sizes = check("--k", self.k.as_ref(), |k| {
            let k =
                whole(k).map_err(|_| format!("K must be a whole number from 1 to 1e15, not {k:?}"));
            k.map(Messages::Uniform)
        })?;
        if let Some(path) = &self.prior {
            sizes.push(Messages::Prior(read_prior(path)?));
        }
        let points = channels.len().saturating_mul(targets.len()).saturating_mul(sizes.len());
        if points > MAX_POINTS {
            return Err(Failure::input(format!(
                "a command takes at most {MAX_POINTS} points, not {points}"
            )));
        }
        let mut settings = Vec::new();
        for &channel in &channels {
            for &target in &targets {
                settings.extend(sizes.iter().cloned().map(|messages| Setting {
                    messages,
                    channel,
                    target,
                }));
            }
        }
        Ok(settings)
    }
}

fn check<T, E: Display>(
    flag: &str,
    list: Option<&List>,
    make: impl Fn(f64) -> std::result::Result<T, E>,
) -> Result<Vec<T>> {
    list.iter()
        .flat_map(|list| &list.0)
        .map(|&value| make(value).map_err(Failure::flag(flag)))
        .collect()
}

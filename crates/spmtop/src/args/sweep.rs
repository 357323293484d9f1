//! The flags that choose the points: messages, channel and error target.

use std::path::PathBuf;

use clap::{ArgAction, ArgGroup, Args};
use study::input::WeightsColumn;
use study::{Channel, PriorInput, Sweep};

use super::value::{List, choice, source};

#[derive(Args)]
#[command(group(ArgGroup::new("messages").required(true)), group(ArgGroup::new("quality").required(true)))]
pub(crate) struct SweepArgs {
    /// Message size in bits. A LIST has numbers and inclusive ranges: 8,16,32 or 1:100 or 10:10:1000
    #[arg(long, value_name = "LIST", group = "messages", allow_hyphen_values = true)]
    k: Option<List>,
    /// Message weights in place of --k: one a line, a table or JSON. - is stdin
    #[arg(long, value_name = "FILE", group = "messages")]
    prior: Option<PathBuf>,
    /// The column of --prior that holds the weights: its header, or its position from 1
    #[arg(long, value_name = "NAME|NUMBER")]
    weights: Option<WeightsColumn>,
    /// Kinds of channel, with commas: binary symmetric, Gaussian, Rayleigh fading or erasures. The
    /// default is awgn with --snr, bec with --erasure, and else bsc
    #[arg(long, value_name = "NAMES", value_delimiter = ',', action = ArgAction::Set, value_parser = choice::<Channel>())]
    channel: Option<Vec<Channel>>,
    /// Crossover probability of bsc, above 0 and below 0.5
    #[arg(long, value_name = "LIST", group = "quality", allow_hyphen_values = true)]
    p: Option<List>,
    /// SNR of awgn or rayleigh in dB, from -40 to 40. It is 1/sigma^2 for inputs of +1 and -1, which
    /// is Es/N0 + 3.01 dB
    #[arg(long, value_name = "LIST", group = "quality", allow_hyphen_values = true)]
    snr: Option<List>,
    /// Erasure probability of bec, from 0 to below 1
    #[arg(long, value_name = "LIST", group = "quality", allow_hyphen_values = true)]
    erasure: Option<List>,
    /// Capacity of any channel in bits per symbol, above 0 and below 1, in place of the three above
    #[arg(long, value_name = "LIST", group = "quality", allow_hyphen_values = true)]
    capacity: Option<List>,
    /// Error target, from 1e-300 to below 0.5
    #[arg(long, value_name = "LIST", default_value_t = List(Sweep::default().epsilon), allow_hyphen_values = true)]
    epsilon: List,
}

impl From<SweepArgs> for Sweep {
    fn from(flags: SweepArgs) -> Self {
        let mut sweep = Self::default();
        sweep.k = flags.k.map(Vec::from);
        sweep.prior = flags.prior.map(source).map(PriorInput::File);
        sweep.weights = flags.weights;
        sweep.p = flags.p.map(Vec::from);
        sweep.channel = flags.channel;
        sweep.snr = flags.snr.map(Vec::from);
        sweep.erasure = flags.erasure.map(Vec::from);
        sweep.capacity = flags.capacity.map(Vec::from);
        sweep.epsilon = flags.epsilon.into();
        sweep
    }
}

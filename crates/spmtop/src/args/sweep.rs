//! The flags that choose the points: messages, channel and error target.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use study::input::WeightsColumn;
use study::{PriorInput, Sweep};

use super::value::{List, source};

#[derive(Args)]
#[command(group(ArgGroup::new("messages").required(true)), group(ArgGroup::new("channel").required(true)))]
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
    /// Crossover probability, above 0 and below 0.5
    #[arg(long, value_name = "LIST", group = "channel", allow_hyphen_values = true)]
    p: Option<List>,
    /// Capacity in bits a symbol, above 0 and below 1, in place of --p
    #[arg(long, value_name = "LIST", group = "channel", allow_hyphen_values = true)]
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
        sweep.capacity = flags.capacity.map(Vec::from);
        sweep.epsilon = flags.epsilon.into();
        sweep
    }
}

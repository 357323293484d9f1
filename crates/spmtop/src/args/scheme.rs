//! The flags that choose how each point is coded and simulated.

use clap::Args;
use study::{Choice, Engine, Partition, Scheme, Stop, parse};

use super::value::{List, choice};

#[derive(Args)]
pub(crate) struct SchemeArgs {
    /// Form of the posterior: levels (fastest, the default), groups (the paper's list, K up to 2500),
    /// dense (any rule or prior, K up to 20; the default with --prior) or packets (few round trips,
    /// K up to 1e6; the default with --round-trip)
    #[arg(long, value_name = "NAME", value_parser = choice::<Engine>())]
    engine: Option<Engine>,
    /// Partition rule. All but top need --engine dense, and exhaustive takes up to 16 messages
    #[arg(long, value_name = "RULE", default_value = Scheme::default().partition.name(), value_parser = choice::<Partition>())]
    partition: Partition,
    /// Partition from the first symbol, without first sending the message bits as they are
    #[arg(long)]
    no_systematic: bool,
    /// Stopping rule. Only standard guarantees FER <= epsilon; a pilot run tunes the others to
    /// FER = epsilon
    #[arg(long, value_name = "RULE", default_value = Scheme::default().stop.name(), value_parser = choice::<Stop>())]
    stop: Stop,
    /// Run the code over a channel with this crossover probability, from 0 to 1. The length and fer
    /// columns are then counted
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    actual_p: Option<List>,
    /// Deadline in symbols. A frame that reaches it is decoded by best guess and counted in timeouts
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    max_length: Option<List>,
    /// Time from the end of a packet to its echo, in symbol times; 0 if not given. The packets
    /// engine sizes its packets for the least delay, which is length + round trip * rounds
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    round_trip: Option<List>,
    /// Seed of the messages and the noise
    #[arg(long, value_name = "N", default_value_t = Scheme::default().seed, value_parser = parse::count, allow_hyphen_values = true)]
    seed: u64,
    /// Number of threads, by default one a core. It changes no result
    #[arg(long, value_name = "N", value_parser = parse::count, allow_hyphen_values = true)]
    threads: Option<u64>,
}

impl From<SchemeArgs> for Scheme {
    fn from(flags: SchemeArgs) -> Self {
        let mut scheme = Self::default();
        scheme.engine = flags.engine;
        scheme.partition = flags.partition;
        scheme.systematic = !flags.no_systematic;
        scheme.stop = flags.stop;
        scheme.actual_p = flags.actual_p.map(Vec::from);
        scheme.max_length = flags.max_length.map(Vec::from);
        scheme.round_trip = flags.round_trip.map(Vec::from);
        scheme.seed = flags.seed;
        scheme.threads = flags.threads;
        scheme
    }
}

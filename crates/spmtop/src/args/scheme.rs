//! The flags that choose how each point is coded and simulated.

use clap::{ArgAction, Args};
use study::{Choice, Engine, Partition, Scheme, Stop, Trust, parse};

use super::numeric::NumericArgs;
use super::value::choice;

/// The values of one flag. To clap, a plain `Vec` would mean a flag that is repeated.
type Parsed<T> = Vec<T>;

#[derive(Args)]
pub(crate) struct SchemeArgs {
    /// Engines, with commas: levels (fastest, the default), groups (the paper's list, K up to 2500),
    /// dense (any rule or prior, K up to 20; the default with --prior), packets (few round trips, K up
    /// to 1e6; the default with --round-trip) or soft (takes LLRs and plans for a deadline, K up to
    /// 1e5; the default off the BSC, and with an option of its own)
    #[arg(long, value_name = "NAMES", value_delimiter = ',', action = ArgAction::Set, value_parser = choice::<Engine>())]
    engine: Option<Vec<Engine>>,
    /// Partition rule. All but top need --engine dense, and exhaustive takes up to 16 messages
    #[arg(long, value_name = "RULE", default_value = Scheme::default().partition.name(), value_parser = choice::<Partition>())]
    partition: Partition,
    /// Partition from the first symbol, without first sending the message bits as they are
    #[arg(long)]
    no_systematic: bool,
    /// Stopping rules, with commas. Only standard guarantees FER <= epsilon; a pilot run tunes the
    /// others to FER = epsilon
    #[arg(long, value_name = "RULES", value_delimiter = ',', action = ArgAction::Set, default_value = Scheme::default().stop.name(), value_parser = choice::<Stop>())]
    stop: Vec<Stop>,
    #[command(flatten)]
    numeric: NumericArgs,
    /// Trust of soft, above 0 and up to 1. Less gives longer frames, of which fewer miss a deadline.
    /// The default, auto, takes the shortest frames that meet epsilon or else the least FER, and is 1
    /// without --max-length
    #[arg(long, value_name = "auto|LIST", value_parser = parse::trusts, allow_hyphen_values = true)]
    trust: Option<Parsed<Trust>>,
    /// Seed of the messages and the noise; 1 if not given
    #[arg(long, value_name = "LIST", value_parser = parse::counts, allow_hyphen_values = true)]
    seed: Option<Parsed<u64>>,
    /// Number of threads, by default one a core. It changes no result
    #[arg(long, value_name = "N", value_parser = parse::count, allow_hyphen_values = true)]
    threads: Option<u64>,
}

impl From<SchemeArgs> for Scheme {
    fn from(flags: SchemeArgs) -> Self {
        let NumericArgs(mut scheme) = flags.numeric;
        scheme.engines = flags.engine;
        scheme.partition = flags.partition;
        scheme.systematic = !flags.no_systematic;
        scheme.stops = Some(flags.stop);
        scheme.trust = flags.trust;
        scheme.seeds = flags.seed;
        scheme.threads = flags.threads;
        scheme
    }
}

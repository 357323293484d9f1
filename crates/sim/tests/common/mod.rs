//! Shorthand for the tests.

use codec::{Bsc, Code, CodeBuilder, ErrorTarget};
use sim::{Experiment, Plan, Simulator, Tally};

/// p at C = 0.5.
pub(crate) const HALF: f64 = 0.11002786443835955;

pub(crate) fn builder(k: usize, p: f64, epsilon: f64) -> CodeBuilder {
    Code::builder(k, Bsc::new(p).unwrap(), ErrorTarget::new(epsilon).unwrap())
}

pub(crate) fn experiment(builder: CodeBuilder) -> Experiment {
    Experiment::new(builder.build().unwrap(), 1)
}

pub(crate) fn run(experiment: &Experiment, trials: u64) -> Tally {
    Simulator::new(None).unwrap().run(experiment, &Plan::new(trials).unwrap()).unwrap()
}

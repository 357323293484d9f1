//! The rows of the benchmark.

use anyhow::Result;
use clap::ValueEnum;
use codec::{Code, CodeBuilder, Engine, RoundTrip};
use sim::Experiment;

use crate::workload;

/// An engine, and which of its paths runs.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Variant {
    Levels,
    Packets,
    PacketsScalar,
    Groups,
    Dense,
}

impl Variant {
    pub(super) fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub(super) fn experiment(self, k: usize) -> Result<Experiment> {
        let (channel, target) = workload::setting()?;
        Ok(Experiment::new(self.choose(Code::builder(k, channel, target)).build()?, 1))
    }

    fn choose(self, builder: CodeBuilder) -> CodeBuilder {
        match self {
            Self::Levels => builder.engine(Engine::Levels),
            Self::Packets => builder.engine(Engine::Packets(RoundTrip::default())),
            Self::PacketsScalar => Self::Packets.choose(builder).without_simd(),
            Self::Groups => builder.engine(Engine::Groups),
            Self::Dense => builder.engine(Engine::dense(partition::Top)),
        }
    }
}

/// A variant, K, the threads, and the symbols in a round.
pub(super) type Case = (Variant, usize, usize, f64);

pub(super) const CASES: &[Case] = &[
    (Variant::Levels, 10, 1, 1e6),
    (Variant::Levels, 99, 1, 4e6),
    (Variant::Levels, 1000, 1, 4e6),
    (Variant::Levels, 10_000, 1, 4e6),
    (Variant::Levels, 100_000, 1, 4e6),
    (Variant::Levels, 1_000_000, 1, 2e7),
    (Variant::Levels, 1000, 2, 1e7),
    (Variant::Packets, 99, 1, 4e5),
    (Variant::Packets, 1000, 1, 1e6),
    (Variant::Packets, 10_000, 1, 2e6),
    (Variant::Packets, 100_000, 1, 4e6),
    (Variant::Packets, 1_000_000, 1, 1e7),
    (Variant::Packets, 1000, 2, 4e6),
    (Variant::PacketsScalar, 1000, 1, 1e6),
    (Variant::PacketsScalar, 100_000, 1, 4e6),
    (Variant::Groups, 10, 1, 2e5),
    (Variant::Groups, 99, 1, 2e5),
    (Variant::Groups, 1000, 1, 2e5),
    (Variant::Groups, 2000, 1, 2e5),
    (Variant::Dense, 10, 1, 5e3),
];

//! The rows of the benchmark.

use anyhow::Result;
use clap::ValueEnum;
use codec::{Code, Engine, RoundTrip, soft};
use sim::soft_channel::Snr;
use sim::{Channel, Experiment, Simulator};

use crate::workload::{self, Timing};

/// An engine, and which of its paths runs.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Variant {
    Levels,
    Packets,
    PacketsScalar,
    Soft,
    SoftScalar,
    SoftAtPeer,
    Ldpc,
    Groups,
    Dense,
}

impl Variant {
    pub(super) fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// Builds the tables for `k` bits.
    pub(super) fn prepare(self, k: usize, threads: usize) -> Result<Run> {
        let (channel, target) = workload::setting()?;
        let hard = |engine| Code::builder(k, channel, target).engine(engine);
        let packets = hard(Engine::Packets(RoundTrip::default()));
        let (soft, zero_db) = (soft::Code::builder(k, target), gaussian(0.0)?);
        let experiment = match self {
            Self::Levels => Experiment::new(hard(Engine::Levels).build()?, 1),
            Self::Packets => Experiment::new(packets.build()?, 1),
            Self::PacketsScalar => Experiment::new(packets.without_simd().build()?, 1),
            Self::Groups => Experiment::new(hard(Engine::Groups).build()?, 1),
            Self::Dense => Experiment::new(hard(Engine::dense(partition::Top)).build()?, 1),
            Self::Soft => over(soft, zero_db)?,
            Self::SoftScalar => over(soft.without_simd(), zero_db)?,
            Self::SoftAtPeer => over(soft, peer_channel(k)?)?,
            #[cfg(feature = "peer")]
            Self::Ldpc => return super::peer::prepare(k, peer_channel(k)?),
            #[cfg(not(feature = "peer"))]
            Self::Ldpc => anyhow::bail!("ldpc is not in this build; add --peer"),
        };
        let simulator = Simulator::new(Some(threads))?;
        Ok(Box::new(move |frames| workload::time(&simulator, &experiment, frames)))
    }
}

/// Times this many frames.
pub(super) type Run = Box<dyn FnMut(u64) -> Result<Timing>>;

fn over(builder: soft::CodeBuilder, channel: Channel) -> Result<Experiment> {
    Ok(Experiment::soft(builder.step(channel.default_step()?).build()?, channel, 1)?)
}

fn gaussian(decibels: f64) -> Result<Channel> {
    Ok(Channel::Awgn(Snr::from_db(decibels)?))
}

/// An SNR at which the peer, at rate 1/2, loses under one frame in 1000.
fn peer_channel(k: usize) -> Result<Channel> {
    gaussian(if k < 500 { 4.0 } else { 2.2 })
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
    (Variant::Soft, 99, 1, 2e5),
    (Variant::Soft, 1000, 1, 4e5),
    (Variant::Soft, 10_000, 1, 4e5),
    (Variant::Soft, 100_000, 1, 4e5),
    (Variant::Soft, 1000, 2, 1.6e6),
    (Variant::SoftScalar, 1000, 1, 4e5),
    (Variant::SoftAtPeer, 100, 1, 4e5),
    (Variant::Ldpc, 100, 1, 4e5),
    (Variant::SoftAtPeer, 1040, 1, 4e5),
    (Variant::Ldpc, 1040, 1, 4e5),
    (Variant::Groups, 10, 1, 2e5),
    (Variant::Groups, 99, 1, 2e5),
    (Variant::Groups, 1000, 1, 2e5),
    (Variant::Groups, 2000, 1, 2e5),
    (Variant::Dense, 10, 1, 5e3),
];

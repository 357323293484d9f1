//! The soft engine on each channel, and check bits with each engine.

mod boost;
#[path = "../common/channels.rs"]
mod channels;
mod check;
#[path = "../common/mod.rs"]
mod common;
#[path = "../common/counts.rs"]
mod counts;
mod deadline;
mod estimates;
mod link;

use channels::{awgn, bec, rayleigh};
use codec::{Bsc, RoundTrip, soft};
use sim::{Channel, Experiment};

fn bsc(p: f64) -> Channel {
    Bsc::new(p).unwrap().into()
}

/// One channel of each kind, with a capacity near 1/2.
fn each_channel() -> [Channel; 4] {
    [bsc(common::HALF), awgn(0.0), rayleigh(2.0), bec(0.5)]
}

fn trip(symbols: f64) -> RoundTrip {
    RoundTrip::new(symbols).unwrap()
}

fn over(channel: Channel, code: soft::CodeBuilder) -> Experiment {
    Experiment::soft(code.build().unwrap(), channel, 1).unwrap()
}

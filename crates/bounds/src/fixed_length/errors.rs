//! The two error probabilities of a block, each by the method that suits the channel.

use std::f64::consts::LN_2;

use bsc_channel::Bsc;
use soft_channel::Channel;

use super::block::Block;
use super::erasures::Arrivals;
use super::saddlepoint::Llrs;
use crate::Error;
use crate::message_size::{log_messages, log_rivals};

/// With fewer flips than this, from 10.3 dB without fading, one or two of them make up a tail. No
/// normal law fits that, and the saddlepoint can put the converse above the error of a real code.
const RARE_FLIPS: f64 = 5e-4;

/// ln of an error probability at a block length, for one K and one channel.
pub(super) type LogError = fn(&BlockErrors, u64) -> f64;

pub(super) struct BlockErrors {
    k: u64,
    log_messages: f64,
    log_rivals: f64,
    noise: Noise,
}

enum Noise {
    Flips(Bsc),
    Erasures(f64),
    Continuous(Llrs),
}

impl BlockErrors {
    pub(super) fn new(k: u64, channel: &Channel) -> Result<Self, Error> {
        let (log_messages, log_rivals) = (log_messages(k)? * LN_2, log_rivals(k)? * LN_2);
        let noise = match channel {
            Channel::Bsc(bsc) => Noise::Flips(*bsc),
            Channel::Bec(erasure) => Noise::Erasures(erasure.probability()),
            _ => Noise::Continuous(Llrs::new(channel)),
        };
        Ok(Self { k, log_messages, log_rivals, noise })
    }

    pub(super) fn log_union(&self, n: u64) -> f64 {
        match &self.noise {
            Noise::Flips(bsc) => Block::new(n, bsc).log_union(self.log_rivals),
            Noise::Erasures(erased) => Arrivals::new(n, *erased).log_union(self.k, self.log_rivals),
            Noise::Continuous(llrs) => llrs.log_union(n, self.log_rivals),
        }
    }

    pub(super) fn log_converse(&self, n: u64) -> f64 {
        match &self.noise {
            Noise::Flips(bsc) => Block::new(n, bsc).log_sphere_packing(self.log_messages),
            Noise::Erasures(erased) => Arrivals::new(n, *erased).log_converse(self.k),
            // A channel whose signs are wrong with probability p is a degraded BEC(2p). That
            // bound is exact, and up to n = K plain bits meet it.
            Noise::Continuous(llrs) => {
                let flips = llrs.flip_probability();
                let erased = Arrivals::new(n, 2.0 * flips).log_converse(self.k);
                if n <= self.k || flips < RARE_FLIPS {
                    return erased;
                }
                erased.max(llrs.log_meta_converse(n, self.log_messages))
            }
        }
    }

    /// √V, the standard deviation of a symbol's information density in bits.
    pub(super) fn deviation(&self) -> f64 {
        match &self.noise {
            Noise::Flips(bsc) => bsc.c2() * (bsc.crossover() * bsc.fidelity()).sqrt(),
            Noise::Erasures(erased) => (erased * (1.0 - erased)).sqrt(),
            Noise::Continuous(llrs) => llrs.dispersion().sqrt(),
        }
    }
}

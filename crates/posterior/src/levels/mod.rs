//! The level engine: TOP in constant time a symbol. `docs/protocol.md` specifies it bit for bit.
//!
//! Both ends must agree on every platform, so the coding path uses integers and the IEEE 754
//! operations + - × ÷ alone.

mod count;
mod histogram;
mod internal;
mod log;
mod place;
mod stack;
mod start;
mod survey;

use std::sync::Arc;

use bsc_channel::Bsc;
use partition::Group;

use self::histogram::Histogram;
use self::log::Step;
use self::place::Place;
use crate::belief::sealed::Sealed;
use crate::index::Index;
use crate::ranking::Ranking;
use crate::{Belief, Bits, Error, Leader, Start, Status};

/// The posterior under TOP as one count for each number of disagreements.
///
/// ```
/// use posterior::{Belief, Levels, Start};
///
/// let mut belief = Levels::new(5000, &bsc_channel::Bsc::new(0.11)?, Start::Uniform)?;
/// belief.update(true);
/// assert!((belief.entropy() - 4999.5).abs() < 1e-3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// An update takes constant time on average. A receiver logs 24 bytes a symbol, and
/// [`leader`](Belief::leader) reads that log once. Clones share 40 K bytes of tables.
#[derive(Clone, Debug)]
pub struct Levels {
    k: usize,
    /// Present when the words are error patterns.
    ranking: Option<Arc<Ranking>>,
    histogram: Histogram,
    /// The followed word's next symbol. While there is one, `place` is kept in place of `log`.
    symbol: Option<bool>,
    place: Place,
    log: Vec<Step>,
}

impl Levels {
    /// The largest K.
    pub const MAX_K: usize = 10_000_000;
    /// The smallest p. The shared exponent has room for one factor of q/p up to this size.
    pub const MIN_CROSSOVER: f64 = 1e-50;

    /// The belief over `k`-bit words at `start`. Building it takes O(K).
    ///
    /// # Errors
    /// If `k` is 0 or above [`Self::MAX_K`], or p is under [`Self::MIN_CROSSOVER`].
    pub fn new(k: usize, channel: &Bsc, start: Start) -> Result<Self, Error> {
        Error::require_bits(k, Self::MAX_K)?;
        if channel.crossover() < Self::MIN_CROSSOVER {
            return Err(Error::Crossover(channel.crossover()));
        }
        let ranking = (start == Start::AfterSystematic).then(|| Arc::new(Ranking::new(k)));
        let histogram = match &ranking {
            Some(ranking) => start::binomial(k, channel, ranking),
            None => start::uniform(k, channel),
        };
        let place = Place { level: 0, index: Index::zero(k) };
        Ok(Self { k, ranking, histogram, symbol: None, place, log: Vec::new() })
    }

    /// The number of received symbols that differ from those of the followed word, or if none is
    /// followed, of the leader. The weight of an error pattern counts too.
    pub fn disagreements(&self) -> u64 {
        let followed = self.symbol.map(|_| self.place.level);
        followed.unwrap_or_else(|| self.histogram.top_level()).unsigned_abs().into()
    }

    /// Takes the echo of the symbol `sent`, and returns the next one to send.
    #[inline(always)]
    fn update_sender(&mut self, sent: bool, received: bool) -> bool {
        self.place.advance(self.histogram.split(), sent, received);
        self.histogram.update(received);
        self.place.take_side(self.histogram.split())
    }

    #[inline(always)]
    fn update_receiver(&mut self, received: bool) {
        self.log.push(Step::new(self.histogram.split(), received));
        self.histogram.update(received);
    }

    /// The word that is now first in `level`.
    fn decode(&self, level: i32) -> Option<Bits> {
        let Place { level, mut index } = log::rewind(&self.log, level, self.k)?;
        match &self.ranking {
            Some(ranking) => ranking.unrank(self.k, usize::try_from(level).ok()?, &mut index),
            None => index.into_bits(self.k).filter(|_| level == 0),
        }
    }
}

impl Sealed for Levels {}

impl Belief for Levels {
    fn restart(&mut self) {
        self.histogram.restart();
        self.symbol = None;
        self.log.clear();
    }

    fn follow(&mut self, word: &Bits) -> Result<(), Error> {
        Error::require_length(word.len(), self.k)?;
        self.restart();
        if let Some(ranking) = &self.ranking {
            self.place.index.set(&Bits::default());
            self.place.level = ranking.rank(word, &mut self.place.index) as i32;
        } else {
            self.place.index.set(word);
            self.place.level = 0;
        }
        self.symbol = Some(self.place.take_side(self.histogram.split()));
        Ok(())
    }

    #[inline(always)]
    fn update(&mut self, received: bool) -> Status {
        match self.symbol {
            Some(sent) => self.symbol = Some(self.update_sender(sent, received)),
            None => self.update_receiver(received),
        }
        self.status()
    }

    #[inline(always)]
    fn status(&self) -> Status {
        let pivot = self.histogram.pivot;
        Status {
            imbalance: self.histogram.imbalance(),
            error_odds: if pivot.is_sure(1.0) { pivot.below } else { f64::INFINITY },
            symbol: self.symbol,
        }
    }

    fn leader(&self) -> Leader {
        let level = self.histogram.top_level();
        let rho = || libm::exp2(self.histogram.log_probability(level));
        Leader {
            word: if self.symbol.is_none() { self.decode(level) } else { None },
            error_probability: self.status().error_probability(rho),
        }
    }

    fn leads(&self) -> bool {
        // A word that sends a 1 is past the cut, from where its index now counts.
        self.symbol == Some(false)
            && self.place.level == self.histogram.top_level()
            && self.place.index.clone().is_zero()
    }

    fn entropy(&self) -> f64 {
        self.histogram.entropy()
    }

    fn followed_log_probability(&self) -> Option<f64> {
        self.symbol.map(|_| self.histogram.log_probability(self.place.level))
    }

    fn groups(&self) -> Vec<Group> {
        self.histogram.groups()
    }

    fn duplicate(&self) -> Box<dyn Belief> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;
    use crate::levels::count::Pieces;

    /// Part of the way through a frame, a sender adopts the last index of the pivot. That index is
    /// often a spare one, and then it must not be mistaken for a word.
    #[test]
    fn a_spare_index_decodes_to_no_word_and_any_other_to_its_own() {
        let mut random = Pcg64Mcg::new(1);
        let mut spare = 0;
        for start in [Start::Uniform, Start::AfterSystematic].repeat(150) {
            let mut receiver = Levels::new(200, &Bsc::new(0.11).unwrap(), start).unwrap();
            let mut checker = receiver.clone();
            let mut symbols: Vec<bool> =
                (0..random.random_range(0..250)).map(|_| random.random()).collect();
            for &symbol in &symbols {
                receiver.update(symbol);
            }

            let mut sender = receiver.clone();
            sender.place.level = sender.histogram.pivot.level;
            let Pieces { rest, shift, .. } = Pieces::new(sender.histogram.pivot.count, 0.0, 0);
            sender.place.index.add(rest, shift);
            sender.place.index.add(-1, 0);
            sender.symbol = Some(sender.place.take_side(sender.histogram.split()));
            while let Some(symbol) = sender.symbol.filter(|_| sender.status().error_odds > 1e-100) {
                symbols.push(symbol);
                sender.update(symbol);
                receiver.update(symbol);
            }

            let Some(word) = receiver.leader().word else {
                spare += 1;
                continue;
            };
            checker.follow(&word).unwrap();
            for &symbol in &symbols {
                checker.update(symbol);
            }
            assert_eq!(checker.place.level, sender.place.level);
        }
        assert!((50..250).contains(&spare), "{spare} of 300");
    }
}

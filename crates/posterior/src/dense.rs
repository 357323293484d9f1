//! The definition: one weight a message, Bayes' rule, and any partition rule (section II-A).

use std::cmp::Ordering;
use std::sync::Arc;

use bsc_channel::{Bsc, Prior};
use partition::{Group, Probability, Rule};

use crate::belief::sealed::Sealed;
use crate::{Belief, Bits, Error, Leader, Start, Status};

/// The posterior as one number a message, under any prior and any rule.
///
/// ```
/// use std::sync::Arc;
/// use posterior::{Belief, Dense};
///
/// let prior = bsc_channel::Prior::new(&[2.0, 1.0, 1.0])?;
/// let channel = bsc_channel::Bsc::new(0.25)?;
/// let mut belief: Dense = Dense::from_prior(&prior, &channel, Arc::new(partition::Sed))?;
/// belief.update(false);
/// assert_eq!(belief.posterior(), [0.75, 0.125, 0.125]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// An update costs O(M) and one call of the rule. With `T = BigRational` it is exact for the p that
/// the channel holds. A word is the number of its message: see [`Bits::from_number`].
#[derive(Clone, Debug)]
pub struct Dense<T = f64> {
    k: usize,
    channel: Bsc,
    ratio: T,
    rule: Arc<dyn Rule<T>>,
    start: Arc<[Entry<T>]>,
    /// Most likely first, as are `posterior` and `sides`.
    entries: Vec<Entry<T>>,
    posterior: Vec<T>,
    sides: Vec<bool>,
    followed: Option<u32>,
    disagreeing: Vec<Entry<T>>,
}

/// A weight is only ever multiplied by r and by powers of two. Messages that tie in exact
/// arithmetic under a uniform prior therefore tie in floating point too.
#[derive(Clone, Debug)]
struct Entry<T> {
    message: u32,
    weight: T,
}

impl Dense {
    /// The most messages.
    pub const MAX_MESSAGES: usize = 1 << 20;
}

impl<T: Probability> Dense<T> {
    /// The belief over `k`-bit words at `start`.
    ///
    /// # Errors
    /// If `k` is 0, or 2^k is above [`Dense::MAX_MESSAGES`] or the rule's limit.
    pub fn new(
        k: usize,
        channel: &Bsc,
        start: Start,
        rule: Arc<dyn Rule<T>>,
    ) -> Result<Self, Error> {
        Error::require_bits(k, Dense::MAX_MESSAGES.ilog2() as usize)?;
        let ratio = if start == Start::Uniform { T::one() } else { ratio_of(channel)? };
        let mut powers = vec![T::one()];
        for weight in 0..k {
            powers.push(powers[weight].clone() * ratio.clone());
        }
        let entry =
            |message: u32| Entry { message, weight: powers[message.count_ones() as usize].clone() };
        Self::from_entries(k, (0..1 << k).map(entry).collect(), channel, rule)
    }

    /// The belief over the messages of `prior`. Its words have just enough bits to number them.
    ///
    /// # Errors
    /// If the prior has more messages than [`Dense::MAX_MESSAGES`] or the rule's limit.
    pub fn from_prior(prior: &Prior, channel: &Bsc, rule: Arc<dyn Rule<T>>) -> Result<Self, Error> {
        let entry = |(message, p)| Ok(Entry { message: message as u32, weight: convert(p)? });
        let entries = prior.support().map(entry).collect::<Result<_, Error>>()?;
        Self::from_entries(prior.message_bits(), entries, channel, rule)
    }

    /// The probabilities of the messages, most likely first.
    pub fn posterior(&self) -> &[T] {
        &self.posterior
    }

    /// The symbol that each message of [`Self::posterior`] sends next.
    pub fn sides(&self) -> &[bool] {
        &self.sides
    }

    fn from_entries(
        k: usize,
        mut entries: Vec<Entry<T>>,
        channel: &Bsc,
        rule: Arc<dyn Rule<T>>,
    ) -> Result<Self, Error> {
        let (messages, most) = (entries.len(), rule.max_messages().min(Dense::MAX_MESSAGES));
        if messages > most {
            return Err(Error::Messages { messages, most });
        }
        entries.sort_by(|a, b| b.weight.partial_cmp(&a.weight).unwrap_or(Ordering::Equal));
        let mut dense = Self {
            k,
            channel: *channel,
            ratio: ratio_of(channel)?,
            rule,
            start: entries.into(),
            entries: Vec::new(),
            posterior: Vec::new(),
            sides: vec![false; messages],
            followed: None,
            disagreeing: Vec::new(),
        };
        dense.restart();
        Ok(dense)
    }

    /// Multiplies the side that disagrees by r, and merges the two sorted sides from the back.
    fn reweigh(&mut self, received: bool) {
        let mut agreeing = 0;
        for (position, &side) in self.sides.iter().enumerate() {
            if side == received {
                self.entries.swap(agreeing, position);
                agreeing += 1;
            } else {
                let Entry { message, weight } = self.entries[position].clone();
                self.disagreeing.push(Entry { message, weight: weight * self.ratio.clone() });
            }
        }
        while let Some(entry) = self.disagreeing.pop() {
            let gap = self.disagreeing.len();
            while agreeing > 0 && self.entries[agreeing - 1].weight < entry.weight {
                self.entries.swap(agreeing - 1, agreeing + gap);
                agreeing -= 1;
            }
            self.entries[agreeing + gap] = entry;
        }
    }

    /// Doubles all weights until the first is 1 or more, so that they do not all underflow.
    fn rescale(&mut self) {
        let two = T::one() + T::one();
        while self.entries[0].weight < T::one() {
            // In several rounds if need be, as the factor for a subnormal weight would overflow.
            let mut factor = two.clone();
            for _ in 0..512 {
                if self.entries[0].weight.clone() * factor.clone() >= T::one() {
                    break;
                }
                factor = factor * two.clone();
            }
            for entry in &mut self.entries {
                entry.weight = entry.weight.clone() * factor.clone();
            }
        }
    }

    fn partition(&mut self) {
        self.rescale();
        let total = sum(self.entries.iter().map(|entry| &entry.weight));
        self.posterior.clear();
        self.posterior
            .extend(self.entries.iter().map(|entry| entry.weight.clone() / total.clone()));
        self.rule.split(&self.posterior, &self.channel, &mut self.sides);
    }

    fn followed_position(&self) -> Option<usize> {
        let message = self.followed?;
        self.entries.iter().position(|entry| entry.message == message)
    }
}

/// Adds a sorted sequence from its small end.
fn sum<'a, T: Probability>(descending: impl DoubleEndedIterator<Item = &'a T>) -> T {
    descending.rev().fold(T::zero(), |sum, term| sum + term.clone())
}

fn convert<T: Probability>(probability: f64) -> Result<T, Error> {
    T::from_f64(probability).filter(|p| *p > T::zero()).ok_or(Error::Unrepresentable(probability))
}

fn ratio_of<T: Probability>(channel: &Bsc) -> Result<T, Error> {
    let p: T = convert(channel.crossover())?;
    Ok(p.clone() / (T::one() - p))
}

impl<T> Sealed for Dense<T> {}

impl<T: Probability> Belief for Dense<T> {
    fn restart(&mut self) {
        self.entries.clear();
        self.entries.extend_from_slice(&self.start);
        self.followed = None;
        self.partition();
    }

    fn follow(&mut self, word: &Bits) -> Result<(), Error> {
        Error::require_length(word.len(), self.k)?;
        let number = word.to_number();
        let entry = self.start.iter().find(|entry| u64::from(entry.message) == number);
        let message = entry.ok_or(Error::ImpossibleMessage(number))?.message;
        self.restart();
        self.followed = Some(message);
        Ok(())
    }

    fn update(&mut self, received: bool) -> Status {
        self.reweigh(received);
        self.partition();
        self.status()
    }

    fn status(&self) -> Status {
        let s0 = self.posterior.iter().zip(&self.sides).filter(|(_, side)| !**side);
        let rivals = sum(self.entries[1..].iter().map(|entry| &entry.weight));
        let odds = (rivals / self.entries[0].weight.clone()).approximate();
        Status {
            imbalance: 2.0 * sum(s0.map(|(probability, _)| probability)).approximate() - 1.0,
            error_odds: if odds <= 1.0 { odds } else { f64::INFINITY },
            symbol: self.followed_position().map(|position| self.sides[position]),
        }
    }

    fn leader(&self) -> Leader {
        Leader {
            word: Some(Bits::from_number(self.entries[0].message.into(), self.k)),
            error_probability: self.status().error_probability(|| self.posterior[0].approximate()),
        }
    }

    fn leads(&self) -> bool {
        self.followed == Some(self.entries[0].message)
    }

    fn entropy(&self) -> f64 {
        let groups = self.groups().into_iter().filter(|group| group.mass > 0.0);
        groups.map(|group| -group.mass * libm::log2(group.probability)).sum()
    }

    fn followed_log_probability(&self) -> Option<f64> {
        self.followed_position().map(|position| libm::log2(self.posterior[position].approximate()))
    }

    fn groups(&self) -> Vec<Group> {
        let messages: Vec<(&T, &bool)> = self.posterior.iter().zip(&self.sides).collect();
        let group =
            |run: &[(&T, &bool)]| Group::new(*run[0].1, run[0].0.approximate(), run.len() as f64);
        messages.chunk_by(PartialEq::eq).map(group).collect()
    }

    fn duplicate(&self) -> Box<dyn Belief> {
        Box::new(self.clone())
    }
}

//! SPM-TOP as published: section VII of the paper.
//!
//! | algorithm | code |
//! |---|---|
//! | 1, the list after the systematic phase | [`Groups::new`] |
//! | 2, communication, and 3, update and merge | `list.rs` |
//! | 4, confirmation | `confirmation.rs` |
//! | 5 and 6, message to index and back | `binomials.rs` |
//!
//! `docs/paper.md` lists where the code departs from the printed pseudocode, and why.

mod binomials;
mod confirmation;
mod list;
mod members;

use std::sync::Arc;

use bsc_channel::Bsc;
use num_bigint::BigUint;
use partition::Group;

use self::binomials::Binomials;
use self::confirmation::Confirmation;
use self::list::{Division, List, Node};
use crate::belief::NEGLIGIBLE_MASS;
use crate::belief::sealed::Sealed;
use crate::wide::Wide;
use crate::{Belief, Bits, Error, Leader, Start, Status, Visits};

/// The posterior under TOP as the paper's sorted list of groups, with exact counts.
///
/// ```
/// use posterior::{Belief, Groups, Start};
///
/// let mut belief = Groups::new(100, &bsc_channel::Bsc::new(0.11)?, Start::AfterSystematic)?;
/// belief.update(false);
/// assert!(belief.visits().is_some_and(|visits| visits.merge > 10));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// An update visits O(K) groups. Clones share a table of up to K²/2 big integers.
#[derive(Clone, Debug)]
pub struct Groups {
    k: usize,
    channel: Bsc,
    /// Present when the words are error patterns.
    binomials: Option<Arc<Binomials>>,
    list: List,
    confirmation: Confirmation,
    followed: Option<Followed>,
}

/// The sender's word: the id of its group, and its index n_θ among the words of its weight.
#[derive(Clone, Debug)]
struct Followed {
    id: usize,
    index: BigUint,
}

impl Groups {
    /// The largest K. The table can then take about 500 MB.
    pub const MAX_K: usize = 2500;

    /// The belief over `k`-bit words at `start`. After the systematic phase it is the list of
    /// Algorithm 1: group h holds the C(K, h) error patterns of weight h.
    ///
    /// # Errors
    /// If `k` is 0 or above [`Self::MAX_K`].
    pub fn new(k: usize, channel: &Bsc, start: Start) -> Result<Self, Error> {
        Error::require_bits(k, Self::MAX_K)?;
        let binomials = (start == Start::AfterSystematic).then(|| Arc::new(Binomials::new(k)));
        let mut counts = vec![BigUint::from(1_u8)];
        match start {
            Start::Uniform => counts[0] <<= k,
            Start::AfterSystematic => {
                for h in 0..k {
                    counts.push(&counts[h] * (k - h) / (h + 1));
                }
            }
        }
        let (list, confirmation) = (List::new(counts, channel.ratio()), Confirmation::default());
        let mut groups =
            Self { k, channel: *channel, binomials, list, confirmation, followed: None };
        groups.restart();
        Ok(groups)
    }

    fn begin_frame(&mut self) {
        self.list.restart();
        self.confirmation.clear();
        self.partition();
    }

    /// Splits the list, and begins a confirmation if S0 is one message with half of the mass.
    fn partition(&mut self) {
        if let Some(Division { whole, parts }) = self.list.partition()
            && let Some(followed) = self.followed.as_mut().filter(|followed| followed.id == whole)
        {
            followed.id =
                parts[usize::from(followed.index >= self.list.members.get(parts[1]).first)];
        }
        if let [leader] = self.list.s0[..]
            && leader.count == Wide::ONE
            && leader.posterior >= self.list.p1()
        {
            self.confirmation.begin();
        }
    }

    /// Each group with its side, most likely first, brought up to date and normalised.
    fn current(&self) -> impl Iterator<Item = (bool, Node)> {
        let discount = self.confirmation.discount().unwrap_or(Wide::ONE);
        let scale = Wide::ONE / (Wide::from(self.list.p0) + self.list.p1() * discount);
        let scaled = |node: &Node, factor| Node {
            posterior: node.posterior * factor,
            tail: node.tail * factor,
            ..*node
        };
        let s0 = self.list.s0.iter().map(move |node| (false, scaled(node, scale)));
        let s1 = self.list.s1.iter().rev().scan(scale * discount, move |factor, node| {
            *factor = *factor * node.pending;
            Some((true, scaled(node, *factor)))
        });
        s0.chain(s1)
    }

    /// As [`Self::current`], without the negligible end of S1, and with each group's mass.
    fn significant(&self) -> impl Iterator<Item = (bool, Wide, f64)> {
        let mut negligible = None;
        self.current()
            .take_while(move |&(side, Node { tail, .. })| {
                !side || tail >= *negligible.get_or_insert(tail * Wide::from(NEGLIGIBLE_MASS))
            })
            .map(|(side, node)| (side, node.posterior, (node.count * node.posterior).to_f64()))
    }
}

impl Sealed for Groups {}

impl Belief for Groups {
    fn restart(&mut self) {
        self.followed = None;
        self.begin_frame();
    }

    fn follow(&mut self, word: &Bits) -> Result<(), Error> {
        Error::require_length(word.len(), self.k)?;
        let followed = match &self.binomials {
            Some(binomials) => Followed { id: word.count_ones(), index: binomials.rank(word) },
            None => {
                let bytes: Vec<u8> = word.words().iter().flat_map(|w| w.to_le_bytes()).collect();
                Followed { id: 0, index: BigUint::from_bytes_le(&bytes) }
            }
        };
        self.followed = Some(followed);
        self.begin_frame();
        Ok(())
    }

    fn update(&mut self, received: bool) -> Status {
        if !self.confirmation.absorb(received, self.channel.ratio()) {
            self.list.update_and_merge(received, &self.channel);
            self.partition();
        }
        self.status()
    }

    fn status(&self) -> Status {
        let discount = self.confirmation.discount();
        let p1 = self.list.p1() * discount.unwrap_or(Wide::ONE);
        let odds = (p1 / Wide::from(self.list.p0)).to_f64();
        let in_s1 = |followed: &Followed| self.list.s0.iter().all(|node| node.id != followed.id);
        Status {
            imbalance: (1.0 - odds) / (1.0 + odds),
            error_odds: if discount.is_some() { odds } else { f64::INFINITY },
            symbol: self.followed.as_ref().map(in_s1),
        }
    }

    fn leader(&self) -> Leader {
        let best = &self.list.s0[0];
        let span = self.list.members.get(best.id);
        let word = match &self.binomials {
            Some(binomials) => binomials.unrank(span.weight, span.first.clone()),
            None => Bits::from_words(span.first.iter_u64_digits(), self.k),
        };
        let error_probability = self.status().error_probability(|| best.posterior.to_f64());
        Leader { word: Some(word), error_probability }
    }

    fn leads(&self) -> bool {
        let best = self.list.s0[0].id;
        let first = &self.list.members.get(best).first;
        self.followed.as_ref().is_some_and(|Followed { id, index }| *id == best && index == first)
    }

    fn entropy(&self) -> f64 {
        self.significant().map(|(_, posterior, mass)| -mass * posterior.log2()).sum()
    }

    fn followed_log_probability(&self) -> Option<f64> {
        let id = self.followed.as_ref()?.id;
        self.current().find(|(_, node)| node.id == id).map(|(_, node)| node.posterior.log2())
    }

    fn groups(&self) -> Vec<Group> {
        let group = |(side, rho, mass): (_, Wide, _)| Group::with_mass(side, rho.to_f64(), mass);
        self.significant().map(group).collect()
    }

    fn visits(&self) -> Option<Visits> {
        Some(self.list.visits)
    }

    fn duplicate(&self) -> Box<dyn Belief> {
        Box::new(self.clone())
    }
}

//! The sorted list of groups: TOP (Algorithm 2), and update and merge (Algorithm 3).
//!
//! One thing is added to the paper: each group knows the mass from itself to the end of the list.
//! P1 is then no longer 1 - P0, which loses its digits when one message is nearly certain.

use std::sync::Arc;

use bsc_channel::Bsc;
use num_bigint::BigUint;

use super::members::Members;
use crate::Visits;
use crate::wide::Wide;

/// Keeps rounding from deciding an exact tie, which TOP gives to S0.
const TIE_MARGIN: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) id: usize,
    /// N, rounded.
    pub(super) count: Wide,
    /// ρ, the posterior of each of its messages.
    pub(super) posterior: Wide,
    /// The mass of this group and all later ones.
    pub(super) tail: Wide,
    /// W, a factor that this group and all later ones have yet to be multiplied by.
    pub(super) pending: Wide,
}

/// A group that [`List::partition`] has replaced by a part in S0 and a part in S1.
pub(super) struct Division {
    pub(super) whole: usize,
    pub(super) parts: [usize; 2],
}

#[derive(Clone, Debug)]
pub(super) struct List {
    start: Arc<[Node]>,
    pub(super) members: Members,
    /// S0, most likely first. Its groups have no pending factor.
    pub(super) s0: Vec<Node>,
    /// S1, most likely *last*, so that its long tail never moves. Between a merge and the next
    /// partition it is the whole list.
    pub(super) s1: Vec<Node>,
    /// P0.
    pub(super) p0: f64,
    pub(super) visits: Visits,
    merged: Vec<Node>,
}

impl List {
    /// Group h has `counts[h]` messages, each `ratio` times as likely as one of the group before.
    pub(super) fn new(counts: Vec<BigUint>, ratio: f64) -> Self {
        let mut posterior = Wide::ONE;
        let mut nodes = Vec::new();
        let mut descending = Vec::new();
        for (id, count) in counts.iter().enumerate() {
            descending.push(Node::new(id, count, posterior));
            posterior = posterior * Wide::from(ratio);
        }
        prepend(&mut nodes, &descending);
        let total = mass(&nodes);
        multiply(&mut nodes, Wide::ONE / total);
        Self {
            start: nodes.into(),
            members: Members::new(counts),
            s0: Vec::new(),
            s1: Vec::new(),
            p0: 0.0,
            visits: Visits::default(),
            merged: Vec::new(),
        }
    }

    /// Restores the first list, not yet partitioned.
    pub(super) fn restart(&mut self) {
        self.members.restart();
        self.s0.clear();
        self.s1.clear();
        self.s1.extend_from_slice(&self.start);
        self.visits = Visits::default();
    }

    pub(super) fn p1(&self) -> Wide {
        mass(&self.s1)
    }

    /// Algorithm 2: moves groups to S0 up to the threshold, and splits the group that holds it.
    pub(super) fn partition(&mut self) -> Option<Division> {
        self.p0 = 0.0;
        let half = 0.5 * self.p1().to_f64();
        let median = loop {
            let node = pop(&mut self.s1)?;
            self.visits.partition += 1;
            if self.p0 + node.mass() >= half {
                break node;
            }
            self.take(node);
        };
        let wanted = Wide::from(half - self.p0) / median.posterior + Wide::from(0.5 + TIE_MARGIN);
        let (digits, zeros) = wanted.floor();
        let count = BigUint::from(digits) << zeros;
        if digits == 0 {
            self.s1.push(median);
        } else if count >= self.members.get(median.id).count {
            self.take(median);
        } else {
            let parts = self.members.split(median.id, count);
            let [front, back] =
                parts.map(|id| Node::new(id, &self.members.get(id).count, median.posterior));
            self.take(front);
            prepend(&mut self.s1, &[back]);
            return Some(Division { whole: median.id, parts });
        }
        None
    }

    /// Algorithm 3: gives q to the set that agrees with `received` and p to the other, and merges
    /// the two. The groups of S1 that fall behind all of S0 are not visited.
    pub(super) fn update_and_merge(&mut self, received: bool, channel: &Bsc) {
        let (p, q) = (Wide::from(channel.crossover()), Wide::from(channel.fidelity()));
        let (likelihood0, likelihood1) = if received { (p, q) } else { (q, p) };
        let evidence = Wide::from(self.p0) * likelihood0 + self.p1() * likelihood1;
        let factor0 = likelihood0 / evidence;
        multiply(&mut self.s1, likelihood1 / evidence);

        self.merged.clear();
        let mut rival = pop(&mut self.s1);
        for mut node in self.s0.drain(..) {
            node.posterior = node.posterior * factor0;
            while let Some(ahead) = rival.filter(|rival| rival.posterior > node.posterior) {
                self.merged.push(ahead);
                rival = pop(&mut self.s1);
            }
            self.merged.push(node);
        }
        self.visits.merge += self.merged.len() as u64;
        self.s1.extend(rival);
        prepend(&mut self.s1, &self.merged);
    }

    fn take(&mut self, node: Node) {
        self.p0 += node.mass();
        self.s0.push(node);
    }
}

impl Node {
    fn new(id: usize, count: &BigUint, posterior: Wide) -> Self {
        Self { id, count: count.into(), posterior, tail: Wide::ZERO, pending: Wide::ONE }
    }

    fn mass(&self) -> f64 {
        (self.count * self.posterior).to_f64()
    }
}

/// The mass of a list that is stored most likely last.
fn mass(nodes: &[Node]) -> Wide {
    nodes.last().map_or(Wide::ZERO, |first| first.tail * first.pending)
}

/// Multiplies every posterior of the list by `factor`, in constant time.
fn multiply(nodes: &mut [Node], factor: Wide) {
    if let Some(first) = nodes.last_mut() {
        first.pending = first.pending * factor;
    }
}

/// Takes the most likely group, with its pending factor applied and pushed on to the next group.
#[inline]
fn pop(nodes: &mut Vec<Node>) -> Option<Node> {
    let mut node = nodes.pop()?;
    if node.pending != Wide::ONE {
        multiply(nodes, node.pending);
        node.posterior = node.posterior * node.pending;
        node.tail = node.tail * node.pending;
        node.pending = Wide::ONE;
    }
    Some(node)
}

/// Puts `descending`, groups with no pending factor, at the head of the list.
fn prepend(nodes: &mut Vec<Node>, descending: &[Node]) {
    let mut tail = mass(nodes);
    nodes.extend(descending.iter().rev().map(|node| {
        tail = tail + node.count * node.posterior;
        Node { tail, ..*node }
    }));
}

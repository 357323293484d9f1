//! Which messages each group holds: h, L and N in the paper, as exact integers.

use std::sync::Arc;

use num_bigint::BigUint;

/// `count` consecutive indices from `first`, among the words of one Hamming weight.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub(super) weight: usize,
    pub(super) first: BigUint,
    pub(super) count: BigUint,
}

/// The span of each group, by the group's id. The spans that a frame starts with are shared, and
/// have the lowest ids.
#[derive(Clone, Debug)]
pub(super) struct Members {
    start: Arc<[Span]>,
    made: Vec<Span>,
}

impl Members {
    /// The group with id h starts with `counts[h]` words.
    pub(super) fn new(counts: Vec<BigUint>) -> Self {
        let whole = |(weight, count)| Span { weight, first: BigUint::ZERO, count };
        Self { start: counts.into_iter().enumerate().map(whole).collect(), made: Vec::new() }
    }

    pub(super) fn restart(&mut self) {
        self.made.clear();
    }

    pub(super) fn get(&self, id: usize) -> &Span {
        id.checked_sub(self.start.len()).map_or_else(|| &self.start[id], |own| &self.made[own])
    }

    /// Splits a span after its first `count` words, and returns the ids of the two parts.
    pub(super) fn split(&mut self, id: usize, count: BigUint) -> [usize; 2] {
        let own = id.checked_sub(self.start.len()).unwrap_or_else(|| {
            self.made.push(self.start[id].clone());
            self.made.len() - 1
        });
        let back = &mut self.made[own];
        let first = back.first.clone();
        back.first += &count;
        back.count -= &count;
        let front = Span { weight: back.weight, first, count };
        self.made.push(front);
        [self.made.len() - 1, own].map(|own| self.start.len() + own)
    }
}

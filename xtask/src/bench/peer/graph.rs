//! Base graph 2 of 5G's LDPC code (3GPP TS 38.212, 5.3.2), with a sparse encoder.
//!
//! With a lifting size Z it has 10 Z columns for the word, and then 42 Z for parity bits. Columns
//! that a shorter word leaves over hold zeros, so they are taken out. The first 2 Z bits are never
//! sent, and the others go in order. Each parity bit brings one check with it.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use clap::ValueEnum;
use ldpc_toolbox::codes::nr5g::{BaseGraph, LiftingSize};
use ldpc_toolbox::sparse::SparseMatrix;

pub(super) struct Graph {
    word_bits: usize,
    lifting: usize,
    /// The columns of each check, in rising order.
    checks: Vec<Vec<usize>>,
    /// For each parity bit, the earlier bits whose sum it is.
    sums: Vec<Vec<usize>>,
}

impl Graph {
    /// The graph that the standard takes for `word_bits`.
    pub(super) fn new(word_bits: usize) -> Result<Self> {
        // Its K_b: a short word takes fewer columns of the base, and so a larger lifting size.
        let columns = match word_bits {
            ..=192 => 6,
            193..=560 => 8,
            561..=640 => 9,
            _ => 10,
        };
        let sizes = LiftingSize::value_variants().iter().map(|&size| (usize::from(size), size));
        let large_enough = sizes.filter(|&(lifting, _)| columns * lifting >= word_bits);
        let (lifting, size) = (large_enough.min_by_key(|&(lifting, _)| lifting))
            .with_context(|| format!("base graph 2 holds up to 3840 bits, not {word_bits}"))?;
        let (whole, zeros) = (BaseGraph::BG2.h(size), word_bits..10 * lifting);
        let check = |row| {
            let kept = whole.iter_row(row).filter(|&column| !zeros.contains(column));
            let moved =
                kept.map(|&column| column - if column < word_bits { 0 } else { zeros.len() });
            moved.collect::<BTreeSet<_>>()
        };
        // The first four rows of the base add up to checks with one parity bit each, the first Z.
        // With those in place of the fourth row, every parity bit is the last bit of one check.
        let core = |row| (0..4).fold(BTreeSet::new(), |sum, i| &sum ^ &check(row + i * lifting));
        let others = (0..3 * lifting).chain(4 * lifting..whole.num_rows()).map(check);
        let mut triangle: Vec<_> = (0..lifting).map(core).chain(others).collect();
        triangle.sort_by_key(|check| check.last().copied());
        let sums = triangle.into_iter().map(|check| check.into_iter().rev().skip(1).collect());
        let checks = (0..whole.num_rows()).map(|row| Vec::from_iter(check(row))).collect();
        Ok(Self { word_bits, lifting, checks, sums: sums.collect() })
    }

    /// The number of bits at the start of a codeword that are not sent.
    pub(super) fn punctured(&self) -> usize {
        2 * self.lifting
    }

    /// The numbers of symbols that can be decoded: from four rows of the base to all of them.
    pub(super) fn lengths(&self) -> std::ops::RangeInclusive<usize> {
        self.word_bits + 2 * self.lifting..=self.word_bits + 40 * self.lifting
    }

    /// Adds parity bits to a word, or to the start of its codeword, until it has `symbols` to send.
    pub(super) fn encode(&self, codeword: &mut Vec<bool>, symbols: usize) {
        for column in codeword.len()..self.punctured() + symbols {
            let terms = self.sums[column - self.word_bits].iter();
            codeword.push(terms.fold(false, |sum, &term| sum ^ codeword[term]));
        }
    }

    /// The checks on the first `symbols`, so that a decoder spends nothing on those still to come.
    pub(super) fn matrix(&self, symbols: usize) -> SparseMatrix {
        let columns = self.punctured() + symbols;
        let mut matrix = SparseMatrix::new(columns - self.word_bits, columns);
        for (row, check) in self.checks[..matrix.num_rows()].iter().enumerate() {
            matrix.insert_row(row, check.iter());
        }
        matrix
    }
}

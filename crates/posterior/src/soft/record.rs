//! What a receiver notes of an update, so that it can [go back](super::rewind) through it.

use std::ops::Range;

use super::landing::Tail;
use super::row::Joining;
use super::stage::{Precision, Stage};
use crate::blocks::Packet;

#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub(super) steps: Vec<i16>,
    pub(super) packet: Packet,
    pub(super) precision: Precision,
    /// The tail, if it went on.
    pub(super) tail: Option<Tail>,
    /// The blocks in the order in which they joined the row.
    pub(super) joined: Vec<Joining>,
    pub(super) trims: Vec<Trim>,
    masses: Vec<f64>,
}

/// The end of a stage.
#[derive(Clone, Debug)]
pub(super) struct Trim {
    pub(super) stage: Stage,
    /// The part of [`Record::joined`] that joined in this stage.
    joined: Range<usize>,
    /// The part of [`Record::masses`] that was folded. What was kept follows it.
    folded: Range<usize>,
}

impl Record {
    #[inline(always)]
    pub(super) fn begin(&mut self, steps: &[i16], packet: &Packet) {
        steps.clone_into(&mut self.steps);
        self.packet.copy(packet);
        self.joined.clear();
        self.trims.clear();
        self.masses.clear();
    }

    #[inline(always)]
    pub(super) fn note_landing(&mut self, precision: Precision, tail: Option<Tail>) {
        (self.precision, self.tail) = (precision, tail);
    }

    #[inline(always)]
    pub(super) fn note_block(&mut self, block: Joining) {
        self.joined.push(block);
    }

    /// Notes the end of `stage`, and the masses that [`Self::folded`] is to give.
    #[inline(always)]
    pub(super) fn note_trim(&mut self, stage: &Stage, folded: &[f64]) {
        let joined_before = self.trims.last().map_or(0, |trim| trim.joined.end);
        self.trims.push(Trim {
            stage: stage.clone(),
            joined: joined_before..self.joined.len(),
            folded: self.masses.len()..self.masses.len() + folded.len(),
        });
        self.masses.extend_from_slice(folded);
    }

    /// Notes the masses that [`Self::kept`] is to give for the last trim.
    #[inline(always)]
    pub(super) fn note_kept(&mut self, kept: &[f64]) {
        self.masses.extend_from_slice(kept);
    }

    /// The blocks that joined the row in the stage of `trim`.
    #[inline(always)]
    pub(super) fn joined_in(&self, trim: &Trim) -> &[Joining] {
        &self.joined[trim.joined.clone()]
    }

    /// The masses before `trim`, from the top of the row to the first level that it kept.
    #[inline(always)]
    pub(super) fn folded(&self, trim: &Trim) -> &[f64] {
        &self.masses[trim.folded.clone()]
    }

    /// The row that the stage after `trim` began with.
    #[inline(always)]
    pub(super) fn kept(&self, trim: &Trim) -> &[f64] {
        &self.masses[trim.folded.end..][..trim.stage.kept.len()]
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.packet.blocks[..])
            + size_of_val(&self.joined[..])
            + size_of_val(&self.masses[..])
    }
}

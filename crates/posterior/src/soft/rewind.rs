//! The receiver's way back through a packet: one comparison for each free symbol.
//!
//! It needs the rows in the opposite order to that in which they were made, and only the first row
//! of each stage is kept. So it makes the others again, but only in the levels that the message can
//! have come from. Those are few, and their masses come out the same to the last bit.

use super::record::{Moment, Record, Stage};
use super::symbols::FAR;
use super::tables::Tables;
use crate::Bits;
use crate::blocks::{Place, Queue};

#[derive(Debug, Default)]
pub(super) struct Rewinder {
    queue: Queue,
    /// For each position of a stage and the one after it, `width` masses from level `top` on.
    rows: Vec<f64>,
    top: usize,
    width: usize,
}

impl Rewinder {
    /// Undoes `record`. Gives `None` if the place turns out to be an unused one.
    pub(super) fn rewind(
        &mut self,
        record: &Record,
        place: &mut Place,
        tables: &Tables,
    ) -> Option<()> {
        self.queue.sort(&record.packet, |block| block.landing < FAR);
        place.level += record.stages.last()?.kept_top;
        let mut errors = Bits::zeros(record.stages.first()?.positions.end - 1);
        for (number, stage) in record.stages.iter().enumerate().rev() {
            let unfolds = stage.folds && place.level == stage.kept_top;
            (place.level >= stage.kept_top).then_some(())?;
            self.make_rows(number, place.level, unfolds, record, tables);
            let start = stage.positions.start;
            let passes = |place: &mut Place, mass, margin| {
                place.index.pass(stage.count(mass, place.level, margin, tables))
            };
            let margin = record.margin(start, Moment::Joined);
            while unfolds && passes(place, self.get(0, place.level), margin) {
                place.level = place.level.checked_sub(1).filter(|&level| level >= stage.top)?;
            }
            for (row, position) in (1..).zip(stage.positions.clone()) {
                let has_symbol = position < errors.len();
                let (size, odds) =
                    if has_symbol { record.symbol(position, tables) } else { (0, 0.0) };
                let agreeing = self.get(row, place.level);
                if self.queue.with_free(position).next().is_some() {
                    let spread = agreeing + odds * self.get(row, place.level.wrapping_sub(size));
                    if passes(place, spread, record.margin(position, Moment::Spread)) {
                        let (_, block) = record
                            .joining(position, place.level)
                            .find(|(_, block)| !place.index.pass(block.copies()))?;
                        place.leave(&record.packet, block, errors.slice(0, position));
                        return Some(());
                    }
                }
                has_symbol.then_some(())?;
                if passes(place, agreeing, record.margin(position + 1, Moment::Trimmed)) {
                    place.level = place.level.checked_sub(size).filter(|_| odds > 0.0)?;
                    errors.flip(position);
                }
            }
        }
        None
    }

    fn get(&self, row: usize, level: usize) -> f64 {
        let column = level.wrapping_sub(self.top);
        if column < self.width { self.rows[row * self.width + column] } else { 0.0 }
    }

    /// Makes the rows of stage `number` again, for a message that ends it in `level`. The last row
    /// is needed only by a message that may have been folded, which can come from any level before.
    fn make_rows(
        &mut self,
        number: usize,
        level: usize,
        unfolds: bool,
        record: &Record,
        tables: &Tables,
    ) {
        let (stage, before) = (&record.stages[number], record.stages[..number].last());
        let Stage { positions, scale, .. } = stage;
        let symbols = positions.start..positions.end - usize::from(before.is_none());
        let reach: usize = symbols.clone().map(|position| record.symbol(position, tables).0).sum();
        self.top = if unfolds { stage.top } else { level.saturating_sub(reach).max(stage.top) };
        self.width = level + 1 - self.top;
        self.rows.clear();
        self.rows.resize((positions.len() + 1) * self.width, 0.0);

        let mut rows = self.rows.chunks_exact_mut(self.width).rev();
        let Some(mut later) = rows.next() else { return };
        if let Some(before) = before {
            let skipped = self.top.saturating_sub(before.kept_top);
            let kept = record.rows[before.kept.clone()].iter().skip(skipped);
            let columns = later.iter_mut().skip(before.kept_top.saturating_sub(self.top));
            columns.zip(kept).for_each(|(column, mass)| *column = *mass);
        }
        let mut reach = if unfolds { usize::MAX } else { reach };
        for (position, row) in positions.clone().skip(usize::from(!unfolds)).rev().zip(rows) {
            if position < symbols.end {
                let (size, odds) = record.symbol(position, tables);
                reach -= size;
                let first = (self.width - 1).saturating_sub(reach);
                let whole = size.clamp(first, self.width);
                row[first..whole].copy_from_slice(&later[first..whole]);
                let flipped = &later[whole.saturating_sub(size)..];
                for ((sum, kept), flipped) in
                    row[whole..].iter_mut().zip(&later[whole..]).zip(flipped)
                {
                    *sum = kept + odds * flipped;
                }
            }
            for block in self.queue.with_free(position).map(|number| &record.packet.blocks[number])
            {
                if let Some(mass) = row.get_mut((block.landing as usize).wrapping_sub(self.top)) {
                    *mass += Record::mass(block, *scale, tables);
                }
            }
            later = row;
        }
    }
}

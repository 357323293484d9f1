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

const LANES: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Rewinder {
    /// The landings of the blocks that have free bits.
    queue: Queue<u32>,
    /// For each symbol of a stage, the last `width` masses that matter of the row that it spreads.
    rows: Vec<f64>,
    width: usize,
}

impl Rewinder {
    /// Undoes `record`. Gives `None` if the place turns out to be an unused one.
    #[inline(always)]
    pub(super) fn rewind(
        &mut self,
        record: &Record,
        place: &mut Place,
        tables: &Tables,
    ) -> Option<()> {
        let most_free = record.stages.first()?.positions.end - 1;
        if most_free > 0 {
            let (mut lists, entries) = self.queue.refill(&record.packet);
            for (number, (block, entry)) in record.packet.blocks.iter().zip(entries).enumerate() {
                if block.free > 0 && block.landing < FAR {
                    lists.push(entry, number, block.free, block.landing);
                }
            }
        }
        place.level += record.stages.last()?.kept.start;
        let mut errors = Bits::zeros(most_free);
        for (number, stage) in record.stages.iter().enumerate().rev() {
            unfold(place, stage, record, tables)?;
            let before = record.stages[..number].last();
            let last = place.level;
            self.make_rows(stage, before, last, record, tables);
            let passes = |place: &mut Place, mass, margin| {
                place.index.pass(stage.count(mass, place.level, margin, tables))
            };
            for (row, position) in stage.symbols(before).enumerate() {
                let (size, odds) = record.symbol(position, tables);
                let agreeing = self.get(row, last - place.level);
                if position == 0 || self.queue.has(position) {
                    let spread = agreeing + odds * self.get(row, last - place.level + size);
                    if passes(place, spread, record.margin(position, Moment::Spread)) {
                        return leave(place, position, &errors, record);
                    }
                }
                if passes(place, agreeing, record.margin(position + 1, Moment::Trimmed)) {
                    place.level = place.level.checked_sub(size).filter(|_| odds > 0.0)?;
                    errors.flip(position);
                }
            }
        }
        leave(place, most_free, &errors, record)
    }

    /// The mass in `row` that is this many levels before the `last`.
    #[inline(always)]
    fn get(&self, row: usize, before_last: usize) -> f64 {
        self.rows[(row + 1) * self.width - 1 - before_last]
    }

    /// Makes the rows of `stage` again, for a message that ends it in level `last`. Each row is
    /// right in the levels that the message can be in or come from, and the others are left over.
    #[inline(always)]
    fn make_rows(
        &mut self,
        stage: &Stage,
        before: Option<&Stage>,
        last: usize,
        record: &Record,
        tables: &Tables,
    ) {
        let symbols = stage.symbols(before);
        let mut reach = record.reach(symbols.clone());
        self.width = reach + LANES;
        let (width, all) = (self.width, symbols.len() * self.width);
        if self.rows.len() < all {
            self.rows.resize(all, 0.0);
        }
        let column = |level: usize| (level + width - 1).wrapping_sub(last);
        let join = |position: usize, row: &mut [f64]| {
            for (number, level) in self.queue.with_free(position) {
                if let Some(mass) = row.get_mut(column(level as usize)) {
                    *mass += Record::mass(&record.packet.blocks[number], tables)
                        .in_near_units(stage.scale);
                }
            }
        };

        let mut rows = self.rows[..all].chunks_exact_mut(width).rev();
        let Some(mut later) = rows.next() else { return };
        later.fill(0.0);
        if let Some(before) = before {
            let levels = before.kept.start.max((last + 1).saturating_sub(width))
                ..before.kept.end.min(last + 1);
            if !levels.is_empty() {
                let kept =
                    &record.kept_masses(before)[levels.start - before.kept.start..][..levels.len()];
                later[column(levels.start)..][..kept.len()].copy_from_slice(kept);
            }
        } else {
            join(symbols.end, later);
        }
        for (position, row) in symbols.rev().zip(rows) {
            let (size, odds) = record.symbol(position, tables);
            reach -= size;
            let first = width - (reach + 1).next_multiple_of(LANES);
            let [kept, flipped] =
                [first, first - size].map(|first| later[first..].as_chunks::<LANES>().0);
            for ((sums, kept), flipped) in
                row[first..].as_chunks_mut().0.iter_mut().zip(kept).zip(flipped)
            {
                *sums =
                    std::array::from_fn::<_, LANES, _>(|lane| kept[lane] + odds * flipped[lane]);
            }
            if self.queue.has(position) {
                join(position, row);
            }
            later = row;
        }
    }
}

/// Undoes the trim that ended `stage`.
fn unfold(place: &mut Place, stage: &Stage, record: &Record, tables: &Tables) -> Option<()> {
    if place.level != stage.kept.start {
        return stage.kept.contains(&place.level).then_some(());
    }
    let margin = record.margin(stage.positions.start, Moment::Joined);
    let levels = (0..=place.level).rev().zip(record.folded_masses(stage).iter().rev());
    let mut counts = levels.map(|(level, &mass)| (level, stage.count(mass, level, margin, tables)));
    (place.level, _) = counts.find(|&(_, count)| !place.index.pass(count))?;
    Some(())
}

/// Goes back into what joined the row at `position`, with these `errors` on the symbols before it.
fn leave(place: &mut Place, position: usize, errors: &Bits, record: &Record) -> Option<()> {
    let mut joining = record.joining(position, place.level, 0);
    match joining.find(|block| !place.index.pass(block.copies())) {
        Some(block) => place.leave(&record.packet, block, errors.slice(0, position)),
        None if position == 0 => {
            place.level = record.tail + place.level.checked_sub(record.tail_landing?)?;
        }
        None => return None,
    }
    Some(())
}

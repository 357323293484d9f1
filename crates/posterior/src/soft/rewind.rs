//! The protocol's Decoding: the receiver's way back through a packet, in four steps at each
//! position. It takes one comparison for each free symbol.

use super::record::{Record, Trim};
use super::remade::RemadeRows;
use super::row::Joining;
use super::stage::{Moment, Reading};
use super::tables::Tables;
use crate::Bits;
use crate::blocks::Place;

/// Undoes `record`. Gives `None` if the place turns out to be an unused one.
#[inline(always)]
pub(super) fn rewind(
    record: &Record,
    place: &mut Place,
    rows: &mut RemadeRows,
    tables: &Tables,
) -> Option<()> {
    let reading = Reading { steps: &record.steps, precision: record.precision, tables };
    let most_free = record.trims.first()?.stage.symbols_end;
    let mut flips = Bits::zeros(most_free);
    // The blocks whose positions are still to come, the next one last.
    let mut blocks = &record.joined[..];
    place.level += record.trims.last()?.stage.kept.start;

    for (number, trim) in record.trims.iter().enumerate().rev() {
        // Step 1.
        unfold(place, trim, record, &reading)?;
        rows.remake(record, number, place.level, &reading);

        for position in trim.stage.symbols() {
            let flip = reading.flip(position);
            let agreeing = rows.mass_before(position, place.level);

            // Step 2: an index past those of P_i has joined the row here.
            let joined = split_off_joined(&mut blocks, position);
            if position == 0 || !joined.is_empty() {
                let flipped = rows.mass_before(position, place.level.wrapping_sub(flip.size));
                let mass = agreeing + flip.odds * flipped;
                let count = reading.count(&trim.stage, mass, place.level, Moment::Spread(position));
                if place.index.try_take(count) {
                    return leave(place, position, joined, flips, record);
                }
            }

            // Step 3: an index past those of Q_(i+1) has had symbol i flipped.
            let moment = Moment::Trimmed(position + 1);
            if place.index.try_take(reading.count(&trim.stage, agreeing, place.level, moment)) {
                if flip.is_unlikely() {
                    return None;
                }
                place.level = place.level.checked_sub(flip.size)?;
                flips.flip(position);
            }
        }
    }
    // Step 2 at position F, where the row was empty.
    leave(place, most_free, blocks, flips, record)
}

/// Step 1: undoes the fold of `trim`.
#[inline(always)]
fn unfold(place: &mut Place, trim: &Trim, record: &Record, reading: &Reading) -> Option<()> {
    let stage = &trim.stage;
    if !stage.kept.contains(&place.level) {
        return None;
    }
    if place.level > stage.kept.start {
        return Some(());
    }
    let moment = Moment::Joined(stage.positions.start);
    for &mass in record.folded(trim).iter().rev() {
        if !place.index.try_take(reading.count(stage, mass, place.level, moment)) {
            return Some(());
        }
        place.level = place.level.checked_sub(1)?;
    }
    None
}

/// Takes the last of the `blocks` away, as far as they joined the row at `position`.
#[inline(always)]
fn split_off_joined<'a>(blocks: &mut &'a [Joining], position: usize) -> &'a [Joining] {
    let count = blocks.iter().rev().take_while(|block| block.free as usize == position).count();
    let (earlier, joined) = blocks.split_at(blocks.len() - count);
    *blocks = earlier;
    joined
}

/// Step 4: goes back into one of the blocks that `joined` the row at `position`, with these `flips`
/// on its free bits, or else into the tail.
fn leave(
    place: &mut Place,
    position: usize,
    joined: &[Joining],
    mut flips: Bits,
    record: &Record,
) -> Option<()> {
    for joining in joined {
        if joining.level as usize != place.level {
            continue;
        }
        let block = &record.packet.blocks[joining.number as usize];
        if !place.index.try_take(block.copies()) {
            flips.truncate(position);
            place.leave(&record.packet, block, flips);
            return Some(());
        }
    }
    if position > 0 {
        return None;
    }
    let tail = record.tail?;
    place.level = tail.first + place.level.checked_sub(tail.landing)?;
    Some(())
}

//! Bayes' rule for one packet, by Horner's rule over its free symbols.
//!
//! The blocks with the most free bits join a row of masses first. Each symbol then spreads the whole
//! row, and the other blocks join as their turn comes.
//!
//! | what | becomes of it |
//! |---|---|
//! | a light block, an unlikely flip, and light levels at the bottom | are lost: one rival to the window, which sends ones |
//! | light levels at the top | are folded into the first level that is not, so that a cleaner channel still decodes |

use super::follower::Follower;
use super::record::{Moment, Record, Stage};
use super::row::Row;
use super::symbols::{FAR, Symbols};
use super::tables::Tables;
use crate::blocks::{Queue, Window};
use crate::wide::{Wide, power_of_two};

/// The heaviest block has a mass near 2^this.
const ONE_BITS: i64 = 480;
/// A level is light from this many bits under the target's odds.
const TAIL_BITS: i64 = 30;
/// A block or a flip is left out from this many bits further down.
const SKIP_BITS: i64 = 8;
/// A level is light under this mass too, which keeps the others clear of underflow.
const LEAST_MASS: f64 = power_of_two(-620);
/// More than the rounding of a fold can take away.
const FOLD_MARGIN: f64 = 1.0 + power_of_two(-24);
/// Added to every level, so that none is 0.
const FLOOR: f64 = power_of_two(-900);

/// The storage that a packet is taken in with.
#[derive(Clone, Debug, Default)]
pub(super) struct Update {
    symbols: Symbols,
    /// For each block, its mass after all symbols.
    masses: Vec<Wide>,
    queue: Queue,
    row: Row,
    /// The masses are in units of 2^this once all symbols are in.
    scale: i64,
    /// In those units: the blocks that have joined, what has been lost, and what has been folded.
    held: f64,
    dropped: f64,
    folded: f64,
}

impl Update {
    /// Moves `window` past `record`, which has its packet and its steps, and fills in the rest of it.
    /// Returns 2^D P(signs | sizes), or `None` if the symbols rule out every block.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        window: &mut Window,
        record: &mut Record,
        mut follower: Option<&mut Follower>,
        odds: f64,
        tables: &Tables,
    ) -> Option<Wide> {
        let tail_bits = Wide::from(odds).exponent - TAIL_BITS;
        record.least_odds = Wide::new(1.0, tail_bits - SKIP_BITS).to_f64();
        record.tick = (record.packet.blocks.len() + (1 << 14)) as f64 * f64::EPSILON;
        record.stages.clear();
        record.rows.clear();
        self.symbols.read(&record.packet, &record.steps, tables);
        let nearest = self.land(record)?;
        let most_free = self.weigh(record, ONE_BITS + tail_bits - SKIP_BITS, tables);
        follower.iter_mut().for_each(|follower| follower.land(record));

        // Longer stages mean fewer rows to keep, and more light levels to carry.
        let length = 1 << (most_free.max(1).ilog2() / 2).clamp(4, 8);
        for start in (0..=most_free / length).rev().map(|stage| stage * length) {
            let positions = start..(start + length).min(most_free + 1);
            let scale = self.scale - self.symbols.growth[positions.end.min(most_free)].exponent;
            let mut stage =
                Stage { positions, scale, top: 0, kept_top: 0, folds: false, kept: 0..0 };
            self.spread(&mut stage, record, follower.as_deref_mut(), tables);
            self.trim(&mut stage, record, tail_bits, tables);
            if let Some(follower) = &mut follower {
                follower.pass_trim(&self.row, &stage, record, tables);
            }
            record.stages.push(stage);
        }

        let last = record.stages.last()?;
        let (kept, margin) = (&record.rows[last.kept.clone()], record.margin(0, Moment::Trimmed));
        let rival = window.lost * tables.weight(self.symbols.ones);
        let (nearest, sum) = (tables.weight(nearest), Wide::new(self.held, self.scale));
        let size = record.packet.shape.size;
        let likelihood = (sum * nearest + rival) * Wide::new(1.0, size as i64)
            / (window.wide_total() * self.symbols.growth[size]);

        // From here on an index of the new top level weighs 1.
        let weight = tables.ratio.get(last.kept_top);
        let unit = Wide::new(margin, self.scale) / weight;
        let lost = rival / (nearest * weight) + Wide::from(self.dropped) * unit;
        window.begin(0, sum / weight, lost);
        window.extend(kept, FLOOR, unit, &tables.ratio);
        // Folded messages are outside the account, so twice their share of the target is set aside.
        window.finish(Some(2.0 * ((margin - 1.0) + self.folded / self.held / odds)));
        Some(likelihood)
    }

    /// Finds the landings, and returns the least, unless no block is possible.
    #[inline(always)]
    fn land(&mut self, record: &mut Record) -> Option<u32> {
        let (shape, signs) = (record.packet.shape, record.packet.received.words());
        let mut nearest = FAR;
        for (number, block) in record.packet.blocks.iter_mut().enumerate() {
            block.landing = self.symbols.landing(shape, number, block, signs);
            nearest = nearest.min(block.landing);
        }
        for block in &mut record.packet.blocks {
            block.landing = if block.landing < FAR { block.landing - nearest } else { FAR };
        }
        (nearest < FAR).then_some(nearest)
    }

    /// Queues the blocks of a mass of 2^`least_bits` or more, and returns their most free bits.
    #[inline(always)]
    fn weigh(&mut self, record: &mut Record, least_bits: i64, tables: &Tables) -> usize {
        let blocks = &mut record.packet.blocks;
        let mut heaviest = i64::MIN;
        self.masses.clear();
        self.masses.extend(blocks.iter().map(|block| {
            if block.landing == FAR {
                return Wide::ZERO;
            }
            let weight = tables.ratio.get(block.landing as usize);
            let growth = self.symbols.growth[block.free as usize];
            let copies = i64::from(block.shift) - i64::from(block.free);
            let mass = Wide::normal(
                f64::from(block.size) * weight.mantissa * growth.mantissa,
                copies + weight.exponent + growth.exponent,
            );
            heaviest = heaviest.max(mass.exponent);
            mass
        }));
        (self.scale, self.held, self.dropped, self.folded) = (heaviest - ONE_BITS, 0.0, 0.0, 0.0);
        for (block, mass) in blocks.iter_mut().zip(&self.masses) {
            if mass.exponent - self.scale < least_bits {
                self.dropped +=
                    mass.mantissa * power_of_two((mass.exponent - self.scale).max(-1022));
                block.landing = FAR;
            }
        }
        self.queue.sort(&record.packet, |block| block.landing < FAR)
    }

    /// Takes in the symbols and the blocks of `stage`.
    #[inline(always)]
    fn spread(
        &mut self,
        stage: &mut Stage,
        record: &Record,
        mut follower: Option<&mut Follower>,
        tables: &Tables,
    ) {
        let (blocks, before) = (&record.packet.blocks, record.stages.last());
        // The first position has no symbol to take in.
        let symbols = stage.positions.start..stage.positions.end - usize::from(before.is_none());
        let sizes = symbols.clone().map(|position| record.symbol(position, tables).0);
        let (largest, reach) =
            sizes.fold((0, 0), |(largest, reach), size| (size.max(largest), reach + size));
        let (mut top, mut end) = before.map_or((usize::MAX, 0), |before| {
            (before.kept_top, before.kept_top + before.kept.len())
        });
        for number in stage.positions.clone().flat_map(|position| self.queue.with_free(position)) {
            let level = blocks[number].landing as usize;
            (top, end) = (top.min(level), end.max(level + 1));
        }
        stage.top = top;
        self.row.clear(top, end, largest, reach);
        if let Some(before) = before {
            self.row.set(before.kept_top, &record.rows[before.kept.clone()]);
        }
        for position in stage.positions.clone().rev() {
            if position < symbols.end {
                if let Some(follower) = &mut follower {
                    follower.pass_symbol(position, &self.row, stage, record, tables);
                }
                match record.symbol(position, tables) {
                    (_, 0.0) => {
                        self.dropped +=
                            self.held * tables.flip_odds(record.steps[position].unsigned_abs())
                    }
                    (size, odds) => self.row.spread(size, odds),
                }
            }
            if let Some(follower) = &mut follower {
                follower.join(position, &self.row, stage, record, tables);
            }
            for number in self.queue.with_free(position) {
                let block = &blocks[number];
                self.row.add(block.landing as usize, Record::mass(block, stage.scale, tables));
                self.held += self.masses[number].in_units(self.scale);
            }
        }
    }

    /// Ends `stage`, and appends the levels that are not light to the rows of `record`.
    #[inline(always)]
    fn trim(&mut self, stage: &mut Stage, record: &mut Record, tail_bits: i64, tables: &Tables) {
        let growth = self.symbols.growth[stage.positions.start];
        let rescale = power_of_two(growth.exponent - (self.scale - stage.scale));
        let edge = Wide::new(self.held, tail_bits).to_f64().max(LEAST_MASS) / rescale;
        let masses = self.row.masses();
        let (mut first, mut above, mut fold) = (0, 0.0, 0.0);
        while masses[first] < edge {
            (above, fold) = (above + masses[first], (fold + masses[first]) * tables.flip_odds(1));
            first += 1;
        }
        let (mut end, mut below) = (masses.len(), 0.0);
        while masses[end - 1] < edge {
            (end, below) = (end - 1, below + masses[end - 1]);
        }
        self.folded += above * rescale * growth.mantissa;
        self.dropped += below * rescale * growth.mantissa;

        (stage.kept_top, stage.folds) = (self.row.top + first, above > 0.0);
        stage.kept = record.rows.len()..record.rows.len() + end - first;
        record.rows.push((masses[first] + fold * FOLD_MARGIN) * rescale);
        record.rows.extend(masses[first + 1..end].iter().map(|mass| mass * rescale));
    }
}

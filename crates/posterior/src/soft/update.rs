//! Bayes' rule for one packet, by Horner's rule over its free symbols.
//!
//! The blocks with the most free bits join a row of masses first. Each symbol then spreads the whole
//! row, and the other blocks join as their turn comes. The tail of the window joins last.
//!
//! | what | becomes of it |
//! |---|---|
//! | a light block, an unlikely flip, and light levels at the bottom | are lost: one rival to the window, which sends ones |
//! | light levels at the top | are folded into the first that is not, so that a cleaner channel still decodes |

use super::follower::Follower;
use super::landing::{Arrival, Landing};
use super::record::{Moment, Record, Stage};
use super::row::Row;
use super::symbols::FAR;
use super::tables::Tables;
use crate::blocks::{Packet, Vectors, Window};
use crate::wide::{Wide, power_of_two};

/// A level is light from this many bits under the target's odds.
const LIGHT_BITS: i64 = 30;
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
    landing: Landing,
    row: Row,
    /// What has joined the row, what has been lost and what has been folded, each as it will weigh
    /// once all symbols are in. The tail counts as held with no more than one level.
    held: f64,
    dropped: f64,
    folded: f64,
    /// The blocks and the levels of the tail that have joined.
    joined: usize,
}

impl Update {
    /// Moves `window` past `record`, which has its packet and its steps, and fills in the rest of it.
    /// Returns 2^D P(signs | sizes), or `None` if the symbols rule out the whole window.
    pub(super) fn run(
        &mut self,
        window: &mut Window,
        record: &mut Record,
        mut follower: Option<&mut Follower>,
        odds: f64,
        tables: &Tables,
        vectors: Vectors,
    ) -> Option<Wide> {
        let light_bits = Wide::from(odds).exponent - LIGHT_BITS;
        self.landing.land(window, record, light_bits - SKIP_BITS, tables, vectors)?;
        record.begin(self.landing.nearest, light_bits - SKIP_BITS, tables);
        (self.held, self.dropped, self.folded, self.joined) = (0.0, 0.0, 0.0, 0);
        if let Some(follower) = &mut follower {
            follower.land(record, self.landing.most_free);
        }
        self.row.clear(self.landing.nearest);
        // Longer stages mean fewer rows to keep, and more light levels to carry.
        let most_free = self.landing.most_free;
        let length = 1 << (most_free.max(1).ilog2() / 2).clamp(4, 8);
        for start in (0..=most_free / length).rev().map(|stage| stage * length) {
            let positions = start..(start + length).min(most_free + 1);
            let growth = self.landing.symbols.growth[positions.end.min(most_free)];
            let mut stage = Stage::new(positions, self.landing.scale - growth.exponent);
            vectors.run(
                #[inline(always)]
                || self.spread(&stage, window, record, follower.as_deref_mut(), tables, vectors),
            );
            vectors.run(
                #[inline(always)]
                || self.trim(&mut stage, record, follower.as_deref_mut(), light_bits, tables),
            );
            record.stages.push(stage);
        }
        Some(vectors.run(
            #[inline(always)]
            || self.make_window(window, record, odds, tables),
        ))
    }

    /// Takes in the symbols and the blocks of `stage`, and after the last of them the tail.
    #[inline(always)]
    fn spread(
        &mut self,
        stage: &Stage,
        window: &Window,
        record: &mut Record,
        mut follower: Option<&mut Follower>,
        tables: &Tables,
        vectors: Vectors,
    ) {
        let (symbols, is_last) = (stage.symbols(record.stages.last()), stage.positions.start == 0);
        for position in stage.positions.clone().rev() {
            if position < symbols.end {
                if let Some(follower) = &mut follower {
                    follower.pass_symbol(position, &self.row, stage, record, tables);
                }
                match record.symbol(position, tables) {
                    (_, 0.0) => self.dropped += self.held * tables.flip_odds(record.size(position)),
                    (size, odds) => self.row.spread(size, odds),
                }
            }
            if position == 0 || self.landing.queue.has(position) {
                if let Some(follower) = &mut follower {
                    follower.pass_row(position, &self.row, stage, record, tables);
                }
                vectors.run(
                    #[inline(always)]
                    || self.join(position, stage, &mut record.packet),
                );
                if let Some(follower) = &mut follower {
                    follower.pass_blocks(position, record);
                }
            }
        }
        if let Some(tail) = self.landing.tail.filter(|_| is_last) {
            let (levels, factor) =
                (window.levels.from(record.tail), tail.factor.in_units(stage.scale));
            self.joined += levels.len();
            self.row.add_run(tail.level, levels.map(|level| level.mass() * tail.lift * factor));
            self.held += tail.factor.in_units(self.landing.scale);
        }
    }

    /// Adds the blocks with `position` free bits to the row, and marks those that are too light.
    #[inline(always)]
    fn join(&mut self, position: usize, stage: &Stage, packet: &mut Packet) {
        let (least, scale, mut joined) = (self.landing.least_at(position), stage.scale, 0);
        let heavy = self.landing.queue.with_free(position).filter_map(
            #[inline(always)]
            |(number, Arrival { mass, level })| {
                if mass.exponent < least {
                    packet.blocks[number].landing = FAR;
                    return None;
                }
                joined += 1;
                Some((level as usize, mass.in_near_units(scale)))
            },
        );
        let sum = self.row.add(heavy);
        let growth = self.landing.symbols.growth[position];
        self.held += sum * growth.in_near_units(self.landing.scale - scale);
        self.joined += joined;
    }

    /// Ends `stage`: drops the light levels at the bottom, and folds those at the top.
    #[inline(always)]
    fn trim(
        &mut self,
        stage: &mut Stage,
        record: &mut Record,
        follower: Option<&mut Follower>,
        light_bits: i64,
        tables: &Tables,
    ) {
        let growth = self.landing.symbols.growth[stage.positions.start];
        let rescale = power_of_two(growth.exponent - (self.landing.scale - stage.scale));
        let edge = Wide::new(self.held, light_bits).to_f64().max(LEAST_MASS) / rescale;
        let (masses, ratio) = (self.row.masses(), tables.flip_odds(1));
        let (mut first, mut above, mut fold) = (0, 0.0, 0.0);
        while masses[first] < edge {
            (above, fold) = (above + masses[first], (fold + masses[first]) * ratio);
            first += 1;
        }
        let is_light = |run: &&[f64; 8]| run.iter().fold(true, |all, &mass| all & (mass < edge));
        let mut end =
            masses.len() - 8 * masses.as_rchunks().1.iter().rev().take_while(is_light).count();
        while masses[end - 1] < edge {
            end -= 1;
        }
        let below = sum_in_fours(&masses[end..]);
        self.folded += above * rescale * growth.mantissa;
        self.dropped += below * rescale * growth.mantissa;

        stage.kept = self.row.top() + first..self.row.top() + end;
        let goes_back = follower.is_none();
        match follower {
            Some(follower) => follower.pass_trim(&self.row, stage, record, tables),
            None => record.keep_fold(stage, &masses[..=first]),
        }
        self.row.keep(first..end);
        let kept = self.row.masses_mut();
        kept[0] += fold * FOLD_MARGIN;
        if stage.positions.start > 0 {
            kept.iter_mut().for_each(|mass| *mass *= rescale);
            if goes_back {
                record.rows.extend_from_slice(kept);
            }
        }
    }

    /// Makes the row the next window, and returns the likelihood of the packet.
    #[inline(always)]
    fn make_window(
        &self,
        window: &mut Window,
        record: &Record,
        odds: f64,
        tables: &Tables,
    ) -> Wide {
        let (Landing { symbols, scale, possible, least, .. }, before) =
            (&self.landing, window.wide_total());
        let Stage { kept, scale: row_scale, .. } = &record.stages[record.stages.len() - 1];
        let margin = record.margin(0, Moment::Trimmed);
        // From here on an index of the new top level weighs 1.
        let weight = tables.ratio.get(kept.start);
        let rival = window.lost * tables.weight(symbols.ones) / weight;
        let skipped = Wide::new((possible - self.joined) as f64, least + 2);
        let lost = rival + (Wide::new(self.dropped, *scale) + skipped) / weight;
        window.begin(0, Wide::new(self.held, *scale) / weight, lost);
        window.extend(
            self.row.masses(),
            FLOOR,
            Wide::new(margin, *row_scale) / weight,
            &tables.ratio,
        );
        // Folded messages are outside the account, so twice their share of the target is set aside.
        window.finish(Some(2.0 * ((margin - 1.0) + self.folded / self.held / odds)));
        let size = record.packet.shape.size;
        window.wide_total() * weight * Wide::new(1.0, size as i64) / (before * symbols.growth[size])
    }
}

/// Every fourth mass goes to one sum, so that the four sums do not wait for each other.
#[inline(always)]
fn sum_in_fours(masses: &[f64]) -> f64 {
    let (mut sums, (fours, rest)) = ([0.0; 4], masses.as_chunks::<4>());
    for four in fours {
        sums = std::array::from_fn(|lane| sums[lane] + four[lane]);
    }
    sums.iter_mut().zip(rest).for_each(|(sum, mass)| *sum += mass);
    sums.iter().sum()
}

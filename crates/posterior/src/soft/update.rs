//! Steps 5 and 6 of the protocol: Bayes' rule for one packet, by Horner's rule over its free symbols.
//!
//! The blocks with the most free bits join a row of masses first. Each symbol then spreads the whole
//! row, and the other blocks join as their turn comes. The tail of the window joins last.
//!
//! | what | becomes of it |
//! |---|---|
//! | a light block, an unlikely flip, and light levels at the bottom | are lost: one rival to the window, which sends ones |
//! | light levels at the top | are folded into the first that is not, so that a cleaner channel still decodes |

use super::landing::{Landing, Tail};
use super::record::Record;
use super::row::Row;
use super::sender::Sender;
use super::stage::{Counter, Moment, Reading, Stage, Thresholds};
use crate::blocks::{self, Packet, Window};
use crate::wide::{Wide, power_of_two};

pub(super) type Watchers<'a> = blocks::Watchers<'a, Sender, Record>;

/// A level is light under this mass too, which keeps the others clear of underflow.
const LEAST_MASS: f64 = power_of_two(-620);
/// More than the rounding of a fold can take away.
const FOLD_MARGIN: f64 = 1.0 + power_of_two(-24);
/// Added to every level, so that none is 0.
const FLOOR: f64 = power_of_two(-900);

/// The update for a packet whose blocks have landed, and not all been ruled out.
pub(super) struct Update<'a, 'w> {
    pub(super) window: &'a mut Window,
    pub(super) packet: &'a Packet,
    pub(super) landing: &'a Landing,
    pub(super) reading: Reading<'a>,
    pub(super) thresholds: Thresholds,
    pub(super) watchers: &'a mut Watchers<'w>,
    /// The protocol's M.
    pub(super) row: &'a mut Row,
    pub(super) account: Account,
}

/// What has become of the masses, each as it will weigh once all symbols are in.
#[derive(Default)]
pub(super) struct Account {
    /// The mass that has joined the row. Of the tail it counts the heaviest level alone.
    held: f64,
    dropped: f64,
    folded: f64,
    /// The number of blocks and of levels of the tail that have joined.
    joined: usize,
}

impl Update<'_, '_> {
    /// Moves the window past the packet, and returns 2^D P(signs | sizes).
    #[inline(always)]
    pub(super) fn run(&mut self) -> Wide {
        if let Some(sender) = &mut self.watchers.sender {
            sender.go_to_landing(self.packet, self.landing);
        }
        if let Some(record) = &mut self.watchers.record {
            record.note_landing(self.reading.precision, self.landing.tail);
        }
        self.row.clear(self.landing.nearest);
        let mut stage = self.landing.first_stage();
        loop {
            self.spread_the_masses(&stage);
            self.trim(&mut stage);
            if stage.is_last() {
                return self.make_the_next_window(&stage);
            }
            stage = self.landing.stage_after(&stage);
        }
    }

    /// Step 5, for the positions of one `stage`.
    #[inline(always)]
    fn spread_the_masses(&mut self, stage: &Stage) {
        for position in stage.positions.clone().rev() {
            if position < stage.symbols_end {
                self.take_in_symbol(position, stage);
            }
            if position == 0 || self.landing.has_blocks(position) {
                self.join_blocks(position, stage);
            }
        }
        if stage.is_last()
            && let Some(tail) = &self.landing.tail
        {
            self.join_tail(tail, stage);
        }
    }

    /// Makes P_i from Q_(i+1), for the symbol at `position` i.
    #[inline(always)]
    fn take_in_symbol(&mut self, position: usize, stage: &Stage) {
        if let Some(sender) = &mut self.watchers.sender {
            sender.pass_symbol(position, Counter::new(self.row, stage, &self.reading));
        }
        let flip = self.reading.flip(position);
        if flip.is_unlikely() {
            std::hint::cold_path();
            self.account.dropped += self.account.held * self.reading.true_odds(position);
        } else {
            self.row.spread(flip);
        }
    }

    /// Makes J_i from P_i: the blocks that go on and have `position` free bits join the row.
    #[inline(always)]
    fn join_blocks(&mut self, position: usize, stage: &Stage) {
        if let Some(sender) = &mut self.watchers.sender {
            let counter = Counter::new(self.row, stage, &self.reading);
            sender.join_row(position, counter, self.packet, self.landing);
        }
        let blocks = self.landing.joining(position, stage);
        let added = match &mut self.watchers.record {
            Some(record) => self.row.add(blocks.inspect(|&block| record.note_block(block))),
            None => self.row.add(blocks),
        };
        let growth = self.landing.growth(position).in_near_units(self.landing.scale - stage.scale);
        self.account.held += added.mass * growth;
        self.account.joined += added.blocks;
    }

    #[inline(always)]
    fn join_tail(&mut self, tail: &Tail, stage: &Stage) {
        let levels = self.window.levels.from(tail.first);
        self.account.joined += levels.len();
        let (lift, factor) = (tail.lift, tail.factor.in_units(stage.scale));
        self.row.add_run(tail.landing, levels.map(|level| level.mass() * lift * factor));
        self.account.held += tail.factor.in_units(self.landing.scale);
    }

    /// Makes Q_i from J_i at the end of `stage`: folds the light levels at the top, and drops those
    /// at the bottom.
    #[inline(always)]
    fn trim(&mut self, stage: &mut Stage) {
        // The protocol's c is `rescale`, and its z is the mantissa of `growth`.
        let growth = self.landing.growth(stage.positions.start);
        let rescale = power_of_two(growth.exponent - (self.landing.scale - stage.scale));
        let light = Wide::new(self.account.held, self.thresholds.light).to_f64();
        let edge = light.max(LEAST_MASS) / rescale;

        let (masses, ratio) = (self.row.masses(), self.reading.tables.flip_odds(1));
        let (mut first, mut above, mut fold) = (0, 0.0, 0.0);
        while masses[first] < edge {
            above += masses[first];
            fold = (fold + masses[first]) * ratio;
            first += 1;
        }
        let end = end_of_heavy(masses, edge);
        let below = sum_in_fours(&masses[end..]);
        self.account.folded += above * rescale * growth.mantissa;
        self.account.dropped += below * rescale * growth.mantissa;

        stage.kept = self.row.top() + first..self.row.top() + end;
        if let Some(sender) = &mut self.watchers.sender {
            sender.pass_trim(Counter::new(self.row, stage, &self.reading));
        }
        if let Some(record) = &mut self.watchers.record {
            record.note_trim(stage, &masses[..=first]);
        }

        let kept = self.row.keep(first..end);
        kept[0] += fold * FOLD_MARGIN;
        if !stage.is_last() {
            for mass in kept.iter_mut() {
                *mass *= rescale;
            }
            if let Some(record) = &mut self.watchers.record {
                record.note_kept(kept);
            }
        }
    }

    /// Step 6, after the `last` stage. Returns the likelihood of the packet.
    #[inline(always)]
    fn make_the_next_window(&mut self, last: &Stage) -> Wide {
        let Account { held, dropped, folded, joined } = self.account;
        let (landing, tables) = (self.landing, self.reading.tables);
        let total_before = self.window.wide_total();

        // The protocol's v. From here on an index of the new top level weighs 1.
        let weight = tables.ratio.get(last.kept.start);
        let rival = self.window.lost * landing.weight_of_ones(tables) / weight;
        let skipped = Wide::new((landing.possible - joined) as f64, landing.least + 2);
        let lost = rival + (Wide::new(dropped, landing.scale) + skipped) / weight;
        self.window.begin(0, Wide::new(held, landing.scale) / weight, lost);

        let margin = self.reading.precision.margin(Moment::Trimmed(0));
        let unit = Wide::new(margin, last.scale) / weight;
        self.window.extend(self.row.masses(), FLOOR, unit, &tables.ratio);
        // Folded messages are outside the account, so twice their share of the target is set aside.
        self.window.finish(2.0 * ((margin - 1.0) + folded / held / self.thresholds.target));

        let length = self.packet.shape.length;
        self.window.wide_total() * weight * Wide::new(1.0, length as i64)
            / (total_before * landing.growth(length))
    }
}

/// One past the last of the `masses` that reaches `edge`. There must be one.
#[inline(always)]
fn end_of_heavy(masses: &[f64], edge: f64) -> usize {
    let is_light = |run: &&[f64; 8]| run.iter().fold(true, |all, &mass| all & (mass < edge));
    let light_runs = masses.as_rchunks().1.iter().rev().take_while(is_light).count();
    let mut end = masses.len() - 8 * light_runs;
    while masses[end - 1] < edge {
        end -= 1;
    }
    end
}

/// Every fourth mass goes to one sum, so that the four sums do not wait for each other.
#[inline(always)]
fn sum_in_fours(masses: &[f64]) -> f64 {
    let (fours, rest) = masses.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for four in fours {
        sums = std::array::from_fn(|lane| sums[lane] + four[lane]);
    }
    for (sum, mass) in sums.iter_mut().zip(rest) {
        *sum += mass;
    }
    sums.iter().sum()
}

//! Bayes' rule for one packet.
//!
//! A block lands lower by its distance from the received filler and leaf, and its free bits then
//! spread it by a binomial. The work is done on masses in plain `f64`, and the counts follow from
//! them. A count may be too high but never too low, so that every message keeps an index.
//!
//! | what | becomes of it |
//! |---|---|
//! | blocks and kernel tails too light to compute | their mass is added to every level, and is lost too |
//! | the light levels at the top | are folded into one, so that a clean channel still decodes |
//! | the light levels at the bottom | are lost: one rival to the window, which sends ones |

use pulp::Arch;

use super::kernel::{Kernel, ONE, ONE_BITS};
use super::packet::Packet;
use super::spread::Spread;
use super::tables::Tables;
use super::window::Window;
use crate::wide::{Wide, power_of_two};

/// Each end of the window leaves out a share of the mass this many bits under the target's odds.
const TAIL_BITS: i64 = 50;
/// A block or a term of a kernel is skipped from this many bits further down.
const SKIP_BITS: i64 = 20;
/// More than the mass that underflow can take from a level.
const UNDERFLOW: f64 = power_of_two(-900);
const NO_BLOCK: u32 = u32::MAX;

/// The storage of an update, kept from one packet to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Update {
    /// The mass of each block, given what was received.
    masses: Vec<Wide>,
    /// For each number of free bits the last block that has it, and for each block the one before.
    last: Vec<u32>,
    earlier: Vec<u32>,
    spread: Spread,
    kernel: Kernel,
    vectors: Arch,
}

impl Update {
    pub(super) fn new(vectors: Arch) -> Self {
        Self { vectors, ..Self::default() }
    }

    /// Moves `window` past `packet`, which is whole, and notes in it where its blocks have landed.
    /// Returns 2^D P(y), the likelihood of what was received against that of a uniform word.
    pub(super) fn run(
        &mut self,
        window: &mut Window,
        packet: &mut Packet,
        odds: f64,
        tables: &Tables,
    ) -> Wide {
        let tail_bits = Wide::from(odds).exponent - TAIL_BITS;
        let (highest, heaviest) = self.vectors.dispatch(
            #[inline(always)]
            || self.land(packet, window.top, tables),
        );
        let scale = heaviest - ONE_BITS;
        let least = power_of_two(ONE_BITS + tail_bits - SKIP_BITS);
        let skipped = self.spread_blocks(packet, scale, least, tables);
        let floor = skipped + UNDERFLOW;

        let masses = self.spread.masses();
        let sum: f64 = masses.iter().sum();
        let tail = Wide::new(sum, tail_bits).to_f64();
        let (above, _) = light_run(masses.iter(), tail);
        let (below, dropped) = light_run(masses.iter().rev(), tail);
        let first = self.spread.top + above;
        packet.fold = (highest < first).then(|| first - 1);
        let top = packet.fold.unwrap_or(first);

        // The new masses, and the weight that an index of the new top level has among them.
        let gain = tables.gain.get(packet.size);
        let zeros = packet.size - packet.received.count_ones();
        let rival = window.lost * tables.ratio.get(zeros) * gain;
        let likelihood = (Wide::new(sum, scale) + rival) / window.wide_total();
        let weight = tables.ratio.get(top - window.top) * gain;
        let unit = Wide::new(1.0, scale) / weight;
        let relative = |mass: f64| Wide::new(mass * unit.mantissa, unit.exponent);

        window.begin(top, relative(sum), rival / weight + relative(dropped + floor));
        if packet.fold.is_some() {
            let span = |block| Some(packet.class(block, top, &tables.ranking)?.span(block));
            window
                .push(packet.blocks.iter().filter_map(span).fold(Wide::ZERO, |a, b| a + b), tables);
        }
        for mass in &masses[above..masses.len() - below] {
            window.push(relative(mass + floor), tables);
        }
        window.finish(skipped + dropped == 0.0 && packet.fold.is_none());
        likelihood
    }

    /// Finds each block's landing and mass. Returns the least landing and the greatest exponent.
    #[inline(always)]
    fn land(&mut self, packet: &mut Packet, top: usize, tables: &Tables) -> (usize, i64) {
        let (mut highest, mut heaviest) = (usize::MAX, i64::MIN);
        let (leaf, mut blocks) = (packet.received_leaf(), std::mem::take(&mut packet.blocks));
        let leaf_mask = (1 << packet.depth) - 1;
        self.masses.resize(blocks.len(), Wide::ZERO);
        for (number, (block, mass)) in blocks.iter_mut().zip(&mut self.masses).enumerate() {
            let distance = ((block.leaf ^ leaf) & leaf_mask).count_ones();
            block.landing = block.level + distance + packet.filler_distance(number, block);
            let weight = tables.ratio.get(block.landing as usize - top);
            let gain = tables.gain.get(packet.size - block.free as usize);
            *mass = Wide::new(
                f64::from(block.size) * weight.mantissa * gain.mantissa,
                i64::from(block.shift) + weight.exponent + gain.exponent,
            );
            highest = highest.min(block.landing as usize);
            heaviest = heaviest.max(mass.exponent);
        }
        packet.blocks = blocks;
        (highest, heaviest)
    }

    /// Spreads the blocks by Horner's rule over their free bits: those with the most go in first,
    /// and all share the convolutions that follow. Returns the mass that was skipped.
    fn spread_blocks(&mut self, packet: &Packet, scale: i64, least: f64, tables: &Tables) -> f64 {
        let (mut top, mut bottom, mut skipped) = (u32::MAX, 0, 0.0);
        self.last.clear();
        self.last.resize(packet.size - packet.depth + 1, NO_BLOCK);
        self.earlier.resize(packet.blocks.len(), NO_BLOCK);
        for (number, block) in packet.blocks.iter().enumerate() {
            let mass = in_units(self.masses[number], scale);
            if mass < least {
                skipped += mass;
            } else {
                self.earlier[number] =
                    std::mem::replace(&mut self.last[block.free as usize], number as u32);
                (top, bottom) = (top.min(block.landing), bottom.max(block.landing));
            }
        }

        self.spread.reset(top as usize, bottom as usize);
        let mut groups =
            self.last.iter().enumerate().rev().filter(|(_, last)| **last != NO_BLOCK).peekable();
        let mut sum = 0.0;
        while let Some((free, &last)) = groups.next() {
            let mut number = last;
            while number != NO_BLOCK {
                let mass = in_units(self.masses[number as usize], scale);
                self.spread.add(packet.blocks[number as usize].landing as usize, mass);
                (sum, number) = (sum + mass, self.earlier[number as usize]);
            }
            let symbols = free - groups.peek().map_or(0, |(next, _)| *next);
            if symbols > 0 {
                let kernel = tables.kernels.get(symbols, least, &mut self.kernel);
                self.spread.convolve(kernel, self.vectors);
                skipped += sum / ONE * kernel.omitted;
            }
        }
        skipped
    }
}

/// `mass` in units of 2^`scale`, or the least normal number if it is far under that.
#[inline(always)]
fn in_units(mass: Wide, scale: i64) -> f64 {
    mass.mantissa * power_of_two((mass.exponent - scale).max(-1022))
}

/// How many of the first `masses` stay under `tail` together, and their sum.
fn light_run<'a>(masses: impl Iterator<Item = &'a f64>, tail: f64) -> (usize, f64) {
    let (mut count, mut sum) = (0, 0.0);
    for mass in masses {
        if sum + mass >= tail {
            break;
        }
        (count, sum) = (count + 1, sum + mass);
    }
    (count, sum)
}

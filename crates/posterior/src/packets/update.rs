//! Bayes' rule for one packet.
//!
//! The work is done on masses in plain `f64`, and the counts follow from them. A count may be too
//! high but never too low, so that every message keeps an index.
//!
//! | what | becomes of it |
//! |---|---|
//! | mass too light to spread | is added to every level, and to the lost mass |
//! | light levels at the top | are folded into one, so that a clean channel still decodes |
//! | light levels at the bottom | are lost: one rival to the window, which sends ones |

use super::kernel::ONE_BITS;
use super::landing::Landing;
use super::tables::Tables;
use crate::blocks::{Packet, Vectors, Window, with_vectors};
use crate::wide::{Wide, power_of_two};

/// Each end of the window leaves out a share of the mass this many bits under the target's odds.
const LIGHT_BITS: i64 = 30;
/// A block or a term of a kernel is skipped from this many bits further down.
const SKIP_BITS: i64 = 16;
/// More than the mass that underflow can take from a level.
const UNDERFLOW: f64 = power_of_two(-900);

impl Window {
    /// Moves past `packet`, which is whole, and notes in it where its blocks have landed. Returns
    /// 2^D P(y), the likelihood of what was received against that of a uniform word.
    pub(super) fn update(
        &mut self,
        packet: &mut Packet,
        odds: f64,
        tables: &Tables,
        landing: &mut Landing,
        vectors: Vectors,
    ) -> Wide {
        let light_bits = Wide::from(odds).exponent - LIGHT_BITS;
        let least = power_of_two(ONE_BITS + light_bits - SKIP_BITS);
        with_vectors!(vectors, landing.locate(packet));
        with_vectors!(vectors, landing.weigh(packet, self.top, tables));
        with_vectors!(vectors, landing.sort(packet, least));
        with_vectors!(vectors, landing.spread(packet, least, tables));
        with_vectors!(vectors, self.rebuild(packet, light_bits, tables, landing))
    }

    #[inline(always)]
    fn rebuild(
        &mut self,
        packet: &mut Packet,
        light_bits: i64,
        tables: &Tables,
        landing: &Landing,
    ) -> Wide {
        let Landing { highest, scale, ref spread, skipped, .. } = *landing;

        let (masses, floor) = (spread.masses(), skipped + UNDERFLOW);
        let sum: f64 = masses.iter().sum();
        let light = Wide::new(sum, light_bits).to_f64();
        let (above, _) = light_run(masses.iter(), light);
        let (below, dropped) = light_run(masses.iter().rev(), light);
        let (first, kept) = (spread.top + above, &masses[above..masses.len() - below]);
        packet.fold = (highest < first).then(|| first - 1);
        let top = packet.fold.unwrap_or(first);

        let gain = tables.gain.get(packet.shape.length);
        let zeros = packet.shape.length - packet.received.count_ones();
        let rival = self.lost * tables.ratio.get(zeros) * gain;
        let likelihood = (Wide::new(sum, scale) + rival) / self.wide_total();

        // From here on an index of the new top level weighs 1.
        let weight = tables.ratio.get(top - self.top) * gain;
        let unit = Wide::new(1.0, scale) / weight;
        let relative = |mass: f64| Wide::new(mass * unit.mantissa, unit.exponent);
        self.begin(top, relative(sum), rival / weight + relative(dropped + floor));
        if packet.fold.is_some() {
            self.extend(&[1.0], 0.0, packet.indices_for(top, &tables.ranking), &tables.ratio);
        }
        self.extend(kept, floor, unit, &tables.ratio);
        if skipped + dropped == 0.0 && packet.fold.is_none() {
            self.finish_whole();
        } else {
            self.finish(masses.len() as f64 * floor / sum);
        }
        likelihood
    }
}

/// How many of the first `masses` stay under `light` together, and their sum.
#[inline(always)]
fn light_run<'a>(masses: impl Iterator<Item = &'a f64>, light: f64) -> (usize, f64) {
    let (mut count, mut sum) = (0, 0.0);
    for mass in masses {
        if sum + mass >= light {
            break;
        }
        (count, sum) = (count + 1, sum + mass);
    }
    (count, sum)
}

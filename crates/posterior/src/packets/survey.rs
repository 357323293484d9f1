//! Reading the window as probabilities. Nothing here is on the coding path.

use partition::Group;

use super::course::Course;
use super::tables::Tables;
use crate::Bits;
use crate::belief::NEGLIGIBLE_MASS;
use crate::index::Index;

impl Course {
    /// log2 ρ for a message in `level`.
    pub(super) fn log_probability(&self, level: usize, tables: &Tables) -> f64 {
        self.window.log_probability(Some(level), &tables.ratio)
    }

    /// log2 of the probability that the message is out of the window.
    pub(super) fn lost_log_probability(&self) -> f64 {
        (self.window.lost / self.window.wide_total()).log2()
    }

    /// The mean of -log2 ρ, in which the lost messages count as one.
    pub(super) fn entropy(&self, tables: &Tables) -> f64 {
        self.window.entropy(&tables.ratio)
    }

    /// The blocks, split by the first symbol of the packet under way.
    pub(super) fn groups(&self, tables: &Tables) -> Vec<Group> {
        let (mut groups, mut codeword, zero) = (Vec::new(), Bits::default(), Index::zero(0));
        for (number, block) in self.packet.blocks.iter().enumerate() {
            let unit = self.window.levels.get(block.level as usize - self.window.top).unit;
            let mass = f64::from(block.size) * unit / self.window.total;
            if mass < NEGLIGIBLE_MASS {
                continue;
            }
            let probability = libm::exp2(self.log_probability(block.level as usize, tables));
            if block.free > 0 {
                groups.extend(
                    [false, true].map(|side| Group::with_mass(side, probability, 0.5 * mass)),
                );
            } else {
                self.packet.write_codeword(number, &zero, &mut codeword);
                groups.push(Group::with_mass(codeword.to_number() & 1 == 1, probability, mass));
            }
        }
        groups
    }
}

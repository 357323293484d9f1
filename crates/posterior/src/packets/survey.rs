//! The packet under way as a partition. Nothing here is on the coding path.

use partition::Group;

use super::state::State;
use super::tables::Tables;
use crate::Bits;
use crate::belief::NEGLIGIBLE_MASS;
use crate::index::Index;

impl State {
    /// The blocks, split by the first symbol of the packet under way.
    pub(super) fn groups(&self, tables: &Tables) -> Vec<Group> {
        let (mut groups, mut codeword, zero) = (Vec::new(), Bits::default(), Index::zero(0));
        for (number, block) in self.packet.blocks.iter().enumerate() {
            let unit = self.window.levels.get(block.level as usize - self.window.top).unit;
            let mass = f64::from(block.count) * unit / self.window.total;
            if mass < NEGLIGIBLE_MASS {
                continue;
            }
            let probability =
                libm::exp2(self.window.log_probability(block.level as usize, &tables.ratio));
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

//! Cutting the levels into blocks, so that the codewords of a packet are nearly equally likely.
//!
//! The levels are cut into leaves of equal mass, as TOP cuts them into two. Sending the leaf keeps
//! the window narrow. Each piece of a level is then tiled with blocks that have as many free bits
//! as they can.

use super::Goal;
use super::packet::{Block, Packet};
use super::tables::Tables;
use super::window::{Level, Window};
use crate::wide::{Wide, power_of_two};

/// A cut is rounded to a power of two of indices that weighs up to this share of a leaf.
const GRAIN: f64 = 1.0 / 8.0;

impl Packet {
    /// Becomes the packet that follows `window`.
    pub(super) fn plan(&mut self, window: &Window, goal: Goal, tables: &Tables) {
        let odds = window.error_odds();
        self.confirms = odds.is_finite();
        let wanted = if self.confirms {
            tables.sizing.confirmation(odds, goal.odds)
        } else {
            tables.sizing.communication(window)
        };
        self.size = wanted.min(goal.symbols.max(1) as usize);
        self.received.clear();
        self.blocks.clear();
        let levels =
            (window.top as u32..).zip(&window.levels).filter(|(_, level)| level.digits > 0);
        if self.confirms {
            self.depth = 0;
            self.blocks.extend(levels.map(|(number, level)| Block {
                leaf: u32::from(number as usize != window.top),
                ..Block::whole(number, level)
            }));
        } else {
            self.depth = self.size.min(tables.sizing.depth);
            self.cut(levels, window.total, tables.k);
        }
    }

    fn cut<'a>(&mut self, levels: impl Iterator<Item = (u32, &'a Level)>, total: f64, k: usize) {
        let (last_leaf, leaf_mass) =
            ((1 << self.depth) - 1, total * power_of_two(-(self.depth as i64)));
        let room = (self.size - self.depth).min(k) as u32;
        // Indices that share a codeword cost more in a longer packet.
        let light = leaf_mass * power_of_two(-((self.size / 2).clamp(2, 11) as i64));
        let grain_mass = leaf_mass * GRAIN;
        let (mut leaf, mut space) = (0, leaf_mass);
        for (number, level) in levels {
            let mut rest = Block::whole(number, level);
            loop {
                let mut size = rest.size;
                if leaf < last_leaf && f64::from(size) * level.unit > space {
                    // A cut on a round number leaves pieces that few blocks can tile.
                    let grain = (Wide::from(grain_mass).exponent - Wide::from(level.unit).exponent)
                        .clamp(0, 32);
                    let grains = space / level.unit * power_of_two(-grain) + 0.5;
                    size = ((grains as u64) << grain).min(size.into()) as u32;
                }
                self.tile(Block { size, leaf, ..rest }, room, level.unit, light);
                space -= f64::from(size) * level.unit;
                if size == rest.size {
                    break;
                }
                (rest.first, rest.size) = (rest.first + size, rest.size - size);
                (leaf, space) = (leaf + 1, space + leaf_mass);
            }
        }
    }

    /// Covers `piece` with blocks: one that fills the `room` for free bits, one for each binary
    /// digit that is left, and one for all the digits that are too `light` to matter.
    #[inline(always)]
    fn tile(&mut self, mut piece: Block, room: u32, unit: f64, light: f64) {
        while piece.size > 0 {
            let heavy = f64::from(piece.size) * unit >= light;
            let free = room.min(piece.shift + if heavy { piece.size.ilog2() } else { 0 });
            let spare_digits = free.saturating_sub(piece.shift);
            let size = piece.size >> spare_digits << spare_digits;
            self.blocks.push(Block { size, free, ..piece });
            (piece.first, piece.size) = (piece.first + size, piece.size - size);
        }
    }
}

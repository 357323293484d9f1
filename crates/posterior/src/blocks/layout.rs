//! Cutting the levels into blocks, so that the codewords of a packet are nearly equally likely.
//!
//! The levels are cut into leaves of equal mass, as TOP cuts them into two. Sending the leaf keeps
//! the window narrow. Each piece of a level is then tiled with blocks that have as many free bits
//! as they can.

use super::counts::to_integer;
use super::packet::{Block, Packet, Shape};
use super::window::Window;
use crate::wide::{Wide, power_of_two};

/// A cut is rounded to a power of two of indices that weighs about this many bits less than a leaf.
const GRAIN_BITS: i64 = 3;
/// A light block's free bits are a multiple of this, so that many such blocks share a convolution.
const LIGHT_MULTIPLE: u32 = 8;

/// Which levels of a window have no blocks.
#[derive(Clone, Copy)]
pub(crate) enum TailRule {
    /// Every level has blocks.
    NoTail,
    /// The last levels have none if they are in the last leaf, and weigh up to this share of a leaf.
    /// In a confirmation, only the leader has one.
    UpTo(f64),
}

impl Packet {
    /// The K message bits as they are: one block, all of whose bits are free.
    pub(crate) fn systematic(k: usize) -> Self {
        let block = Block { free: k as u32, ..Block::whole(0, Window::uniform(k).levels.get(0)) };
        Self {
            shape: Shape { length: k, ..Shape::default() },
            blocks: vec![block],
            tail: 1,
            ..Self::default()
        }
    }

    /// Becomes a packet of this `shape` for the `k`-bit words of `window`.
    #[inline(always)]
    pub(crate) fn lay_out(&mut self, shape: Shape, window: &Window, tail: TailRule, k: usize) {
        self.shape = shape;
        self.received.clear();
        self.blocks.clear();
        if shape.confirms {
            self.lay_out_confirmation(window, tail);
        } else {
            self.lay_out_communication(window, tail, k);
        }
    }

    #[inline(always)]
    fn lay_out_confirmation(&mut self, window: &Window, tail: TailRule) {
        self.tail = match tail {
            TailRule::NoTail => window.levels.len(),
            TailRule::UpTo(_) => 1,
        };
        for (number, level) in window.occupied().take(self.tail) {
            let leaf = u32::from(number as usize != window.top);
            self.blocks.push(Block { leaf, ..Block::whole(number, level) });
        }
    }

    #[inline(always)]
    fn lay_out_communication(&mut self, window: &Window, tail: TailRule, k: usize) {
        let (shape, blocks) = (self.shape, &mut self.blocks);
        // This much is usually enough.
        let usual = (window.levels.len() + (10 << shape.depth)).next_multiple_of(64);
        if blocks.capacity() < usual {
            blocks.shrink_to_fit();
            blocks.reserve_exact(usual);
        }
        let leaf_mass = window.total * power_of_two(-(shape.depth as i64));
        let leaves = Leaves { mass: leaf_mass, last: (1 << shape.depth) - 1, tail };
        if shape.room() == 0 {
            // A short packet is all leaf, and its pieces are its blocks.
            self.tail = leaves.cut(
                window,
                #[inline(always)]
                |piece, _| blocks.push(piece),
            );
            return;
        }
        // Indices that share a codeword cost more in a longer packet.
        let light = leaf_mass * power_of_two(-((shape.length / 2).clamp(2, 11) as i64));
        let room = shape.room().min(k) as u32;
        self.tail = leaves.cut(
            window,
            #[inline(always)]
            |piece, unit| tile(blocks, piece, room, unit, light),
        );
    }
}

/// The slices of equal `mass` that a window is cut into, numbered from 0 to `last`.
#[derive(Clone, Copy)]
struct Leaves {
    mass: f64,
    last: u32,
    tail: TailRule,
}

impl Leaves {
    /// Cuts the levels before the tail into pieces that each lie in one leaf, and returns the number
    /// of those levels. `take` gets each piece that is not empty, and the unit of its level.
    ///
    /// Each leaf waits for the space that the last has left, so that part keeps to floats.
    #[inline(always)]
    fn cut(self, window: &Window, mut take: impl FnMut(Block, f64)) -> usize {
        let grain_bits = Wide::from(self.mass).exponent - GRAIN_BITS;
        let tail_mass = match self.tail {
            TailRule::NoTail => f64::NEG_INFINITY,
            TailRule::UpTo(share) => share * self.mass,
        };
        let (mut leaf, mut space) = (0, self.mass);
        for (number, level) in window.occupied() {
            if leaf == self.last && space <= tail_mass {
                return number as usize - window.top;
            }
            let mut piece = Block::whole(number, level);
            let (mut digits, mut mass) = (level.digits, level.mass());
            while leaf < self.last && mass > space && digits > 0.0 {
                // A cut on a round number leaves pieces that few blocks can tile.
                let grain =
                    power_of_two((grain_bits - Wide::normal(level.unit, 0).exponent).clamp(0, 32));
                let grain_mass = grain * level.unit;
                let grains = greater((space / grain_mass + 0.5).floor(), 0.0);
                let taken = lesser(grains * grain, digits);
                space = space - lesser(grains * grain_mass, mass) + self.mass;
                digits -= taken;
                mass = digits * level.unit;
                let count = to_integer(taken);
                if count > 0 {
                    take(Block { count, leaf, ..piece }, level.unit);
                }
                piece.first += count;
                leaf += 1;
            }
            space -= mass;
            if digits > 0.0 {
                take(Block { count: to_integer(digits), leaf, ..piece }, level.unit);
            }
        }
        window.levels.len()
    }
}

/// `f64::min` in one instruction, for a `second` that is not NaN.
#[inline(always)]
fn lesser(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}

/// The same for `f64::max`.
#[inline(always)]
fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// Covers a `piece` that is not empty with blocks: one that fills the `room` for free bits, one for
/// each binary digit that is left, and one for all the digits that are too `light` to matter.
#[inline(always)]
fn tile(blocks: &mut Vec<Block>, mut piece: Block, room: u32, unit: f64, light: f64) {
    while f64::from(piece.count) * unit >= light {
        let free = (piece.shift + piece.count.ilog2()).min(room);
        let spare_digits = free.saturating_sub(piece.shift);
        let count = piece.count >> spare_digits << spare_digits;
        blocks.push(Block { count, free, ..piece });
        if count == piece.count {
            return;
        }
        piece.first += count;
        piece.count -= count;
    }
    let free = (piece.shift / LIGHT_MULTIPLE * LIGHT_MULTIPLE).min(room);
    blocks.push(Block { free, ..piece });
}

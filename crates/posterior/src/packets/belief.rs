//! [`Packets`] as a [`Belief`]: the one form whose packets have more than a symbol.

use bsc_channel::ErrorTarget;
use partition::Group;

use super::Packets;
use crate::belief::sealed::Sealed;
use crate::{Belief, Bits, Error, Leader, Status};

impl Sealed for Packets {}

impl Belief for Packets {
    fn restart(&mut self) {
        self.course.copy(&self.first.start);
        (self.retry, self.following) = (None, false);
        self.log.clear();
    }

    fn follow(&mut self, word: &Bits) -> Result<(), Error> {
        Error::require_length(word.len(), self.first.tables.k)?;
        self.restart();
        self.following = true;
        self.sender.word.clone_from(word);
        self.sender.begin(&self.first);
        Ok(())
    }

    fn update(&mut self, received: bool) -> Status {
        self.course.packet.received.push(received);
        if self.packet_length() == 0 {
            self.step();
        }
        self.status()
    }

    fn update_block(&mut self, received: &Bits) -> Status {
        Packets::update_block(self, received)
    }

    fn aim(&mut self, target: ErrorTarget, symbols: u64) {
        Packets::aim(self, target, symbols);
    }

    fn packet_length(&self) -> usize {
        Packets::packet_length(self)
    }

    fn packet(&self) -> Option<Bits> {
        Packets::packet(self)
    }

    fn deficit(&self) -> f64 {
        Packets::deficit(self)
    }

    fn status(&self) -> Status {
        let sent = self.course.packet.received.len();
        Status {
            imbalance: 0.0,
            error_odds: self.course.window.error_odds(),
            symbol: self.sender.codeword.get(sent).filter(|_| self.following),
        }
    }

    fn leader(&self) -> Leader {
        let (window, ratio) = (&self.course.window, &self.attempt().tables.ratio);
        let rho = || libm::exp2(window.log_probability(Some(window.top), ratio));
        Leader {
            word: if self.following { None } else { self.decode() },
            error_probability: self.status().error_probability(rho),
        }
    }

    fn leads(&self) -> bool {
        // The first index of the window is the first copy of the first block, with no free bit set.
        let (sender, free) = (&self.sender, self.course.packet.blocks[0].free as usize);
        self.following
            && sender.block == Some(0)
            && sender.place.index.clone().is_zero()
            && sender.codeword.slice(0, free).count_ones() == 0
    }

    fn entropy(&self) -> f64 {
        self.course.window.entropy(&self.attempt().tables.ratio)
    }

    fn followed_log_probability(&self) -> Option<f64> {
        let level = self.sender.block.map(|_| self.sender.place.level);
        self.following
            .then(|| self.course.window.log_probability(level, &self.attempt().tables.ratio))
    }

    fn groups(&self) -> Vec<Group> {
        self.course.groups(&self.attempt().tables)
    }

    fn duplicate(&self) -> Box<dyn Belief> {
        Box::new(self.clone())
    }
}

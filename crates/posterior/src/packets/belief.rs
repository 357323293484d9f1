//! [`Packets`] as a [`Belief`]: the one form whose packets have more than a symbol.

use bsc_channel::ErrorTarget;
use partition::Group;

use super::Packets;
use crate::belief::sealed::Sealed;
use crate::{Belief, Bits, Error, Leader, Status};

impl Sealed for Packets {}

impl Belief for Packets {
    fn restart(&mut self) {
        self.sender = None;
        self.log.get_or_insert_default();
        self.begin();
    }

    fn follow(&mut self, word: &Bits) -> Result<(), Error> {
        self.set_word(word)?;
        self.log = None;
        self.begin();
        Ok(())
    }

    fn follow_and_log(&mut self, word: &Bits) -> Result<(), Error> {
        self.set_word(word)?;
        self.log.get_or_insert_default();
        self.begin();
        Ok(())
    }

    fn update(&mut self, received: bool) -> Status {
        self.state.packet.received.push(received);
        if self.packet_length() == 0 {
            self.take_in();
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
        let sent = self.state.packet.received.len();
        Status {
            imbalance: 0.0,
            error_odds: self.state.window.error_odds(),
            symbol: self.sender.as_ref().and_then(|sender| sender.codeword.get(sent)),
        }
    }

    fn leader(&self) -> Leader {
        let (window, ratio) = (&self.state.window, &self.attempt().tables.ratio);
        let rho = || libm::exp2(window.log_probability(window.top, ratio));
        Leader { word: self.decode(), error_probability: self.status().error_probability(rho) }
    }

    fn leads(&self) -> bool {
        // The first index of the window is the first copy of the first block, with no free bit set.
        let free = self.state.packet.blocks[0].free as usize;
        self.sender.as_ref().is_some_and(|sender| {
            sender.block == Some(0)
                && sender.place.index.clone().is_zero()
                && sender.codeword.slice(0, free).count_ones() == 0
        })
    }

    fn entropy(&self) -> f64 {
        self.state.window.entropy(&self.attempt().tables.ratio)
    }

    fn followed_log_probability(&self) -> Option<f64> {
        let (sender, window) = (self.sender.as_ref()?, &self.state.window);
        if sender.block.is_none() {
            return Some(window.lost_log_probability());
        }
        Some(window.log_probability(sender.place.level, &self.attempt().tables.ratio))
    }

    fn groups(&self) -> Vec<Group> {
        self.state.groups(&self.attempt().tables)
    }

    fn duplicate(&self) -> Box<dyn Belief> {
        Box::new(self.clone())
    }
}

//! One combination of the lists of a [`Scheme`](super::Scheme).

use bsc_channel::FlipProbability;
use codec::RoundTrip;
use soft_channel::{Channel, EchoLevels, LlrStep, Snr};

use super::choice::{Engine, Partition, Stop, Trust};
use super::numeric::NumericOption;
use super::order::Order;
use crate::parameter::Parameter;
use crate::report::Cell;

/// How one point is coded and simulated, whatever its messages, channel and target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Variant {
    pub(crate) engine: Engine,
    pub(crate) partition: Partition,
    pub(crate) systematic: bool,
    pub(crate) stop: Stop,
    pub(crate) seed: u64,
    pub(crate) max_length: Option<u64>,
    pub(crate) round_trip: RoundTrip,
    pub(crate) actual: Option<FlipProbability>,
    pub(crate) check_bits: u32,
    /// A point has this and the trust just if its engine is `soft`.
    pub(crate) step: Option<LlrStep>,
    pub(crate) trust: Option<Trust>,
    /// A point with a noisy return link has its levels.
    pub(crate) echo_levels: Option<EchoLevels>,
    pub(crate) feedback_snr: Option<Snr>,
    /// Over 1.
    pub(crate) slot: Option<u64>,
    /// Over the SNR of its point.
    pub(crate) peak_snr: Option<Snr>,
}

/// With no option given.
impl Default for Variant {
    fn default() -> Self {
        Self {
            engine: Engine::Levels,
            partition: Partition::Top,
            systematic: true,
            stop: Stop::Standard,
            seed: 1,
            max_length: None,
            round_trip: RoundTrip::default(),
            actual: None,
            check_bits: 0,
            step: None,
            trust: None,
            echo_levels: None,
            feedback_snr: None,
            slot: None,
            peak_snr: None,
        }
    }
}

/// The value of a numeric option or of the trust.
pub(crate) struct Entry {
    pub(super) parameter: Parameter,
    pub(crate) stored_as: &'static str,
    pub(crate) value: Cell,
}

impl Variant {
    /// The value of a [`NumericOption`], which is empty unless the option is in use.
    pub(crate) fn value(&self, parameter: Parameter) -> Cell {
        let option = NumericOption::ALL.iter().find(|option| option.parameter == parameter);
        option.map_or(Cell::Empty, |option| (option.get)(self))
    }

    /// The numeric options that are in use, and the trust.
    pub(crate) fn entries(&self, order: Order) -> Vec<Entry> {
        let mut entries = Vec::new();
        for &NumericOption { parameter, stored_as, get, .. } in NumericOption::ALL {
            let value = get(self);
            if value != Cell::Empty {
                entries.push(Entry { parameter, stored_as, value });
            }
        }
        if let Some(trust) = self.trust {
            let value = trust.fixed().map_or_else(|| Cell::text(Trust::AUTO), Cell::short);
            entries.push(Entry { parameter: Parameter::Trust, stored_as: "trust", value });
        }
        entries.sort_by_key(|entry| order.place(entry.parameter));
        entries
    }

    /// The step that suits `channel` and its echo.
    pub(super) fn default_step(&self, channel: &Channel) -> Result<LlrStep, soft_channel::Error> {
        match self.echo_levels {
            Some(levels) => channel.best_step(levels),
            None => channel.default_step(),
        }
    }

    /// Whether a pilot run chooses how to weigh the frames that reach its deadline.
    pub(crate) fn has_weights(&self) -> bool {
        self.max_length.is_some() && self.actual.is_none() && self.peak_snr.is_none()
    }

    /// Whether a pilot run chooses its trust or its thresholds.
    pub(crate) fn has_pilot(&self) -> bool {
        self.stop != Stop::Standard || self.trust == Some(Trust::Auto)
    }
}

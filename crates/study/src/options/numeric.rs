//! The options of a [`Scheme`] that take a list of numbers. Each is described here and nowhere else.
//!
//! The flags of the command, the keywords of Python, the checks, the sweep, the name of a point and
//! its stored state all loop over these descriptions.

use bsc_channel::FlipProbability;
use codec::{RoundTrip, soft};
use soft_channel::{EchoLevels, LlrStep, Snr};

use super::scheme::Scheme;
use super::variant::Variant;
use crate::parameter::Parameter;
use crate::parse::whole;
use crate::report::Cell;

/// An option of a [`Scheme`] that takes a list of numbers, for a caller that reads them all alike.
///
/// ```
/// let mut scheme = study::Scheme::default();
/// for option in study::NumericOption::ALL {
///     if option.parameter().name() == "slot" {
///         option.fill(&mut scheme, study::parse::list("4,16")?);
///     }
/// }
/// assert_eq!(scheme.slot, Some(vec![4.0, 16.0]));
/// # Ok::<(), study::BadValue>(())
/// ```
#[derive(Debug)]
pub struct NumericOption {
    pub(crate) parameter: Parameter,
    help: &'static str,
    /// Whether it asks for the `soft` engine, and is refused with another.
    pub(super) needs_soft: bool,
    /// The name of its field in the `state` cell, which has no `_`.
    pub(crate) stored_as: &'static str,
    /// Its field of a scheme.
    pub(super) list: fn(&Scheme) -> &Option<Vec<f64>>,
    list_mut: fn(&mut Scheme) -> &mut Option<Vec<f64>>,
    /// Checks a number, and gives it to a variant.
    pub(crate) set: fn(&mut Variant, f64) -> Result<(), Refusal>,
    /// The value that a variant has. It is empty where names and states leave the option out.
    pub(crate) get: fn(&Variant) -> Cell,
}

/// Says what is allowed.
type Refusal = Box<dyn std::error::Error>;

impl NumericOption {
    /// Every such option, in the order of the command's help.
    pub const ALL: &[Self] = &[
        Self {
            parameter: Parameter::CheckBits,
            help: "Send each message with this many bits of a keyed hash, from 0 to 64; 0 if not \
                given. On any channel, about 2^-bits of the wrong frames pass it and are counted in \
                undetected",
            needs_soft: false,
            stored_as: "check",
            list: |scheme| &scheme.check_bits,
            list_mut: |scheme| &mut scheme.check_bits,
            set: |variant, bits| {
                variant.check_bits = check_bits(bits)?;
                Ok(())
            },
            get: |variant| Cell::count(Some(variant.check_bits.into()).filter(|&bits| bits > 0)),
        },
        Self {
            parameter: Parameter::LlrStep,
            help: "Step in bits that soft rounds LLRs to. The default is the coarsest power of two, \
                up to 2, that loses under 0.25% of the capacity, or on the BSC its own LLR. With \
                --echo-levels it is the step of most capacity",
            needs_soft: true,
            stored_as: "step",
            list: |scheme| &scheme.llr_step,
            list_mut: |scheme| &mut scheme.llr_step,
            set: |variant, bits| {
                variant.step = Some(LlrStep::new(bits)?);
                Ok(())
            },
            get: |variant| Cell::short(variant.step.map(LlrStep::bits)),
        },
        Self {
            parameter: Parameter::EchoLevels,
            help: "Number of values that the echo of a symbol can take in soft: 2, or an odd number \
                up to 255",
            needs_soft: true,
            stored_as: "levels",
            list: |scheme| &scheme.echo_levels,
            list_mut: |scheme| &mut scheme.echo_levels,
            set: |variant, levels| {
                variant.echo_levels = Some(echo_levels(levels)?);
                Ok(())
            },
            get: |variant| Cell::count(variant.echo_levels.map(|levels| levels.get().into())),
        },
        Self {
            parameter: Parameter::FeedbackSnr,
            help: "SNR in dB of a return link that carries each level as one PAM symbol. A frame \
                with a wrong echo is lost. Without --echo-levels, it takes the most levels that lose \
                under epsilon/2, or two on the BSC",
            needs_soft: true,
            stored_as: "back",
            list: |scheme| &scheme.feedback_snr,
            list_mut: |scheme| &mut scheme.feedback_snr,
            set: |variant, db| {
                variant.feedback_snr = Some(Snr::from_db(db)?);
                Ok(())
            },
            get: |variant| Cell::short(variant.feedback_snr.map(|snr| snr.db())),
        },
        Self {
            parameter: Parameter::Slot,
            help: "Make every packet of soft a multiple of this many symbols, from 1 to 65535",
            needs_soft: true,
            stored_as: "slot",
            list: |scheme| &scheme.slot,
            list_mut: |scheme| &mut scheme.slot,
            set: |variant, symbols| {
                variant.slot = Some(slot(symbols)?).filter(|&symbols| symbols > 1);
                Ok(())
            },
            get: |variant| Cell::count(variant.slot),
        },
        Self {
            parameter: Parameter::ActualP,
            help: "Run the code over a BSC with this crossover probability, from 0 to 1. The length \
                and fer columns are then counted",
            needs_soft: false,
            stored_as: "actual",
            list: |scheme| &scheme.actual_p,
            list_mut: |scheme| &mut scheme.actual_p,
            set: |variant, p| {
                variant.actual = Some(FlipProbability::new(p)?);
                Ok(())
            },
            get: |variant| Cell::short(variant.actual.map(FlipProbability::get)),
        },
        Self {
            parameter: Parameter::MaxLength,
            help: "Deadline in symbols. A frame that reaches it is decoded by best guess and counted \
                in timeouts",
            needs_soft: false,
            stored_as: "deadline",
            list: |scheme| &scheme.max_length,
            list_mut: |scheme| &mut scheme.max_length,
            set: |variant, symbols| {
                variant.max_length = Some(whole(symbols)?);
                Ok(())
            },
            get: |variant| Cell::count(variant.max_length),
        },
        Self {
            parameter: Parameter::PeakSnr,
            help: "Let the sender of soft raise a packet's SNR up to this many dB when its frame runs \
                late. It needs --max-length, and an --snr that is no higher. eb_n0 and mean_snr \
                count the energy that is sent",
            needs_soft: true,
            stored_as: "peak",
            list: |scheme| &scheme.peak_snr,
            list_mut: |scheme| &mut scheme.peak_snr,
            set: |variant, db| {
                variant.peak_snr = Some(Snr::from_db(db)?);
                Ok(())
            },
            get: |variant| Cell::short(variant.peak_snr.map(|snr| snr.db())),
        },
        Self {
            parameter: Parameter::RoundTrip,
            help: "Time from the end of a packet to its echo, in symbol times; 0 if not given. The \
                packets and soft engines then spend symbols to save rounds. The delay is length + \
                round trip * rounds",
            needs_soft: false,
            stored_as: "trip",
            list: |scheme| &scheme.round_trip,
            list_mut: |scheme| &mut scheme.round_trip,
            set: |variant, time| {
                variant.round_trip = RoundTrip::new(time)?;
                Ok(())
            },
            get: |variant| Cell::short(Some(variant.round_trip.get()).filter(|&time| time > 0.0)),
        },
    ];

    /// The option, which has its name.
    pub fn parameter(&self) -> Parameter {
        self.parameter
    }

    /// What the command's help says of it.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Makes `list` its field of `scheme`. A task checks the numbers when it runs.
    pub fn fill(&self, scheme: &mut Scheme, list: Vec<f64>) {
        *(self.list_mut)(scheme) = Some(list);
    }
}

fn check_bits(bits: f64) -> Result<u32, String> {
    match whole(bits) {
        Ok(bits) if bits <= codec::Code::MAX_CHECK_BITS.into() => Ok(bits as u32),
        _ => Err(format!("the check must have from 0 to 64 bits, not {bits}")),
    }
}

fn echo_levels(levels: f64) -> Result<EchoLevels, String> {
    match whole(levels).map(EchoLevels::new) {
        Ok(Ok(levels)) => Ok(levels),
        _ => {
            Err(format!("an echo must have 2 levels or an odd number from 3 to 255, not {levels}"))
        }
    }
}

fn slot(symbols: f64) -> Result<u64, String> {
    let most = soft::Code::MAX_SLOT;
    match whole(symbols) {
        Ok(symbols) if (1..=most).contains(&symbols) => Ok(symbols),
        _ => Err(format!("a slot must have from 1 to {most} symbols, not {symbols}")),
    }
}

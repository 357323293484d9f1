//! What `peak_snr` needs of a point, and what it changes.

use codec::soft::Boost;

use super::choice::{Choice, Stop, Trust};
use super::point::Point;
use crate::error::{BadValue, Error, Result};
use crate::parameter::Parameter;

/// Refuses a peak that the point cannot have, and drops one that is no boost. A boost has a rule for
/// its trust, as the pilots need a true posterior.
pub(super) fn settle_boost(point: &mut Point) -> Result<()> {
    let Some(peak) = point.variant.peak_snr else { return Ok(()) };
    let refusal = |cause| Error::blame(Parameter::PeakSnr, peak.db())(cause);
    let Some(usual) = point.channel.snr() else {
        return Err(refusal(codec::Error::BoostChannel(point.channel)));
    };
    if peak < usual {
        return Err(refusal(codec::Error::LowPeak { peak: peak.db(), usual: usual.db() }));
    }
    let Some(deadline) = point.variant.max_length else {
        return Err(Error::Requires(Parameter::PeakSnr, Parameter::MaxLength));
    };
    if point.variant.stop != Stop::Standard {
        let reason =
            "a tuned rule needs a true posterior, which a boost does not leave; use standard";
        return Err(BadValue::new(point.variant.stop.name(), reason).of(Parameter::Stop));
    }

    if peak == usual {
        point.variant.peak_snr = None;
    } else if point.variant.trust == Some(Trust::Auto) {
        point.variant.trust = Some(Trust::Fixed(Boost::trust(point.word_bits(), deadline).get()));
    }
    Ok(())
}

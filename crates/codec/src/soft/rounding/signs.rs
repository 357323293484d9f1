//! The steps of an echo of two levels.

use siphasher::sip::SipHasher13;

/// The sign of each of the `llrs`, which follow the steps that were `received` in a frame of this `key`.
///
/// An LLR of 0 has to be given a sign too. A fixed one would favour the messages that send it, so it
/// is a coin: a hash of the key, the position and the last 64 signs.
pub(super) fn of(llrs: &[f64], key: u64, received: &[i16]) -> Vec<i16> {
    let recent = &received[received.len().saturating_sub(64)..];
    let mut history = recent.iter().fold(0_u64, |signs, &steps| signs << 1 | u64::from(steps < 0));
    let sign = |(&llr, position): (&f64, u64)| {
        let coin =
            || SipHasher13::new_with_keys(key, position).hash(&history.to_le_bytes()) & 1 == 1;
        let is_negative = if llr == 0.0 { coin() } else { llr < 0.0 };
        history = history << 1 | u64::from(is_negative);
        if is_negative { -1 } else { 1 }
    };
    llrs.iter().zip(received.len() as u64..).map(sign).collect()
}

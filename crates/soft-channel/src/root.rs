//! The root of a rising function, by the Illinois form of false position.

/// Where `function` crosses zero, or the nearer end if it does not between `low` and `high`.
///
/// It takes about eight evaluations of a smooth function, and ends within 1e-13 of the first width.
pub(crate) fn of_rising(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    let tolerance = 1e-13 * (high - low);
    let (mut under, mut over) = (function(low), function(high));
    let mut raised_low = None;
    for _ in 0..200 {
        if under >= 0.0 || over <= 0.0 || high - low <= tolerance {
            break;
        }
        let next = low + (high - low) * (under / (under - over));
        if !(low < next && next < high) {
            return next.max(low).min(high);
        }
        let value = function(next);
        // An end that stays twice has its value halved, so that both ends close in.
        let damping = if raised_low.replace(value < 0.0) == Some(value < 0.0) { 0.5 } else { 1.0 };
        if value < 0.0 {
            (low, under, over) = (next, value, over * damping);
        } else {
            (high, over, under) = (next, value, under * damping);
        }
    }
    if under >= 0.0 { low } else { high }
}

//! Finds the least block length that meets a target.

use super::MAX_BLOCK_LENGTH;

/// The least n above `too_short` with `log_error(n)` ≤ `log_target`, unless it is past
/// [`MAX_BLOCK_LENGTH`]. An error probability that has met the target must go on meeting it.
///
/// √(-ln error) is nearly linear in n, so secants from a fair `guess` take about six evaluations.
/// They only narrow the bracket, and bisection closes whatever they leave.
pub(super) fn least_length(
    mut too_short: u64,
    guess: f64,
    log_target: f64,
    log_error: impl Fn(u64) -> f64,
) -> Option<u64> {
    const SECANTS: usize = 16;
    // An error probability that equals the target, as p does ε for a single bit, meets it.
    let log_target = log_target + 1e-14 * (1.0 - log_target);
    let mut enough = MAX_BLOCK_LENGTH + 1;
    let (mut next, mut previous) = (guess, None);
    for _ in 0..SECANTS {
        if enough - too_short <= 1 {
            break;
        }
        let n = (next.ceil() as u64).clamp(too_short + 1, enough - 1);
        let error = log_error(n);
        *if error <= log_target { &mut enough } else { &mut too_short } = n;
        let (x, y) = (n as f64, (-error).max(0.0).sqrt() - (-log_target).sqrt());
        next = match previous.replace((x, y)) {
            Some((x0, y0)) if (y - y0) / (x - x0) > 0.0 => x - y * (x - x0) / (y - y0),
            _ => x - y.signum() * (x - too_short as f64).max(x.sqrt()) / 8.0,
        };
    }
    Some(first_where(too_short, enough, |n| log_error(n) <= log_target))
        .filter(|&n| n <= MAX_BLOCK_LENGTH)
}

/// The least number above `no` at which `test` holds, taking it to hold at `yes`.
pub(super) fn first_where(mut no: u64, mut yes: u64, test: impl Fn(u64) -> bool) -> u64 {
    while yes - no > 1 {
        let middle = u64::midpoint(no, yes);
        *if test(middle) { &mut yes } else { &mut no } = middle;
    }
    yes
}

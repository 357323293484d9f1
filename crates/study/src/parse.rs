//! The values of options, from the text that people type.
//!
//! ```
//! assert_eq!(study::parse::list("8,0.1:0.1:0.3")?, [8.0, 0.1, 0.2, 0.3]);
//! assert_eq!(study::parse::duration("10m")?, 600.0);
//! # Ok::<(), study::BadValue>(())
//! ```
#![expect(clippy::missing_errors_doc, reason = "each function refuses any text but its own form")]

use std::collections::HashSet;
use std::hash::Hash;

use sim::Shard;

use crate::error::{BadValue, MAX_POINTS};
use crate::options::Trust;

/// A number, such as `0.11` or `1e-3`.
pub fn number(text: &str) -> Result<f64, BadValue> {
    text.trim().parse().map_err(|_| BadValue::new(text, format!("{text:?} is not a number")))
}

/// A whole number, which may be written like `1e6`.
pub fn count(text: &str) -> Result<u64, BadValue> {
    text.trim().parse().or_else(|_| {
        whole(number(text)?).map_err(|_| {
            let allowed = format!("from 0 to {}, or to 1e15 in a form like 1e6", u64::MAX);
            BadValue::new(text, format!("{text} is not a whole number {allowed}"))
        })
    })
}

/// A [`list`] of whole numbers, in which one that stands alone may be any [`count`].
pub fn counts(text: &str) -> Result<Vec<u64>, BadValue> {
    items(text, |item| count(item).map(Some), whole)
}

/// A [`list`] of trusts, in which `auto` may stand for a number.
pub fn trusts(text: &str) -> Result<Vec<Trust>, BadValue> {
    let auto = |item: &str| Ok((item.trim() == Trust::AUTO).then_some(Trust::Auto));
    items(text, auto, |value| Ok(Trust::Fixed(value)))
}

/// A whole number that came as a float, up to 10^15.
pub fn whole(value: f64) -> Result<u64, BadValue> {
    if value.fract() == 0.0 && (0.0..=1e15).contains(&value) {
        Ok(value as u64)
    } else {
        Err(BadValue::new(value, format!("{value:?} is not a whole number between 0 and 1e15")))
    }
}

/// Seconds, from a number above 0 with an optional unit: `ms`, `s`, `m`, `h` or `d`.
pub fn duration(text: &str) -> Result<f64, BadValue> {
    let units = [("ms", 1e-3), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86_400.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, seconds)| Some(number(text.strip_suffix(unit)?).ok()? * seconds));
    seconds.filter(|seconds| seconds.is_finite() && *seconds > 0.0).ok_or_else(|| {
        let allowed = "a time must be above 0, in seconds or like 90s, 10m, 8h or 2d";
        BadValue::new(text, format!("{allowed}, not {text}"))
    })
}

/// A shard, such as `3/8`.
pub fn shard(text: &str) -> Result<Shard, BadValue> {
    let (index, shards) = text.split_once('/').ok_or_else(|| {
        BadValue::new(text, format!("a shard is I/N with I from 1 to N, like 3/8, not {text}"))
    })?;
    Shard::new(count(index)?, count(shards)?).map_err(|cause| BadValue::new(text, cause))
}

/// Numbers and inclusive MATLAB ranges, such as `8,16,32`, `1:100` or `0.1:0.1:0.3`. The values are
/// in the order given, each once.
pub fn list(text: &str) -> Result<Vec<f64>, BadValue> {
    Ok(distinct(&items(text, |_| Ok(None), Ok)?, f64::to_bits).collect())
}

/// The values of a list. `alone` may read an item that is no range, and `convert` takes the rest.
fn items<T>(
    text: &str,
    alone: impl Fn(&str) -> Result<Option<T>, BadValue>,
    convert: impl Fn(f64) -> Result<T, BadValue>,
) -> Result<Vec<T>, BadValue> {
    let mut values = Vec::new();
    for item in text.split(',') {
        if !item.contains(':')
            && let Some(value) = alone(item)?
        {
            values.push(value);
            continue;
        }
        let room = MAX_POINTS.saturating_sub(values.len());
        let more = match item.split(':').map(number).collect::<Result<Vec<_>, _>>()?[..] {
            [value] => Ok(vec![value]),
            [first, last] => range(first, 1.0, last, room),
            [first, step, last] => range(first, step, last, room),
            _ => Err("a range is FIRST:LAST or FIRST:STEP:LAST".into()),
        };
        for value in more.map_err(|reason| BadValue::new(item, reason))? {
            values.push(convert(value)?);
        }
    }
    Ok(values)
}

/// The first of the values that have one `key`.
pub(crate) fn distinct<T: Copy, K: Eq + Hash>(
    values: &[T],
    key: impl Fn(T) -> K,
) -> impl Iterator<Item = T> {
    let mut seen = HashSet::new();
    values.iter().copied().filter(move |&value| seen.insert(key(value)))
}

fn range(first: f64, step: f64, last: f64, room: usize) -> Result<Vec<f64>, String> {
    if ![first, step, last].iter().all(|part| part.is_finite()) {
        return Err("the parts of a range must be finite numbers".into());
    } else if step <= 0.0 {
        return Err(format!("the step of a range must be above 0, not {step}"));
    } else if last < first {
        return Err(format!("a range must run upwards, not from {first} to {last}"));
    } else if last > first && last - first < 1.0 && step == 1.0 && first < 1.0 {
        return Err(format!("a step of 1 passes {last} at once; write FIRST:STEP:LAST"));
    }
    // The slack keeps an end point that rounding has put just out of reach.
    let steps = ((last - first) / step + 1e-9).floor();
    if steps >= room as f64 {
        return Err(format!("a sweep takes at most {MAX_POINTS} points, not {:e}", steps + 1.0));
    }
    // Rounding to 15 digits makes 0.1 + 2 × 0.1 the same point as a typed 0.3.
    let later = (1..=steps as u32).map(|index| {
        number(&format!("{:.14e}", first + f64::from(index) * step)).map_err(|bad| bad.to_string())
    });
    [Ok(first)].into_iter().chain(later).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_keep_their_end_points_and_give_typed_values() {
        let values = |text: &str| list(text).unwrap();
        assert_eq!(values("0.1:0.1:0.3"), [0.1, 0.2, 0.3]);
        assert_eq!(values("8, 1:3,10:10:35,2,5:5"), [8.0, 1.0, 2.0, 3.0, 10.0, 20.0, 30.0, 5.0]);
        let hundredths: Vec<f64> = (1..=49).map(|i| f64::from(i) / 100.0).collect();
        assert_eq!(values("0.01:0.01:0.49"), hundredths);
    }

    #[test]
    fn bad_ranges_are_refused() {
        for text in
            ["", "1,", "3:1", "3:-1:1", "1:0:3", "1:", "1:2:3:4", "1:nan", "1:1e9", "0.1:0.3"]
        {
            assert!(list(text).is_err(), "{text}");
        }
    }

    #[test]
    fn counts_and_durations_are_read() {
        assert_eq!(["1e6", "18446744073709551615"].map(count), [Ok(1_000_000), Ok(u64::MAX)]);
        assert!(["1.5", "-1", "nan", "inf", "1e30", ""].map(count).iter().all(Result::is_err));
        assert_eq!(["2", "250ms", "1.5m", "2h"].map(duration), [2.0, 0.25, 90.0, 7200.0].map(Ok));
        assert!(["0", "-1s", "nan", "inf", "5y"].map(duration).iter().all(Result::is_err));
    }
}

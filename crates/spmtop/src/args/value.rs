//! Single values: numbers, counts, durations, shards and names.

use bsc_channel::FlipProbability;
use sim::Shard;

pub(crate) fn number(text: &str) -> Result<f64, String> {
    text.trim().parse().map_err(|_| format!("{text:?} is not a number"))
}

/// A whole number, which may be written like `1e6`.
pub(crate) fn count(text: &str) -> Result<u64, String> {
    text.trim().parse().or_else(|_| whole(number(text)?))
}

pub(crate) fn whole(value: f64) -> Result<u64, String> {
    if value.fract() == 0.0 && (0.0..=1e15).contains(&value) {
        Ok(value as u64)
    } else {
        Err(format!("{value:?} is not a whole number between 0 and 1e15"))
    }
}

/// Seconds, from a number with an optional unit.
pub(crate) fn duration(text: &str) -> Result<f64, String> {
    let units = [("ms", 1e-3), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86_400.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, seconds)| Some(number(text.strip_suffix(unit)?).ok()? * seconds));
    let positive = seconds.filter(|seconds| seconds.is_finite() && *seconds > 0.0);
    positive
        .ok_or_else(|| "a time must be above 0, in seconds or like 90s, 10m, 8h or 2d".to_owned())
}

pub(crate) fn shard(text: &str) -> Result<Shard, String> {
    let (index, shards) =
        text.split_once('/').ok_or("a shard is I/N with I from 1 to N, like 3/8")?;
    Shard::new(count(index)?, count(shards)?).map_err(|error| error.to_string())
}

pub(crate) fn flip_probability(text: &str) -> Result<FlipProbability, String> {
    FlipProbability::new(number(text)?).map_err(|error| error.to_string())
}

/// The word that selects `choice` on the command line.
pub(crate) fn name(choice: impl clap::ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_durations_are_read() {
        assert_eq!(["1e6", "18446744073709551615"].map(count), [Ok(1_000_000), Ok(u64::MAX)]);
        assert!(["1.5", "-1", "nan", "inf", "1e30", ""].map(count).iter().all(Result::is_err));
        assert_eq!(["2", "250ms", "1.5m", "2h"].map(duration), [2.0, 0.25, 90.0, 7200.0].map(Ok));
        assert!(["0", "-1s", "nan", "inf", "5y"].map(duration).iter().all(Result::is_err));
    }
}

//! Lists and inclusive MATLAB ranges: `8,16,32`, `1:100`, `0.1:0.1:0.3`.

use std::collections::HashSet;
use std::str::FromStr;

use super::value::number;

/// The most points of one command.
pub(super) const MAX_POINTS: usize = 100_000;

/// The values in the order given, each once.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct List(pub(super) Vec<f64>);

impl FromStr for List {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut values = Vec::new();
        for item in text.split(',') {
            let room = MAX_POINTS.saturating_sub(values.len());
            match item.split(':').map(number).collect::<Result<Vec<_>, _>>()?[..] {
                [value] => values.push(value),
                [first, last] => values.extend(range(first, 1.0, last, room)?),
                [first, step, last] => values.extend(range(first, step, last, room)?),
                _ => return Err("a range is FIRST:LAST or FIRST:STEP:LAST".into()),
            }
        }
        let mut seen = HashSet::new();
        values.retain(|value| seen.insert(value.to_bits()));
        Ok(Self(values))
    }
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
        return Err(format!("a command takes at most {MAX_POINTS} points, not {:e}", steps + 1.0));
    }
    // Rounding to 15 digits makes 0.1 + 2 × 0.1 the same point as a typed 0.3.
    let later = (1..=steps as u32)
        .map(|index| number(&format!("{:.14e}", first + f64::from(index) * step)));
    [Ok(first)].into_iter().chain(later).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_keep_their_end_points_and_give_typed_values() {
        let values = |text: &str| text.parse::<List>().unwrap().0;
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
            assert!(text.parse::<List>().is_err(), "{text}");
        }
    }
}

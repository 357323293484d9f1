//! Titles and legends. An option is in the title if a chart's series share it, and else in their
//! labels.

use std::collections::BTreeSet;

use super::Sample;
use super::grouping::Family;
use super::sample::capacity;
use super::setting::Setting;
use crate::table::Value;
use crate::text::literal;

const USUAL_DIGITS: usize = 5;
/// So much of a prior's hash tells it from the others in a figure.
const HASH_DIGITS: usize = 8;

pub(super) struct Names {
    swept: Option<Setting>,
    /// For each setting, the significant digits that keep its values apart.
    digits: [usize; Setting::ALL.len()],
}

impl Names {
    pub(super) fn new(samples: &[Sample], swept: Option<Setting>) -> Self {
        let digits = Setting::ALL.map(|setting| {
            let values: BTreeSet<&Value> =
                samples.iter().map(|it| it.settings.get(setting)).collect();
            let numbers: Vec<f64> = values.into_iter().filter_map(Value::number).collect();
            let apart = |&digits: &usize| {
                numbers.windows(2).all(|pair| rounded(pair[0], digits) != rounded(pair[1], digits))
            };
            (USUAL_DIGITS..17).find(apart).unwrap_or(17)
        });
        Self { swept, digits }
    }

    /// The settings, other than the swept one, in which the series of a chart differ.
    pub(super) fn varying(&self, families: &[Family]) -> Vec<Setting> {
        let differs = |&setting: &Setting| {
            let samples = families.iter().flat_map(Family::samples);
            let relevant = samples.filter(|it| setting.poses_the_problem() || it.is_simulated());
            let mut values = relevant.map(|sample| sample.settings.get(setting));
            values.next().is_some_and(|first| values.any(|value| value != first))
        };
        Setting::ALL.into_iter().filter(|&it| Some(it) != self.swept).filter(differs).collect()
    }

    pub(super) fn title(&self, sample: &Sample, varying: &[Setting]) -> String {
        let shared = |it: &Setting| Some(*it) != self.swept && !varying.contains(it);
        let mut parts = Vec::new();
        for setting in Setting::ALL.into_iter().filter(shared) {
            if sample.settings.is_usual(setting) {
                continue;
            }
            parts.push(self.part(sample, setting));
            // The capacity follows the channel that is simulated.
            let matched = shared(&Setting::ActualP) && sample.settings.is_usual(Setting::ActualP);
            if setting == if matched { Setting::P } else { Setting::ActualP } {
                let value = sample.actual_p().map(capacity);
                parts.extend(value.map(|value| format!("C = {}", rounded(value, USUAL_DIGITS))));
            } else if setting == Setting::P {
                parts.last_mut().into_iter().for_each(|part| part.insert_str(0, "designed for "));
            }
        }
        parts.join(", ")
    }

    pub(super) fn label(&self, sample: &Sample, varying: &[Setting]) -> String {
        // Of these, only what is unusual needs a word, unless nothing else names the series.
        let quiet = [Setting::Partition, Setting::Systematic, Setting::RoundTrip];
        let silent = |it: &&Setting| quiet.contains(it) && sample.settings.is_usual(**it);
        let named = varying.iter().filter(|it| varying.len() == 1 || !silent(it));
        let parts: Vec<String> = named.map(|&setting| self.part(sample, setting)).collect();
        match sample.row.get("stop") {
            _ if !parts.is_empty() => parts.join(", "),
            Value::Empty => "data".to_owned(),
            _ => self.part(sample, Setting::Stop),
        }
    }

    fn part(&self, sample: &Sample, setting: Setting) -> String {
        let value = sample.settings.get(setting);
        let shown = match value {
            Value::Empty => String::new(),
            Value::Number(number) => rounded(*number, self.digits[setting as usize]),
            Value::Text(text) => literal(text),
        };
        match (setting, sample.settings.is_usual(setting)) {
            (Setting::K, _) if !sample.is_uniform() => format!("entropy {shown}"),
            (Setting::K, _) => format!("K = {shown}"),
            (Setting::P, _) => format!("p = {shown}"),
            (Setting::Epsilon, _) => format!("ε = {shown}"),
            (Setting::ActualP, true) => "actual p as designed".to_owned(),
            (Setting::ActualP, false) => format!("actual p = {shown}"),
            (Setting::MaxLength, true) => "no deadline".to_owned(),
            (Setting::MaxLength, false) => format!("deadline {shown}"),
            (Setting::Prior, true) => "uniform prior".to_owned(),
            (Setting::Prior, false) => match value.text().unwrap_or_default() {
                "" => "with a prior".to_owned(),
                hash if hash.len() == 16 && hash.chars().all(|c| c.is_ascii_hexdigit()) => {
                    format!("prior {}", &hash[..HASH_DIGITS])
                }
                _ => format!("prior {shown}"),
            },
            (Setting::RoundTrip, _) => format!("round trip {shown}"),
            (Setting::Systematic, true) => "systematic".to_owned(),
            (Setting::Systematic, false) => "not systematic".to_owned(),
            (Setting::Stop | Setting::Engine | Setting::Partition, _) => shown,
        }
    }
}

/// `value` to so many significant digits, with no trailing zeros. A count keeps all of its own.
fn rounded(value: f64, digits: usize) -> String {
    if value.fract() == 0.0 && value.abs() <= 1e15 {
        return value.to_string();
    }
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if (1e-3..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

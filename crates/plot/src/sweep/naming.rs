//! Titles and legends. An option is in the title if a chart's series share it, and else in their
//! labels.

use std::collections::BTreeSet;

use super::Sample;
use super::catalog::Scale;
use super::grouping::{Family, Run};
use super::setting::Setting;
use super::swept::VARYING;
use crate::table::Value;
use crate::text::{USUAL_DIGITS, literal, rounded};

/// So much of a prior's hash tells it from the others in a figure.
const HASH_DIGITS: usize = 8;

pub(super) struct Names {
    swept: Option<Setting>,
    /// The user's name for the series.
    own: Option<String>,
    /// For each setting, the significant digits that keep its values apart.
    digits: [usize; Setting::COUNT],
}

impl Names {
    pub(super) fn new(samples: &[Sample], swept: Option<Setting>, own: Option<&str>) -> Self {
        let digits = Setting::all().map(|setting| {
            let values: BTreeSet<&Value> =
                samples.iter().map(|it| it.settings.get(setting)).collect();
            let numbers: Vec<f64> = values.into_iter().filter_map(Value::number).collect();
            let apart = |&digits: &usize| {
                numbers.windows(2).all(|pair| rounded(pair[0], digits) != rounded(pair[1], digits))
            };
            (USUAL_DIGITS..17).find(apart).unwrap_or(17)
        });
        Self { swept, own: own.map(str::trim).filter(|it| !it.is_empty()).map(literal), digits }
    }

    /// The settings, other than the swept one, in which the series of a chart differ.
    pub(super) fn varying(&self, families: &[Family]) -> Vec<Setting> {
        let differs = |&setting: &Setting| {
            let samples = families.iter().flat_map(Family::samples);
            let relevant = samples.filter(|it| setting.poses_the_problem() || it.is_simulated());
            let mut values = relevant.map(|sample| sample.settings.get(setting));
            values.next().is_some_and(|first| values.any(|value| value != first))
        };
        Setting::all().into_iter().filter(|it| it.stays_along(self.swept)).filter(differs).collect()
    }

    /// Those of `varying` that go into labels. The capacity follows from the others, and an
    /// automatic option is named only if the series cannot be told apart without it.
    pub(super) fn telling(families: &[Family], varying: &[Setting]) -> Vec<Setting> {
        let runs = || families.iter().flat_map(|family| &family.simulated);
        let kinds = |named: &[Setting]| {
            let settings = runs().map(|run| run[0].settings.only(|it| named.contains(&it)));
            settings.collect::<BTreeSet<_>>().len()
        };
        let mut named = varying.to_vec();
        for &setting in varying {
            let is_varying = |run: &Run| run[0].settings.get(setting).text() == Some(VARYING);
            let others: Vec<Setting> = named.iter().copied().filter(|&it| it != setting).collect();
            let is_default = setting.is_automatic() || runs().any(is_varying);
            if is_default && kinds(&others) == kinds(&named) {
                named = others;
            }
        }
        named.retain(|&setting| setting != Setting::CAPACITY);
        named
    }

    pub(super) fn title(&self, sample: &Sample, varying: &[Setting]) -> String {
        let shared = |it: &Setting| it.stays_along(self.swept) && !varying.contains(it);
        let matched = shared(&Setting::ACTUAL_P) && sample.settings.is_usual(Setting::ACTUAL_P);
        let shown = Setting::all().into_iter().filter(shared);
        let part = |setting| {
            let part = self.part(sample, setting)?;
            // The capacity follows the channel that is simulated.
            Some(match (setting, sample.medium) {
                _ if sample.settings.get(setting).text() == Some(VARYING) => return None,
                (Setting::P, _) if !matched => format!("designed for {part}"),
                (Setting::CAPACITY, _) if !matched => return None,
                (Setting::ACTUAL_P, Some(medium)) => {
                    format!("{part}, C = {}", rounded(medium.capacity, USUAL_DIGITS))
                }
                _ => part,
            })
        };
        let parts = shown.filter(|&it| !sample.settings.is_usual(it)).filter_map(part);
        parts.collect::<Vec<_>>().join(", ")
    }

    pub(super) fn label(&self, sample: &Sample, telling: &[Setting]) -> String {
        let silent = |it: &&Setting| it.entry().is_quiet && sample.settings.is_usual(**it);
        let named = telling.iter().filter(|it| telling.len() == 1 || !silent(it));
        let parts = named.filter_map(|&setting| self.part(sample, setting));
        let parts: Vec<String> = self.own.iter().cloned().chain(parts).collect();
        match (sample.row.get("engine"), sample.row.get("stop")) {
            _ if !parts.is_empty() => parts.join(", "),
            (Value::Empty, Value::Empty) => "data".to_owned(),
            _ => self.part(sample, Setting::ENGINE).unwrap_or_default(),
        }
    }

    /// `None` for an option that the channel or the engine of `sample` does not have.
    fn part(&self, sample: &Sample, setting: Setting) -> Option<String> {
        let (entry, value) = (setting.entry(), sample.settings.get(setting));
        let is_usual = sample.settings.is_usual(setting);
        if is_usual && let Some(phrase) = entry.usual_phrase {
            return Some(phrase.to_owned());
        }
        if is_usual && setting == Setting::ACTUAL_P && sample.row.number("p").is_some() {
            return Some("actual p as designed".to_owned());
        }
        let shown = match value {
            Value::Empty => return None,
            Value::Number(number) if setting == Setting::CAPACITY => rounded(*number, USUAL_DIGITS),
            Value::Number(number) => rounded(*number, self.digits[setting.index()]),
            Value::Text(text) => literal(text),
        };
        Some(match (setting, shown.as_str()) {
            (Setting::K, _) if !sample.is_uniform() => format!("entropy {shown}"),
            (Setting::CHANNEL, "bsc" | "bec") => shown.to_uppercase(),
            (Setting::CHANNEL, "awgn") => "Gaussian channel".to_owned(),
            (Setting::CHANNEL, "rayleigh") => "Rayleigh channel".to_owned(),
            (Setting::PRIOR, "") => "with a prior".to_owned(),
            (Setting::PRIOR, hash) if is_hash(hash) => format!("prior {}", &hash[..HASH_DIGITS]),
            _ if entry.scale == Scale::Decibels => {
                entry.phrase.replace("{}", &shown.replace('-', "−"))
            }
            _ => entry.phrase.replace("{}", &shown),
        })
    }
}

fn is_hash(text: &str) -> bool {
    text.len() == 16 && text.chars().all(|c| c.is_ascii_hexdigit())
}

//! Finds the swept option, and the options that only follow it.

use std::collections::{BTreeMap, BTreeSet};

use super::Sample;
use super::setting::{Setting, Settings};
use crate::table::Value;

/// The value of an automatic option in a series along which it changes.
pub(super) const VARYING: &str = "varying";

/// The option on the x axis, or else the one that leaves the fewest series. `None` if no option
/// varies and the bounds have no place on `x`, as in a table that is not ours.
pub(super) fn find(samples: &[Sample], x: Option<&str>) -> Option<Setting> {
    if let Some(chosen) = Setting::sweepable().find(|it| Some(it.column()) == x) {
        return Some(chosen);
    }
    let quality = quality(samples);
    // Eb/N0 hardly moves with the peak, so a curve that joined several peaks would not show them.
    if x == Some("eb_n0") && samples.iter().any(Sample::is_boosted) {
        return Some(quality);
    }
    let series = |&swept: &Setting| {
        let others = |settings: Settings| settings.only(|it| it.stays_along(Some(swept)));
        settings_along(samples, Some(swept)).into_iter().map(others).collect::<BTreeSet<_>>().len()
    };
    // A deadline beside no deadline is two series, not a sweep with a point that has no place.
    let varies = |&setting: &Setting| {
        let values = samples.iter().filter_map(|sample| sample.settings.get(setting).number());
        values.clone().zip(values.skip(1)).any(|(a, b)| a != b)
    };
    // `actual_p` has nothing of its own to show where it only repeats `p`.
    let is_own = |&it: &Setting| match it {
        Setting::ACTUAL_P => !samples.iter().all(Sample::is_matched),
        _ => it == quality || !it.is_quality(),
    };
    let best = Setting::sweepable().filter(is_own).filter(varies).min_by_key(series);
    best.or(matches!(x, None | Some("length" | "rate" | "eb_n0")).then_some(Setting::K))
}

/// The measure of the channel that every row has. It is the capacity for a mix of channels, and for
/// SNRs that were made from round capacities.
fn quality(samples: &[Sample]) -> Setting {
    let all = |setting, test: fn(f64) -> bool| {
        samples.iter().all(|sample| sample.settings.get(setting).number().is_some_and(test))
    };
    let is_round = |value: f64| (1e4 * value - (1e4 * value).round()).abs() < 1e-6;
    if all(Setting::CAPACITY, is_round)
        && !all(Setting::SNR, is_round)
        && all(Setting::SNR, |_| true)
    {
        return Setting::CAPACITY;
    }
    let own = [Setting::P, Setting::SNR, Setting::ERASURE];
    own.into_iter().find(|&setting| all(setting, |_| true)).unwrap_or(Setting::CAPACITY)
}

/// The settings of each sample, less what follows `swept` and would cut its series to pieces.
pub(super) fn settings_along(samples: &[Sample], swept: Option<Setting>) -> Vec<Settings> {
    let mut all: Vec<Settings> = samples.iter().map(|sample| sample.settings.clone()).collect();
    if swept != Some(Setting::ACTUAL_P) {
        // A channel that is also simulated against another design stays, as a point of that series.
        let over_designs = swept.is_some_and(Setting::is_quality);
        let foreign = samples.iter().filter(|sample| over_designs && !sample.is_matched());
        let foreign: BTreeSet<_> = foreign.map(|it| it.settings.get(Setting::ACTUAL_P)).collect();
        for (settings, sample) in all.iter_mut().zip(samples) {
            if sample.is_matched() && !foreign.contains(settings.get(Setting::ACTUAL_P)) {
                settings.set(Setting::ACTUAL_P, Value::Empty);
            }
        }
    }
    let Some(swept) = swept else { return all };
    // Each default may follow those before it, as the LLR step follows the levels of the echo.
    let chosen = Setting::sweepable().filter(|it| it.chooser().is_some());
    let automatic: Vec<Setting> =
        chosen.chain(Setting::sweepable().filter(|it| it.is_automatic())).collect();
    for (index, &setting) in automatic.iter().enumerate().filter(|(_, it)| **it != swept) {
        let unsettled = &automatic[index..];
        let mut sweeps = BTreeMap::<Settings, Vec<&mut Settings>>::new();
        let may_be_default = |settings: &Settings| {
            let needed = [setting].into_iter().chain(setting.chooser());
            needed.map(|it| settings.get(it)).all(|value| *value != Value::Empty)
        };
        for settings in all.iter_mut().filter(|it| may_be_default(it)) {
            let others =
                settings.only(|it| it.stays_along(Some(swept)) && !unsettled.contains(&it));
            sweeps.entry(others).or_default().push(settings);
        }
        sweeps.into_values().for_each(|sweep| join_varying(sweep, setting, swept));
    }
    all
}

/// A value of `setting` that every point has is a series. The others make one series together, if
/// no point has two of them.
fn join_varying(sweep: Vec<&mut Settings>, setting: Setting, swept: Setting) {
    let mut points = BTreeMap::<Value, BTreeSet<Value>>::new();
    for settings in &sweep {
        points
            .entry(settings.get(setting).clone())
            .or_default()
            .insert(settings.get(swept).clone());
    }
    let count = |points: &BTreeMap<_, BTreeSet<_>>| {
        points.values().flatten().collect::<BTreeSet<&Value>>().len()
    };
    let whole = count(&points);
    points.retain(|_, own| own.len() < whole);
    if points.len() > 1 && points.values().map(BTreeSet::len).sum::<usize>() == count(&points) {
        let joined =
            sweep.into_iter().filter(|settings| points.contains_key(settings.get(setting)));
        joined.for_each(|settings| settings.set(setting, Value::Text(VARYING.into())));
    }
}

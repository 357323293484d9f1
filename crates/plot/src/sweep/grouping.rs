//! Sorts samples into series, families and charts.

use std::collections::BTreeMap;

use super::setting::{Setting, Settings};
use super::{Quantity, Sample};
use crate::table::Value;

/// A family has a colour, and there are this many.
const MOST_FAMILIES: usize = 6;
const MOST_SERIES: usize = 12;

/// The samples of one series, in the order of the sweep. There is at least one.
pub(super) type Run<'a> = Vec<&'a Sample<'a>>;

/// The series that pose the same problem at each point of the sweep, and so have the same bounds.
#[derive(Default)]
pub(super) struct Family<'a> {
    pub(super) simulated: Vec<Run<'a>>,
    /// Rows of bounds.
    pub(super) stated: Vec<&'a Sample<'a>>,
}

impl<'a> Family<'a> {
    pub(super) fn samples(&self) -> impl Iterator<Item = &'a Sample<'a>> {
        self.simulated.iter().flatten().chain(&self.stated).copied()
    }

    /// A sample for the settings that all share.
    pub(super) fn example(&self) -> &'a Sample<'a> {
        self.samples().next().expect("a family is made for a sample")
    }
}

/// The families, and the number of samples left out because a longer run has the same point.
pub(super) fn families<'a>(
    samples: &'a [Sample<'a>],
    swept: Option<Setting>,
    x: Quantity,
) -> (Vec<Family<'a>>, usize) {
    // A column such as `seed` on the x axis tells apart rows that have the same options.
    let is_swept = swept.is_some_and(|swept| swept.column() == x.column());
    let by_x = swept.is_none() || !is_swept && ["seed", "shard", "trials"].contains(&x.column());
    let place = |sample: &Sample| {
        let position = x.position(sample).filter(|_| by_x).map(Value::Number);
        (swept.map(|swept| sample.settings.get(swept).clone()), position)
    };
    let trials = |sample: &Sample| sample.row.number("trials").unwrap_or(0.0);
    let mut runs = BTreeMap::<(Settings, bool), Run>::new();
    for sample in samples {
        let others = sample.settings.only(|it| it.stays_along(swept));
        runs.entry((others, sample.is_simulated())).or_default().push(sample);
    }
    let (mut families, mut repeats) = (BTreeMap::<Settings, Family>::new(), 0);
    for ((settings, is_simulated), mut run) in runs {
        run.sort_by(|a, b| place(a).cmp(&place(b)).then(trials(b).total_cmp(&trials(a))));
        let rows = run.len();
        if swept.is_some() {
            run.dedup_by_key(|sample| place(sample));
        }
        let family = families.entry(settings.only(Setting::poses_the_problem)).or_default();
        if is_simulated {
            repeats += rows - run.len();
            family.simulated.push(run);
        } else {
            family.stated = run;
        }
    }
    (families.into_values().collect(), repeats)
}

/// Shares the families out evenly, among as few charts as keep each one readable.
pub(super) fn charts(families: Vec<Family>) -> Vec<Vec<Family>> {
    let mut parts = Vec::new();
    for Family { simulated, stated } in families {
        if simulated.is_empty() {
            parts.push(Family { simulated, stated });
            continue;
        }
        let chunks = simulated.chunks(even_share(simulated.len(), MOST_SERIES));
        parts
            .extend(chunks.map(|runs| Family { simulated: runs.to_vec(), stated: stated.clone() }));
    }
    let share = even_share(parts.len(), MOST_FAMILIES);
    let mut charts: Vec<Vec<Family>> = Vec::new();
    for part in parts {
        let has_room = |chart: &Vec<Family>| {
            let series: usize = chart.iter().chain([&part]).map(|it| it.simulated.len()).sum();
            chart.len() < share && series <= MOST_SERIES
        };
        match charts.last_mut() {
            Some(chart) if has_room(chart) => chart.push(part),
            _ => charts.push(vec![part]),
        }
    }
    charts
}

fn even_share(count: usize, most: usize) -> usize {
    count.div_ceil(count.div_ceil(most).max(1))
}

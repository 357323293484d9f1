//! The options of a run, which tell one point from another.

use std::collections::BTreeSet;

use super::Sample;
use crate::table::{Row, Value};

/// An option that has a column.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    K,
    P,
    Epsilon,
    ActualP,
    MaxLength,
    Prior,
    Stop,
    Engine,
    RoundTrip,
    Partition,
    Systematic,
}

/// The value of each [`Setting`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Settings([Value; Setting::ALL.len()]);

impl Setting {
    pub(super) const ALL: [Self; 11] = [
        Self::K,
        Self::P,
        Self::Epsilon,
        Self::ActualP,
        Self::MaxLength,
        Self::Prior,
        Self::Stop,
        Self::Engine,
        Self::RoundTrip,
        Self::Partition,
        Self::Systematic,
    ];
    pub(super) const SWEEPABLE: [Self; 6] =
        [Self::K, Self::P, Self::Epsilon, Self::ActualP, Self::MaxLength, Self::RoundTrip];

    pub(super) fn column(self) -> &'static str {
        match self {
            Self::K => "k",
            Self::P => "p",
            Self::Epsilon => "epsilon",
            Self::ActualP => "actual_p",
            Self::MaxLength => "max_length",
            Self::Prior => "prior",
            Self::Stop => "stop",
            Self::Engine => "engine",
            Self::RoundTrip => "round_trip",
            Self::Partition => "partition",
            Self::Systematic => "systematic",
        }
    }

    /// What an empty cell stands for.
    pub(super) fn usual(self) -> Value {
        match self {
            Self::Prior => Value::Text("uniform".into()),
            Self::Stop => Value::Text("standard".into()),
            Self::Engine => Value::Text("levels".into()),
            Self::Partition => Value::Text("top".into()),
            Self::RoundTrip => Value::Number(0.0),
            Self::Systematic => Value::Number(1.0),
            _ => Value::Empty,
        }
    }

    /// Whether it poses the problem, and so decides the bounds. The others choose a scheme for it.
    pub(super) fn poses_the_problem(self) -> bool {
        self as usize <= Self::Prior as usize
    }
}

impl Settings {
    pub(super) fn read(row: &Row) -> Self {
        Self(Setting::ALL.map(|setting| match (setting, row.get(setting.column())) {
            // In a table of bounds this column is the bound for a prior.
            (Setting::Prior, Value::Number(_)) => Value::Text("".into()),
            (Setting::ActualP, Value::Empty) => row.get("p").clone(),
            (_, Value::Empty) => setting.usual(),
            (_, Value::Text(text)) if setting.usual().text() == Some(&text.to_lowercase()) => {
                setting.usual()
            }
            (_, value) => value.clone(),
        }))
    }

    pub(super) fn get(&self, setting: Setting) -> &Value {
        &self.0[setting as usize]
    }

    pub(super) fn is_usual(&self, setting: Setting) -> bool {
        *self.get(setting) == setting.usual()
    }

    pub(super) fn with_usual_scheme(&self) -> Self {
        Self(
            Setting::ALL
                .map(|it| if it.poses_the_problem() { self.get(it).clone() } else { it.usual() }),
        )
    }

    /// These settings with all but those that pass `keep` left empty.
    pub(super) fn only(&self, keep: impl Fn(Setting) -> bool) -> Self {
        Self(Setting::ALL.map(|it| if keep(it) { self.get(it).clone() } else { Value::Empty }))
    }
}

/// Empties `actual_p` where it only repeats `p`, so that it does not cut a sweep over p to pieces.
/// A value that is also simulated against another design stays, as a point of that series.
pub(super) fn mark_matched(samples: &mut [Sample], swept: Option<Setting>) {
    let actual = |sample: &Sample| sample.settings.get(Setting::ActualP).clone();
    let foreign: BTreeSet<Value> = match swept {
        Some(Setting::ActualP) => return,
        Some(Setting::P) => samples.iter().filter(|it| !it.is_matched()).map(actual).collect(),
        _ => BTreeSet::new(),
    };
    for sample in samples {
        if sample.is_matched() && !foreign.contains(&actual(sample)) {
            sample.settings.0[Setting::ActualP as usize] = Value::Empty;
        }
    }
}

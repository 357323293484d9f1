//! The options of a run, which tell one point from another.

use super::catalog::{Column, OPTIONS, Role};
use crate::table::{Row, Value};

/// An option, by its place in [`OPTIONS`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Setting(usize);

/// The value of each [`Setting`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Settings([Value; Setting::COUNT]);

/// The options that some rule of a figure singles out. Any other needs no constant.
impl Setting {
    pub(super) const K: Self = Self::named("k");
    pub(super) const CHANNEL: Self = Self::named("channel");
    pub(super) const P: Self = Self::named("p");
    pub(super) const SNR: Self = Self::named("snr");
    pub(super) const ERASURE: Self = Self::named("erasure");
    pub(super) const CAPACITY: Self = Self::named("capacity");
    pub(super) const EPSILON: Self = Self::named("epsilon");
    pub(super) const ACTUAL_P: Self = Self::named("actual_p");
    pub(super) const MAX_LENGTH: Self = Self::named("max_length");
    pub(super) const PRIOR: Self = Self::named("prior");
    pub(super) const ENGINE: Self = Self::named("engine");
    pub(super) const TRUST: Self = Self::named("trust");

    /// A constant whose name is not in the table does not compile.
    const fn named(name: &str) -> Self {
        let mut index = 0;
        while !OPTIONS[index].name.eq_ignore_ascii_case(name) {
            index += 1;
        }
        Self(index)
    }
}

impl Setting {
    pub(super) const COUNT: usize = OPTIONS.len();

    pub(super) fn all() -> [Self; Self::COUNT] {
        std::array::from_fn(Self)
    }

    pub(super) fn sweepable() -> impl Iterator<Item = Self> {
        Self::all().into_iter().filter(|setting| setting.entry().axis.is_some())
    }

    pub(super) fn index(self) -> usize {
        self.0
    }

    pub(super) fn entry(self) -> &'static Column {
        &OPTIONS[self.0]
    }

    pub(super) fn column(self) -> &'static str {
        self.entry().name
    }

    /// What an empty cell stands for.
    pub(super) fn usual(self) -> Value {
        Value::read(self.entry().usual)
    }

    pub(super) fn poses_the_problem(self) -> bool {
        self.entry().role == Role::Problem
    }

    pub(super) fn is_automatic(self) -> bool {
        self.entry().role == Role::Automatic
    }

    /// The option that brings a default for this one, if there is such.
    pub(super) fn chooser(self) -> Option<Self> {
        if let Role::ChosenBy(name) = self.entry().role { Some(Self::named(name)) } else { None }
    }

    /// Whether it is one of the ways to say how good the channel is.
    pub(super) fn is_quality(self) -> bool {
        matches!(self, Self::P | Self::SNR | Self::ERASURE | Self::CAPACITY)
    }

    /// Whether it has one value all along a sweep over `swept`.
    pub(super) fn stays_along(self, swept: Option<Self>) -> bool {
        swept.is_none_or(|swept| self != swept && !(self.is_quality() && swept.is_quality()))
    }
}

impl Settings {
    /// `capacity` is that of the channel that the row names, if it names one.
    pub(super) fn read(row: &Row, capacity: Option<f64>) -> Self {
        // Channels that were made for one capacity differ in its last digits.
        let capacity = capacity.and_then(|it| format!("{it:.9e}").parse().ok()).map(Value::Number);
        Self(Setting::all().map(|setting| match (setting, row.get(setting.column())) {
            (Setting::CAPACITY, value) => capacity.as_ref().unwrap_or(value).clone(),
            // In a table of bounds this column is the bound for a prior.
            (Setting::PRIOR, Value::Number(_)) => Value::Text("".into()),
            (Setting::ACTUAL_P, Value::Empty) => row.get("p").clone(),
            (Setting::CHANNEL, Value::Text(name)) => Value::Text(name.to_lowercase().into()),
            (_, Value::Empty) => setting.usual(),
            (_, Value::Text(text)) if setting.usual().text() == Some(&text.to_lowercase()) => {
                setting.usual()
            }
            (_, value) => value.clone(),
        }))
    }

    pub(super) fn get(&self, setting: Setting) -> &Value {
        &self.0[setting.0]
    }

    pub(super) fn set(&mut self, setting: Setting, value: Value) {
        self.0[setting.0] = value;
    }

    pub(super) fn is_usual(&self, setting: Setting) -> bool {
        let value = self.get(setting);
        *value == setting.usual() || setting == Setting::TRUST && *value == Value::Number(1.0)
    }

    pub(super) fn with_usual_scheme(&self) -> Self {
        Self(
            Setting::all()
                .map(|it| if it.poses_the_problem() { self.get(it).clone() } else { it.usual() }),
        )
    }

    /// These settings with all but those that pass `keep` left empty.
    pub(super) fn only(&self, keep: impl Fn(Setting) -> bool) -> Self {
        Self(Setting::all().map(|it| if keep(it) { self.get(it).clone() } else { Value::Empty }))
    }
}

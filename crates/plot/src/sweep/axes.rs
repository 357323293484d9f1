//! What the user chooses of a figure.

use super::Quantity;
use crate::{Axis, Error, Limits, Overlay};

/// The columns to draw, how their axes look, and whose points to draw on them. By default the
/// table decides.
#[derive(Clone, Debug, Default)]
pub struct Axes {
    pub(super) x: Option<String>,
    pub(super) y: Vec<String>,
    pub(super) label: Option<String>,
    pub(super) overlays: Vec<Overlay>,
    pub(super) omits_bounds: bool,
    pub(super) x_look: Look,
    y_labels: Vec<Option<String>>,
    y_limits: Vec<Option<Limits>>,
}

/// What replaces the label and the ends that an axis would have.
#[derive(Clone, Debug, Default)]
pub(super) struct Look {
    label: Option<String>,
    limits: Option<Limits>,
}

impl Axes {
    /// Puts `column` on the x axis, in place of the option that the table sweeps.
    #[must_use]
    pub fn x(self, column: &str) -> Self {
        Self { x: Some(column.to_owned()), ..self }
    }

    /// Adds a panel for `column`. The panels asked for replace the default ones.
    #[must_use]
    pub fn y(mut self, column: &str) -> Self {
        self.y.push(column.to_owned());
        self
    }

    /// Names the table's series. If there are several, the options that tell them apart follow.
    #[must_use]
    pub fn label(self, label: &str) -> Self {
        Self { label: Some(label.to_owned()), ..self }
    }

    /// Adds the points of `overlay` to each panel whose column it has.
    #[must_use]
    pub fn overlay(mut self, overlay: Overlay) -> Self {
        self.overlays.push(overlay);
        self
    }

    /// Leaves out the bounds, and the lines of the capacity and of the error target.
    #[must_use]
    pub fn no_bounds(self) -> Self {
        Self { omits_bounds: true, ..self }
    }

    /// Replaces the label of the x axis.
    #[must_use]
    pub fn x_label(mut self, label: &str) -> Self {
        self.x_look.label = Some(label.to_owned());
        self
    }

    /// Sets the ends of the x axis. With an end at or under 0, an axis is linear.
    #[must_use]
    pub fn x_limits(mut self, limits: Limits) -> Self {
        self.x_look.limits = Some(limits);
        self
    }

    /// Replaces the labels of the y axes. Each panel needs an item, and `None` keeps its own.
    #[must_use]
    pub fn y_labels(self, labels: &[Option<&str>]) -> Self {
        Self { y_labels: labels.iter().map(|label| label.map(str::to_owned)).collect(), ..self }
    }

    /// Sets the ends of the y axes. Each panel needs an item, and `None` keeps its own.
    #[must_use]
    pub fn y_limits(self, limits: &[Option<Limits>]) -> Self {
        Self { y_limits: limits.to_vec(), ..self }
    }

    /// The look of each of the panels `ys`.
    pub(super) fn y_looks(&self, ys: &[Quantity]) -> Result<Vec<Look>, Error> {
        for (what, given) in [("labels", self.y_labels.len()), ("limits", self.y_limits.len())] {
            if given != 0 && given != ys.len() {
                let panels = ys.iter().map(|y| y.label(false)).collect();
                return Err(Error::PanelCount { what, given, panels });
            }
        }
        let look = |index| Look {
            label: self.y_labels.get(index).cloned().flatten(),
            limits: self.y_limits.get(index).copied().flatten(),
        };
        Ok((0..ys.len()).map(look).collect())
    }
}

impl Look {
    pub(super) fn applied_to(&self, mut axis: Axis) -> Axis {
        if let Some(label) = &self.label {
            axis.label = label.trim().replace('^', "^^");
        }
        match self.limits {
            Some(limits) => axis.within(limits),
            None => axis,
        }
    }
}

//! An axis: its range, its scale and its ticks.

use crate::Limits;

/// A labelled axis that covers some values.
#[derive(Clone, Debug)]
pub struct Axis {
    pub(crate) label: String,
    logarithmic: bool,
    /// The ends, as log10 on a logarithmic axis.
    low: f64,
    high: f64,
    /// Where a logarithmic axis shows 0, if it does, and where its other ticks begin.
    zero: Option<[f64; 2]>,
}

/// A value, and its label if it has one.
pub(crate) type Tick = (f64, Option<String>);

impl Axis {
    /// An axis around the finite `values`.
    pub fn linear(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let values: Vec<f64> = values.into_iter().collect();
        let least = extent(values.iter().copied()).0;
        let axis = Self::signed(label, values);
        let is_near_zero = least >= 0.0 && least < 3.0 * (least - axis.low);
        Self { low: if is_near_zero { 0.0 } else { axis.low }, ..axis }
    }

    /// A linear axis on which 0 is no end, as with decibels.
    pub(crate) fn signed(label: &str, values: Vec<f64>) -> Self {
        let (least, most) = extent(values.into_iter());
        let span = (most - least).max(0.02 * most.abs());
        let margin = if span > 0.0 { 0.04 * span + 0.5 * (span - (most - least)) } else { 1.0 };
        let (low, high) = (least - margin, most + margin);
        Self { label: label.into(), logarithmic: false, low, high, zero: None }
    }

    /// An axis around the finite and positive `values`, at least a decade long.
    pub fn logarithmic(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (least, most) = extent(values.into_iter().map(f64::log10));
        let margin = (0.04 * (most - least)).max(0.5 * (1.0 - (most - least)));
        let (low, high) = (least - margin, most + margin);
        Self { label: label.into(), logarithmic: true, low, high, zero: None }
    }

    /// This logarithmic axis with a place for 0, set off below its low end.
    pub(crate) fn with_zero(self) -> Self {
        let span = self.high - self.low;
        let zero = self.low - 0.12 * span;
        Self { low: zero - 0.04 * span, zero: Some([zero, self.low]), ..self }
    }

    /// This axis with other ends. It stays logarithmic only if they are above 0.
    pub(crate) fn within(self, Limits { low, high }: Limits) -> Self {
        let logarithmic = self.logarithmic && low > 0.0;
        let [low, high] = [low, high].map(|end| if logarithmic { end.log10() } else { end });
        Self { logarithmic, low, high, zero: None, ..self }
    }

    /// About `count` values at even distances from one end to the other.
    pub(crate) fn samples(&self, count: u32) -> impl Iterator<Item = f64> {
        let low = self.zero.map_or(self.low, |[_, start]| start);
        let position = move |i| low + (self.high - low) * f64::from(i) / f64::from(count);
        (0..=count).map(position).map(|at| if self.logarithmic { 10_f64.powf(at) } else { at })
    }

    /// Where `value` lies: 0 at the low end and 1 at the high end. `None` if it cannot be drawn.
    pub(crate) fn fraction(&self, value: f64) -> Option<f64> {
        let position = match self.zero {
            Some([zero, _]) if value == 0.0 => zero,
            _ if self.logarithmic => value.log10(),
            _ => value,
        };
        Some((position - self.low) / (self.high - self.low)).filter(|fraction| fraction.is_finite())
    }

    pub(crate) fn contains(&self, value: f64) -> bool {
        self.fraction(value).is_some_and(|fraction| (-1e-9..=1.0 + 1e-9).contains(&fraction))
    }

    pub(crate) fn ends(&self) -> [f64; 2] {
        [self.low, self.high].map(|end| if self.logarithmic { 10_f64.powf(end) } else { end })
    }

    pub(crate) fn ticks(&self) -> Vec<Tick> {
        // Only limits make a logarithmic axis so short that it might miss 1, 2 and 5.
        let has_decades = self.logarithmic && self.high - self.low > 0.9;
        let mut ticks = if has_decades { self.decade_ticks() } else { self.even_ticks() };
        ticks.retain(|&(value, _)| self.contains(value));
        if let Some([_, start]) = self.zero {
            ticks.retain(|(value, _)| value.log10() >= start);
            ticks.insert(0, (0.0, Some("0".to_owned())));
        }
        ticks
    }

    fn even_ticks(&self) -> Vec<Tick> {
        let [low, high] = self.ends();
        let step = round_step((high - low) / 8.0);
        let decimals = (-step.log10().floor()).clamp(0.0, 17.0) as usize;
        let largest = high.abs().max(low.abs());
        let digits = (largest.log10().floor() - step.log10().floor()).clamp(0.0, 17.0) as usize;
        let tick = |index: i32| {
            let value = ((low / step).floor() + f64::from(index)) * step + 0.0;
            let label = match value {
                0.0 => "0".to_owned(),
                _ if (1e-3..1e6).contains(&largest) => format!("{value:.decimals$}"),
                _ => format!("{value:.digits$e}"),
            };
            (value, Some(label.replace('-', "−")))
        };
        (0..10).map(tick).collect()
    }

    fn decade_ticks(&self) -> Vec<Tick> {
        let decades = self.high - self.low;
        let stride = round_step(decades / 8.0).max(1.0) as i32;
        let plain = self.low > -2.5 && self.high < 3.5;
        let mut ticks = Vec::new();
        for power in self.low.floor() as i32..=self.high.ceil() as i32 {
            let is_labelled = power % stride == 0;
            if !is_labelled && stride > 2 {
                continue;
            }
            for digit in 1..=if stride == 1 { 9 } else { 1 } {
                let value = f64::from(digit) * 10_f64.powf(power.into());
                let is_round = digit == 1 || decades < 2.5 && matches!(digit, 2 | 5);
                let label = (is_labelled && is_round).then(|| decade_label(digit, power, plain));
                ticks.push((value, label));
            }
        }
        ticks
    }
}

fn decade_label(digit: i32, power: i32, plain: bool) -> String {
    if plain {
        return format!("{:.*}", (-power).max(0) as usize, f64::from(digit) * 10_f64.powi(power));
    }
    let factor = if digit == 1 { String::new() } else { format!("{digit}×") };
    let power = power.to_string().replace('-', "−");
    format!("{factor}10^{power}")
}

/// The least of 1, 2 or 5 times a power of ten that is at least `step`.
fn round_step(step: f64) -> f64 {
    let unit = 10_f64.powf(step.log10().floor());
    unit * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * unit >= step).unwrap_or(10.0)
}

/// The least and the greatest of the finite `values`.
pub(crate) fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let finite = values.filter(|value| value.is_finite()).map(|value| (value, value));
    finite.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> Vec<String> {
        axis.ticks().into_iter().filter_map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(labels(&Axis::linear("", [5.0, 203.0])), ["0", "50", "100", "150", "200"]);
        assert_eq!(labels(&Axis::linear("", [-0.2, 0.1]))[..2], ["−0.20", "−0.15"]);
        assert_eq!(labels(&Axis::logarithmic("", [0.4, 30.0])), ["0.5", "1", "2", "5", "10", "20"]);
    }

    #[test]
    fn any_values_give_a_few_distinct_labels() {
        for values in
            [&[][..], &[0.0], &[7.0], &[2e6, 2e6 + 1.0], &[1e-300, 1.0], &[f64::NAN, 3e-7]]
        {
            for axis in [Axis::linear("", values.to_vec()), Axis::logarithmic("", values.to_vec())]
            {
                let labels = labels(&axis);
                assert!((2..=10).contains(&labels.len()), "{values:?}: {labels:?}");
                assert!(labels.windows(2).all(|pair| pair[0] != pair[1]), "{labels:?}");
            }
        }
    }
}

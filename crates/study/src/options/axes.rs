//! From the lists of a scheme to each combination of their values.

use super::choice::{Engine, Stop, Trust};
use super::numeric::NumericOption;
use super::order::Order;
use super::scheme::Scheme;
use super::sweep::{distinct_numbers, each_once, each_once_by};
use super::variant::Variant;
use crate::error::{Error, Result};
use crate::parameter::Parameter;

/// The checked lists of a scheme, from the one that changes fastest.
pub(super) struct Axes(Vec<Vec<Value>>);

/// One item of a list.
#[derive(Clone, Copy)]
enum Value {
    Number(&'static NumericOption, f64),
    Trust(Trust),
    Stop(Stop),
    Engine(Engine),
    Seed(u64),
}

impl Axes {
    pub(super) fn of(scheme: &Scheme) -> Result<Self> {
        let mut axes = Vec::new();
        for option in NumericOption::ALL {
            if let Some(list) = (option.list)(scheme) {
                axes.push((option.parameter, numbers(option, list)));
            }
        }
        if let Some(list) = &scheme.trust {
            let key = |trust: Trust| trust.fixed().map(f64::to_bits);
            let trusts = each_once_by(Parameter::Trust, list, key);
            axes.push((Parameter::Trust, values(trusts, Value::Trust)));
        }
        if let Some(list) = &scheme.stops {
            axes.push((Parameter::Stop, values(each_once(Parameter::Stop, list), Value::Stop)));
        }
        if let Some(list) = &scheme.engines {
            let engines = each_once(Parameter::Engine, list);
            axes.push((Parameter::Engine, values(engines, Value::Engine)));
        }
        if let Some(list) = &scheme.seeds {
            axes.push((Parameter::Seed, values(each_once(Parameter::Seed, list), Value::Seed)));
        }
        axes.sort_by_key(|&(parameter, _)| Order::SWEEP.place(parameter));
        Ok(Self(axes.into_iter().map(|(_, axis)| axis).collect::<Result<_>>()?))
    }

    pub(super) fn combinations(&self) -> usize {
        self.0.iter().map(Vec::len).fold(1, usize::saturating_mul)
    }

    /// `base` with each combination of the values.
    pub(super) fn vary(&self, base: Variant) -> Result<Vec<Variant>> {
        let mut variants = vec![base];
        for axis in &self.0 {
            let mut varied = Vec::with_capacity(axis.len() * variants.len());
            for value in axis {
                for &variant in &variants {
                    varied.push(value.given_to(variant)?);
                }
            }
            variants = varied;
        }
        Ok(variants)
    }
}

impl Value {
    fn given_to(self, mut variant: Variant) -> Result<Variant> {
        match self {
            Self::Number(option, number) => {
                (option.set)(&mut variant, number)
                    .map_err(Error::blame(option.parameter, number))?;
            }
            Self::Trust(trust) => variant.trust = Some(trust),
            Self::Stop(stop) => variant.stop = stop,
            Self::Engine(engine) => variant.engine = engine,
            Self::Seed(seed) => variant.seed = seed,
        }
        Ok(variant)
    }
}

/// A bad number is refused here, before a prior is read.
fn numbers(option: &'static NumericOption, list: &[f64]) -> Result<Vec<Value>> {
    let mut axis = Vec::new();
    for number in distinct_numbers(option.parameter, list)? {
        let value = Value::Number(option, number);
        value.given_to(Variant::default())?;
        axis.push(value);
    }
    Ok(axis)
}

fn values<T>(list: Result<Vec<T>>, value: fn(T) -> Value) -> Result<Vec<Value>> {
    Ok(list?.into_iter().map(value).collect())
}

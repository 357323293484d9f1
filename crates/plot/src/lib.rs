#![doc = include_str!("../README.md")]

mod axis;
mod chart;
mod rate;
mod style;
mod svg;

pub use axis::Axis;
pub use bsc_channel::{Bsc, ErrorTarget};
pub use chart::{Chart, Panel, Series};
pub use rate::{RateCurve, RatePoint, rate_chart};
pub use style::Style;
pub use svg::to_svg;

#![doc = include_str!("../README.md")]

mod axis;
mod chart;
mod error;
#[cfg(feature = "export")]
mod export;
mod formula;
mod frame;
mod layout;
mod legend;
mod limits;
mod metrics;
mod overlay;
mod rate;
mod size;
mod style;
mod svg;
mod sweep;
mod table;
mod text;

pub use axis::Axis;
pub use bsc_channel::{Bsc, ErrorTarget};
pub use chart::{Chart, Panel, Series};
pub use error::Error;
#[cfg(feature = "export")]
pub use export::Format;
pub use limits::Limits;
pub use overlay::Overlay;
pub use rate::{RateCurve, RatePoint, rate_chart};
pub use size::Size;
pub use style::Style;
pub use svg::{to_svg, to_svg_stacked};
pub use sweep::{Axes, Figure, MAX_CHARTS, figure};
pub use table::Table;
pub use text_file::Source;

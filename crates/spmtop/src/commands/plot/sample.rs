//! What a plot needs of a row.

use std::ops::ControlFlow;

use bsc_channel::{Bsc, ErrorTarget, FlipProbability};
use plot::RatePoint;
use study::{Cell, Row, Source};

use crate::failure::{Failure, Result};
use crate::output::remark;

/// What the rows of one chart share.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Conditions {
    pub(super) channel: Bsc,
    pub(super) target: ErrorTarget,
    pub(super) actual_p: f64,
    pub(super) uniform: bool,
}

pub(super) struct Sample {
    pub(super) conditions: Conditions,
    /// The name of its curve.
    pub(super) label: String,
    pub(super) point: RatePoint,
    pub(super) trials: f64,
}

pub(super) fn read(source: &Source) -> Result<Vec<Sample>> {
    let table = study::read_table(source, |event| {
        remark(&event);
        ControlFlow::Continue(())
    })?;
    let fault = |row: Row, cause| format!("{source}, line {}: {cause}", row.line().unwrap_or(0));
    table.rows().map(|row| sample(row).map_err(|cause| Failure::Input(fault(row, cause)))).collect()
}

fn sample(row: Row) -> std::result::Result<Sample, String> {
    let number = |column| {
        let read = |cell: &Cell| {
            let value = cell.number().filter(|value| *value >= 0.0);
            value.ok_or_else(|| format!("{column} must be a number that is 0 or more, not {cell}"))
        };
        row.get(column).map(read).transpose()
    };
    let needed = |column| number(column)?.ok_or_else(|| format!("there is no value for {column}"));
    let optional = |column| number(column).map(|value| value.unwrap_or(0.0));
    let checked = |error: bsc_channel::Error| error.to_string();
    let channel = Bsc::new(needed("p")?).map_err(checked)?;
    let actual_p =
        number("actual_p")?.map_or(Ok(channel.into()), FlipProbability::new).map_err(checked)?;
    let conditions = Conditions {
        channel,
        target: ErrorTarget::new(needed("epsilon")?).map_err(checked)?,
        actual_p: actual_p.get(),
        uniform: text(row, "prior").is_none_or(|prior| prior == "uniform"),
    };
    let point = RatePoint {
        k: needed("k")?,
        length: needed("length")?,
        length_se: optional("length_se")?,
        fer: needed("fer")?,
        fer_se: optional("fer_se")?,
        fer_limit: optional("counted_fer_high")?,
    };
    let counted = text(row, "estimator").is_some_and(|name| name == "counted");
    if point.fer == 0.0 && !counted && row.get("state").is_none() {
        return Err(
            "fer has been rounded to 0, and there is no state column to restore it from".to_owned()
        );
    }
    Ok(Sample { conditions, label: label(row), point, trials: optional("trials")? })
}

/// The stopping rule, and whatever else is not the default.
fn label(row: Row) -> String {
    let unusual = |column, usual| text(row, column).filter(|value| value != usual);
    let parts = [
        Some(text(row, "stop").unwrap_or("standard".to_owned())),
        unusual("engine", "levels"),
        unusual("partition", "top"),
        unusual("systematic", "1").map(|_| "not systematic".to_owned()),
        row.get("max_length").map(|limit| format!("deadline {limit}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn text(row: Row, column: &str) -> Option<String> {
    row.get(column).map(Cell::to_string)
}

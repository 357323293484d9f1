//! What a plot needs of a row.

use bsc_channel::{Bsc, ErrorTarget, FlipProbability};
use plot::RatePoint;

use crate::failure::Result;
use crate::results::{Sheet, SheetRow};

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

/// Takes exact values from the state column if there is one, and else the cells as they stand.
pub(super) fn read(sheet: &Sheet) -> Result<Vec<Sample>> {
    let restored = sheet.has("state").then(|| sheet.restored()).transpose()?;
    restored.as_ref().unwrap_or(sheet).rows().map(|row| sample(&row)).collect()
}

fn sample(row: &SheetRow) -> Result<Sample> {
    let needed = |column| {
        row.number(column)?.ok_or_else(|| row.fault(format!("there is no value for {column}")))
    };
    let optional = |column| row.number(column).map(|value| value.unwrap_or(0.0));
    let checked = |error: bsc_channel::Error| row.fault(error);
    let channel = Bsc::new(needed("p")?).map_err(checked)?;
    let actual_p = row
        .number("actual_p")?
        .map_or(Ok(channel.into()), FlipProbability::new)
        .map_err(checked)?;
    let conditions = Conditions {
        channel,
        target: ErrorTarget::new(needed("epsilon")?).map_err(checked)?,
        actual_p: actual_p.get(),
        uniform: row.get("prior").is_none_or(|prior| prior == "uniform"),
    };
    let point = RatePoint {
        k: needed("k")?,
        length: needed("length")?,
        length_se: optional("length_se")?,
        fer: needed("fer")?,
        fer_se: optional("fer_se")?,
        fer_limit: optional("counted_fer_high")?,
    };
    if point.fer == 0.0 && row.get("estimator") != Some("counted") && row.get("state").is_none() {
        return Err(
            row.fault("fer has been rounded to 0, and there is no state column to restore it from")
        );
    }
    Ok(Sample { conditions, label: label(row), point, trials: optional("trials")? })
}

/// The stopping rule, and whatever else is not the default.
fn label(row: &SheetRow) -> String {
    let unusual =
        |column, usual| row.get(column).filter(|&value| value != usual).map(str::to_owned);
    let parts = [
        Some(row.get("stop").unwrap_or("standard").to_owned()),
        unusual("engine", "levels"),
        unusual("partition", "top"),
        unusual("systematic", "1").map(|_| "not systematic".to_owned()),
        row.get("max_length").map(|limit| format!("deadline {limit}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

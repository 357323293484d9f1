//! Which columns a figure draws, and whether the table has them.

use super::{Axes, Quantity, Sample, Setting, problem};
use crate::{Error, Table};

pub(super) fn check(table: &Table, samples: &[Sample], axes: &Axes) -> Result<(), Error> {
    if samples.is_empty() {
        return Err(Error::NoRows);
    }
    // In a table of bounds, each column is a length or a rate.
    let has_bounds = !samples.iter().all(Sample::is_simulated);
    for column in axes.x.iter().chain(&axes.y) {
        let derived = match column.as_str() {
            "rate" => has_bounds || table.has("k") && table.has("length"),
            "eb_n0" => table.has("snr") && (has_bounds || table.has("k") && table.has("length")),
            "length" => has_bounds,
            "fer" => table.has("no_feedback_fer"),
            "capacity" => samples.iter().any(|sample| sample.medium.is_some()),
            _ => false,
        };
        if !table.has(column) && !derived {
            return Err(table.lacks(column));
        }
        table.rows().try_for_each(|row| row.numeric(column).map(drop))?;
    }
    if axes.x.is_none() || axes.y.is_empty() {
        for Sample { row, .. } in samples {
            let name = row.get("channel").text().unwrap_or_default();
            let quality = problem::quality(&name.to_lowercase());
            let is_soft = row.number("snr").or(row.number("erasure")).is_some();
            if quality.is_none() && is_soft && row.number("p").is_none() {
                let cause = format!("channel must be awgn, rayleigh or bec, not {name:?}");
                return Err(row.fault(cause));
            }
            for setting in [Setting::K, quality.unwrap_or(Setting::P), Setting::EPSILON] {
                let column = setting.column();
                if !table.has(column) {
                    return Err(table.lacks(column));
                }
                if row.numeric(column) == Ok(None) {
                    return Err(row.fault(format!("there is no value for {column}")));
                }
            }
        }
    }
    Ok(())
}

pub(super) fn default_panels(
    table: &Table,
    samples: &[Sample],
    swept: Option<Setting>,
    x: Quantity,
) -> Result<Vec<Quantity<'static>>, Error> {
    let any = |test: &dyn Fn(&Sample) -> bool| samples.iter().any(test);
    let has = |column| any(&|sample| sample.row.number(column).is_some());
    let waits = any(&|sample| sample.row.number("round_trip") > Some(0.0));
    let of_bounds = !any(&|sample| sample.is_simulated());
    if !of_bounds && !has("length") {
        return Err(if table.has("length") {
            x.no_points(Quantity::Length)
        } else {
            table.lacks("length")
        });
    }
    let as_lengths = of_bounds && !any(&|sample| sample.states_rates());
    let over_deadlines = swept == Some(Setting::MAX_LENGTH);
    let over_blocks = of_bounds && over_deadlines && has("no_feedback_fer");
    // Only the BSC has bounds that lie near K/C on both sides.
    let beyond_capacity = swept != Some(Setting::ACTUAL_P)
        && any(&|sample| sample.is_as_designed())
        && (!of_bounds || has("p"));
    let over = |option: &str| swept.is_some_and(|swept| swept.column() == option);
    let has_rounds = waits && over("round_trip") || over("slot");
    let panels = [
        (if as_lengths { Quantity::Length } else { Quantity::Rate }, !over_blocks),
        (Quantity::Excess, beyond_capacity && !over_deadlines),
        (Quantity::Column("rounds"), has("rounds") && has_rounds),
        (Quantity::Column("delay"), waits && has("delay")),
        (
            Quantity::Column("echo_bits"),
            has("echo_bits") && (over("llr_step") || over("echo_levels")),
        ),
        (Quantity::FER, has("fer") || has("no_feedback_fer")),
        (Quantity::Column("echo_fer"), has("echo_fer") && over("feedback_snr")),
        (Quantity::Column("undetected"), has("undetected") && over("check_bits")),
    ];
    Ok(panels.into_iter().filter(|&(y, wanted)| wanted && y != x).map(|(y, _)| y).collect())
}

/// A note for each axis on which some simulated rows have no value.
pub(super) fn missing_values(
    samples: &[Sample],
    x: Quantity,
    ys: &[Quantity],
) -> Result<Vec<String>, Error> {
    let simulated = || samples.iter().filter(|sample| sample.is_simulated());
    let unplaced = simulated().filter(|sample| x.position(sample).is_none()).count();
    let mut missing = vec![(x, unplaced)];
    for &y in ys.iter().filter(|&&y| y != Quantity::Excess) {
        let lacking = simulated().filter(|sample| y.mark(sample, 0.0).is_none()).count();
        let drawn = |sample: &Sample| match sample.is_simulated() {
            true => x.position(sample).and_then(|x| y.mark(sample, x)).is_some(),
            false => y.is_bounded_by(sample) || y.mark(sample, 0.0).is_some(),
        };
        if !samples.iter().any(drawn) {
            return Err(x.no_points(y));
        }
        missing.push((y, lacking));
    }
    let note = |(quantity, count): (Quantity, usize)| {
        format!("the figure leaves out {} with no value for {}", rows(count), quantity.column())
    };
    Ok(missing.into_iter().filter(|&(_, count)| count > 0).map(note).collect())
}

pub(super) fn rows(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}

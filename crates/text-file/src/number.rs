//! Numbers as spreadsheets write them: with either decimal mark, grouped digits or a percent sign.

use std::ops::Neg;

/// What parts the whole of a number from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// As in `0.5`.
    Point,
    /// As in `0,5`.
    Comma,
}

/// What a cell says under one decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    /// The number.
    pub value: f64,
    /// The place value of its last digit.
    pub resolution: f64,
}

impl DecimalMark {
    /// The point, then the comma.
    pub const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    /// Reads `cell`, where the other mark may only group thousands. NaN and infinity are read too.
    pub fn read(self, cell: &str) -> Option<Reading> {
        let Some(value) = self.plain(cell) else { return self.read_formatted(cell) };
        let (digits, exponent) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let last_place = f64::from(exponent.parse::<i32>().ok()?) - places as f64;
        Some(Reading { value, resolution: 10_f64.powf(last_place) })
    }

    /// The value alone, which is quicker.
    pub fn value(self, cell: &str) -> Option<f64> {
        self.plain(cell).or_else(|| Some(self.read_formatted(cell)?.value))
    }

    /// A number as programs write it, which needs no allocation.
    fn plain(self, cell: &str) -> Option<f64> {
        let fits = cell.ends_with(|c: char| c.is_ascii_digit())
            && (self == Self::Point || !cell.contains('.'));
        if fits { cell.parse().ok() } else { None }
    }

    fn read_formatted(self, cell: &str) -> Option<Reading> {
        if !cell.contains(|c: char| c.is_ascii_digit()) {
            let value =
                cell.strip_prefix('−').map_or(cell.parse(), |rest| rest.parse().map(f64::neg));
            return Some(Reading { value: value.ok()?, resolution: 0.0 });
        }
        if !cell.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c)) {
            return None;
        }
        let (decimal, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let cell = cell.replace('−', "-").to_lowercase();
        let (cell, shift) =
            cell.strip_suffix('%').map_or((&cell[..], 0), |rest| (rest.trim_end(), -2));
        let (digits, exponent) = cell.split_once('e').unwrap_or((cell, "0"));
        let exponent = i64::from(exponent.parse::<i32>().ok()?) + shift;
        let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
        let groups: Vec<&str> =
            whole.split([other, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
        let lead = groups[0].trim_start_matches(['+', '-']);
        let in_threes = groups[1..].iter().all(|group| group.len() == 3);
        // India writes 12,34,567.
        let in_lakhs = matches!(&groups[1..], [middle @ .., last]
            if other == ',' && !whole.contains(' ') && lead.len() < 3 && last.len() == 3
                && middle.iter().all(|group| group.len() == 2));
        let grouped =
            (1..=3).contains(&lead.len()) && !lead.starts_with('0') && (in_threes || in_lakhs);
        let value = format!("{}.{fraction}e{exponent}", groups.concat()).parse().ok()?;
        let resolution = 10_f64.powf(exponent as f64 - fraction.len() as f64);
        (groups.len() == 1 || grouped).then_some(Reading { value, resolution })
    }

    /// Every way to read `cell`.
    pub fn readings(cell: &str) -> impl Iterator<Item = Reading> {
        Self::BOTH.into_iter().filter_map(|mark| mark.read(cell))
    }

    /// Whether either mark reads `cell`.
    pub fn is_number(cell: &str) -> bool {
        Self::BOTH.iter().any(|mark| mark.value(cell).is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_reads_what_is_written_its_way() {
        for (cell, with_point, with_comma) in [
            ("12", Some(12.0), Some(12.0)),
            ("0,125", None, Some(0.125)),
            ("1,234", Some(1234.0), Some(1.234)),
            ("1.234,5", None, Some(1234.5)),
            ("1 234 567", Some(1_234_567.0), Some(1_234_567.0)),
            ("12,34,567", Some(1_234_567.0), None),
            ("1,5E-03", None, Some(0.0015)),
            ("12.5 %", Some(0.125), None),
            ("−.5", Some(-0.5), None),
            ("inf", Some(f64::INFINITY), Some(f64::INFINITY)),
            ("1 2", None, None),
            ("1O", None, None),
            ("", None, None),
        ] {
            let values = DecimalMark::BOTH.map(|mark| mark.read(cell).map(|reading| reading.value));
            assert_eq!(values, [with_point, with_comma], "{cell}");
        }
        assert_eq!(DecimalMark::Point.read("1.25e3").unwrap().resolution, 10.0);
    }

    #[test]
    fn the_quick_way_agrees_with_the_general_one() {
        for cell in ["0", "-12", "+.5", "1.250", "007", "1e5", "2.50E-03", "1e400", "1.2.3", "e5"] {
            for mark in DecimalMark::BOTH {
                let general = mark.read_formatted(cell);
                assert_eq!(mark.read(cell), general, "{cell}");
                assert_eq!(mark.value(cell), general.map(|reading| reading.value), "{cell}");
            }
        }
    }
}

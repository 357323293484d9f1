//! Where the entries of a legend go.

use crate::metrics::Metrics;
use crate::{Panel, text};

/// Entries in rows.
pub(crate) struct Legend {
    /// The row of each entry, and where it starts in that row.
    pub(crate) places: Vec<(usize, f64)>,
    pub(crate) rows: usize,
    pub(crate) width: f64,
}

impl Legend {
    /// The legend of `panel` in the fewest rows of at most `room`, or one entry to a row if that is
    /// too narrow. Entries stand in columns unless that takes more rows.
    pub(crate) fn new(panel: &Panel, metrics: &Metrics, room: f64) -> Self {
        let widths: Vec<f64> = panel
            .legend()
            .map(|series| metrics.legend_indent() + text::width(&series.label, metrics.legend_text))
            .map(f64::ceil)
            .collect();
        let flowing = Self::flowing(&widths, metrics.legend_gap, room);
        let columns = widths.len().div_ceil(flowing.rows.max(1)).max(1);
        let aligned = Self::aligned(&widths, metrics.legend_gap, columns);
        if aligned.width <= room { aligned } else { flowing }
    }

    fn flowing(widths: &[f64], gap: f64, room: f64) -> Self {
        let mut legend = Self { places: Vec::new(), rows: 0, width: 0.0 };
        let mut start = f64::INFINITY;
        for width in widths {
            if start + width > room {
                (legend.rows, start) = (legend.rows + 1, 0.0);
            }
            legend.places.push((legend.rows - 1, start));
            legend.width = legend.width.max(start + width);
            start += width + gap;
        }
        legend
    }

    fn aligned(widths: &[f64], gap: f64, columns: usize) -> Self {
        let mut starts = vec![0.0];
        for column in 0..columns {
            let widest = widths.iter().skip(column).step_by(columns).copied().fold(0.0, f64::max);
            starts.push(starts[column] + widest + gap);
        }
        let places = (0..widths.len()).map(|at| (at / columns, starts[at % columns])).collect();
        Self { places, rows: widths.len().div_ceil(columns), width: starts[columns] - gap }
    }
}

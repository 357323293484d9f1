//! The sizes of text and of the gaps around it, in pixels.

#[derive(PartialEq)]
pub(crate) struct Metrics {
    pub(crate) tick_text: f64,
    pub(crate) legend_text: f64,
    pub(crate) label_text: f64,
    pub(crate) title_text: f64,
    /// Between text and the edge of its cell.
    pub(crate) padding: f64,
    /// From the frame to the label of a y tick, and between the labels of two x ticks.
    pub(crate) tick_gap: f64,
    /// From the last frame down to the baseline of its ticks, to that of its label, and to the edge.
    pub(crate) x_ticks: f64,
    pub(crate) x_label: f64,
    pub(crate) bottom: f64,
    /// From the edge to the baseline of a y label, and to the labels of its ticks.
    pub(crate) y_label: f64,
    pub(crate) y_ticks: f64,
    pub(crate) panel_gap: f64,
    /// From the last baseline of the title to the first panel.
    pub(crate) title_gap: f64,
    pub(crate) legend_row: f64,
    /// The line that an entry of a legend shows, and the gap after its text.
    pub(crate) legend_sample: f64,
    pub(crate) legend_gap: f64,
    pub(crate) least_frame: [f64; 2],
}

/// For a screen or the width of a page: text of about 10 pt.
pub(crate) const ROOMY: Metrics = Metrics {
    tick_text: 13.0,
    legend_text: 13.0,
    label_text: 14.0,
    title_text: 15.0,
    padding: 12.0,
    tick_gap: 7.0,
    x_ticks: 22.0,
    x_label: 44.0,
    bottom: 58.0,
    y_label: 24.0,
    y_ticks: 36.0,
    panel_gap: 20.0,
    title_gap: 18.0,
    legend_row: 20.0,
    legend_sample: 42.0,
    legend_gap: 12.0,
    least_frame: [200.0, 150.0],
};

/// For one column of a journal: text of 8 to 9 pt.
pub(crate) const COMPACT: Metrics = Metrics {
    tick_text: 12.0,
    legend_text: 11.0,
    label_text: 12.0,
    title_text: 11.0,
    padding: 2.0,
    tick_gap: 4.0,
    x_ticks: 19.0,
    x_label: 37.0,
    bottom: 40.0,
    y_label: 12.0,
    y_ticks: 17.0,
    panel_gap: 10.0,
    title_gap: 4.0,
    legend_row: 13.0,
    legend_sample: 24.0,
    legend_gap: 7.0,
    least_frame: [160.0, 90.0],
};

impl Metrics {
    /// From the start of an entry of a legend to its text.
    pub(crate) fn legend_indent(&self) -> f64 {
        self.legend_sample + (self.legend_gap / 2.0).ceil()
    }
}

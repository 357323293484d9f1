//! `spmtop plot`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use plot::{Axes, Format, Limits, Overlay, Size, Table};
use study::Source;

use crate::args::source;
use crate::failure::{Failure, Result, tell};
use crate::output::remark;

/// Draw the output of simulate or bounds, with error bars and the bounds that apply
#[derive(Args)]
pub(crate) struct Plot {
    /// The output of simulate, merge or bounds, as CSV or JSON. - is stdin
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The figure to write, with a name that ends in .svg, .pdf or .png
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// The column on the x axis [default: the option that the rows sweep]
    #[arg(long, value_name = "COLUMN")]
    x: Option<String>,
    /// The column on the y axis, or several with commas for a panel each [default: the rate and the FER]
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    y: Vec<String>,
    /// A table of anyone's points to draw too, with the columns on the axes, and label for several series. It may be repeated
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,
    /// The name of our series in the legend, before the options that tell several apart [default: the engine]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    label: Option<String>,
    /// The line above the panels; an empty one takes no room [default: the options that the rows share]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// The size in pixels, as in 1200x800, or with a unit (in, cm, mm, pt), as in 3.5x3in [default: what the panels need]
    #[arg(long, value_name = "WIDTHxHEIGHT")]
    size: Option<Size>,
    /// Leave out the bounds, and the lines of the capacity and of the error target
    #[arg(long)]
    no_bounds: bool,
    /// The ends of the x axis, as in -1:3
    #[arg(long, value_name = "LOW:HIGH", allow_hyphen_values = true)]
    x_limits: Option<Limits>,
    /// The ends of the y axis, as in 1e-9:1e-2. Give it once for each panel; auto keeps a panel's own
    #[arg(long, value_name = "LOW:HIGH", allow_hyphen_values = true)]
    y_limits: Vec<String>,
    /// The label of the x axis
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    x_label: Option<String>,
    /// The label of the y axis. Give it once for each panel; auto keeps a panel's own
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    y_label: Vec<String>,
}

impl Plot {
    pub(crate) fn run(self) -> Result<()> {
        let unwritable = |error| match error {
            plot::Error::NoFonts | plot::Error::NoGlyph(_) => Failure::System(error.to_string()),
            _ => Failure::Input(format!("--output: {error}")),
        };
        let format = Format::of_path(&self.output).map_err(unwritable)?;
        let sources: Vec<Source> = self.files.iter().cloned().map(source).collect();
        let (mut table, mut origins) = (Table::new(), Vec::new());
        for source in &sources {
            let read = study::read_table(source, |event| {
                remark(&event);
                ControlFlow::Continue(())
            })?;
            for row in read.rows() {
                table.push_row(row.columns().iter().map(|column| column.name()).zip(row.cells()));
                origins.push((source, row.line().unwrap_or(0)));
            }
        }
        let mut figure = plot::figure(&table, &self.axes()?).map_err(|error| {
            Failure::Input(match &error {
                plot::Error::Cell { row, cause, .. } => {
                    format!("{}, line {}: {cause}", origins[*row].0, origins[*row].1)
                }
                plot::Error::NoColumn { column, .. }
                    if self.x.iter().any(|x| name(x) == *column) =>
                {
                    format!("--x: {error}")
                }
                plot::Error::NoColumn { column, .. }
                    if self.y.iter().any(|y| name(y) == *column) =>
                {
                    format!("--y: {error}")
                }
                plot::Error::Overlay { .. } | plot::Error::PanelCount { .. } => error.to_string(),
                _ if sources.len() == 1 => format!("{}: {error}", sources[0]),
                _ => error.to_string(),
            })
        })?;
        if let Some(title) = &self.title {
            figure = figure.with_title(title);
        }
        if let Some(size) = self.size {
            figure = figure.with_size(size);
        }
        figure.notes().iter().for_each(|note| tell("note", note));
        let output = self.output.display();
        let content = format.convert(&figure.to_svg()).map_err(unwritable)?;
        locked_file::write_whole(&self.output, &content)
            .map_err(|error| Failure::System(format!("cannot write {output}: {error}")))
    }

    fn axes(&self) -> Result<Axes> {
        let mut axes = self.y.iter().fold(Axes::default(), |axes, y| axes.y(&name(y)));
        if let Some(x) = &self.x {
            axes = axes.x(&name(x));
        }
        if let Some(label) = &self.label {
            axes = axes.label(label);
        }
        if let Some(label) = &self.x_label {
            axes = axes.x_label(label);
        }
        if let Some(limits) = self.x_limits {
            axes = axes.x_limits(limits);
        }
        if self.no_bounds {
            axes = axes.no_bounds();
        }
        for path in &self.overlay {
            axes = axes.overlay(Overlay::read(&source(path.clone())).map_err(study::Error::from)?);
        }
        let mut limits = Vec::new();
        for text in &self.y_limits {
            let read = unless_auto(text).map(str::parse::<Limits>).transpose();
            limits.push(read.map_err(|error| Failure::Input(format!("--y-limits: {error}")))?);
        }
        let labels: Vec<Option<&str>> = self.y_label.iter().map(|it| unless_auto(it)).collect();
        Ok(axes.y_limits(&limits).y_labels(&labels))
    }
}

/// The names of a file's columns are read in lower case.
fn name(column: &str) -> String {
    column.trim().to_lowercase()
}

fn unless_auto(text: &str) -> Option<&str> {
    Some(text).filter(|&text| text != "auto")
}

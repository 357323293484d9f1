//! Anyone's points, from a table as its author saved it.

mod curves;
mod header;
mod line;
mod names;
mod quantities;
mod series;
mod sheet;

pub(crate) use self::curves::Condition;
pub(crate) use self::quantities::eb_n0;
use crate::text::excerpt;
use crate::{Error, Series, Source, Style};

const MAX_BYTES: u64 = 1 << 20;
const MOST_SERIES: usize = 12;

/// A table of points to draw beside ours. It needs only the columns on the axes. A column `label`
/// parts it into series, and one such as `fer_se` gives `fer` its error bars. The manual's
/// `docs/plots.md` gives the other names and shapes that it may have.
///
/// ```
/// let source = plot::Source::text("theirs", "Label;SNR;FER\npolar;3,5;1,3E-3\nLDPC;4;1,3E-3\n");
/// assert_eq!(plot::Overlay::read(&source)?.series("snr", "fer", 0)?.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Overlay {
    pub(crate) file: String,
    /// The label of the rows that have none.
    name: String,
    text: String,
    /// Whether the file is in a code page, so that its labels may be garbled.
    is_guessed: bool,
}

impl Overlay {
    /// Takes the text of `source`. The axes decide later which of its cells must be numbers.
    ///
    /// # Errors
    /// If it cannot be read, is not text, or has over 1 MB.
    pub fn read(source: &Source) -> Result<Self, text_file::Error> {
        let mut reader = source.open(MAX_BYTES)?;
        let text = std::io::read_to_string(&mut reader);
        let text = text.map_err(|cause| text_file::Error::reading(source, cause))?;
        let (file, stem) = (source.to_string(), source.path().and_then(|path| path.file_stem()));
        let name = stem.map_or(file.clone(), |it| it.to_string_lossy().into());
        Ok(Self { file, name, text, is_guessed: reader.is_guessed() })
    }

    /// The column `y` against the column `x`, as a series for each label that has such points. The
    /// labels take the [measured](Style::measured) styles from `first_style` on, whatever `y` is.
    ///
    /// # Errors
    /// If there is no column `x`, if a row or a number cannot be read, or if there are over 12 series.
    pub fn series(&self, x: &str, y: &str, first_style: usize) -> Result<Vec<Series>, Error> {
        Ok(styled(&self.draw(x, &[y], &[])?.layers[0].series, first_style).collect())
    }

    /// Refuses more series than there are styles.
    fn check_count<'a>(&self, labels: impl Iterator<Item = &'a String>) -> Result<(), Error> {
        let labels: Vec<&String> = labels.collect();
        if labels.len() <= MOST_SERIES {
            return Ok(());
        }
        let (count, first, second) = (labels.len(), excerpt(labels[0]), excerpt(labels[1]));
        let cause = format!(
            "it makes {count} series, such as {first:?} and {second:?}; keep at most {MOST_SERIES}"
        );
        Err(self.fault(None, cause))
    }

    pub(crate) fn fault(&self, line: Option<u64>, cause: String) -> Error {
        Error::Overlay { file: self.file.clone(), line, cause }
    }
}

/// Those of `all` that have points, each in the style of its place, counted from `first`.
pub(crate) fn styled(all: &[Series], first: usize) -> impl Iterator<Item = Series> {
    let drawn = all.iter().zip(first..).filter(|(series, _)| !series.points.is_empty());
    drawn.map(|(series, index)| {
        let style = Style { dashes: series.style.dashes, ..Style::measured(index) };
        Series { style, ..series.clone() }
    })
}

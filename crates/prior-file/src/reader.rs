//! The entry point.

use std::io::{BufRead, Read};

use crate::choice::WeightsColumn;
use crate::fault::{Outcome, PriorError};
use crate::file::PriorFile;
use crate::tally::Tally;
use crate::{json, text};
use text_file::Source;
use text_file::Text;

const MAX_BYTES: u64 = 1 << 30;

/// How much of a file shows whether it is JSON.
const START_BYTES: u64 = 1 << 16;

/// Reads a prior from a table, a list or JSON, as programs and spreadsheets write them.
///
/// ```
/// use prior_file::PriorReader;
///
/// let table = b"id,word,Freq\n1,idle,2\n2,data,1\n3,alarm,1\n";
/// let file = PriorReader::new().read_bytes("words.csv", table)?;
/// assert_eq!(file.prior().entropy(), 1.5);
/// assert_eq!(file.column_name(), Some("Freq"));
/// assert!(file.warnings().is_empty());
/// # Ok::<(), prior_file::PriorError>(())
/// ```
///
/// The file is read once, as a stream, in at most 32 bytes of memory a message.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PriorReader {
    weights: Option<WeightsColumn>,
    max_messages: Option<usize>,
}

impl PriorReader {
    /// A reader that finds the weights by itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the weights from `column`.
    pub fn weights(self, column: impl Into<Option<WeightsColumn>>) -> Self {
        Self { weights: column.into(), ..self }
    }

    /// Refuses a file as soon as it has shown more than `limit` messages of positive weight.
    pub fn max_messages(self, limit: impl Into<Option<usize>>) -> Self {
        Self { max_messages: limit.into(), ..self }
    }

    /// Reads a file or the standard input.
    ///
    /// # Errors
    /// If it cannot be read, is no prior, or has two readings of which neither is the likelier.
    pub fn read(&self, source: &Source) -> Result<PriorFile, PriorError> {
        let name = source.to_string();
        self.parse(&name, source.open(MAX_BYTES)?).map_err(|stop| stop.in_file(&name))
    }

    /// Reads the content of a file, which messages will call `name`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_bytes(&self, name: &str, bytes: &[u8]) -> Result<PriorFile, PriorError> {
        self.parse(name, Text::new(bytes, MAX_BYTES)).map_err(|stop| stop.in_file(name))
    }

    fn parse(&self, name: &str, mut content: impl BufRead) -> Outcome<PriorFile> {
        let mut tally = Tally::new(self.max_messages);
        let mut start = Vec::new();
        content.by_ref().take(START_BYTES).read_to_end(&mut start)?;
        let content = start.as_slice().chain(content);
        if json::opens(&start) {
            json::read(content, self.weights.as_ref(), &mut tally)?;
        } else {
            text::read(content, self.weights.as_ref(), &mut tally)?;
        }
        tally.finish(name)
    }
}

//! The entry point.

use std::io::{BufRead, Read};

use text_file::{Error, Source, Text};

use crate::choice::WeightsColumn;
use crate::fault::{PriorError, Stop};
use crate::file::PriorFile;
use crate::tally::Tally;
use crate::{foreign, json, text};

const MAX_BYTES: u64 = 1 << 30;

/// How much of a file shows whether it is JSON, or in a form that is not read.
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
    pub(crate) weights: Option<WeightsColumn>,
    pub(crate) max_messages: Option<usize>,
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
        self.parse(&source.to_string(), source.open(MAX_BYTES)?)
    }

    /// Reads the content of a file, which messages will call `name`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_bytes(&self, name: &str, bytes: &[u8]) -> Result<PriorFile, PriorError> {
        self.parse(name, Text::new(bytes, MAX_BYTES))
    }

    fn parse(&self, name: &str, mut content: impl BufRead) -> Result<PriorFile, PriorError> {
        let (mut start, unreadable) = (Vec::new(), |cause| Error::reading(name, cause));
        content.by_ref().take(START_BYTES).read_to_end(&mut start).map_err(unreadable)?;
        let content = start.as_slice().chain(content);
        let mut tally = Tally::new(name, self);
        let read = if json::opens(&start) { json::read } else { text::read };
        read(content, &mut tally).and_then(|()| tally.finish()).map_err(|stop| match stop {
            Stop::Io(cause) => unreadable(cause).into(),
            Stop::At(line, fault) => {
                let whole = (start.len() as u64) < START_BYTES;
                let form = foreign::recognize(&String::from_utf8_lossy(&start), whole);
                let (line, fault) = form.map_or((line, fault), |form| (1, form));
                PriorError::Content { file: name.to_owned(), line, fault }
            }
        })
    }
}

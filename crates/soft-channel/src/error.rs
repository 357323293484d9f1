//! Why a value was refused.

use crate::LlrStep;

/// A value outside its range. Each variant carries the value.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The step is not from [`LlrStep::MIN`] to [`LlrStep::MAX`].
    #[error("the LLR step must be from {} to {} bits, not {:?}", LlrStep::MIN, LlrStep::MAX, .0)]
    Step(f64),
}

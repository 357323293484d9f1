//! One end's belief, in whichever form the engine has.

use posterior::{Belief, Levels};

/// The levels engine is held by value, so that its status is inlined into the caller and only the
/// parts that an end reads get computed.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "the large variant is the one that must be fast")]
#[repr(u8)]
pub(crate) enum Form {
    Levels(Levels),
    Other(Box<dyn Belief>),
}

impl Form {
    pub(crate) fn other(belief: impl Belief + 'static) -> Self {
        Self::Other(Box::new(belief))
    }

    pub(crate) fn belief(&self) -> &dyn Belief {
        match self {
            Self::Levels(levels) => levels,
            Self::Other(belief) => belief.as_ref(),
        }
    }

    pub(crate) fn belief_mut(&mut self) -> &mut dyn Belief {
        match self {
            Self::Levels(levels) => levels,
            Self::Other(belief) => belief.as_mut(),
        }
    }
}

impl Clone for Form {
    fn clone(&self) -> Self {
        match self {
            Self::Levels(levels) => Self::Levels(levels.clone()),
            Self::Other(belief) => Self::Other(belief.duplicate()),
        }
    }
}

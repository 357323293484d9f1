//! One end's belief, in whichever form the engine has.

use posterior::{Belief, Levels, Status};

/// The levels engine is held by value, so that its update is inlined into the caller's loop and
/// only the parts of its status that are read get computed.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "the large variant is the one that must be fast")]
pub(crate) enum Form {
    Levels(Levels),
    Other(Box<dyn Belief>, Status),
}

impl Form {
    pub(crate) fn other(belief: impl Belief + 'static) -> Self {
        let status = belief.status();
        Self::Other(Box::new(belief), status)
    }

    pub(crate) fn belief(&self) -> &dyn Belief {
        match self {
            Self::Levels(levels) => levels,
            Self::Other(belief, _) => belief.as_ref(),
        }
    }

    /// Makes any change to the belief other than an update.
    pub(crate) fn change<T>(&mut self, change: impl FnOnce(&mut dyn Belief) -> T) -> T {
        match self {
            Self::Levels(levels) => change(levels),
            Self::Other(belief, status) => {
                let result = change(belief.as_mut());
                *status = belief.status();
                result
            }
        }
    }

    #[inline(always)]
    pub(crate) fn update(&mut self, received: bool) -> Status {
        match self {
            Self::Levels(levels) => levels.update(received),
            Self::Other(belief, status) => {
                *status = belief.update(received);
                *status
            }
        }
    }

    #[inline(always)]
    pub(crate) fn status(&self) -> Status {
        match self {
            Self::Levels(levels) => levels.status(),
            Self::Other(_, status) => *status,
        }
    }
}

impl Clone for Form {
    fn clone(&self) -> Self {
        match self {
            Self::Levels(levels) => Self::Levels(levels.clone()),
            Self::Other(belief, status) => Self::Other(belief.duplicate(), *status),
        }
    }
}

//! The options whose value is one of a few words.

use sim::StopRule;

use crate::error::{BadValue, Error};
use crate::parameter::Parameter;

/// An option whose value is one of a few words.
///
/// ```
/// use study::{Choice, Engine};
///
/// assert_eq!(Engine::from_name("dense")?, Engine::Dense);
/// assert!(Engine::from_name("fast").unwrap_err().to_string().contains("levels, groups"));
/// # Ok::<(), study::Error>(())
/// ```
pub trait Choice: Copy + Send + Sync + 'static {
    /// Every value.
    const ALL: &[Self];
    /// The option.
    const PARAMETER: Parameter;

    /// The word for this value, which is also its cell in the results.
    fn name(self) -> &'static str;

    /// The value of this word.
    ///
    /// # Errors
    /// If no value has it.
    fn from_name(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|choice| choice.name()).collect();
            let reason = format!("{name:?} is not one of {}", names.join(", "));
            BadValue::new(name, reason).of(Self::PARAMETER)
        })
    }
}

/// Declares each value with its word, for the [`Parameter`] that is named like the type.
macro_rules! choice {
    (#[$about:meta] $option:ident { $(#[$doc:meta] $value:ident = $name:literal,)* }) => {
        #[$about]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $option {
            $(#[$doc] $value,)*
        }

        impl Choice for $option {
            const ALL: &[Self] = &[$(Self::$value),*];
            const PARAMETER: Parameter = Parameter::$option;

            fn name(self) -> &'static str {
                match self {
                    $(Self::$value => $name,)*
                }
            }
        }
    };
}

choice! {
    /// The form in which both ends hold the posterior.
    Engine {
        /// [`codec::Engine::Levels`]
        Levels = "levels",
        /// [`codec::Engine::Groups`]
        Groups = "groups",
        /// [`codec::Engine::Dense`]
        Dense = "dense",
        /// [`codec::Engine::Packets`]
        Packets = "packets",
        /// [`codec::soft`]
        Soft = "soft",
    }
}

choice! {
    /// The kind of channel.
    Channel {
        /// The binary symmetric channel.
        Bsc = "bsc",
        /// Binary inputs in Gaussian noise.
        Awgn = "awgn",
        /// The same with Rayleigh fading, whose gains the receiver knows.
        Rayleigh = "rayleigh",
        /// The binary erasure channel.
        Bec = "bec",
    }
}

choice! {
    /// The partition rule.
    Partition {
        /// [`partition::Top`]
        Top = "top",
        /// [`partition::Sed`]
        Sed = "sed",
        /// [`partition::Exhaustive`]
        Exhaustive = "exhaustive",
    }
}

choice! {
    /// The stopping rule.
    Stop {
        /// [`StopRule::Standard`]
        Standard = "standard",
        /// [`StopRule::Randomized`]
        Randomized = "randomized",
        /// [`StopRule::Calibrated`]
        Calibrated = "calibrated",
    }
}

/// What the options of a point ask of its engine.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub(super) llrs: bool,
    pub(super) packets: bool,
    pub(super) prior: bool,
}

impl Engine {
    /// The engine of a point that names none.
    pub(super) fn implied(needs: Needs) -> Self {
        match needs {
            Needs { llrs: true, .. } => Self::Soft,
            Needs { packets: true, .. } => Self::Packets,
            Needs { prior: true, .. } => Self::Dense,
            _ => Self::Levels,
        }
    }
}

impl Stop {
    pub(crate) fn rule(self) -> StopRule {
        match self {
            Self::Standard => StopRule::Standard,
            Self::Randomized => StopRule::Randomized,
            Self::Calibrated => StopRule::Calibrated,
        }
    }
}

/// The trust of the `soft` engine.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Trust {
    /// Under a deadline, a pilot run chooses the trust of the shortest mean frame whose FER meets ε,
    /// or else that of the least FER. Without a deadline it is 1.
    Auto,
    /// This value, above 0 and up to 1.
    Fixed(f64),
}

impl Trust {
    /// The word for [`Self::Auto`].
    pub(crate) const AUTO: &str = "auto";

    pub(crate) fn fixed(self) -> Option<f64> {
        if let Self::Fixed(trust) = self { Some(trust) } else { None }
    }
}

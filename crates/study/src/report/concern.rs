//! The doubts about a row, in words.

use sim::{Doubt, Lack};

use crate::fault::Conflict;
use crate::parameter::{Parameter, Spelling};

/// A doubt about the row of one point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Concern {
    /// Even the loosest threshold leaves the FER under ε.
    UnderTarget,
    /// The deadline alone takes the FER over ε.
    OverTarget,
    /// The counted errors rule out the estimate of the FER.
    #[non_exhaustive]
    Contradiction {
        /// The counted errors.
        errors: u64,
        /// The trials.
        trials: u64,
        /// The estimate.
        fer: f64,
    },
    /// Frames reached the length limit that applies when no deadline is given.
    #[non_exhaustive]
    DefaultLimit {
        /// The frames that did.
        timeouts: u64,
        /// The trials.
        trials: u64,
    },
    /// The run has met too little of something for its standard errors to hold.
    #[non_exhaustive]
    Unsupported {
        /// What it lacks, and how many trials would do.
        doubt: Doubt,
        /// The trials that it has.
        trials: u64,
    },
    /// The row has a deadline and comes from format version 1, whose FER misses rare late frames.
    UnweightedDeadline,
    /// The precision or the number of errors that was asked for is over an hour away. This comes
    /// early in the run.
    #[non_exhaustive]
    FarGoal {
        /// About how many trials it takes.
        trials: f64,
        /// The time that is left at the present speed.
        seconds: f64,
    },
    /// The rows of its seeds stay apart.
    NotPooled(Conflict),
    /// The point has no row, since its time was up before its pilot runs had ended.
    PilotOverTime,
    /// The point has no row to merge, since its sweep was cut short.
    NotRun,
    /// More wrong frames were handed over as good than the decoder's error probability allows.
    #[non_exhaustive]
    Undetected {
        /// The frames that were.
        undetected: u64,
        /// The trials.
        trials: u64,
        /// The bits of the check that they passed.
        check_bits: u32,
    },
    /// The return link loses more than ε/2 of the frames.
    #[non_exhaustive]
    NoisyEcho {
        /// The share that it loses.
        echo_fer: f64,
        /// The levels of the echo.
        levels: u8,
        /// Under a deadline, the fewer levels that should give the least FER.
        better: Option<u8>,
        /// Whether the deadline would take from fewer levels what they save on the return link.
        fewer_are_late: bool,
    },
    /// Under its deadline, more echo levels should give a lower FER, even with the echoes that they lose.
    #[non_exhaustive]
    FewLevels {
        /// The levels of the echo.
        levels: u8,
        /// Those that should give the least FER.
        better: u8,
    },
}

impl Concern {
    /// About how many trials would settle it, or 0 if trials are not the cure.
    pub(super) fn trials_needed(&self) -> f64 {
        if let Self::Unsupported { doubt, .. } = self { doubt.trials } else { 0.0 }
    }

    pub(super) fn describe(&self, spell: Spelling) -> String {
        match self {
            Self::UnderTarget => {
                "no threshold brings the FER up to epsilon, so the loosest is used".to_owned()
            }
            Self::OverTarget => {
                "the deadline alone takes the FER over epsilon, so the standard threshold is used"
                    .to_owned()
            }
            Self::Contradiction { errors, trials, fer } => format!(
                "{errors} counted errors in {trials} trials contradict fer = {fer:.2e}; do not \
                 trust this row"
            ),
            Self::DefaultLimit { timeouts, trials } => format!(
                "{timeouts} of {trials} frames reached the default length limit; {} sets another",
                spell(Parameter::MaxLength, None)
            ),
            Self::Unsupported { doubt, trials } => unsupported(*doubt, *trials),
            Self::UnweightedDeadline => format!(
                "this row is from format version 1, whose fer may be far too low under a deadline; \
                 run it again with another {}",
                spell(Parameter::Output, None)
            ),
            Self::FarGoal { trials, seconds } => format!(
                "its goal would take about {trials:.1e} trials, or {} at this speed; {} or {} ends \
                 it sooner",
                span(*seconds),
                spell(Parameter::Trials, None),
                spell(Parameter::MaxTime, None)
            ),
            Self::NotPooled(conflict) => {
                format!("the seeds are not pooled: {}", conflict.describe(spell))
            }
            Self::PilotOverTime => format!(
                "the time was up before the pilot run had ended, so there is no row; raise {}",
                spell(Parameter::MaxTime, None)
            ),
            Self::Undetected { undetected, trials, check_bits } => format!(
                "{undetected} of {trials} frames were wrong and handed over as good, which \
                 contradicts the decoder; {}{} would catch all but 2^-bits of them",
                if *check_bits > 0 { "more " } else { "" },
                spell(Parameter::CheckBits, None)
            ),
            Self::NoisyEcho { echo_fer, levels, better, fewer_are_late } => {
                let option = spell(Parameter::EchoLevels, None);
                let advice = match better {
                    _ if *levels == 2 => ", even with two levels".to_owned(),
                    Some(better) => {
                        format!("; fewer {option} would lose less, and {better} should err least")
                    }
                    None if *fewer_are_late => {
                        format!(
                            "; under this deadline, other {option} would gain little or err more"
                        )
                    }
                    None => format!("; fewer {option} would lose less"),
                };
                format!(
                    "the return link loses {echo_fer:.2e} of the frames, which is over half of \
                     epsilon{advice}"
                )
            }
            Self::FewLevels { levels, better } => format!(
                "with {levels} echo levels too many frames miss the deadline; {} should err less, \
                 though the return link then loses more",
                spell(Parameter::EchoLevels, Some(&better.to_string()))
            ),
            Self::NotRun => {
                "there is no row, as the sweep was cut short; its command resumes it".to_owned()
            }
        }
    }
}

fn unsupported(doubt: Doubt, trials: u64) -> String {
    let reason = match doubt.lack {
        Lack::Flips => {
            "have too few flips for the standard errors, so length and fer may be far off"
        }
        Lack::Errors => {
            "have too few errors for fer_se, so go by counted_fer_low and counted_fer_high"
        }
        Lack::EvenWeights => "give the late frames weights too uneven to trust fer and fer_se",
        Lack::Ensembles => "leave fer to a few ensembles, so it may be far too low",
        Lack::RareFrames => {
            "may have missed rare frames that would move length or fer by more than their standard errors"
        }
        _ => "are too few for the standard errors",
    };
    match doubt.trials {
        f64::INFINITY => format!("{trials} trials {reason}"),
        enough => format!("{trials} trials {reason}; about {} trials would do", rounded_up(enough)),
    }
}

/// With two digits, in a form that the option for the trials takes.
fn rounded_up(count: f64) -> String {
    let unit = 10_f64.powf(count.log10().floor() - 1.0).max(1.0);
    format!("{:.1e}", (count / unit).ceil() * unit)
}

/// In the largest unit of which it has two.
fn span(seconds: f64) -> String {
    let units = [("years", 31_557_600.0), ("days", 86_400.0), ("hours", 3600.0)];
    let fitting = units.into_iter().find(|(_, unit)| seconds >= 2.0 * unit);
    let (name, unit) = fitting.unwrap_or(("minutes", 60.0));
    match seconds / unit {
        count @ ..1e4 => format!("{count:.0} {name}"),
        count => format!("{count:.1e} {name}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_round_up_and_times_take_a_fitting_unit() {
        assert_eq!([101.0, 833_333.3, 9.95e4].map(rounded_up), ["1.1e2", "8.4e5", "1.0e5"]);
        let spans = [3600.0, 9e4, 1e6, 1e9, 1e15].map(span);
        assert_eq!(spans, ["60 minutes", "25 hours", "12 days", "32 years", "3.2e7 years"]);
    }
}

//! The checkers.

use bsc_channel::Bsc;

use crate::drift::drift;
use crate::{Condition, Group, Probability, Violation};

/// Drifts are sums of logarithms in `f64`, so they get this slack in bits even for exact input.
const LOGARITHM_SLACK: f64 = 1e-12;

/// Input that is not a partition of a posterior.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The numbers of probabilities and of sides differ.
    #[error("there must be one side a probability, not {0} probabilities and {1} sides")]
    Lengths(usize, usize),
    /// A probability, a mass or a tolerance is negative or not finite.
    #[error("a probability must be finite and 0 or more, not {0:?}")]
    Probability(f64),
    /// The total mass is 0, or too large for the number type.
    #[error("the total mass must be finite and above 0, not {0:?}")]
    Total(f64),
}

/// A posterior split into S0 and S1, ready to be checked.
///
/// ```
/// use partition::{Condition, Group, Partition};
///
/// // Three messages of 0.2 in S0, and four of 0.1 in S1.
/// let groups = [Group::new(false, 0.2, 3.0), Group::new(true, 0.1, 4.0)];
/// assert!(Partition::from_groups(groups)?.with_tolerance(1e-12)?.check_sed().is_ok());
///
/// let lopsided = Partition::from_slices(&[0.4, 0.3, 0.3], &[false, false, true])?;
/// assert_eq!(lopsided.check_sead().unwrap_err().condition, Condition::Sead);
/// # Ok::<(), partition::Error>(())
/// ```
///
/// The input may be in any order and is normalised. Messages of probability 0 are ignored. Each
/// check is linear in the number of groups, and exact in an exact number type, but for logarithms.
#[derive(Clone, Debug)]
pub struct Partition<T = f64> {
    groups: Vec<Group<T>>,
    /// P0 and P1.
    masses: [T; 2],
    tolerance: T,
}

impl<T: Probability> Partition<T> {
    /// One probability and one side a message: `false` is S0, `true` is S1.
    ///
    /// # Errors
    /// If the lengths differ, or as [`Self::from_groups`].
    pub fn from_slices(posterior: &[T], sides: &[bool]) -> Result<Self, Error> {
        if posterior.len() != sides.len() {
            return Err(Error::Lengths(posterior.len(), sides.len()));
        }
        let single = |(p, &side): (&T, &bool)| Group::with_mass(side, p.clone(), p.clone());
        Self::from_groups(posterior.iter().zip(sides).map(single))
    }

    /// A grouped posterior.
    ///
    /// # Errors
    /// If a number is negative or not finite, or there is no mass.
    pub fn from_groups(groups: impl IntoIterator<Item = Group<T>>) -> Result<Self, Error> {
        let mut groups: Vec<Group<T>> = groups.into_iter().collect();
        for group in &groups {
            require_probability(&group.probability)?;
            require_probability(&group.mass)?;
        }
        groups.retain(|group| !group.mass.is_zero());
        let total = mass_of(groups.iter());
        if groups.is_empty() || require_probability(&total).is_err() {
            return Err(Error::Total(total.approximate()));
        }
        for group in &mut groups {
            group.probability = group.probability.clone() / total.clone();
            group.mass = group.mass.clone() / total.clone();
        }
        let masses = [false, true].map(|side| mass_of(groups.iter().filter(|g| g.side == side)));
        Ok(Self { groups, masses, tolerance: T::zero() })
    }

    /// Lets each condition miss by `tolerance`, to allow for rounding. The default is 0.
    ///
    /// # Errors
    /// If `tolerance` is negative or not finite.
    pub fn with_tolerance(self, tolerance: T) -> Result<Self, Error> {
        require_probability(&tolerance)?;
        Ok(Self { tolerance, ..self })
    }

    /// P0, the mass of S0.
    pub fn p0(&self) -> T {
        self.masses[0].clone()
    }

    /// The difference condition of SEAD (Theorem 3): |P0 - P1| ≤ the least probability in S0.
    /// The theorem also needs [`Self::check_singleton`].
    ///
    /// # Errors
    /// [`Condition::Sead`].
    pub fn check_sead(&self) -> Result<(), Violation> {
        self.require(Condition::Sead, self.difference().abs() - self.least_of_s0())
    }

    /// SED (section II-A): 0 ≤ P0 - P1 ≤ the least probability in S0.
    ///
    /// # Errors
    /// [`Condition::SedSign`] or [`Condition::SedDifference`].
    pub fn check_sed(&self) -> Result<(), Violation> {
        self.require(Condition::SedSign, -self.difference())?;
        self.require(Condition::SedDifference, self.difference() - self.least_of_s0())
    }

    /// The singleton rule (Theorem 3): a message of probability 1/2 or more is alone in its set.
    ///
    /// # Errors
    /// [`Condition::Singleton`], with the mass of the messages that share its set.
    pub fn check_singleton(&self) -> Result<(), Violation> {
        self.leaders()
            .try_for_each(|group| self.require(Condition::Singleton, self.companions(group)))
    }

    /// The conditions of Theorem 1 on the steps of the log-likelihood ratios. Its condition that no
    /// step exceeds C2 is left out, because every partition meets it on this channel.
    ///
    /// # Errors
    /// The first to fail of [`Condition::PositiveDrift`], [`Condition::ConfirmationDrift`] and
    /// [`Condition::WeightedDrift`].
    pub fn check_drift(&self, channel: &Bsc) -> Result<(), Violation> {
        // A drift is a divergence. It is positive unless all other messages send the same symbol.
        if self.masses.iter().any(T::is_zero) {
            return Err(Violation { condition: Condition::PositiveDrift, excess: 0.0 });
        }
        let slack = LOGARITHM_SLACK + self.tolerance.approximate();
        let require = |condition, excess: f64| {
            if excess > slack { Err(Violation { condition, excess }) } else { Ok(()) }
        };
        for leader in self.leaders() {
            require(Condition::ConfirmationDrift, channel.c1() - self.drift_of(leader, channel))?;
        }
        require(Condition::WeightedDrift, channel.capacity() - self.weighted_drift(channel))
    }

    /// Σ ρ_j E[U_j(t+1) - U_j(t) | θ = j] in bits, which Theorem 1 needs to be at least C.
    pub fn weighted_drift(&self, channel: &Bsc) -> f64 {
        self.groups
            .iter()
            .map(|group| group.mass.approximate() * self.drift_of(group, channel))
            .sum()
    }

    fn drift_of(&self, group: &Group<T>, channel: &Bsc) -> f64 {
        let opponents = &self.masses[usize::from(!group.side)];
        drift(self.companions(group).approximate(), opponents.approximate(), channel)
    }

    /// The mass of the messages that share a set with one message of `group`.
    fn companions(&self, group: &Group<T>) -> T {
        self.masses[usize::from(group.side)].clone() - group.probability.clone()
    }

    /// The groups whose messages have probability 1/2 or more.
    fn leaders(&self) -> impl Iterator<Item = &Group<T>> {
        self.groups.iter().filter(|group| {
            group.probability.clone() + group.probability.clone()
                >= T::one() + self.tolerance.clone()
        })
    }

    fn difference(&self) -> T {
        self.masses[0].clone() - self.masses[1].clone()
    }

    fn least_of_s0(&self) -> T {
        let s0 = self.groups.iter().filter(|group| !group.side).map(|group| &group.probability);
        s0.reduce(|least, p| if p < least { p } else { least }).cloned().unwrap_or_else(T::zero)
    }

    fn require(&self, condition: Condition, excess: T) -> Result<(), Violation> {
        if excess > self.tolerance {
            return Err(Violation { condition, excess: excess.approximate() });
        }
        Ok(())
    }
}

fn mass_of<'a, T: Probability>(groups: impl Iterator<Item = &'a Group<T>>) -> T {
    groups.fold(T::zero(), |sum, group| sum + group.mass.clone())
}

fn require_probability<T: Probability>(value: &T) -> Result<(), Error> {
    // Infinity and NaN are the values that do not give 0 when multiplied by 0.
    if *value >= T::zero() && (value.clone() * T::zero()).is_zero() {
        Ok(())
    } else {
        Err(Error::Probability(value.approximate()))
    }
}

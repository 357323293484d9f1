//! What a partition rule is, and the numbers that it works in.

use std::fmt::Debug;

use bsc_channel::Bsc;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

/// A number type for probabilities: `f64`, or an exact one such as `num_rational::BigRational`.
pub trait Probability:
    Signed + Clone + PartialOrd + FromPrimitive + ToPrimitive + Debug + Send + Sync + 'static
{
    /// The nearest `f64`, or NaN if there is none.
    fn approximate(&self) -> f64 {
        self.to_f64().unwrap_or(f64::NAN)
    }
}

impl<T> Probability for T where
    T: Signed + Clone + PartialOrd + FromPrimitive + ToPrimitive + Debug + Send + Sync + 'static
{
}

/// A way to split the messages into S0, which send 0, and S1, which send 1.
///
/// The encoder and the decoder each run the rule, so its result must depend on its arguments alone.
pub trait Rule<T = f64>: Debug + Send + Sync {
    /// Sets `sides[i]` to the symbol that message `i` sends: `false` for S0, `true` for S1.
    ///
    /// `posterior` adds up to 1 and is sorted, most likely first. `sides` is as long as `posterior`.
    fn split(&self, posterior: &[T], channel: &Bsc, sides: &mut [bool]);

    /// The most messages that the rule can split. An engine refuses to be built for more.
    fn max_messages(&self) -> usize {
        usize::MAX
    }
}

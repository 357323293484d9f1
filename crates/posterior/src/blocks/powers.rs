//! The weights of the levels.

use crate::wide::Wide;

/// The powers of one number.
#[derive(Debug)]
pub(crate) struct Powers {
    /// The two parts of the first powers are apart, for vectors to load.
    mantissas: [f64; Self::TABLED],
    exponents: [i64; Self::TABLED],
    stride: Wide,
}

impl Powers {
    const TABLED: usize = 2048;

    pub(crate) fn new(base: f64) -> Self {
        let mut powers = Self { mantissas: [1.0; _], exponents: [0; _], stride: Wide::ONE };
        for (mantissa, exponent) in powers.mantissas.iter_mut().zip(&mut powers.exponents) {
            (*mantissa, *exponent) = (powers.stride.mantissa, powers.stride.exponent);
            powers.stride = powers.stride * Wide::from(base);
        }
        powers
    }

    #[inline(always)]
    pub(crate) fn get(&self, n: usize) -> Wide {
        if n < Self::TABLED { self.near(n) } else { self.far(n) }
    }

    /// The mantissas and the exponents of the powers from the `first` on, as far as the table goes.
    #[inline(always)]
    pub(crate) fn tabled(&self, first: usize) -> (&[f64], &[i64]) {
        let first = first.min(Self::TABLED);
        (&self.mantissas[first..], &self.exponents[first..])
    }

    #[inline(always)]
    fn near(&self, n: usize) -> Wide {
        Wide { exponent: self.exponents[n], mantissa: self.mantissas[n] }
    }

    #[cold]
    #[inline(never)]
    fn far(&self, n: usize) -> Wide {
        self.near(n % Self::TABLED) * self.stride.pow(n / Self::TABLED)
    }
}

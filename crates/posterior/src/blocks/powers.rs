//! The weights of the levels.

use crate::wide::Wide;

/// The powers of one number.
#[derive(Debug)]
pub(crate) struct Powers {
    low: [Wide; Self::TABLED],
    stride: Wide,
}

impl Powers {
    const TABLED: usize = 2048;

    pub(crate) fn new(base: f64) -> Self {
        let mut low = [Wide::ONE; Self::TABLED];
        for n in 1..Self::TABLED {
            low[n] = low[n - 1] * Wide::from(base);
        }
        Self { stride: low[Self::TABLED - 1] * Wide::from(base), low }
    }

    #[inline(always)]
    pub(crate) fn get(&self, n: usize) -> Wide {
        if n < Self::TABLED { self.low[n] } else { self.far(n) }
    }

    #[cold]
    #[inline(never)]
    fn far(&self, n: usize) -> Wide {
        self.low[n % Self::TABLED] * self.stride.pow(n / Self::TABLED)
    }
}

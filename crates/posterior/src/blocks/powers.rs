//! The weights of the levels.
//!
//! The protocols fix how a power is rounded: by repeated multiplication under [`PERIOD`], and by
//! squaring for the multiples of that. A short code tables only the powers that it often needs.

use crate::wide::Wide;

const PERIOD: usize = 2048;
/// Past the table, one power in this many is kept.
const GAP: usize = 16;

/// The powers of one number.
#[derive(Debug)]
pub(crate) struct Powers {
    base: Wide,
    table: Vec<Wide>,
    /// The powers of the multiples of [`GAP`], up to [`PERIOD`].
    sparse: Box<[Wide]>,
}

impl Powers {
    /// `tabled` of them are quick to get. It changes no value.
    pub(crate) fn new(base: f64, tabled: usize) -> Self {
        let base = Wide::from(base);
        let all = std::iter::successors(Some(Wide::ONE), |&power| Some(power * base));
        let mut table = Vec::with_capacity(tabled.min(PERIOD));
        table.extend(all.clone().take(tabled.min(PERIOD)));
        Self { base, table, sparse: all.take(PERIOD + 1).step_by(GAP).collect() }
    }

    #[inline(always)]
    pub(crate) fn get(&self, n: usize) -> Wide {
        if let Some(&power) = self.table.get(n) { power } else { self.far(n) }
    }

    /// The powers from the `first` on, as far as the table goes.
    #[inline(always)]
    pub(crate) fn tabled(&self, first: usize) -> &[Wide] {
        self.table.get(first..).unwrap_or_default()
    }

    #[cold]
    #[inline(never)]
    fn far(&self, n: usize) -> Wide {
        let rest = n % PERIOD;
        let near = match self.table.get(rest) {
            Some(&power) => power,
            None => (0..rest % GAP).fold(self.sparse[rest / GAP], |power, _| power * self.base),
        };
        near * self.sparse[PERIOD / GAP].pow(n / PERIOD)
    }
}

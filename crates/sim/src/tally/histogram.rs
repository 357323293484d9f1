//! The lengths of the frames, in symbols or in packets, in a bounded number of bins.
//!
//! A bin is 2^s symbols wide, for the least s at which the bins cover the shortest frame and the
//! longest. So s depends on those two alone, and any grouping of the frames gives one histogram.

use std::fmt;

use codec::Code;

const MAX_BINS: u64 = 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Histogram {
    shortest: u64,
    longest: u64,
    /// The first length and the count of each bin that has frames, in rising order.
    bins: Vec<(u64, u64)>,
}

impl Histogram {
    /// From lengths in rising order, each with its count.
    pub(super) fn new(bins: Vec<(u64, u64)>) -> Self {
        let length = |bin: Option<&(u64, u64)>| bin.map_or(0, |bin| bin.0);
        let mut histogram =
            Self { shortest: length(bins.first()), longest: length(bins.last()), bins };
        histogram.join_bins();
        histogram
    }

    /// What [`Self::new`] takes, from the `lengths` of single frames.
    pub(super) fn count(lengths: &mut [u64]) -> Vec<(u64, u64)> {
        lengths.sort_unstable();
        lengths.chunk_by(u64::eq).map(|same| (same[0], same.len() as u64)).collect()
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.shortest = self.shortest.min(other.shortest);
        self.longest = self.longest.max(other.longest);
        self.bins.extend(&other.bins);
        self.bins.sort();
        self.join_bins();
    }

    pub(super) fn shortest(&self) -> u64 {
        self.shortest
    }

    pub(super) fn longest(&self) -> u64 {
        self.longest
    }

    pub(super) fn bin_width(&self) -> u64 {
        let fits = |shift: &u32| (self.longest >> shift) - (self.shortest >> shift) < MAX_BINS;
        1 << (0..63).find(fits).unwrap_or(63)
    }

    /// The length of the `rank`th shortest frame, rounded up to the end of its bin.
    pub(super) fn value_of(&self, rank: u64) -> u64 {
        let mut frames = 0_u64;
        let bin = self.bins.iter().find(|(_, count)| {
            frames = frames.saturating_add(*count);
            frames >= rank
        });
        bin.map_or(self.longest, |(first, _)| (first + self.bin_width() - 1).min(self.longest))
    }

    /// Reads what [`fmt::Display`] wrote, if it holds `frames` frames.
    pub(super) fn parse(text: &str, frames: u64) -> Option<Self> {
        let number = |text: &str, most| text.parse().ok().filter(|&number: &u64| number <= most);
        let mut parts = text.split('+');
        let (shortest, longest) = parts.next()?.split_once(':')?;
        let longest = number(longest, Code::MAX_LENGTH)?;
        let mut histogram =
            Self { shortest: number(shortest, longest)?, longest, bins: Vec::new() };
        let width = histogram.bin_width();
        let (mut next, mut left) = (histogram.shortest / width, frames);
        histogram.bins.reserve_exact(parts.clone().count());
        for part in parts {
            let (skipped, count) = part.split_once(':').unwrap_or(("0", part));
            let (bin, count) = (next + number(skipped, MAX_BINS)?, number(count, left)?);
            histogram.bins.push((bin * width, count));
            (next, left) = (bin + 1, left - count);
        }
        (left == 0 && next == longest / width + 1).then_some(histogram)
    }

    fn join_bins(&mut self) {
        let width = self.bin_width();
        self.bins.iter_mut().for_each(|(first, _)| *first &= !(width - 1));
        self.bins.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            earlier.1 = earlier.1.saturating_add(if same { later.1 } else { 0 });
            same
        });
    }
}

/// `shortest:longest`, then `+count` for each bin, or `+n:count` after n empty ones.
impl fmt::Display for Histogram {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.shortest, self.longest)?;
        let width = self.bin_width();
        let mut next = self.shortest / width;
        for (first, count) in &self.bins {
            match first / width - next {
                0 => write!(formatter, "+{count}")?,
                skipped => write!(formatter, "+{skipped}:{count}")?,
            }
            next = first / width + 1;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    fn histogram(lengths: &[u64]) -> Histogram {
        let mut bins: Vec<_> = lengths.iter().map(|&length| (length, 1)).collect();
        bins.sort_unstable();
        Histogram::new(bins)
    }

    #[test]
    fn any_grouping_gives_the_sorted_lengths_to_within_a_bin() {
        let mut random = Pcg64Mcg::new(1);
        for spread in [1, 2, 1000, 1024, 1025, 2049, 77_777, 100_000_000] {
            let start = random.random_range(0..100_000);
            let mut lengths: Vec<u64> =
                (0..5000).map(|_| start + random.random_range(0..spread)).collect();
            let whole = histogram(&lengths);
            let mut merged = histogram(&lengths[..1]);
            lengths[1..].chunks(700).for_each(|part| merged.merge(&histogram(part)));
            assert_eq!(merged, whole);
            assert_eq!(Histogram::parse(&whole.to_string(), 5000), Some(merged));
            assert!(whole.bins.len() <= 1024 && whole.bin_width() <= (spread / 511).max(1));
            assert!(spread > 1024 || whole.bin_width() == 1);

            lengths.sort_unstable();
            for (rank, length) in (1..).zip(lengths) {
                assert!((length..length + whole.bin_width()).contains(&whole.value_of(rank)));
            }
        }
    }

    #[test]
    fn text_that_does_not_add_up_is_refused() {
        assert_eq!(Histogram::parse("4:7+2+2:1", 3), Some(histogram(&[4, 4, 7])));
        for text in ["", "4:7", "7:4+3", "4:7+2+2:2", "4:7+1+2:1", "4:7+2+1:1", "4:7+2+3:1"] {
            assert_eq!(Histogram::parse(text, 3), None, "{text}");
        }
    }
}

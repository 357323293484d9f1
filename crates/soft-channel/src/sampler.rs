//! Draws from a table by Walker's alias method.
//!
//! The top bits of a random word pick a bucket, and the rest choose between its two outputs. The
//! buckets are filled in integers, so each probability is its weight to within 2^-63.

use std::sync::Arc;

/// A distribution over signed numbers of steps. A draw is one look-up and one comparison.
///
/// ```
/// let sampler = soft_channel::Sampler::new([(5, 3.0), (-5, 1.0)]).unwrap();
/// let flips = (0..16).filter(|i| sampler.draw(i << 60) == -5).count();
/// assert_eq!(flips, 4);
/// ```
///
/// It serves to draw a channel's outputs with other weights, for importance sampling. Clones share
/// their storage.
#[derive(Clone, Debug, PartialEq)]
pub struct Sampler {
    buckets: Arc<[Bucket]>,
    index_bits: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Bucket {
    /// How many of the bucket's words give its own output, which is the first. The rest give the
    /// second.
    own: u64,
    outputs: [i16; 2],
}

impl Sampler {
    /// Draws each output in proportion to its weight. `None` if a weight is negative or NaN, or if
    /// their sum is 0 or infinite.
    pub fn new(weights: impl IntoIterator<Item = (i16, f64)>) -> Option<Self> {
        const WORDS: u64 = 1 << 63;
        let weights: Vec<_> = weights.into_iter().collect();
        let total: f64 = weights.iter().map(|&(_, weight)| weight).sum();
        if !(total > 0.0 && total.is_finite() && weights.iter().all(|&(_, weight)| weight >= 0.0)) {
            return None;
        }
        let bucket = |&(output, weight): &(i16, f64)| Bucket {
            own: (weight / total * WORDS as f64).round() as u64,
            outputs: [output; 2],
        };
        let mut buckets: Vec<_> = weights.iter().map(bucket).collect();
        let counted: u64 = buckets.iter().map(|bucket| bucket.own).sum();
        let likeliest = buckets.iter_mut().max_by_key(|bucket| bucket.own)?;
        likeliest.own = WORDS - (counted - likeliest.own);
        buckets.resize(buckets.len().next_power_of_two(), Bucket { own: 0, outputs: [0; 2] });

        let index_bits = buckets.len().ilog2();
        let room = WORDS >> index_bits;
        let (mut light, mut heavy): (Vec<_>, Vec<_>) =
            (0..buckets.len()).partition(|&i| buckets[i].own < room);
        while let (Some(taker), Some(&giver)) = (light.pop(), heavy.last()) {
            buckets[taker].outputs[1] = buckets[giver].outputs[0];
            buckets[giver].own -= room - buckets[taker].own;
            if buckets[giver].own < room {
                light.extend(heavy.pop());
            }
        }
        Some(Self { buckets: buckets.into(), index_bits })
    }

    /// The output for `random`, a uniform word.
    #[inline]
    pub fn draw(&self, random: u64) -> i16 {
        let (word, low_bits) = (random >> 1, 63 - self.index_bits);
        let bucket = &self.buckets[(word >> low_bits) as usize];
        bucket.outputs[usize::from(word & ((1 << low_bits) - 1) >= bucket.own)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_buckets_hold_each_weight_even_a_tiny_one() {
        let weights = [(0, 0.3), (1, 0.0), (2, 0.45), (-2, 1e-15), (7, 0.25 - 1e-15)];
        let sampler = Sampler::new(weights).unwrap();
        let room = 1 << (63 - sampler.index_bits);
        for (output, weight) in weights {
            let shares = |b: &Bucket| [(b.outputs[0], b.own), (b.outputs[1], room - b.own)];
            let shares = sampler.buckets.iter().flat_map(shares).filter(|&(o, _)| o == output);
            let words: u64 = shares.map(|(_, words)| words).sum();
            let expected = weight * 2.0_f64.powi(63);
            assert!((words as f64 - expected).abs() <= 0.5 + 1e-15 * expected, "{output}");
        }
    }

    #[test]
    fn weights_that_are_no_distribution_are_refused() {
        for weights in [&[][..], &[0.0], &[1.0, -0.5], &[1.0, f64::NAN], &[f64::INFINITY]] {
            assert_eq!(Sampler::new(weights.iter().map(|&weight| (1, weight))), None);
        }
    }
}

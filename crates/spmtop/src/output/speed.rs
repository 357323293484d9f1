//! The frames a second, for the progress bar.

use std::time::Duration;

/// A speed is the mean over at least this long.
const WINDOW: Duration = Duration::from_millis(500);

/// The frames and the time at the start of the present window.
#[derive(Default)]
pub(super) struct Speed {
    frames: u64,
    time: Duration,
}

impl Speed {
    /// Takes the frames so far, and gives the speed in words at the end of each window.
    pub(super) fn update(&mut self, frames: u64, time: Duration) -> Option<String> {
        let (done, taken) = (frames.saturating_sub(self.frames), time.saturating_sub(self.time));
        (done > 0 && taken >= WINDOW).then(|| {
            *self = Self { frames, time };
            match done as f64 / taken.as_secs_f64() {
                speed @ ..10.0 => format!("{speed:.2} frames/s"),
                speed => format!("{speed:.0} frames/s"),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_window_has_its_own_speed_and_waits_for_a_frame() {
        let mut speed = Speed::default();
        let shown = [(100, 100), (5000, 1000), (5000, 2000), (5001, 5000)]
            .map(|(frames, time)| speed.update(frames, Duration::from_millis(time)));
        assert_eq!(
            shown.map(Option::unwrap_or_default),
            ["", "5000 frames/s", "", "0.25 frames/s"]
        );
    }
}

//! Sends a file from this process to a child process, through a noisy channel with feedback.
//!
//! ```sh
//! cargo run --release -p codec --example file_link -- INPUT OUTPUT [ECHO_DELAY_MS]
//! ```
//!
//! Only channel symbols go down one pipe, and only their echo comes back up the other. Even the
//! size of the file travels as coded bits, at the front of the first frame.
//!
//! The file goes with the packets engine. One more frame follows with the levels engine, to compare
//! the time that a frame takes when each echo is delayed.

mod lanes;
mod receiver;
mod sender;

use std::error::Error;
use std::ffi::OsStr;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;
use std::{env, fs, io};

use bsc_channel::Noise;
use codec::{Bsc, Code, Engine, ErrorTarget, RoundTrip};
use rand_pcg::Pcg64Mcg;

use crate::sender::Usage;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const FRAME_BYTES: usize = 125;
/// The first frame begins with the size of the file, as a big-endian `u64`.
const HEADER_BYTES: usize = 8;

/// What the two ends agree on beforehand: K = 1000, C = 0.5, ε = 1e-12, and the two engines.
///
/// Interleaving fills the wait for an echo, so the packets are sized for the highest rate. A link
/// that sends one frame at a time would give its real round trip.
fn agreed_codes() -> Result<[Code; 2]> {
    let builder =
        Code::builder(8 * FRAME_BYTES, Bsc::from_capacity(0.5)?, ErrorTarget::new(1e-12)?);
    Ok([builder.clone().engine(Engine::Packets(RoundTrip::default())).build()?, builder.build()?])
}

fn main() -> ExitCode {
    let result = match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag, output, delay] if flag == "--receive" => run_receiver(output.as_ref(), delay),
        [input, output] => run_sender(input.as_ref(), output.as_ref(), "0".as_ref()),
        [input, output, delay] => run_sender(input.as_ref(), output.as_ref(), delay),
        _ => Err("usage: file_link INPUT OUTPUT [ECHO_DELAY_MS]".into()),
    };
    if let Err(error) = result {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn parse_delay(text: &OsStr) -> Result<Duration> {
    match text.to_str().and_then(|text| text.parse::<f64>().ok()) {
        Some(delay @ 0.0..=1000.0) => Ok(Duration::from_secs_f64(delay.abs() / 1e3)),
        _ => Err(format!("the echo delay must be from 0 to 1000 ms, not {text:?}").into()),
    }
}

fn receive_both(
    delay: Duration,
    mut forward: impl Read,
    mut feedback: impl Write,
) -> Result<Vec<u8>> {
    let [packets, levels] = agreed_codes()?;
    let data = receiver::receive(&packets, delay, &mut forward, &mut feedback)?;
    receiver::receive(&levels, delay, forward, feedback)?;
    Ok(data)
}

fn send_both(data: &[u8], mut forward: impl Write, mut feedback: impl Read) -> Result<[Usage; 2]> {
    let [packets, levels] = agreed_codes()?;
    let noise = || Noise::new((*packets.channel()).into(), Pcg64Mcg::new(1));
    let file = sender::send(&packets, data, noise(), &mut forward, &mut feedback)?;
    Ok([file, sender::send(&levels, &[], noise(), forward, feedback)?])
}

fn run_receiver(output: &Path, delay: &OsStr) -> Result<()> {
    let data = receive_both(parse_delay(delay)?, io::stdin().lock(), io::stdout().lock())?;
    Ok(fs::write(output, data).map_err(|error| format!("{}: {error}", output.display()))?)
}

fn run_sender(input: &Path, output: &Path, delay: &OsStr) -> Result<()> {
    parse_delay(delay)?;
    let data = fs::read(input).map_err(|error| format!("{}: {error}", input.display()))?;
    let mut child = Command::new(env::current_exe()?)
        .args(["--receive".as_ref(), output.as_os_str(), delay])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let (forward, feedback) = child.stdin.take().zip(child.stdout.take()).ok_or("no pipes")?;

    let [packets, levels] = send_both(&data, forward, feedback)?;
    if !child.wait()?.success() {
        return Err("the receiver failed".into());
    }
    println!(
        "{} bytes in {} symbols and {} round trips: rate {:.4} at capacity 0.5000",
        data.len(),
        packets.symbols,
        packets.round_trips,
        packets.rate(&data),
    );
    for (engine, Usage { first_frame: (rounds, time), .. }) in
        [("packets", packets), ("levels", levels)]
    {
        println!("one frame with {engine}: {rounds} round trips in {time:.1?}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// Runs the receiver on a thread, over real pipes, and returns the rate.
    fn transfer(size: usize) -> f64 {
        let mut random = Pcg64Mcg::new(size as u128);
        let data: Vec<u8> = (0..size).map(|_| random.random()).collect();
        let ((forward_out, forward_in), (feedback_out, feedback_in)) =
            (io::pipe().unwrap(), io::pipe().unwrap());
        let receiver =
            std::thread::spawn(|| receive_both(Duration::ZERO, forward_out, feedback_in));
        let [packets, levels] = send_both(&data, forward_in, feedback_out).unwrap();
        assert!(receiver.join().unwrap().unwrap() == data);
        assert!(20 * packets.first_frame.0 < levels.first_frame.0);
        packets.rate(&data)
    }

    #[test]
    fn a_megabyte_arrives_intact_near_capacity() {
        assert!(transfer(1 << 20) > 0.49);
    }

    #[test]
    fn empty_files_and_partial_frames_arrive_intact() {
        assert_eq!(transfer(0), 0.0);
        for size in [1, 117, 118, 1000] {
            assert!(transfer(size) > 0.0);
        }
    }
}

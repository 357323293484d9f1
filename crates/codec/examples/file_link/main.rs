//! Sends a file from this process to a child process, through a Gaussian channel with feedback.
//!
//! ```sh
//! cargo run --release -p codec --example file_link -- INPUT OUTPUT [ECHO_DELAY_MS [FAULT,...]]
//! ```
//!
//! Packets go down one pipe as LLRs, and echoes and receipts come back up the other. Echoes may be
//! damaged, but the line spares the headers, and the rate does not count them. Both ends follow
//! `rules.rs`. The size of the file travels as coded bits, as a big-endian `u64` in front of it.
//!
//! The faults are `fades`, `bursts`, `outage`, `dead` and `echoes`: see `line.rs`. OUTPUT is written
//! only when every message has passed its check.

mod line;
mod receiver;
mod rules;
mod sender;
mod wire;

use std::error::Error;
use std::ffi::OsStr;
use std::io::BufReader;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, io};

use codec::ErrorTarget;
use codec::soft::{Code, EchoLevels};

use crate::line::{CAPACITY, Fault, Line};
use crate::sender::Tally;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const MESSAGE_BYTES: usize = 125;
/// This many frames take turns, and one round trip serves them all.
const FRAMES_AT_ONCE: usize = 256;

/// What the two ends agree on beforehand.
///
/// The check makes a frame safe, so ε need only make resending rare. Other frames fill the wait for an
/// echo and headers are free here, so the round trip stays 0. The default step suits seven levels at
/// 0 dB. The limit lets a frame through down to a capacity of 0.07.
fn agreed_code() -> Result<Code> {
    let builder = Code::builder(8 * MESSAGE_BYTES, ErrorTarget::new(1e-4)?);
    let builder = builder.check_bits(32).scramble().echo_levels(EchoLevels::new(7)?);
    Ok(builder.max_length(16_000).build()?)
}

fn main() -> ExitCode {
    let result = match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag, output, delay] if flag == "--receive" => run_receiver(output.as_ref(), delay),
        [input, output, options @ ..] if options.len() <= 2 => {
            let delay = options.first().map_or("0".as_ref(), AsRef::as_ref);
            run_sender(input.as_ref(), output.as_ref(), delay, options.get(1).map(AsRef::as_ref))
        }
        _ => Err("usage: file_link INPUT OUTPUT [ECHO_DELAY_MS [FAULT,...]]".into()),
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

fn parse_faults(list: &OsStr) -> Result<Vec<Fault>> {
    list.to_string_lossy().split(',').map(Fault::parse).collect()
}

fn run_receiver(output: &Path, delay: &OsStr) -> Result<()> {
    receive_file(output, parse_delay(delay)?, io::stdin().lock(), io::stdout().lock())
}

fn receive_file(
    output: &Path,
    delay: Duration,
    forward: impl io::BufRead,
    feedback: impl io::Write,
) -> Result<()> {
    let data = receiver::receive(&agreed_code()?, delay, forward, feedback)?;
    Ok(fs::write(output, data).map_err(|error| format!("{}: {error}", output.display()))?)
}

fn run_sender(input: &Path, output: &Path, delay: &OsStr, faults: Option<&OsStr>) -> Result<()> {
    parse_delay(delay)?;
    let mut line = Line::new(&faults.map(parse_faults).transpose()?.unwrap_or_default());
    let data = fs::read(input).map_err(|error| format!("{}: {error}", input.display()))?;
    let mut child = Command::new(env::current_exe()?)
        .args(["--receive".as_ref(), output.as_os_str(), delay])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let (forward, feedback) = child.stdin.take().zip(child.stdout.take()).ok_or("no pipes")?;

    let start = Instant::now();
    let sent = sender::send(&agreed_code()?, &data, &mut line, forward, BufReader::new(feedback));
    let status = child.wait()?;
    let Tally { frames, failed_frames, repeated_packets, echo_bytes } = sent?;
    if !status.success() {
        return Err("the receiver failed".into());
    }
    let (bytes, Line { symbols, rounds, .. }) = (data.len(), line);
    let rate = 8.0 * bytes as f64 / symbols as f64;
    println!(
        "{bytes} bytes in {symbols} symbols, {rounds} round trips and {:.1?}",
        start.elapsed()
    );
    println!("rate {rate:.4}, where a line with no fault has capacity {CAPACITY}");
    println!("{failed_frames} of {frames} frames failed; {repeated_packets} packets were repeated");
    let echo = echo_bytes as f64 / frames as f64;
    println!(
        "{echo:.0} bytes of echo per frame, {:.1} times its message of {MESSAGE_BYTES}",
        echo / MESSAGE_BYTES as f64
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    /// Runs the receiver on a thread, over real pipes. Gives the rate and the sender's tally.
    fn transfer(data: &[u8], faults: &[Fault]) -> Result<(f64, Tally)> {
        let ((forward_out, forward_in), (feedback_out, feedback_in)) = (io::pipe()?, io::pipe()?);
        let (folder, mut line) = (tempfile::tempdir()?, Line::new(faults));
        let output = folder.path().join("output");
        let (tally, received) = std::thread::scope(|scope| {
            let forward = BufReader::new(forward_out);
            let receiver =
                scope.spawn(|| receive_file(&output, Duration::ZERO, forward, feedback_in));
            let (code, feedback) = (agreed_code().unwrap(), BufReader::new(feedback_out));
            (sender::send(&code, data, &mut line, forward_in, feedback), receiver.join().unwrap())
        });
        let expected = received.is_ok().then_some(data);
        assert!(fs::read(output).ok().as_deref() == expected, "{faults:?}");
        let tally = tally?;
        received.map(|()| (8.0 * data.len() as f64 / line.symbols as f64, tally))
    }

    fn random_bytes(size: usize) -> Vec<u8> {
        Pcg64Mcg::new(size as u128).random_iter().take(size).collect()
    }

    /// The check takes 3% of the capacity, the stop 1%, and seven levels 3%. An echo has
    /// log2(7) bits a symbol, and under 3 bytes more in each of some 20 rounds.
    #[test]
    fn more_frames_than_take_turns_arrive_intact_near_capacity_with_a_short_echo() {
        let (rate, tally) = transfer(&random_bytes(50_000), &[]).unwrap();
        assert!((0.91..0.95).contains(&(rate / CAPACITY)), "{rate}");
        let digit_bytes = 50_000.0 / rate * 7_f64.log2();
        assert!((1.0..1.1).contains(&(tally.echo_bytes as f64 / digit_bytes)), "{tally:?}");
    }

    #[test]
    fn empty_files_and_partial_frames_arrive_intact() {
        for size in [0, 1, 117, 118, 1000] {
            transfer(&random_bytes(size), &[]).unwrap();
        }
    }

    #[test]
    fn a_file_arrives_intact_through_each_fault_and_all_together() {
        use Fault::{Bursts, Echoes, Fades, Outage};
        let data = [random_bytes(2000), vec![0; 2000]].concat();
        for faults in [&[Fades][..], &[Bursts], &[Outage], &[Fades, Bursts, Outage, Echoes]] {
            let (_, tally) = transfer(&data, faults).unwrap();
            assert!(tally.failed_frames > 0 || !faults.contains(&Outage), "{faults:?}");
        }
    }

    #[test]
    fn a_damaged_echo_costs_a_repeat_and_not_the_frame() {
        let (_, tally) = transfer(&random_bytes(10_000), &[Fault::Echoes]).unwrap();
        assert!(tally.repeated_packets > 0 && tally.failed_frames == 0, "{tally:?}");
    }

    #[test]
    fn a_dead_line_gives_an_error_and_no_file() {
        let error = transfer(&random_bytes(1000), &[Fault::Dead]).unwrap_err();
        assert!(error.to_string().starts_with("the line is dead"), "{error}");
    }
}

//! Sends a file from this process to a child process, through a Gaussian channel with feedback.
//!
//! ```sh
//! cargo run --release -p codec --example file_link -- INPUT OUTPUT [ECHO_DELAY_MS [FAULT,...]]
//! ```
//!
//! Only LLRs go down one pipe. Echoes and requests for frames come back up the other, and may be
//! damaged. Even the size of the file travels as coded bits, at the front of the first frame.
//!
//! The faults are `fades`, `bursts`, `outage`, `dead` and `echoes`: see `line.rs`. OUTPUT is written
//! only when every frame has passed its check.

mod line;
mod receiver;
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
use codec::soft::Code;

use crate::line::{CAPACITY, Fault, Line};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const FRAME_BYTES: usize = 125;
/// The first frame begins with the size of the file, as a big-endian `u64`.
const HEADER_BYTES: usize = 8;

/// What the two ends agree on beforehand. The channel is no part of it.
///
/// The check makes a frame safe, so ε need only make resending rare. The lanes fill the wait for an
/// echo, so the packets are sized for the highest rate; a link that sends one frame at a time would
/// give its real round trip. The limit lets a frame through down to a capacity of 0.07.
fn agreed_code() -> Result<Code> {
    let builder = Code::builder(8 * FRAME_BYTES, ErrorTarget::new(1e-4)?);
    Ok(builder.check_bits(32).max_length(16_000).build()?)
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
    let resent =
        sender::send(&agreed_code()?, &data, &mut line, forward, BufReader::new(feedback))?;
    if !child.wait()?.success() {
        return Err("the receiver failed".into());
    }
    let (bytes, Line { symbols, rounds, .. }) = (data.len(), line);
    let rate = 8.0 * bytes as f64 / symbols as f64;
    println!(
        "{bytes} bytes in {symbols} symbols, {rounds} round trips and {:.1?}",
        start.elapsed()
    );
    println!(
        "rate {rate:.4}, where a line with no fault has capacity {CAPACITY}; {resent} frames sent again"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_pcg::Pcg64Mcg;

    use super::*;

    /// Runs the receiver on a thread, over real pipes. Gives the rate and the frames sent again.
    fn transfer(data: &[u8], faults: &[Fault]) -> Result<(f64, usize)> {
        let ((forward_out, forward_in), (feedback_out, feedback_in)) = (io::pipe()?, io::pipe()?);
        let (folder, mut line) = (tempfile::tempdir()?, Line::new(faults));
        let output = folder.path().join("output");
        let (resent, received) = std::thread::scope(|scope| {
            let forward = BufReader::new(forward_out);
            let receiver =
                scope.spawn(|| receive_file(&output, Duration::ZERO, forward, feedback_in));
            let (code, feedback) = (agreed_code().unwrap(), BufReader::new(feedback_out));
            (sender::send(&code, data, &mut line, forward_in, feedback), receiver.join().unwrap())
        });
        let expected = received.is_ok().then_some(data);
        assert!(fs::read(output).ok().as_deref() == expected, "{faults:?}");
        received?;
        Ok((8.0 * data.len() as f64 / line.symbols as f64, resent?))
    }

    fn random_bytes(size: usize) -> Vec<u8> {
        Pcg64Mcg::new(size as u128).random_iter().take(size).collect()
    }

    /// The check takes 3% of the capacity, and the stop 1%.
    #[test]
    fn more_frames_than_lanes_arrive_intact_near_capacity() {
        let (rate, _) = transfer(&random_bytes(50_000), &[]).unwrap();
        assert!((0.94..0.98).contains(&(rate / CAPACITY)), "{rate}");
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
        transfer(&data, &[Fades]).unwrap();
        for faults in [&[Bursts][..], &[Outage], &[Echoes], &[Fades, Bursts, Outage, Echoes]] {
            let (_, resent) = transfer(&data, faults).unwrap();
            assert!(resent > 0 || faults == [Bursts], "{faults:?}");
        }
    }

    #[test]
    fn a_dead_line_gives_an_error_and_no_file() {
        let error = transfer(&random_bytes(1000), &[Fault::Dead]).unwrap_err();
        assert!(error.to_string().starts_with("the line is dead"), "{error}");
    }
}

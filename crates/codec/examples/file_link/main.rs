//! Sends a file from this process to a child process, through a noisy channel with feedback.
//!
//! ```sh
//! cargo run --release -p codec --example file_link -- INPUT OUTPUT
//! ```
//!
//! Only channel symbols go down one pipe, and only their echo comes back up the other. Even the
//! size of the file travels as coded bits, at the front of the first frame.

mod lanes;
mod receiver;
mod sender;

use std::error::Error;
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs, io};

use bsc_channel::Noise;
use codec::{Bsc, Code, ErrorTarget};
use rand_pcg::Pcg64Mcg;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const FRAME_BYTES: usize = 125;
/// The first frame begins with the size of the file, as a big-endian `u64`.
const HEADER_BYTES: usize = 8;

/// What the two ends agree on beforehand: K = 1000, C = 0.5 and ε = 1e-12.
fn agreed_code() -> Result<Code> {
    Ok(Code::builder(8 * FRAME_BYTES, Bsc::from_capacity(0.5)?, ErrorTarget::new(1e-12)?)
        .build()?)
}

fn main() -> ExitCode {
    let result = match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag, output] if flag == "--receive" => run_receiver(output.as_ref()),
        [input, output] => run_sender(input.as_ref(), output.as_ref()),
        _ => Err("usage: file_link INPUT OUTPUT".into()),
    };
    if let Err(error) = result {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run_receiver(output: &std::path::Path) -> Result<()> {
    let data = receiver::receive(&agreed_code()?, io::stdin().lock(), io::stdout().lock())?;
    Ok(fs::write(output, data).map_err(|error| format!("{}: {error}", output.display()))?)
}

fn run_sender(input: &std::path::Path, output: &std::path::Path) -> Result<()> {
    let data = fs::read(input).map_err(|error| format!("{}: {error}", input.display()))?;
    let mut child = Command::new(env::current_exe()?)
        .arg("--receive")
        .arg(output)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let (forward, feedback) = child.stdin.take().zip(child.stdout.take()).ok_or("no pipes")?;

    let code = agreed_code()?;
    let noise = Noise::new((*code.channel()).into(), Pcg64Mcg::new(1));
    let usage = sender::send(&code, &data, noise, forward, feedback)?;
    if !child.wait()?.success() {
        return Err("the receiver failed".into());
    }
    println!(
        "{} bytes in {} symbols and {} round trips: rate {:.4} at capacity {:.4}",
        data.len(),
        usage.symbols,
        usage.round_trips,
        usage.rate(&data),
        code.channel().capacity()
    );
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
        let code = agreed_code().unwrap();
        let noise = Noise::new((*code.channel()).into(), random);
        let receiver =
            std::thread::spawn(|| receiver::receive(&agreed_code()?, forward_out, feedback_in));
        let usage = sender::send(&code, &data, noise, forward_in, feedback_out).unwrap();
        assert!(receiver.join().unwrap().unwrap() == data);
        usage.rate(&data)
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

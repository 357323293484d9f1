#![doc = include_str!("../README.md")]

mod args;
mod commands;
mod failure;
mod output;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::failure::Failure;

/// Variable-length coding with noiseless feedback, over channels with binary inputs.
#[derive(Parser)]
#[command(name = "spmtop", version, max_term_width = 100)]
enum Command {
    Simulate(commands::Simulate),
    Bounds(commands::Bounds),
    Trace(commands::Trace),
    Merge(commands::Merge),
    Plot(commands::Plot),
}

/// The definition of the command line.
pub fn command() -> clap::Command {
    Command::command()
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs a command line, whose first word is the program's name, and gives its exit code.
///
/// It is meant as the whole work of a process: `simulate` catches SIGINT and SIGTERM for good.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let result = match Command::try_parse_from(arguments) {
        Ok(Command::Simulate(command)) => command.run(),
        Ok(Command::Bounds(command)) => command.run(),
        Ok(Command::Trace(command)) => command.run(),
        Ok(Command::Merge(command)) => command.run(),
        Ok(Command::Plot(command)) => command.run(),
        Err(help)
            if !help.use_stderr()
                || help.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            _ = help.print();
            return help.exit_code() as u8;
        }
        Err(error) => Err(error.into()),
    };
    result.map_or_else(Failure::report, |()| 0)
}

/// Runs the Rust code of the repository's README as a test.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

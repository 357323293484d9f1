//! `spmtop._native`, the extension module under the Python package.
//!
//! It turns Python values into the options of `study` and the bits of `codec`, and their results
//! and errors into Python's. The signatures and the help are in `python/spmtop`.
#![cfg(feature = "extension")]

mod bits;
mod code;
mod erasures;
mod error;
mod figure;
mod history;
mod keywords;
mod kind;
mod link;
mod old_rounding;
mod shutdown;
mod tasks;
mod transmit;
mod value;
mod watcher;

/// The private half of the package `spmtop`.
#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::code::Code;
    #[pymodule_export]
    use crate::figure::{draw, save};
    #[pymodule_export]
    use crate::link::{Decoder, Encoder};
    #[pymodule_export]
    use crate::shutdown::before_exit;
    #[pymodule_export]
    use crate::tasks::{bounds, merge, read, simulate, trace};
    #[pymodule_export]
    use crate::transmit::Batch;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and gives its exit code.
    #[pyfunction]
    fn command(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
        python.detach(|| spmtop::run(arguments))
    }
}

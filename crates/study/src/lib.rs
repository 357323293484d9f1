//! Sweeps, and the files that they read and write.

pub mod input;

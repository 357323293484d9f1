//! What passes through the two pipes.
//!
//! The link has many **lanes**, each of which carries one frame at a time, and one round trip
//! serves them all. In each round the receiver listens on every lane for as long as its decoder asks.

use std::io::{self, BufRead, Read, Write};

/// The first byte of a note that asks for a frame. The frame's key follows.
pub(crate) const START: u8 = 0;
/// The first byte of a note that holds an echo.
pub(crate) const ECHO: u8 = 0xff;

/// What the receiver does on one lane in one round.
#[derive(Default)]
pub(crate) struct Turn {
    /// What it tells the sender. This may be damaged on the way.
    pub(crate) note: Vec<u8>,
    /// The symbols that it then listens for. Only the simulated line sees this.
    pub(crate) symbols: usize,
}

/// Each attempt at each frame has a key of its own, so no stale or misplaced frame passes the check.
pub(crate) fn key(frame: u32, attempt: u32) -> u64 {
    u64::from(attempt) << 32 | u64::from(frame)
}

pub(crate) fn frame_of(key: u64) -> usize {
    key as u32 as usize
}

pub(crate) fn write_turns(pipe: &mut impl Write, turns: &[Turn]) -> io::Result<()> {
    let number = |number: usize| (number as u32).to_le_bytes();
    let mut bytes = number(turns.len()).to_vec();
    for Turn { note, symbols } in turns {
        bytes.extend(number(*symbols).iter().chain(&number(note.len())).chain(note));
    }
    pipe.write_all(&bytes)?;
    pipe.flush()
}

/// The turns of the next round, unless the receiver has hung up.
pub(crate) fn read_turns(pipe: &mut impl BufRead) -> io::Result<Option<Vec<Turn>>> {
    if pipe.fill_buf()?.is_empty() {
        return Ok(None);
    }
    let number = |pipe: &mut _| read_word(pipe).map(|word| u32::from_le_bytes(word) as usize);
    let lanes = number(pipe)?;
    let turn = |_| {
        let (symbols, mut note) = (number(pipe)?, vec![0; number(pipe)?]);
        pipe.read_exact(&mut note)?;
        Ok(Turn { note, symbols })
    };
    (0..lanes).map(turn).collect::<io::Result<_>>().map(Some)
}

pub(crate) fn write_llrs(pipe: &mut impl Write, llrs: &[f64]) -> io::Result<()> {
    let bytes: Vec<u8> = llrs.iter().flat_map(|&llr| (llr as f32).to_le_bytes()).collect();
    pipe.write_all(&bytes)?;
    pipe.flush()
}

pub(crate) fn read_llrs(pipe: &mut impl BufRead, symbols: usize) -> io::Result<Vec<f64>> {
    (0..symbols).map(|_| Ok(f32::from_le_bytes(read_word(pipe)?).into())).collect()
}

fn read_word(pipe: &mut impl Read) -> io::Result<[u8; 4]> {
    let mut word = [0; 4];
    pipe.read_exact(&mut word)?;
    Ok(word)
}

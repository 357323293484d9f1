//! What passes through the two pipes.
//!
//! A **round** is a packet of each frame on the way out, and the answers to them on the way back.

use std::io::{self, BufRead, Read, Write};

use crate::rules::{Answer, Frame, Packet};

/// A packet or an answer, with its header in front.
pub(crate) trait Datagram: Sized {
    fn to_bytes(&self) -> Vec<u8>;

    fn from_bytes(bytes: &[u8]) -> Option<Self>;
}

impl Datagram for Packet {
    fn to_bytes(&self) -> Vec<u8> {
        let Frame { message, attempt } = self.frame;
        let mut bytes = message.to_le_bytes().to_vec();
        bytes.extend(attempt.to_le_bytes());
        bytes.extend(self.round.to_le_bytes());
        bytes.extend(self.llrs.iter().flat_map(|&llr| (llr as f32).to_le_bytes()));
        bytes
    }

    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (message, rest) = bytes.split_first_chunk()?;
        let (attempt, rest) = rest.split_first_chunk()?;
        let (round, llrs) = rest.split_first_chunk()?;
        let (message, attempt) = (u64::from_le_bytes(*message), u16::from_le_bytes(*attempt));
        let llrs = llrs.as_chunks().0.iter().map(|&llr| f32::from_le_bytes(llr).into()).collect();
        Some(Self { frame: Frame { message, attempt }, round: u64::from_le_bytes(*round), llrs })
    }
}

impl Datagram for Answer {
    fn to_bytes(&self) -> Vec<u8> {
        match self {
            Self::Echo { message, echo } => [&b"E"[..], &message.to_le_bytes(), echo].concat(),
            Self::Receipt { message } => [&b"R"[..], &message.to_le_bytes()].concat(),
        }
    }

    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (kind, rest) = bytes.split_first()?;
        let (message, echo) = rest.split_first_chunk()?;
        let message = u64::from_le_bytes(*message);
        match kind {
            b'E' => Some(Self::Echo { message, echo: echo.to_vec() }),
            b'R' => Some(Self::Receipt { message }),
            _ => None,
        }
    }
}

pub(crate) fn write_round(pipe: &mut impl Write, round: &[impl Datagram]) -> io::Result<()> {
    let count = |count: usize| (count as u32).to_le_bytes();
    let mut bytes = count(round.len()).to_vec();
    for datagram in round.iter().map(Datagram::to_bytes) {
        bytes.extend(count(datagram.len()).iter().chain(&datagram));
    }
    pipe.write_all(&bytes)?;
    pipe.flush()
}

/// The next round, unless the other end has hung up. What is no datagram is dropped.
pub(crate) fn read_round<T: Datagram>(pipe: &mut impl BufRead) -> io::Result<Option<Vec<T>>> {
    if pipe.fill_buf()?.is_empty() {
        return Ok(None);
    }
    let mut round = Vec::new();
    for _ in 0..read_count(pipe)? {
        let mut bytes = vec![0; read_count(pipe)?];
        pipe.read_exact(&mut bytes)?;
        round.extend(T::from_bytes(&bytes));
    }
    Ok(Some(round))
}

fn read_count(pipe: &mut impl Read) -> io::Result<usize> {
    let mut word = [0; 4];
    pipe.read_exact(&mut word)?;
    Ok(u32::from_le_bytes(word) as usize)
}

//! Frames that share their rounds.

use std::iter::repeat_n;

use codec::{Bits, soft};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::audit::Audit;
use crate::evidence::Evidence;
use crate::lane::Lane;
use crate::{Delivery, Error, Kind, Report, Warning, memory};

pub(crate) const MAX_THREADS: usize = 1024;

/// Sends each of `messages` through `channel`, on all cores. Frame i has the key i.
///
/// `channel` is called once in each round, on this thread, with [`Batch::bits`] and
/// [`Batch::frames`]. It returns what was received for each bit.
///
/// # Errors
/// The first error of `channel`, as it is; or as [`Batch::new`] and [`Batch::receive`].
pub fn transmit<C: Kind, E: From<Error>>(
    code: &C,
    messages: &[Bits],
    channel: impl FnMut(&[bool], &[usize]) -> Result<Vec<C::Output>, E>,
) -> Result<Report, E> {
    Batch::new(code, messages, 0, None)?.run(channel)
}

/// Frames that are all under way at once, for a caller that drives the rounds.
///
/// ```
/// use batch::Batch;
/// use batch::codec::{Bits, Bsc, Code, ErrorTarget};
///
/// let code = Code::builder(8, Bsc::new(0.1)?, ErrorTarget::new(1e-3)?).build()?;
/// let mut batch = Batch::new(&code, &[b"a", b"b"].map(|byte| Bits::from_bytes(byte)), 0, Some(1))?;
/// assert_eq!(batch.frames(), [[0; 8], [1; 8]].concat());
/// while !batch.is_finished() {
///     let received = batch.bits().to_vec(); // a channel with no noise
///     batch.receive(&received)?;
/// }
/// let report = batch.report().ok_or("not finished")?;
/// assert_eq!(report.deliveries[1].outcome.accepted(), Some(&Bits::from_bytes(b"b")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// It holds an encoder for each frame that is under way, and a decoder for each thread. Nothing in
/// the result depends on the number of threads.
#[derive(Debug)]
pub struct Batch<C: Kind> {
    code: C,
    pool: ThreadPool,
    lanes: Vec<Lane<C>>,
    deliveries: Vec<Option<Delivery>>,
    bits: Vec<bool>,
    frames: Vec<usize>,
    evidence: Evidence,
    audit: Audit,
    frame_bytes: usize,
    /// Whether the memory ran out in the middle of a round.
    is_broken: bool,
}

impl<C: Kind> Batch<C> {
    /// One frame for each of `messages`, on this many `threads` or one for each core. Frame i has the
    /// key `first_key` + i, modulo 2^64.
    ///
    /// # Errors
    /// If the code refuses a message, `threads` is not from 1 to 1024, they cannot be started, or the
    /// memory would run out.
    pub fn new(
        code: &C,
        messages: &[Bits],
        first_key: u64,
        threads: Option<usize>,
    ) -> Result<Self, Error> {
        let pool = match threads {
            Some(threads) if threads == 0 || threads > MAX_THREADS => Err(Error::Threads(threads)),
            _ => (ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build())
                .map_err(|error| Error::ThreadPool(error.to_string())),
        }?;
        let frame_bytes = code.frame_bytes();
        if !memory::is_available(messages.len().saturating_mul(frame_bytes)) {
            return Err(Error::Memory);
        }
        let (mut lanes, deliveries) =
            (Vec::with_capacity(messages.len()), vec![None; messages.len()]);
        let open =
            |frame| Lane::new(code, &messages[frame], frame, first_key.wrapping_add(frame as u64));
        while lanes.len() < messages.len() {
            let frames = lanes.len()
                ..lanes.len() + memory::share(messages.len() - lanes.len(), frame_bytes)?;
            for lane in pool.install(|| frames.into_par_iter().map(open).collect::<Vec<_>>()) {
                lanes.push(lane?);
            }
        }
        let mut batch = Self {
            code: code.clone(),
            pool,
            lanes,
            deliveries,
            bits: Vec::new(),
            frames: Vec::new(),
            evidence: Evidence::new(),
            audit: Audit::default(),
            frame_bytes,
            is_broken: false,
        };
        // A prior can meet the target with no symbol at all.
        if batch.lanes.iter().any(|lane| lane.packet.is_empty()) {
            batch.advance(&[])?;
        }
        batch.lay_out()?;
        Ok(batch)
    }

    /// Whether every frame has ended.
    pub fn is_finished(&self) -> bool {
        self.lanes.is_empty()
    }

    /// The bits of this round: the next packet of each frame that is under way, in their order.
    pub fn bits(&self) -> &[bool] {
        &self.bits
    }

    /// For each of [`Self::bits`], the position of its frame among the messages.
    pub fn frames(&self) -> &[usize] {
        &self.frames
    }

    /// Takes what was received for each of [`Self::bits`], and moves on to the next round.
    ///
    /// # Errors
    /// If `outputs` has another length, or a NaN. The batch is then unchanged. If the memory would
    /// run out, every later call fails too.
    pub fn receive(&mut self, outputs: &[C::Output]) -> Result<(), Error> {
        let (code, found, expected) = (&self.code, outputs.len(), self.bits.len());
        if found != expected {
            return Err(Error::Length { found, expected });
        }
        if let Some(position) = outputs.iter().position(|&output| code.llr(output).is_nan()) {
            return Err(Error::NotANumber { position, frame: self.frames[position] });
        }
        if std::mem::replace(&mut self.is_broken, true) {
            return Err(Error::Memory);
        }
        let weights = C::weights(&self.bits);
        for (&sent, &output) in self.bits.iter().zip(outputs) {
            self.evidence.record(sent, code.llr(output), weights[usize::from(sent)]);
        }
        self.advance(outputs)?;
        self.lay_out()?;
        self.is_broken = false;
        Ok(())
    }

    /// What is wrong with all that has been received so far, if anything. LLRs of the wrong sign
    /// make very long frames, so it pays to ask after the first round. Wrong frames are judged only
    /// once all have ended.
    pub fn warning(&self) -> Option<Warning> {
        let explain = |warning| self.code.explain(warning, self.evidence.wrong_share());
        let wrong_frames = self.audit.wrong_frames().filter(|_| self.is_finished());
        self.evidence.warning().map(explain).or(wrong_frames).or(self.audit.lossy_step())
    }

    /// How each frame ended, once all have.
    pub fn report(self) -> Option<Report> {
        self.is_finished().then(|| self.into_report())
    }

    /// Runs the rounds that are left through `channel`, as [`transmit`] does.
    ///
    /// # Errors
    /// The first error of `channel`, as it is; or as [`Self::receive`].
    pub fn run<E: From<Error>>(
        mut self,
        mut channel: impl FnMut(&[bool], &[usize]) -> Result<Vec<C::Output>, E>,
    ) -> Result<Report, E> {
        while !self.is_finished() {
            self.receive(&channel(&self.bits, &self.frames)?)?;
        }
        Ok(self.into_report())
    }

    fn into_report(self) -> Report {
        let warning = self.warning();
        Report { deliveries: self.deliveries.into_iter().flatten().collect(), warning }
    }

    /// Gives each lane its outputs, and closes those whose frames end.
    fn advance(&mut self, outputs: &[C::Output]) -> Result<(), Error> {
        let step = |decoder: &mut _, lane: &mut Lane<C>| {
            Some((lane.frame, lane.advance(&self.code, outputs, decoder).transpose()?))
        };
        let mut waiting = &mut self.lanes[..];
        while !waiting.is_empty() {
            let lanes;
            (lanes, waiting) =
                waiting.split_at_mut(memory::share(waiting.len(), self.frame_bytes)?);
            let ended: Vec<_> = self
                .pool
                .install(|| lanes.par_iter_mut().map_init(|| None, step).flatten_iter().collect());
            for (frame, delivery) in ended {
                self.deliveries[frame] =
                    Some(delivery.map_err(|cause| Error::Frame { frame, cause })?);
            }
        }
        self.lanes.iter_mut().for_each(|lane| self.audit.add(&std::mem::take(&mut lane.audit)));
        self.lanes.retain(|lane| !lane.packet.is_empty());
        Ok(())
    }

    fn lay_out(&mut self) -> Result<(), Error> {
        self.bits.clear();
        self.frames.clear();
        let symbols = self.lanes.iter().map(|lane| lane.packet.len()).sum();
        self.bits
            .try_reserve(symbols)
            .and(self.frames.try_reserve(symbols))
            .map_err(|_| Error::Memory)?;
        for lane in &mut self.lanes {
            lane.start = self.bits.len();
            self.bits.extend(lane.packet.iter());
            self.frames.extend(repeat_n(lane.frame, lane.packet.len()));
        }
        Ok(())
    }
}

impl Batch<soft::Code> {
    /// Sends this round with a `boost`, and returns the amplitude for each of [`Self::bits`].
    /// [`Delivery::energy`] counts these gains, and gains of 1 for a round without this call.
    ///
    /// ```
    /// use batch::Batch;
    /// use batch::codec::soft::{Boost, Channel, Code, Snr};
    /// use batch::codec::{Bits, ErrorTarget};
    ///
    /// let builder = Code::builder(40, ErrorTarget::new(1e-7)?).max_length(80);
    /// let code = builder.trust(Boost::trust(40, 80)).build()?;
    /// let boost = Boost::new(&code, Channel::Awgn(Snr::from_db(0.0)?), Snr::from_db(5.0)?)?;
    ///
    /// let mut batch = Batch::new(&code, &[Bits::from_bytes(b"hello")], 0, None)?;
    /// while !batch.is_finished() {
    ///     let gains = batch.boost(&boost)?;
    ///     // Your channel goes here. The receiver's LLR is 2y/σ², whatever the gain.
    ///     let llr = |(&bit, gain): (&bool, f64)| 2.0 * if bit { -gain } else { gain };
    ///     batch.receive(&Vec::from_iter(batch.bits().iter().zip(gains).map(llr)))?;
    /// }
    /// let frame = &batch.report().ok_or("not finished")?.deliveries[0];
    /// assert!(frame.energy > frame.length as f64);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there is no memory for the gains. The batch is then unchanged.
    pub fn boost(&mut self, boost: &soft::Boost) -> Result<Vec<f64>, Error> {
        let mut gains = Vec::new();
        gains.try_reserve_exact(self.bits.len()).map_err(|_| Error::Memory)?;
        self.pool.install(|| self.lanes.par_iter_mut().for_each(|lane| lane.boost(boost)));
        for lane in &self.lanes {
            gains.extend(repeat_n(lane.gain, lane.packet.len()));
        }
        Ok(gains)
    }
}

//! Choosing a code, and checking the choice against the limits of its engine.

use std::sync::Arc;

use bsc_channel::{Bsc, ErrorTarget, Prior};
use partition::{Rule, Top};
use posterior::{Dense, Groups, Levels, Packets, RoundTrip, Start};

use crate::check::Check;
use crate::form::Form;
use crate::{Code, Error};

/// The groups engine keeps one more group, with two big integers, for nearly every symbol.
pub(crate) const MAX_GROUPS_LENGTH: f64 = 1e6;

/// The bits that a default length limit is a multiple of: the word, its confirmation, and a margin.
pub(crate) fn ample_bits(word_bits: usize, target: ErrorTarget) -> f64 {
    word_bits as f64 - libm::log2(target.probability()) + 64.0
}

/// The form in which both ends hold the posterior.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Engine {
    /// TOP in constant time a symbol, for K up to 10^7.
    #[default]
    Levels,
    /// TOP by the paper's list of groups, for K up to 2500.
    Groups,
    /// One probability a message under this rule, for up to 2^20 messages.
    Dense(Arc<dyn Rule>),
    /// A frame in O(log K) round trips, for K up to 10^6 and p up to 0.45. The packets are sized
    /// for this round trip, or for 0.05 if it is shorter. A longer one gives fewer of them.
    Packets(RoundTrip),
}

impl Engine {
    /// The dense engine under `rule`.
    pub fn dense(rule: impl Rule + 'static) -> Self {
        Self::Dense(Arc::new(rule))
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Levels => "levels",
            Self::Groups => "groups",
            Self::Dense(_) => "dense",
            Self::Packets(_) => "packets",
        }
    }

    fn max_k(&self) -> usize {
        match self {
            Self::Levels => Levels::MAX_K,
            Self::Groups => Groups::MAX_K,
            Self::Dense(_) => Dense::MAX_MESSAGES.ilog2() as usize,
            Self::Packets(_) => Packets::MAX_K,
        }
    }
}

/// The choices that make a [`Code`].
///
/// ```
/// use codec::{Bsc, Code, Engine, ErrorTarget};
///
/// let builder = Code::builder(8, Bsc::new(0.1)?, ErrorTarget::new(1e-3)?);
/// let code = builder.engine(Engine::dense(partition::Sed)).without_systematic_phase().build()?;
/// assert!(!code.is_systematic());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CodeBuilder {
    pub(crate) k: usize,
    pub(crate) prior: Option<Prior>,
    pub(crate) channel: Bsc,
    pub(crate) target: ErrorTarget,
    pub(crate) engine: Engine,
    pub(crate) systematic: bool,
    check_bits: u32,
    pub(crate) scramble: bool,
    max_length: Option<u64>,
    simd: bool,
}

impl Code {
    /// A code for equally likely `k`-bit messages: by default the levels engine, with the
    /// systematic phase.
    pub fn builder(k: usize, channel: Bsc, target: ErrorTarget) -> CodeBuilder {
        let engine = Engine::default();
        CodeBuilder {
            k,
            prior: None,
            channel,
            target,
            engine,
            systematic: true,
            check_bits: 0,
            scramble: false,
            max_length: None,
            simd: true,
        }
    }

    /// A code for the messages of `prior`: the dense engine, by default under TOP. There is no
    /// systematic phase. Message i is `Bits::from_number(i, code.message_bits())`.
    pub fn builder_for_prior(prior: Prior, channel: Bsc, target: ErrorTarget) -> CodeBuilder {
        let uniform = Self::builder(prior.message_bits(), channel, target);
        CodeBuilder { prior: Some(prior), engine: Engine::dense(Top), systematic: false, ..uniform }
    }
}

impl CodeBuilder {
    /// Uses this engine.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Partitions from the first symbol on, instead of first sending the K bits as they are.
    pub fn without_systematic_phase(self) -> Self {
        Self { systematic: false, ..self }
    }

    /// Sends each message with this many bits of a keyed hash, from 0, the default, to 64.
    ///
    /// Without a check, the decoder's error probability holds only on the code's own channel. With
    /// one, about 2^-`bits` of the wrong frames are [accepted](crate::Outcome::accepted), whatever
    /// the channel and the echo do. It costs `bits`/C symbols, and counts towards the engine's
    /// limit on K. A code for a prior takes no check.
    pub fn check_bits(self, bits: u32) -> Self {
        Self { check_bits: bits, ..self }
    }

    /// XORs each word with a pad from its key, so that no message meets the channel as it is. A code
    /// for a prior cannot.
    pub fn scramble(self) -> Self {
        Self { scramble: true, ..self }
    }

    /// Keeps the packets engine from vector instructions that not every processor has. It sends
    /// the same symbols either way, so this is for comparing the speeds.
    pub fn without_simd(self) -> Self {
        Self { simd: false, ..self }
    }

    /// Ends a frame after this many symbols, decoded or not.
    ///
    /// The default is 8 (K + check bits + log2(1/ε) + 64)/C, or [`Code::MAX_LENGTH`] if that is
    /// less. On the channel that the code is designed for, a frame reaches it far less often than ε.
    pub fn max_length(self, symbols: u64) -> Self {
        Self { max_length: Some(symbols), ..self }
    }

    /// Finds what [`Self::build`] would refuse, without building the tables.
    ///
    /// # Errors
    /// If a choice is outside the limits of the engine.
    pub fn check(&self) -> Result<(), Error> {
        Check::new(self.check_bits, self.scramble)?;
        let (messages, bits) = (self.check_messages()?, self.word_bits());
        let (p, capacity) = (self.channel.crossover(), self.channel.capacity());
        if let Engine::Packets(_) = self.engine {
            Packets::check(bits, &self.channel)?;
        }
        match (&self.engine, self.max_length) {
            (Engine::Dense(rule), _) if messages > rule.max_messages() => {
                Err(Error::RuleMessages { messages, most: rule.max_messages() })
            }
            (Engine::Levels, _) if p < Levels::MIN_CROSSOVER => Err(Error::Crossover(p)),
            _ if self.rough_length() > Code::MAX_EXPECTED_LENGTH => {
                Err(Error::ExpectedLength(self.rough_length()))
            }
            (Engine::Groups, _) if bits as f64 / capacity > MAX_GROUPS_LENGTH => {
                Err(Error::GroupsLength(bits as f64 / capacity))
            }
            (_, Some(limit)) if !(1..=Code::MAX_LENGTH).contains(&limit) => {
                Err(Error::MaxLength(limit))
            }
            _ => Ok(()),
        }
    }

    /// Builds the tables that all encoders and decoders of the code share.
    ///
    /// # Errors
    /// As [`Self::check`].
    pub fn build(self) -> Result<Code, Error> {
        self.check()?;
        let (k, channel) = (self.word_bits(), &self.channel);
        let start = if self.systematic { Start::AfterSystematic } else { Start::Uniform };
        let form = match (&self.engine, &self.prior) {
            (Engine::Levels, _) => Form::Levels(Levels::new(k, channel, start)?),
            (Engine::Groups, _) => Form::other(Groups::new(k, channel, start)?),
            (Engine::Packets(round_trip), _) => {
                let packets = Packets::new(k, channel, start, *round_trip, self.target)?;
                Form::other(if self.simd { packets } else { packets.without_simd() })
            }
            (Engine::Dense(rule), None) => {
                Form::other(Dense::new(k, channel, start, rule.clone())?)
            }
            (Engine::Dense(rule), Some(prior)) => {
                Form::other(Dense::from_prior(prior, channel, rule.clone())?)
            }
        };
        let max_length = self.max_length.unwrap_or_else(|| self.default_max_length());
        let check = Check::new(self.check_bits, self.scramble)?;
        Ok(Code { choices: self, check, max_length, form: Arc::new(form) })
    }

    /// The bits that the engine carries: the message and its check.
    pub(crate) fn word_bits(&self) -> usize {
        self.k + self.check_bits as usize
    }

    pub(crate) fn default_max_length(&self) -> u64 {
        let bits = ample_bits(self.word_bits(), self.target);
        ((8.0 * bits / self.channel.capacity()) as u64).min(Code::MAX_LENGTH)
    }

    /// E\[τ\] to first order: the message at rate C, then its confirmation at rate C1.
    pub(crate) fn rough_length(&self) -> f64 {
        self.word_bits() as f64 / self.channel.capacity()
            + self.target.log_likelihood_ratio() / self.channel.c1()
    }

    /// The number of words that can be sent, up to `usize::MAX`, if the engine takes them.
    fn check_messages(&self) -> Result<usize, Error> {
        let (k, engine, most) = (self.k, self.engine.name(), self.engine.max_k());
        let check_bits = self.check_bits;
        match &self.prior {
            Some(_) if check_bits > 0 => Err(Error::PriorCheck),
            Some(_) if self.scramble => Err(Error::PriorScramble),
            Some(_) if !matches!(self.engine, Engine::Dense(_)) => Err(Error::PriorEngine(engine)),
            Some(prior) => match prior.support().count() {
                messages if messages > Dense::MAX_MESSAGES => Err(Error::PriorMessages(messages)),
                messages => Ok(messages),
            },
            None if !(1..=Levels::MAX_K).contains(&k) => Err(Error::MessageBits(k)),
            None if k > most => Err(Error::EngineBits { engine, k, most }),
            None if self.word_bits() > most => Err(Error::WordBits { engine, k, check_bits, most }),
            None => Ok(2_usize.saturating_pow(self.word_bits() as u32)),
        }
    }
}

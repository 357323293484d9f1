//! A batch against single frames by hand, and against channels that misbehave.

use batch::codec::{
    Bits, Bsc, Code, CodeBuilder, Decoder, Encoder, Engine, ErrorTarget, Prior, RoundTrip, soft,
};
use batch::{Batch, Error, Kind, Report, Warning, transmit};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

const K: usize = 40;
const FIRST_KEY: u64 = u64::MAX - 5;

fn hard_code() -> CodeBuilder {
    Code::builder(K, Bsc::new(0.05).unwrap(), ErrorTarget::new(1e-2).unwrap())
}

fn soft_code() -> soft::CodeBuilder {
    soft::Code::builder(K, ErrorTarget::new(1e-2).unwrap()).max_length(300)
}

fn messages(count: usize) -> Vec<Bits> {
    Pcg64Mcg::new(1).random_iter().take(count).map(|number| Bits::from_number(number, K)).collect()
}

fn noise_of(frame: usize) -> Pcg64Mcg {
    Pcg64Mcg::seed_from_u64(frame as u64)
}

fn flip(p: f64) -> impl Fn(bool, &mut Pcg64Mcg) -> bool + Copy {
    move |bit, noise| bit != noise.random_bool(p)
}

/// `scale` times the true LLR of the Gaussian channel at this SNR.
fn gaussian(db: f64, scale: f64) -> impl Fn(bool, &mut Pcg64Mcg) -> f64 + Copy {
    let amplitude = 10_f64.powf(db / 20.0);
    move |bit, noise| {
        let signal = if bit { -amplitude } else { amplitude };
        scale * 2.0 * amplitude * (signal + noise.sample::<f64, _>(StandardNormal))
    }
}

/// Runs a batch in which each frame has its own stream of noise.
fn run<C: Kind>(
    code: &C,
    count: usize,
    threads: usize,
    channel: impl Fn(bool, &mut Pcg64Mcg) -> C::Output,
) -> Report {
    let (mut noise, mut calls): (Vec<_>, _) = ((0..count).map(noise_of).collect(), 0);
    let batch = Batch::new(code, &messages(count), FIRST_KEY, Some(threads)).unwrap();
    let report = batch.run(|bits, frames| {
        calls += 1;
        Ok::<_, Error>(
            bits.iter().zip(frames).map(|(&bit, &frame)| channel(bit, &mut noise[frame])).collect(),
        )
    });
    let report = report.unwrap();
    assert_eq!(report.deliveries.len(), count);
    assert_eq!(calls, report.deliveries.iter().map(|frame| frame.rounds).max().unwrap_or(0));
    report
}

#[test]
fn a_batch_of_bits_ends_as_its_frames_do_alone() {
    let packets = hard_code().engine(Engine::Packets(RoundTrip::default()));
    for builder in [
        hard_code(),
        hard_code().max_length(70),
        packets.clone(),
        packets.without_systematic_phase(),
    ] {
        let (code, channel) = (builder.check_bits(8).build().unwrap(), flip(0.05));
        let report = run(&code, 200, 3, channel);
        assert_eq!(report, run(&code, 200, 1, channel));
        for (frame, (message, found)) in messages(200).iter().zip(report.deliveries).enumerate() {
            let (key, mut noise) = (FIRST_KEY.wrapping_add(frame as u64), noise_of(frame));
            let mut encoder = Encoder::with_key(&code, message, key).unwrap();
            let mut decoder = Decoder::with_key(&code, key);
            while let Some(sent) = encoder.packet() {
                let received = sent.iter().map(|bit| channel(bit, &mut noise)).collect();
                decoder.receive_packet(&received).unwrap();
                encoder.feed_back_packet(&received).unwrap();
            }
            assert_eq!((found.length, found.rounds), (decoder.length(), decoder.rounds()));
            assert_eq!(found.energy, found.length as f64);
            assert_eq!(Some(found.outcome), decoder.outcome());
        }
    }
}

#[test]
fn a_batch_of_llrs_ends_as_its_frames_do_alone() {
    for limit in [30, 100, 300] {
        let (code, channel) =
            (soft_code().check_bits(8).max_length(limit).build().unwrap(), gaussian(0.0, 1.0));
        let report = run(&code, 200, 3, channel);
        assert_eq!(report, run(&code, 200, 1, channel));
        for (frame, (message, found)) in messages(200).iter().zip(report.deliveries).enumerate() {
            let (key, mut noise) = (FIRST_KEY.wrapping_add(frame as u64), noise_of(frame));
            let mut encoder = soft::Encoder::with_key(&code, message, key).unwrap();
            let mut decoder = soft::Decoder::with_key(&code, key);
            while let Some(sent) = encoder.packet() {
                let llrs: Vec<_> = sent.iter().map(|bit| channel(bit, &mut noise)).collect();
                encoder.feed_back(&decoder.receive(&llrs).unwrap()).unwrap();
            }
            assert_eq!((found.length, found.rounds), (decoder.length(), decoder.rounds()));
            assert_eq!(found.energy, found.length as f64);
            assert_eq!(Some(found.outcome), decoder.outcome());
        }
    }
}

#[test]
fn a_boosted_batch_ends_as_its_frames_do_alone() {
    let code = soft_code().max_length(100).trust(soft::Boost::trust(K, 100)).build().unwrap();
    let [usual, peak] = [0.0, 6.0].map(|db| soft::Snr::from_db(db).unwrap());
    let boost = soft::Boost::new(&code, soft::Channel::Awgn(usual), peak).unwrap();
    let channel = |bit: bool, gain: f64, noise: &mut Pcg64Mcg| {
        2.0 * (if bit { -gain } else { gain } + noise.sample::<f64, _>(StandardNormal))
    };
    // The rounds that are left out must count at a gain of 1.
    let is_boosted = |round: u64| round % 4 != 3;

    let mut batch = Batch::new(&code, &messages(200), 0, Some(3)).unwrap();
    let (mut noise, mut round) = (Vec::from_iter((0..200).map(noise_of)), 0);
    while !batch.is_finished() {
        let symbols = batch.bits().len();
        let gains =
            if is_boosted(round) { batch.boost(&boost).unwrap() } else { vec![1.0; symbols] };
        let llr = |at: usize| channel(batch.bits()[at], gains[at], &mut noise[batch.frames()[at]]);
        batch.receive(&Vec::from_iter((0..symbols).map(llr))).unwrap();
        round += 1;
    }
    let report = batch.report().unwrap();
    assert_eq!(report.warning, None);
    assert!(report.deliveries.iter().any(|frame| frame.energy > 1.2 * frame.length as f64));

    for (frame, (message, found)) in messages(200).iter().zip(report.deliveries).enumerate() {
        let mut encoder = soft::Encoder::with_key(&code, message, frame as u64).unwrap();
        let mut decoder = soft::Decoder::with_key(&code, frame as u64);
        let (mut noise, mut energy) = (noise_of(frame), 0.0);
        while let Some(sent) = encoder.packet() {
            let gain = if is_boosted(encoder.rounds()) { encoder.gain(&boost) } else { 1.0 };
            let llrs: Vec<_> = sent.iter().map(|bit| channel(bit, gain, &mut noise)).collect();
            encoder.feed_back(&decoder.receive(&llrs).unwrap()).unwrap();
            energy += gain * gain * sent.len() as f64;
        }
        assert_eq!((found.length, found.energy), (decoder.length(), energy));
        assert_eq!(Some(found.outcome), decoder.outcome());
    }
}

#[test]
fn misleading_llrs_are_named() {
    let code = soft_code().build().unwrap();
    let warning = |db, scale| run(&code, 300, 2, gaussian(db, scale)).warning;
    for (db, scale) in [(0.0, 1.0), (-12.0, 1.0), (12.0, 1.0), (0.0, 1.2), (0.0, 0.25), (0.0, 0.0)]
    {
        assert_eq!(warning(db, scale), None, "{db} dB, {scale} times");
    }
    for scale in [1.0 / 2_f64.ln(), 2.0, 8.0] {
        let Some(Warning::TooSure { factor, .. }) = warning(0.0, scale) else { panic!("{scale}") };
        assert!((factor / scale - 1.0).abs() < 0.06, "{factor} for {scale}");
    }
    // At 0 dB, Q(1) of the true signs are wrong.
    let Some(inverted @ Warning::Inverted { share, .. }) = warning(0.0, -1.0) else { panic!() };
    assert!((share - 0.8413).abs() < 0.01 && inverted.to_string().contains("ln(P(0)/P(1))"));
    assert!(matches!(warning(0.0, f64::INFINITY), Some(Warning::TooSure { .. })));
    let dead = run(&code, 20, 1, |_, noise| gaussian(0.0, 1.0)(noise.random(), noise)).warning;
    assert!(dead.unwrap().to_string().contains("sure"), "{dead:?}");
}

#[test]
fn misleading_bits_are_named() {
    let code = hard_code().build().unwrap();
    for p in [0.0, 0.05, 0.07] {
        assert_eq!(run(&code, 300, 1, flip(p)).warning, None, "{p}");
    }
    for (p, words) in [(0.15, "designed for p = 0.05"), (0.95, "inverted")] {
        let Some(warning @ Warning::Flips { share, .. }) = run(&code, 300, 1, flip(p)).warning
        else {
            panic!("{p}")
        };
        assert!((share - p).abs() < 0.01 && warning.to_string().contains(words), "{warning}");
    }
}

#[test]
fn a_bad_answer_of_llrs_is_refused_and_changes_nothing() {
    let code = soft_code().build().unwrap();
    let fresh = || Batch::new(&code, &messages(2), 0, Some(1)).unwrap();
    let (mut batch, mut llrs) = (fresh(), vec![-9.0; 2 * K]);
    llrs[K + 3] = f64::NAN;
    assert_eq!(batch.receive(&llrs), Err(Error::NotANumber { position: K + 3, frame: 1 }));
    assert_eq!(batch.receive(&llrs[..K]), Err(Error::Length { found: K, expected: 2 * K }));
    let clean = |bits: &[bool], _: &[usize]| {
        Ok::<_, Error>(bits.iter().map(|&bit| if bit { -2.0 } else { 2.0 }).collect())
    };
    assert_eq!(batch.run(clean), fresh().run(clean));
    assert_eq!(fresh().report(), None);
}

#[test]
fn an_error_of_the_channel_reaches_the_caller() {
    let (code, mut calls) = (hard_code().build().unwrap(), 0);
    let error = transmit(&code, &messages(3), |bits, _| -> Result<_, Box<dyn std::error::Error>> {
        calls += 1;
        if calls < 2 { Ok(bits.to_vec()) } else { Err(std::fmt::Error.into()) }
    });
    assert!(error.unwrap_err().is::<std::fmt::Error>() && calls == 2);
}

#[test]
fn bad_messages_and_threads_are_refused() {
    let code = hard_code().build().unwrap();
    let refusal = |messages: &[Bits], threads| {
        Batch::new(&code, messages, 0, threads).unwrap_err().to_string()
    };
    let lengths = [K, K, 7, 8].map(Bits::zeros);
    assert!(refusal(&lengths, None).starts_with("frame 2: "));
    assert!(refusal(&[], Some(0)).ends_with("from 1 to 1024, not 0"));
}

#[test]
fn a_batch_with_nothing_to_send_never_calls_the_channel() {
    let prior = Prior::new(&[1.0, 1e-9]).unwrap();
    let code =
        Code::builder_for_prior(prior, Bsc::new(0.1).unwrap(), ErrorTarget::new(1e-3).unwrap());
    let code = code.build().unwrap();
    for messages in [vec![], vec![Bits::zeros(1); 3]] {
        let report =
            transmit(&code, &messages, |_, _| -> Result<_, Error> { panic!("called") }).unwrap();
        let lengths: Vec<_> = report.deliveries.iter().map(|frame| frame.length).collect();
        assert_eq!((lengths, report.warning), (vec![0; messages.len()], None));
    }
}

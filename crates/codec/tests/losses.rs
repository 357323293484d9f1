//! The rules of `docs/link.md` for losses, as the example `file_link` has them, and its way to save
//! an end.

#[path = "../examples/file_link/rules.rs"]
mod rules;

use std::collections::BTreeMap;

use codec::soft::{Code, Decoder, Echo, EchoLevels, Encoder};
use codec::{Bits, ErrorTarget};
use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

use crate::rules::{Answer, Frame, LAST_MESSAGE, News, Packet, Receiver, Sender, TRIES};

const K: usize = 40;
const MESSAGES: usize = 100;
/// The sender waits this many ticks for an answer.
const PATIENCE: u32 = 4;
const DECODERS: u16 = 32;

/// The recommended setting, with the full echo, with few levels, and with slots. Its ε is large,
/// so that many frames fail their check.
fn codes() -> [Code; 4] {
    let plain = Code::builder(K, ErrorTarget::new(0.2).unwrap()).check_bits(32).scramble();
    let few = |levels| plain.echo_levels(EchoLevels::new(levels).unwrap());
    [plain, few(2), few(3).slot(16), few(7)].map(|builder| builder.build().unwrap())
}

fn random_message(random: &mut Pcg64Mcg) -> Bits {
    Bits::from_bytes(&random.random::<[u8; K / 8]>())
}

/// The true LLRs of `packet` on the Gaussian channel at 0 dB.
fn demodulate(packet: &Bits, random: &mut Pcg64Mcg) -> Vec<f64> {
    let signal = packet.iter().map(|bit| if bit { -2.0 } else { 2.0 });
    signal.map(|mean| mean + 2.0 * random.sample::<f64, _>(StandardNormal)).collect()
}

/// One direction of the link: what is under way, each with the tick at which it arrives.
struct Path<T> {
    under_way: Vec<(u32, T)>,
    damage: fn(&mut T, &mut Pcg64Mcg),
}

impl<T: Clone> Path<T> {
    /// Loses or doubles `item` now and then. Each copy may be damaged, and may be overtaken.
    fn send(&mut self, item: T, now: u32, random: &mut Pcg64Mcg) {
        for _ in 0..[0, 1, 1, 1, 2][random.random_range(0..5)] {
            let mut copy = item.clone();
            if random.random_bool(0.1) {
                (self.damage)(&mut copy, random);
            }
            let delay = if random.random_bool(0.2) { random.random_range(1..40) } else { 0 };
            self.under_way.push((now + delay, copy));
        }
    }

    fn arrivals(&mut self, now: u32) -> impl Iterator<Item = T> {
        self.under_way.extract_if(.., move |(due, _)| *due <= now).map(|(_, item)| item)
    }
}

/// Cuts a packet short, or inverts its last symbols in a way that the LLRs do not show.
fn damage_packet(Packet { llrs, .. }: &mut Packet, random: &mut Pcg64Mcg) {
    let start = random.random_range(0..llrs.len());
    if random.random() {
        llrs.truncate(start);
    } else {
        llrs[start..].iter_mut().for_each(|llr| *llr *= -4.0);
    }
}

/// Cuts an echo short, or flips one bit.
fn damage_answer(answer: &mut Answer, random: &mut Pcg64Mcg) {
    let Answer::Echo { echo, .. } = answer else { return };
    let position = random.random_range(0..echo.len());
    if random.random() {
        echo.truncate(position);
    } else {
        echo[position] ^= 1 << random.random_range(0..8);
    }
}

/// A packet of noise, whose header is sound and has any numbers: those of a frame that is under way,
/// of a message that is yet to come, or the highest.
fn stray(random: &mut Pcg64Mcg) -> Packet {
    let message =
        [random.random_range(0..MESSAGES as u64), LAST_MESSAGE][random.random_range(0..2)];
    let attempt = [0, 1, random.random(), u16::MAX][random.random_range(0..4)];
    let round = [0, 0, 1, u64::MAX][random.random_range(0..4)];
    let llrs = demodulate(&(0..K + 32).map(|_| random.random::<bool>()).collect(), random);
    Packet { frame: Frame { message, attempt }, round, llrs }
}

/// What a link does besides losing, doubling, delaying and damaging. Each probability is per tick.
#[derive(Clone, Copy, Debug)]
struct Trouble {
    frames_at_once: usize,
    /// This many receipts of each message are lost before any other can arrive.
    lost_receipts: u32,
    sender_restart: f64,
    receiver_restart: f64,
    stray: f64,
}

const LOSSES_ALONE: Trouble = Trouble {
    frames_at_once: 1,
    lost_receipts: 0,
    sender_restart: 0.0,
    receiver_restart: 0.0,
    stray: 0.0,
};

/// What a run has taken.
#[derive(Debug, Default)]
struct Cost {
    ticks: u32,
    failed_frames: u64,
    refused_answers: u32,
    dropped_packets: u32,
}

/// Sends all messages. It checks that each is handed over once and intact, and that its sender hears
/// of a delivery only after that.
fn deliver(code: &Code, trouble: Trouble) -> Cost {
    let (random, mut cost) = (&mut Pcg64Mcg::new(1), Cost::default());
    let messages = BTreeMap::from_iter((0..MESSAGES as u64).map(|at| (at, random_message(random))));
    // These two outlast a restart: the messages that have no receipt yet, and those handed over.
    let (mut queue, mut handed_over) = (messages.clone(), BTreeMap::new());
    // Each sender has the tick at which it sends next.
    let mut senders = BTreeMap::<u64, (Sender, u32)>::new();
    let mut receiver = Receiver::new(code, DECODERS, BTreeMap::new());
    let mut forward = Path { under_way: Vec::new(), damage: damage_packet };
    let mut back = Path { under_way: Vec::new(), damage: damage_answer };
    let mut receipts = [0; MESSAGES];

    while !queue.is_empty() {
        let now = cost.ticks;
        assert!(now < 1000 * MESSAGES as u32, "{} messages are stuck: {trouble:?}", queue.len());
        if random.random_bool(trouble.sender_restart) {
            senders.clear();
        }
        if random.random_bool(trouble.receiver_restart) {
            receiver = Receiver::new(code, DECODERS, handed_over.clone());
        }
        if random.random_bool(trouble.stray) {
            forward.send(stray(random), now, random);
        }

        for (&number, message) in queue.iter().take(trouble.frames_at_once) {
            let new = || (Sender::new(code, number, message.clone()).unwrap(), now);
            let (sender, due) = senders.entry(number).or_insert_with(new);
            if *due <= now {
                forward.send(sender.send(|bits| demodulate(bits, random)), now, random);
                *due = now + PATIENCE;
            }
        }
        for packet in forward.arrivals(now) {
            let Some(answer) = receiver.answer(&packet) else {
                cost.dropped_packets += 1;
                continue;
            };
            if handed_over.contains_key(&packet.frame.message) {
                assert!(matches!(answer, Answer::Receipt { .. }), "a message is decoded again");
            }
            if let Answer::Receipt { message } = answer {
                handed_over.insert(message, receiver.delivered[&message].clone());
                receipts[message as usize] += 1;
                if receipts[message as usize] <= trouble.lost_receipts {
                    continue;
                }
            }
            back.send(answer, now, random);
        }
        for answer in back.arrivals(now) {
            let number = answer.message();
            let Some((sender, due)) = senders.get_mut(&number) else { continue };
            match sender.hear(&answer) {
                News::Nothing => cost.refused_answers += 1,
                News::Progress => *due = now,
                News::Delivered => {
                    assert_eq!(handed_over.get(&number), queue.remove(&number).as_ref());
                    cost.failed_frames += sender.failed_frames;
                    senders.remove(&number);
                }
            }
        }
        cost.ticks += 1;
    }
    assert_eq!(receiver.delivered, messages);
    cost
}

#[test]
fn every_message_arrives_once_through_losses() {
    for code in codes() {
        let cost = deliver(&code, LOSSES_ALONE);
        assert!(cost.failed_frames > 0, "{cost:?}");
        assert!(cost.refused_answers > 0 && cost.dropped_packets > 0, "{cost:?}");
    }
}

#[test]
fn a_frame_that_is_given_up_after_it_was_accepted_makes_no_duplicate() {
    for code in codes() {
        let cost = deliver(&code, Trouble { lost_receipts: 3 * TRIES, ..LOSSES_ALONE });
        assert!(cost.failed_frames >= MESSAGES as u64, "{cost:?}");
    }
}

#[test]
fn either_end_may_restart() {
    for code in codes() {
        deliver(&code, Trouble { sender_restart: 0.003, ..LOSSES_ALONE });
        deliver(&code, Trouble { receiver_restart: 0.01, lost_receipts: 2, ..LOSSES_ALONE });
    }
}

#[test]
fn strays_lock_no_frame_out() {
    for code in codes() {
        deliver(&code, Trouble { stray: 0.2, ..LOSSES_ALONE });
    }
}

#[test]
fn frames_that_take_turns_do_not_starve_each_other() {
    for code in codes() {
        let alone = deliver(&code, LOSSES_ALONE);
        let in_turns = deliver(&code, Trouble { frames_at_once: 10, ..LOSSES_ALONE });
        assert!(4 * in_turns.ticks < alone.ticks, "{in_turns:?} against {alone:?}");
    }
}

#[test]
fn all_troubles_may_come_together() {
    let trouble = Trouble {
        frames_at_once: 10,
        lost_receipts: 1,
        sender_restart: 0.003,
        receiver_restart: 0.003,
        stray: 0.2,
    };
    for code in codes() {
        deliver(&code, trouble);
    }
}

/// Over a link that loses nothing.
fn send_until_delivered(sender: &mut Sender, receiver: &mut Receiver, random: &mut Pcg64Mcg) {
    let is_delivered = |_| {
        let answer = receiver.answer(&sender.send(|bits| demodulate(bits, random)));
        answer.is_some_and(|answer| sender.hear(&answer) == News::Delivered)
    };
    assert!((0..1000).any(is_delivered));
}

/// The restarted receiver takes a late copy of the first packet, with another sign for one LLR. Its later
/// echoes pass their checksums, and can lead an encoder to a verdict of true.
#[test]
fn a_receiver_that_begins_a_frame_anew_misleads_no_sender() {
    let (code, random) = (&codes()[0], &mut Pcg64Mcg::new(1));
    for number in 0..20 {
        let message = random_message(random);
        let mut sender = Sender::new(code, number, message.clone()).unwrap();
        let new_receiver = || Receiver::new(code, DECODERS, BTreeMap::new());
        let mut first = sender.send(|bits| demodulate(bits, random));
        assert_eq!(sender.hear(&new_receiver().answer(&first).unwrap()), News::Progress);

        let mut restarted = new_receiver();
        first.llrs[0] = -first.llrs[0];
        restarted.answer(&first).unwrap();
        send_until_delivered(&mut sender, &mut restarted, random);
        assert_eq!(restarted.delivered.get(&number), Some(&message));
    }
}

#[test]
fn attempts_wrap_around_and_message_numbers_do_not() {
    let (code, random) = (&codes()[3], &mut Pcg64Mcg::new(1));
    let message = random_message(random);
    let mut sender = Sender::new(code, LAST_MESSAGE, message.clone()).unwrap();
    let mut receiver = Receiver::new(code, DECODERS, BTreeMap::new());
    // The first attempt leaves a decoder behind, and the line is then dead until it is due again.
    for _ in 0..2 {
        let packet = sender.send(|bits| demodulate(bits, random));
        sender.hear(&receiver.answer(&packet).unwrap());
    }
    while sender.failed_frames < 1 << 16 {
        sender.send(|_| Vec::new());
    }
    assert_eq!(sender.send(|_| Vec::new()).frame.attempt, 0);
    send_until_delivered(&mut sender, &mut receiver, random);
    assert_eq!(receiver.delivered[&LAST_MESSAGE], message);

    let refusal = Sender::new(code, LAST_MESSAGE + 1, message).err().unwrap();
    assert!(refusal.starts_with("the numbers have run out"), "{refusal}");
}

/// The ends are saved before each packet of a frame, and after the last.
#[test]
fn an_end_that_is_restored_goes_on_identically() {
    let random = &mut Pcg64Mcg::new(1);
    for (code, key) in codes().iter().flat_map(|code| (0..10).map(move |key| (code, key))) {
        let message = random_message(random);
        let new_ends =
            || (Encoder::with_key(code, &message, key).unwrap(), Decoder::with_key(code, key));
        let ((mut encoder, mut decoder), mut echoes) = (new_ends(), Vec::new());
        let mut restored = Vec::new();
        loop {
            let (mut new_encoder, mut new_decoder) = new_ends();
            for echo in &echoes {
                new_decoder.receive_steps(Echo::steps(echo)).unwrap();
                new_encoder.feed_back_bytes(&echo.to_bytes()).unwrap();
            }
            new_decoder.set_carry(decoder.carry()).unwrap();
            restored.push((new_encoder, new_decoder));
            for (new_encoder, new_decoder) in &restored {
                let sent = |end: &Encoder| (end.rounds(), end.packet(), end.verdict());
                let seen = |end: &Decoder| (end.rounds(), end.last_echo(), end.outcome());
                assert_eq!(sent(new_encoder), sent(&encoder));
                assert_eq!(seen(new_decoder), seen(&decoder));
            }

            let Some(packet) = encoder.packet() else { break };
            let llrs = demodulate(&packet, random);
            let echo = decoder.receive(&llrs).unwrap();
            encoder.feed_back(&echo).unwrap();
            for (new_encoder, new_decoder) in &mut restored {
                new_decoder.receive(&llrs).unwrap();
                new_encoder.feed_back(&echo).unwrap();
            }
            echoes.push(echo);
        }
    }
}

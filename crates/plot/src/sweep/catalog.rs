//! All that a figure knows of each column by its name. A new option of the simulator is one entry
//! of [`OPTIONS`], and a new result one of [`RESULTS`].

pub(super) struct Column {
    pub(super) name: &'static str,
    pub(super) role: Role,
    /// The label of its axis. An option that takes words has none, and cannot be swept.
    pub(super) axis: Option<&'static str>,
    pub(super) scale: Scale,
    /// How a title or a legend gives a value, which takes the place of `{}`.
    pub(super) phrase: &'static str,
    /// What an empty cell stands for. A title leaves that value out.
    pub(super) usual: &'static str,
    /// How a legend gives the usual value, if not by `phrase`.
    pub(super) usual_phrase: Option<&'static str>,
    /// Whether a legend leaves out the usual value, unless nothing else names the series.
    pub(super) is_quiet: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An option that poses the problem, and so decides the bounds.
    Problem,
    /// An option that chooses a scheme for the problem.
    Scheme,
    /// An option of the scheme that a run may choose anew for each point.
    Automatic,
    /// The same, but only in a row that has the option of this name.
    ChosenBy(&'static str),
    Result,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    /// Linear or logarithmic, as suits the values.
    Fitted,
    Decibels,
    Logarithmic,
}

const SCHEME: Column = Column {
    name: "",
    role: Role::Scheme,
    axis: None,
    scale: Scale::Fitted,
    phrase: "{}",
    usual: "",
    usual_phrase: None,
    is_quiet: false,
};
const PROBLEM: Column = Column { role: Role::Problem, ..SCHEME };
const AUTOMATIC: Column = Column { role: Role::Automatic, ..SCHEME };

/// In the order of a title, which also settles a tie for the x axis.
pub(super) const OPTIONS: &[Column] = &[
    Column { name: "k", axis: Some("message size K (bits)"), phrase: "K = {}", ..PROBLEM },
    Column { name: "channel", usual: "bsc", ..PROBLEM },
    Column { name: "p", axis: Some("crossover probability p"), phrase: "p = {}", ..PROBLEM },
    Column {
        name: "snr",
        axis: Some("SNR = 1/σ² (dB)"),
        scale: Scale::Decibels,
        phrase: "SNR = {} dB",
        ..PROBLEM
    },
    Column { name: "erasure", axis: Some("erasure probability"), phrase: "erasure {}", ..PROBLEM },
    Column {
        name: "capacity",
        axis: Some("capacity (bits per symbol)"),
        phrase: "C = {}",
        ..PROBLEM
    },
    Column {
        name: "epsilon",
        axis: Some("error target ε"),
        scale: Scale::Logarithmic,
        phrase: "ε = {}",
        ..PROBLEM
    },
    Column {
        name: "actual_p",
        axis: Some("actual crossover probability"),
        phrase: "actual p = {}",
        ..PROBLEM
    },
    Column {
        name: "max_length",
        axis: Some("deadline (symbols)"),
        phrase: "deadline {}",
        usual_phrase: Some("no deadline"),
        ..PROBLEM
    },
    Column {
        name: "prior",
        phrase: "prior {}",
        usual: "uniform",
        usual_phrase: Some("uniform prior"),
        ..PROBLEM
    },
    Column { name: "stop", usual: "standard", ..SCHEME },
    Column { name: "engine", usual: "levels", ..SCHEME },
    Column {
        name: "round_trip",
        axis: Some("round trip (symbol times)"),
        phrase: "round trip {}",
        usual: "0",
        is_quiet: true,
        ..SCHEME
    },
    Column { name: "partition", usual: "top", is_quiet: true, ..SCHEME },
    Column {
        name: "systematic",
        phrase: "not systematic",
        usual: "1",
        usual_phrase: Some("systematic"),
        is_quiet: true,
        ..SCHEME
    },
    Column {
        name: "check_bits",
        axis: Some("check (bits)"),
        phrase: "{}-bit check",
        usual: "0",
        usual_phrase: Some("no check"),
        ..SCHEME
    },
    Column { name: "llr_step", axis: Some("LLR step (bits)"), phrase: "LLR step {}", ..AUTOMATIC },
    Column { name: "trust", axis: Some("trust"), phrase: "trust {}", ..AUTOMATIC },
    Column {
        name: "echo_levels",
        axis: Some("levels of the echo"),
        role: Role::ChosenBy("feedback_snr"),
        phrase: "{}-level echo",
        ..SCHEME
    },
    Column {
        name: "feedback_snr",
        axis: Some("feedback SNR (dB)"),
        scale: Scale::Decibels,
        phrase: "feedback SNR = {} dB",
        ..SCHEME
    },
    Column {
        name: "slot",
        axis: Some("slot (symbols)"),
        phrase: "slot {}",
        usual: "1",
        is_quiet: true,
        ..SCHEME
    },
    Column {
        name: "peak_snr",
        axis: Some("peak SNR (dB)"),
        scale: Scale::Decibels,
        phrase: "peak {} dB",
        usual_phrase: Some("no peak"),
        ..SCHEME
    },
];

const RESULTS: &[Column] = &[
    result("length", "average length (symbols)", Scale::Fitted),
    result("counted_length", "counted length (symbols)", Scale::Fitted),
    result("length_p50", "median length (symbols)", Scale::Fitted),
    result("length_p99", "length, 99th percentile", Scale::Fitted),
    result("length_p999", "length, 99.9th percentile", Scale::Fitted),
    result("length_max", "longest frame (symbols)", Scale::Fitted),
    result("rate", "rate (bits per symbol)", Scale::Fitted),
    result("eb_n0", "Eb/N0 (dB)", Scale::Decibels),
    result("mean_snr", "mean SNR sent (dB)", Scale::Decibels),
    result("rounds", "rounds per frame", Scale::Fitted),
    result("rounds_p99", "rounds, 99th percentile", Scale::Fitted),
    result("delay", "delay (symbol times)", Scale::Fitted),
    result("echo_bits", "echo (bits per symbol)", Scale::Fitted),
    result("echo_fer", "FER from a wrong echo", Scale::Fitted),
    result("undetected", "undetected wrong frames", Scale::Fitted),
    result("threshold", "threshold", Scale::Logarithmic),
    result("fer", "frame error rate", Scale::Logarithmic),
    result("counted_fer", "counted frame error rate", Scale::Logarithmic),
    result("counted_fer_high", "counted FER, upper limit", Scale::Logarithmic),
    result("no_feedback_fer", "union bound (FER)", Scale::Logarithmic),
    result("no_feedback_converse_fer", "meta-converse (FER)", Scale::Logarithmic),
];

const fn result(name: &'static str, axis: &'static str, scale: Scale) -> Column {
    Column { name, role: Role::Result, axis: Some(axis), scale, ..SCHEME }
}

pub(super) fn find(name: &str) -> Option<&'static Column> {
    OPTIONS.iter().chain(RESULTS).find(|column| column.name == name)
}

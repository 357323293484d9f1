//! One class of the module serves both kinds of code, whose types share most of their methods.

/// The part of a `Code`, which receives bits, or of a `SoftCode`, which receives LLRs.
#[derive(Clone)]
pub(crate) enum Kind<H, S> {
    Hard(H),
    Soft(S),
}

/// `$work` on what the [`Kind`] holds, whichever it is.
macro_rules! either {
    ($kind:expr, $held:ident => $work:expr) => {
        match $kind {
            $crate::kind::Kind::Hard($held) => $work,
            $crate::kind::Kind::Soft($held) => $work,
        }
    };
}

pub(crate) use either;

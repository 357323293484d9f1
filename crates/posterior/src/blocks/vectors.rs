//! The instruction set that an end computes with.

use pulp::Arch;

/// By default the widest vectors that this processor has. Every choice gives the same bits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Vectors(Arch);

impl Vectors {
    /// The instructions that every processor of this kind has.
    pub(crate) const BASELINE: Self = Self(Arch::Scalar);

    /// `work` is compiled once for each instruction set, with all that is inlined into it, and so
    /// must be `#[inline(always)]` itself. A hot loop keeps more in registers if it has a run of its own.
    #[inline(never)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.dispatch(work)
    }
}

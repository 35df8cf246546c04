//! The options that take one of a few values.

use crate::prox::Penalty;
use crate::{Result, check};

/// An enumeration whose values have names.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    const NAMES: &[&str];
    /// In the order of `NAMES`.
    const VALUES: &[Self];

    fn name(self) -> &'static str {
        let index = Self::VALUES.iter().position(|&value| value == self);
        Self::NAMES[index.expect("every value is listed")]
    }

    /// The value called `text`. `what` is the argument's name, for the message.
    fn named(what: &str, text: &str) -> Result<Self> {
        check::choice(what, text, Self::NAMES.iter().copied()).map(|index| Self::VALUES[index])
    }
}

impl Choice for Penalty {
    const NAMES: &[&str] = &["l1", "log", "atan", "mc"];
    const VALUES: &[Self] = &[Self::L1, Self::Log, Self::Atan, Self::Mc];
}

/// Declares an enum together with the names by which the bindings select its values.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $value:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about])* $value,)*
        }

        impl Choice for $name {
            const NAMES: &[&str] = &[$($text,)*];
            const VALUES: &[Self] = &[$(Self::$value,)*];
        }
    };
}

choices! {
    /// What happens at the two ends of a signal.
    Edges {
        /// Nothing is assumed beyond the ends. The default.
        Free = "free",
        /// For the filter methods: the residual is zero on the first and last d samples, as in
        /// the LPF/TVD paper.
        Pinned = "pinned",
        /// For the wavelet methods: the signal wraps around.
        Periodic = "periodic",
    }
}

choices! {
    /// How λ follows from the noise level σ.
    LambdaRule {
        /// The rule of the method's paper. The default of the filter family.
        Paper = "paper",
        /// The paper's λ, scaled until the squared residual sums to Nσ² (LPF/TVD, problem 18).
        Noise = "noise",
        /// The λ with the least estimated error (SURE). The default of TV denoising and PATV.
        Risk = "risk",
        /// The paper's rule, for the background's own spectrum rather than for white noise. The
        /// default of LPF/TVD, LPF/CSD and TARA when they choose their cut-off.
        Spectrum = "spectrum",
    }
}

choices! {
    /// The atoms of a wavelet method.
    Dictionary {
        /// One orthonormal wavelet basis.
        Orthogonal = "orthogonal",
        /// The union of the levels of a wavelet packet tree.
        Packet = "packet",
        /// Every shift of the wavelet basis.
        Undecimated = "undecimated",
        /// The union of local cosine bases of several window lengths.
        Cosine = "cosine",
    }
}

choices! {
    /// How a wavelet method's threshold follows from the noise level.
    Threshold {
        /// Donoho and Johnstone's minimax threshold.
        Minimax = "minimax",
        /// σ √(2 log N).
        Universal = "universal",
    }
}

choices! {
    /// The function that shrinks a wavelet coefficient.
    Shrinkage {
        /// Moves it towards zero by the threshold.
        Soft = "soft",
        /// Keeps it or zeroes it.
        Hard = "hard",
        /// The non-negative garrote.
        Garrote = "garrote",
    }
}

choices! {
    /// The optimiser of robust wavelet denoising.
    Algorithm {
        /// Block coordinate relaxation. The default.
        Bcr = "bcr",
        /// Interior point with conjugate gradients.
        Interior = "interior",
    }
}

//! The sparsity-promoting penalties (Selesnick et al. 2014, TARA, Table I).

use crate::linalg::reduce;
use crate::{Error, Result};

/// A penalty φ(u) with slope 1 at 0 and non-convexity a. Each is |u| at a = 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Penalty {
    /// |u|
    #[default]
    L1,
    /// log(1 + a|u|) / a
    Log,
    /// 2 / (a √3) · (atan((1 + 2a|u|) / √3) − π/6)
    Atan,
    /// Minimax-concave: |u| − a u²/2 up to |u| = 1/a, and constant beyond. Only for
    /// [`Method::Tvd`](crate::Method::Tvd).
    Mc,
}

/// Σ xᵏ / (2k + 1), which is atanh(w) / w at x = w² and atan(w) / w at x = −w². Full precision
/// for |x| up to 0.072.
#[inline(always)]
fn odd_series(x: f64) -> f64 {
    let mut sum = 0.0;
    for k in (0..14).rev() {
        sum = sum * x + 1.0 / f64::from(2 * k + 1);
    }
    sum
}

// These take the magnitude s = |u|. They are free of branches and library calls, so that loops
// over them vectorise, and they keep full precision as a goes to 0.
impl Penalty {
    /// φ(s)
    #[inline(always)]
    pub(crate) fn value(self, s: f64, a: f64) -> f64 {
        let x = a * s;
        match self {
            Self::L1 => s,
            Self::Log => {
                // 1 + x = 2ᵏ m with m near 1, and log m = 2 atanh((m − 1) / (m + 1)).
                let k = ((1.0 + x).to_bits() - std::f64::consts::FRAC_1_SQRT_2.to_bits()) >> 52;
                let m = f64::from_bits((1.0 + x).to_bits() - (k << 52));
                let (rise, unit) = if k == 0 {
                    (x, s)
                } else {
                    (m - 1.0, (m - 1.0) / a)
                };
                let octaves = if k == 0 {
                    0.0
                } else {
                    std::f64::consts::LN_2 / a
                };
                let half = 1.0 / (2.0 + rise);
                2.0 * unit * half * odd_series((rise * half).powi(2))
                    + f64::from(k as i32) * octaves
            }
            Self::Atan => {
                // The angle is atan(w) with w = √3 x / (2 + x) < √3. Halve it twice.
                let half = 1.0 / (2.0 + x);
                let square = 3.0 * (x * half).powi(2);
                let once = 1.0 + (1.0 + square).sqrt();
                let shrink = 1.0 / (once + (once * once + square).sqrt());
                8.0 * s * half * shrink * odd_series(-square * shrink * shrink)
            }
            Self::Mc if x < 1.0 => s * (1.0 - 0.5 * x),
            Self::Mc => 0.5 / a,
        }
    }

    /// 1 / φ'(s), which is infinite where φ is flat.
    #[inline(always)]
    pub(crate) fn flatness(self, s: f64, a: f64) -> f64 {
        let (linear, square) = self.flatness_terms(a);
        match self {
            Self::Mc => 1.0 / (1.0 - a * s).max(0.0),
            _ => 1.0 + linear * s * (1.0 + square * s),
        }
    }

    /// The b and c in 1 / φ'(s) = 1 + b s (1 + c s), so that one loop serves all but `Mc`.
    #[inline(always)]
    pub(crate) fn flatness_terms(self, a: f64) -> (f64, f64) {
        match self {
            Self::L1 | Self::Mc => (0.0, 0.0),
            Self::Log => (a, 0.0),
            Self::Atan => (a, a),
        }
    }

    /// Σ φ(s) over `magnitudes`.
    pub(crate) fn total(self, magnitudes: &[f64], a: f64) -> f64 {
        macro_rules! each {
            ($($penalty:ident)*) => {
                match self {
                    $(Self::$penalty => {
                        reduce::sum(magnitudes, #[inline(always)] |s| Self::$penalty.value(s, a))
                    })*
                }
            };
        }
        each!(L1 Log Atan Mc)
    }

    /// Refuses the penalty that only total variation denoising takes.
    pub(crate) fn not_mc(self, name: &str) -> Result<Self> {
        if self != Self::Mc {
            return Ok(self);
        }
        let message = format!("{name} is 'mc', which only tvd takes; use 'l1', 'log' or 'atan'");
        Err(Error::argument(message))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_match_the_standard_functions() {
        for exponent in -400..400 {
            let (s, a) = (1.1f64.powi(exponent), 0.7);
            let root = 3f64.sqrt();
            let atan = 2.0 / (a * root) * (root * a * s / (2.0 + a * s)).atan();
            assert!((Penalty::Atan.value(s, a) / atan - 1.0).abs() < 2e-15);
            assert!((Penalty::Log.value(s, a) * a / (a * s).ln_1p() - 1.0).abs() < 2e-15);
        }
    }

    #[test]
    fn no_nonconvexity_is_the_l1_norm() {
        for penalty in [Penalty::L1, Penalty::Log, Penalty::Atan, Penalty::Mc] {
            assert_eq!(penalty.value(3.0, 0.0), 3.0);
            assert_eq!(penalty.flatness(3.0, 0.0), 1.0);
        }
    }
}

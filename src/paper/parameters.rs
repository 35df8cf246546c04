//! What the papers' rules return, and their iterations take.

/// The weights and non-convexities of `K` penalty terms.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameters<const K: usize> {
    /// The λ of each term.
    pub lam: [f64; K],
    /// The a of each term; for MTVD, α.
    pub a: [f64; K],
}

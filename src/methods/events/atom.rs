//! A shape that has been fitted.

use super::shape::{Bends, Form, Shape};

/// A shape with its size.
#[derive(Clone, Copy)]
pub(super) struct Atom {
    pub shape: Shape,
    pub bends: Bends,
    pub span: (usize, usize),
    pub size: f64,
}

impl Atom {
    pub(super) fn new(shape: Shape, n: usize, size: f64) -> Self {
        Self {
            shape,
            bends: shape.bends(n),
            span: shape.span(n),
            size,
        }
    }

    /// Whether this step and another go opposite ways within `hold` samples. A slow edge may be the return
    /// from a fast one, so it reaches as far as it is long.
    pub(super) fn is_undone_by(&self, other: &Self, hold: usize) -> bool {
        let reach = hold
            .max(self.span.1 - self.span.0)
            .max(other.span.1 - other.span.0);
        self.size * other.size < 0.0
            && self.span.0 <= other.span.1 + reach
            && other.span.0 <= self.span.1 + reach
    }

    pub(super) fn is_event(&self) -> bool {
        self.shape.form != Form::Trend
    }
}

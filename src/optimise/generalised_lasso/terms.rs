//! The penalty of a model, as a list of terms.

use crate::filter::higher_order::Orders;
use crate::optimise::interior::{SMALLEST_WEIGHT, UNFELT};

/// Normalised weights beyond this act as infinite ones do.
const LARGEST_WEIGHT: f64 = 1e100;

/// Σ max(upper · u, −lower · u), over the component's differences u of one order.
#[derive(Clone, Copy, Default)]
pub(crate) struct Term {
    pub order: usize,
    pub upper: f64,
    pub lower: f64,
}

impl Term {
    pub(crate) fn even(order: usize, weight: f64) -> Self {
        Self {
            order,
            upper: weight,
            lower: weight,
        }
    }
}

/// Each sample has a *row* for each term, in order. A difference belongs to the first of its samples, and
/// those that would reach beyond the record are tied to nothing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Terms {
    terms: [Term; 3],
    count: usize,
    /// The upper and lower weights of the first sample's rows.
    first: [[f64; 2]; 3],
}

impl Terms {
    /// For `n` samples. The orders are those of one of the [`Orders`].
    ///
    /// A weight of 0 has no interior, so it becomes one too small to move the gap. If the lowest orders have
    /// none, the level or the slope is free, and holding it at 0 at the first sample costs nothing.
    pub(crate) fn new(given: &[Term], n: usize) -> Self {
        let mut all = Self {
            count: given.len(),
            ..Self::default()
        };
        let largest = given.iter().fold(0.0, |most, term| term.upper.max(most));
        let [anchor, slight] =
            [1.0, UNFELT / n as f64].map(|share| (share * largest.min(1.0)).max(SMALLEST_WEIGHT));
        let mut is_free = given.len() > 1;
        for (
            row,
            &Term {
                order,
                upper,
                lower,
            },
        ) in given.iter().enumerate()
        {
            is_free &= upper.max(lower) <= slight && row + 1 < given.len();
            let [upper, lower] = [upper, lower].map(|weight| weight.clamp(slight, LARGEST_WEIGHT));
            all.terms[row] = Term {
                order,
                upper,
                lower,
            };
            all.first[row] = if is_free { [anchor; 2] } else { [upper, lower] };
        }
        all
    }

    pub(crate) fn list(&self) -> &[Term] {
        &self.terms[..self.count]
    }

    pub(crate) fn orders(&self) -> Orders {
        match self.list() {
            [only] => Orders::Only(only.order),
            _ => Orders::UpToSecond,
        }
    }

    /// The upper and lower weights of every row, without end.
    pub(crate) fn weights(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        let later = self.list().iter().map(|term| [term.upper, term.lower]);
        self.first[..self.count]
            .iter()
            .copied()
            .chain(later.cycle())
    }

    pub(crate) fn penalty(&self, rows: &[f64]) -> f64 {
        let each = |(u, [upper, lower]): (&f64, [f64; 2])| (upper * u).max(-lower * u);
        rows.iter().zip(self.weights()).map(each).sum()
    }

    /// Writes the rows of `x`, which it uses up. If its samples have `places`, the differences are divided ones.
    pub(crate) fn differentiate(&self, x: &mut [f64], places: &[f64], rows: &mut [f64]) {
        let mut order = 0;
        rows.fill(0.0);
        for (row, term) in self.list().iter().enumerate() {
            while order < term.order {
                for n in (order..places.len()).filter(|_| order > 0) {
                    x[n - order] *= order as f64 / (places[n] - places[n - order]);
                }
                order += 1;
                (order..x.len()).for_each(|n| x[n - order] = x[n - order + 1] - x[n - order]);
            }
            let own = rows[row..].iter_mut().step_by(self.count);
            own.zip(&x[..x.len() - order]).for_each(|(u, x)| *u = *x);
        }
    }
}

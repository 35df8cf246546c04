//! The states of a problem, its quadratic cost to go, and how each part of a sample changes that.

use crate::linalg::precision::Precision;
use crate::linalg::simd::Isa;

// A control's record is its gain on each state, and then these.
pub(super) const KEPT: usize = 0;
pub(super) const GRADIENT: usize = 1;
pub(super) const VALUE_WEIGHTS: usize = 2;

/// The states: a chain of running sums, whose first is the change in the fit, and then the component's own
/// value and first difference if it `has_values` that are penalised.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub states: usize,
    /// The state to which the highest difference adds.
    pub jump: usize,
    pub is_filtered: bool,
    pub has_values: bool,
    /// Whether the samples are unevenly spaced. The states are then divided differences. It needs no filter.
    pub is_uneven: bool,
}

impl Layout {
    #[inline(always)]
    pub(super) fn size(self) -> usize {
        self.states + 2 * self.has_values as usize
    }

    /// The penalty rows of a sample.
    #[inline(always)]
    pub(super) fn rows(self) -> usize {
        1 + 2 * self.has_values as usize
    }

    /// The length of a record.
    #[inline(always)]
    pub(super) fn width(self) -> usize {
        self.size() + VALUE_WEIGHTS + self.rows() - 1
    }

    /// What each state takes of the next after the sample `n`: the mean of the gaps that their difference spans.
    #[inline(always)]
    pub(super) fn gaps<T: Precision, const K: usize>(self, places: &[f64], n: usize) -> [T; K] {
        let mut gaps = [T::from(1.0); K];
        for k in (1..self.states).filter(|k| self.is_uneven && n + k < places.len()) {
            gaps[k - 1] = ((places[n + k] - places[n]) / k as f64).into();
        }
        gaps
    }

    #[inline(always)]
    fn carry<T: Precision, I: Isa>(self, gap: T, value: T, sum: T) -> T {
        match self.is_uneven {
            true => gap.mul_add::<I>(value, sum),
            false => sum + value,
        }
    }

    /// From one sample to the next: ξ ← Aξ + cε.
    #[inline(always)]
    pub(super) fn advance<T: Precision, I: Isa, const K: usize>(
        self,
        state: &mut [T; K],
        [c, gaps]: [&[T; K]; 2],
        innovation: T,
    ) {
        if self.has_values {
            state[0] = state[0] + state[self.jump];
            state[self.states] = state[self.states] + state[self.jump];
        }
        for k in 0..self.states {
            if k + 1 < self.states {
                state[k] = self.carry::<T, I>(gaps[k], state[k + 1], state[k]);
            }
            if self.is_filtered {
                state[k] = c[k].mul_add::<I>(innovation, state[k]);
            }
        }
    }

    /// Multiplies by A'.
    #[inline(always)]
    fn sum_back<T: Precision, I: Isa, const K: usize>(self, gaps: &[T; K], row: &mut [T; K]) {
        if self.has_values {
            row[self.jump] = (row[self.jump] + row[self.states]) + row[0];
        }
        for k in (1..self.states).rev() {
            row[k] = self.carry::<T, I>(gaps[k - 1], row[k - 1], row[k]);
        }
    }
}

/// A layout that may be known when compiling. Its loops are then unrolled, and the states stay in registers.
pub(super) trait Known: Copy {
    fn get(self) -> Layout;
}

impl Known for Layout {
    #[inline(always)]
    fn get(self) -> Layout {
        self
    }
}

#[derive(Clone, Copy)]
pub(super) struct Fixed<
    const SIZE: usize,
    const JUMP: usize,
    const FILTERED: bool,
    const VALUES: bool,
    const UNEVEN: bool,
>;

impl<
    const SIZE: usize,
    const JUMP: usize,
    const FILTERED: bool,
    const VALUES: bool,
    const UNEVEN: bool,
> Known for Fixed<SIZE, JUMP, FILTERED, VALUES, UNEVEN>
{
    #[inline(always)]
    fn get(self) -> Layout {
        Layout {
            states: SIZE - 2 * VALUES as usize,
            jump: JUMP,
            is_filtered: FILTERED,
            has_values: VALUES,
            is_uneven: UNEVEN,
        }
    }
}

/// `start` + Σ aⱼ bⱼ over the first `count` of j, but for `skipped`.
#[inline(always)]
pub(super) fn dot<T: Precision, I: Isa, const K: usize>(
    start: T,
    a: &[T],
    b: &[T; K],
    count: usize,
    skipped: usize,
) -> T {
    let mut sum = start;
    for j in (0..count).rev() {
        if j != skipped {
            sum = a[j].mul_add::<I>(b[j], sum);
        }
    }
    sum
}

/// The cost to go, ½ ξ'Sξ + s'ξ. Only the upper triangle of S is kept.
pub(super) struct Cost<T, L, const K: usize> {
    layout: L,
    curvature: [[T; K]; K],
    pub slope: [T; K],
}

impl<T: Precision, L: Known, const K: usize> Cost<T, L, K> {
    #[inline(always)]
    pub(super) fn nothing(layout: L) -> Self {
        Self {
            layout,
            curvature: [[T::ZERO; K]; K],
            slope: [T::ZERO; K],
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, i: usize, j: usize) -> T {
        self.curvature[i.min(j)][i.max(j)]
    }

    #[inline(always)]
    fn row(&self, i: usize) -> [T; K] {
        let mut row = [T::ZERO; K];
        for j in 0..self.layout.get().size() {
            row[j] = self.at(i, j);
        }
        row
    }

    #[inline(always)]
    pub(super) fn stiffen(&mut self, state: usize, weight: T) {
        self.curvature[state][state] = self.curvature[state][state] + weight;
    }

    /// Takes the square of `row` off S, times `v` and `kept`. That last comes from a division, and so is late.
    #[inline(always)]
    fn relax<I: Isa>(&mut self, row: &[T; K], v: T, kept: T) {
        for i in 0..self.layout.get().size() {
            let factor = -v.mul::<I>(row[i]).mul::<I>(kept);
            for j in 0..self.layout.get().size() {
                if i <= j {
                    self.curvature[i][j] = factor.mul_add::<I>(row[j], self.curvature[i][j]);
                }
            }
        }
    }

    /// Minimises over the jump, of weight `v`. Its own row of S is a product, which does not cancel.
    #[inline(always)]
    pub(super) fn factor_jump<I: Isa>(&mut self, v: T, record: &mut [T]) {
        let (size, jump) = (self.layout.get().size(), self.layout.get().jump);
        let row = self.row(jump);
        let kept = v.mul_add::<I>(row[jump], 1.0.into()).recip::<I>();
        self.relax::<I>(&row, v, kept);
        for i in 0..size {
            record[i] = kept.mul::<I>(row[i]);
            self.curvature[i.min(jump)][i.max(jump)] = record[i];
        }
        record[size + KEPT] = kept;
    }

    /// The linear term's part of minimising over a control.
    #[inline(always)]
    pub(super) fn pull<I: Isa>(&mut self, push: T, gains: &[T]) {
        for i in 0..self.layout.get().size() {
            self.slope[i] = gains[i].mul_add::<I>(push, self.slope[i]);
        }
    }

    /// The product with the filter's feedback, added to `start`.
    #[inline(always)]
    fn fed_back<I: Isa>(&self, start: T, c: &[T; K], row: &[T; K]) -> T {
        let count = self.layout.get().states * self.layout.get().is_filtered as usize;
        dot::<T, I, K>(start, c, row, count, K)
    }

    /// Steps s back through the running sums. Returns the gradient in ε, of which the sample's is `own`.
    #[inline(always)]
    pub(super) fn slope_back<I: Isa>(&mut self, [c, gaps]: [&[T; K]; 2], own: T) -> T {
        let gradient = self.fed_back::<I>(own, c, &self.slope);
        self.layout.get().sum_back::<T, I, K>(gaps, &mut self.slope);
        gradient
    }

    /// Steps S back likewise. Returns the terms in ε: with the state, and with itself.
    #[inline(always)]
    pub(super) fn factor_back<I: Isa>(
        &mut self,
        [c, gaps]: [&[T; K]; 2],
        weight: T,
    ) -> ([T; K], T) {
        let (layout, size) = (self.layout.get(), self.layout.get().size());
        let (mut mixed, mut columns) = ([T::ZERO; K], [[T::ZERO; K]; K]);
        for i in 0..size {
            let mut row = self.row(i);
            // Adding −0 is a no-op that the compiler may drop; adding +0 is not.
            mixed[i] = self.fed_back::<I>(-T::ZERO, c, &row);
            layout.sum_back::<T, I, K>(gaps, &mut row);
            for j in 0..size {
                columns[j][i] = row[j];
            }
        }
        for j in 0..size {
            layout.sum_back::<T, I, K>(gaps, &mut columns[j]);
            for i in 0..size {
                if i <= j {
                    self.curvature[i][j] = columns[j][i];
                }
            }
        }
        let own = self.fed_back::<I>(weight, c, &mixed);
        layout.sum_back::<T, I, K>(gaps, &mut mixed);
        (mixed, own)
    }

    /// Substitutes ε = −ξ₀.
    #[inline(always)]
    pub(super) fn factor_observed(&mut self, mixed: &[T; K], own: T) {
        if self.layout.get().is_filtered {
            for j in 0..self.layout.get().size() {
                self.curvature[0][j] = self.curvature[0][j] - mixed[j];
            }
            self.stiffen(0, -mixed[0]);
        }
        self.stiffen(0, own);
    }

    /// Minimises over ε.
    #[inline(always)]
    pub(super) fn factor_missing<I: Isa>(&mut self, mixed: &[T; K], own: T, record: &mut [T]) {
        let (size, kept) = (self.layout.get().size(), own.recip::<I>());
        self.relax::<I>(mixed, 1.0.into(), kept);
        for i in 0..size {
            record[i] = kept.mul::<I>(mixed[i]);
        }
        record[size + KEPT] = kept;
    }
}

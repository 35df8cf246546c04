//! One weighted solve with a jump in any state: a backward pass builds the quadratic cost to go, and a
//! forward pass plays out the best controls. docs/maintainers/sweeps.md derives it.

use super::cost::{Cost, Fixed, GRADIENT, KEPT, Known, Layout, VALUE_WEIGHTS, dot};
use super::point::Point;
use crate::filter::causal::{Causal, MAX_STATES};
use crate::filter::quadratic::Rows;
use crate::linalg::precision::{Double, Precision};
use crate::linalg::simd::{Isa, Kernel, dispatch};
use crate::{Result, buffer};

/// The most states of any layout.
const ROOM: usize = MAX_STATES + 2;

pub(super) struct Problem<'a, 'b, T> {
    pub layout: Layout,
    pub filter: &'a Causal<T>,
    /// With no filter, the root of each sample's weight.
    pub gains: &'a [f64],
    /// Where the samples are, if the layout is uneven.
    pub places: &'a [f64],
    /// With a filter, the samples that are missing.
    pub missing: &'a [usize],
    /// The whitened residual at the present point.
    pub e: &'a [f64],
    pub rows: Rows<'b>,
    pub refactor: bool,
}

/// What a solve leaves for the next one with the same weights.
pub(super) struct Factors<T> {
    records: Vec<T>,
    missing_records: Vec<T>,
    origin: Vec<[T; ROOM]>,
    /// Whether the samples determine all of the first state, in this precision.
    pub is_regular: bool,
}

impl<T: Precision> Factors<T> {
    pub(super) fn new() -> Self {
        Self {
            records: Vec::new(),
            missing_records: Vec::new(),
            origin: Vec::new(),
            is_regular: true,
        }
    }

    pub(super) fn make_room(&mut self, layout: Layout, n: usize, missing: usize) -> Result<()> {
        for (records, count) in [(&mut self.records, n), (&mut self.missing_records, missing)] {
            buffer::resize_with(records, buffer::area(count, layout.width())?, || T::ZERO)?;
        }
        buffer::resize_with(&mut self.origin, ROOM, || [T::ZERO; ROOM])
    }
}

#[inline(always)]
fn backward<T: Precision, I: Isa, const K: usize, const FACTOR: bool>(
    known: impl Known,
    problem: &Problem<T>,
    factors: &mut Factors<T>,
) -> [T; K] {
    let layout = known.get();
    let (size, count, width) = (layout.size(), layout.rows(), layout.width());
    let Rows { v, h, z, .. } = problem.rows;
    let c = feedback::<T, K>(layout, &problem.filter.c);
    let mut missing = problem.missing;
    let mut cost = Cost::<T, _, K>::nothing(known);
    for (n, &e) in problem.e.iter().enumerate().rev() {
        let [v, h, z] = [
            &v[n * count..][..count],
            &h[n * count..][..count],
            &z[n * count..][..count],
        ];
        let (record, top) = (&mut factors.records[n * width..][..width], count - 1);
        if FACTOR {
            cost.factor_jump::<I>(v[top].into(), record);
        }
        let (slope, minus_v) = (cost.slope[layout.jump], T::from(-v[top]));
        record[size + GRADIENT] = slope + z[top].into();
        let fixed = minus_v.mul_add::<I>(z[top].into(), h[top].into());
        cost.pull::<I>(minus_v.mul_add::<I>(slope, fixed), record);

        let kappa = match layout.is_filtered {
            true => T::from(problem.filter.kappa),
            false => problem.gains[n].into(),
        };
        let gaps = layout.gaps(problem.places, n);
        let gradient = cost.slope_back::<I>([&c, &gaps], kappa.mul::<I>(e.into()));
        let (mixed, own) = match FACTOR {
            true => cost.factor_back::<I>([&c, &gaps], kappa.mul::<I>(kappa)),
            false => (c, T::ZERO),
        };
        if let (true, [earlier @ .., last]) = (layout.is_filtered, missing)
            && *last == n
        {
            missing = earlier;
            let record = &mut factors.missing_records[missing.len() * width..][..width];
            if FACTOR {
                cost.factor_missing::<I>(&mixed, own, record);
            }
            record[size + GRADIENT] = gradient;
            cost.pull::<I>(-gradient, record);
        } else {
            if FACTOR {
                cost.factor_observed(&mixed, own);
            }
            cost.slope[0] = cost.slope[0] - gradient;
        }

        // The last sample has no first difference.
        for row in 0..top {
            if row == 1 && n + 1 == problem.e.len() {
                continue;
            }
            let (state, weight) = (layout.states + row, &mut record[size + VALUE_WEIGHTS + row]);
            if FACTOR {
                *weight = T::from(v[row]).recip::<I>();
                cost.stiffen(state, *weight);
            }
            let pull = (-*weight).mul_add::<I>(h[row].into(), z[row].into());
            cost.slope[state] = cost.slope[state] + pull;
        }
    }
    let mut state = [T::ZERO; ROOM];
    for i in 0..size {
        state[i] = -cost.slope[i];
        for j in 0..size {
            if FACTOR {
                factors.origin[i][j] = cost.at(i, j);
            }
        }
    }
    factors.solve_origin::<I>(FACTOR, &mut state[..size]);
    *state.first_chunk().expect("no layout has more")
}

/// A pivot this many roundings of its diagonal entry is noise.
const NOISE: f64 = 8.0;

impl<T: Precision> Factors<T> {
    /// Solves for the first state by L D L'. A direction that the samples do not determine is left at 0.
    #[inline(never)]
    fn solve_origin<I: Isa>(&mut self, refactor: bool, x: &mut [T]) {
        let (size, a) = (x.len(), &mut self.origin);
        self.is_regular |= refactor;
        for i in (0..size).filter(|_| refactor) {
            let mut pivot = a[i][i];
            for j in 0..i {
                // The upper triangle keeps the entries of L D.
                a[j][i] = (0..j).fold(a[i][j], |left, k| left - a[k][i].times(a[j][k]));
                a[i][j] = a[j][i].times(a[j][j]);
                pivot = pivot - a[i][j].times(a[j][i]);
            }
            let is_sound = pivot.rounded() > NOISE * T::EPSILON * a[i][i].rounded().abs();
            a[i][i] = if is_sound {
                pivot.recip::<I>()
            } else {
                T::ZERO
            };
            self.is_regular &= is_sound;
        }
        for i in 0..size {
            x[i] = (0..i).fold(x[i], |left, j| left - a[i][j].times(x[j]));
        }
        for i in (0..size).rev() {
            x[i] = (i + 1..size).fold(x[i].times(a[i][i]), |left, j| left - a[j][i].times(x[j]));
        }
    }
}

#[inline(always)]
fn feedback<T: Precision, const K: usize>(layout: Layout, c: &[T]) -> [T; K] {
    let mut padded = [T::ZERO; K];
    if layout.is_filtered {
        padded[..layout.states].copy_from_slice(&c[..layout.states]);
    }
    padded
}

#[inline(always)]
fn forward<T: Precision, I: Isa, const K: usize>(
    known: impl Known,
    problem: Problem<T>,
    factors: &Factors<T>,
    mut state: [T; K],
    step: &mut Point,
) {
    let layout = known.get();
    let (size, count, width, jump) = (layout.size(), layout.rows(), layout.width(), layout.jump);
    let Rows { v, h, z, dz } = problem.rows;
    let c = feedback::<T, K>(layout, &problem.filter.c);
    let (len, mut filled) = (problem.e.len(), 0);
    for (n, de) in step.e[..len].iter_mut().enumerate() {
        let [v, h] = [&v[n * count..][..count], &h[n * count..][..count]];
        let (dz, top) = (&mut dz[n * count..][..count], count - 1);
        let record = &factors.records[n * width..][..width];
        for row in 0..top {
            let beyond = state[layout.states + row] - h[row].into();
            dz[row] = beyond
                .mul::<I>(record[size + VALUE_WEIGHTS + row])
                .rounded();
        }

        if layout.has_values {
            step.x[n] = state[layout.states].rounded();
        }

        let mut innovation = -state[0];
        if layout.is_filtered {
            if problem.missing.get(filled) == Some(&n) {
                let record = &factors.missing_records[filled * width..][..width];
                let fixed = record[size + KEPT].mul::<I>(record[size + GRADIENT]);
                innovation = -dot::<T, I, K>(fixed, record, &state, size, K);
                step.fills[filled] = (state[0] + innovation).rounded();
                filled += 1;
            }
            *de = problem.filter.kappa * innovation.rounded();
        } else {
            step.x[n] = state[0].rounded();
            *de = problem.gains[n] * innovation.rounded();
        }
        let gaps = layout.gaps(problem.places, n);
        layout.advance::<T, I, K>(&mut state, [&c, &gaps], innovation);

        let (minus_v, h) = (T::from(-v[top]), T::from(h[top]));
        let (kept, gradient) = (record[size + KEPT], record[size + GRADIENT]);
        let others = dot::<T, I, K>(T::ZERO, record, &state, size, jump);
        let rest = kept.mul_add::<I>(gradient, others);
        dz[top] = -record[jump].mul_add::<I>(state[jump] + h, rest).rounded();
        let fixed = kept.mul::<I>(minus_v.mul_add::<I>(gradient, h));
        // Each state comes in by one operation, as the next sample waits for it.
        let mut next = kept.mul_add::<I>(state[jump], fixed);
        for j in (0..size).rev() {
            if j != jump {
                next = minus_v.mul::<I>(record[j]).mul_add::<I>(state[j], next);
            }
        }
        state[jump] = next;
    }
    if layout.has_values {
        dz[len * count - 2] = -z[len * count - 2];
    }
}

/// A solve for a layout of up to `K` states.
struct Sweep<'a, 'b, T, L, const K: usize>(
    L,
    Problem<'a, 'b, T>,
    &'a mut Factors<T>,
    &'a mut Point,
);

impl<T: Precision, L: Known, const K: usize> Kernel for Sweep<'_, '_, T, L, K> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self(known, problem, factors, step) = self;
        let origin = match problem.refactor {
            true => backward::<T, I, K, true>(known, &problem, factors),
            false => backward::<T, I, K, false>(known, &problem, factors),
        };
        forward::<T, I, K>(known, problem, factors, origin, step);
    }
}

/// Solves in `f64`. The usual layouts have code of their own.
pub(super) fn solve<'a>(
    problem: Problem<'a, '_, f64>,
    factors: &'a mut Factors<f64>,
    step: &'a mut Point,
) {
    let layout = problem.layout;
    macro_rules! cases {
        ($(($size:tt, $jump:tt, $filtered:tt, $values:tt, $uneven:tt))*) => {
            match (layout.size(), layout.jump, layout.is_filtered, layout.has_values, layout.is_uneven) {
                $(($size, $jump, $filtered, $values, $uneven) => {
                    let known = Fixed::<$size, $jump, $filtered, $values, $uneven>;
                    dispatch(Sweep::<_, _, $size>(known, problem, factors, step))
                })*
                _ => dispatch(Sweep::<_, _, ROOM>(problem.layout, problem, factors, step)),
            }
        };
    }
    cases! {
        (1, 0, false, false, false) (2, 1, false, false, false) (2, 1, false, false, true)
        (3, 2, false, false, false) (4, 3, false, false, false)
        (2, 0, true, false, false) (2, 1, true, false, false)
        (4, 0, true, false, false) (4, 1, true, false, false) (4, 2, true, false, false)
        (4, 3, true, true, false) (6, 5, true, true, false)
    }
}

pub(super) fn solve_precisely<'a>(
    problem: Problem<'a, '_, Double>,
    factors: &'a mut Factors<Double>,
    step: &'a mut Point,
) {
    dispatch(Sweep::<_, _, ROOM>(problem.layout, problem, factors, step));
}

//! The weighted solve of PATV. docs/maintainers/sweeps.md derives it.
//!
//! A weighted solve is a sweep over one state, the level τ of polynomial plus steps. The cost to go
//! is ½ S τ̂² + s τ̂ + ½ a'Γa + γ·a, where a holds the polynomial's coefficients and τ̂ = τ + m·a.
//! Written so, Γ is a sum of squares, and no weight from 0 to huge causes a cancellation.

use super::basis::Basis;
use crate::filter::quadratic::Rows;
use crate::linalg::folded::{entering, fold, folded_len};
use crate::linalg::simd::{Aligned, Isa, Kernel, Lanes, MAX_LANES, Vector, dispatch};
use crate::linalg::{dense, reduce};
use crate::{Result, buffer};

/// The samples between rescalings of the fraction S. Four weights of 1e60 do not yet overflow.
const RESCALING: usize = 4;

/// A product of gains is held above this, which is as good as 0 and clear of denormals.
const LEAST_GAIN: f64 = 1e-100;

/// The sweep. Its vectors are [folded](crate::linalg::folded), and their padding counts as missing.
#[derive(Default)]
pub(crate) struct Sweep {
    present: Aligned,
    /// The first differences of each polynomial but the constant.
    slopes: Aligned,
    /// The residual at the present point, and the step of it.
    pub residual: Aligned,
    pub step: Aligned,
    /// For each sample: k = 1 / (1 + vS), S̃ = kS, and φ = S̃ / (S̃ + 1), with S from the next.
    kept: Aligned,
    stiffness: Aligned,
    memory: Aligned,
    /// The products of k and of φ over each lane's stretch.
    gains: [Lanes; 2],
    /// For each coefficient, q: its slope plus the next sample's m.
    drifts: Aligned,
    /// z plus the next sample's s.
    pull: Aligned,
    gram: Vec<f64>,
    coefficients: Vec<f64>,
}

impl Sweep {
    pub(crate) fn prepare(&mut self, basis: &Basis) -> Result<()> {
        let n = basis.present.len();
        let (len, degree) = (folded_len(n), basis.columns.len() / n - 1);
        let Self {
            present,
            residual,
            step,
            kept,
            stiffness,
            memory,
            pull,
            ..
        } = self;
        for vector in [present, residual, step, kept, stiffness, memory, pull] {
            vector.reset(len)?;
        }
        self.slopes.reset(len * degree)?;
        self.drifts.reset(len * degree)?;
        fold(&basis.present, &mut self.present);
        for (slopes, column) in self
            .slopes
            .chunks_exact_mut(len)
            .zip(basis.columns[n..].chunks_exact(n))
        {
            let differences = &mut self.pull[..n - 1];
            differences
                .iter_mut()
                .zip(column.windows(2))
                .for_each(|(out, pair)| *out = pair[1] - pair[0]);
            fold(differences, slopes);
        }
        buffer::refill(&mut self.gram, degree * degree, 0.0)?;
        buffer::refill(&mut self.coefficients, degree, 0.0)
    }

    /// [`Quadratic::direction`], for folded rows.
    pub(crate) fn direction(&mut self, rows: Rows, refactor: bool) {
        dispatch(Direction(self, rows, refactor));
    }

    /// The S that enters each lane's stretch from the next. A step maps S = a/b to a fraction of
    /// linear functions of it, and such maps compose as matrices.
    #[inline(always)]
    fn entering_stiffness<V: Vector>(v: &[V], present: &[V]) -> V {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let (mut above, mut below) = ([one, zero], [zero, one]);
        for (v, present) in v.rchunks(RESCALING).zip(present.rchunks(RESCALING)) {
            for (&v, &present) in v.iter().zip(present).rev() {
                for k in 0..2 {
                    below[k] = v.mul_add(above[k], below[k]);
                    above[k] = present.mul_add(below[k], above[k]);
                }
            }
            let scale = (below[0] + below[1]).recip();
            for k in 0..2 {
                (above[k], below[k]) = (above[k] * scale, below[k] * scale);
            }
        }
        let [a, b, c, d] = [
            above[0].unpack(),
            above[1].unpack(),
            below[0].unpack(),
            below[1].unpack(),
        ];
        let mut entering = [0.0; MAX_LANES];
        for lane in (1..V::COUNT).rev() {
            let s = entering[lane];
            entering[lane - 1] = (a[lane] * s + b[lane]) / (c[lane] * s + d[lane]);
        }
        V::load(&entering)
    }

    #[inline(always)]
    fn factor<V: Vector>(&mut self, v: &[f64]) {
        let (len, degree) = (self.present.len(), self.coefficients.len());
        let (present, rows) = (V::view(&self.present), len / V::COUNT);
        let (v, kept) = (
            &V::view(v)[..rows],
            &mut V::view_mut(&mut self.kept)[..rows],
        );
        let stiffness = &mut V::view_mut(&mut self.stiffness)[..rows];
        let memory = &mut V::view_mut(&mut self.memory)[..rows];
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        let (mut above, mut below, mut gains) =
            (Self::entering_stiffness(v, present), one, [one; 2]);
        for i in (0..rows).rev() {
            // S is carried as a fraction, which takes the divisions out of the recurrence.
            let next_below = v[i].mul_add(above, below);
            let (next_above, share) = (present[i].mul_add(next_below, above), next_below.recip());
            (kept[i], stiffness[i]) = (below * share, above * share);
            memory[i] = above / next_above.max(V::splat(f64::MIN_POSITIVE));
            (above, below) = (next_above, next_below);
            if i % RESCALING == 0 {
                (above, below) = (above * share, one);
            }
            let floor = V::splat(LEAST_GAIN);
            gains = [
                (gains[0] * kept[i]).max(floor),
                (gains[1] * memory[i]).max(floor),
            ];
        }
        self.gains = [gains[0].unpack(), gains[1].unpack()];
        for j in 0..degree {
            let slopes = &V::view(&self.slopes[j * len..])[..rows];
            let drifts = &mut V::view_mut(&mut self.drifts[j * len..])[..rows];
            let weighted = &mut V::view_mut(&mut self.step)[..rows];
            let mut m = zero;
            for i in (0..rows).rev() {
                m = memory[i].mul_add(m, memory[i] * slopes[i]);
            }
            m = entering::<V, true>(0.0, m, &self.gains[1]).0;
            let mut square = zero;
            for i in (0..rows).rev() {
                drifts[i] = m + slopes[i];
                m = memory[i].mul_add(m, memory[i] * slopes[i]);
                weighted[i] = m * present[i];
                square = weighted[i].mul_add(drifts[i], square);
            }
            self.gram[j * degree + j] = square.unpack().iter().sum();
            for k in 0..j {
                self.gram[j * degree + k] = reduce::dot(&self.step, &self.drifts[k * len..]);
            }
        }
        dense::factor(&mut self.gram, degree);
    }

    #[inline(always)]
    fn solve<V: Vector>(&mut self, Rows { v, h, z, dz }: Rows) {
        let len = self.present.len();
        let (rows, zero, one) = (len / V::COUNT, V::splat(0.0), V::splat(1.0));
        let (v, h, z) = (
            &V::view(v)[..rows],
            &V::view(h)[..rows],
            &V::view(z)[..rows],
        );
        let (kept, stiffness) = (
            &V::view(&self.kept)[..rows],
            &V::view(&self.stiffness)[..rows],
        );
        let (memory, e) = (
            &V::view(&self.memory)[..rows],
            &V::view(&self.residual)[..rows],
        );
        let (pull, dz) = (
            &mut V::view_mut(&mut self.pull)[..rows],
            &mut V::view_mut(dz)[..rows],
        );

        let step = &mut V::view_mut(&mut self.step)[..rows];
        let mut s = zero;
        for i in (0..rows).rev() {
            step[i] = stiffness[i] * v[i].neg_mul_add(z[i], h[i]) - e[i];
            s = kept[i].mul_add(s, step[i]);
        }
        let (mut s, first_pull) = entering::<V, true>(0.0, s, &self.gains[0]);
        for i in (0..rows).rev() {
            (pull[i], s) = (z[i] + s, kept[i].mul_add(s, step[i]));
            step[i] = s.mul_add(one - memory[i], e[i]);
        }
        for (a, drifts) in self
            .coefficients
            .iter_mut()
            .zip(self.drifts.chunks_exact(len))
        {
            *a = -reduce::dot(&self.step, drifts);
        }
        dense::solve(&self.gram, &mut self.coefficients);

        let (drift, drifts) = (
            &mut V::view_mut(&mut self.step)[..rows],
            V::view(&self.drifts),
        );
        let mut level = zero;
        for i in 0..rows {
            let mut sum = zero;
            for (j, &a) in self.coefficients.iter().enumerate() {
                sum = V::splat(a).mul_add(drifts[j * rows + i], sum);
            }
            let push = (one - memory[i]).mul_add(sum, v[i].neg_mul_add(pull[i], h[i]));
            (drift[i], dz[i]) = (sum, kept[i] * push);
            level = kept[i].mul_add(level, dz[i]);
        }
        let first_level = -first_pull / (self.stiffness[0] + self.present[0]);
        level = entering::<V, false>(first_level, level, &self.gains[0]).0;
        let present = &V::view(&self.present)[..rows];
        for i in 0..rows {
            let here = memory[i].neg_mul_add(drift[i], level);
            level = kept[i].mul_add(level, dz[i]);
            dz[i] = -stiffness[i].mul_add(h[i] + here + drift[i], kept[i] * pull[i]);
            drift[i] = -here * present[i];
        }
    }
}

struct Direction<'a, 'b>(&'a mut Sweep, Rows<'b>, bool);

impl Kernel for Direction<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self(sweep, rows, refactor) = self;
        if refactor {
            sweep.factor::<I::Wide>(rows.v);
        }
        sweep.solve::<I::Wide>(rows);
    }
}

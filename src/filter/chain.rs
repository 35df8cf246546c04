//! The filter as a chain of integrators, solved by LAPACK: slow, but right at any order and
//! cut-off, and under either edge rule.
//!
//! The taps of A are never formed. Instead, 2d + 1 sequences run from s₀, the baseline plus the
//! steps, to s₂d = (−1)^d r, tied by the trapezoidal rule:
//!
//! ```text
//! s_k[n+1] − s_k[n] = g (s_{k+1}[n+1] + s_{k+1}[n])      plus the step, for k = 0
//! y[n] = s_0[n] + r[n] + pulses[n]                        unless the sample is missing
//! ```
//!
//! Ordered by time, the optimality conditions of minimising ½‖r‖² under these form a band matrix.

use super::butterworth::Butterworth;
use super::quadratic::{Model, Movable, Pause, Quadratic, Rows, require_refined};
use crate::linalg::band_lu::BandLu;
use crate::linalg::reduce;
use crate::linalg::simd::Lanes;
use crate::{Result, buffer};

/// Refinement stops at a correction this small against the residual. A step gains several digits or
/// none, so a few are enough.
const SETTLED: f64 = 1e-10;
const MOST_REFINEMENTS: usize = 4;

/// The relative error in the dual's equations that is rounding, and cannot move a certified gap.
const STATIONARY: f64 = 1e-12;

/// Where each unknown of a sample sits in that sample's block.
struct Places {
    pulse: usize,
    /// The multiplier of the observation.
    observed: usize,
    residual: usize,
    /// The multipliers that tie this sample to the next start here, and end the block.
    links: usize,
    /// The multiplier of the first link: the gradient on the steps' difference.
    gradient: usize,
    size: usize,
    /// The multiplier of each penalty row.
    rows: Vec<usize>,
}

/// The optimality conditions for one model, with a present point.
pub(crate) struct Chain {
    filter: Butterworth,
    pinned: bool,
    model: Model,
    at: Places,
    /// One sample's entries (row, column, value) on one side of the diagonal, or on it. An index
    /// may reach into the next block.
    stencil: Vec<(usize, usize, f64)>,
    /// The unknowns that are held at zero.
    held: Vec<bool>,
    lu: BandLu,
    /// The observations, and the steps' differences at the present point, as right-hand sides.
    data: Vec<f64>,
    point: Vec<f64>,
    step: Vec<f64>,
    /// The step of the steps' differences.
    jumps: Vec<f64>,
    rhs: Vec<f64>,
    scratch: Vec<f64>,
}

impl Chain {
    pub(crate) fn new(filter: Butterworth, pinned: bool, model: Model) -> Self {
        let (order, extra) = (2 * filter.d, usize::from(model.pulses));
        let observed = 2 * extra;
        let residual = observed + 1 + order;
        let (links, gradient) = (residual + 1, residual + 1 + extra);
        let (pulse, size) = (0, gradient + order);
        let mut rows = Vec::new();
        if model.pulses {
            rows.extend([pulse + 1, links]);
        }
        rows.extend(model.steps.then_some(gradient));
        Self {
            filter,
            pinned,
            model,
            at: Places {
                pulse,
                observed,
                residual,
                links,
                gradient,
                size,
                rows,
            },
            stencil: Vec::new(),
            held: Vec::new(),
            lu: BandLu::default(),
            data: Vec::new(),
            point: Vec::new(),
            step: Vec::new(),
            jumps: Vec::new(),
            rhs: Vec::new(),
            scratch: Vec::new(),
        }
    }

    fn build_stencil(&mut self, n: usize) {
        let Places {
            pulse,
            observed,
            residual,
            links,
            gradient,
            size,
            ..
        } = self.at;
        let (level, order, g) = (observed + 1, 2 * self.filter.d, self.filter.g);
        // On a signal shorter than 1/g, the length is the time scale that keeps the sequences of
        // one size. Only the product of the gains matters.
        let gain = g.max(1.0 / n as f64);
        let last = self.filter.sign() * g * (g / gain).powi(order as i32 - 1);
        let stencil = &mut self.stencil;
        stencil.clear();
        stencil.extend([
            (residual, residual, 1.0),
            (observed, level, -1.0),
            (observed, residual, -1.0),
        ]);
        for k in 0..order {
            let (link, s, gain) = (
                gradient + k,
                level + k,
                if k + 1 == order { last } else { gain },
            );
            stencil.extend([(link, s, -1.0), (link, size + s, 1.0)]);
            stencil.extend([(link, s + 1, -gain), (link, size + s + 1, -gain)]);
        }
        if self.model.pulses {
            stencil.extend([(observed, pulse, -1.0), (pulse + 1, pulse, 1.0)]);
            stencil.extend([(links, pulse, -1.0), (links, size + pulse, 1.0)]);
        }
    }

    /// Prepares for a signal of length `n` that lacks the samples `missing`.
    pub(crate) fn resize(&mut self, n: usize, missing: &[usize]) -> Result<()> {
        let Places { size, .. } = self.at;
        let len = buffer::area(n, size)?;
        self.build_stencil(n);
        let reaches = self.stencil.iter().map(|&(i, j, _)| i.abs_diff(j));
        self.lu.reset(len, reaches.max().unwrap_or(0))?;
        buffer::refill(&mut self.held, len, false)?;
        self.held[len - size + self.at.links..].fill(true);
        for sample in missing {
            self.held[sample * size + self.at.observed] = true;
        }
        for sample in (0..self.filter.d)
            .chain(n - self.filter.d..n)
            .filter(|_| self.pinned)
        {
            self.held[sample * size + self.at.residual] = true;
        }
        let vectors = [&mut self.data, &mut self.point, &mut self.step];
        for vector in vectors
            .into_iter()
            .chain([&mut self.rhs, &mut self.scratch])
        {
            buffer::refill(vector, len, 0.0)?;
        }
        buffer::refill(&mut self.jumps, n, 0.0)
    }

    /// Visits the entries of the matrix without its weights, each off-diagonal pair once.
    fn entries(&self, mut visit: impl FnMut(usize, usize, f64)) {
        for start in (0..self.held.len()).step_by(self.at.size) {
            for &(i, j, value) in &self.stencil {
                if !self.held[start + i] && !self.held[start + j] {
                    visit(start + i, start + j, value);
                }
            }
        }
    }

    /// Each penalty row that is tied to the signal, with the index of its multiplier.
    fn penalty_rows(&self) -> impl Iterator<Item = (usize, usize)> {
        let starts = (0..self.held.len()).step_by(self.at.size);
        let places = starts.flat_map(|start| self.at.rows.iter().map(move |row| start + row));
        places.enumerate().filter(|&(_, place)| !self.held[place])
    }

    /// `out -= M x`, where M is the matrix without its weights.
    fn subtract_product(&self, x: &[f64], out: &mut [f64]) {
        self.entries(|i, j, value| {
            out[i] -= value * x[j];
            if i != j {
                out[j] -= value * x[i];
            }
        });
    }

    pub(crate) fn factor(&mut self, v: &[f64]) -> Result<()> {
        let mut lu = std::mem::take(&mut self.lu);
        lu.clear();
        self.entries(|i, j, value| {
            lu.set(i, j, value);
            lu.set(j, i, value);
        });
        for place in (0..self.held.len()).filter(|&place| self.held[place]) {
            lu.set(place, place, 1.0);
        }
        for (row, place) in self.penalty_rows() {
            lu.set(place, place, -v[row]);
        }
        self.lu = lu;
        self.lu.factor()
    }

    /// Solves for `step` from `rhs`, with iterative refinement. Returns the size of the last
    /// correction to the residual, relative to it and the data.
    fn solve(&mut self, v: &[f64]) -> f64 {
        self.step.copy_from_slice(&self.rhs);
        self.lu.solve(&mut self.step);
        let mut left = std::mem::take(&mut self.scratch);
        let mut error = f64::NAN;
        for _ in 0..MOST_REFINEMENTS {
            left.copy_from_slice(&self.rhs);
            self.subtract_product(&self.step, &mut left);
            for (row, place) in self.penalty_rows() {
                left[place] += v[row] * self.step[place];
            }
            self.lu.solve(&mut left);
            reduce::add_scaled(&mut self.step, 1.0, &left);
            let norm = |vector: &[f64], place: usize| {
                let entries = vector[place..].iter().step_by(self.at.size);
                entries.map(|entry| entry.abs()).sum::<f64>()
            };
            let (change, size) = (
                norm(&left, self.at.residual),
                norm(&self.step, self.at.residual),
            );
            error = change / (size + norm(&self.rhs, self.at.observed) + f64::MIN_POSITIVE);
            if change <= SETTLED * size {
                break;
            }
        }
        self.scratch = left;
        error
    }

    /// Sets the data, and solves for the point where each penalty row is v times its multiplier.
    pub(crate) fn fit(&mut self, y: &[f64], v: &[f64]) -> Result<()> {
        self.data.fill(0.0);
        for (sample, value) in y.iter().enumerate() {
            let place = sample * self.at.size + self.at.observed;
            self.data[place] = if self.held[place] { 0.0 } else { -value };
        }
        self.rhs.copy_from_slice(&self.data);
        let error = self.solve(v);
        self.point.copy_from_slice(&self.step);
        require_refined(error)
    }

    fn column(&self, place: usize, out: &mut [f64]) {
        for (value, block) in out.iter_mut().zip(self.point.chunks_exact(self.at.size)) {
            *value = block[place];
        }
    }

    pub(crate) fn residual(&self, out: &mut [f64]) {
        self.column(self.at.residual, out);
    }

    pub(crate) fn pulses(&self, out: &mut [f64]) {
        self.column(self.at.pulse, out);
    }

    /// S'H'r: the gradient on each first difference.
    pub(crate) fn gradient(&self, out: &mut [f64]) {
        self.column(self.at.gradient, out);
    }

    /// The step from the present point, from its true residuals. The point holds its own copy of z.
    fn direction(&mut self, rows: Rows) {
        let mut rhs = std::mem::take(&mut self.rhs);
        rhs.copy_from_slice(&self.data);
        self.subtract_product(&self.point, &mut rhs);
        let Places { size, gradient, .. } = self.at;
        let is_step = |place: usize| place % size == gradient;
        for (row, place) in self.penalty_rows() {
            rhs[place] = rows.h[row] + if is_step(place) { rhs[place] } else { 0.0 };
        }
        self.rhs = rhs;
        self.solve(rows.v);
        let mut jumps = std::mem::take(&mut self.jumps);
        for (row, place) in self.penalty_rows() {
            rows.dz[row] = self.step[place];
            if is_step(place) {
                jumps[place / self.at.size] = rows.h[row] + rows.v[row] * rows.dz[row];
            }
        }
        self.jumps = jumps;
    }

    /// Whether the point's multipliers and residual satisfy the dual's equations.
    fn is_stationary(&mut self) -> bool {
        let mut left = std::mem::take(&mut self.scratch);
        left.fill(0.0);
        self.subtract_product(&self.point, &mut left);
        let (mut worst, mut scale) = (0.0f64, 0.0f64);
        let blocks = left
            .chunks_exact(self.at.size)
            .zip(self.point.chunks_exact(self.at.size));
        for (left, point) in blocks {
            let (states, links) = (self.at.observed + 1..self.at.links, self.at.gradient..);
            worst = left[states]
                .iter()
                .fold(worst, |worst, x| worst.max(x.abs()));
            scale = point[links]
                .iter()
                .fold(scale, |scale, x| scale.max(x.abs()));
        }
        self.scratch = left;
        worst <= STATIONARY * scale
    }
}

/// The data term on the chain, for one channel at a time.
pub(crate) struct ChainTerm {
    /// The filter alone, factored once for each signal.
    plain: Chain,
    full: Chain,
}

impl ChainTerm {
    pub(crate) fn new(filter: Butterworth, pinned: bool, model: Model) -> Self {
        Self {
            plain: Chain::new(filter, pinned, Model::default()),
            full: Chain::new(filter, pinned, model),
        }
    }
}

impl Movable for ChainTerm {
    fn direction(&mut self, rows: Rows, refactor: bool) -> Result<()> {
        if refactor {
            self.full.factor(rows.v)?;
        }
        self.full.direction(rows);
        Ok(())
    }

    fn advance(&mut self, length: &Lanes) -> Lanes {
        let Chain {
            point,
            step,
            data,
            jumps,
            at,
            ..
        } = &mut self.full;
        reduce::add_scaled(point, length[0], step);
        for (block, jump) in data.chunks_exact_mut(at.size).zip(jumps) {
            block[at.gradient] += length[0] * *jump;
        }
        let squares = point
            .chunks_exact(at.size)
            .map(|block| block[at.residual].powi(2));
        [0.5 * squares.sum::<f64>(); _]
    }
}

impl Quadratic for ChainTerm {
    fn prepare(&mut self, n: usize, missing: &[usize], _channels: usize, _: Pause) -> Result<()> {
        if self.full.model.rows() > 0 {
            self.full.resize(n, missing)?;
        }
        self.plain.resize(n, missing)?;
        self.plain.factor(&[])
    }

    fn retune(&mut self, filter: Butterworth) {
        (self.plain.filter, self.full.filter) = (filter, filter);
    }

    fn restart(&mut self) {
        self.full.data.fill(0.0);
        self.full.point.fill(0.0);
    }

    fn pulses(&self, _lane: usize, x: &mut [f64]) {
        self.full.pulses(x);
    }

    fn dual(&mut self, _lane: usize, e: &mut [f64], z: &mut [f64]) -> bool {
        self.full.residual(e);
        self.full.gradient(z);
        self.full.is_stationary()
    }

    fn whiten(&mut self, signal: &mut [f64]) -> Result<()> {
        self.plain.fit(signal, &[])?;
        self.plain.residual(signal);
        Ok(())
    }

    fn filter(&mut self, signal: &mut [f64], residual: &mut [f64]) -> Result<()> {
        self.plain.fit(signal, &[])?;
        self.plain.residual(residual);
        let Chain {
            point, held, at, ..
        } = &self.plain;
        for (sample, value) in signal.iter_mut().enumerate() {
            let observed = sample * at.size + at.observed;
            if held[observed] {
                *value = point[observed + 1] + residual[sample];
            }
        }
        Ok(())
    }
}

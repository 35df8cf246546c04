//! One weighted solve as a control problem: a backward pass builds the quadratic cost to go, and a
//! forward pass plays out the best controls.
//!
//! The state is the increment of G's chain, whose first entry t also carries steps and pulses, and
//! the increment x of the pulses. From one sample to the next, the chain advances, then the pulses'
//! jump adds to t and x, then the steps' jump adds to t.

use super::cost::{Cost, GRADIENT, KEPT, PULSE_GAIN, VALUE_WEIGHT, dot, sum_back};
use super::gains::Gains;
use crate::filter::causal::{MAX_STATES, Whitener};
use crate::filter::quadratic::{Model, Rows};
use crate::linalg::dense;
use crate::linalg::simd::{Aligned, Isa, Kernel, Lanes, MAX_LANES, Vector, dispatch, prefetch};
use crate::{Result, buffer};

/// The most states for which it is compiled on whole vectors. More would not fit the registers, and
/// are slow to compile.
pub(super) const MOST_ABREAST: usize = 8;

/// The passes ask for their data this many samples ahead, counting all lanes. Each sample waits for the last, so the
/// processor would not look that far by itself.
const AHEAD: usize = 96;

/// Calls a function with the number of states as its first generic argument.
macro_rules! with_states {
    ($states:expr, $function:ident $(::<$($rest:tt),*>)? ($($argument:expr),*)) => {
        match $states {
            2 => $function::<2 $($(, $rest)*)?>($($argument),*),
            4 => $function::<4 $($(, $rest)*)?>($($argument),*),
            6 => $function::<6 $($(, $rest)*)?>($($argument),*),
            8 => $function::<8 $($(, $rest)*)?>($($argument),*),
            10 => $function::<10 $($(, $rest)*)?>($($argument),*),
            _ => $function::<12 $($(, $rest)*)?>($($argument),*),
        }
    };
}
pub(super) use with_states;

pub(super) struct Problem<'a, 'b> {
    pub filter: &'a Gains,
    pub missing: &'a [usize],
    /// The whitened residual at the present point.
    pub e: &'a [f64],
    pub rows: Rows<'b>,
    pub refactor: bool,
    /// Whether the step itself is wanted, besides that of the multipliers.
    pub keeps_step: bool,
}

/// A solve's factors and its results, indexed by sample or missing sample, then lane.
#[derive(Default)]
pub(super) struct Workspace {
    records: Aligned,
    missing_records: Aligned,
    /// The factors of the cost to go at the first sample, for each lane.
    origins: Vec<[f64; (MAX_STATES + 1) * (MAX_STATES + 1)]>,
    pub de: Aligned,
    pub dx: Aligned,
    /// The step of each missing sample.
    pub fills: Aligned,
}

/// The lengths of the pulses' and the steps' parts of a sample's record.
const fn record_parts(states: usize, pulses: bool, steps: bool) -> (usize, usize) {
    let for_pulses = if pulses { states + 4 } else { 0 };
    let for_steps = if steps {
        states + 2 + pulses as usize
    } else {
        0
    };
    (for_pulses, for_steps)
}

impl Workspace {
    pub(super) fn reset(
        &mut self,
        n: usize,
        missing: usize,
        states: usize,
        model: Model,
        channels: usize,
    ) -> Result<()> {
        let len = buffer::area(n, channels)?.next_multiple_of(MAX_LANES);
        let (for_pulses, for_steps) = record_parts(states, model.pulses, model.steps);
        self.records
            .resize(buffer::area(len, for_pulses + for_steps)?)?;
        self.missing_records
            .reset(missing * channels * (states + 3))?;
        buffer::refill(&mut self.origins, channels, [0.0; _])?;
        self.de.reset(len)?;
        self.dx.reset(if model.pulses { len } else { 0 })?;
        self.fills.reset(missing * channels)
    }

    /// In each lane, overwrites the `slopes` of the first sample's cost to go with its minimiser.
    #[inline(never)]
    fn solve_origins(
        &mut self,
        new: Option<&[[Lanes; MAX_STATES + 1]; MAX_STATES + 1]>,
        slopes: &mut [Lanes],
    ) {
        let size = slopes.len();
        for (lane, factors) in self.origins.iter_mut().enumerate() {
            if let Some(entries) = new {
                for (row, entries) in factors.chunks_exact_mut(size).zip(&entries[..size]) {
                    row.iter_mut()
                        .zip(entries)
                        .for_each(|(ours, entry)| *ours = entry[lane]);
                }
                dense::factor(factors, size);
            }
            let mut state = [0.0; MAX_STATES + 1];
            state
                .iter_mut()
                .zip(&*slopes)
                .for_each(|(state, slope)| *state = -slope[lane]);
            dense::solve(factors, &mut state[..size]);
            slopes
                .iter_mut()
                .zip(state)
                .for_each(|(slope, state)| slope[lane] = state);
        }
    }
}

impl<V: Vector, const M: usize, const PULSES: bool> Cost<V, M, PULSES> {
    /// The best initial state in each lane: the chain, and then x.
    #[inline(always)]
    fn origin(&self, refactor: bool, work: &mut Workspace) -> ([V; M], V) {
        let mut entries = [[[0.0; MAX_LANES]; MAX_STATES + 1]; MAX_STATES + 1];
        let mut state = [[0.0; MAX_LANES]; MAX_STATES + 1];
        for i in 0..M {
            for j in 0..M {
                self.at(i, j).store(&mut entries[i][j]);
            }
            self.cross[i].store(&mut entries[M][i]);
            self.slope[i].store(&mut state[i]);
        }
        self.corner.store(&mut entries[M][M]);
        self.pulse_slope.store(&mut state[M]);
        work.solve_origins(
            refactor.then_some(&entries),
            &mut state[..M + PULSES as usize],
        );
        let mut chain = self.slope;
        for i in 0..M {
            chain[i] = V::load(&state[i]);
        }
        (chain, V::load(&state[M]))
    }
}

/// A sample's c and κ, in every lane.
#[inline(always)]
fn gains_at<V: Vector, const M: usize>(filter: &Gains, sample: usize) -> ([V; M], V) {
    let (c, kappa) = filter.at::<M>(sample);
    let mut vectors = [V::splat(0.0); M];
    for k in 0..M {
        vectors[k] = V::splat(c[k]);
    }
    (vectors, V::splat(kappa))
}

#[inline(always)]
fn backward<
    V: Vector,
    const M: usize,
    const PULSES: bool,
    const STEPS: bool,
    const FACTOR: bool,
>(
    problem: &Problem,
    work: &mut Workspace,
) -> ([V; M], V) {
    let count = Model {
        pulses: PULSES,
        steps: STEPS,
    }
    .rows();
    let (for_pulses, for_steps) = record_parts(M, PULSES, STEPS);
    let width = for_pulses + for_steps;
    let zero = V::splat(-0.0);
    let Rows { v, h, z, .. } = &problem.rows;
    let (e, v, h, z) = (V::view(problem.e), V::view(v), V::view(h), V::view(z));
    let (records, missing_records) = (
        V::view_mut(&mut work.records),
        V::view_mut(&mut work.missing_records),
    );
    let mut missing = problem.missing;
    let mut cost = Cost::<V, M, PULSES> {
        chain: [[zero; M]; M],
        cross: [zero; M],
        corner: zero,
        slope: [zero; M],
        pulse_slope: zero,
    };
    for n in (0..e.len()).rev() {
        if PULSES || STEPS {
            let soon = n.wrapping_sub(AHEAD / V::COUNT);
            prefetch(records, soon, width);
            prefetch(e, soon, 1);
            for rows in [v, h, z] {
                prefetch(rows, soon, count);
            }
        }
        let rows = n * count..(n + 1) * count;
        let (v, h, z) = (
            &v[rows.clone()][..count],
            &h[rows.clone()][..count],
            &z[rows][..count],
        );
        let (pulse, step) = records[n * width..][..width].split_at_mut(for_pulses);
        if STEPS {
            let row = count - 1;
            if FACTOR {
                cost.factor_step(v[row], step);
            }
            cost.pull(cost.slope[0], [v[row], h[row], z[row]], step);
        }
        if PULSES {
            if FACTOR {
                cost.factor_pulse(v[1], pulse);
                pulse[M + VALUE_WEIGHT] = v[0].recip();
            }
            cost.pull(cost.pulse_slope + cost.slope[0], [v[1], h[1], z[1]], pulse);
        }

        let (c, kappa) = gains_at::<V, M>(problem.filter, n);
        let gradient = dot(kappa * e[n], 0, &c, &cost.slope);
        sum_back(&mut cost.slope);
        let terms = if FACTOR {
            cost.factor_chain(&c, kappa * kappa)
        } else {
            (c, zero, zero)
        };
        if let [earlier @ .., last] = missing
            && *last == n
        {
            missing = earlier;
            let record = &mut missing_records[missing.len() * (M + 3)..][..M + 3];
            if FACTOR {
                cost.factor_missing(terms, record);
            }
            cost.pull(gradient, [V::splat(1.0), zero, zero], record);
        } else {
            if FACTOR {
                cost.factor_observed(terms);
            }
            cost.slope[0] = cost.slope[0] - gradient;
        }
        if PULSES {
            let weight = pulse[M + VALUE_WEIGHT];
            cost.corner = cost.corner + weight;
            cost.pulse_slope = cost.pulse_slope + weight.neg_mul_add(h[0], z[0]);
        }
    }
    cost.origin(FACTOR, work)
}

#[inline(always)]
fn forward<V: Vector, const M: usize, const PULSES: bool, const STEPS: bool>(
    problem: Problem,
    work: &mut Workspace,
    (mut s, mut x): ([V; M], V),
) {
    let count = Model {
        pulses: PULSES,
        steps: STEPS,
    }
    .rows();
    let (for_pulses, for_steps) = record_parts(M, PULSES, STEPS);
    let width = for_pulses + for_steps;
    let zero = V::splat(-0.0);
    let Rows { v, h, dz, .. } = problem.rows;
    let (v, h, dz) = (V::view(v), V::view(h), V::view_mut(dz));
    let (records, missing_records) = (V::view(&work.records), V::view(&work.missing_records));
    let (de, dx) = (V::view_mut(&mut work.de), V::view_mut(&mut work.dx));
    let (mut filled, keeps_step) = (0, problem.keeps_step);
    for n in 0..V::view(problem.e).len() {
        if PULSES || STEPS {
            let soon = n + AHEAD / V::COUNT;
            prefetch(records, soon, width);
            for rows in [v, h, dz] {
                prefetch(rows, soon, count);
            }
        }
        let rows = n * count..(n + 1) * count;
        let (v, h) = (&v[rows.clone()][..count], &h[rows.clone()][..count]);
        let dz = &mut dz[rows][..count];
        let (pulse, step) = records[n * width..][..width].split_at(for_pulses);
        if PULSES {
            if keeps_step {
                dx[n] = x;
            }
            dz[0] = (x - h[0]) * pulse[M + VALUE_WEIGHT];
        }

        let (c, kappa) = gains_at::<V, M>(problem.filter, n);
        let mut innovation = -s[0];
        if problem.missing.get(filled) == Some(&n) {
            let record = &missing_records[filled * (M + 3)..][..M + 3];
            let fixed = record[M + PULSE_GAIN].mul_add(x, record[M + KEPT] * record[M + GRADIENT]);
            innovation = -dot(fixed, 0, record, &s);
            V::view_mut(&mut work.fills)[filled] = s[0] + innovation;
            filled += 1;
        }
        if keeps_step {
            de[n] = kappa * innovation;
        }
        for k in 0..M {
            s[k] = c[k].mul_add(innovation, if k + 1 < M { s[k] + s[k + 1] } else { s[k] });
        }

        if PULSES {
            let (v, h) = (v[1], h[1]);
            let (kept, gradient, gain) =
                (pulse[M + KEPT], pulse[M + GRADIENT], pulse[M + PULSE_GAIN]);
            let chain = dot(zero, 0, pulse, &s);
            let fixed = (pulse[0] + gain).mul_add(h, kept * gradient);
            dz[1] = -(gain.mul_add(x, fixed) + chain);
            let carried = v
                .mul_add(pulse[0], kept)
                .mul_add(x, kept * v.neg_mul_add(gradient, h));
            let next = v.neg_mul_add(chain, carried);
            (s[0], x) = ((s[0] - x) + next, next);
        }
        if STEPS {
            let (v, h) = (v[count - 1], h[count - 1]);
            let (kept, gradient) = (step[M + KEPT], step[M + GRADIENT]);
            let mut others = dot(zero, 1, step, &s);
            if PULSES {
                others = step[M + PULSE_GAIN].mul_add(x, others);
            }
            dz[count - 1] = -step[0].mul_add(s[0] + h, kept.mul_add(gradient, others));
            s[0] = kept.mul_add(
                s[0],
                v.neg_mul_add(others, kept * v.neg_mul_add(gradient, h)),
            );
        }
    }
}

struct Sweep<'a, 'b, const M: usize, const PULSES: bool, const STEPS: bool, const WIDE: bool>(
    Problem<'a, 'b>,
    &'a mut Workspace,
);

impl<const M: usize, const PULSES: bool, const STEPS: bool, const WIDE: bool>
    Sweep<'_, '_, M, PULSES, STEPS, WIDE>
{
    #[inline(always)]
    fn both_ways<V: Vector>(self) {
        let Self(problem, work) = self;
        let origin = if problem.refactor || !(PULSES || STEPS) {
            backward::<V, M, PULSES, STEPS, true>(&problem, work)
        } else {
            backward::<V, M, PULSES, STEPS, false>(&problem, work)
        };
        forward::<V, M, PULSES, STEPS>(problem, work, origin);
    }
}

impl<const M: usize, const PULSES: bool, const STEPS: bool, const WIDE: bool> Kernel
    for Sweep<'_, '_, M, PULSES, STEPS, WIDE>
{
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        if WIDE {
            self.both_ways::<I::Wide>()
        } else {
            self.both_ways::<I::One>()
        }
    }
}

fn sweep<'a, const M: usize, const PULSES: bool, const STEPS: bool, const WIDE: bool>(
    problem: Problem<'a, '_>,
    work: &'a mut Workspace,
) {
    if const { WIDE && M > MOST_ABREAST } {
        unreachable!("this order runs on one channel");
    } else {
        dispatch(Sweep::<M, PULSES, STEPS, WIDE>(problem, work));
    }
}

/// Solves for one channel, or for one in each lane of the widest vector.
pub(super) fn solve<'a>(
    problem: Problem<'a, '_>,
    model: Model,
    channels: usize,
    work: &'a mut Workspace,
) {
    macro_rules! cases {
        ($(($pulses:tt, $steps:tt, $wide:tt))*) => {
            match (model.pulses, model.steps, channels > 1) {
                $(($pulses, $steps, $wide) => {
                    with_states!(problem.filter.steady.states, sweep::<$pulses, $steps, $wide>(problem, work))
                })*
                _ => unreachable!("the filter alone runs on one channel"),
            }
        };
    }
    cases! {
        (false, false, false)
        (false, true, false) (true, false, false) (true, true, false)
        (false, true, true) (true, false, true) (true, true, true)
    }
}

//! The Wiener filter's estimate in several frames of time at once, one in each vector lane.

use super::groups::GROUP;
use super::rows::{Rows, are_all};
use crate::linalg::simd::{self, Aligned, Floats, Isa, Kernel, Vector, dispatch};
use crate::{Result, buffer};
use std::ops::Range;

/// So many times are solved for together.
const BLOCK: usize = 4;

/// A missing sample has this many times its quiet variance, so that no other channel relies on it.
const UNKNOWN: f64 = 1e6;

/// Raises a diagonal by this share, which keeps a sum positive definite beside a huge artifact.
pub(super) const RIDGE: f64 = 1e-10;

/// Each buffer has a vector for each of its entries.
#[derive(Default)]
pub(super) struct Frames {
    count: usize,
    /// The most times in a frame, in whole blocks.
    span: usize,
    pub lanes: usize,
    /// By channel and then time: the values, and after [`filter`](Self::filter) their artifact.
    values: Aligned,
    /// A lower triangle by rows: the artifact's covariance A, and then L of A + Q = L D L′ with 1/D on its diagonal.
    factors: Aligned,
    /// What each channel's background has more than Q's diagonal.
    gained: Aligned,
    solved: Aligned,
}

/// Where a row starts in a lower triangle.
#[inline(always)]
pub(super) fn triangle(row: usize) -> usize {
    row * (row + 1) / 2
}

impl Frames {
    /// For `count` channels, and frames of up to so many `times`.
    pub(super) fn prepare(&mut self, count: usize, times: usize) -> Result<()> {
        (self.count, self.span, self.lanes) = (count, times.next_multiple_of(BLOCK), simd::lanes());
        self.values
            .reset(buffer::area(count * self.lanes, self.span)?)?;
        self.factors.reset(triangle(count) * self.lanes)?;
        self.gained.reset(count * self.lanes)?;
        self.solved.reset(count * BLOCK * self.lanes)
    }

    /// Makes every value 0.
    pub(super) fn clear(&mut self) {
        self.values.fill(0.0);
    }

    /// Gives a cleared lane these `times` of `x`, each times its scale. The background of a channel `gains` a variance, if all of it was `seen`,
    /// which is None if everything was.
    #[inline(always)]
    pub(super) fn load(
        &mut self,
        lane: usize,
        (x, seen, times): (&Rows<f64>, Option<&Rows<bool>>, Range<usize>),
        scales: &[f64],
        (quiet, gains): (&[f64], impl Fn(usize) -> f64),
    ) {
        let (lanes, scales) = (self.lanes, &scales[..times.len()]);
        for c in 0..self.count {
            let row = &mut self.values[c * self.span * lanes + lane..];
            for (t, (x, scale)) in x[c][times.clone()].iter().zip(scales).enumerate() {
                row[t * lanes] = x * scale;
            }
            self.gained[c * lanes + lane] =
                match seen.is_none_or(|seen| are_all(&seen[c][times.clone()])) {
                    true => gains(c),
                    false => UNKNOWN * quiet[c * (self.count + 1)],
                };
        }
    }

    /// Replaces the values x with their artifact A (A + Q)⁻¹ x. The `quiet` covariance Q is whole. A is each lane's
    /// triangle of `covariances`, or with none the sum of x x′.
    pub(super) fn filter(&mut self, quiet: &[f64], covariances: Option<&[f64]>) {
        dispatch(Filter(self, quiet, covariances));
    }

    /// A lane's artifact in a channel, at each time.
    #[inline(always)]
    pub(super) fn artifact(&self, lane: usize, channel: usize) -> impl Iterator<Item = f64> {
        let (row, lanes) = (
            &self.values[channel * self.span * self.lanes + lane..],
            self.lanes,
        );
        (0..self.span).map(move |t| row[t * lanes])
    }
}

struct Filter<'a>(&'a mut Frames, &'a [f64], Option<&'a [f64]>);

impl Kernel for Filter<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        filter::<I::Wide>(self.0, self.1, self.2);
    }
}

#[inline(always)]
fn filter<V: Vector>(frames: &mut Frames, quiet: &[f64], covariances: Option<&[f64]>) {
    let (count, blocks) = (frames.count, frames.span / BLOCK);
    let (values, gained) = (
        <[V; BLOCK]>::view_mut(&mut frames.values),
        V::view(&frames.gained),
    );
    let (factors, solved) = (
        V::view_mut(&mut frames.factors),
        <[V; BLOCK]>::view_mut(&mut frames.solved),
    );
    for i in 0..count {
        let row = &mut factors[triangle(i)..][..=i];
        for (j, (entry, &quiet)) in row.iter_mut().zip(&quiet[i * count..]).enumerate() {
            let artifact = match covariances {
                None => product(&values[i * blocks..][..blocks], &values[j * blocks..]),
                Some(all) => V::gather(all, triangle(i) + j, triangle(count)),
            };
            *entry = artifact + V::splat(quiet);
        }
        row[i] = row[i].mul_add(V::splat(1.0 + RIDGE), gained[i]);
    }
    factor(factors, count);
    for block in 0..blocks {
        for i in 0..count {
            solved[i] = less(
                values[i * blocks + block],
                factors[triangle(i)..][..i].iter().copied(),
                solved,
            );
        }
        for i in (0..count).rev() {
            let mut own = solved[i];
            own.iter_mut()
                .for_each(|own| *own = *own * factors[triangle(i) + i]);
            let column = (i + 1..count).map(|j| factors[triangle(j) + i]);
            solved[i] = less(own, column, &solved[i + 1..]);
        }
        for (i, quiet) in quiet.chunks_exact(count).enumerate() {
            let own = less(
                values[i * blocks + block],
                [gained[i]].into_iter(),
                &solved[i..],
            );
            values[i * blocks + block] =
                less(own, quiet.iter().map(|&entry| V::splat(entry)), solved);
        }
    }
}

/// `start` less each of `blocks` times its weight.
#[inline(always)]
fn less<V: Vector>(
    mut start: [V; BLOCK],
    weights: impl Iterator<Item = V>,
    blocks: &[[V; BLOCK]],
) -> [V; BLOCK] {
    for (weight, block) in weights.zip(blocks) {
        for k in 0..BLOCK {
            start[k] = weight.neg_mul_add(block[k], start[k]);
        }
    }
    start
}

#[inline(always)]
fn product<V: Vector>(a: &[[V; BLOCK]], b: &[[V; BLOCK]]) -> V {
    let mut sums = [V::splat(0.0); BLOCK];
    for (a, b) in a.iter().zip(b) {
        for k in 0..BLOCK {
            sums[k] = a[k].mul_add(b[k], sums[k]);
        }
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

/// Eliminates a column at a time, so that no product waits for another.
#[inline(always)]
fn factor<V: Vector>(matrix: &mut [V], count: usize) {
    let mut column = [V::splat(0.0); GROUP];
    for j in 0..count {
        let inverse = matrix[triangle(j) + j].recip();
        matrix[triangle(j) + j] = inverse;
        for i in j + 1..count {
            let row = &mut matrix[triangle(i) + j..][..=i - j];
            column[i] = row[0];
            let multiplier = row[0] * inverse;
            row[0] = multiplier;
            for (entry, &other) in row[1..].iter_mut().zip(&column[j + 1..]) {
                *entry = multiplier.neg_mul_add(other, *entry);
            }
        }
    }
}

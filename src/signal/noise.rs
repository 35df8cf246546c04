//! The rules for a record's noise level.
//!
//! | Rule | Used by | Because |
//! |---|---|---|
//! | [`NoiseEstimator::by_changes`] | The filter family, PATV and TV denoising | It is efficient, and sees past a slope and [idle](super::idle) samples |
//! | [`NoiseEstimator::by_haar_details`] | The wavelet methods | It is their papers' rule, and takes images and complex data |
//! | [`NoiseEstimator::by_jumps`] | The same, if most details are 0 or there are none; robust wavelets, on a noise-free record | They need some level by which to tell an outlier |
//! | [Contrasts](super::contrasts) | BEADS, SASS and trend filtering, next | Their signals are steep, their samples may have weights, and their fit would hide a colour |
//! | [`Background`](super::background::Background) | `remove_artifacts` | Its noise is far from white |
//! | [`quantum`](super::changes::quantum) | The same, as a floor | A converter's flicker is no event |

use super::changes::{CUT, Changes, MARKEDLY, differences};
use super::idle::{Noise, Series};
use super::missing::{changes, present};
use super::record::{Record, Sampled};
use crate::linalg::reduce;
use crate::stats::{NORMAL_MAD, median, size_quantile};
use crate::{Result, buffer};
use std::f64::consts::FRAC_1_SQRT_2;

/// A share of idle changes below this moves an estimate by under 1%.
const FEW_IDLE: f64 = 0.02;

/// Quantised noise has up to this many idle changes by chance, for each jump of one quantum.
const BY_CHANCE: f64 = 1.5;

/// Processing, such as detrending, blurs idle changes. They are still plain if the jumps are this many
/// times the cut, and the blur is no noise: it is smooth, with a likeness beyond `SMOOTH`, or
/// is the rounding of a file, under `ROUNDED` of the signal's spread.
const APART: f64 = 4.0;
const SMOOTH: f64 = 0.3;
const ROUNDED: f64 = 1e-5;

/// Changes with a likeness beyond this hold no noise at all, as where padding was detrended.
const DEAD: f64 = 0.9;

/// Changes within this share of their spread of each other are a straight line, as a file rounds it.
const STRAIGHT: f64 = 1e-4;

/// Where the two rules agree to this share, the wavelet methods keep their papers'.
const CLOSE: f64 = 0.12;

/// What a series' changes say of its noise.
#[derive(Clone, Copy)]
enum Finding {
    /// Nothing is in the way.
    Plain(f64),
    /// Idle changes or a slope are, and this sees past them.
    Hidden(Noise),
}

/// The workspace of the rules.
#[derive(Default)]
pub(crate) struct NoiseEstimator {
    values: Vec<f64>,
    readings: Vec<f64>,
    scratch: Vec<f64>,
}

impl NoiseEstimator {
    /// The noise that would explain the changes of `y`. It is 0 if `y` is noise-free.
    pub(crate) fn by_changes(&mut self, y: &[f64]) -> Result<Noise> {
        Ok(match self.examine(y, true)? {
            Finding::Plain(sigma) => Noise::white(sigma),
            Finding::Hidden(noise) => noise,
        })
    }

    fn examine(&mut self, y: &[f64], is_curve: bool) -> Result<Finding> {
        let Self {
            values,
            readings,
            scratch,
        } = self;
        for vector in [&mut *values, readings, scratch] {
            buffer::clear_for(vector, y.len())?;
        }
        values.extend(present(y));
        let plain = Changes::of(differences(values), scratch);
        if values.len() < 3 {
            return Ok(Finding::Plain(plain.sigma));
        }
        let exact = Series {
            values,
            slope: plain.slope,
            tolerance: 0.0,
            straight: STRAIGHT * plain.spread,
            is_dead: true,
        };
        let (idle, count) = (exact.count_idle() as f64, (values.len() - 1) as f64);
        let has_idle = idle > FEW_IDLE * count;
        let is_chance = has_idle && idle <= BY_CHANCE * exact.count_least_jumps() as f64;
        let blurred = blurred(exact, plain, scratch);
        for series in blurred
            .into_iter()
            .chain((has_idle && !is_chance).then_some(exact))
        {
            if let Some(noise) = series
                .flicker(scratch)
                .or_else(|| series.of_readings(readings, scratch))
            {
                return Ok(Finding::Hidden(noise));
            }
        }
        if is_curve && let Some(sigma) = Sampled::evenly(values).beneath_curve(plain.sigma, scratch)
        {
            return Ok(Finding::Hidden(Noise::white(sigma)));
        }
        // The far tails of a noise-free pulse are never quite still, but they are not noise.
        let (low, high) = reduce::bounds(values);
        let is_rough = || plain.likeness(differences(values)) < 0.0;
        let is_tail = plain.sigma < f64::EPSILON * (high - low) && !is_rough();
        Ok(match is_tail || (idle > 0.5 * count && !is_chance) {
            true => Finding::Hidden(Noise::white(0.0)),
            false => Finding::Plain(plain.sigma),
        })
    }

    /// The noise in each part, from the median of the finest Haar coefficients (Sardy, Tseng and
    /// Bruce 2001, section III), unless a slope, ties or idle samples make that wrong.
    pub(crate) fn by_haar_details(&mut self, y: &Record) -> Result<Noise> {
        let (mut sigma, mut repeats, mut is_hidden) = (0.0f64, 1.0f64, false);
        let (parts, is_image) = (y.parts().count() as f64, y.rows < y.len());
        for part in y.parts() {
            // Noise that hides beneath a smooth image is finer than its few levels can draw. Such a σ
            // would remove none of it, and take minutes to certify.
            let noise = match self.examine(part, !is_image)? {
                Finding::Plain(sigma) => Noise::white(sigma),
                Finding::Hidden(noise) => {
                    is_hidden = true;
                    noise
                }
            };
            sigma = sigma.hypot(noise.sigma / parts.sqrt());
            repeats = repeats.max(noise.repeats);
        }
        self.list_haar_details(y)?;
        let details = &mut self.scratch;
        let ties = reduce::sum(details, |size| f64::from(size == 0.0));
        let is_tied = ties > FEW_IDLE * details.len() as f64;
        let haar = median(details) / NORMAL_MAD;
        if haar == 0.0 && !is_hidden {
            return self.by_jumps(y).map(Noise::white);
        }
        let is_doubted = is_tied || (is_hidden && !is_image && parts == 1.0);
        let is_sloping = sigma < MARKEDLY * haar;
        Ok(
            match is_sloping || (is_doubted && (sigma - haar).abs() >= CLOSE * haar) {
                // An image that was enlarged repeats its readings both ways.
                true => Noise {
                    sigma,
                    repeats: repeats.powi(1 + i32::from(is_image)),
                },
                false => Noise::white(haar),
            },
        )
    }

    /// Their sizes, in `scratch`; for an image, the diagonal ones.
    fn list_haar_details(&mut self, y: &Record) -> Result<()> {
        let details = &mut self.scratch;
        buffer::clear_for(details, y.len())?;
        for part in y.parts() {
            if y.rows >= part.len() {
                details.extend(
                    part.chunks_exact(2)
                        .map(|y| FRAC_1_SQRT_2 * (y[0] - y[1]).abs()),
                );
                continue;
            }
            for columns in part.chunks_exact(2 * y.rows) {
                let (left, right) = columns.split_at(y.rows);
                let squares = left.chunks_exact(2).zip(right.chunks_exact(2));
                details.extend(squares.map(|(a, b)| 0.5 * ((a[0] - a[1]) - (b[0] - b[1])).abs()));
            }
        }
        details.retain(|detail| !detail.is_nan());
        Ok(())
    }

    /// The RMS of all changes, each cut to the median of those that are not 0. It is 0 only for a
    /// constant record.
    pub(crate) fn by_jumps(&mut self, y: &Record) -> Result<f64> {
        let sizes = &mut self.scratch;
        buffer::clear_for(sizes, y.len() + y.imaginary.len())?;
        y.parts()
            .for_each(|part| sizes.extend(changes(part).map(f64::abs)));
        let count = sizes.len() as f64;
        sizes.retain(|&size| size > 0.0);
        let typical = median(sizes);
        let energy: f64 = sizes
            .iter()
            .map(|size| (size / typical).min(1.0).powi(2))
            .sum();
        Ok(typical * (0.5 * energy / count).sqrt().abs())
    }
}

/// `exact` with a tolerance that takes in its small changes, if those are blurred idle ones.
fn blurred<'a>(exact: Series<'a>, plain: Changes, scratch: &mut Vec<f64>) -> Option<Series<'a>> {
    let changes = differences(exact.values);
    let typical_beyond = |cut: f64, scratch: &mut Vec<f64>| {
        scratch.clear();
        let sizes = changes.clone().map(|change| change - plain.slope);
        scratch.extend(sizes.filter(|size| size.abs() > cut));
        Some(size_quantile(scratch, 0.5)).filter(|&jump| jump > APART * cut)
    };
    typical_beyond(CUT * plain.spread, scratch)?;
    scratch.clear();
    scratch.extend(exact.values);
    let centre = median(scratch);
    scratch.iter_mut().for_each(|value| *value -= centre);
    let rounding = ROUNDED * size_quantile(scratch, 0.75);
    let cut = (CUT * plain.spread).max(rounding);
    let tolerance = typical_beyond(cut, scratch).and(Some(cut))?;
    let smoothness = if plain.spread <= rounding {
        1.0
    } else {
        plain.likeness(changes)
    };
    let is_dead = smoothness > DEAD;
    // Where a dead stretch slopes beyond the cut, it is still all but straight.
    let straight = if is_dead {
        (1.0 - DEAD) * cut
    } else {
        exact.straight
    };
    (smoothness > SMOOTH && plain.spread > 0.0).then_some(Series {
        tolerance,
        straight,
        is_dead,
        ..exact
    })
}

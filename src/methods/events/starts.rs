//! Ways out of a fit in which the events pass for background.

use super::atom::Atom;
use super::model::Model;
use super::shape::Shape;
use crate::signal::spectrum::Band;
use crate::stats::{median, robust_deviation};
use crate::{Result, buffer};

/// The second difference of sums of L samples responds most to this frequency over L, in radians.
const CENTRE: f64 = 2.4;

/// A scale needs this many blocks for its median to mean much.
const FEWEST_BLOCKS: usize = 24;

/// Gaussian noise seldom has a robust variance below its mean square by a factor of
/// 1 + this / √blocks.
const BY_CHANCE: f64 = 6.0;

/// The samples on each side whose means show a dense step, and the errors by which they must differ.
const SIDE: usize = 8;
const PLAIN_STEP: f64 = 3.3;

/// A comb has this many peaks, each this many times its surroundings and within this many bands of them.
const TEETH: usize = 3;
const TOOTH_HEIGHT: f64 = 2.5;
const TOOTH: usize = 3;

/// Lowers the spectrum to the power that the residual has most of the time. Returns the least factor.
///
/// Events that were missed are in a few places, so a median at their scale sees past them.
pub(super) fn deflate(
    model: &mut Model,
    sums: &mut Vec<f64>,
    values: &mut Vec<f64>,
) -> Result<f64> {
    accumulate(&model.residual, sums)?;
    buffer::clear_for(values, model.len())?;
    let (mut length, mut finer, mut least) = (1, 1.0f64, 1.0f64);
    let mut bands = model.spectrum.bands.iter_mut().rev().peekable();
    while length * FEWEST_BLOCKS <= model.live.len() {
        let stride = length.div_ceil(2);
        let starts = (0..sums.len() - 3 * length).step_by(stride);
        values.clear();
        values.extend(
            starts
                .filter(|&t| (0..3).all(|j| model.live[t + j * length + length / 2]))
                .map(|t| {
                    sums[t + 3 * length] - sums[t] - 3.0 * (sums[t + 2 * length] - sums[t + length])
                }),
        );
        let blocks = (values.len() * stride / length) as f64;
        let mean_square = values.iter().map(|x| x * x).sum::<f64>() / values.len() as f64;
        let share = robust_deviation(values).powi(2) / mean_square;
        let factor = if share * (1.0 + BY_CHANCE / blocks.sqrt()) < 1.0 {
            share.max(1e-6)
        } else {
            1.0
        };
        let centre = CENTRE / length as f64;
        while let Some(band) = bands.next_if(|band| band.frequency >= centre) {
            let octave = (band.frequency / centre).log2().min(1.0);
            band.power = (band.power * factor.powf(1.0 - octave) * finer.powf(octave)).max(1.0);
        }
        (length, finer, least) = (2 * length, factor, least.min(factor));
    }
    bands.for_each(|band| band.power = (band.power * finer).max(1.0));
    Ok(least)
}

/// Cuts the narrow peaks off a spectrum, if it has a comb of them, as events at even intervals give.
pub(super) fn flatten_comb(bands: &mut [Band], floors: &mut Vec<f64>) -> Result<bool> {
    let around = |b: usize| b.saturating_sub(TOOTH)..(b + TOOTH + 1).min(bands.len());
    let lowest = |b| {
        bands[around(b)]
            .iter()
            .fold(f64::INFINITY, |least, band| band.power.min(least))
    };
    buffer::assign(floors, (0..bands.len()).map(lowest))?;
    let opened = |b: usize| floors[around(b)].iter().copied().fold(0.0, f64::max);
    let is_tooth = |&b: &usize| {
        bands[b].power
            > (TOOTH_HEIGHT * opened(b))
                .max(bands[b - 1].power)
                .max(bands[b + 1].power)
    };
    if (1..bands.len() - 1).filter(is_tooth).count() < TEETH {
        return Ok(false);
    }
    for (b, band) in bands.iter_mut().enumerate() {
        let near = &floors[b.saturating_sub(TOOTH)..(b + TOOTH + 1).min(floors.len())];
        band.power = near.iter().copied().fold(0.0, f64::max);
    }
    Ok(true)
}

fn accumulate(x: &[f64], sums: &mut Vec<f64>) -> Result<()> {
    buffer::refill(sums, x.len() + 1, 0.0)?;
    (0..x.len()).for_each(|t| sums[t + 1] = sums[t] + x[t]);
    Ok(())
}

/// Adds to `atoms` a step wherever the residual would have one if its noise were white. Returns that
/// noise's variance.
pub(super) fn dense_steps(
    model: &Model,
    atoms: &mut Vec<Atom>,
    sums: &mut Vec<f64>,
    values: &mut Vec<f64>,
) -> Result<f64> {
    let (x, n) = (&model.residual, model.len());
    buffer::clear_for(values, n)?;
    values.extend(
        (1..n)
            .filter(|&t| model.live[t] && model.live[t - 1])
            .map(|t| x[t] - x[t - 1]),
    );
    let slope = median(values);
    values.iter_mut().for_each(|change| *change -= slope);
    let variance = (0.5 * robust_deviation(values).powi(2)).max(1.0);
    accumulate(x, sums)?;
    let side = SIDE.min(n / 8).max(1);
    values.clear();
    values.extend(
        sums.windows(2 * side + 1)
            .map(|s| (s[2 * side] - 2.0 * s[side] + s[0]) / side as f64 - slope * side as f64),
    );
    let least = PLAIN_STEP * (2.0 * variance / side as f64).sqrt();
    for (index, &size) in values.iter().enumerate() {
        let is_higher = |other: &f64| other * size.signum() > size.abs();
        let near = &values[index.saturating_sub(side)..(index + side + 1).min(values.len())];
        let shape = Shape::ramp((index + side) as isize - 1, 1);
        let is_new = || {
            atoms.iter().all(|atom| {
                !atom.shape.is_step() || atom.shape.foot.abs_diff(shape.foot) > side / 2
            })
        };
        if size.abs() > least
            && !near.iter().any(is_higher)
            && is_new()
            && let Some(shape) = model.admitted(shape)
        {
            buffer::push(atoms, Atom::new(shape, n, size))?;
        }
    }
    Ok(variance)
}

//! Ways out of a fit in which the events pass for background.

use super::atom::Atom;
use super::model::Model;
use super::shape::Shape;
use crate::signal::spectrum::Band;
use crate::stats::{centre_and_deviation, median, robust_deviation};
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

/// A guess has up to this many long levels. Each split must gain this many squared errors.
const MOST_LEVELS: usize = 32;
const PLAIN_LEVEL: f64 = 16.0;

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
    let count = bands.len();
    let around = |b: usize| b.saturating_sub(TOOTH)..(b + TOOTH + 1).min(count);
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
        band.power = opened(b);
    }
    Ok(true)
}

fn accumulate(x: &[f64], sums: &mut Vec<f64>) -> Result<()> {
    buffer::refill(sums, x.len() + 1, 0.0)?;
    (0..x.len()).for_each(|t| sums[t + 1] = sums[t] + x[t]);
    Ok(())
}

/// The variance of the white noise that would explain the residual's changes.
pub(super) fn white_variance(model: &Model, changes: &mut Vec<f64>) -> Result<f64> {
    let x = &model.residual;
    buffer::clear_for(changes, x.len())?;
    changes.extend(
        (1..x.len())
            .filter(|&t| model.live[t] && model.live[t - 1])
            .map(|t| x[t] - x[t - 1]),
    );
    Ok((0.5 * centre_and_deviation(changes).1.powi(2)).max(1.0))
}

/// Makes `atoms` the model's events, without its trends, and the steps that best split what those leave
/// into long levels. Returns whether there are any such.
pub(super) fn level_steps(
    model: &Model,
    variance: f64,
    atoms: &mut Vec<Atom>,
    sums: &mut Vec<f64>,
) -> Result<bool> {
    let n = model.len();
    buffer::refill(sums, n + 1, 0.0)?;
    sums[1..].copy_from_slice(&model.residual);
    buffer::clear_for(atoms, model.atoms.len() + MOST_LEVELS)?;
    for atom in &model.atoms {
        match atom.is_event() {
            true => atoms.push(*atom),
            false => atom.shape.add_to(&mut sums[1..], 0, atom.size),
        }
    }
    (0..n).for_each(|t| sums[t + 1] += sums[t]);
    let (mut edges, mut count) = ([n; MOST_LEVELS + 1], 1);
    edges[0] = 0;
    while count < MOST_LEVELS {
        let cuts = edges[..=count]
            .windows(2)
            .flat_map(|level| (level[0] + 1..level[1]).map(|cut| (level[0], cut, level[1])));
        let gains = cuts.map(|(from, cut, to)| {
            let [before, after] = [cut - from, to - cut].map(|len| len as f64);
            let rise = (sums[to] - sums[cut]) / after - (sums[cut] - sums[from]) / before;
            (rise * rise * before * after / (before + after), cut)
        });
        let best = gains
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|best| best.0 > PLAIN_LEVEL * variance);
        let Some((_, cut)) = best else { break };
        atoms.extend(
            model
                .admitted(Shape::ramp(cut as isize - 1, 1))
                .map(|shape| Atom::new(shape, n, 0.0)),
        );
        count += 1;
        edges[count] = cut;
        edges[..=count].sort_unstable();
    }
    Ok(count > 1)
}

/// Adds to `atoms` a step wherever the residual would have one if its noise were white, of this variance.
pub(super) fn dense_steps(
    model: &Model,
    variance: f64,
    atoms: &mut Vec<Atom>,
    sums: &mut Vec<f64>,
    values: &mut Vec<f64>,
) -> Result<()> {
    let n = model.len();
    accumulate(&model.residual, sums)?;
    buffer::assign(
        values,
        model.residual.windows(2).map(|pair| pair[1] - pair[0]),
    )?;
    let slope = median(values);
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
    Ok(())
}

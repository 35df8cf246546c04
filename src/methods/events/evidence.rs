//! How much a shape's gain in fit counts for, given what the model leaves out.

use super::atom::Atom;
use super::model::Model;
use super::shape::{Bends, LONGEST_HOLD, Shape};
use crate::signal::spectrum::Band;
use crate::stats::{centre_and_deviation, median};
use std::array::from_fn;

/// The samples on each side of a step that must show its two levels.
const SIDE: usize = 8;

/// And those on each side of a pulse that must show what it stands on.
const FLANK: usize = 2;

/// A shape that lasts longer than this lives at frequencies which a quiet stretch says little about.
/// So its variance is taken as no less than this share of the record's.
const BRIEF: usize = 16;
const LEAST_SLOW_VARIANCE: f64 = 0.5;

/// What a spectrum with more power at its low end must explain, in squared errors, to be as good as
/// the fitted one.
const WANDER_COST: f64 = 4.0;

/// A background drifts if it has this many times the power at its lowest frequency that it has higher up.
const DRIFT: f64 = 20.0;

/// Levels are one if they are within this share of a step.
const AT_REST: f64 = 0.45;

/// If the whole window deviates by less than this share of the step, the medians of the two sides are enough.
const LEVEL: f64 = 0.7;

/// The samples whose median stands for a level.
const PROBES: usize = 15;

/// The true variance of a shape's size, over the model's. The noise may be louder there, or samples
/// may be missing.
pub(super) fn inflation(model: &Model, shape: Shape) -> f64 {
    let n = model.len();
    let (first, last) = shape.span(n);
    let mut variance = model.loudness.at(first).max(model.loudness.at(last));
    if shape.is_step() || last - first >= BRIEF {
        variance = variance.max(LEAST_SLOW_VARIANCE);
    }
    // A ramp across missing samples allows for them itself, so only its two sides count.
    let parts = match shape.is_step() {
        true => [
            first.saturating_sub(SIDE)..first,
            last..(last + SIDE).min(n),
        ],
        false => [first.saturating_sub(FLANK)..(last + 1 + FLANK).min(n), 0..0],
    };
    let samples: usize = parts.iter().map(ExactSizeIterator::len).sum();
    let seen: usize = parts.into_iter().map(|part| model.count_seen(part)).sum();
    if shape.is_step() {
        variance *= corner_cost(model, last + 1 - first - model.count_seen(first..last + 1));
    }
    variance * samples as f64 / (seen as f64).max(1e-12)
}

pub(super) fn has_drift(model: &Model) -> bool {
    let bands = &model.spectrum.bands;
    bands[0].power > DRIFT * bands[bands.len() / 4].power
}

/// Whether the signal rests at one level long before and long after a step of this size. Drift
/// can do that by chance, so it counts only in a record that is prone to transients.
pub(super) fn comes_back(model: &Model, shape: Shape, size: f64) -> bool {
    if !model.has_transients() {
        return false;
    }
    let (n, (first, last)) = (model.len(), shape.span(model.len()));
    let (mut from, mut to) = (first.saturating_sub(n / 4), (last + n / 4).min(n));
    // The two levels end at the nearest steps the other way, apart from the edges of another pulse.
    let steps = || {
        model
            .atoms
            .iter()
            .filter(|atom| atom.shape.is_step() && (atom.span.1 < first || atom.span.0 > last))
    };
    let is_lone =
        |other: &&Atom| !steps().any(|third| third.is_undone_by(other, LONGEST_HOLD as usize));
    for other in steps()
        .filter(|other| other.size * size < 0.0)
        .filter(is_lone)
    {
        match other.span.0 < first {
            true => from = from.max(other.span.1.min(first)),
            false => to = to.min(other.span.0.max(last)),
        }
    }
    let quarters = [(first - from) / 4, (to - last) / 4];
    if quarters.iter().any(|&quarter| quarter < PROBES) {
        return false;
    }
    // The median of each quarter of each side, but for the two beside the step.
    let mut levels: [f64; 6] = from_fn(|block| {
        let quarter = quarters[block / 3];
        let start = if block < 3 {
            from + block * quarter
        } else {
            to - (block - 2) * quarter
        };
        median(&mut from_fn::<_, PROBES, _>(|probe| {
            model.stepped[start + probe * quarter / PROBES]
        }))
    });
    let shift = median(&mut levels[3..]) - median(&mut levels[..3]);
    let is_level = || {
        let mut all: [f64; 4 * PROBES] = from_fn(|probe| model.stepped[probe * n / (4 * PROBES)]);
        centre_and_deviation(&mut all).1 < LEVEL * size.abs()
    };
    levels.sort_unstable_by(f64::total_cmp);
    let spread = (levels[4] - levels[0]).min(levels[5] - levels[1]);
    spread < AT_REST * size.abs() || (shift.abs() < AT_REST * size.abs() && is_level())
}

/// The energy of a straight ramp across this many missing samples, over that of a smooth one. The
/// background could have taken either way.
fn corner_cost(model: &Model, missing: usize) -> f64 {
    if missing < 2 {
        return 1.0;
    }
    let (mut straight, mut smooth) = (0.0, 0.0);
    for band in &model.spectrum.bands {
        // The squared transforms of the two slopes, without their ripples.
        let x = (0.5 * band.frequency * missing as f64).powi(2);
        let weight = band.count() / (band.power * band.frequency.powi(2));
        straight += weight / (1.0 + x / 3.0).max(2.0 * x - 2.0);
        smooth += weight / (1.0 + x / 5.0).max(x * x / 4.5);
    }
    (straight / smooth).max(1.0)
}

/// What is left of a `gain` once the spectrum is fitted afresh without the shape.
///
/// The spectrum was fitted with the shape taken out, which flatters it. Were it only background, the
/// lowest k coefficients could have more power. That turns their share g of the gain into
/// k ln(1 + g / k), and the worst k is the one that counts.
pub(super) fn discounted(model: &Model, bends: &Bends, gain: f64) -> f64 {
    let (bands, n) = (&model.spectrum.bands, model.len());
    // What the other atoms leave of its energy in a band, whatever its phase.
    let energy = |band: &Band| {
        let k = band.middle();
        let part = |turned: usize| {
            let at = |&(t, bend): &(usize, f64)| bend * model.metric.cosine.wave(k, t, turned);
            bends.iter().map(at).sum::<f64>() / model.metric.gain(k)
        };
        band.free * band.count() * (part(0).powi(2) + part(n).powi(2)) / band.power
    };
    let (expected, observed) = bands.iter().fold((0.0, 0.0), |(expected, observed), band| {
        let energy = energy(band);
        (expected + energy, observed + energy * band.excess())
    });
    // The smooth spectrum may be too low just where this shape lives.
    let gain = gain / (observed / expected).max(1.0);
    let (mut low, mut free, mut least) = (0.0, 1.0, gain);
    for band in bands {
        (low, free) = (
            low + gain * energy(band) / expected,
            free + band.free * band.count(),
        );
        least = least.min(free * (low / free).ln_1p() + (gain - low) + WANDER_COST);
    }
    least.min(free * (gain / free).ln_1p())
}

//! Sets outliers aside while a weight is chosen. A fit of least risk would follow one, and all the noise with it.

use crate::stats::median;
use crate::{Result, buffer};

/// An outlier is this many deviations from the median of the samples about it.
pub(crate) const FAR: f64 = 6.0;

/// Fewer samples than this choose a weight worse than all of them do.
const FEWEST_LEFT: usize = 16;

/// Copies `y` to `tame`, with NaN for its outliers of up to `LONGEST` samples. Returns whether there are any.
///
/// The crest of a clean curve counts too, which costs the choice nothing.
pub(crate) fn set_aside<const LONGEST: usize>(
    y: &[f64],
    deviation: impl Fn(usize) -> f64,
    tame: &mut Vec<f64>,
) -> Result<bool> {
    buffer::assign(tame, y.iter().copied())?;
    let (width, mut count) = (2 * LONGEST + 1, 0);
    let Some(last) = y.len().checked_sub(width) else {
        return Ok(false);
    };
    for n in 0..y.len() {
        let (about, limit) = (
            &y[n.saturating_sub(LONGEST).min(last)..],
            FAR * deviation(n),
        );
        if limit > 0.0 && about[..width].iter().any(|own| (own - y[n]).abs() > limit) {
            let (mut room, mut len) = ([[0.0; 3]; LONGEST], 0);
            let room = room.as_flattened_mut();
            for own in super::missing::present(&about[..width]) {
                (room[len], len) = (own, len + 1);
            }
            if (y[n] - median(&mut room[..len])).abs() > limit {
                (tame[n], count) = (f64::NAN, count + 1);
            }
        }
    }
    Ok(count > 0 && super::missing::count_finite(tame) >= FEWEST_LEFT)
}

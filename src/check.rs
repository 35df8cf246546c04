//! Validators. Each message names the argument, its value and the allowed range.

use crate::{Error, ErrorKind, Result};
use std::fmt::Debug;

/// The largest filter order d.
pub(crate) const MAX_ORDER: usize = 6;

/// Samples beyond this magnitude would overflow a sum of squares.
pub(crate) const MAX_SAMPLE: f64 = 1e140;

/// Passes `value` on if `holds`; otherwise the error says that it must be `allowed`.
pub(crate) fn that<T: Debug>(holds: bool, name: &str, value: T, allowed: &str) -> Result<T> {
    if holds {
        return Ok(value);
    }
    let message = format!("{name} is {value:?}, but must be {allowed}");
    Err(Error::argument(message))
}

pub(crate) fn positive(name: &str, value: f64) -> Result<f64> {
    let holds = value > 0.0 && value.is_finite();
    that(holds, name, value, "positive and finite")
}

pub(crate) fn non_negative(name: &str, value: f64) -> Result<f64> {
    let holds = value >= 0.0 && value.is_finite();
    that(holds, name, value, "finite and at least 0")
}

pub(crate) fn fraction(name: &str, value: f64) -> Result<f64> {
    that((0.0..=1.0).contains(&value), name, value, "from 0 to 1")
}

pub(crate) fn order(name: &str, d: usize) -> Result<usize> {
    if (1..=MAX_ORDER).contains(&d) {
        return Ok(d);
    }
    that(false, name, d, &format!("from 1 to {MAX_ORDER}"))
}

/// A cut-off in cycles a sample. `remedy` tells a caller who gave Hz what to do.
pub(crate) fn cutoff(name: &str, fc: f64, remedy: &str) -> Result<f64> {
    let allowed = "between 0 and 0.5 cycles a sample";
    if fc >= 0.5 {
        return that(
            false,
            name,
            fc,
            &format!("{allowed}; if it is in Hz, {remedy}"),
        );
    }
    that(fc > 0.0, name, fc, allowed)
}

/// Refuses fewer than `least` samples, which `what` needs.
pub(crate) fn length(samples: usize, least: usize, what: &str) -> Result<()> {
    let message = match samples {
        _ if samples >= least => return Ok(()),
        0 => format!("y is empty: {what} needs at least {least} samples"),
        _ => format!("y is too short: it has {samples} samples, and {what} needs at least {least}"),
    };
    Err(Error::new(ErrorKind::TooShort, message))
}

/// The error for a sample that is not a usable number. Messages count from 1.
pub(crate) fn bad_sample(name: &str, index: usize, value: f64, remedy: &str) -> Error {
    let sample = index + 1;
    let cause = match value {
        _ if value.is_nan() => "NaN".to_owned(),
        f64::INFINITY => "Inf".to_owned(),
        f64::NEG_INFINITY => "-Inf".to_owned(),
        _ => format!("{value:e}, beyond the limit of {MAX_SAMPLE:e},"),
    };
    let message = format!("{name} is {cause} at sample {sample} (counting from 1); {remedy}");
    Error::new(ErrorKind::BadData, message)
}

/// The position of `text` among the `known` names, ignoring case and underscores.
pub(crate) fn choice<'a>(
    name: &str,
    text: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize> {
    fn letters(word: &str) -> impl Iterator<Item = u8> {
        let kept = word.bytes().filter(|&byte| byte != b'_');
        kept.map(|byte| byte.to_ascii_lowercase())
    }
    let found = known.clone().position(|key| letters(key).eq(letters(text)));
    found.ok_or_else(|| {
        let known = Vec::from_iter(known).join(", ");
        Error::argument(format!("{name} '{text}' is unknown; known are: {known}"))
    })
}

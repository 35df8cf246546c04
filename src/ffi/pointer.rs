//! Turns C arguments into Rust values, and writes outputs.
//!
//! Each unsafe function here checks all that can be checked, and relies on the C caller for the
//! rest: a pointer that is not null reaches as many values as the header says, for the whole call.

use crate::{Error, ErrorKind, Result, check};
use libc::{c_char, c_int};
use std::borrow::Cow;
use std::mem::MaybeUninit;
use std::slice;

/// The most samples in a channel, and the most channels in a call.
pub const SPF_MAX_LENGTH: usize = 2147483647;

/// Longer than any name that the library knows.
const MAX_NAME: usize = 100;

/// A count given as an `int`.
pub(super) fn count(name: &str, value: c_int) -> Result<usize> {
    check::that(value >= 0, name, value, "a whole number, not negative").map(|v| v as usize)
}

/// The entry of `items` at an index that the caller gave.
pub(super) fn item<'a, T>(name: &str, items: &'a [T], index: usize) -> Result<&'a T> {
    items.get(index).ok_or_else(|| {
        let count = items.len();
        Error::argument(format!("{name} is {index}, but must be below {count}"))
    })
}

/// Refuses a length that no array can have, before any memory is touched.
pub(super) fn length(name: &str, len: usize) -> Result<usize> {
    let most = SPF_MAX_LENGTH.min(isize::MAX as usize / size_of::<f64>());
    if len <= most {
        return Ok(len);
    }
    let message = format!("{name} is {len}, but must be at most {most}");
    Err(Error::new(ErrorKind::TooLarge, message))
}

pub(super) fn aligned<T>(name: &str, pointer: *const T) -> Result<()> {
    if pointer.is_aligned() {
        return Ok(());
    }
    let bytes = align_of::<T>();
    let message = format!("{name} is at {pointer:p}, but must be aligned to {bytes} bytes");
    Err(Error::argument(message))
}

pub(super) fn required<T>(name: &str, pointer: *const T) -> Result<()> {
    match pointer.is_null() {
        true => Err(Error::argument(format!("{name} is NULL, but is required"))),
        false => aligned(name, pointer),
    }
}

pub(super) unsafe fn borrow<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    required(name, pointer)?;
    // SAFETY: not null and aligned; the caller vouches for the rest.
    Ok(unsafe { &*pointer })
}

pub(super) unsafe fn borrow_mut<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    required(name, pointer)?;
    // SAFETY: not null and aligned; the caller uses a handle in one call at a time.
    Ok(unsafe { &mut *pointer })
}

pub(super) unsafe fn input<'a>(name: &str, pointer: *const f64, len: usize) -> Result<&'a [f64]> {
    if let Err(error) = length("its length", len) {
        let message = format!("{name} is too long: {error}");
        return Err(Error::new(error.kind(), message));
    }
    if len == 0 {
        return Ok(&[]);
    }
    required(name, pointer)?;
    // SAFETY: not null, aligned and of a possible size; the caller vouches for the rest.
    Ok(unsafe { slice::from_raw_parts(pointer, len) })
}

pub(super) unsafe fn optional<'a>(
    name: &str,
    pointer: *const f64,
    len: usize,
) -> Result<Option<&'a [f64]>> {
    let given = !pointer.is_null();
    given.then(|| input(name, pointer, len)).transpose()
}

/// A name. Bytes that are not UTF-8 are replaced, so that the name is merely unknown.
pub(super) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<Cow<'a, str>> {
    required(name, pointer)?;
    // SAFETY: the caller's string ends in a NUL, and only the bytes before it are taken.
    let bytes =
        unsafe { slice::from_raw_parts(pointer.cast(), libc::strnlen(pointer, MAX_NAME + 1)) };
    if bytes.len() > MAX_NAME {
        let message = format!("{name} is unknown: it is longer than {MAX_NAME} bytes");
        return Err(Error::argument(message));
    }
    Ok(String::from_utf8_lossy(bytes))
}

/// Writes an output whose alignment has been checked, unless it is not wanted.
pub(super) unsafe fn store<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: aligned and not null; the caller vouches for the room.
        unsafe { pointer.write(value) }
    }
}

/// Writes a call's only output.
pub(super) unsafe fn put<T>(name: &str, pointer: *mut T, value: T) -> Result<()> {
    aligned(name, pointer)?;
    store(pointer, value);
    Ok(())
}

/// An output of the length of `input`, if it can be written while that is being read.
pub(super) unsafe fn output_apart_from<'a>(
    input: &[f64],
    pointer: *mut f64,
) -> Option<&'a mut [MaybeUninit<f64>]> {
    let apart = pointer.addr().abs_diff(input.as_ptr().addr()) >= size_of_val(input);
    // SAFETY: aligned, not null and not aliased, and any bits are valid; the caller vouches for the room.
    (apart && pointer.is_aligned() && !pointer.is_null())
        .then(|| unsafe { slice::from_raw_parts_mut(pointer.cast(), input.len()) })
}

/// An output's name, the caller's buffer, the length that the header promises, and its values.
pub(super) type Output<'a> = (&'a str, *mut f64, usize, &'a [f64]);

pub(super) fn scalar<'a>(name: &'a str, pointer: *mut f64, value: &'a f64) -> Output<'a> {
    (name, pointer, 1, slice::from_ref(value))
}

/// Writes all the outputs that are wanted, or none. The inputs are no longer read by now, so an
/// output may overlap them.
pub(super) unsafe fn deliver(outputs: &[Output]) -> Result<()> {
    for &(name, pointer, len, values) in outputs {
        aligned(name, pointer)?;
        assert_eq!(values.len(), len, "the length of {name}");
    }
    for &(_, pointer, len, values) in outputs.iter().filter(|output| !output.1.is_null()) {
        // SAFETY: the caller has room for `len` values, and `values` is our own memory.
        unsafe { pointer.copy_from_nonoverlapping(values.as_ptr(), len) }
    }
    Ok(())
}

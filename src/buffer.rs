//! Allocation that fails with an error instead of aborting the host.
//!
//! Every buffer whose size depends on the input is made here.

use crate::{Error, ErrorKind, Result};
use std::fmt::Write;

const LONGEST_LIST: usize = 1 << 16;

/// The length of a table, or an error if it overflows.
pub(crate) fn area(rows: usize, columns: usize) -> Result<usize> {
    rows.checked_mul(columns).ok_or_else(|| {
        let message = format!("a size of {rows} x {columns} overflows the address space");
        Error::new(ErrorKind::TooLarge, message)
    })
}

fn out_of_memory<T>(len: usize) -> Error {
    let bytes = len as u128 * size_of::<T>() as u128;
    // Many small buffers can use up the last byte, and then `format!` would abort.
    let mut message = String::new();
    if message.try_reserve(96).is_err() {
        return Error::new(ErrorKind::OutOfMemory, "out of memory");
    }
    let _ = write!(message, "out of memory: could not allocate {bytes} bytes");
    Error::new(ErrorKind::OutOfMemory, message)
}

/// Makes room for `len` items in all.
pub(crate) fn reserve<T>(buffer: &mut Vec<T>, len: usize) -> Result<()> {
    buffer
        .try_reserve_exact(len.saturating_sub(buffer.len()))
        .map_err(|_| out_of_memory::<T>(len))
}

/// Sets the length of `buffer`, keeping the items that it has.
pub(crate) fn resize_with<T>(
    buffer: &mut Vec<T>,
    len: usize,
    new: impl FnMut() -> T,
) -> Result<()> {
    reserve(buffer, len)?;
    buffer.resize_with(len, new);
    Ok(())
}

/// Empties `buffer` and makes room for `len` items, in its present allocation if that suffices.
pub(crate) fn clear_for<T>(buffer: &mut Vec<T>, len: usize) -> Result<()> {
    buffer.clear();
    reserve(buffer, len)
}

/// Makes `buffer` hold `len` copies of `value`.
pub(crate) fn refill<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    clear_for(buffer, len)?;
    buffer.resize(len, value);
    Ok(())
}

/// Makes `buffer` hold `items`.
pub(crate) fn assign<T>(
    buffer: &mut Vec<T>,
    items: impl ExactSizeIterator<Item = T>,
) -> Result<()> {
    clear_for(buffer, items.len())?;
    buffer.extend(items);
    Ok(())
}

/// Makes `buffer` hold the values that come with `true`, without a branch for each.
#[inline(always)]
pub(crate) fn assign_wanted(
    buffer: &mut Vec<f64>,
    items: impl ExactSizeIterator<Item = (f64, bool)>,
) -> Result<()> {
    resize_with(buffer, items.len(), f64::default)?;
    let (room, mut count) = (buffer.as_mut_slice(), 0);
    for (value, is_wanted) in items {
        room[count] = value;
        count += usize::from(is_wanted);
    }
    buffer.truncate(count);
    Ok(())
}

/// Empties a list that will grow to at most `len` items. A short one gets all its room at once, so that a stream's
/// later windows need none.
pub(crate) fn start_list<T>(list: &mut Vec<T>, len: usize) -> Result<()> {
    clear_for(list, len.min(LONGEST_LIST))
}

pub(crate) fn push<T>(buffer: &mut Vec<T>, item: T) -> Result<()> {
    buffer
        .try_reserve(1)
        .map_err(|_| out_of_memory::<T>(buffer.len() + 1))?;
    buffer.push(item);
    Ok(())
}

/// An empty buffer that takes `len` items without growing.
pub(crate) fn with_room<T>(len: usize) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    reserve(&mut buffer, len)?;
    Ok(buffer)
}

pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    refill(&mut buffer, len, value)?;
    Ok(buffer)
}

pub(crate) fn zeros(len: usize) -> Result<Vec<f64>> {
    filled(len, 0.0)
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    assign(&mut buffer, items)?;
    Ok(buffer)
}

//! Storage for vectors.

use super::vector::MAX_LANES;
use crate::{Result, buffer};
use std::ops::{Deref, DerefMut};

/// A buffer that starts on a cache line, so that no vector straddles two.
#[derive(Default)]
pub(crate) struct Aligned {
    storage: Vec<f64>,
    start: usize,
}

impl Aligned {
    /// Empties this and makes room for `len` values, without touching it.
    pub(crate) fn reserve(&mut self, len: usize) -> Result<()> {
        self.start = 0;
        buffer::clear_for(&mut self.storage, len.saturating_add(MAX_LANES))
    }

    /// Makes this hold `len` zeros.
    pub(crate) fn reset(&mut self, len: usize) -> Result<()> {
        self.reserve(len)?;
        prefer_huge_pages(&mut self.storage);
        self.start = self.storage.as_ptr().addr().wrapping_neg() % 64 / size_of::<f64>();
        self.storage.resize(self.start + len, 0.0);
        Ok(())
    }

    /// Makes this hold `len` values, for the caller to overwrite.
    pub(crate) fn resize(&mut self, len: usize) -> Result<()> {
        if self.len() == len {
            Ok(())
        } else {
            self.reset(len)
        }
    }
}

/// Asks Linux to back a large buffer with huge pages, which are far quicker to touch first.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables, clippy::ptr_arg))]
fn prefer_huge_pages(storage: &mut Vec<f64>) {
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 1 << 21;
        let room = storage.spare_capacity_mut();
        let skipped = room.as_ptr().addr().wrapping_neg() % HUGE;
        let bytes = size_of_val(room).saturating_sub(skipped) / HUGE * HUGE;
        if bytes > 0 {
            // SAFETY: the range lies within `room`, and the advice changes no contents.
            unsafe {
                libc::madvise(
                    room.as_mut_ptr().byte_add(skipped).cast(),
                    bytes,
                    libc::MADV_HUGEPAGE,
                )
            };
        }
    }
}

impl Deref for Aligned {
    type Target = [f64];
    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.storage[self.start..]
    }
}

impl DerefMut for Aligned {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.storage[self.start..]
    }
}

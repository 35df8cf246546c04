//! What a solver returns.

use crate::engine::Channel;

/// The solutions for all channels of one call.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    pub(super) channels: Vec<Channel>,
    pub(super) samples: usize,
    pub(super) offset: usize,
}

impl Solution {
    /// One entry for each channel. An image is one channel, stored column by column.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// The number of samples in each channel of the input, or the rows of an image.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The samples that a [`Stream`](crate::Stream) gave out before these; 0 for a whole record.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

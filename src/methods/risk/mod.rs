//! Chooses the λ of total variation that has the least estimated error.

mod guide;
mod search;

pub(super) use guide::Guide;
pub(super) use search::{NO_JUMP, SEARCHABLE, Trial, count_levels};

//! What every dictionary shares: the shape of its data, and how it is walked.

/// The shape of a signal (one column) or an image, stored column by column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Grid {
    pub rows: usize,
    pub columns: usize,
    /// The adjacent values that make a sample: 1, or 2 if it is complex.
    pub parts: usize,
}

impl Grid {
    /// The shape of a real signal.
    pub fn of_signal(rows: usize) -> Self {
        Self {
            rows,
            columns: 1,
            parts: 1,
        }
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.rows * self.columns * self.parts
    }

    pub fn axes(&self) -> usize {
        if self.columns > 1 { 2 } else { 1 }
    }

    pub fn shortest_side(&self) -> usize {
        match self.columns {
            1 => self.rows,
            _ => self.rows.min(self.columns),
        }
    }
}

/// The direction of a walk through a dictionary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Forward,
    Backward,
}

impl Order {
    pub(super) fn nth(self, step: usize, count: usize) -> usize {
        match self {
            Self::Forward => step,
            Self::Backward => count - 1 - step,
        }
    }
}

/// Gets the index of a block's first atom, and a signal's coordinates along the block's atoms.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(usize, &mut [f64]);

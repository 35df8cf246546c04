//! Rectangles and windows of the grid, and samples gathered into chunks that each lie in a small one.

use crate::linalg::skyline::CHUNK;
use crate::wavelet::Grid;
use crate::{Result, buffer};
use std::ops::Range;

/// An image's samples are ordered by bands of this many columns, and within one by row.
const BAND: usize = 8;

/// A rectangle, which may be empty.
#[derive(Clone, Default)]
pub(super) struct Patch {
    /// On the last axis: down a signal, or across an image.
    pub along: Range<usize>,
    pub aside: Range<usize>,
}

impl Patch {
    pub fn new(grid: Grid, rows: Range<usize>, columns: Range<usize>) -> Self {
        let (along, aside) = match grid.axes() {
            1 => (rows, columns),
            _ => (columns, rows),
        };
        Self { along, aside }
    }

    /// The smallest that holds both.
    pub fn with(self, other: &Self) -> Self {
        let hull = |a: Range<usize>, b: &Range<usize>| match (a.is_empty(), b.is_empty()) {
            (true, _) => b.clone(),
            (_, true) => a,
            _ => a.start.min(b.start)..a.end.max(b.end),
        };
        Self {
            along: hull(self.along, &other.along),
            aside: hull(self.aside, &other.aside),
        }
    }

    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        let overlap = |a: &Range<usize>, b: &Range<usize>| (a.start < b.end) & (b.start < a.end);
        overlap(&self.along, &other.along) & overlap(&self.aside, &other.aside)
    }
}

/// A stretch of the last axis, which may wrap around it.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub start: usize,
    pub width: usize,
    /// The length of the axis.
    pub side: usize,
}

impl Window {
    /// Whether `place` is in this, or within `margin` of it.
    pub fn holds(self, place: usize, margin: usize) -> bool {
        let past = (place + margin + self.side - self.start % self.side) % self.side;
        past < self.width + 2 * margin
    }

    pub fn share(self) -> f64 {
        self.width as f64 / self.side as f64
    }
}

#[derive(Default)]
pub(super) struct Samples {
    grid: Grid,
    most: usize,
    /// The row and the column of each.
    places: Vec<[usize; 2]>,
    /// Of each chunk. Both of their ends rise along the last axis.
    patches: Vec<Patch>,
}

impl Samples {
    pub fn prepare(&mut self, grid: Grid, most: usize) -> Result<()> {
        (self.grid, self.most) = (grid, most);
        buffer::clear_for(&mut self.places, most)?;
        buffer::clear_for(&mut self.patches, most.div_ceil(CHUNK))
    }

    /// Makes this the samples of these indices, and returns whether there was room.
    pub fn select(&mut self, mut indices: impl Iterator<Item = usize>) -> bool {
        let (grid, rows) = (self.grid, self.grid.rows);
        let taken = indices.by_ref().take(self.most);
        self.places.clear();
        self.places.extend(taken.map(|n| [n % rows, n / rows]));
        if indices.next().is_some() {
            return false;
        }
        self.places
            .sort_unstable_by_key(|&[row, column]| (column / BAND, row, column));
        self.patches.clear();
        self.patches.extend(self.places.chunks(CHUNK).map(|chunk| {
            chunk
                .iter()
                .fold(Patch::default(), |patch, &[row, column]| {
                    let band = column / BAND * BAND;
                    patch.with(&Patch::new(grid, row..row + 1, band..band + BAND))
                })
        }));
        true
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Of the samples in the grid, in their order here.
    pub fn indices(&self) -> impl Iterator<Item = usize> {
        let places = self.places.iter();
        places.map(|[row, column]| column * self.grid.rows + row)
    }

    /// The row and the column of each sample of a chunk.
    #[inline(always)]
    pub fn chunk(&self, chunk: usize) -> &[[usize; 2]] {
        &self.places[chunk * CHUNK..self.len().min((chunk + 1) * CHUNK)]
    }

    /// The chunks that meet `patch`.
    #[inline(always)]
    pub fn chunks_under(&self, patch: &Patch) -> impl Iterator<Item = usize> {
        let Range { start, end } = patch.along;
        let first = self.patches.partition_point(|own| own.along.end <= start);
        let last = self.patches.partition_point(|own| own.along.start < end);
        (first..last).filter(|&chunk| patch.meets(&self.patches[chunk]))
    }
}

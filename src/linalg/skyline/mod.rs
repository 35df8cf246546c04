//! Positive definite systems whose rows each begin at their own column, factored as L L'.
//!
//! Rows are stored in groups of eight, interleaved. The work is then products of 8 x 8 tiles, which
//! fill the vector unit. A vector has a number for each row, and then one for each column of the [`Border`].

mod border;
#[cfg(test)]
mod tests;
mod tile;

pub(crate) use border::CHUNK;
pub(crate) use tile::GROUP;

use super::simd::{Aligned, Isa, Kernel, dispatch};
use crate::{Result, buffer};
use border::{Border, Panel};
use tile::{Group, Strip, subtract_products, subtract_times, subtract_transposed};

/// So many groups are factored side by side, so that each earlier one is fetched once for them all.
const BLOCK: usize = 8;

/// How much a pattern takes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    /// Of the matrix, its factors and the border.
    pub entries: usize,
    /// Of one factorisation.
    pub products: usize,
}

#[derive(Default)]
pub(crate) struct Skyline {
    groups: Vec<Group>,
    border: Border,
    /// The strips of the matrix.
    strips: usize,
    /// The matrix; L, with the reciprocals of its diagonal; and the border's panels.
    values: Aligned,
    entries: usize,
    room: usize,
}

/// The three parts of [`Skyline::values`].
#[inline(always)]
fn parts(values: &mut [f64], strips: usize) -> (&mut [Strip], &mut [Strip], &mut [Panel]) {
    let (matrix, rest) = values.as_chunks_mut().0.split_at_mut(strips);
    let (factors, panels) = rest.split_at_mut(strips);
    (matrix, factors, panels.as_chunks_mut().0)
}

impl Skyline {
    /// Makes room for so many rows, columns of the border and entries, without touching it.
    pub(crate) fn reserve(&mut self, rows: usize, columns: usize, entries: usize) -> Result<()> {
        // A small system cannot use that many, even if it is dense.
        let widest = rows + 2 * GROUP + columns + CHUNK;
        let entries = entries.min((rows + GROUP).saturating_mul(widest));
        self.room = entries;
        buffer::clear_for(&mut self.groups, rows.div_ceil(GROUP))?;
        self.border.reserve(columns, entries)?;
        self.values.reserve(entries)
    }

    /// Sets the pattern from each row's first column, the number of the border's `columns`, and the chunks of those
    /// that each row `meets`. The rows are padded to whole groups. None if there is no room.
    pub(crate) fn plan<Chunks: Iterator<Item = usize>>(
        &mut self,
        firsts: &[usize],
        columns: usize,
        meets: impl Fn(usize) -> Chunks,
    ) -> Result<Option<Size>> {
        buffer::clear_for(&mut self.groups, firsts.len().div_ceil(GROUP))?;
        let meetings = (0..firsts.len()).flat_map(meets);
        let (beside, if_dense) = self.border.plan(columns, meetings)?;
        let mut products = 0usize;
        (self.strips, self.entries) = (0, 0);
        for (index, firsts) in firsts.chunks(GROUP).enumerate() {
            let first = firsts.iter().fold(index * GROUP, |a, &b| a.min(b)) / GROUP * GROUP;
            let offset = self.strips;
            self.groups.push(Group { first, offset });
            for (other, group) in self.groups.iter().enumerate().skip(first / GROUP) {
                let shared = (other + 1) * GROUP - group.first.max(first);
                products = products.saturating_add(shared * GROUP * GROUP);
                self.strips += GROUP;
            }
            self.entries = beside.saturating_add(2 * self.strips * GROUP);
            if self.entries > self.room {
                return Ok(None);
            }
        }
        // A chunk of scattered columns meets many rows, but each of those only meets the rows of its pattern.
        let width = self.strips / self.groups.len().max(1);
        let products = products.saturating_add(if_dense.min(beside.saturating_mul(width)));
        let entries = self.entries;
        Ok(Some(Size { entries, products }))
    }

    /// The rows, with their padding.
    pub(crate) fn rows(&self) -> usize {
        self.groups.len() * GROUP
    }

    /// The length of a vector.
    pub(crate) fn len(&self) -> usize {
        self.rows() + self.border.len()
    }

    /// Sets each `entry` (row, column) of the pattern's lower triangle, in the first `rows` rows. Empties the border.
    #[inline(always)]
    pub(crate) fn fill(
        &mut self,
        rows: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Result<()> {
        self.values.reset(self.entries)?;
        let (matrix, _, panels) = parts(&mut self.values, self.strips);
        for row in 0..rows {
            let Group { first, offset } = self.groups[row / GROUP];
            for (column, strip) in (first..=row).zip(&mut matrix[offset..]) {
                strip[row % GROUP] = entry(row, column);
            }
        }
        self.border.clear(panels.len())
    }

    /// Sets a row's entries in a chunk of the border that it meets. A chunk's rows must come in order.
    pub(crate) fn fill_border(&mut self, row: usize, chunk: usize, entries: &[f64; CHUNK]) {
        let (.., panels) = parts(&mut self.values, self.strips);
        self.border.place(row, chunk, entries, panels);
    }

    /// Factors the matrix plus `diagonal`, which is positive. The matrix is semidefinite, so no pivot
    /// is let fall below that.
    pub(crate) fn factor(&mut self, diagonal: &[f64]) {
        dispatch(Factor(self, diagonal));
    }

    /// Overwrites the right-hand side `x` with the solution.
    pub(crate) fn solve(&mut self, x: &mut [f64]) {
        dispatch(Solve(self, x));
    }
}

struct Factor<'a>(&'a mut Skyline, &'a [f64]);

impl Kernel for Factor<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self(skyline, diagonal) = self;
        let (diagonal, beyond) = diagonal.split_at(skyline.rows());
        let (groups, border) = (&skyline.groups, &mut skyline.border);
        let (matrix, factors, panels) = parts(&mut skyline.values, skyline.strips);
        border.eliminate::<I::Wide>(groups, (matrix, factors), beyond, panels);
        for (block, members) in groups.chunks(BLOCK).enumerate() {
            let indices = block * BLOCK..block * BLOCK + members.len();
            let least = members.iter().fold(usize::MAX, |a, own| a.min(own.first));
            for other in least / GROUP..indices.end {
                let (column, group) = (other * GROUP, groups[other]);
                for (index, &Group { first, offset }) in indices.clone().zip(members) {
                    if index < other || column < first {
                        continue;
                    }
                    let (before, own) = factors.split_at_mut(offset + column - first);
                    let shared = first.max(group.first);
                    let ours = &before[offset + shared - first..];
                    let theirs = &before[group.offset + shared - group.first..];
                    let mut tile = own.as_chunks().0[0];
                    subtract_products::<I::Wide>(&mut tile, ours, theirs);
                    match theirs[ours.len()..].first_chunk() {
                        Some(factor) => tile::divide::<I::Wide>(&mut tile, factor),
                        None => tile::factor::<I::Wide>(&mut tile, &diagonal.as_chunks().0[index]),
                    }
                    own[..GROUP].copy_from_slice(&tile);
                }
            }
        }
    }
}

struct Solve<'a>(&'a mut Skyline, &'a mut [f64]);

impl Kernel for Solve<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self(skyline, x) = self;
        let (x, beyond) = x.split_at_mut(skyline.rows());
        let (x, groups) = (x.as_chunks_mut::<GROUP>().0, &skyline.groups);
        let (_, factors, panels) = parts(&mut skyline.values, skyline.strips);
        let parts_of = |index: usize| {
            let Group { first, offset } = groups[index];
            let (left, tile) = factors[offset..].split_at(index * GROUP - first);
            (first / GROUP..index, left, &tile[..GROUP])
        };
        skyline
            .border
            .reduce::<I::Wide>(x.as_flattened_mut(), beyond, panels);
        for index in 0..groups.len() {
            let ((earlier, left, tile), mut own) = (parts_of(index), x[index]);
            subtract_times::<I::Wide>(&mut own, left, x[earlier].as_flattened());
            for j in 0..GROUP {
                own[j] *= tile[j][j];
                for k in j + 1..GROUP {
                    own[k] -= tile[j][k] * own[j];
                }
            }
            x[index] = own;
        }
        for index in (0..groups.len()).rev() {
            let ((earlier, left, tile), mut own) = (parts_of(index), x[index]);
            for j in (0..GROUP).rev() {
                for k in (j + 1..GROUP).rev() {
                    own[j] -= tile[j][k] * own[k];
                }
                own[j] *= tile[j][j];
            }
            x[index] = own;
            subtract_transposed::<I::Wide>(x[earlier].as_flattened_mut(), left, &own);
        }
        skyline
            .border
            .complete::<I::Wide>(x.as_flattened(), beyond, panels);
    }
}

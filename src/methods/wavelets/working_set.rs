//! The few unknowns that are in use or nearly so, and their inner products.
//!
//! Huber's loss is a square once each sample has an outlier as a further unknown, of weight τ. A missing
//! sample has one of weight 0. Those form the matrix's border. Every other unknown is a column over the input's
//! rectangle, which is a sum of *pieces*: products of a shape down the columns and one across them.

use super::domain::Domain;
use super::patch::{Patch, Samples, Window};
use super::problem::Problem;
use crate::linalg::simd::{Isa, Kernel, dispatch};
use crate::linalg::skyline::{CHUNK, GROUP, Size, Skyline};
use crate::wavelet::{Branching, Cut, Extent, Shapes, Tree};
use crate::{Result, buffer};
use std::ops::{Range, RangeInclusive};

/// The most entries of the matrix, its factors and its border: for each sample of a signal in packets, of an
/// undecimated one and of an image, and in all.
const ENTRIES_A_SAMPLE: [usize; 3] = [256, 4096, 2048];
const ENTRIES: RangeInclusive<usize> = 3 << 18..=1 << 25;

/// The most columns and the most samples: one for this many entries.
const ENTRIES_AN_UNKNOWN: [usize; 2] = [256, 64];

/// The columns are ordered by cells of this share of the longest atom, and within one by level. A group of
/// rows then has about one width.
const CELLS_AN_ATOM: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Unknown {
    /// These two have their index in a point.
    Atom(usize),
    Coarse(usize),
    /// An outlier, or what stands in for a missing sample.
    Sample(usize),
    Padding,
}

struct Piece {
    weight: f64,
    cuts: [Cut; 2],
}

struct Column {
    unknown: Unknown,
    level: usize,
    pieces: Range<usize>,
    patch: Patch,
}

#[derive(Default)]
pub(super) struct WorkingSet {
    /// In the order of the matrix's vectors.
    pub unknowns: Vec<Unknown>,
    pub matrix: Skyline,
    columns: Vec<Column>,
    samples: Samples,
    domain: Domain,
    shapes: [Shapes; 2],
    pieces: Vec<Piece>,
    /// The coarse band's free coefficients, each with an atom that it moves and by how much.
    shares: Vec<(usize, usize, f64)>,
    /// For each column, how far it and those before it reach; then the first that it meets.
    firsts: Vec<usize>,
    most_columns: usize,
    most_samples: usize,
    /// The length of an atom of the last level, rounded up.
    pub longest: usize,
}

impl WorkingSet {
    /// Reserves all that it may need, so that no later solve of this size allocates.
    pub fn prepare(&mut self, problem: &Problem, tree: &Tree, domain: Domain) -> Result<()> {
        let (wavelet, outer, levels) = tree.layout();
        let samples = domain.inner.len();
        let kind = match outer.axes() {
            1 => usize::from(tree.branching == Branching::Undecimated),
            axes => axes,
        };
        let wanted = samples.saturating_mul(ENTRIES_A_SAMPLE[kind]);
        let entries = wanted.clamp(*ENTRIES.start(), *ENTRIES.end());
        let [columns, outliers] = ENTRIES_AN_UNKNOWN.map(|each| entries / each);
        self.most_columns = columns.min(problem.unknowns());
        self.most_samples = outliers.min(samples);
        (self.domain, self.longest) = (domain, (2 * wavelet.moments()) << levels);
        let axes = [outer.rows, outer.columns]
            .into_iter()
            .zip(domain.stretches());
        for (shapes, axis) in self.shapes.iter_mut().zip(axes) {
            shapes.prepare((wavelet, levels), axis, entries)?;
            if outer.axes() == 2 {
                shapes.remember(entries / 16)?;
            }
        }
        problem.coarse.list_shares(&mut self.shares)?;
        let most_unknowns = self.most_unknowns();
        buffer::clear_for(&mut self.unknowns, most_unknowns + GROUP)?;
        buffer::clear_for(&mut self.columns, self.most_columns)?;
        buffer::clear_for(&mut self.firsts, self.most_columns)?;
        // Only a column of the coarse band has several pieces.
        buffer::clear_for(&mut self.pieces, self.most_columns + self.shares.len())?;
        self.samples.prepare(outer, self.most_samples)?;
        self.matrix
            .reserve(self.most_columns, self.most_samples, entries)
    }

    pub fn most_unknowns(&self) -> usize {
        self.most_columns + self.most_samples
    }

    /// Makes this what `window` holds of the coarse band and the given atoms and samples. None if they are too many.
    pub fn select(
        &mut self,
        problem: &Problem,
        (tree, window): (&Tree, Window),
        mut atoms: impl Iterator<Item = usize>,
        samples: impl Iterator<Item = usize>,
    ) -> Result<Option<Size>> {
        self.columns.clear();
        self.pieces.clear();
        let (wavelet, grid, _) = tree.layout();
        let (last, margin) = (grid.axes() - 1, self.longest / 2);
        let holds = |atom: [Extent; 2]| window.holds(atom[last].middle(wavelet), 0);
        let shares = std::mem::take(&mut self.shares);
        let bands = shares.chunk_by(|a, b| a.0 == b.0);
        let mut bands = bands.filter(|shares| holds(tree.locate_coarse(shares[0].0)));
        let has_band = bands.try_for_each(|shares| {
            let pieces = shares
                .iter()
                .map(|&(_, atom, weight)| (weight, tree.locate_coarse(atom)));
            self.add(Unknown::Coarse(problem.atoms.len() + shares[0].0), pieces)
        });
        self.shares = shares;
        let add = |k| match tree.locate(k) {
            atom if holds(atom) => self.add(Unknown::Atom(k), std::iter::once((1.0, atom))),
            _ => Some(()),
        };
        let samples =
            samples.filter(|n| window.holds([n % grid.rows, n / grid.rows][last], margin));
        if has_band.is_none() || atoms.try_for_each(add).is_none() || !self.samples.select(samples)
        {
            return Ok(None);
        }
        self.order();
        let (columns, samples) = (&self.columns, &self.samples);
        let meets = |row: usize| samples.chunks_under(&columns[row].patch);
        self.matrix.plan(&self.firsts, samples.len(), meets)
    }

    /// None if there is no room.
    fn add(
        &mut self,
        unknown: Unknown,
        pieces: impl Iterator<Item = (f64, [Extent; 2])>,
    ) -> Option<()> {
        if self.columns.len() == self.most_columns {
            return None;
        }
        let (first, mut patch, mut level) = (self.pieces.len(), Patch::default(), 0);
        for (weight, [down, across]) in pieces {
            let cuts = [self.shapes[0].cut(down)?, self.shapes[1].cut(across)?];
            if let [Some(rows), Some(columns)] = cuts.map(|cut| cut.span()) {
                patch = patch.with(&Patch::new(self.domain.outer, rows, columns));
                level = down.level;
                self.pieces.push(Piece { weight, cuts });
            }
        }
        self.columns.push(Column {
            unknown,
            level,
            pieces: first..self.pieces.len(),
            patch,
        });
        Some(())
    }

    /// Sorts the columns so that the matrix has a low skyline, and finds that.
    fn order(&mut self) {
        let cell = self.longest.div_ceil(CELLS_AN_ATOM);
        self.columns.sort_unstable_by_key(|column| {
            let Patch { along, aside } = &column.patch;
            let place = (aside.start + aside.end, along.end);
            (along.end / cell, column.level, place, column.pieces.start)
        });
        self.firsts.clear();
        let mut reach = 0;
        for column in &self.columns {
            reach = column.patch.along.end.max(reach);
            self.firsts.push(reach);
        }
        for (row, column) in self.columns.iter().enumerate().rev() {
            self.firsts[row] =
                self.firsts[..row].partition_point(|&reach| reach <= column.patch.along.start);
        }
    }

    /// Lists the unknowns, and fills the matrix with their inner products.
    pub fn multiply(&mut self) -> Result<()> {
        self.unknowns.clear();
        self.unknowns
            .extend(self.columns.iter().map(|column| column.unknown));
        self.unknowns.resize(self.matrix.rows(), Unknown::Padding);
        self.unknowns
            .extend(self.samples.indices().map(Unknown::Sample));
        dispatch(Products(self))?;
        for (row, column) in self.columns.iter().enumerate() {
            for chunk in self.samples.chunks_under(&column.patch) {
                let (places, mut entries) = (self.samples.chunk(chunk), [0.0; CHUNK]);
                for Piece { weight, cuts } in &self.pieces[column.pieces.clone()] {
                    for (entry, place) in entries.iter_mut().zip(places) {
                        let along = |axis: usize| self.shapes[axis].value(&cuts[axis], place[axis]);
                        *entry += weight * along(0) * along(1);
                    }
                }
                self.matrix.fill_border(row, chunk, &entries);
            }
        }
        Ok(())
    }
}

struct Products<'a>(&'a mut WorkingSet);

impl Kernel for Products<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<I: Isa>(self) -> Result<()> {
        let WorkingSet {
            columns,
            matrix,
            shapes,
            pieces,
            ..
        } = self.0;
        matrix.fill(
            columns.len(),
            #[inline(always)]
            |row, column| {
                let (a, b, mut sum) = (&columns[row], &columns[column], 0.0);
                if a.patch.meets(&b.patch) {
                    for ours in &pieces[a.pieces.clone()] {
                        for theirs in &pieces[b.pieces.clone()] {
                            let down = shapes[0].product::<I::Wide>(&ours.cuts[0], &theirs.cuts[0]);
                            if down != 0.0 {
                                let across =
                                    shapes[1].product::<I::Wide>(&ours.cuts[1], &theirs.cuts[1]);
                                sum += ours.weight * theirs.weight * down * across;
                            }
                        }
                    }
                }
                sum
            },
        )
    }
}

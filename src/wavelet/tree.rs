//! The periodic wavelet dictionaries, in one or two dimensions.

use super::filter::Wavelet;
use super::grid::{Grid, Order, Visit};
use super::stage::{Bank, Lines};
use crate::linalg::reduce::add_scaled;
use crate::{Result, buffer};

/// Which bases of the filter bank's tree a dictionary holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Branching {
    /// The wavelet basis.
    Orthogonal,
    /// The wavelet basis at every shift.
    Undecimated,
    /// Each level of the wavelet packet tree, from the samples themselves down.
    Packet,
}

/// A dictionary Φ of unit-norm atoms.
///
/// The coefficients are stored level by level. A packet level is a whole basis. A wavelet level
/// holds the details of each of its shifts, and the coarse bands follow the last level.
pub(crate) struct Tree {
    wavelet: Wavelet,
    bank: Bank,
    /// It may be changed before a [`resize`](Self::resize).
    pub branching: Branching,
    grid: Grid,
    levels: usize,
    /// A band for each level of the recursion.
    stack: Vec<f64>,
}

/// Where an atom lies along one axis.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub(super) start: usize,
    /// Its number of splits.
    pub level: usize,
    /// A bit for each split that took the high-pass part, the last one lowest.
    pub(super) band: usize,
}

impl Extent {
    /// About its middle, which may be beyond the end of the axis.
    pub fn middle(self, wavelet: &Wavelet) -> usize {
        self.start + (wavelet.moments() << self.level)
    }
}

/// A low-pass band: number `index` among the shifts of its level.
#[derive(Clone, Copy, Default)]
struct Node {
    level: usize,
    index: usize,
}

impl Tree {
    pub fn new(wavelet: &Wavelet, branching: Branching) -> Self {
        Self {
            wavelet: *wavelet,
            bank: Bank::new(wavelet),
            branching,
            grid: Grid::default(),
            levels: 0,
            stack: Vec::new(),
        }
    }

    /// Each side of `grid` must be a multiple of 2^`levels`.
    pub fn resize(&mut self, grid: Grid, levels: usize) -> Result<()> {
        (self.grid, self.levels) = (grid, levels);
        // This bounds every index below.
        buffer::area(grid.len(), 4 * levels + 4)?;
        self.bank
            .reserve(grid.len(), grid.shortest_side() >> (levels - 1))?;
        buffer::refill(&mut self.stack, 2 * grid.len(), 0.0)
    }

    /// The number of coefficients.
    pub fn len(&self) -> usize {
        match self.branching {
            Branching::Packet => (self.levels + 1) * self.grid.len(),
            _ => self.start(self.levels) + self.nodes(self.levels) * self.band(self.levels),
        }
    }

    /// The length of a low-pass band after `level` splits.
    pub fn band(&self, level: usize) -> usize {
        self.grid.len() >> (level * self.grid.axes())
    }

    /// Whether a `Subset` can stand in for this dictionary.
    pub fn has_subsets(&self) -> bool {
        self.branching == Branching::Undecimated && self.grid.parts == 1
    }

    /// Whether this is real, and is more than one basis.
    pub fn has_extents(&self) -> bool {
        self.branching != Branching::Orthogonal && self.grid.parts == 1
    }

    /// The shifts at which a low-pass band is split: a bit for each axis.
    fn shifts(&self) -> usize {
        match self.branching {
            Branching::Undecimated => 1 << self.grid.axes(),
            _ => 1,
        }
    }

    /// The number of low-pass bands after `level` splits.
    pub fn nodes(&self, level: usize) -> usize {
        self.shifts().pow(level as u32)
    }

    /// Where the details of split number `level`, from 0, start; after the last, the coarse bands.
    pub fn start(&self, level: usize) -> usize {
        match self.branching {
            Branching::Undecimated => level * (self.shifts() - 1) * self.grid.len(),
            _ => self.grid.len() - self.band(level),
        }
    }

    fn child(&self, node: Node, shift: usize) -> Node {
        Node {
            level: node.level + 1,
            index: node.index * self.shifts() + shift,
        }
    }

    /// Where the details start that are split off together with `node`.
    fn details(&self, node: Node) -> usize {
        let len = self.band(node.level - 1) - self.band(node.level);
        self.start(node.level - 1) + node.index * len
    }

    fn coarse(&self, node: Node) -> usize {
        self.start(self.levels) + node.index * self.band(self.levels)
    }

    /// The filters, the grid and the number of levels.
    pub fn layout(&self) -> (&Wavelet, Grid, usize) {
        (&self.wavelet, self.grid, self.levels)
    }

    /// Where an atom lies, down the columns and across them, if this [has extents](Self::has_extents).
    pub fn locate(&self, index: usize) -> [Extent; 2] {
        if self.branching == Branching::Packet {
            let (level, index) = (index / self.grid.len(), index % self.grid.len());
            // Each split puts the low-pass parts of all its bands first, so the last one counts most.
            let (axes, place) = (self.grid.axes(), index / self.band(level));
            let digit = |split: usize| place >> (split * axes) & ((1 << axes) - 1);
            let band = (0..level).fold(0, |band, split| band << axes | digit(split));
            return self.extents(level, band, 0, index % self.band(level));
        }
        let kinds = self.shifts() - 1;
        let level = (index / self.start(1) + 1).min(self.levels);
        let (node, band) = match index.checked_sub(self.start(self.levels)) {
            Some(offset) => (offset / self.band(level), 0),
            None => {
                let band = index % self.start(1) / self.band(level);
                (band / kinds, band % kinds + 1)
            }
        };
        self.extents(level, band, node, index % self.band(level))
    }

    /// Likewise for an atom of the coarse band that [`descend`](Self::descend) gives.
    pub fn locate_coarse(&self, index: usize) -> [Extent; 2] {
        self.extents(self.levels, 0, 0, index)
    }

    /// Of entry `within` of a band. For each split, the last one lowest, `band` and `shifts` have a bit for
    /// each axis. In `band` the higher bit is for the columns, and in `shifts` the lower.
    fn extents(&self, level: usize, band: usize, shifts: usize, within: usize) -> [Extent; 2] {
        let (axes, rows) = (self.grid.axes(), self.grid.rows >> level);
        let sides = [
            (self.grid.rows, within % rows),
            (self.grid.columns, within / rows),
        ];
        let lead = (self.wavelet.moments() - 1) * ((1 << level) - 1);
        let mut extents = [Extent::default(); 2];
        for (axis, (side, position)) in sides.into_iter().enumerate().take(axes) {
            let shift = |split: usize| shifts >> (split * axes + axis) & 1;
            let start = (0..level).fold(position, |start, split| 2 * start + shift(split));
            let high = |split: usize| (band >> (split * axes + axes - 1 - axis) & 1) << split;
            extents[axis] = Extent {
                start: (start + side - lead % side) % side,
                level,
                band: (0..level).map(high).sum(),
            };
        }
        extents
    }

    /// The lines across the columns and down them, for bands at `level` that fill `len` values.
    fn lines(&self, level: usize, len: usize) -> (Option<Lines>, Lines) {
        let Grid {
            rows,
            columns,
            parts,
        } = self.grid;
        let lines = |side: usize, width| Lines {
            count: len / ((side >> level) * width),
            len: side >> level,
            width,
        };
        let across = (columns > 1).then(|| lines(columns, (rows >> level) * parts));
        (across, lines(rows, parts))
    }

    /// Splits every band in `data`. The first band's low-pass part comes first.
    fn split(&mut self, data: &mut [f64], level: usize, shift: usize) {
        let (across, down) = self.lines(level, data.len());
        if let Some(across) = across {
            self.bank.split(data, across, shift >> 1);
        }
        self.bank.split(data, down, shift & 1);
    }

    fn merge(&mut self, data: &mut [f64], level: usize, shift: usize) {
        let (across, down) = self.lines(level, data.len());
        self.bank.merge(data, down, shift & 1);
        if let Some(across) = across {
            self.bank.merge(data, across, shift >> 1);
        }
    }

    /// Transforms `data` in place to the unshifted wavelet basis, coarse band first.
    pub fn descend(&mut self, data: &mut [f64]) {
        for level in 0..self.levels {
            self.split(&mut data[..self.band(level)], level, 0);
        }
    }

    /// The inverse of [`descend`](Self::descend).
    pub fn ascend(&mut self, data: &mut [f64]) {
        for level in (0..self.levels).rev() {
            self.merge(&mut data[..self.band(level)], level, 0);
        }
    }

    /// `coefficients` = Φ′ `signal`.
    pub fn analyse(&mut self, signal: &[f64], coefficients: &mut [f64]) {
        let len = signal.len();
        if self.branching == Branching::Packet {
            coefficients[..len].copy_from_slice(signal);
            for level in 0..self.levels {
                let next = (level + 1) * len;
                coefficients.copy_within(next - len..next, next);
                self.split(&mut coefficients[next..][..len], level, 0);
            }
            return;
        }
        let mut stack = std::mem::take(&mut self.stack);
        self.analyse_below(Node::default(), signal, &mut stack, coefficients);
        self.stack = stack;
    }

    fn analyse_below(&mut self, node: Node, band: &[f64], stack: &mut [f64], out: &mut [f64]) {
        if node.level == self.levels {
            return out[self.coarse(node)..][..band.len()].copy_from_slice(band);
        }
        let (work, stack) = stack.split_at_mut(band.len());
        for shift in 0..self.shifts() {
            let child = self.child(node, shift);
            work.copy_from_slice(band);
            self.split(work, node.level, shift);
            let (low, high) = work.split_at(self.band(child.level));
            out[self.details(child)..][..high.len()].copy_from_slice(high);
            self.analyse_below(child, low, stack, out);
        }
    }

    /// `signal` = Φ `coefficients`.
    pub fn synthesise(&mut self, coefficients: &[f64], signal: &mut [f64]) {
        let len = signal.len();
        if self.branching == Branching::Packet {
            signal.copy_from_slice(&coefficients[self.levels * len..]);
            for level in (0..self.levels).rev() {
                self.merge(signal, level, 0);
                add_scaled(signal, 1.0, &coefficients[level * len..]);
            }
            return;
        }
        let mut stack = std::mem::take(&mut self.stack);
        self.synthesise_below(Node::default(), signal, &mut stack, coefficients);
        self.stack = stack;
    }

    fn synthesise_below(&mut self, node: Node, band: &mut [f64], stack: &mut [f64], from: &[f64]) {
        if node.level == self.levels {
            return band.copy_from_slice(&from[self.coarse(node)..][..band.len()]);
        }
        let (spare, stack) = stack.split_at_mut(band.len());
        for shift in 0..self.shifts() {
            let child = self.child(node, shift);
            let work = if shift == 0 { &mut *band } else { &mut *spare };
            let (low, high) = work.split_at_mut(self.band(child.level));
            high.copy_from_slice(&from[self.details(child)..][..high.len()]);
            self.synthesise_below(child, low, stack, from);
            self.merge(work, node.level, shift);
            if shift > 0 {
                add_scaled(band, 1.0, spare);
            }
        }
    }

    /// See [`Atoms::walk`](super::Atoms::walk). Neighbouring bases share all but one split, so
    /// this costs as much as one analysis and one synthesis.
    pub fn walk(&mut self, signal: &mut [f64], order: Order, visit: Visit) {
        if self.branching != Branching::Packet {
            return self.walk_below(Node::default(), signal, order, visit);
        }
        let len = signal.len();
        for level in 0..self.levels {
            visit(level * len, signal);
            self.split(signal, level, 0);
        }
        visit(self.levels * len, signal);
        for level in (0..self.levels).rev() {
            self.merge(signal, level, 0);
            visit(level * len, signal);
        }
    }

    fn walk_below(&mut self, node: Node, band: &mut [f64], order: Order, visit: Visit) {
        if node.level == self.levels {
            return visit(self.coarse(node), band);
        }
        for step in 0..self.shifts() {
            let shift = order.nth(step, self.shifts());
            let child = self.child(node, shift);
            self.split(band, node.level, shift);
            let (low, high) = band.split_at_mut(self.band(child.level));
            visit(self.details(child), high);
            self.walk_below(child, low, order, visit);
            self.merge(band, node.level, shift);
        }
    }
}

//! A few atoms of an undecimated dictionary, applied one by one instead of through the transform.

use super::grid::{Grid, Order};
use super::tree::{Extent, Tree};
use crate::linalg::simd::{Isa, Kernel, MAX_LANES, Vector, dispatch};
use crate::{Result, buffer};

/// The time that an atom takes besides its multiplications, counted in multiplications.
const OVERHEAD: usize = 100;

/// The multiplications that take as long as a walk spends on one value of one band.
const WALK: usize = 16;

#[derive(Clone, Copy)]
struct Atom {
    index: usize,
    /// Down the columns, and across them. The atom is the product of the two shapes.
    extents: [Extent; 2],
}

/// The shapes are listed by level, the high-pass one first.
#[inline(always)]
fn shape_of(extent: Extent) -> usize {
    2 * extent.level - extent.band
}

/// For real data only.
#[derive(Default)]
pub(crate) struct Subset {
    grid: Grid,
    /// For each axis, wrapped around it where longer.
    shapes: [Vec<Vec<f64>>; 2],
    atoms: Vec<Atom>,
    /// The work beyond which a walk is quicker.
    budget: usize,
}

impl Subset {
    /// Fits this to the present size of `tree`.
    pub fn prepare(&mut self, tree: &Tree) -> Result<()> {
        let (wavelet, grid, levels) = tree.layout();
        let taps = 2 * wavelet.moments();
        self.grid = grid;
        self.budget = buffer::area(tree.len(), WALK * grid.axes())?;
        buffer::clear_for(&mut self.atoms, self.budget / OVERHEAD)?;
        let axes = [(grid.rows, MAX_LANES), (grid.columns, 1)];
        for (shapes, (side, unit)) in self.shapes.iter_mut().zip(axes) {
            buffer::resize_with(shapes, 2 * levels + 1, Vec::new)?;
            buffer::refill(&mut shapes[0], 1, 1.0)?;
            for shape in 1..shapes.len() {
                let spacing = 1 << ((shape - 1) / 2);
                let len = (taps - 1) * (2 * spacing - 1) + 1;
                let (finer, rest) = shapes.split_at_mut(shape);
                buffer::refill(&mut rest[0], len.next_multiple_of(unit).min(side), 0.0)?;
                let low = finer[(shape - 1) & !1]
                    .iter()
                    .take(len - (taps - 1) * spacing);
                for (n, value) in low.enumerate() {
                    for t in 0..taps {
                        rest[0][(n + t * spacing) % side] += wavelet.taps(t)[shape % 2] * value;
                    }
                }
            }
        }
        Ok(())
    }

    /// Makes this the atoms of `tree` with the given indices. Returns false, and must not be used,
    /// if they are too many to be worth it.
    pub fn select(&mut self, tree: &Tree, indices: impl Iterator<Item = usize>) -> bool {
        self.atoms.clear();
        let mut work = 0;
        for index in indices {
            let extents = tree.locate(index);
            let [down, across] =
                [0, 1].map(|axis| self.shapes[axis][shape_of(extents[axis])].len());
            work += OVERHEAD + down * across;
            if work > self.budget {
                return false;
            }
            self.atoms.push(Atom { index, extents });
        }
        true
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.atoms.iter().map(|atom| atom.index)
    }

    /// Adds each atom to `signal`, weighted by `weight` of its index.
    pub fn add_to(&self, signal: &mut [f64], weight: impl Fn(usize) -> f64) {
        let (order, visit) = (Order::Forward, |index, _| weight(index));
        dispatch(Sweep::<_, false> {
            subset: self,
            signal,
            order,
            visit,
        });
    }

    /// Gives `visit` each atom's index and its product with `signal`, and then adds to `signal`
    /// the multiple of the atom that `visit` returns.
    pub fn walk(&self, signal: &mut [f64], order: Order, visit: impl FnMut(usize, f64) -> f64) {
        dispatch(Sweep::<_, true> {
            subset: self,
            signal,
            order,
            visit,
        });
    }
}

struct Sweep<'a, F, const READS: bool> {
    subset: &'a Subset,
    signal: &'a mut [f64],
    order: Order,
    visit: F,
}

impl<F: FnMut(usize, f64) -> f64, const READS: bool> Kernel for Sweep<'_, F, READS> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(mut self) {
        let Subset {
            grid,
            shapes,
            atoms,
            ..
        } = self.subset;
        for step in 0..atoms.len() {
            let Atom {
                index,
                extents: [down, across],
            } = atoms[self.order.nth(step, atoms.len())];
            let shape = &shapes[0][shape_of(down)];
            let (head, wrapped) = shape.split_at(shape.len().min(grid.rows - down.start));
            let starts = (across.start..grid.columns)
                .chain(0..)
                .map(|column| column * grid.rows);
            let columns = starts.zip(&shapes[1][shape_of(across)]);
            let mut product = 0.0;
            if READS {
                let (mut wide, mut lanes) = (I::Wide::splat(0.0), [0.0; MAX_LANES]);
                for (start, &weight) in columns.clone() {
                    let column = &self.signal[start..];
                    let (a, b) = dot::<I::Wide>(head, &column[down.start..]);
                    let (c, d) = dot::<I::Wide>(wrapped, column);
                    wide = I::Wide::splat(weight).mul_add(a + c, wide);
                    product += weight * (b + d);
                }
                wide.store(&mut lanes);
                product += lanes.iter().sum::<f64>();
            }
            let scale = (self.visit)(index, product);
            if scale != 0.0 {
                for (start, weight) in columns {
                    let column = &mut self.signal[start..];
                    add::<I::Wide>(&mut column[down.start..], scale * weight, head);
                    add::<I::Wide>(column, scale * weight, wrapped);
                }
            }
        }
    }
}

/// The product of `shape` with the start of `signal`, as the sum of a vector's lanes and a number.
#[inline(always)]
fn dot<V: Vector>(shape: &[f64], signal: &[f64]) -> (V, f64) {
    let (wide, mut rest) = (V::products(shape, signal), 0.0);
    for n in shape.len() / V::COUNT * V::COUNT..shape.len() {
        rest += shape[n] * signal[n];
    }
    (wide, rest)
}

#[inline(always)]
fn add<V: Vector>(signal: &mut [f64], scale: f64, shape: &[f64]) {
    for (sum, &term) in V::view_mut(signal).iter_mut().zip(V::view(shape)) {
        *sum = V::splat(scale).mul_add(term, *sum);
    }
    for n in shape.len() / V::COUNT * V::COUNT..shape.len() {
        signal[n] += scale * shape[n];
    }
}

//! Arithmetic on eight rows at a time, which are stored interleaved.

use crate::linalg::simd::{Floats, MAX_LANES, Vector};

/// The rows of a group.
pub(crate) const GROUP: usize = MAX_LANES;

/// A group's entries in one column.
pub(crate) type Strip = [f64; GROUP];
pub(super) type Tile = [Strip; GROUP];

#[derive(Clone, Copy)]
pub(super) struct Group {
    /// Its first column, a multiple of [`GROUP`]. Its last is that of its last row's diagonal.
    pub first: usize,
    /// Where its strips begin.
    pub offset: usize,
}

/// Takes from each column j of `tile` the sum of `ours` times entry j of `theirs`.
///
/// It keeps eight sums in registers: whole columns, and as many of them as a vector has lanes.
#[inline(always)]
pub(super) fn subtract_products<V: Vector>(tile: &mut Tile, ours: &[Strip], theirs: &[Strip]) {
    let parts = GROUP / V::COUNT;
    for (block, columns) in tile.chunks_exact_mut(V::COUNT).enumerate() {
        let stored = &mut <[V; GROUP]>::view_mut(columns.as_flattened_mut())[0];
        let mut sums = *stored;
        for (ours, theirs) in ours.iter().zip(theirs) {
            let (ours, theirs) = (V::view(ours), &theirs[block * V::COUNT..]);
            for k in 0..GROUP {
                sums[k] = ours[k % parts].neg_mul_add(V::splat(theirs[k / parts]), sums[k]);
            }
        }
        *stored = sums;
    }
}

/// Divides `tile` on the right by the transpose of a `factor` that [`factor`] has made.
#[inline(always)]
pub(super) fn divide<V: Vector>(tile: &mut Tile, factor: &Tile) {
    for part in 0..GROUP / V::COUNT {
        let mut columns = [V::splat(0.0); GROUP];
        for j in 0..GROUP {
            let mut column = V::view(&tile[j])[part];
            for k in 0..GROUP {
                if k < j {
                    column = columns[k].neg_mul_add(V::splat(factor[k][j]), column);
                }
            }
            columns[j] = column * V::splat(factor[j][j]);
            V::view_mut(&mut tile[j])[part] = columns[j];
        }
    }
}

/// Replaces the lower triangle of `tile` plus `diagonal` by its factor L, with the reciprocals of L's diagonal.
#[inline(always)]
pub(super) fn factor<V: Vector>(tile: &mut Tile, diagonal: &Strip) {
    for j in 0..GROUP {
        let scale = (tile[j][j].max(0.0) + diagonal[j]).sqrt().recip();
        let mut below = [0.0; GROUP];
        for k in 0..GROUP {
            below[k] = if k > j { tile[j][k] * scale } else { 0.0 };
        }
        for k in j + 1..GROUP {
            for (entry, column) in V::view_mut(&mut tile[k]).iter_mut().zip(V::view(&below)) {
                *entry = column.neg_mul_add(V::splat(below[k]), *entry);
            }
        }
        tile[j] = below;
        tile[j][j] = scale;
    }
}

/// `own` −= `strips` × `x`. The strips fill whole tiles.
#[inline(always)]
pub(super) fn subtract_times<V: Vector>(own: &mut Strip, strips: &[Strip], x: &[f64]) {
    for (part, own) in V::view_mut(own).iter_mut().enumerate() {
        // Four sums at once, as each addition waits for the last.
        let mut sums = [V::splat(0.0); 4];
        for (strips, x) in strips.as_chunks::<4>().0.iter().zip(x.as_chunks::<4>().0) {
            for k in 0..4 {
                sums[k] = V::view(&strips[k])[part].mul_add(V::splat(x[k]), sums[k]);
            }
        }
        *own = *own - ((sums[0] + sums[1]) + (sums[2] + sums[3]));
    }
}

/// `x` −= `strips`′ × `own`. The strips fill whole tiles.
#[inline(always)]
pub(super) fn subtract_transposed<V: Vector>(x: &mut [f64], strips: &[Strip], own: &Strip) {
    let own = V::view(own);
    for (x, strips) in V::view_mut(x).iter_mut().zip(strips.chunks_exact(V::COUNT)) {
        let mut sums = [V::splat(0.0); GROUP];
        for k in 0..V::COUNT {
            for (part, &entries) in V::view(&strips[k]).iter().enumerate() {
                sums[k] = entries.mul_add(own[part], sums[k]);
            }
        }
        *x = *x - V::totals(sums);
    }
}

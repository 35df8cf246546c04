//! One level of a periodic two-channel filter bank, in polyphase form.

use super::filter::{MAX_MOMENTS, Wavelet};
use super::phases::pair_up;
use crate::linalg::simd::{Aligned, Floats, Isa, Kernel, Vector, dispatch};
use crate::{Result, buffer};

/// `count` periodic sequences, one after another, each of `len` items of `width` adjacent values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lines {
    pub count: usize,
    /// Even.
    pub len: usize,
    pub width: usize,
}

/// For each delay, the matrix that takes a pair of inputs to a pair of outputs.
type Taps = [[[f64; 2]; 2]; MAX_MOMENTS];

pub(super) struct Bank {
    analysis: Taps,
    synthesis: Taps,
    delays: usize,
    scratch: Aligned,
}

impl Bank {
    pub fn new(wavelet: &Wavelet) -> Self {
        let delays = wavelet.moments();
        let (mut analysis, mut synthesis) = (Taps::default(), Taps::default());
        for t in 0..delays {
            let (even, odd) = (wavelet.taps(2 * t), wavelet.taps(2 * t + 1));
            analysis[t] = [[even[0], odd[0]], [even[1], odd[1]]];
            synthesis[delays - 1 - t] = [even, odd];
        }
        Self {
            analysis,
            synthesis,
            delays,
            scratch: Aligned::default(),
        }
    }

    /// Makes room for `values` values in lines of at least `shortest` items.
    pub fn reserve(&mut self, values: usize, shortest: usize) -> Result<()> {
        let wrapped = buffer::area(values / shortest + 1, 2 * self.delays)?;
        self.scratch.resize(2 * values + wrapped)
    }

    /// Replaces `data` by the low-pass halves of all its lines, followed by the high-pass halves.
    /// A `shift` of 0 is the alignment of PyWavelets' "periodization", and 1 is an item later.
    pub fn split(&mut self, data: &mut [f64], lines: Lines, shift: usize) {
        dispatch(Pass::<true> {
            bank: self,
            data,
            lines,
            shift,
        });
    }

    /// The inverse of [`split`](Self::split), which is also its transpose.
    pub fn merge(&mut self, data: &mut [f64], lines: Lines, shift: usize) {
        dispatch(Pass::<false> {
            bank: self,
            data,
            lines,
            shift,
        });
    }
}

struct Pass<'a, const SPLIT: bool> {
    bank: &'a mut Bank,
    data: &'a mut [f64],
    lines: Lines,
    shift: usize,
}

impl<const SPLIT: bool> Kernel for Pass<'_, SPLIT> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        // A constant width turns the copies into shuffles.
        match self.lines.width {
            1 => self.of_width::<I>(1),
            2 => self.of_width::<I>(2),
            width => self.of_width::<I>(width),
        }
    }
}

impl<const SPLIT: bool> Pass<'_, SPLIT> {
    #[inline(always)]
    fn of_width<I: Isa>(self, width: usize) {
        let Self {
            bank,
            data,
            lines,
            shift,
        } = self;
        let delays = bank.delays;
        let half = lines.len / 2 * width;
        let wrap = (delays - 1) * width;
        let long = half + wrap;
        // The item under the first tap of the first coefficient.
        let first = (shift + (lines.len - 1) * (delays - 1)) % lines.len;
        let (a, rest) = bank.scratch.split_at_mut(lines.count * long);
        let (b, rest) = rest.split_at_mut(lines.count * long);
        let each = |line: usize, len: usize| line * len..(line + 1) * len;
        if SPLIT {
            for line in 0..lines.count {
                let (even, odd) = (&mut a[each(line, long)], &mut b[each(line, long)]);
                pair_up::<I::Wide, true>(&mut data[each(line, 2 * half)], first, width, even, odd);
                for i in half..long {
                    (even[i], odd[i]) = (even[i - half], odd[i - half]);
                }
            }
            let (low, high) = data.split_at_mut(lines.count * half);
            for line in 0..lines.count {
                let input = [&a[each(line, long)], &b[each(line, long)]];
                let output = [&mut low[each(line, half)], &mut high[each(line, half)]];
                filter::<I>(&bank.analysis[..delays], width, input, output);
            }
        } else {
            let (low, high) = data.split_at(lines.count * half);
            for line in 0..lines.count {
                let (a, b) = (&mut a[each(line, long)], &mut b[each(line, long)]);
                a[wrap..].copy_from_slice(&low[each(line, half)]);
                b[wrap..].copy_from_slice(&high[each(line, half)]);
                for i in (0..wrap).rev() {
                    (a[i], b[i]) = (a[i + half], b[i + half]);
                }
            }
            let (even, odd) = rest[..2 * half].split_at_mut(half);
            for line in 0..lines.count {
                let input = [&a[each(line, long)], &b[each(line, long)]];
                filter::<I>(&bank.synthesis[..delays], width, input, [even, odd]);
                pair_up::<I::Wide, false>(&mut data[each(line, 2 * half)], first, width, even, odd);
            }
        }
    }
}

/// `output[r][i]` = Σ `taps[t][r][c]` `input[c][i + t step]`, over t and c.
#[inline(always)]
fn filter<I: Isa>(
    taps: &[[[f64; 2]; 2]],
    step: usize,
    input: [&[f64]; 2],
    output: [&mut [f64]; 2],
) {
    match output[0].len() / I::Wide::COUNT {
        0 => filter_by::<I::One, 1>(taps, step, input, output),
        1 => filter_by::<I::Wide, 1>(taps, step, input, output),
        2..8 => filter_by::<I::Wide, 2>(taps, step, input, output),
        _ => filter_by::<I::Wide, 4>(taps, step, input, output),
    }
}

/// Works on `K` vectors of outputs at a time. The last block overlaps the one before it.
#[inline(always)]
fn filter_by<V: Vector, const K: usize>(
    taps: &[[[f64; 2]; 2]],
    step: usize,
    input: [&[f64]; 2],
    [first, second]: [&mut [f64]; 2],
) {
    let (len, size) = (first.len(), K * V::COUNT);
    for block in 0..len.div_ceil(size) {
        let start = (block * size).min(len - size);
        let (mut u, mut v) = ([V::splat(0.0); K], [V::splat(0.0); K]);
        for (t, [p, q]) in taps.iter().enumerate() {
            let a = V::view(&input[0][start + t * step..][..size]);
            let b = V::view(&input[1][start + t * step..][..size]);
            for k in 0..K {
                u[k] = V::splat(p[1]).mul_add(b[k], V::splat(p[0]).mul_add(a[k], u[k]));
                v[k] = V::splat(q[1]).mul_add(b[k], V::splat(q[0]).mul_add(a[k], v[k]));
            }
        }
        V::view_mut(&mut first[start..][..size]).copy_from_slice(&u);
        V::view_mut(&mut second[start..][..size]).copy_from_slice(&v);
    }
}

//! How the input is cut and typed makes no difference, and a push allocates nothing.

use crate::common::{noise, recording, rng};
use crate::{
    Output, filter, gather, interleaved, served, stream_all, stream_in_blocks, stream_one,
};
use rand::Rng;
use sparsefilt::{Component, Method, Solution, Stream};

/// The second has a few gaps, and the third is dead for a while.
fn channels(len: usize, count: u64) -> Vec<Vec<f64>> {
    let mut all = Vec::from_iter((0..count).map(|seed| recording(len, seed)));
    (50..len).step_by(170).for_each(|t| all[1][t] = f64::NAN);
    all[2][len / 4..len * 3 / 4].fill(f64::NAN);
    all
}

#[test]
fn any_cutting_gives_the_same_bits() {
    for (method, settings) in served() {
        let y = channels(1500, if method == Method::Tara { 9 } else { 3 });
        let whole = stream_all(method, &settings, &y);
        assert_eq!(whole[0].part(Component::Corrected).len(), 1500);
        assert!(!whole[0].events.is_empty(), "{method:?}");
        for (seed, longest) in [1, 7, 90, 700].into_iter().enumerate() {
            let mut draws = rng(seed as u64);
            let cut = stream_in_blocks(method, &settings, &y, || draws.random_range(0..=longest));
            let is_same = cut.iter().zip(&whole).all(|(a, b)| a.has_the_bits_of(b));
            assert!(is_same, "{method:?} in blocks of up to {longest}");
        }
    }
}

#[test]
fn narrow_types_give_what_their_doubles_give() {
    fn narrow<T: Copy + Into<f64>>(padded: &[T]) -> Output {
        let mut stream = Stream::new(Method::Tara, &filter(0.03), 1).unwrap();
        let (mut outputs, mut solution) = ([Output::default()], Solution::default());
        stream
            .push_strided(padded, padded.len() / 2, 2, 0, &mut solution)
            .unwrap();
        gather(&solution, &mut outputs);
        gather(&stream.finish().unwrap(), &mut outputs);
        outputs[0].clone()
    }
    let y = Vec::from_iter(recording(600, 1).iter().map(|y| (100.0 * y).round()));
    let expected = stream_one(Method::Tara, &filter(0.03), &y);
    let counts = Vec::from_iter(y.iter().flat_map(|&y| [y as i16, i16::MAX]));
    let singles = Vec::from_iter(y.iter().flat_map(|&y| [y as f32, f32::INFINITY]));
    assert!(narrow(&counts).has_the_bits_of(&expected));
    assert!(narrow(&singles).has_the_bits_of(&expected));
}

#[test]
fn a_push_allocates_nothing() {
    const BLOCK: usize = 25;
    for (method, settings) in served() {
        let count = if method == Method::Tara { 9 } else { 3 };
        let mut stream = Stream::new(method, &settings, count).unwrap();
        let len = (stream.opening() + 3000).next_multiple_of(BLOCK);
        // Gaps, a death and a burst of events all come after the opening stretch.
        let mut y = Vec::from_iter((0..count as u64).map(|seed| noise(len, 0.3, seed)));
        let late = channels(3000, count as u64);
        y.iter_mut()
            .zip(&late)
            .for_each(|(y, late)| y[len - 3000..].copy_from_slice(late));
        (len - 900..len - 400).for_each(|t| y[0][t] += 9.0 * f64::from(t % 14 < 7));
        let (rows, mut solution) = (interleaved(&y), Solution::default());
        let mut push = |block| {
            stream
                .push_strided(block, BLOCK, count, 1, &mut solution)
                .unwrap()
        };
        let mut blocks = rows.chunks(BLOCK * count);
        push(blocks.next().unwrap());
        blocks
            .by_ref()
            .take((len - 3000) / BLOCK - 1)
            .for_each(&mut push);
        let counted = allocation_counter::measure(|| blocks.for_each(push));
        assert_eq!(counted.count_total, 0, "{method:?}");
    }
}

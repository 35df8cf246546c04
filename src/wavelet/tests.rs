use super::*;
use crate::linalg::simd::{Isa, Kernel, dispatch};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn random(len: usize, seed: u64) -> Vec<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    (0..len).map(|_| rng.random_range(-1.0..1.0)).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn assert_close(a: &[f64], b: &[f64], case: &str) {
    assert_eq!(a.len(), b.len());
    assert!(
        a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-12),
        "{case}"
    );
}

/// Runs `test` on every kind of dictionary, in shapes from shorter than the filter up.
fn for_each_dictionary(test: impl Fn(&mut Atoms, Grid, usize, &str)) {
    use Branching::*;
    let shapes = [
        (2, 1, 1),
        (8, 1, 3),
        (96, 1, 3),
        (416, 1, 2),
        (4, 4, 2),
        (24, 40, 3),
        (76, 6, 1),
    ];
    for ((rows, columns, levels), parts) in shapes.into_iter().flat_map(|s| [(s, 1), (s, 2)]) {
        let grid = Grid {
            rows,
            columns,
            parts,
        };
        let run = |mut atoms: Atoms, name: &str| {
            atoms.resize(grid, levels).unwrap();
            test(&mut atoms, grid, levels, &format!("{name} {grid:?}"));
        };
        for name in ["haar", "db2", "db3", "sym4", "sym10"] {
            for branching in [Orthogonal, Undecimated, Packet] {
                let tree = Tree::new(&Wavelet::named(name).unwrap(), branching);
                run(
                    Atoms::Wavelets(Box::new(tree)),
                    &format!("{branching:?} {name}"),
                );
            }
        }
        if columns == 1 && rows.is_multiple_of(Cosines::longest(levels)) {
            run(Atoms::Cosines(Cosines::default()), "Cosine");
        }
    }
}

fn analysis(atoms: &mut Atoms, signal: &[f64]) -> Vec<f64> {
    let mut coefficients = vec![f64::NAN; atoms.len()];
    atoms.analyse(signal, &mut coefficients);
    coefficients
}

fn synthesis(atoms: &mut Atoms, coefficients: &[f64], grid: Grid) -> Vec<f64> {
    let mut signal = vec![f64::NAN; grid.len()];
    atoms.synthesise(coefficients, &mut signal);
    signal
}

#[test]
fn synthesis_is_the_adjoint_of_analysis() {
    for_each_dictionary(|atoms, grid, _, case| {
        let (x, c) = (random(grid.len(), 1), random(atoms.len(), 2));
        let (left, right) = (
            dot(&analysis(atoms, &x), &c),
            dot(&x, &synthesis(atoms, &c, grid)),
        );
        assert!((left - right).abs() < 1e-11, "{case}");
    });
}

#[test]
fn the_mean_over_the_bases_reconstructs() {
    for_each_dictionary(|atoms, grid, levels, case| {
        let x = random(grid.len(), 3);
        let mut c = analysis(atoms, &x);
        let mut copies = vec![atoms.len() / grid.len(); c.len()];
        if let Atoms::Wavelets(tree) = atoms
            && tree.nodes(1) > 1
        {
            (0..levels).for_each(|level| copies[tree.start(level)..].fill(tree.nodes(level + 1)));
        }
        c.iter_mut()
            .zip(copies)
            .for_each(|(c, copies)| *c /= copies as f64);
        assert_close(&synthesis(atoms, &c, grid), &x, case);
    });
}

#[test]
fn a_walk_shows_every_coefficient_and_restores_the_signal() {
    for_each_dictionary(|atoms, grid, _, case| {
        for order in [Order::Forward, Order::Backward] {
            let x = random(grid.len(), 4);
            let (mut walked, mut seen) = (x.clone(), vec![f64::NAN; atoms.len()]);
            atoms.walk(&mut walked, order, &mut |start, block| {
                seen[start..][..block.len()].copy_from_slice(block);
            });
            assert_close(&seen, &analysis(atoms, &x), case);
            assert_close(&walked, &x, case);
        }
    });
}

#[test]
fn undecimated_coefficients_are_those_of_any_shift() {
    let grid = Grid {
        rows: 16,
        columns: 8,
        parts: 1,
    };
    let tree = Tree::new(&Wavelet::named("db2").unwrap(), Branching::Undecimated);
    let mut atoms = Atoms::Wavelets(Box::new(tree));
    atoms.resize(grid, 2).unwrap();
    let x = random(grid.len(), 5);
    let shifted: Vec<f64> = (0..128)
        .map(|n| x[(n / 16 + 3) % 8 * 16 + (n + 5) % 16])
        .collect();
    let [a, b] = [&x, &shifted].map(|image| {
        let mut coefficients = analysis(&mut atoms, image);
        coefficients.sort_by(f64::total_cmp);
        coefficients
    });
    assert_close(&a, &b, "shift");
}

#[test]
fn a_local_cosine_atom_is_a_cosine_under_a_sine_bell() {
    use std::f64::consts::PI;
    let grid = Grid {
        rows: 64,
        columns: 1,
        parts: 1,
    };
    let mut atoms = Atoms::Cosines(Cosines::default());
    atoms.resize(grid, 2).unwrap();
    // Frequency 3 in the window from 16 to 32 of the second basis.
    let mut c = vec![0.0; 128];
    c[64 + 16 + 3] = 1.0;
    let atom = (0..64).map(|n| {
        let t = (n as f64 + 0.5 - 16.0) / 16.0;
        let bell = (0.5 * PI * (t + 0.5).clamp(0.0, 2.0)).sin();
        bell * (3.5 * PI * t).cos() / 8f64.sqrt()
    });
    assert_close(
        &synthesis(&mut atoms, &c, grid),
        &atom.collect::<Vec<_>>(),
        "atom",
    );
}

#[test]
fn a_subset_has_the_atoms_of_its_tree() {
    for_each_dictionary(|atoms, grid, _, case| {
        let x = random(grid.len(), 6);
        let expected = analysis(atoms, &x);
        let Some(tree) = atoms.with_subsets() else {
            return;
        };
        let mut subset = Subset::default();
        subset.prepare(tree).unwrap();
        assert!(!subset.select(tree, 0..tree.len()), "{case}");
        let (c, mut sum) = (random(tree.len(), 7), vec![0.0; grid.len()]);
        for index in 0..tree.len() {
            if !subset.select(tree, index..index + 1) {
                // A grid of a few samples is not worth even one atom.
                return assert!(grid.len() < 16, "{case}");
            }
            subset.walk(&mut x.clone(), Order::Forward, |index, product| {
                assert_close(&[product], &[expected[index]], case);
                0.0
            });
            subset.add_to(&mut sum, |index| c[index]);
        }
        assert_close(&sum, &synthesis(atoms, &c, grid), case);
    });
}

/// Checks the values of the `chosen` atoms, and the products of all pairs, where part of the grid is left out.
fn check_cuts(atoms: &mut Atoms, chosen: &[usize], case: &str) {
    struct Product<'a>(&'a mut Shapes, Cut, Cut);
    impl Kernel for Product<'_> {
        type Output = f64;
        fn run<I: Isa>(self) -> f64 {
            self.0.product::<I::Wide>(&self.1, &self.2)
        }
    }
    let tree = atoms.with_extents().unwrap();
    let (wavelet, grid, levels) = tree.layout();
    let stretches = [grid.rows / 4..grid.rows, 0..grid.columns - grid.columns / 3];
    let mut shapes = <[Shapes; 2]>::default();
    for (axis, side) in [grid.rows, grid.columns].into_iter().enumerate() {
        shapes[axis]
            .prepare((wavelet, levels), (side, stretches[axis].clone()), 1 << 20)
            .unwrap();
        // Only some of the cuts fit in this.
        shapes[axis].remember(40).unwrap();
    }
    let located: Vec<_> = chosen.iter().map(|&k| (k, tree.locate(k))).collect();
    let cut_out = |(index, extents): (usize, [Extent; 2])| {
        let unit: Vec<f64> = (0..atoms.len()).map(|k| f64::from(k == index)).collect();
        let mut atom = synthesis(atoms, &unit, grid);
        let cuts = [0, 1].map(|axis| shapes[axis].cut(extents[axis]).unwrap());
        for (n, value) in atom.iter_mut().enumerate() {
            let (row, column) = (n % grid.rows, n / grid.rows);
            *value *= f64::from(stretches[0].contains(&row) && stretches[1].contains(&column));
            let own = shapes[0].value(&cuts[0], row) * shapes[1].value(&cuts[1], column);
            assert_close(&[own], &[*value], case);
        }
        (atom, cuts)
    };
    let cut: Vec<_> = located.into_iter().map(cut_out).collect();
    for (a, b) in cut.iter().flat_map(|a| cut.iter().map(move |b| (a, b))) {
        let mut along = |axis: usize| dispatch(Product(&mut shapes[axis], a.1[axis], b.1[axis]));
        assert_close(&[along(0) * along(1)], &[dot(&a.0, &b.0)], case);
    }
}

#[test]
fn cut_shapes_have_the_inner_products_of_their_atoms() {
    for_each_dictionary(|atoms, _, _, case| {
        if atoms.with_extents().is_some() {
            let mut rng = ChaCha8Rng::seed_from_u64(8);
            let chosen: Vec<_> = (0..16).map(|_| rng.random_range(0..atoms.len())).collect();
            check_cuts(atoms, &chosen, case);
        }
    });
}

#[test]
fn products_that_are_looked_up_are_those_of_the_atoms() {
    let grid = Grid {
        rows: 64,
        columns: 1,
        parts: 1,
    };
    for branching in [Branching::Packet, Branching::Undecimated] {
        let tree = Tree::new(&Wavelet::named("db2").unwrap(), branching);
        let mut atoms = Atoms::Wavelets(Box::new(tree));
        atoms.resize(grid, 3).unwrap();
        let all: Vec<_> = (0..atoms.len()).collect();
        check_cuts(&mut atoms, &all, &format!("{branching:?}"));
    }
}

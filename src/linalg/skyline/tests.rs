use super::*;

#[test]
fn a_ragged_system_with_a_border_leaves_no_residual() {
    for (n, m) in [(1, 0), (8, 1), (9, 32), (70, 0), (70, 75)] {
        // Each chunk meets a run of 21 rows. They meet each other, and some of those before them.
        let firsts: Vec<usize> = (0..n)
            .map(|i: usize| (i / 21 * 21).saturating_sub(i * i % 29 * (i / 8 % 2)))
            .collect();
        let meets = |row: usize| (row / 21..=row / 21).filter(move |chunk| chunk * CHUNK < m);
        let entry = |i: usize, j: usize| match (i.max(j), i.min(j)) {
            _ if i == j => 30.0,
            (row, column) if column >= firsts[row] => ((3 * row + 7 * column) as f64).sin(),
            _ => 0.0,
        };
        let beside = |i: usize, k: usize| match k < m && k / CHUNK == i / 21 {
            true => ((5 * i + k * k) as f64).cos(),
            false => 0.0,
        };
        let mut skyline = Skyline::default();
        skyline.reserve(n, m, 1 << 14).unwrap();
        skyline.plan(&firsts, m, meets).unwrap().unwrap();
        skyline.fill(n, entry).unwrap();
        for (row, chunk) in (0..n).flat_map(|row| meets(row).map(move |chunk| (row, chunk))) {
            let entries = std::array::from_fn(|k| beside(row, chunk * CHUNK + k));
            skyline.fill_border(row, chunk, &entries);
        }
        let ramp: Vec<f64> = (1..=skyline.len()).map(|i| i as f64).collect();
        let mut solution = ramp.clone();
        skyline.factor(&ramp);
        skyline.solve(&mut solution);

        let (x, e) = solution.split_at(skyline.rows());
        let upper = (0..n).map(|i| {
            let inner: f64 = (0..n).map(|j| entry(i, j) * x[j]).sum();
            (i, inner + (0..m).map(|k| beside(i, k) * e[k]).sum::<f64>())
        });
        let lower = (0..m).map(|k| {
            let outer: f64 = (0..n).map(|i| beside(i, k) * x[i]).sum();
            (x.len() + k, outer + e[k])
        });
        for (i, product) in upper.chain(lower) {
            let residual = product + ramp[i] * solution[i] - ramp[i];
            assert!(residual.abs() < 1e-12, "{n} and {m}, row {i}: {residual}");
        }
    }
}

#[test]
fn a_pattern_beyond_the_reserved_room_is_refused() {
    let (mut skyline, firsts) = (Skyline::default(), [0; 16]);
    // Three tiles, as many of factors, and two panels for each chunk.
    skyline.reserve(16, 64, 6 * 64 + 2 * GROUP * CHUNK).unwrap();
    for (chunks, fits) in [(1, true), (2, false)] {
        let size = skyline.plan(&firsts, 64, |_| 0..chunks).unwrap();
        assert_eq!(size.is_some(), fits);
    }
}

#[test]
fn a_border_that_meets_every_row_of_a_band_takes_linear_work() {
    let [short, long] = [400, 4000].map(|n: usize| {
        let firsts: Vec<usize> = (0..n).map(|i| i.saturating_sub(10)).collect();
        let mut skyline = Skyline::default();
        skyline.reserve(n, 1, 1 << 20).unwrap();
        let size = skyline.plan(&firsts, 1, |_| 0..1).unwrap();
        size.unwrap().products
    });
    assert!(
        (9 * short..11 * short).contains(&long),
        "{short} and {long}"
    );
}

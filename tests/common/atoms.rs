//! Wavelet atoms from their definition, and robust denoising with them as dense columns.

/// The atom of the low-pass filter `low` reached by the filters `high` (true for high-pass), finest
/// first, wrapped around `len` samples.
fn wavelet(low: &[f64], high: &[bool], len: usize) -> Vec<f64> {
    let (count, mut atom) = (low.len(), vec![0.0; len]);
    atom[0] = 1.0;
    for (level, &high) in high.iter().enumerate() {
        let mirrored = |t: usize| low[count - 1 - t] * [1.0, -1.0][t % 2];
        let tap = |t: usize| if high { mirrored(t) } else { low[t] };
        let lead = count * len + ((count / 2 - 1) << level);
        let at = |n: usize| {
            (0..count)
                .map(|t| tap(t) * atom[(n + lead - (t << level)) % len])
                .sum()
        };
        atom = (0..len).map(at).collect();
    }
    atom
}

pub fn translates(low: &[f64], high: &[bool], spacing: usize, len: usize) -> Vec<Vec<f64>> {
    let atom = wavelet(low, high, len);
    let moved = |shift: usize| [&atom[len - shift..], &atom[..len - shift]].concat();
    (0..len).step_by(spacing).map(moved).collect()
}

/// Minimises equation (8) one coefficient at a time, for the real and imaginary parts in `y`.
/// Returns the cost and the fit's parts. The `free` atoms are not penalised.
pub fn minimise(
    y: &[Vec<f64>],
    penalised: &[Vec<f64>],
    free: &[Vec<f64>],
    lambda: f64,
    tau: f64,
) -> (f64, Vec<Vec<f64>>) {
    let len = y[0].len();
    let seen = |n: usize| !y[0][n].is_nan();
    let sparse = |atom: &Vec<f64>| {
        (0..len)
            .filter(|&n| seen(n) && atom[n] != 0.0)
            .map(|n| (n, atom[n]))
            .collect()
    };
    let mut columns: Vec<(Vec<(usize, f64)>, f64)> = Vec::new();
    columns.extend(penalised.iter().map(|atom| (sparse(atom), lambda)));
    columns.extend(free.iter().map(|atom| (sparse(atom), 0.0)));
    let fitting = columns.len();
    columns.extend(
        (0..len)
            .filter(|&n| seen(n) && tau.is_finite())
            .map(|n| (vec![(n, 1.0)], tau)),
    );

    let mut residual = y.to_vec();
    let mut x = vec![[0.0; 2]; columns.len()];
    let settled = (0..200_000).any(|_| {
        let mut change = 0.0f64;
        for ((column, weight), x) in columns.iter().zip(&mut x) {
            let energy = column.iter().map(|(_, a)| a * a).sum::<f64>().max(1e-30);
            let mut pull = x.map(|x| x * energy);
            for (pull, r) in pull.iter_mut().zip(&residual) {
                *pull += column.iter().map(|&(n, a)| a * r[n]).sum::<f64>();
            }
            let keep = (1.0 - weight / pull[0].hypot(pull[1])).max(0.0) / energy;
            for (part, r) in residual.iter_mut().enumerate() {
                let step = keep * pull[part] - x[part];
                column.iter().for_each(|&(n, a)| r[n] -= step * a);
                x[part] += step;
                change = change.max(step.abs());
            }
        }
        change < 1e-12
    });
    assert!(settled);
    let squares = residual
        .iter()
        .flatten()
        .filter(|r| !r.is_nan())
        .map(|r| 0.5 * r * r);
    let penalties = columns
        .iter()
        .zip(&x)
        .map(|((_, weight), x)| weight * x[0].hypot(x[1]));
    let mut fit = vec![vec![0.0; len]; y.len()];
    for ((column, _), x) in columns.iter().zip(&x).take(fitting) {
        for (fit, x) in fit.iter_mut().zip(x) {
            column.iter().for_each(|&(n, a)| fit[n] += x * a);
        }
    }
    (squares.chain(penalties).sum(), fit)
}

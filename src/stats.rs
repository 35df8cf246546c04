//! Robust statistics.

/// The median absolute value of a standard normal variable.
pub(crate) const NORMAL_MAD: f64 = 0.674_489_750_196_081_7;

/// The median of `values`, which it reorders; 0 if there are none.
pub(crate) fn median(values: &mut [f64]) -> f64 {
    let count = values.len();
    if count == 0 {
        return 0.0;
    }
    let (below, &mut upper, _) = values.select_nth_unstable_by(count / 2, f64::total_cmp);
    if count % 2 == 1 {
        return upper;
    }
    0.5 * (below.iter().copied().fold(f64::MIN, f64::max) + upper)
}

/// None of them is NaN.
#[inline(always)]
pub(crate) fn median_of_five([a, b, c, d, e]: [f64; 5]) -> f64 {
    let sorted = |a: f64, b: f64| (if a < b { a } else { b }, if b < a { a } else { b });
    let ((a, b), (c, d)) = (sorted(a, b), sorted(c, d));
    // Neither the least nor the largest of four can be it.
    let (low, high) = sorted(sorted(a, c).1, sorted(b, d).0);
    sorted(low, sorted(high, e).0).1
}

/// The magnitude that `share` of `values` do not exceed; 0 if there are none. It reorders them.
pub(crate) fn size_quantile(values: &mut [f64], share: f64) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let rank = (share * (values.len() - 1) as f64).round() as usize;
    // Magnitudes are ordered as their bits are, and integers compare faster.
    let (_, value, _) = values.select_nth_unstable_by_key(rank, |value| value.abs().to_bits());
    value.abs()
}

/// The standard deviation of normal `values` about 0, whatever their outliers. It reorders them.
pub(crate) fn robust_deviation(values: &mut [f64]) -> f64 {
    size_quantile(values, 0.5) / NORMAL_MAD
}

/// The median of `values`, and their robust deviation about it. It leaves their distances from the median.
pub(crate) fn centre_and_deviation(values: &mut [f64]) -> (f64, f64) {
    let centre = median(values);
    values
        .iter_mut()
        .for_each(|value| *value = (*value - centre).abs());
    (centre, robust_deviation(values))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn five_values_have_one_median_in_any_order() {
        for code in 0..5usize.pow(5) {
            let mut five = std::array::from_fn(|k| (code / 5usize.pow(k as u32) % 5) as f64);
            assert_eq!(median_of_five(five), median(&mut five));
        }
    }
}

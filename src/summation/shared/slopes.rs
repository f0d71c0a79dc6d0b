//! How large the exponentials `w^n = exp(2πi nᵀz)` get over a batch of points.

use std::f64::consts::{LOG2_E, TAU};

use super::monomial::{MAX_AXES, Monomial};
use crate::cost::shared::Field;
use crate::lattice::float::power_of_two;
use crate::reduced::Point;

pub(super) struct Slopes {
    pub field: Field,
    /// `2π·Im z_j/ln 2`, by axis and point.
    slopes: Vec<Vec<f64>>,
    /// The largest modulus on each axis.
    pub steepest: [f64; MAX_AXES],
    /// Bounds the error of a product `n_j·slope` and of its addition, over `|n_j|`.
    error: f64,
}

impl Slopes {
    pub(super) fn new(points: &[Point]) -> Self {
        let parts = || points.iter().flat_map(|point| &point.z).map(|z| &z.im);
        let field = if parts().all(|y| y.is_zero()) { Field::Real } else { Field::Complex };
        let distinct = if field == Field::Real { &points[..1] } else { points };
        let on_axis = |axis: usize| {
            distinct.iter().map(|point| TAU * LOG2_E * point.z[axis].im.to_f64()).collect()
        };
        let slopes: Vec<Vec<f64>> = (0..points[0].z.len()).map(on_axis).collect();
        let steepest: [f64; MAX_AXES] =
            std::array::from_fn(|axis| slopes.get(axis).map_or(0.0, |all| largest(all, all, 0.0)));
        let radius = parts().map(|y| y.radius()).max().map_or(0.0, |radius| radius.to_f64());
        // 2π/ln 2 < 10, and a slope, its product and the sum take fewer than 32 roundings.
        let error = 10.0 * radius + power_of_two(-48) * steepest.iter().fold(1.0, |a, b| b.max(a));
        Self { field, slopes, steepest, error }
    }

    /// For each `n`, an upper bound on log₂ of `|w^n|` and of `|w^−n|` at every point. It is quickest
    /// if neighbours differ only on the first axis.
    pub(super) fn bounds(&self, list: &mut dyn Iterator<Item = Monomial>) -> Vec<f64> {
        let (mut upper, mut sums) = (Monomial::ONE, vec![0.0; self.slopes[0].len()]);
        let bound = |n: Monomial| {
            if n / n.lower(1) != upper {
                upper = n / n.lower(1);
                sums.fill(0.0);
                for axis in upper.axes() {
                    let n = f64::from(n.0[axis]);
                    sums.iter_mut().zip(&self.slopes[axis]).for_each(|(sum, x)| *sum += n * x);
                }
            }
            largest(&sums, &self.slopes[0], n.0[0].into()) + n.length() * self.error
        };
        list.map(bound).collect()
    }
}

/// The largest `|sum + factor·slope|`, in lanes that the compiler can keep in vector registers.
fn largest(sums: &[f64], slopes: &[f64], factor: f64) -> f64 {
    let raise = |most: &mut f64, sum: f64, slope: f64| {
        let size = (sum + factor * slope).abs();
        *most = if size > *most { size } else { *most };
    };
    let (mut lanes, (sums, last_sums), (slopes, last_slopes)) =
        ([0.0; 8], sums.as_chunks::<8>(), slopes.as_chunks::<8>());
    for (sums, slopes) in sums.iter().zip(slopes) {
        (0..8).for_each(|lane| raise(&mut lanes[lane], sums[lane], slopes[lane]));
    }
    last_sums.iter().zip(last_slopes).for_each(|(&sum, &slope)| raise(&mut lanes[0], sum, slope));
    lanes.into_iter().fold(0.0, f64::max)
}

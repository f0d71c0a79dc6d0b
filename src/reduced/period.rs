//! A reduced period matrix, with its geometry in hardware floats.

use crate::ball::{Ball, ComplexBall, ComplexMatrix, Integer, Matrix};
use crate::cost::constants::SLICED_GENERA;
use crate::lattice::{Ldl, Metric};
use crate::limits::MAX_GENUS;

/// A reduced τ.
pub(crate) struct ReducedTau {
    pub tau: ComplexMatrix,
    pub metric: Metric,
    /// The precision for arithmetic on τ and z.
    pub precision: u64,
    factors: Ldl,
    /// The precision of `factors`: enough to resolve 2^−64 beside the largest entry of Im τ.
    pub(super) factor_precision: u64,
    /// `−2Y⁻¹`, if there are enough points to repay it.
    centre_map: Option<Matrix<Ball>>,
}

impl ReducedTau {
    /// `None` if Im τ is too imprecise, or too far from reduced.
    pub(crate) fn new(tau: ComplexMatrix, precision: u64) -> Option<Self> {
        let genus = tau.row_count();
        let largest = (0..genus).map(|k| tau[(k, k)].im.abs_upper().exponent()).max()?;
        // The 64 bits, and 32 for the rounding of the factorisation of a reduced matrix.
        let factor_precision =
            96 + u64::try_from(largest.max(0)).ok().filter(|&bits| bits < 1 << 24)?;
        let entry = |j, k| tau[(j, k)].im.round(factor_precision);
        let factors = Ldl::new(genus, entry, factor_precision).ok()?;
        let metric = Metric::new(&factors, genus)?;
        Some(Self { tau, metric, precision, factors, factor_precision, centre_map: None })
    }

    pub(crate) fn genus(&self) -> usize {
        self.metric.dimension()
    }

    /// The upper left block of τ.
    pub(crate) fn leading(&self, dimension: usize) -> Option<Self> {
        Self::new(
            Matrix::from_fn(dimension, dimension, |j, k| self.tau[(j, k)].clone()),
            self.precision,
        )
    }

    /// The factorisation of Im τ.
    pub(crate) fn factors(&self) -> &Ldl {
        &self.factors
    }

    /// Makes the centres of many points cheaper.
    pub(crate) fn invert_imaginary_part(&mut self) {
        let genus = self.genus();
        let column = |k: usize| {
            let unit = (0..genus).map(|j| Ball::from(if j == k { -2 } else { 0 })).collect();
            self.factors.solve(unit, self.factor_precision).0
        };
        self.centre_map = Matrix::from_rows((0..genus).map(column).collect()).ok();
    }

    /// The centre `−2Y⁻¹y` of the terms in the variable `m = 2n`, for a `z` of any size.
    pub(super) fn centre(&self, z: &[ComplexBall]) -> Option<Vec<Ball>> {
        if z.iter().all(|entry| entry.im.is_zero()) {
            return Some(vec![Ball::zero(); z.len()]);
        }
        let size =
            z.iter().map(|entry| entry.im.abs_upper().exponent()).max()?.clamp(0, 1 << 24) as u64;
        let precision = self.factor_precision + size;
        if let Some(map) = self.centre_map.as_ref().filter(|_| size <= 16) {
            return Some(
                map.rows().map(|row| Ball::dot_with_imaginary(row, z, precision)).collect(),
            );
        }
        let scaled = |entry: &ComplexBall| {
            let mut y = -entry.im.round(precision);
            y.mul_pow2_in_place(1);
            y
        };
        let y = z.iter().map(scaled).collect();
        if size <= 16 {
            return Some(self.factors.solve(y, self.factor_precision).0);
        }
        let factors =
            Ldl::new(z.len(), |j, k| self.tau[(j, k)].im.round(precision), precision).ok()?;
        Some(factors.solve(y, precision).0)
    }

    /// A point `μ ≡ coset (mod 2)` near `centre`. Its coordinates are the nearest ones, unless many
    /// points are expected. The highest of those sets the size of a shared sum, so each coordinate is
    /// then nearest to the centre of the slice that the higher ones leave.
    pub(super) fn nearest_point(&self, centre: &[Ball], coset: usize) -> Option<Vec<Integer>> {
        let by_slices = self.centre_map.is_some() && SLICED_GENERA.contains(&self.genus());
        let (mut point, mut shifts) = (vec![Integer::zero(); centre.len()], [0.0; MAX_GENUS]);
        for (k, coordinate) in centre.iter().enumerate().rev() {
            let (parity, approximation) = ((coset >> k & 1) as i64, coordinate.to_f64());
            if approximation.abs() >= 1e9 {
                let precision = coordinate.abs_upper().exponent().max(0) as u64 + 64;
                let half =
                    coordinate.sub(&parity.into(), precision).mul_pow2(-1).nearest_integer()?;
                point[k] = &half + &half + Integer::from(parity);
                continue;
            }
            let half = ((approximation - shifts[k] - parity as f64) / 2.0).round_ties_even() as i64;
            point[k] = Integer::from(2 * half + parity);
            for (shift, entry) in shifts.iter_mut().zip(self.metric.column(k)).filter(|_| by_slices)
            {
                *shift += entry * ((2 * half + parity) as f64 - approximation);
            }
        }
        Some(point)
    }
}

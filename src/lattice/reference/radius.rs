//! Radii beyond which the theta series is negligible.

use super::gram::{Lattice, invalid};
use super::tail::{PRECISION, two_pi};
use crate::ball::{Ball, Magnitude, check_length};
use crate::error::{Error, Limit};
use crate::limits::{MAX_BITS, MAX_ORDER};

const NEWTON_STEPS: usize = 10;

/// An R ≥ max(2, √p) with r^p exp(−r²) ≤ `error` for all r ≥ R, and nearly the least
/// (section 3.3, Algorithm 3.16).
///
/// ```
/// use riemann_theta::{Magnitude, lattice::gaussian_radius};
///
/// let radius = gaussian_radius(0, &Magnitude::power_of_two(-100))?.to_f64();
/// assert!((radius * radius - 100.0 * 2f64.ln()).abs() < 1e-5);
/// # Ok::<(), riemann_theta::Error>(())
/// ```
///
/// # Errors
///
/// If `error` is zero.
pub fn gaussian_radius(power: u32, error: &Magnitude) -> Result<Magnitude, Error> {
    if error.is_zero() {
        return Err(invalid("error", "it must be positive"));
    }
    radius_for_logarithm(power, &-logarithm(error)?)
}

fn logarithm(value: &Magnitude) -> Result<Ball, Error> {
    Ball::from(value).ln(PRECISION)
}

/// Solves f(x) = x − (p/2) log x ≥ `target` for x = R².
///
/// On x ≥ max(4, p), f is convex and increasing. It lies above its tangents, so every Newton step
/// ends at or beyond the root, and rounding up keeps it there.
fn radius_for_logarithm(power: u32, target: &Ball) -> Result<Magnitude, Error> {
    let floor = Ball::from(i64::from(power.max(4))).abs_upper();
    let half = Ball::from(i64::from(power)).mul_pow2(-1);
    let mut square = floor.clone();
    for _ in 0..NEWTON_STEPS {
        let x = Ball::from(&square);
        let excess = &x - &half * x.ln(PRECISION)? - target;
        let slope = Ball::from(1) - half.div(&x, PRECISION)?;
        let next = x - excess.div(&slope, PRECISION)?;
        let negative = (-&next).is_positive();
        square = if negative { floor.clone() } else { next.abs_upper().max(floor.clone()) };
    }
    Ok(square.sqrt())
}

/// log(2^bits · constant).
fn target(bits: u64, constant: &Magnitude) -> Result<Ball, Error> {
    Limit::Bits.check(bits, MAX_BITS)?;
    logarithm(&constant.mul_pow2(bits as i64))
}

impl Lattice {
    /// An R such that Σ exp(−‖n − v‖²) over ‖n − v‖ > R is at most 2^−bits for every v
    /// (section 3.3, Algorithm 3.18, variant A).
    ///
    /// # Errors
    ///
    /// If `bits` is above [`MAX_BITS`].
    pub fn radius(&self, bits: u64) -> Result<Magnitude, Error> {
        radius_for_logarithm(self.dimension() as u32 - 1, &target(bits, &self.tail_constant())?)
    }

    /// As [`radius`](Self::radius) for the one v = `centre` (variant B). It is of the form
    /// √(D² + δ²), where D is the distance from v to the lattice.
    ///
    /// # Errors
    ///
    /// As for [`radius`](Self::radius) and [`squared_distance`](Self::squared_distance).
    pub fn shifted_radius(&self, centre: &[Ball], bits: u64) -> Result<Magnitude, Error> {
        // The tail is at most B_g max(2,δ)^(g−1) exp(−D² − δ²). As in the proof of
        // Theorem 3.11, slice by the last coordinate m. At most 1 + 2(D+δ)/c_g slices meet
        // the ellipsoid, and each adds at most B_(g−1) max(2,δ)^(g−2) exp(−R²). By
        // Lemma 3.13 the others count as 2 + √(2π)/c_g slices. With 4D² ≤ Σ c_j², that gives
        // B_g = B_(g−1) (3/2 + (D + 2 + √(π/2))/c_g) from B_1 = 2 + √(2π)/c_1, for any basis.
        let (root, diagonal) = (two_pi().sqrt(PRECISION)?, self.cholesky_diagonal()?);
        let mut constant = Ball::from(2) + root.div(&diagonal[0], PRECISION)?;
        let mut trace = self.pivots()[0].clone();
        for (pivot, c) in self.pivots().iter().zip(&diagonal).skip(1) {
            trace += pivot;
            let doubled = trace.sqrt(PRECISION)? + Ball::from(4) + &root;
            constant *= (Ball::from(3) + doubled.div(c, PRECISION)?).mul_pow2(-1);
        }
        let distance = self.squared_distance(centre)?;
        let target = target(bits, &constant.abs_upper())? - &distance;
        let delta = radius_for_logarithm(self.dimension() as u32 - 1, &target)?;
        Ok((&delta * &delta + distance.abs_upper()).sqrt())
    }

    /// An upper bound on ‖C⁻¹‖_∞, where C is the Cholesky matrix.
    fn inverse_cholesky_norm(&self) -> Magnitude {
        let size = self.dimension();
        let row_sum = |row: usize| {
            let entries = self.ldl.inverse_row(row, size, self.precision);
            let scaled = entries
                .iter()
                .zip(self.pivots())
                .map(|(entry, pivot)| entry.abs_upper().pow(2).div(&pivot.abs_lower()).sqrt());
            scaled.fold(Magnitude::zero(), |sum, entry| sum + entry)
        };
        (0..size).map(row_sum).max().unwrap_or_default()
    }

    /// An R such that Σ (2π)^|ν| |n^ν| exp(−‖n − v‖²) over ‖n − v‖ > R is at most 2^−bits, for
    /// v = `centre` and all |ν| ≤ `order`. That sum bounds the tail of ∂^ν θ / exp(‖v‖²).
    ///
    /// This is Algorithm 3.19 of section 3.3, with all the factors of Corollary 3.10.
    ///
    /// # Errors
    ///
    /// If `centre` has the wrong length, or `bits` or `order` is above its [limit](crate::limits).
    pub fn derivative_radius(
        &self,
        centre: &[Ball],
        order: usize,
        bits: u64,
    ) -> Result<Magnitude, Error> {
        check_length("the centre", centre.len(), self.dimension())?;
        Limit::Order.check(order as u64, MAX_ORDER as u64)?;
        // For R ≥ max(2, √order) the sum is at most K R^(g−1) exp(−R²) (2π(aR + b))^|ν|, where
        // a ≥ ‖C⁻¹‖_∞ and b ≥ ‖v‖_∞; and aR + b ≤ 2 max(aR, b).
        let a = self.inverse_cholesky_norm();
        let b = centre.iter().map(Ball::abs_upper).max().unwrap_or_default();
        let solve = |size: &Magnitude, extra_power: usize| {
            let base = (two_pi().abs_upper() * size.mul_pow2(1)).max(Magnitude::power_of_two(0));
            let target = target(bits, &(self.tail_constant() * base.pow(order as u64)))?;
            radius_for_logarithm((self.dimension() - 1 + extra_power) as u32, &target)
        };
        // Each bound holds from its radius on, so both hold at the larger. The second is at least
        // √order.
        Ok(solve(&b, 0)?.max(solve(&a, order)?))
    }
}

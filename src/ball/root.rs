//! The complex square root whose direction is known, by Newton's method on balls.

use num_complex::Complex64;

use super::ComplexBall;

/// Below this precision FLINT's real square roots are faster.
const NEWTON_BITS: u64 = 24_000;

/// Newton's method starts below this precision.
const START_BITS: u64 = 8_000;

/// Bits by which Newton's steps overlap, to absorb rounding. They affect tightness only.
const OVERLAP: u64 = 12;

impl ComplexBall {
    /// Encloses the square root that lies within 45° of `direction`, given that one does.
    pub(crate) fn sqrt_towards(mut self, direction: Complex64, precision: u64) -> Self {
        if self.sharp_exponent().is_some() {
            // Keep away from the branch cut: √s = ±i·√(−s).
            let quarter_turns = i64::from(!self.re.is_positive());
            self.mul_i_pow_in_place(2 * quarter_turns);
            let mut root = principal_root(&self, precision);
            root.mul_i_pow_in_place(quarter_turns);
            if let Some(exponent) = root.sharp_exponent() {
                // The midpoint is within 7° of the root it encloses, so within 52° of `direction`
                // if that is the right root and beyond 128° if not: rounding cannot change the
                // sign of the cosine.
                root.mul_pow2_in_place(-exponent);
                if (root.to_complex64() * direction.conj()).re < 0.0 {
                    root.negate();
                }
                root.mul_pow2_in_place(exponent);
                return root;
            }
        }
        // Too wide to tell the roots apart.
        Self::zero().with_error(&self.abs_upper().sqrt())
    }

    /// The binary exponent of the larger part of the midpoint, if it is moderate and both radii
    /// are below 1/16 of that part.
    fn sharp_exponent(&self) -> Option<i64> {
        let exponent = self.midpoint_exponent_bound();
        let radius = self.re.radius().exponent().max(self.im.radius().exponent());
        (exponent.unsigned_abs() < 1 << 60 && radius + 5 <= exponent).then_some(exponent)
    }
}

fn principal_root(square: &ComplexBall, precision: u64) -> ComplexBall {
    if square.im.is_zero() {
        return square.shortened(precision).sqrt_unchecked(precision);
    }
    if precision < NEWTON_BITS {
        return root_from_modulus(&square.shortened(precision), precision);
    }
    let third = precision / 3 + OVERLAP;
    let (root, reciprocal) = root_and_reciprocal(square, third);
    let root = refine_root(square, &root, &reciprocal, 2 * third, third);
    refine_root(square, &root, &reciprocal, precision, third)
}

/// `√(a + ib) = (u + 2ib/u)/2` with `u = √(2·(|a + ib| + a))`, off the negative axis.
fn root_from_modulus(square: &ComplexBall, precision: u64) -> ComplexBall {
    let mut sum = square.squared_modulus(precision + 2);
    sum.sqrt_in_place(precision + 2);
    sum.add_in_place(&square.re, precision + 2);
    sum.mul_pow2_in_place(1);
    sum.sqrt_in_place(precision + 1);
    let im = square.im.div_unchecked(&sum, precision);
    sum.mul_pow2_in_place(-1);
    ComplexBall::new(sum, im)
}

/// Encloses `θ = √square` and `1/(2θ)`.
fn root_and_reciprocal(square: &ComplexBall, precision: u64) -> (ComplexBall, ComplexBall) {
    if precision < START_BITS {
        let root = square.round(precision).sqrt_unchecked(precision);
        let reciprocal = root.inv_unchecked(precision).mul_pow2(-1);
        return (root, reciprocal);
    }
    let half = precision / 2 + OVERLAP;
    let (root, reciprocal) = root_and_reciprocal(square, half);
    let root = refine_root(square, &root, &reciprocal, precision, half);
    // For any y, 1/(2θ) = y + (1 − 2θy)/(2θ).
    let guess = reciprocal.midpoint();
    let defect = ComplexBall::one().sub(&root.mul_short(&guess, precision).mul_pow2(1), half);
    (root, guess.add(&defect.mul_short(&reciprocal, half), precision))
}

/// A tighter enclosure of `θ = √square`, from enclosures of θ and of `1/(2θ)`.
///
/// For any r, `θ = r + (θ² − r² + (θ − r)²)/(2θ)`; here r is the midpoint of `root`.
fn refine_root(
    square: &ComplexBall,
    root: &ComplexBall,
    reciprocal: &ComplexBall,
    precision: u64,
    reciprocal_precision: u64,
) -> ComplexBall {
    let distance = root.disc_radius();
    let guess = root.midpoint();
    let mut residual = square.sub(&guess.mul_short(&guess, precision), reciprocal_precision);
    residual.add_error(&(&distance * &distance));
    guess.add(&residual.mul_short(reciprocal, reciprocal_precision), precision)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ball::{Ball, Magnitude};

    #[test]
    fn encloses_the_root_in_each_direction_tightly() {
        let mut random = fastrand::Rng::with_seed(1);
        for precision in [64, 1_000, NEWTON_BITS, 190_001] {
            for _ in 0..6 {
                let direction = Complex64::new(random.f64() - 0.5, random.f64() - 0.5);
                let start = ComplexBall::try_from(direction).unwrap();
                let root = start.div(&ComplexBall::from(3), precision + 99).unwrap().midpoint();
                let square = root.square(3 * precision + 999);
                let found =
                    square.clone().sqrt_towards(direction * Complex64::new(1.0, 0.9), precision);
                assert!(found.contains(&root));
                assert!(found.radius().log2() < 4.0 - precision as f64);

                let error = Magnitude::power_of_two(-(precision as i64) / 2);
                let shifted =
                    square.add(&Ball::from(&error).into(), 4 * precision).with_error(&error);
                let found = shifted.sqrt_towards(direction, precision);
                assert!(found.contains(&root) && found.radius().log2() < error.log2() + 9.0);
            }
        }
    }

    #[test]
    fn second_order_term_is_needed() {
        let (root, error) = (ComplexBall::from(3), Magnitude::power_of_two(-10));
        let guess = root.add(&Ball::from(&error).into(), 64).with_error(&error);
        let reciprocal = ComplexBall::from(6).inv_unchecked(200);
        let refined = refine_root(&ComplexBall::from(9), &guess, &reciprocal, 200, 200);
        assert!(refined.contains(&root) && refined.radius().log2() < -20.0);
    }
}

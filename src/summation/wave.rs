//! The cosine and the sine of a complex angle.

use crate::ball::{Ball, ComplexBall, Magnitude};

/// Functions of w = exp(πiz).
pub(crate) struct Wave {
    /// w + 1/w.
    pub plus: ComplexBall,
    /// i·(w − 1/w).
    pub minus: ComplexBall,
    /// An upper bound on |w| and 1/|w|.
    pub growth: Magnitude,
}

impl Wave {
    pub(crate) fn new(z: &ComplexBall, precision: u64) -> Self {
        if z.is_zero() {
            return Self { plus: 2.into(), minus: ComplexBall::zero(), growth: Magnitude::one() };
        }
        let ComplexBall { re: cos, im: mut sin } = z.re.cis_pi(precision);
        sin.negate();
        if z.im.is_zero() {
            let [plus, minus] = [cos, sin].map(|part| part.mul_pow2(1).into());
            return Self { plus, minus, growth: Magnitude::one() };
        }
        let mut difference = z.im.exp_pi(precision);
        let modulus = Ball::one().div_unchecked(&difference, precision);
        let growth = modulus.abs_upper().max(difference.abs_upper());
        let mut sum = difference.add(&modulus, precision);
        difference.sub_in_place(&modulus, precision);
        // Short balls spend much of their time on memory, so those that are done with become the results.
        let mut plus = ComplexBall::new(modulus, sin.mul(&difference, precision));
        plus.re.set_mul(&cos, &sum, precision);
        sum.mul_in_place(&sin, precision);
        difference.mul_in_place(&cos, precision);
        difference.negate();
        Self { plus, minus: ComplexBall::new(sum, difference), growth }
    }
}

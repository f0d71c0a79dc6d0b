//! The complex product that the drivers use: its cost follows the precision that is asked for, and
//! at high precision its real products can run on different threads.

use std::borrow::Cow;

use super::{Ball, ComplexBall, MAX_PRECISION};
use crate::cost::{
    self,
    constants::{HIGH_PRODUCT_BITS, SHORT_PRODUCT_BITS, SPLIT_BITS},
};
use crate::parallel::join;

impl ComplexBall {
    /// This ball, rounded if it is much longer than `precision`. FLINT multiplies whole operands
    /// before it rounds, so this is what makes a lower precision cheaper.
    #[inline]
    pub(crate) fn shortened(&self, precision: u64) -> Cow<'_, Self> {
        if self.re.stored_bits().max(self.im.stored_bits()) > precision + precision / 16 + 256 {
            Cow::Owned(self.round(precision))
        } else {
            Cow::Borrowed(self)
        }
    }

    /// Shortens a factor that is used at ever lower precisions, if that makes its products cheaper.
    pub(crate) fn trim(&mut self, precision: u64) {
        let length = self.re.stored_bits().max(self.im.stored_bits());
        if length >= precision + 128 || (precision..length).contains(&SHORT_PRODUCT_BITS) {
            self.round_in_place(precision);
        }
    }

    /// The product, with an error relative to its modulus.
    pub(crate) fn mul_short(&self, other: &Self, precision: u64) -> Self {
        let mut product = Self::zero();
        if self.im.is_zero() && other.im.is_zero() && precision <= SHORT_PRODUCT_BITS {
            product.re.set_mul(&self.re, &other.re, precision);
            return product;
        }
        if self.wants_dots(other, precision) {
            product.set_mul_by_dots(self, other, precision);
            return product;
        }
        let precision = precision.min(MAX_PRECISION);
        let left = self.shortened(precision);
        let shortened;
        let right = if std::ptr::eq(self, other) {
            &left
        } else {
            shortened = other.shortened(precision);
            &shortened
        };
        let is_long =
            |ball: &Self| ball.re.stored_bits().min(ball.im.stored_bits()) >= SPLIT_BITS / 2;
        if precision >= SPLIT_BITS && is_long(&left) && is_long(right) {
            return split_product(&left, right, precision);
        }
        Self::mul(&left, right, precision)
    }

    /// Replaces this ball by its [`mul_short`](Self::mul_short), in its own memory if that is faster.
    pub(crate) fn mul_short_in_place(&mut self, other: &Self, precision: u64) {
        if self.wants_dots(other, precision) || precision >= SPLIT_BITS {
            *self = self.mul_short(other, precision);
        } else {
            self.mul_in_place(other, precision);
        }
    }

    #[inline]
    fn wants_dots(&self, other: &Self, precision: u64) -> bool {
        let lengths = [&self.re, &self.im, &other.re, &other.im].map(Ball::stored_bits);
        if precision <= SHORT_PRODUCT_BITS {
            lengths.iter().all(|bits| (1..=SHORT_PRODUCT_BITS).contains(bits))
                && !std::ptr::eq(self, other)
        } else {
            HIGH_PRODUCT_BITS.contains(&precision) && lengths.iter().all(|&bits| bits >= precision)
        }
    }
}

/// Three real products of midpoints, or two for a square, widened by
/// `|x′y′ − xy| ≤ rad(x)·|y′| + |x|·rad(y)`.
fn split_product(left: &ComplexBall, right: &ComplexBall, precision: u64) -> ComplexBall {
    let error = left.disc_radius() * right.abs_upper() + left.abs_upper() * right.disc_radius();
    let (nanoseconds, precision) = (cost::mul(precision as f64), precision + 4);
    let product = |x: &Ball, y: &Ball| x.mul(y, precision);
    let ComplexBall { re: a, im: b } = &left.midpoint();
    let (re, im) = if std::ptr::eq(left, right) {
        join(
            nanoseconds,
            || product(&a.add(b, precision), &a.sub(b, precision)),
            || product(a, b).mul_pow2(1),
        )
    } else {
        let ComplexBall { re: c, im: d } = &right.midpoint();
        let (sums, (ac, bd)) = join(
            nanoseconds,
            || product(&a.add(b, precision), &c.add(d, precision)),
            || join(nanoseconds, || product(a, c), || product(b, d)),
        );
        (ac.sub(&bd, precision), sums.sub(&ac.add(&bd, precision), precision))
    };
    ComplexBall::new(re, im).with_error(&error)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ball::Magnitude;

    #[test]
    fn products_by_dots_are_tight_in_every_quadrant() {
        for precision in [53, SHORT_PRODUCT_BITS, HIGH_PRODUCT_BITS.start] {
            let root = |n: i64| Ball::from(n).sqrt_unchecked(precision);
            let (x, mut y) =
                (ComplexBall::new(root(2), root(3)), ComplexBall::new(root(5), root(7)));
            for _ in 0..4 {
                y.mul_i_pow_in_place(1);
                assert!(x.wants_dots(&y, precision));
                let product = x.mul_short(&y, precision);
                assert!(product.contains(&x.midpoint().mul(&y.midpoint(), 4 * precision)));
                assert!(product.radius().log2() < 6.0 - precision as f64);
            }
        }
    }

    #[test]
    fn split_products_cover_the_corners_of_their_operands() {
        let root = |n: i64| Ball::from(n).sqrt_unchecked(SPLIT_BITS).midpoint();
        let (x, y) = (ComplexBall::new(root(2), root(3)), ComplexBall::new(root(5), -root(7)));
        for (x_bits, y_bits) in [(3_000, 9_000), (9_000, 3_000), (9_000, 9_000)] {
            let widen = |ball: &ComplexBall, bits: i64| {
                let error = Magnitude::power_of_two(-bits);
                let corner = ComplexBall::new(Ball::from(&error), Ball::from(&error));
                (ball.clone().with_error(&error), ball.add(&corner, 1 << 18))
            };
            let ((x, x_corner), (y, y_corner)) = (widen(&x, x_bits), widen(&y, y_bits));
            let expected = (x_bits.min(y_bits) as f64).min(SPLIT_BITS as f64);
            let product = x.mul_short(&y, SPLIT_BITS);
            assert!(product.contains(&x_corner.mul(&y_corner, 1 << 18)));
            assert!(product.radius().log2() < 4.0 - expected);
            let square = x.mul_short(&x, SPLIT_BITS);
            assert!(square.contains(&x_corner.square(1 << 18)));
            assert!(square.radius().log2() < 4.0 - expected);
        }
    }
}

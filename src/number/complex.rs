//! What a [`Number`] is, and the balls around it.

use std::fmt;

use super::part::Part;
use super::text::Binding;
use crate::ball::{Ball, ComplexBall, Integer, Magnitude, Rational};

/// A complex number as a caller gives it: exact real and imaginary parts, each with a radius.
///
/// Unlike a [`ComplexBall`] it holds `0.1`, `1/3` and `sqrt(-7)` exactly, so it can be rounded
/// afresh for any working precision. Arithmetic and functions are exact for exact operands, and
/// otherwise cover the result for every point. Integers mix in, and `/` gives a `Result`.
///
/// ```
/// use riemann_theta::Number;
///
/// let tau = ((1 + Number::from(-7).sqrt()?) / 2)?;
/// assert_eq!(tau.to_string(), "1/2 + sqrt(7)/2*I");
/// assert_eq!(&tau * &tau - &tau, Number::from(-2));
///
/// let nome = (Number::pi() * Number::i() * &tau).exp()?;
/// assert!(nome.is_exact() && nome.to_ball(1000).radius().log2() < -1000.0);
/// # Ok::<(), riemann_theta::Error>(())
/// ```
///
/// `==` compares how numbers are written, after a few simplifications: equal numbers may differ,
/// unless both are fractions. A sign that is still open after 16,384 bits have cancelled counts as
/// unknown, so that `1/(sin(1)^2 + cos(1)^2 - 1)` is an error and not an endless search.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Number {
    pub(super) re: Part,
    pub(super) im: Part,
}

impl Number {
    /// Exactly `re + i·im`.
    pub fn new(re: Rational, im: Rational) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    /// Exactly zero.
    pub fn zero() -> Self {
        Self::default()
    }

    pub(super) fn real(re: Part) -> Self {
        Self { re, im: Part::default() }
    }

    /// This number with the radii of its real and imaginary parts increased.
    #[must_use]
    pub fn widened(self, re_radius: &Magnitude, im_radius: &Magnitude) -> Self {
        Self { re: self.re.widened(re_radius), im: self.im.widened(im_radius) }
    }

    /// The midpoint of the real part. If that is not a fraction, this is an approximation of 192
    /// bits, whose error [`re_radius`](Self::re_radius) includes.
    pub fn re(&self) -> &Rational {
        self.re.as_fraction().0
    }

    /// The midpoint of the imaginary part, as for [`re`](Self::re).
    pub fn im(&self) -> &Rational {
        self.im.as_fraction().0
    }

    /// How far the real part may be from [`re`](Self::re).
    pub fn re_radius(&self) -> &Magnitude {
        self.re.as_fraction().1
    }

    /// How far the imaginary part may be from [`im`](Self::im).
    pub fn im_radius(&self) -> &Magnitude {
        self.im.as_fraction().1
    }

    /// Whether this is one point, so that [`to_ball`](Self::to_ball) gives any number of its bits.
    pub fn is_exact(&self) -> bool {
        self.re.radius().is_zero() && self.im.radius().is_zero()
    }

    /// Whether the imaginary part is known to be exactly zero.
    pub(crate) fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Whether the midpoint is two fractions, which [`re`](Self::re) and [`im`](Self::im) return.
    pub(crate) fn has_rational_midpoint(&self) -> bool {
        self.parts().iter().all(|part| part.centre().fraction().is_some())
    }

    /// The value, if it is known to be a fraction.
    pub(crate) fn to_rational(&self) -> Option<&Rational> {
        self.re.centre().fraction().filter(|_| self.is_real() && self.is_exact())
    }

    /// The value, if it is known to be an integer.
    pub(crate) fn to_integer(&self) -> Option<Integer> {
        let integer = self.to_rational().filter(|value| *value.denominator() == Integer::one());
        integer.map(|value| value.numerator().clone())
    }

    /// A ball that contains every point of this number.
    pub fn to_ball(&self, precision: u64) -> ComplexBall {
        let mut ball = self.midpoint_ball(precision);
        ball.re.add_error(self.re.radius());
        ball.im.add_error(self.im.radius());
        ball
    }

    /// This number without its radii.
    #[cfg(feature = "upstream")]
    pub(crate) fn midpoint(&self) -> Self {
        Self { re: self.re.centre().clone().into(), im: self.im.centre().clone().into() }
    }

    /// A finite ball that contains the midpoint, with about `precision` correct bits in each part.
    /// A zero that is not known to be one gets a radius far below `2^−precision`.
    pub(crate) fn midpoint_ball(&self, precision: u64) -> ComplexBall {
        ComplexBall::new(self.re.centre().ball(precision), self.imaginary_midpoint(precision))
    }

    /// Whether so much cancels that a ball does not even fix the first bits after the point.
    pub(crate) fn cancels_too_much(&self) -> bool {
        let ball = self.midpoint_ball(64);
        ball.radius().mul_pow2(32) > ball.abs_lower().max(Magnitude::power_of_two(0))
    }

    /// The imaginary part of [`midpoint_ball`](Self::midpoint_ball).
    pub(crate) fn imaginary_midpoint(&self, precision: u64) -> Ball {
        self.im.centre().ball(precision)
    }

    /// How far the real and the imaginary part may be from [the midpoint](Self::midpoint_ball).
    pub(crate) fn uncertainty(&self) -> [&Magnitude; 2] {
        [self.re.radius(), self.im.radius()]
    }

    /// An upper bound on the distance from the midpoint to any point.
    pub(crate) fn disc_radius(&self) -> Magnitude {
        self.re.radius().hypot(self.im.radius())
    }

    /// An `e ≥ 0` such that both parts, radius included, are below `2^(e+1)`.
    pub(crate) fn exponent(&self) -> u64 {
        self.re.exponent().max(self.im.exponent())
    }

    /// The length in bits of the fractions that arithmetic on this number works with.
    pub(crate) fn bit_length(&self) -> u64 {
        self.re.centre().bit_length() + self.im.centre().bit_length()
    }

    /// The number of operations that are evaluated again to tell the signs of the parts.
    pub(crate) fn unsettled_operations(&self) -> usize {
        self.re.centre().unsettled_operations() + self.im.centre().unsettled_operations()
    }

    pub(crate) fn parts(&self) -> [&Part; 2] {
        [&self.re, &self.im]
    }
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        Self::real(value.into())
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::real(value.into())
    }
}

impl fmt::Display for Number {
    /// As in `1/2 - 1/3*I`, `sqrt(2)/2` or `[1/2 +/- 1.00e-20]`. The text parses back to the same
    /// number, with its radii rounded up.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.re.text(Binding::Sum))?;
        if self.is_real() {
            Ok(())
        } else if self.im.centre().leads_with_minus() {
            write!(formatter, " - {}*I", self.im.clone().negated().text(Binding::Product))
        } else {
            write!(formatter, " + {}*I", self.im.text(Binding::Product))
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

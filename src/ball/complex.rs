//! Complex balls: construction, inspection and ring operations.

use num_complex::Complex64;
use riemann_theta_flint_sys as sys;

use super::runtime::{MAX_PRECISION, endless_precision, flint_precision, register_thread};
use super::{Ball, Integer, Magnitude};
use crate::error::Error;

/// A rectangle in the complex plane: a [`Ball`] for each of the real and imaginary parts.
///
/// Operators and `==` behave as they do for [`Ball`].
// The layout of `acb_struct`.
#[derive(PartialEq, Eq)]
#[repr(C)]
pub struct ComplexBall {
    /// The real part.
    pub re: Ball,
    /// The imaginary part.
    pub im: Ball,
}

impl ComplexBall {
    /// `re + i·im`.
    pub const fn new(re: Ball, im: Ball) -> Self {
        Self { re, im }
    }

    /// Exactly zero.
    pub const fn zero() -> Self {
        Self::new(Ball::zero(), Ball::zero())
    }

    /// Exactly one.
    pub fn one() -> Self {
        1.into()
    }

    /// Exactly `i`.
    pub fn i() -> Self {
        Self::new(Ball::zero(), 1.into())
    }

    /// The whole plane.
    pub(super) fn unbounded() -> Self {
        Self::new(Ball::unbounded(), Ball::unbounded())
    }

    pub(crate) fn zeros(length: usize) -> Vec<Self> {
        std::iter::repeat_with(Self::zero).take(length).collect()
    }

    #[inline]
    pub(crate) fn raw(&self) -> *const sys::acb_struct {
        std::ptr::from_ref(self).cast()
    }

    #[inline]
    pub(crate) fn raw_mut(&mut self) -> *mut sys::acb_struct {
        register_thread();
        std::ptr::from_mut(self).cast()
    }

    /// The midpoint, as a ball of radius zero.
    #[must_use]
    pub fn midpoint(&self) -> Self {
        Self::new(self.re.midpoint(), self.im.midpoint())
    }

    /// The larger of the radii of the two parts.
    pub fn radius(&self) -> &Magnitude {
        self.re.radius().max(self.im.radius())
    }

    /// An upper bound on the distance from the midpoint to any point.
    pub(crate) fn disc_radius(&self) -> Magnitude {
        self.re.radius().hypot(self.im.radius())
    }

    /// Shrinks the ball to its midpoint and returns what was its [`Self::disc_radius`].
    pub(crate) fn take_disc_radius(&mut self) -> Magnitude {
        self.re.take_radius().hypot(&self.im.take_radius())
    }

    /// Widens both parts by `error`.
    pub fn add_error(&mut self, error: &Magnitude) {
        self.re.add_error(error);
        self.im.add_error(error);
    }

    /// This ball with both parts widened by `error`.
    #[must_use]
    pub fn with_error(mut self, error: &Magnitude) -> Self {
        self.add_error(error);
        self
    }

    /// The number of significant bits of the longer part of the midpoint.
    pub fn midpoint_bits(&self) -> u64 {
        self.re.midpoint_bits().max(self.im.midpoint_bits())
    }

    /// About how many bits the larger radius lies below the modulus, or `None` for an exact ball.
    pub(super) fn correct_bits(&self) -> Option<u64> {
        // SAFETY: a valid operand; the result is clamped for special and huge values.
        (!self.is_exact()).then(|| unsafe { sys::acb_rel_accuracy_bits(self.raw()) }.max(0) as u64)
    }

    /// The least `e` such that both parts of the midpoint are below `2^e`, saturating.
    pub(crate) fn midpoint_exponent_bound(&self) -> i64 {
        self.re.midpoint_exponent_bound().max(self.im.midpoint_exponent_bound())
    }

    /// An upper bound on the modulus of every point.
    pub fn abs_upper(&self) -> Magnitude {
        let mut bound = Magnitude::zero();
        // SAFETY: valid operands.
        unsafe { sys::acb_get_mag(bound.raw_mut(), self.raw()) };
        bound
    }

    /// A lower bound on the modulus of every point.
    pub fn abs_lower(&self) -> Magnitude {
        let mut bound = Magnitude::zero();
        // SAFETY: valid operands.
        unsafe { sys::acb_get_mag_lower(bound.raw_mut(), self.raw()) };
        bound
    }

    /// The midpoint, rounded as by [`Ball::to_f64`]. Unlike
    /// [`try_to_complex64`](Self::try_to_complex64), it ignores the radius.
    pub fn to_complex64(&self) -> Complex64 {
        Complex64::new(self.re.to_f64(), self.im.to_f64())
    }

    /// Whether both radii are zero.
    pub fn is_exact(&self) -> bool {
        self.re.is_exact() && self.im.is_exact()
    }

    /// Whether this is exactly zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// Whether both parts are [bounded](Ball::is_finite).
    pub fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// Whether zero is a point of this ball.
    pub fn contains_zero(&self) -> bool {
        self.re.contains_zero() && self.im.contains_zero()
    }

    /// Whether every point of `other` is a point of this ball.
    pub fn contains(&self, other: &Self) -> bool {
        self.re.contains(&other.re) && self.im.contains(&other.im)
    }

    /// Whether the two balls have a point in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.re.overlaps(&other.re) && self.im.overlaps(&other.im)
    }

    /// Changes the sign, exactly.
    pub fn negate(&mut self) {
        self.re.negate();
        self.im.negate();
    }

    /// The complex conjugate, exactly.
    #[must_use]
    pub fn conj(&self) -> Self {
        Self::new(self.re.clone(), -&self.im)
    }

    /// Multiplies by `i^exponent`, exactly.
    pub fn mul_i_pow_in_place(&mut self, exponent: i64) {
        if exponent & 1 != 0 {
            std::mem::swap(&mut self.re, &mut self.im);
            self.re.negate();
        }
        if exponent & 2 != 0 {
            self.negate();
        }
    }

    /// Multiplies by `2^exponent`, exactly.
    pub fn mul_pow2_in_place(&mut self, exponent: i64) {
        self.re.mul_pow2_in_place(exponent);
        self.im.mul_pow2_in_place(exponent);
    }

    /// Exactly `self · 2^exponent`.
    #[must_use]
    pub fn mul_pow2(&self, exponent: i64) -> Self {
        Self::new(self.re.mul_pow2(exponent), self.im.mul_pow2(exponent))
    }

    /// Stores `value · factor`.
    #[inline]
    pub(crate) fn set_mul_i64(&mut self, value: &Self, factor: i64, precision: u64) {
        // SAFETY: valid operands and a clamped precision.
        unsafe { sys::acb_mul_si(self.raw_mut(), value.raw(), factor, flint_precision(precision)) }
    }

    /// `self · factor`.
    #[must_use]
    pub fn mul_i64(&self, factor: i64, precision: u64) -> Self {
        let mut result = Self::zero();
        result.set_mul_i64(self, factor, precision);
        result
    }

    /// The square.
    #[must_use]
    pub fn square(&self, precision: u64) -> Self {
        self.mul(self, precision)
    }

    /// A power.
    #[must_use]
    pub fn pow(&self, exponent: u64, precision: u64) -> Self {
        let bits = self.midpoint_bits();
        // Each factor adds its bits to an exact power, and a carry.
        let exact_bits = Some((bits + 1).saturating_mul(exponent)).filter(|&n| n <= MAX_PRECISION);
        let precision = endless_precision(precision, || exact_bits.unwrap_or(bits));
        let mut result = Self::zero();
        // SAFETY: valid operands and a clamped precision.
        unsafe {
            sys::acb_pow_ui(result.raw_mut(), self.raw(), exponent, flint_precision(precision))
        };
        result
    }

    pub(crate) fn round_in_place(&mut self, precision: u64) {
        let this = self.raw_mut();
        // SAFETY: a valid operand and a clamped precision; the output may alias the input.
        unsafe { sys::acb_set_round(this, this, flint_precision(precision)) }
    }

    rounded_binary!(
        /// The sum.
        pub add, set_add, add_in_place, Self, sys::acb_add
    );
    rounded_binary!(
        /// The difference.
        pub sub, set_sub, sub_in_place, Self, sys::acb_sub
    );
    rounded_binary!(
        /// The product.
        pub mul, set_mul, mul_in_place, Self, sys::acb_mul
    );
    rounded_function!(
        /// The product with a real ball.
        pub mul_real(factor: Ball), sys::acb_mul_arb
    );
    rounded_accumulation!(
        /// Adds `left · right`.
        pub add_product, Self, sys::acb_addmul
    );
    rounded_accumulation!(
        /// Subtracts `left · right`.
        pub sub_product, Self, sys::acb_submul
    );
    rounded_accumulation!(pub(crate) add_integer_multiple, Integer, sys::acb_addmul_fmpz);
    rounded_function!(
        /// The same ball with a midpoint of at most `precision` bits.
        pub round(), sys::acb_set_round
    );
}

impl Clone for ComplexBall {
    fn clone(&self) -> Self {
        Self::new(self.re.clone(), self.im.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.re.clone_from(&source.re);
        self.im.clone_from(&source.im);
    }
}

impl From<Ball> for ComplexBall {
    fn from(re: Ball) -> Self {
        Self::new(re, Ball::zero())
    }
}

impl From<i64> for ComplexBall {
    fn from(value: i64) -> Self {
        Ball::from(value).into()
    }
}

impl From<i32> for ComplexBall {
    fn from(value: i32) -> Self {
        Ball::from(value).into()
    }
}

impl From<&Integer> for ComplexBall {
    fn from(value: &Integer) -> Self {
        Ball::from(value).into()
    }
}

impl TryFrom<f64> for ComplexBall {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self, Error> {
        Ball::try_from(value).map(Self::from)
    }
}

impl TryFrom<Complex64> for ComplexBall {
    type Error = Error;

    fn try_from(value: Complex64) -> Result<Self, Error> {
        Ok(Self::new(value.re.try_into()?, value.im.try_into()?))
    }
}

impl From<&ComplexBall> for Complex64 {
    fn from(value: &ComplexBall) -> Self {
        value.to_complex64()
    }
}

zero_default_and_debug!(ComplexBall);

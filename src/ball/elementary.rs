//! Division, roots and transcendental functions.
//!
//! The `_unchecked` forms return a ball that is not finite outside their domain, which drivers
//! detect at the end of a computation. The public forms return an error instead.

use riemann_theta_flint_sys as sys;

use super::runtime::{LONG_PRECISION, endless_precision, flint_precision};
use super::{Ball, ComplexBall};
use crate::error::{Error, Limit};

/// Above this precision FLINT's π, exponential and sine use constants that each thread caches.
const CACHED_PRECISION: u64 = 2_000;

/// Up to this precision, reducing a multiple of π is a fair part of its sine.
const PLAIN_ANGLE_BITS: u64 = 640;

/// The precision at which to compute a result that is to be made reproducible.
fn guarded(precision: u64) -> u64 {
    if precision > CACHED_PRECISION { precision.saturating_add(48) } else { precision }
}

/// The public form of an `_unchecked` function. `cached` marks one that uses FLINT's constants.
macro_rules! checked {
    ($(#[$doc:meta])* $name:ident($($other:ident)?) = cached $unchecked:ident) => {
        checked!($(#[$doc])* $name($($other)?), |value, precision| {
            value.$unchecked($($other,)? guarded(precision)).reproducible(precision)
        });
    };
    ($(#[$doc:meta])* $name:ident($($other:ident)?) = $unchecked:ident) => {
        checked!($(#[$doc])* $name($($other)?), |value, precision| {
            value.$unchecked($($other,)? precision)
        });
    };
    ($(#[$doc:meta])* $name:ident($($other:ident)?), |$value:ident, $bits:ident| $body:expr) => {
        $(#[$doc])*
        ///
        /// # Errors
        ///
        /// [`Error::Domain`] if no finite ball encloses the result, or an argument is unbounded.
        pub fn $name(&self, $($other: &Self,)? precision: u64) -> Result<Self, Error> {
            let ($value, $bits) = (self, endless_precision(precision, || self.midpoint_bits()));
            (self.is_finite() $(&& $other.is_finite())?)
                .then(|| $body)
                .filter(Self::is_finite)
                .ok_or(Error::Domain { operation: stringify!($name) })
        }
    };
}

impl Ball {
    /// Rounds a result computed at [`guarded`] precision. Its last bits, and those of its radius,
    /// depend on the precision of FLINT's cached constants, and so on what this thread did before.
    fn reproducible(self, precision: u64) -> Self {
        if precision <= CACHED_PRECISION {
            return self;
        }
        let mut rounded = self.round(precision);
        let radius = rounded.take_radius().coarsened();
        rounded.with_error(&radius)
    }

    /// The number π.
    pub fn pi(precision: u64) -> Self {
        let precision = endless_precision(precision, || 0);
        let mut result = Self::zero();
        // SAFETY: a valid output and a clamped precision.
        unsafe { sys::arb_const_pi(result.raw_mut(), flint_precision(guarded(precision))) };
        result.reproducible(precision)
    }

    #[cfg(test)]
    pub(crate) fn ln_2(precision: u64) -> Self {
        let mut result = Self::zero();
        // SAFETY: a valid output and a clamped precision.
        unsafe { sys::arb_const_log2(result.raw_mut(), flint_precision(precision)) };
        result
    }

    rounded_function!(pub(crate) div_unchecked(divisor: Self), sys::arb_div);
    rounded_function!(pub(crate) sqrt_unchecked(), sys::arb_sqrt);
    rounded_function!(pub(crate) exp_unchecked(), sys::arb_exp);
    rounded_function!(ln_unchecked(), sys::arb_log);
    rounded_function!(powf_unchecked(exponent: Self), sys::arb_pow);
    rounded_function!(gamma_unchecked(), sys::arb_gamma);
    rounded_function!(atan2_unchecked(x: Self), sys::arb_atan2);

    checked!(
        /// The quotient.
        div(divisor) = div_unchecked
    );
    checked!(
        /// The square root.
        sqrt() = sqrt_unchecked
    );
    checked!(
        /// The exponential.
        exp() = cached exp_unchecked
    );
    checked!(
        /// The natural logarithm.
        ln() = cached ln_unchecked
    );
    checked!(
        /// The sine.
        sin() = cached sine
    );
    checked!(
        /// The cosine.
        cos() = cached cosine
    );
    checked!(
        /// A real power. A negative base needs an exponent that is exactly an integer.
        powf(exponent) = cached powf_unchecked
    );

    pub(super) fn sqrt_in_place(&mut self, precision: u64) {
        let this = self.raw_mut();
        // SAFETY: a valid operand and a clamped precision; the output may alias the input.
        unsafe { sys::arb_sqrt(this, this, flint_precision(precision)) }
    }

    /// A power.
    #[must_use]
    pub fn pow(&self, exponent: u64, precision: u64) -> Self {
        ComplexBall::from(self.clone()).pow(exponent, precision).re
    }

    /// Euler's Γ function.
    ///
    /// # Errors
    ///
    /// [`Error::Domain`] if no finite ball encloses the result. [`Error::LimitExceeded`] for a result
    /// of over 2^20 bits, which takes gigabytes, unless `4·self` is exactly an integer below 2^20.
    pub fn gamma(&self, precision: u64) -> Result<Self, Error> {
        let is_quarter = self.is_exact()
            && self.midpoint_exponent_bound() <= 18
            && self.mul_pow2(2).unique_integer().is_some();
        if !is_quarter {
            let useful = self.correct_bits().map_or(precision, |bits| bits.min(precision));
            Limit::Bits.check(useful, LONG_PRECISION)?;
        }
        let precision = endless_precision(precision, || self.midpoint_bits());
        Some(self.gamma_unchecked(guarded(precision)).reproducible(precision))
            .filter(Self::is_finite)
            .ok_or(Error::Domain { operation: "gamma" })
    }

    /// `exp(π·self)` to a relative error near `2^−precision`, however large `self` is.
    pub(crate) fn exp_pi(&self, precision: u64) -> Self {
        if self.is_zero() {
            return 1.into();
        }
        // FLINT gives up on an argument with more integer bits than about twice the precision, so
        // those count as precision, up to where the result's exponent alone would be unwieldy.
        let integer_bits = self.midpoint_exponent_bound().clamp(0, 1 << 20) as u64 + 4;
        let extended = precision.saturating_add(integer_bits);
        let precision = precision.max(integer_bits);
        self.times_pi(extended).exp_unchecked(guarded(precision)).reproducible(precision)
    }

    fn times_pi(&self, precision: u64) -> Self {
        let mut product = Self::pi(precision);
        product.mul_in_place(self, precision);
        product
    }

    /// `exp(πi·self)`.
    pub(crate) fn cis_pi(&self, precision: u64) -> ComplexBall {
        let (mut sin, mut cos) = (Self::zero(), Self::zero());
        // Away from the zeros of both, FLINT's exact reduction of the argument gains nothing.
        let quarters = if precision <= PLAIN_ANGLE_BITS { 2.0 * self.to_f64().abs() } else { 0.0 };
        let is_plain = quarters < 16.0 && (0.03..0.97).contains(&quarters.fract());
        let angle = is_plain.then(|| self.times_pi(precision + 10));
        let function = if is_plain { sys::arb_sin_cos } else { sys::arb_sin_cos_pi };
        let argument = angle.as_ref().unwrap_or(self).raw();
        // SAFETY: valid, distinct outputs, a valid operand and a clamped precision.
        unsafe {
            function(sin.raw_mut(), cos.raw_mut(), argument, flint_precision(guarded(precision)))
        };
        ComplexBall::new(cos.reproducible(precision), sin.reproducible(precision))
    }
}

impl ComplexBall {
    rounded_function!(pub(crate) div_unchecked(divisor: Self), sys::acb_div);
    rounded_function!(pub(crate) inv_unchecked(), sys::acb_inv);
    rounded_function!(pub(crate) sqrt_unchecked(), sys::acb_sqrt);

    pub(crate) fn exp_pi_i_unchecked(&self, precision: u64) -> Self {
        let (mut result, modulus) = (self.re.cis_pi(precision), (-&self.im).exp_pi(precision));
        result.re.mul_in_place(&modulus, precision);
        result.im.mul_in_place(&modulus, precision);
        result
    }

    rounded_function!(exp_unchecked(), sys::acb_exp);
    rounded_function!(ln_unchecked(), sys::acb_log);
    rounded_function!(sin_unchecked(), sys::acb_sin);
    rounded_function!(cos_unchecked(), sys::acb_cos);
    rounded_function!(powc_unchecked(exponent: Self), sys::acb_pow);

    fn reproducible(self, precision: u64) -> Self {
        Self::new(self.re.reproducible(precision), self.im.reproducible(precision))
    }

    checked!(
        /// The quotient.
        div(divisor) = div_unchecked
    );
    checked!(
        /// The principal square root; a ball across the negative axis gives both of its sides.
        sqrt() = sqrt_unchecked
    );
    checked!(
        /// The exponential.
        exp() = cached exp_unchecked
    );
    checked!(
        /// `exp(πi·self)`.
        exp_pi_i() = exp_pi_i_unchecked
    );
    checked!(
        /// The principal logarithm, whose imaginary part is the [argument](Self::arg).
        ln() = cached ln_unchecked
    );
    checked!(
        /// The sine.
        sin() = cached sin_unchecked
    );
    checked!(
        /// The cosine.
        cos() = cached cos_unchecked
    );
    checked!(
        /// The principal power `exp(exponent · ln self)`. Zero may have a natural exponent.
        powc(exponent) = cached powc_unchecked
    );

    /// The argument, in (−π, π]; a ball across the negative axis gives all of that interval.
    ///
    /// # Errors
    ///
    /// [`Error::Domain`] if the ball contains zero or is unbounded.
    pub fn arg(&self, precision: u64) -> Result<Ball, Error> {
        if self.contains_zero() || !self.is_finite() {
            return Err(Error::Domain { operation: "arg" });
        }
        let precision = endless_precision(precision, || self.midpoint_bits());
        Ok(self.im.atan2_unchecked(&self.re, guarded(precision)).reproducible(precision))
    }

    /// The modulus.
    pub fn abs(&self, precision: u64) -> Ball {
        if !self.is_finite() {
            return Ball::unbounded();
        }
        let precision = endless_precision(precision, || 2 * self.midpoint_bits());
        let mut result = Ball::zero();
        // SAFETY: valid operands and a clamped precision.
        unsafe { sys::acb_abs(result.raw_mut(), self.raw(), flint_precision(precision)) };
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponentials_do_not_depend_on_what_the_thread_has_cached() {
        let exponential = |bits: u64| {
            let fraction = |numerator: i64, denominator: i64| {
                Ball::from(numerator).div_unchecked(&denominator.into(), bits).midpoint()
            };
            ComplexBall::new(fraction(1, 7), fraction(3, 11)).exp_pi_i_unchecked(bits)
        };
        exponential(12_000);
        for bits in (2_200..6_700).step_by(9) {
            let fresh = std::thread::spawn(move || exponential(bits)).join().unwrap();
            assert!(fresh == exponential(bits), "{bits} bits");
            assert!(fresh.radius().log2() < 3.0 - bits as f64);
        }
    }
}

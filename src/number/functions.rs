//! Powers and elementary functions of a [`Number`], from those of its parts `a + ib`.

use std::cmp::Ordering;

use super::part::Part;
use super::real::Real;
use super::{Number, ToNumber};
use crate::ball::MAX_PRECISION;
use crate::error::Error;

fn signed(part: Part, sign: Ordering) -> Part {
    if sign.is_lt() { part.negated() } else { part }
}

fn absolute(part: &Part) -> Option<Part> {
    Some(signed(part.clone(), part.sign()?))
}

impl Number {
    /// Exactly π.
    pub fn pi() -> Self {
        Self::real(Real::pi().into())
    }

    /// The imaginary unit.
    pub fn i() -> Self {
        Self { re: 0.into(), im: 1.into() }
    }

    /// The principal square root: that of −7 is i√7.
    ///
    /// # Errors
    ///
    /// [`Error::Domain`] if the number may be zero without being known to be, or may lie on either
    /// side of the negative axis.
    pub fn sqrt(&self) -> Result<Self, Error> {
        self.principal_root().ok_or(Error::Domain { operation: "sqrt" })
    }

    fn principal_root(&self) -> Option<Self> {
        let Self { re: a, im: b } = self;
        if b.is_zero() {
            return Some(match a.sign()? {
                Ordering::Equal => Self::zero(),
                Ordering::Greater => Self::real(a.sqrt()?),
                Ordering::Less => Self { re: 0.into(), im: a.clone().negated().sqrt()? },
            });
        }
        // The root x + iy has x² = (|z| + a)/2, y² = (|z| − a)/2 and 2xy = b. Of the two squares,
        // take the one without cancellation.
        let modulus = self.norm().sqrt()?;
        let cofactor = |factor: &Part| Some(b.mul(&factor.inverse()?).halved());
        if a.sign() == Some(Ordering::Less) {
            let im = signed(modulus.sub(a).halved().sqrt()?, b.sign()?);
            Some(Self { re: cofactor(&im)?, im })
        } else {
            let re = modulus.add(a).halved().sqrt()?;
            Some(Self { im: cofactor(&re)?, re })
        }
    }

    /// The principal logarithm, whose imaginary part is in (−π, π].
    ///
    /// # Errors
    ///
    /// [`Error::Domain`] if the number may be zero, or may lie on either side of the negative axis.
    pub fn ln(&self) -> Result<Self, Error> {
        let logarithm = || Some(Self { re: self.ln_modulus()?, im: self.argument()? });
        logarithm().ok_or(Error::Domain { operation: "ln" })
    }

    fn ln_modulus(&self) -> Option<Part> {
        match (&self.re, &self.im) {
            (zero, part) | (part, zero) if zero.is_zero() => absolute(part)?.ln(),
            _ => Some(self.norm().ln()?.halved()),
        }
    }

    /// From the arctangent of a slope that is at most about 1.
    fn argument(&self) -> Option<Part> {
        let Self { re: a, im: b } = self;
        let pi = Part::from(Real::pi());
        if b.range().abs_lower() > a.range().abs_lower() {
            return Some(signed(pi.halved(), b.sign()?).sub(&a.mul(&b.inverse()?).atan()));
        }
        let angle = b.mul(&a.inverse()?).atan();
        Some(if a.sign()?.is_gt() { angle } else { signed(pi, b.sign()?).add(&angle) })
    }

    /// The exponential.
    ///
    /// # Errors
    ///
    /// [`Error::LimitExceeded`] if a part of the number is beyond 2⁶⁴, as for the sine and cosine.
    pub fn exp(&self) -> Result<Self, Error> {
        let (modulus, [cos, sin]) = (self.re.exp()?, self.im.cos_sin()?);
        Ok(Self { re: modulus.mul(&cos), im: modulus.mul(&sin) })
    }

    /// The sine.
    ///
    /// # Errors
    ///
    /// As for [`exp`](Self::exp).
    pub fn sin(&self) -> Result<Self, Error> {
        let ([cos, sin], [cosh, sinh]) = (self.re.cos_sin()?, cosh_sinh(&self.im)?);
        Ok(Self { re: sin.mul(&cosh), im: cos.mul(&sinh) })
    }

    /// The cosine.
    ///
    /// # Errors
    ///
    /// As for [`exp`](Self::exp).
    pub fn cos(&self) -> Result<Self, Error> {
        let ([cos, sin], [cosh, sinh]) = (self.re.cos_sin()?, cosh_sinh(&self.im)?);
        Ok(Self { re: cos.mul(&cosh), im: sin.mul(&sinh).negated() })
    }

    /// The arctangent of a real number, in which [`ln`](Self::ln) states an angle.
    pub(crate) fn atan(&self) -> Option<Self> {
        self.im.is_zero().then(|| Self::real(self.re.atan()))
    }

    /// The principal power `exp(exponent · ln self)`: (−8)^(1/3) is 1 + i√3. An integer exponent
    /// needs no logarithm, and 0⁰ is 1.
    ///
    /// # Errors
    ///
    /// Those of the division, or of [`ln`](Self::ln) and [`exp`](Self::exp).
    pub fn pow(&self, exponent: impl ToNumber) -> Result<Self, Error> {
        let exponent = exponent.to_number()?;
        match self.algebraic_exponent(&exponent) {
            Some(halves) if halves % 2 == 0 => self.integer_power(halves / 2),
            Some(halves) => self.sqrt()?.integer_power(halves),
            None if *self == Self::zero() && exponent.re.sign() == Some(Ordering::Greater) => {
                Ok(Self::zero())
            }
            None => (exponent * self.ln()?).exp(),
        }
    }

    /// Twice `exponent`, if that is an integer, and small enough to multiply the power out.
    fn algebraic_exponent(&self, exponent: &Self) -> Option<i64> {
        let halves = (exponent * 2).to_integer()?.to_i64()?;
        (self.bit_length().saturating_mul(halves.unsigned_abs()) <= MAX_PRECISION).then_some(halves)
    }

    /// About the length of the fractions in [`pow`](Self::pow), and the multiplications it takes.
    pub(crate) fn cost_of_power(&self, exponent: &Self) -> (u64, u64) {
        match self.algebraic_exponent(exponent).map(i64::unsigned_abs) {
            Some(halves) => (self.bit_length() * halves, 2 * u64::from(halves.max(1).ilog2())),
            None => (self.bit_length() + exponent.bit_length(), 1),
        }
    }

    /// The caller bounds the size of the result.
    pub(crate) fn integer_power(&self, exponent: i64) -> Result<Self, Error> {
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        let exponent = exponent.unsigned_abs();
        let Some(top_bit) = exponent.checked_ilog2() else { return Ok(1.into()) };
        Ok((0..top_bit).rev().fold(base.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { square * &base } else { square }
        }))
    }
}

fn cosh_sinh(part: &Part) -> Result<[Part; 2], Error> {
    let (up, down) = (part.exp()?, part.clone().negated().exp()?);
    Ok([up.add(&down).halved(), up.sub(&down).halved()])
}

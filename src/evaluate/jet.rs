//! One function at one point.

use super::calculus;
use super::shape::Shape;
use crate::ball::{Ball, ComplexBall, ComplexMatrix, Matrix, check_length};
use crate::error::Error;
use crate::jet::Monomials;
use crate::number::{ToNumber, to_numbers};

/// The value and the derivatives in z of one theta function at one point.
///
/// The methods fail with [`Error::InvalidArgument`] when they need a higher order than was
/// requested, and with [`Error::WrongLength`] when a vector does not fit the genus.
#[derive(Clone, Copy, Debug)]
pub struct Jet<'a> {
    pub(super) shape: &'a Shape,
    pub(super) derivatives: &'a [ComplexBall],
}

impl<'a> Jet<'a> {
    /// The value.
    pub fn value(&self) -> &'a ComplexBall {
        &self.derivatives[0]
    }

    /// All partial derivatives, in the order of [`multi_indices`](crate::multi_indices).
    pub fn partial_derivatives(&self) -> &'a [ComplexBall] {
        self.derivatives
    }

    /// ∂^ν θ for the multi-index ν.
    pub fn partial_derivative(&self, multi_index: &[usize]) -> Result<&'a ComplexBall, Error> {
        self.require_length("the multi-index", multi_index.len())?;
        self.require_order(multi_index.iter().fold(0, |sum: usize, &k| sum.saturating_add(k)))?;
        Ok(self.at(|k| multi_index[k]))
    }

    /// All Taylor coefficients ∂^ν θ / ν!, in the order of [`multi_indices`](crate::multi_indices).
    pub fn taylor_coefficients(&self) -> Vec<ComplexBall> {
        let indexed = self.derivatives.iter().zip(self.shape.monomials.iter());
        indexed.map(|(derivative, index)| self.over_factorial(derivative, index)).collect()
    }

    /// The Taylor coefficient ∂^ν θ / ν! for the multi-index ν.
    pub fn taylor_coefficient(&self, multi_index: &[usize]) -> Result<ComplexBall, Error> {
        Ok(self.over_factorial(self.partial_derivative(multi_index)?, multi_index))
    }

    /// The vector of ∂θ/∂z_j.
    pub fn gradient(&self) -> Result<&'a [ComplexBall], Error> {
        self.require_order(1)?;
        Ok(&self.derivatives[1..=self.genus()])
    }

    /// The matrix of ∂²θ/∂z_j∂z_k.
    pub fn hessian(&self) -> Result<ComplexMatrix, Error> {
        self.require_order(2)?;
        Ok(Matrix::from_fn(self.genus(), self.genus(), |j, k| {
            self.at(|i| usize::from(i == j) + usize::from(i == k)).clone()
        }))
    }

    /// The derivative along each of `directions` in turn: `(u·∇)(v·∇)…θ` for `[u, v, …]`.
    /// Its radius grows with their size; [`Request::along`](crate::Request::along) makes up for that.
    pub fn directional_derivative(
        &self,
        directions: impl IntoIterator<Item: IntoIterator<Item: ToNumber>>,
    ) -> Result<ComplexBall, Error> {
        let directions = directions.into_iter().map(to_numbers).collect::<Result<Vec<_>, _>>()?;
        self.require_order(directions.len())?;
        for direction in &directions {
            self.require_length("the direction", direction.len())?;
        }
        let (lower, precision) = (Monomials::new(self.genus(), directions.len()), self.precision());
        let derivatives = self.derivatives[..lower.len()].to_vec();
        let directions = calculus::rounded(&directions, precision);
        Ok(calculus::along(&lower, derivatives, &directions, precision).swap_remove(0))
    }

    /// The matrix of ∂θ/∂τ_jk, where τ_jk and τ_kj are one variable. By the heat equation it is
    /// `∂²θ/∂z_j∂z_k / (2πi (1 + δ_jk))`, so it needs order 2, and is refused for squares and
    /// logarithms. That of a function of Jacobi needs derivatives in z, not in u.
    pub fn tau_derivatives(&self) -> Result<ComplexMatrix, Error> {
        if !self.shape.solves_heat_equation {
            let reason =
                "squares, logarithms and functions of u do not satisfy the heat equation".into();
            return Err(Error::InvalidArgument { what: "derivative in tau", reason });
        }
        let (hessian, precision) = (self.hessian()?, self.precision());
        let inverse_pi = Ball::from(1).div(&Ball::pi(precision), precision)?;
        Ok(Matrix::from_fn(self.genus(), self.genus(), |j, k| {
            let mut entry = hessian[(j, k)].mul_real(&inverse_pi, precision);
            entry.mul_i_pow_in_place(-1);
            entry.mul_pow2(if j == k { -2 } else { -1 })
        }))
    }

    fn genus(&self) -> usize {
        self.shape.monomials.variables()
    }

    fn at(&self, exponent: impl Fn(usize) -> usize) -> &'a ComplexBall {
        &self.derivatives[self.shape.monomials.position(exponent)]
    }

    /// Enough bits that further rounding is small beside the radii: half a limb more than they leave.
    fn precision(&self) -> u64 {
        let longest = self.derivatives.iter().map(ComplexBall::midpoint_bits).max();
        longest.unwrap_or(0).max(self.shape.goal.bits) + 32
    }

    fn over_factorial(&self, derivative: &ComplexBall, multi_index: &[usize]) -> ComplexBall {
        let factorial = ComplexBall::from(&crate::jet::factorial(multi_index));
        derivative
            .div_unchecked(&factorial, derivative.midpoint_bits().max(self.shape.goal.bits) + 32)
    }

    fn require_length(&self, what: &'static str, length: usize) -> Result<(), Error> {
        check_length(what, length, self.genus())
    }

    fn require_order(&self, order: usize) -> Result<(), Error> {
        let available = self.shape.monomials.order();
        if order <= available {
            return Ok(());
        }
        let reason = format!("order {order} is needed, but order {available} was requested");
        Err(Error::InvalidArgument { what: "derivative", reason })
    }
}

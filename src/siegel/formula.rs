//! The transformation formula for a matrix of the caller's.

use super::characteristic::Characteristic;
use super::symplectic::Symplectic;
use super::transformation::{Moved, Transformation};
use crate::ball::{ComplexBall, ComplexMatrix, check_length};
use crate::error::Error;

/// The transformation formula under one σ: for every characteristic,
///
/// θ_ch(z, τ) = exp(πik/4) · factor · θ_ch′(σ·(z, τ)).
///
/// [`characteristic`](Self::characteristic) gives ch′ and k, and [`apply`](Self::apply) the rest.
///
/// ```
/// use riemann_theta::siegel::{Formula, Symplectic};
///
/// // θ_{1,0}(z, τ) is a multiple of θ_{0,1}(−z/τ, −1/τ).
/// let formula = Formula::new(Symplectic::inversion(1, &[0])?);
/// let (image, _k) = formula.characteristic("1,0".parse()?)?;
/// assert_eq!(image, "0,1".parse()?);
/// # Ok::<(), riemann_theta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula(pub(super) Transformation);

/// The result of [`Formula::apply`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TransformedPoint {
    /// (γτ+δ)⁻ᵀ z.
    pub z: Vec<ComplexBall>,
    /// στ.
    pub tau: ComplexMatrix,
    /// exp(−πi zᵀ(γτ+δ)⁻¹γz) / √det(γτ+δ), with the root that goes with k; 1 if γ = 0.
    pub factor: ComplexBall,
}

impl Formula {
    /// The formula for `sigma`.
    pub fn new(sigma: Symplectic) -> Self {
        Self(Transformation::new(sigma))
    }

    /// The matrix σ.
    pub fn sigma(&self) -> &Symplectic {
        self.0.sigma()
    }

    /// ch′, and k in `0..8`.
    ///
    /// # Errors
    ///
    /// [`Error::WrongLength`] if the genera differ.
    pub fn characteristic(&self, ch: Characteristic) -> Result<(Characteristic, u8), Error> {
        check_length("the characteristic", ch.genus(), self.sigma().genus())?;
        Ok(self.0.characteristic(ch))
    }

    /// Encloses σ·(z, τ) and the factor, for every point of C^g × H_g inside the balls.
    ///
    /// # Errors
    ///
    /// If a length is wrong or `tau` is not symmetric. [`Error::Domain`] if γ ≠ 0 and Im τ is not
    /// positive definite, the precision is too low, or the radii are too large.
    /// [`Error::LimitExceeded`] as for [`Symplectic::act`].
    pub fn apply(
        &self,
        z: &[ComplexBall],
        tau: &ComplexMatrix,
        precision: u64,
    ) -> Result<TransformedPoint, Error> {
        self.sigma().check_action(tau, precision)?;
        check_length("z", z.len(), self.sigma().genus())?;
        let moved = self.0.apply(tau, precision);
        let Moved { tau, z_map, cocycle } =
            moved.ok_or(Error::Domain { operation: "transformation formula" })?;
        let mut factor = ComplexBall::one();
        if let Some(cocycle) = cocycle {
            let form = ComplexBall::dot(z, &cocycle.quadratic.apply(z, precision), precision);
            factor = (-form).exp_pi_i(precision)?.mul(&cocycle.inverse_root, precision);
        }
        Ok(TransformedPoint { z: z_map.apply(z, precision), tau, factor })
    }
}

//! How large the terms of the series are at one point.

use std::sync::OnceLock;

use super::period::ReducedTau;
use crate::ball::{Ball, ComplexBall, Magnitude};
use crate::cost::{self, constants::RATES};
use crate::error::Error;
use crate::lattice::Centre;
use crate::supervisor::Supervisor;

/// The sizes of all terms at a reduced `z`. They depend on Im z alone, so points can share them.
#[derive(Default)]
pub(crate) struct TermSizes {
    pub centre: Centre,
    /// `yᵀY⁻¹y`.
    pub height: Ball,
    least_depths: OnceLock<Vec<f64>>,
}

impl TermSizes {
    /// `None` if `z` is too imprecise or far from reduced.
    pub(crate) fn new(period: &ReducedTau, z: &[ComplexBall]) -> Option<Self> {
        Self::centred_at(period, z, &period.centre(z)?)
    }

    /// The same when the centre is known.
    pub(super) fn centred_at(
        period: &ReducedTau,
        z: &[ComplexBall],
        centre: &[Ball],
    ) -> Option<Self> {
        if z.iter().all(|entry| entry.im.is_zero()) {
            return Some(Self::default());
        }
        let mut height = -Ball::dot_with_imaginary(centre, z, period.factor_precision);
        height.mul_pow2_in_place(-1);
        Some(Self { centre: Centre::new(centre)?, height, least_depths: OnceLock::new() })
    }

    /// An upper bound on the factor `exp(π yᵀY⁻¹y)` of every term, at `(2^level·z, 2^level·τ)`.
    pub(crate) fn scale(&self, level: u32) -> Magnitude {
        let height = self.height.abs_upper().mul_pow2(level.into());
        if height.exponent() < 16 {
            return (height * Magnitude::above(std::f64::consts::PI.next_up())).exp();
        }
        self.height.mul_pow2(level.into()).exp_pi(30).abs_upper()
    }

    /// For each coset, about the least depth of its points at level 0.
    pub(crate) fn least_depths(
        &self,
        period: &ReducedTau,
        supervisor: &Supervisor,
    ) -> Result<&[f64], Error> {
        if let Some(depths) = self.least_depths.get() {
            return Ok(depths);
        }
        let nanoseconds = cost::of_all_cosets(RATES.least_depths, period.genus());
        let depth = |coset| Ok(period.metric.least_depth(&self.centre, coset));
        let depths = supervisor.map(1 << period.genus(), nanoseconds, depth)?;
        Ok(self.least_depths.get_or_init(|| depths))
    }
}

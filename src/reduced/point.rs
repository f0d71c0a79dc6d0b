//! A reduced point, and the reduction that leads to it.

use std::sync::Arc;

use super::period::ReducedTau;
use super::sizes::TermSizes;
use crate::ball::{ComplexBall, Integer};
use crate::siegel::point::translate;

/// A reduced `z` and what is wanted there.
#[derive(Clone)]
pub(crate) struct Point {
    pub z: Vec<ComplexBall>,
    pub sizes: Arc<TermSizes>,
    pub order: usize,
    /// The accuracy to aim for. It steers the work; the radii of the answer are what counts.
    pub bits: u64,
    /// If not empty, earlier points whose `z` add up to this one, so exponentials can be shared.
    pub summands: Vec<usize>,
}

impl Point {
    pub(crate) fn new(
        period: &ReducedTau,
        z: Vec<ComplexBall>,
        order: usize,
        bits: u64,
    ) -> Option<Self> {
        Some(Self::at(TermSizes::new(period, &z)?.into(), z, order, bits))
    }

    pub(crate) fn at(sizes: Arc<TermSizes>, z: Vec<ComplexBall>, order: usize, bits: u64) -> Self {
        Self { z, sizes, order, bits, summands: Vec::new() }
    }

    pub(crate) fn origin(genus: usize, bits: u64) -> Self {
        Self::at(Arc::default(), ComplexBall::zeros(genus), 0, bits)
    }

    /// The highest accuracy that any of `points` aims for.
    pub(crate) fn most_bits(points: &[Self]) -> u64 {
        points.iter().map(|point| point.bits).max().unwrap_or(0)
    }

    pub(crate) fn is_origin(&self) -> bool {
        self.z.iter().all(ComplexBall::is_zero)
    }
}

/// The move of the series' origin to a lattice point μ: see [`translate`].
pub(crate) struct Translation {
    /// The sizes of the terms after it; `None` if `z` is too imprecise.
    pub sizes: Option<Arc<TermSizes>>,
    pub lattice_point: Vec<Integer>,
    pub exponent: ComplexBall,
}

impl Translation {
    /// Reduces `z` by the lattice point `μ ≡ coset (mod 2)` that is near the centre of its terms.
    pub(crate) fn reduce(period: &ReducedTau, z: &mut [ComplexBall], coset: usize) -> Option<Self> {
        let mut centre = period.centre(z)?;
        let lattice_point = period.nearest_point(&centre, coset)?;
        let exponent = translate(z, &period.tau, &lattice_point, period.precision);
        for (coordinate, m) in centre.iter_mut().zip(&lattice_point).filter(|(_, m)| !m.is_zero()) {
            coordinate.sub_in_place(&m.into(), period.factor_precision);
        }
        let sizes = TermSizes::centred_at(period, z, &centre).map(Arc::new);
        Some(Self { sizes, lattice_point, exponent })
    }
}

/// The power `μᵀb` of `i` that moving the origin to `μ` brings: see [`translate`].
pub(crate) fn quarter_turns(point: &[i64], b: usize) -> i64 {
    point.iter().enumerate().filter(|(k, _)| b >> k & 1 == 1).map(|(_, m)| m).sum()
}

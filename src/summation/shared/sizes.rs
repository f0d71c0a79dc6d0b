//! The precision that the parts of a shared sum need. These are choices, on which no radius rests.

use super::monomial::{MAX_AXES, Monomial};
use super::slopes::Slopes;
use crate::cost::shared::Field;

/// Fewer bits than a limb are no faster.
const LEAST_PRECISION: u64 = 64;

pub(super) struct Sizes {
    pub field: Field,
    pub bits: u64,
    /// The errors of all terms add up, and each has a few roundings.
    pub guard: u64,
    /// About log₂ of `2·cosh 2πy_j`, which bounds `x_j` and `t_j`.
    growth: [f64; MAX_AXES],
}

impl Sizes {
    pub(super) fn new(slopes: &Slopes, bits: u64, terms: usize) -> Self {
        Self {
            field: slopes.field,
            bits,
            guard: 5 + u64::from((terms + 1).ilog2()),
            growth: slopes.steepest.map(|slope| (slope.exp2() + (-slope).exp2()).log2()),
        }
    }

    /// About log₂ of the largest modulus of a trigonometric monomial with these degrees.
    pub(super) fn of_trigonometric(&self, degree: impl Fn(usize) -> i8) -> f64 {
        (0..MAX_AXES).map(|axis| f64::from(degree(axis).abs()) * self.growth[axis]).sum()
    }

    /// For the factors of a term whose modulus is up to `2^size`.
    pub(super) fn precision(&self, size: f64) -> u64 {
        (((self.bits + self.guard) as f64 + size) as u64).max(LEAST_PRECISION)
    }

    /// For the coefficient at `n` of such a term, and of its derivatives. It is a chain of about
    /// `3·Σ|n_j|` products, each of which can cost a rectangle half a bit, and powers of a cosine can
    /// take another half.
    pub(super) fn coefficient_precision(&self, n: Monomial, size: f64, order: usize) -> u64 {
        self.precision(size + 2.0 * n.length() + order as f64 * (2.0 * n.length()).log2())
    }
}

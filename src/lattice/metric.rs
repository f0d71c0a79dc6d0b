//! The size of the terms of the series, in hardware floats with bounded errors.
//!
//! Terms are indexed by `m = 2n ∈ Z^g`, so that the characteristic `a` is the coset `m mod 2`.
//! A term has modulus `exp(π yᵀY⁻¹y) · 2^−s(m)`, where the *depth* of `m` is
//! `s(m) = Σ_i D_i (x_i + Σ_{k>i} U_ik x_k)²` for `x = m − c`, and `c = −2Y⁻¹y` is the centre.

use std::f64::consts::{LN_2, PI};

use super::float::{half_power_above, power_of_two};
use super::ldl::Ldl;
use crate::ball::Ball;
use crate::limits::MAX_GENUS;

pub(super) type Coordinates = [f64; MAX_GENUS];

/// Twice the unit roundoff of `f64`.
const EPSILON: f64 = f64::EPSILON;

/// Pivots are capped at 2 to this power, which only lowers depths, and keeps them finite at any level.
const LARGEST_PIVOT_EXPONENT: i64 = 900;

/// A depth takes at most `MAX_GENUS + 8 = 24` roundings, and a pivot 6 more: less than 2^−47 in
/// all. Pivots are lowered by this much so that a computed depth is never above the true one.
const DEPTH_ROUNDING: f64 = 32.0 * EPSILON;

/// A walk gives up when the slacks of its axes add up to more than this. A slack σ adds σ values
/// to each line, so the limit bounds the work, and no result depends on it for being right.
pub(super) const MOST_SLACK: f64 = 8.0;

/// Volumes of unit balls.
pub(crate) const BALL_VOLUMES: [f64; MAX_GENUS + 1] = {
    let mut volumes = [1.0; MAX_GENUS + 1];
    volumes[1] = 2.0;
    let mut k = 2;
    while k <= MAX_GENUS {
        volumes[k] = volumes[k - 2] * 2.0 * PI / k as f64;
        k += 1;
    }
    volumes
};

/// The `f64` nearest to a ball's midpoint, and a bound on its distance from every point.
fn approximate(ball: &Ball) -> (f64, f64) {
    let value = ball.to_f64();
    let error = EPSILON * value.abs() + ball.radius().to_f64() * (1.0 + 4.0 * EPSILON);
    (value, if ball.is_zero() { 0.0 } else { error + f64::MIN_POSITIVE })
}

/// The numbers `D_i` and `U_ik` of the depth.
#[derive(Clone, Debug)]
pub(crate) struct Metric {
    pub(super) dimension: usize,
    /// Lower bounds on `D_i`.
    pub(super) pivots: Coordinates,
    /// `U_ik` at `k · dimension + i`.
    upper: Vec<f64>,
    /// Every `D_i` is at most `pivots[i] · (1 + looseness)`.
    looseness: f64,
    /// For each `i`, a bound on the error of every `U_ik`.
    upper_errors: Coordinates,
    /// At least 1 and every `|U_ik|`.
    upper_size: f64,
}

impl Metric {
    /// The metric of the leading `dimension` coordinates of `Y`, unless `Y` is too imprecise or
    /// too far from reduced for hardware floats.
    pub(crate) fn new(factors: &Ldl, dimension: usize) -> Option<Self> {
        let mut metric = Self {
            dimension,
            pivots: [0.0; MAX_GENUS],
            upper: vec![0.0; dimension * dimension],
            looseness: 0.0,
            upper_errors: [0.0; MAX_GENUS],
            upper_size: 1.0,
        };
        for k in 0..dimension {
            let (pivot, error) = approximate(&factors.diagonal[k]);
            if factors.diagonal[k].abs_lower().exponent() > LARGEST_PIVOT_EXPONENT + 1 {
                (metric.pivots[k], metric.looseness) =
                    (power_of_two(LARGEST_PIVOT_EXPONENT), f64::INFINITY);
            } else if error < pivot / 2.0 && pivot > 1e-4 {
                metric.pivots[k] = (pivot - error) * (PI / (4.0 * LN_2)) * (1.0 - DEPTH_ROUNDING);
                // (p + e)/(p − e) ≤ 1 + 4e/p, and rounding can go down as well as up.
                let looseness = (4.0 * error / pivot + 2.0 * DEPTH_ROUNDING) * 1.01;
                metric.looseness =
                    metric.looseness.max(looseness + 8.0 * DEPTH_ROUNDING * error / pivot);
            } else {
                return None;
            }
            for i in 0..k {
                let (entry, error) = approximate(&factors.upper[(i, k)]);
                metric.upper[k * dimension + i] = entry;
                metric.upper_errors[i] = metric.upper_errors[i].max(error);
                metric.upper_size = metric.upper_size.max(entry.abs() + error);
            }
        }
        (metric.upper_size < 1e3).then_some(metric)
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// Lower bounds on the `D_i`.
    pub(crate) fn pivots(&self) -> &[f64] {
        &self.pivots[..self.dimension]
    }

    /// `U_ik` for all `i < k`.
    #[inline]
    pub(crate) fn column(&self, k: usize) -> &[f64] {
        &self.upper[k * self.dimension..][..k]
    }

    /// Bounds `Σ_{k∈Z} 2^(−pivot·(2k + t)²)` for every real `t`. By Poisson summation `t = 0` is
    /// the worst case, and there `Σ q^(k²) ≤ 1 + 2q/(1 − q³)` because `k² ≥ 3|k| − 2`.
    pub(super) fn line_mass(pivot: f64) -> f64 {
        let q = half_power_above(4.0 * pivot);
        1.0 + 2.0 * q / (1.0 - q * q * q)
    }

    /// Bounds `Σ 2^−s(m)` over any coset and for any centre.
    pub(crate) fn mass(&self) -> f64 {
        // `line_mass` loses at most 1e-11 to rounding, as pivots are above 1e-4.
        self.pivots().iter().map(|&pivot| Self::line_mass(pivot) * (1.0 + 1e-11)).product()
    }

    /// About the number of points of one coset down to `depth`, in the coordinates from `lowest_axis`
    /// up: the volume of the ellipsoid, or of a section of it where it is thin.
    pub(crate) fn volume(&self, lowest_axis: usize, depth: f64) -> f64 {
        let (mut covolume, mut largest) = (1.0, 1.0f64);
        for (axes, pivot) in (1..).zip(&self.pivots()[lowest_axis..]) {
            covolume *= 4.0 * pivot / depth;
            largest = largest.max(BALL_VOLUMES[axes] / covolume.sqrt());
        }
        largest
    }

    /// Bounds each `|m_i − c_i| / √s(m)`: from `|x_i| ≤ √(s/D_i) + Σ_{k>i} |U_ik| |x_k|`.
    pub(crate) fn reach(&self) -> Coordinates {
        let mut reach = [0.0; MAX_GENUS];
        for k in (0..self.dimension).rev() {
            reach[k] = (reach[k] + 1.0 / self.pivots[k].sqrt()) * (1.0 + DEPTH_ROUNDING);
            for (i, entry) in self.column(k).iter().enumerate() {
                reach[i] += (entry.abs() + self.upper_errors[i]) * reach[k];
            }
        }
        reach
    }

    /// Bounds `|m − c|∞ / √s(m)`.
    pub(crate) fn longest_reach(&self) -> f64 {
        self.reach().into_iter().fold(0.0, f64::max)
    }

    /// How wrong the computed offset of each axis can be.
    ///
    /// With hats on the stored numbers, the true offset of axis `i` less the one from them is
    /// `(ĉ_i − c_i) + Σ_{k>i} U_ik (ĉ_k − c_k) + Σ_{k>i} (U_ik − Û_ik)(m_k − ĉ_k)`. With
    /// `X = Σ_{k>i} |m_k − ĉ_k|` that is at most
    /// `err(c_i) + Σ_{k>i} |U_ik|·err(c_k) + X·max_k err(U_ik)`,
    /// and rounding adds at most `(g + 3)·ε·(|c| + |U|·X)`.
    pub(super) fn slack(&self, centre: &Centre) -> Slack {
        let roundings = (self.dimension + 3) as f64 * EPSILON;
        let mut slack = Slack { base: centre.errors, per_offset: self.upper_errors };
        for k in 0..self.dimension {
            for (i, entry) in self.column(k).iter().enumerate() {
                slack.base[i] += (entry.abs() + self.upper_errors[i]) * centre.errors[k];
            }
        }
        for (base, per_offset) in slack.base[..self.dimension].iter_mut().zip(&mut slack.per_offset)
        {
            *base = (*base + roundings * centre.size) * (1.0 + DEPTH_ROUNDING);
            *per_offset = (*per_offset + roundings * self.upper_size) * (1.0 + DEPTH_ROUNDING);
        }
        slack
    }

    /// Bounds `√(Σ pivots_i·offsets_i²)`. The least normal number covers products that underflow.
    pub(super) fn length(&self, offsets: &Coordinates) -> f64 {
        let terms = self.pivots().iter().zip(offsets).map(|(pivot, x)| pivot * x * x);
        (terms.sum::<f64>() + f64::MIN_POSITIVE).sqrt() * (1.0 + DEPTH_ROUNDING)
    }

    /// Bounds `s(m) − ŝ` at level 0, when a walk computed `ŝ ≤ depth` with slacks whose
    /// [`length`](Self::length) is `slack`.
    ///
    /// Each true offset is at most the used one plus twice the slack of its axis, so by the
    /// triangle inequality `√s ≤ √(1 + looseness) · (√ŝ + e)` with `e = 2·slack`.
    pub(crate) fn depth_deficit(&self, depth: f64, slack: f64) -> f64 {
        if self.looseness.is_infinite() {
            return f64::INFINITY;
        }
        let e = 2.0 * slack;
        let widened = e * (2.0 * depth.sqrt() + e);
        (widened + self.looseness * (depth + widened)) * (1.0 + DEPTH_ROUNDING)
    }
}

/// The errors of computed offsets, axis by axis: see [`Metric::slack`].
pub(super) struct Slack {
    base: Coordinates,
    per_offset: Coordinates,
}

impl Slack {
    /// Bounds the error on `axis`, where `offsets` is `Σ |m_k − c_k|` over the higher axes.
    #[inline]
    pub(super) fn at(&self, axis: usize, offsets: f64) -> f64 {
        self.base[axis] + self.per_offset[axis] * offsets
    }
}

/// The centre `c` of the depth.
#[derive(Clone, Debug, Default)]
pub(crate) struct Centre {
    pub(super) coordinates: Coordinates,
    /// Bounds the error of each coordinate.
    errors: Coordinates,
    /// Bounds every `|c_i|`.
    pub size: f64,
}

impl Centre {
    /// One coordinate, and a bound on its error.
    pub(crate) fn coordinate(&self, axis: usize) -> (f64, f64) {
        (self.coordinates[axis], self.errors[axis])
    }

    /// The centre in these balls, unless it is too imprecise or too far from the origin.
    pub(crate) fn new(balls: &[Ball]) -> Option<Self> {
        let mut centre = Self::default();
        for (axis, ball) in balls.iter().enumerate() {
            let (value, error) = approximate(ball);
            if !(value.abs() < 1e3 && error < MOST_SLACK / 2.0) {
                return None;
            }
            (centre.coordinates[axis], centre.errors[axis]) = (value, error);
            centre.size = centre.size.max((value.abs() + error) * (1.0 + EPSILON));
        }
        Some(centre)
    }
}

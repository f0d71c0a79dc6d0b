//! The terms that are summed at every point of a batch, and a bound on all the others.

use std::f64::consts::{LN_2, LOG2_E, PI};

use super::monomial::{MAX_AXES, MAX_DEGREE, Monomial};
use super::slopes::Slopes;
use crate::ball::Magnitude;
use crate::cost::constants::TERM_BYTES;
use crate::error::Error;
use crate::lattice::float::{half_power_above, power_of_two};
use crate::lattice::{Centre, Cosets, Decay, Region, Run, Visitor};
use crate::meter::Lease;
use crate::reduced::{Point, ReducedProblem};

/// Above `4π·ln 2`.
const LIFT_FACTOR: f64 = 8.7104;

/// Each attempt at a cut at least about halves the bits that it lacks.
const ATTEMPTS: usize = 32;

/// A lattice point whose last coordinate that is not zero is positive.
#[derive(Clone, Copy)]
pub(super) struct Term {
    /// In the exponential basis.
    pub n: Monomial,
    /// At `z = 0`.
    pub depth: f64,
}

/// The origin, and one of each pair `±n` that matters at some point, from an ellipsoid around it.
pub(super) struct Support<'a> {
    /// Without the origin, and in the order of a walk.
    pub terms: Vec<Term>,
    /// Bounds `Σ max(1, |m|∞)^order · |term|` over what is left out, at each point.
    pub tail: Magnitude,
    /// The ellipsoid ends at this depth.
    pub depth: f64,
    lease: Lease<'a>,
    coordinates: [i32; MAX_AXES],
    is_too_long: bool,
}

impl<'a> Support<'a> {
    /// `None` if the ellipsoid is too long for a [`Monomial`], or floats cannot bound its tail.
    ///
    /// Let s be the depth of a term at `z = 0`, and `ρ² = π·height/ln 2`. By Cauchy–Schwarz the term
    /// is at most `2^(2ρ√s − s)`, and `|m|∞ ≤ w(s) = reach·√s + 1`. For `√R ≥ 2ρ + √(order/ln 2)` the
    /// function `w(s)^order·2^(2ρ√s − s/2)` decreases from `s = R`. So it is at most its value there,
    /// and the walk weighs the other factor `2^(−s/2)`.
    pub(super) fn new(
        problem: &ReducedProblem<'a>,
        points: &[Point],
        slopes: &Slopes,
    ) -> Result<Option<Self>, Error> {
        let (metric, supervisor) = (&problem.period.metric, problem.supervisor);
        let (bits, order) = (Point::most_bits(points) as f64, problem.series.monomials.order());
        let heights = points.iter().map(|point| point.sizes.height.abs_upper());
        let height = heights.max().unwrap_or_default();
        let reach = Magnitude::above(metric.longest_reach());
        let factor = |depth: f64| {
            let depth = Magnitude::above(depth);
            let weight = (&reach * depth.sqrt() + Magnitude::one()).pow(order as u64);
            weight * (&height * depth * Magnitude::above(LIFT_FACTOR)).sqrt().exp()
        };
        let decay = if height.is_zero() && order == 0 { Decay::Full } else { Decay::Half };
        let lift = PI / LN_2 * height.to_f64();
        let least = 1.001 * (2.0 * lift.sqrt() + (order as f64 * LOG2_E).sqrt()).powi(2);
        let mut this = Self {
            terms: Vec::new(),
            tail: Magnitude::zero(),
            depth: (lift.sqrt() + (lift + bits).sqrt()).powi(2).max(least).ceil(),
            lease: supervisor.meter.empty_lease(),
            coordinates: [0; MAX_AXES],
            is_too_long: false,
        };
        for _ in 0..ATTEMPTS {
            this.terms.clear();
            let region = Region {
                metric,
                centre: &Centre::default(),
                level: 0,
                lowest_axis: 0,
                cosets: Cosets::One(0),
                radii: &[this.depth],
                halved: true,
                decay,
            };
            let walked = region.walk(&mut this, supervisor)?;
            // The list has gaps if memory ran out.
            supervisor.meter.check()?;
            this.tail = factor(this.depth)
                * Magnitude::half_power(this.depth)
                * Magnitude::above(walked.tails[0]);
            if this.is_too_long || !this.tail.is_finite() {
                break;
            }
            let excess = this.tail.log2() + bits;
            if excess <= 0.0 {
                this.lease.grow(this.terms.len() as f64 * TERM_BYTES)?;
                if !height.is_zero() {
                    this.prune(slopes, bits as i64, order);
                }
                return Ok(Some(this));
            }
            this.depth += excess.ceil();
        }
        Ok(None)
    }

    /// The ellipsoid allows for the highest point in every direction. This moves to the tail the
    /// terms that are small at the points that there are, up to `2^−bits` in all. Each is at most
    /// `2^−depth·max|w^±n|`, and has `|m|∞ ≤ 2·Σ|n_j|`.
    fn prune(&mut self, slopes: &Slopes, bits: i64, order: usize) {
        let bounds = slopes.bounds(&mut self.terms.iter().map(|term| term.n));
        let weigh = |(term, bound): (&Term, f64)| {
            let weight: f64 = (0..order).map(|_| 2.0 * term.n.length()).product();
            // 2^−30 covers the roundings of this line. A term that the floor lowers is kept anyway.
            let depth = (term.depth - bound - bits as f64 - power_of_two(-30)).max(-20.0);
            2.0 * weight * half_power_above(depth)
        };
        let masses: Vec<_> = self.terms.iter().zip(bounds).map(weigh).collect();
        let below = |limit: f64| masses.iter().filter(|&&mass| mass < limit).sum::<f64>();
        let mut limit = 1.0;
        while below(limit) > 1.0 {
            limit *= 0.7;
        }
        // Sums of fewer than 2^40 positive floats, each right to 2^−40, lose less than 2^−12.
        let dropped = Magnitude::above(below(limit) * (1.0 + power_of_two(-11)));
        self.tail = &self.tail + dropped.mul_pow2(-bits);
        let mut masses = masses.into_iter();
        self.terms.retain(|_| masses.next().is_some_and(|mass| mass >= limit));
    }
}

impl Visitor for Support<'_> {
    fn enter(&mut self, axis: usize, m: i32) {
        self.coordinates[axis] = m / 2;
    }

    fn run(&mut self, run: &Run) {
        for (m, depth) in run.points() {
            self.coordinates[0] = m / 2;
            self.is_too_long |= self.coordinates.iter().any(|n| n.abs() > MAX_DEGREE);
            if !self.is_too_long && self.lease.make_room(&mut self.terms, 1) {
                let n = Monomial(self.coordinates.map(|n| n as i8));
                self.terms.push(Term { n, depth });
            }
        }
    }
}

//! Taylor coefficients from values on a small torus around the point.
//!
//! With ζ a primitive root of unity of order `K + 1`, the mean of `ζ^(−νᵀn)·θ(z + ε·ζ^n)` over
//! `n ∈ {0..K}^g` is `Σ a_p·ε^|p|` over the `p ≡ ν (mod K + 1)`, which is nearly `a_ν·ε^|ν|`.

use crate::ball::{Ball, ComplexBall, Magnitude};
use crate::cost::constants::DIFFERENCE_BATCH;
use crate::error::Error;
use crate::jet::Series;
use crate::reduced::{Point, ReducedProblem, ReducedTau, Solver};

/// The torus of radius `ε = 2^−step_bits`, inside a polydisc of radius `ρ = 2^−disc_bits` on which
/// `|θ| ≤ bound`.
struct Torus {
    step_bits: i64,
    disc_bits: i64,
    bound: Magnitude,
}

/// The accuracy against the factor of the promise that reaches the largest term, which is no deeper
/// than the sum of the pivots. It is at most doubled for that.
fn aimed_bits(period: &ReducedTau, point: &Point) -> u64 {
    point.bits + (period.metric.pivots().iter().sum::<f64>() as u64).min(point.bits)
}

impl Torus {
    fn new(period: &ReducedTau, point: &Point) -> Self {
        // For |h|∞ ≤ ρ, √(π(y + Im h)ᵀY⁻¹(y + Im h)) ≤ γ₁ + ρ·γ₂, where γ₁² = π yᵀY⁻¹y and
        // γ₂ = Σ_j √(π·Y⁻¹_jj). `reach_j` bounds √(4·ln 2·Y⁻¹_jj/π), and π/√(4·ln 2) < 1.89.
        let gamma_1 = (point.sizes.height.abs_upper() * Ball::pi(30).abs_upper()).sqrt();
        let gamma_2 = Magnitude::above(1.89 * period.metric.reach().iter().sum::<f64>());
        let disc_bits =
            (&gamma_2 * gamma_1.clone().max(Magnitude::power_of_two(0))).exponent().max(0);
        let shift = gamma_2.mul_pow2(-disc_bits);
        let growth = (&shift * (gamma_1.mul_pow2(1) + &shift)).exp()
            * Magnitude::above(period.metric.mass());
        let order = point.order as i64;
        // Solves `aliasing ≤ 2^−bits` for ε at |ν| = K, with 2g ≤ 2^5 and a bit to spare.
        let budget =
            aimed_bits(period, point) as i64 + growth.exponent() + 6 + (2 * order + 1) * disc_bits;
        // The tail bound needs (ε/ρ)^(K+1) ≤ 1/(2g), and 2g ≤ 2^5.
        let step_bits = (budget / (order + 1) + 1).max(disc_bits + 5);
        Self { step_bits, disc_bits, bound: growth * point.sizes.scale(0) }
    }

    /// Cauchy gives `|a_p| ≤ bound·ρ^−|p|`, and at most `g^j` of the `p` have degree
    /// `|ν| + j(K + 1)`, so `a_ν` is off by at most `2g·bound·ε^(K+1)/ρ^(|ν|+K+1)`.
    fn aliasing(&self, genus: usize, order: usize, degree: usize) -> Magnitude {
        let exponent =
            (degree + order + 1) as i64 * self.disc_bits - (order + 1) as i64 * self.step_bits;
        (&self.bound * Magnitude::above(2.0 * genus as f64)).mul_pow2(exponent)
    }
}

/// The accuracy that the nearby values need for series at `point`: a coefficient of order K is a
/// sum of `(K + 1)^g` of them over `ε^K`.
pub(crate) fn value_bits(period: &ReducedTau, point: &Point) -> u64 {
    let order = point.order as u64;
    aimed_bits(period, point)
        + order * Torus::new(period, point).step_bits as u64
        + period.genus() as u64 * u64::from((order + 1).ilog2() + 1)
        + 4
}

/// Solves `problem`, which is at level 0, at one point, from values that `solver` computes.
pub(crate) fn differentiate(
    problem: &ReducedProblem,
    point: &Point,
    solver: &dyn Solver,
) -> Result<Vec<ComplexBall>, Error> {
    let (genus, monomials) = (problem.genus(), &problem.series.monomials);
    let (torus, precision) = (Torus::new(problem.period, point), value_bits(problem.period, point));
    let (sides, length) = (point.order + 1, problem.series.length(point.order));
    let root = |k: usize| {
        Ball::from(2 * k as i64)
            .div_unchecked(&(sides as i64).into(), problem.period.precision)
            .cis_pi(problem.period.precision)
    };
    let roots: Vec<_> = (0..sides).map(root).collect();
    let count = sides.pow(genus as u32);
    let digit = |n: usize, axis: usize| n / sides.pow(axis as u32) % sides;

    // By characteristic, monomial and νᵀn mod (K + 1).
    let sum_count = problem.target.count(genus) * length * sides;
    let _sums = problem.supervisor.meter.lease_balls(sum_count, precision)?;
    let mut sums = ComplexBall::zeros(sum_count);
    let of_values = ReducedProblem { series: &Series::new(genus, 0), ..*problem };
    for first in (0..count).step_by(DIFFERENCE_BATCH) {
        let nearby = |n: usize| {
            let shifted = |(axis, z): (usize, &ComplexBall)| {
                z.add(&roots[digit(n, axis)].mul_pow2(-torus.step_bits), problem.period.precision)
            };
            Point::new(
                problem.period,
                point.z.iter().enumerate().map(shifted).collect(),
                0,
                precision,
            )
        };
        let batch =
            (first..count.min(first + DIFFERENCE_BATCH)).map(nearby).collect::<Option<Vec<_>>>();
        let batch = batch.ok_or(Error::NoConvergence { stage: "finite differences" })?;
        for (n, values) in (first..).zip(solver.solve(&of_values, &batch)?) {
            for (index, exponents) in monomials.iter().take(length).enumerate() {
                let residue =
                    exponents.iter().enumerate().map(|(axis, k)| k * digit(n, axis)).sum::<usize>()
                        % sides;
                for (position, value) in values.iter().enumerate() {
                    sums[(position * length + index) * sides + residue]
                        .add_in_place(value, precision);
                }
            }
        }
    }
    problem.supervisor.record(|trace| trace.finite_difference_points += count as u64);

    let conjugates: Vec<_> = roots.iter().map(ComplexBall::conj).collect();
    // The series is in δ = πi·h.
    let mut scales = vec![ComplexBall::from(count as i64).inv_unchecked(precision)];
    let pi_i = ComplexBall::new(Ball::zero(), Ball::pi(precision));
    for degree in 0..point.order {
        scales.push(scales[degree].div_unchecked(&pi_i, precision).mul_pow2(torus.step_bits));
    }
    let coefficient = |(index, sums): (usize, &[ComplexBall])| {
        let degree = monomials.degree(index % length);
        let mean = ComplexBall::dot(sums, &conjugates, precision).mul(&scales[degree], precision);
        mean.with_error(&torus.aliasing(genus, point.order, degree))
    };
    Ok(sums.chunks(sides).enumerate().map(coefficient).collect())
}

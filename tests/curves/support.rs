//! Seeded curves and assertions.

use fastrand::Rng;
use num_complex::Complex64;
use riemann_theta::{
    Ball, Characteristics, ComplexBall, ComplexMatrix, Curve, Integer, Number, PeriodMatrix,
    Request, ToNumber,
};

pub use crate::assertions::{assert_agree, assert_radius};

/// The precision of arithmetic on results.
pub const PRECISION: u64 = 6000;

/// Small integers, with imaginary parts half of the time. The last is not zero.
pub fn random_polynomial(degree: usize, rng: &mut Rng) -> Vec<ComplexBall> {
    let imaginary = f64::from(rng.bool());
    let mut part = || f64::from(2 * rng.i32(-20..20) + 1);
    (0..=degree).map(|_| Complex64::new(part(), part() * imaginary).try_into().unwrap()).collect()
}

pub fn random_curve(exponent: usize, degree: usize, rng: &mut Rng) -> Curve {
    Curve::new(exponent, random_polynomial(degree, rng)).unwrap()
}

/// x⁶ − 2(ax − 1)² for `a = 10^exponent`, which has two roots about `a^−4` apart.
pub fn mignotte(exponent: u64) -> Vec<ComplexBall> {
    let a = Integer::from(10).checked_pow(exponent).unwrap();
    let lowest = [Integer::from(-2), &a * Integer::from(4), &a * &a * Integer::from(-2)];
    lowest.iter().map(ComplexBall::from).chain([0, 0, 0, 1].map(ComplexBall::from)).collect()
}

pub fn number(text: &str) -> Number {
    text.to_number().unwrap()
}

pub fn ball(text: &str) -> ComplexBall {
    number(text).to_ball(PRECISION)
}

pub fn evaluate(polynomial: &[ComplexBall], x: &ComplexBall) -> ComplexBall {
    let step = |sum: ComplexBall, term| sum.mul(x, PRECISION).add(term, PRECISION);
    polynomial.iter().rev().fold(ComplexBall::zero(), step)
}

pub fn quotient(numerator: &ComplexBall, denominator: &ComplexBall) -> ComplexBall {
    numerator.div(denominator, PRECISION).unwrap()
}

/// τ of an exact curve, after checking the promised radius.
#[track_caller]
pub fn tau(curve: &Curve, bits: u64) -> ComplexMatrix {
    let tau = curve.tau(&Request::new(bits)).unwrap();
    assert!(tau.accuracy_met);
    tau.value.entries().iter().for_each(|entry| assert_radius(entry, bits));
    tau.value
}

/// A matrix with radii of `2^−bits`, which holds τ.
pub fn period_matrix(curve: &Curve, bits: u64) -> PeriodMatrix {
    PeriodMatrix::new(tau(curve, bits).rows()).unwrap()
}

pub fn constants(tau: &PeriodMatrix, bits: u64) -> Vec<ComplexBall> {
    tau.constants(&Request::new(bits).characteristics(Characteristics::All)).unwrap().into_vec()
}

pub fn branch_points(curve: &Curve, bits: u64) -> Vec<ComplexBall> {
    curve.branch_points(&Request::new(bits)).unwrap().value
}

/// Whether z may lie in `Z^g + τZ^g`. If so, it does to within `2^−bits`.
#[track_caller]
pub fn is_in_lattice(z: &[ComplexBall], tau: &ComplexMatrix, bits: u64) -> bool {
    let inverse = tau.map(|entry| ComplexBall::from(entry.im.clone())).inverse(200).unwrap();
    let nearest = |ball: &Ball| ComplexBall::from(&ball.nearest_integer().unwrap());
    let heights: Vec<_> = z.iter().map(|entry| ComplexBall::from(entry.im.clone())).collect();
    let steps: Vec<_> =
        inverse.rows().map(|row| nearest(&ComplexBall::dot(row, &heights, 200).re)).collect();
    z.iter().zip(tau.rows()).all(|(entry, row)| {
        let rest = entry.sub(&ComplexBall::dot(row, &steps, PRECISION), PRECISION);
        assert_radius(&rest, bits);
        rest.contains(&nearest(&rest.re))
    })
}

//! Seeded input and assertions.

use fastrand::Rng;
use num_complex::Complex64;
use riemann_theta::forms::{BinaryForm, Form, Similitude};
use riemann_theta::siegel::Symplectic;
use riemann_theta::{Ball, ComplexBall, Matrix, Number, PeriodMatrix, ToNumber};

pub use crate::assertions::{assert_agree, assert_radius};

/// The precision of arithmetic on results.
pub const PRECISION: u64 = 4000;

pub fn tau(text: &str) -> PeriodMatrix {
    text.parse().unwrap()
}

/// A nearly reduced matrix in general position, with short dyadic entries.
pub fn random_tau(genus: usize, rng: &mut Rng) -> PeriodMatrix {
    let mut uniform = || f64::from(rng.i32(-2048..2048) * 2 + 1) / 8192.0;
    let lower = Matrix::from_fn(genus, genus, |j, k| {
        let im = uniform() / genus as f64;
        Complex64::new(uniform(), if j == k { 1.25 + im } else { im })
    });
    symmetric(&lower)
}

/// A random corner of the box of radius `2^log_radius` around `centre`.
pub fn random_corner(centre: &PeriodMatrix, log_radius: i64, rng: &mut Rng) -> PeriodMatrix {
    let step = Ball::from(1).mul_pow2(log_radius).midpoint_rational().unwrap();
    let mut offset = || if rng.bool() { step.clone() } else { -&step };
    symmetric(&centre.entries().map(|x| Number::new(x.re() + offset(), x.im() + offset())))
}

/// The period matrix with this lower triangle.
fn symmetric(lower: &Matrix<impl ToNumber>) -> PeriodMatrix {
    let genus = lower.row_count();
    PeriodMatrix::new(Matrix::from_fn(genus, genus, |j, k| &lower[(j.max(k), j.min(k))]).rows())
        .unwrap()
}

/// A random σ, with στ and γτ + δ.
pub fn moved(tau: &PeriodMatrix, rng: &mut Rng) -> (Symplectic, PeriodMatrix, Matrix<ComplexBall>) {
    let sigma = random_symplectic(tau.genus(), rng);
    let action = Similitude::from(&sigma);
    (sigma, action.apply(tau).unwrap(), action.cocycle(tau, PRECISION).unwrap())
}

pub fn random_symplectic(genus: usize, rng: &mut Rng) -> Symplectic {
    Symplectic::random(genus, rng.u64(2..6), rng.u64(..)).unwrap()
}

pub fn random_ball(rng: &mut Rng) -> ComplexBall {
    Complex64::new(4.0 * rng.f64() - 2.0, 4.0 * rng.f64() - 2.0).try_into().unwrap()
}

pub fn random_form(degree: usize, rng: &mut Rng) -> BinaryForm {
    BinaryForm::new((0..=degree).map(|_| random_ball(rng))).unwrap()
}

/// The value at an exact τ, after checking the promised radius.
#[track_caller]
pub fn value(form: Form, tau: &PeriodMatrix, bits: u64) -> ComplexBall {
    let result = form.evaluate(tau, bits).unwrap();
    assert!(result.accuracy_met, "{form}");
    assert_radius(&result.value, bits);
    result.value
}

#[track_caller]
pub fn assert_forms_agree(left: &BinaryForm, right: &BinaryForm, bits: u64) {
    assert_eq!(left.degree(), right.degree());
    for (left, right) in left.coefficients().iter().zip(right.coefficients()) {
        assert_agree(left, right, bits);
    }
}

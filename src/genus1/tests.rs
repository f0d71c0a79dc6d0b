//! The tail against the true error, and the reach of the short path.

use fastrand::Rng;

use super::driver::{Wish, solve};
use super::series::{Coefficients, Halves, Terms};
use crate::ball::{ComplexBall, Magnitude, Matrix, Rational};
use crate::number::Number;
use crate::number::symmetry::Symmetry;
use crate::reduced::Power;
use crate::supervisor::Supervisor;
use crate::transport::{PreparedTau, Unit, Wanted};

const PRECISION: u64 = 400;

/// θ_{a,b}(z, τ) from 81 terms of its definition, each an exponential of its own.
fn defining_series(index: i64, z: &ComplexBall, tau: &ComplexBall) -> ComplexBall {
    let shifted = z + ComplexBall::from(index % 2).mul_pow2(-1);
    let term = |n: i64| {
        let m = 2 * n + index / 2;
        ((tau * (m * m)).mul_pow2(-2) + &shifted * m).exp_pi_i_unchecked(PRECISION)
    };
    (-40..=40).map(term).sum()
}

fn sums(tau: &ComplexBall, z: &ComplexBall, terms: Terms) -> [ComplexBall; 4] {
    Coefficients::new(tau, Halves::Both, terms, &Supervisor::default()).unwrap().sum(z)
}

#[test]
fn the_tail_covers_what_a_short_sum_leaves_out_and_little_more() {
    for (tau, z) in [("0.44i", "0"), ("0.3+0.44i", "0.1+0.22i"), ("1/7+i", "1/3"), ("2i", "0.4-i")]
    {
        let [tau, z] = [tau, z].map(|text| text.parse::<Number>().unwrap().to_ball(PRECISION));
        let truths = [0, 1, 2, 3].map(|index| defining_series(index, &z, &tau));
        for depth in [1, 8, 30, 100] {
            let terms = Terms::new(tau.im.to_f64(), z.im.to_f64().abs(), depth, PRECISION);
            let values = sums(&tau, &z, terms);
            for (value, truth) in values.iter().zip(&truths) {
                assert!(value.overlaps(truth), "{tau:.5}, {z:.5}, depth {depth}");
                assert!(truth.radius().log2() < -300.0);
            }
            let error = (values[0].midpoint() - &truths[0]).abs_lower();
            assert!(*values[0].radius() < error.mul_pow2(4), "{tau:.5}, {z:.5}, depth {depth}");
        }
    }
}

#[test]
fn a_series_that_falls_too_slowly_has_no_finite_tail() {
    for (tau, z) in [("0.1i", "0"), ("i", "1.5i")] {
        let [tau, z] = [tau, z].map(|text| text.parse::<Number>().unwrap().to_ball(PRECISION));
        let values = sums(&tau, &z, Terms::new(1.0, 0.0, 1, 64));
        assert!(!values[0].is_finite());
    }
}

fn is_solved(tau: &Number, z: &Number, wish: Wish) -> bool {
    let supervisor = Supervisor::default();
    let entries = Matrix::from_fn(1, 1, |_, _| tau.clone());
    let tau = PreparedTau::new(entries, Symmetry::Strict, &supervisor).unwrap();
    solve(&tau, &[vec![z.clone()]], wish, &supervisor).unwrap().is_some()
}

#[test]
fn the_first_precision_is_enough_for_moderate_input() {
    let random = &mut Rng::with_seed(12);
    for round in 0..3000 {
        let mut draw = |exponents: std::ops::Range<i32>| {
            let scale = 2f64.powi(random.i32(exponents) + 20) as i64;
            Rational::new(&(random.i64(999..1998) * scale).into(), &(999_i64 << 20).into()).unwrap()
        };
        let tau = Number::new(draw(-20..19), draw(-19..19));
        let z = Number::new(draw(-20..19), -draw(-20..9));
        let wish = Wish {
            bits: [0, 1, 20, 53, 64, 300][round % 6],
            wanted: Wanted::All,
            power: if random.bool() { Power::First } else { Power::Square },
            unit: if random.bool() { Unit::One } else { Unit::Growth },
        };
        assert!(is_solved(&tau, &z, wish), "{tau}, {z}, {} bits", wish.bits);
    }
}

#[test]
fn radii_that_matter_and_extreme_entries_are_declined() {
    let wish = Wish { bits: 64, wanted: Wanted::All, power: Power::First, unit: Unit::One };
    let widened = |exponent| {
        let radius = Magnitude::power_of_two(exponent);
        Number::i().widened(&radius, &radius)
    };
    let (i, far) = (Number::i(), Number::from(1 << 30));
    assert!(is_solved(&widened(-90), &widened(-90), wish));
    assert!(!is_solved(&widened(-64), &i, wish) && !is_solved(&i, &widened(-64), wish));
    assert!(!is_solved(&(&i + &far), &i, wish) && !is_solved(&i, &far, wish));
}

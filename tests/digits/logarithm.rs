//! Derivatives of log θ, and along vectors.

use riemann_theta::{Ball, Characteristics, ComplexBall, Error, Magnitude, Request};

use crate::assertions::assert_agree;
use crate::support::*;

#[test]
fn the_logarithm_matches_the_product_formula() {
    // log θ(z, i) = Σ log(1 − q^(2n)) + log(1 + q^(2n−1)·w) + log(1 + q^(2n−1)/w) with
    // w = exp(2πiz), and (∂/∂z)² log(1 + x) = −4π²·x/(1 + x)² for both x.
    for z in ["0.3 + 0.1i", "1/2 + i/2 + 1e-40", "0.2 + 9.4i"] {
        let (q, w) = (ball("exp(-pi)"), ball(&format!("exp(2*pi*i*({z}))")));
        let powers = (1..150).map(|n| q.pow(2 * n - 1, 2000));
        let terms = powers.flat_map(|power| [&power * &w, &power / &w]);
        let sum: ComplexBall = terms.map(|x| &x / (&x + 1).square(2000)).sum();
        let expected =
            (sum * Ball::pi(2000).pow(2, 2000) * -4).with_error(&Magnitude::above(1e-200));
        let values = tau("i").evaluate([[z]], &Request::new(128).logarithm().order(2)).unwrap();
        assert!(values.accuracy_met());
        assert_agree(&values.as_slice()[2], &expected, 128);
        let theta = tau("i").theta([z], 600).unwrap();
        assert_agree(&values.as_slice()[0], &theta.ln(600).unwrap(), 128);
    }
}

#[test]
fn mixed_derivatives_follow_the_quotient_rule() {
    let (z, all) =
        ([["0.1 + 2i", "-0.3"]], Request::new(100).characteristics(Characteristics::All));
    let logarithms = tau(TAU).evaluate(z, &all.clone().order(3).logarithm()).unwrap();
    let thetas = tau(TAU).evaluate(z, &all.with_bits(300).order(3)).unwrap();
    for (logarithm, theta) in logarithms.iter().zip(&thetas) {
        let d = |j, k| theta.partial_derivative(&[j, k]).unwrap() / theta.value();
        let expected =
            d(2, 1) - d(2, 0) * d(0, 1) - 2 * d(1, 1) * d(1, 0) + 2 * d(1, 0) * d(1, 0) * d(0, 1);
        assert_agree(logarithm.partial_derivative(&[2, 1]).unwrap(), &expected, 100);
        assert!(logarithm.tau_derivatives().is_err());
    }
}

#[test]
fn a_negative_value_has_the_imaginary_part_pi() {
    for (characteristic, z) in [("1,1", "1/3"), ("0,0", "1/2 + 0.7i")] {
        let values = tau("i").evaluate([[z]], &request(100, characteristic).logarithm()).unwrap();
        assert!(values.accuracy_met() && values.as_slice()[0].im.overlaps(&Ball::pi(200)));
    }
}

#[test]
fn a_zero_has_no_logarithm() {
    let all = Request::new(64).characteristics(Characteristics::All).logarithm();
    let exact = tau("i").evaluate([["0.1"], ["1/2"]], &all);
    assert!(matches!(exact, Err(Error::LogarithmOfZero { point: 1, function: 2, .. })));
    let hidden = request(64, "11,11").logarithm().search_bits(1000);
    let wide = tau(PRODUCT).with_radius(&Magnitude::power_of_two(-80)).unwrap();
    for matrix in [tau(PRODUCT), wide] {
        assert!(matches!(matrix.constants(&hidden), Err(Error::LogarithmOfZero { .. })));
    }
}

#[test]
fn long_directions_keep_the_accuracy() {
    let (u, v, z) = (["1e30", "i/3"], ["sqrt(2)", "-1e20"], [["0.1", "0.2"]]);
    let along = Request::new(100).along(u).unwrap().along(v).unwrap();
    let values = tau(TAU).evaluate(z, &along.clone().order(1)).unwrap();
    let full = tau(TAU).evaluate(z, &Request::new(500).order(3)).unwrap();
    let full = full.get(0, 0).unwrap();
    assert_eq!(values.as_slice().len(), 3);
    assert_agree(&values.as_slice()[0], &full.directional_derivative([u, v]).unwrap(), 100);
    let last = full.directional_derivative([u, v, ["0", "1"]]).unwrap();
    assert_agree(&values.as_slice()[2], &last, 100);

    let short = along.clone().along([1]).unwrap();
    assert!(matches!(tau(TAU).evaluate(z, &short), Err(Error::WrongLength { .. })));
    let deep = along.order(usize::MAX);
    assert!(matches!(tau(TAU).evaluate(z, &deep), Err(Error::LimitExceeded { .. })));
}

#[test]
fn a_direction_with_a_radius_falls_short_and_ends() {
    let request = Request::new(128).along(["[1 +/- 1e-10]", "2"]).unwrap();
    let values = tau(TAU).evaluate([["0.1", "0.2"]], &request).unwrap();
    assert!(!values.accuracy_met() && values.as_slice()[0].radius() < 1e-8);
}

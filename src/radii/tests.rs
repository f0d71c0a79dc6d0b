//! Every cut of a walk, and the coarse bound, against the true change at corners of the balls.
//! In an evaluation the error of the midpoint and the choice of the cut would hide a fault.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::coarse::Drift;
use super::input::{Bounds, Radius};
use super::refinement::to_bounds;
use super::slopes::SLOPE_BITS;
use super::term_sums::walk;
use super::terms::{BatchTerms, CosetTerms, PointTerms};
use crate::ball::{Ball, ComplexBall, Magnitude, Matrix};
use crate::evaluate::{Characteristics, PeriodMatrix, Request, Values};
use crate::input::parse_vector;
use crate::jet::Series;
use crate::lattice::float::power_of_two;
use crate::number::symmetry::Symmetry;
use crate::number::{Number, ToNumber};
use crate::reduced::Power;
use crate::supervisor::Supervisor;
use crate::transport::{PreparedTau, ReducedInput, ThetaFunctions, Wanted, Workload};

const BITS: u64 = 300;

/// The midpoint of `number`, with each part moved by `sign` times its radius.
fn moved(number: &Number, sign: &mut impl FnMut() -> i64) -> Number {
    let [re, im] = number.uncertainty().map(|radius| Ball::from(radius).mul(&sign().into(), 64));
    let point = number.midpoint_ball(2 * BITS).add(&ComplexBall::new(re, im), 2 * BITS);
    point.midpoint().to_number().unwrap()
}

fn values(
    tau: &Matrix<Number>,
    z: &[Number],
    order: usize,
    mut sign: impl FnMut() -> i64,
) -> Values {
    let entries = tau.map(|entry| moved(entry, &mut sign));
    let entries = Matrix::from_fn(z.len(), z.len(), |j, k| entries[(j.min(k), j.max(k))].clone());
    let z: Vec<_> = z.iter().map(|entry| moved(entry, &mut sign)).collect();
    let request = Request::new(BITS).characteristics(Characteristics::All).order(order);
    PeriodMatrix::new(entries.rows()).unwrap().evaluate([z], &request).unwrap()
}

/// Runs `test` on the terms of all characteristics, reduced at this precision.
fn with_terms<T>(
    tau: &str,
    z: &[Number],
    order: usize,
    precision: u64,
    test: impl FnOnce(&PointTerms) -> T,
) -> T {
    let entries = tau.parse::<PeriodMatrix>().unwrap().entries().clone();
    let tau = PreparedTau::new(entries, Symmetry::Strict, &Supervisor::default()).unwrap();
    let functions = ThetaFunctions {
        tau: &tau,
        transformation: tau.transformation_for(Workload::General { bits: BITS }),
        wanted: Wanted::All,
        real_shift: None,
        power: Power::Square,
        series: &Series::new(z.len(), order),
        has_radii: true,
    };
    let input = ReducedInput::new(&functions, &[z.to_vec()], precision, &Supervisor::default())
        .unwrap()
        .unwrap();
    let batch = BatchTerms::new(&functions, &input);
    test(&PointTerms::new(&batch, 0, &Radius::of_point(&functions, z)).unwrap())
}

/// Asserts that all bounds hold, and returns the largest share of one that a true change takes.
fn share(tau: &str, z: &str, order: usize, precision: u64) -> f64 {
    let context = format!("τ = {tau}, z = {z}, order {order}");
    let entries = tau.parse::<PeriodMatrix>().unwrap().entries().clone();
    let (z, random) = (parse_vector(z).unwrap(), &mut Rng::with_seed(1));
    let middle = values(&entries, &z, order, || 0);
    let unit = middle.tolerance(0).unwrap().mul_pow2(BITS as i64);
    let mut changes = vec![Magnitude::zero(); middle.as_slice().len()];
    for _ in 0..12 {
        let corner = values(&entries, &z, order, || [-1, 1][random.usize(..2)]);
        for ((change, x), y) in changes.iter_mut().zip(middle.as_slice()).zip(corner.as_slice()) {
            *change = change.clone().max(x.sub(y, 2 * BITS).abs_lower());
        }
    }

    with_terms(tau, &z, order, precision, |point| {
        let (functions, tau_radii) = (point.batch.functions, &point.batch.tau_radii);
        let z_radii = Radius::of_point(functions, &z);
        let coarse = Drift::new(functions, tau_radii, &z, &z_radii)
            .coarse_bounds(functions, tau_radii, &z_radii);
        let (length, mut largest) = (functions.series.monomials.len(), 0f64);
        for margin in [None, Some(-1.0), Some(2.0), Some(9.0), Some(48.0)] {
            let of_coset = |coset| -> Bounds {
                let (terms, supervisor) = (CosetTerms::new(point, coset), Supervisor::default());
                let walked =
                    |margin| to_bounds(&terms, &walk(&terms, margin, &supervisor).unwrap());
                margin.map_or(coarse.clone(), walked)
            };
            let cosets: Vec<_> = (0..1 << z.len()).map(of_coset).collect();
            for (index, (change, value)) in changes.iter().zip(middle.as_slice()).enumerate() {
                let (a, b) = functions.moved_characteristic(index / length).0.masks();
                let slot = (b * length + index % length) % cosets[a].changes.len();
                let (bound, size) =
                    (&cosets[a].changes[slot] * &unit, &cosets[a].sizes[slot] * &unit);
                assert!(*change <= bound, "{context}, {margin:?}, {index}: {change} > {bound}");
                assert!(
                    value.abs_lower() <= size,
                    "{context}, {margin:?}, {index}: {value} > {size}"
                );
                if !bound.is_zero() {
                    largest = largest.max(change.div(&bound).to_f64());
                }
            }
        }
        largest
    })
}

#[test]
fn every_cut_bounds_the_change_and_the_best_is_near_it() {
    let mut are_near = true;
    for (tau, z, least_share) in [
        // Mirror images, with and without a constant term.
        ("[0.25 +/- 1e-9] + [1.5 +/- 1e-9]*i", "[0]", 0.9),
        ("[0.25 +/- 1e-9] + [0.125 +/- 1e-9]*i", "[0]", 0.9),
        ("0.25 + 1.5i", "[[0 +/- 1e-9]]", 0.9),
        // Terms that grow, turn far, or bend.
        ("2i", "[[0 +/- 0.3]*i]", 0.4),
        ("[2 +/- 0.5]*i", "[0.5i]", 0.4),
        ("[0 +/- 30] + 3i", "[[0.25 +/- 7]]", 0.4),
        ("[0.125 +/- 0.01]*i", "[[0 +/- 0.05]*i]", 0.02),
        ("[0.01 +/- 1e-4]*i", "[[0.25 +/- 1e-3] + 0.01i]", 0.01),
        ("0.01i", "[[0 +/- 0.3]*i]", 0.1),
        // Balls so wide that only the coarse bound holds, or nearly.
        ("[2 +/- 1.9]*i", "[0]", 0.1),
        ("i", "[[2 +/- 0.5]*i]", 0.2),
        // Deep cosets, and a large slope.
        ("[[i, 0.25i], [0.25i, 90i]]", "[[0.1 +/- 1e-6] + 0.25i, [0.2 +/- 1e-6] + 40i]", 0.9),
        ("[[0.5i, 0.25], [0.25, [0.004 +/- 1e-9]*i]]", "[0.1, [0.3 +/- 1e-9]]", 0.5),
        ("[0 +/- 1e-9] + 900i", "[450i]", 0.9),
        ("[0.25 +/- 1e-12] + i", "[0.1 + 1000.25i]", 0.9),
        (
            "[[0.3 + 0.2i, [0.1 +/- 1e-7] + 0.1i], [[0.1 +/- 1e-7] + 0.1i, 0.4i]]",
            "[0.1, 0.2i]",
            0.9,
        ),
    ] {
        let shares = [0, 1, 2].map(|order| share(tau, z, order, 256));
        println!("τ = {tau}, z = {z}: {shares:.3?}");
        are_near &= shares.iter().all(|&share| share >= least_share);
    }
    assert!(are_near);

    // Terms change by a factor of e^4 here. Derivatives are enclosed, but only values closely.
    let shares =
        [0, 1, 2].map(|order| share("[0.01 +/- 1e-3]*i", "[[0.25 +/- 0.01] + 0.01i]", order, 256));
    assert!(shares[0] >= 0.01, "{shares:?}");
}

/// The reduced input is so rough that the errors of depths, phases and slopes show.
#[test]
fn bounds_hold_for_a_rough_midpoint() {
    for precision in [12, 14, 16, 20] {
        for (tau, z) in [
            ("[0.3 +/- 1e-9] + 1.1i", "[0.1 + 3.3i]"),
            ("0.3 + 0.2i", "[[0.3 +/- 1e-9] + 0.1i]"),
            ("1.1i", "[[0.5 +/- 1e-9] + 11.55i]"),
            ("1.3i", "[[0 +/- 1e-9] + 26.65i]"),
            ("2i", "[[100.3 +/- 1e-9]]"),
            ("2.1i", "[[0.7 +/- 1e-9]*i]"),
        ] {
            assert!(share(tau, z, 1, precision) > 0.01, "τ = {tau}, z = {z}, {precision} bits");
        }
    }
}

/// After the inversion the largest term is `exp(−πi z²/τ)`, whose slope is `−2πi·z/τ`.
#[test]
fn slopes_hold_for_a_rough_midpoint_and_over_the_ball() {
    let z = parse_vector("[0.1i]").unwrap();
    with_terms("[0.3 +/- 1e-9]*i", &z, 0, 12, |point| {
        let (slope, unit) = (point.origin[0], power_of_two(point.batch.map.exponents[0]));
        let error = (slope.value.norm() - TAU / 3.0 / unit).abs();
        assert!(1e-6 < error && error <= slope.bound() * power_of_two(-SLOPE_BITS), "{error}");
    });
    for (tau, z, steepest) in
        [("[0.01 +/- 0.002]*i", "[2i]", 250.0), ("0.01i", "[[2 +/- 1]*i]", 300.0)]
    {
        with_terms(tau, &parse_vector(z).unwrap(), 0, 64, |point| {
            let mut slopes = [point.origin[0].bound()];
            point.radii.motion(&mut slopes);
            let ratio = slopes[0] * power_of_two(point.batch.map.exponents[0]) / (TAU * steepest);
            assert!((1.0..1.1).contains(&ratio), "{tau}: {ratio}");
        });
    }
}

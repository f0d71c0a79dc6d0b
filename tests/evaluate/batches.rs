//! Many points in one call, which share a polynomial.

use fastrand::Rng;
use riemann_theta::{Algorithm, Characteristic, Number, Request};

use crate::support::*;

#[test]
fn a_batch_agrees_with_its_points_taken_alone() {
    let random = &mut Rng::with_seed(12);
    for round in 0..24 {
        let (genus, order, bits) = (1 + round % 4, round % 3, [53, 200][round / 12]);
        let tau = symmetric(genus, |j, k| {
            let im = if j == k { fraction(5, 4) + small(random, 4) } else { small(random, 6) };
            Number::new(small(random, 2), im)
        });
        let scale = fraction(i64::from(round / 4 % 2 == 0), 1);
        let mut entry = |_| Number::new(small(random, 1), small(random, 1) * &scale);
        let mut points: Vec<Vec<_>> =
            (0..40).map(|_| (0..genus).map(&mut entry).collect()).collect();
        points[1].fill(Number::zero());
        let characteristic =
            Characteristic::from_index(genus, round % 5 % (1 << (2 * genus))).unwrap();
        let request = Request::new(bits).order(order).characteristics(characteristic).normalized();
        let batch =
            tau.evaluate(&points, &request.clone().algorithm(Algorithm::Summation)).unwrap();
        assert_eq!(batch.trace().retries, 0);
        for (jet, z) in batch.iter().zip(&points[..4]) {
            let alone = tau.evaluate([z], &request).unwrap();
            for (together, alone) in jet.partial_derivatives().iter().zip(alone.as_slice()) {
                assert_agree(together, alone, bits, &format!("round {round}"));
            }
        }
    }
}

#[cfg(feature = "upstream")]
#[test]
fn batches_of_every_family_agree_with_upstream() {
    use riemann_theta::PeriodMatrix;
    use riemann_theta::upstream::{Case, Family, assert_agrees};

    let families = [
        Family::Reduced,
        Family::FarFromReduced,
        Family::Diagonal,
        Family::HiddenProduct,
        Family::ThetaDivisor,
        Family::HalfPeriods,
        Family::Boundary,
        Family::FarPoint,
        Family::Balls,
    ];
    for (seed, family) in (0..).zip(families.repeat(2)) {
        let (genus, bits) = (2 + seed as usize % 2, [24, 53, 64, 110][seed as usize % 4]);
        let Case { tau, mut points, .. } = Case::sample(family, genus, 40, bits, seed).unwrap();
        if seed as usize >= families.len() {
            points.iter_mut().flatten().for_each(|z| *z = z.re().clone().into());
        }
        let request = Request::new(bits).order(usize::from(seed % 3 == 0));
        assert_agrees(&PeriodMatrix::new(tau.rows()).unwrap(), &points, &request);
    }
}

#[test]
fn long_batches_in_genus_four_and_five_keep_the_promise_at_once() {
    let random = &mut Rng::with_seed(5);
    for (genus, is_real) in [(4, false), (4, true), (5, false), (5, true)] {
        let tau = random_tau(genus, random);
        let mut entry = |_| Number::new(small(random, 1), small(random, 2) * i64::from(!is_real));
        let points: Vec<Vec<_>> = (0..300).map(|_| (0..genus).map(&mut entry).collect()).collect();
        let request = Request::new(53).normalized();
        let batch = tau.evaluate(&points, &request).unwrap();
        assert_eq!((batch.trace().retries, batch.trace().duplication_steps), (0, 0));
        for (together, z) in batch.as_slice().iter().zip(&points).step_by(23) {
            let alone = tau.evaluate([z], &request).unwrap();
            assert_agree(together, &alone.as_slice()[0], 53, &format!("genus {genus}"));
        }
    }
}

#[test]
fn a_batch_takes_a_slower_way_if_its_memory_is_short() {
    let random = &mut Rng::with_seed(6);
    let tau = random_tau(4, random);
    let points: Vec<_> = (0..200).map(|_| random_point(4, random)).collect();
    let roomy = tau.evaluate(&points, &Request::new(53)).unwrap();
    let limits = [2, 3, 5, 8].map(|parts| roomy.trace().estimated_bytes / parts);
    for limit in limits.into_iter().chain([roomy.trace().estimated_bytes]) {
        let tight = tau.evaluate(&points, &Request::new(53).memory_limit(limit)).unwrap();
        for (tight, roomy) in tight.as_slice().iter().zip(roomy.as_slice()) {
            assert_agree(tight, roomy, 52, &format!("{limit} bytes"));
        }
    }
}

#[test]
fn the_points_of_finite_differences_need_no_table_of_derivatives() {
    let random = &mut Rng::with_seed(7);
    let (tau, z) = (random_tau(3, random), random_point(3, random));
    let request = Request::new(40).order(6).memory_limit(8 << 20);
    let [differences, series] = [Algorithm::FiniteDifferences, Algorithm::Summation]
        .map(|algorithm| tau.evaluate([&z], &request.clone().algorithm(algorithm)).unwrap());
    for (left, right) in differences.as_slice().iter().zip(series.as_slice()) {
        assert_agree(left, right, 39, "order 6");
    }
}

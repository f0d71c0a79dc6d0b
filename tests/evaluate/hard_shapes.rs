//! Valid jobs whose shape is hard for the planner, the auxiliary vector or the memory.

use riemann_theta::{
    Algorithm, AuxiliaryVector, Characteristic, ComplexBall, Error, Limit, Number, PeriodMatrix,
    Request, ToNumber, multi_indices,
};

use crate::support::*;

/// `i·diag(…)`, with `off` in all other entries.
fn diagonal(entries: &[&str], off: &str) -> PeriodMatrix {
    symmetric(entries.len(), |j, k| {
        if j == k { format!("{}*i", entries[j]).parse() } else { off.parse() }.unwrap()
    })
}

/// All values of a diagonal matrix are products of values in genus 1.
fn assert_products(points: &[Vec<Number>], request: &Request, bits: u64) {
    let values = diagonal(&["1"; 4], "0").evaluate(points, request).unwrap();
    assert!(values.accuracy_met() && values.trace().hard_steps > 0);
    let line = period_matrix("i");
    for (point, z) in points.iter().enumerate() {
        let factors = line.evaluate(z.iter().map(|entry| [entry]), &all(bits + 20)).unwrap();
        for index in 0..256 {
            let characteristic = Characteristic::from_index(4, index).unwrap();
            let halves = characteristic.a().into_iter().zip(characteristic.b());
            let factors = halves
                .enumerate()
                .map(|(k, (a, b))| factors.get(k, usize::from(2 * a + b)).unwrap().value());
            let found = values.get(point, index).unwrap().value();
            assert_agree(found, &product(factors, bits + 20), bits, "a product");
        }
    }
}

#[test]
fn points_that_no_single_auxiliary_vector_serves_are_split() {
    let point = |last: Number| vec![Number::zero(), Number::zero(), Number::zero(), last];
    let mut points: Vec<_> =
        (0..124).map(|k| point(fraction(k, 248).to_number().unwrap())).collect();
    assert_products(&points, &all(128).auxiliary_vector(AuxiliaryVector::Deterministic), 128);
    // Each of these defeats one of the four vectors of the default seed.
    let spoilers = ["-0.608218643420", "-0.677067394178", "-1.650663140759", "-1.764234976279"];
    points.extend(spoilers.map(|last| point(last.parse().unwrap())));
    assert_products(&points, &all(500), 500);
}

#[test]
fn pivots_that_grow_without_a_gap_need_little_memory() {
    let entries = ["1", "1", "1", "3.9", "15", "58", "225", "875", "3400"];
    let request = Request::new(10_000).memory_limit(100_000_000);
    let found = diagonal(&entries, "0").constants(&request).unwrap().into_vec();
    let factors = entries.map(|entry| diagonal(&[entry], "0").theta([0], 10_020).unwrap());
    assert_agree(&found[0], &product(&factors, 10_020), 10_000, "graded pivots");
}

#[test]
fn axes_with_a_single_slice_cost_no_lattice_points() {
    let entries = ["1", "1", "1", "5e2", "3e5", "2e8", "2e11", "3e14", "6e17"];
    for bits in [10_000, 100_000] {
        let [whole, block] = [9, 6].map(|genus| {
            diagonal(&entries[..genus], "1/7").constants(&Request::new(bits)).unwrap()
        });
        assert_agree(&whole.as_slice()[0], &block.as_slice()[0], bits, "the leading block");
        let [whole, block] = [whole.trace(), block.trace()];
        assert!(whole.lattice_points <= 2 * block.lattice_points, "{whole:?} {block:?}");
    }
}

/// `∂^ν` of a product of functions of one variable each.
fn assert_derivatives_are_products(entries: &[&str], z: &[&str], order: usize, limit: u64) {
    let request = Request::new(10).order(order).normalized().memory_limit(limit);
    let values = diagonal(entries, "0").evaluate([z], &request).unwrap();
    assert!(values.accuracy_met());
    let line = |(entry, z): (&&str, &&str)| {
        let request = Request::new(900).order(order).normalized();
        diagonal(&[entry], "0").evaluate([[z]], &request).unwrap().into_vec()
    };
    let lines: Vec<Vec<ComplexBall>> = entries.iter().zip(z).map(line).collect();
    for (found, index) in values.as_slice().iter().zip(multi_indices(z.len(), order).unwrap()) {
        let expected = product(lines.iter().zip(index).map(|(line, k)| &line[k]), 900);
        assert_agree(found, &expected, 10, "a derivative");
    }
}

#[test]
fn high_orders_need_no_tables_of_products() {
    assert_derivatives_are_products(&["1"; 4], &["0"; 4], 40, 400 << 20);
    // With a change of variables, a Gaussian factor and a shift by periods.
    assert_derivatives_are_products(&["2", "0.1", "1"], &["0.3", "0.1", "3i"], 24, 40 << 20);
}

#[test]
fn a_sum_in_high_genus_counts_its_whole_tree() {
    let tau = diagonal(&["1"; 16], "0.1");
    for (order, limit) in [(2, 1 << 30), (7, 4 << 30), (12, 4 << 30)] {
        let request = Request::new(16).order(order).algorithm(Algorithm::Summation);
        let refused = tau.constants(&request.memory_limit(limit));
        assert!(matches!(refused, Err(Error::LimitExceeded { limit: Limit::Memory, .. })));
    }
}

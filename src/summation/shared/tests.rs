//! The tail and the fixed-point errors of a shared sum against the true error.

use super::block::Block;
use super::expansion::{Entry, Factor};
use super::monomial::Monomial;
use super::sum_in_layout;
use crate::ball::{Ball, ComplexBall};
use crate::cost::shared::{Basis, Field, Kernel, Layout};
use crate::reduced::sample::{Sample, share_of_radius};
use crate::reduced::{Point, Target};
use crate::summation::sum;

/// The point of `sample`, the origin, and others made of its parts.
fn points(sample: &Sample, field: Field, bits: u64) -> Vec<Point> {
    let changes: [fn(&ComplexBall) -> ComplexBall; 5] = [
        |_| ComplexBall::zero(),
        |z| z.re.clone().into(),
        |z| z.im.clone().into(),
        |z| z.clone(),
        |z| z.conj(),
    ];
    let point = |change: &fn(&ComplexBall) -> ComplexBall| {
        let z = sample.z.iter().map(change).collect();
        Point::new(&sample.period, z, sample.point(bits).order, bits).unwrap()
    };
    changes[..if field == Field::Real { 3 } else { 5 }].iter().map(point).collect()
}

/// Asserts enclosure and accuracy, and returns the largest share of a radius that is true error.
fn share(seed: u64, genus: usize, order: usize, field: Field, bits: u64) -> f64 {
    let sample = Sample::random(seed, genus, 1.0 + (seed % 4) as f64, order);
    let problem = sample.problem(Target::One { a: 0, b: seed as usize % (1 << genus) });
    let truth = sum(&problem, &points(&sample, field, bits + 32)).unwrap().concat();
    let share = |(basis, kernel)| {
        let layout = Layout { basis, inner: 1 + seed as usize / 2 % genus, kernel };
        let balls = sum_in_layout(&problem, &points(&sample, field, bits), Some(layout));
        let balls = balls.unwrap().concat();
        let widest = balls.iter().map(ComplexBall::radius).max().unwrap().log2();
        assert!(widest < 2.0 - bits as f64, "seed {seed}, {field:?}, {layout:?}: 2^{widest}");
        share_of_radius(&balls, &truth)
    };
    let kernels = |basis| [Kernel::Dot, Kernel::Block].map(|kernel| (basis, kernel));
    [Basis::Trigonometric, Basis::Exponential]
        .into_iter()
        .flat_map(kernels)
        .map(share)
        .fold(0.0, f64::max)
}

#[test]
fn the_tail_covers_the_true_error() {
    for (field, order, least) in [
        (Field::Real, 0, 0.3),
        (Field::Complex, 0, 0.03),
        (Field::Real, 1, 0.03),
        (Field::Complex, 3, 0.001),
    ] {
        let shares = (0..20).map(|seed| share(seed, 1 + seed as usize % 5, order, field, 12));
        // Rounding errors are 50 bits further down, and could not account for this.
        let largest = shares.fold(0.0, f64::max);
        assert!(largest > least, "{field:?} at order {order}: {largest}");
    }
}

#[test]
fn every_layout_reaches_the_accuracy_on_both_sides_of_a_word() {
    for (seed, bits) in (0..24).zip([40, 55, 66, 130].into_iter().cycle()) {
        for field in [Field::Real, Field::Complex] {
            share(seed, 2 + seed as usize % 3, seed as usize / 8, field, bits);
        }
    }
}

#[test]
fn a_block_covers_what_it_cuts_off_either_factor() {
    const LENGTH: usize = 40;
    let long = |k: usize| Ball::from(k as i64 + 41).div_unchecked(&97.into(), 300).midpoint();
    let short = |k: usize| Ball::from(k as i64 + 41).mul_pow2(-7);
    let kinds: [&dyn Fn(usize) -> Ball; 2] = [&long, &short];
    for field in [Field::Real, Field::Complex] {
        for (coefficient, monomial) in [(kinds[0], kinds[1]), (kinds[1], kinds[0])] {
            let imaginary = |k| if field == Field::Real { Ball::zero() } else { monomial(k + 1) };
            let values: Vec<_> =
                (0..LENGTH).map(|k| ComplexBall::new(monomial(k), imaginary(k))).collect();
            let coefficients: Vec<_> = (0..LENGTH)
                .map(|k| ComplexBall::new(coefficient(k), -coefficient(k + 2)))
                .collect();
            let truth = ComplexBall::dot(&coefficients, &values, 999);

            let entry = |(column, coefficient)| (Entry { column, coefficient }, 0.0);
            let mut rows = [coefficients.into_iter().enumerate().map(entry).collect()];
            let columns = [Factor { monomial: Monomial::ONE, parent: None, size: 0.0 }; LENGTH];
            let block = Block::take(&mut rows, 1.0, &columns, &[0.0; LENGTH], 48, field);
            assert!(rows[0].is_empty());
            let mut points = block.points(1);
            block.push(&mut points, &values);
            let sums = block.multiply(points, 200);
            assert!(sums[0].radius().log2() < -48.0);
            let share = share_of_radius(&sums, &[truth]);
            assert!(share > 0.1, "{field:?}: {share}");
        }
    }
}

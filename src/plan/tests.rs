//! Each error term of the drivers against the true error, at accuracies so low that it dominates.

use super::strategy::{Plan, Strategy};
use crate::ball::{ComplexBall, Magnitude};
use crate::error::{Error, Limit};
use crate::meter::Meter;
use crate::reduced::sample::{Sample, share_of_radius};
use crate::reduced::{Power, Target};

impl Sample {
    fn solve(&self, strategy: &Strategy, target: Target, bits: u64) -> Vec<ComplexBall> {
        strategy.solve(&self.problem(target), &[self.point(bits)]).unwrap().remove(0)
    }

    fn scale_bits(&self) -> f64 {
        self.point(0).sizes.scale(0).log2()
    }

    fn truth(&self, target: Target) -> Vec<ComplexBall> {
        self.solve(&Strategy::Direct(Plan::Sum, Power::First), target, 120)
    }
}

#[test]
fn tails_of_sums_and_of_lowerings_cover_the_true_error() {
    let lower = Plan::Lower { inner: 1, plan: Plan::Sum.into() };
    for (plan, stretch) in [(Plan::Sum, 1.0), (lower, 2.0)] {
        for order in 0..=3 {
            let strategy = Strategy::Direct(plan.clone(), Power::First);
            let share = |seed| {
                let sample = Sample::random(seed, 2 + seed as usize % 2, stretch, order);
                let balls = sample.solve(&strategy, Target::All, 12);
                assert!(balls.iter().all(|ball| ball.radius().log2() < sample.scale_bits() - 9.0));
                share_of_radius(&balls, &sample.truth(Target::All))
            };
            // Rounding errors are a few bits further down, and could not account for this.
            let largest = (0..12).map(share).fold(0.0, f64::max);
            assert!(
                largest > 0.2 / 8f64.powi(order as i32),
                "{plan:?} at order {order}: {largest}"
            );
        }
    }
}

#[test]
fn every_driver_stops_at_the_memory_limit_without_an_estimate() {
    let descend = |duplications| Plan::Descend { duplications, top: Plan::Sum.into() };
    let lower = Plan::Lower { inner: 1, plan: Plan::Sum.into() };
    let one = Target::One { a: 0, b: 0 };
    for (strategy, target, bits) in [
        (Strategy::Direct(Plan::Sum, Power::First), one, 400),
        (Strategy::Direct(Plan::SharedSum, Power::First), one, 200),
        (Strategy::Direct(descend(4), Power::First), Target::All, 64),
        (Strategy::Direct(lower, Power::First), one, 100),
        (Strategy::Differences(descend(4), Power::First), Target::All, 16),
    ] {
        let mut sample = Sample::random(1, 4, 1.0, 1);
        sample.supervisor.meter = Meter::new(100_000, 0);
        let stopped = strategy.solve(&sample.problem(target), &[sample.point(bits)]);
        let error = stopped.expect_err("the limit is too low");
        assert!(
            matches!(error, Error::LimitExceeded { limit: Limit::Memory, allowed: 100_000, .. }),
            "{strategy:?}"
        );
    }
}

#[test]
fn a_descent_without_any_provable_sign_ends_in_a_sum() {
    let mut sample = Sample::random(2, 2, 1.0, 0);
    let truth = sample.truth(Target::All);
    // The bound on the arguments of the terms is then over half a radian.
    sample.z[0].re.add_error(&Magnitude::power_of_two(-7));
    let descent = Plan::Descend { duplications: 3, top: Plan::Sum.into() };
    let balls = sample.solve(&Strategy::Direct(descent, Power::First), Target::All, 64);
    assert!(
        balls
            .iter()
            .zip(&truth)
            .all(|(ball, truth)| ball.contains(truth) && ball.radius().log2() < -2.0)
    );
    assert_eq!(sample.supervisor.finish().duplication_steps, 0);
}

#[test]
fn the_aliasing_bound_covers_the_true_error() {
    for order in 1..=3 {
        let share = |seed| {
            let sample = Sample::random(seed, 1 + seed as usize % 2, 1.0, order);
            let balls =
                sample.solve(&Strategy::Differences(Plan::Sum, Power::First), Target::All, 24);
            assert!(balls.iter().all(|ball| ball.radius().log2() < sample.scale_bits() - 22.0));
            share_of_radius(&balls, &sample.truth(Target::All))
        };
        let largest = (0..8).map(share).fold(0.0, f64::max);
        assert!(largest > 1e-4, "order {order}: {largest}");
    }
}

//! The last steps of a descent, where they need no square root.

use super::duplication::Convolution;
use crate::ball::ComplexBall;
use crate::error::Error;
use crate::reduced::{Answer, Point, ReducedProblem, Scale, Solver, Target};

/// `θ_{0,b}(z, τ) = Σ_a (−1)^(aᵀb)·θ_{a,0}(2z, 4τ)`, from what `solver` gives two levels up.
pub(crate) fn quadruple(
    problem: &ReducedProblem,
    points: &[Point],
    solver: &dyn Solver,
) -> Result<Vec<Answer>, Error> {
    let halved = |point: &Point| {
        let z = point.z.iter().map(|entry| entry.mul_pow2(-1)).collect();
        // A coefficient of order k is then multiplied by 2^k.
        Point::new(problem.period, z, point.order, point.bits + point.order as u64)
    };
    let halved: Vec<_> = points
        .iter()
        .map(halved)
        .collect::<Option<_>>()
        .ok_or(Error::NoConvergence { stage: "halving z" })?;
    let answers = solver.solve(
        &ReducedProblem { level: problem.level + 2, target: Target::Cosets, ..*problem },
        &halved,
    )?;
    let b = problem.target.characteristic(0, problem.genus()).1;
    let add_up = |(point, cosets): (&Point, Vec<ComplexBall>)| {
        let length = problem.series.length(point.order);
        let mut sums = ComplexBall::zeros(length);
        for (index, mut term) in cosets.into_iter().enumerate() {
            term.mul_i_pow_in_place(2 * i64::from(((index / length) & b).count_ones()));
            sums[index % length].add_in_place(&term, point.bits + 8 + problem.genus() as u64);
        }
        problem.series.rescale(&mut sums, length, 1);
        sums
    };
    Ok(halved.iter().zip(answers).map(add_up).collect())
}

/// θ² by the duplication formula, from what `solver` gives one level up.
pub(crate) fn squares(
    problem: &ReducedProblem,
    points: &[Point],
    solver: &dyn Solver,
) -> Result<Vec<Answer>, Error> {
    // A square is a sum of 2^g products, each with two errors and a factor up to about 2.
    let guard = problem.genus() as u64 + 2;
    let mut needed: Vec<_> = points
        .iter()
        .map(|point| Point { bits: point.bits + guard + point.order as u64, ..point.clone() })
        .collect();
    let most_bits = Point::most_bits(&needed);
    let constants = needed
        .iter()
        .position(|point| point.is_origin() && point.order == 0)
        .unwrap_or_else(|| {
            needed.push(Point::origin(problem.genus(), most_bits));
            points.len()
        });
    needed[constants].bits = most_bits;
    let mut upper = solver.solve(
        &ReducedProblem { level: 1, target: Target::Cosets, scale: Scale::Shifted, ..*problem },
        &needed,
    )?;
    for (answer, point) in upper.iter_mut().zip(&needed) {
        problem.series.rescale(answer, problem.series.length(point.order), 1);
    }
    let _answers = problem.lease_answers(points, guard)?;
    let square = |(left, point): (&Vec<_>, &Point)| {
        Convolution { problem, left, right: &upper[constants], precision: point.bits }.direct(None)
    };
    upper.iter().zip(&needed).take(points.len()).map(square).collect()
}

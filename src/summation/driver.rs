//! The summation algorithm from end to end.

use super::accumulator::{Accumulator, Classes};
use super::cut::{Cut, reference_depths};
use super::hadamard::hadamard;
use super::tables::{Demands, Tables};
use super::tree::Tree;
use crate::ball::ComplexBall;
use crate::cost::{self, constants::LISTING_NANOSECONDS};
use crate::error::Error;
use crate::jet::factorial;
use crate::lattice::CosetGroup;
use crate::reduced::{Answer, Point, ReducedProblem, Target};

/// Solves a reduced problem at each point by summation.
pub(crate) fn sum(problem: &ReducedProblem, points: &[Point]) -> Result<Vec<Answer>, Error> {
    let (genus, supervisor) = (problem.genus(), problem.supervisor);
    let halvings = u32::from(matches!(problem.target, Target::One { a: 0, .. }));
    let listing_nanoseconds = (points.len() << genus) as f64 * LISTING_NANOSECONDS;
    let list = |index| list(problem, &points[index], halvings);
    let listings = supervisor.map(points.len(), listing_nanoseconds, list)?;
    let count: u64 = listings.iter().map(|(tree, _)| tree.points()).sum();
    supervisor.record(|trace| trace.lattice_points += count);

    // Each coset has its own sum, and its own bits where those are added up later.
    let cosets = problem.target.cosets().list(genus).len() as u64;
    let guard = |(tree, cut): &(Tree, Cut)| {
        guard_bits(tree.points().div_ceil(cosets), cut, genus, halvings)
    };
    let guard = listings.iter().map(guard).max().unwrap_or(0);
    let demands = Demands::new(listings.iter().map(|(tree, _)| tree), genus.max(2), guard);
    let most_bits = Point::most_bits(points);
    let _tables = supervisor.meter.lease(demands.bytes(points.len()))?;
    let _answers = problem.lease_answers(points, guard)?;
    let tables = Tables::new(problem, points, demands, halvings)?;

    supervisor.map(points.len(), count as f64 * cost::mul(most_bits as f64 / 2.0), |index| {
        let (point, (tree, cut)) = (&points[index], &listings[index]);
        let largest =
            tree.roots().iter().map(|node| u64::from(node.bits)).fold(point.bits, u64::max);
        let (length, precision) = (problem.series.length(point.order), largest + guard);
        let accumulator = Accumulator {
            tree,
            tables: &tables,
            supervisor,
            monomials: &problem.series.monomials,
            order: point.order,
            length,
            classes: Classes::of_target(problem.target),
            stride: 2 >> halvings,
            precision,
        };
        let mut moments = accumulator.moments(&tables.linear[index])?;
        // In genus 1 the padding axis only ever takes the class 0.
        moments.truncate(problem.target.count(genus) * length);
        if point.is_origin() && problem.target.characteristic(0, genus).0 == 0 {
            moments[0].add_in_place(&ComplexBall::one().mul_pow2(-1), precision);
        }
        let mut answer = match problem.target {
            Target::All => combine_classes(problem, moments, length, precision)?,
            _ => moments,
        };
        finish_series(problem, point, &mut answer, halvings, precision);
        cut.complete(problem, point, &mut answer);
        Ok(answer)
    })
}

/// The terms to sum at one point, and the bound on the others.
fn list<'a>(
    problem: &ReducedProblem<'a>,
    point: &Point,
    halvings: u32,
) -> Result<(Tree<'a>, Cut), Error> {
    let (genus, supervisor) = (problem.genus(), problem.supervisor);
    let cosets = problem.target.cosets().list(genus).len();
    let count = CosetGroup::count_for(cosets);
    if count > 1 {
        // The point keeps what this finds, so that no two groups search for it.
        reference_depths(problem, point, 0, problem.target.cosets())?;
    }
    let mut groups = supervisor.map(count, cosets as f64 * LISTING_NANOSECONDS, |index| {
        let mut tree = Tree::new(genus, halvings, &supervisor.meter);
        let cut = Cut::of_group(problem, point, 0, CosetGroup { index, count }, &mut tree)?;
        tree.close(genus);
        Ok((tree, cut))
    })?;
    let (mut tree, mut cut) = groups.remove(0);
    for (more, next) in groups {
        tree.append(more);
        cut.append(next);
    }
    // The tree has gaps if memory ran out.
    supervisor.meter.check().map(|()| (tree, cut))
}

/// A term is a chain of about 3·Σ|m_i| products, less two for the first step along each axis, and
/// each can cost a rectangle half a bit. Adding up the terms costs log2 of their number, and 6 bits
/// leave room for the exponentials.
fn guard_bits(terms: u64, cut: &Cut, genus: usize, halvings: u32) -> u64 {
    let products = ((1.5 * cut.extent) as u64 >> halvings).saturating_sub(genus as u64);
    6 + u64::from((terms + 1).ilog2()) + products
}

/// From the sums `Σ (m/2^halvings)^ν·term` to Taylor coefficients.
pub(super) fn finish_series(
    problem: &ReducedProblem,
    point: &Point,
    answer: &mut [ComplexBall],
    halvings: u32,
    precision: u64,
) {
    let length = problem.series.length(point.order);
    for index in
        (1..length).filter(|&index| problem.series.monomials.get(index).iter().any(|&k| k > 1))
    {
        let divisor = ComplexBall::from(&factorial(problem.series.monomials.get(index)));
        for coefficient in answer.iter_mut().skip(index).step_by(length) {
            *coefficient = coefficient.div_unchecked(&divisor, precision);
        }
    }
    problem.series.rescale(answer, length, halvings);
}

/// From the sums over each `m mod 4` to all characteristics: with `m ≡ a + 2k`, a term enters
/// θ_{a,b} with the factor `i^(mᵀb) = i^(aᵀb) · (−1)^(kᵀb)`.
fn combine_classes(
    problem: &ReducedProblem,
    mut moments: Vec<ComplexBall>,
    length: usize,
    precision: u64,
) -> Result<Vec<ComplexBall>, Error> {
    let genus = problem.genus();
    let spread =
        |mask: usize| (0..genus).map(|axis| (mask >> axis & 1) << (2 * axis)).sum::<usize>();
    let mut answer = Vec::with_capacity(moments.len());
    for position in 0..1 << (2 * genus) {
        let (a, k) = Target::All.characteristic(position, genus);
        let class = spread(a) | spread(k) << 1;
        answer.extend(moments[class * length..][..length].iter_mut().map(std::mem::take));
    }
    let nanoseconds = (answer.len() * genus) as f64 * cost::add(precision as f64);
    problem.supervisor.each_chunk(&mut answer, length << genus, nanoseconds, |a, rows| {
        hadamard(rows, length, precision);
        for (index, coefficient) in rows.iter_mut().enumerate() {
            coefficient.mul_i_pow_in_place((a & (index / length)).count_ones().into());
        }
        Ok(())
    })?;
    Ok(answer)
}

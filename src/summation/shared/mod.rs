//! Sums one series at many points, as a polynomial that they share. It wins for a batch at low
//! precision, and most where the points are real.
//!
//! The terms in one ellipsoid (`support`) add up to a polynomial in two variables for each axis
//! (`monomial`): the cosine and the sine (`trigonometric`), or the exponential and its inverse
//! (`exponential`). Each monomial is a *column* times a *row* (`expansion`). A point takes one
//! product for each column and each row (`products`), and then only dot products (`table`). The
//! many small coefficients meet all points at once, in one product of matrices whose entries fit a
//! machine word (`block`).

mod block;
mod expansion;
mod exponential;
mod gaussian;
mod monomial;
mod products;
mod sizes;
mod slopes;
mod support;
mod table;
#[cfg(test)]
mod tests;
mod trigonometric;

use exponential::Laurent;
use monomial::MAX_AXES;
use sizes::Sizes;
use slopes::Slopes;
use support::Support;
use table::Table;
use trigonometric::Hull;

use super::driver::{finish_series, sum};
use crate::cost::constants::RATES;
use crate::cost::shared::{Basis, Layout, SharedWork};
use crate::error::Error;
use crate::reduced::{Answer, Point, ReducedProblem, Target};

/// Whether a shared sum is worth estimating. Beyond these limits the polynomial has many more
/// terms than any one point needs.
pub(crate) fn can_share(pivots: &[f64], level: u32, target: Target, bits: f64) -> bool {
    level == 0
        && matches!(target, Target::One { a: 0, .. })
        && pivots.len() <= MAX_AXES
        && pivots.iter().all(|&pivot| pivot > 0.1)
        && pivots.iter().sum::<f64>() <= 48.0
        && bits <= 1024.0
}

/// Solves a problem that [`can_share`].
pub(crate) fn shared_sum(problem: &ReducedProblem, points: &[Point]) -> Result<Vec<Answer>, Error> {
    sum_in_layout(problem, points, None)
}

/// The fastest layout is taken unless one is `forced`.
fn sum_in_layout(
    problem: &ReducedProblem,
    points: &[Point],
    forced: Option<Layout>,
) -> Result<Vec<Answer>, Error> {
    let supervisor = problem.supervisor;
    let slopes = Slopes::new(points);
    let Some(support) = Support::new(problem, points, &slopes)? else {
        return sum(problem, points);
    };
    // A Taylor coefficient is at most 2^order times its sum.
    let order = problem.series.monomials.order();
    let sizes = Sizes::new(&slopes, Point::most_bits(points) + order as u64, support.terms.len());
    let work = SharedWork {
        genus: problem.genus(),
        order,
        series_length: problem.series.monomials.len() as f64,
        bits: sizes.bits as f64,
        field: sizes.field,
        depth: support.depth,
        points: points.len() as f64,
        // The other half is for the support, its monomials and the answers.
        room: supervisor.meter.room as f64 / 2.0,
    };
    let layouts: Vec<_> = match forced {
        Some(layout) => vec![(layout.basis, layout.inner)],
        None => work.candidates().collect(),
    };
    let is_trigonometric = layouts.iter().any(|&(basis, _)| basis == Basis::Trigonometric);
    let hull = is_trigonometric.then(|| Hull::new(problem, &support.terms, &sizes)).transpose()?;
    let exponential = layouts.iter().find(|&&(basis, _)| basis == Basis::Exponential);
    let laurent = exponential.map(|&(_, inner)| Laurent::new(&support.terms, &slopes, inner));
    let shape = |&(basis, inner): &(Basis, usize)| {
        let shape = match basis {
            Basis::Trigonometric => hull.as_ref()?.shape(inner),
            Basis::Exponential => laurent.as_ref()?.shape(),
        };
        Some((basis, inner, shape))
    };
    let (layout, shape, each) = work.fastest(&RATES, &mut layouts.iter().filter_map(shape));
    let layout = forced.unwrap_or(layout);
    supervisor.record(|trace| trace.lattice_points += shape.terms as u64 * points.len() as u64);

    let _answers = problem.lease_answers(points, sizes.guard)?;
    let _table = supervisor.meter.lease(work.table_bytes(layout, shape))?;
    let expansion = match (hull, laurent.filter(|_| layout.basis == Basis::Exponential)) {
        (_, Some(laurent)) => laurent.expand(problem, &sizes)?,
        (Some(hull), None) => hull.expand(problem, &support.terms, &sizes, layout.inner)?,
        (None, None) => unreachable!("the layout is one of the candidates"),
    };
    let table = Table::new(expansion, &sizes, layout);

    let groups: Vec<_> = points.chunks(layout.kernel.points_at_once()).collect();
    let answers = supervisor.map(groups.len(), each * points.len() as f64, |group| {
        let points = groups[group];
        let _held = supervisor.meter.lease(work.point_bytes(layout, shape))?;
        let mut answers = table.moments(problem, points);
        for (answer, point) in answers.iter_mut().zip(points) {
            finish_series(problem, point, answer, 1, table.precision);
            answer.iter_mut().for_each(|coefficient| coefficient.add_error(&support.tail));
            if point.is_origin() {
                problem.clear_odd(answer, problem.series.length(point.order));
            }
        }
        supervisor.advance(each * points.len() as f64);
        Ok(answers)
    })?;
    Ok(answers.into_iter().flatten().collect())
}

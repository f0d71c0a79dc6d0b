//! The stages of an evaluation, in order.

use super::check::CheckedRequest;
use super::inexact::RadiusEffects;
use super::planning::Planned;
use super::refine::{Attempt, refine};
use super::request::Request;
use super::short;
use super::values::Values;
use crate::ball::{ComplexBall, Magnitude};
use crate::error::Error;
use crate::number::Number;
use crate::parallel::pooled;
use crate::transport::{PointValues, PreparedTau, pull_back};

pub(super) fn evaluate(
    tau: &PreparedTau,
    points: &[Vec<Number>],
    request: &Request,
) -> Result<Values, Error> {
    let checked = CheckedRequest::new(tau, points, request)?;
    let batches: Vec<_> = points.chunks(checked.footprint.batch_points).collect();
    let batch = |index| evaluate_batch(&checked, batches[index], index);
    let (supervisor, nanoseconds) = (&checked.supervisor, checked.footprint.shared_nanoseconds);
    let results = supervisor.within_memory(|| supervisor.map(batches.len(), nanoseconds, batch))?;
    let (monomials, trace) = (checked.series.monomials, checked.supervisor.finish());
    let results = results.into_iter().flatten();
    Ok(Values::new(request, monomials, points.len(), results, trace))
}

/// The values at the midpoints, widened by the effect of the radii.
fn evaluate_batch(
    checked: &CheckedRequest,
    points: &[Vec<Number>],
    index: usize,
) -> Result<Vec<PointValues>, Error> {
    if let Some(results) = short::try_batch(checked, points, index)? {
        return Ok(results);
    }
    let functions = checked.functions();
    let RadiusEffects { perturbations, goals, planned } = RadiusEffects::new(checked, points)?;
    let mut results = solve_midpoints(checked, points, &goals, index, planned)?;
    for ((result, z), perturbation) in results.iter_mut().zip(points).zip(&perturbations) {
        if let Some(perturbation) = perturbation {
            perturbation.widen(&functions, result)?;
        }
        functions.clear_odd(z, &mut result.values);
    }
    Ok(results)
}

/// The way from exact points to their values, each to its number of bits in `goals`. The first
/// attempt follows `first_plan`, if there is one.
fn solve_midpoints(
    checked: &CheckedRequest,
    points: &[Vec<Number>],
    goals: &[u64],
    batch: usize,
    mut first_plan: Option<Planned>,
) -> Result<Vec<PointValues>, Error> {
    let (functions, supervisor) = (checked.functions(), &checked.supervisor);
    let unit = checked.request.unit();
    refine("evaluation", 0, |extra, round| {
        let bits: Vec<_> = goals.iter().map(|bits| bits + extra).collect();
        let planned = match first_plan.take() {
            None => Planned::new(checked, points, &bits)?,
            given => given,
        };
        let Some(planned) = planned else {
            return solve_halves(checked, points, goals, batch).map(Attempt::Done);
        };
        announce(checked, &planned, batch, round);
        let results = pooled(planned.estimate.nanoseconds, || {
            let answers = planned.solve(checked)?;
            pull_back(&functions, &planned.input, points, answers, unit, supervisor)
        })?;
        Ok(verify(results, goals, round))
    })
}

fn solve_halves(
    checked: &CheckedRequest,
    points: &[Vec<Number>],
    goals: &[u64],
    batch: usize,
) -> Result<Vec<PointValues>, Error> {
    let half = points.len() / 2;
    let mut results = solve_midpoints(checked, &points[..half], &goals[..half], batch, None)?;
    results.extend(solve_midpoints(checked, &points[half..], &goals[half..], batch, None)?);
    Ok(results)
}

/// Tells the supervisor of the work ahead. The first batch speaks for all, but for their retries.
fn announce(checked: &CheckedRequest, planned: &Planned, batch: usize, round: u32) {
    let (supervisor, nanoseconds) = (&checked.supervisor, planned.estimate.nanoseconds);
    if round > 0 {
        supervisor.record(|trace| trace.retries += 1);
        supervisor.expect(nanoseconds);
    } else if batch == 0 {
        supervisor.expect(nanoseconds * checked.batch_count as f64);
    }
}

/// Accepts results whose radii keep the promise for their `goals`.
fn verify(results: Vec<PointValues>, goals: &[u64], round: u32) -> Attempt<Vec<PointValues>> {
    let shortfall = |(result, &bits): (&PointValues, &u64)| {
        if !result.values.iter().all(ComplexBall::is_finite) {
            return Some(u64::MAX);
        }
        let widest: &Magnitude = result.values.iter().map(ComplexBall::radius).max()?;
        let allowed = result.tolerance(bits);
        (*widest > allowed).then(|| widest.div(&allowed).exponent().max(1) as u64)
    };
    match results.iter().zip(goals).filter_map(shortfall).max() {
        None => Attempt::Done(results),
        // A huge shortfall is a root that lost all its accuracy, and says little.
        Some(bits) => Attempt::Raise(bits.min(64 << round) + (8 << round)),
    }
}

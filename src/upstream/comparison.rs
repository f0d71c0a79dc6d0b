//! Judging our values by the references.

use std::collections::BTreeSet;

use super::call::check_shapes;
use super::input::{Input, MAX_GUARD_BITS, Question};
use super::reference::{Oracle, Reference};
use super::report::Report;
use super::routines::Routine;
use crate::ball::{Ball, ComplexBall, Magnitude, check_length};
use crate::error::Error;
use crate::evaluate::{Characteristics, PeriodMatrix, Request, Values};
use crate::jet::coefficient_count;
use crate::number::ToNumber;
use crate::supervisor::{Cancellation, Trace};

/// A reference's first precision exceeds the request by this many bits.
const FIRST_EXTRA_BITS: u64 = 40;

/// How often one reference runs at one point before the next is tried.
const ATTEMPTS: usize = 4;

/// A ball that can judge is this many bits tighter than the promise.
const INFORMATIVE_BITS: i64 = 16;

/// Upstream's precision is absolute. Where it lacks more bits than this and than twice those asked
/// for, a later reference is the cheaper way to them.
const AFFORDABLE_EXTRA_BITS: u64 = 256;

/// Evaluates with this library and with a [`Reference`], and checks that the balls overlap and that
/// ours keep the promise, whose factor is computed afresh.
///
/// The reference's precision is raised until its balls are much tighter than the promise, and have
/// the digits that ours have. If that fails, the next reference is tried. For inexact input they
/// run at exact points: the midpoint and two corners, each of whose values our ball must meet.
///
/// # Errors
///
/// Those of [`PeriodMatrix::evaluate`], and [`Error::InvalidArgument`] for logarithms and directional
/// derivatives. A job that is too large for every reference is no error, but
/// [`Verdict::Unjudged`](super::Verdict::Unjudged).
pub fn compare(
    tau: &PeriodMatrix,
    points: impl IntoIterator<Item: IntoIterator<Item: ToNumber>>,
    request: &Request,
) -> Result<Report, Error> {
    let input = Input::new(tau, points, request)?;
    judge_values(&input, &tau.evaluate(&input.points, request)?, None)
}

/// As [`compare`], for values that you already have, in the order of [`Values::as_slice`]. For exact
/// input their radii must keep the promise.
///
/// ```
/// use riemann_theta::upstream::{Verdict, compare_values};
/// use riemann_theta::{PeriodMatrix, Request};
///
/// let tau: PeriodMatrix = "i".parse()?;
/// let wrong = -tau.theta([0], 64)?;
/// let report = compare_values(&tau, [[0]], &Request::new(64), &[wrong])?;
/// assert_eq!(report.verdict(), Verdict::Disagreed);
/// # Ok::<(), riemann_theta::Error>(())
/// ```
///
/// # Errors
///
/// If the points, the request or the number of values do not fit τ, or past the
/// [limits](crate::limits).
pub fn compare_values(
    tau: &PeriodMatrix,
    points: impl IntoIterator<Item: IntoIterator<Item: ToNumber>>,
    request: &Request,
    values: &[ComplexBall],
) -> Result<Report, Error> {
    let (input, genus) = (Input::new(tau, points, request)?, tau.genus());
    check_shapes(Routine::Public, genus, &input.points, request)?;
    let functions =
        if request.characteristics == Characteristics::All { 1 << (2 * genus) } else { 1 };
    let per_point = coefficient_count(genus, request.order).saturating_mul(functions);
    check_length("the list of values", values.len(), per_point.saturating_mul(input.points.len()))?;
    judge(&input, values, input.is_exact(), None)
}

/// Judges an evaluation by the `only` reference, or else by each in turn.
pub(super) fn judge_values(
    input: &Input,
    values: &Values,
    only: Option<Reference>,
) -> Result<Report, Error> {
    let is_promised = input.is_exact() || values.accuracy_met();
    let report = judge(input, values.as_slice(), is_promised, only)?;
    Ok(Report { trace: values.trace().clone(), ..report })
}

pub(super) fn judge(
    input: &Input,
    ours: &[ComplexBall],
    is_promised: bool,
    only: Option<Reference>,
) -> Result<Report, Error> {
    let mut report = Report {
        value_count: ours.len(),
        disagreements: Vec::new(),
        broken_promises: Vec::new(),
        unjudged: Vec::new(),
        about_zero: Vec::new(),
        informative: false,
        up_to_sign: false,
        radius_log2: f64::NEG_INFINITY,
        upstream_radius_log2: f64::NEG_INFINITY,
        upstream_precision: 0,
        routine: Routine::Public,
        reference: Reference::Public,
        trace: Trace::default(),
    };
    let (mut disagreements, mut unjudged) = (BTreeSet::new(), BTreeSet::new());
    let mut most_failed = 0;
    for (sample_index, sample) in input.exact_samples()?.iter().enumerate() {
        let is_midpoint = sample_index == 0;
        for (point, question) in sample.questions().enumerate() {
            let per_point = ours.len() / sample.points.len();
            let (first, ours) = (point * per_point, &ours[point * per_point..][..per_point]);
            let trial = Trial::hold(question, ours, only)?;
            let relative_log2 = |radius: &Magnitude| radius.div(&trial.factor.abs_lower()).log2();
            for (index, ours) in ours.iter().enumerate() {
                let (position, theirs) = (first + index, trial.theirs.get(index));
                if is_midpoint {
                    report.radius_log2 = report.radius_log2.max(relative_log2(ours.radius()));
                    let is_significant = sample.request.is_relative()
                        && ours.radius().mul_pow2(sample.request.bits as i64) <= ours.abs_upper();
                    let is_wide = (Ball::from(ours.radius()) - &trial.promise).is_positive();
                    // A value that was told from zero owes its significant bits, however small it is.
                    let owes_digits = sample.request.is_relative() && !ours.contains_zero();
                    if is_promised && (is_wide || owes_digits) && !is_significant {
                        report.broken_promises.push(position);
                    }
                }
                let radius_log2 = theirs.map_or(f64::INFINITY, |ball| relative_log2(ball.radius()));
                report.upstream_radius_log2 = report.upstream_radius_log2.max(radius_log2);
                match theirs {
                    Some(theirs) if !ours.overlaps(theirs) => _ = disagreements.insert(position),
                    Some(theirs) if trial.can_judge(ours, theirs) => {
                        report
                            .about_zero
                            .extend((is_midpoint && theirs.contains_zero()).then_some(position));
                    }
                    _ => _ = unjudged.insert(position),
                }
            }
            report.upstream_precision = report.upstream_precision.max(trial.precision);
            if let Some(reference) = trial.reference.filter(|_| trial.failed >= most_failed) {
                (report.reference, most_failed) = (reference, trial.failed);
            }
        }
    }
    if let Reference::Reduced(routine) = report.reference {
        report.routine = routine;
    }
    report.informative = !ours.is_empty() && unjudged.is_empty();
    report.disagreements.extend(disagreements);
    report.unjudged.extend(unjudged);
    Ok(report)
}

/// What the references say at one point.
struct Trial {
    /// The factor of the promise, to about 64 bits.
    factor: Ball,
    /// The largest radius that the promise allows.
    promise: Ball,
    /// For each value a ball that contradicts ours, or else the tightest; none if none was finite.
    theirs: Vec<ComplexBall>,
    /// The last reference that gave balls, and the highest precision at which any did.
    reference: Option<Reference>,
    precision: u64,
    /// The number of references that could not settle the matter.
    failed: usize,
}

impl Trial {
    /// Runs the references at rising precision until they settle all of `ours` or contradict one.
    fn hold(
        question: Question,
        ours: &[ComplexBall],
        only: Option<Reference>,
    ) -> Result<Self, Error> {
        let (request, bits) = (question.request, question.request.bits);
        let factor =
            if request.normalized { 1.into() } else { question.log_growth(64)?.exp_pi(64) };
        let promise = factor.mul_pow2(-(bits as i64));
        let mut trial =
            Self { factor, promise, theirs: Vec::new(), reference: None, precision: 0, failed: 0 };
        let mut oracle = Oracle::new(question);
        while let Some(reference) = match (only, trial.failed) {
            (None, failed) => oracle.choose(failed, bits + FIRST_EXTRA_BITS),
            (Some(only), failed) => (failed == 0).then_some(only),
        } {
            let is_last = only.is_some() || reference == Reference::DefiningSeries;
            let most = (2 * bits).max(if is_last { MAX_GUARD_BITS } else { AFFORDABLE_EXTRA_BITS });
            let mut extra = FIRST_EXTRA_BITS;
            for attempt in 0..ATTEMPTS {
                if request.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
                    return Err(Error::Cancelled);
                }
                let shortfall = match oracle.values(reference, bits + extra) {
                    Ok(balls) => {
                        (trial.reference, trial.precision) =
                            (Some(reference), trial.precision.max(bits + extra));
                        trial.admit(ours, balls, bits)
                    }
                    Err(Error::Domain { .. }) => 2 * extra,
                    Err(_) => break,
                };
                if shortfall == 0 {
                    return Ok(trial);
                }
                // Where upstream takes the root of a zero, it gains only half of the bits added.
                extra =
                    extra.saturating_add(shortfall.saturating_mul(1 << attempt)).saturating_add(16);
                if extra > most {
                    break;
                }
            }
            trial.failed += 1;
        }
        Ok(trial)
    }

    /// Takes in a reference's balls, and returns the bits that they lack; zero ends the trial.
    fn admit(&mut self, ours: &[ComplexBall], balls: Vec<ComplexBall>, bits: u64) -> u64 {
        let is_contradicted = ours.iter().zip(&balls).any(|(ours, theirs)| !ours.overlaps(theirs));
        if self.theirs.is_empty() {
            self.theirs = balls;
        } else {
            for ((kept, ball), ours) in self.theirs.iter_mut().zip(balls).zip(ours) {
                if ball.radius() < kept.radius() || !ours.overlaps(&ball) {
                    *kept = ball;
                }
            }
        }
        let lacking = ours.iter().zip(&self.theirs).map(|(ours, theirs)| {
            // Where our ball has digits, as many are wanted, up to the bits that were asked for.
            let size = ours.abs_lower();
            let mut wanted = self.coarsest();
            if !size.is_zero() {
                let digits = size.mul_pow2(-(bits as i64)).max(ours.radius().clone());
                wanted = wanted.min(digits).min(size.mul_pow2(-2));
            }
            theirs.radius().div(&wanted).log2().ceil() as u64
        });
        if is_contradicted { 0 } else { lacking.max().unwrap_or(0) }
    }

    /// The largest radius with which a reference can judge.
    fn coarsest(&self) -> Magnitude {
        self.promise.abs_lower().mul_pow2(-INFORMATIVE_BITS)
    }

    fn can_judge(&self, ours: &ComplexBall, theirs: &ComplexBall) -> bool {
        *theirs.radius() <= self.coarsest() && (ours.contains_zero() || !theirs.contains_zero())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::upstream::{Case, Family};

    /// Each reference is used by itself, so that none hides behind another.
    #[test]
    fn every_reference_agrees_and_finds_an_error_below_the_promise() {
        let references = [Reference::Reduced(Routine::Public), Reference::DefiningSeries];
        let families = [Family::FarFromReduced, Family::HiddenProduct, Family::FarPoint];
        for index in 0..150 {
            let Case { tau, request, .. } = Case::generate(5, index);
            let genus = tau.row_count();
            if genus > 3 || request.bits > 300 {
                continue;
            }
            let family = families[index as usize % families.len()];
            let case = Case::sample(family, genus, 1, request.bits, index).unwrap();
            let tau = case.period_matrix().unwrap();
            let input = Input::new(&tau, &case.points, &request).unwrap();
            let mut finer = request.clone();
            finer.bits += 40;
            let values = tau.evaluate(&input.points, &finer).unwrap();
            let error = Ball::from(&values.tolerance(0).unwrap().mul_pow2(30));
            let mut wrong = values.as_slice().to_vec();
            let position = index as usize % wrong.len();
            wrong[position].add_in_place(&error.into(), 1 << 14);
            for reference in references {
                let report = judge_values(&input, &values, Some(reference)).unwrap();
                assert!(report.passed(), "case {index}: {report}");
                let report = judge(&input, &wrong, false, Some(reference)).unwrap();
                assert_eq!(report.disagreements, [position], "case {index}: {report}");
            }
        }
    }
}

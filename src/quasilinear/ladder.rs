//! The descent from `2^duplications·τ` to τ.

use super::duplication::{Convolution, Spectrum};
use super::phases::Quadratic;
use super::schedule::Schedule;
use super::signs::Signs;
use super::track::{CONSTANTS, Ladder, Step, Track};
use crate::ball::ComplexBall;
use crate::cost;
use crate::error::Error;
use crate::lattice::float::power_of_two;

use crate::reduced::{Answer, Point, ReducedProblem, Scale, Solver, Target};
use crate::summation::sum;

/// The values of every track at one level; empty where a track is not needed.
type Layer = Vec<Answer>;

/// Solves `problem` from the values that `top` gives `duplications ≥ 1` levels higher.
pub(crate) fn descend(
    problem: &ReducedProblem,
    points: &[Point],
    duplications: u32,
    top: &dyn Solver,
) -> Result<Layer, Error> {
    let ladder =
        Ladder { problem, quadratic: Quadratic::new(problem.period, problem.level), duplications };
    let _directions = problem.supervisor.meter.lease(ladder.direction_bytes(points.len() + 1))?;
    let Some(Schedule { mut tracks, outputs }) = ladder.schedule(points)? else {
        // Floats cannot prove the signs for any auxiliary vector. The series needs none.
        return sum(problem, points);
    };
    let guard = guard_bits(&tracks, problem.genus(), duplications);
    tracks.iter_mut().for_each(|track| track.point.bits += guard);

    let mut layer = start(problem, &tracks, duplications, top)?;
    // θ_{0,0}(0, τ) = Σ_a θ_{a,0}(0, 4τ) spares one root of the constants at most levels.
    let mut zero_two_up = None;
    for level in (0..duplications).rev() {
        let target = if level == 0 { problem.target } else { Target::Cosets };
        let rung = Rung {
            problem: &ReducedProblem { level: problem.level + level, target, ..*problem },
            tracks: &tracks,
            level: level as usize,
            upper: &layer,
            known_zero: zero_two_up.take().filter(|_| target == Target::Cosets),
        };
        let _layers = problem
            .supervisor
            .meter
            .lease_balls(rung.ball_count(), tracks[CONSTANTS].point.bits)?;
        let lower = rung.compute()?;
        let (precision, upper) = (tracks[CONSTANTS].point.bits, &layer[CONSTANTS]);
        let additions = upper.len() as f64 * cost::add(precision as f64);
        if level > 0 && additions < cost::sqrt(precision as f64) {
            let zero = zero_two_up.insert(ComplexBall::zero());
            upper.iter().for_each(|value| zero.add_in_place(value, precision));
        }
        layer = lower;
    }
    problem.supervisor.record(|trace| trace.duplication_steps += u64::from(duplications));

    // Only the constants can be the answer at several points.
    let last_use = outputs.iter().rposition(|&track| track == CONSTANTS);
    let take = |(index, &track): (usize, &usize)| match track {
        CONSTANTS if Some(index) != last_use => layer[track].clone(),
        _ => std::mem::take(&mut layer[track]),
    };
    Ok(outputs.iter().enumerate().map(take).collect())
}

/// An estimate of the bits that the descent loses. If it is short, the caller tries again.
///
/// In units of the sum of the moduli of its terms, a root multiplies the error by the cancellation
/// in its value. But those sums are up to 2^g times the largest term, and a value that cancels is
/// only one of the many that feed each value of the next level. So the bits are fitted: on seeded
/// input of all families, half of those of each cancellation are seldom too few.
fn guard_bits(tracks: &[Track], genus: usize, duplications: u32) -> u64 {
    let (mut typical, mut worst) = (0.0, 1.0f64);
    for level in 0..duplications as usize {
        let mut loss = 1.0f64;
        for track in tracks {
            match &track.steps[level] {
                Some(Step::Root(Signs { cancellations, .. })) => {
                    loss = loss.max(cancellations.iter().sum::<f64>() / cancellations.len() as f64);
                    worst = cancellations.iter().copied().fold(worst, f64::max);
                }
                Some(Step::Quotient { .. }) => typical += 2.0 / tracks.len() as f64,
                None => {}
            }
        }
        typical += (loss.log2() + 1.0) / 2.0;
    }
    // The smallest square must keep a few bits, however few are asked for.
    let (worst, bits) =
        (worst.log2(), tracks.iter().map(|track| track.point.bits).min().unwrap_or(0));
    let for_signs = (2.0 * worst + 8.0 - bits as f64).max(0.0);
    // Coefficients of order k start 2^(k·duplications) times larger than they end.
    let order = tracks.iter().map(|track| track.point.order).max().unwrap_or(0) as f64;
    let for_order = order * (f64::from(duplications) + worst + 3.0);
    (3.5 + genus as f64 + typical + worst / 2.0 + for_signs + for_order) as u64
}

fn start(
    problem: &ReducedProblem,
    tracks: &[Track],
    duplications: u32,
    top: &dyn Solver,
) -> Result<Layer, Error> {
    let summed: Vec<_> = (0..tracks.len()).filter(|&track| tracks[track].reaches_top).collect();
    let point = |&track: &usize| {
        let mut point = tracks[track].point.clone();
        point
            .summands
            .iter_mut()
            .for_each(|summand| *summand = summed.partition_point(|other| other < summand));
        point
    };
    let top_problem = ReducedProblem {
        level: problem.level + duplications,
        target: Target::Cosets,
        scale: Scale::Shifted,
        ..*problem
    };
    let answers = top.solve(&top_problem, &summed.iter().map(point).collect::<Vec<_>>())?;
    let mut layer = vec![Vec::new(); tracks.len()];
    for (track, mut answer) in summed.into_iter().zip(answers) {
        // Series stay in the variable of the bottom level.
        problem.series.rescale(
            &mut answer,
            problem.series.length(tracks[track].point.order),
            duplications,
        );
        layer[track] = answer;
    }
    Ok(layer)
}

/// One level of the descent.
struct Rung<'a> {
    problem: &'a ReducedProblem<'a>,
    tracks: &'a [Track],
    level: usize,
    upper: &'a Layer,
    /// θ_{0,0}(0) at this level.
    known_zero: Option<ComplexBall>,
}

impl Rung<'_> {
    /// The size of this layer and the one above.
    fn ball_count(&self) -> usize {
        let (problem, tracks) = (self.problem, self.tracks.iter());
        let computed = tracks.filter(|track| track.steps[self.level].is_some());
        let series: usize = computed.map(|track| problem.series.length(track.point.order)).sum();
        let upper: usize = self.upper.iter().map(Vec::len).sum();
        upper + series * problem.target.count(problem.genus())
    }

    fn compute(&self) -> Result<Layer, Error> {
        let (supervisor, tracks) = (self.problem.supervisor, self.tracks);
        let precision = tracks[CONSTANTS].point.bits;
        let nanoseconds =
            (tracks.len() << self.problem.genus()) as f64 * cost::sqrt(precision as f64);
        let is_root = |track: usize| matches!(tracks[track].steps[self.level], Some(Step::Root(_)));
        let mut extended = None;
        for track in (0..tracks.len()).filter(|&track| is_root(track)) {
            extended =
                extended.max(self.transform_precision(&self.convolution(track, CONSTANTS), track)?);
        }
        let constants = extended
            .map(|precision| Spectrum::new(self.problem, &self.upper[CONSTANTS], precision));

        let mut layer = supervisor.map(tracks.len(), nanoseconds, |track| {
            match &tracks[track].steps[self.level] {
                Some(Step::Root(signs)) => self.roots(track, signs, constants.as_ref()),
                _ => Ok(Vec::new()),
            }
        })?;
        for track in 0..tracks.len() {
            if let Some(Step::Quotient { halfway, shift, divisor }) =
                tracks[track].steps[self.level]
            {
                layer[track] =
                    self.quotients(track, self.convolution(halfway, shift), &layer[divisor])?;
                supervisor.record(|trace| trace.hard_steps += 1);
            }
        }
        Ok(layer)
    }

    fn convolution(&self, left: usize, right: usize) -> Convolution<'_> {
        let precision = self.tracks[left].point.bits;
        Convolution {
            problem: self.problem,
            left: &self.upper[left],
            right: &self.upper[right],
            precision,
        }
    }

    /// The precision for Hadamard transforms, if they are the faster way.
    fn transform_precision(
        &self,
        convolution: &Convolution,
        track: usize,
    ) -> Result<Option<u64>, Error> {
        if !convolution.wants_transform(0.0) {
            return Ok(None);
        }
        let depths = self.tracks[track]
            .point
            .sizes
            .least_depths(self.problem.period, self.problem.supervisor)?;
        let (least, most) =
            depths.iter().fold((f64::MAX, 0.0f64), |(least, most), &d| (least.min(d), most.max(d)));
        let spread = (most - least) * power_of_two(i64::from(self.problem.level) + 1)
            + self.problem.genus() as f64;
        Ok(convolution.wants_transform(spread).then_some(convolution.precision + spread as u64))
    }

    fn roots(
        &self,
        track: usize,
        signs: &Signs,
        constants: Option<&Spectrum>,
    ) -> Result<Vec<ComplexBall>, Error> {
        let (ReducedProblem { supervisor, series, target, .. }, point) =
            (*self.problem, &self.tracks[track].point);
        let known_zero = self.known_zero.as_ref().filter(|_| track == CONSTANTS);
        let convolution = self.convolution(track, CONSTANTS);
        let mut values = match self.transform_precision(&convolution, track)?.zip(constants) {
            Some((precision, constants)) => convolution.by_transform(constants, precision)?,
            None => convolution.direct(known_zero.map(|_| 0))?,
        };
        let (length, is_origin) = (series.length(point.order), point.is_origin());
        if is_origin && length > 1 {
            self.problem.clear_odd(&mut values, length);
        }
        let each = cost::sqrt(point.bits as f64)
            + (length - 1) as f64 * 2.0 * cost::mul(point.bits as f64);
        let nanoseconds = (values.len() / length) as f64 * each;
        supervisor.each_chunk(&mut values, length, nanoseconds, |position, square| {
            match known_zero {
                Some(value) if position == 0 => square[0].clone_from(value),
                _ if is_origin && target.is_odd(position, self.problem.genus()) => {
                    square[0] = ComplexBall::zero()
                }
                _ => {
                    square
                        .iter_mut()
                        .for_each(|coefficient| coefficient.round_in_place(point.bits));
                    let root = std::mem::take(&mut square[0])
                        .sqrt_towards(signs.directions[position], point.bits);
                    series.sqrt_in_place(square, root, point.bits);
                    supervisor.advance(each);
                }
            }
            Ok(())
        })?;
        Ok(values)
    }

    fn quotients(
        &self,
        track: usize,
        convolution: Convolution,
        divisors: &[ComplexBall],
    ) -> Result<Vec<ComplexBall>, Error> {
        let point = &self.tracks[track].point;
        let mut values = match self.transform_precision(&convolution, track)? {
            Some(precision) => convolution.by_transform(
                &Spectrum::new(self.problem, convolution.right, precision),
                precision,
            )?,
            None => convolution.direct(None)?,
        };
        let length = self.problem.series.length(point.order);
        let nanoseconds = values.len() as f64 * 3.0 * cost::mul(point.bits as f64);
        self.problem.supervisor.each_chunk(
            &mut values,
            length,
            nanoseconds,
            |position, product| {
                self.problem.series.div_in_place(
                    product,
                    &divisors[position * length..][..length],
                    point.bits,
                );
                Ok(())
            },
        )?;
        if point.is_origin() {
            self.problem.clear_odd(&mut values, length);
        }
        Ok(values)
    }
}

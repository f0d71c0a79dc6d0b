//! Requests that one pass through the stages cannot be sure to meet: relative accuracy, logarithms
//! and directional derivatives. Points that fall short are evaluated again, with more bits.

use std::borrow::Cow;

use super::calculus;
use super::goal::{Input, Pursuit, Trial, is_undecided};
use super::half_period::HalfPeriod;
use super::request::{Characteristics, Request};
use super::stages;
use super::values::{PointResult, Values};
use crate::ball::{ComplexBall, Magnitude, check_length};
use crate::cost;
use crate::error::{Error, Limit};
use crate::jet::{Monomials, Series};
use crate::limits::{DEFAULT_SEARCH_BITS, MAX_ORDER};
use crate::number::Number;
use crate::supervisor::Trace;
use crate::transport::{PreparedTau, check_exponents};

/// Most values are within this many bits of the largest term of their series.
const GUARD_BITS: u64 = 6;

/// Arithmetic on derivatives has this many more bits than they were asked for.
const ARITHMETIC_BITS: u64 = 32;

/// Functions that can be evaluated at any precision.
pub(crate) trait Source {
    fn genus(&self) -> usize;

    /// Whether nothing but the points can have a radius.
    fn is_exact(&self) -> bool;

    /// The derivatives to the absolute accuracy of `request`, which is [plain](Request::plain).
    fn evaluate(&self, points: &[Vec<Number>], request: &Request) -> Result<Values, Error>;
}

impl Source for PreparedTau {
    fn genus(&self) -> usize {
        self.genus()
    }

    fn is_exact(&self) -> bool {
        self.is_exact()
    }

    /// No precision tells a zero from a small value, so those at half periods are made exact.
    fn evaluate(&self, points: &[Vec<Number>], request: &Request) -> Result<Values, Error> {
        let mut values = stages::evaluate(self, points, request)?;
        let (shape, by_point) = values.split_mut();
        for (z, balls) in points.iter().zip(by_point) {
            let half_period = balls.iter().any(is_undecided).then(|| HalfPeriod::at(self, z));
            let Some(half_period) = half_period.flatten() else { continue };
            for (position, jet) in balls.chunks_mut(shape.monomials.len()).enumerate() {
                if let Some(characteristic) = shape.characteristic(position) {
                    half_period.clear(characteristic, request, &shape.monomials, jet);
                }
            }
        }
        Ok(values)
    }
}

pub(crate) fn evaluate(
    source: &impl Source,
    points: &[Vec<Number>],
    request: &Request,
) -> Result<Values, Error> {
    let order = request.order.saturating_add(request.directions.len());
    Limit::Order.check(order as u64, MAX_ORDER as u64)?;
    for direction in &request.directions {
        check_length("the direction", direction.len(), source.genus())?;
        check_exponents(direction)?;
    }
    let is_exact = source.is_exact() && has_exact_parameters(request);
    let (mut shape, mut trace) = (None, Trace::default());

    let pursuit = Pursuit::new(request, guard_bits(request), DEFAULT_SEARCH_BITS)?;
    let trials = pursuit.run("the accuracy of a value", points.len(), |open, bits| {
        let some: Cow<[_]> = if open.len() == points.len() {
            points.into()
        } else {
            open.iter().map(|&point| points[point].clone()).collect()
        };
        let values = source.evaluate(&some, &request.plain(bits).order(order))?;
        let ball_count = values.as_slice().len();
        let (theta_shape, results, more) = values.into_points();
        add_trace(&mut trace, &more, shape.is_some());
        let formula = Formula::new(request, &shape.insert(theta_shape).monomials, bits);
        let trial = |(PointResult { balls, tolerance }, z): (_, &Vec<Number>)| {
            let input = Input::of(is_exact && z.iter().all(Number::is_exact), &balls, &tolerance);
            Trial { balls: Ok(balls), tolerance, input }
        };
        let mut trials: Vec<_> = results.zip(&*some).map(trial).collect();
        let nanoseconds = formula.nanoseconds(ball_count);
        request.supervisor().each_chunk(&mut trials, 1, nanoseconds, |index, trial| {
            formula.apply(open[index], &mut trial[0]);
            Ok(())
        })?;
        Ok(trials)
    })?;

    let result = |trial: Trial| Ok(PointResult { balls: trial.balls?, tolerance: trial.tolerance });
    let results: Vec<_> = trials.into_iter().map(result).collect::<Result<_, Error>>()?;
    let shape = shape.expect("there was a first attempt").derived(request);
    Ok(Values::from_points(shape, points.len(), results, trace))
}

fn has_exact_parameters(request: &Request) -> bool {
    let characteristic = match &request.characteristics {
        Characteristics::Real(real) => [real.p(), real.q()],
        _ => [&[][..]; 2],
    };
    let vectors = request.directions.iter().map(Vec::as_slice).chain(characteristic);
    vectors.flatten().all(Number::is_exact)
}

/// A guess at the bits that are lost: by each direction its size, and by each derivative of a
/// logarithm a quotient and a factorial.
fn guard_bits(request: &Request) -> u64 {
    let size = |direction: &Vec<Number>| {
        direction.iter().map(Number::exponent).max().unwrap_or(0) + direction.len() as u64 / 2
    };
    let order = (request.order + request.directions.len()) as u64;
    let of_logarithm = if request.logarithm { 4 * order } else { 0 };
    GUARD_BITS + of_logarithm + request.directions.iter().map(size).sum::<u64>()
}

fn add_trace(total: &mut Trace, more: &Trace, is_retry: bool) {
    total.lattice_points += more.lattice_points;
    total.duplication_steps += more.duplication_steps;
    total.hard_steps += more.hard_steps;
    total.deterministic_vectors += more.deterministic_vectors;
    total.dimension_lowerings += more.dimension_lowerings;
    total.finite_difference_points += more.finite_difference_points;
    total.retries += more.retries + u64::from(is_retry);
}

/// What a request makes of the derivatives of θ, at one working precision.
struct Formula<'a> {
    request: &'a Request,
    monomials: &'a Monomials,
    /// For a logarithm.
    series: Option<Series>,
    directions: Vec<Vec<ComplexBall>>,
    working_bits: u64,
}

impl<'a> Formula<'a> {
    fn new(request: &'a Request, monomials: &'a Monomials, working_bits: u64) -> Self {
        let series = || Series::new(monomials.variables(), monomials.order());
        Self {
            request,
            monomials,
            series: request.logarithm.then(series),
            directions: calculus::rounded(&request.directions, working_bits + ARITHMETIC_BITS),
            working_bits,
        }
    }

    fn is_identity(&self) -> bool {
        self.series.is_none() && self.directions.is_empty()
    }

    fn nanoseconds(&self, balls: usize) -> f64 {
        let products = if self.is_identity() { 0 } else { balls * (self.monomials.order() + 4) };
        products as f64 * cost::mul(self.working_bits as f64)
    }

    /// Turns a trial of θ at the point with this index into one of what was asked for.
    fn apply(&self, point: usize, trial: &mut Trial) {
        let bits = self.request.bits as i64;
        trial.tolerance = if self.request.logarithm {
            Magnitude::power_of_two(-bits)
        } else {
            trial.tolerance.mul_pow2(self.working_bits as i64 - bits)
        };
        let Some(theta) = trial.balls.as_ref().ok().filter(|_| !self.is_identity()) else { return };
        let mut results = Vec::new();
        for (function, jet) in theta.chunks(self.monomials.len()).enumerate() {
            let Some(derivatives) = self.derivatives(jet) else {
                if jet[0].is_zero() {
                    trial.input = Input::Exhausted;
                }
                let bound = jet[0].abs_upper().to_string();
                trial.balls = Err(Error::LogarithmOfZero { point, function, bound });
                return;
            };
            results.extend(derivatives);
        }
        trial.balls = Ok(results);
    }

    /// `None` for the logarithm of a value that is not told from zero.
    fn derivatives(&self, jet: &[ComplexBall]) -> Option<Vec<ComplexBall>> {
        let precision = self.working_bits + ARITHMETIC_BITS;
        let jet = match &self.series {
            Some(series) => calculus::logarithm(series, jet, precision)?,
            None => jet.to_vec(),
        };
        Some(calculus::along(self.monomials, jet, &self.directions, precision))
    }
}

//! One validated call of an upstream routine, and the translation of its output.

use std::fmt;

use super::imaginary::ImaginaryPart;
use super::routines::{Arguments, CoreSelection, Routine, Selection};
use super::{footprint, series, stage_routines};
use crate::ball::{ComplexBall, ComplexMatrix, Matrix, check_length};
use crate::error::{Error, Limit};
use crate::evaluate::{Characteristics, PeriodMatrix, RealCharacteristic, Request};
use crate::jet::{Monomials, coefficient_count};
use crate::limits::{MAX_BITS, MAX_EXPONENT, MAX_ORDER};
use crate::number::{Number, ToNumber, to_numbers};

/// Upstream's own low-precision stages work with this many bits.
const MIN_PRECISION: u64 = 32;

/// Input is rounded with this many more bits than upstream works with.
pub(super) const INPUT_GUARD_BITS: u64 = 128;

/// Upstream's duplication steps add a number of bits proportional to Im τ, and it may take one
/// however large Im τ is. They are avoided once Im τ₁₁ passes the precision times 2 to this power.
const DUPLICATION_MARGIN_LOG2: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
enum Plan {
    Public { selection: Selection, order: usize, squared: bool },
    Summation(CoreSelection),
    QuasiLinear(CoreSelection),
    Modular,
}

/// An upstream routine with validated arguments, so that [`run`](Self::run) does upstream's work
/// and nothing else.
///
/// The bits of the request are upstream's working precision, at least 32; it promises no radius.
///
/// ```
/// use riemann_theta::upstream::{Call, Routine};
/// use riemann_theta::{PeriodMatrix, Request};
///
/// let tau = PeriodMatrix::new([[num_complex::Complex64::I]])?;
/// let call = Call::new(Routine::Public, &tau, [[0]], &Request::new(100))?;
/// let values = call.run().into_values()?;
/// assert!((values[0].re.to_f64() - 1.086434811213308).abs() < 1e-15);
/// # Ok::<(), riemann_theta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Call {
    routine: Routine,
    plan: Plan,
    arguments: Arguments,
    precision: u64,
    request: Request,
    points: Vec<Vec<ComplexBall>>,
    /// Present exactly if the values must be multiplied or divided by `exp(π yᵀY⁻¹y)`.
    rescaling: Option<ImaginaryPart>,
    /// For a real characteristic, the factor of the shift formula at each point.
    shift_factors: Vec<Vec<ComplexBall>>,
}

impl Call {
    /// Prepares `routine` for the characteristics, order, squares and normalization of `request`.
    ///
    /// # Errors
    ///
    /// For arguments that do not fit τ or the [`Routine`], or are past the
    /// [limits](crate::limits); if upstream may allocate more than the request's memory limit; for
    /// normalized values of inexact input; and [`Error::Domain`] if upstream cannot reduce τ at
    /// this precision.
    pub fn new(
        routine: Routine,
        tau: &PeriodMatrix,
        points: impl IntoIterator<Item: IntoIterator<Item: ToNumber>>,
        request: &Request,
    ) -> Result<Self, Error> {
        let points: Vec<_> = points.into_iter().map(to_numbers).collect::<Result<_, _>>()?;
        check_function(request)?;
        check_shapes(routine, tau.genus(), &points, request)?;
        let is_exact = tau.is_exact() && points.iter().flatten().all(Number::is_exact);
        if !is_exact && (routine != Routine::Public || request.normalized) {
            return Err(routine.refuse("normalized values and core routines need exact input"));
        }
        let bits = request.bits.max(MIN_PRECISION) + INPUT_GUARD_BITS;
        let points = points.iter().map(|z| to_balls(z, bits)).collect();
        Self::from_balls(routine, tau.to_balls(bits), points, request)
    }

    /// As [`new`](Self::new), for arguments that fit each other and are already rounded.
    pub(super) fn from_balls(
        routine: Routine,
        tau: ComplexMatrix,
        points: Vec<Vec<ComplexBall>>,
        request: &Request,
    ) -> Result<Self, Error> {
        let precision = request.bits.max(MIN_PRECISION);
        let input_bits = precision + INPUT_GUARD_BITS;
        let factor = |tau: &ComplexMatrix| ImaginaryPart::new(tau, tau.row_count(), input_bits);
        let is_too_large = |reduced: &ImaginaryPart| {
            reduced.pivot_log2(0) > (precision as f64).log2() + DUPLICATION_MARGIN_LOG2
        };
        let check_memory = |reduced: &ImaginaryPart, order| {
            let bytes = footprint::bytes(routine, reduced, points.len(), order, request);
            Limit::Memory.check(bytes, request.memory_limit)
        };
        let (plan, rescaling) = if routine == Routine::Public {
            // In high genus, upstream's reduction takes minutes even if there is nothing to do.
            let given = factor(&tau);
            if let Some(given) = given.as_ref().filter(|given| given.is_nearly_reduced()) {
                check_memory(given, request.order)?;
            }
            let reduced = stage_routines::reduce(&tau, precision);
            let reduced = reduced.as_ref().and_then(factor).ok_or(routine.not_finite())?;
            let selection = match &request.characteristics {
                Characteristics::One(one) => Selection::Index(one.index()),
                Characteristics::All => Selection::All,
                Characteristics::Zero | Characteristics::Real(_) => Selection::Index(0),
            };
            // Asked for derivatives, upstream sums a series this short instead of duplicating.
            let order = request.order.max(is_too_large(&reduced).into());
            check_memory(&reduced, order)?;
            let rescaling = request.normalized.then(|| given.ok_or(routine.not_finite()));
            let squared = request.squared && order == 0;
            (Plan::Public { selection, order, squared }, rescaling.transpose()?)
        } else {
            let selection = match (&request.characteristics, request.order) {
                (Characteristics::Zero, 0) => CoreSelection::Zero,
                (Characteristics::All, 0) => CoreSelection::All,
                _ => return Err(routine.refuse("it gives the values of theta_{0,0} or of all")),
            };
            let reduced = factor(&tau)
                .filter(|y| y.is_nearly_reduced() && points.iter().all(|z| y.is_near_origin(z)))
                .ok_or_else(|| routine.refuse("tau and z must be reduced"))?;
            let plan = if routine == Routine::Modular {
                if reduced.genus() != 1 || selection != CoreSelection::All {
                    return Err(routine.refuse("it gives all characteristics in genus 1"));
                }
                Plan::Modular
            } else if routine == Routine::Summation {
                Plan::Summation(selection)
            } else if is_too_large(&reduced) {
                return Err(routine.refuse("Im tau is too large for its duplication steps"));
            } else {
                Plan::QuasiLinear(selection)
            };
            check_memory(&reduced, 0)?;
            let is_normalized = routine != Routine::Modular;
            (plan, (is_normalized != request.normalized).then_some(reduced))
        };

        let (mut shifted, mut shift_factors) = (points.clone(), Vec::new());
        if let Characteristics::Real(characteristic) = &request.characteristics {
            let monomials = Monomials::new(tau.row_count(), request.order);
            for z in &mut shifted {
                shift_factors.push(shift(&tau, z, characteristic, &monomials, input_bits));
            }
        }
        let (arguments, request) = (Arguments::new(tau, shifted.concat()), request.clone());
        Ok(Self { routine, plan, arguments, precision, request, points, rescaling, shift_factors })
    }

    /// Runs the routine.
    pub fn run(&self) -> Output<'_> {
        let (arguments, precision) = (&self.arguments, self.precision);
        let balls = match self.plan {
            Plan::Public { selection, order, squared } => {
                Some(arguments.jet(selection, order, squared, precision))
            }
            Plan::Summation(selection) => Some(arguments.sum(selection, precision)),
            Plan::QuasiLinear(selection) => arguments.quasi_linear(selection, precision),
            Plan::Modular => Some(arguments.modular(precision)),
        };
        Output { call: self, balls }
    }

    /// What turns upstream's values at a point, squared if need be, into the requested ones.
    fn scale(&self, point: usize) -> ComplexBall {
        let Some(imaginary_part) = &self.rescaling else { return ComplexBall::one() };
        let height = imaginary_part.height(&self.points[point]);
        let height = height.mul_pow2(self.request.squared.into());
        if self.request.normalized { -height } else { height }.exp_pi(self.precision).into()
    }
}

/// What a [`Call`] returned, still in upstream's form.
pub struct Output<'a> {
    call: &'a Call,
    balls: Option<Vec<ComplexBall>>,
}

impl Output<'_> {
    /// The results in the form and order of [`Values::as_slice`](crate::Values::as_slice):
    /// partial derivatives, where upstream gives Taylor coefficients.
    ///
    /// # Errors
    ///
    /// [`Error::Domain`] if a ball is not finite. A higher precision usually helps.
    pub fn into_values(self) -> Result<Vec<ComplexBall>, Error> {
        let call = self.call;
        let monomials = Monomials::new(call.points[0].len(), call.request.order);
        let mut values = self.into_series()?;
        let precision = call.precision + MIN_PRECISION;
        series::differentiate(&monomials, &mut values, &ComplexBall::one(), precision);
        Ok(values)
    }

    /// As [`into_values`](Self::into_values), with Taylor coefficients.
    pub(super) fn into_series(self) -> Result<Vec<ComplexBall>, Error> {
        let Self { call, balls } = self;
        let balls = balls.ok_or(call.routine.not_finite())?;
        let (genus, precision) = (call.points[0].len(), call.precision + MIN_PRECISION);
        let (order, is_squared) = match call.plan {
            Plan::Public { order, squared, .. } => (order, squared),
            Plan::Summation(_) | Plan::QuasiLinear(_) | Plan::Modular => (0, false),
        };
        let monomials = Monomials::new(genus, call.request.order);
        let mut values = Vec::new();
        for (point, balls) in balls.chunks(balls.len() / call.points.len()).enumerate() {
            let scale = call.scale(point);
            for coefficients in balls.chunks(coefficient_count(genus, order)) {
                let mut jet = coefficients[..monomials.len()].to_vec();
                if let Some(factor) = call.shift_factors.get(point) {
                    jet = series::product(&monomials, &jet, factor, precision);
                    if is_squared {
                        jet = series::product(&monomials, &jet, factor, precision);
                    }
                }
                if call.request.squared && !is_squared {
                    jet = series::product(&monomials, &jet, &jet, precision);
                }
                values.extend(jet.iter().map(|coefficient| coefficient.mul(&scale, precision)));
            }
        }
        let is_finite = values.iter().all(ComplexBall::is_finite);
        is_finite.then_some(values).ok_or(call.routine.not_finite())
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Output")
            .field("routine", &self.call.routine)
            .finish_non_exhaustive()
    }
}

pub(super) fn to_balls(numbers: &[Number], precision: u64) -> Vec<ComplexBall> {
    numbers.iter().map(|number| number.to_ball(precision)).collect()
}

/// Moves z to `z + τp + q`, and returns the series in ε of the first factor of
/// θ\[p,q\](z + ε) = exp(πi pᵀ(τp + 2(z + ε + q))) · θ_{0,0}(z + ε + τp + q).
fn shift(
    tau: &ComplexMatrix,
    z: &mut [ComplexBall],
    characteristic: &RealCharacteristic,
    monomials: &Monomials,
    precision: u64,
) -> Vec<ComplexBall> {
    let (p, q) = (to_balls(characteristic.p(), precision), to_balls(characteristic.q(), precision));
    let mut exponent = ComplexBall::zero();
    for (k, tau_p) in tau.apply(&p, precision).iter().enumerate() {
        z[k].add_in_place(&q[k], precision);
        exponent.add_product(&p[k], &tau_p.add(&z[k].mul_pow2(1), precision), precision);
        z[k].add_in_place(tau_p, precision);
    }
    let flat = Matrix::from_fn(p.len(), p.len(), |_, _| ComplexBall::zero());
    series::gaussian(monomials, &exponent.exp_pi_i_unchecked(precision), &p, &flat, precision)
}

/// Refuses functions of θ that upstream has no counterpart of.
pub(super) fn check_function(request: &Request) -> Result<(), Error> {
    if request.logarithm || !request.directions.is_empty() {
        return Err(Routine::Public.refuse("it gives no logarithms and no directional derivatives"));
    }
    Ok(())
}

pub(super) fn check_shapes(
    routine: Routine,
    genus: usize,
    points: &[Vec<Number>],
    request: &Request,
) -> Result<(), Error> {
    let require_length = |what, length| check_length(what, length, genus);
    if points.is_empty() {
        return Err(routine.refuse("there are no points"));
    }
    points.iter().try_for_each(|z| require_length("z", z.len()))?;
    let mut entries: Vec<_> = points.iter().flatten().collect();
    match &request.characteristics {
        Characteristics::One(one) => require_length("the characteristic", one.genus())?,
        Characteristics::Real(real) => {
            require_length("the characteristic", real.p().len())?;
            entries.extend(real.p().iter().chain(real.q()));
        }
        Characteristics::Zero | Characteristics::All => {}
    }
    entries.iter().try_for_each(|entry| Limit::Exponent.check(entry.exponent(), MAX_EXPONENT))?;
    Limit::Bits.check(request.bits, 2 * MAX_BITS)?;
    Limit::Order.check(request.order as u64, MAX_ORDER as u64)
}

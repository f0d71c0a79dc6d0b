//! What to compute, and how.

use std::{fmt, sync::Arc};

use crate::ball::check_length;
use crate::error::Error;
use crate::limits::DEFAULT_MEMORY_LIMIT;
use crate::number::{Number, ToNumber, to_numbers};
use crate::plan::Preference;
use crate::reduced::Power;
use crate::siegel::Characteristic;
use crate::supervisor::{AuxiliaryVector, Cancellation, ProgressHook, Supervisor};
use crate::transport::Unit;

/// The algorithm that evaluates the reduced problem. All of them keep the same promise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The one that a cost model expects to be fastest.
    #[default]
    Auto,
    /// Sums the series over an ellipsoid, in time about `bits^(1 + g/2)`. It wins at low
    /// precision in low genus.
    Summation,
    /// Sums at `2^h·τ` and descends by the duplication formula, in time nearly linear in the
    /// precision. Derivatives are carried along as truncated series. It falls back to summation
    /// where Im τ is so large that the series has only a few terms.
    QuasiLinear,
    /// Derivatives from `(order + 1)^g` values at nearby points and a higher precision. For order
    /// zero this is [`Auto`](Self::Auto).
    FiniteDifferences,
}

/// A characteristic `(p, q)` with real entries, in the units of the series:
/// θ\[p,q\](z,τ) = Σ_{n ∈ Z^g + p} exp(πi nᵀτn + 2πi nᵀ(z + q)).
///
/// So the half-integer [`Characteristic`] `(a, b)` is `(a/2, b/2)`. Entries outside `[0, 1)` keep
/// the phase that the series gives them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealCharacteristic {
    p: Vec<Number>,
    q: Vec<Number>,
}

impl RealCharacteristic {
    /// The characteristic with these entries, which may be fractions, floats or real balls.
    ///
    /// # Errors
    ///
    /// If the lengths differ or an entry is not a real number.
    pub fn new(
        p: impl IntoIterator<Item: ToNumber>,
        q: impl IntoIterator<Item: ToNumber>,
    ) -> Result<Self, Error> {
        let (p, q) = (to_numbers(p)?, to_numbers(q)?);
        check_length("the second half of the characteristic", q.len(), p.len())?;
        let is_real = |entry: &Number| entry.im().is_zero() && entry.im_radius().is_zero();
        if !p.iter().chain(&q).all(is_real) {
            let reason = "its entries must be real".into();
            return Err(Error::InvalidArgument { what: "characteristic", reason });
        }
        Ok(Self { p, q })
    }

    /// The shift of the lattice.
    pub fn p(&self) -> &[Number] {
        &self.p
    }

    /// The shift of z.
    pub fn q(&self) -> &[Number] {
        &self.q
    }
}

/// Which theta functions to evaluate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Characteristics {
    /// θ_{0,0}, in any genus.
    #[default]
    Zero,
    /// One half-integer characteristic.
    One(Characteristic),
    /// All `4^g` half-integer characteristics, in the order of [`Characteristic::index`].
    All,
    /// One rational or real characteristic.
    Real(RealCharacteristic),
}

impl From<Characteristic> for Characteristics {
    fn from(characteristic: Characteristic) -> Self {
        Self::One(characteristic)
    }
}

impl From<RealCharacteristic> for Characteristics {
    fn from(characteristic: RealCharacteristic) -> Self {
        Self::Real(characteristic)
    }
}

/// What a radius is compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The factor of the promise.
    Absolute,
    /// The modulus of the value.
    Relative,
    /// The same, unless the value is so near zero that a float would be zero.
    Float,
}

/// A radius of 2 to minus this power times the modulus is within the last place of a `Complex64`.
const FLOAT_BITS: u64 = 56;

/// The options of [`PeriodMatrix::evaluate`](crate::PeriodMatrix::evaluate).
///
/// ```
/// use riemann_theta::{Algorithm, Characteristics, Request};
///
/// let request = Request::new(1000)
///     .characteristics(Characteristics::All)
///     .order(2)
///     .algorithm(Algorithm::QuasiLinear);
/// let finer = request.clone().with_bits(2 * request.bits()).relative();
/// assert!(finer.bits() == 2000 && finer.is_relative());
/// ```
#[derive(Clone)]
#[must_use]
pub struct Request {
    pub(crate) bits: u64,
    pub(crate) measure: Measure,
    pub(crate) search_bits: Option<u64>,
    pub(crate) characteristics: Characteristics,
    pub(crate) order: usize,
    pub(crate) squared: bool,
    pub(crate) normalized: bool,
    pub(crate) logarithm: bool,
    pub(crate) directions: Vec<Vec<Number>>,
    pub(crate) algorithm: Algorithm,
    pub(crate) duplication_depth: Option<u32>,
    pub(crate) auxiliary_vector: AuxiliaryVector,
    pub(crate) memory_limit: u64,
    pub(crate) cancellation: Option<Cancellation>,
    pub(crate) progress_hook: Option<ProgressHook>,
}

impl Request {
    /// Asks for the value of θ_{0,0} with a radius of at most `2^−bits · exp(π yᵀY⁻¹y)`, where
    /// `y = Im z` and `Y = Im τ`.
    pub fn new(bits: u64) -> Self {
        Self {
            bits,
            measure: Measure::Absolute,
            search_bits: None,
            characteristics: Characteristics::Zero,
            order: 0,
            squared: false,
            normalized: false,
            logarithm: false,
            directions: Vec::new(),
            algorithm: Algorithm::Auto,
            duplication_depth: None,
            auxiliary_vector: AuxiliaryVector::default(),
            memory_limit: DEFAULT_MEMORY_LIMIT,
            cancellation: None,
            progress_hook: None,
        }
    }

    /// Asks for what [`Values::to_complex64`](crate::Values::to_complex64) needs: 56
    /// [relative](Self::relative) bits, or a proof that the value is below every `f64` but zero.
    pub fn double_precision() -> Self {
        Self { measure: Measure::Float, ..Self::new(FLOAT_BITS) }
    }

    /// The number of bits asked for.
    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The same request for another number of bits.
    pub fn with_bits(mut self, bits: u64) -> Self {
        self.bits = bits;
        self
    }

    /// Asks for significant bits: a radius of at most `2^−bits` times the modulus of each result,
    /// however much its series cancels. Only the points that need it get a higher precision.
    ///
    /// No precision tells a zero from a small value. Those that vanish by parity are exact; for
    /// others the [search](Self::search_bits) ends, and they are
    /// [undecided](crate::Values::undecided).
    ///
    /// ```
    /// use riemann_theta::{Characteristic, PeriodMatrix, Request};
    ///
    /// let tau: PeriodMatrix = "[[i, 1e-80], [1e-80, 1.2i]]".parse()?;
    /// let request = Request::new(64).characteristics("11,11".parse::<Characteristic>()?);
    /// assert!(tau.constants(&request)?.as_slice()[0].contains_zero());
    ///
    /// let values = tau.constants(&request.relative())?;
    /// assert!(values.accuracy_met() && values.as_slice()[0].radius() < 1e-98);
    /// # Ok::<(), riemann_theta::Error>(())
    /// ```
    pub fn relative(mut self) -> Self {
        self.measure = Measure::Relative;
        self
    }

    /// Undoes [`relative`](Self::relative).
    pub fn absolute(mut self) -> Self {
        self.measure = Measure::Absolute;
        self
    }

    /// Whether the bits are significant ones.
    pub fn is_relative(&self) -> bool {
        self.measure != Measure::Absolute
    }

    /// The highest working precision at which a value is sought that is not yet told from zero,
    /// for [relative](Self::relative) accuracy, a [logarithm](Self::logarithm) or a denominator.
    ///
    /// The default is [`DEFAULT_SEARCH_BITS`](crate::limits::DEFAULT_SEARCH_BITS), for modular
    /// forms [`DEFAULT_FORM_SEARCH_BITS`](crate::limits::DEFAULT_FORM_SEARCH_BITS), or four times
    /// the bits if that is more. The memory limit also ends the search.
    pub fn search_bits(mut self, bits: u64) -> Self {
        self.search_bits = Some(bits);
        self
    }

    /// Chooses the characteristics: a [`Characteristic`], a [`RealCharacteristic`], or
    /// [`Characteristics::All`].
    pub fn characteristics(mut self, characteristics: impl Into<Characteristics>) -> Self {
        self.characteristics = characteristics.into();
        self
    }

    /// Also asks for all partial derivatives in z up to this total order.
    pub fn order(mut self, order: usize) -> Self {
        self.order = order;
        self
    }

    /// Asks for θ², and its derivatives, in place of θ. The factor `exp(π yᵀY⁻¹y)` of the promise
    /// is squared too. Squares of all characteristics cost less than their values.
    pub fn squared(mut self) -> Self {
        self.squared = true;
        self
    }

    /// Divides every result by the factor of the promise, so that radii are at most `2^−bits`.
    /// Derivatives are taken before the division, since that factor is not holomorphic.
    pub fn normalized(mut self) -> Self {
        self.normalized = true;
        self
    }

    /// Asks for log θ and its derivatives, with radii of at most `2^−bits` unless
    /// [relative](Self::relative). With [`squared`](Self::squared) or
    /// [`normalized`](Self::normalized) it is the logarithm of that function.
    ///
    /// The value is the principal logarithm, except that where the ball of θ meets the negative
    /// axis the imaginary part is near +π. A zero of θ is [`Error::LogarithmOfZero`].
    pub fn logarithm(mut self) -> Self {
        self.logarithm = true;
        self
    }

    /// Asks for the derivative `Σ v_j ∂/∂z_j` along `direction` in place of the function, to the
    /// same accuracy. Each call differentiates once more, and [`order`](Self::order) adds the
    /// partial derivatives of the result.
    ///
    /// ```
    /// use riemann_theta::{PeriodMatrix, Request};
    ///
    /// let tau: PeriodMatrix = "[[i, 1/2], [1/2, i]]".parse()?;
    /// let second = Request::new(100).logarithm().along([1, 2])?.along([1, 2])?;
    /// let values = tau.evaluate([["1/3", "i/5"]], &second)?;
    /// assert!(values.as_slice()[0].radius().log2() <= -100.0);
    /// # Ok::<(), riemann_theta::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an entry is not a finite number.
    pub fn along(mut self, direction: impl IntoIterator<Item: ToNumber>) -> Result<Self, Error> {
        self.directions.push(to_numbers(direction)?);
        Ok(self)
    }

    /// Forces an algorithm.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Forces the quasi-linear algorithm to start from a sum at `2^depth·τ`, or as near to that
    /// as it can. This is for measuring the planner, which chooses the depth by itself.
    pub fn duplication_depth(mut self, depth: u32) -> Self {
        self.algorithm = Algorithm::QuasiLinear;
        self.duplication_depth = Some(depth);
        self
    }

    /// Chooses how the auxiliary vector of the quasi-linear algorithm is found.
    pub fn auxiliary_vector(mut self, choice: AuxiliaryVector) -> Self {
        self.auxiliary_vector = choice;
        self
    }

    /// Limits the job to this many bytes, in place of [`DEFAULT_MEMORY_LIMIT`]. It is refused at once
    /// if it is estimated to need more, and stopped if it turns out to. FLINT aborts the process
    /// when it runs out of memory, so keep this below what is really there.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Stops the evaluation when `flag` is raised. It is checked between calls into FLINT.
    pub fn cancellation(mut self, flag: &Cancellation) -> Self {
        self.cancellation = Some(flag.clone());
        self
    }

    /// Calls `hook`, from any worker thread, with an increasing estimate of the fraction done.
    /// The last call of a successful evaluation passes 1. It starts again when a
    /// [relative](Self::relative) result, a logarithm or a directional derivative needs more bits.
    pub fn on_progress(mut self, hook: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.progress_hook = Some(Arc::new(hook));
        self
    }

    /// Whether one pass through the stages meets this request.
    pub(super) fn is_plain(&self) -> bool {
        !self.is_relative() && !self.logarithm && self.directions.is_empty()
    }

    /// The request for θ itself, to an absolute accuracy of `bits`.
    pub(crate) fn plain(&self, bits: u64) -> Self {
        Self { bits, logarithm: false, directions: Vec::new(), ..self.clone() }.absolute()
    }

    /// What runs one job under these options.
    pub(crate) fn supervisor(&self) -> Supervisor {
        Supervisor::new(
            self.auxiliary_vector,
            self.cancellation.clone(),
            self.progress_hook.clone(),
        )
    }

    pub(super) fn power(&self) -> Power {
        if self.squared { Power::Square } else { Power::First }
    }

    pub(super) fn unit(&self) -> Unit {
        if self.normalized { Unit::Growth } else { Unit::One }
    }

    pub(super) fn preference(&self) -> Preference {
        match (self.algorithm, self.duplication_depth) {
            (Algorithm::Auto, _) => Preference::Fastest,
            (Algorithm::Summation, _) => Preference::Summation,
            (Algorithm::QuasiLinear, None) => Preference::Duplication,
            (Algorithm::QuasiLinear, Some(level)) => Preference::SumAt(level),
            (Algorithm::FiniteDifferences, _) => Preference::Differences,
        }
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Request")
            .field("bits", &self.bits)
            .field("measure", &self.measure)
            .field("characteristics", &self.characteristics)
            .field("order", &self.order)
            .field("squared", &self.squared)
            .field("normalized", &self.normalized)
            .field("logarithm", &self.logarithm)
            .field("directions", &self.directions)
            .field("algorithm", &self.algorithm)
            .finish_non_exhaustive()
    }
}

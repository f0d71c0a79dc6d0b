//! The right-hand side of the duplication formula,
//! `θ_{a,b}(x)·θ_{a,b}(x′) = Σ_k (−1)^(kᵀb) · left_k · right_(a+k)`,
//! where `left` is θ_{k,0}(x + x′, 2τ), a series, and `right` is θ_{k,0}(x − x′, 2τ), a number.

use super::majorant::convolve;
use crate::ball::{ComplexBall, Magnitude};
use crate::cost::{self, constants::RATES};
use crate::error::Error;
use crate::parallel::join;
use crate::reduced::{ReducedProblem, Target};
use crate::summation::hadamard;
use crate::supervisor::Supervisor;

pub(super) struct Convolution<'a> {
    /// Its target is what is computed.
    pub problem: &'a ReducedProblem<'a>,
    pub left: &'a [ComplexBall],
    pub right: &'a [ComplexBall],
    pub precision: u64,
}

impl Convolution<'_> {
    fn length(&self) -> usize {
        self.left.len() / self.right.len()
    }

    /// Whether the terms `k` and `a + k` are equal.
    fn is_symmetric(&self) -> bool {
        std::ptr::eq(self.left, self.right)
    }

    /// Every characteristic of the target, term by term. `unwanted` is a position to leave zero.
    pub(super) fn direct(&self, unwanted: Option<usize>) -> Result<Vec<ComplexBall>, Error> {
        let (genus, length, target) = (self.problem.genus(), self.length(), self.problem.target);
        let mut products = ComplexBall::zeros(target.count(genus) * length);
        let nanoseconds = (target.cosets().list(genus).len() * self.left.len()) as f64
            * cost::mul(self.precision as f64);
        self.problem.supervisor.each_chunk(
            &mut products,
            target.per_coset(genus) * length,
            nanoseconds,
            |position, row| {
                match target {
                    Target::All => self.all_b(position, row),
                    _ if unwanted == Some(position) => {}
                    _ => self.one_b(target.characteristic(position, genus), row),
                }
                Ok(())
            },
        )?;
        self.problem.supervisor.advance(nanoseconds / 2.0);
        Ok(products)
    }

    fn one_b(&self, (a, b): (usize, usize), series: &mut [ComplexBall]) {
        let (length, halve) = (series.len(), self.is_symmetric() && a != 0);
        if halve && (a & b).count_ones() % 2 == 1 {
            return;
        }
        for (index, coefficient) in series.iter_mut().enumerate() {
            let sum = |parity: u32| {
                let terms = (0..self.right.len())
                    .filter(|&k| (k & b).count_ones() % 2 == parity && !(halve && k > a ^ k));
                let pairs = terms.map(|k| (&self.left[k * length + index], &self.right[a ^ k]));
                ComplexBall::sum_of_products(pairs, self.precision)
            };
            *coefficient = if b == 0 { sum(0) } else { sum(0).sub(&sum(1), self.precision) };
            coefficient.mul_pow2_in_place(halve.into());
        }
    }

    fn all_b(&self, a: usize, rows: &mut [ComplexBall]) {
        let length = self.length();
        let product = |index: usize| {
            self.left[index].mul_short(&self.right[a ^ (index / length)], self.precision)
        };
        if !self.is_symmetric() || a == 0 {
            rows.iter_mut().enumerate().for_each(|(index, entry)| *entry = product(index));
            return hadamard(rows, length, self.precision);
        }
        // Take the `k` in which one bit of `a` is clear. That bit of `b` then has no effect, and
        // of its two values the one that makes (a, b) odd gives zero.
        let bit = 1 << a.ilog2();
        let widen = |short: usize| (short & !(bit - 1)) << 1 | short & (bit - 1);
        let mut half: Vec<_> = (0..rows.len() / 2).map(|short| product(widen(short))).collect();
        hadamard(&mut half, 1, self.precision);
        for (short, mut value) in half.into_iter().enumerate() {
            let b = widen(short);
            value.mul_pow2_in_place(1);
            rows[if (a & b).count_ones().is_multiple_of(2) { b } else { b | bit }] = value;
        }
    }

    /// Whether [`Self::by_transform`] is faster, when the results span `spread` bits.
    pub(super) fn wants_transform(&self, spread: f64) -> bool {
        let genus = self.problem.genus();
        self.problem.target == Target::Cosets && genus > 1 && {
            let cost = RATES.convolution(genus, self.precision as f64, spread, self.is_symmetric());
            cost.by_transform < cost.direct
        }
    }

    /// Every `(a, 0)` as `2^−g·H(H·left ⋆ H·right)`. `right` is the spectrum of `self.right`, and
    /// `precision` has room for the cancellation in the small results.
    ///
    /// The transform would spread the largest radius over all results, so it gets midpoints only.
    /// The radii enter through `|x′y′ − xy| ≤ rad(x)·(|y| + rad(y)) + |x|·rad(y)`, term by term.
    pub(super) fn by_transform(
        &self,
        right: &Spectrum,
        precision: u64,
    ) -> Result<Vec<ComplexBall>, Error> {
        let (supervisor, length, count) =
            (self.problem.supervisor, self.length(), self.right.len());
        // Both spectra, and the products.
        let _spectra = supervisor.meter.lease_balls(count + 2 * self.left.len(), precision)?;
        let own;
        let left = if self.is_symmetric() {
            right
        } else {
            own = Spectrum::new(self.problem, self.left, precision);
            &own
        };
        let nanoseconds = self.left.len() as f64 * cost::mul(precision as f64);
        let product = |index: usize| {
            Ok(left.transform[index].mul_short(&right.transform[index / length], precision))
        };
        let mut products = supervisor.map(self.left.len(), nanoseconds, product)?;
        hadamard(&mut products, length, precision);

        let errors =
            left.bounds.iter().map(|bounds| bounds.product_errors(&right.bounds[0], supervisor));
        let errors = errors.collect::<Result<Vec<_>, _>>()?;
        supervisor.each_chunk(&mut products, length, nanoseconds, |a, series| {
            for (index, coefficient) in series.iter_mut().enumerate() {
                coefficient.mul_pow2_in_place(-i64::from(count.ilog2()));
                coefficient.add_error(&errors[self.problem.series.monomials.degree(index)][a]);
            }
            Ok(())
        })?;
        supervisor.advance(nanoseconds * f64::from(count.ilog2()));
        Ok(products)
    }
}

/// The Hadamard transform of the midpoints of a vector of series, and what was dropped.
pub(super) struct Spectrum {
    transform: Vec<ComplexBall>,
    /// By degree.
    bounds: Vec<Bounds>,
}

/// For each coset, bounds over the coefficients of one degree.
#[derive(Clone)]
struct Bounds {
    /// On the modulus of any point of the ball.
    sizes: Vec<Magnitude>,
    /// On the distance from the midpoint.
    radii: Vec<Magnitude>,
}

impl Bounds {
    fn by_degree(problem: &ReducedProblem, values: &[ComplexBall]) -> Vec<Self> {
        let (count, monomials) = (1 << problem.genus(), &problem.series.monomials);
        let length = values.len() / count;
        let zeros = vec![Magnitude::zero(); count];
        let mut bounds =
            vec![Self { sizes: zeros.clone(), radii: zeros }; monomials.degree(length - 1) + 1];
        for (index, value) in values.iter().enumerate() {
            let (Self { sizes, radii }, coset) =
                (&mut bounds[monomials.degree(index % length)], index / length);
            sizes[coset] = value.abs_upper().max(std::mem::take(&mut sizes[coset]));
            radii[coset] = value.disc_radius().max(std::mem::take(&mut radii[coset]));
        }
        bounds
    }

    /// For each `a`, the error of the convolution of midpoints.
    fn product_errors(
        &self,
        other: &Self,
        supervisor: &Supervisor,
    ) -> Result<Vec<Magnitude>, Error> {
        let errors = convolve(&self.radii, &other.sizes, supervisor)?;
        if std::ptr::eq(self, other) {
            return Ok(errors.iter().map(|error| error.mul_pow2(1)).collect());
        }
        let more = convolve(&self.sizes, &other.radii, supervisor)?;
        Ok(errors.iter().zip(more).map(|(error, more)| error + more).collect())
    }
}

impl Spectrum {
    pub(super) fn new(problem: &ReducedProblem, values: &[ComplexBall], precision: u64) -> Self {
        let length = values.len() >> problem.genus();
        let transform = || {
            let mut transform: Vec<_> = values.iter().map(ComplexBall::midpoint).collect();
            hadamard(&mut transform, length, precision);
            transform
        };
        let nanoseconds = (values.len() * problem.genus()) as f64 * cost::add(precision as f64);
        let (transform, bounds) =
            join(nanoseconds, transform, || Bounds::by_degree(problem, values));
        Self { transform, bounds }
    }
}

//! The caller's τ and points carried to the reduced domain, at one working precision.

use std::sync::Arc;

use super::functions::{ThetaFunctions, Wanted};
use super::prefactor::Prefactor;
use crate::ball::{ComplexBall, ComplexMatrix};
use crate::cost;
use crate::error::Error;
use crate::number::Number;
use crate::reduced::{Point, ReducedTau, Target, Translation};
use crate::siegel::Moved;
use crate::supervisor::Supervisor;

/// For each point, `θ(z + h) = root of unity · inverse_root · prefactor · exp(−πi hᵀ·quadratic·h)
/// · θ′(point + z_map·h, τ′)`.
pub(crate) struct ReducedInput {
    pub period: ReducedTau,
    /// `None` for the identity, or if nothing needs it.
    pub z_map: Option<ComplexMatrix>,
    /// `None` for zero, or if nothing needs it.
    pub quadratic: Option<ComplexMatrix>,
    /// `None` if γ = 0, where it is 1.
    pub inverse_root: Option<ComplexBall>,
    pub target: Target,
    /// They aim for no accuracy until the caller sets one.
    pub points: Vec<Point>,
    pub prefactors: Vec<Prefactor>,
}

impl ReducedInput {
    /// For the midpoints of τ and of `points`. `None` if the precision is too low.
    pub(crate) fn new(
        functions: &ThetaFunctions,
        points: &[Vec<Number>],
        precision: u64,
        supervisor: &Supervisor,
    ) -> Result<Option<Self>, Error> {
        let round = |entries: &[Number]| {
            entries.iter().map(|entry| entry.midpoint_ball(precision)).collect::<Vec<_>>()
        };
        let tau = functions.tau.entries.map(|entry| entry.midpoint_ball(precision));
        let real_shift =
            functions.real_shift.map(|shift| ([shift.p, shift.q].map(round), tau.clone()));
        let start = |z: &Vec<Number>| {
            let (mut z, mut prefactor) = (round(z), Prefactor::one(functions));
            if let Some((real_shift, tau)) = &real_shift {
                prefactor.shift(&mut z, tau, real_shift, precision);
            }
            (z, prefactor)
        };
        let at_origin = points.iter().all(|z| start(z).0.iter().all(ComplexBall::is_zero));

        let Some(mut this) = Self::without_points(functions, tau, at_origin, precision) else {
            return Ok(None);
        };
        if points.len() > 2 * functions.genus() {
            this.period.invert_imaginary_part();
        }
        // A single function moves to the coset 0, which is cheapest, unless it is an even one at
        // z = 0 and would lose its symmetry.
        let mut coset = 0;
        if let Target::One { a, b } = &mut this.target
            && !(at_origin && ((*a & *b).count_ones() % 2 == 0 || functions.order() == 0))
        {
            coset = std::mem::take(a);
        }
        let each = (functions.genus() + 2).pow(2) as f64 * cost::mul(precision as f64) / 2.0;
        let carried = supervisor.map(points.len(), each * points.len() as f64, |index| {
            let (z, mut prefactor) = start(&points[index]);
            Ok(this.carry(z, &mut prefactor, coset, functions.order()).map(|z| (z, prefactor)))
        })?;
        (this.points, this.prefactors) = carried.into_iter().map_while(|pair| pair).unzip();
        Ok((this.points.len() == points.len()).then_some(this))
    }

    fn without_points(
        functions: &ThetaFunctions,
        tau: ComplexMatrix,
        at_origin: bool,
        precision: u64,
    ) -> Option<Self> {
        let (tau, z_map, quadratic, inverse_root) = match functions.transformation {
            None => (tau, None, None, None),
            Some(transformation) if at_origin && !functions.needs_slopes() => {
                let (tau, inverse_root) = transformation.apply_at_origin(&tau, precision)?;
                (tau, None, None, inverse_root)
            }
            Some(transformation) => {
                let Moved { tau, z_map, cocycle } = transformation.apply(&tau, precision)?;
                let (quadratic, inverse_root) =
                    cocycle.map(|cocycle| (cocycle.quadratic, cocycle.inverse_root)).unzip();
                (tau, Some(z_map), quadratic, inverse_root)
            }
        };
        let target = match functions.wanted {
            Wanted::All => Target::All,
            Wanted::One(_) => {
                let (a, b) = functions.moved_characteristic(0).0.masks();
                Target::One { a, b }
            }
        };
        let (period, points, prefactors) =
            (ReducedTau::new(tau, precision)?, Vec::new(), Vec::new());
        Some(Self { period, z_map, quadratic, inverse_root, target, points, prefactors })
    }

    /// Transforms `z`, and reduces it by a lattice point of `coset`. `None` if it is too imprecise.
    fn carry(
        &self,
        mut z: Vec<ComplexBall>,
        prefactor: &mut Prefactor,
        coset: usize,
        order: usize,
    ) -> Option<Point> {
        let (z_map, precision) = (self.z_map.as_ref(), self.period.precision);
        if let Some(z_map) = z_map {
            prefactor.transform(&mut z, z_map, self.quadratic.as_ref(), precision);
        }
        if coset == 0 && z.iter().all(|entry| entry.im.is_zero()) {
            return Some(Point::at(Arc::default(), z, order, 0));
        }
        let translation = Translation::reduce(&self.period, &mut z, coset)?;
        prefactor.translate(&translation, z_map, precision);
        translation.sizes.map(|sizes| Point::at(sizes, z, order, 0))
    }

    /// The number of bits after the binary point to which all this is known and can be worked on.
    pub(crate) fn accuracy(&self) -> i64 {
        let matrices = [Some(&self.period.tau), self.z_map.as_ref(), self.quadratic.as_ref()];
        let vectors = self.points.iter().zip(&self.prefactors).flat_map(|(point, prefactor)| {
            point.z.iter().chain(&prefactor.linear).chain([&prefactor.exponent])
        });
        let balls = matrices
            .into_iter()
            .flatten()
            .flat_map(ComplexMatrix::entries)
            .chain(vectors)
            .chain(&self.inverse_root);
        let precision = self.period.precision as i64;
        let error_exponent = |ball: &ComplexBall| {
            ball.radius()
                .exponent()
                .max(ball.midpoint_exponent_bound().clamp(-1 << 62, 1 << 62) + 1 - precision)
        };
        -balls.map(error_exponent).fold(-precision, i64::max)
    }

    /// About the bits that transforming back costs at one point.
    ///
    /// Each factor θ is multiplied by the root, and its two roundings take 2 bits. Each derivative
    /// brings the largest slope of the prefactor or of `z_map`, a factor π, and ν! ≈ (k/2)^k.
    pub(crate) fn amplification(&self, functions: &ThetaFunctions, point: usize) -> u64 {
        let size = |balls: &[ComplexBall]| {
            balls.iter().map(|ball| ball.abs_upper().exponent()).fold(0, i64::max) as f64
        };
        let root = size(self.inverse_root.as_slice());
        let (order, power) = (functions.order() as f64, f64::from(functions.power as u8));
        let mut per_order = size(&self.prefactors[point].linear);
        if let Some(z_map) = self.z_map.as_ref().filter(|_| order > 0.0) {
            let quadratic =
                self.quadratic.as_ref().map_or(0.0, |matrix| size(matrix.entries()) / 2.0);
            per_order = per_order
                .max(size(z_map.entries()) + (z_map.row_count() as f64).log2())
                .max(quadratic)
                + 1.0;
        }
        let factorials = if order > 1.0 { order * (order / 2.0).log2() } else { 0.0 };
        (power * (root + 2.0) + order * (per_order + 1.0 + power) + factorials) as u64
    }
}

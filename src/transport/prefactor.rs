//! The exponential factor that a point gathers on its way to the reduced domain.

use super::functions::ThetaFunctions;
use crate::ball::{Ball, ComplexBall, ComplexMatrix, Integer};
use crate::reduced::{Point, Translation};

/// `exp(πi(exponent + linearᵀh))` at `z + h`, and a power of `i` that `lattice_point` fixes.
pub(crate) struct Prefactor {
    pub exponent: ComplexBall,
    /// Empty if nothing needs it.
    pub linear: Vec<ComplexBall>,
    /// The lattice point μ that became the origin, modulo 4.
    pub lattice_point: Vec<i64>,
}

impl Prefactor {
    pub(super) fn one(functions: &ThetaFunctions) -> Self {
        let linear =
            ComplexBall::zeros(if functions.needs_slopes() { functions.genus() } else { 0 });
        Self { exponent: ComplexBall::zero(), linear, lattice_point: Vec::new() }
    }

    /// `θ[p,q](z) = exp(πi(pᵀτp + 2pᵀ(z + q))) · θ_{0,0}(z + τp + q)`. This comes first.
    pub(super) fn shift(
        &mut self,
        z: &mut [ComplexBall],
        tau: &ComplexMatrix,
        [p, q]: &[Vec<ComplexBall>; 2],
        precision: u64,
    ) {
        for (k, tau_p) in tau.apply(p, precision).iter().enumerate() {
            let z_q = z[k].add(&q[k], precision);
            z[k] = z_q.add(tau_p, precision);
            self.exponent.add_product(&p[k], &z_q.add(&z[k], precision), precision);
        }
        self.linear.iter_mut().zip(p).for_each(|(linear, p)| *linear = p.mul_pow2(1));
    }

    /// The transformation formula takes `z` to `z_map·z`, and brings `exp(−πi zᵀ·quadratic·z)`.
    pub(super) fn transform(
        &mut self,
        z: &mut Vec<ComplexBall>,
        z_map: &ComplexMatrix,
        quadratic: Option<&ComplexMatrix>,
        precision: u64,
    ) {
        if z.iter().all(ComplexBall::is_zero) {
            return;
        }
        if let Some(quadratic) = quadratic {
            let image = quadratic.apply(z, precision);
            self.exponent.sub_in_place(&ComplexBall::dot(z, &image, precision), precision);
            for (linear, entry) in self.linear.iter_mut().zip(image) {
                linear.sub_in_place(&entry.mul_pow2(1), precision);
            }
        }
        *z = z_map.apply(z, precision);
    }

    /// Takes in a translation of `z_map·z`.
    pub(super) fn translate(
        &mut self,
        translation: &Translation,
        z_map: Option<&ComplexMatrix>,
        precision: u64,
    ) {
        let point = &translation.lattice_point;
        if point.iter().all(Integer::is_zero) {
            return;
        }
        self.exponent.add_in_place(&translation.exponent, precision);
        for (k, linear) in self.linear.iter_mut().enumerate() {
            match z_map {
                Some(z_map) => z_map
                    .rows()
                    .zip(point)
                    .for_each(|(row, m)| linear.add_integer_multiple(&row[k], m, precision)),
                None => linear.add_in_place(&ComplexBall::from(&point[k]), precision),
            }
        }
        self.lattice_point = point.iter().map(|m| m.residue(4) as i64).collect();
    }

    /// The caller's `yᵀY⁻¹y` to within about 2^−64, from that of the reduced point. The modulus of
    /// `exp(πi·exponent)` is exactly what makes up for the difference.
    pub(super) fn height(&self, reduced: &Point) -> Ball {
        let (height, exponent) = (&reduced.sizes.height, &self.exponent.im);
        if exponent.is_zero() {
            return height.clone();
        }
        let integer_bits = exponent.abs_upper().max(height.abs_upper()).exponent().max(0);
        height.sub(exponent, 64 + integer_bits as u64)
    }
}

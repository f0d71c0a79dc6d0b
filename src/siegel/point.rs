//! Reduction of z by the periods (section 2.3).

use crate::ball::{ComplexBall, ComplexMatrix, Integer, check_length};
use crate::error::{Error, Limit};
use crate::lattice::Ldl;
use crate::limits::MAX_EXPONENT;
use crate::number::shape::{check_memory, symmetric_genus};

/// The result of [`reduce_point`]: θ_ch(z, τ) = factor · θ_ch(z′, τ) for every characteristic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReducedPoint {
    /// z′ = z + τw.
    pub z: Vec<ComplexBall>,
    /// w, whose entries are even.
    pub shift: Vec<Integer>,
    /// exp(πi (wᵀτw + 2wᵀz)).
    pub factor: ComplexBall,
}

/// Moves z by even multiples of the columns of τ, so that each entry of (Im τ)⁻¹ Im z′ is at most
/// 1, up to the radii and rounding.
///
/// ```
/// use riemann_theta::{ComplexBall, Matrix, siegel::reduce_point};
///
/// let tau = Matrix::from_rows(vec![vec![ComplexBall::i()]])?;
/// let reduced = reduce_point(&[ComplexBall::i().mul_i64(6, 64)], &tau, 64)?;
/// assert!(reduced.z[0].is_zero() && reduced.shift == [(-6).into()]);
/// # Ok::<(), riemann_theta::Error>(())
/// ```
///
/// # Errors
///
/// If a length is wrong, `tau` is not symmetric, or Im τ is not provably positive definite at
/// this precision; if an entry of z, τ or w is far above the limit on exponents; and past the
/// [default limit on memory](crate::limits::DEFAULT_MEMORY_LIMIT).
pub fn reduce_point(
    z: &[ComplexBall],
    tau: &ComplexMatrix,
    precision: u64,
) -> Result<ReducedPoint, Error> {
    check_length("z", z.len(), symmetric_genus(tau)?)?;
    check_memory(1, z.len(), precision)?;
    let ldl = Ldl::of_imaginary_part(tau, precision);
    let ldl = ldl.ok_or(Error::Domain { operation: "reduction of z" })?;
    let (centre, _) = ldl.solve(z.iter().map(|entry| -&entry.im).collect(), precision);
    let sizes = z.iter().chain(tau.entries()).map(ComplexBall::abs_upper);
    for size in sizes.chain(centre.iter().map(|entry| entry.abs_upper())) {
        Limit::Exponent.check(size.log2() as u64, 4 * MAX_EXPONENT)?;
    }
    let halves =
        centre.iter().map(|entry| entry.mul_pow2(-1).nearest_integer().unwrap_or_default());
    let shift: Vec<_> = halves.map(|half| &half + &half).collect();
    let point: Vec<_> = shift.iter().map(|w| w + w).collect();
    let mut z = z.to_vec();
    let factor = translate(&mut z, tau, &point, precision).exp_pi_i(precision)?;
    Ok(ReducedPoint { z, shift, factor })
}

/// Moves the origin of the series to the lattice point `μ`, in the variable `m = 2n`: replaces `z`
/// by `z + τμ/2` and returns the exponent `x = μᵀτμ/4 + μᵀz`. Then
///
/// θ_{a,b}(z) = exp(πi x) · i^(μᵀb) · θ_{a+μ,b}(z + τμ/2).
pub(crate) fn translate(
    z: &mut [ComplexBall],
    tau: &ComplexMatrix,
    point: &[Integer],
    precision: u64,
) -> ComplexBall {
    let mut exponent = ComplexBall::zero();
    if point.iter().all(Integer::is_zero) {
        return exponent;
    }
    for ((entry, row), coordinate) in z.iter_mut().zip(tau.rows()).zip(point) {
        let mut half_step = ComplexBall::zero();
        for (tau, multiple) in row.iter().zip(point).filter(|(_, multiple)| !multiple.is_zero()) {
            half_step.add_integer_multiple(tau, multiple, precision);
        }
        half_step.mul_pow2_in_place(-2);
        // x = μᵀ(z + τμ/4) is read off halfway.
        entry.add_in_place(&half_step, precision);
        exponent.add_integer_multiple(entry, coordinate, precision);
        entry.add_in_place(&half_step, precision);
    }
    exponent
}

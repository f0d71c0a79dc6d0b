//! The action of Sp(2g, Z) on balls.

use super::quotient::{Inverse, Quotient, symmetric_quotient};
use super::symplectic::Symplectic;
use super::triangle::{symmetric, upper};
use crate::ball::{ComplexBall, ComplexMatrix, Integer, Matrix, Strided, check_length};
use crate::error::Error;
use crate::number::shape::{check_memory, symmetric_genus};

const NOT_INVERTIBLE: Error = Error::Domain { operation: "symplectic action" };

/// στ, and what it was computed from.
pub(super) struct Image {
    /// Exactly symmetric.
    pub tau: ComplexMatrix,
    /// (γτ+δ)⁻ᵀ.
    pub z_map: ComplexMatrix,
}

/// `start + Σ factors[k] · value(k)`. A zero factor adds nothing, not even a radius.
fn combination<'a>(
    start: &Integer,
    factors: &[Integer],
    value: impl Fn(usize) -> &'a ComplexBall,
    precision: u64,
) -> ComplexBall {
    let mut sum = ComplexBall::from(start);
    for (index, factor) in factors.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
        sum.add_integer_multiple(value(index), factor, precision);
    }
    sum
}

/// `left · rightᵀ`, which is known to be symmetric.
fn symmetric_product(left: &ComplexMatrix, right: &ComplexMatrix, precision: u64) -> ComplexMatrix {
    let size = left.row_count();
    symmetric(size, |row, column| {
        let mut entry = ComplexBall::zero();
        entry.set_dot(
            Strided::all(left.row(row)),
            Strided::all(right.row(column)),
            size,
            precision,
        );
        entry
    })
}

/// Whether the radii are no more than rounding to `precision` bits makes them: an ulp in each
/// part, which is below 2² times 2^−precision of the entry.
fn has_rounding_radii(tau: &ComplexMatrix, precision: u64) -> bool {
    tau.entries().iter().all(|entry| {
        entry.is_exact()
            || entry.radius().log2() <= entry.abs_upper().log2() + 2.0 - precision as f64
    })
}

impl Symplectic {
    /// στ = (ατ+β)(γτ+δ)⁻¹, for every symmetric matrix inside `tau`.
    ///
    /// # Errors
    ///
    /// If `tau` has the wrong size or is not symmetric, and [`Error::Domain`] if γτ+δ is not
    /// provably invertible at this precision. [`Error::LimitExceeded`] if work at this precision
    /// would pass the [default limit on memory](crate::limits::DEFAULT_MEMORY_LIMIT).
    pub fn act(&self, tau: &ComplexMatrix, precision: u64) -> Result<ComplexMatrix, Error> {
        self.check_action(tau, precision)?;
        if self.is_affine() || !has_rounding_radii(tau, precision) {
            return Ok(self.any_image(tau, precision)?.tau);
        }
        let image = self.quotient(tau, Inverse::Unwanted, precision).ok_or(NOT_INVERTIBLE)?;
        Ok(image.quotient)
    }

    /// σ·(z, τ) = ((γτ+δ)⁻ᵀ z, στ).
    ///
    /// # Errors
    ///
    /// As for [`act`](Self::act), and if `z` has the wrong length.
    pub fn act_on_point(
        &self,
        z: &[ComplexBall],
        tau: &ComplexMatrix,
        precision: u64,
    ) -> Result<(Vec<ComplexBall>, ComplexMatrix), Error> {
        check_length("z", z.len(), self.genus())?;
        self.check_action(tau, precision)?;
        let image = self.any_image(tau, precision)?;
        Ok((image.z_map.apply(z, precision), image.tau))
    }

    /// Checks that `tau` fits this matrix, and that there is room to act on it.
    pub(super) fn check_action(&self, tau: &ComplexMatrix, precision: u64) -> Result<(), Error> {
        check_length("a row of tau", symmetric_genus(tau)?, self.genus())?;
        self.check_room(precision)
    }

    /// An affine action holds τ, ατ+β and the image. Any other adds γτ+δ and an elimination on
    /// three matrices, and for τ with radii as many again and the copies that FLINT works on.
    pub(super) fn check_room(&self, precision: u64) -> Result<(), Error> {
        check_memory(if self.is_affine() { 3 } else { 16 }, self.genus(), precision)
    }

    fn any_image(&self, tau: &ComplexMatrix, precision: u64) -> Result<Image, Error> {
        if self.is_affine() {
            return Ok(self.affine_image(tau, precision));
        }
        let image = self.image(tau, precision).map(|(image, _)| image);
        image.ok_or(NOT_INVERTIBLE)
    }

    /// ατ+β for `first_row` = 0, and γτ+δ for `first_row` = g.
    fn linear_form(&self, first_row: usize, tau: &ComplexMatrix, precision: u64) -> ComplexMatrix {
        let genus = self.genus();
        Matrix::from_fn(genus, genus, |row, column| {
            let (factors, constants) = self.matrix().row(first_row + row).split_at(genus);
            combination(&constants[column], factors, |k| &tau[upper(k, column)], precision)
        })
    }

    /// (γτ+δ)⁻¹γ, which is symmetric, from (γτ+δ)⁻ᵀ.
    pub(super) fn quadratic(&self, z_map: &ComplexMatrix, precision: u64) -> ComplexMatrix {
        let (genus, gamma) = (self.genus(), self.blocks()[2].transpose());
        symmetric(genus, |row, column| {
            combination(&Integer::zero(), gamma.row(column), |k| &z_map[(k, row)], precision)
        })
    }

    /// For γ = 0, where δ⁻¹ = αᵀ.
    pub(super) fn affine_image(&self, tau: &ComplexMatrix, precision: u64) -> Image {
        let genus = self.genus();
        let alpha = |row: usize| &self.matrix().row(row)[..genus];
        let numerator = self.linear_form(0, tau, precision);
        let tau = symmetric(genus, |row, column| {
            combination(&Integer::zero(), alpha(column), |k| &numerator[(row, k)], precision)
        });
        Image { tau, z_map: Matrix::from_fn(genus, genus, |row, k| (&alpha(row)[k]).into()) }
    }

    /// The image, and det(γτ+δ).
    pub(super) fn image(
        &self,
        tau: &ComplexMatrix,
        precision: u64,
    ) -> Option<(Image, ComplexBall)> {
        if has_rounding_radii(tau, precision) {
            return self.direct_image(tau, precision);
        }
        // The radii of τ would enter ατ+β and γτ+δ as if they were independent. Instead, with
        // τ = τ₀ + E and C = γτ+δ, use C = C₀(I + C₀⁻¹γE) and στ − στ₀ = C⁻ᵀ E C₀⁻¹.
        let genus = self.genus();
        let midpoint = tau.map(ComplexBall::midpoint);
        let (centre, determinant) = self.direct_image(&midpoint, precision)?;
        let offset = symmetric(genus, |row, column| {
            tau[(row, column)].sub(&midpoint[(row, column)], precision)
        });
        let mut relative = self.quadratic(&centre.z_map, precision).mul(&offset, precision).ok()?;
        (0..genus).for_each(|k| relative[(k, k)].add_in_place(&ComplexBall::one(), precision));
        let correction = relative.inverse(precision).ok()?.transpose();
        let z_map = centre.z_map.mul(&correction, precision).ok()?;
        let change =
            symmetric_product(&z_map.mul(&offset, precision).ok()?, &centre.z_map, precision);
        let tau = symmetric(genus, |row, column| {
            centre.tau[(row, column)].add(&change[(row, column)], precision)
        });
        Some((
            Image { tau, z_map },
            determinant.mul(&relative.determinant(precision).ok()?, precision),
        ))
    }

    fn direct_image(&self, tau: &ComplexMatrix, precision: u64) -> Option<(Image, ComplexBall)> {
        let Quotient { quotient, inverse_transpose, determinant } =
            self.quotient(tau, Inverse::Wanted, precision)?;
        Some((Image { tau: quotient, z_map: inverse_transpose }, determinant))
    }

    /// (ατ+β)(γτ+δ)⁻¹ as it stands, which is tight only for τ with negligible radii.
    pub(super) fn quotient(
        &self,
        tau: &ComplexMatrix,
        inverse: Inverse,
        precision: u64,
    ) -> Option<Quotient> {
        let [numerator, denominator] =
            [0, self.genus()].map(|row| self.linear_form(row, tau, precision));
        symmetric_quotient(&numerator, &denominator, inverse, precision)
    }
}

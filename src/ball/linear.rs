//! Linear algebra on matrices of complex balls.

use std::mem::MaybeUninit;

use riemann_theta_flint_sys as sys;

use super::matrix::check_length;
use super::runtime::{MAX_PRECISION, endless_precision, flint_precision};
use super::{ComplexBall, ComplexMatrix, Strided};
use crate::error::Error;

impl ComplexMatrix {
    /// FLINT's view of these entries. It borrows them, and may be passed only as a `const` input.
    pub(crate) fn view(&self) -> sys::acb_mat_struct {
        sys::acb_mat_struct {
            entries: self.entries().as_ptr().cast_mut().cast(),
            r: self.row_count() as sys::slong,
            c: self.column_count() as sys::slong,
            stride: self.column_count() as sys::slong,
        }
    }

    fn size(&self) -> Result<usize, Error> {
        let (rows, columns) = (self.row_count(), self.column_count());
        if rows == columns { Ok(rows) } else { Err(Error::NotSquare { rows, columns }) }
    }

    fn column(entries: &[ComplexBall]) -> Self {
        Self::from_fn(entries.len(), 1, |row, _| entries[row].clone())
    }

    fn is_finite(&self) -> bool {
        self.entries().iter().all(ComplexBall::is_finite)
    }

    fn midpoint_bits(&self) -> u64 {
        self.entries().iter().map(ComplexBall::midpoint_bits).fold(0, u64::max)
    }

    /// The matrix product.
    ///
    /// # Errors
    ///
    /// [`Error::WrongLength`] if the shapes do not fit, and [`Error::LimitExceeded`] if the product
    /// has more entries than fit in 4 GiB.
    pub fn mul(&self, other: &Self, precision: u64) -> Result<Self, Error> {
        let columns = other.column_count();
        // A sum of terms far apart fills any precision, so the entries share the largest one.
        let count = self.row_count().saturating_mul(columns).max(1) as u64;
        let precision = endless_precision(precision, || {
            (MAX_PRECISION / count).max(self.midpoint_bits() + other.midpoint_bits())
        });
        self.product_with(other, |row, column| {
            let mut entry = ComplexBall::zero();
            let column = Strided::new(other.entries(), column, columns as isize);
            entry.set_dot(Strided::all(row), column, row.len(), precision);
            entry
        })
    }

    /// The product with a column vector.
    ///
    /// # Errors
    ///
    /// As for [`mul`](Self::mul).
    pub fn mul_vector(
        &self,
        vector: &[ComplexBall],
        precision: u64,
    ) -> Result<Vec<ComplexBall>, Error> {
        Ok(self.mul(&Self::column(vector), precision)?.entries().to_vec())
    }

    /// `self · vector`, for a vector with one entry for each column.
    pub(crate) fn apply(&self, vector: &[ComplexBall], precision: u64) -> Vec<ComplexBall> {
        self.rows().map(|row| ComplexBall::dot(row, vector, precision)).collect()
    }

    /// The determinant.
    ///
    /// # Errors
    ///
    /// [`Error::NotSquare`], or [`Error::Domain`] for an unbounded entry.
    pub fn determinant(&self, precision: u64) -> Result<ComplexBall, Error> {
        self.size()?;
        let precision = flint_precision(endless_precision(precision, || self.midpoint_bits()));
        let mut result = ComplexBall::zero();
        // SAFETY: the view is square, alive during the call, and only read.
        unsafe { sys::acb_mat_det(result.raw_mut(), &self.view(), precision) };
        Some(result)
            .filter(|result| result.is_finite() && self.is_finite())
            .ok_or(Error::Domain { operation: "determinant" })
    }

    /// The inverse.
    ///
    /// # Errors
    ///
    /// [`Error::NotSquare`], or [`Error::Domain`] if the matrix is not provably invertible.
    pub fn inverse(&self, precision: u64) -> Result<Self, Error> {
        let identity = Self::identity(self.size()?);
        self.solve(&identity, precision).map_err(|_| Error::Domain { operation: "inverse" })
    }

    /// The `X` with `self · X = right`.
    ///
    /// # Errors
    ///
    /// [`Error::NotSquare`], [`Error::WrongLength`] if `right` has another number of rows, or
    /// [`Error::Domain`] if the matrix is not provably invertible.
    pub fn solve(&self, right: &Self, precision: u64) -> Result<Self, Error> {
        let (rows, columns) = (self.size()?, right.column_count());
        check_length("column", right.row_count(), rows)?;
        if right.entries().is_empty() {
            return Ok(right.clone());
        }
        let operand_bits = || self.midpoint_bits().max(right.midpoint_bits());
        let precision = flint_precision(endless_precision(precision, operand_bits));
        let mut output = MaybeUninit::uninit();
        let output = output.as_mut_ptr();
        // SAFETY: the output is FLINT's own matrix of the shape of `right`, initialised first and
        // cleared last; its entries are swapped out by indices inside it. The views fit, and are
        // only read.
        let solution = unsafe {
            sys::acb_mat_init(output, rows as sys::slong, columns as sys::slong);
            let found = self.is_finite()
                && right.is_finite()
                && sys::acb_mat_solve(output, &self.view(), &right.view(), precision) != 0;
            let take = |row, column| {
                let mut entry = ComplexBall::zero();
                let source =
                    sys::acb_mat_entry_ptr(output, row as sys::slong, column as sys::slong);
                sys::acb_swap(entry.raw_mut(), source);
                entry
            };
            let solution = found.then(|| Self::from_fn(rows, columns, take));
            sys::acb_mat_clear(output);
            solution
        };
        solution.filter(Self::is_finite).ok_or(Error::Domain { operation: "solve" })
    }

    /// The column vector `x` with `self · x = right`.
    ///
    /// ```
    /// use riemann_theta::{ComplexBall, Matrix};
    ///
    /// let a = Matrix::from_fn(2, 2, |j, k| ComplexBall::i() + j * k);
    /// let x = a.solve_vector(&[1.into(), 3.into()], 128)?;
    /// assert!(x[1].contains(&2.into()) && x[1].radius() < 1e-30);
    /// assert!(a.mul_vector(&x, 128)?[1].contains(&3.into()));
    /// # Ok::<(), riemann_theta::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve).
    pub fn solve_vector(
        &self,
        right: &[ComplexBall],
        precision: u64,
    ) -> Result<Vec<ComplexBall>, Error> {
        Ok(self.solve(&Self::column(right), precision)?.entries().to_vec())
    }
}

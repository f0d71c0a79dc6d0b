//! A lattice given by its Gram matrix, and its reduced bases.

use crate::ball::{Ball, ComplexMatrix, IntegerMatrix, MAX_PRECISION, Matrix, check_length};
use crate::error::{Error, Limit};
use crate::lattice::basis::{Basis, RowOperation};
use crate::lattice::ldl::Ldl;
use crate::lattice::scalar::Wide;
use crate::limits::MAX_EXPONENT;
use crate::number::shape::{asymmetry, check_memory, genus_of};

/// A change of basis holds the most: two lattices and two products, which are 5 real matrices.
const MATRICES: u64 = 3;

/// Z^g with the squared norm ‖x‖² = xᵀGx = Σ_j c_j² (x_j + Σ_{k>j} u_jk x_k)².
///
/// Distances, ellipsoids and bounds hold for every symmetric G inside the balls. The c_j² are the
/// *pivots*, the squares of the diagonal of the Cholesky matrix.
///
/// ```
/// use riemann_theta::{Ball, Matrix, lattice::Lattice};
///
/// let gram = Matrix::from_rows(vec![vec![2, 7], vec![7, 26]])?.map(|&x| Ball::from(x));
/// let lattice = Lattice::new(&gram, 64)?;
/// let hexagonal = lattice.change_basis(&lattice.hkz()?)?;
/// assert!(hexagonal.gram()[(1, 1)].contains(&2.into()));
///
/// let origin = [Ball::zero(), Ball::zero()];
/// assert_eq!(hexagonal.ellipsoid(&origin, &2.into(), 100)?.len(), 7);
/// # Ok::<(), riemann_theta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lattice {
    gram: Matrix<Ball>,
    pub(super) ldl: Ldl,
    pub(super) precision: u64,
}

pub(super) fn invalid(what: &'static str, reason: impl Into<String>) -> Error {
    Error::InvalidArgument { what, reason: reason.into() }
}

impl Lattice {
    /// The lattice with this Gram matrix. All methods work at `precision` bits, and at least 64.
    ///
    /// # Errors
    ///
    /// Unless the matrix is square, of a supported size, symmetric, and provably positive definite
    /// at this precision. [`Error::LimitExceeded`] if work at this precision would pass the
    /// [default limit on memory](crate::limits::DEFAULT_MEMORY_LIMIT).
    pub fn new(gram: &Matrix<Ball>, precision: u64) -> Result<Self, Error> {
        let (size, precision) = (genus_of(gram)?, precision.clamp(64, MAX_PRECISION));
        check_memory(MATRICES, size, precision)?;
        if asymmetry(gram, Ball::overlaps).is_some() {
            return Err(invalid("Gram matrix", "it is not symmetric"));
        }
        let ldl = Ldl::new(size, |row, column| gram[(row, column)].clone(), precision);
        let ldl = ldl.map_err(|index| {
            let reason =
                format!("its leading minor of size {} is not provably positive", index + 1);
            invalid("Gram matrix", reason)
        })?;
        Ok(Self { gram: gram.clone(), ldl, precision })
    }

    /// The lattice with G = π Im τ, in which the term n of the theta series has the modulus
    /// exp(‖v‖² − ‖n − v‖²), where v = −(Im τ)⁻¹ Im z.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn from_tau(tau: &ComplexMatrix, precision: u64) -> Result<Self, Error> {
        let precision = precision.max(64);
        check_memory(MATRICES, genus_of(tau)?, precision)?;
        let pi = Ball::pi(precision);
        Self::new(&tau.map(|entry| entry.im.mul(&pi, precision)), precision)
    }

    /// The rank g.
    pub fn dimension(&self) -> usize {
        self.ldl.size()
    }

    /// The Gram matrix G.
    pub fn gram(&self) -> &Matrix<Ball> {
        &self.gram
    }

    /// The pivots c_1², …, c_g².
    pub fn pivots(&self) -> &[Ball] {
        &self.ldl.diagonal
    }

    /// The lattice with Gram matrix UGUᵀ, whose basis vectors are the rows of `u`.
    ///
    /// # Errors
    ///
    /// If `u` has the wrong shape, or UGUᵀ is not provably positive definite.
    pub fn change_basis(&self, u: &IntegerMatrix) -> Result<Self, Error> {
        let size = self.dimension();
        check_length("a row of U", genus_of(u)?, size)?;
        let u = u.map(|entry| Ball::from(entry));
        let times_transpose = |matrix: &Matrix<Ball>| {
            Matrix::from_fn(size, size, |row, column| {
                let mut sum = Ball::zero();
                for (left, right) in u.row(row).iter().zip(matrix.row(column)) {
                    sum.add_product(left, right, self.precision);
                }
                sum
            })
        };
        Self::new(&times_transpose(&times_transpose(&self.gram)), self.precision)
    }

    /// A U in GL(g, Z) such that UGUᵀ is LLL-reduced.
    ///
    /// All three reductions work on the midpoint of G, end with |u_jk| ≤ 1/2, and meet their
    /// conditions up to a relative 2^−20. They return the identity for a reduced G.
    ///
    /// # Errors
    ///
    /// [`Error::LimitExceeded`] if the condition number of G is above about 2^16384, or the
    /// binary exponent of its largest entry is beyond ±[`MAX_PRECISION`].
    pub fn lll(&self) -> Result<IntegerMatrix, Error> {
        self.reduce(Basis::lll)
    }

    /// A U such that UGUᵀ is HKZ-reduced: each pivot in turn, from the first, is as small as it
    /// can be. So the first row of U is a shortest vector.
    ///
    /// # Errors
    ///
    /// As for [`lll`](Self::lll).
    pub fn hkz(&self) -> Result<IntegerMatrix, Error> {
        self.reduce(Basis::hkz)
    }

    /// A U such that UGUᵀ has the pivots of a reciprocal HKZ basis: each in turn, from the last,
    /// is as large as it can be.
    ///
    /// # Errors
    ///
    /// As for [`lll`](Self::lll).
    pub fn reciprocal_hkz(&self) -> Result<IntegerMatrix, Error> {
        self.reduce(Basis::reciprocal_hkz)
    }

    fn reduce(&self, reduction: fn(&mut Basis<Wide>)) -> Result<IntegerMatrix, Error> {
        let size = self.dimension();
        // 64 guard bits: 20 for the tolerance, and the rest for the sum of the rounding errors.
        let basis = |precision: u64| {
            let entry = |row, column| Wide::new(self.gram[(row, column)].clone());
            Basis::new(size, entry, precision + 64)
                .ok_or(Error::NoConvergence { stage: "lattice reduction" })
        };
        let largest = self.gram.entries().iter().map(Ball::abs_upper).max().unwrap_or_default();
        // Logarithms of larger exponents lose the condition number to rounding.
        Limit::Exponent.check(largest.exponent().unsigned_abs(), MAX_PRECISION)?;
        let condition = (largest.log2() + basis(self.precision)?.log2_inverse_trace()) as u64;
        Limit::Exponent.check(condition, 4 * MAX_EXPONENT)?;
        // Factoring G cancels up to `condition` bits, and a change of basis can cancel as many.
        let mut basis = basis(2 * condition)?;
        reduction(&mut basis);
        let mut u = IntegerMatrix::identity(size);
        for operation in basis.take_operations() {
            match operation {
                RowOperation::Swap(first, second) => u.swap_rows(first, second),
                RowOperation::Negate(row) => u.negate_row(row),
                RowOperation::Add { target, source, factor } => u.add_row(target, source, &factor),
            }
        }
        Ok(u)
    }

    /// Checks the length of a centre, and that lattice points near it fit machine integers.
    pub(super) fn check_centre(&self, centre: &[Ball]) -> Result<(), Error> {
        check_length("the centre", centre.len(), self.dimension())?;
        centre.iter().try_for_each(|entry| coordinate(entry).map(drop))
    }

    /// The centre of coordinate `axis`, given the offsets `n_k − v_k` of the later ones.
    pub(super) fn centre_at(&self, axis: usize, centre: &[Ball], offsets: &[Ball]) -> Ball {
        let mut result = centre[axis].clone();
        for (u, offset) in self.ldl.upper.row(axis).iter().zip(offsets).skip(axis + 1) {
            result.sub_product(u, offset, self.precision);
        }
        result
    }

    /// `pivot · gap²`.
    pub(super) fn term(&self, axis: usize, gap: &Ball) -> Ball {
        gap.mul(gap, self.precision).mul(&self.pivots()[axis], self.precision)
    }
}

/// The integer nearest to the midpoint of a ball whose points are all below 2^52.
pub(super) fn coordinate(value: &Ball) -> Result<i64, Error> {
    Some(value)
        .filter(|value| value.abs_upper().log2() < 52.0)
        .and_then(|value| value.nearest_integer()?.to_i64())
        .ok_or_else(|| invalid("lattice point", "a coordinate is not below 2^52"))
}

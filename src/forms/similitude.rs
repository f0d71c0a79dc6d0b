//! The action on τ of integer matrices of GSp(2g, Q) with a positive multiplier.

use std::fmt;

use crate::ball::{ComplexBall, ComplexMatrix, Integer, IntegerMatrix, Matrix, Rational};
use crate::error::{Error, Limit};
use crate::evaluate::PeriodMatrix;
use crate::evaluate::refine::{Attempt, refine};
use crate::limits::MAX_BITS;
use crate::limits::{MAX_EXPONENT, MAX_GENUS};
use crate::number::Number;
use crate::siegel::Symplectic;

/// The precision of the bound on how far the radii of τ move its image.
const RADIUS_PRECISION: u64 = 128;

/// An integer matrix `m = (α β; γ δ)` with `mᵀJm = μJ` and `μ > 0`, where `J = (0 I; −I 0)`.
///
/// It maps τ to `(ατ + β)(γτ + δ)⁻¹`, the period matrix of an isogenous variety.
///
/// ```
/// use riemann_theta::{Integer, Matrix, PeriodMatrix, forms::Similitude};
///
/// let rows = [[1, 1], [0, 2]];
/// let m = Similitude::new(Matrix::from_fn(2, 2, |j, k| rows[j][k].into()))?;
/// assert_eq!(m.multiplier(), &Integer::from(2));
///
/// let tau: PeriodMatrix = "1/3 + i".parse()?;
/// assert_eq!(m.apply(&tau)?.entries().to_string(), "[[2/3 + 1/2*I]]");
/// assert_eq!(m.cocycle(&tau, 64)?.to_string(), "[[2]]");
/// # Ok::<(), riemann_theta::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Similitude {
    matrix: IntegerMatrix,
    multiplier: Integer,
}

impl Similitude {
    /// Checks a 2g×2g matrix and finds its multiplier.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] if it has another shape or no positive multiplier, and
    /// [`Error::LimitExceeded`] for too large a genus or entry.
    pub fn new(matrix: IntegerMatrix) -> Result<Self, Error> {
        let invalid = |reason| Err(Error::InvalidArgument { what: "similitude", reason });
        let (size, columns) = (matrix.row_count(), matrix.column_count());
        let genus = size / 2;
        if genus == 0 || size != 2 * genus || columns != size {
            return invalid(format!("the matrix is {size}×{columns}, not 2g×2g"));
        }
        Limit::Genus.check(genus as u64, MAX_GENUS as u64)?;
        matrix.entries().iter().try_for_each(|x| Limit::Exponent.check(x.bits(), MAX_EXPONENT))?;

        let multiple_of_j = |factor: &Integer| {
            Matrix::from_fn(size, size, |row, column| match row.abs_diff(column) == genus {
                true if row < column => factor.clone(),
                true => -factor,
                false => Integer::zero(),
            })
        };
        let image = matrix.transpose().times(&multiple_of_j(&Integer::one())).times(&matrix);
        let multiplier = image[(0, genus)].clone();
        if image != multiple_of_j(&multiplier) {
            return invalid("it does not scale the form J = (0 I; -I 0)".into());
        } else if multiplier.signum() <= 0 {
            return invalid(format!("its multiplier {multiplier} is not positive"));
        }
        Ok(Self { matrix, multiplier })
    }

    /// Half the number of rows.
    pub fn genus(&self) -> usize {
        self.matrix.row_count() / 2
    }

    /// All 2g×2g entries.
    pub fn matrix(&self) -> &IntegerMatrix {
        &self.matrix
    }

    /// The multiplier μ. The isogeny has degree `μ^g`.
    pub fn multiplier(&self) -> &Integer {
        &self.multiplier
    }

    /// The matrix `γτ + δ`, to `precision` bits. For fractions each entry is rounded once.
    ///
    /// # Errors
    ///
    /// [`Error::WrongGenus`].
    pub fn cocycle(&self, tau: &PeriodMatrix, precision: u64) -> Result<ComplexMatrix, Error> {
        self.check_genus(tau)?;
        let genus = self.genus();
        if is_irrational(tau) {
            let rounding = self.matrix.entries().iter().map(Integer::bits).max().unwrap_or(0) + 8;
            return Ok(self.affine(
                genus,
                &tau.to_balls(precision.saturating_add(rounding)),
                precision,
            ));
        }
        let (centre, change) = (self.centre(genus, tau), self.gamma_times(&offsets(tau))?);
        Ok(Matrix::from_fn(genus, genus, |j, k| {
            widened(centre[(j, k)].clone(), &change[(j, k)]).to_ball(precision)
        }))
    }

    /// The image of τ. It is exact if τ is, and otherwise covers the image of every point of τ.
    ///
    /// # Errors
    ///
    /// [`Error::WrongGenus`], [`Error::Domain`] if the radii of τ are too large to invert
    /// `γτ + δ`, and those of [`PeriodMatrix::new`] for the image.
    pub fn apply(&self, tau: &PeriodMatrix) -> Result<PeriodMatrix, Error> {
        self.check_genus(tau)?;
        let genus = self.genus();
        if is_irrational(tau) {
            let (this, tau) = (self.clone(), tau.clone());
            return PeriodMatrix::from_fn(move |precision| this.image(&tau, precision));
        }
        // At the midpoint τ₀, with C₀ = γτ₀ + δ, solve C₀ᵀ X = ((ατ₀ + β)ᵀ | I) for (mτ₀ | C₀⁻ᵀ).
        let numerator = self.centre(0, tau);
        let right = Matrix::from_fn(genus, 2 * genus, |j, k| match k.checked_sub(genus) {
            None => numerator[(k, j)].clone(),
            Some(k) => Number::new(i64::from(j == k).into(), Rational::zero()),
        });
        let solution = solve(&self.centre(genus, tau).transpose(), &right)?;
        let inverse = Matrix::from_fn(genus, genus, |j, k| {
            solution[(k, genus + j)].to_ball(RADIUS_PRECISION)
        });
        let change = self.change(&inverse, &offsets(tau))?;
        let entry =
            |j: usize, k: usize| widened(solution[(j, k)].clone(), &change[(j.min(k), j.max(k))]);
        PeriodMatrix::new(Matrix::from_fn(genus, genus, entry).rows())
    }

    /// The image of an exact τ, from the first precision at which `γτ + δ` can be inverted.
    fn image(&self, tau: &PeriodMatrix, precision: u64) -> Result<ComplexMatrix, Error> {
        refine("the image of tau", precision, |precision, _| {
            let balls = tau.to_balls(precision);
            Ok(match self.affine(self.genus(), &balls, precision).inverse(precision) {
                Ok(inverse) => {
                    Attempt::Done(self.affine(0, &balls, precision).mul(&inverse, precision)?)
                }
                Err(error) if precision > MAX_BITS => return Err(error),
                Err(_) => Attempt::Raise(precision),
            })
        })
    }

    /// [`centre`](Self::centre), on balls.
    fn affine(&self, first_row: usize, tau: &ComplexMatrix, precision: u64) -> ComplexMatrix {
        let genus = self.genus();
        Matrix::from_fn(genus, genus, |j, k| {
            let (factors, constants) = self.matrix.row(first_row + j).split_at(genus);
            let mut sum = ComplexBall::from(&constants[k]);
            for (row, factor) in tau.rows().zip(factors) {
                sum.add_integer_multiple(&row[k], factor, precision);
            }
            sum
        })
    }

    /// Encloses `m(τ₀ + E) − mτ₀ = μ C⁻ᵀ E C₀⁻¹`, where `C = C₀ + γE`, so that
    /// `C⁻¹ = (I + C₀⁻¹γE)⁻¹ C₀⁻¹`. To first order this counts each radius once.
    fn change(&self, inverse: &ComplexMatrix, e: &ComplexMatrix) -> Result<ComplexMatrix, Error> {
        let precision = RADIUS_PRECISION;
        let mut relative = inverse.mul(&self.gamma_times(e)?, precision)?;
        (0..self.genus()).for_each(|k| relative[(k, k)].add_in_place(&1.into(), precision));
        let left = relative.inverse(precision)?.mul(inverse, precision)?.transpose();
        let multiplier = ComplexBall::from(&self.multiplier);
        let product = left.mul(e, precision)?.mul(inverse, precision)?;
        Ok(product.map(|entry| entry.mul(&multiplier, precision)))
    }

    fn gamma_times(&self, right: &ComplexMatrix) -> Result<ComplexMatrix, Error> {
        let genus = self.genus();
        let gamma = Matrix::from_fn(genus, genus, |j, k| (&self.matrix[(genus + j, k)]).into());
        gamma.mul(right, RADIUS_PRECISION)
    }

    /// Exactly `ατ₀ + β` for `first_row` = 0, and `γτ₀ + δ` for `first_row` = g.
    fn centre(&self, first_row: usize, tau: &PeriodMatrix) -> Matrix<Number> {
        let genus = self.genus();
        Matrix::from_fn(genus, genus, |j, k| {
            let entry = |column| Rational::from(self.matrix[(first_row + j, column)].clone());
            let sum = |start, part: fn(&Number) -> &Rational| {
                (0..genus).fold(start, |sum, i| sum + entry(i) * part(&tau.entries()[(i, k)]))
            };
            Number::new(sum(entry(genus + k), Number::re), sum(Rational::zero(), Number::im))
        })
    }

    fn check_genus(&self, tau: &PeriodMatrix) -> Result<(), Error> {
        let (genus, expected) = (tau.genus(), self.genus());
        if genus == expected {
            return Ok(());
        }
        Err(Error::WrongGenus { what: "this similitude".into(), genus, expected })
    }
}

/// Whether τ is exact but not made of fractions, so that its fractions are only approximations.
fn is_irrational(tau: &PeriodMatrix) -> bool {
    tau.is_exact() && !tau.entries().entries().iter().all(Number::has_rational_midpoint)
}

/// Balls around zero with the radii of τ.
fn offsets(tau: &PeriodMatrix) -> ComplexMatrix {
    tau.entries().map(|x| Number::zero().widened(x.re_radius(), x.im_radius()).to_ball(2))
}

/// Covers `centre + change`.
fn widened(centre: Number, change: &ComplexBall) -> Number {
    centre.widened(&change.re.abs_upper(), &change.im.abs_upper())
}

/// Exactly `left⁻¹ · right`, through the real system in which `a + ib` is `(a −b; b a)`.
fn solve(left: &Matrix<Number>, right: &Matrix<Number>) -> Result<Matrix<Number>, Error> {
    let (size, columns) = (right.row_count(), right.column_count());
    let part = |x: &Number, row_half, column_half| match (row_half, column_half) {
        (0, 1) => -x.im(),
        (1, 0) => x.im().clone(),
        _ => x.re().clone(),
    };
    let left =
        Matrix::from_fn(2 * size, 2 * size, |j, k| part(&left[(j / 2, k / 2)], j % 2, k % 2));
    let right = Matrix::from_fn(2 * size, columns, |j, k| part(&right[(j / 2, k)], j % 2, 0));
    let real = left.solve(&right).ok_or(Error::Domain { operation: "inverse" })?;
    Ok(Matrix::from_fn(size, columns, |j, k| {
        Number::new(real[(2 * j, k)].clone(), real[(2 * j + 1, k)].clone())
    }))
}

impl From<&Symplectic> for Similitude {
    fn from(sigma: &Symplectic) -> Self {
        Self { matrix: sigma.matrix().clone(), multiplier: Integer::one() }
    }
}

impl fmt::Display for Similitude {
    /// As its [`matrix`](Self::matrix).
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matrix.fmt(formatter)
    }
}

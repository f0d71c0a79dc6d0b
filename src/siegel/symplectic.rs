//! The group Sp(2g, Z).

use std::fmt;

use super::elimination::{Elimination, Half};
use super::generator::Generator;
use crate::ball::{Integer, IntegerMatrix, Matrix, check_length};
use crate::error::{Error, Limit};
use crate::lattice::RowOperation;
use crate::limits::MAX_EXPONENT;
use crate::number::shape::{check_genus, genus_of, square_size};

/// An integer matrix σ = (α β; γ δ) with σᵀJσ = J, where J = (0 I; −I 0).
///
/// It acts by σ·(z, τ) = ((γτ+δ)⁻ᵀ z, (ατ+β)(γτ+δ)⁻¹).
///
/// ```
/// use riemann_theta::{ComplexBall, Matrix, siegel::Symplectic};
///
/// let j = Symplectic::inversion(1, &[0])?;
/// let tau = Matrix::from_rows(vec![vec![ComplexBall::i().mul_pow2(1)]])?;
/// assert!(j.act(&tau, 64)?[(0, 0)].contains(&ComplexBall::i().mul_pow2(-1)));
/// assert!(j.mul(&j.inverse())?.is_identity());
/// # Ok::<(), riemann_theta::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symplectic {
    matrix: IntegerMatrix,
}

fn invalid(reason: &str) -> Error {
    Error::InvalidArgument { what: "symplectic matrix", reason: reason.into() }
}

impl Symplectic {
    /// Checks that a 2g×2g matrix is symplectic.
    ///
    /// # Errors
    ///
    /// If it is not, or if g is not a supported genus.
    pub fn new(matrix: IntegerMatrix) -> Result<Self, Error> {
        let size = square_size(&matrix)?;
        if !size.is_multiple_of(2) {
            return Err(invalid("its size is odd"));
        }
        check_genus(size / 2)?;
        let sigma = Self { matrix };
        if sigma.mul(&sigma.inverse())?.is_identity() {
            Ok(sigma)
        } else {
            Err(invalid("it does not preserve the form J = (0 I; -I 0)"))
        }
    }

    /// The matrix (α β; γ δ).
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and unless the blocks are square and of one size.
    pub fn from_blocks(
        alpha: &IntegerMatrix,
        beta: &IntegerMatrix,
        gamma: &IntegerMatrix,
        delta: &IntegerMatrix,
    ) -> Result<Self, Error> {
        let genus = genus_of(alpha)?;
        for block in [beta, gamma, delta] {
            check_length("a side of a block", square_size(block)?, genus)?;
        }
        Self::new(Matrix::from_fn(2 * genus, 2 * genus, |row, column| {
            let block = [[alpha, beta], [gamma, delta]][row / genus][column / genus];
            block[(row % genus, column % genus)].clone()
        }))
    }

    /// The identity.
    ///
    /// # Errors
    ///
    /// For an unsupported genus.
    pub fn identity(genus: usize) -> Result<Self, Error> {
        check_genus(genus).map(|()| Self::from_word(genus, &[]))
    }

    /// (U 0; 0 U⁻ᵀ), which maps τ to UτUᵀ: the paper's Diag(U).
    ///
    /// # Errors
    ///
    /// Unless `u` is square with determinant ±1.
    pub fn basis_change(u: &IntegerMatrix) -> Result<Self, Error> {
        let genus = genus_of(u)?;
        let padded = |row, column| u.get(row, column).cloned().unwrap_or_default();
        let mut elimination = Elimination::new(Matrix::from_fn(2 * genus, genus, padded));
        for index in 0..genus {
            elimination.gather(Half::Upper, index, index);
            if elimination.matrix[(index, index)] != Integer::one() {
                return Err(invalid("the determinant of U is not 1 or -1"));
            }
            elimination.clear_above(index);
        }
        Ok(Self::from_word(genus, &elimination.word).inverse())
    }

    /// (I S; 0 I), which maps τ to τ + S: the paper's Trig(S).
    ///
    /// # Errors
    ///
    /// Unless `s` is symmetric.
    pub fn translation(s: &IntegerMatrix) -> Result<Self, Error> {
        let genus = genus_of(s)?;
        if *s != s.transpose() {
            return Err(invalid("S is not symmetric"));
        }
        let identity = Matrix::identity(genus);
        Self::from_blocks(&identity, s, &s.map(|_| Integer::zero()), &identity)
    }

    /// J_r embedded on the r coordinates `indices`. With all of them it maps τ to −τ⁻¹.
    ///
    /// # Errors
    ///
    /// As for [`embed`](Self::embed).
    pub fn inversion(genus: usize, indices: &[usize]) -> Result<Self, Error> {
        check_genus(indices.len())?;
        let word: Vec<_> = (0..indices.len()).map(Generator::Invert).collect();
        Self::from_word(indices.len(), &word).embed(genus, indices)
    }

    /// The matrix of a larger genus that acts as this one on the coordinates `indices`, counted
    /// from zero, and as the identity on the others.
    ///
    /// # Errors
    ///
    /// Unless there is one index for each coordinate, and they are distinct and below `genus`.
    pub fn embed(&self, genus: usize, indices: &[usize]) -> Result<Self, Error> {
        let small = self.genus();
        check_length("the list of indices", indices.len(), small)?;
        let mut result = Self::identity(genus)?;
        if (0..small).any(|k| indices[k] >= genus || indices[..k].contains(&indices[k])) {
            return Err(invalid("the indices are not distinct and below the genus"));
        }
        let place = |index: usize| index / small * genus + indices[index % small];
        for (row, entries) in self.matrix.rows().enumerate() {
            for (column, entry) in entries.iter().enumerate() {
                result.matrix[(place(row), place(column))] = entry.clone();
            }
        }
        Ok(result)
    }

    /// A pseudo-random matrix whose largest entry has `size` bits or slightly more. The same
    /// arguments give the same matrix.
    ///
    /// # Errors
    ///
    /// For an unsupported genus, or a `size` above [`MAX_EXPONENT`].
    pub fn random(genus: usize, size: u64, seed: u64) -> Result<Self, Error> {
        Limit::Exponent.check(size, MAX_EXPONENT)?;
        let mut sigma = Self::identity(genus)?;
        let mut random = fastrand::Rng::with_seed(seed);
        let mut steps = 0;
        while steps < 4 * genus || sigma.bits() < size {
            let [row, column] = [(); 2].map(|()| random.u32(..genus as u32) as usize);
            let amount = Integer::from(if random.bool() { 1 } else { -1 });
            let generator = match random.u8(..7) {
                0 => Generator::Basis(RowOperation::Negate(row)),
                1 | 2 if row != column => Generator::add(row, column, amount),
                1..=4 => Generator::Shift { row, column, amount },
                _ => Generator::Invert(row),
            };
            sigma.follow_with(&generator);
            steps += 1;
        }
        Ok(sigma)
    }

    pub(super) fn from_word(genus: usize, word: &[Generator]) -> Self {
        let entry = |row, column| if row == column { Integer::one() } else { Integer::zero() };
        let mut matrix = Matrix::from_fn(2 * genus, 2 * genus, entry);
        word.iter().for_each(|generator| generator.multiply(&mut matrix));
        Self { matrix }
    }

    /// Makes this matrix act as before and then as `generator`.
    pub(super) fn follow_with(&mut self, generator: &Generator) {
        generator.multiply(&mut self.matrix);
    }

    /// A word for this matrix, which has no inversion if γ = 0.
    pub(super) fn to_word(&self) -> Vec<Generator> {
        Elimination::new(self.inverse().matrix).into_inverse_word()
    }

    /// Half the number of rows.
    pub fn genus(&self) -> usize {
        self.matrix.row_count() / 2
    }

    /// All 2g×2g entries.
    pub fn matrix(&self) -> &IntegerMatrix {
        &self.matrix
    }

    /// The blocks `[α, β, γ, δ]`.
    pub fn blocks(&self) -> [IntegerMatrix; 4] {
        let genus = self.genus();
        [(0, 0), (0, genus), (genus, 0), (genus, genus)].map(|(top, left)| {
            Matrix::from_fn(genus, genus, |row, column| {
                self.matrix[(top + row, left + column)].clone()
            })
        })
    }

    /// Whether this is the identity.
    pub fn is_identity(&self) -> bool {
        *self == Self::from_word(self.genus(), &[])
    }

    /// Whether γ = 0.
    pub(super) fn is_affine(&self) -> bool {
        let genus = self.genus();
        self.matrix.rows().skip(genus).all(|row| row[..genus].iter().all(Integer::is_zero))
    }

    /// The number of bits of the largest entry.
    pub(crate) fn bits(&self) -> u64 {
        self.matrix.entries().iter().map(Integer::bits).max().unwrap_or(0)
    }

    /// The product, which acts as `other` and then as `self`.
    ///
    /// # Errors
    ///
    /// [`Error::WrongLength`] if the genera differ.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        check_length("a side of the second factor", 2 * other.genus(), 2 * self.genus())?;
        Ok(Self { matrix: self.matrix.times(&other.matrix) })
    }

    /// The inverse, (δᵀ −βᵀ; −γᵀ αᵀ).
    #[must_use]
    pub fn inverse(&self) -> Self {
        let (genus, size) = (self.genus(), self.matrix.row_count());
        let matrix = Matrix::from_fn(size, size, |row, column| {
            let entry = &self.matrix[((column + genus) % size, (row + genus) % size)];
            if (row < genus) == (column < genus) { entry.clone() } else { -entry }
        });
        Self { matrix }
    }
}

impl fmt::Display for Symplectic {
    /// As its [`matrix`](Self::matrix).
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matrix.fmt(formatter)
    }
}

//! Checks on the shape and size of arguments. Whether Im τ is positive definite is for
//! `lattice::Ldl` to say.

use crate::ball::{ComplexBall, ComplexMatrix, MAX_PRECISION, Matrix};
use crate::error::{Error, Limit};
use crate::limits::{DEFAULT_MEMORY_LIMIT, MAX_GENUS};

pub(crate) fn check_genus(genus: usize) -> Result<(), Error> {
    if genus == 0 {
        return Err(Error::Empty);
    }
    Limit::Genus.check(genus as u64, MAX_GENUS as u64)
}

pub(crate) fn square_size<T>(matrix: &Matrix<T>) -> Result<usize, Error> {
    let (rows, columns) = (matrix.row_count(), matrix.column_count());
    if rows == columns { Ok(rows) } else { Err(Error::NotSquare { rows, columns }) }
}

/// The size of a square matrix, if that is a supported genus.
pub(crate) fn genus_of<T>(matrix: &Matrix<T>) -> Result<usize, Error> {
    if matrix.entries().is_empty() {
        return Err(Error::Empty);
    }
    let genus = square_size(matrix)?;
    check_genus(genus).map(|()| genus)
}

/// The positions above the diagonal.
pub(crate) fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|column| (0..column).map(move |row| (row, column)))
}

/// The first position above the diagonal of a square matrix that does not agree with its mirror.
pub(crate) fn asymmetry<T>(
    matrix: &Matrix<T>,
    agree: impl Fn(&T, &T) -> bool,
) -> Option<(usize, usize)> {
    pairs(matrix.row_count()).find(|&(j, k)| !agree(&matrix[(j, k)], &matrix[(k, j)]))
}

/// The genus of a ball matrix whose mirror entries overlap.
pub(crate) fn symmetric_genus(tau: &ComplexMatrix) -> Result<usize, Error> {
    let genus = genus_of(tau)?;
    let Some((row, column)) = asymmetry(tau, ComplexBall::overlaps) else { return Ok(genus) };
    let [upper, lower] = [(row, column), (column, row)].map(|place| format!("{:.20}", tau[place]));
    Err(Error::NotSymmetric { row, column, upper, lower })
}

/// Refuses work that holds this many complex g×g matrices at once, if they would pass the default
/// limit on memory. FLINT would abort the process where it cannot have them.
pub(crate) fn check_memory(matrices: u64, genus: usize, precision: u64) -> Result<(), Error> {
    /// The scratch space of one product, root or constant, in balls.
    const SCRATCH: u64 = 32;
    let ball_bytes = 2 * precision.min(MAX_PRECISION) / 8;
    let balls = matrices * (genus * genus) as u64 + SCRATCH;
    Limit::Memory.check(balls * ball_bytes, DEFAULT_MEMORY_LIMIT)
}

//! A dense matrix of any entry type.

use std::{
    fmt,
    ops::{Index, IndexMut, Range},
};

use super::{ComplexBall, Integer};
use crate::error::{Error, Limit};
use crate::limits::DEFAULT_MEMORY_LIMIT;

/// Above this many, rows without entries are counted and not listed.
const MAX_LISTED_EMPTY_ROWS: usize = 1 << 16;

/// A dense matrix, stored by rows and indexed by `(row, column)` from zero.
///
/// A reference to one iterates over its rows, and has [operators](super#matrices).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<T> {
    rows: usize,
    columns: usize,
    // Always `rows · columns` of them.
    entries: Vec<T>,
}

/// A matrix of complex balls.
pub type ComplexMatrix = Matrix<ComplexBall>;

/// A matrix of exact integers.
pub type IntegerMatrix = Matrix<Integer>;

impl<T> Matrix<T> {
    /// The matrix whose entries are `entry(row, column)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows.saturating_mul(columns));
        for row in (0..rows).take_while(|_| columns > 0) {
            entries.extend((0..columns).map(|column| entry(row, column)));
        }
        Self { rows, columns, entries }
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    ///
    /// [`Error::RaggedRows`] if their lengths differ.
    pub fn from_rows(rows: Vec<Vec<T>>) -> Result<Self, Error> {
        let columns = rows.first().map_or(0, Vec::len);
        match rows.iter().position(|row| row.len() != columns) {
            Some(row) => Err(Error::RaggedRows { row, length: rows[row].len(), expected: columns }),
            None => Ok(Self {
                rows: rows.len(),
                columns,
                entries: rows.into_iter().flatten().collect(),
            }),
        }
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// The rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        self.into_iter()
    }

    /// Whether a list of the rows tells the shape, at a cost that the entries justify.
    pub(crate) fn can_list_rows(&self) -> bool {
        if self.columns == 0 { self.rows <= MAX_LISTED_EMPTY_ROWS } else { self.rows > 0 }
    }

    pub(crate) fn row(&self, row: usize) -> &[T] {
        &self.entries[row.saturating_mul(self.columns)..][..self.columns]
    }

    /// The entry at `(row, column)`, or `None` outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Option<&T> {
        (row < self.rows && column < self.columns).then(|| &self[(row, column)])
    }

    /// Applies `function` to every entry.
    pub fn map<U>(&self, function: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix {
            rows: self.rows,
            columns: self.columns,
            entries: self.entries.iter().map(function).collect(),
        }
    }

    /// Applies `function` to the entries in the same places of two matrices of one shape.
    pub(super) fn zip_with(
        &self,
        other: &Self,
        function: impl Fn(&T, &T) -> T,
    ) -> Result<Self, Error> {
        check_length("column", other.rows, self.rows)?;
        check_length("row", other.columns, self.columns)?;
        Ok(Self::from_fn(self.rows, self.columns, |j, k| function(&self[(j, k)], &other[(j, k)])))
    }

    /// The product, from `entry(row of self, index of a column of other)`. It can be far larger
    /// than its factors, which may even have no entries.
    pub(super) fn product_with(
        &self,
        other: &Self,
        entry: impl Fn(&[T], usize) -> T,
    ) -> Result<Self, Error> {
        check_length("column", other.rows, self.columns)?;
        let bytes = self.rows.saturating_mul(other.columns).saturating_mul(size_of::<T>());
        Limit::Memory.check(bytes as u64, DEFAULT_MEMORY_LIMIT)?;
        Ok(Self::from_fn(self.rows, other.columns, |row, column| entry(self.row(row), column)))
    }
}

pub(crate) fn check_length(
    what: &'static str,
    length: usize,
    expected: usize,
) -> Result<(), Error> {
    if length == expected { Ok(()) } else { Err(Error::WrongLength { what, length, expected }) }
}

/// The rows of a [`Matrix`], in order.
#[derive(Debug)]
pub struct Rows<'a, T> {
    matrix: &'a Matrix<T>,
    remaining: Range<usize>,
}

impl<'a, T> Iterator for Rows<'a, T> {
    type Item = &'a [T];

    fn next(&mut self) -> Option<&'a [T]> {
        self.remaining.next().map(|row| self.matrix.row(row))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.remaining.size_hint()
    }
}

impl<T> ExactSizeIterator for Rows<'_, T> {}

impl<'a, T> IntoIterator for &'a Matrix<T> {
    type Item = &'a [T];
    type IntoIter = Rows<'a, T>;

    fn into_iter(self) -> Rows<'a, T> {
        Rows { matrix: self, remaining: 0..self.rows }
    }
}

impl<T: Clone> Matrix<T> {
    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |row, column| self[(column, row)].clone())
    }
}

impl<T: From<i64>> Matrix<T> {
    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |row, column| i64::from(row == column).into())
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    /// Panics outside the matrix, as indexing a slice does.
    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.row(row)[column]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.entries[row.saturating_mul(self.columns)..][..self.columns][column]
    }
}

impl<T> Matrix<T> {
    fn write(
        &self,
        formatter: &mut fmt::Formatter<'_>,
        write_entry: fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> fmt::Result {
        if self.rows > 0 && !self.can_list_rows() {
            return write!(formatter, "[[]; {}]", self.rows);
        }
        let row_separator = if formatter.alternate() { ",\n [" } else { ", [" };
        formatter.write_str("[")?;
        for (row, entries) in self.rows().enumerate() {
            formatter.write_str(if row == 0 { "[" } else { row_separator })?;
            for (column, entry) in entries.iter().enumerate() {
                formatter.write_str(if column == 0 { "" } else { ", " })?;
                write_entry(entry, formatter)?;
            }
            formatter.write_str("]")?;
        }
        formatter.write_str("]")
    }
}

impl<T: fmt::Display> fmt::Display for Matrix<T> {
    /// `[[a, b], [c, d]]`, or a row to a line with `{:#}`.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(formatter, T::fmt)
    }
}

impl<T: fmt::LowerExp> fmt::LowerExp for Matrix<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(formatter, T::fmt)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_without_columns_takes_no_time() {
        let empty = Matrix::from_fn(0, usize::MAX, |_, _| 0).transpose();
        assert_eq!((empty.row_count(), empty.entries().len()), (usize::MAX, 0));
    }

    #[test]
    #[should_panic(expected = "out of range")]
    fn a_huge_row_index_does_not_wrap_around() {
        std::hint::black_box(Matrix::<i64>::identity(2)[(usize::MAX / 2 + 1, 0)]);
    }

    #[test]
    fn any_precision_is_clamped_in_a_product() {
        let long = Integer::from(3).checked_pow(1_000).unwrap();
        let matrix = Matrix::from_fn(1, 1, |_, _| ComplexBall::from(&long));
        // With a sixteenth added, this precision wraps around to nearly zero.
        let square = matrix.mul(&matrix, u64::MAX / 17 * 16).unwrap();
        assert_eq!(square[(0, 0)], ComplexBall::from(&(&long * &long)));
    }
}

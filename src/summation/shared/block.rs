//! The small terms of all rows at many points, as one product of real matrices in fixed point.
//!
//! Their entries are exact and fit a machine word, so a product takes FLINT a few cycles where a
//! term of a dot product takes a hundred. Let `ã` and `b̃` be what is kept of the balls `a` and `b`.
//! Each result is widened by `|Σ a·b − Σ ã·b̃| ≤ max|a − ã|·Σ|b| + Σ|ã|·max|b − b̃|`.

use super::expansion::{Entry, Factor};
use super::table::Weighed;
use crate::ball::{Ball, ComplexBall, Magnitude, block_product};
use crate::cost::constants::{LEAST_BLOCK_WIDTH, WORD_BITS};
use crate::cost::shared::Field;

/// What fixed point does to one row or column of a factor.
#[derive(Default)]
struct Truncation {
    /// Bounds the sum of the moduli, before and after.
    mass: Magnitude,
    /// Bounds the change of each entry.
    error: Magnitude,
}

impl Truncation {
    /// An exact multiple of `2^unit` near `ball·2^shift`.
    fn apply(&mut self, ball: &Ball, shift: i64, unit: i64) -> Ball {
        let mut kept = ball.truncated(unit - shift);
        kept.mul_pow2_in_place(shift);
        self.mass += kept.abs_upper();
        self.error = kept.take_radius().max(std::mem::take(&mut self.error));
        kept
    }
}

pub(super) struct Block {
    /// Column `k` is divided by `2^shifts[k]`, and its coefficients are multiplied by that.
    shifts: Vec<i64>,
    field: Field,
    /// The inner dimension of the product.
    width: usize,
    /// By real part of a column, and then by part of the sum of a row.
    coefficients: Vec<Ball>,
    /// By row.
    truncations: Vec<Truncation>,
}

/// The left factor: the columns at some points.
pub(super) struct FixedPoints {
    monomials: Vec<Ball>,
    /// By point.
    truncations: Vec<Truncation>,
}

/// The bits by which a column is made smaller than 1, when its largest term has this `size`. The
/// sums of both factors then gain from its depth.
fn damping(size: f64, threshold: f64) -> f64 {
    ((threshold - size) / 2.0).clamp(0.0, WORD_BITS as f64)
}

/// The size up to which terms can be taken in fixed point, so that `each` of the rows together still
/// err by less than `2^−bits`.
fn threshold(rows: &[Vec<Weighed>], each: f64, column_sizes: &[f64], bits: u64) -> f64 {
    let allowed = WORD_BITS as f64 - bits as f64;
    let error_bits = |threshold: f64| {
        let dampings: Vec<_> = column_sizes.iter().map(|&size| damping(size, threshold)).collect();
        let mass: f64 = dampings.iter().map(|bits| (-bits).exp2()).sum();
        let largest = |row: &Vec<Weighed>| {
            let small = row.iter().filter(|(_, size)| *size <= threshold);
            let sizes = small.map(|(entry, size)| size + dampings[entry.column]);
            (sizes.fold(f64::MIN, f64::max) - threshold).exp2()
        };
        // Each of the two parts of the bound is about `mass` times the largest entry of a row.
        let mean = rows.iter().map(largest).sum::<f64>() / rows.len() as f64;
        threshold + (2.0 * mass * mean * each).log2()
    };
    let mut threshold = allowed - 4.0;
    loop {
        match error_bits(threshold) - allowed {
            excess if excess > 0.0 => threshold -= (excess / 2.0).max(1.0),
            _ => return threshold,
        }
    }
}

impl Block {
    /// Takes from `rows` the terms that are small enough for an accuracy of `bits`. A polynomial has
    /// about `each` of them, and `column_sizes` are those of the largest term in each column.
    pub(super) fn take(
        rows: &mut [Vec<Weighed>],
        each: f64,
        columns: &[Factor],
        column_sizes: &[f64],
        bits: u64,
        field: Field,
    ) -> Self {
        let (threshold, parts) = (threshold(rows, each, column_sizes, bits), field as usize);
        let shift = |(column, &size): (&Factor, &f64)| {
            (column.size + damping(size, threshold)).ceil() as i64
        };
        let shifts: Vec<_> = columns.iter().zip(column_sizes).map(shift).collect();
        let (width, stride) = ((parts * columns.len()).max(LEAST_BLOCK_WIDTH), 2 * rows.len());
        let mut coefficients = vec![Ball::zero(); width * stride];
        let take = |(index, row): (usize, &mut Vec<Weighed>)| {
            let small: Vec<_> = row
                .extract_if(.., |(_, size)| *size <= threshold)
                .map(|(entry, _)| entry)
                .collect();
            let exponents = small
                .iter()
                .map(|entry| entry.coefficient.abs_upper().exponent() + shifts[entry.column]);
            let (unit, mut truncation) =
                (exponents.max().unwrap_or(0) - WORD_BITS, Truncation::default());
            for Entry { column, coefficient } in small {
                let [re, im] = [&coefficient.re, &coefficient.im]
                    .map(|part| truncation.apply(part, shifts[column], unit));
                let at = parts * column * stride + 2 * index;
                if field == Field::Complex {
                    (coefficients[at + stride], coefficients[at + stride + 1]) = (-&im, re.clone());
                }
                (coefficients[at], coefficients[at + 1]) = (re, im);
            }
            truncation
        };
        let truncations = rows.iter_mut().enumerate().map(take).collect();
        Self { shifts, field, width, coefficients, truncations }
    }

    /// Room for so many points.
    pub(super) fn points(&self, count: usize) -> FixedPoints {
        FixedPoints { monomials: Vec::with_capacity(count * self.width), truncations: Vec::new() }
    }

    /// Adds a point, at which the columns have these values.
    pub(super) fn push(&self, points: &mut FixedPoints, columns: &[ComplexBall]) {
        let mut truncation = Truncation::default();
        for (value, &shift) in columns.iter().zip(&self.shifts) {
            for part in &[&value.re, &value.im][..self.field as usize] {
                points.monomials.push(truncation.apply(part, -shift, -WORD_BITS));
            }
        }
        points.truncations.push(truncation);
        points.monomials.resize_with(points.truncations.len() * self.width, Ball::zero);
    }

    /// The sums of the small terms, by point and row.
    pub(super) fn multiply(&self, points: FixedPoints, precision: u64) -> Vec<ComplexBall> {
        let mut sums = block_product(&points.monomials, &self.coefficients, self.width, precision);
        for (sums, point) in sums.chunks_mut(self.truncations.len()).zip(&points.truncations) {
            for (sum, row) in sums.iter_mut().zip(&self.truncations) {
                let mut error = &point.error * &row.mass;
                error.add_product(&point.mass, &row.error);
                sum.add_error(&error);
            }
        }
        sums
    }
}

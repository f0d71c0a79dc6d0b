//! Products of real matrices whose entries are short, which FLINT does in machine integers.

use riemann_theta_flint_sys as sys;

use super::runtime::flint_precision;
use super::{Ball, ComplexBall};

impl Ball {
    /// A ball around this one whose midpoint is a multiple of `2^unit`.
    pub(crate) fn truncated(&self, unit: i64) -> Self {
        match self.midpoint_exponent_bound().saturating_sub(unit) {
            bits @ 2.. => self.round(bits as u64),
            _ => Self::zero().with_error(&self.abs_upper()),
        }
    }
}

/// The product of two matrices, given by rows, with the inner dimension `width`. The columns of
/// `right` go in pairs, which give the real and the imaginary part of one result.
pub(crate) fn block_product(
    left: &[Ball],
    right: &[Ball],
    width: usize,
    precision: u64,
) -> Vec<ComplexBall> {
    let (rows, pairs) = (left.len() / width, right.len() / width / 2);
    let mut product = ComplexBall::zeros(rows * pairs);
    let view = |entries: *mut sys::arb_struct, rows: usize, columns: usize| sys::arb_mat_struct {
        entries,
        r: rows as sys::slong,
        c: columns as sys::slong,
        stride: columns as sys::slong,
    };
    let left = view(left.as_ptr().cast_mut().cast(), rows, width);
    let right = view(right.as_ptr().cast_mut().cast(), width, 2 * pairs);
    let mut output = view(product.as_mut_ptr().cast(), rows, 2 * pairs);
    // SAFETY: the shapes fit each other, and lie within the slices by the divisions above; a complex
    // ball is two real ones. The factors are only read, and FLINT writes the entries of an output
    // that is not one of them in place.
    unsafe { sys::arb_mat_mul_block(&mut output, &left, &right, flint_precision(precision)) };
    product
}

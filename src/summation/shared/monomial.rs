//! Monomials in two variables for each axis.

use std::cmp::Ordering;
use std::ops::{Div, Mul};

use crate::ball::ComplexBall;
use crate::cost::shared::Basis;
use crate::summation::tables::Pair;
use crate::summation::wave::Wave;

pub(super) const MAX_AXES: usize = 8;

/// Twice this, and one more variable, must still fit in a code.
pub(super) const MAX_DEGREE: i32 = 61;

/// One code for each axis, and codes add in a product. With `φ = 2πz`:
///
/// - in the exponential basis, `k` stands for `w^k` with `w = exp(iφ)`;
/// - in the trigonometric one, `2k + ε` stands for `x^k·t^ε` with `x = 2·cos φ`, `t = 2·sin φ` and
///   `ε ≤ 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Monomial(pub [i8; MAX_AXES]);

impl Monomial {
    pub(super) const ONE: Self = Self([0; MAX_AXES]);

    pub(super) fn on_axis(axis: usize, code: i8) -> Self {
        let mut codes = [0; MAX_AXES];
        codes[axis] = code;
        Self(codes)
    }

    /// The axes on which it depends.
    pub(super) fn axes(self) -> impl DoubleEndedIterator<Item = usize> {
        (0..MAX_AXES).filter(move |&axis| self.0[axis] != 0)
    }

    /// The factor on the first `inner` axes.
    pub(super) fn lower(mut self, inner: usize) -> Self {
        self.0[inner..].fill(0);
        self
    }

    /// The sum of the moduli of the codes.
    pub(super) fn length(self) -> f64 {
        self.0.iter().map(|code| f64::from(code.abs())).sum()
    }

    /// Without repeats, and in increasing order.
    pub(super) fn sorted(mut list: Vec<Self>) -> Vec<Self> {
        list.sort_unstable();
        list.dedup();
        list
    }

    /// The number of smaller ones in a sorted list.
    pub(super) fn place_in(self, list: &[Self]) -> usize {
        list.partition_point(|other| *other < self)
    }
}

impl Ord for Monomial {
    /// By the codes from the last axis down, as a walk goes.
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let word = |codes: [i8; MAX_AXES]| {
            (0..MAX_AXES)
                .fold(0, |word, axis| word | u64::from(codes[axis].cast_unsigned()) << (8 * axis))
        };
        let signs = u64::from_le_bytes([0x80; MAX_AXES]);
        (word(self.0) ^ signs).cmp(&(word(other.0) ^ signs))
    }
}

impl PartialOrd for Monomial {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Mul for Monomial {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(std::array::from_fn(|axis| self.0[axis] + other.0[axis]))
    }
}

impl Div for Monomial {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        Self(std::array::from_fn(|axis| self.0[axis] - divisor.0[axis]))
    }
}

/// The codes of the two variables of an axis.
pub(super) fn variable_codes(basis: Basis) -> [i8; 2] {
    match basis {
        Basis::Trigonometric => [2, 1],
        Basis::Exponential => [1, -1],
    }
}

/// Their values at one coordinate of a point.
pub(super) fn variables(basis: Basis, z: &ComplexBall, precision: u64) -> [ComplexBall; 2] {
    match basis {
        Basis::Trigonometric => {
            let Wave { plus, mut minus, .. } = Wave::new(&z.mul_pow2(1), precision);
            minus.negate();
            [plus, minus]
        }
        Basis::Exponential => Pair::exp(&z.mul_pow2(1), precision).0,
    }
}

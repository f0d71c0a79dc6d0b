//! The arguments of terms in 64-bit fixed point, where 2^64 is a full turn. Sums, integer
//! multiples and doublings are then exact, so the only error is that of the coefficients.

use std::ops::{Add, Sub};

use crate::ball::{Ball, ComplexBall};
use crate::lattice::float::power_of_two;
use crate::limits::MAX_GENUS;
use crate::reduced::ReducedTau;

pub(crate) type Turns = [u64; MAX_GENUS];

/// The argument of `exp(πi·2^shift·x)`, and a bound on its error in radians.
fn fixed_point(x: &Ball, shift: i64) -> (u64, f64) {
    let Some(nearest) = x.mul_pow2(shift + 62).nearest_integer() else { return (0, f64::INFINITY) };
    // π·(2^−63 + 2^shift·radius), with 4 for π.
    let error = 4.0 * (power_of_two(-63) + x.radius().mul_pow2(shift).to_f64());
    (nearest.residue(1 << 63) << 1, error)
}

/// The coefficients of `m_j·m_k` for `j ≤ k`, at row `k`.
pub(crate) struct Quadratic {
    rows: Vec<Turns>,
    pub error: f64,
}

impl Quadratic {
    pub(crate) fn new(period: &ReducedTau, level: u32) -> Self {
        let mut quadratic = Self { rows: vec![[0; MAX_GENUS]; period.genus()], error: 0.0 };
        for (k, row) in quadratic.rows.iter_mut().enumerate() {
            for (j, coefficient) in row[..=k].iter_mut().enumerate() {
                let shift = i64::from(level) - if j == k { 2 } else { 1 };
                let (phase, error) = fixed_point(&period.tau[(j, k)].re, shift);
                (*coefficient, quadratic.error) = (phase, quadratic.error.max(error));
            }
        }
        quadratic
    }
}

/// The coefficients of `m_j`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Linear {
    pub coefficients: Turns,
    pub error: f64,
}

impl Linear {
    pub(crate) fn new(z: &[ComplexBall], level: u32) -> Self {
        let mut linear = Self::default();
        for (coefficient, entry) in
            linear.coefficients.iter_mut().zip(z).filter(|(_, entry)| !entry.re.is_zero())
        {
            let (phase, error) = fixed_point(&entry.re, level.into());
            (*coefficient, linear.error) = (phase, linear.error.max(error));
        }
        linear
    }

    /// With the factor `i^(mᵀb)`.
    pub(crate) fn with_characteristic(mut self, b: usize) -> Self {
        for (axis, coefficient) in self.coefficients.iter_mut().enumerate() {
            *coefficient = coefficient.wrapping_add(((b >> axis & 1) as u64) << 62);
        }
        self
    }
}

/// Follows a walk, and gives the argument of each term on its current line.
pub(crate) struct PhaseTracker<'a> {
    quadratic: &'a Quadratic,
    /// At `axis`: the argument from the coordinates above it, and the coefficients of the others.
    states: [(u64, Turns); MAX_GENUS],
}

fn times(phase: u64, m: i32) -> u64 {
    phase.wrapping_mul(i64::from(m) as u64)
}

impl<'a> PhaseTracker<'a> {
    pub(crate) fn new(quadratic: &'a Quadratic, linear: &Linear) -> Self {
        let mut states = [(0, [0; MAX_GENUS]); MAX_GENUS];
        states[quadratic.rows.len() - 1].1 = linear.coefficients;
        Self { quadratic, states }
    }

    /// The argument once coordinate `axis` is `m` and the lower ones are zero.
    #[inline]
    pub(crate) fn phase(&self, axis: usize, m: i32) -> u64 {
        let (constant, linear) = &self.states[axis];
        constant.wrapping_add(times(
            linear[axis].wrapping_add(times(self.quadratic.rows[axis][axis], m)),
            m,
        ))
    }

    #[inline]
    pub(crate) fn enter(&mut self, axis: usize, m: i32) {
        self.states[axis - 1].0 = self.phase(axis, m);
        let (lower, higher) = self.states.split_at_mut(axis);
        let coefficients = higher[0].1.iter().zip(&self.quadratic.rows[axis][..axis]);
        for (child, (parent, &cross)) in lower[axis - 1].1.iter_mut().zip(coefficients) {
            *child = parent.wrapping_add(times(cross, m));
        }
    }
}

/// From rows of `width` sums over `m ≡ a + 2k (mod 4)`, by `k`, to the sums with the signs
/// `(−1)^(kᵀb)`, by `b`. The factor `i^(mᵀb)` of a term is that sign times `i^(aᵀb)`.
#[inline]
pub(crate) fn hadamard<T: Copy + Add<Output = T> + Sub<Output = T>>(
    values: &mut [T],
    width: usize,
) {
    for half in (0..(values.len() / width).ilog2()).map(|bit| width << bit) {
        for block in values.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = (*x + *y, *x - *y));
        }
    }
}

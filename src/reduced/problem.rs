//! The reduced problem, and what it means to solve it.

use super::period::ReducedTau;
use super::point::Point;
use super::target::Target;
use crate::ball::ComplexBall;
use crate::cost;
use crate::error::Error;
use crate::jet::Series;
use crate::meter::Lease;
use crate::supervisor::Supervisor;

/// The answer at one point: a series for each characteristic of the target, end to end.
///
/// A series holds the Taylor coefficients of `θ(z + δ/(πi), τ)` in δ, so that the term of index
/// `m = 2n` is multiplied by `exp(mᵀδ)`.
pub(crate) type Answer = Vec<ComplexBall>;

/// A way to solve reduced problems. A driver that turns its problem into an easier one is handed
/// the solver for that.
pub(crate) trait Solver: Sync {
    fn solve(&self, problem: &ReducedProblem, points: &[Point]) -> Result<Vec<Answer>, Error>;
}

/// Whether θ or θ² is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Power {
    First = 1,
    Square = 2,
}

/// What an accuracy in bits is relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scale {
    /// The largest term of all the cosets of the target. The accuracy is that of their sum.
    Overall,
    /// The largest term of each coset: the paper's shifted absolute precision.
    Shifted,
}

/// Theta functions at `(2^level·z, 2^level·τ)`, for points `z` given separately.
#[derive(Clone, Copy)]
pub(crate) struct ReducedProblem<'a> {
    pub period: &'a ReducedTau,
    pub level: u32,
    pub target: Target,
    pub scale: Scale,
    /// Covers the highest order of any point.
    pub series: &'a Series,
    pub supervisor: &'a Supervisor,
}

impl<'a> ReducedProblem<'a> {
    pub(crate) fn genus(&self) -> usize {
        self.period.genus()
    }

    /// Counts the answers at `points` as held, with so many guard bits.
    pub(crate) fn lease_answers(&self, points: &[Point], guard: u64) -> Result<Lease<'a>, Error> {
        let bytes = |point: &Point| {
            self.series.length(point.order) as f64 * cost::bytes((point.bits + guard) as f64)
        };
        let each: f64 = points.iter().map(bytes).sum();
        self.supervisor.meter.lease(each * self.target.count(self.genus()) as f64)
    }

    /// Sets to zero the coefficients that vanish by parity at `z = 0`.
    pub(crate) fn clear_odd(&self, answer: &mut [ComplexBall], length: usize) {
        for (position, series) in answer.chunks_mut(length).enumerate() {
            let parity = usize::from(self.target.is_odd(position, self.genus()));
            for (index, coefficient) in series.iter_mut().enumerate() {
                if self.series.monomials.degree(index) % 2 != parity {
                    *coefficient = ComplexBall::zero();
                }
            }
        }
    }
}

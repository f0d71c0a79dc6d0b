//! The coefficients `exp(πi(nᵀτn + nᵀb))` of the series, at about two products each.

use super::support::Term;
use crate::ball::ComplexBall;
use crate::cost;
use crate::error::Error;
use crate::reduced::ReducedProblem;
use crate::summation::exponential::exp_pi_i;
use crate::summation::squares::square_powers;
use crate::summation::tables::{Centred, Pair};
use crate::supervisor::Supervisor;

/// The factors of the coefficients on one axis `k`.
struct Axis {
    /// `exp(πi·m²·τ_kk)`, by `m`.
    squares: Vec<ComplexBall>,
    /// `exp(2πi·m·τ_jk)`, by `j < k`.
    cross: Vec<Centred>,
}

struct AxisTables<'a> {
    axes: Vec<Axis>,
    supervisor: &'a Supervisor,
}

/// The coefficient of each of `terms`, to its number of bits in `precisions`.
pub(super) fn gaussians(
    problem: &ReducedProblem,
    terms: &[Term],
    precisions: &[u64],
) -> Result<Vec<ComplexBall>, Error> {
    let (tau, genus, supervisor) = (&problem.period.tau, problem.genus(), problem.supervisor);
    let Some(&precision) = precisions.iter().max() else { return Ok(Vec::new()) };
    let axis = |k: usize| {
        let reach =
            terms.iter().map(|term| usize::from(term.n.0[k].unsigned_abs())).fold(1, usize::max);
        let base = exp_pi_i(&tau[(k, k)], precision);
        let cross = |j: usize| {
            let base = Pair::exp(&tau[(j, k)].mul_pow2(1), precision);
            Centred::powers(None, &base, [reach; 2], |_| precision)
        };
        let squares = square_powers(base, reach, |_| precision, supervisor)?;
        Ok(Axis { squares, cross: (0..k).map(cross).collect() })
    };
    let tables =
        AxisTables { axes: (0..genus).map(axis).collect::<Result<_, Error>>()?, supervisor };
    let b = problem.target.characteristic(0, genus).1;
    let sign = |axis: usize| ComplexBall::from(if b >> axis & 1 == 1 { -1 } else { 1 });
    let linear: Vec<_> = (0..genus).map(|axis| Pair([sign(axis), sign(axis)])).collect();
    tables.under(terms, precisions, &ComplexBall::one(), &linear)
}

impl AxisTables<'_> {
    /// The `terms` agree on the axes that have no `linear` factor. Those coordinates alone give
    /// `value`, and multiply a term by `linear[j]^n_j`.
    fn under(
        &self,
        terms: &[Term],
        precisions: &[u64],
        value: &ComplexBall,
        linear: &[Pair],
    ) -> Result<Vec<ComplexBall>, Error> {
        let axis = linear.len() - 1;
        let Axis { squares, cross } = &self.axes[axis];
        let (first, last) = (terms[0].n.0[axis], terms[terms.len() - 1].n.0[axis]);
        let precision = precisions.iter().copied().fold(0, u64::max);
        let reach = [last, -first].map(|n| n.max(0) as usize);
        let powers = Centred::powers(Some(value), &linear[axis], reach, |_| precision);
        let value =
            |n: i8| powers.get(n.into()).mul_short(&squares[n.unsigned_abs() as usize], precision);
        if axis == 0 {
            return Ok(terms.iter().map(|term| value(term.n.0[0])).collect());
        }
        let branch = |index: usize| {
            let n = (i32::from(first) + index as i32) as i8;
            let range = terms.partition_point(|term| term.n.0[axis] < n)
                ..terms.partition_point(|term| term.n.0[axis] <= n);
            if range.is_empty() {
                return Ok(Vec::new());
            }
            let lower = |(Pair([up, down]), cross): (&Pair, &Centred)| {
                Pair(
                    [(up, n), (down, -n)]
                        .map(|(side, n)| side.mul_short(cross.get(n.into()), precision)),
                )
            };
            let linear: Vec<_> = linear.iter().zip(cross).map(lower).collect();
            self.under(&terms[range.clone()], &precisions[range], &value(n), &linear)
        };
        let nanoseconds = 3.0 * terms.len() as f64 * cost::mul(precision as f64);
        let branches =
            self.supervisor.map(usize::from(last.abs_diff(first)) + 1, nanoseconds, branch)?;
        Ok(branches.into_iter().flatten().collect())
    }
}

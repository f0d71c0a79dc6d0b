//! The ways to solve a reduced problem, which nest.

use crate::ball::ComplexBall;
use crate::error::Error;
use crate::quasilinear::{descend, differentiate, lower, quadruple, squares, value_bits};
use crate::reduced::{Answer, Point, Power, ReducedProblem, ReducedTau, Solver};
use crate::summation::{shared_sum, sum};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Plan {
    Sum,
    /// A sum as one polynomial for all points.
    SharedSum,
    /// Duplication steps down from all the cosets `duplications` levels up.
    Descend {
        duplications: u32,
        top: Box<Plan>,
    },
    /// A short sum of theta functions in the first `inner` coordinates.
    Lower {
        inner: usize,
        plan: Box<Plan>,
    },
    /// `θ_{0,b}(z, τ) = Σ_a (−1)^(aᵀb)·θ_{a,0}(2z, 4τ)`: two levels without a root.
    Quadruple(Box<Plan>),
}

impl Solver for Plan {
    fn solve(&self, problem: &ReducedProblem, points: &[Point]) -> Result<Vec<Answer>, Error> {
        if points.is_empty() {
            return Ok(Vec::new());
        }
        match self {
            Self::Sum => sum(problem, points),
            Self::SharedSum => shared_sum(problem, points),
            Self::Descend { duplications, top } => descend(problem, points, *duplications, &**top),
            Self::Lower { inner, plan } => lower(problem, points, *inner, &**plan),
            Self::Quadruple(plan) => quadruple(problem, points, &**plan),
        }
    }
}

/// A plan for a whole request.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Strategy {
    Direct(Plan, Power),
    /// Derivatives from nearby values.
    Differences(Plan, Power),
    /// Squares from the duplication formula, which needs no last root.
    Squares(Plan),
}

impl Strategy {
    /// The accuracy in bits that τ and z need, so that their errors stay below the method's own.
    pub(crate) fn input_bits(&self, period: &ReducedTau, point: &Point) -> u64 {
        match self {
            Self::Differences(..) => value_bits(period, point),
            _ => point.bits,
        }
    }

    /// Solves `problem`, which is at level 0 .
    pub(crate) fn solve(
        &self,
        problem: &ReducedProblem,
        points: &[Point],
    ) -> Result<Vec<Answer>, Error> {
        let (mut answers, power) = match self {
            Self::Direct(plan, power) => (plan.solve(problem, points)?, *power),
            Self::Differences(plan, power) => {
                let answers = points.iter().map(|point| differentiate(problem, point, plan));
                (answers.collect::<Result<_, _>>()?, *power)
            }
            Self::Squares(plan) => return squares(problem, points, plan),
        };
        for (answer, point) in answers.iter_mut().zip(points).filter(|_| power == Power::Square) {
            // 16 bits keep the rounding of the products below the errors of their factors.
            let square =
                |series: &[ComplexBall]| problem.series.mul(series, series, point.bits + 16);
            *answer = answer.chunks(problem.series.length(point.order)).flat_map(square).collect();
        }
        Ok(answers)
    }
}

//! Reduces the input and plans its solution. The two go together, since the plan depends on the
//! reduced input, and the precision that the reduction needs depends on the plan.

use super::check::CheckedRequest;
use super::refine::{Attempt, refine};
use crate::ball::MAX_PRECISION;
use crate::cost::constants::PLAN_BYTES;
use crate::error::{Error, Limit};
use crate::number::Number;
use crate::plan::{Estimate, ProblemSize, Strategy, choose_strategy};
use crate::reduced::{Answer, ReducedProblem, Scale, Target};
use crate::transport::ReducedInput;

/// The first reduction is no more precise than this, so that a hopeless job is refused at once.
const PLANNING_PRECISION: u64 = 4_096;

/// A reduced input that is precise enough for the strategy chosen for it.
pub(super) struct Planned {
    pub input: ReducedInput,
    strategy: Strategy,
    pub estimate: Estimate,
}

impl Planned {
    /// For the midpoints of `points`, each to its number of `bits`. `None` if they take so much
    /// memory that they should not be solved together.
    pub(super) fn new(
        checked: &CheckedRequest,
        points: &[Vec<Number>],
        bits: &[u64],
    ) -> Result<Option<Self>, Error> {
        let functions = checked.functions();
        let (genus, order) = (functions.genus() as u64, functions.order() as u64);
        // Room for the guard bits of the drivers: 16 for a sum, and for each of up to log2(bits)
        // duplications what a step can lose.
        let needed = |bits: u64| bits + 16 + u64::from((bits + 1).ilog2()) * (3 + genus + order);
        // The inverse of γτ + δ and the products with it each lose about twice the bits of σ.
        let conditioning = functions.transformation.map_or(0, |moved| 6 * moved.sigma().bits());
        // The usual amplification, and 8 bits for the size of the entries.
        let most_bits = bits.iter().copied().max().unwrap_or(0);
        let guess = needed(most_bits + 4 + 8 * order) + 8 + conditioning;

        let first = guess.min(PLANNING_PRECISION).next_multiple_of(64);
        refine("the reduction of z", first, |precision, _| {
            checked.supervisor.check_cancelled()?;
            Limit::Bits.check(precision, MAX_PRECISION)?;
            functions
                .tau
                .entries
                .entries()
                .iter()
                .try_for_each(|entry| entry.check_source(precision))?;
            let Some(mut input) =
                ReducedInput::new(&functions, points, precision, &checked.supervisor)?
            else {
                return Ok(Attempt::Raise(precision));
            };
            for (index, bits) in bits.iter().enumerate() {
                input.points[index].bits = bits + input.amplification(&functions, index);
            }
            let size = ProblemSize::of(&problem(checked, &input), &input.points);
            let (strategy, estimate) =
                choose_strategy(&size, functions.power, checked.request.preference());
            let bytes = (checked.footprint.fixed_bytes + estimate.bytes) as u64;
            if points.len() > 1
                && (estimate.bytes > PLAN_BYTES || bytes > checked.request.memory_limit)
            {
                return Ok(Attempt::Done(None));
            }
            Limit::Memory.check(bytes, checked.request.memory_limit)?;
            checked
                .supervisor
                .record(|trace| trace.estimated_bytes = trace.estimated_bytes.max(bytes));
            let input_bits = input.points.iter().map(|z| strategy.input_bits(&input.period, z));
            let needed = needed(input_bits.max().unwrap_or(0));
            Ok(match u64::try_from(needed as i64 - input.accuracy()) {
                // A huge deficit is a ball that lost all its accuracy, and says little.
                Ok(deficit @ 1..) => Attempt::Raise(deficit.min(needed + 4 * precision) + 16),
                _ => Attempt::Done(Some(Self { input, strategy, estimate })),
            })
        })
        .map_err(|error| match error {
            Error::NoConvergence { .. }
                if points
                    .iter()
                    .flatten()
                    .chain(functions.tau.entries.entries())
                    .any(Number::cancels_too_much) =>
            {
                let reason = "too many of its bits cancel for any to be found; simplify it".into();
                Error::InvalidArgument { what: "an expression", reason }
            }
            error => error,
        })
    }

    pub(super) fn solve(&self, checked: &CheckedRequest) -> Result<Vec<Answer>, Error> {
        self.strategy.solve(&problem(checked, &self.input), &self.input.points)
    }
}

fn problem<'a>(checked: &'a CheckedRequest, input: &'a ReducedInput) -> ReducedProblem<'a> {
    ReducedProblem {
        period: &input.period,
        level: 0,
        target: input.target,
        // For one coset the two agree.
        scale: if input.target == Target::All { Scale::Shifted } else { Scale::Overall },
        series: &checked.series,
        supervisor: &checked.supervisor,
    }
}

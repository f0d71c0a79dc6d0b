//! Picks the plan that the cost model expects to be fastest.

use std::collections::HashMap;

use super::estimate::{Estimate, ProblemSize};
use super::strategy::{Plan, Strategy};
use crate::cost::{
    self,
    constants::{DIFFERENCE_BATCH, GAP, SHARING_POINTS, TRIVIAL_NANOSECONDS},
};
use crate::reduced::{Power, Scale, Target};
use crate::summation::{can_share, resolves_largest_term};

/// Signs come from hardware floats, which resolve depths up to here to a small part of a bit.
const DEEPEST_SIGN: f64 = (1u64 << 29) as f64;

/// What the caller insists on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Preference {
    Fastest,
    Summation,
    /// At least one duplication step.
    Duplication,
    /// The sum is at this level.
    SumAt(u32),
    Differences,
}

/// A plan, ranked by how far it is from the preference and then by time.
#[derive(Clone)]
struct Candidate<P> {
    plan: P,
    deviation: u32,
    estimate: Estimate,
}

impl<P> Candidate<P> {
    fn wrap<Q>(self, extra: Estimate, wrap: impl FnOnce(P) -> Q) -> Candidate<Q> {
        Candidate {
            plan: wrap(self.plan),
            deviation: self.deviation,
            estimate: self.estimate + extra,
        }
    }

    fn or_better(self, other: Self) -> Self {
        let rank = |candidate: &Self| (candidate.deviation, candidate.estimate.nanoseconds);
        if rank(&other) < rank(&self) { other } else { self }
    }

    /// Whether no plan that takes `nanoseconds` or more can be better.
    fn beats(&self, nanoseconds: f64) -> bool {
        self.deviation == 0 && self.estimate.nanoseconds <= nanoseconds
    }
}

/// What tells the inner problems of one search apart. The number of points only counts by its
/// order of magnitude, which leaves polynomially many.
#[derive(PartialEq, Eq, Hash)]
struct InnerProblem {
    genus: usize,
    level: u32,
    target: Target,
    scale: Scale,
    preference: Preference,
    order: usize,
    magnitude: u32,
}

/// The best plan for each inner problem so far, with its number of walks.
type Known = HashMap<InnerProblem, (Candidate<Plan>, f64)>;

pub(crate) fn choose_strategy(
    size: &ProblemSize,
    power: Power,
    preference: Preference,
) -> (Strategy, Estimate) {
    let known = &mut Known::new();
    if preference == Preference::Differences && size.order > 0 {
        let Candidate { plan, estimate, .. } = differences(size, power, known);
        return (plan, estimate);
    }
    let preference =
        if preference == Preference::Differences { Preference::Fastest } else { preference };
    let mut best = solve(size, preference, known)
        .wrap(Estimate::default(), |plan| Strategy::Direct(plan, power));
    if power == Power::Square
        && preference != Preference::Summation
        && !best.beats(TRIVIAL_NANOSECONDS)
    {
        let upper = ProblemSize {
            level: 1,
            target: Target::Cosets,
            scale: Scale::Shifted,
            origin: size.origin.or(Some(0)),
            ..*size
        };
        let products = size.answer_bytes() / cost::bytes(size.bits) * size.rates.mul(size.bits);
        let extra = Estimate { nanoseconds: products, bytes: size.answer_bytes() };
        best = best.or_better(solve(&upper, preference, known).wrap(extra, Strategy::Squares));
    }
    // With (K + 1)^g points at twice the precision, differences only compete at high orders.
    // They reach the largest term only if it is no deeper than the accuracy.
    if preference == Preference::Fastest
        && size.order > 8 * size.genus()
        && size.pivots.iter().sum::<f64>() <= size.bits
    {
        best = best.or_better(differences(size, power, known));
    }
    (best.plan, best.estimate)
}

fn differences(size: &ProblemSize, power: Power, known: &mut Known) -> Candidate<Strategy> {
    let sides = (size.order + 1) as f64;
    let nearby = sides.powi(size.genus() as i32);
    let batch = nearby.min(DIFFERENCE_BATCH as f64);
    let values = ProblemSize {
        bits: 2.0 * size.bits + 8.0 * sides,
        order: 0,
        points: batch,
        lift: size.lift.max(f64::MIN_POSITIVE),
        origin: None,
        ..*size
    };
    let mut candidate = solve(&values, Preference::Fastest, known);
    candidate.estimate.nanoseconds *= size.walks().ceil() * nearby / batch;
    let additions = size.answer_bytes() / cost::bytes(size.bits) * nearby;
    // The list of nearby points is never held, but a count beyond all memory is beyond all time.
    let extra = Estimate {
        nanoseconds: additions * size.rates.add(values.bits),
        bytes: 2.0 * sides * size.answer_bytes() + nearby,
    };
    candidate.wrap(extra, |plan| Strategy::Differences(plan, power))
}

fn solve(size: &ProblemSize, preference: Preference, known: &mut Known) -> Candidate<Plan> {
    let mut best = without_descent(size, preference, known);
    if preference == Preference::Summation || best.beats(TRIVIAL_NANOSECONDS) {
        return best;
    }
    if matches!(size.target, Target::One { a: 0, .. }) && size.scale == Scale::Overall {
        let upper = ProblemSize { level: size.level + 2, target: Target::Cosets, ..*size };
        return best.or_better(
            solve(&upper, preference, known)
                .wrap(Estimate::default(), |plan| Plan::Quadruple(plan.into())),
        );
    }
    let above =
        if preference == Preference::Duplication { Preference::Fastest } else { preference };
    let total_depth = size.pivots.iter().sum::<f64>() * size.magnification();
    let mut steps = size.signs();
    for duplications in 1..=32 {
        let magnification = (1u64 << duplications) as f64;
        let step =
            if duplications == 1 { size.step() } else { size.raised(duplications - 1).step() };
        steps = Estimate {
            nanoseconds: steps.nanoseconds + step.nanoseconds,
            bytes: steps.bytes.max(step.bytes),
        };
        // Far beyond the level at which each coset is down to its largest terms.
        let is_pointless =
            size.pivots[0] * size.magnification() * magnification > 64.0 * (size.bits + 64.0);
        if total_depth * magnification > DEEPEST_SIGN
            || is_pointless
            || best.beats(steps.nanoseconds)
        {
            break;
        }
        let top = without_descent(&size.raised(duplications), above, known);
        best =
            best.or_better(top.wrap(steps, |top| Plan::Descend { duplications, top: top.into() }));
    }
    best
}

/// A sum, or a lowering of the dimension.
fn without_descent(
    size: &ProblemSize,
    preference: Preference,
    known: &mut Known,
) -> Candidate<Plan> {
    let deviation = match preference {
        Preference::Duplication => 1,
        Preference::SumAt(level) => level.abs_diff(size.level),
        _ => 0,
    };
    // A walk that cannot aim at the largest term keeps the promise, but may give no digit.
    let blindness = |lowest_axis| u32::from(!resolves_largest_term(size.pivots, lowest_axis));
    let mut best =
        Candidate { plan: Plan::Sum, deviation: deviation + blindness(0), estimate: size.sum() };
    if size.points >= SHARING_POINTS && can_share(size.pivots, size.level, size.target, size.bits) {
        best = best.or_better(Candidate {
            plan: Plan::SharedSum,
            deviation,
            estimate: size.shared_sum(),
        });
    }
    if preference == Preference::Summation || best.beats(TRIVIAL_NANOSECONDS) {
        return best;
    }
    for inner in splits(size) {
        let (slices, pivots) = (size.walks() * size.slices(inner), &size.pivots[..inner]);
        let target = match size.target {
            Target::One { a, b } => Target::One { a: a & ((1 << inner) - 1), b },
            target => target,
        };
        let points = (slices - if size.origin.is_some() { 0.5 } else { 0.0 }).max(size.points);
        let lower = ProblemSize { lift: pivots.iter().sum(), pivots, target, points, ..*size };
        let lifting = size.lifting(&lower);
        if !best.beats(lifting.nanoseconds) {
            let mut candidate = solve_inner(&lower, preference, known);
            candidate.deviation += blindness(inner);
            best = best.or_better(
                candidate.wrap(lifting, |plan| Plan::Lower { inner, plan: plan.into() }),
            );
        }
    }
    best
}

/// [`solve`], once for all problems that are alike. Lowerings nest as deeply as the pivots ask, and
/// the ways to reach one inner problem are exponentially many.
fn solve_inner(size: &ProblemSize, preference: Preference, known: &mut Known) -> Candidate<Plan> {
    let ProblemSize { level, target, scale, order, .. } = *size;
    let magnitude = (size.walks() as u64 + 1).ilog(4);
    let key =
        InnerProblem { genus: size.genus(), level, target, scale, preference, order, magnitude };
    if let Some((candidate, walks)) = known.get(&key) {
        let (Estimate { nanoseconds, bytes }, ratio) = (candidate.estimate, size.walks() / walks);
        let estimate = Estimate { nanoseconds: nanoseconds * ratio, bytes: bytes * ratio };
        return Candidate { estimate, ..candidate.clone() };
    }
    let candidate = solve(size, preference, known);
    known.insert(key, (candidate.clone(), size.walks()));
    candidate
}

/// The numbers of inner coordinates that are worth trying: those below the highest gap in the
/// pivots, below the widest, and below the axes that have about one slice for each parity.
fn splits(size: &ProblemSize) -> Vec<usize> {
    let pivots = size.pivots;
    let least_outer = |inner: usize| pivots[inner..].iter().copied().fold(f64::MAX, f64::min);
    let steep = (1..pivots.len()).filter(|&inner| least_outer(inner) >= GAP * pivots[0]);
    let width =
        |inner: usize| least_outer(inner) / pivots[..inner].iter().copied().fold(0.0, f64::max);
    let gaps = steep.clone().filter(|&inner| width(inner) >= GAP);
    let widest = gaps.clone().max_by(|&left, &right| width(left).total_cmp(&width(right)));
    // The slices next to the largest one are two steps away, and so deeper by four pivots.
    let is_thin = |&inner: &usize| 4.0 * least_outer(inner) * size.magnification() >= size.bits;
    let mut splits: Vec<_> =
        [gaps.max(), widest, steep.clone().find(is_thin)].into_iter().flatten().collect();
    splits.sort_unstable_by(|left, right| right.cmp(left));
    splits.dedup();
    splits
}

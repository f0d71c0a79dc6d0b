//! Where to cut the series, and the error of cutting it there.

use std::f64::consts::LOG2_E;

use crate::ball::{ComplexBall, Magnitude};
use crate::error::Error;
use crate::lattice::float::power_of_two;
use crate::lattice::{CosetGroup, Cosets, Decay, Region, Visitor};
use crate::reduced::{Point, ReducedProblem, Scale};

/// The precision that the terms need.
#[derive(Clone, Default)]
pub(crate) struct Budgets {
    /// For each visited coset, the depth at which a term no longer matters.
    depths: Vec<f64>,
    /// What the largest term needs.
    most: f64,
}

impl Budgets {
    #[inline]
    pub(crate) fn bits(&self, slot: usize, depth: f64) -> f64 {
        (self.depths[slot] - depth).min(self.most)
    }
}

/// A visitor that records the points of a [`Cut`].
pub(crate) trait Listing: Visitor {
    /// Starts afresh.
    fn restart(&mut self, budgets: &Budgets);
}

/// The part of the series at one point that is left out.
pub(crate) struct Cut {
    /// For each visited coset, a bound on `Σ max(1, |m|∞)^order · |term|` over what is left out.
    tails: Vec<Magnitude>,
    /// Bounds `Σ |m_i|` over the points kept.
    pub extent: f64,
}

impl Cut {
    /// Lists enough points for the accuracy of `point`, in the coordinates from `lowest_axis` up.
    /// At `z = 0` only one of `±m` is listed, and not the origin.
    pub(crate) fn new(
        problem: &ReducedProblem,
        point: &Point,
        lowest_axis: usize,
        listing: &mut impl Listing,
    ) -> Result<Self, Error> {
        Self::of_group(problem, point, lowest_axis, CosetGroup::ALL, listing)
    }

    /// The same for some of the visited cosets.
    pub(super) fn of_group(
        problem: &ReducedProblem,
        point: &Point,
        lowest_axis: usize,
        group: CosetGroup,
        listing: &mut impl Listing,
    ) -> Result<Self, Error> {
        let metric = &problem.period.metric;
        let axes = metric.dimension() - lowest_axis;
        let cosets = match problem.target.cosets() {
            Cosets::One(coset) => Cosets::One(coset >> lowest_axis),
            Cosets::All => Cosets::All,
        };
        let references = reference_depths(problem, point, lowest_axis, cosets)?;
        let is_summed = problem.scale == Scale::Overall && cosets == Cosets::All;
        let bits = point.bits as f64 + if is_summed { problem.genus() as f64 } else { 0.0 };
        let order = point.order as f64;
        let reach = if point.order == 0 { 0.0 } else { metric.longest_reach() };
        let reach = Magnitude::above(reach);
        let level = i64::from(problem.level);
        // |m|∞ ≤ reach·√s + |c|∞ =: w(s). For s ≥ R ≥ order/ln 2, w(s)^order·2^(−s/2) decreases, so
        // it is at most its value at R, and the walk weighs the other factor 2^(−s/2).
        let weight = |radius: f64| {
            let spread = &reach * Magnitude::above(radius).mul_pow2(-level).sqrt();
            (spread + Magnitude::above(point.sizes.centre.size.max(1.0))).pow(point.order as u64)
        };
        let least_radius = 1.001 * order * LOG2_E;
        let deepest = references.iter().copied().fold(0.0, f64::max) + bits;
        let weight_bits = if point.order == 0 { 0.0 } else { weight(deepest).log2() };
        let budgets: Vec<_> = references.iter().map(|depth| depth + bits + weight_bits).collect();
        // A guess at log2 of the tail in units of the last term kept: about the points of a coset in
        // one more bit of depth. The empty depth of a steep axis makes them seem many more, hence the
        // cap. It is corrected below if short.
        let points = metric.volume(lowest_axis, deepest * power_of_two(-level));
        let surface = (1.0 + points * axes as f64 / bits.max(1.0)).log2().min(1.5 * axes as f64);
        let margin = 1.0 + order.min(1.0) + surface;
        let (slots, mut radii) =
            (group.slots(budgets.len()), vec![f64::NEG_INFINITY; budgets.len()]);
        for slot in slots.clone() {
            radii[slot] = (budgets[slot] + margin).max(least_radius).ceil();
        }
        let budgets = Budgets { depths: budgets, most: bits + weight_bits };
        let decay = if point.order == 0 { Decay::Full } else { Decay::Half };
        for _ in 0..8 {
            listing.restart(&budgets);
            let (centre, level, halved) = (&point.sizes.centre, problem.level, point.is_origin());
            let region =
                Region { metric, centre, level, lowest_axis, cosets, radii: &radii, halved, decay };
            let walked = region.walk(listing, problem.supervisor)?;
            // The listing has gaps if memory ran out.
            problem.supervisor.meter.check()?;
            if walked.tails.iter().any(|tail| tail.is_infinite()) {
                break;
            }
            let excess =
                |slot: usize| walked.tails[slot].log2() + (budgets.depths[slot] - radii[slot]);
            let worst = slots.clone().map(excess).fold(f64::MIN, f64::max);
            if worst <= 1.0 {
                let scale = point.sizes.scale(level);
                let tail = |(&radius, &tail): (&f64, &f64)| {
                    let tail = &scale * Magnitude::above(tail) * Magnitude::half_power(radius);
                    if point.order == 0 { tail } else { tail * weight(radius) }
                };
                return Ok(Self {
                    tails: radii[slots.clone()]
                        .iter()
                        .zip(&walked.tails[slots])
                        .map(tail)
                        .collect(),
                    extent: walked.extent,
                });
            }
            radii.iter_mut().for_each(|radius| *radius += (1.2 * worst).ceil());
        }
        Err(Error::NoConvergence { stage: "cutting the series" })
    }

    /// Takes in the cut of the next group.
    pub(super) fn append(&mut self, next: Self) {
        self.tails.extend(next.tails);
        self.extent = self.extent.max(next.extent);
    }

    /// Turns the sum over the listed points into an answer. At `z = 0` that sum has one of each
    /// pair `±m`, and must hold half the term at the origin: opposite terms agree where the
    /// coefficient is even, and cancel elsewhere.
    pub(crate) fn complete(
        &self,
        problem: &ReducedProblem,
        point: &Point,
        answer: &mut [ComplexBall],
    ) {
        if !point.is_origin() {
            return self.add_tails(answer);
        }
        answer.iter_mut().for_each(|coefficient| coefficient.mul_pow2_in_place(1));
        self.add_tails(answer);
        problem.clear_odd(answer, problem.series.length(point.order));
    }

    /// Adds the tails to an answer. A Taylor coefficient is `Σ m^ν·term / ν!`, and the positions of
    /// one visited coset are contiguous.
    fn add_tails(&self, answer: &mut [ComplexBall]) {
        let per_coset = answer.len() / self.tails.len();
        for (coefficients, tail) in answer.chunks_mut(per_coset).zip(&self.tails) {
            coefficients.iter_mut().for_each(|coefficient| coefficient.add_error(tail));
        }
    }
}

/// How far a least depth in floats may be from the true one, at level 0. A depth is lowered by 2^−47
/// of itself, and its offsets are wrong by a few times that. Only digits rest on this, no radius.
fn blur(pivots: &[f64]) -> f64 {
    pivots.iter().sum::<f64>() * power_of_two(-42)
}

/// Whether a walk over the axes from `lowest_axis` up can aim at the largest term: the blur of its
/// depth must not take in many more points.
pub(crate) fn resolves_largest_term(pivots: &[f64], lowest_axis: usize) -> bool {
    let blur = blur(pivots);
    pivots[lowest_axis..].iter().all(|&pivot| blur <= pivot.max(1.0))
}

/// For each visited coset, the depth that the accuracy is relative to.
pub(super) fn reference_depths(
    problem: &ReducedProblem,
    point: &Point,
    lowest_axis: usize,
    cosets: Cosets,
) -> Result<Vec<f64>, Error> {
    let (metric, visited) = (&problem.period.metric, cosets.list(problem.genus() - lowest_axis));
    if !resolves_largest_term(metric.pivots(), lowest_axis) {
        return Ok(vec![0.0; visited.len()]);
    }
    let (blur, scale) = (blur(metric.pivots()), power_of_two(i64::from(problem.level)));
    let reference = |depth: f64| (depth + blur) * scale;
    let all = || point.sizes.least_depths(problem.period, problem.supervisor);
    let overall = match (problem.target.cosets(), problem.scale) {
        (Cosets::All, Scale::Shifted) => {
            let depths = all()?;
            let under = |coset: usize| &depths[coset << lowest_axis..][..1 << lowest_axis];
            let deepest = |coset| under(coset).iter().copied().fold(0.0, f64::max);
            return Ok(visited.map(|coset| reference(deepest(coset))).collect());
        }
        (Cosets::All | Cosets::One(0), _) if point.sizes.height.is_zero() => 0.0,
        (Cosets::All, Scale::Overall) => reference(all()?.iter().copied().fold(f64::MAX, f64::min)),
        (Cosets::One(coset), _) => reference(metric.least_depth(&point.sizes.centre, coset)),
    };
    Ok(vec![overall; visited.len()])
}

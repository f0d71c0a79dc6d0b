//! The time and memory that each part of a plan takes. Only choices and refusals rest on these.

use std::f64::consts::{LN_2, PI};
use std::ops::Add;

use crate::cost;
use crate::cost::constants::{
    DEPTH_RANGE, DIRECTION_BYTES, GAP, HARD_STEP, HULL_GROWTH, KEPT_RADIUS, LARGE_TREE_POINTS,
    LOPSIDED_SHARE, MEAN_LEAST_DEPTH_DIVISOR, NODE_BYTES, PART_BYTES, POINT_BYTES,
    PRODUCTS_PER_PLANE, RATES, Rates, SUM_GUARD_BITS, TERM_BYTES,
};
use crate::cost::shared::{Basis, Field, Shape, SharedWork};
use crate::jet::{Series, coefficient_count};
use crate::lattice::BALL_VOLUMES;
use crate::quasilinear::first_margin;
use crate::reduced::{Point, ReducedProblem, Scale, Target};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    pub nanoseconds: f64,
    pub bytes: f64,
}

impl Add for Estimate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { nanoseconds: self.nanoseconds + other.nanoseconds, bytes: self.bytes + other.bytes }
    }
}

/// A reduced problem, as far as its cost is concerned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProblemSize<'a> {
    pub rates: &'a Rates,
    /// The pivots of the depth at level 0.
    pub pivots: &'a [f64],
    pub level: u32,
    pub target: Target,
    pub scale: Scale,
    pub bits: f64,
    pub order: usize,
    /// The number of points other than `z = 0`.
    pub points: f64,
    /// The order wanted at `z = 0`, if anything is.
    pub origin: Option<usize>,
    /// log₂ of the largest factor of the promise, which is zero only if all points are real.
    pub lift: f64,
}

/// The lattice points of an ellipsoid.
struct Census {
    count: f64,
    /// The number of axes along which there is a choice.
    axes: usize,
    /// The mean precision of a term, as a fraction of the largest.
    precision: f64,
}

impl<'a> ProblemSize<'a> {
    pub(crate) fn of(problem: &ReducedProblem<'a>, points: &[Point]) -> Self {
        let order = problem.series.monomials.order();
        let has_origin = points.iter().any(Point::is_origin);
        let heights = points.iter().map(|point| point.sizes.height.abs_upper());
        Self {
            rates: &RATES,
            pivots: problem.period.metric.pivots(),
            level: problem.level,
            target: problem.target,
            scale: problem.scale,
            bits: Point::most_bits(points) as f64,
            order,
            points: (points.len() - usize::from(has_origin)) as f64,
            origin: has_origin.then_some(order),
            lift: PI / LN_2 * heights.max().unwrap_or_default().to_f64(),
        }
    }

    pub(super) fn genus(&self) -> usize {
        self.pivots.len()
    }

    pub(super) fn magnification(&self) -> f64 {
        (1u64 << self.level) as f64
    }

    /// The number of whole walks, the one at `z = 0` being halved.
    pub(super) fn walks(&self) -> f64 {
        self.points + if self.origin.is_some() { 0.5 } else { 0.0 }
    }

    fn length(&self, order: usize) -> f64 {
        if order == 0 { 1.0 } else { coefficient_count(self.genus(), order) as f64 }
    }

    /// `per_point(order)` summed over the points, with this share for `z = 0`.
    fn total(&self, origin_share: f64, per_point: impl Fn(usize) -> f64) -> f64 {
        let others = if self.points > 0.0 { self.points * per_point(self.order) } else { 0.0 };
        others + self.origin.map_or(0.0, |order| origin_share * per_point(order))
    }

    /// The answers themselves.
    pub(crate) fn answer_bytes(&self) -> f64 {
        self.total(1.0, |order| self.length(order))
            * self.target.count(self.genus()) as f64
            * cost::bytes(self.bits)
    }

    /// Points of all the cosets of the target down to `depth`, by the volume of the ellipsoid, or
    /// of a section of it where it is thin.
    fn census(&self, pivots: &[f64], depth: f64) -> Census {
        let is_single = matches!(self.target, Target::One { .. });
        let cosets = if is_single { 1.0 } else { (1usize << pivots.len()) as f64 };
        // On the overall scale the cosets together are one finer lattice.
        let (copies, stretch) =
            if self.scale == Scale::Overall && cosets > 1.0 { (1.0, 1.0) } else { (cosets, 4.0) };
        let mut best = Census { count: copies, axes: 0, precision: 1.0 };
        let (mut covolume, mut least_depth) = (1.0, 0.0);
        for (axis, pivot) in pivots.iter().enumerate() {
            let pivot = stretch * pivot * self.magnification();
            covolume *= pivot;
            // The least depth along a much steeper axis is an empty gap, not room for the others.
            if self.scale == Scale::Shifted && pivots[axis] <= GAP * pivots[0] {
                least_depth += pivot / MEAN_LEAST_DEPTH_DIVISOR;
            }
            let (axes, radius) = (axis + 1, depth + least_depth);
            let count = copies * BALL_VOLUMES[axes] * (radius.powi(axes as i32) / covolume).sqrt();
            if count > best.count {
                best =
                    Census { count, axes, precision: 2.0 / (2.0 + axes as f64 * depth / radius) };
            }
        }
        best
    }

    /// The number of slices that lowering to `inner` coordinates makes of one walk.
    pub(super) fn slices(&self, inner: usize) -> f64 {
        self.census(&self.pivots[inner..], self.bits + 8.0).count
    }

    /// The accuracy, with the usual margin of a cut and the weight of derivatives.
    fn summed_depth(&self) -> f64 {
        let genus = self.genus() as f64;
        let cosets = self.target.cosets().list(self.genus()).len() as f64;
        let bits = self.bits + if self.scale == Scale::Overall { cosets.log2() } else { 0.0 };
        let points = self.census(self.pivots, bits).count / cosets;
        bits + 1.5 + (1.0 + points * genus / bits.max(1.0)).log2() + 4.0 * self.order as f64
    }

    pub(super) fn shared_sum(&self) -> Estimate {
        let depth = (self.lift.sqrt() + (self.lift + self.summed_depth()).sqrt()).powi(2);
        let kept_radius = if self.lift == 0.0 { 1.0 } else { KEPT_RADIUS };
        let kept = |pivots: &[f64]| self.census(pivots, depth * kept_radius * kept_radius).count;
        let shape = |(basis, inner): (Basis, usize)| {
            let (low, high) = self.pivots.split_at(inner);
            // The faces of an orthant add about 0.7 to each half axis, and rounding the centre of a
            // section half of that.
            let widened = |by: f64| {
                low.iter().map(|pivot| 1.0 + 2.0 * by * (pivot / depth).sqrt()).product::<f64>()
            };
            let [columns, rows, terms] = match basis {
                Basis::Trigonometric => {
                    let hull = |pivots: &[f64]| {
                        kept(pivots) * HULL_GROWTH.powi(pivots.len() as i32 - 1).max(1.0)
                    };
                    let signs = (1 << inner) as f64;
                    [
                        hull(low) * widened(0.7) / signs,
                        hull(high) * signs / 2.0,
                        hull(self.pivots) / 2.0,
                    ]
                }
                Basis::Exponential => [kept(low) * widened(0.35), kept(high), kept(self.pivots)],
            };
            (basis, inner, Shape { columns, rows, terms, lift: self.lift })
        };
        let work = SharedWork {
            genus: self.genus(),
            order: self.order,
            series_length: self.length(self.order),
            bits: self.bits,
            field: if self.lift == 0.0 { Field::Real } else { Field::Complex },
            depth,
            points: self.total(1.0, |_| 1.0),
            room: f64::INFINITY,
        };
        let (layout, shape, each) = work.fastest(self.rates, &mut work.candidates().map(shape));
        Estimate {
            nanoseconds: work.table(self.rates, layout, shape) + work.points * each,
            bytes: work.bytes(layout, shape) + shape.terms * TERM_BYTES + 2.0 * self.answer_bytes(),
        }
    }

    pub(super) fn sum(&self) -> Estimate {
        let genus = self.genus() as f64;

        let depth = self.summed_depth();
        let Census { count, axes, precision } = self.census(self.pivots, depth);
        let (bits, mean_bits) =
            (self.bits + SUM_GUARD_BITS, self.bits * precision + SUM_GUARD_BITS);
        let width = count.powf(1.0 / axes.max(1) as f64).max(2.0);
        let classes: f64 = match self.target {
            Target::One { .. } => 1.0,
            Target::Cosets => 2.0,
            Target::All => 4.0,
        };
        let (mul, term) = (self.rates.mul(mean_bits), self.rates.dot_term(mean_bits));
        let (lines, planes) = (count / width, (count / (width * width)).max(1.0));
        let runs = (lines * classes).min(count);
        // A node on axis k is a point of the projection along the lower axes.
        let upper_axes = if count > LARGE_TREE_POINTS { 1..self.genus() } else { 0..0 };
        let upper_nodes = |axis: usize| self.census(&self.pivots[axis..], depth).count.min(count);
        let nodes = upper_axes
            .map(|axis| upper_nodes(axis) * if axis == 1 { 1.0 + classes.min(2.0) } else { 1.0 })
            .sum::<f64>()
            .max(runs);
        let per_walk = |order: usize| {
            let orders = (order + 1) as f64;
            let moments = if order == 0 {
                0.0
            } else {
                (classes * classes * planes).min(runs)
                    * self.length(order)
                    * 2.0
                    * self.rates.add(mean_bits)
            };
            let powers = if genus > 2.0 { 2.0 * lines + PRODUCTS_PER_PLANE * planes } else { 0.0 };
            let weighted = (term * orders).min(term + orders * 2.0 * self.rates.add(mean_bits));
            let rows = if genus > 1.0 { term * (orders + 1.0) / 2.0 } else { 0.0 };
            count * weighted
                + runs * (self.rates.run + rows) * orders
                + powers * (mul + self.rates.power)
                + moments
        };
        let in_plane = count.min(width * width);
        // Opposite points share an entry, but a walk off the origin is lopsided.
        let entries =
            in_plane * if self.points > 0.0 && genus > 1.0 { LOPSIDED_SHARE } else { 0.5 };
        let tables = entries * if genus == 1.0 { 1.5 } else { 2.0 } * mul;
        let exps = (genus * (genus + 1.0) / 2.0 + self.points * genus) * self.rates.exp(bits)
            + self.points * width * 2.0 * mul;
        let outputs =
            self.total(1.0, |order| self.length(order)) * self.target.count(self.genus()) as f64;
        let finish = outputs
            * if self.target == Target::All {
                self.rates.output + genus * self.rates.add(bits)
            } else {
                self.rates.output
            };
        // Derivatives need a slower decay of the tail, which costs a depth of about g/4 more.
        let deeper =
            if self.order == 0 { 1.0 } else { (1.0 + 0.25 * genus / depth).powf(genus / 2.0) };
        // Long sums keep their branches apart, on up to three axes, and a plane has its own terms.
        let part = self.answer_bytes() / self.total(1.0, |_| 1.0) / classes;
        let parts =
            (genus - 2.0).clamp(0.0, 3.0) * (2.0 * width * part).min(PART_BYTES.max(2.0 * part));
        Estimate {
            nanoseconds: self.rates.sum_setup + self.total(0.5, per_walk) + tables + exps + finish,
            bytes: parts
                + deeper * self.walks() * (nodes * NODE_BYTES + count * POINT_BYTES)
                + (3.0 * in_plane + genus * genus * width) * cost::bytes(mean_bits)
                + 2.0 * self.answer_bytes(),
        }
    }

    /// The problem `duplications` levels up, with the guard bits of the descent.
    pub(super) fn raised(&self, duplications: u32) -> Self {
        // What `guard_bits` of the ladder comes to for typical cancellations.
        let (genus, order) = (self.genus() as f64, self.order as f64);
        let guard = 3.0
            + 1.5 * genus
            + 6.0 * order
            + f64::from(duplications) * (0.5 + 0.15 * genus + order);
        let raised = Self {
            level: self.level + duplications,
            target: Target::Cosets,
            scale: Scale::Shifted,
            bits: self.bits + guard,
            ..*self
        };
        match self.origin {
            // Odd functions at z = 0 need a hard step, and so two more points.
            Some(1..) if self.target == Target::All => {
                Self { points: self.points + 2.0, origin: Some(0), ..raised }
            }
            Some(_) => raised,
            None => Self { origin: Some(0), ..raised },
        }
    }

    /// The signs for a descent to this problem.
    pub(super) fn signs(&self) -> Estimate {
        let walk = |size: &Self| {
            let shifted = Self { scale: Scale::Shifted, ..*size };
            size.walks()
                * (self.rates.signs_setup
                    + self.rates.sign_term
                        * shifted
                            .census(self.pivots, first_margin(self.genus(), size.target) + 2.0)
                            .count)
        };
        let directions = self.walks() * self.target.count(self.genus()) as f64;
        let distances =
            cost::of_all_cosets((self.points + 1.0) * self.rates.least_depths, self.genus());
        Estimate {
            nanoseconds: walk(self) + walk(&self.raised(1)) + distances,
            bytes: DIRECTION_BYTES * directions,
        }
    }

    /// One duplication step down to this problem.
    pub(super) fn step(&self) -> Estimate {
        let (genus, mul) = (self.genus(), self.rates.mul(self.bits));
        let spread = 2.0 * self.magnification() * self.pivots.iter().sum::<f64>() * DEPTH_RANGE;
        let (cosets, count) = ((1usize << genus) as f64, self.target.count(genus) as f64);
        let per_point = |order: usize, symmetric: bool| {
            let share = if symmetric { 0.5 } else { 1.0 };
            let (convolution, roots) = match self.target {
                Target::One { .. } => (cosets * share * self.rates.dot_term(self.bits), 1.0),
                Target::Cosets => {
                    let cost = self.rates.convolution(genus, self.bits, spread, symmetric);
                    (
                        cost.direct.min(cost.by_transform),
                        if symmetric { count - 1.0 } else { count },
                    )
                }
                Target::All => (
                    count * share * (mul + genus as f64 * self.rates.add(self.bits)),
                    count * share,
                ),
            };
            let series = if order == 0 {
                0.0
            } else {
                (2.0 + Series::product_terms(genus, order) / 2.0) * (mul + self.rates.series_pair)
                    + self.rates.series_coefficient * self.length(order)
            };
            (self.rates.step_coefficient + convolution) * self.length(order)
                + roots * (self.rates.sqrt(self.bits) + series)
        };
        let at_origin = match self.origin {
            Some(0) => per_point(0, true),
            Some(order) => {
                per_point(order, false) * if self.target == Target::All { HARD_STEP } else { 1.0 }
            }
            None => 0.0,
        };
        let others =
            if self.points > 0.0 { self.points * per_point(self.order, false) } else { 0.0 };
        // Hard steps can triple the number of points.
        Estimate { nanoseconds: at_origin + others, bytes: 4.0 * self.answer_bytes() }
    }

    /// Multiplying each inner answer by the factor of its slice.
    pub(super) fn lifting(&self, inner: &Self) -> Estimate {
        let products = self.length(self.order)
            * (self.order + 1) as f64
            * inner.target.count(inner.genus()) as f64;
        let each =
            self.rates.slice + self.rates.exp(self.bits) + products * self.rates.mul(self.bits);
        let lifted = inner.answer_bytes() * self.length(self.order) / inner.length(self.order);
        Estimate {
            nanoseconds: self.rates.lowering_setup + inner.points * each,
            bytes: self.answer_bytes() + lifted,
        }
    }
}

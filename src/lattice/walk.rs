//! The walk over the lattice points of an ellipsoid, which also weighs all that it leaves out.

use std::ops::Range;

use super::float::{half_power_above, power_of_two};
use super::metric::{Centre, Coordinates, MOST_SLACK, Metric, Slack};
use crate::cost::constants::{COSET_GROUPS, GROUP_SIZE, GROUPED_COSETS};
use crate::error::Error;
use crate::limits::MAX_GENUS;
use crate::supervisor::Supervisor;

/// The cosets of `2Z^g` to visit. Bit `k` of a coset is the parity of coordinate `k`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cosets {
    One(usize),
    All,
}

impl Cosets {
    pub(crate) fn list(self, dimension: usize) -> Range<usize> {
        match self {
            Self::One(coset) => coset..coset + 1,
            Self::All => 0..1 << dimension,
        }
    }
}

/// One of `count` equal ranges of the visited cosets, which a walk can take by itself.
#[derive(Clone, Copy)]
pub(crate) struct CosetGroup {
    pub index: usize,
    pub count: usize,
}

impl CosetGroup {
    pub(crate) const ALL: Self = Self { index: 0, count: 1 };

    /// The number of groups in which threads share so many cosets.
    pub(crate) fn count_for(cosets: usize) -> usize {
        if cosets < GROUPED_COSETS {
            return 1;
        }
        (cosets / GROUP_SIZE).clamp(*COSET_GROUPS.start(), *COSET_GROUPS.end())
    }

    /// Its positions among so many cosets.
    pub(crate) fn slots(self, cosets: usize) -> Range<usize> {
        cosets / self.count * self.index..cosets / self.count * (self.index + 1)
    }
}

/// The weight `2^(−rate·s)` that a point left out at depth `s` is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decay {
    /// Rate 1, for the series itself.
    Full,
    /// Rate 1/2, which leaves the other half to absorb a polynomial factor.
    Half,
}

/// Points `m, m + 2, …` along the lowest axis of the walk, with all higher coordinates fixed.
pub(crate) struct Run {
    /// The position of the run's coset in [`Region::radii`].
    pub slot: usize,
    pub first: i32,
    pub count: u32,
    line: Line,
}

impl Run {
    /// Each coordinate of the run with a lower bound on its depth.
    #[inline]
    pub(crate) fn points(&self) -> impl Iterator<Item = (i32, f64)> {
        (0..self.count as i32).map(|step| self.first + 2 * step).map(|m| (m, self.line.depth_at(m)))
    }
}

#[derive(Clone, Copy)]
struct Line {
    depth: f64,
    pivot: f64,
    centre: f64,
    slack: f64,
}

impl Line {
    #[inline]
    fn depth_at(&self, m: i32) -> f64 {
        let offset = (f64::from(m) - self.centre).abs() - self.slack;
        if offset > 0.0 { self.depth + self.pivot * offset * offset } else { self.depth }
    }
}

/// Receives the points of a walk. Higher axes are fixed first.
pub(crate) trait Visitor {
    /// Coordinate `axis` has been fixed to `m`.
    fn enter(&mut self, _axis: usize, _m: i32) {}
    /// All points under the matching `enter` have been visited.
    fn leave(&mut self, _axis: usize, _m: i32) {}
    fn run(&mut self, run: &Run);
}

/// The points to visit: in each coset, those whose depth at `2^level·τ` is within its radius.
pub(crate) struct Region<'a> {
    pub metric: &'a Metric,
    pub centre: &'a Centre,
    pub level: u32,
    /// Coordinates below this one are not visited: each point stands for all that lie over it.
    pub lowest_axis: usize,
    /// Cosets in the visited coordinates, which start at bit 0.
    pub cosets: Cosets,
    /// The largest depth to keep in each coset; −∞ skips a coset and its tail.
    pub radii: &'a [f64],
    /// For a centre that is exactly zero: visit one of `±m`, and not the origin.
    pub halved: bool,
    pub decay: Decay,
}

/// What a walk left out.
pub(crate) struct Walked {
    /// For each coset, a bound on `Σ 2^(−rate·(s(m) − radius))` over the points left out, all of
    /// which have `s(m) ≥ radius`. It counts both of `±m` in a halved walk.
    pub tails: Vec<f64>,
    /// Bounds `√(Σ D_i·slack_i²)` at level 0, where the offsets of axis `i` erred by `slack_i` at
    /// most: for [`Metric::depth_deficit`].
    pub slack: f64,
    /// Bounds `Σ |m_i|` over the points visited.
    pub extent: f64,
}

/// The least integer of this parity that is not below `x`.
#[inline]
pub(super) fn first_at_or_above(x: f64, parity: usize) -> i32 {
    let truncated = x as i32;
    let ceiling = truncated + i32::from(f64::from(truncated) < x);
    ceiling + ((ceiling ^ parity as i32) & 1)
}

impl Region<'_> {
    pub(crate) fn walk(
        &self,
        visitor: &mut impl Visitor,
        supervisor: &Supervisor,
    ) -> Result<Walked, Error> {
        let (metric, dimension) = (self.metric, self.metric.dimension);
        let rate = if self.decay == Decay::Full { 1.0 } else { 0.5 };
        let scale = power_of_two(i64::from(self.level));
        let mut walker = Walker {
            region: self,
            visitor,
            supervisor,
            nodes: self.radius_tree(),
            pivots: metric.pivots.map(|pivot| pivot * scale),
            rate,
            slack: metric.slack(self.centre),
            centres: [[0.0; MAX_GENUS]; MAX_GENUS],
            widest: [0.0; MAX_GENUS],
            total_slack: 0.0,
            extent: 0.0,
        };
        walker.centres[dimension - 1] = self.centre.coordinates;
        walker.visit(dimension - 1, 1, 0.0, 0.0, self.halved)?;

        // Let j = ⌈(slack − 1/2)/2⌉. From a stop at offset d, the first j points have offsets of at
        // least d, and the k-th after them, from k = 0, of at least d + 3k/2. Under each of them
        // the lower axes weigh at most the product of their line masses.
        let mut weights = [0.0; MAX_GENUS];
        let mut below = 1.0;
        for (axis, &pivot) in walker.pivots[..dimension].iter().enumerate() {
            weights[axis] = below / (1.0 - half_power_above(2.25 * rate * pivot));
            if walker.widest[axis] > 0.5 {
                weights[axis] += below * ((walker.widest[axis] - 0.5) / 2.0).ceil();
            }
            below *= Metric::line_mass(rate * pivot);
        }
        // Sums of fewer than 2^40 positive terms, each right to 2^−36, lose less than 2^−12.
        let rounding = if self.halved { 2.0 } else { 1.0 } * (1.0 + 1.0 / 4096.0);
        let first_leaf = walker.nodes.len() - self.radii.len();
        let tail = |(slot, radius): (usize, &f64)| {
            let (mut node, mut sum) = (first_leaf + slot, 0.0);
            for weight in &weights[self.lowest_axis..dimension] {
                let Node { radius: outer, dropped } = walker.nodes[node];
                sum += weight * dropped * half_power_above(rate * (outer - radius));
                node = if self.cosets == Cosets::All { node / 2 } else { node - 1 };
            }
            // The last term covers products that underflowed.
            if walker.total_slack <= MOST_SLACK { sum * rounding + 1e-290 } else { f64::INFINITY }
        };
        let skipped = |(slot, radius): (usize, &f64)| {
            if radius.is_finite() { tail((slot, radius)) } else { 0.0 }
        };
        let tails = self.radii.iter().enumerate().map(skipped).collect();
        let extent = walker.extent + dimension as f64 * self.centre.size + 1.0;
        Ok(Walked { tails, slack: metric.length(&walker.widest), extent })
    }

    /// A node for each choice of parities of the highest axes, with the largest radius under it.
    /// The root is node 1. For all cosets the children of `n` are `2n` and `2n + 1`.
    fn radius_tree(&self) -> Vec<Node> {
        let axes = self.metric.dimension - self.lowest_axis;
        let node = |radius| Node { radius, dropped: 0.0 };
        if self.cosets != Cosets::All {
            return vec![node(self.radii[0]); axes + 2];
        }
        let mut nodes = vec![node(0.0); 1 << axes];
        nodes.extend(self.radii.iter().copied().map(node));
        for parent in (1..1 << axes).rev() {
            nodes[parent].radius = nodes[2 * parent].radius.max(nodes[2 * parent + 1].radius);
        }
        nodes
    }
}

#[derive(Clone, Copy)]
struct Node {
    radius: f64,
    /// `Σ 2^(−rate·(depth − radius))` over the places where the walk stopped.
    dropped: f64,
}

struct Walker<'a, V> {
    region: &'a Region<'a>,
    visitor: &'a mut V,
    supervisor: &'a Supervisor,
    nodes: Vec<Node>,
    pivots: Coordinates,
    rate: f64,
    slack: Slack,
    /// Row `axis`: the centres of that axis and the lower ones, given the higher coordinates.
    centres: [Coordinates; MAX_GENUS],
    /// The largest slack that each axis has had, and their sum.
    widest: Coordinates,
    total_slack: f64,
    extent: f64,
}

impl<V: Visitor> Walker<'_, V> {
    /// `offsets` is `Σ |m_k − c_k|` so far; `one_sided` says that a halved walk is still at zero.
    fn visit(
        &mut self,
        axis: usize,
        parent: usize,
        depth: f64,
        offsets: f64,
        one_sided: bool,
    ) -> Result<(), Error> {
        let slack = self.slack.at(axis, offsets);
        if slack > self.widest[axis] {
            self.total_slack += slack - self.widest[axis];
            self.widest[axis] = slack;
        }
        if self.total_slack > MOST_SLACK {
            return Ok(());
        }
        let line =
            Line { depth, pivot: self.pivots[axis], centre: self.centres[axis][axis], slack };
        let is_lowest = axis == self.region.lowest_axis;
        if axis == self.region.lowest_axis + 2 {
            self.supervisor.check_cancelled()?;
        }
        let (parities, even_node) = match self.region.cosets {
            Cosets::All => (0..2, 2 * parent),
            Cosets::One(coset) => {
                let parity = coset >> (axis - self.region.lowest_axis) & 1;
                (parity..parity + 1, parent + 1 - parity)
            }
        };
        for parity in parities {
            let node = even_node + parity;
            let radius = self.nodes[node].radius;
            if radius == f64::NEG_INFINITY {
                continue;
            }
            let mut start = first_at_or_above(line.centre, parity);
            if one_sided && is_lowest && start == 0 {
                start = 2;
            }
            let (end, mut dropped) = self.stop(&line, start, 2, radius);
            let mut first = start;
            if !one_sided {
                let (before, weight) = self.stop(&line, start - 2, -2, radius);
                (first, dropped) = (before + 2, dropped + weight);
            }
            self.nodes[node].dropped += dropped;
            if first == end {
                continue;
            }
            let centre = self.region.centre.coordinates[axis];
            if is_lowest {
                let extent = offsets
                    + (f64::from(end - 2) - centre).abs().max((f64::from(first) - centre).abs());
                if extent > self.extent {
                    self.extent = extent;
                }
                let slot = node - (self.nodes.len() - self.region.radii.len());
                self.visitor.run(&Run { slot, first, count: (end - first) as u32 / 2, line });
                continue;
            }
            for m in (first..end).step_by(2) {
                let offset = f64::from(m) - centre;
                let (lower, higher) = self.centres.split_at_mut(axis);
                let column = self.region.metric.column(axis);
                for ((child, parent), entry) in
                    lower[axis - 1].iter_mut().zip(&higher[0]).zip(column)
                {
                    *child = parent - entry * offset;
                }
                self.visitor.enter(axis, m);
                self.visit(
                    axis - 1,
                    node,
                    line.depth_at(m),
                    offsets + offset.abs(),
                    one_sided && m == 0,
                )?;
                self.visitor.leave(axis, m);
            }
        }
        Ok(())
    }

    /// The first of `m, m + step, …` beyond the radius, and its weight.
    #[inline]
    fn stop(&self, line: &Line, mut m: i32, step: i32, radius: f64) -> (i32, f64) {
        loop {
            let excess = line.depth_at(m) - radius;
            if excess > 0.0 {
                return (m, half_power_above(self.rate * excess));
            }
            m += step;
        }
    }
}

#[cfg(test)]
mod tests;

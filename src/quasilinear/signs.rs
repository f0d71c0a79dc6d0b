//! Which square root is the theta value: its direction, from a short sum in hardware floats.
//!
//! Up to a positive factor, a value is `A + e` with a computed `A` and a proved bound `|e| ≤ E`.
//! When `E ≤ 0.7·|A|` it lies within 45° of `A`, which is all that a square root needs.

use std::ops::Range;

use num_complex::Complex64;

use super::phases::{Linear, PhaseTracker, Quadratic, hadamard};
use crate::cost::{self, constants::SIGNS_NANOSECONDS};
use crate::error::Error;
use crate::lattice::float::{TERM_ERROR, cis, half_power, half_power_above, power_of_two};
use crate::lattice::{CosetGroup, Cosets, Decay, Region, Run, Visitor, Walked};
use crate::reduced::{Point, ReducedProblem, Target};

/// Below `sin 45°`, by more than the rounding of the comparison.
const LARGEST_ERROR: f64 = 0.7;

/// Extra depth of each attempt over the first. A value still open after the last is "hard".
const REFINEMENTS: [f64; 4] = [0.0, 4.0, 9.0, 16.0];

/// The directions of all the values of one point at one level.
pub(super) struct Signs {
    pub directions: Vec<Complex64>,
    /// For each coset, the sum of the moduli of its terms over its smallest value.
    pub cancellations: Vec<f64>,
}

/// The depth below the largest term of a coset at which a first attempt stops. The tail
/// grows with the genus, and the least of `2^g` values of a coset is smaller than a single one.
pub(crate) fn first_margin(genus: usize, target: Target) -> f64 {
    4.0 + genus as f64 * if target == Target::All { 0.9 } else { 0.6 }
}

/// The search for the signs of one point at one or more levels above that of `problem`.
/// Several levels need [`Target::Cosets`].
pub(super) struct SignSearch<'a> {
    pub problem: &'a ReducedProblem<'a>,
    pub quadratic: &'a Quadratic,
    pub point: &'a Point,
    pub levels: Range<u32>,
    pub target: Target,
}

/// The answer for one coset at one level.
#[derive(Clone)]
struct Settled {
    cancellation: f64,
}

impl SignSearch<'_> {
    /// For each level, the directions, or `None` if some value is too near zero. At `z = 0` the
    /// odd characteristics, which vanish, are passed over.
    pub(super) fn run(&self) -> Result<Vec<Option<Signs>>, Error> {
        let (genus, supervisor) = (self.problem.genus(), self.problem.supervisor);
        let cosets = self.target.cosets().list(genus);
        let depths = match self.target {
            Target::One { a, .. } => {
                &[self.problem.period.metric.least_depth(&self.point.sizes.centre, a)]
            }
            _ => self.point.sizes.least_depths(self.problem.period, supervisor)?,
        };
        let count = CosetGroup::count_for(cosets.len());
        let nanoseconds = cost::of_all_cosets(SIGNS_NANOSECONDS, genus);
        let groups = supervisor.map(count, nanoseconds, |index| {
            self.run_group(CosetGroup { index, count }.slots(cosets.len()), depths)
        })?;
        let per_coset = self.target.per_coset(genus);
        let gather = |level: usize| {
            let mut signs = Signs {
                directions: Vec::with_capacity(cosets.len() * per_coset),
                cancellations: Vec::with_capacity(cosets.len()),
            };
            for (sums, settled) in &groups {
                for cell in (level..settled.len()).step_by(self.levels.len()) {
                    signs.cancellations.push(settled[cell].as_ref()?.cancellation);
                    signs.directions.extend_from_slice(&sums[cell * per_coset..][..per_coset]);
                }
            }
            Some(signs)
        };
        Ok((0..self.levels.len()).map(gather).collect())
    }

    /// Cells go by coset and then level; each has a direction for every `b` of the target.
    fn run_group(
        &self,
        slots: Range<usize>,
        depths: &[f64],
    ) -> Result<(Vec<Complex64>, Vec<Option<Settled>>), Error> {
        let (genus, level_count) = (self.problem.genus(), self.levels.len());
        let per_coset = self.target.per_coset(genus);
        let mut directions = vec![Complex64::ZERO; slots.len() * level_count * per_coset];
        let mut settled: Vec<Option<Settled>> = vec![None; slots.len() * level_count];
        for refinement in REFINEMENTS {
            let open = |cells: &[Option<Settled>]| cells.iter().position(Option::is_none);
            let Some(skipped) = settled.chunks(level_count).filter_map(open).min() else { break };
            let margin = first_margin(genus, self.target) + refinement;
            let level = self.levels.start + skipped as u32;
            let scale = power_of_two(i64::from(self.problem.level + level));
            let mut radii = vec![f64::NEG_INFINITY; depths.len()];
            for (slot, cells) in slots.clone().zip(settled.chunks(level_count)) {
                if open(cells).is_some() {
                    radii[slot] = depths[slot] * scale + margin;
                }
            }
            let mut sums = ShortSums::new(self, slots.clone(), level, &radii, margin);
            let walked = sums.region().walk(&mut sums, self.problem.supervisor)?;
            for slot in slots.clone().filter(|&slot| radii[slot].is_finite()) {
                let first_cell = (slot - slots.start) * level_count + skipped;
                sums.judge(slot, &walked, |offset, values, verdict| {
                    let cell = first_cell + offset;
                    if settled[cell].is_none() {
                        directions[cell * per_coset..][..per_coset].copy_from_slice(values);
                        settled[cell] = Some(verdict);
                    }
                });
            }
        }
        Ok((directions, settled))
    }
}

/// The moduli of the terms of one coset at one level, in units of about the largest.
#[derive(Clone, Copy, Default)]
struct Weights {
    summed: f64,
    /// Terms that were first too small to sum at this level.
    skipped: f64,
    count: f64,
}

/// Sums one walk at its own level and at all higher ones, where each term is a square.
struct ShortSums<'a> {
    search: &'a SignSearch<'a>,
    tracker: PhaseTracker<'a>,
    phase_error: f64,
    first_slot: usize,
    level: u32,
    level_count: usize,
    radii: &'a [f64],
    margin: f64,
    /// The classes of `⌊m/2⌋ mod 2` that are kept apart: all of them, or none.
    class_mask: usize,
    class: usize,
    sums: Vec<Complex64>,
    weights: Vec<Weights>,
}

impl<'a> ShortSums<'a> {
    fn new(
        search: &'a SignSearch,
        slots: Range<usize>,
        level: u32,
        radii: &'a [f64],
        margin: f64,
    ) -> Self {
        let mut linear = Linear::new(&search.point.z, search.problem.level);
        if let Target::One { b, .. } = search.target {
            linear = linear.with_characteristic(b);
        }
        let level_count = (search.levels.end - level) as usize;
        let per_coset = search.target.per_coset(search.problem.genus());
        Self {
            search,
            tracker: PhaseTracker::new(search.quadratic, &linear),
            phase_error: linear.error.max(search.quadratic.error),
            first_slot: slots.start,
            level,
            level_count,
            radii,
            margin,
            class_mask: per_coset - 1,
            class: 0,
            sums: vec![Complex64::ZERO; slots.len() * level_count * per_coset],
            weights: vec![Weights::default(); slots.len() * level_count],
        }
    }

    fn region(&self) -> Region<'a> {
        let SignSearch { problem, point, target, .. } = *self.search;
        Region {
            metric: &problem.period.metric,
            centre: &point.sizes.centre,
            level: problem.level + self.level,
            lowest_axis: 0,
            cosets: target.cosets(),
            radii: self.radii,
            halved: point.is_origin(),
            decay: Decay::Full,
        }
    }

    /// Calls `settle(level offset, directions, verdict)` where all values of the coset are clear.
    fn judge(
        &mut self,
        slot: usize,
        walked: &Walked,
        mut settle: impl FnMut(usize, &[Complex64], Settled),
    ) {
        let SignSearch { problem, point, target, .. } = *self.search;
        let coset = match target.cosets() {
            Cosets::One(coset) => coset,
            Cosets::All => slot,
        };
        let (halved, per_coset) = (point.is_origin(), self.class_mask + 1);
        let scale = power_of_two(i64::from(problem.level + self.level));
        // True depths exceed the computed ones by at most this, which makes a term too large by
        // at most the same fraction of itself. The second part is the rounding of `depth − unit`.
        let radius = self.radii[slot];
        let depth_error = scale * problem.period.metric.depth_deficit(radius / scale, walked.slack)
            + f64::EPSILON * radius;
        // Each coefficient of the argument is multiplied by at most Σ|m_j m_k| + Σ|m_j|.
        let phase_error = self.phase_error
            * walked.extent
            * (walked.extent + 1.0)
            * power_of_two(i64::from(self.level));
        // What is left out is below 2^−margin term by term, and is squared from level to level.
        let decay = half_power_above(self.margin - f64::EPSILON * radius);
        let mut left_out = walked.tails[slot] * decay * if halved { 0.5 } else { 1.0 };
        for offset in 0..self.level_count {
            let cell = (slot - self.first_slot) * self.level_count + offset;
            let (values, mut weights) =
                (&mut self.sums[cell * per_coset..][..per_coset], self.weights[cell]);
            if halved && coset == 0 {
                (values[0], weights.summed) = (values[0] + 0.5, weights.summed + 0.5);
            }
            if target == Target::All {
                combine_classes(values, coset);
            }
            left_out += weights.skipped;
            // A sum of `count` terms and a transform of `g` stages round that many times.
            let rounding = (weights.count + 20.0) * f64::EPSILON;
            let relative =
                TERM_ERROR + rounding + (depth_error + phase_error) * power_of_two(offset as i64);
            let error = (left_out + weights.summed * relative) * (1.0 + relative);
            let vanishes = |b: usize| halved && (coset & b).count_ones() % 2 == 1;
            let sizes = values
                .iter()
                .enumerate()
                .filter(|&(b, _)| !vanishes(b))
                .map(|(_, value)| value.norm_sqr());
            let smallest = sizes.fold(f64::INFINITY, f64::min).sqrt();
            if relative < 0.5 && error <= LARGEST_ERROR * smallest && smallest > 0.0 {
                settle(offset, values, Settled { cancellation: weights.summed / smallest });
            }
            left_out *= decay;
        }
    }
}

impl Visitor for ShortSums<'_> {
    #[inline]
    fn enter(&mut self, axis: usize, m: i32) {
        self.tracker.enter(axis, m);
        self.class = self.class & !(1 << axis) | (m as usize >> 1 & 1) << axis;
    }

    #[inline]
    fn run(&mut self, run: &Run) {
        let unit = self.radii[run.slot] - self.margin;
        let first_cell = (run.slot - self.first_slot) * self.level_count;
        for (m, depth) in run.points() {
            let class = (self.class | m as usize >> 1 & 1) & self.class_mask;
            let (mut excess, mut phase) = (depth - unit, self.tracker.phase(0, m) << self.level);
            for cell in first_cell..first_cell + self.level_count {
                let weights = &mut self.weights[cell];
                if excess > self.margin + 3.0 {
                    weights.skipped += half_power_above(excess);
                    break;
                }
                if excess < -20.0 {
                    // The unit is far off, so no conclusion may be drawn at this or higher levels.
                    weights.skipped = f64::INFINITY;
                    break;
                }
                let modulus = half_power(excess);
                (weights.summed, weights.count) = (weights.summed + modulus, weights.count + 1.0);
                self.sums[cell * (self.class_mask + 1) + class] += cis(phase) * modulus;
                (excess, phase) = (2.0 * excess, phase << 1);
            }
        }
    }
}

/// From the sums over `m ≡ a + 2k (mod 4)`, by `k`, to θ_{a,b}, by `b`.
pub(super) fn combine_classes(values: &mut [Complex64], a: usize) {
    hadamard(values, 1);
    for (b, value) in values.iter_mut().enumerate() {
        *value *= [Complex64::ONE, Complex64::I, -Complex64::ONE, -Complex64::I]
            [(a & b).count_ones() as usize % 4];
    }
}

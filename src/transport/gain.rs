//! Decides when τ is so nearly reduced that transforming it would cost more than it saves.

use crate::ball::{ComplexBall, Matrix};
use crate::lattice::Ldl;
use crate::number::Number;
use crate::siegel::Transformation;

/// What is to be evaluated, as far as the worth of the reduction goes.
#[derive(Clone, Copy)]
pub(crate) enum Workload {
    /// Any points, to so many bits.
    General { bits: u64 },
    /// So many real points that they can share a sum.
    RealBatch,
}

/// How much a matrix gains from its reduction.
#[derive(Clone, Copy, Debug)]
pub(super) struct ReductionGain {
    /// The factor by which det Im τ grows; infinite unless the basis is good as it stands.
    gain: f64,
}

impl ReductionGain {
    /// `factors` are those of Im τ.
    pub(super) fn new(
        tau: &Matrix<Number>,
        factors: &Ldl,
        transformation: &Transformation,
    ) -> Self {
        let genus = tau.row_count();
        if transformation.is_identity() {
            return Self { gain: 1.0 };
        }
        let pivots: Vec<_> = factors.diagonal.iter().map(|pivot| pivot.to_f64()).collect();
        let is_size_reduced =
            factors.upper.entries().iter().all(|entry| entry.to_f64().abs() < 0.6);
        let is_ordered =
            (1..genus).all(|k| pivots[..k].iter().all(|&earlier| 2.0 * pivots[k] >= earlier));
        let gain = (is_size_reduced && is_ordered && pivots[0] > 0.25).then(|| {
            let sigma = transformation.sigma().matrix();
            let cocycle = Matrix::from_fn(genus, genus, |row, column| {
                let mut entry = ComplexBall::from(&sigma[(genus + row, genus + column)]);
                for k in (0..genus).filter(|&k| !sigma[(genus + row, k)].is_zero()) {
                    let tau = tau[(k, column)].midpoint_ball(64);
                    entry.add_integer_multiple(&tau, &sigma[(genus + row, k)], 64);
                }
                entry
            });
            Some(1.0 / cocycle.determinant(64).ok()?.abs_lower().to_f64().powi(2))
        });
        Self { gain: gain.flatten().unwrap_or(f64::INFINITY) }
    }

    /// Whether to skip the reduction.
    ///
    /// A sum has about `√gain` times too many points, which matters only where sums dominate: at
    /// low precision from genus 3. Elsewhere the inverse, the root and the exponential of the
    /// transformation formula outweigh a fraction of a duplication step. An inversion would make
    /// real points complex, and their shared sum about four times slower.
    pub(super) fn is_negligible(self, genus: usize, workload: Workload) -> bool {
        self.gain
            <= match workload {
                Workload::RealBatch => 16.0,
                Workload::General { bits } if genus <= 2 || bits > 256 => 2.0,
                Workload::General { .. } => 1.25,
            }
    }
}

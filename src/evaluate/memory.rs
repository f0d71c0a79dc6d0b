//! The memory that an evaluation takes whatever its plan, and the size of its batches.

use crate::cost;
use crate::cost::constants::{
    BATCH_BYTES, BATCH_POINTS, LIGHT_BYTES, PAIR_BYTES, POINT_NANOSECONDS, POINT_OVERHEAD_BYTES,
    SCRATCH_BALLS, SHARING_BATCH_POINTS, SHARING_BITS, STORED_PAIRS,
};
use crate::jet::{Monomials, Series, coefficient_count};
use crate::number::Number;
use crate::radii::Perturbation;

/// The sizes on which memory depends.
pub(super) struct Dimensions {
    pub genus: usize,
    pub order: usize,
    pub bits: u64,
    pub points: usize,
    pub characteristics: usize,
    pub has_radii: bool,
}

pub(super) struct Footprint {
    /// The results and the shared tables.
    pub fixed_bytes: f64,
    /// The points that are solved together.
    pub batch_points: usize,
    /// The time of all batches as far as threads may share it: zero if they must take turns.
    pub shared_nanoseconds: f64,
}

impl Dimensions {
    pub(super) fn footprint(&self) -> Footprint {
        let Self { genus, order, .. } = *self;
        // A limb of guard bits, and what each order of derivative usually adds.
        let ball_bytes = cost::bytes(self.bits as f64 + 64.0 + 8.0 * order as f64);
        let point_bytes =
            self.characteristics as f64 * coefficient_count(genus, order) as f64 * ball_bytes;
        let tables = Monomials::bytes(genus, order) as f64
            + PAIR_BYTES * Series::product_terms(genus, order).min(STORED_PAIRS);
        // The transformation holds up to eight matrices, and the prefactor two series.
        let scratch = SCRATCH_BALLS
            + 2.0 * coefficient_count(genus, order) as f64
            + (8 * genus * genus) as f64;

        // Each point is copied, in a list whose room is a power of two, and its values are moved once.
        let copies = genus.next_power_of_two().max(4) * size_of::<Number>();
        let moved = if self.points > 1 { point_bytes / ball_bytes * cost::bytes(0.0) } else { 0.0 };
        let each = point_bytes + moved + copies as f64 + POINT_OVERHEAD_BYTES;

        let working_bytes = point_bytes.max((1usize << genus) as f64 * ball_bytes);
        let may_share = self.characteristics == 1 && self.bits <= SHARING_BITS;
        let most = if may_share { SHARING_BATCH_POINTS } else { BATCH_POINTS };
        let most = ((BATCH_BYTES / working_bytes) as usize).clamp(1, most);
        // Batches of one size leave no thread waiting, and no short one that cannot share.
        let batch_points = self.points.div_ceil(self.points.div_ceil(most).max(1)).max(1);
        let is_light = batch_points as f64 * working_bytes < LIGHT_BYTES;
        let jets = self.points.min(batch_points) as f64 * self.characteristics as f64;
        let radii =
            if self.has_radii { Perturbation::batch_bytes(genus, order, jets) } else { 0.0 };
        Footprint {
            fixed_bytes: self.points as f64 * each + scratch * ball_bytes + tables + radii,
            batch_points,
            shared_nanoseconds: if is_light { POINT_NANOSECONDS * self.points as f64 } else { 0.0 },
        }
    }
}

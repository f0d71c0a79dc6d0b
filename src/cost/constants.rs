//! Every constant of the cost model. Times are nanoseconds on one core of an AMD Zen 5, and only
//! their ratios matter. `cargo bench -- --refit` prints [`RATES`] as fitted to another machine.

use std::ops::{Range, RangeInclusive};

/// Measurements at 2^6, 2^7, … 2^20 bits.
pub(crate) type Table = [f64; 15];

/// The times of the parts of a plan.
#[derive(Clone, Debug)]
pub(crate) struct Rates {
    pub product: Table,
    pub root: Table,
    pub exponential: Table,
    /// A term of a dot product costs this many products, less `dot_saving`.
    pub dot_products_per_term: f64,
    pub dot_saving: f64,
    /// A sum of two short balls.
    pub addition: f64,
    pub added_bits_per_nanosecond: f64,

    /// The fixed part of a sum over an ellipsoid.
    pub sum_setup: f64,
    /// Listing one run of lattice points, and starting its dot product.
    pub run: f64,
    /// Storing one power of a linear factor.
    pub power: f64,
    /// Finishing one coefficient of a sum.
    pub output: f64,

    /// Starting one dot product of a shared sum.
    pub dot_setup: f64,
    /// Taking one real number to fixed point, for a product of matrices.
    pub word_input: f64,
    /// One product of machine words in it.
    pub word_product: f64,
    /// Making a ball of one of its results.
    pub word_output: f64,

    /// The fixed part of a short sum for signs.
    pub signs_setup: f64,
    /// One term of it.
    pub sign_term: f64,
    /// The least depths of all cosets, over `3^g`.
    pub least_depths: f64,

    /// The fixed part of a duplication step, for each coefficient.
    pub step_coefficient: f64,
    /// The fixed part of one result of a convolution term by term.
    pub direct_coset: f64,
    /// The same by Hadamard transforms.
    pub transform_coset: f64,
    /// A product of two radii.
    pub radius_product: f64,
    /// One step of a transform, or one product, of 128-bit integers.
    pub wide_integer: f64,
    /// Gathering one pair of coefficients in a product of series.
    pub series_pair: f64,
    /// The fixed part of one coefficient of the root of a series.
    pub series_coefficient: f64,

    /// The fixed part of lowering the dimension.
    pub lowering_setup: f64,
    /// Reducing the argument of one slice.
    pub slice: f64,
}

pub(crate) const RATES: Rates = Rates {
    product: [
        80.0, 92.0, 127.0, 209.0, 527.0, 1.5e3, 4.1e3, 11.6e3, 36e3, 100e3, 230e3, 465e3, 885e3,
        1.85e6, 4.1e6,
    ],
    root: [
        420.0, 570.0, 720.0, 1e3, 1.7e3, 3.1e3, 7.1e3, 20.6e3, 64e3, 197e3, 534e3, 1.35e6, 2.6e6,
        5.7e6, 11.9e6,
    ],
    exponential: [
        520.0, 700.0, 1.15e3, 2.7e3, 8e3, 27e3, 60e3, 175e3, 560e3, 2.8e6, 9.8e6, 23e6, 52e6,
        135e6, 295e6,
    ],
    dot_products_per_term: 1.1,
    dot_saving: 55.0,
    addition: 42.0,
    added_bits_per_nanosecond: 38.0,
    sum_setup: 2_000.0,
    run: 200.0,
    power: 20.0,
    output: 150.0,
    dot_setup: 65.0,
    word_input: 35.0,
    word_product: 0.4,
    word_output: 40.0,
    signs_setup: 1_500.0,
    sign_term: 40.0,
    least_depths: 20.0,
    step_coefficient: 300.0,
    direct_coset: 100.0,
    transform_coset: 200.0,
    radius_product: 6.0,
    wide_integer: 1.0,
    series_pair: 50.0,
    series_coefficient: 200.0,
    lowering_setup: 2_000.0,
    slice: 3_000.0,
};

// Counts of operations, which do not depend on the machine.

/// The range of one class of size in a convolution of radii, in bits.
pub(crate) const CLASS_BITS: i64 = 40;
/// The usual guard bits of a sum.
pub(crate) const SUM_GUARD_BITS: f64 = 16.0;
/// A complex square over a product.
pub(crate) const SQUARE_SHARE: f64 = 0.7;
/// Products that fold the higher coordinates into the factors of one plane.
pub(crate) const PRODUCTS_PER_PLANE: f64 = 12.0;
/// The share of a plane's points that are tabulated for a walk off the origin, which is lopsided.
/// At the origin it is a half.
pub(crate) const LOPSIDED_SHARE: f64 = 0.6;
/// A product of real balls over one of complex balls.
pub(crate) const REAL_PRODUCT_SHARE: f64 = 0.25;
/// With the signs of its coordinates changed in all ways, an ellipsoid grows by about this factor
/// with each axis after the first.
pub(crate) const HULL_GROWTH: f64 = 1.25;
/// A shared sum at complex points keeps, of its ellipsoid, about this share of each half axis.
pub(crate) const KEPT_RADIUS: f64 = 0.88;
/// The bits of an entry in a product of matrices. Sums of their products mostly fit two words.
pub(crate) const WORD_BITS: i64 = 60;
/// What the errors of all its terms together usually take of those.
pub(crate) const BLOCK_LOSS_BITS: f64 = 14.0;
/// The mean least depth of a coset over the sum of the pivots.
pub(crate) const MEAN_LEAST_DEPTH_DIVISOR: f64 = 9.0;
/// The range of the least depths of the cosets over the sum of the pivots.
pub(crate) const DEPTH_RANGE: f64 = 0.7;
/// A step of all series at z = 0, where the odd ones need a hard step, over an easy one.
pub(crate) const HARD_STEP: f64 = 2.5;

// Where one method overtakes another.

/// A sum that is estimated to be this quick is not worth planning around.
pub(crate) const TRIVIAL_NANOSECONDS: f64 = 12_000.0;
/// Pivots that are this many times others are worth treating apart.
pub(crate) const GAP: f64 = 4.0;
/// Fewer points never make up for a table of all coefficients.
pub(crate) const SHARING_POINTS: f64 = 4.0;
/// Beyond this genus, cosines and sines are only for real points.
pub(crate) const COMPLEX_TRIGONOMETRIC_GENUS: usize = 3;
/// In these genera, lowering the points of a batch saves more than the extra translations cost.
pub(crate) const SLICED_GENERA: RangeInclusive<usize> = 3..=8;
/// From this many real points, it is worth keeping them real for that table.
pub(crate) const REAL_BATCH_POINTS: usize = 16;
/// From this precision, searching for an addition sequence costs less than the products it saves.
pub(crate) const ADDITION_SEQUENCE_BITS: u64 = 700;
/// Up to this length of the factors, and within the range after it, two real dot products make a
/// complex product faster than FLINT's own does.
pub(crate) const SHORT_PRODUCT_BITS: u64 = 128;
pub(crate) const HIGH_PRODUCT_BITS: Range<u64> = 1_600..SPLIT_BITS;
/// From this precision, three real products are faster still, and can run on different threads.
pub(crate) const SPLIT_BITS: u64 = 4_000;
/// From this precision, weighting each term by powers of `m_0` is cheaper than a dot product for
/// each power.
pub(crate) const WEIGHT_TERMS_BITS: u32 = 320;

// Threads. These rough times decide only whether work is shared.

/// Work below this is not worth waking the pool for.
pub(crate) const SHARED_NANOSECONDS: f64 = 150_000.0;
/// The same for a thread of the pool, which starts on the work without waiting for another.
pub(crate) const OFFERED_NANOSECONDS: f64 = 40_000.0;
/// A job that takes longer than this moves into the pool as a whole.
pub(crate) const POOLED_NANOSECONDS: f64 = 3e6;
/// From this many cosets, they are walked in groups, which threads can share.
pub(crate) const GROUPED_COSETS: usize = 128;
/// There are so many groups, each as near to `GROUP_SIZE` cosets as that allows. All are powers of two.
pub(crate) const COSET_GROUPS: RangeInclusive<usize> = 8..=32;
pub(crate) const GROUP_SIZE: usize = 64;
/// Branches of a sum that take longer than this are summed apart, so that threads can share them.
pub(crate) const SPLIT_NANOSECONDS: f64 = 1e6;
/// A Hadamard transform that takes longer than this is done by halves.
pub(crate) const SPLIT_TRANSFORM_NANOSECONDS: f64 = OFFERED_NANOSECONDS;
/// Listing one coset of one point.
pub(crate) const LISTING_NANOSECONDS: f64 = 1e3;
/// The signs of one point at one level, over `3^g`.
pub(crate) const SIGNS_NANOSECONDS: f64 = 100.0;
/// The signs of one point at all levels, over `3^g`.
pub(crate) const SCHEDULE_NANOSECONDS: f64 = 300.0;
/// A product of radii and its sum.
pub(crate) const RADIUS_NANOSECONDS: f64 = 8.0;
/// The least that a point takes.
pub(crate) const POINT_NANOSECONDS: f64 = 1e4;
/// Bounding the effect of input radii, for one coset and one derivative that it takes.
pub(crate) const MOTION_COSET_NANOSECONDS: f64 = 300.0;

// Input radii. These decide how deep the terms are followed, and so only how tight a bound is.

/// One term, apart from what the next two count.
pub(crate) const MOTION_TERM_NANOSECONDS: f64 = 30.0;
/// One axis of its slope.
pub(crate) const MOTION_AXIS_NANOSECONDS: f64 = 12.0;
/// One product in its derivatives.
pub(crate) const MOTION_PRODUCT_NANOSECONDS: f64 = 2.5;
/// Deeper cuts than the usual one may take this share of the time of the midpoint,
pub(crate) const REFINEMENT_SHARE: f64 = 0.55;
/// or this long at each point,
pub(crate) const REFINEMENT_NANOSECONDS: f64 = 5e3;
/// or this long where the balls are so wide that the usual cut may leave no digit.
pub(crate) const WIDE_NANOSECONDS: f64 = 5e6;

// Memory.

/// A node of a tree, with the mean spare room of its list.
pub(crate) const NODE_BYTES: f64 = 32.0;
/// The same for a lattice point.
pub(crate) const POINT_BYTES: f64 = 6.0;
/// A term of a shared sum, in all the lists that lead to its polynomial.
pub(crate) const TERM_BYTES: f64 = 80.0;
/// The sums of the branches of one node that are held at once take this much, or are two.
pub(crate) const PART_BYTES: f64 = 16e6;
/// What a point holds besides its numbers and values: their lists, its scale and its tolerance.
pub(crate) const POINT_OVERHEAD_BYTES: f64 = 256.0;
/// In a smaller tree, the nodes above the planes are not worth estimating.
pub(crate) const LARGE_TREE_POINTS: f64 = 1e4;
/// Below this precision, the few rows of balls that one plane needs are not worth counting.
pub(crate) const LONG_BITS: u64 = 4_096;
/// The directions of one value at all levels.
pub(crate) const DIRECTION_BYTES: f64 = 100.0;
/// The multiplication table of series is stored if it has at most this many pairs.
pub(crate) const STORED_PAIRS: f64 = 1e6;
/// One pair of it.
pub(crate) const PAIR_BYTES: f64 = 8.0;
/// Balls' worth of memory that FLINT uses for an exponential, its cached constants included.
pub(crate) const SCRATCH_BALLS: f64 = 64.0;
/// Points that share one set of tables and theta constants, at most.
pub(crate) const BATCH_POINTS: usize = 128;
/// The same for one function at low precision, where the points may share a polynomial.
pub(crate) const SHARING_BATCH_POINTS: usize = 512;
/// That is up to this precision.
pub(crate) const SHARING_BITS: u64 = 256;
/// With a smaller inner dimension of a product of matrices, FLINT falls back on dot products.
pub(crate) const LEAST_BLOCK_WIDTH: usize = 30;
/// Points in one such product.
pub(crate) const BLOCK_POINTS: usize = 256;
/// A batch has fewer points if its answers would take more memory than this.
pub(crate) const BATCH_BYTES: f64 = 64e6;
/// A batch is halved if its plan is estimated to take more memory than this.
pub(crate) const PLAN_BYTES: f64 = 4.0 * BATCH_BYTES;
/// Batches run side by side only if their answers take less than this, since memory then grows
/// with the number of threads. Larger ones have enough parallel work inside.
pub(crate) const LIGHT_BYTES: f64 = 2e6;
/// Nearby points that finite differences evaluate at once.
pub(crate) const DIFFERENCE_BATCH: usize = 64;

/// The short path of genus 1 sums at most this many terms. Beyond them, duplication is faster.
pub(crate) const GENUS_ONE_TERMS: usize = 31;

/// It takes at most this many bits. Beyond them its exponentials are worth a second thread.
pub(crate) const GENUS_ONE_BITS: u64 = 1 << 15;

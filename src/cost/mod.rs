//! Estimated times and memory. They steer choices and refusals, and no radius rests on them.
//!
//! Every constant of the cost model is in [`constants`]. The formulas for single operations are
//! here, since the drivers need them to share work among threads; those for whole plans are in
//! `plan/estimate.rs`.

pub(crate) mod constants;
pub(crate) mod shared;

use constants::{CLASS_BITS, RATES, Rates, SQUARE_SHARE, Table};

/// Linear between the measurements, and beyond the last two.
fn interpolate(table: &Table, bits: f64) -> f64 {
    let blocks = (bits / 64.0).max(1.0);
    let row = ((blocks as u64).ilog2() as usize).min(table.len() - 2);
    let excess = blocks / (1u64 << row) as f64 - 1.0;
    table[row] + (table[row + 1] - table[row]) * excess
}

/// Nanoseconds for operations on complex balls of so many bits.
impl Rates {
    pub(crate) fn mul(&self, bits: f64) -> f64 {
        interpolate(&self.product, bits)
    }

    /// One term of a long dot product.
    pub(crate) fn dot_term(&self, bits: f64) -> f64 {
        self.dot_products_per_term * self.mul(bits) - self.dot_saving
    }

    pub(crate) fn add(&self, bits: f64) -> f64 {
        self.addition + bits / self.added_bits_per_nanosecond
    }

    pub(crate) fn sqrt(&self, bits: f64) -> f64 {
        interpolate(&self.root, bits)
    }

    pub(crate) fn exp(&self, bits: f64) -> f64 {
        interpolate(&self.exponential, bits)
    }

    /// One result of a convolution of radii that fall into so many classes of size: four transforms
    /// and as many conversions for each class, and a product for each pair.
    pub(crate) fn radius_classes(&self, genus: usize, classes: f64) -> f64 {
        classes * (self.wide_integer * (4.0 * genus as f64 + classes) + 8.0 * self.radius_product)
    }

    /// A convolution of all cosets whose results span `spread` bits.
    pub(crate) fn convolution(
        &self,
        genus: usize,
        bits: f64,
        spread: f64,
        symmetric: bool,
    ) -> ConvolutionCost {
        let (count, extended) = ((1usize << genus) as f64, bits + spread);
        let share = if symmetric { 0.5 } else { 1.0 };
        // Where the results span many bits, so do the terms of each, and most need less precision.
        let term = self.dot_term(bits * (0.5 + 0.5 * bits / extended));
        let product = self.mul(extended) * if symmetric { SQUARE_SHARE } else { 1.0 };
        let butterflies = 2.0 * genus as f64 * self.add(extended);
        let by_classes = self.radius_classes(genus, 1.0 + spread / CLASS_BITS as f64);
        let radii = share * (self.radius_product * count).min(by_classes);
        ConvolutionCost {
            direct: count * (self.direct_coset + count * share * term),
            by_transform: count * (self.transform_coset + product + butterflies + radii),
        }
    }
}

/// Nanoseconds for the two ways to convolve.
pub(crate) struct ConvolutionCost {
    pub direct: f64,
    pub by_transform: f64,
}

pub(crate) fn mul(bits: f64) -> f64 {
    RATES.mul(bits)
}

pub(crate) fn add(bits: f64) -> f64 {
    RATES.add(bits)
}

pub(crate) fn sqrt(bits: f64) -> f64 {
    RATES.sqrt(bits)
}

pub(crate) fn exp(bits: f64) -> f64 {
    RATES.exp(bits)
}

/// A search that visits some points of every coset takes about three times longer with each genus.
pub(crate) fn of_all_cosets(nanoseconds: f64, genus: usize) -> f64 {
    nanoseconds * 3f64.powi(genus as i32)
}

/// The memory of one complex ball. Midpoints of two limbs lie in its 96 bytes; longer ones take two
/// blocks of the heap, each with 24 bytes of overhead.
pub(crate) fn bytes(bits: f64) -> f64 {
    if bits <= 128.0 { 96.0 } else { 144.0 + bits / 4.0 }
}

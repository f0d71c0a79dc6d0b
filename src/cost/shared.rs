//! The time and memory of a sum that many points share. The planner feeds these formulas estimated
//! counts, and the driver exact ones.

use super::bytes;
use super::constants::{
    BLOCK_LOSS_BITS, BLOCK_POINTS, COMPLEX_TRIGONOMETRIC_GENUS, LEAST_BLOCK_WIDTH,
    REAL_PRODUCT_SHARE, Rates, SUM_GUARD_BITS, WORD_BITS,
};

/// Where numbers lie, with their count of real parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Real = 1,
    Complex = 2,
}

/// The variables of the polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    Trigonometric,
    Exponential,
}

/// How the small terms of a row are added up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kernel {
    /// With the large ones, in a dot product.
    Dot,
    /// For many points at once, in a product of matrices.
    Block,
}

impl Kernel {
    pub(crate) fn points_at_once(self) -> usize {
        if self == Self::Block { BLOCK_POINTS } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub basis: Basis,
    /// The number of axes that make the columns.
    pub inner: usize,
    pub kernel: Kernel,
}

/// The polynomial of θ.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub columns: f64,
    pub rows: f64,
    pub terms: f64,
    /// log₂ of its largest term at any point.
    pub lift: f64,
}

pub(crate) struct SharedWork {
    pub genus: usize,
    pub order: usize,
    /// The number of polynomials: one for each derivative.
    pub series_length: f64,
    pub bits: f64,
    /// That of the points.
    pub field: Field,
    /// The depth at which the series is cut.
    pub depth: f64,
    pub points: f64,
    /// The memory that it may take.
    pub room: f64,
}

impl SharedWork {
    /// The bases and numbers of inner axes that are worth a look.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = (Basis, usize)> + use<> {
        let (genus, is_real) = (self.genus, self.field == Field::Real);
        let trigonometric =
            (1..=genus).filter(move |_| is_real || genus <= COMPLEX_TRIGONOMETRIC_GENUS);
        // Derivatives multiply the rows, and not the columns.
        let inner = if self.order == 0 { genus.div_ceil(2) } else { genus / 2 + 1 };
        let exponential = (!is_real).then_some((Basis::Exponential, inner));
        trigonometric.map(|inner| (Basis::Trigonometric, inner)).chain(exponential)
    }

    /// The best layout of some candidates, with its shape and its nanoseconds for each point. If none
    /// has room, that is the smallest.
    pub(crate) fn fastest(
        &self,
        rates: &Rates,
        candidates: &mut dyn Iterator<Item = (Basis, usize, Shape)>,
    ) -> (Layout, Shape, f64) {
        let mut best: Option<((f64, f64), Layout, Shape)> = None;
        for (basis, inner, shape) in candidates {
            for layout in [Kernel::Dot, Kernel::Block].map(|kernel| Layout { basis, inner, kernel })
            {
                let rank = (
                    self.bytes(layout, shape).max(self.room),
                    self.each_point(rates, layout, shape),
                );
                if best.is_none_or(|(known, ..)| rank < known) {
                    best = Some((rank, layout, shape));
                }
            }
        }
        let ((_, nanoseconds), layout, shape) = best.expect("there is a candidate for every genus");
        (layout, shape, nanoseconds)
    }

    /// The inner dimension of the product of matrices, if there is one.
    fn block_width(&self, layout: Layout, shape: Shape) -> f64 {
        let width = (f64::from(self.field as u8) * shape.columns).max(LEAST_BLOCK_WIDTH as f64);
        if layout.kernel == Kernel::Block { width } else { 0.0 }
    }

    fn each_point(&self, rates: &Rates, layout: Layout, shape: Shape) -> f64 {
        let Shape { columns, rows, terms, lift } = shape;
        let (bits, parts) = (self.bits + SUM_GUARD_BITS, f64::from(self.field as u8));
        // Over an ellipsoid of so many axes, the precision falls with the depth.
        let mean_bits = |axes: usize| self.bits * 2.0 / (2.0 + axes as f64) + SUM_GUARD_BITS + lift;
        let share = if self.field == Field::Real { REAL_PRODUCT_SHARE } else { 1.0 };
        let [in_columns, in_rows] = [layout.inner, self.genus - layout.inner]
            .map(|axes| share * rates.mul(mean_bits(axes)));
        let term = parts / 2.0 * rates.dot_term(mean_bits(self.genus));
        let parities =
            if self.order > 0 && layout.basis == Basis::Trigonometric { 2.0 } else { 1.0 };
        let monomials = self.genus as f64 * rates.exp(bits) * parts / 1.5
            + columns * in_columns
            + parities * rows * in_rows;
        let dots = |radius: f64| {
            let [of_terms, of_rows] =
                [self.genus, self.genus - layout.inner].map(|axes| radius.powi(axes as i32));
            of_terms * terms * term + of_rows * rows * rates.dot_setup
        };
        let (conversion, sums) = match layout.kernel {
            Kernel::Dot => (0.0, dots(1.0)),
            Kernel::Block => {
                // The terms that are too large for it fill a smaller ellipsoid.
                let head = (self.bits + BLOCK_LOSS_BITS - WORD_BITS as f64).max(0.0);
                let radius = (lift.sqrt() + (lift + head).sqrt()) / self.depth.sqrt();
                let width = self.block_width(layout, shape);
                // FLINT converts the coefficients again for each square block of points.
                let conversion = rates.word_input / width.min(BLOCK_POINTS as f64).min(self.points);
                let each_part = rates.word_output + width * (rates.word_product + conversion);
                (width * rates.word_input, dots(radius.min(1.0)) + 2.0 * rows * each_part)
            }
        };
        monomials
            + conversion
            + self.series_length * (sums + rows * term + rates.dot_setup + rates.output)
    }

    /// The nanoseconds for the polynomials themselves.
    pub(crate) fn table(&self, rates: &Rates, layout: Layout, shape: Shape) -> f64 {
        let (bits, genus) = (self.bits + SUM_GUARD_BITS, self.genus as f64);
        let mixing = if layout.basis == Basis::Trigonometric { 2.0 * genus } else { 0.0 };
        let each =
            2.0 * rates.mul(bits) + (mixing + 4.0 + 6.0 * self.series_length) * rates.add(bits);
        4.0 * rates.sum_setup + genus * (genus + 1.0) * rates.exp(bits) + shape.terms * each
    }

    /// Their memory. Entries move twice, and a block has two real numbers to a cell, with FLINT's
    /// notes on them.
    pub(crate) fn table_bytes(&self, layout: Layout, shape: Shape) -> f64 {
        let cells = self.block_width(layout, shape) * shape.rows;
        let entries = 2.5 * shape.terms * bytes(self.bits + SUM_GUARD_BITS);
        self.series_length * (entries + 1.3 * cells * bytes(0.0))
    }

    /// The memory of the points that are summed at once.
    pub(crate) fn point_bytes(&self, layout: Layout, shape: Shape) -> f64 {
        let balls = 0.7 * self.block_width(layout, shape) + self.series_length * shape.rows;
        let at_once = self.points.min(layout.kernel.points_at_once() as f64);
        (at_once * balls + shape.columns + shape.rows) * bytes(self.bits + SUM_GUARD_BITS)
    }

    /// All the memory on one thread.
    pub(crate) fn bytes(&self, layout: Layout, shape: Shape) -> f64 {
        self.table_bytes(layout, shape) + self.point_bytes(layout, shape)
    }
}

//! The coefficients of an expansion, laid out for dot products, and its values at points.

use std::ops::Range;

use super::block::Block;
use super::expansion::{Entry, Expansion};
use super::monomial::variables;
use super::products::Products;
use super::sizes::Sizes;
use crate::ball::{ComplexBall, Gathered};
use crate::cost::shared::{Basis, Field, Kernel, Layout};
use crate::reduced::{Answer, Point, ReducedProblem};

/// An entry, with log₂ of the largest modulus of its whole term.
pub(super) type Weighed = (Entry, f64);

/// The entries of a *line*, one row of one polynomial, that go into a dot product.
struct Head {
    line: usize,
    coefficients: Vec<ComplexBall>,
    columns: Vec<usize>,
    precision: u64,
}

pub(super) struct Table {
    basis: Basis,
    /// Where the monomials lie.
    field: Field,
    columns: Products,
    rows: Products,
    /// The rows of each polynomial.
    ranges: Vec<Range<usize>>,
    /// One for each line, unless `block` has taken all its entries.
    heads: Vec<Head>,
    block: Option<Block>,
    /// What the largest term needs.
    pub precision: u64,
}

impl Head {
    fn new(line: usize, entries: Vec<Weighed>, sizes: &Sizes) -> Self {
        let mut head = Self { line, coefficients: Vec::new(), columns: Vec::new(), precision: 0 };
        for (Entry { column, mut coefficient }, size) in entries {
            coefficient.round_in_place(sizes.precision(size));
            head.coefficients.push(coefficient);
            head.columns.push(column);
            head.precision = head.precision.max(sizes.precision(size));
        }
        head
    }
}

impl Table {
    pub(super) fn new(expansion: Expansion, sizes: &Sizes, layout: Layout) -> Self {
        let Expansion { columns, rows, polynomials } = expansion;
        let field = if layout.basis == Basis::Exponential { Field::Complex } else { sizes.field };
        // The size of the largest term in each column and row.
        let [mut of_columns, mut of_rows] = [&columns, &rows].map(|all| vec![f64::MIN; all.len()]);
        let ranges: Vec<_> = polynomials.iter().map(|polynomial| polynomial.rows.clone()).collect();
        let mut lines: Vec<Vec<Weighed>> = Vec::new();
        for (row, entries) in polynomials.into_iter().flat_map(|all| all.rows.zip(all.entries)) {
            let weigh = |entry: Entry| {
                let own = entry.coefficient.abs_upper().exponent() as f64;
                let size = own + rows[row].size + columns[entry.column].size;
                for largest in [&mut of_columns[entry.column], &mut of_rows[row]] {
                    *largest = largest.max(size);
                }
                (entry, size)
            };
            lines.push(entries.into_iter().map(weigh).collect());
        }
        let precisions = |all: &[f64]| all.iter().map(|&size| sizes.precision(size)).collect();
        let block = (layout.kernel == Kernel::Block).then(|| {
            let each = lines.len() as f64 / ranges.len() as f64;
            Block::take(&mut lines, each, &columns, &of_columns, sizes.bits, field)
        });
        let heads =
            lines.into_iter().enumerate().map(|(line, entries)| Head::new(line, entries, sizes));
        Self {
            basis: layout.basis,
            field,
            columns: Products::new(layout.basis, &columns, precisions(&of_columns)),
            rows: Products::new(layout.basis, &rows, precisions(&of_rows)),
            ranges,
            heads: heads.filter(|head| block.is_none() || !head.columns.is_empty()).collect(),
            block,
            precision: sizes.precision(of_rows.into_iter().fold(0.0, f64::max)),
        }
    }

    /// At each point, `Σ n^ν·term` for each ν up to its order.
    pub(super) fn moments(&self, problem: &ReducedProblem, points: &[Point]) -> Vec<Answer> {
        let mut fixed = self.block.as_ref().map(|block| (block, block.points(points.len())));
        let start = |point: &Point| {
            let at_point: Vec<_> =
                point.z.iter().map(|z| variables(self.basis, z, self.precision)).collect();
            let columns = self.columns.evaluate(&at_point);
            fixed.iter_mut().for_each(|(block, fixed)| block.push(fixed, &columns));
            (at_point, self.sum_heads(&columns))
        };
        let started: Vec<_> = points.iter().map(start).collect();
        let mut small =
            fixed.map_or(Vec::new(), |(block, fixed)| block.multiply(fixed, self.precision));
        let mut small = small.chunks_mut(self.ranges.iter().map(Range::len).sum());
        let finish = |(point, (at_point, mut large)): (&Point, (Vec<_>, Vec<ComplexBall>))| {
            let sums = match small.next() {
                None => &mut large,
                Some(small) => {
                    for (head, sum) in self.heads.iter().zip(&large) {
                        small[head.line].add_in_place(sum, head.precision);
                    }
                    small
                }
            };
            self.sum_rows(sums, &self.rows.evaluate(&at_point), problem.series.length(point.order))
        };
        points.iter().zip(started).map(finish).collect()
    }

    fn sum_heads(&self, columns: &[ComplexBall]) -> Vec<ComplexBall> {
        let mut chosen = Gathered::default();
        let sum = |head: &Head| {
            self.dot(
                &head.coefficients,
                chosen.refill(head.columns.iter().map(|&k| &columns[k])),
                head.precision,
            )
        };
        self.heads.iter().map(sum).collect()
    }

    /// The first `count` polynomials, from the `sums` of their lines and the values of the `rows`.
    fn sum_rows(&self, mut sums: &[ComplexBall], rows: &[ComplexBall], count: usize) -> Answer {
        let moment = |range: &Range<usize>| {
            let own;
            (own, sums) = sums.split_at(range.len());
            self.dot(own, &rows[range.clone()], self.precision)
        };
        self.ranges[..count].iter().map(moment).collect()
    }

    fn dot(
        &self,
        weights: &[ComplexBall],
        monomials: &[ComplexBall],
        precision: u64,
    ) -> ComplexBall {
        match self.field {
            Field::Real => ComplexBall::dot_with_real(weights, monomials, precision),
            Field::Complex => ComplexBall::dot(weights, monomials, precision),
        }
    }
}

//! The sum as a polynomial in `w_j = exp(2πi·z_j)` and their inverses. No term cancels another,
//! however skew the ellipsoid or far from real the points.
//!
//! A row is the largest term with given outer coordinates, and a column is what takes that to
//! another such term. So the columns only have to cover a section of the ellipsoid.

use std::collections::BTreeMap;

use super::expansion::{Entry, Expansion, Factor, Polynomial};
use super::gaussian::gaussians;
use super::monomial::Monomial;
use super::sizes::Sizes;
use super::slopes::Slopes;
use super::support::Term;
use crate::ball::ComplexBall;
use crate::cost::shared::Shape;
use crate::error::Error;
use crate::reduced::ReducedProblem;

/// The origin and `±terms`, by row and column.
pub(super) struct Laurent<'a> {
    inner: usize,
    terms: &'a [Term],
    /// The row and the column of each term.
    places: Vec<(usize, usize)>,
    /// The origin, and then pairs of opposites.
    rows: Vec<Factor>,
    /// In increasing order, so that opposites are mirror images.
    columns: Vec<Factor>,
}

fn factors(monomials: &[Monomial], slopes: &Slopes) -> Vec<Factor> {
    let sizes = slopes.bounds(&mut monomials.iter().copied());
    let factor = |(&monomial, size)| Factor { monomial, parent: None, size };
    monomials.iter().zip(sizes).map(factor).collect()
}

impl<'a> Laurent<'a> {
    /// The `terms` are in the order of a walk.
    pub(super) fn new(terms: &'a [Term], slopes: &Slopes, inner: usize) -> Self {
        let (mut rows, mut places) = (vec![Monomial::ONE], Vec::with_capacity(terms.len()));
        for slice in terms.chunk_by(|left, right| left.n.0[inner..] == right.n.0[inner..]) {
            let largest = slice.iter().min_by(|left, right| left.depth.total_cmp(&right.depth));
            let centre = largest.map(|term| term.n).filter(|n| n.lower(inner) != *n);
            let row = centre.map_or(0, |_| rows.len());
            rows.extend(centre.into_iter().flat_map(|n| [n, Monomial::ONE / n]));
            places.extend(slice.iter().map(|_| (row, 0)));
        }
        let offset = |term: &Term, row: usize| term.n / rows[row];
        let offsets = terms.iter().zip(&places).map(|(term, &(row, _))| offset(term, row));
        let mut columns = Monomial::sorted(offsets.chain([Monomial::ONE]).collect());
        let opposites: Vec<_> = columns.iter().map(|&column| Monomial::ONE / column).collect();
        columns = Monomial::sorted([columns, opposites].concat());
        for (term, (row, column)) in terms.iter().zip(&mut places) {
            *column = offset(term, *row).place_in(&columns);
        }
        Self {
            inner,
            terms,
            places,
            rows: factors(&rows, slopes),
            columns: factors(&columns, slopes),
        }
    }

    /// For each term, log₂ of its coefficient times the largest values of its row and its column.
    fn sizes(&self) -> impl Iterator<Item = f64> {
        let size = |(term, &(row, column)): (&Term, &(usize, usize))| {
            self.rows[row].size + self.columns[column].size - term.depth
        };
        self.terms.iter().zip(&self.places).map(size)
    }

    pub(super) fn shape(&self) -> Shape {
        Shape {
            columns: self.columns.len() as f64,
            rows: self.rows.len() as f64,
            terms: (2 * self.terms.len() + 1) as f64,
            lift: self.sizes().fold(0.0, f64::max),
        }
    }

    pub(super) fn expand(
        mut self,
        problem: &ReducedProblem,
        sizes: &Sizes,
    ) -> Result<Expansion, Error> {
        let indices = &problem.series.monomials;
        let precision =
            |(term, size): (&Term, f64)| sizes.coefficient_precision(term.n, size, indices.order());
        let precisions: Vec<_> = self.terms.iter().zip(self.sizes()).map(precision).collect();
        let values = gaussians(problem, self.terms, &precisions)?;

        let polynomial = |index: usize| {
            let mut entries: Vec<Vec<Entry>> = self.rows.iter().map(|_| Vec::new()).collect();
            let mut push = |(row, column): (usize, usize),
                            n: Monomial,
                            value: &ComplexBall,
                            precision: u64| {
                let mut coefficient = value.clone();
                for (&n, &power) in n.0.iter().zip(indices.get(index)) {
                    (0..power).for_each(|_| coefficient = coefficient.mul_i64(n.into(), precision));
                }
                if !coefficient.is_zero() {
                    entries[row].push(Entry { column, coefficient });
                }
            };
            push((0, self.columns.len() / 2), Monomial::ONE, &ComplexBall::one(), 2);
            for (k, (term, &(row, column))) in self.terms.iter().zip(&self.places).enumerate() {
                let opposite = (row + usize::from(row > 0), self.columns.len() - 1 - column);
                push((row, column), term.n, &values[k], precisions[k]);
                push(opposite, Monomial::ONE / term.n, &values[k], precisions[k]);
            }
            Ok(Polynomial { rows: 0..self.rows.len(), entries })
        };
        let polynomials = problem.supervisor.map(indices.len(), 0.0, polynomial)?;
        self.link_rows();
        Ok(Expansion { columns: self.columns, rows: self.rows, polynomials })
    }

    /// Gives each row a parent whose outer coordinates are one step nearer to zero, if there is one.
    fn link_rows(&mut self) {
        let outer = |n: Monomial| n / n.lower(self.inner);
        let known: BTreeMap<_, _> =
            self.rows.iter().map(|row| (outer(row.monomial), row.monomial)).collect();
        for row in &mut self.rows {
            let own = outer(row.monomial);
            let nearer = own.axes().map(|axis| own / Monomial::on_axis(axis, own.0[axis].signum()));
            row.parent =
                nearer.filter(|&n| n != Monomial::ONE).find_map(|n| known.get(&n).copied());
        }
    }
}

//! The sum as a polynomial in `x_j = 2·cos 2πz_j` and `t_j = 2·sin 2πz_j`. These are real at real
//! points, and opposite terms merge. But terms that differ in signs mix, so for a skew ellipsoid the
//! polynomial is longer, and far from the real points it cancels.
//!
//! The columns are the monomials in the first few `x_j`.

mod hull;
mod polynomial;

pub(super) use hull::Hull;

use super::expansion::{Entry, Expansion, Factor, Polynomial};
use super::monomial::Monomial;
use super::sizes::Sizes;
use super::support::Term;

use crate::error::Error;
use crate::reduced::ReducedProblem;

impl Hull<'_> {
    pub(super) fn expand(
        &self,
        problem: &ReducedProblem,
        terms: &[Term],
        sizes: &Sizes,
        inner: usize,
    ) -> Result<Expansion, Error> {
        let columns: Vec<_> = self.columns(inner).collect();
        let rows = [0, 1].map(|order| self.rows(inner, order).collect::<Vec<_>>());
        let mut polynomials = Vec::new();
        for coefficients in polynomial::moments(problem, terms, self, sizes)? {
            problem.supervisor.check_cancelled()?;
            let parity = problem.series.monomials.degree(polynomials.len()) % 2;
            let mut entries: Vec<Vec<Entry>> = rows[parity].iter().map(|_| Vec::new()).collect();
            let all = self.monomials(parity).iter().zip(coefficients);
            for (&monomial, coefficient) in all.filter(|(_, coefficient)| !coefficient.is_zero()) {
                let column = hull::column(monomial, inner);
                let entry = Entry { column: column.place_in(&columns), coefficient };
                entries[(monomial / column).place_in(&rows[parity])].push(entry);
            }
            let first = parity * rows[0].len();
            polynomials.push(Polynomial { rows: first..first + entries.len(), entries });
        }
        let factor = |monomial: Monomial| {
            let size = sizes.of_trigonometric(|axis| (monomial.0[axis] + 1) / 2);
            Factor { monomial, parent: None, size }
        };
        Ok(Expansion {
            columns: columns.into_iter().map(factor).collect(),
            rows: rows.concat().into_iter().map(factor).collect(),
            polynomials,
        })
    }
}

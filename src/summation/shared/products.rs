//! The values of a list of monomials, at about one product each.

use std::collections::BTreeMap;

use super::expansion::Factor;
use super::monomial::{Monomial, variable_codes};
use crate::ball::ComplexBall;
use crate::cost::shared::Basis;

enum Source {
    One,
    Variable { axis: usize, side: usize },
    Product([usize; 2]),
}

/// A program that fills the places of a list, and of some further factors after it.
pub(super) struct Products {
    /// In an order that works.
    steps: Vec<(usize, Source)>,
    /// By place.
    precisions: Vec<u64>,
}

struct Builder {
    basis: Basis,
    /// For each monomial: its place, its parent, and whether it has its step.
    known: BTreeMap<Monomial, (usize, Option<Monomial>, bool)>,
    steps: Vec<(usize, Source)>,
}

impl Builder {
    /// A factor whose cofactor is likely to be in the list too. Sines go in pairs.
    fn factor(&self, monomial: Monomial) -> Monomial {
        let unit = |axis: usize| Monomial::on_axis(axis, monomial.0[axis].signum());
        let cosine = monomial.axes().rfind(|&axis| monomial.0[axis] > 1);
        let count = match (self.basis, cosine) {
            (Basis::Trigonometric, Some(axis)) => return Monomial::on_axis(axis, 2),
            (Basis::Trigonometric, None) if monomial.axes().count() > 2 => 2,
            _ => 1,
        };
        monomial.axes().take(count).map(unit).fold(Monomial::ONE, |product, unit| product * unit)
    }

    fn variable(&self, monomial: Monomial) -> Option<Source> {
        let axis = monomial.axes().next()?;
        let is_it = |&code: &i8| Monomial::on_axis(axis, code) == monomial;
        Some(Source::Variable { axis, side: variable_codes(self.basis).iter().position(is_it)? })
    }

    fn place(&mut self, monomial: Monomial) -> usize {
        let new = (self.known.len(), None, false);
        let (place, parent, has_step) = self.known.entry(monomial).or_insert(new);
        let (place, parent) = (*place, *parent);
        if !std::mem::replace(has_step, true) {
            let source = match self.variable(monomial) {
                Some(variable) => variable,
                None if monomial == Monomial::ONE => Source::One,
                None => {
                    let factor = parent.unwrap_or_else(|| self.factor(monomial));
                    Source::Product([factor, monomial / factor].map(|factor| self.place(factor)))
                }
            };
            self.steps.push((place, source));
        }
        place
    }
}

impl Products {
    /// For distinct factors, with the precision that each needs.
    pub(super) fn new(basis: Basis, list: &[Factor], mut precisions: Vec<u64>) -> Self {
        let mut builder = Builder { basis, known: BTreeMap::new(), steps: Vec::new() };
        for (place, factor) in list.iter().enumerate() {
            builder.known.insert(factor.monomial, (place, factor.parent, false));
        }
        for factor in list {
            builder.place(factor.monomial);
        }
        precisions.resize(builder.steps.len(), 0);
        for (place, source) in builder.steps.iter().rev() {
            if let Source::Product(factors) = *source {
                for factor in factors {
                    precisions[factor] = precisions[factor].max(precisions[*place]);
                }
            }
        }
        Self { steps: builder.steps, precisions }
    }

    /// The values of the list and some more, from those of the variables by axis.
    pub(super) fn evaluate(&self, variables: &[[ComplexBall; 2]]) -> Vec<ComplexBall> {
        let mut values = ComplexBall::zeros(self.steps.len());
        for &(place, ref source) in &self.steps {
            values[place] = match *source {
                Source::One => ComplexBall::one(),
                Source::Variable { axis, side } => variables[axis][side].clone(),
                Source::Product([left, right]) => {
                    values[left].mul_short(&values[right], self.precisions[place])
                }
            };
        }
        values
    }
}

//! Arithmetic on exact real numbers.
//!
//! A few identities are applied, so that common results are known to be fractions: `√4`, `√2·√2`,
//! `π/π`, `sin π`, `8^(1/3)`. Applied to what `Display` writes, they give the same expression again.

use super::real::{Operation, Real, Term};
use crate::ball::{Integer, Rational};

/// `exp(c · log r)` is written out as a fraction only if that is at most this much longer than `r`.
const MAX_GROWTH_BITS: u64 = 4096;

fn ratio(numerator: i64, denominator: i64) -> Rational {
    quotient(&numerator.into(), &denominator.into())
}

fn quotient(dividend: &Rational, divisor: &Rational) -> Rational {
    dividend.checked_div(divisor).expect("the caller has excluded zero")
}

fn bits(fraction: &Rational) -> u64 {
    fraction.numerator().bits() + fraction.denominator().bits()
}

/// `base^exponent` for a positive base, if that is a fraction of moderate size.
fn rational_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let (power, degree) = (exponent.numerator().to_i64()?, exponent.denominator().to_i64()?);
    let raised = |integer: &Integer| {
        let root = integer.exact_root(degree)?;
        let length = (root.bits() - 1).checked_mul(power.unsigned_abs())?;
        (length <= bits(base) + MAX_GROWTH_BITS).then(|| root.checked_pow(power.unsigned_abs()))?
    };
    let (above, below) = (raised(base.numerator())?, raised(base.denominator())?);
    if power < 0 { Rational::new(&below, &above) } else { Rational::new(&above, &below) }
}

impl Real {
    pub(super) fn pi() -> Self {
        Self::unevaluated(Operation::Pi, Vec::new())
    }

    /// The coefficient and the operands, if this is a multiple of one `operation`.
    fn multiple_of(&self, operation: Operation) -> Option<(&Rational, &[Self])> {
        let term = self.term.as_ref().filter(|term| term.node.operation == operation)?;
        self.offset.is_zero().then_some((&term.coefficient, &term.node.operands))
    }

    /// The `x` for which this is `function(x)`.
    fn argument_of(&self, function: Operation) -> Option<&Self> {
        let (coefficient, operands) = self.multiple_of(function)?;
        operands.first().filter(|_| *coefficient == 1.into())
    }

    /// The fraction of which this is the square root.
    fn radicand(&self) -> Option<&Rational> {
        self.argument_of(Operation::Sqrt)?.fraction()
    }

    /// The length of the fractions that arithmetic on this number works with.
    pub(super) fn bit_length(&self) -> u64 {
        let of_term = |term: &Term| bits(&term.coefficient).saturating_add(term.node.hidden_bits);
        bits(&self.offset).saturating_add(self.term.as_deref().map_or(0, of_term))
    }

    /// A square undoes a root and brings out all of its operand, however deeply roots are nested.
    /// So does an inverse of an inverse.
    pub(super) fn hidden_bits(operation: Operation, operands: &[Self]) -> u64 {
        match operation {
            Operation::Sqrt | Operation::Inverse => operands[0].bit_length(),
            _ => operands.iter().map(|operand| bits(&operand.offset)).sum(),
        }
    }

    pub(super) fn negated(mut self) -> Self {
        self.offset.negate();
        self.term.iter_mut().for_each(|term| term.coefficient.negate());
        self
    }

    pub(super) fn scaled(&self, factor: &Rational) -> Self {
        let term = self.term.as_ref().filter(|_| !factor.is_zero()).map(|term| {
            Box::new(Term { coefficient: &term.coefficient * factor, node: term.node.clone() })
        });
        Self { offset: &self.offset * factor, term }
    }

    pub(super) fn halved(&self) -> Self {
        self.scaled(&ratio(1, 2))
    }

    /// This number over the coefficient of its `term`.
    fn monic(&self, term: &Term) -> Self {
        self.scaled(&quotient(&1.into(), &term.coefficient))
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        let term = match (&self.term, &other.term) {
            (None, term) | (term, None) => term.clone(),
            (Some(left), Some(right)) if left.node.plainly_equals(&right.node) => {
                let coefficient = &left.coefficient + &right.coefficient;
                Some(Box::new(Term { coefficient, node: left.node.clone() }))
                    .filter(|term| !term.coefficient.is_zero())
            }
            (left, right) => {
                let terms = [left, right].map(|term| Self { offset: 0.into(), term: term.clone() });
                Self::unevaluated(Operation::Sum, terms.into()).term
            }
        };
        Self { offset: &self.offset + &other.offset, term }
    }

    pub(super) fn sub(&self, other: &Self) -> Self {
        self.add(&other.clone().negated())
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        let (first, second) = match (&self.term, &other.term) {
            (_, None) => return self.scaled(&other.offset),
            (None, _) => return other.scaled(&self.offset),
            (Some(first), Some(second)) => (first, second),
        };
        let (left, right) = (self.monic(first), other.monic(second));
        let inverts = |x: &Self, y: &Self| {
            x.argument_of(Operation::Inverse).is_some_and(|x| x.plainly_equals(y))
        };
        let product = if let Some(square) = left.argument_of(Operation::Sqrt)
            && left.plainly_equals(&right)
        {
            square.clone()
        } else if let (Some(x), Some(y)) = (left.radicand(), right.radicand()) {
            Self::from(x * y).sqrt()
        } else if inverts(&left, &right) || inverts(&right, &left) {
            1.into()
        } else {
            Self::unevaluated(Operation::Product, vec![left, right])
        };
        product.scaled(&(&first.coefficient * &second.coefficient))
    }

    /// `None` unless the number is provably not zero.
    pub(super) fn inverse(&self) -> Option<Self> {
        let Some(term) = &self.term else {
            return Rational::from(1).checked_div(&self.offset).map(Self::from);
        };
        let monic = self.monic(term);
        let inverse = if let Some(radicand) = monic.radicand() {
            monic.scaled(&quotient(&1.into(), radicand))
        } else if let Some(inverse) = monic.argument_of(Operation::Inverse) {
            inverse.clone()
        } else {
            let is_finite =
                |inverse: &Self| inverse.node().is_some_and(|node| node.ball.is_finite());
            Some(monic.function(Operation::Inverse)).filter(is_finite)?
        };
        Some(inverse.monic(term))
    }

    fn function(&self, function: Operation) -> Self {
        Self::unevaluated(function, vec![self.clone()])
    }

    /// For a number that was proved to be positive.
    pub(super) fn sqrt(&self) -> Self {
        let root = self.fraction().and_then(|square| rational_power(square, &ratio(1, 2)));
        root.map_or_else(|| self.function(Operation::Sqrt), Self::from)
    }

    /// For a number that was proved to be positive.
    pub(super) fn ln(&self) -> Self {
        if *self == 1.into() {
            return 0.into();
        }
        self.argument_of(Operation::Exp).cloned().unwrap_or_else(|| self.function(Operation::Log))
    }

    pub(super) fn exp(&self) -> Self {
        if self.is_zero() {
            return 1.into();
        }
        let power = || {
            let (exponent, operands) = self.multiple_of(Operation::Log)?;
            rational_power(operands[0].fraction()?, exponent).map(Self::from)
        };
        (self.argument_of(Operation::Log).cloned())
            .or_else(power)
            .unwrap_or_else(|| self.function(Operation::Exp))
    }

    pub(super) fn cos(&self) -> Self {
        self.tabulated_cosine(0).unwrap_or_else(|| self.function(Operation::Cos))
    }

    pub(super) fn sin(&self) -> Self {
        self.tabulated_cosine(6).unwrap_or_else(|| self.function(Operation::Sin))
    }

    /// `cos(self − shift·π/12)`, if that angle is a multiple of π/4 or π/6.
    fn tabulated_cosine(&self, shift: u64) -> Option<Self> {
        let half_turns = self.multiple_of(Operation::Pi).map(|(coefficient, _)| coefficient);
        let twelfths = half_turns.or(self.fraction().filter(|x| x.is_zero()))? * Rational::from(12);
        if *twelfths.denominator() != Integer::one() {
            return None;
        }
        let from_half_turn = ((twelfths.numerator().residue(24) + 24 - shift) % 24).abs_diff(12);
        let square = match from_half_turn.abs_diff(6) {
            0 => return Some(0.into()),
            2 => 1,
            3 => 2,
            4 => 3,
            6 => 4,
            _ => return None,
        };
        Some(Self::from(square).sqrt().scaled(&ratio(if from_half_turn < 6 { -1 } else { 1 }, 2)))
    }

    pub(super) fn atan(&self) -> Self {
        match self.fraction() {
            Some(slope) if [-1, 0, 1].map(Rational::from).contains(slope) => {
                Self::pi().scaled(&(slope * ratio(1, 4)))
            }
            _ => self.function(Operation::Atan),
        }
    }
}

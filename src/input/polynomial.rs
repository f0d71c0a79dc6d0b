//! The grammar of a polynomial in two variables, multiplied out as it is read.
//!
//! ```text
//! sum     = {"+" | "-"} product {("+" | "-") product}
//! product = power {["*" | "/"] power}
//! power   = (variable | "(" sum ")") ["^" integer] | constant
//! ```
//!
//! A constant is a run of factors without a variable, and is read as any other number is.

use std::collections::BTreeMap;

use super::budget::Budget;
use super::exact;
use super::expression::Expression;
use super::fault::{Fault, Parsed};
use super::limits::BITS_PER_OPERATION;
use super::token::{Gap, Kind, Symbol, Token};
use crate::error::Cause;
use crate::number::Number;

/// No equation of a supported curve needs a higher power, even before terms cancel.
const MAX_DEGREE: usize = 128;

/// The names of the variables, with the powers of x and y that each stands for.
const MONOMIALS: [(&str, [usize; 2]); 6] =
    [("x", [1, 0]), ("y", [0, 1]), ("X", [1, 0]), ("Y", [0, 1]), ("xy", [1, 1]), ("yx", [1, 1])];

/// The coefficients that are not zero, by the powers of x and y.
pub(super) type Polynomial = BTreeMap<[usize; 2], Number>;

fn monomial(token: &Token) -> Option<[usize; 2]> {
    let Kind::Word(word) = token.kind else { return None };
    MONOMIALS.iter().find(|(name, _)| *name == word).map(|&(_, powers)| powers)
}

pub(super) fn has_variable(token: &Token) -> bool {
    match &token.kind {
        Kind::Call(_, argument) => has_variable(argument),
        _ => monomial(token).is_some() || token.contents().iter().any(has_variable),
    }
}

fn term(powers: [usize; 2], coefficient: Number) -> Polynomial {
    [(powers, coefficient)].into_iter().filter(|(_, c)| *c != Number::zero()).collect()
}

fn not_polynomial(offset: usize) -> Fault {
    let message = "the equation must be a polynomial in x and y, as in y^2 = x^5 - x + 1";
    Fault::syntax(offset, message)
}

/// Reads the polynomials of one text, which share a budget.
pub(super) struct Reader(Budget);

impl Reader {
    pub(super) fn new() -> Self {
        Self(Budget::new())
    }

    /// A number. If there are no tokens, the error points at `offset`.
    pub(super) fn constant(&mut self, tokens: &[Token], offset: usize) -> Parsed<Number> {
        let expression = Expression::parse(tokens, offset)?;
        self.0.exact(&expression)?;
        exact::evaluate(&expression, None, &mut self.0)
    }

    /// Adds `sign` times the polynomial that `tokens` spell.
    pub(super) fn add(
        &mut self,
        sum: &mut Polynomial,
        sign: i64,
        mut tokens: &[Token],
        mut offset: usize,
    ) -> Parsed<()> {
        loop {
            let mut own_sign = sign;
            while let [first, rest @ ..] = tokens
                && first.is_sign()
            {
                own_sign *= if first.is(Symbol::Minus) { -1 } else { 1 };
                (tokens, offset) = (rest, first.offset);
            }
            let starts_term = |pair: &[Token]| pair[0].is_operand() && pair[1].is_sign();
            let length = tokens.windows(2).position(starts_term).map_or(tokens.len(), |at| at + 1);
            for (powers, coefficient) in self.product(&tokens[..length], offset)? {
                self.accumulate(sum, powers, coefficient * own_sign, offset)?;
            }
            tokens = &tokens[length..];
            if tokens.is_empty() {
                return Ok(());
            }
        }
    }

    fn accumulate(
        &mut self,
        sum: &mut Polynomial,
        powers: [usize; 2],
        more: Number,
        offset: usize,
    ) -> Parsed<()> {
        let known = sum.remove(&powers).unwrap_or_default();
        self.0.spend(known.bit_length() + more.bit_length() + BITS_PER_OPERATION, offset)?;
        sum.extend(term(powers, known + more));
        Ok(())
    }

    fn multiply(
        &mut self,
        left: &Polynomial,
        right: &Polynomial,
        offset: usize,
    ) -> Parsed<Polynomial> {
        let mut product = Polynomial::new();
        for (([i, j], first), ([k, l], second)) in
            left.iter().flat_map(|first| right.iter().map(move |second| (first, second)))
        {
            if (i + k).max(j + l) > MAX_DEGREE {
                return Err(too_high(offset));
            }
            self.accumulate(&mut product, [i + k, j + l], first * second, offset)?;
        }
        Ok(product)
    }

    fn product(&mut self, mut tokens: &[Token], offset: usize) -> Parsed<Polynomial> {
        let mut product = term([0, 0], 1.into());
        let (mut operator, mut offset) = (Symbol::Times, offset);
        loop {
            let length = tokens.iter().position(has_variable).unwrap_or(tokens.len());
            let factor = match (length, tokens.first()) {
                (0, Some(first)) if operator == Symbol::Over => {
                    return Err(not_polynomial(first.offset));
                }
                (0, Some(_)) => self.power(&mut tokens)?,
                _ => term([0, 0], self.constants(&mut tokens, length, operator, offset)?),
            };
            product = self.multiply(&product, &factor, offset)?;
            let Some((next, rest)) = tokens.split_first() else { return Ok(product) };
            (operator, offset) = (Symbol::Times, next.offset);
            match next.kind {
                Kind::Symbol(symbol @ (Symbol::Times | Symbol::Over)) => {
                    (operator, tokens) = (symbol, rest)
                }
                Kind::Symbol(Symbol::Power) => return Err(not_polynomial(offset)),
                // `x 2` has lost its operator.
                Kind::Symbol(_) | Kind::Literal(_) => return Err(next.unexpected()),
                _ => {}
            }
        }
    }

    /// Takes the constants among the first `length` tokens, or only the first if it is a divisor.
    fn constants(
        &mut self,
        tokens: &mut &[Token],
        length: usize,
        operator: Symbol,
        offset: usize,
    ) -> Parsed<Number> {
        let is_operator = |token: &Token| token.is(Symbol::Times) || token.is(Symbol::Over);
        let mut run = &tokens[..length];
        if operator == Symbol::Over {
            let ends_factor = |pair: &[Token]| pair[0].is_operand() && !pair[1].is(Symbol::Power);
            run = &run[..run.windows(2).position(ends_factor).map_or(length, |at| at + 1)];
        } else if length < tokens.len() {
            // The signs of `2*-x`, and the operators of `2*x`, `2/x` and `2^x`, are not part of it.
            run = &run[..run.iter().rposition(Token::is_operand).map_or(0, |last| last + 1)];
        }
        if let [sign, rest @ ..] = tokens
            && sign.is_sign()
            && run.is_empty()
        {
            let value = if sign.is(Symbol::Minus) { -1 } else { 1 };
            *tokens = rest;
            return Ok(value.into());
        }
        *tokens = &tokens[run.len()..];
        let ends_with_divisor = run.iter().rfind(|token| is_operator(token));
        let ends_with_divisor =
            ends_with_divisor.map_or(operator == Symbol::Over, |last| last.is(Symbol::Over));
        if let Some(next) = tokens.first()
            && ends_with_divisor
            && next.is_operand()
            && next.gap == Gap::None
        {
            let advice = "`1/2x` may be x/2 or 1/(2x); write 1/2*x";
            return Err(Cause::Ambiguous(advice).at(next.offset));
        }
        let is_letter = |token: &&Token| matches!(token.kind, Kind::Word(word) if word.len() == 1);
        if let Some(letter) = run.iter().find(is_letter) {
            return Err(not_polynomial(letter.offset));
        }
        let value = self.constant(run, offset)?;
        match operator {
            Symbol::Over => (1 / value).map_err(|_| Cause::NotFinite.at(offset)),
            _ => Ok(value),
        }
    }

    /// Takes a variable or a bracket, with its exponent.
    fn power(&mut self, tokens: &mut &[Token]) -> Parsed<Polynomial> {
        let (first, offset) = (&tokens[0], tokens[0].offset);
        let (mut base, mut power) = (Polynomial::new(), term([0, 0], 1.into()));
        match (monomial(first), &first.kind) {
            // The exponent of `xy^2` is that of its last letter.
            (Some([1, 1]), Kind::Word(word)) => {
                let [x, y] = [[1, 0], [0, 1]].map(|powers| term(powers, 1.into()));
                (power, base) = if word.ends_with('y') { (x, y) } else { (y, x) };
            }
            (Some(powers), _) => base = term(powers, 1.into()),
            (None, Kind::Group(_, inner)) => self.add(&mut base, 1, inner, offset)?,
            _ => return Err(not_polynomial(offset)),
        }
        let (exponent, rest) = match &tokens[1..] {
            [caret, exponent, rest @ ..] if caret.is(Symbol::Power) => {
                (whole_number(exponent)?, rest)
            }
            rest => (1, rest),
        };
        *tokens = rest;
        (0..exponent).try_fold(power, |power, _| self.multiply(&power, &base, offset))
    }
}

fn too_high(offset: usize) -> Fault {
    Cause::TooLarge { what: "the degree", allowed: MAX_DEGREE as u64 }.at(offset)
}

/// An exponent: `5`, `(5)` or `{5}`.
fn whole_number(token: &Token) -> Parsed<usize> {
    match (&token.kind, token.contents()) {
        (Kind::Literal(literal), _) if literal.is_plain_integer() => {
            let exponent = literal.whole.parse().ok().filter(|&exponent| exponent <= MAX_DEGREE);
            exponent.ok_or_else(|| too_high(token.offset))
        }
        (_, [only]) => whole_number(only),
        _ => Err(not_polynomial(token.offset)),
    }
}

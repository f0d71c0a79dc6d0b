//! The value of an entry as a [`Number`], with the radii that the text gives it.

use super::budget::Budget;
use super::enclosure;
use super::expression::{Expression, Node, RADIUS_ADVICE, Symbolic};
use super::fault::Parsed;
use super::limits::{BITS_PER_FUNCTION, BITS_PER_OPERATION};
use super::names::Function;
use crate::ball::{Magnitude, Rational};
use crate::error::{Cause, Error};
use crate::number::{MAX_CANCELLATION, Number, RADIUS_PRECISION};

/// The value of `expression` times `factor`. The `budget` has admitted the expression, which pays
/// for its fractions. What is symbolic is paid for now, before each step.
pub(super) fn evaluate(
    expression: &Expression,
    factor: Option<&Number>,
    budget: &mut Budget,
) -> Parsed<Number> {
    let mut evaluator = Evaluator { budget, names: Vec::new() };
    let mut value = evaluator.value(expression)?;
    if let Some(factor) = factor {
        evaluator.pay_for_arithmetic(&value, factor, expression.offset)?;
        value *= factor;
    }
    evaluator.pay_for_signs(&value, expression.offset)?;
    Ok(value)
}

/// An upper bound on `expression`, which must be real and not negative.
pub(super) fn radius(expression: &Expression, budget: &mut Budget) -> Parsed<Magnitude> {
    Evaluator { budget, names: Vec::new() }.radius(expression)
}

/// Why an operation on `argument` failed.
fn refusal(error: Error, argument: &Number) -> Cause {
    match error {
        Error::LimitExceeded { allowed, .. } => Cause::TooLarge {
            what: "the binary exponent of the argument of exp, sin or cos",
            allowed,
        },
        _ if *argument == Number::zero() => Cause::NotFinite,
        Error::Domain { operation: "div" } => Cause::Value("this divisor cannot be told from zero"),
        _ => Cause::Value(
            "this argument cannot be told from zero, or may lie on either side of the negative \
             axis, where roots and logarithms jump",
        ),
    }
}

struct Evaluator<'b> {
    budget: &'b mut Budget,
    /// The values of the innermost `let`.
    names: Vec<Number>,
}

impl Evaluator<'_> {
    fn pay_for_arithmetic(&mut self, left: &Number, right: &Number, offset: usize) -> Parsed<()> {
        // A radius is multiplied by the size of the other operand.
        for (operand, other) in [(left, right), (right, left)] {
            if !other.is_exact() {
                self.pay_for_signs(operand, offset)?;
            }
        }
        self.budget
            .spend(left.bit_length() + right.bit_length() + BITS_PER_OPERATION, offset)
            .map(drop)
    }

    /// Where much cancels, it takes a higher precision to tell a sign or a size.
    fn pay_for_signs(&mut self, number: &Number, offset: usize) -> Parsed<()> {
        self.budget.spend(number.unsettled_operations() as u64 * MAX_CANCELLATION, offset).map(drop)
    }

    fn pay_for_power(&mut self, base: &Number, exponent: &Number, offset: usize) -> Parsed<()> {
        self.pay_for_signs(base, offset)?;
        self.pay_for_signs(exponent, offset)?;
        let (bits, multiplications) = base.cost_of_power(exponent);
        self.budget.spend(bits + multiplications * BITS_PER_OPERATION, offset).map(drop)
    }

    fn value(&mut self, expression: &Expression) -> Parsed<Number> {
        let offset = expression.offset;
        Ok(match &expression.node {
            Node::Literal(literal) => {
                let midpoint = if literal.is_zero() {
                    Some(Rational::zero())
                } else {
                    let scale = literal.scale().to_i64();
                    scale.and_then(|scale| Rational::from_decimal(&literal.mantissa(), scale))
                };
                Number::from(midpoint.ok_or_else(|| Cause::NotFinite.at(offset))?)
                    .widened(&enclosure::last_digit(literal, offset)?, &Magnitude::zero())
            }
            Node::Unit => Number::i(),
            Node::Negation(inner) => -self.value(inner)?,
            Node::Sum(terms) => self.fold(expression, terms, |x, y| x + y)?.unwrap_or_default(),
            Node::Product(factors) => {
                self.fold(expression, factors, |x, y| x * y)?.unwrap_or(1.into())
            }
            Node::Power(base, exponent) => {
                let (base, exponent) = (self.value(base)?, i64::from(*exponent));
                let power = if expression.is_symbolic {
                    self.pay_for_power(&base, &exponent.into(), offset)?;
                    base.pow(exponent)
                } else {
                    base.integer_power(exponent)
                };
                power.map_err(|error| refusal(error, &base).at(offset))?
            }
            Node::Ball { midpoint, radius } => {
                let midpoint = Some(self.value(midpoint)?).filter(Number::is_real);
                let midpoint =
                    midpoint.ok_or_else(|| Cause::Ambiguous(RADIUS_ADVICE).at(offset))?;
                midpoint.widened(&self.radius(radius)?, &Magnitude::zero())
            }
            Node::Symbolic(operation, operands) => self.symbolic(*operation, operands, offset)?,
        })
    }

    fn fold(
        &mut self,
        whole: &Expression,
        parts: &[Expression],
        operation: fn(Number, Number) -> Number,
    ) -> Parsed<Option<Number>> {
        let Some((first, rest)) = parts.split_first() else { return Ok(None) };
        let mut result = self.value(first)?;
        for part in rest {
            let value = self.value(part)?;
            if whole.is_symbolic {
                self.pay_for_arithmetic(&result, &value, part.offset)?;
            }
            result = operation(result, value);
        }
        Ok(Some(result))
    }

    fn symbolic(
        &mut self,
        operation: Symbolic,
        operands: &[Expression],
        offset: usize,
    ) -> Parsed<Number> {
        match operation {
            Symbolic::Pi => Ok(Number::pi()),
            Symbolic::Name(index) => {
                self.budget.spend(self.names[index].bit_length(), offset)?;
                Ok(self.names[index].clone())
            }
            Symbolic::Let => {
                let mut scope = Evaluator { budget: self.budget, names: Vec::new() };
                for operand in operands {
                    let value = scope.value(operand)?;
                    scope.names.push(value);
                }
                Ok(scope.names.pop().unwrap_or_default())
            }
            Symbolic::Raise => {
                let (base, exponent) = (self.value(&operands[0])?, self.value(&operands[1])?);
                self.budget.spend(2 * BITS_PER_FUNCTION, offset)?;
                self.pay_for_power(&base, &exponent, offset)?;
                base.pow(exponent).map_err(|error| refusal(error, &base).at(offset))
            }
            Symbolic::Call(function) => self.call(function, &operands[0], offset),
        }
    }

    fn call(&mut self, function: Function, argument: &Expression, offset: usize) -> Parsed<Number> {
        let argument = self.value(argument)?;
        self.budget.spend(argument.bit_length() + BITS_PER_FUNCTION, offset)?;
        self.pay_for_signs(&argument, offset)?;
        let value = match function {
            Function::Sqrt => argument.sqrt(),
            Function::Exp => argument.exp(),
            Function::Log => argument.ln(),
            Function::Sin => argument.sin(),
            Function::Cos => argument.cos(),
            Function::Atan => {
                let not_real = || Cause::Value("the argument of atan must be real").at(offset);
                return argument.atan().ok_or_else(not_real);
            }
        };
        value.map_err(|error| refusal(error, &argument).at(offset))
    }

    fn radius(&mut self, expression: &Expression) -> Parsed<Magnitude> {
        let value = if expression.is_symbolic {
            let value = self.value(expression)?;
            self.pay_for_signs(&value, expression.offset)?;
            value.to_ball(RADIUS_PRECISION)
        } else {
            enclosure::evaluate(expression, RADIUS_PRECISION)?
        };
        enclosure::radius(&value, expression.offset)
    }
}

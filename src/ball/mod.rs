//! Owned real and complex balls, exact numbers and matrices over FLINT.
//!
//! A *ball* is a midpoint and a radius. Every operation returns a ball that contains the exact
//! result for all points of its operands.
//!
//! ```
//! use riemann_theta::{Ball, ComplexBall};
//!
//! let pi = Ball::pi(200);
//! let mut z = (2.0 * &pi * ComplexBall::i() / 5).exp(200)?;
//! z *= 3;
//! let fifth_power: ComplexBall = [&z; 5].into_iter().product();
//! assert!(fifth_power.contains(&243.into()) && fifth_power.radius() < 1e-55);
//! assert_eq!(format!("{:.3e}", z.arg(200)? / &pi * 100).split(' ').next(), Some("[4.000e1"));
//! # Ok::<(), riemann_theta::Error>(())
//! ```
//!
//! # Operators
//!
//! `+`, `-`, `*` and `/`, their in-place forms, `sum` and `product` take owned and borrowed operands.
//! Types mix in either order, and the result has the type that comes later in this table:
//!
//! | type | mixes with |
//! |---|---|
//! | [`Integer`] | primitive integers of up to 64 bits; on the left only `i64`, which a literal is |
//! | [`Rational`] | those and `Integer` |
//! | [`Ball`] | those, `Rational` and `f64` |
//! | [`ComplexBall`] | those, `Ball` and `Complex64`, which also makes a `Ball` complex |
//!
//! A float is the dyadic number that it stores, so `0.1` is not 1/10.
//!
//! # Division by zero
//!
//! A ball divided by a ball that contains zero is *unbounded*: the whole line `[+/- inf]`, or the
//! whole plane. So is the result for an operand that is NaN or infinite, or already unbounded. Such
//! a ball contains and overlaps every other, so test [`is_finite`](Ball::is_finite) or the radius
//! before you trust a comparison. Functions and checked conversions refuse it with an error. The
//! method [`div`](Ball::div) returns the error at once.
//!
//! Exact numbers have no such value, so their `/` returns a `Result<Rational, Error>` and has no
//! in-place form.
//!
//! ```
//! use riemann_theta::{Ball, Integer};
//!
//! let pole = 1 / (Ball::pi(64) - Ball::pi(64));
//! assert!(!pole.is_finite() && pole.exp(64).is_err() && pole.try_to_f64().is_err());
//! assert_eq!((Integer::from(6) / 4)?.to_string(), "3/2");
//! # Ok::<(), riemann_theta::Error>(())
//! ```
//!
//! # Matrices
//!
//! Borrowed matrices of these four types have `-`, and `*` by a scalar on the right; those of balls
//! also have `/` by a scalar. Between two of them, `+`, `-` and `*` return a `Result`, since the
//! shapes must fit: `(&a * &b)?`.
//!
//! # Precision
//!
//! Methods take the precision of the result's midpoint in bits, from 2 to [`MAX_PRECISION`]. A larger
//! request, such as `u64::MAX`, gives a sum or product [`MAX_PRECISION`] bits; the entries of a matrix
//! product share them. A result whose digits may never end, such as a quotient or a logarithm, then
//! gets 2^20 bits, or as many as its argument has.
//!
//! Operators keep the precision of the better operand, and at least 128 bits. That is the length of
//! its midpoint, or if more, the bits that its radius leaves correct, up to 2^20. A `Rational` is
//! rounded to the precision of the ball beside it.
//!
//! # Safety of the calls into FLINT
//!
//! Each type is a transparent wrapper that always holds an initialised FLINT value and is its only
//! owner. FLINT values have no pointers into themselves, so Rust may move them; its functions only
//! read `const` arguments, and its caches are per thread, so they are `Send + Sync`. The scalar
//! functions of `fmpz`, `fmpq`, `mag`, `arb` and `acb` allow an output to alias an input. A comment
//! that says "valid operands" refers to these facts.
#![allow(unsafe_code)]

#[macro_use]
mod operations;

mod block;
mod complex;
mod decimal;
mod display;
mod dot;
mod elementary;
mod float;
mod formula;
mod integer;
mod lattice;
mod linear;
mod magnitude;
mod matrix;
mod matrix_operators;
mod operand;
mod operators;
mod polynomial;
mod product;
mod radical;
mod rational;
mod rational_system;
mod real;
mod root;
mod rows;
mod runtime;
mod scaled;
mod zeros;

#[cfg(any(feature = "rug", feature = "serde"))]
mod parts;
#[cfg(any(feature = "rug", feature = "serde"))]
pub(crate) use parts::Dyadic;

pub(crate) use block::block_product;
pub use complex::ComplexBall;
pub use decimal::DecimalBall;
pub(crate) use dot::{Gathered, Strided};
pub use float::Scaled;
pub use integer::Integer;
pub use magnitude::Magnitude;
pub(crate) use matrix::check_length;
pub use matrix::{ComplexMatrix, IntegerMatrix, Matrix, Rows};
pub use polynomial::IntegerPolynomial;
pub use rational::Rational;
pub use real::Ball;
pub(crate) use runtime::endless_precision;
pub use runtime::{FlintInfo, MAX_PRECISION, flint_info};
#[cfg(feature = "upstream")]
pub(crate) use runtime::{flint_precision, register_thread};

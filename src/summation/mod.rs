//! The driver that sums the series over an ellipsoid, in time about `bits^(1 + g/2)`. It wins at
//! low precision in low genus, and every other driver ends in it.
//!
//! A walk in hardware floats lists the points and the precision that each needs (`cut`, `tree`),
//! the exponentials that they share are tabulated (`tables`), and then each point costs one term
//! of a dot product (`branches`, `plane`). Many points of one series can share one polynomial
//! instead (`shared`).

mod accumulator;
mod branches;
mod cut;
mod driver;
mod exponential;
mod hadamard;

mod plane;
mod shared;
mod squares;
mod tables;
mod tree;
mod wave;

pub(crate) use cut::{Budgets, Cut, Listing, resolves_largest_term};
pub(crate) use driver::sum;
pub(crate) use exponential::exp_pi_i;
pub(crate) use hadamard::hadamard;
pub(crate) use shared::{can_share, shared_sum};
pub(crate) use squares::square_powers;
pub(crate) use wave::Wave;

//! Gram matrices, lattice reduction, ellipsoids and tail bounds.
//!
//! [`Lattice`] follows sections 3 and 4.2 of [Elkies and Kieffer](https://arxiv.org/abs/2505.22382)
//! in ball arithmetic. It is a reference to compare with: evaluation lists its points by a faster
//! walk in hardware floats, which is tested against it.

// Each group imports only from those before it.
pub(crate) mod float;
mod ldl;

// Reduction of a basis.
mod basis;
mod hkz;
mod lll;
mod scalar;

// The walk.
mod closest;
mod metric;
mod walk;

mod reference;

pub(crate) use basis::{Basis, RowOperation, TOLERANCE};
pub(crate) use ldl::Ldl;
pub(crate) use metric::{BALL_VOLUMES, Centre, Metric};
pub use reference::{Ellipsoid, Lattice, gaussian_radius};
pub(crate) use scalar::{Real, Scalar, Wide};
pub(crate) use walk::{CosetGroup, Cosets, Decay, Region, Run, Visitor, Walked};

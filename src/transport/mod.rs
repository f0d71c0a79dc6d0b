//! The way between the caller's problem and the reduced one: τ and the points are carried forward
//! by the transformation formula and by periods (`forward`), and the answers come back
//! (`pull_back`).

mod forward;
mod functions;
mod gain;
mod imaginary;
mod prefactor;
mod pull_back;
mod tau;

pub(crate) use forward::ReducedInput;
pub(crate) use functions::{RealShift, ThetaFunctions, Wanted};
pub(crate) use gain::Workload;
pub(crate) use imaginary::Envelope;
pub(crate) use pull_back::{PointValues, Unit, growth, pull_back};
pub(crate) use tau::{PreparedTau, check_exponents};

//! Significant digits: relative accuracy, floats, logarithms, directions and Jacobi's functions.

#[path = "../common/assertions.rs"]
mod assertions;
mod floats;
mod idioms;
mod jacobi;
mod logarithm;
mod relative;
mod support;

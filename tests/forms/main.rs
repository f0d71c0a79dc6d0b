//! Modular forms: against upstream, their transformation laws, and what is known of their values.

mod accuracy;
#[path = "../common/assertions.rs"]
mod assertions;
mod curves;
mod fourier;
mod polynomial;
mod refusals;
mod similitude;
mod support;
#[cfg(feature = "upstream")]
mod upstream;
mod vanishing;
mod weights;

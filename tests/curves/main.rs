//! Curves: their periods against published values, closed forms and identities, and their
//! Abel–Jacobi map against Abel's and Riemann's theorems.

mod abel;
mod accuracy;
#[path = "../common/assertions.rs"]
mod assertions;
mod closed_forms;
mod equations;
mod invariants;
mod refusals;
mod support;

//! Evaluation, checked against the series, closed forms, identities, published values and FLINT.

mod ball_input;
mod balls;
mod batches;
mod closed_forms;
mod control;
mod conventions;
mod errors;
mod extremes;
mod from_fn;
mod genus_one;
mod hard_shapes;
mod identities;
mod jets;
mod largest_term;
mod preparation;
mod published;
mod radius_loss;
mod series;
mod support;
mod threads;
#[cfg(feature = "upstream")]
mod upstream;
mod wide_axis;

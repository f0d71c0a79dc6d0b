//! The polynomials of a shared sum, with each monomial written as a column times a row.

use std::ops::Range;

use super::monomial::Monomial;
use crate::ball::ComplexBall;

/// A column or a row.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    pub monomial: Monomial,
    /// Another one from which this is best computed, if it differs by more than a variable.
    pub parent: Option<Monomial>,
    /// log₂ of its largest modulus at any point.
    pub size: f64,
}

pub(super) struct Entry {
    pub column: usize,
    pub coefficient: ComplexBall,
}

/// `Σ n^ν·term`, for one multi-index ν.
pub(super) struct Polynomial {
    /// Its rows among those of the expansion.
    pub rows: Range<usize>,
    /// For each of them.
    pub entries: Vec<Vec<Entry>>,
}

pub(super) struct Expansion {
    pub columns: Vec<Factor>,
    pub rows: Vec<Factor>,
    /// By multi-index.
    pub polynomials: Vec<Polynomial>,
}

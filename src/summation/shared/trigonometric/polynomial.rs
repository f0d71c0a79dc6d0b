//! A finite theta series and its derivatives, as coefficients on a [`Hull`].
//!
//! With `φ = 2πz`, the angle of one axis, `2·exp(±ipφ) = C_p(x) ± i·t·V_(p−1)(x)`. Here `V_0 = 1`,
//! `V_1 = x`, `V_(k+1) = x·V_k − V_(k−1)`, and `C_p = V_p − V_(p−2)`.

use super::hull::{Hull, cosine, leading, sine, sine_count, with_sines};
use crate::ball::ComplexBall;
use crate::cost;
use crate::error::Error;
use crate::reduced::ReducedProblem;
use crate::summation::hadamard;
use crate::summation::shared::gaussian::gaussians;
use crate::summation::shared::monomial::Monomial;
use crate::summation::shared::sizes::Sizes;
use crate::summation::shared::support::Term;

type Polynomial = Vec<ComplexBall>;

/// For each multi-index ν of the problem, `Σ n^ν·term` over the origin and `±terms`.
pub(super) fn moments(
    problem: &ReducedProblem,
    terms: &[Term],
    hull: &Hull,
    sizes: &Sizes,
) -> Result<Vec<Polynomial>, Error> {
    let (indices, supervisor) = (&problem.series.monomials, problem.supervisor);
    let precision = |term: &Term| {
        let size = sizes.of_trigonometric(|axis| term.n.0[axis]) - term.depth;
        sizes.coefficient_precision(term.n, size, indices.order())
    };
    let precisions: Vec<_> = terms.iter().map(precision).collect();
    let precision = precisions.iter().copied().fold(sizes.precision(0.0), u64::max);

    let values = gaussians(problem, terms, &precisions)?;
    let mut theta = cosines_and_sines(terms, values, hull, precision);
    for axis in 0..problem.genus() {
        supervisor.check_cancelled()?;
        to_powers(&mut theta, hull, axis, precision);
    }
    let mut all = vec![theta];
    for order in 1..=indices.order() {
        let (first, count) = (all.len(), problem.series.length(order) - all.len());
        let nanoseconds = (count * all[0].len()) as f64 * cost::mul(precision as f64);
        all.extend(supervisor.map(count, nanoseconds, |offset| {
            let (axis, parent) = indices.split(first + offset);
            Ok(derivative(&all[parent], hull.monomials(order), hull, axis, precision))
        })?);
    }
    Ok(all)
}

/// The sum on the products of `C_p` and `t·V_(p−1)`, each at the place of its leading monomial.
/// Terms that differ in the signs of `d` coordinates mix by a Hadamard transform, in which those
/// with a negative last coordinate double the even products and cancel the odd ones.
fn cosines_and_sines(
    terms: &[Term],
    mut values: Vec<ComplexBall>,
    hull: &Hull,
    precision: u64,
) -> Polynomial {
    let mut polynomial = ComplexBall::zeros(hull.monomials(0).len());
    polynomial[0] = ComplexBall::one();
    let mut order: Vec<_> = terms.iter().map(leading).zip(0..).collect();
    order.sort_unstable();
    for group in order.chunk_by(|left, right| left.0 == right.0) {
        let degrees = group[0].0;
        let last = degrees.axes().count() - 1;
        let mut mixed = ComplexBall::zeros(1 << last);
        for &(_, index) in group {
            let Term { n, .. } = &terms[index];
            let bit = |(rank, axis): (usize, usize)| usize::from(n.0[axis] < 0) << rank;
            mixed[degrees.axes().enumerate().map(bit).sum::<usize>()] =
                std::mem::take(&mut values[index]);
        }
        hadamard(&mut mixed, 1, precision);
        for (lower, mut value) in mixed.into_iter().enumerate() {
            let monomial = with_sines(degrees, lower | (lower.count_ones() as usize % 2) << last);
            value.mul_pow2_in_place(-(last as i64));
            value.mul_i_pow_in_place(sine_count(monomial) as i64);
            polynomial[hull.position(monomial).expect("the hull covers the terms")] = value;
        }
    }
    polynomial
}

/// From `C_p` and `V_k` to powers of `x`, on one axis.
fn to_powers(polynomial: &mut Polynomial, hull: &Hull, axis: usize, precision: u64) {
    let mut line = Vec::new();
    for &lowest in hull.monomials(0).iter().filter(|monomial| monomial.0[axis] < 2) {
        let multiples = std::iter::successors(Some(lowest), |&m| Some(m * cosine(axis)));
        line.clear();
        line.extend(multiples.map_while(|monomial| hull.position(monomial)));
        let mut carry = |k: usize| {
            let (lower, higher) = polynomial.split_at_mut(line[k]);
            lower[line[k - 2]].sub_in_place(&higher[0], precision);
        };
        if lowest.0[axis] == 0 {
            (2..line.len()).for_each(&mut carry);
        }
        // Each pass takes one factor `x` out of the `V_k` that remain.
        (2..line.len()).flat_map(|lowest| (lowest..line.len()).rev()).for_each(carry);
    }
}

/// The coefficients of `monomials` in `−i·∂/∂φ`, which weights a term by its `n`, from `x′ = −t`, `t′ = x` and `t² = 4 − x²`.
fn derivative(
    polynomial: &Polynomial,
    monomials: &[Monomial],
    hull: &Hull,
    axis: usize,
    precision: u64,
) -> Polynomial {
    let (x, t) = (cosine(axis), sine(axis));
    let multiple = |monomial: Monomial, factor: i64| {
        let mut multiple = polynomial[hull.position(monomial)?].mul_i64(factor, precision);
        multiple.mul_i_pow_in_place(-1);
        Some(multiple)
    };
    let coefficient = |&monomial: &Monomial| {
        let k = i64::from(monomial.0[axis] / 2);
        if monomial.0[axis] % 2 == 1 {
            return multiple(monomial / t * x, -(k + 1)).unwrap_or_default();
        }
        let below = if k > 0 { multiple(monomial / x * t, k) } else { None };
        let above = multiple(monomial * x * t, -4 * (k + 1));
        below.into_iter().chain(above).reduce(|a, b| a.add(&b, precision)).unwrap_or_default()
    };
    monomials.iter().map(coefficient).collect()
}

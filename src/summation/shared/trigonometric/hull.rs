//! The trigonometric monomials that the terms of a support need.

use crate::cost::shared::Shape;
use crate::error::Error;
use crate::meter::Lease;
use crate::reduced::ReducedProblem;
use crate::summation::shared::monomial::Monomial;
use crate::summation::shared::sizes::Sizes;
use crate::summation::shared::support::Term;

/// `x_axis`.
pub(super) fn cosine(axis: usize) -> Monomial {
    Monomial::on_axis(axis, 2)
}

/// `t_axis`.
pub(super) fn sine(axis: usize) -> Monomial {
    Monomial::on_axis(axis, 1)
}

pub(super) fn sine_count(monomial: Monomial) -> usize {
    monomial.0.iter().filter(|&code| code & 1 == 1).count()
}

/// `∏ x_j^|n_j|`.
pub(super) fn leading(term: &Term) -> Monomial {
    Monomial(term.n.0.map(|n| 2 * n.abs()))
}

/// With `t_j` in place of one `x_j`, on those of its axes whose rank is a bit of `subset`.
pub(super) fn with_sines(cosines: Monomial, subset: usize) -> Monomial {
    let chosen = cosines.axes().enumerate().filter(|(rank, _)| subset >> rank & 1 == 1);
    chosen.fold(cosines, |monomial, (_, axis)| monomial / cosine(axis) * sine(axis))
}

/// The factor in the first `inner` of the `x_j`.
pub(super) fn column(monomial: Monomial, inner: usize) -> Monomial {
    Monomial(monomial.0.map(|code| code & !1)).lower(inner)
}

/// Every monomial whose degree on each axis is at most that of one term. θ is even, so its
/// derivatives of even order have an even number of sines in each monomial, and the others an odd one.
pub(in crate::summation::shared) struct Hull<'a> {
    /// By that parity, in increasing order.
    sides: [Vec<Monomial>; 2],
    /// log₂ of the largest modulus of a term in this basis.
    lift: f64,
    _lease: Lease<'a>,
}

impl<'a> Hull<'a> {
    pub(in crate::summation::shared) fn new(
        problem: &ReducedProblem<'a>,
        terms: &[Term],
        sizes: &Sizes,
    ) -> Result<Self, Error> {
        let mut cosines =
            Monomial::sorted(terms.iter().map(leading).chain([Monomial::ONE]).collect());
        let mut lease = problem.supervisor.meter.empty_lease();
        for axis in 0..problem.genus() {
            let known = cosines.len();
            for index in 0..known {
                let mut lower = cosines[index];
                while lower.0[axis] > 0
                    && cosines[..known].binary_search(&(lower / cosine(axis))).is_err()
                {
                    lower = lower / cosine(axis);
                    if !lease.make_room(&mut cosines, 1) {
                        break;
                    }
                    cosines.push(lower);
                }
            }
            cosines = Monomial::sorted(cosines);
        }
        let subsets = |cosines: &Monomial| 1usize << cosines.axes().count();
        let count: usize = cosines.iter().map(subsets).sum();
        // This fails too if the list has gaps, for lack of memory.
        lease.grow((2 * count * size_of::<Monomial>()) as f64)?;
        let mut sides = [Vec::new(), Vec::new()];
        for cosines in &cosines {
            for subset in 0..subsets(cosines) {
                let parity = subset.count_ones() as usize % 2;
                if parity <= problem.series.monomials.order() {
                    sides[parity].push(with_sines(*cosines, subset));
                }
            }
        }
        let sides = sides.map(Monomial::sorted);
        let size = |term: &Term| sizes.of_trigonometric(|axis| term.n.0[axis]) - term.depth;
        Ok(Self { sides, lift: terms.iter().map(size).fold(0.0, f64::max), _lease: lease })
    }

    /// Those of a derivative of this order.
    pub(super) fn monomials(&self, order: usize) -> &[Monomial] {
        &self.sides[order % 2]
    }

    /// The place of a monomial among those of its parity.
    pub(super) fn position(&self, monomial: Monomial) -> Option<usize> {
        self.monomials(sine_count(monomial)).binary_search(&monomial).ok()
    }

    /// The monomials in the first `inner` of the `x_j`, in increasing order.
    pub(super) fn columns(&self, inner: usize) -> impl Iterator<Item = Monomial> {
        self.sides[0].iter().copied().filter(move |&monomial| column(monomial, inner) == monomial)
    }

    /// Those of a derivative of this order that are free of these `x_j`, in increasing order.
    pub(super) fn rows(&self, inner: usize, order: usize) -> impl Iterator<Item = Monomial> {
        let is_row = move |&monomial: &Monomial| column(monomial, inner) == Monomial::ONE;
        self.monomials(order).iter().copied().filter(is_row)
    }

    pub(in crate::summation::shared) fn shape(&self, inner: usize) -> Shape {
        Shape {
            columns: self.columns(inner).count() as f64,
            rows: self.rows(inner, 0).count() as f64,
            terms: self.sides[0].len() as f64,
            lift: self.lift,
        }
    }
}

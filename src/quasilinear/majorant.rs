//! Upper bounds on the convolution `Σ_k left_k·right_(a+k)` of radii and sizes, for every `a`.
//!
//! Term by term that takes `4^g` products. A Hadamard transform in floats would drown the small
//! results in the rounding of the large ones. So the numbers are sorted into classes of size and
//! rounded up to integers, and each class is transformed exactly.

use std::num::Wrapping;

use super::phases::hadamard;
use crate::ball::Magnitude;
use crate::cost::constants::{CLASS_BITS, RADIUS_NANOSECONDS, RATES};
use crate::error::Error;
use crate::supervisor::Supervisor;

/// A number becomes an integer of at most so many bits, and of at least `INTEGER_BITS − CLASS_BITS`.
/// The transform back gives `2^g` times a sum of `2^g` products, at most 2^(32 + 94), so arithmetic
/// modulo 2^128 finds it exactly.
const INTEGER_BITS: i64 = 47;

type Word = Wrapping<u128>;

/// Each result is at least the true sum, and less than 2% above it.
pub(super) fn convolve(
    left: &[Magnitude],
    right: &[Magnitude],
    supervisor: &Supervisor,
) -> Result<Vec<Magnitude>, Error> {
    let (count, genus) = (left.len(), left.len().ilog2() as usize);
    let direct = RATES.radius_product * count as f64;
    if let Some((left, right)) = Classes::new(left).zip(Classes::new(right))
        && RATES.radius_classes(genus, left.count.max(right.count) as f64) < direct
    {
        return by_classes(&left, &right, supervisor);
    }
    supervisor.map(count, (count * count) as f64 * RADIUS_NANOSECONDS, |a| {
        let mut sum = Magnitude::zero();
        left.iter().enumerate().for_each(|(k, left)| sum.add_product(left, &right[a ^ k]));
        Ok(sum)
    })
}

/// Numbers by size. Those of class `c` are at most `2^(top − c·CLASS_BITS)`.
struct Classes<'a> {
    numbers: &'a [Magnitude],
    top: i64,
    count: usize,
}

impl<'a> Classes<'a> {
    /// `None` if all are zero, or some exponent is beyond a machine word.
    fn new(numbers: &'a [Magnitude]) -> Option<Self> {
        let exponents = numbers.iter().filter(|x| !x.is_zero()).map(Magnitude::exponent);
        let (bottom, top) = (exponents.clone().min()?, exponents.max()?);
        let is_tame = numbers.iter().all(Magnitude::is_finite) && -bottom.min(-top) < 1 << 58;
        is_tame.then(|| Self { numbers, top, count: ((top - bottom) / CLASS_BITS) as usize + 1 })
    }

    /// The exponent of the unit in which a class is counted.
    fn unit(&self, class: usize) -> i64 {
        self.top - class as i64 * CLASS_BITS - INTEGER_BITS
    }

    /// The transform of the members of one class.
    fn spectrum(&self, class: usize) -> Vec<Word> {
        let integer = |x: &Magnitude| {
            let is_member = !x.is_zero() && (self.top - x.exponent()) / CLASS_BITS == class as i64;
            Wrapping(if is_member {
                u128::from(x.mul_pow2(-self.unit(class)).to_f64().ceil() as u64)
            } else {
                0
            })
        };
        transformed(self.numbers.iter().map(integer).collect())
    }
}

fn transformed(mut values: Vec<Word>) -> Vec<Word> {
    hadamard(&mut values, 1);
    values
}

fn by_classes(
    left: &Classes,
    right: &Classes,
    supervisor: &Supervisor,
) -> Result<Vec<Magnitude>, Error> {
    let (count, genus) = (left.numbers.len(), left.numbers.len().ilog2());
    let classes = left.count + right.count;
    let _lists = supervisor.meter.lease((2 * classes * count * size_of::<Word>()) as f64)?;
    let nanoseconds = count as f64 * RATES.radius_classes(genus as usize, classes as f64 / 2.0);
    let spectra = |all: &Classes| {
        supervisor.map(all.count, nanoseconds / 4.0, |class| Ok(all.spectrum(class)))
    };
    let (lefts, rights) = (spectra(left)?, spectra(right)?);
    // Pairs of classes with the same sum share a unit.
    let by_sum = supervisor.map(classes - 1, nanoseconds / 2.0, |sum| {
        let mut products = vec![Wrapping(0); count];
        for (class, left) in lefts.iter().enumerate().take(sum + 1) {
            let Some(right) = rights.get(sum - class) else { continue };
            for ((product, x), y) in products.iter_mut().zip(left).zip(right) {
                *product += x * y;
            }
        }
        Ok(transformed(products))
    })?;
    let total = |a: usize| {
        let terms = by_sum.iter().enumerate().filter(|(_, integers)| integers[a].0 != 0);
        let term = |(sum, integers): (usize, &Vec<Word>)| {
            let unit = left.unit(sum) + right.unit(0) - i64::from(genus);
            Magnitude::above((integers[a].0 as f64).next_up()).mul_pow2(unit)
        };
        Ok(terms.map(term).sum())
    };
    supervisor.map(count, nanoseconds / 4.0, total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ball::Ball;

    #[test]
    fn classes_bound_each_sum_closely_however_small_it_is() {
        let mut random = fastrand::Rng::with_seed(4);
        for (genus, range) in [(1, 1), (4, 39), (5, 41), (6, 900), (7, 200)] {
            // Sizes fall with the weight of the index, as those of theta constants do.
            let mut entry = |k: u32| {
                let exponent = 500 - i64::from(k.count_ones()) * range / genus - random.i64(0..9);
                let mantissa = if random.u8(..9) == 0 && k > 0 { 0.0 } else { 1.0 + random.f64() };
                Magnitude::above(mantissa).mul_pow2(exponent)
            };
            let [left, right] =
                [(); 2].map(|()| (0..1 << genus).map(&mut entry).collect::<Vec<_>>());
            let [lefts, rights] = [&left, &right].map(|numbers| Classes::new(numbers).unwrap());
            let bounds = by_classes(&lefts, &rights, &Supervisor::default()).unwrap();
            for (a, bound) in bounds.iter().enumerate() {
                let mut exact = Ball::zero();
                for (k, left) in left.iter().enumerate() {
                    exact.add_product(&left.into(), &(&right[a ^ k]).into(), 4_000);
                }
                assert!(!exact.sub(&bound.into(), 4_000).is_positive(), "{genus} {a}");
                assert!(*bound <= exact.abs_upper() * Magnitude::above(1.02), "{genus} {a}");
            }
        }
    }
}

//! The powers `q^(m²)`, each to the precision of the largest term that uses it.

use crate::ball::ComplexBall;
use crate::cost::constants::ADDITION_SEQUENCE_BITS;
use crate::error::Error;
use crate::supervisor::Supervisor;

/// `base^(m²)` for `0 ≤ m ≤ reach`, where `precision(m)` does not increase.
pub(crate) fn square_powers(
    base: ComplexBall,
    reach: usize,
    precision: impl Fn(usize) -> u64,
    supervisor: &Supervisor,
) -> Result<Vec<ComplexBall>, Error> {
    let mut squares = Vec::with_capacity(reach + 2);
    squares.push(ComplexBall::one());
    if precision(1) >= ADDITION_SEQUENCE_BITS {
        let mut known = vec![(1, base)];
        for m in 2..=reach {
            supervisor.check_cancelled()?;
            add_power(&mut known, m * m, precision(m));
        }
        let is_square = |(exponent, _): &(usize, _)| exponent.isqrt().pow(2) == *exponent;
        squares.extend(known.into_iter().filter(is_square).map(|(_, power)| power).take(reach));
        return Ok(squares);
    }
    // (m + 1)² = m² + (2m + 1): two products for each.
    let mut step =
        if reach > 1 { base.mul_short(&base, precision(2)) } else { ComplexBall::zero() };
    let mut odd = base.clone();
    squares.push(base);
    for m in 2..=reach {
        step.trim(precision(m));
        odd.mul_short_in_place(&step, precision(m));
        squares.push(squares[m - 1].mul_short(&odd, precision(m)));
    }
    Ok(squares)
}

/// Powers with their exponents, in increasing order.
type Powers = Vec<(usize, ComplexBall)>;

/// The largest known exponent that makes up `exponent` together with `count` times another one.
fn known_part(known: &Powers, exponent: usize, count: usize) -> Option<usize> {
    let mut others = known.iter().map(|(other, _)| count * other).peekable();
    known.iter().rev().map(|&(part, _)| part).find(|part| {
        while others.next_if(|other| part + other < exponent).is_some() {}
        others.peek().is_some_and(|other| part + other == exponent)
    })
}

/// Makes `known` hold this exponent: by one product if two known ones add up to it, else by two if
/// a square and a product will do, and else from the largest known one below it.
fn add_power(known: &mut Powers, exponent: usize, precision: u64) {
    let place = |known: &Powers, exponent| known.partition_point(|&(other, _)| other < exponent);
    let below = place(known, exponent);
    if known.get(below).is_some_and(|&(other, _)| other == exponent) {
        return;
    }
    let part = known_part(known, exponent, 1)
        .or_else(|| known_part(known, exponent, 2))
        .unwrap_or(known[below - 1].0.max(exponent / 2));
    add_power(known, part, precision);
    add_power(known, exponent - part, precision);
    let [left, right] = [part, exponent - part].map(|part| &known[place(known, part)].1);
    let power = left.mul_short(right, precision);
    known.insert(place(known, exponent), (exponent, power));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_give_the_powers() {
        let base = ComplexBall::new(3.into(), 4.into()).div_unchecked(&5.into(), 2_000);
        for precision in [ADDITION_SEQUENCE_BITS - 1, ADDITION_SEQUENCE_BITS] {
            let squares =
                square_powers(base.clone(), 60, |_| precision, &Supervisor::default()).unwrap();
            assert_eq!(squares.len(), 61);
            for (m, square) in (0..).zip(squares) {
                assert!(square.overlaps(&base.pow(m * m, 2_000)));
                assert!(square.radius().log2() < 100.0 - precision as f64);
            }
        }
    }
}

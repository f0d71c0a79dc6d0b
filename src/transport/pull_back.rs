//! From the answer to the reduced problem back to the caller's derivatives.

use std::f64::consts::{LN_2, PI};

use super::forward::ReducedInput;
use super::functions::ThetaFunctions;
use super::prefactor::Prefactor;
use crate::ball::{Ball, ComplexBall, ComplexMatrix, Magnitude};
use crate::cost;
use crate::error::Error;
use crate::jet::{Substitution, factorial};
use crate::lattice::float::half_power;
use crate::number::Number;
use crate::reduced::{Answer, Point, Target, quarter_turns};
use crate::summation::exp_pi_i;
use crate::supervisor::Supervisor;

/// What results are divided by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    One,
    /// `exp(π yᵀY⁻¹y)`, or its square for squares.
    Growth,
}

/// The caller's derivatives at one point.
pub(crate) struct PointValues {
    /// By characteristic, then multi-index.
    pub values: Vec<ComplexBall>,
    /// The factor of the promise, in the unit of the values.
    pub scale: Ball,
}

impl PointValues {
    /// A lower bound on the radius that the promise allows for so many bits.
    pub(crate) fn tolerance(&self, bits: u64) -> Magnitude {
        self.scale.abs_lower().mul_pow2(-(bits as i64))
    }
}

/// `exp(π·height)`, to about 30 bits.
pub(crate) fn growth(height: &Ball) -> Ball {
    let log2 = PI / LN_2 * height.to_f64();
    if height.is_zero() || !(0.0..4096.0).contains(&log2) || height.radius().exponent() > -42 {
        return height.exp_pi(40);
    }
    // The radius and five roundings move `log2` by less than 2^−38, and `half_power` errs by less than
    // 2^−35. So the mantissa, which is below 2, is wrong by less than 2^−33.
    let mantissa = Ball::from_finite(half_power(-log2.fract()));
    mantissa.with_error(&Magnitude::power_of_two(-33)).mul_pow2(log2 as i64)
}

/// Transforms back the `answers` at the points of `input`, which the caller gave as `points`.
pub(crate) fn pull_back(
    functions: &ThetaFunctions,
    input: &ReducedInput,
    points: &[Vec<Number>],
    answers: Vec<Answer>,
    unit: Unit,
    supervisor: &Supervisor,
) -> Result<Vec<PointValues>, Error> {
    // The prefactor takes a few roundings. Series grow by a few bits with each order, and their
    // sums with the genus.
    let precision =
        Point::most_bits(&input.points) + 8 + (functions.genus() + 4 * functions.order()) as u64;
    let shared = PullBack::new(functions, input, precision);
    let mut results: Vec<_> =
        answers.into_iter().map(|values| PointValues { values, scale: 1.into() }).collect();
    let nanoseconds = results.len() as f64 * 2.0 * cost::exp(precision as f64);
    supervisor.each_chunk(&mut results, 1, nanoseconds, |point, slot| {
        let (PointValues { values, scale }, prefactor) = (&mut slot[0], &input.prefactors[point]);
        let (tau, mut height) = (functions.tau, Ball::zero());
        match unit {
            Unit::Growth => {
                height = tau.imaginary().solve(&tau.entries, &points[point], precision).1
            }
            Unit::One => {
                let height = prefactor.height(&input.points[point]);
                *scale = growth(&height.mul_pow2(functions.power as i64 - 1));
            }
        }
        *values = shared.apply(prefactor, &height, std::mem::take(values), supervisor)?;
        Ok(())
    })?;
    Ok(results)
}

/// What all points of an input share. Series are in the variable `δ = πi·h`.
struct PullBack<'a> {
    functions: &'a ThetaFunctions<'a>,
    input: &'a ReducedInput,
    precision: u64,
    substitution: Option<Substitution>,
    /// The quadratic part of the exponent of the prefactor.
    quadratic: Option<ComplexMatrix>,
    /// `ν!·π^|ν|`, for the monomials after the first.
    derivative_scales: Vec<Ball>,
}

impl<'a> PullBack<'a> {
    fn new(functions: &'a ThetaFunctions, input: &'a ReducedInput, precision: u64) -> Self {
        let mut this = Self {
            functions,
            input,
            precision,
            substitution: None,
            quadratic: None,
            derivative_scales: Vec::new(),
        };
        let monomials = &functions.series.monomials;
        if monomials.order() == 0 {
            return this;
        }
        let pi = Ball::pi(precision);
        this.substitution = input
            .z_map
            .as_ref()
            .map(|z_map| Substitution::new(z_map, monomials.order(), precision));
        // −πi·hᵀQh = (i/π)·δᵀQδ.
        let scale = ComplexBall::new(
            Ball::zero(),
            Ball::from(functions.power as i64).div_unchecked(&pi, precision),
        );
        this.quadratic = input
            .quadratic
            .as_ref()
            .map(|matrix| matrix.map(|entry| entry.mul_short(&scale, precision)));
        let mut powers = vec![pi.clone()];
        (1..monomials.order())
            .for_each(|degree| powers.push(powers[degree - 1].mul(&pi, precision)));
        let scale = |index| {
            powers[monomials.degree(index) - 1]
                .mul(&Ball::from(&factorial(monomials.get(index))), precision)
        };
        this.derivative_scales = (1..monomials.len()).map(scale).collect();
        this
    }

    /// The factor of every reduced series but for the linear part of its exponent, or `None` if it is 1.
    /// A `height` of `yᵀY⁻¹y` normalises.
    fn factor(&self, prefactor: &Prefactor, height: &Ball) -> Option<Vec<ComplexBall>> {
        let (precision, doublings) = (self.precision, self.functions.power as i64 - 1);
        if prefactor.exponent.is_zero() && height.is_zero() && self.input.inverse_root.is_none() {
            return None;
        }
        let mut exponent = prefactor.exponent.clone();
        exponent.im.add_in_place(
            height,
            self.input.period.precision + height.abs_upper().exponent().max(0) as u64,
        );
        let mut constant = exp_pi_i(&exponent.mul_pow2(doublings), precision);
        for root in self.input.inverse_root.iter().cycle().take(self.functions.power as usize) {
            constant = constant.mul_short(root, precision);
        }
        let Some(quadratic) = &self.quadratic else { return Some(vec![constant]) };
        Some(self.functions.series.exp_of_quadratic(constant, quadratic, precision))
    }

    /// The derivatives at one point, in the caller's order.
    fn apply(
        &self,
        prefactor: &Prefactor,
        height: &Ball,
        mut answer: Answer,
        supervisor: &Supervisor,
    ) -> Result<Vec<ComplexBall>, Error> {
        let (functions, precision) = (self.functions, self.precision);
        let (genus, length, count) =
            (functions.genus(), functions.series.monomials.len(), functions.count());
        let _copy = supervisor.meter.lease_balls(answer.len(), 0)?;
        let mut eighth_turns = Vec::with_capacity(count);
        let mut values = Vec::with_capacity(answer.len());
        for position in 0..count {
            let (moved, turns) = functions.moved_characteristic(position);
            let (a, b) = moved.masks();
            let shift = quarter_turns(&prefactor.lattice_point, b);
            eighth_turns.push(((i64::from(turns) + 2 * shift) * functions.power as i64 % 8) as u8);
            let source = if self.input.target == Target::All { a << genus | b } else { 0 };
            values.extend(answer[source * length..][..length].iter_mut().map(std::mem::take));
        }
        drop(answer);

        let doublings = functions.power as i64 - 1;
        let linear: Vec<_> =
            prefactor.linear.iter().map(|entry| entry.mul_pow2(doublings)).collect();
        let even = self.factor(prefactor, height);
        let odd = eighth_turns.iter().any(|turns| turns % 2 == 1).then(|| {
            let half_root = Ball::from(2).sqrt_unchecked(precision).mul_pow2(-1);
            let mut series = even.clone().unwrap_or_else(|| vec![ComplexBall::one()]);
            for entry in &mut series {
                *entry = ComplexBall::new(
                    entry.re.sub(&entry.im, precision),
                    entry.re.add(&entry.im, precision),
                )
                .mul_real(&half_root, precision);
            }
            series
        });
        let products =
            if even.is_some() || length > 1 { values.len() * (functions.order() + 1) } else { 0 };
        supervisor.each_chunk(
            &mut values,
            length,
            products as f64 * cost::mul(precision as f64),
            |position, series| {
                if let Some(substitution) = &self.substitution {
                    substitution.apply(series, &functions.series.monomials, precision);
                }
                functions.series.mul_exp_of_linear(series, &linear, precision);
                let turns = eighth_turns[position];
                match if turns % 2 == 1 { &odd } else { &even } {
                    Some(factor) if factor.len() == 1 => series
                        .iter_mut()
                        .for_each(|coefficient| coefficient.mul_in_place(&factor[0], precision)),
                    Some(factor) => {
                        series.swap_with_slice(&mut functions.series.mul(series, factor, precision))
                    }
                    None => {}
                }
                series[0].mul_i_pow_in_place((turns / 2).into());
                for (index, (coefficient, scale)) in
                    series[1..].iter_mut().zip(&self.derivative_scales).enumerate()
                {
                    *coefficient = coefficient.mul_real(scale, precision);
                    coefficient.mul_i_pow_in_place(
                        i64::from(turns / 2) + functions.series.monomials.degree(index + 1) as i64,
                    );
                }
                Ok(())
            },
        )?;
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_growth_from_floats_covers_every_point_of_the_height() {
        let mut random = fastrand::Rng::with_seed(3);
        let radius = Magnitude::power_of_two(-43);
        for _ in 0..2_000 {
            let height = Ball::from_finite(random.f64().powi(4) * 1_000.0);
            let found = growth(&height.clone().with_error(&radius));
            assert!(found.contains(&height.add(&(&radius).into(), 200).exp_pi(100)));
            assert!(found.radius().mul_pow2(30) < found.abs_lower());
        }
    }
}

//! From the caller's τ and z to a reduced point, and the values back.

use super::series::{Coefficients, Halves, Terms};
use crate::ball::{Ball, ComplexBall, Magnitude};
use crate::cost;
use crate::cost::constants::{GENUS_ONE_BITS, GENUS_ONE_TERMS};
use crate::error::Error;
use crate::number::Number;
use crate::reduced::Power;
use crate::siegel::{Image, ModularMap};
use crate::supervisor::Supervisor;
use crate::transport::{PointValues, PreparedTau, Unit, Wanted, growth};

/// The parts of z are below about 2 to this power, so that its periods can be counted in floats.
const MAX_POINT_EXPONENT: u64 = 20;

/// The values that are asked for.
#[derive(Clone, Copy)]
pub(crate) struct Wish {
    pub bits: u64,
    pub wanted: Wanted,
    pub power: Power,
    pub unit: Unit,
}

/// Values that keep the promise, with estimates of what they took.
pub(crate) struct Solved {
    pub results: Vec<PointValues>,
    pub nanoseconds: f64,
    pub bytes: f64,
}

/// The values at `points`, or `None` to leave them to the general path.
pub(crate) fn solve(
    tau: &PreparedTau,
    points: &[Vec<Number>],
    wish: Wish,
    supervisor: &Supervisor,
) -> Result<Option<Solved>, Error> {
    let Some(reduction) = &tau.modular else { return Ok(None) };
    let (entry, spread) = (&tau.entries[(0, 0)], reduction.spread);
    let size = points.iter().map(|z| z[0].exponent()).max().unwrap_or(0);
    // The root of the transformation is up to 2^(spread/2), and may be squared.
    let depth = wish.bits + 5 + wish.power as u64 + spread;
    let precision = depth + 2 + u64::from(depth.ilog2()) / 2;
    // Exponents as large as |z|²/Im τ need that absolute accuracy, and cτ + d cancels.
    let cancelled = 3 * spread + 2 * size;
    let is_sharp = |number: &Number| {
        number
            .uncertainty()
            .iter()
            .all(|radius| radius.exponent() < -((precision + cancelled) as i64))
    };
    let is_tame =
        size <= MAX_POINT_EXPONENT && is_sharp(entry) && points.iter().all(|z| is_sharp(&z[0]));
    if !is_tame || wish.bits > GENUS_ONE_BITS {
        return Ok(None);
    }

    let tau = ReducedTau::new(entry, reduction.map.as_ref(), (precision + cancelled + 6).max(64));
    let points: Vec<_> = points.iter().map(|z| tau.reduce(&z[0], wish)).collect();
    let highest = points.iter().map(|point| point.rough_im.abs()).fold(0.0, f64::max);
    let terms = Terms::new(tau.rough_im, highest, depth, precision);
    if terms.count > GENUS_ONE_TERMS {
        return Ok(None);
    }
    let all = reduction.map.as_ref().map_or(&Image::IDENTITY, |map| &map.images);
    let (images, halves) = match wish.wanted {
        Wanted::All => (&all[..], Halves::Both),
        Wanted::One(one) => {
            let image = &all[one.index()..][..1];
            (image, if image[0].a { Halves::Odd } else { Halves::Even })
        }
    };

    // Two lists of coefficients, and the cosines.
    let bytes = 3.0 * terms.count as f64 * cost::bytes(precision as f64);
    let _lease = supervisor.meter.lease(bytes)?;
    supervisor.record(|trace| trace.lattice_points += (points.len() * terms.count) as u64);
    let coefficients = Coefficients::new(&tau.image, halves, terms, supervisor)?;
    let roots = tau.roots(images, precision);
    let each = cost::exp(precision as f64) + terms.count as f64 * cost::mul(precision as f64);
    let nanoseconds = each * points.len() as f64;
    let results = supervisor.map(points.len(), nanoseconds, |index| {
        let point = &points[index];
        let values =
            point.pull_back(coefficients.sum(&point.z), images, &roots, wish.power, precision);
        Ok(PointValues { values, scale: point.scale.clone() })
    })?;
    let keeps_promise = |result: &PointValues| {
        let tolerance = result.tolerance(wish.bits);
        result.values.iter().all(|value| value.is_finite() && *value.radius() <= tolerance)
    };
    Ok(results.iter().all(keeps_promise).then_some(Solved { results, nanoseconds, bytes }))
}

/// τ, and where the reduction takes it.
struct ReducedTau {
    /// Im τ before the reduction.
    original_im: Ball,
    image: ComplexBall,
    rough_im: f64,
    /// c and 1/(cτ + d), unless τ stays.
    cocycle: Option<(i64, ComplexBall)>,
    precision: u64,
}

/// θ_ch(z, τ), in its unit, is a root times `exp(πi·exponent)·(−1)^(b·periods)` times θ_{a,b} here.
struct ReducedPoint {
    z: ComplexBall,
    rough_im: f64,
    periods: i64,
    exponent: ComplexBall,
    /// The factor of the promise, in the unit of the values.
    scale: Ball,
}

impl ReducedTau {
    fn new(entry: &Number, map: Option<&ModularMap>, precision: u64) -> Self {
        let mut image = entry.to_ball(precision);
        let original_im = image.im.clone();
        let cocycle = map.map(|&ModularMap { a, c, d, .. }| {
            let inverse =
                image.mul_i64(c, precision).add(&d.into(), precision).inv_unchecked(precision);
            image =
                ComplexBall::from(a).sub(&inverse, precision).div_unchecked(&c.into(), precision);
            (c, inverse)
        });
        Self { original_im, rough_im: image.im.to_f64(), image, cocycle, precision }
    }

    /// The root of the transformation times exp(πik/4), for k = 0 and 1, where `images` need it.
    fn roots(&self, images: &[Image], precision: u64) -> [Option<ComplexBall>; 2] {
        let Some((_, inverse)) = &self.cocycle else { return [None, None] };
        let mut square = inverse.clone();
        square.mul_i_pow_in_place(1);
        let root = square.sqrt_unchecked(precision);
        let turned = images.iter().any(|image| image.eighths & 1 == 1).then(|| {
            let diagonal = ComplexBall::new(
                root.re.sub(&root.im, precision),
                root.re.add(&root.im, precision),
            );
            diagonal.mul_real(&Ball::one().mul_pow2(-1).sqrt_unchecked(precision), precision)
        });
        [Some(root), turned]
    }

    fn reduce(&self, entry: &Number, wish: Wish) -> ReducedPoint {
        let precision = self.precision;
        let mut z = entry.to_ball(precision);
        let mut rough_im = z.im.to_f64();
        let (mut exponent, mut scale) = (ComplexBall::zero(), Ball::one());
        match wish.unit {
            _ if z.im.is_zero() => {}
            Unit::Growth => {
                exponent.im =
                    z.im.mul(&z.im, precision).div_unchecked(&self.original_im, precision);
            }
            Unit::One => {
                // Two conversions and three roundings leave the height good to 2^−49 of itself.
                let height =
                    f64::from(wish.power as u8) * rough_im * rough_im / self.original_im.to_f64();
                let error = Magnitude::above(height).mul_pow2(-49);
                scale = growth(&Ball::from_finite(height).with_error(&error));
            }
        }
        if let Some((c, inverse)) = &self.cocycle {
            let multiple = z.mul_i64(*c, precision);
            z.mul_in_place(inverse, precision);
            exponent.sub_product(&multiple, &z, precision);
            rough_im = z.im.to_f64();
        }
        // θ_{a,b}(z + kτ) = (−1)^(kb) · exp(−πik·(2z + kτ)) · θ_{a,b}(z).
        let periods = (rough_im / self.rough_im).round() as i64;
        if periods != 0 {
            let moved = z.sub(&self.image.mul_i64(periods, precision), precision);
            exponent.sub_product(&z.add(&moved, precision), &periods.into(), precision);
            (rough_im, z) = (moved.im.to_f64(), moved);
        }
        ReducedPoint { z, rough_im, periods, exponent, scale }
    }
}

impl ReducedPoint {
    /// The caller's values, from the `sums` here.
    fn pull_back(
        &self,
        mut sums: [ComplexBall; 4],
        images: &[Image],
        roots: &[Option<ComplexBall>; 2],
        power: Power,
        precision: u64,
    ) -> Vec<ComplexBall> {
        let exponential =
            (!self.exponent.is_zero()).then(|| self.exponent.exp_pi_i_unchecked(precision));
        let value = |&Image { a, b, eighths }: &Image| {
            let mut value = std::mem::take(&mut sums[2 * usize::from(a) + usize::from(b)]);
            for factor in exponential.iter().chain(&roots[(eighths & 1) as usize]) {
                value.mul_short_in_place(factor, precision);
            }
            value.mul_i_pow_in_place((eighths >> 1) + if b { 2 * self.periods } else { 0 });
            if power == Power::Square { value.square(precision) } else { value }
        };
        images.iter().map(value).collect()
    }
}

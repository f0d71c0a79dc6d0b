//! The four series at a reduced point, as dot products with one list of cosines.
//!
//! With q = exp(πiτ), w = exp(πiz), C₀ = 1 and Cₙ = w²ⁿ + w⁻²ⁿ,
//!
//! θ_{0,b} = Σ (−1)^(nb) q^(n²) Cₙ  and  θ_{1,b} = q^¼ · (i^b·w + i^−b/w) · Σ (−1)^(nb) tₙ Cₙ,
//!
//! where tₙ = Σ_{k≥n} (−1)^(k−n) q^(k²+k). `docs/error-bounds.md` proves this, and the tail.

use std::f64::consts::{LN_2, PI};

use crate::ball::{Ball, ComplexBall, Magnitude, Strided};

use crate::error::Error;
use crate::summation::{Wave, square_powers};
use crate::supervisor::Supervisor;

/// The least precision of a term, however deep.
const LEAST_BITS: u64 = 16;

/// How many terms to sum, and how precisely. These are choices, on which no radius rests.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// −log₂|q|.
    decay: f64,
    /// The largest 2·|Im z|/Im τ.
    tilt: f64,
    precision: u64,
    /// The first n that is left out, at least 2.
    pub count: usize,
}

impl Terms {
    /// The terms down to 2^−`depth` of the first, for this Im τ and this largest |Im z|.
    pub(super) fn new(tau_im: f64, z_im: f64, depth: u64, precision: u64) -> Self {
        let (decay, tilt) = (PI / LN_2 * tau_im, 2.0 * z_im / tau_im);
        let last = (tilt + (tilt * tilt + 4.0 * depth as f64 / decay).sqrt()) / 2.0;
        Self { decay, tilt, precision, count: (last as usize).max(1) + 1 }
    }

    fn precision_of(&self, n: usize) -> u64 {
        let depth = self.decay * n as f64 * (n as f64 - self.tilt);
        self.precision.saturating_sub(depth as u64).max(LEAST_BITS)
    }
}

/// The values of `a` whose series are summed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halves {
    Even,
    Odd,
    Both,
}

/// What all points share.
pub(super) struct Coefficients {
    terms: Terms,
    /// q^(n²), or nothing.
    even: Vec<ComplexBall>,
    /// tₙ, or nothing.
    odd: Vec<ComplexBall>,
    /// q^¼, if there are tₙ.
    fourth_root: ComplexBall,
    /// An upper bound on |q|.
    nome_bound: Magnitude,
}

/// A list for all terms, which starts with 1 and `second`.
fn started(second: ComplexBall, terms: &Terms) -> Vec<ComplexBall> {
    let mut list = ComplexBall::zeros(terms.count);
    list[0].re = Ball::one();
    list[1] = second;
    list
}

/// q^(n²+n), each from the one before and q^(2n).
fn oblong_powers(nome: &ComplexBall, terms: &Terms) -> Vec<ComplexBall> {
    let mut step = nome.square(terms.precision);
    let mut ratio = step.clone();
    let mut powers = started(ratio.clone(), terms);
    for n in 2..terms.count {
        let (precision, (known, rest)) = (terms.precision_of(n), powers.split_at_mut(n));
        step.trim(precision);
        ratio.mul_short_in_place(&step, precision);
        rest[0] = known[n - 1].mul_short(&ratio, precision);
    }
    powers
}

/// q^(n²) and q^(n²+n), each from the other and qⁿ.
fn both_powers(mut nome: ComplexBall, terms: &Terms) -> [Vec<ComplexBall>; 2] {
    let mut even = started(nome.clone(), terms);
    let mut odd = started(nome.square(terms.precision_of(1)), terms);
    let mut power = odd[1].clone();
    for n in 2..terms.count {
        let precision = terms.precision_of(n);
        if n > 2 {
            nome.trim(precision);
            power.mul_short_in_place(&nome, precision);
        }
        even[n] = odd[n - 1].mul_short(&power, precision);
        odd[n] = even[n].mul_short(&power, precision);
    }
    [even, odd]
}

impl Coefficients {
    pub(super) fn new(
        tau: &ComplexBall,
        halves: Halves,
        terms: Terms,
        supervisor: &Supervisor,
    ) -> Result<Self, Error> {
        let precision = terms.precision;
        let mut fourth_root = ComplexBall::zero();
        let nome = if halves == Halves::Even {
            tau.exp_pi_i_unchecked(precision)
        } else {
            fourth_root = tau.mul_pow2(-2).exp_pi_i_unchecked(precision);
            fourth_root.square(precision).square(precision)
        };
        let nome_bound = nome.abs_upper();
        let [even, mut odd] = match halves {
            Halves::Both => both_powers(nome, &terms),
            Halves::Even => {
                let precision = |n| terms.precision_of(n);
                [square_powers(nome, terms.count - 1, precision, supervisor)?, Vec::new()]
            }
            Halves::Odd => [Vec::new(), oblong_powers(&nome, &terms)],
        };
        for n in (1..odd.len()).rev() {
            let (lower, higher) = odd.split_at_mut(n);
            lower[n - 1].sub_in_place(&higher[0], terms.precision_of(n - 1));
        }
        Ok(Self { terms, even, odd, fourth_root, nome_bound })
    }

    /// A bound on what each of the two sums leaves out, where `growth ≥ max(|w|², |w|⁻²)`.
    ///
    /// Term n of either is at most 2·|q|^(n²)·growthⁿ if |q| ≤ 1/2, and from n = 1 on each such
    /// bound is at most half the one before if |q|³·growth ≤ 1/2. Otherwise it is infinite.
    fn tail(&self, growth: &Magnitude) -> Magnitude {
        let (nome, count) = (&self.nome_bound, self.terms.count as u64);
        // A magnitude is below 2 to its exponent.
        if nome.exponent() >= 0 || 3 * nome.exponent().max(i32::MIN.into()) + growth.exponent() >= 0
        {
            return Magnitude::above(f64::INFINITY);
        }
        (nome.pow(count) * growth).pow(count).mul_pow2(2)
    }

    /// θ_{a,b}(z) at index 2a + b, or zero for an `a` without coefficients.
    pub(super) fn sum(&self, z: &ComplexBall) -> [ComplexBall; 4] {
        let precision = self.terms.precision;
        let Wave { plus, minus, growth } = Wave::new(z, precision);
        let (cosines, tail) = (cosines(&plus, &self.terms), self.tail(&(&growth * &growth)));
        let both_signs = |coefficients: &[ComplexBall]| {
            let [mut sum, mut alternate] = [ComplexBall::zero(), ComplexBall::zero()];
            if coefficients.is_empty() {
                return [sum, alternate];
            }
            for (first, part) in [(0, &mut sum), (1, &mut alternate)] {
                let [left, right] = [coefficients, &cosines].map(|x| Strided::new(x, first, 2));
                part.set_dot(left, right, (cosines.len() + 1 - first) / 2, precision);
            }
            sum.add_error(&tail);
            let difference = sum.sub(&alternate, precision);
            sum.add_in_place(&alternate, precision);
            [sum, difference]
        };
        let ([three, four], [mut two, mut one]) = (both_signs(&self.even), both_signs(&self.odd));
        if !self.odd.is_empty() {
            for (value, mut factor) in [(&mut two, plus), (&mut one, minus)] {
                factor.mul_short_in_place(&self.fourth_root, precision);
                value.mul_short_in_place(&factor, precision);
            }
        }
        [three, four, two, one]
    }
}

/// C₀, C₁, …, from `plus` = w + 1/w.
fn cosines(plus: &ComplexBall, terms: &Terms) -> Vec<ComplexBall> {
    let two = ComplexBall::from(2);
    if *plus == two {
        let mut cosines = vec![two; terms.count];
        cosines[0].re = Ball::one();
        return cosines;
    }
    let mut first = plus.square(terms.precision_of(1));
    first.re.sub_in_place(&two.re, terms.precision_of(1));
    let mut factors = [first.clone(), ComplexBall::from(-1)];
    let mut cosines = started(first, terms);
    // Cₙ = C₁·Cₙ₋₁ − Cₙ₋₂ holds from n = 2 while w⁰ + w⁻⁰ stands for C₀.
    cosines[0] = two;
    for n in 2..terms.count {
        factors[0].trim(terms.precision_of(n));
        let (known, rest) = cosines.split_at_mut(n);
        rest[0].set_dot(
            Strided::all(&factors),
            Strided::new(known, n - 1, -1),
            2,
            terms.precision_of(n),
        );
    }
    cosines[0].re = Ball::one();
    cosines
}

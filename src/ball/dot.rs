//! Dot products, the inner loop of summation and of series arithmetic.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use riemann_theta_flint_sys as sys;

use super::{Ball, ComplexBall, runtime::flint_precision};

/// The entries `first, first + step, …` of a slice.
#[derive(Clone, Copy)]
pub(crate) struct Strided<'a> {
    pub entries: &'a [ComplexBall],
    pub first: usize,
    pub step: isize,
}

impl<'a> Strided<'a> {
    pub(crate) fn new(entries: &'a [ComplexBall], first: usize, step: isize) -> Self {
        Self { entries, first, step }
    }

    pub(crate) fn all(entries: &'a [ComplexBall]) -> Self {
        Self::new(entries, 0, 1)
    }

    /// The address of the first of `length ≥ 1` entries, after checking that all are in bounds.
    #[inline]
    fn start(self, length: usize) -> *const sys::acb_struct {
        let last = isize::try_from(length - 1)
            .ok()
            .and_then(|steps| steps.checked_mul(self.step))
            .and_then(|offset| self.first.checked_add_signed(offset));
        assert!(last.is_some_and(|last| last.max(self.first) < self.entries.len()));
        self.entries.as_ptr().wrapping_add(self.first).cast()
    }
}

/// Balls from anywhere in memory, side by side as a dot product needs them.
#[derive(Default)]
pub(crate) struct Gathered<'a> {
    copies: Vec<ManuallyDrop<ComplexBall>>,
    originals: PhantomData<&'a ComplexBall>,
}

impl<'a> Gathered<'a> {
    /// Replaces the balls, and keeps the room.
    #[inline]
    pub(crate) fn refill(
        &mut self,
        balls: impl Iterator<Item = &'a ComplexBall>,
    ) -> &[ComplexBall] {
        self.copies.clear();
        // SAFETY: the bitwise copies share limbs with originals that stay borrowed for 'a; they are
        // only read, and never dropped.
        self.copies.extend(balls.map(|ball| ManuallyDrop::new(unsafe { std::ptr::read(ball) })));
        // SAFETY: `ManuallyDrop` is a transparent wrapper.
        unsafe { std::slice::from_raw_parts(self.copies.as_ptr().cast(), self.copies.len()) }
    }
}

/// Whether a dot product replaces its output or is added to it.
#[derive(Clone, Copy)]
enum Output {
    Replace,
    Add,
}

#[derive(Clone, Copy)]
enum Part {
    Real,
    Imaginary,
}

/// Real balls at equal distances, all inside one borrowed slice.
struct Parts<'a> {
    first: *const sys::arb_struct,
    step: sys::slong,
    length: usize,
    balls: PhantomData<&'a Ball>,
}

impl<'a> Parts<'a> {
    fn all(balls: &'a [Ball]) -> Self {
        Self { first: balls.as_ptr().cast(), step: 1, length: balls.len(), balls: PhantomData }
    }

    /// A complex ball is two real ones.
    fn of(balls: &'a [ComplexBall], part: Part) -> Self {
        let first = balls.as_ptr().cast::<sys::arb_struct>().wrapping_add(part as usize);
        Self { first, step: 2, length: balls.len(), balls: PhantomData }
    }
}

impl Ball {
    #[inline]
    fn dot_of_parts([left, right]: [Parts; 2], precision: u64) -> Self {
        let (mut sum, length) = (Self::zero(), left.length.min(right.length) as sys::slong);
        let (none, precision) = (std::ptr::null(), flint_precision(precision));
        // SAFETY: a valid output, and both sides have `length` borrowed balls. None is read if that
        // is zero.
        unsafe {
            sys::arb_dot(
                sum.raw_mut(),
                none,
                0,
                left.first,
                left.step,
                right.first,
                right.step,
                length,
                precision,
            );
        }
        sum
    }

    /// `Σ left[k]·Im right[k]` over the shorter of the two slices.
    pub(crate) fn dot_with_imaginary(left: &[Self], right: &[ComplexBall], precision: u64) -> Self {
        Self::dot_of_parts([Parts::all(left), Parts::of(right, Part::Imaginary)], precision)
    }
}

impl ComplexBall {
    #[inline]
    fn dot_into(
        &mut self,
        output: Output,
        left: Strided,
        right: Strided,
        length: usize,
        precision: u64,
    ) {
        let this = self.raw_mut();
        let initial = match output {
            Output::Replace => std::ptr::null(),
            Output::Add => this.cast_const(),
        };
        // SAFETY: `start` checked both ranges, which cannot overlap the exclusively borrowed
        // output. The initial value may be null, for zero, or the output itself.
        unsafe {
            sys::acb_dot(
                this,
                initial,
                0,
                left.start(length),
                left.step as sys::slong,
                right.start(length),
                right.step as sys::slong,
                length as sys::slong,
                flint_precision(precision),
            );
        }
    }

    /// Stores `Σ left[k]·right[k]` over `length` terms. The rounding error is relative to the
    /// largest term, and smaller terms are multiplied at lower precision.
    #[inline]
    pub(crate) fn set_dot(&mut self, left: Strided, right: Strided, length: usize, precision: u64) {
        match length {
            0 => *self = Self::zero(),
            1 => *self = left.entries[left.first].mul_short(&right.entries[right.first], precision),
            _ => self.dot_into(Output::Replace, left, right, length, precision),
        }
    }

    /// Adds what [`Self::set_dot`] would store.
    #[inline]
    pub(crate) fn add_dot(&mut self, left: Strided, right: Strided, length: usize, precision: u64) {
        if length > 0 {
            self.dot_into(Output::Add, left, right, length, precision);
        }
    }

    /// `Σ left[k]·Re right[k]` over the shorter of the two slices. That takes two real dot products in
    /// place of four.
    pub(crate) fn dot_with_real(left: &[Self], right: &[Self], precision: u64) -> Self {
        let part = |part| {
            Ball::dot_of_parts([Parts::of(left, part), Parts::of(right, Part::Real)], precision)
        };
        Self::new(part(Part::Real), part(Part::Imaginary))
    }

    /// Stores `left·right` as two real dot products, which round once and skip limbs that they do
    /// not need.
    #[inline]
    pub(super) fn set_mul_by_dots(&mut self, left: &Self, right: &Self, precision: u64) {
        let is_square = std::ptr::eq(left, right);
        if is_square {
            self.im.set_mul(&left.re, &left.im, precision);
            self.im.mul_pow2_in_place(1);
        }
        let precision = flint_precision(precision);
        let [left_parts, right_parts] =
            [left, right].map(|ball| ball.raw().cast::<sys::arb_struct>());
        // SAFETY: the bitwise copy shares limbs with `right`, and is only read. The sign of a midpoint
        // with limbs is the lowest bit of its size. Each dot product reads the two parts of a complex
        // ball, which cannot overlap the exclusively borrowed output.
        unsafe {
            let mut conjugate = right.raw().read();
            conjugate.imag.mid.size ^= i64::from(conjugate.imag.mid.size != 0);
            let (none, conjugate) = (std::ptr::null(), (&raw const conjugate).cast());
            sys::arb_dot(self.re.raw_mut(), none, 0, left_parts, 1, conjugate, 1, 2, precision);
            if !is_square {
                sys::arb_dot(
                    self.im.raw_mut(),
                    none,
                    0,
                    left_parts,
                    1,
                    right_parts.add(1),
                    -1,
                    2,
                    precision,
                );
            }
        }
    }

    /// `re² + im²`.
    pub(super) fn squared_modulus(&self, precision: u64) -> Ball {
        let parts = || Parts { first: self.raw().cast(), step: 1, length: 2, balls: PhantomData };
        Ball::dot_of_parts([parts(), parts()], precision)
    }

    /// `Σ left[k]·right[k]` over the shorter of the two slices.
    pub fn dot(left: &[Self], right: &[Self], precision: u64) -> Self {
        let mut result = Self::zero();
        let length = left.len().min(right.len());
        result.set_dot(Strided::all(left), Strided::all(right), length, precision);
        result
    }

    /// `Σ left·right` over pairs that lie anywhere in memory.
    pub(crate) fn sum_of_products<'a>(
        pairs: impl Iterator<Item = (&'a Self, &'a Self)>,
        precision: u64,
    ) -> Self {
        let copies = Vec::with_capacity(2 * pairs.size_hint().1.unwrap_or(0));
        let mut gathered = Gathered { copies, originals: PhantomData };
        let pairs = pairs.filter(|(left, right)| !left.is_zero() && !right.is_zero());
        let balls = gathered.refill(pairs.flat_map(<[_; 2]>::from));
        let mut sum = Self::zero();
        sum.set_dot(
            Strided::new(balls, 0, 2),
            Strided::new(balls, 1, 2),
            balls.len() / 2,
            precision,
        );
        sum
    }
}

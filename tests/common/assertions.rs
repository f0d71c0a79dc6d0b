//! Assertions on balls that several test programs share.

use riemann_theta::ComplexBall;

#[track_caller]
pub fn assert_radius(ball: &ComplexBall, bits: u64) {
    assert!(ball.radius().log2() <= -(bits as f64), "{ball:.20} is wider than 2^-{bits}");
}

/// Asserts that the balls overlap, and that both have radii of at most `2^−bits`.
#[track_caller]
pub fn assert_agree(left: &ComplexBall, right: &ComplexBall, bits: u64) {
    assert!(left.overlaps(right), "{left:.20} misses {right:.20}");
    assert_radius(left, bits);
    assert_radius(right, bits);
}

//! The FLINT primitives that `riemann-theta` uses.
//!
//! FLINT is built from the source inside the pinned `flint3-sys` crate and linked statically.
//! Its own theta code is exported only under the feature `upstream`, for comparison.

use std::ffi::{c_char, c_int};

// Keeps the statically built GMP and MPFR on the link line.
use gmp_mpfr_sys as _;

#[cfg(feature = "upstream")]
pub mod upstream;

pub use flint3_sys::{
    acb_mat_struct, acb_struct, arb_mat_struct, arb_struct, arf_rnd_t_ARF_RND_NEAR as ARF_RND_NEAR,
    arf_struct, flint_cleanup, flint_free, fmpq, fmpz, mag_struct, mantissa_noptr_struct,
    mantissa_struct, slong,
};

pub use flint3_sys::{
    fmpz_abs, fmpz_add, fmpz_bits, fmpz_clear, fmpz_cmp, fmpz_fdiv_qr, fmpz_fdiv_ui, fmpz_fits_si,
    fmpz_gcd, fmpz_get_si, fmpz_get_str, fmpz_mul, fmpz_mul_2exp, fmpz_neg, fmpz_pow_ui, fmpz_set,
    fmpz_set_si, fmpz_set_str, fmpz_set_ui, fmpz_sgn, fmpz_sub, fmpz_val2,
};

/// For lattices and symplectic matrices.
pub mod lattice {
    pub use flint3_sys::{
        arb_hypgeom_gamma_upper, arb_min, fmpz_addmul, fmpz_mat_clear, fmpz_mat_entry,
        fmpz_mat_init, fmpz_mat_snf_transform, fmpz_mat_struct,
    };
}

/// For the periods of curves.
pub mod curves {
    pub use flint3_sys::{_acb_poly_find_roots, acb_div_ui};
}

/// For exact expressions.
pub mod formula {
    pub use flint3_sys::{arb_cos, arb_sin, fmpz_root};
}

/// For taking numbers apart and putting them together exactly.
pub mod parts {
    pub use flint3_sys::{
        arb_mul_2exp_fmpz, arf_get_fmpz_2exp, fmpz_get_ui_array, fmpz_remove, fmpz_set_ui_array,
        mag_mul_2exp_fmpz, mag_set_ui,
    };
}

pub use flint3_sys::{fmpq_add, fmpq_cmp, fmpq_div, fmpq_mul, fmpq_set_fmpz_frac, fmpq_sub};

pub use flint3_sys::{
    fmpq_mat_clear, fmpq_mat_entry, fmpq_mat_init, fmpq_mat_solve, fmpq_mat_struct, fmpq_swap,
};

pub use flint3_sys::{
    fmpz_is_square, fmpz_poly_discriminant, fmpz_poly_get_nmod_poly, fmpz_poly_struct, n_is_prime,
    nmod_poly_clear, nmod_poly_factor, nmod_poly_factor_clear, nmod_poly_factor_init,
    nmod_poly_init,
};

pub use flint3_sys::{
    mag_add, mag_addmul, mag_clear, mag_cmp, mag_div, mag_exp, mag_get_d, mag_hypot, mag_is_finite,
    mag_mul, mag_mul_2exp_si, mag_pow_ui, mag_root, mag_set, mag_set_d, mag_sqrt,
};

pub use flint3_sys::{
    arf_abs_bound_lt_2exp_si, arf_cmpabs_mag, arf_get_d, arf_get_fmpq, arf_get_fmpz, arf_set,
    arf_set_mag,
};

pub use flint3_sys::{
    arb_abs, arb_add, arb_add_error_mag, arb_addmul, arb_atan2, arb_bits, arb_clear,
    arb_const_log2, arb_const_pi, arb_contains, arb_contains_zero, arb_div, arb_div_fmpz,
    arb_equal, arb_exp, arb_gamma, arb_get_mag, arb_get_mag_lower, arb_get_str, arb_is_finite,
    arb_is_positive, arb_log, arb_mul, arb_mul_2exp_si, arb_neg, arb_overlaps, arb_pow,
    arb_rel_accuracy_bits, arb_set, arb_set_d, arb_set_fmpz, arb_set_round, arb_set_si,
    arb_sin_cos, arb_sin_cos_pi, arb_sqrt, arb_sub, arb_submul, arb_union,
};

pub use flint3_sys::{
    acb_abs, acb_add, acb_addmul, acb_addmul_fmpz, acb_cos, acb_div, acb_dot, acb_exp, acb_get_mag,
    acb_get_mag_lower, acb_inv, acb_log, acb_mul, acb_mul_arb, acb_mul_si, acb_pow, acb_pow_ui,
    acb_rel_accuracy_bits, acb_set, acb_set_round, acb_sin, acb_sqrt, acb_sub, acb_submul, arb_dot,
};

pub use flint3_sys::{
    acb_mat_clear, acb_mat_det, acb_mat_entry_ptr, acb_mat_init, acb_mat_solve, acb_swap,
    arb_mat_mul_block,
};

// Not called by `riemann-theta`, but part of this crate's released interface.
pub use flint3_sys::acb_mat_inv;

unsafe extern "C" {
    /// `FLINT_VERSION`, a static NUL-terminated string.
    pub safe fn riemann_theta_flint_version() -> *const c_char;
    /// Non-zero when `FLINT_HAVE_FFT_SMALL` is set.
    pub safe fn riemann_theta_flint_has_fft_small() -> c_int;
}

//! A borrowed, exact binary number in MPFR's layout.

use super::limbs::Limb;
use gmp_mpfr_sys::mpfr::{self, mpfr_t};

/// The number ±0.limbs × 2^exponent. The top bit of `limbs` is set, and zero has no limbs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dyadic<'a> {
    pub limbs: &'a [Limb],
    pub exponent: i64,
    pub negative: bool,
}

impl<'a> Dyadic<'a> {
    /// Views an MPFR number, or gives `None` for NaN and the infinities.
    ///
    /// # Safety
    /// `x` must be an initialised MPFR number whose limbs do not change during `'a`.
    #[inline(always)]
    pub unsafe fn from_raw(x: &'a mpfr_t) -> Option<Self> {
        // SAFETY: these macros read only the fields of `x`, and a regular number owns ⌈prec/64⌉ limbs.
        unsafe {
            if mpfr::regular_p(x) == 0 {
                return (mpfr::zero_p(x) != 0).then(Self::default);
            }
            let limbs = std::slice::from_raw_parts(x.d.as_ptr(), (x.prec as usize).div_ceil(64));
            let low_zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
            Some(Self { limbs: &limbs[low_zeros..], exponent: x.exp, negative: x.sign < 0 })
        }
    }

    /// Views a float, or gives `None` for NaN and the infinities.
    pub fn of(x: &'a rug::Float) -> Option<Self> {
        // SAFETY: a `Float` is initialised, and the borrow keeps it unchanged.
        unsafe { Self::from_raw(&*x.as_raw()) }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    /// The exponent of the lowest bit of `limbs`.
    #[inline]
    pub fn unit(&self) -> i64 {
        self.exponent - 64 * self.limbs.len() as i64
    }

    /// Views a finite double, keeping its mantissa in `limb`.
    #[inline]
    pub fn of_f64(x: f64, limb: &'a mut Limb) -> Self {
        let (biased, fraction) = ((x.to_bits() >> 52 & 0x7ff) as i64, x.to_bits() & ((1 << 52) - 1));
        let mantissa = fraction | Limb::from(biased != 0) << 52;
        if mantissa == 0 {
            return Self::default();
        }
        *limb = mantissa << mantissa.leading_zeros();
        let exponent = biased.max(1) - 1075 + 64 - i64::from(mantissa.leading_zeros());
        Self { limbs: std::slice::from_ref(limb), exponent, negative: x.is_sign_negative() }
    }
}

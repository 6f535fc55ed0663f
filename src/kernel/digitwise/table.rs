//! Digits as doubles, from which vector instructions sum four columns at once, exactly.

use super::digits::{BLOCK, Digit};
use crate::kernel::limbs::Limb;

/// With at most this many digits, the sums of the split products fit their 64-bit lanes.
pub const MAX_DIGITS: usize = 512;

/// A row of doubles, as bits, for each component of a digit. A digit that has not been set is 0.
pub struct Table<'a> {
    rows: [&'a mut [Limb]; 3],
    /// Has a bit set as high as the size of any digit.
    peak: u128,
}

impl<'a> Table<'a> {
    /// The zeroed limbs that a table of `count` digits takes.
    pub const fn limbs(count: usize) -> usize {
        3 * (count + BLOCK)
    }

    #[inline(always)]
    pub fn new(limbs: &'a mut [Limb]) -> Self {
        let len = limbs.len() / 3;
        assert!(len <= MAX_DIGITS + BLOCK);
        let (re, rest) = limbs.split_at_mut(len);
        let (im, sum) = rest.split_at_mut(len);
        Self { rows: [re, im, &mut sum[..len]], peak: 0 }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, k: usize, digit: Digit) {
        self.peak |= digit.size();
        for (row, component) in self.rows.iter_mut().zip(digit.0) {
            row[k] = (component as f64).to_bits();
        }
    }

    /// For each column from k on, the sum of x_i·y_j over 0 < i < k, or `None` if there is no quick exact way.
    /// Without `y` it is the column of x², from the digits that are set.
    #[inline(always)]
    pub fn columns(&self, y: Option<&Table>, k: usize) -> Option<[[i128; 2]; BLOCK]> {
        let fits = match y {
            Some(y) => self.peak >> 52 == 0 && y.peak >> 49 == 0,
            None => self.peak >> 50 == 0,
        };
        #[cfg(target_arch = "x86_64")]
        if fits && crate::kernel::cpu::has_vector_unit() {
            // SAFETY: the processor has AVX2 and FMA.
            let [re_high, im_high, re_low, im_low] = unsafe { avx2::columns(self, y, k) };
            let join = |high: i64, low: i64| (i128::from(high) << avx2::SPLIT) + i128::from(low);
            return Some(std::array::from_fn(|t| [join(re_high[t], re_low[t]), join(im_high[t], im_low[t])]));
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = (fits, k);
        None
    }
}

/// An integer product p with |p| < 2^101 splits exactly, in any rounding mode. The fused sum h = p + `HIGH` has
/// the exponent of `HIGH`, so its bits count units of 2^50. What that rounding lost is under 2^50, and the fused
/// sum p + (`HIGH` + `LOW` − h) holds it in the low bits of `LOW`. The bits are added up as integers.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::{BLOCK, Table};
    use crate::kernel::double::power_of_two;
    use std::arch::x86_64::*;

    pub const SPLIT: i64 = 50;
    const HIGH: f64 = 1.5 * power_of_two(52 + SPLIT);
    const LOW: f64 = 1.5 * power_of_two(52);

    /// The high parts of the real and of the imaginary sums, and then the low parts.
    #[target_feature(enable = "avx2,fma")]
    pub fn columns(x: &Table, y: Option<&Table>, k: usize) -> [[i64; BLOCK]; 4] {
        let end = if y.is_some() { k } else { k / 2 };
        let right = y.unwrap_or(x);
        assert!(k >= BLOCK && k <= x.rows[0].len() && k + BLOCK <= right.rows[0].len());
        let [mut highs, mut lows] = [[_mm256_setzero_si256(); 3]; 2];
        // A closure would not be inlined.
        macro_rules! add_products {
            ($i:expr $(, $weights:expr)?) => {
                for j in 0..3 {
                    // SAFETY: 0 < i < k, and the rows of a table have one length, which was checked.
                    let (a, b) = unsafe {
                        let (a, b) = (x.rows[j].as_ptr().add($i), right.rows[j].as_ptr().add(k - $i));
                        (_mm256_set1_pd(f64::from_bits(*a)), _mm256_loadu_pd(b.cast()))
                    };
                    $(let a = _mm256_mul_pd(a, $weights);)?
                    let high = _mm256_fmadd_pd(a, b, _mm256_set1_pd(HIGH));
                    let low = _mm256_fmadd_pd(a, b, _mm256_sub_pd(_mm256_set1_pd(HIGH + LOW), high));
                    highs[j] = _mm256_add_epi64(highs[j], _mm256_castpd_si256(high));
                    lows[j] = _mm256_add_epi64(lows[j], _mm256_castpd_si256(low));
                }
            };
        }
        let mut terms = end as u64 - 1;
        if y.is_some() {
            for i in 1..end {
                add_products!(i);
            }
        } else {
            // A product of two digits occurs twice, and a square once. The newest digits are read last.
            for i in (1..end).rev() {
                add_products!(i);
            }
            for j in 0..3 {
                (highs[j], lows[j]) =
                    (_mm256_add_epi64(highs[j], highs[j]), _mm256_add_epi64(lows[j], lows[j]));
            }
            add_products!(end, _mm256_setr_pd(1.0, 2.0, 2.0, 2.0));
            add_products!(end + 1, _mm256_setr_pd(0.0, 0.0, 1.0, 2.0));
            terms = 2 * terms + 2;
        }
        let parts = [
            complex(highs, HIGH.to_bits().wrapping_mul(terms)),
            complex(lows, LOW.to_bits().wrapping_mul(terms)),
        ];
        // SAFETY: both types are 128 bytes of plain data.
        unsafe { std::mem::transmute(parts) }
    }

    /// The real and the imaginary part from the sums of each component, which are all too large by `bias`.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn complex([ac, bd, cross]: [__m256i; 3], bias: u64) -> [__m256i; 2] {
        let cross = _mm256_add_epi64(cross, _mm256_set1_epi64x(bias as i64));
        [_mm256_sub_epi64(ac, bd), _mm256_sub_epi64(cross, _mm256_add_epi64(ac, bd))]
    }
}

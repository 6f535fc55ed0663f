//! Straight-line products for the commonest short case: operands and output of one length.

use super::columns::{Columns, Diagonal, Merger, empty};
use super::digits::{balance, block};
use super::pairs::{Accumulator, Block, LOW_MAGIC};
use super::release::release;
use super::{Shape, Tops, looks_negative, with_signs};
use crate::kernel::arch::unroll;
use crate::kernel::limbs::Limb;
use std::arch::x86_64::*;
use std::hint::select_unpredictable;
use std::mem::MaybeUninit;
use std::ops::RangeInclusive;

/// The lengths that have straight-line code. Longer code gains little.
pub const UNROLLED_LIMBS: RangeInclusive<usize> = 7..=21;

/// No diagonal here has more than eight pairs.
const ACCUMULATOR: Accumulator = Accumulator::SIGNED;

/// Calls a function with the number of blocks `P` of each operand, and `Q` = `P` + 1 of the columns.
macro_rules! by_blocks {
    ($len:ident, $function:ident $arguments:tt) => {
        match $len.div_ceil(3) {
            3 => $function::<3, 4> $arguments,
            4 => $function::<4, 5> $arguments,
            5 => $function::<5, 6> $arguments,
            6 => $function::<6, 7> $arguments,
            _ => $function::<7, 8> $arguments,
        }
    };
}

/// Like [`super::mul_high`], with an output as long as each operand.
#[target_feature(enable = "avx2,fma,bmi2")]
pub fn mul_high(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> u64 {
    let len = out.len();
    assert!(UNROLLED_LIMBS.contains(&len) && a.len() == len && b.len() == len);
    by_blocks!(len, multiply_real(out, a, b));
    Shape::new(len, len, len).error(1)
}

#[inline]
#[target_feature(enable = "avx2,fma,bmi2")]
fn multiply_real<const P: usize, const Q: usize>(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let mut room = MaybeUninit::uninit();
    let ab = diagonals::<P>(&mut room, &cut(a), &cut(b));
    release(out, merge::<Q>(1, |k, r| ab[k][r]).iter().copied());
}

/// Like [`super::complex_mul_high`], with an output as long as each operand.
#[inline]
#[target_feature(enable = "avx2,fma,bmi2")]
pub fn complex_mul_high([re, im]: [&mut [Limb]; 2], x: [&[Limb]; 2], y: [&[Limb]; 2]) -> ([bool; 2], u64) {
    let len = re.len() - 1;
    assert!(UNROLLED_LIMBS.contains(&len) && [x[0], x[1], y[0], y[1]].iter().all(|part| part.len() == len));
    let outputs = [&mut re[..len], &mut im[..len]];
    let tops = by_blocks!(len, multiply_complex(outputs, x, y));
    (with_signs(re, im, tops), Shape::new(len, len, len).error(2))
}

#[inline]
#[target_feature(enable = "avx2,fma,bmi2")]
fn multiply_complex<const P: usize, const Q: usize>(
    [re, im]: [&mut [Limb]; 2],
    x: [&[Limb]; 2],
    y: [&[Limb]; 2],
) -> Tops {
    let (a, b) = (cut::<P>(x[0]), cut::<P>(x[1]));
    let flipped = looks_negative(x, y);
    let (mut first, mut second, mut third) =
        (MaybeUninit::uninit(), MaybeUninit::uninit(), MaybeUninit::uninit());
    let (mut left, mut right) = (a, b);
    let columns: [[Columns; Q]; 2] = if std::ptr::eq(x[0], y[0]) && std::ptr::eq(x[1], y[1]) {
        let (mut excess, sign) =
            (_mm256_setzero_pd(), _mm256_set1_pd(f64::from_bits(u64::from(flipped) << 63)));
        for k in 0..P {
            left[k] = balance(_mm256_add_pd(a[k], b[k]), &mut excess, k + 1 == P);
            right[k] = _mm256_xor_pd(_mm256_sub_pd(a[k], b[k]), sign);
        }
        let (ab, real) = (diagonals(&mut first, &a, &b), diagonals(&mut second, &left, &right));
        [merge(1, |k, r| real[k][r]), merge(2, |k, r| _mm256_add_epi64(ab[k][r], ab[k][r]))]
    } else {
        let (c, d) = (cut::<P>(y[0]), cut::<P>(y[1]));
        for k in 0..P {
            (left[k], right[k]) = (_mm256_sub_pd(a[k], b[k]), _mm256_sub_pd(c[k], d[k]));
        }
        let (ac, bd) = (diagonals(&mut first, &a, &c), diagonals(&mut second, &b, &d));
        let mixed = diagonals(&mut third, &left, &right);
        let (larger, smaller) = select_unpredictable(flipped, (bd, ac), (ac, bd));
        [
            merge(0, |k, r| _mm256_sub_epi64(larger[k][r], smaller[k][r])),
            merge(1, |k, r| _mm256_sub_epi64(_mm256_add_epi64(ac[k][r], bd[k][r]), mixed[k][r])),
        ]
    };
    let [real, imaginary] = &columns;
    Tops { flipped, re: release(re, real.iter().copied()), im: release(im, imaginary.iter().copied()) }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn cut<const P: usize>(limbs: &[Limb]) -> [Block; P] {
    let (lowest, whole) = limbs.split_at(limbs.len() - 3 * (P - 1));
    let mut blocks = [block(limbs, lowest.len()); P];
    for k in 1..P {
        blocks[k] = block(&whole[3 * (k - 1)..], 3);
    }
    blocks
}

/// The upper `P` diagonals of a product, by the steps of [`super::pairs::sum_pairs`].
#[inline(never)]
#[target_feature(enable = "avx2,fma")]
fn diagonals<'a, const P: usize>(
    out: &'a mut MaybeUninit<[Diagonal; P]>,
    a: &[Block; P],
    b: &[Block; P],
) -> &'a [Diagonal; P] {
    unroll!(DIAGONAL, {
        if const { DIAGONAL / P == 0 } {
            let (mut high, mut low) =
                ([_mm256_set1_pd(ACCUMULATOR.high_magic); 4], [_mm256_set1_pd(LOW_MAGIC); 4]);
            unroll!(K, {
                if const { (DIAGONAL + K) / P == 0 } {
                    // SAFETY: it is a reference. Volatile reads keep the compiler from spilling copies.
                    let block = unsafe { std::ptr::read_volatile(&b[P - 1 - K]) };
                    for r in 0..4 {
                        // SAFETY: a block is four doubles.
                        let digit =
                            unsafe { (&raw const a[DIAGONAL + K]).cast::<f64>().add(r).read_volatile() };
                        let digit = _mm256_set1_pd(digit);
                        let next = _mm256_fmadd_pd(digit, block, high[r]);
                        low[r] = _mm256_add_pd(
                            low[r],
                            _mm256_fmadd_pd(digit, block, _mm256_sub_pd(high[r], next)),
                        );
                        high[r] = next;
                    }
                }
            });
            let both =
                |r: usize| _mm256_add_epi64(_mm256_castpd_si256(low[r]), _mm256_castpd_si256(high[r - 1]));
            let sums = [_mm256_castpd_si256(low[0]), both(1), both(2), both(3), _mm256_castpd_si256(high[3])];
            // SAFETY: DIAGONAL < P.
            unsafe { out.as_mut_ptr().cast::<Diagonal>().add(DIAGONAL).write(sums) };
        }
    });
    // SAFETY: `unroll!` reaches 6, so all `P` ≤ 7 diagonals were written.
    unsafe { out.assume_init_ref() }
}

/// The columns of `Q` − 1 diagonals, whose entries hold the magic numbers `magic_count` times.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn merge<const Q: usize>(magic_count: usize, entry: impl Fn(usize, usize) -> __m256i) -> [Columns; Q] {
    let mut nothing = [_mm256_setzero_si256(); 5];
    for (sum, magic) in nothing.iter_mut().zip(empty(ACCUMULATOR)) {
        for _ in 0..magic_count {
            *sum = _mm256_add_epi64(*sum, magic);
        }
    }
    let (mut merger, mut columns) = (Merger::new(nothing), [nothing[0]; Q]);
    for (k, columns) in columns[..Q - 1].iter_mut().enumerate() {
        *columns = merger.next([entry(k, 0), entry(k, 1), entry(k, 2), entry(k, 3), entry(k, 4)]);
    }
    columns[Q - 1] = merger.next(nothing);
    columns
}

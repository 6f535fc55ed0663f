//! Every product against GMP's exact one, on the portable path and on the fastest.

use super::*;
use crate::kernel::testing::*;
use rug::Integer;

fn check_real(len: usize, a: &[Limb], b: &[Limb]) {
    for path in paths() {
        check_product(len, a, b, |out| real::mul_high(path, out, a, b));
    }
}

fn exact_product(x: Parts, y: Parts) -> [Integer; 2] {
    let [[a, b], [c, d]] = [x, y].map(|z| [integer(z.re, z.negative[0]), integer(z.im, z.negative[1])]);
    [Integer::from(&a * &c) - &b * &d, a * d + b * c]
}

fn check_complex(len: usize, x: Parts, y: Parts) {
    let exact = exact_product(x, y);
    for path in paths() {
        let (mut re, mut im) = (Guarded::blank(len + 1), Guarded::blank(len + 1));
        let Outcome { negative, error } = complex::mul_high(path, &mut re, &mut im, x, y);
        for (k, part) in [re, im].iter().enumerate() {
            assert_within(integer(part, negative[k]), &exact[k], error, len, [x.re.len(), y.re.len()]);
        }
    }
}

/// The real and the complex product of `x` and `y`, and the squares of `x`.
fn check_all(operands: &mut Operands, len: usize, x: [Vec<Limb>; 2], y: [Vec<Limb>; 2]) {
    let [x, y] = [&x, &y].map(|[re, im]| Parts { re, im, negative: operands.signs() });
    for other in [x, y] {
        check_real(len, x.re, other.re);
        check_complex(len, x, other);
    }
}

fn check_shape(operands: &mut Operands, len: usize, x_len: usize, y_len: usize) {
    let [x, y] = [x_len, y_len].map(|len| [operands.any(len), operands.any(len)]);
    check_all(operands, len, x, y);
}

#[test]
fn every_short_shape() {
    let mut operands = Operands(1);
    for x_len in 1..=26 {
        for y_len in 1..=26 {
            for len in 1..=x_len + y_len + 2 {
                check_shape(&mut operands, len, x_len, y_len);
            }
        }
    }
}

/// Each method at lengths far from those at which the thresholds choose it.
#[test]
fn each_method_on_every_small_shape() {
    let mut operands = Operands(13);
    for (x_len, y_len, len) in shapes(1..=14) {
        let [a, b, c, d] = [x_len, x_len, y_len, y_len].map(|len| operands.guarded(len));
        let (x, y, longest) = ([&*a, &*b], [&*c, &*d], 1 + operands.below(8));
        check_product(len, &a, &c, |out| gmp::mul_high(out, &a, &c));
        for path in paths() {
            check_product(len, &a, &c, |out| basecase::mul_high(path, out, &a, &c));
            check_product(len, &a, &c, |out| {
                pieces::mul_high(out, [&a, &c], longest, &|out, x, y| real::mul_high(path, out, x, y))
            });
            for method in [complex::three_products, complex::four_products] {
                check_complex_product(len, [x, y], |[re, im]| method(path, re, im, x, y).split());
            }
            if x_len == y_len {
                check_product(len, &a, &a, |out| gmp::mul_high(out, &a, &a));
                check_complex_product(len, [x, x], |[re, im]| complex::two_products(path, re, im, x).split());
            }
        }
    }
}

impl Outcome {
    fn split(self) -> ([bool; 2], u64) {
        (self.negative, self.error)
    }
}

fn check_short<const N: usize>(operands: &mut Operands) {
    let [a, b, c, d]: [[Limb; N]; 4] = [0; 4].map(|_| operands.any(N).try_into().unwrap());
    check_product(N, &a, &b, |out| {
        out.copy_from_slice(&short::mul_high(&a, &b));
        N as u64 + 1
    });
    let square = ([&a[..], &b], short::complex_square([&a, &b]));
    for (y, (real, negative, (imaginary, carry))) in
        [([&c[..], &d], short::complex_mul([&a, &b], [&c, &d])), square]
    {
        check_complex_product(N, [[&a, &b], y], |[re, im]| {
            re.copy_from_slice(&[&real[..], &[0]].concat());
            im.copy_from_slice(&[&imaginary[..], &[carry]].concat());
            ([negative, false], short::complex_error(N))
        });
    }
    let (modulus, shift) = (64 * N as u32, operands.below(64) as u32);
    let [x, y] = [&a, &b].map(|x| integer(x, false));
    assert_eq!(integer(&short::sum(a, &b, false), false), (x.clone() + &y).keep_bits(modulus));
    assert_eq!(integer(&short::sum(a, &b, true), false), (x.clone() - &y).keep_bits(modulus));
    let (limbs, top) = short::shifted(&a, shift);
    assert_eq!(integer(&[&limbs[..], &[top]].concat(), false), x << shift);
}

#[test]
fn unrolled_products_of_every_length() {
    let mut operands = Operands(14);
    macro_rules! lengths {
        ($($len:literal)*) => { $((0..300).for_each(|_| check_short::<$len>(&mut operands));)* };
    }
    lengths!(1 2 3 4 5 6 7 8 9 10 11);
}

#[test]
fn every_length_across_the_thresholds() {
    let mut operands = Operands(2);
    for n in 20..=300 {
        for (len, y_len) in [(n, n), (n + 1, n), (2 * n - 1, n), (2 * n, n), (n, n / 2), (n / 2, n), (n, 2)] {
            check_shape(&mut operands, len, n, y_len);
        }
        let ones = || [vec![Limb::MAX; n], vec![Limb::MAX; n]];
        check_all(&mut operands, n, ones(), ones());
    }
}

#[test]
fn both_sides_of_each_change_of_transform() {
    let mut operands = Operands(8);
    for n in crate::kernel::transform::boundaries(9000).flat_map(|n| [n - 1, n]) {
        let [x, y] = [0; 2].map(|_| [operands.random(n), operands.random(n)]);
        check_all(&mut operands, n, x.clone(), y.clone());
        check_all(&mut operands, 2 * n, x, y);
    }
}

#[test]
fn short_operands_that_fill_the_output() {
    let mut operands = Operands(9);
    for len in (7..=22).cycle().take(5000) {
        let [x_len, y_len] = [0; 2].map(|_| len + operands.below(2));
        check_shape(&mut operands, len, x_len, y_len);
    }
}

#[test]
fn parts_that_nearly_cancel() {
    let mut operands = Operands(10);
    for n in 2..=130 {
        let [x, y] = [0; 2].map(|_| {
            let mut parts = [(); 2].map(|()| vec![operands.limb()]);
            let shared = operands.random(n - 1);
            parts.iter_mut().for_each(|part| part.extend(&shared));
            parts
        });
        check_all(&mut operands, n, x, y);
    }
}

#[test]
fn random_shapes() {
    let mut operands = Operands(3);
    for _ in 0..1500 {
        let [x_len, y_len] = [0; 2].map(|_| {
            let scale = 16 << operands.below(8);
            1 + operands.below(scale)
        });
        let len = 1 + operands.below(x_len + y_len + 2);
        check_shape(&mut operands, len, x_len, y_len);
    }
}

#[test]
fn a_square_of_one_slice_with_other_signs_is_a_product() {
    let mut operands = Operands(4);
    for n in [8, 30, 200] {
        let (re, im) = (&operands.random(n), &operands.random(n));
        for signs in 0..4 {
            let x = Parts { re, im, negative: [false, false] };
            check_complex(n, x, Parts { negative: [signs & 1 == 1, signs & 2 == 2], ..x });
            check_complex(n, x, Parts { re: im, im: re, negative: [signs & 1 == 1, signs & 2 == 2] });
        }
    }
}

#[test]
fn blocks_at_the_limits_of_their_sums() {
    let mut operands = Operands(7);
    for n in 7..=100 {
        let mut tiny = vec![0; n];
        (tiny[0], tiny[n - 1]) = (1, 1);
        // Digits of 2^47, and odd digits times those, make the largest low halves.
        let parts = [vec![Limb::MAX; n], tiny, extreme_digits(n, 48, false), extreme_digits(n, 48, true)];
        for _ in 0..24 {
            let [x, y] = [0; 2].map(|_| [0; 2].map(|_| parts[operands.below(4)].clone()));
            let len = n + operands.below(2) * n;
            check_all(&mut operands, len, x, y);
        }
    }
}

#[test]
fn extreme_digits_of_every_width() {
    let mut operands = Operands(5);
    for n in [65, 129, 257, 600, 1025, 4097] {
        for bits in 8..=22 {
            for alternating in [false, true] {
                let pair = || [0; 2].map(|_| extreme_digits(n, bits, alternating));
                check_all(&mut operands, 2 * n, pair(), pair());
            }
        }
    }
}

/// How often the prepared operand served, of two paths.
fn check_prepared(len: usize, x: Parts, y: Parts) -> usize {
    let exact = exact_product(x, y);
    let served = paths().map(|path| {
        let (mut re, mut im) = (Guarded::blank(len + 1), Guarded::blank(len + 1));
        let sizes = [y.re.len(), x.re.len() + y.re.len(), len];
        let Outcome { negative, error } =
            prepared::with_prepared_on(path, x, sizes, |prepared| prepared?.mul_high(&mut re, &mut im, y))?;
        for (k, part) in [re, im].iter().enumerate() {
            assert_within(integer(part, negative[k]), &exact[k], error, len, [x.re.len(), y.re.len()]);
        }
        Some(())
    });
    served.iter().flatten().count()
}

/// Moves the product by the largest amounts allowed and by tiny ones, and expects those back.
fn check_residual(operands: &mut Operands, x: Parts, y: Option<Parts>) -> usize {
    let (exact, partner) = (exact_product(x, y.unwrap_or(x)), y.unwrap_or(x).re.len());
    let served = paths().map(|path| {
        prepared::with_prepared_on(path, x, [partner, x.re.len().max(partner) + 3, 0], |prepared| {
            let (len, start) = (prepared?.residual_limbs(), operands.below(200));
            let shift = [3, 64 * len - 70, 64 * len - 64][operands.below(3)];
            let wanted = operands.signs().map(|negative| integer(&operands.any(len - 1), negative) >> shift);
            let near = [0, 1].map(|j| Integer::from(&exact[j] - &wanted[j]) << start);
            let [re, im] = near.each_ref().map(Integer::as_limbs);
            let near = Parts { re, im, negative: near.each_ref().map(Integer::is_negative) };
            let (mut re, mut im) = (Guarded::blank(len), Guarded::blank(len));
            let negative = prepared?.residual([&mut re, &mut im], y, near, start as i64)?;
            assert!([integer(&re, negative[0]), integer(&im, negative[1])] == wanted, "{partner} limbs");
            Some(())
        })
    });
    served.iter().flatten().count()
}

#[test]
fn prepared_operands_and_residuals() {
    let (mut operands, mut served, mut tried) = (Operands(11), [0; 3], 0);
    // A residual is as long as one operand, so its plan changes at twice the lengths.
    let changes = crate::kernel::transform::boundaries(2500).flat_map(|n| [n - 1, n, 2 * n - 5, 2 * n - 3]);
    for n in changes.chain(48..200).filter(|&n| n >= 48) {
        let partner = [n, n / 2 + 24, 2 * n][operands.below(3)];
        let [x, y] = [n, partner].map(|len| [operands.any(len), operands.any(len)]);
        let [x, y] = [&x, &y].map(|[re, im]| Parts { re, im, negative: operands.signs() });
        served[0] += check_prepared([n.max(partner), n + partner, n + partner + 2][operands.below(3)], x, y);
        served[1] += check_residual(&mut operands, x, Some(y));
        served[2] += check_residual(&mut operands, x, None);
        tried += 2;
    }
    assert!(served.iter().all(|&count| 2 * count > tried), "{served:?} of {tried}");
}

/// Just past a change of plan, from no wrapped limb to the most that pay, with outputs down to the shortest.
#[test]
fn products_and_residuals_that_wrap_round() {
    let (mut operands, mut wrapped) = (Operands(16), 0);
    let changes = crate::kernel::transform::boundaries(700).filter(|&n| n > 90);
    for n in changes.flat_map(|n| [n, n + 1, n + n / 40, n + n / 16]) {
        let [x, y] = [n, n + operands.below(2)].map(|len| [operands.any(len), operands.any(len)]);
        let mut out = [vec![0; n + 2], vec![0; n + 2]];
        let (out, [a, b]) = (out.each_mut().map(Vec::as_mut_slice), [&x, &y].map(|[re, im]| [&re[..], im]));
        wrapped +=
            usize::from(crate::kernel::transform::wrapped_mul_high(Path::fastest(), out, a, b).is_some());
        let [x, y] = [&x, &y].map(|[re, im]| Parts { re, im, negative: operands.signs() });
        for len in [n + 1, 2 * n - 1 - operands.below(n / 6)] {
            check_complex(len, x, y);
            check_prepared(len, x, y);
        }
        let long = [operands.random(2 * n), operands.random(2 * n)];
        let long = Parts { re: &long[0], im: &long[1], negative: operands.signs() };
        check_residual(&mut operands, long, Some(x));
        check_residual(&mut operands, x, Some(long));
    }
    assert!(wrapped > 10, "{wrapped}");
}

#[test]
fn a_prepared_operand_refuses_digits_that_are_too_large() {
    let mut refused = 0;
    for (n, bits) in (100..400).step_by(7).flat_map(|n| (17..=20).map(move |bits| (n, bits))) {
        let limbs = &extreme_digits(n, bits, false);
        let x = Parts { re: limbs, im: limbs, negative: [false; 2] };
        refused += 2 - check_prepared(2 * n, x, x);
    }
    assert!(refused > 0);
}

#[test]
fn long_products_while_the_caches_are_freed() {
    std::thread::scope(|scope| {
        let workers = [9000, 16385, 70_000].map(|n| {
            scope.spawn(move || {
                let mut operands = Operands(n as u64);
                let [x, y] = [0; 2].map(|_| [operands.random(n), operands.random(n)]);
                check_all(&mut operands, n, x, y);
            })
        });
        while !workers.iter().all(|worker| worker.is_finished()) {
            free_caches();
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
    });
}

#[test]
#[ignore = "needs gigabytes; scripts/audits/long runs it"]
fn the_longest_complex_products() {
    let mut operands = Operands(6);
    for n in [thresholds::COMPLEX_TRANSFORM_UP_TO / 2, 2_000_000] {
        let [a, b, c, d] = [0; 4].map(|_| operands.random(n));
        let [x, y] = [(&a, &b), (&c, &d)].map(|(re, im)| Parts { re, im, negative: operands.signs() });
        check_complex(n, x, y);
    }
}

/// The largest digits make the longest transform that is ever planned. One limb more is taken in pieces.
#[test]
#[ignore = "needs gigabytes; scripts/audits/long runs it"]
fn the_longest_real_products() {
    let n = thresholds::REAL_TRANSFORM_UP_TO / 2;
    let (extreme, random) = (extreme_digits(n, 10, false), Operands(15).random(n + 1));
    for a in [&extreme, &random] {
        check_product(a.len() + n, a, &extreme, |out| mul_high(out, a, &extreme));
    }
}

#[test]
fn any_digits_have_a_plan_up_to_the_longest_transforms() {
    assert!(crate::kernel::transform::always_has_plan(thresholds::REAL_TRANSFORM_UP_TO, false));
    assert!(crate::kernel::transform::always_has_plan(thresholds::COMPLEX_TRANSFORM_UP_TO, true));
    assert!(!crate::kernel::transform::always_has_plan(4 * thresholds::REAL_TRANSFORM_UP_TO, false));
}

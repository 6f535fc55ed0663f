//! Every product against GMP's exact one, on the portable path and on the fastest.

use super::*;
use rug::Integer;
use rug::integer::Order;

/// A seeded source of operands.
struct Operands(u64);

impl Operands {
    fn limb(&mut self) -> Limb {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 ^ self.0 >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
    }

    fn below(&mut self, end: usize) -> usize {
        self.limb() as usize % end
    }

    fn random(&mut self, len: usize) -> Vec<Limb> {
        (0..len).map(|_| self.limb()).collect()
    }

    /// Random limbs, or one of the patterns that strain carries, trimming and the transform.
    fn any(&mut self, len: usize) -> Vec<Limb> {
        let (mut limbs, split) = (self.random(len), self.below(len));
        match self.below(16) {
            0 | 1 => limbs.fill(Limb::MAX),
            2 => limbs[..split].fill(0),
            3 => limbs[split..].fill(0),
            4 => {
                limbs.iter_mut().for_each(|limb| *limb = if *limb % 8 == 0 { 1 << (*limb >> 58) } else { 0 })
            }
            5 => limbs.iter_mut().for_each(|limb| *limb = (*limb % 2).wrapping_neg()),
            6 => limbs[..len - 1].fill(0),
            7 => limbs = extreme_digits(len, 12 + self.below(11), self.below(2) == 0),
            _ => {}
        }
        limbs
    }

    fn signs(&mut self) -> [bool; 2] {
        [self.below(2) == 0, self.below(2) == 0]
    }
}

/// An integer whose balanced digits of this width are all of about the largest size, and of one sign or of
/// alternating signs.
fn extreme_digits(len: usize, bits: usize, alternating: bool) -> Vec<Limb> {
    let bit = |j: usize| (j % bits == bits - 1) != (alternating && j / bits % 2 == 1);
    (0..len).map(|limb| (0..64).map(|j| Limb::from(bit(64 * limb + j)) << j).sum()).collect()
}

fn integer(limbs: &[Limb], negative: bool) -> Integer {
    let magnitude = Integer::from_digits(limbs, Order::Lsf);
    if negative { -magnitude } else { magnitude }
}

/// `exact` has `whole` limbs after the point, and `computed` has `len`.
fn assert_within(computed: Integer, exact: &Integer, error: u64, len: usize, lengths: [usize; 2]) {
    let whole = lengths[0] + lengths[1];
    assert!(error < 512 && (len < whole || error == 0), "error {error} for {lengths:?} to {len} limbs");
    let (up, down) = (64 * whole.saturating_sub(len), 64 * len.saturating_sub(whole));
    let distance = ((computed << up) - (exact.clone() << down)).abs();
    assert!(distance <= Integer::from(error) << up, "wrong product of {lengths:?} to {len} limbs");
}

fn check_real(len: usize, a: &[Limb], b: &[Limb]) {
    let exact = integer(a, false) * integer(b, false);
    for path in [Path::PORTABLE, Path::fastest()] {
        let mut out = vec![0xdead; len];
        let error = real::mul_high(path, &mut out, a, b);
        assert_within(integer(&out, false), &exact, error, len, [a.len(), b.len()]);
    }
}

fn exact_product(x: Parts, y: Parts) -> [Integer; 2] {
    let [[a, b], [c, d]] = [x, y].map(|z| [integer(z.re, z.negative[0]), integer(z.im, z.negative[1])]);
    [Integer::from(&a * &c) - &b * &d, a * d + b * c]
}

fn check_complex(len: usize, x: Parts, y: Parts) {
    let exact = exact_product(x, y);
    for path in [Path::PORTABLE, Path::fastest()] {
        let (mut re, mut im) = (vec![0xdead; len + 1], vec![0xdead; len + 1]);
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
        for bits in 15..=22 {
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
    let served = [Path::PORTABLE, Path::fastest()].map(|path| {
        let (mut re, mut im) = (vec![0xdead; len + 1], vec![0xdead; len + 1]);
        let sizes = [y.re.len(), x.re.len() + y.re.len()];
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
    let served = [Path::PORTABLE, Path::fastest()].map(|path| {
        prepared::with_prepared_on(path, x, [partner, x.re.len().max(partner) + 3], |prepared| {
            let (len, start) = (prepared?.residual_limbs(), operands.below(200));
            let shift = [3, 64 * len - 70, 64 * len - 64][operands.below(3)];
            let wanted = operands.signs().map(|negative| integer(&operands.any(len - 1), negative) >> shift);
            let near = [0, 1].map(|j| Integer::from(&exact[j] - &wanted[j]) << start);
            let [re, im] = near.each_ref().map(Integer::as_limbs);
            let near = Parts { re, im, negative: near.each_ref().map(Integer::is_negative) };
            let (mut re, mut im) = (vec![0xdead; len], vec![0xdead; len]);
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
fn a_short_factor_on_an_axis_meets_a_long_operand_in_pieces() {
    let (mut operands, mut served) = (Operands(12), 0);
    for turn in 0..150 {
        let short = thresholds::UNBALANCED_FROM + operands.below(60);
        let long = thresholds::PIECE_RATIO * short + operands.below(2500);
        let (factor, zero, [re, im]) =
            (operands.any(short), vec![0; short], [0; 2].map(|_| operands.any(long)));
        let len = [long - 9, long, long + 1, long + short / 2, long + short, long + short + 2][turn % 6];
        let (a, b) = if operands.below(2) == 0 { (&factor, &zero) } else { (&zero, &factor) };
        let [x, y] = [(a, b), (&re, &im)].map(|(re, im)| Parts { re, im, negative: operands.signs() });
        check_complex(len, x, y);
        let mut room = vec![0; 2 * (len + 1)];
        let outputs = room.split_at_mut(len + 1).into();
        served += usize::from(unbalanced::mul_high(Path::fastest(), outputs, &factor, [&re, &im]).is_some());
    }
    assert!(served > 90, "{served}");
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
#[ignore = "needs more than a gigabyte"]
fn the_longest_products() {
    let mut operands = Operands(6);
    for n in [thresholds::COMPLEX_TRANSFORM_UP_TO / 2, 2_000_000] {
        let [a, b, c, d] = [0; 4].map(|_| operands.random(n));
        let [x, y] = [(&a, &b), (&c, &d)].map(|(re, im)| Parts { re, im, negative: operands.signs() });
        check_complex(n, x, y);
    }
}

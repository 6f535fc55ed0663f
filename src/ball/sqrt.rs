//! Square roots: the choice of a branch, and the short ones digit by digit.

use super::batch::{self, Batch};
use super::inverse::with_result_limbs;
use super::normalise::Raw;
use super::storage::by_length;
use super::thresholds::{BATCHED_ROOT, DIGITWISE_ROOT};
use super::{Ball, Bits};
use crate::kernel::arch::Path;
use crate::kernel::digitwise::{self, Certificate};
use crate::kernel::double::{ROUND_DOWN, ROUND_UP, power_of_two};
use crate::kernel::limbs::{Limb, with_scratch};
use crate::kernel::runtime;
use std::borrow::Borrow;
use std::hint::select_unpredictable;
use std::sync::OnceLock;

/// A root or a quotient costs about this many products.
pub const ROOT_COST: f64 = 1.8;

/// The first half of the work on a root.
enum Start {
    /// A root of this many limbs is found at once.
    Short(usize),
    /// A branch s of the root to half this precision, and a ball that holds 1/s to a quarter.
    Rough(Bits, Box<(Ball, Ball)>),
}

impl Ball {
    /// A square root that lies in `guide`. If the guide does not tell the two roots apart, the result holds both.
    pub fn sqrt_near(&self, guide: &Self, precision: Bits) -> Self {
        self.root_in_guide(self.some_sqrt(precision), guide)
    }

    /// [`Self::sqrt_near`] of `count` pairs of a square and its guide, shared evenly among the threads.
    ///
    /// Newton's iteration finds the inverse of a root on its way, to a quarter of the precision. It is left in `inverses`,
    /// as far as those go, and holds the inverse of each root of the square that lies in the guide.
    pub fn sqrts_near<'a, S: Borrow<Self> + Send>(
        count: usize,
        pair: impl Fn(usize) -> (S, &'a Self) + Sync,
        inverses: &[OnceLock<Self>],
        precision: Bits,
    ) -> Vec<Self> {
        let time = ROOT_COST * precision.product_nanoseconds();
        if batch::pays(&BATCHED_ROOT, count, precision.limbs()) {
            return batch::map(count, time, |range| {
                let pairs: Batch<_> = range.map(&pair).collect();
                let squares: Batch<&Self> = pairs.iter().map(|(square, _)| square.borrow()).collect();
                let roots = Self::some_sqrts(&squares, precision).into_iter().zip(&pairs);
                roots.map(|(root, (square, guide))| square.borrow().root_in_guide(root, guide)).collect()
            });
        }
        let start = |j: usize| {
            let pair = pair(j);
            (pair.0.borrow().start_root(precision), pair)
        };
        let finish = |j: usize, (start, (square, guide)): (Start, (S, &Self))| {
            let kept = match &start {
                Start::Rough(_, rough) => inverses.get(j).map(|cell| (cell, rough.1.clone())),
                Start::Short(_) => None,
            };
            let root = square.borrow().root_in_guide(square.borrow().finish_root(start), guide);
            if let Some((cell, inverse)) = kept {
                // This product holds 1 or −1, as the guide chose the branch of the inverse or the other one.
                let sign = root.mul(&inverse, Bits(1));
                if !sign.re().may_vanish() {
                    cell.get_or_init(|| inverse.rotated(2 * u32::from(sign.negative[0])));
                }
            }
            root
        };
        runtime::map_in_two_steps(count, time, start, finish)
    }

    /// [`Self::some_sqrt`] of a few balls, side by side where that serves.
    fn some_sqrts(squares: &[&Self], precision: Bits) -> Batch<Option<Self>> {
        let mut roots = Batch::new();
        if let Some(len) = batch::common_length(&BATCHED_ROOT, squares.iter().map(|&x| [x]), precision) {
            let operands = batch::padded(squares).map(|x| (x.limbs.parts(), x.exponent & 1 == 1));
            digitwise::batch::roots(Path::fastest(), len, operands, squares.len(), &mut |j, parts, found| {
                let root = found.map(|found| squares[j].certified_root(parts, found, len));
                roots.push(root.filter(Self::is_finite).or_else(|| squares[j].some_sqrt(precision)));
            });
        }
        roots.extend(squares[roots.len()..].iter().map(|x| x.some_sqrt(precision)));
        roots
    }

    #[inline]
    fn root_in_guide(&self, root: Option<Self>, guide: &Self) -> Self {
        let Some(mut root) = root else { return self.both_roots() };
        let opposite = if root.is_narrow() && guide.is_narrow() {
            // Midpoints at an acute angle, or within rounding of one, have a sum about as long as the longer of
            // them. That is more than the two radii together, so the other root misses the guide.
            let ([a, b], [c, d]) = (root.direction(), guide.direction());
            a * c + b * d < 0.0
        } else {
            let rough = root.shortened(Bits(1));
            let opposite = rough.add(guide, Bits(1)).may_vanish();
            if opposite && rough.sub(guide, Bits(1)).may_vanish() {
                return self.both_roots();
            }
            opposite
        };
        root.rotate(2 * u32::from(opposite));
        root
    }

    /// The square root with a positive real part. If the ball may touch the cut, the result holds both roots.
    pub fn sqrt(&self, precision: Bits) -> Self {
        match self.some_sqrt(precision) {
            Some(root) if root.is_clear_of_imaginary_axis() => {
                let half_turns = u32::from(root.negative[0]);
                root.rotated(2 * half_turns)
            }
            _ => self.both_roots(),
        }
    }

    /// One analytic branch of the square root on the ball, or `None` if the ball is too close to 0.
    #[inline]
    pub fn some_sqrt(&self, precision: Bits) -> Option<Self> {
        self.finish_root(self.start_root(precision))
    }

    #[inline(always)]
    fn start_root(&self, precision: Bits) -> Start {
        let len = self.useful_limbs(precision.limbs());
        if len <= DIGITWISE_ROOT {
            return Start::Short(len);
        }
        let precision = precision.min(Bits::of_limbs(len));
        let half = precision.newton_half();
        Start::Rough(precision, Box::new(self.root_and_inverse(half, half.newton_half())))
    }

    #[inline(always)]
    fn finish_root(&self, start: Start) -> Option<Self> {
        let root = match start {
            Start::Short(len) => self.digitwise_root(len),
            Start::Rough(precision, rough) => self.last_step(*rough, precision),
        };
        root.is_finite().then_some(root)
    }

    /// A disc about 0 that holds both square roots of every point.
    fn both_roots(&self) -> Self {
        Self::around_zero(self.abs_upper().sqrt())
    }

    /// Whether the radius is under a quarter of the modulus of the midpoint.
    #[inline]
    fn is_narrow(&self) -> bool {
        !self.has_zero_midpoint() && self.radius_as_fraction() < 0.125
    }

    /// The fractions of the midpoint cut to 53 bits, times 2^53.
    #[inline]
    fn direction(&self) -> [f64; 2] {
        let tops = self.limbs.tops().map(|top| (top >> 11) as i64);
        [0, 1].map(|j| select_unpredictable(self.negative[j], -tops[j], tops[j]) as f64)
    }

    fn is_clear_of_imaginary_axis(&self) -> bool {
        self.direction()[0].abs() > self.radius_as_fraction() * power_of_two(54) || !self.re().may_vanish()
    }

    /// A branch of the root, or the whole plane.
    pub(super) fn digitwise_root(&self, len: usize) -> Self {
        with_result_limbs!(len, self.root_in())
    }

    #[inline(always)]
    fn root_in(&self, [re, im]: [&mut [Limb]; 2], len: usize) -> Self {
        if self.has_zero_midpoint() {
            return Self::PLANE;
        }
        let found = digitwise::root([re, im], self.limbs.parts(), self.exponent & 1 == 1);
        self.certified_root([re, im], found, len)
    }

    /// The ball about a root of the fractions, which were halved if the exponent is odd.
    #[inline(always)]
    fn certified_root(&self, parts: [&[Limb]; 2], found: Certificate, len: usize) -> Self {
        let halve = self.exponent & 1;
        let scale = power_of_two(-halve);
        let modulus = self.fraction_modulus(0) * ROUND_DOWN * scale;
        let gap = modulus - self.radius_as_fraction() * scale;
        if gap <= 0.0 {
            return Self::PLANE;
        }
        // If s is the root of the midpoint c nearer to r, then |r − s| = |c − r²|/|r + s| and |r + s| ≥ |s|. The
        // binomial series shows that moving c by ρ moves s by at most √|c| − √(|c| − ρ).
        let inherited = self.fraction_radius(found.unit) * scale;
        let size = modulus.sqrt();
        let ulps = (found.remainder / size + inherited / (size + gap.sqrt())) * ROUND_UP;
        if !ulps.is_finite() {
            return Self::PLANE;
        }
        // If (u + iv)² = a + ib, then (v + iu)² = −a + ib and (u − iv)² = a − ib.
        let [u, v] = found.negative;
        let [u, v] = select_unpredictable(self.negative[0], [v, u], [u, v]);
        let unit = found.unit + (self.exponent + halve) / 2;
        let mut root = Self::ZERO;
        let raw = Raw { parts, negative: [u, v != self.negative[1]], unit, ulps };
        root.store_swapped(raw, len, self.negative[0]);
        root
    }
}

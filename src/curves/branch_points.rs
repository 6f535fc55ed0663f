//! The finite branch points: their isolation, and the curve in terms of them.

use crate::ball::polynomial::{evaluate, product};
use crate::ball::roots::{self, Search};
use crate::ball::{Ball, Bits, Upper};
use crate::error::{Error, Result};

/// Discs this sharp leave room for the tree, and let the refinement converge quadratically from its first step.
const SHARP: i64 = 24;
/// log₂ of the largest ratio of two distances between roots. Each bit of it costs a piece of a path.
const MAX_CLOSENESS: u64 = 1 << 14;

/// The curve Y² = `leading`·∏(x − root).
pub struct Factored {
    pub leading: Ball,
    pub roots: Vec<Ball>,
}

impl Factored {
    /// The right side at x, without the factors of the roots in `omitted`.
    pub fn value_without(&self, omitted: &[usize], x: &Ball, precision: Bits) -> Ball {
        let factors = self.others(omitted).map(|root| x.sub_lossless(root));
        product(factors.chain([self.leading.clone()]), precision)
    }

    pub fn others(&self, omitted: &[usize]) -> impl Iterator<Item = &Ball> {
        self.roots.iter().enumerate().filter(move |(k, _)| !omitted.contains(k)).map(|(_, root)| root)
    }
}

/// Disjoint discs, each of which holds one root of F.
pub struct Isolation {
    pub discs: Vec<Ball>,
    sharpness: i64,
    /// The bits by which the coefficients must be more accurate than the roots.
    pub loss: u64,
}

impl Isolation {
    /// Isolates the roots of an exact polynomial, which `f` gives to any precision up to the budget.
    pub fn new(f: impl Fn(Bits) -> Result<Vec<Ball>>, budget: u64) -> Result<Self> {
        let (mut search, mut precision) = (Search::default(), Bits::of_limbs(1));
        let mut is_repeated = None;
        loop {
            let f = f(precision)?;
            precision.make_room(8.0 * f.len() as f64, 0.0)?;
            let mut discs = search.improve(&f, precision);
            if let Some(sharpness) = roots::sharpness(&discs).filter(|&bits| bits >= SHARP) {
                roots::sort(&mut discs, |disc| disc);
                check_closeness(&discs)?;
                discs.iter_mut().for_each(|disc| recognise_short_root(&f, disc));
                // Exact discs say nothing about the loss, and need no refinement.
                let loss = precision.less(sharpness).0 + 12;
                return Ok(Self { discs, sharpness, loss });
            }
            if precision.limbs() == 2 {
                is_repeated = roots::has_repeated_root(&f);
            }
            let limit = if is_repeated == Some(false) { f.len() as u64 * MAX_CLOSENESS } else { budget };
            match is_repeated {
                Some(true) => return Err(singular("has a repeated root")),
                Some(false) if precision.0 > limit => return Err(too_close()),
                None if precision.0 > limit.max(128) => {
                    return Err(singular(&format!(
                        "has a repeated root, or two that a budget of {budget} bits cannot tell apart"
                    )));
                }
                _ => precision = Bits::of_limbs(2 * precision.limbs()),
            }
        }
    }

    /// The same for every polynomial in the balls `f`, which hold the one that these discs belong to.
    pub fn widened(&self, f: &[Ball]) -> Result<Self> {
        let points: Vec<_> = self.discs.iter().map(|disc| disc.clone().midpoint()).collect();
        let mut discs = roots::inclusion_discs(f, &points, Bits(self.loss + 64));
        // Each new disc must hold the old one, to stand for the same root.
        discs
            .iter_mut()
            .zip(&self.discs)
            .for_each(|(disc, old)| disc.widen(old.radius(), Bits(self.loss + 64)));
        let sharpness = roots::sharpness(&discs).ok_or_else(too_wide)?;
        let discs = roots::refine(f, &discs, [sharpness, sharpness.clamp(0, 1 << 20) + 64], self.loss);
        Ok(Self { sharpness: roots::sharpness(&discs).ok_or_else(too_wide)?, discs, loss: self.loss })
    }

    /// The roots, with radii about 2^-precision of their separation, from coefficients that are `loss` bits longer.
    pub fn refined(&self, f: &[Ball], precision: Bits) -> Vec<Ball> {
        roots::refine(f, &self.discs, [self.sharpness, precision.0 as i64], self.loss)
    }
}

/// log₂ of the ratio of the largest modulus or distance of the roots to the least distance, rounded up.
pub fn closeness(discs: &[Ball]) -> u64 {
    let least = (0..discs.len()).map(|j| roots::separation(discs, j).exponent()).min().unwrap_or(0);
    let largest = discs.iter().map(Ball::abs_upper).fold(Upper::ZERO, Upper::max);
    (largest.exponent() + 2 - least).max(0) as u64
}

fn check_closeness(discs: &[Ball]) -> Result<()> {
    if closeness(discs) > MAX_CLOSENESS { Err(too_close()) } else { Ok(()) }
}

/// Makes a root exact if it has at most 32 bits, as an integer or a Gaussian integer usually does.
fn recognise_short_root(f: &[Ball], disc: &mut Ball) {
    let unit = disc.size() - 32;
    let [re, im] = [disc.re(), disc.im()].map(|part| part.scaled(-unit).nearest_integer().scaled(unit));
    let short = re.add_lossless(&im.rotated(1));
    // The discs are far apart, so a root that is this near to one is the root in it.
    if short.sub_lossless(disc).may_vanish() && is_exact_root(f, &short) {
        *disc = short;
    }
}

/// Whether x is proved to be a root.
pub fn is_exact_root(f: &[Ball], x: &Ball) -> bool {
    // No exact Horner step is longer than this, if the exponents are moderate. Longer ones are rounded and prove nothing.
    let length = |x: &Ball| (x.size() - x.resolution()) as u64;
    let bits = Bits(f.len() as u64 * length(x) + f.iter().map(length).max().unwrap_or(0) + MAX_CLOSENESS);
    x.is_exact() && f.iter().all(Ball::is_exact) && evaluate(f, x, bits).is_zero()
}

fn singular(cause: &str) -> Error {
    Error::Domain(format!("the curve is singular: the polynomial f + h^2/4 {cause}"))
}

fn too_close() -> Error {
    Error::Limit(format!("two roots are closer than 2^-{MAX_CLOSENESS} times the largest root"))
}

pub fn too_wide() -> Error {
    Error::Domain(
        "the radii of the coefficients are so wide that the roots cannot be kept apart, and one may be a repeated root"
            .into(),
    )
}

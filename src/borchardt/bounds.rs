//! The polydisc on which a mean is analytic, and its size there.

use super::limit::{MAX_GOOD_STEPS, cluster};
use super::{Sequence, Term, decide, outside};
use crate::ball::matrix::largest;
use crate::ball::{Ball, Bits, Lower, Upper};
use crate::error::Result;

/// Where each entry of the first term moves by less than `radius`, the mean is analytic, and its modulus lies
/// between `lower` and `upper`. For an extended sequence this is the extended mean.
pub struct Analyticity {
    pub radius: Lower,
    pub lower: Lower,
    pub upper: Upper,
}

/// The paper's radius ρ = min_n (m_n/2)·Π_(j<n) √(m_j/(2·M_0 + m_j)), built one step at a time.
struct Radius {
    /// M_0, a bound on every entry of the sequence.
    largest: Upper,
    product: Lower,
    least: Option<Lower>,
}

impl Radius {
    /// Keeps the move of this term under m/2, where no entry is smaller than m. A step stretches such moves by at
    /// most √(2·M_0/m + 1).
    fn include(&mut self, m: Lower) -> Lower {
        let own = (m * self.product).scaled(-1);
        self.product = self.product / (self.largest.scaled(1) / m + Upper::ONE).sqrt();
        *self.least.insert(self.least.map_or(own, |least| least.min(own)))
    }
}

/// The bounds for the mean that continues the square roots of the sequence of [`super::means`].
pub fn analyticity(first: &Term, guides: &[Term]) -> Result<Analyticity> {
    decide(first, Bits(3 * guides.len() as u64 + 160), |mut sequence| {
        let largest = largest(&first.s).max(largest(&first.u));
        let mut radius = Radius { largest, product: Lower::ONE, least: None };
        for guide in guides {
            let entries = sequence.term.s.iter().chain(&sequence.term.u);
            radius.include(entries.map(Ball::abs_lower).reduce(Lower::min).unwrap_or(Lower::ZERO));
            sequence.step(guide)?;
        }
        if !first.u.is_empty() {
            return extended(sequence, radius);
        }
        let margin = sequence.margins()?[0];
        let radius = radius.include(margin);
        let moved = Upper::new(radius.mantissa(), radius.exponent());
        Ok(Analyticity { radius, lower: margin.scaled(-1), upper: largest + moved })
    })
}

/// Goes on to a step n at which s lies within |c|/17 of its average c, and lets it move by |c|/16 more. If u then
/// stays in a half plane at distance a from 0 and under A in modulus, |λ/μ|^(2^-n) lies between 0.65·a/|c| and
/// 1.6·A/|c|, and |μ/c| between 7/8 and 9/8.
fn extended(mut sequence: Sequence, mut radius: Radius) -> Result<Analyticity> {
    for _ in 0..MAX_GOOD_STEPS {
        let (margins, (c, scatter)) = (sequence.margins()?, cluster(&sequence.term.s, sequence.precision));
        if scatter.is_below(Lower::ONE / Upper::of(17.0)) {
            let (mut lower, mut upper) = (margins[1].scaled(-1), largest(&sequence.term.u) * Upper::of(1.5));
            (lower, upper) =
                (lower * Lower::of(0.65) / c.abs_upper(), upper * Upper::of(1.6) / c.abs_lower());
            (0..sequence.index).for_each(|_| (lower, upper) = (lower * lower, upper * upper));
            return Ok(Analyticity {
                radius: radius.include(margins[1].min(c.abs_lower().scaled(-3))),
                lower: lower * c.abs_lower() * Lower::of(0.875),
                upper: upper * c.abs_upper() * Upper::of(1.125),
            });
        }
        radius.include(margins[0].min(margins[1]));
        sequence.step(&Term::default())?;
    }
    Err(outside(sequence.index, "the entries have not come together"))
}

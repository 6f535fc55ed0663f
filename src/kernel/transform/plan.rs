//! The digit width and the length of a transform, and its error bound.

use crate::kernel::arch::MAX_DIGIT_BITS;

/// The narrowest digit that the release of carries supports.
pub const MIN_DIGIT_BITS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    pub bits: usize,
    /// The number of coefficients of a residue at the bottom of the tree, from 3 to 7.
    pub leaf: usize,
    /// The tree has 2^levels leaves, and at least 32.
    pub levels: u32,
}

/// The number of digits of an integer of `limbs` limbs. The last has room for a zero sign bit.
#[inline]
pub fn digit_count(limbs: usize, bits: usize) -> usize {
    64 * limbs / bits + 1
}

impl Plan {
    /// The shortest transform that holds a product of `span` limbs.
    pub fn new(span: usize, bits: usize, complex: bool) -> Self {
        assert!((MIN_DIGIT_BITS..=MAX_DIGIT_BITS).contains(&bits), "operands too long for the transform");
        let digits = digit_count(span, bits);
        // A real product keeps its upper half in the imaginary parts.
        let last = if complex { digits } else { digits.div_ceil(2) }.max(128) - 1;
        let levels = last.ilog2() - 2;
        match (last >> levels) + 1 {
            8 => Self { bits, leaf: 4, levels: levels + 1 },
            // An even number of levels costs little more than the odd number below it.
            6 if levels % 2 == 1 => Self { bits, leaf: 3, levels: levels + 1 },
            leaf => Self { bits, leaf, levels },
        }
    }

    /// The plan with the widest digits that operands with random limbs are likely to pass with.
    #[inline]
    pub fn likely(lengths: [usize; 2], complex: bool) -> Self {
        Self::new(lengths[0] + lengths[1], Self::likely_bits(lengths, complex), complex)
    }

    #[inline]
    pub fn likely_bits(lengths: [usize; 2], complex: bool) -> usize {
        let limbs = ((lengths[0] * lengths[1]) as f64).sqrt() * if complex { 2.0 } else { 1.0 };
        // A digit has the mean square 4^bits/12, and the margin is three deviations for 150 digits. The guess
        // of the error takes 8.3 units for each level.
        let error = 8.3 * f64::from((lengths[0] + lengths[1]).ilog2()) + if complex { 16.0 } else { 8.0 };
        let room = (1u64 << 52) as f64 * 12.0 / 1.2 / 64.0 / (limbs * error);
        // The widest digit with 4^bits/bits ≤ room.
        let room = room as u64;
        (MIN_DIGIT_BITS..=MAX_DIGIT_BITS)
            .rfind(|&bits| 1 << (2 * bits) <= room * bits as u64)
            .unwrap_or(MIN_DIGIT_BITS)
    }

    /// A shorter plan than this one for a complex product of `span` limbs, if it repays a separate product for the limbs
    /// that wrap round. Its modulus has `least` limbs or more.
    #[inline]
    pub fn wrapping(self, span: usize, least: usize) -> Option<Self> {
        let shorter = Self::new(span - span / 14, self.bits, true);
        let wrapped = span.checked_sub(shorter.modulus_limbs())?;
        // In proportion to the cycles of a product: its passes, its leaves, and its cuts and carries.
        let cost = |plan: Self| plan.cells() * (17 * plan.levels as usize + 11 * plan.leaf + 60);
        let pays =
            (cost(shorter) as f64) * (1.0 + 2.5 * (wrapped + 2) as f64 / span as f64) < cost(self) as f64;
        (pays && shorter.levels >= 6 && shorter.modulus_limbs() >= least).then_some(shorter)
    }

    /// From six levels on, a complex product is taken modulo B^this − i, where B is the base of the limbs.
    #[inline]
    pub fn modulus_limbs(self) -> usize {
        self.cells() * self.bits / 16
    }

    pub fn cells(self) -> usize {
        self.leaf << (self.levels - 2)
    }

    /// A rough time for a product, for deciding what is worth a second thread.
    pub fn nanoseconds(self) -> f64 {
        2.5 * self.cells() as f64 * f64::from(self.levels)
    }

    /// The length of a table that holds every node that is split.
    pub fn twiddle_count(self) -> usize {
        1 << (self.levels - 3)
    }

    /// A bound on the error of each coefficient, in units of 2^−53·‖x‖₂·‖y‖₂. It is proved in
    /// docs/internals/multiplication.md.
    fn relative_error(self) -> f64 {
        let transform = 5.52 * f64::from(self.levels / 2) + 4.52 * f64::from(self.levels % 2);
        3.0 * transform + 2.0 * self.leaf as f64 + 5.0
    }

    /// Whether digits with these sums of squares give every coefficient to better than 1/2.
    pub fn is_exact(self, squared_norms: [f64; 2]) -> bool {
        // The margin covers the terms of second order, underflow, and the roundings of this comparison.
        const LIMIT: f64 = 0.999 * (1u64 << 52) as f64;
        let error = self.relative_error();
        error * error * squared_norms[0] * squared_norms[1] < LIMIT * LIMIT
    }
}

//! Theta characteristics.

/// A pair (a, b) of vectors in {0, 1}^g. Coordinate 0 is the most significant of the g bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Characteristic {
    pub a: usize,
    pub b: usize,
}

impl Characteristic {
    /// Output k has the binary digits a₁…a_g b₁…b_g.
    #[inline]
    pub fn from_index(genus: usize, k: usize) -> Self {
        Self { a: k >> genus, b: k & ((1 << genus) - 1) }
    }

    #[inline]
    pub fn index(self, genus: usize) -> usize {
        self.a << genus | self.b
    }

    /// The dot product a·b.
    #[inline]
    pub fn dot(self) -> u32 {
        // The baseline x86-64 has no instruction for this. Digit n of the constant counts the bits of n.
        match self.a & self.b {
            both @ 0..16 => (0x4332_3221_3221_2110_u64 >> (4 * both)) as u32 & 15,
            both => both.count_ones(),
        }
    }

    /// Whether the Taylor coefficients of this degree vanish at z = 0.
    #[inline]
    pub fn vanishes_at_origin(self, degree: usize) -> bool {
        (self.dot() as usize + degree) % 2 == 1
    }
}

/// The bit that holds coordinate `axis`.
#[inline]
pub fn axis_bit(genus: usize, axis: usize) -> usize {
    1 << (genus - 1 - axis)
}

/// Which characteristics are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// All 4^g, in the order of their indices.
    All,
    /// The 2^g with b = 0, in the order of a.
    Column,
    One(Characteristic),
}

impl Selection {
    #[inline]
    pub fn count(self, genus: usize) -> usize {
        match self {
            Self::All => 1 << (2 * genus),
            Self::Column => 1 << genus,
            Self::One(_) => 1,
        }
    }

    /// The characteristic at this position of the output.
    #[inline]
    pub fn at(self, genus: usize, position: usize) -> Characteristic {
        match self {
            Self::All => Characteristic::from_index(genus, position),
            Self::Column => Characteristic { a: position, b: 0 },
            Self::One(characteristic) => characteristic,
        }
    }

    /// The position of a selected characteristic in the output.
    #[inline]
    pub fn position(self, genus: usize, characteristic: Characteristic) -> usize {
        match self {
            Self::All => characteristic.index(genus),
            Self::Column => characteristic.a,
            Self::One(_) => 0,
        }
    }

    #[inline]
    pub fn iter(self, genus: usize) -> impl ExactSizeIterator<Item = Characteristic> {
        (0..self.count(genus)).map(move |position| self.at(genus, position))
    }

    /// How many values of a occur. The length of their range would read the payload that only `One` has, which
    /// valgrind reports.
    #[inline]
    pub fn class_count(self, genus: usize) -> usize {
        if let Self::One(_) = self { 1 } else { 1 << genus }
    }

    /// The position of a value of a among those that occur.
    #[inline]
    pub fn class_position(self, class: usize) -> usize {
        if let Self::One(_) = self { 0 } else { class }
    }

    /// The values of a that occur.
    #[inline]
    pub fn classes(self, genus: usize) -> std::ops::Range<usize> {
        match self {
            Self::One(Characteristic { a, .. }) => a..a + 1,
            _ => 0..1 << genus,
        }
    }
}

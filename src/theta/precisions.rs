//! The precisions of the outputs of a call.

use crate::ball::Bits;

/// The precisions of the real and the imaginary part of each output. Nearly always they are all the same, and need no list.
pub struct Precisions {
    count: usize,
    highest: Bits,
    wanted: Bits,
    /// Empty if all are the highest.
    each: Vec<[u64; 2]>,
}

impl Precisions {
    #[inline]
    pub fn uniform(count: usize, precision: Bits) -> Self {
        Self { count, highest: precision, wanted: precision, each: Vec::new() }
    }

    pub fn listed(each: Vec<[u64; 2]>) -> Self {
        let highest =
            |choose: fn(u64, u64) -> u64| Bits(each.iter().map(|&[re, im]| choose(re, im)).fold(1, u64::max));
        Self { count: each.len(), highest: highest(u64::max), wanted: highest(u64::min), each }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// Those of the two parts of output k.
    #[inline]
    pub fn of_parts(&self, k: usize) -> [u64; 2] {
        self.each.get(k).copied().unwrap_or([self.highest.0; 2])
    }

    /// That of output k in the accuracy promise, which is the lower of its two.
    #[inline]
    pub fn of_output(&self, k: usize) -> i64 {
        let [re, im] = self.of_parts(k);
        re.min(im) as i64
    }

    /// The highest of any part.
    #[inline]
    pub fn highest(&self) -> Bits {
        self.highest
    }

    /// The highest [`Self::of_output`].
    #[inline]
    pub fn wanted(&self) -> Bits {
        self.wanted
    }
}

//! Addition sequences for the exponents of theta series.

/// The next power: that of index `first`, squared if `squared`, times that of index `second`. Index 0 is x itself.
#[derive(Clone, Copy)]
pub struct Link {
    pub first: u32,
    pub second: u32,
    pub squared: bool,
}

#[derive(Clone, Copy)]
pub enum Exponents {
    /// 1, 2, 4, 6, 9, …, which are the ⌊m²/4⌋ from m = 2 on.
    QuarterSquares,
    /// 1, 2, 5, 7, 12, …, which are the n(3n ∓ 1)/2 from n = 1 on.
    Pentagonal,
}

static FIRST_LINKS: [[Link; 64]; 2] = {
    let (mut links, mut j) = ([[Exponents::Pentagonal.link(1); 64]; 2], 0);
    while j < 64 {
        links[0][j] = Exponents::QuarterSquares.link(j as u32 + 1);
        links[1][j] = Exponents::Pentagonal.link(j as u32 + 1);
        j += 1;
    }
    links
};

impl Exponents {
    #[inline]
    pub const fn at(self, index: u32) -> u64 {
        let (index, n) = (index as u64, index as u64 / 2 + 1);
        match self {
            Self::QuarterSquares => (index + 2) * (index + 2) / 4,
            Self::Pentagonal => n * (3 * n + 2 * (index % 2) - 1) / 2,
        }
    }

    /// How to reach the power of this index > 0 from earlier ones. It is a product of two, or else a square times a third,
    /// as Enge, Hart and Johansson show in *Short addition sequences for theta functions*.
    const fn link(self, index: u32) -> Link {
        let mut weight = 1;
        loop {
            let (mut first, mut second) = (index - 1, 0);
            while second < index {
                let total = weight * self.at(first) + self.at(second);
                if total == self.at(index) {
                    return Link { first, second, squared: weight == 2 };
                } else if total < self.at(index) {
                    second += 1;
                } else if first == 0 {
                    break;
                } else {
                    first -= 1;
                }
            }
            assert!(weight == 1, "an exponent is twice a smaller one plus another");
            weight = 2;
        }
    }

    /// Runs `work` on the links to the powers of index 1 to `count`.
    #[inline]
    pub fn with_links<T>(self, count: usize, work: impl FnOnce(&[Link]) -> T) -> T {
        let computed: Vec<_>;
        work(match FIRST_LINKS[self as usize].get(..count) {
            Some(chain) => chain,
            None => {
                computed = (1..=count as u32).map(|index| self.link(index)).collect();
                &computed
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_power_has_a_link() {
        for exponents in [Exponents::QuarterSquares, Exponents::Pentagonal] {
            let first_links = exponents.with_links(64, <[Link]>::to_vec);
            for index in (1..2000).chain((2000..50_000).step_by(97)) {
                let Link { first, second, squared } =
                    first_links.get(index as usize - 1).copied().unwrap_or_else(|| exponents.link(index));
                assert!(first < index && second < index);
                assert_eq!(
                    (exponents.at(first) << u32::from(squared)) + exponents.at(second),
                    exponents.at(index)
                );
            }
        }
    }
}

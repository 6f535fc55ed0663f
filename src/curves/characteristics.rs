//! Half periods and theta characteristics as sets of branch points, after Mumford, *Tata Lectures on Theta II*, IIIa.

use crate::siegel::Characteristic;
use rug::Integer;

/// Some of the 2g + 2 branch points, as bits. If ∞ is one of them, it is the last.
pub type Set = u128;

/// The even set that stands for half of each cycle α₁, …, α_g, β₁, …, β_g. A set and its complement stand for the same
/// half period, and two cycles meet as often as their sets do, modulo 2.
pub struct Marking {
    sets: Vec<Set>,
    /// The set of θ_{0,0}.
    origin: Set,
}

fn meet_oddly(x: Set, y: Set) -> bool {
    (x & y).count_ones() % 2 == 1
}

impl Marking {
    pub fn new(sets: Vec<Set>) -> Self {
        // A set T of g + 1 + 2n points has the parity of n. Only θ_{0,0} is even and stays so under all 2g moves.
        let (genus, start) = (sets.len() / 2, (1 << (sets.len() / 2 + 1)) - 1);
        let changes_parity = |set: Set| (set.count_ones() % 4 == 2) != meet_oddly(set, start);
        let partners =
            (0..2 * genus).filter(|&j| changes_parity(sets[j])).map(|j| sets[(j + genus) % (2 * genus)]);
        Self { origin: partners.fold(start, |origin, set| origin ^ set), sets }
    }

    pub fn genus(&self) -> usize {
        self.sets.len() / 2
    }

    pub fn complement(&self, set: Set) -> Set {
        set ^ Set::MAX >> (Set::BITS as usize - self.sets.len() - 2)
    }

    /// The digits a₁, …, a_g, b₁, …, b_g of the half period (τa + b)/2 of an even set.
    pub fn half_period(&self, even: Set) -> Vec<bool> {
        self.sets.iter().map(|&set| meet_oddly(set, even)).collect()
    }

    /// The even set of the vector of Riemann constants, for a branch point as the base point.
    pub fn riemann_set(&self, base: usize) -> Set {
        self.origin ^ Set::from(self.genus().is_multiple_of(2)) << base
    }

    /// The set of a theta characteristic. Its size has the parity of g + 1.
    pub fn set(&self, index: usize) -> Set {
        let count = self.sets.len();
        let moves = (0..count).filter(|digit| index >> (count - 1 - digit) & 1 == 1);
        moves.fold(self.origin, |set, digit| set ^ self.sets[(digit + count / 2) % count])
    }

    /// The characteristic of such a set.
    pub fn characteristic(&self, set: Set) -> Characteristic {
        let index = self
            .half_period(set ^ self.origin)
            .iter()
            .fold(0, |index, &digit| 2 * index + usize::from(digit));
        Characteristic::from_index(self.genus(), index)
    }

    /// The marking of the basis whose τ is (Aτ + B)(Cτ + D)⁻¹. The rows of that matrix combine β and α into β′ and α′.
    pub fn transformed(&self, rows: &[Vec<Integer>]) -> Self {
        let (count, genus) = (self.sets.len(), self.genus());
        let set = |j: usize| {
            let odd = (0..count).filter(|&k| rows[(j + genus) % count][k].is_odd());
            odd.fold(0, |set, k| set ^ self.sets[(k + genus) % count])
        };
        Self::new((0..count).map(set).collect())
    }
}

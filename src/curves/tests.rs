use super::branch_points::Factored;
use super::homology::Homology;
use super::{MAX_DEGREE, tree};
use crate::ball::Ball;

/// Distinct Gaussian integers: scattered, or on a grid with its many equal distances and right angles.
fn homology(degree: usize, is_grid: bool) -> Homology {
    let root = |k: i128| match is_grid {
        true => Ball::from_gaussian(k % 7, k / 7, 0),
        false => Ball::from_gaussian(k * 37 % 131, k * k * 11 % 127, 0),
    };
    let roots: Vec<_> = (0..degree as i128).map(root).collect();
    Homology::new(&Factored { leading: Ball::ONE, roots: tree::vertices(&roots) }).unwrap()
}

#[test]
fn the_basis_is_symplectic() {
    for (degree, is_grid) in (3..=24).chain([67, MAX_DEGREE]).flat_map(|d| [(d, false), (d, true)]) {
        let (Homology { edges, basis }, genus) = (homology(degree, is_grid), (degree - 1) / 2);
        let meet = |j: usize, k: usize| if j == k { 0 } else { edges[j].intersection(&edges[k]).unwrap() };
        let form: Vec<Vec<_>> =
            (0..2 * genus).map(|j| (0..2 * genus).map(|k| meet(j, k)).collect()).collect();
        let dot = |x: &[i64], y: &[i64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<i64>();
        for (k, second) in basis.iter().enumerate() {
            let image: Vec<_> = form.iter().map(|row| dot(row, second)).collect();
            for (j, first) in basis.iter().enumerate() {
                assert_eq!(dot(first, &image), i64::from(k == j + genus) - i64::from(j == k + genus));
            }
        }
    }
}

#[test]
fn each_characteristic_has_a_set_of_its_parity() {
    for degree in 3..=12 {
        let (marking, genus) = (homology(degree, false).marking(), (degree - 1) / 2);
        for index in 0..1 << (2 * genus) {
            let set = marking.set(index);
            let characteristic = marking.characteristic(set);
            assert_eq!(characteristic.index(genus), index);
            assert_eq!(marking.characteristic(marking.complement(set)), characteristic);
            assert_eq!(set.count_ones().abs_diff(genus as u32 + 1) % 4, 2 * (characteristic.dot() % 2));
        }
    }
}

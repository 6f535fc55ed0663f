//! The inputs: seeded points with full-length mantissas.

use rug::rand::RandState;
use rug::{Complex, Float};
use std::str::FromStr;

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// Close to the fundamental domain, with heights between 1 and 2.
    Reduced,
    /// A reduced point moved by one to four random shears, shifts and inversions.
    Unreduced,
    /// Heights between 1 and 10^6.
    Tall,
    /// A product of curves, or a point next to one.
    Diagonal,
    /// z is a half or a quarter period.
    Torsion,
}

impl FromStr for Family {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "reduced" => Ok(Self::Reduced),
            "unreduced" => Ok(Self::Unreduced),
            "tall" => Ok(Self::Tall),
            "diagonal" => Ok(Self::Diagonal),
            "torsion" => Ok(Self::Torsion),
            _ => Err("the families are reduced, unreduced, tall, diagonal and torsion"),
        }
    }
}

pub struct Point {
    pub z: Vec<Complex>,
    /// Row by row.
    pub tau: Vec<Complex>,
}

pub struct Generator {
    random: RandState<'static>,
    genus: usize,
    bits: u32,
}

impl Generator {
    pub fn new(genus: usize, bits: u32) -> Self {
        Self { random: RandState::new(), genus, bits }
    }

    fn uniform(&mut self, low: f64, high: f64) -> Float {
        Float::with_val(self.bits, Float::random_bits(&mut self.random)) * (high - low) + low
    }

    /// Drawn apart from the mantissas, so that a row of the table has the same points at every precision.
    fn rough(seed: &mut RandState, low: f64, high: f64) -> f64 {
        low + (high - low) * f64::from(seed.bits(30)) / f64::from(1 << 30)
    }

    fn near(&mut self, re: f64, im: f64) -> Complex {
        Complex::with_val(self.bits, (self.uniform(re, re + 1e-6), self.uniform(im, im + 1e-6)))
    }

    pub fn point(&mut self, family: Family, at_origin: bool, index: u32) -> Point {
        let (g, seed) = (self.genus, &mut RandState::new());
        seed.seed(&(1000 * g as u32 + index).into());
        let height = |seed: &mut RandState| match family {
            Family::Tall => 10f64.powf(Self::rough(seed, 0.0, 6.0)),
            _ => Self::rough(seed, 1.0, 2.0),
        };
        let mut heights: Vec<_> = (0..g).map(|_| height(seed)).collect();
        heights.sort_by(f64::total_cmp);
        let mut tau = vec![Complex::new(self.bits); g * g];
        for (j, k) in (0..g).flat_map(|j| (j..g).map(move |k| (j, k))) {
            let im = heights[j] * if j == k { 1.0 } else { Self::rough(seed, -0.8, 0.8) / g as f64 };
            let mut entry = self.near(Self::rough(seed, -0.5, 0.5), im);
            if family == Family::Diagonal && j != k {
                entry = (entry >> (5 + seed.below(self.bits - 5))) * (index % 2);
            }
            (tau[j * g + k], tau[k * g + j]) = (entry.clone(), entry);
        }
        if family == Family::Unreduced {
            (0..=seed.below(4)).for_each(|_| scramble(&mut tau, g, seed));
        }
        let size = if family == Family::Unreduced { 0.01 } else { 0.5 };
        let mut z: Vec<_> = (0..g)
            .map(|_| self.near(Self::rough(seed, -size, size), Self::rough(seed, -size, size)))
            .collect();
        if family == Family::Torsion {
            let steps: Vec<_> = (0..2 * g).map(|_| seed.below(11) as i32 - 5).collect();
            for (j, entry) in z.iter_mut().enumerate() {
                let sum = (0..g).fold(Complex::with_val(self.bits + 64, steps[g + j]), |sum, k| {
                    sum + &tau[j * g + k] * Complex::with_val(8, steps[k])
                });
                *entry = sum >> (1 + u32::from(index % 3 == 0));
            }
        }
        z.iter_mut().filter(|_| at_origin).for_each(|entry| *entry = Complex::new(self.bits));
        Point { z, tau }
    }
}

/// Replaces τ by −(UᵀτU + S)⁻¹, for small random U and S.
fn scramble(tau: &mut [Complex], g: usize, seed: &mut RandState) {
    tau.iter_mut().for_each(|entry| entry.set_prec(entry.prec().0 + 100));
    for (j, k) in (0..g).flat_map(|j| (j..g).map(move |k| (j, k))) {
        let times = if j < k { seed.below(5) as i32 - 2 } else { 0 };
        (0..g).for_each(|l| tau[k * g + l] += tau[j * g + l].clone() * times);
        (0..g).for_each(|l| tau[l * g + k] += tau[l * g + j].clone() * times);
        tau[j * g + k] += seed.below(7) as i32 - 3;
        tau[k * g + j] = tau[j * g + k].clone();
    }
    // Sweeping every axis of a symmetric matrix gives the negative of its inverse.
    for axis in 0..g {
        let (old, inverse) = (tau.to_vec(), tau[axis * g + axis].clone().recip());
        for (j, k) in (0..g).flat_map(|j| (j..g).map(move |k| (j, k))) {
            tau[j * g + k] = match (j == axis, k == axis) {
                (true, true) => -inverse.clone(),
                (false, false) => {
                    old[j * g + k].clone() - old[j * g + axis].clone() * &old[axis * g + k] * &inverse
                }
                _ => old[j * g + k].clone() * &inverse,
            };
            tau[k * g + j] = tau[j * g + k].clone();
        }
    }
}

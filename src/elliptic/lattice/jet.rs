//! The Taylor coefficients of ℘, from ℘″ = 6℘² − g₂/2.

use super::values::pole;
use super::{Data, Lattice};
use crate::ball::{Ball, Bits};
use crate::elliptic::Number;
use crate::error::Result;
use crate::forms::genus1::Weierstrass::{P, PPrime};
use crate::kernel::runtime;
use crate::theta::{Estimate, memory};

impl Lattice {
    /// The coefficients of h⁰ to h^order in ℘(z + h).
    pub fn jet(&self, data: &impl Data, order: usize, z: &Number, precision: Bits) -> Result<Estimate> {
        // The radii follow the series of the moduli, whose radius of convergence is a little shorter.
        let precision = precision + order as u64 / 2;
        let site = self.site(data, PPrime, &z.ball, precision)?;
        if site.is_lattice_point() {
            return Err(pole());
        }
        let (prepared, bits) = (&site.prepared, precision + 12);
        memory::for_balls(2.0 * order as f64, bits)?;
        let stabiliser = prepared.symmetry.stabiliser(z, prepared.exact_periods());
        let known = |x: Ball, k: usize| stabiliser.number(x, k as i64 + 2).ball;

        let mut c = vec![known(site.value(P)?, 0), known(site.value(PPrime)?, 1)];
        let mut term = Ball::ZERO;
        for k in 0..order.saturating_sub(1) {
            let mut sum = Ball::ZERO;
            for j in 0..=k / 2 {
                term.set_product(Some(&c[j]), Some(&c[k - j]), bits);
                term.scale((2 * j < k).into());
                sum.add_assign(&term, bits);
                runtime::checkpoint();
            }
            sum.mul_assign(&Ball::from_i64(6), bits);
            if k == 0 {
                sum.sub_assign(&prepared.roots().g2.clone().scaled(-1), bits);
            }
            c.push(known(sum.over(((k + 1) * (k + 2)) as u64, bits), k + 2));
        }
        c.truncate(order + 1);
        let (unit, first) = (prepared.scale(1), prepared.scale(2));
        Ok(Estimate {
            scales: std::iter::successors(Some(first), |&scale| Some(scale * unit)).take(c.len()).collect(),
            vanishing: (0..c.len()).map(|k| stabiliser.vanishing_parts(k as i64 + 2)).collect(),
            values: c,
            exact: Vec::new(),
        })
    }
}

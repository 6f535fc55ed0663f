//! The Eisenstein series E_k = 1 + O(q), for even k.

use super::lattice::{Lattice, reduction};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits};
use crate::error::Result;
use crate::forms::Request;
use crate::forms::arithmetic::{product, times};
use crate::forms::request::{Thetas, single};
use crate::kernel::runtime;
use crate::siegel::Selection;
use crate::theta::{Answer, memory};

/// The recurrence takes about weight²/8 products.
pub const MAX_WEIGHT: usize = 2000;

/// E_weight, for an even weight from 2 on.
pub fn eisenstein(weight: u64, request: &Request) -> Result<Answer> {
    let steps = &reduction(request)?;
    request.answer_in_tau(|tau, thetas| {
        // The radii of the recurrence grow by a fraction of a bit for each unit of weight.
        let thetas = thetas.finer(weight / 2);
        let (bits, lattice) = (thetas.precision, Lattice::new(tau, steps, thetas.precision));
        memory::for_balls(weight as f64, bits)?;
        let value = match weight {
            2 => {
                // E₂ is only quasi-modular: it gains 6ic/πω.
                let defect = times(6, &lattice.coordinates[0][0], bits)
                    .mul(&lattice.periods[0], bits)
                    .div(&pi(bits), bits);
                Origin::new(&lattice, thetas)?.e2.add(&defect.rotated(1), bits)
            }
            // Multiplying the square lattice by i multiplies the form by i^weight.
            _ if weight % 4 == 2 && lattice.is_rectangle(0) => Ball::ZERO,
            4 => e4(&lattice.fourth_powers(thetas)?, bits),
            6 => e6(&lattice.fourth_powers(thetas)?, bits),
            _ => {
                let (powers, n) =
                    (runtime::stage(0.0, 0.2, || lattice.fourth_powers(thetas))?, weight as usize / 2);
                let (here, at_cusp) = runtime::stage(0.2, 1.0, || {
                    runtime::join(
                        (n * n / 4) as f64 * bits.product_nanoseconds(),
                        || laurent_coefficient(n, [&e4(&powers, bits), &e6(&powers, bits)], bits),
                        || laurent_coefficient(n, [&Ball::ONE; 2], bits),
                    )
                });
                here.div(&at_cusp, bits)
            }
        };
        Ok(single(
            lattice.weighted(value, weight, bits),
            lattice.scale(weight),
            lattice.vanishing_parts(weight),
        ))
    })
}

/// From θ₃⁴, θ₄⁴ and θ₂⁴.
fn e4([third, fourth, second]: &[Ball; 3], precision: Bits) -> Ball {
    third.square(precision).sub(&fourth.mul(second, precision), precision)
}

fn e6([third, fourth, second]: &[Ball; 3], precision: Bits) -> Ball {
    let factors = [third.add(fourth, precision), third.add(second, precision), fourth.sub(second, precision)];
    product(&factors, precision).scaled(-1)
}

/// The coefficient c_n of z^(2n − 2) in ℘, over π^(2n). It is a constant times E_2n. The differential equation gives
/// (2n + 1)(n − 3)·c_n = 3·Σ c_m·c_(n−m), over m from 2 to n − 2.
fn laurent_coefficient(n: usize, [e4, e6]: [&Ball; 2], precision: Bits) -> Ball {
    let mut c = vec![Ball::ZERO, Ball::ZERO, e4.over(15, precision), e6.over(189, precision).scaled(1)];
    for k in 4..=n {
        let mut total = Ball::ZERO;
        for m in 2..=k / 2 {
            total.add_assign(&c[m].mul(&c[k - m], precision).scaled((2 * m < k).into()), precision);
            runtime::advance((k * k) as f64 / (n * n) as f64);
        }
        c.push(times(3, &total, precision).over(((2 * k + 1) * (k - 3)) as u64, precision));
    }
    c.swap_remove(n)
}

/// What the Taylor coefficients at z = 0 give, at τ′.
pub struct Origin {
    pub e2: Ball,
    /// The derivative of θ_{1,1}.
    pub slope: Ball,
}

impl Origin {
    /// By the heat equation, E₂ = θ₄⁴ − θ₂⁴ − 3·θ₃″/(π²·θ₃).
    pub fn new(lattice: &Lattice, thetas: Thetas) -> Result<Self> {
        let (mut jets, bits) =
            (thetas.jets(&[Ball::ZERO], &lattice.tau, Selection::All, 2)?, thetas.precision);
        let curvature = times(6, &jets[2], bits).div(&jets[0].mul(&pi(bits).square(bits), bits), bits);
        let e2 = jets[3].pow(4, bits).sub(&jets[6].pow(4, bits), bits).sub(&curvature, bits);
        Ok(Self { e2, slope: jets.swap_remove(10) })
    }
}

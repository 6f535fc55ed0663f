//! From the caller's z to a reduced point w of a reduced τ: the function is exp(πi·E)·θ(w).
//!
//! The transformation formula and the characteristic make w affine in z and E quadratic. Their coefficients are found once,
//! in balls. A circuit evaluates them, and moves w by the periods. One characteristic always becomes θ_{0,0}.

use super::program::{Complex, ONE, Program, Real, ZERO, real, rotated};
use super::{Axis, Task};
use crate::ball::constants::{ln2, pi};
use crate::ball::matrix::dot;
use crate::ball::{Ball, Bits, Monomials, Symmetric};
use crate::error::Result;
use crate::kernel::circuit::{self, Coefficient, Coefficients, Periods, Targets};
use crate::series::BITS_PER_UNIT;
use crate::siegel::{Argument, Characteristic, Gram, Selection, Step, Transformation, axis_bit};
use crate::theta::{Convention, Function, RealCharacteristic, Tau};
use std::f64::consts::PI;

/// The precision of the coefficients, and the bits after the point of the reduced τ.
pub const COEFFICIENT_BITS: Bits = Bits(120);
const BITS: Bits = COEFFICIENT_BITS;

pub struct Reduction {
    pub tau: Symmetric,
    pub gram: Gram,
    /// w and E as jets in z.
    argument: Argument,
    /// The factors of the caller's Im τ, if that is another.
    own_gram: Option<Gram>,
    /// The derivative of w along each variable of the caller's jet, and those variables as vectors in z.
    pub directions: Vec<Vec<Ball>>,
    own_directions: Vec<Vec<Ball>>,
    /// For each wanted characteristic, the one that it becomes, and the eighths of a turn in its factor.
    pub images: Vec<(Characteristic, u32)>,
    /// About log₂ of the constant factor of the transformation formula.
    pub amplitude_bits: f64,
    /// The Gram–Schmidt coordinates of Im w, if those are the same for all z.
    pub fixed_centre: Option<Vec<f64>>,
}

/// The reduced point, in a circuit.
pub struct ReducedPoint {
    pub w: Vec<Complex>,
    pub exponent: Complex,
    /// The multiples of the columns of τ that w has lost.
    pub periods: Vec<Real>,
    /// log₂ of the peak of the terms at w.
    pub peak_bits: Real,
    /// An exact number near π·yᵀY⁻¹y, for the caller's y = Im z and Y = Im τ, or 0 if none is wanted.
    pub growth: Real,
}

/// π/log 2, the bits that a unit of Im E is worth.
pub fn bits_per_unit() -> Ball {
    pi(Bits(56)).div(&ln2(Bits(56)), Bits(56))
}

impl Reduction {
    /// `None` if τ is too imprecise.
    pub fn new(task: &Task, tau: &Tau) -> Result<Option<Self>> {
        let (genus, query) = (tau.genus(), task.query());
        let Some((steps, transformation)) = tau.reduction(BITS)? else { return Ok(None) };
        let (working, is_jacobi) =
            (transformation.precision, task.function.convention != Convention::Riemann);
        let mut argument = Argument::new(&vec![Ball::ZERO; genus], true);
        let own_directions = match query.directions {
            [] => argument.directions(query.monomials.variables()),
            directions => directions.to_vec(),
        };
        if is_jacobi {
            argument.z[0][1] = pi(working).inverse(working);
        }
        query.real.inspect(|real| real.shift(&mut argument, &tau.entries, working));
        let mut amplitude_bits = 0.0;
        let inverts = steps.iter().any(|step| matches!(step, Step::Invert));
        transformation.act_on_argument(
            steps,
            &mut argument,
            &Monomials::new(genus, if inverts { 2 } else { 0 }),
        );
        if inverts {
            let amplitude = transformation.amplitude(BITS);
            argument.exponent[0].add_assign(&amplitude.log_over_pi_i(Bits(80)), working);
            amplitude_bits = amplitude.size() as f64;
        }

        let mut images = Transformation::characteristics(genus, steps, query.selection);
        if is_jacobi {
            let own = query.selection.iter(1).position(|own| own.index(1) == Function::JACOBI[0]);
            own.inspect(|&first| images[first].1 += 4);
            if query.selection == Selection::All {
                images = Function::JACOBI.map(|k| images[k]).into();
            }
        }
        if let [(Characteristic { a, b }, eighths)] = images[..] {
            let halves = |digits: usize| -> Vec<_> {
                (0..genus)
                    .map(|j| Ball::from_i64((digits & axis_bit(genus, j) != 0).into()).scaled(-1))
                    .collect()
            };
            RealCharacteristic::of_numbers(&halves(a), halves(b)).shift(
                &mut argument,
                &transformation.tau,
                working,
            );
            argument.exponent[0].add_assign(&Ball::from_i64(eighths.into()).scaled(-2), working);
            if argument.z.iter().any(|jet| !jet[0].is_zero()) {
                argument.reduce(&transformation.tau, &transformation.gram, working);
            }
            let turns = argument.exponent[0].clone().scaled(-1).nearest_integer();
            argument.exponent[0].sub_assign(&turns.scaled(1), working);
            images = vec![(Characteristic { a: 0, b: 0 }, 0)];
        }

        let Transformation { tau: reduced, gram, .. } = transformation;
        let is_level = task.axis == Some(Axis::Real)
            && argument.z.iter().flat_map(|jet| &jet[1..]).all(|x| x.im().is_zero());
        let fixed_centre = is_level.then(|| {
            let pulls = gram.pulls(argument.z.iter().map(|jet| jet[0].im()));
            pulls
                .iter()
                .enumerate()
                .map(|(j, pull)| pull.estimate()[0] / gram.pivot(j).estimate()[0])
                .collect()
        });
        let image = |v: &Vec<Ball>| argument.z.iter().map(|jet| dot(&jet[1..], v, BITS)).collect();
        Ok(Some(Self {
            tau: reduced,
            gram,
            own_gram: (task.has_growth && !steps.is_empty()).then(|| Gram::new(&tau.entries, working)),
            directions: own_directions.iter().map(image).collect(),
            own_directions,
            argument,
            images,
            amplitude_bits,
            fixed_centre,
        }))
    }

    /// The coefficient of z_j·z_k in E.
    fn quadratic(&self, j: usize, k: usize) -> &Ball {
        let (genus, j, k) = (self.tau.size(), j.min(k), j.max(k));
        self.coefficient(1 + genus + j * (2 * genus - j - 1) / 2 + k)
    }

    fn coefficient(&self, k: usize) -> &Ball {
        self.argument.exponent.get(k).unwrap_or(const { &Ball::ZERO })
    }

    /// Adds the reduction of z to a circuit. With the growth u, the exponent is that of exp(−u) times the function.
    pub fn point(&self, program: &mut Program, z: &[Complex], task: &Task) -> ReducedPoint {
        let (genus, mut radius) = (z.len(), 0.0_f64);
        let entries = || (0..genus * genus).map(|n| (n / genus, n % genus));
        let mut convert = |balls: &mut dyn Iterator<Item = &Ball>| -> Vec<Coefficient> {
            balls.map(Ball::double_doubles).inspect(|x| radius = radius.max(x.1)).map(|x| x.0).collect()
        };
        let matrix = |(j, k): (usize, usize)| &self.argument.z[j][1 + k];
        let is_identity = entries().all(|(j, k)| matrix((j, k)).equals(&Ball::from_i64((j == k).into())));
        let degree =
            self.argument.exponent.iter().rposition(|x| !x.is_zero()).map_or(0, |k| k.div_ceil(genus).min(2));
        let rows = inverse_rows(&self.gram, genus);
        let factor = |(j, i): (usize, usize)| match i <= j {
            true => rows[j][i].div(self.gram.pivot(j), Bits(56)).estimate()[0],
            false => self.gram.slope(i, j).estimate()[0],
        };
        let (own_rows, own_gram) =
            (self.own_gram.as_ref().map(|gram| inverse_rows(gram, genus)), self.own_gram.as_ref());
        let unit = if task.function.convention == Convention::Riemann { PI } else { 1.0 / PI };
        let growth = |(j, i): (usize, usize)| {
            let pivot = own_gram.unwrap_or(&self.gram).pivot(j).estimate()[0];
            own_rows.as_ref().unwrap_or(&rows)[j]
                .get(i)
                .map_or(0.0, |x| x.estimate()[0] * (unit / pivot).sqrt())
        };
        let coefficients = Coefficients {
            start: convert(&mut self.argument.z.iter().map(|jet| &jet[0])),
            matrix: convert(&mut entries().filter(|_| !is_identity).map(matrix)),
            constant: convert(&mut [self.coefficient(0)].into_iter())[0],
            linear: convert(&mut (1..=genus).filter(|_| degree > 0).map(|k| self.coefficient(k))),
            quadratic: convert(&mut entries().filter(|_| degree > 1).map(|(j, k)| self.quadratic(j, k))),
            tau: convert(&mut entries().map(|entry| &self.tau[entry])),
            radius,
            factors: entries().map(factor).collect(),
            weights: (0..genus).map(|j| self.gram.pivot(j).estimate()[0] * BITS_PER_UNIT).collect(),
            moves: self.fixed_centre.is_none(),
            growth: entries().filter(|_| task.has_growth).map(growth).collect(),
        };

        let mut fresh = |is_used: bool| if is_used { program.register() } else { Real::ZERO.register };
        let targets = Targets {
            w: (0..genus).map(|_| [fresh(true), fresh(true)]).collect(),
            exponent: [fresh(true), fresh(true)],
            periods: (0..genus).map(|_| fresh(coefficients.moves)).collect(),
            peak_bits: fresh(true),
            growth: fresh(task.has_growth),
        };
        // At a real z the growth is 0.
        let is_plain = !coefficients.moves && self.argument.exponent.iter().all(Ball::is_zero);
        let point = ReducedPoint {
            w: targets.w.iter().map(|w| w.map(Real::at)).collect(),
            exponent: if is_plain { ZERO } else { targets.exponent.map(Real::at) },
            periods: targets.periods.iter().copied().map(Real::at).collect(),
            peak_bits: Real::at(targets.peak_bits),
            growth: Real::at(targets.growth),
        };
        let z = z.iter().map(|z| z.map(|part| part.register)).collect();
        program.circuit.steps.push(circuit::Step::Periods(Box::new(Periods::new(z, targets, coefficients))));
        point
    }

    /// The jet of πi·E in the caller's variables, with 0 for its constant term.
    pub fn exponent_jet(
        &self,
        program: &mut Program,
        monomials: &Monomials,
        z: &[Complex],
        periods: &[Real],
    ) -> Vec<Complex> {
        let (genus, mut jet) = (z.len(), vec![ZERO; monomials.count()]);
        let times_pi = |x: Ball| if x.is_zero() { x } else { x.mul(&pi(BITS), BITS) };
        for (variable, (v, image)) in self.own_directions.iter().zip(&self.directions).enumerate() {
            // The Hessian of E, times v.
            let row = |j: usize| {
                dot((0..genus).map(|k| self.quadratic(j, k)), v, BITS)
                    .add(&self.quadratic(j, j).mul(&v[j], BITS), BITS)
            };
            let rates: Vec<_> = (0..genus).map(|j| times_pi(row(j))).collect();
            let start = times_pi(dot((1..=genus).map(|k| self.coefficient(k)), v, BITS));
            let shifts: Vec<_> = image.iter().map(|x| times_pi(x.clone().scaled(1).negated())).collect();
            let variables: Vec<_> = z.iter().copied().chain(periods.iter().map(|&k| real(k))).collect();
            jet[1 + variable] = rotated(affine(program, &start, rates.iter().chain(&shifts), &variables), 1);
            for (other, w) in self.own_directions.iter().enumerate().skip(variable) {
                if let Some(k) = monomials.raise(1 + variable, other) {
                    jet[k] = rotated(
                        program.constant(&dot(&rates, w, BITS).scaled(-i64::from(other == variable))),
                        1,
                    );
                }
            }
        }
        jet
    }
}

/// start + Σ coefficient·x.
pub fn affine<'a>(
    program: &mut Program,
    start: &Ball,
    coefficients: impl IntoIterator<Item = &'a Ball>,
    x: &[Complex],
) -> Complex {
    let mut products = vec![(program.constant(start), ONE)];
    products
        .extend(coefficients.into_iter().zip(x).map(|(coefficient, &x)| (program.constant(coefficient), x)));
    program.complex_dot(products)
}

/// The rows of L⁻¹, up to the diagonal.
fn inverse_rows(gram: &Gram, genus: usize) -> Vec<Vec<Ball>> {
    let mut rows: Vec<Vec<Ball>> = Vec::new();
    for j in 0..genus {
        let entry =
            |i: usize| dot((i..j).map(|k| gram.slope(j, k)), (i..j).map(|k| &rows[k][i]), BITS).negated();
        rows.push((0..j).map(entry).chain([Ball::ONE]).collect());
    }
    rows
}

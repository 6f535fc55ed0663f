//! Evaluation at a reduced point, in the variables and on the scale of the caller.

use super::reduced_tau::ReducedTau;
use super::{Query, cusp};
use crate::ball::{Ball, Bits, Monomials, add_multiple};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::series::{Point, Request};
use crate::siegel::{Argument, Twist};

impl ReducedTau<'_> {
    /// The wanted values at an argument that has been reduced by `twist`. `None` if the balls are too wide.
    pub fn enclose(
        self,
        argument: &Argument,
        twist: Twist,
        query: &Query,
        precision: Bits,
    ) -> Result<Option<Vec<Ball>>> {
        let genus = self.tau.size();
        let values = if genus > 0
            && self.gram.pivot(genus - 1).estimate()[0] > query.method.summed_height(precision)
        {
            let mut sums = cusp::sum_last_axis(
                self,
                argument,
                &Query { squares: false, ..*query },
                precision + 4,
                &|tau, argument, twist, query, bits| tau.enclose(argument, twist, query, bits),
            )?;
            sums.iter_mut()
                .flatten()
                .filter(|_| query.squares)
                .for_each(|sum| sum.square_assign(precision + 16));
            sums
        } else {
            self.evaluate(argument, query, precision)?
        };
        let Some(mut values) = values else { return Ok(None) };
        for (jet, characteristic) in
            values.chunks_mut(query.monomials.count()).zip(query.selection.iter(genus))
        {
            let turns = if query.squares { 0 } else { twist.quarter_turns(characteristic) };
            jet.iter_mut().for_each(|x| x.rotate(turns));
        }
        Ok(Some(values))
    }

    fn evaluate(self, argument: &Argument, query: &Query, precision: Bits) -> Result<Option<Vec<Ball>>> {
        let &Query { selection, monomials, squares, method, .. } = query;
        let (genus, bits) = (self.tau.size(), precision + 16 + 2 * monomials.order() as u64);
        // The heights here are under 2^40, so no theta value is small enough to make up for exp(π·2^50).
        if argument.exponent[0].size() > 48
            && argument.exponent[0]
                .im()
                .add(&Ball::ONE.scaled(50), Bits(64))
                .negated()
                .has_positive_real_part()
        {
            return Err(Error::Range("Im z is so large that theta overflows every exponent range".into()));
        }
        let exponent: Vec<_> = argument.exponent.iter().map(|x| x.clone().scaled(squares.into())).collect();
        let mut factor = monomials.exp_pi_i(&exponent, bits);
        if genus == 0 {
            factor.resize(monomials.count(), Ball::ZERO);
            return Ok(Some(factor));
        }

        let z = argument.point();
        let Some(point) = Point::new(&z, self.tau) else { return Ok(None) };
        if monomials.order() == 0 || query.keeps_variables(genus, precision) {
            let directions = &argument.directions(monomials.variables());
            let request = Request { selection, monomials, directions, squares, precision };
            let Some(mut jets) = method.evaluate(&point, &request)? else { return Ok(None) };
            if let [factor] = &factor[..] {
                jets.iter_mut().for_each(|value| value.mul_assign(factor, bits));
                return Ok(Some(jets));
            }
            return Ok(Some(
                jets.chunks(monomials.count()).flat_map(|jet| monomials.mul(jet, &factor, bits)).collect(),
            ));
        }
        let local = Monomials::new(genus, monomials.order());
        let request = Request { monomials: &local, ..Request::values(selection, precision) };
        let Some(jets) = method.evaluate(&point, &request)? else { return Ok(None) };

        // Each local monomial in the caller's variables, times the factor.
        let mut images = vec![factor];
        for (variable, rest) in (1..local.count()).map(|k| local.split(k)) {
            let mut linear = argument.z[variable].clone();
            linear[0] = Ball::ZERO;
            images.push(monomials.mul(&images[rest], &linear, bits));
        }
        let compose = |jet: &[Ball]| {
            let mut composed = vec![Ball::ZERO; monomials.count()];
            for (x, image) in jet.iter().zip(&images) {
                add_multiple(&mut composed, x, image, bits);
                if image.len() >= 32 {
                    runtime::checkpoint();
                }
            }
            composed
        };
        Ok(Some(jets.chunks(local.count()).flat_map(compose).collect()))
    }
}

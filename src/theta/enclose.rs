//! Theta values at any point of the Siegel half space, at a given working precision.

use super::reduced_tau::ReducedTau;
use super::scale::{self, SCALE_BITS};
use super::{Method, Query, cusp, logarithm, memory};
use crate::ball::{Ball, Bits, Lower, Symmetric, Upper};
use crate::error::{Error, Result};
use crate::kernel::runtime;
use crate::series::{Point, Request};
use crate::siegel::{self, Argument, Domain, Gram, Route, Selection, Step, Transformation, Twist};
use std::f64::consts::PI;
use std::sync::OnceLock;

/// How often the precision of a reduction is raised before the input counts as too wide.
const MAX_RAISES: usize = 8;

/// A τ, with the part of the work that does not depend on z.
pub struct Tau {
    pub entries: Symmetric,
    /// For each [`Domain`], found when it is first needed.
    routes: [OnceLock<Result<Option<Route>>>; 2],
    /// The route to [`Domain::Lll`], carried out in advance.
    prepared: Option<Box<Transformation>>,
}

/// A point after reduction, and the signs that the moves of z have left.
#[derive(Clone)]
struct Reduced {
    argument: Argument,
    /// For the characteristics before the transformation, and for those after it.
    twists: [Twist; 2],
}

impl Tau {
    #[inline]
    pub fn new(entries: Symmetric) -> Self {
        Self { entries, routes: Default::default(), prepared: None }
    }

    /// Balls around this τ. Any route is valid, so the centre's serves them, where their own search would fail.
    pub(super) fn widened(&self, entries: Symmetric) -> Self {
        let route = self.route(Domain::Lll).map(Option::<&Route>::cloned);
        Self { entries, routes: [route.into(), OnceLock::new()], prepared: None }
    }

    /// Checks and reduces τ now, for results of up to about this precision. Later calls then only read it.
    pub fn prepare(&mut self, precision: Bits) -> Result<()> {
        self.route(Domain::Fundamental)?;
        self.prepare_transformation(precision)
    }

    /// The part of that which every method but Newton's needs.
    pub fn prepare_transformation(&mut self, precision: Bits) -> Result<()> {
        if let Some(route) = self.route(Domain::Lll)? {
            // The margin serves a z that is many periods away.
            let working = first_precision(route, precision + 24);
            memory::for_balls(memory::transformation(self.genus(), &route.steps), working)?;
            let mut transformation = Transformation::new(&self.entries, &route.steps, working);
            transformation.compose(&route.steps);
            self.prepared = Some(Box::new(transformation));
        }
        Ok(())
    }

    #[inline]
    pub fn genus(&self) -> usize {
        self.entries.size()
    }

    /// An estimate of π·yᵀ(Im τ)⁻¹y for y = Im z: the logarithm of the peak of the terms.
    pub fn growth(&self, z: &[Ball]) -> Result<f64> {
        if let Some(growth) = Point::new(z, &self.entries).as_ref().and_then(Point::growth) {
            return Ok(growth);
        }
        // A precision that reduces τ also factors its imaginary part.
        let gram =
            Gram::new(&self.entries, self.route(Domain::Lll)?.map_or(Bits(0), |route| route.precision) + 64);
        Ok(PI * gram.growth(&gram.pulls(z.iter().map(Ball::im))).estimate()[0])
    }

    fn route(&self, domain: Domain) -> Result<Option<&Route>> {
        let route = self.routes[domain as usize].get_or_init(|| {
            match (domain == Domain::Lll).then(|| siegel::rough_route(&self.entries)) {
                Some(Some(route)) => Ok(Some(route)),
                _ => siegel::reduce(&self.entries, domain, Bits(30)),
            }
        });
        route.as_ref().map(Option::as_ref).map_err(Error::clone)
    }

    /// The steps to a nearly reduced τ, and where they lead with `precision` bits after the point.
    pub fn reduction(&self, precision: Bits) -> Result<Option<(&[Step], Transformation)>> {
        let origin = vec![Ball::ZERO; self.genus()];
        if Point::new(&origin, &self.entries).is_some_and(|point| is_nearly_reduced(&point, precision)) {
            return Ok(Some((&[], Transformation::new(&self.entries, &[], precision))));
        }
        let Some(route) = self.route(Domain::Lll)? else { return Ok(None) };
        let working = route.precision.less(90) + precision.0;
        memory::for_balls(memory::transformation(self.genus(), &route.steps), working)?;
        Ok(Some((&route.steps, Transformation::new(&self.entries, &route.steps, working))))
    }

    /// Balls around the wanted values over the whole input ball: a jet for each selected characteristic. With
    /// exact input, each radius is about 2^-precision times the largest term of the value's reduced series.
    pub fn enclose(&self, z: &[Ball], query: &Query, precision: Bits) -> Result<Vec<Ball>> {
        let &Query { selection, real, monomials, directions, logarithm, squares, method, .. } = query;
        if squares && monomials.order() > 0 && !logarithm {
            let jets = self.enclose(z, &Query { squares: false, ..*query }, precision + 4)?;
            return Ok(jets
                .chunks(monomials.count())
                .flat_map(|jet| monomials.mul(jet, jet, precision + 16))
                .collect());
        }
        let direct = method != Method::Newton
            && real.is_none()
            && (directions.is_empty() || query.keeps_variables(self.genus(), precision));
        let values = if direct
            && let Some(ref point) = Point::new(z, &self.entries)
            && is_nearly_reduced(point, precision)
        {
            let request =
                Request { selection, monomials, directions, squares: squares && !logarithm, precision };
            match method.evaluate(point, &request)? {
                Some(jets) if logarithm => Some(logarithm::logarithms(&jets, &[], query, precision)),
                jets => jets,
            }
        } else {
            self.reduce_and_enclose(z, query, precision)?
        };
        Ok(values.unwrap_or_else(|| vec![Ball::PLANE; query.count(self.genus())]))
    }

    /// A bound under the largest |θ| among the characteristics that differ from those of a query by halves.
    pub(super) fn largest_value(&self, z: &[Ball], query: &Query) -> Result<Lower> {
        if query.real.is_none()
            && Point::new(z, &self.entries).is_some_and(|point| is_nearly_reduced(&point, SCALE_BITS))
        {
            let working = Bits::of_limbs(2);
            let reduced_tau =
                ReducedTau { tau: &self.entries, gram: &Gram::new(&self.entries, working), working };
            return scale::largest_value(reduced_tau, &Argument::new(z, false));
        }
        let query = &Query { real: query.real, ..Query::values(query.selection, Method::Auto) };
        let bound = self.with_reduced(z, query, SCALE_BITS, |_, transformation, reduced| {
            let bound = scale::largest_value(ReducedTau::of(transformation), &reduced.argument)?;
            Ok(Some(bound * transformation.automorphy.abs_lower().sqrt()))
        })?;
        Ok(bound.unwrap_or(Lower::ZERO))
    }

    /// `None` if the input balls are too wide.
    #[inline(never)]
    fn reduce_and_enclose(&self, z: &[Ball], query: &Query, precision: Bits) -> Result<Option<Vec<Ball>>> {
        self.with_reduced(z, query, precision, |route, transformation, reduced| {
            let work = if query.logarithm { logarithms } else { transform_back };
            work(route, transformation, reduced, query, precision)
        })
    }

    /// Runs `work` on the point, reduced accurately enough for results of this precision.
    fn with_reduced<T>(
        &self,
        z: &[Ball],
        query: &Query,
        precision: Bits,
        work: impl FnOnce(&Route, &Transformation, &Reduced) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let domain = if query.method == Method::Newton { Domain::Fundamental } else { Domain::Lll };
        let Some(route) = self.route(domain)? else { return Ok(None) };
        let z_size = z.iter().map(|x| x.im().abs_upper().exponent()).fold(0, i64::max).min(1 << 26) as u64;

        // Raise the precision of the reduction until it spoils nothing, or until only the input's radii remain.
        let (mut working, mut last_deficit) = (first_precision(route, precision), i64::MAX);
        for _ in 0..MAX_RAISES {
            memory::for_reduction(self.genus(), &route.steps, query, [precision, working])?;
            let fresh;
            let transformation = match self.prepared.as_deref() {
                Some(prepared) if domain == Domain::Lll && prepared.precision >= working => prepared,
                _ => {
                    fresh = Transformation::new(&self.entries, &route.steps, working);
                    &fresh
                }
            };
            let reduced = self.reduce_argument(z, query, route, transformation);
            let deficit = deficit(transformation, &reduced.argument, precision);
            let is_lost = deficit > 1 << 40;
            if deficit <= 0 || !is_lost && deficit + 8 > last_deficit {
                return work(route, transformation, &reduced);
            }
            working =
                transformation.precision + if is_lost { working.0 + 2 * z_size } else { deficit as u64 + 16 };
            last_deficit = deficit;
        }
        Ok(None)
    }

    fn reduce_argument(
        &self,
        z: &[Ball],
        query: &Query,
        route: &Route,
        transformation: &Transformation,
    ) -> Reduced {
        let mut argument = match query.directions {
            [] => Argument::new(z, query.monomials.order() > 0),
            directions => Argument::along(z, directions),
        };
        if let Some(real) = query.real {
            real.shift(&mut argument, &self.entries, transformation.precision);
        }
        // A large real part would only swell the exponent.
        let before = argument.reduce_real_part();
        transformation.act_on_argument(&route.steps, &mut argument, query.monomials);
        let after = argument.reduce(&transformation.tau, &transformation.gram, transformation.precision);
        Reduced { argument, twists: [before, after] }
    }
}

/// Evaluates at the reduced point, and applies the transformation formula.
fn transform_back(
    route: &Route,
    transformation: &Transformation,
    Reduced { argument, twists }: &Reduced,
    query: &Query,
    precision: Bits,
) -> Result<Option<Vec<Ball>>> {
    let (genus, count) = (transformation.tau.size(), query.monomials.count());
    let table = Transformation::characteristics(genus, &route.steps, query.selection);
    let selection =
        if query.selection == Selection::All { Selection::All } else { Selection::One(table[0].0) };
    let reduced_tau = ReducedTau::of(transformation);
    let Some(reduced) =
        reduced_tau.enclose(argument, twists[1], &Query { selection, ..*query }, precision)?
    else {
        return Ok(None);
    };

    let (bits, power) = (precision + 16, 1 + u32::from(query.squares));
    let amplitude =
        if query.squares { transformation.automorphy.clone() } else { transformation.amplitude(bits) };
    // An odd number of eighths needs the amplitude times exp(πi/4) = √i.
    let mut turned = None;
    let mut values = Vec::with_capacity(reduced.len());
    for (original, (image, eighths)) in query.selection.iter(genus).zip(table) {
        let eighths = (eighths + 2 * twists[0].quarter_turns(original)) * power;
        let factor = match eighths % 2 {
            0 => &amplitude,
            _ => turned.get_or_insert_with(|| Ball::ONE.rotated(1).sqrt(bits).mul(&amplitude, bits)),
        };
        let jet = &reduced[selection.position(genus, image) * count..][..count];
        values.extend(jet.iter().map(|x| x.mul(factor, bits).rotated(eighths / 2)));
        runtime::checkpoint_at(original.index(genus));
    }
    Ok(Some(values))
}

/// Like [`transform_back`], with the exponent and the size of the largest term kept apart.
fn logarithms(
    route: &Route,
    transformation: &Transformation,
    reduced: &Reduced,
    query: &Query,
    precision: Bits,
) -> Result<Option<Vec<Ball>>> {
    let (genus, reduced_tau, mut values) =
        (transformation.tau.size(), ReducedTau::of(transformation), Vec::new());
    let selections: Vec<_> = match logarithm::is_tall(reduced_tau) {
        true => query.selection.iter(genus).map(Selection::One).collect(),
        false => vec![query.selection],
    };
    for selection in selections {
        let mut reduced = reduced.clone();
        let height = match selection {
            Selection::One(_) => {
                let (image, _) = Transformation::characteristics(genus, &route.steps, selection)[0];
                logarithm::depth(reduced_tau, &reduced.argument, image.a).rotated(1)
            }
            _ => Ball::ZERO,
        };
        let mut exponent = std::mem::replace(&mut reduced.argument.exponent, vec![height.clone().negated()]);
        exponent[0].add_assign(&height, reduced_tau.working);
        let plain = &Query { selection, logarithm: false, squares: false, ..*query };
        let Some(jets) = transform_back(route, transformation, &reduced, plain, precision)? else {
            return Ok(None);
        };
        values.extend(logarithm::logarithms(&jets, &exponent, query, precision));
    }
    Ok(Some(values))
}

/// Whether reduction would gain less than it costs. The real parts do not slow any method down.
#[inline(always)]
pub(super) fn is_nearly_reduced(point: &Point, precision: Bits) -> bool {
    let mut tallest = 0.0;
    let heights_fit = point.heights().all(|height| {
        tallest = if height > tallest { height } else { tallest };
        height >= 0.6 && 4.0 * height >= tallest
    });
    heights_fit
        && tallest <= cusp::threshold(precision)
        && point.is_within(0.75, 2.0)
        && point.z.iter().all(|x| x.size() <= 24)
        && point.tau.entries().iter().all(|x| x.size() <= 24)
}

/// The bits after the point that the reduced input needs. A duplication step doubles its error.
fn input_bits(precision: Bits) -> u64 {
    precision.0 + 20 + 2 * u64::from(precision.0.max(1).ilog2())
}

/// A route's precision leaves 30 bits after the point, and usually far more.
fn first_precision(route: &Route, precision: Bits) -> Bits {
    route.precision.less(90) + input_bits(precision)
}

/// How many bits the reduced input lacks.
fn deficit(transformation: &Transformation, argument: &Argument, precision: Bits) -> i64 {
    let entries =
        transformation.tau.entries().iter().chain(argument.z.iter().flatten()).chain(&argument.exponent);
    let widest = entries.map(Ball::radius).fold(Upper::ZERO, Upper::max).exponent();
    widest.max(-transformation.automorphy.accuracy()) + input_bits(precision) as i64
}

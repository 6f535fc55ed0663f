//! The Abel–Jacobi map. A path goes to the nearest branch point, whose image is a half period, and on in a straight line.

use super::branch_points::{Factored, is_exact_root};
use super::family::Route;
use super::integration::{elliptic_ray, ray, shift_moments};
use super::lifting::{self, Goal};
use super::tree::away_from_axes;
use super::{ROUGH, Surface};
use crate::ball::matrix::{dot, largest};
use crate::ball::polynomial::{evaluate, product};
use crate::ball::{Ball, Bits, roots};
use crate::error::{Error, Result};
use crate::kernel::runtime;

/// Within 2^this of a branch point, as a fraction of its separation, a point with Y = 0 is taken for a rounded branch point.
const NEAR_BRANCH_POINT: i64 = -20;

/// A finite point. Its y only chooses the sheet.
#[derive(Clone)]
pub struct Point {
    pub x: Ball,
    pub y: Ball,
}

impl Point {
    /// The point of Y² = F over x whose Y is at an acute angle to this one's. Over a ball, that is an analytic branch.
    pub(super) fn moved(&self, curve: &Factored, x: Ball, precision: Bits) -> Option<Self> {
        Some(Self {
            y: at_acute_angle(&curve.value_without(&[], &x, precision).some_sqrt(precision)?, &self.y)?,
            x,
        })
    }
}

/// The one of ±y that is proved to be nearer to the guide.
fn at_acute_angle(y: &Ball, guide: &Ball) -> Option<Ball> {
    let cosine = y.mul(&guide.shortened(ROUGH).conjugate(), ROUGH).re();
    (!cosine.may_vanish()).then(|| y.clone().rotated(2 * u32::from(cosine.has_negative_part(0))))
}

#[derive(Default)]
pub struct Divisor {
    /// Points of y² + h·y = f, with their multiplicities.
    pub points: Vec<(Point, i64)>,
    /// Empty, or the multiplicities of the finite branch points, and then of the points over ∞.
    pub special: Vec<i64>,
}

/// A point of Y² = F.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    Finite(&'a Point),
    /// The point where Y/x^(g+1) tends to this root of the leading coefficient.
    Infinite(&'a Ball),
}

/// A path from a branch point to a place.
struct Path<'a> {
    place: Place<'a>,
    /// The number of the branch point, among all 2g + 2.
    start: usize,
    /// Whether the path is straight in w = 1/(x − e₀) rather than in x.
    is_far: bool,
}

impl Surface<'_> {
    /// A⁻¹ times the integrals from the base point to a divisor.
    pub(super) fn image_of_divisor(&self, divisor: &Divisor, precision: Bits) -> Result<Vec<Ball>> {
        let (degree, mut sum) = (self.curve.degree(), vec![Ball::ZERO; self.genus()]);
        let mut add = |z: Vec<Ball>, times: Ball| {
            sum.iter_mut().zip(z).for_each(|(sum, z)| sum.add_assign(&z.mul(&times, precision), precision));
        };
        let equation = self.equation(precision)?;
        for (j, (Point { x, y }, times)) in
            divisor.points.iter().enumerate().filter(|(_, point)| point.1 != 0)
        {
            let y = y.add(&evaluate(&equation.h, x, precision).scaled(-1), precision);
            let [from, to] = [j, j + 1].map(|done| done as f64 / divisor.points.len() as f64);
            let z =
                runtime::stage(from, to, || self.image(Place::Finite(&Point { x: x.clone(), y }), precision));
            add(z.map_err(|error| error.at_point(j))?, Ball::from_i64(*times));
        }
        for (k, &times) in divisor.special.iter().enumerate().take(degree).filter(|&(_, &times)| times != 0) {
            add(self.half_period(&self.curve.characteristic(k), precision)?, Ball::from_i64(times));
        }
        // The two points over ∞ have opposite images. If they are one, it is the base point.
        if let [.., plus, minus] = divisor.special[..]
            && plus != minus
            && degree.is_multiple_of(2)
        {
            let root = principal_root(equation.leading(), equation.is_real, precision);
            let times = Ball::from_gaussian(i128::from(plus) - i128::from(minus), 0, 0);
            add(self.image(Place::Infinite(&root), precision)?, times);
        }
        Ok(sum)
    }

    /// (τa + b)/2 from the digits of a and b.
    pub(super) fn half_period(&self, digits: &[bool], precision: Bits) -> Result<Vec<Ball>> {
        let halves: Vec<_> = digits.iter().map(|&digit| Ball::from_gaussian(digit.into(), 0, -1)).collect();
        let (a, b) = halves.split_at(self.genus());
        if a.iter().all(Ball::is_zero) {
            return Ok(b.to_vec());
        }
        let tau = self.tau(precision)?.rows();
        Ok(tau.iter().zip(b).map(|(row, b)| dot(row, a, precision).add(b, precision)).collect())
    }

    pub(super) fn image(&self, place: Place, precision: Bits) -> Result<Vec<Ball>> {
        let (path, precision) = (self.path(place), self.working(precision));
        let x = if let Place::Finite(point) = place { Some(&point.x) } else { None };
        if let Some(x) = x.filter(|_| !path.is_far) {
            let is_near = x.sub_lossless(&self.family.isolation.discs[path.start]).may_vanish();
            if is_near && is_exact_root(&self.equation(precision)?.completed, x) {
                return self.half_period(&self.curve.characteristic(path.start), precision);
            }
        }
        // More bits than x has would be wasted on the lifting, and the series stops by itself.
        let useful = x.filter(|x| !x.is_exact()).map_or(precision, |x| {
            precision.min(Bits(
                x.accuracy().max(-x.radius().exponent()).max(0) as u64 + 128 + self.curve.closeness,
            ))
        });
        let lifted = |anchors: &Self, anchor: Bits| {
            let z = runtime::stage(0.0, 0.0, || anchors.integrated_image(&path, anchor))?;
            lifting::image(self, x, (z, anchor), useful)
        };
        let is_lifted = self.route(Goal::Point, useful) == Route::Lifting
            && x.is_none_or(|x| x.is_exact() || x.accuracy() > 64);
        match if is_lifted { self.anchored(useful, lifted)? } else { None } {
            Some(z) => Ok(z),
            None => self.integrated_image(&path, useful),
        }
    }

    /// The choice rests on the vertices of the curve and on the midpoint of x, so it is the same at every precision.
    fn path<'a>(&self, place: Place<'a>) -> Path<'a> {
        let discs = self.curve.vertices.clone();
        let spread = largest(&discs.iter().map(|root| root.sub_lossless(&discs[0])).collect::<Vec<_>>());
        // Distances that differ by a cluster's size must be told apart.
        let bits = Bits(2 * self.curve.closeness + 64);
        let x = if let Place::Finite(point) = place { Some(point.x.clone().midpoint()) } else { None };
        let near = x.as_ref().filter(|x| x.sub(&discs[0], bits).abs_upper() <= spread.scaled(1));
        let (end, starts) = match near {
            Some(x) => (x.clone(), discs),
            None => {
                let w = x.as_ref().map_or(Ball::ZERO, |x| x.sub(&discs[0], bits).inverse(bits));
                (w, mirrored(&Factored { leading: Ball::ONE, roots: discs }, bits).roots)
            }
        };
        let distances = starts.iter().map(|root| {
            let difference = end.sub(root, bits).midpoint();
            difference.mul(&difference.clone().conjugate(), bits).midpoint()
        });
        let is_nearer = |x: &Ball, y: &Ball| x.sub_lossless(y).has_negative_part(0);
        let nearest =
            distances.enumerate().reduce(|best, next| if is_nearer(&next.1, &best.1) { next } else { best });
        Path {
            place,
            start: nearest.map_or(0, |(k, _)| k) + usize::from(near.is_none()),
            is_far: near.is_none(),
        }
    }

    fn integrated_image(&self, path: &Path, precision: Bits) -> Result<Vec<Ball>> {
        let (genus, normaliser) = (self.genus(), runtime::stage(0.0, 0.7, || self.normaliser(precision))?);
        let integrals = runtime::stage(0.7, 1.0, || self.integrals(path, precision))?;
        let (Some(normaliser), Some(integrals)) = (&*normaliser, integrals) else {
            return Ok(vec![Ball::PLANE; genus]);
        };
        let start = self.half_period(&self.curve.characteristic(path.start), precision)?;
        Ok(start
            .iter()
            .zip(normaliser.solve(&integrals))
            .map(|(start, z)| start.add(&z, precision))
            .collect())
    }

    /// The integrals of x^j dx/Y along a path.
    fn integrals(&self, path: &Path, precision: Bits) -> Result<Option<Vec<Ball>>> {
        let genus = self.genus();
        if let (Place::Finite(point), false) = (path.place, path.is_far) {
            return self.along_ray(&*self.factored(precision)?, path.start, point, precision);
        }
        // With Z = Y·w^(g+1), the differential (x − e₀)^j dx/Y is −w^(g−1−j) dw/Z.
        let (curve, bits) =
            (self.factored(precision + self.curve.closeness)?, precision + self.curve.closeness + 16);
        let end = match path.place {
            Place::Finite(Point { x, y }) => {
                let w = x.sub(&curve.roots[0], bits).inverse(bits);
                Point { y: y.mul(&w.pow(genus as u64 + 1, ROUGH), ROUGH), x: w }
            }
            Place::Infinite(root) => Point { x: Ball::ZERO, y: root.clone() },
        };
        let integrals = self.along_ray(&mirrored(&curve, bits), path.start - 1, &end, precision)?;
        let moments = integrals.map(|integrals| integrals.into_iter().rev().map(Ball::negated).collect());
        Ok(moments.map(|moments| shift_moments(moments, [&curve.roots[0], &Ball::ONE], precision)))
    }

    /// The integrals from a root of this model of the curve to a point of it.
    fn along_ray(
        &self,
        curve: &Factored,
        start: usize,
        end: &Point,
        precision: Bits,
    ) -> Result<Option<Vec<Ball>>> {
        let length = end.x.sub_lossless(&curve.roots[start]);
        let factor = length_over_y(curve, start, end, precision)?;
        let integrals = match self.has_closed_forms() {
            true => elliptic_ray(curve, start, &length, precision).map(|integral| vec![integral]),
            false => ray(curve, start, &length, self.genus(), precision),
        };
        Ok(integrals
            .map(|integrals| integrals.iter().map(|integral| integral.mul(&factor, precision)).collect()))
    }
}

/// The curve in w = 1/(x − e₀) and Z = Y·w^(g+1). Its roots are the images of all branch points but e₀, in their order.
fn mirrored(curve: &Factored, precision: Bits) -> Factored {
    let differences: Vec<_> = curve.others(&[0]).map(|root| curve.roots[0].sub_lossless(root)).collect();
    let mut roots: Vec<_> =
        differences.iter().map(|difference| difference.inverse(precision).negated()).collect();
    roots.extend((curve.roots.len() % 2 == 1).then_some(Ball::ZERO));
    Factored { leading: product(differences, precision).mul(&curve.leading, precision), roots }
}

/// (x − e)/Y at a point, for root number `start`.
fn length_over_y(curve: &Factored, start: usize, end: &Point, precision: Bits) -> Result<Ball> {
    // Y² = length·rest, so length/Y = Y/rest, which stays finite at the branch point.
    let length = end.x.sub_lossless(&curve.roots[start]);
    let rest = curve.value_without(&[start], &end.x, precision);
    let square = length.mul(&rest, precision);
    let y = match square.some_sqrt(precision) {
        None => Ball::around_zero(square.abs_upper().sqrt()),
        Some(y) => {
            let is_near = || {
                length.abs_upper().is_below(roots::separation(&curve.roots, start).scaled(NEAR_BRANCH_POINT))
            };
            if let Some(y) = at_acute_angle(&y, &end.y) {
                y
            } else if y.accuracy() < 16 || !end.y.is_zero() && end.y.accuracy() < 16 {
                Ball::around_zero(y.abs_upper())
            } else if end.y.is_zero() && is_near() {
                away_from_axes(y)
            } else {
                return Err(Error::Argument(
                    "y chooses no sheet: it is as near to one point over x as to the other".into(),
                ));
            }
        }
    };
    Ok(y.div(&rest, precision))
}

/// The root with a positive real part, or else with a positive imaginary part. Across the cut, the ball holds both.
fn principal_root(square: &Ball, is_real: bool, precision: Bits) -> Ball {
    match (is_real || square.is_exact() && square.has_zero_part(1)) && square.has_negative_part(0) {
        true => square.clone().negated().sqrt(ROUGH).rotated(1),
        false => square.sqrt(precision),
    }
}

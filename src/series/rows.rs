//! The series in balls, at any precision. Nearly all its terms are met in the sums along axis 0.

use super::clenshaw::{Class, Clenshaw};
use super::cursor::Cursor;
use super::exponentials::{Nomes, Phases};
use super::precisions::{Precisions, guard_bits};
use super::slots::Slots;
use super::survey::{Line, Slice};
use super::walk::{Position, Summation, walk};
use super::{Point, Request, Survey, central};
use crate::ball::constants::pi;
use crate::ball::{Ball, Bits, Monomials, Upper, butterfly};
use crate::kernel::runtime;
use crate::siegel::MAX_GENUS;

/// The most parts of lines that wait to be shared among threads. Each holds up to six balls.
const MAX_WAITING: usize = 16;

/// A part of a short line costs about this many products.
const PART_COST: f64 = 3.0;

/// See [`super::sum_from_exponentials`].
pub fn sum(point: &Point, (nomes, phases): (&Nomes, &Phases), request: &Request) -> Vec<Ball> {
    let &Request { selection, monomials, precision, .. } = request;
    let mut survey = Survey::new(point, selection, monomials.order(), precision.0 as f64);
    let precisions = Precisions { target: precision, guard: guard_bits(point, precision) };
    let (mut rows, working) = (Rows::new(point, nomes, request, precisions), precisions.working());
    let ratios = phases.0.iter().enumerate().flat_map(|(j, pair)| pair.iter().map(move |phase| (j, phase)));
    let ratios = ratios.map(|(j, phase)| match point.z[j].is_zero() {
        true => nomes.quarter(j).clone(),
        false => nomes.quarter(j).mul(phase, working),
    });
    let origin = Cursor {
        m: [0; MAX_GENUS],
        term: Ball::ONE,
        ratios: ratios.collect(),
        live: u64::MAX,
        precision: working,
    };
    walk(&mut survey, &mut rows, origin).expect("balls take every line");
    rows.finish(&survey)
}

/// A part of a line that can be summed on its own.
enum Part {
    /// The line through m = 0 when z = 0.
    Central,
    Class(Class),
}

/// The running sums of the series.
struct Rows<'a> {
    nomes: &'a Nomes,
    request: &'a Request<'a>,
    monomials: &'a Monomials,
    slots: Slots,
    precisions: Precisions,
    /// Σ m^k·term, by monomial and then by slot.
    sums: Vec<Ball>,
    clenshaw: Clenshaw<'a>,
    /// `None` if each part is summed at once. The sums are added in one order either way.
    waiting: Option<Vec<(Line, Cursor, Part)>>,
}

impl Summation for Rows<'_> {
    type Cursor = Cursor;

    #[inline]
    fn step(&self, cursor: &mut Cursor, axis: usize, down: bool) {
        cursor.step(axis, down, self.nomes);
    }

    #[inline]
    fn lower_precision(&self, cursor: &mut Cursor, headroom: f64, axis: usize, is_last: bool) {
        cursor.precision = self.precisions.at(headroom);
        if is_last {
            cursor.live &= (1 << (2 * axis)) - 1;
        }
    }

    #[inline]
    fn add_row(&mut self, survey: &mut Survey, slice: Slice, cursor: &mut Cursor) -> Option<()> {
        let line = &survey.line(slice);
        if line.span().is_some() {
            self.move_to(cursor, 0, line.centre);
            self.add_line(line, cursor);
        }
        Some(())
    }
}

impl<'a> Rows<'a> {
    fn new(point: &Point, nomes: &'a Nomes, request: &'a Request<'a>, precisions: Precisions) -> Self {
        let (monomials, slots) =
            (request.monomials, Slots { genus: point.genus(), selection: request.selection });
        let sums = vec![Ball::ZERO; slots.count() * monomials.count()];
        let clenshaw = Clenshaw::new(nomes, point.axes[0].pivot, precisions);
        let waiting =
            runtime::would_share(PART_COST * precisions.working().product_nanoseconds()).then(Vec::new);
        Self { nomes, request, monomials, slots, precisions, sums, clenshaw, waiting }
    }

    #[inline]
    fn add_line(&mut self, line: &Line, cursor: &Cursor) {
        let is_plain = self.monomials.order() == 0;
        if is_plain && !line.slice.halved {
            for range in line.ranges.into_iter().flatten() {
                let class = Class::new(line, cursor, range);
                self.clenshaw.prepare(class);
                self.add_part(line, cursor, Part::Class(class));
            }
        } else if is_plain && central::is_small(self.nomes.quarter(0)) {
            self.add_part(line, cursor, Part::Central);
        } else {
            self.add_waiting();
            match self.request.directions {
                [] => self.add_moments(line, cursor),
                _ => self.add_moments_along_directions(line, cursor),
            }
        }
    }

    #[inline]
    fn add_part(&mut self, line: &Line, cursor: &Cursor, part: Part) {
        if let Some(waiting) = &mut self.waiting {
            waiting.push((line.clone(), cursor.on_first_axis(), part));
            if waiting.len() == MAX_WAITING {
                self.add_waiting();
            }
            return;
        }
        let (mut sums, working) = (std::mem::take(&mut self.sums), self.precisions.working());
        self.sum_part(line, cursor, &part, |slot, sum| sums[slot].add_assign(sum, working));
        self.sums = sums;
    }

    fn add_waiting(&mut self) {
        let (Some(waiting), working) = (self.waiting.as_mut().map(std::mem::take), self.precisions.working())
        else {
            return;
        };
        let found = runtime::map(waiting.len(), PART_COST * working.product_nanoseconds(), |j| {
            let ((line, cursor, part), mut found) = (&waiting[j], Vec::new());
            self.sum_part(line, cursor, part, |slot, sum| found.push((slot, sum.clone())));
            found
        });
        found.iter().flatten().for_each(|(slot, sum)| self.sums[*slot].add_assign(sum, working));
    }

    /// Hands each partial sum to `emit`, with its slot.
    #[inline]
    fn sum_part(&self, line: &Line, cursor: &Cursor, part: &Part, mut emit: impl FnMut(usize, &Ball)) {
        let mut emit = |m: i64, sum: &Ball| emit(self.slots.of(line.residues(m)), sum);
        if let &Part::Class(class) = part {
            return self.clenshaw.sum(line, cursor, class, emit);
        }
        let (Some((_, last)), working) = (line.span(), self.precisions.working()) else { return };
        // The odd terms of the central line have one sign in every value that does not vanish.
        let [theta_3, theta_4, theta_2] = central::partial_sums(self.nomes.quarter(0), last, working);
        let halves = [
            theta_3.add(&theta_4, working).scaled(-2),
            theta_2.scaled(-1),
            theta_3.sub(&theta_4, working).scaled(-2),
        ];
        (0..).zip(&halves).filter(|&(m, _)| line.contains(m % 2)).for_each(|(m, half)| emit(m, half));
    }

    /// Hands each term of a line to `add`, with its m₀ and the precision that it needs.
    fn for_each_term(&self, line: &Line, cursor: &Cursor, mut add: impl FnMut(i64, Ball, Bits)) {
        let (Some((first, last)), start) = (line.span(), cursor.at(0)) else { return };
        add(start, cursor.term.clone().scaled(-i64::from(line.slice.halved)), self.precisions.working());
        for (side, direction, steps) in [(0, 1, last - start), (1, -1, start - first)] {
            let (mut term, mut ratio) = (cursor.term.clone(), cursor.ratios[side].clone());
            for m in (1..=steps).map(|step| start + direction * step) {
                let precision = self.precisions.at(line.headroom(m).max(line.headroom(m + direction)));
                term.mul_assign(&ratio, precision);
                ratio.mul_assign(self.nomes.half(0, 0, false), precision);
                add(m, term.clone(), precision);
            }
        }
    }

    /// Adds (m·v)^k·term for every monomial.
    fn add_moments_along_directions(&mut self, line: &Line, cursor: &Cursor) {
        let (mut sums, working) = (std::mem::take(&mut self.sums), self.precisions.working());
        let share = |x: &Ball, m: i64| x.mul(&Ball::from_i64(m), working);
        let outer = |v: &Vec<Ball>| {
            (1..v.len()).fold(Ball::ZERO, |sum, j| sum.add(&share(&v[j], cursor.at(j)), working))
        };
        let outer: Vec<_> = self.request.directions.iter().map(outer).collect();
        self.for_each_term(line, cursor, |m, term, precision| {
            if line.ranges[(m & 1) as usize].is_none() {
                return;
            }
            let forms = self.request.directions.iter().zip(&outer);
            let forms: Vec<_> = forms.map(|(v, outer)| outer.add(&share(&v[0], m), working)).collect();
            let mut terms = vec![term];
            for (variable, rest) in (1..self.monomials.count()).map(|k| self.monomials.split(k)) {
                terms.push(terms[rest].mul(&forms[variable], precision));
            }
            let sums = sums[self.slots.of(line.residues(m))..].iter_mut().step_by(self.slots.count());
            sums.zip(&terms).for_each(|(sum, term)| sum.add_assign(term, working));
            runtime::checkpoint();
        });
        self.sums = sums;
    }

    /// Adds m^k·term for every monomial.
    fn add_moments(&mut self, line: &Line, cursor: &Cursor) {
        let (powers, working) = (self.monomials.order() + 1, self.precisions.working());
        // Σ m₀^e·term, by m₀ modulo 4 and then by e.
        let mut moments = vec![Ball::ZERO; 4 * powers];
        self.for_each_term(line, cursor, |m, mut term, precision| {
            for (e, moment) in moments[(m & 3) as usize * powers..][..powers].iter_mut().enumerate() {
                if e > 0 {
                    term.mul_assign(&Ball::from_i64(m), precision);
                }
                moment.add_assign(&term, working);
            }
        });
        runtime::checkpoint();

        // The part of each monomial in the other coordinates.
        let mut weights = vec![Ball::ONE];
        for (variable, rest) in (1..self.monomials.count()).map(|k| self.monomials.split(k)) {
            let factor = Ball::from_i64(if variable == 0 { 1 } else { cursor.at(variable) });
            weights.push(weights[rest].mul(&factor, working));
        }
        for residue in (0..4).filter(|residue| line.ranges[residue % 2].is_some()) {
            let slot = self.slots.of(line.residues(residue as i64));
            for (k, weight) in weights.iter().enumerate() {
                let moment =
                    &moments[residue * powers + self.monomials.powers(k).first().map_or(0, |&e| e as usize)];
                self.sums[k * self.slots.count() + slot].add_assign(&moment.mul(weight, working), working);
            }
        }
    }

    /// The Taylor coefficients (πi)^|k|/k! · Σ m^k·term, by monomial and then by characteristic.
    fn finish(mut self, survey: &Survey) -> Vec<Ball> {
        self.add_waiting();
        let (Slots { genus, selection }, working) = (self.slots, self.precisions.working());
        let (tail, mut values) = (survey.tails(), Vec::with_capacity(self.sums.len()));
        let (mut factors, mut lengths, mut step) = (Vec::new(), vec![Upper::ONE], butterfly(working));
        for (k, sums) in self.sums.chunks_exact_mut(self.slots.count()).enumerate() {
            let degree = self.monomials.degree(k);
            if k > 0 {
                runtime::checkpoint();
                let (variable, rest) = self.monomials.split(k);
                lengths.push(lengths[rest] * self.request.length(variable));
                let power = Ball::from_i64(self.monomials.powers(k)[variable].into());
                let factor = pi(working).rotated(1).div(&power, working);
                factors.push(
                    rest.checked_sub(1).map_or(factor.clone(), |rest| factor.mul(&factors[rest], working)),
                );
            }
            for (sum, characteristic) in
                self.slots.transform(sums, &mut step).iter_mut().zip(selection.iter(genus))
            {
                if survey.is_halved() && characteristic.vanishes_at_origin(degree) {
                    values.push(Ball::ZERO);
                    continue;
                }
                sum.scale(survey.is_halved().into());
                sum.rotate(characteristic.dot());
                sum.widen(tail(characteristic.a, degree) * lengths[k], working);
                if let Some(factor) = factors.last() {
                    sum.mul_assign(factor, working);
                }
                values.push(std::mem::take(sum));
            }
        }
        values
    }
}

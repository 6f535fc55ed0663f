//! Which terms to sum, and a bound on all the others.
//!
//! Each class a = m mod 2 has its own ellipsoid Q(m) ≤ reach, a fixed number of bits past its largest term, so
//! small theta values keep their digits. One walk covers all classes, fixing the last coordinate first.

use super::{CENSUS_GENUS, Census, Point};
use crate::ball::{Symmetric, Upper};
use crate::kernel::double::{self, ROUND_UP, small_floor as floor};
use crate::kernel::few::filled;
use crate::kernel::runtime;
use crate::siegel::{MAX_GENUS, Selection, axis_bit};
use smallvec::SmallVec;

/// The points that share their coordinates after `axis`.
#[derive(Clone, Copy)]
pub struct Slice {
    pub axis: usize,
    /// The parities of the fixed coordinates.
    pub class: usize,
    /// Their bits of weight 2, which decide the sign of a term in each θ_{a,b}.
    pub signs: usize,
    /// Whether only the half of the slice with m ≥ 0 is wanted, because the other half mirrors it.
    pub halved: bool,
    /// The share of the fixed coordinates in Q.
    spent: f64,
}

/// The values of one coordinate that a slice must visit.
#[derive(Clone)]
pub struct Line {
    pub slice: Slice,
    pub centre: f64,
    /// The first and last wanted value of each parity.
    pub ranges: [Option<(i64, i64)>; 2],
    pivot: f64,
    bit: usize,
    /// What remains of the reach, for each parity.
    room: [f64; 2],
}

impl Line {
    /// How many bits above the cut the terms with this coordinate can be.
    #[inline]
    pub fn headroom(&self, m: i64) -> f64 {
        self.room[(m & 1) as usize] - self.cost(m)
    }

    #[inline]
    fn cost(&self, m: i64) -> f64 {
        self.pivot * (m as f64 - self.centre) * (m as f64 - self.centre)
    }

    #[inline]
    pub fn contains(&self, m: i64) -> bool {
        self.ranges[(m & 1) as usize].is_some_and(|(first, last)| first <= m && m <= last)
    }

    /// The first and last wanted value of either parity.
    #[inline]
    pub fn span(&self) -> Option<(i64, i64)> {
        self.ranges.into_iter().flatten().reduce(|x, y| (x.0.min(y.0), x.1.max(y.1)))
    }

    /// The class and the signs of the points with this coordinate.
    #[inline]
    pub fn residues(&self, m: i64) -> (usize, usize) {
        (
            self.slice.class | (self.bit * (m & 1) as usize),
            self.slice.signs | (self.bit * (m >> 1 & 1) as usize),
        )
    }
}

/// The lines on axis 0 under a [`Line`] on axis 1, as far as they hold points of one class.
pub struct Plane<'a> {
    line: &'a Line,
    parity: i64,
    reach: f64,
    /// The centre of the line with m₁ = 0, and how it falls with m₁.
    centre: f64,
    slope: f64,
    inverse_pivot: f64,
}

impl Plane<'_> {
    /// The first and last wanted m₀ for this m₁.
    #[inline(always)]
    pub fn range(&self, m: i64) -> Option<(i64, i64)> {
        let (room, halved) =
            (self.reach - (self.line.slice.spent + self.line.cost(m)), self.line.slice.halved && m == 0);
        range(self.centre - self.slope * m as f64, room * self.inverse_pivot, self.parity, halved)
    }
}

/// The first and last m of a parity with (m − centre)² ≤ `square`. If `halved`, the centre is 0, and they start there.
#[inline(always)]
fn range(centre: f64, square: f64, parity: i64, halved: bool) -> Option<(i64, i64)> {
    let width = (square >= 0.0).then(|| square.sqrt())?;
    let (first, last) = (if halved { 0 } else { -floor(width - centre) }, floor(centre + width));
    let (first, last) = (first + ((first ^ parity) & 1), last - ((last ^ parity) & 1));
    (first <= last).then_some((first, last))
}

#[derive(Clone, Copy)]
struct Node {
    /// For a leaf, the reach of its class, or −∞ if that is not wanted. For any other node, the largest reach below it.
    reach: f64,
    /// How many lines were cut here.
    cuts: i64,
}

/// A walk through the ellipsoids. The tail bound holds once every wanted point of every [`Line`] was summed or
/// entered.
pub struct Survey<'a> {
    point: &'a Point<'a>,
    genus: usize,
    selection: Selection,
    order: usize,
    halved: bool,
    /// The least Q in each wanted class.
    nearest: SmallVec<[f64; 8]>,
    /// A binary tree over the parities: see [`Self::node`]. For one class, only its own path is kept.
    nodes: SmallVec<[Node; 16]>,
    /// The coordinates that are fixed at present.
    pub m: [i64; MAX_GENUS],
    /// Row j holds the centres of the axes up to j, as far as the coordinates after j have moved them.
    centres: SmallVec<[f64; 6]>,
    /// The largest |m_j| on any line so far.
    pub widest: i64,
}

impl<'a> Survey<'a> {
    /// Plans for tails of about 2^-bits times the largest term of each class, in derivatives up to `order`.
    #[inline(always)]
    pub fn new(point: &'a Point, selection: Selection, order: usize, bits: f64) -> Self {
        let genus = point.genus();
        let nodes = if let Selection::One(_) = selection { 2 * genus } else { 2 << genus };
        let mut survey = Self {
            point,
            genus,
            selection,
            order,
            halved: point.is_at_origin(),
            nearest: filled(0.0, selection.class_count(genus)),
            nodes: filled(Node { reach: f64::NEG_INFINITY, cuts: 0 }, nodes),
            m: [0; MAX_GENUS],
            centres: filled(0.0, point.tau.entries().len()),
            widest: 0,
        };
        survey.plan(bits);
        survey
    }

    /// Finds the largest term and the reach of each class.
    fn plan(&mut self, bits: f64) {
        let (point, selection, order, genus) = (self.point, self.selection, self.order, self.genus);
        let centres = &mut self.centres[Symmetric::offset(genus - 1, 0)..];
        centres.iter_mut().zip(&point.axes).for_each(|(centre, axis)| *centre = -axis.shift);
        // A derivative brings a factor π, and a cruder bound on each axis.
        let bits = bits + (order + order.min(1) * genus / 3) as f64;
        let bits = match genus {
            CENSUS_GENUS.. => Census::new(point, selection.classes(genus).start, bits).reach,
            1 => bits + 2.0,
            _ => bits + (double::exponent(1.5 * point.points_per_class(1, bits)) + 2) as f64,
        };
        for class in selection.classes(genus) {
            let nearest = self.approach(class, genus - 1, 0.0, f64::INFINITY);
            self.nearest[selection.class_position(class)] = nearest;
            let mut reach = nearest + bits;
            if order > 0 {
                // The tail bound of a derivative holds from a reach of 4·order on.
                reach = reach.max(nearest + 4.0 * order as f64);
                reach += order as f64 * self.largest_coordinate(reach).log2().max(0.0);
            }
            reach = (reach + 2.0 * point.slack * (point.height + 1.0)) / (1.0 - 2.0 * point.slack);
            for axis in 0..genus {
                let node = self.node(axis, class);
                let node = &mut self.nodes[node];
                node.reach = if node.reach > reach { node.reach } else { reach };
            }
        }
    }

    /// The node for the parities that `class` has on `axis` and after it.
    #[inline(always)]
    fn node(&self, axis: usize, class: usize) -> usize {
        if let Selection::One(_) = self.selection {
            return 2 * axis + usize::from(class & axis_bit(self.genus, axis) != 0);
        }
        let level = 1 << (self.genus - axis);
        level | class & (level - 1)
    }

    /// The least Q of a class in the present slice on this axis, if that is under `least`. Each coordinate is tried from its
    /// centre outwards.
    fn approach(&mut self, class: usize, axis: usize, spent: f64, mut least: f64) -> f64 {
        if axis == 12 {
            runtime::checkpoint();
        }
        let (genus, row, axes) = (self.genus, Symmetric::offset(axis, 0), &self.point.axes[..=axis]);
        let nearest = |axis: usize, centre: f64| {
            let parity = i64::from(class & axis_bit(genus, axis) != 0);
            2 * floor((centre - parity as f64) / 2.0 + 0.5) + parity
        };
        let cost =
            |axis: usize, m: i64, centre: f64| axes[axis].pivot * (m as f64 - centre) * (m as f64 - centre);
        let centre = self.centres[row + axis];
        let mut m = nearest(axis, centre);
        let mut jump = if centre >= m as f64 { 2 } else { -2 };
        loop {
            let total = spent + cost(axis, m, centre);
            if total >= least {
                return least;
            } else if axis == 0 {
                return total;
            } else if axis == 1 {
                let centre = self.centres[1] - self.point.slope(1, 0) * m as f64;
                let total = total + cost(0, nearest(0, centre), centre);
                least = if total < least { total } else { least };
            } else {
                self.move_centres(axis, m);
                least = self.approach(class, axis - 1, total, least);
            }
            (m, jump) = (m + jump, -jump - 2 * jump.signum());
        }
    }

    /// Finds the centres of the axes before this one, where its coordinate is m.
    #[inline(always)]
    fn move_centres(&mut self, axis: usize, m: i64) {
        let row = Symmetric::offset(axis, 0);
        let (inner, outer) = self.centres[row - axis..row + axis].split_at_mut(axis);
        for ((inner, outer), slope) in inner.iter_mut().zip(outer).zip(self.point.slopes(axis)) {
            *inner = *outer - slope * m as f64;
        }
    }

    /// Whether the walk covers only one of m and −m. The term of 0 must then count half.
    #[inline]
    pub fn is_halved(&self) -> bool {
        self.halved
    }

    /// The slice of all points.
    #[inline]
    pub fn whole(&self) -> Slice {
        Slice { axis: self.genus - 1, class: 0, signs: 0, halved: self.halved, spent: 0.0 }
    }

    /// The line along the axis of a slice, which must be the one entered last on that axis.
    #[inline(always)]
    pub fn line(&mut self, slice: Slice) -> Line {
        let (centre, pivot) =
            (self.centres[Symmetric::offset(slice.axis, slice.axis)], self.point.axes[slice.axis].pivot);
        let bit = axis_bit(self.genus, slice.axis);
        let mut line = Line { slice, centre, ranges: [None; 2], pivot, bit, room: [0.0; 2] };
        for parity in 0..2 {
            let node = self.node(slice.axis, line.residues(parity).0);
            let node = &mut self.nodes[node];
            node.cuts += 1;
            let room = node.reach - slice.spent;
            line.room[parity as usize] = room;
            line.ranges[parity as usize] = range(centre, room / pivot, parity, slice.halved);
            if let Some((first, last)) = line.ranges[parity as usize] {
                self.widest = self.widest.max(last).max(-first);
            }
        }
        line
    }

    /// Stands for entering a line on axis 1 at each of `count` values of one parity, and for the part of each line there that
    /// lies in a class. `None` if the class is not wanted. The caller keeps `widest` up to date.
    #[inline(always)]
    pub fn plane<'line>(&mut self, line: &'line Line, class: usize, count: i64) -> Option<Plane<'line>> {
        let (node, parity) = (self.node(0, class), i64::from(class & axis_bit(self.genus, 0) != 0));
        let node = &mut self.nodes[node];
        node.cuts += count;
        let (centre, slope, inverse_pivot) =
            (self.centres[1], self.point.slope(1, 0), 1.0 / self.point.axes[0].pivot);
        (node.reach > f64::NEG_INFINITY).then_some(Plane {
            line,
            parity,
            reach: node.reach,
            centre,
            slope,
            inverse_pivot,
        })
    }

    /// The slice at coordinate `m` of a line on an axis other than 0, if it is wanted.
    #[inline(always)]
    pub fn enter(&mut self, line: &Line, m: i64) -> Option<Slice> {
        let ((class, signs), Slice { axis, halved, spent, .. }) = (line.residues(m), line.slice);
        line.contains(m).then_some(())?;
        self.m[axis] = m;
        self.move_centres(axis, m);
        Some(Slice { axis: axis - 1, class, signs, halved: halved && m == 0, spent: spent + line.cost(m) })
    }

    /// −log₂ of the largest term of a wanted class, to within [`Self::doubt`].
    #[inline]
    pub fn least_decay(&self, class: usize) -> f64 {
        self.nearest[self.selection.class_position(class)] - self.point.height
    }

    /// The largest term of a wanted class is between 1/4 and 1 times 2^-this, if the doubt is under 1/4.
    #[inline]
    pub fn halvings(&self, class: usize) -> i64 {
        double::floor(self.least_decay(class) - 0.5)
    }

    /// −log₂ of the terms at the cut.
    #[inline]
    pub fn cut_decay(&self, class: usize) -> f64 {
        self.nodes[self.node(0, class)].reach - self.point.height
    }

    /// A bound on the error in the decay of any term within the reach of a wanted class.
    #[inline]
    pub fn doubt(&self, class: usize) -> f64 {
        2.0 * self.point.slack * (self.nodes[self.node(0, class)].reach + self.point.height + 1.0)
    }

    /// A bound on every |m_j| where Q(m) ≤ reach.
    fn largest_coordinate(&self, reach: f64) -> Upper {
        let extent = self.point.axes.iter().fold(0.0, |largest, axis| axis.extent.max(largest));
        Upper::of(extent * (reach.sqrt() + self.point.height.sqrt()) * ROUND_UP)
    }

    /// Bounds Σ |m^k|·|term| over the points of a wanted class that the walk has left out, mirrored ones
    /// included, for any monomial m^k of the given degree.
    ///
    /// A cut line leaves two half-lines of stride 2. On each, Q grows from the reach by at least 4·pivot·j² at
    /// the j-th point, and each earlier axis contributes at most its sum over a whole line.
    #[inline]
    pub fn tails(&self) -> impl Fn(usize, usize) -> Upper {
        // Half of the decay past the reach pays for the growth of the monomial.
        let rate = 4.0 * (1.0 - self.point.slack) * if self.order > 0 { 0.5 } else { 1.0 };
        let mut inner_lines = if self.halved { 4.0 } else { 2.0 };
        let mut weights = filled::<_, 4>(0.0, self.genus);
        for (weight, axis) in weights.iter_mut().zip(&self.point.axes) {
            let decay = rate * axis.pivot;
            let ratio = Upper::exp2(-decay.min(100.0)).to_f64();
            // Σ_{j≥1} 2^(−decay·j²), against a geometric series or an integral.
            let beyond = if ratio < 0.5 { ratio / (1.0 - ratio) } else { 1.07 / decay.sqrt() };
            *weight = inner_lines * (1.0 + beyond);
            inner_lines *= 1.0 + 2.0 * beyond;
        }
        move |class, degree| {
            let (nodes, mut lines) = (&self.nodes[..], 0.0);
            for (axis, weight) in weights.iter().enumerate() {
                lines += weight * nodes[self.node(axis, class)].cuts as f64;
            }
            let term = Upper::exp2(self.doubt(class) - self.cut_decay(class));
            let tail = Upper::new(term.mantissa() * lines * 1.001, term.exponent());
            match degree {
                0 => tail,
                _ => tail * self.largest_coordinate(nodes[self.node(0, class)].reach).pow(degree as u64),
            }
        }
    }
}

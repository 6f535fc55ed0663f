"""The terms that mutate.py drops. docs/internals/error-bounds.md names those that are left out."""

from typing import NamedTuple


class Mutant(NamedTuple):
    # Terms that share a name are dropped together.
    name: str
    file: str
    # Code that occurs once in the file, with the term between « and ».
    site: str
    # What is left of the term.
    rest: str = "0.0"
    # The unit test that must fail, for a routine that tests/bounds cannot reach alone.
    test: str = ""


NO_BOUND = "crate::ball::Upper::ZERO"

ARITHMETIC = [
    Mutant("sum: larger radius", "ball/add.rs", "(«inherited(large)» +"),
    Mutant("sum: smaller radius", "ball/add.rs", "+ «inherited(small)» +"),
    Mutant("sum: cuts", "ball/add.rs", "+ «2.0 * CUT»)"),
    Mutant("widening", "ball/add.rs", "self.ulps + «error.mantissa()» *"),
    Mutant("normalising: usual cut", "ball/normalise.rs", "power_of_two(-start) + «CUT»"),
    Mutant("normalising: any cut", "ball/normalise.rs", "start.min(200)) + «CUT»"),
    Mutant("normalising: lost midpoint", "ball/normalise.rs", "around_zero(«modulus» +", NO_BOUND),
    Mutant("conversion: cut", "ball/convert.rs", "ball.ulps = «CUT»"),
    Mutant("conversion: Gaussian integer", "ball/convert.rs", "- 64) + «CUT»)"),
    Mutant("conversion: double-doubles", "ball/convert.rs", "* scale + «3.0»)"),
    Mutant("product: first radius", "ball/mul.rs", "«x.ulps_at(len)»"),
    Mutant("product: second radius", "ball/mul.rs", "«y.ulps_at(len)»"),
    Mutant("product: both radii", "ball/mul.rs", "+ «x.radius_as_fraction()»"),
    Mutant("product: rounding", "ball/mul.rs", "«CUT» * error"),
    Mutant("limbs: skipped columns", "kernel/product/basecase.rs", "«(a.len() + b.len() - out.len())» as", "1"),
    Mutant("blocks: skipped pairs", "kernel/arch/blocks/mod.rs", "«products» * self.skipped", "0"),
    Mutant("transform: wrapped limbs", "kernel/product/complex.rs", "&[«error.unsigned_abs()»]", "0",
           test="that_wrap_round"),
    Mutant("aligned sums: cuts", "ball/aligned.rs", "cuts + «CUT»",
           test="aligned_transforms"),
    Mutant("aligned sums: radii", "ball/aligned.rs", "+ «radius.scaled(-unit)»", NO_BOUND,
           test="aligned_transforms"),
    Mutant("transform: truncation", "kernel/transform/mod.rs", "if «dropped == 0»", "true"),
    Mutant("lanes: cut of a product", "kernel/lanewise/product.rs", "«0.25 * len as f64 + 1.5»"),
    Mutant("powers: radius", "ball/fixed/mod.rs", "«x_error».max("),
    Mutant("powers: radius of a root", "ball/fixed/short.rs", "«1.34» * x_error"),
    Mutant("powers: rounding", "ball/fixed/mod.rs", "CUT * «rounding»"),
    Mutant("rounding: distance", "ball/round.rs", "Upper::new(«moved»,"),
    Mutant("rounding: both distances", "ball/round.rs", "+ «(x * x + y * y).sqrt()»)"),
    Mutant("rounding: radius", "ball/round.rs", "(«self.ulps» * power_of_two(gap"),
    Mutant("rounding: underflow", "ball/round.rs", "+ «Upper::power_of_two(exponent)»", NO_BOUND),
]

ELEMENTARY = [
    Mutant("quotient: dividend", "ball/inverse.rs", "found.remainder + «r» +"),
    Mutant("quotient: divisor", "ball/inverse.rs", "+ r + «s» *"),
    Mutant("quotient: nearer pole", "ball/inverse.rs", "- «divisor.radius_as_fraction()»"),
    Mutant("inverse: radius", "ball/inverse.rs", "(rounding + «inherited»)"),
    Mutant("inverse: rounding", "ball/inverse.rs", "let rounding = «CUT» *"),
    Mutant("root: sign of the inverse", "ball/sqrt.rs", "u32::from(«sign.negative[0]»)", "false",
           test="leaves_its_inverse"),
    Mutant("root: radius", "ball/sqrt.rs", "+ «inherited» /"),
    Mutant("root: nearer branch point", "ball/sqrt.rs", "- «self.radius_as_fraction()» * scale"),
    Mutant("batch: remainder of a root", "kernel/digitwise/batch.rs", "«3.02» * power_of_two",
           test="batches_of_every_length"),
    Mutant("batch: remainder of a quotient", "kernel/digitwise/batch.rs", "«3.01» * power_of_two",
           test="batches_of_every_length"),
    Mutant("batch: checks", "kernel/digitwise/batch.rs", "(«passed >> lane & 1 == 1»).then_some", "true",
           test="a_batch_refuses"),
    Mutant("exp: second order", "ball/exp/mod.rs", "(angle + «square»)"),
    Mutant("exp: wide argument", "ball/exp/mod.rs", "let rise = «radius» -"),
    Mutant("short exp: radius", "ball/exp/short.rs", "size * «spread»"),
    Mutant("short exp: rounding", "ball/exp/short.rs", "(«rounding» +"),
    Mutant("long exp: radius", "ball/exp/long.rs", "+ «x.exp_spread()»", NO_BOUND),
    Mutant("long exp: rounding", "ball/exp/reduction.rs", "let ulps = «CUT» *"),
    Mutant("long exp: rounding", "ball/exp/long.rs", "«5.0 * error as f64»"),
    Mutant("long exp: rounding", "ball/exp/mod.rs", "ulps: «error as f64»"),
    Mutant("tabled exp: rounding", "ball/exp/lookup.rs", "«relative» * modulus"),
    Mutant("residual: other factor", "ball/inverse.rs", "excess.widen(«spread»,", NO_BOUND),
    Mutant("residual: near value", "ball/multiplier.rs", "residual.widen(«near.radius()»,", NO_BOUND),
    Mutant("log: tail", "ball/log.rs", "«size.pow(terms + 1)»", NO_BOUND),
]

SERIES = [
    Mutant("constants: even tail", "series/central.rs", "«tail((last + 2) & !1)»", NO_BOUND),
    Mutant("constants: odd tail", "series/central.rs", "«tail((last + 1) | 1)»", NO_BOUND),
    Mutant("functions: even tail", "series/genus_1.rs", "«tail((last + 2) & !1)»", NO_BOUND),
    Mutant("functions: odd tail", "series/genus_1.rs", "«tail((last + 1) | 1)»", NO_BOUND),
    Mutant("machine: tail", "series/machine/class.rs", "+ «self.tail» *"),
    Mutant("machine: rounding", "series/machine/class.rs", "(«RELATIVE_ERROR» +"),
    Mutant("machine: radius", "series/machine/class.rs", "+ «self.drift»)"),
    Mutant("machine: both sides in genus 1", "series/machine/genus_1.rs", "exp2(«1.1» + top"),
    Mutant("machine: coefficients", "series/machine/coefficients.rs", "«self.size.clamp(37, 125)»", "37"),
    Mutant("moments: tail", "series/machine/jets.rs", "+ «left_out.to_f64()»)"),
    Mutant("moments: length of a direction", "series/machine/jets.rs", "«request.length(variable)»", "Upper::ONE"),
    Mutant("moments: rounding", "series/machine/jets.rs", "(«MOMENT_ERROR» +"),
    Mutant("moments: radius", "series/machine/jets.rs", "+ «drift» +"),
    Mutant("moments: radius of a direction", "series/machine/jets.rs", "* «forms.error»)"),
    Mutant("walk: length of a direction", "series/rows.rs", "* «lengths[k]»", "Upper::ONE"),
    Mutant("walk: tail", "series/rows.rs", "«tail(characteristic.a, degree)»", NO_BOUND),
    Mutant("tail: rest of a half-line", "series/survey.rs", "(1.0 + «beyond»)"),
    Mutant("tail: inner lines", "series/survey.rs", "1.0 + «2.0 * beyond»"),
    Mutant("tail: monomial", "series/survey.rs", ".pow(«degree» as u64)", "0"),
    Mutant("tail: doubt", "series/survey.rs", "exp2(«self.doubt(class)» -"),
    Mutant("slack: radius", "series/point.rs", "(rounding + «input_error»)"),
    Mutant("convolution: radii", "duplication/convolution.rs", "«inherited.sum::<Upper>()»", NO_BOUND),
]

THETA = [
    Mutant("cusp: tail", "theta/cusp.rs", "sum.widen(«tail» *", NO_BOUND),
    Mutant("spread: first order", "theta/spread.rs", "«linear» + rest(k)", NO_BOUND),
    Mutant("spread: higher orders", "theta/spread.rs", "linear + «rest(k)»", NO_BOUND),
    Mutant("spread: squares", "theta/spread.rs", "radius.scaled(«query.squares.into()»)", "0"),
    Mutant("spread: whole ball", "theta/spread.rs", "tau.widened(«wide_tau»)", "tau.entries.clone()"),
    Mutant("output: last rounding", "ffi/outputs.rs", "+ «re.error.hypot(im.error)»", NO_BOUND),
]

FORMS = [
    Mutant("eta: tail", "ball/fixed/mod.rs", "«size.pow(exponents.at(count) << squarings)»", NO_BOUND),
    Mutant("Laurent series: tail", "forms/genus1/asymptotic.rs", "abs_upper() * «fraction»", NO_BOUND),
    Mutant("polydisc: differences", "theta/polydisc.rs", "min(«sums[k][0]» +", NO_BOUND),
    Mutant("polydisc: higher orders", "theta/polydisc.rs", "+ «self.remainder(&enclosures, 2, k)»", NO_BOUND),
    Mutant("polydisc: transform", "theta/polydisc.rs", "min(«sum» +", NO_BOUND),
    Mutant("nome: cut", "forms/jacobi.rs", "«Upper::of(1.5)»", NO_BOUND),
]

MEANS = [
    Mutant("mean: further steps", "borchardt/limit.rs", "widened(c, «plain_error»)", NO_BOUND),
    Mutant("extended mean: further steps", "borchardt/limit.rs", "precision), «error»));", NO_BOUND),
    Mutant("Newton: contraction", "newton/jacobian.rs", "«self.contraction» *", NO_BOUND),
    Mutant("Newton: carried values", "newton/jacobian.rs", "«self.doubt» * distance", NO_BOUND),
    Mutant("Newton: radius", "newton/uniform.rs", "value.widen(«variation»,", NO_BOUND),
]

NO_LANES = "V::splat(0.0)"
STEPS = "kernel/circuit/arithmetic.rs"
ELEMENTARY_STEPS = "kernel/circuit/elementary.rs"
PERIODS = "kernel/circuit/periods.rs"
TABLE = "kernel/circuit/table.rs"

CIRCUIT = [
    Mutant("dot: underflow", STEPS, "V::splat(«FLOOR»).add_product(a.size"),
    Mutant("dot: first radius", STEPS, "b.radius).add_product(«a.radius», b.size);", NO_LANES),
    Mutant("dot: second radius", STEPS, "add_product(a.size, «b.radius»)", NO_LANES),
    Mutant("dot: later first radius", STEPS, "add_product(«a.radius», b.size));", NO_LANES),
    Mutant("dot: later second radius", STEPS, "a.size.mul(«b.radius»)", NO_LANES),
    Mutant("dot: rounding", STEPS, "+ 2) as f64 * «ROUNDOFF»"),
    Mutant("dot: precise rounding", STEPS, "+ 3)) as f64 * «ROUNDOFF»"),
    Mutant("complex product: rounding", STEPS, "«rounding(2, PRECISE)»"),
    Mutant("butterfly: radius", STEPS, "a.radius.add(«b.radius»)", NO_LANES),
    Mutant("butterfly: rounding", STEPS, "with_rounding(«4.0» * ROUNDOFF * ROUNDOFF)"),
    Mutant("widen: own radius", STEPS, "«x.radius».add(by.size)", NO_LANES),
    Mutant("widen: error", STEPS, "add(«by.size»)", NO_LANES),
    Mutant("lane inverse: rounding", STEPS, "V::splat(«16.0» * ROUNDOFF"),
    Mutant("lane inverse: radius", STEPS, "V::splat(«1.07»)", "1.0"),
    Mutant("lane exp: rounding", ELEMENTARY_STEPS, "V::splat(«exp_error(PRECISE)»)"),
    Mutant("lane exp: radius", ELEMENTARY_STEPS, "V::splat(«3.15»)"),
    Mutant("rough power", ELEMENTARY_STEPS, "times(«0.031»)", "0.029"),
    Mutant("output: radius", "kernel/circuit/outputs.rs", "= «x.radius».add(x.mid.lo", NO_LANES),
    Mutant("output: rounding", "kernel/circuit/outputs.rs", "add(«x.mid.lo.abs()»)", NO_LANES),
    Mutant("output: both parts", "kernel/circuit/outputs.rs", "times(«0.415»)", "0.3"),
    Mutant("periods: rounding of w", PERIODS, "(«8.0 * genus + 8.0»)"),
    Mutant("periods: radius of the coefficients", PERIODS, "* GRID + «radius»,"),
    Mutant("periods: radius of a matrix", PERIODS, "* size + «radius»"),
    Mutant("periods: rests of k", PERIODS, "terms.add(«k_size»).times(of_rest)", NO_LANES),
    Mutant("periods: w in the exponent", PERIODS, "add_product(twice_k, «w_radius»)", NO_LANES),
    Mutant("periods: rows in the exponent", PERIODS, "add_product(z_size, «row_radius»)", NO_LANES),
    Mutant("periods: peak", PERIODS, "V::splat(«step.peak_error»)"),
    Mutant("table: rounding of small terms", TABLE, "small + «rounding»)"),
    Mutant("table: variables of small terms", TABLE, "V::splat(1.01 * «small»)"),
    Mutant("table: variables of large terms", TABLE, "(«large + 1.0»)", "1.0"),
    Mutant("table: radius of a weight", "kernel/circuit/rows.rs", "+ «radius» / exp_error"),
]

TABLES = [
    Mutant("lattice: lines", "doubles/lattice.rs", "Upper::of(«lines») *", "1.0"),
    Mutant("lattice: share at the reach", "doubles/lattice.rs", "gaussian(«rest» * reach)", "1.5"),
    Mutant("lattice: degree", "doubles/lattice.rs", ".pow(«degree» as u64)", "0"),
    Mutant("lattice: other terms of a coset", "doubles/lattice.rs", "Lower::ONE - «others»)", NO_BOUND),
    Mutant("lattice: depth of a coset", "doubles/lattice.rs", "exp2(«depth»)"),
    Mutant("table: tail", "doubles/table.rs", "(«tail» + Upper::of", NO_BOUND),
    Mutant("table: radius of a small weight", "doubles/table.rs", "«doubts[k]» * 1.01"),
]

SIGMAS, KERNEL = "elliptic/landen/sigmas.rs", "kernel/landen.rs"

LANDEN = [
    Mutant("landen: highest level", SIGMAS, "blurred(x, «error.scaled(1)»,", NO_BOUND),
    Mutant("landen: small sine", SIGMAS, "rest = «(size * size).scaled(4)»;", NO_BOUND),
    Mutant("landen: end of the mean", "elliptic/landen/from_sides.rs", "precision), «m * m»,", NO_BOUND),
    Mutant("landen: series of the nome", "elliptic/landen/from_nome.rs", "precision), «rest», precision)", NO_BOUND),
    Mutant("landen: end of the climb", "elliptic/landen/preimage.rs", "h.widen(«rest»,", NO_BOUND),
    Mutant("landen: weighted sum", "elliptic/landen/mod.rs", "around_zero(«last.scaled(2)»)", NO_BOUND),
    Mutant("landen: Laurent series", "elliptic/lattice/values.rs", "term, «x.pow(4).scaled(-3)»,", NO_BOUND),
    Mutant("landen: slope of the cubic", "elliptic/lattice/cubic.rs", "slope.widen(«drift»,", NO_BOUND),
    Mutant("landen: small nome", "elliptic/jacobi/nome.rs", "nome.widen(«size * size»,", NO_BOUND),
    Mutant("landen: small amplitude", "elliptic/jacobi/amplitude.rs", "precision), «size * size»,", NO_BOUND),
    Mutant("landen: rounding in lanes", KERNEL, "value.lo.abs().times(«GROW»)"),
    Mutant("landen: sine in lanes", "elliptic/jacobi/plan.rs", "wave_error: «(wave_error + wave * rounding).to_f64()»"),
]

PAIRS, LIMBS = "elliptic/scalar/twofold.rs", "elliptic/scalar/five_limbs.rs"

INTEGRALS = [
    Mutant("pairs: rounding of a sum", PAIRS, "«ROUNDING» * (self.size() + other.size())"),
    Mutant("pairs: rounding of a product", PAIRS, "«ROUNDING» * (x * y)"),
    Mutant("pairs: radius in a Newton step", PAIRS, "(«residual.radius» + 2.0"),
    Mutant("pairs: curvature of an inverse", PAIRS, "«2.0» * Self::exact(start).size()"),
    Mutant("pairs: curvature of a root", PAIRS, "«0.26» * s.size()"),
    Mutant("intervals: rounding of a product", LIMBS, "other.size * (self.radius + «ROUNDING» *"),
    Mutant("intervals: radius of a divisor", LIMBS, "«other.radius» * size"),
    Mutant("intervals: slope of a polynomial", LIMBS, "«slope» * self.radius"),
    Mutant("combination: radii", "ball/combination.rs", "(«x.radius()» +", NO_BOUND),
    Mutant("mean: tail", "elliptic/agm.rs", "widened(«tail»,", NO_BOUND),
    Mutant("third kind: last steps", "elliptic/third_kind.rs", "«change» * mass", NO_BOUND),
    Mutant("carlson: tail", "elliptic/carlson/series.rs", "widened(«tail»,", NO_BOUND),
    Mutant("carlson: tail of R_C", "elliptic/carlson/degenerate.rs", "Upper::of(«0.5»)"),
    Mutant("carlson: last steps of Gauss", "elliptic/carlson/gauss.rs", "Upper::of(«0.5»)"),
]

RULE, TAYLOR = "curves/integration/chebyshev.rs", "curves/integration/taylor.rs"

CURVES = [
    Mutant("curves: error of the rule", RULE, "sum.widen(«self.error»,", NO_BOUND),
    Mutant("curves: roots near the ellipse", RULE, "«reciprocal_of_q.sqrt()»", "Upper::ONE"),
    Mutant("curves: powers on the ellipse", RULE, "«axis.pow(count as u64 - 1)»", "Upper::ONE"),
    Mutant("curves: Taylor tail", TAYLOR, "(rounding + «tail»)", NO_BOUND),
    Mutant("curves: Taylor residual", TAYLOR, "(«rounding» + tail)", NO_BOUND),
    Mutant("curves: least value of Q", TAYLOR, "tail) / «least»", "Lower::ONE"),
    Mutant("curves: error of a piece", "curves/integration/ray.rs", "moment.widen(«error»,", NO_BOUND),
]

# The mutants that each module of tests/bounds must catch.
ROWS_IN_PAIRS = [
    Mutant("pair: radius", "kernel/pairs/float.rs", "scaled(«2.002 * disc.ulps»,"),
    Mutant("pair: rounding", "kernel/pairs/float.rs", "+ «5.7»"),
    Mutant("pair: rounding", "kernel/pairs/float.rs", "splat(«2.01 * rounding(len)»)"),
    Mutant("pair: second factor", "kernel/pairs/float.rs", "+ «y.error_at(i, len)»,"),
    Mutant("pair: fixed point", "kernel/pairs/fixed.rs", "error.times(«1.001»)) })"),
    Mutant("row: error of a term", "kernel/pairs/row.rs", "ratio.size, «old.error»)", "V::splat(0.0)"),
    Mutant("row: error of a ratio", "kernel/pairs/row.rs", "(term.len()), «ratio.error»)", "V::splat(0.0)"),
    Mutant("row: error of the bend", "kernel/pairs/row.rs", "(bend.error, V::splat(«1.01»))"),
    Mutant("row: tail", "kernel/pairs/row.rs", "next.times(«1.0 / ulp(N)»)"),
    Mutant("pairs: tail of the walk", "series/pairs/lattice.rs", "«tail(class, 0)»", NO_BOUND),
    Mutant("pairs: errors of the rows", "series/pairs/lattice.rs", "*error + «up + down»)"),
]

SUITES = {
    "arithmetic": ARITHMETIC,
    "elementary": ELEMENTARY,
    "pairs": ROWS_IN_PAIRS,
    "series": SERIES,
    "theta": THETA,
    "forms": FORMS,
    "means": MEANS,
    "circuit": CIRCUIT,
    "tables": TABLES,
    "integrals": INTEGRALS,
    "landen": LANDEN,
    "curves": CURVES,
}

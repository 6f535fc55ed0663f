//! The guard on the size of the digits. The products themselves are tested in `product`.

use super::plan::digit_count;
use super::*;

#[test]
fn the_largest_digits_narrow_a_plan_that_is_made_for_average_ones() {
    let mut narrowed = 0;
    for len in 100..700 {
        let likely = Plan::likely([len, len], true);
        if Plan::likely([len + 1, len + 1], true).bits == likely.bits {
            continue;
        }
        // With only the sign bit of each field set, every digit is about −2^(bits − 1).
        let mut limbs = vec![0; len];
        for bit in (likely.bits - 1..64 * len).step_by(likely.bits) {
            limbs[bit / 64] |= 1 << (bit % 64);
        }
        multiply(Path::fastest(), [&limbs, &limbs], [&limbs, &limbs], true, |_, plan, _| {
            assert!(plan.bits < likely.bits, "{len} limbs");
            narrowed += 1;
        });
    }
    assert!(narrowed > 0);
}

#[test]
fn likely_plans_pass_for_digits_of_average_size() {
    let lengths = || std::iter::successors(Some(40), |n| Some(n + n / 20)).take_while(|&n| n < 1 << 23);
    for (a, b) in lengths().flat_map(|a| lengths().map(move |b| (a, b))) {
        for (complex, parts) in [(false, 1.0), (true, 2.0)] {
            let plan = Plan::likely([a, b], complex);
            let mean_square = (1u64 << (2 * plan.bits)) as f64 / 12.0;
            let norms = [a, b].map(|len| 1.03 * parts * mean_square * digit_count(len, plan.bits) as f64);
            assert!(plan.is_exact(norms), "{plan:?} for {a} by {b} limbs");
        }
    }
}

//! The entry points on doubles, which have no counterpart in FLINT.

use crate::library::{Certheta, Run};
use crate::points::{Family, Generator};
use crate::{median, three_digits, time};
use rug::Complex;
use std::ffi::{c_int, c_long, c_void};
use std::ptr::null_mut;

type Prepare = unsafe extern "C" fn(*mut *mut c_void, c_int, *const f64, *mut c_void) -> c_int;
type Batch = unsafe extern "C" fn(
    *mut f64,
    *mut f64,
    *mut f64,
    *const f64,
    *mut c_void,
    c_long,
    usize,
    *mut c_void,
) -> c_int;

fn doubles(numbers: &[Complex]) -> Vec<f64> {
    numbers.iter().flat_map(|x| [x.real().to_f64(), x.imag().to_f64()]).collect()
}

/// Microseconds for each z, at one characteristic of a prepared τ.
fn prepared(library: &Certheta, genus: usize, family: Family, split_growth: bool, count: usize) -> f64 {
    let mut generator = Generator::new(genus, 53);
    let times = (0..5).map(|index| {
        let mut tau = doubles(&generator.point(family, true, index).tau);
        if genus > 8 {
            // Im τ within a few percent of the identity.
            let heights = tau.iter_mut().skip(1).step_by(2).enumerate();
            heights.for_each(|(k, y)| *y = f64::from(k % (genus + 1) == 0) + *y / 50.0);
        }
        let z: Vec<_> =
            (0..count as u32).flat_map(|j| doubles(&generator.point(family, false, j).z)).collect();
        let (mut theta, mut rad, mut growth, mut handle) =
            (vec![0.0; 2 * count], vec![0.0; count], vec![0.0; count], null_mut());
        let (options, growth) =
            (library.options([0, 1]), if split_growth { growth.as_mut_ptr() } else { null_mut() });
        // SAFETY: the types are those of the header, and the arrays have the documented lengths.
        unsafe {
            assert_eq!(
                library.function::<Prepare>(c"certheta_prepare_d")(
                    &mut handle,
                    genus as c_int,
                    tau.as_ptr(),
                    options
                ),
                0
            );
            let batch = library.function::<Batch>(c"certheta_prepared_batch_d");
            let run = &mut (Box::new(|| {
                assert_eq!(
                    batch(
                        theta.as_mut_ptr(),
                        rad.as_mut_ptr(),
                        growth,
                        z.as_ptr(),
                        handle,
                        0,
                        count,
                        options
                    ),
                    0
                )
            }) as Run);
            median((0..5).map(|_| time(run)).collect()) / count as f64
        }
    });
    median(times.collect())
}

pub fn print_table(library: &Certheta) {
    println!("| genus | τ | growth split off | µs for each z |\n|---:|---|---|---:|");
    for (genus, family, name) in [
        (2, Family::Reduced, "reduced"),
        (2, Family::Unreduced, "unreduced"),
        (9, Family::Reduced, "Im τ near the identity"),
    ] {
        for (split_growth, answer) in
            [(false, "no"), (true, "yes")].into_iter().take(if genus == 2 { 2 } else { 1 })
        {
            let time = prepared(library, genus, family, split_growth, if genus == 2 { 200 } else { 1 });
            println!("| {genus} | {name} | {answer} | {} |", three_digits(time));
        }
    }
}

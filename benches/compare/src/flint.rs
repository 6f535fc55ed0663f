//! FLINT, behind closures that evaluate one point.

use crate::library::{Run, Task};
use crate::points::Point;
use flint3_sys as flint;
use rug::Complex;

/// A vector of FLINT's balls.
struct Balls(flint::acb_ptr, i64);

impl Balls {
    fn new(len: usize) -> Self {
        // SAFETY: any length is valid.
        Self(unsafe { flint::_acb_vec_init(len as i64) }, len as i64)
    }

    fn holding(values: &[Complex]) -> Self {
        unsafe extern "C" {
            fn arf_set_mpfr(out: *mut flint::arf_struct, x: *const gmp_mpfr_sys::mpfr::mpfr_t);
        }
        let balls = Self::new(values.len());
        for (j, value) in values.iter().enumerate() {
            // SAFETY: the ball exists, and FLINT copies the numbers.
            unsafe {
                arf_set_mpfr(&raw mut (*balls.at(j)).real.mid, value.real().as_raw());
                arf_set_mpfr(&raw mut (*balls.at(j)).imag.mid, value.imag().as_raw());
            }
        }
        balls
    }

    fn at(&self, j: usize) -> flint::acb_ptr {
        self.0.wrapping_add(j)
    }
}

impl Drop for Balls {
    fn drop(&mut self) {
        // SAFETY: the vector came from `_acb_vec_init` with this length.
        unsafe { flint::_acb_vec_clear(self.0, self.1) };
    }
}

/// FLINT's functions for a task. The values in genus 1 have two.
pub fn runs(point: &Point, bits: u32, task: Task) -> Vec<Run<'static>> {
    let count = 1 + usize::from(point.z.len() == 1 && task == Task::Theta(0));
    (0..count).map(|which| run(point, bits, task, which == 1)).collect()
}

fn run(point: &Point, bits: u32, task: Task, modular: bool) -> Run<'static> {
    let (g, bits) = (point.z.len() as i64, i64::from(bits));
    let (out, z, tau) =
        (Balls::new(task.outputs(point.z.len())), Balls::holding(&point.z), Balls::holding(&point.tau));
    Box::new(move || {
        let matrix = flint::acb_mat_struct { entries: tau.at(0), r: g, c: g, stride: g };
        let (first, z, tau) = (out.at(0), z.at(0), tau.at(0));
        // SAFETY: the vectors have the lengths that FLINT documents.
        unsafe {
            match task {
                _ if modular => {
                    flint::acb_modular_theta(first, out.at(1), out.at(2), out.at(3), z, tau, bits)
                }
                Task::Theta(0) => flint::acb_theta_all(first, z, &matrix, 0, bits),
                Task::Theta(order) => flint::acb_theta_jet(first, z, 1, &matrix, order as i64, 0, 1, 0, bits),
                Task::J => flint::acb_modular_j(first, tau, bits),
                Task::Eta => flint::acb_modular_eta(first, tau, bits),
                Task::P => flint::acb_elliptic_p(first, z, tau, bits),
            }
        }
    })
}

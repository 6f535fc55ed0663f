//! A batch of doubles on one τ: a table serves the points that it can, and the general path the others.

use super::run::{Batch, Call, Taus};
use crate::doubles::{self, Results, Task};
use crate::error::Result;
use crate::ffi::doubles::{DoubleOutputs, Pair};
use crate::kernel::runtime;
use crate::theta::{Accuracy, Method};
use std::slice;

type DoubleBatch<'a> = Batch<'a, *const Pair, DoubleOutputs>;

/// A batch, and the number of outputs for each point.
struct Destination<'a>(&'a DoubleBatch<'a>, usize);

impl Results for Destination<'_> {
    #[inline(always)]
    fn write(&self, first_point: usize, output: usize, values: &[Pair], radii: &[f64]) {
        self.0.outputs.set_all((first_point * self.1 + output, self.1), values, radii);
    }

    #[inline(always)]
    fn write_growth(&self, first_point: usize, growths: &[f64]) {
        let Call { growth, count, .. } = self.0.call;
        assert!(first_point + growths.len() <= count && !growth.is_null());
        // SAFETY: the caller gave room for each point.
        unsafe { growth.add(first_point).copy_from_nonoverlapping(growths.as_ptr(), growths.len()) };
    }
}

impl DoubleBatch<'_> {
    pub fn run_tabulated(&self) -> Result<()> {
        let (options, len) = (self.options, self.call.count * self.function.genus);
        let is_plain = matches!(options.method, Method::Auto | Method::Series)
            && !matches!(options.accuracy, Accuracy::Rounded(_))
            && options.spread.is_none()
            && options.input_radii.is_empty()
            && options.source.is_none();
        if !is_plain || self.call.z.is_null() || !self.has_one_tau() {
            return self.run();
        }
        // A τ that fails does so at the first point.
        let at_first = |error| self.at_point(0, error);
        let mut own_tau = self.prepared.is_none().then(|| self.read_tau(0)).transpose().map_err(at_first)?;

        let mut copy = Vec::new();
        // SAFETY: the caller's array holds the points. If results overlap it, it is read only before the first is written.
        let mut z = unsafe { slice::from_raw_parts(self.call.z, len) };
        if self.outputs_overlap_inputs() {
            runtime::make_room(size_of_val(z) as f64, 0.0)?;
            copy.extend_from_slice(z);
            z = &copy;
        }
        let task = Task {
            function: self.function.clone(),
            is_nome: self.has_nome(),
            accuracy: options.accuracy,
            squares: options.squares,
            has_growth: !self.call.growth.is_null(),
            axis: None,
            is_retry: false,
        };
        let tau = match self.prepared {
            Some(prepared) => (&prepared.tau, Some(&prepared.tables)),
            None => (own_tau.as_ref().expect("it was read above"), None),
        };
        let left = doubles::evaluate(task, tau, z, &Destination(self, self.function.output_count()))
            .map_err(at_first)?;

        // Its τ has been read, so it has none that results could overwrite.
        let rest =
            self.with_call(Call { z: z.as_ptr(), taus: Taus::Prepared(std::ptr::null()), ..self.call });
        match left {
            Some(left) if left.is_empty() => Ok(()),
            Some(left) => rest.run_points(own_tau.as_mut(), left.len(), |n| left[n]),
            None => rest.run_points(own_tau.as_mut(), self.call.count, |n| n),
        }
    }

    /// Whether the points share their τ, and are enough for a table if that is not prepared.
    fn has_one_tau(&self) -> bool {
        let Taus::Given { tau, count } = self.call.taus else { return true };
        let each = size_of::<Pair>() * self.function.genus.pow(2);
        doubles::may_repay(self.call.count) && !tau.is_null() && {
            // SAFETY: the caller's array holds `count` matrices, and nothing has been written yet.
            let bytes = unsafe { slice::from_raw_parts(tau.cast::<u8>(), count * each) };
            bytes[each..] == bytes[..bytes.len() - each]
        }
    }
}

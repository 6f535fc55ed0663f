//! The AGM and K of real doubles. They take so little time that balls for the arguments would double it.

use super::inputs::Numbers;
use super::outputs::Outputs;
use super::points::{Points, Pointwise};
use crate::ball::{Ball, Rounding};
use crate::theta::Accuracy;

impl<F: Pointwise, N: Numbers, O: Outputs> Points<'_, F, N, O> {
    /// Whether the call may take the short way. Its values lie within 2^±400.
    #[inline]
    pub(super) fn suits_real_doubles(&self) -> bool {
        let options = self.options;
        matches!(options.accuracy, Accuracy::Scaled | Accuracy::Relative)
            && self.precision.0 <= 53
            && self.radii.is_empty()
            && [-400, 400].iter().all(|exponent| options.exponents.contains(exponent))
    }

    /// Writes the one output of point j, if its arguments are real doubles that the function can take as such.
    #[inline]
    pub(super) fn evaluate_real_doubles(&self, j: usize) -> Option<()> {
        let (each, mut numbers) = (self.function.names().len(), [0.0; 2]);
        for (k, number) in numbers.get_mut(..each)?.iter_mut().enumerate() {
            // SAFETY: j is below the count, for which the caller's array has room, and the pointer is not null.
            *number = N::real_double(unsafe { &*self.arguments.address().add(j * each + k) })?;
        }
        let value = self.function.of_real_doubles(&numbers[..each])?;
        (j == 0 || self.outputs.precisions(j..j + 1).ok()?.highest().0 <= 53).then_some(())?;
        let rounded = self.outputs.write_part(j, &value, 0, Rounding::Nearest)?;
        self.outputs.write_part(j, const { &Ball::ZERO }, 1, Rounding::Nearest)?;
        self.outputs.write_radius(j, value.radius() + rounded.error);
        Some(())
    }
}

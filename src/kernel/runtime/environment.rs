//! The floating-point environment.
//!
//! It is switched in the processor's own registers. That is far cheaper than `fesetenv`, whose types and constants differ
//! between C libraries.

/// While this lives, doubles round to nearest, keep their subnormals and raise no trap. Dropping it gives the
/// host its own settings back. Threads started meanwhile inherit the defaults.
pub struct DefaultEnvironment(Saved);

impl DefaultEnvironment {
    #[inline]
    pub fn enter() -> Self {
        Self(save_and_reset())
    }

    /// Runs the host's code under the host's settings.
    pub fn suspended<T>(&self, work: impl FnOnce() -> T) -> T {
        restore(&self.0);
        let result = work();
        save_and_reset();
        result
    }
}

impl Drop for DefaultEnvironment {
    #[inline]
    fn drop(&mut self) {
        restore(&self.0);
    }
}

use registers::*;

#[cfg(target_arch = "x86_64")]
mod registers {
    use std::arch::asm;

    pub type Saved = u32;

    #[inline]
    pub fn save_and_reset() -> Saved {
        let mut saved = 0;
        // SAFETY: the instruction writes four bytes to a live `u32`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut saved, options(nostack, preserves_flags)) };
        // The low six bits are the sticky flags, which do not steer the arithmetic.
        if saved & !0x3f != 0x1f80 {
            restore(&0x1f80);
        }
        saved
    }

    #[inline]
    pub fn restore(saved: &Saved) {
        // SAFETY: the value is the default or came from the register, and no Rust arithmetic runs under the latter.
        unsafe { asm!("ldmxcsr [{}]", in(reg) saved, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod registers {
    use std::arch::asm;

    /// The control register, whose default is 0, and the sticky flags.
    pub type Saved = [u64; 2];

    #[inline]
    pub fn save_and_reset() -> Saved {
        let (control, flags);
        // SAFETY: any program may read these registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) flags, options(nostack, preserves_flags))
        };
        if control != 0 {
            restore(&[0, flags]);
        }
        [control, flags]
    }

    #[inline]
    pub fn restore(&[control, flags]: &Saved) {
        // SAFETY: the values are the default or came from the registers, and no Rust arithmetic runs under the latter.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) control, in(reg) flags, options(nostack)) };
    }
}

//! Where the limbs of a midpoint live.

use crate::kernel::limbs::{Limb, extract};
use crate::kernel::product::short::{SHORT_LIMBS, leading};

/// The top limbs of a magnitude, with zeros below a shorter one.
pub type Window = [Limb; SHORT_LIMBS];

/// Evaluates `$short` with the constant `$constant` equal to a short length, or else `$long`.
macro_rules! by_length {
    ($len:expr, $constant:ident => $short:expr, _ => $long:expr) => {
        by_length!($len, $constant => $short, _ => $long, 1 2 3 4 5 6)
    };
    ($len:expr, $constant:ident => $short:expr, _ => $long:expr, $($value:literal)*) => {
        match $len {
            $($value => {
                const $constant: usize = $value;
                $short
            })*
            _ => $long,
        }
    };
}
pub(super) use by_length;

/// Two magnitudes of one positive length. Short ones are inline. Long ones are in a buffer that only grows, so
/// a long ball that is overwritten in a loop allocates once.
pub enum Storage {
    Short { len: u32, windows: [Window; 2] },
    Long { len: u32, buffer: Box<[Limb]> },
}

impl Storage {
    #[inline]
    pub const fn single(re: Limb, im: Limb) -> Self {
        let mut windows = [[0; SHORT_LIMBS]; 2];
        (windows[0][SHORT_LIMBS - 1], windows[1][SHORT_LIMBS - 1]) = (re, im);
        Self::Short { len: 1, windows }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        let (Self::Short { len, .. } | Self::Long { len, .. }) = self;
        *len as usize
    }

    #[inline(always)]
    pub fn parts(&self) -> [&[Limb]; 2] {
        let len = self.len();
        match self {
            Self::Short { windows: [re, im], .. } => [&re[SHORT_LIMBS - len..], &im[SHORT_LIMBS - len..]],
            Self::Long { buffer, .. } => buffer[..2 * len].split_at(len).into(),
        }
    }

    #[inline(always)]
    pub fn windows(&self) -> [&Window; 2] {
        match self {
            Self::Short { windows: [re, im], .. } => [re, im],
            Self::Long { len, buffer } => {
                let (re, im) = buffer[..2 * *len as usize].split_at(*len as usize);
                [leading(re), leading(im)]
            }
        }
    }

    /// The top limb of each part.
    #[inline(always)]
    pub fn tops(&self) -> [Limb; 2] {
        match self {
            Self::Short { windows: [re, im], .. } => [re[SHORT_LIMBS - 1], im[SHORT_LIMBS - 1]],
            Self::Long { len, buffer } => [buffer[*len as usize - 1], buffer[2 * *len as usize - 1]],
        }
    }

    /// Becomes two short parts that are 0, and returns their windows.
    #[inline(always)]
    pub fn clear_short(&mut self, len: usize) -> &mut [Window; 2] {
        *self = Self::Short { len: len as u32, windows: [[0; SHORT_LIMBS]; 2] };
        let Self::Short { windows, .. } = self else { unreachable!() };
        windows
    }

    /// Sets the length, and returns the parts to be filled. They keep their limbs if the length is unchanged.
    #[inline(always)]
    pub fn resize(&mut self, new_len: usize) -> [&mut [Limb]; 2] {
        if new_len != self.len() {
            self.change_length(new_len);
        }
        match self {
            Self::Short { windows: [re, im], .. } => {
                [&mut re[SHORT_LIMBS - new_len..], &mut im[SHORT_LIMBS - new_len..]]
            }
            Self::Long { buffer, .. } => buffer[..2 * new_len].split_at_mut(new_len).into(),
        }
    }

    #[inline]
    fn change_length(&mut self, new_len: usize) {
        let len = u32::try_from(new_len).expect("a midpoint has under 2^32 limbs");
        match self {
            _ if new_len <= SHORT_LIMBS => *self = Self::Short { len, windows: [[0; SHORT_LIMBS]; 2] },
            Self::Long { len: old_len, buffer } if buffer.len() >= 2 * new_len => *old_len = len,
            // Any filling but zeros, because `calloc` bypasses the allocator's quick path.
            _ => *self = Self::Long { len, buffer: vec![Limb::MAX; 2 * new_len].into() },
        }
    }

    /// Becomes the top `len` limbs of `source`, with zeros below a shorter one.
    #[inline]
    pub fn copy_leading(&mut self, source: &Self, len: usize) {
        for (target, part) in self.resize(len).into_iter().zip(source.parts()) {
            match part.len().checked_sub(len) {
                Some(dropped) => target.copy_from_slice(&part[dropped..]),
                None => extract(target, part, 64 * (part.len() as i64 - len as i64)),
            }
        }
    }

    /// [`Self::copy_leading`] from itself.
    #[inline]
    pub fn keep_leading(&mut self, new_len: usize) {
        match self {
            _ if self.len() == new_len => {}
            Self::Long { len, buffer } if (SHORT_LIMBS + 1..*len as usize).contains(&new_len) => {
                let old_len = std::mem::replace(len, new_len as u32) as usize;
                buffer.copy_within(old_len - new_len..old_len, 0);
                buffer.copy_within(2 * old_len - new_len..2 * old_len, new_len);
            }
            _ => {
                let source = std::mem::replace(self, Self::single(0, 0));
                self.copy_leading(&source, new_len);
            }
        }
    }

    /// Sets two short parts, the imaginary one first if `swap`.
    #[inline(always)]
    pub fn set_short<const N: usize>(&mut self, parts: [[Limb; N]; 2], swap: bool) {
        if let Self::Long { .. } = self {
            self.free_buffer();
        }
        if let Self::Short { len, windows } = self {
            *len = N as u32;
            for (j, part) in parts.iter().enumerate() {
                windows[j][..SHORT_LIMBS - N].fill(0);
                windows[j ^ usize::from(swap)][SHORT_LIMBS - N..].copy_from_slice(part);
            }
        }
    }

    #[cold]
    fn free_buffer(&mut self) {
        *self = Self::single(0, 0);
    }
}

impl Clone for Storage {
    #[inline]
    fn clone(&self) -> Self {
        match *self {
            Self::Short { len, windows } => Self::Short { len, windows },
            Self::Long { len, ref buffer } => Self::Long { len, buffer: buffer[..2 * len as usize].into() },
        }
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        if let Self::Short { len, windows } = *source {
            *self = Self::Short { len, windows };
            return;
        }
        self.copy_leading(source, source.len());
    }
}

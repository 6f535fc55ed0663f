//! A build of certheta, behind a closure that evaluates one point.

use crate::points::Point;

use rug::{Complex, Float};
use std::ffi::{CStr, CString, c_char, c_int, c_void};

pub type Run<'a> = Box<dyn FnMut() + 'a>;

/// What is timed.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    /// All theta functions, with their Taylor coefficients up to this order.
    Theta(usize),
    J,
    Eta,
    P,
}

impl Task {
    pub fn outputs(self, genus: usize) -> usize {
        let Self::Theta(order) = self else { return 1 };
        (1..=genus).fold(1, |count, j| count * (order + j) / j) << (2 * genus)
    }
}

type Modular = unsafe extern "C" fn(*mut Complex, *mut Float, *const Complex, c_int, *mut c_void) -> c_int;
type Weierstrass = unsafe extern "C" fn(
    *mut Complex,
    *mut Float,
    *const Complex,
    *const Complex,
    c_int,
    *mut c_void,
) -> c_int;
type Setter = unsafe extern "C" fn(*mut c_void, c_int) -> c_int;
type All = unsafe extern "C" fn(
    *mut Complex,
    *mut Float,
    c_int,
    *const Complex,
    *const Complex,
    *mut c_void,
) -> c_int;
type Jet = unsafe extern "C" fn(
    *mut Complex,
    *mut Float,
    c_int,
    *const Complex,
    *const Complex,
    c_int,
    *mut c_void,
) -> c_int;

/// libcertheta.so, loaded as any host would load it.
pub struct Certheta(*mut c_void);

impl Certheta {
    pub fn open(path: &str) -> Result<Self, String> {
        let name = CString::new(path).map_err(|error| error.to_string())?;
        // SAFETY: the name is a C string.
        let handle = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_NOW) };
        if handle.is_null() { Err(format!("cannot load {path}")) } else { Ok(Self(handle)) }
    }

    /// # Safety
    /// `F` is the type of the function.
    pub unsafe fn function<F>(&self, name: &CStr) -> F {
        // SAFETY: the handle is open, and the caller names the right type.
        unsafe {
            let address = libc::dlsym(self.0, name.as_ptr());
            assert!(!address.is_null(), "the library lacks {name:?}");
            std::mem::transmute_copy(&address)
        }
    }

    pub fn options(&self, [method, threads]: [c_int; 2]) -> *mut c_void {
        // SAFETY: the types are those of the header.
        unsafe {
            let options = self.function::<unsafe extern "C" fn() -> *mut c_void>(c"certheta_options_new")();
            assert_eq!(self.function::<Setter>(c"certheta_options_set_method")(options, method), 0);
            assert_eq!(self.function::<Setter>(c"certheta_options_set_threads")(options, threads), 0);
            options
        }
    }

    /// `None` if the method does not serve the point.
    pub fn run<'a>(&self, point: &'a Point, bits: u32, task: Task, settings: [c_int; 2]) -> Option<Run<'a>> {
        const LIMIT: c_int = 4;
        const UNSUPPORTED: c_int = 5;
        let count = task.outputs(point.z.len());
        let (mut theta, mut rad) = (vec![Complex::new(bits); count], vec![Float::new(30); count]);
        // SAFETY: the types are those of the header, rug's numbers are transparent wrappers of MPC's and MPFR's,
        // and the arrays have the documented lengths.
        unsafe {
            let options = self.options(settings);
            let (all, jet) = (self.function::<All>(c"certheta_all"), self.function::<Jet>(c"certheta_jet"));
            let modular = self.function::<Modular>(c"certheta_modular");
            let weierstrass = self.function::<Weierstrass>(c"certheta_weierstrass");
            let last_error = self.function::<unsafe extern "C" fn() -> *const c_char>(c"certheta_last_error");
            let mut call = move || {
                let (g, z, tau) = (point.z.len() as c_int, point.z.as_ptr(), point.tau.as_ptr());
                let (out, rad) = (theta.as_mut_ptr(), rad.as_mut_ptr());
                match task {
                    Task::Theta(0) => all(out, rad, g, z, tau, options),
                    Task::Theta(order) => jet(out, rad, g, z, tau, order as c_int, options),
                    Task::Eta => modular(out, rad, tau, 0, options),
                    Task::J => modular(out, rad, tau, 1, options),
                    Task::P => weierstrass(out, rad, z, tau, 0, options),
                }
            };
            (![LIMIT, UNSUPPORTED].contains(&call()))
                .then(|| Box::new(move || assert!(call() == 0, "{:?}", CStr::from_ptr(last_error()))) as Run)
        }
    }
}

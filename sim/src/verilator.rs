//! The binding to Verilated models. All of the simulator's `unsafe` is here.

pub use lartvio_verilate::{abandon_builds, LoadError};

use lartvio_hdl::{Emitted, Roles};
use lartvio_verilate::{signals, Signal};
use std::cell::Cell;
use std::ffi::c_void;
use std::fmt;
use std::path::Path;
use std::rc::Rc;
use std::sync::{Mutex, PoisonError};

/// A signal of a compiled model.
#[derive(Debug)]
pub struct PinInfo {
    /// A port's name, or a register's path. A three-state `p` is `p_in`, `p_out` and `p_oe`.
    pub name: &'static str,
    /// Bits.
    pub width: u32,
    /// It is ours to set.
    pub input: bool,
    /// For a state machine, the names of its values.
    pub states: &'static [&'static str],
}

type Create = unsafe extern "C" fn(*mut *mut u32) -> *mut c_void;
type Step = unsafe extern "C" fn(*mut c_void);

#[derive(Clone, Copy, Debug)]
struct Functions {
    create: Create,
    eval: Step,
    destroy: Step,
}

/// A model: linked into this program, or compiled when it is first powered up.
#[derive(Debug)]
pub struct Compiled(Origin);

#[derive(Debug)]
enum Origin {
    Linked {
        pins: &'static [PinInfo],
        roles: &'static str,
        functions: Functions,
    },
    Lazy(&'static Lazy),
}

struct Lazy {
    title: String,
    verilog: Emitted,
    pins: Vec<PinInfo>,
    functions: Mutex<Option<Functions>>,
}

impl fmt::Debug for Lazy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a model of {}", self.title)
    }
}

impl Lazy {
    fn functions(&self) -> Result<Functions, LoadError> {
        let mut known = self
            .functions
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let open = |path: &Path| self.open(path).map_err(|cause| cause.to_string());
        match *known {
            Some(functions) => Ok(functions),
            None => Ok(*known.insert(lartvio_verilate::load(&self.verilog, &self.title, open)?)),
        }
    }

    fn open(&self, path: &Path) -> Result<Functions, libloading::Error> {
        let symbol = |name: &str| format!("{}_{name}", self.verilog.root).into_bytes();
        // SAFETY: the library was made from `verilog`, with functions of these types, and is never closed.
        unsafe {
            let library = Box::leak(Box::new(libloading::Library::new(path)?));
            Ok(Functions {
                create: *library.get(&symbol("create"))?,
                eval: *library.get(&symbol("eval"))?,
                destroy: *library.get(&symbol("destroy"))?,
            })
        }
    }
}

impl Compiled {
    /// For generated code.
    ///
    /// # Safety
    /// `create` must fill in one pointer for each of `pins`, valid until `destroy`.
    #[doc(hidden)]
    pub const unsafe fn new(
        pins: &'static [PinInfo],
        create: Create,
        eval: Step,
        destroy: Step,
    ) -> Self {
        Self(Origin::Linked {
            pins,
            roles: "",
            functions: Functions {
                create,
                eval,
                destroy,
            },
        })
    }

    /// For generated code.
    #[doc(hidden)]
    pub const fn with_roles(mut self, table: &'static str) -> Self {
        if let Origin::Linked { roles, .. } = &mut self.0 {
            *roles = table;
        }
        self
    }

    /// The model of some Verilog, which lasts as long as the program. It is compiled when it is first
    /// powered up, unless it is in the user's cache; the line that says so calls it `title`.
    pub fn of(verilog: Emitted, title: &str) -> &'static Self {
        static KNOWN: Mutex<Vec<(&Lazy, &Compiled)>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, model)) = known
            .iter()
            .find(|(old, _)| old.verilog.text == verilog.text)
        {
            return model;
        }
        let describe = |signal: Signal| PinInfo {
            input: signal.is_input(),
            name: signal.name.leak(),
            width: signal.width as u32,
            states: Vec::from_iter(signal.states.into_iter().map(|state| &*state.leak())).leak(),
        };
        let lazy: &Lazy = Box::leak(Box::new(Lazy {
            title: title.to_owned(),
            pins: signals(&verilog).into_iter().map(describe).collect(),
            verilog,
            functions: Mutex::default(),
        }));
        let model = Box::leak(Box::new(Self(Origin::Lazy(lazy))));
        known.push((lazy, model));
        model
    }

    /// Its signals.
    pub fn pins(&self) -> &'static [PinInfo] {
        match self.0 {
            Origin::Linked { pins, .. } => pins,
            Origin::Lazy(lazy) => &lazy.pins,
        }
    }

    /// What its ports are for, and which parts it holds.
    pub fn roles(&self) -> Roles {
        match self.0 {
            Origin::Linked { roles, .. } => Roles::read(roles),
            Origin::Lazy(lazy) => lazy.verilog.roles(),
        }
    }

    /// Whether it has a signal of this name.
    pub fn has(&self, name: &str) -> bool {
        self.pins().iter().any(|pin| pin.name == name)
    }

    fn functions(&self) -> Result<Functions, LoadError> {
        match self.0 {
            Origin::Linked { functions, .. } => Ok(functions),
            Origin::Lazy(lazy) => lazy.functions(),
        }
    }
}

struct Instance {
    compiled: &'static Compiled,
    functions: Functions,
    handle: *mut c_void,
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: every `Pin` holds this instance, so none is left.
        unsafe { (self.functions.destroy)(self.handle) }
    }
}

/// One signal of a running model, up to 32 bits wide.
#[derive(Clone)]
pub struct Pin {
    value: *mut u32,
    _owner: Rc<dyn std::any::Any>,
}

impl Pin {
    /// A pin that leads nowhere, and reads as what was last set.
    pub fn unconnected() -> Pin {
        let cell = Rc::new(Cell::new(0));
        Pin {
            value: cell.as_ptr(),
            _owner: cell,
        }
    }

    /// Its value.
    #[inline]
    pub fn get(&self) -> u32 {
        // SAFETY: `_owner` keeps the value alive, and `Rc` keeps it on one thread.
        unsafe { self.value.read() }
    }

    /// Whether any bit is set.
    #[inline]
    pub fn high(&self) -> bool {
        self.get() != 0
    }

    /// Sets an input, for the next [`Model::eval`].
    #[inline]
    pub fn set(&self, value: impl Into<u32>) {
        // SAFETY: as in `get`.
        unsafe { self.value.write(value.into()) }
    }
}

/// A running model, with every register at its power-up value.
pub struct Model {
    instance: Rc<Instance>,
    pins: Vec<Pin>,
    trace: Option<Vec<Vec<u32>>>,
}

impl Model {
    /// Powers a model up, with all inputs low.
    ///
    /// # Panics
    /// Where [`Self::try_new`] fails.
    pub fn new(compiled: &'static Compiled) -> Model {
        Self::try_new(compiled).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The same. It fails only for a model that has still to be compiled.
    pub fn try_new(compiled: &'static Compiled) -> Result<Model, LoadError> {
        let functions = compiled.functions()?;
        let mut values = vec![std::ptr::null_mut(); compiled.pins().len()];
        // SAFETY: `Compiled::new`'s contract, which a library made from the same Verilog keeps too.
        let handle = unsafe { (functions.create)(values.as_mut_ptr()) };
        let instance = Rc::new(Instance {
            compiled,
            functions,
            handle,
        });
        let pin = |value: *mut u32| Pin {
            value,
            _owner: instance.clone(),
        };
        let pins: Vec<Pin> = values.into_iter().map(pin).collect();
        // `create` has lowered the inputs, and let the model settle.
        Ok(Model {
            instance,
            pins,
            trace: None,
        })
    }

    /// What its ports are for, and which parts it holds.
    pub fn roles(&self) -> Roles {
        self.instance.compiled.roles()
    }

    /// Every signal.
    pub fn pins(&self) -> impl Iterator<Item = (&'static PinInfo, &Pin)> {
        self.instance.compiled.pins().iter().zip(&self.pins)
    }

    /// The signal of this name, if there is one.
    pub fn find(&self, name: &str) -> Option<Pin> {
        self.pins()
            .find(|(info, _)| info.name == name)
            .map(|(_, pin)| pin.clone())
    }

    /// The signal of this name, or an unconnected pin in a design that lacks it.
    pub fn optional(&self, name: &str) -> Pin {
        self.find(name).unwrap_or_else(Pin::unconnected)
    }

    /// The signal of this name.
    ///
    /// # Panics
    /// If there is none, which is a mistake in the test.
    pub fn pin(&self, name: &str) -> Pin {
        self.find(name)
            .unwrap_or_else(|| panic!("the model has no signal `{name}`"))
    }

    /// Lets the model react to its inputs.
    #[inline]
    pub fn eval(&mut self) {
        // SAFETY: the handle lives as long as `instance`.
        unsafe { (self.instance.functions.eval)(self.instance.handle) }
        if let Some(trace) = &mut self.trace {
            trace.push(self.pins.iter().map(Pin::get).collect());
        }
    }

    /// One whole clock: low, then rising.
    pub fn tick(&mut self, clock: &Pin) {
        for level in [false, true] {
            clock.set(level);
            self.eval();
        }
    }

    /// From now on, keeps every signal's value after each `eval`, to replay in another simulator.
    pub fn start_trace(&mut self) {
        self.trace = Some(Vec::new());
    }

    /// Ends the trace. Its columns are in the order of [`Self::pins`].
    pub fn take_trace(&mut self) -> Vec<Vec<u32>> {
        self.trace.take().unwrap_or_default()
    }
}

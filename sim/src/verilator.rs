//! The binding to Verilated models. All of the simulator's `unsafe` is here.

pub use lartvio_verilate::{abandon_builds, LoadError, Optimise};

use lartvio_hdl::{Emitted, Roles};
use lartvio_verilate::{signals, Signal};
use std::cell::Cell;
use std::ffi::c_void;
use std::fmt;
use std::rc::Rc;
use std::sync::{Mutex, PoisonError};

/// A signal of a compiled model.
#[derive(Debug)]
pub struct PinInfo {
    /// A port's name, or a register's path. A three-state `p` is `p_in`, `p_out` and `p_oe`,
    /// and a port of more than 32 bits goes on in `p_word1` and up.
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

/// A model, which is compiled when it is first powered up unless it is in the user's cache.
pub struct Compiled {
    title: String,
    verilog: Emitted,
    optimise: Optimise,
    pins: Vec<PinInfo>,
    functions: Mutex<Option<Functions>>,
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a model of {}", self.title)
    }
}

impl Compiled {
    /// The model of some Verilog, which lasts as long as the program. The line that says that it is being compiled calls it `title`.
    pub fn of(verilog: Emitted, title: &str) -> &'static Self {
        Self::with(verilog, title, Optimise::Fully)
    }

    /// The same, optimised or not.
    pub fn with(verilog: Emitted, title: &str, optimise: Optimise) -> &'static Self {
        static KNOWN: Mutex<Vec<&Compiled>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(model) = known.iter().find(|old| old.verilog.text == verilog.text) {
            return model;
        }
        let describe = |signal: Signal| PinInfo {
            input: signal.is_input(),
            name: signal.name.leak(),
            width: signal.width as u32,
            states: Vec::from_iter(signal.states.into_iter().map(|state| &*state.leak())).leak(),
        };
        let model = Box::leak(Box::new(Self {
            title: title.to_owned(),
            pins: signals(&verilog).into_iter().map(describe).collect(),
            verilog,
            optimise,
            functions: Mutex::default(),
        }));
        known.push(model);
        model
    }

    /// Its signals.
    pub fn pins(&self) -> &[PinInfo] {
        &self.pins
    }

    /// What its ports are for, and which parts it holds.
    pub fn roles(&self) -> Roles {
        self.verilog.roles.clone()
    }

    /// Whether it has a signal of this name.
    pub fn has(&self, name: &str) -> bool {
        self.pins.iter().any(|pin| pin.name == name)
    }

    fn functions(&self) -> Result<Functions, LoadError> {
        let mut known = self
            .functions
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(functions) = *known {
            return Ok(functions);
        }
        if let Some(port) = self.pins.iter().find(|pin| pin.width > 32) {
            let (name, width) = (port.name, port.width);
            return Err(LoadError::Other(format!(
                "`{name}` has {width} bits, and the simulator's pins have 32; split it"
            )));
        }
        let path = lartvio_verilate::load(&self.verilog, &self.title, self.optimise)?;
        let symbol = |name: &str| format!("{}_{name}", self.verilog.root).into_bytes();
        // SAFETY: the library was made from `verilog`, with functions of these types, and is never closed.
        let open = || unsafe {
            let library = Box::leak(Box::new(libloading::Library::new(&path)?));
            Ok(Functions {
                create: *library.get(&symbol("create"))?,
                eval: *library.get(&symbol("eval"))?,
                destroy: *library.get(&symbol("destroy"))?,
            })
        };
        let functions =
            open().map_err(|cause: libloading::Error| LoadError::Open(cause.to_string()))?;
        Ok(*known.insert(functions))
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
        // SAFETY: the library fills in one pointer for each of the pins of the same Verilog.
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

    /// Each 32 bits of a port, from the lowest up; or none in a design that lacks it.
    pub fn words(&self, name: &str) -> Vec<Pin> {
        let higher = (1..).map_while(|n| self.find(&format!("{name}_word{n}")));
        self.find(name).into_iter().chain(higher).collect()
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

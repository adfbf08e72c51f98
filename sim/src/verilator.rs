//! The binding to Verilated models. All of the simulator's `unsafe` is here.

use std::cell::Cell;
use std::ffi::c_void;
use std::rc::Rc;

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

/// A model that `lartvio-verilate` has built into this program.
#[derive(Debug)]
pub struct Compiled {
    pins: &'static [PinInfo],
    create: unsafe extern "C" fn(*mut *mut u32) -> *mut c_void,
    eval: unsafe extern "C" fn(*mut c_void),
    destroy: unsafe extern "C" fn(*mut c_void),
}

impl Compiled {
    /// For generated code.
    ///
    /// # Safety
    /// `create` must fill in one pointer for each of `pins`, valid until `destroy`.
    #[doc(hidden)]
    pub const unsafe fn new(
        pins: &'static [PinInfo],
        create: unsafe extern "C" fn(*mut *mut u32) -> *mut c_void,
        eval: unsafe extern "C" fn(*mut c_void),
        destroy: unsafe extern "C" fn(*mut c_void),
    ) -> Self {
        Self {
            pins,
            create,
            eval,
            destroy,
        }
    }

    /// Its signals.
    pub fn pins(&self) -> &'static [PinInfo] {
        self.pins
    }

    /// Whether it has a signal of this name.
    pub fn has(&self, name: &str) -> bool {
        self.pins.iter().any(|pin| pin.name == name)
    }
}

struct Instance {
    compiled: &'static Compiled,
    handle: *mut c_void,
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: every `Pin` holds this instance, so none is left.
        unsafe { (self.compiled.destroy)(self.handle) }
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
    pub fn new(compiled: &'static Compiled) -> Model {
        let mut values = vec![std::ptr::null_mut(); compiled.pins.len()];
        // SAFETY: `Compiled::new`'s contract.
        let handle = unsafe { (compiled.create)(values.as_mut_ptr()) };
        let instance = Rc::new(Instance { compiled, handle });
        let pin = |value: *mut u32| Pin {
            value,
            _owner: instance.clone(),
        };
        let pins: Vec<Pin> = values.into_iter().map(pin).collect();
        pins.iter().for_each(|pin| pin.set(0_u32));
        let mut model = Model {
            instance,
            pins,
            trace: None,
        };
        model.eval();
        model
    }

    /// Every signal.
    pub fn pins(&self) -> impl Iterator<Item = (&'static PinInfo, &Pin)> {
        self.instance.compiled.pins.iter().zip(&self.pins)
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
        unsafe { (self.instance.compiled.eval)(self.instance.handle) }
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

//! A design's Verilog.

use crate::controller::Controller;
use crate::design::Design;
use lartvio_primitives::prelude::Block;
use lartvio_verilog::{emit, emit_part, emit_with_split_pads, pins, Emitted, Error};

impl Design {
    /// The Verilog, with `root` as its top module, and the [roles](Emitted::roles) of its ports.
    pub fn emit(&self, root: &str) -> Result<Emitted, Error> {
        self.emit_by(emit, root)
    }

    /// The same with `_i`, `_o` and `_t` ports in place of each `inout`. A high `_t` floats the pin.
    pub fn emit_with_split_pads(&self, root: &str) -> Result<Emitted, Error> {
        self.emit_by(emit_with_split_pads, root)
    }

    /// The Verilog of the one block at an instance path, such as `capture.framer`. Its registers' fields are ports.
    pub fn emit_block(&self, root: &str, path: &str) -> Result<Emitted, Error> {
        emit_part(root, &self.controller()?, path)
    }

    /// The Verilog of its sink's generic serialiser, if the sink's ports are words.
    pub fn emit_serialiser(&self, root: &str) -> Option<Result<Emitted, Error>> {
        Some(emit(root, self.sink?.serialiser?().as_ref()))
    }

    fn emit_by(
        &self,
        print: fn(&str, &dyn Block) -> Result<Emitted, Error>,
        root: &str,
    ) -> Result<Emitted, Error> {
        let controller = self.controller()?;
        let emitted = print(root, &controller)?;
        let roles = self.roles(&emitted, &pins(&controller));
        Ok(emitted.with_roles(&roles.map_err(|cause| self.error(cause))?))
    }

    fn controller(&self) -> Result<Controller, Error> {
        self.validate()
            .map_err(|refusal| self.error(refusal.to_string()))?;
        Controller::new(self).map_err(|cause| self.error(cause))
    }

    fn error(&self, cause: String) -> Error {
        Error {
            block: self.name.to_owned(),
            cause,
        }
    }
}

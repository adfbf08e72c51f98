//! A design's Verilog.

use crate::controller::Controller;
use crate::converter::ConverterRoot;
use crate::design::{Design, Refusal};
use crate::parts::Memory;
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
        emit_part(root, self.controller()?.as_ref(), path)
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
        let emitted = print(root, controller.as_ref())?;
        let roles = self.roles(&emitted, &pins(controller.as_ref()));
        Ok(emitted.with_roles(&roles.map_err(|cause| self.error(cause))?))
    }

    fn controller(&self) -> Result<Box<dyn Block>, Error> {
        let refused = |refusal: Refusal| self.error(refusal.to_string());
        self.validate().map_err(refused)?;
        let root = match (self.memory, self.source, self.sink) {
            (Memory::Absent, Some(source), Some(sink)) => {
                let plan = self.converter_plan().map_err(refused)?;
                ConverterRoot::new(self, &plan, source, sink)
                    .map(|root| Box::new(root) as Box<dyn Block>)
            }
            _ => Controller::new(self).map(|root| Box::new(root) as Box<dyn Block>),
        };
        root.map_err(|cause| self.error(cause))
    }

    fn error(&self, cause: String) -> Error {
        Error {
            block: self.name.to_owned(),
            cause,
        }
    }
}

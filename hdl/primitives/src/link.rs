//! Ports that the emitter joins by name, and rows whose elements have names.

use lartvio_verilog::Link;
use rust_hdl_core::prelude::*;
use std::ops::{Deref, DerefMut};

/// One port with a link.
pub struct Linked<T> {
    port: T,
    link: Link,
}

impl<T: Default> Linked<T> {
    /// Joined to the whole of the root's net of this name.
    pub fn to(net: impl Into<String>) -> Self {
        Self::tagged(net, 0)
    }

    /// The same, with a [tag](Link::tag).
    pub fn tagged(net: impl Into<String>, tag: u32) -> Self {
        Self {
            port: T::default(),
            link: Link::to(net, tag),
        }
    }
}

impl<T: Default> Default for Linked<T> {
    fn default() -> Self {
        Self::to("unlinked")
    }
}

impl<T> Logic for Linked<T> {
    fn update(&mut self) {}
}

impl<T: Block> Block for Linked<T> {
    without_behaviour!();

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.port.accept(name, probe);
        self.link.tell(name, self, probe);
    }
}

impl<T> Deref for Linked<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.port
    }
}

impl<T> DerefMut for Linked<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.port
    }
}

/// As a `Vec`, but the Verilog calls its elements by name, not by number.
pub struct Row<T> {
    names: Vec<String>,
    elements: Vec<T>,
}

impl<T> Default for Row<T> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl<T> FromIterator<(String, T)> for Row<T> {
    fn from_iter<I: IntoIterator<Item = (String, T)>>(named: I) -> Self {
        let (names, elements) = named.into_iter().unzip();
        Self { names, elements }
    }
}

impl<T> Logic for Row<T> {
    fn update(&mut self) {}
}

impl<T: Block> Block for Row<T> {
    without_behaviour!();

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        for (own, element) in self.names.iter().zip(&self.elements) {
            element.accept(&format!("{name}${own}"), probe);
        }
    }
}

impl<T> Deref for Row<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.elements
    }
}

impl<T> DerefMut for Row<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.elements
    }
}

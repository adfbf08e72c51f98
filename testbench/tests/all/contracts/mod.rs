//! Each block of the designs, alone, against what its description promises. This reaches the
//! values, moments and resets that a whole board meets too seldom.

mod analogue;
mod axi_port;
mod capture_jobs;
mod colour;
mod digital;
mod display_jobs;
mod dma;
mod lart_port;
mod output;
mod pixels;
mod registers;
mod seen;
mod selection;
mod sync;

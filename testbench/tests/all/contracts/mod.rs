//! Each block of the designs, alone, against what its description promises. This reaches the
//! values, moments and resets that a whole board meets too seldom.

mod analogue;
mod arbiter;
mod axi_port;
mod capture_jobs;
mod colour;
mod digital;
mod display_jobs;
mod dma;
mod elastic;
mod kept;
mod lart_port;
mod lcd_control;
mod lcd_lines;
mod line_repair;
mod output;
mod pixels;
mod processing;
mod receiver;
mod registers;
mod scaling;
mod screen;
mod seen;
mod selection;
mod streams;
mod sync;

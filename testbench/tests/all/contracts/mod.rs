//! Each block of the designs, alone, against what its description promises. This reaches the
//! values, moments and resets that a whole board meets too seldom.

mod analogue;
mod arbiter;
mod axi_port;
mod buffers;
mod capture_jobs;
mod colour;
mod converter;
mod detectors;
mod digital;
mod display_jobs;
mod dma;
mod elastic;
mod hdmi;
mod kept;
mod lart_port;
mod lcd_control;
mod lcd_lines;
mod line_repair;
mod output;
mod pixels;
mod planes;
mod player;
mod processing;
mod receiver;
mod registers;
mod scaling;
mod screen;
mod seen;
mod selection;
mod streams;
mod sync;

//! What is known of each chip. Both drivers take it from here.

pub mod adv7171;
pub mod analogue;
pub mod lcd;
pub mod ov7660;
pub mod saa7113;

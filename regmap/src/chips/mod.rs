//! What is known of each chip. Both drivers take it from here.

pub mod adv7171;
pub mod adv7180;
pub mod analogue;
pub mod decoder;
pub mod lcd;
pub mod ov7660;
pub mod ov7670;
pub mod saa7113;
pub mod tvp5150;

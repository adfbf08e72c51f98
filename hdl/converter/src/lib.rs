//! What a design without memory has in its place: a ring of lines, a frame lock, and a player of scripts.

mod i2c;
mod lock;
mod modes;
mod pace;
mod plan;
mod player;
mod profile;
pub mod program;
mod ring;
mod script;
mod settings;
mod test_card;
mod timing;

pub use i2c::I2cMaster;
pub use lock::FrameLock;
pub use plan::Plan;
pub use player::{Conditions, Player, Switches};
pub use profile::{Parts, Profile};
pub use ring::{FieldKind, LineRing};
pub use settings::Converter;
pub use test_card::TestCard;

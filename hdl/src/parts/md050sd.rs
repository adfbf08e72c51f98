//! An MD050SD on an 8080 bus.

use crate::SinkPart;
use lartvio_regmap::LcdChip;

pub fn part(name: &'static str) -> SinkPart {
    super::lcd::part(name, LcdChip::MD050SD)
}

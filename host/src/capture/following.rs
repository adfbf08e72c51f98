//! Live video follows its source between 50 and 60 Hz, and between 4:3 and 16:9, in the buffers that it has.

use super::{Fields, Plan};
use crate::decoder::DecoderWatch;
use crate::hardware::Hardware;
use crate::{Bus, Error, Size, Standard};
use lartvio_regmap::{field, offset};

#[derive(Default)]
pub struct Following {
    pub is_on: bool,
    /// The plan in force in place of the user's, and one that waits for the hardware to stop.
    pub plan: Option<Plan>,
    pub next: Option<Plan>,
    /// A frame has been damaged since the decoder was last asked.
    pub is_in_doubt: bool,
}

/// The standard that a television source has locked to. Fields that suit both are taken for `usual`.
/// A decoder's word counts only if its clock and its lines reach the core.
pub fn locked_standard(
    hw: &mut Hardware<impl Bus>,
    decoder: Option<&mut DecoderWatch>,
    usual: Standard,
) -> Result<Option<Standard>, Error> {
    let [fits_625, fits_525] = match decoder {
        Some(decoder) => decoder.is_sixty_hz(hw)?.map_or([false; 2], |is| [!is, is]),
        None => {
            let status = hw.bus.read(offset::ANALOGUE_STATUS);
            [field::FIELDS_FIT_625, field::FIELDS_FIT_525].map(|fits| fits.get(status) == 1)
        }
    };
    let is_525 = fits_525 && (usual == Standard::Ntsc || !fits_625);
    let standard = if is_525 {
        Standard::Ntsc
    } else {
        Standard::Pal
    };
    Ok(((fits_525 || fits_625) && hw.has_signal()).then_some(standard))
}

pub fn is_wide(hw: &mut Hardware<impl Bus>) -> bool {
    hw.features.source.is_analogue() && hw.get(field::WIDE_SCREEN) == 1
}

impl Plan {
    /// The same part of another standard's picture, with the same layout, in at most so many rows.
    pub(super) fn adapted(
        &self,
        standard: Standard,
        most_rows: u32,
        hw: &Hardware<impl Bus>,
    ) -> Option<Self> {
        let (mut asked, [from, to]) = (
            self.asked,
            [self.asked.standard, standard].map(|one| Size::of(one).height),
        );
        let (crop, size) = (asked.crop.as_mut()?, asked.size.as_mut()?);
        let has_one_field =
            asked.fields == Fields::Alternate || size.height <= crop.size.height.div_ceil(2);
        if from != to {
            (crop.y, crop.size.height) = (
                (crop.y * to / from) & !1,
                (crop.size.height * to / from) & !1,
            );
        }
        let room = most_rows.min(crop.size.height.div_ceil(1 + u32::from(has_one_field)));
        if room < size.height {
            // Whole pairs of lines in each field, for 4:2:0.
            size.height = room & !3;
        }
        asked.standard = standard;
        let mut plan = Plan::new(asked, hw).ok()?;
        plan.layout = self.layout;
        Some(plan)
    }
}

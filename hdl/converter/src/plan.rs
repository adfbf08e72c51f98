//! From a converter's settings to what is built for them.

use crate::lock::FrameLock;
use crate::player::Player;
use crate::profile::{Parts, Profile};
use crate::ring::LineRing;
use crate::script;
use crate::settings::Converter;
use lartvio_regmap::chips::adv7171;
use lartvio_regmap::{Format, SinkKind, Standard};
use std::collections::BTreeMap;

/// Settings that can work.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The rate that it starts at; and for a television source the other, if there is a mode for that.
    pub profiles: Vec<Profile>,
    pub crops: bool,
    pub shrinks: bool,
    pub enlarges: bool,
    pub ring_lines: u32,
    pub test_card: bool,
    program: Vec<u32>,
    clock_hz: u32,
    half_period_ns: Option<u32>,
}

impl Profile {
    /// The pixels of a line in the ring.
    pub fn width(&self) -> u32 {
        self.capture.size.map_or(0, |size| size.width)
    }

    fn line_words(&self) -> u32 {
        self.width() >> u32::from(self.capture.format == Format::Uyvy)
    }

    fn checked(self) -> Result<Self, String> {
        self.timing.objection().map_or(Ok(()), Err)?;
        match self.timing.ring_lines() {
            lines if lines > 255 || lines * self.line_words() > LineRing::MOST_WORDS => Err(format!(
                "the picture takes so different a share of the frame on the screen that {lines} lines would have to wait"
            )),
            _ => Ok(self),
        }
    }
}

impl Plan {
    /// Or why they cannot.
    pub fn new(settings: &Converter, parts: Parts<'_>) -> Result<Self, String> {
        let is_television = parts.source.is_decoder() || parts.source.is_analogue();
        let is_encoder = parts.sink == SinkKind::Adv7171;
        if is_encoder && !is_television {
            return Err("without memory, the encoder takes only a source with a television's own lines and fields".into());
        } else if is_encoder && (settings.capture.crop.is_some() || settings.capture.size.is_some())
        {
            return Err(
                "without memory, the encoder takes only the whole picture at its own size".into(),
            );
        }
        let profile = |standard: Standard| Profile::new(settings, parts, standard)?.checked();
        let other = match settings.capture.standard {
            Standard::Pal if is_television => Some(Standard::Ntsc),
            Standard::Ntsc if is_television => Some(Standard::Pal),
            _ => None,
        };
        let mut profiles = vec![profile(settings.capture.standard)?];
        profiles.extend(other.and_then(|standard| profile(standard).ok()));
        let chips = parts
            .source
            .chip()
            .into_iter()
            .chain(is_encoder.then_some(&adv7171::CHIP));
        let any = |holds: &dyn Fn(&Profile) -> bool| profiles.iter().any(holds);
        Ok(Self {
            crops: settings.capture.crop.is_some(),
            shrinks: any(&Profile::shrinks),
            enlarges: any(&|one| {
                one.timing
                    .pictures
                    .iter()
                    .any(|(picture, _)| picture.is_scaled)
            }),
            ring_lines: profiles
                .iter()
                .map(|one| one.timing.ring_lines())
                .fold(0, u32::max),
            test_card: settings.test_card,
            program: script::assemble(parts, &profiles, settings.test_card),
            clock_hz: parts.clock_hz,
            half_period_ns: chips.map(|chip| chip.half_period_ns).max(),
            profiles,
        })
    }

    /// The longest line in the ring.
    pub fn width(&self) -> u32 {
        self.profiles.iter().map(Profile::width).fold(0, u32::max)
    }

    /// What the ring holds.
    pub fn format(&self) -> Format {
        self.profiles[0].capture.format
    }

    /// Whether it has chips on I2C.
    pub fn has_i2c(&self) -> bool {
        self.half_period_ns.is_some()
    }

    /// By offset: the bits of a setting that are ever set. The others need no flip-flop.
    pub fn used_bits(&self) -> BTreeMap<u32, u32> {
        let mut used = BTreeMap::new();
        let each = self
            .profiles
            .iter()
            .flat_map(|one| one.pictures.iter().chain([&one.writes]));
        each.flatten()
            .for_each(|(offset, value)| *used.entry(*offset).or_default() |= value);
        used
    }

    pub fn player(&self) -> Player {
        Player::new(self.program.clone(), self.clock_hz, self.half_period_ns)
    }

    pub fn ring(&self) -> LineRing {
        let words = self
            .profiles
            .iter()
            .map(Profile::line_words)
            .fold(1, u32::max);
        LineRing::new(self.ring_lines, words, self.format() == Format::Uyvy)
    }

    pub fn lock(&self) -> FrameLock {
        let each = self.profiles.iter().enumerate().map(|(n, own)| {
            let other = self.profiles.get(n ^ 1);
            own.timing.for_lock(
                other.map(|other| own.timing.period * own.fields_a_second / other.fields_a_second),
            )
        });
        FrameLock::new(
            &Vec::from_iter(each),
            self.profiles[0].display.mode.is_none(),
        )
    }
}

//! A `.uyvy` file, whose size must be told from the options and its length.

use super::{Headerless, Look, Video};
use crate::frame::Frame;
use crate::{tell, Result};
use lartvio_host::{ColourMatrix, Format, Size, Standard, VideoMode};

/// A size that its frames may have.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    size: Size,
    aspect: (u32, u32),
    standard: Option<Standard>,
}

impl Candidate {
    pub fn of_size(size: Size) -> Self {
        Self {
            size,
            aspect: (4, 3),
            standard: None,
        }
    }

    pub fn of_mode(mode: VideoMode) -> Self {
        Self {
            aspect: mode.aspect(),
            ..Self::of_size(Size::of_mode(mode))
        }
    }

    /// That of the standard that was asked for, or else PAL's and NTSC's.
    pub fn of_standards(asked: Option<Standard>) -> Vec<Self> {
        let one = |standard: Standard| Self {
            standard: Some(standard),
            ..Self::of_size(Size::of(standard))
        };
        match asked {
            Some(standard) => vec![one(standard)],
            None => vec![one(Standard::Pal), one(Standard::Ntsc)],
        }
    }

    fn bytes(self) -> u64 {
        2 * u64::from(self.size.width) * u64::from(self.size.height)
    }

    fn describe(self, length: u64) -> String {
        let name = self
            .standard
            .map(|one| format!(" ({})", one.name().to_uppercase()));
        format!(
            "{} of {}{}",
            length / self.bytes(),
            self.size,
            name.unwrap_or_default()
        )
    }
}

/// As frames of the first candidate that its length fits; or, if it fits none, of the first.
pub fn open(
    file: Headerless,
    candidates: &[Candidate],
    matrix: Option<ColourMatrix>,
) -> Result<Video> {
    let has_pairs = |Size { width, height }: Size| {
        width % 2 == 0 && (1..=super::MAX_PIXELS).contains(&(u64::from(width) * u64::from(height)))
    };
    let mut sizes = Vec::<Candidate>::new();
    for one in candidates.iter().filter(|one| has_pairs(one.size)) {
        match sizes.iter_mut().find(|other| other.size == one.size) {
            Some(same) => same.standard = same.standard.or(one.standard),
            None => sizes.push(*one),
        }
    }
    let length = file.length.unwrap_or(0);
    let fitting = Vec::from_iter(
        sizes
            .iter()
            .filter(|one| length > 0 && length.is_multiple_of(one.bytes())),
    );
    if let [first, second, ..] = fitting[..] {
        tell(format_args!(
            "lartvio: taking the frames of {} as {}, though they could be {}; --standard, --size and --mode choose",
            file.path.display(),
            first.describe(length),
            second.describe(length)
        ));
    }
    let taken = fitting.first().copied().or(sizes.first()).copied();
    let Candidate {
        size,
        aspect,
        standard,
    } = taken.unwrap_or(Candidate::of_size(Size::of(Standard::Pal)));
    let aspect = f64::from(aspect.0) / f64::from(aspect.1);
    let matrix = matrix.unwrap_or(ColourMatrix::for_size(size.width, size.height));
    let path = file.path.clone();
    let frames = file.frames(size, Format::Uyvy, "--standard, --size and --mode")?;
    Ok(Video {
        path,
        look: Look {
            is_interlaced: None,
            size,
            aspect,
            anamorphic: false,
        },
        rate: None,
        standard,
        frames: Box::new(frames.map(move |bytes| {
            Ok(Frame {
                aspect,
                matrix,
                ..Frame::from_memory(&bytes?, size, Format::Uyvy)
            })
        })),
    })
}

//! An image in shades of grey, and what can go wrong in reading one.

use crate::base::{LimitExceeded, Limits};

/// With a frame around an image of this many cells, an index still fits in 32 bits, whatever its shape.
const MOST_CELLS: usize = 1 << 30;

#[derive(Clone, Debug)]
pub(super) struct Image {
    pub width: usize,
    pub height: usize,
    /// Row by row from the top, and 0 is black.
    pub shades: Vec<u8>,
    /// Whether each pixel is less than opaque. Empty if the image has no alpha.
    pub is_translucent: Vec<bool>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum ImageError {
    #[error("cannot be read: {0}")]
    Io(std::io::Error),
    #[error("is cut short")]
    CutShort,
    #[error("is neither PGM nor PNG; save it as one of those")]
    OtherFormat,
    #[error("has no pixel")]
    Empty,
    #[error("is not a valid PGM: {0}")]
    Pnm(&'static str),
    #[error("is not a valid PNG: {0}")]
    Png(#[from] png::DecodingError),
    #[error(transparent)]
    TooLarge(#[from] LimitExceeded),
}

impl From<std::io::Error> for ImageError {
    fn from(error: std::io::Error) -> Self {
        if error.kind() == std::io::ErrorKind::UnexpectedEof { Self::CutShort } else { Self::Io(error) }
    }
}

impl Image {
    /// An image whose pixels are still to come. Its size is checked here, before any is decoded.
    pub fn of_size(width: u32, height: u32, limits: &Limits) -> Result<Self, ImageError> {
        let limit = limits.max_cells.min(MOST_CELLS);
        match u64::from(width) * u64::from(height) {
            0 => Err(ImageError::Empty),
            cells if cells > limit as u64 => Err(LimitExceeded::Cells { limit, width, height }.into()),
            _ => Ok(Self {
                width: width as usize,
                height: height as usize,
                shades: Vec::new(),
                is_translucent: Vec::new(),
            }),
        }
    }

    /// Adds pixels of 1 to 4 `channels`: grey, grey and alpha, colour, or colour and alpha.
    pub fn add_pixels(&mut self, samples: &[u8], channels: usize) {
        let pixels = samples.chunks_exact(channels);
        if matches!(channels, 2 | 4) {
            self.is_translucent.extend(pixels.clone().map(|pixel| pixel[channels - 1] < u8::MAX));
        }
        self.shades.extend(pixels.map(|pixel| match *pixel {
            [red, green, blue, ..] => luma([red, green, blue]),
            _ => pixel[0],
        }));
    }
}

/// The weights of Rec. 601, by which the map server's image library turns colour into grey.
fn luma(colour: [u8; 3]) -> u8 {
    let [red, green, blue] = colour.map(u32::from);
    ((299 * red + 587 * green + 114 * blue + 500) / 1000) as u8
}

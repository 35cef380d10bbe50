//! An image in shades of grey, and what can go wrong in reading one.

use std::io::{self, BufRead, Read, Seek};

use ::image::codecs::pnm::PnmDecoder;
use ::image::{ImageDecoder, ImageFormat, ImageReader};

use crate::base::{LimitExceeded, Limits};

/// With a frame around an image of this many cells, an index still fits in 32 bits, whatever its shape.
const MOST_CELLS: usize = 1 << 30;

#[derive(Clone, Debug)]
pub(super) struct Image {
    pub width: usize,
    pub height: usize,
    /// Row by row from the top, and 0 is black.
    pub shades: Vec<u8>,
    /// The sum of red, green and blue for each pixel. Empty if the image is all grey.
    pub colour_sums: Vec<u16>,
    /// Whether each pixel is less than opaque. Empty if the image has no alpha.
    pub is_translucent: Vec<bool>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum ImageError {
    #[error("cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("is cut short")]
    CutShort,
    #[error("is not PGM, PNG, BMP or JPEG; save it as one of those")]
    OtherFormat,
    #[error("has no pixel")]
    Empty,
    #[error("is not a valid image: {0}")]
    Invalid(::image::ImageError),
    #[error(transparent)]
    TooLarge(#[from] LimitExceeded),
}

impl From<::image::ImageError> for ImageError {
    fn from(error: ::image::ImageError) -> Self {
        match error {
            ::image::ImageError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => Self::CutShort,
            other => Self::Invalid(other),
        }
    }
}

impl Image {
    /// As the map server does, this goes by the content and not by the file's name.
    pub fn read(mut source: impl BufRead + Seek, limits: &Limits) -> Result<Self, ImageError> {
        if let [b'P', b'1'..=b'3', ..] = source.fill_buf()? {
            let text = io::BufReader::new(WithoutComments { source, is_in_comment: false });
            return Self::decode(PnmDecoder::new(text)?, limits);
        }

        let reader = ImageReader::new(source).with_guessed_format()?;
        match reader.format().filter(|format| format.reading_enabled()).ok_or(ImageError::OtherFormat)? {
            ImageFormat::Jpeg => {
                let bytes = whole_jpeg(reader.into_inner(), limits)?;
                Self::decode(
                    ImageReader::with_format(io::Cursor::new(bytes), ImageFormat::Jpeg).into_decoder()?,
                    limits,
                )
            }
            _ => Self::decode(reader.into_decoder()?, limits),
        }
    }

    /// The `decoder` has read only the header so far.
    fn decode(decoder: impl ImageDecoder, limits: &Limits) -> Result<Self, ImageError> {
        let ((width, height), limit) = (decoder.dimensions(), limits.max_cells.min(MOST_CELLS));
        match u64::from(width) * u64::from(height) {
            0 => return Err(ImageError::Empty),
            cells if cells > limit as u64 => return Err(LimitExceeded::Cells { limit, width, height }.into()),
            _ => {}
        }

        // A pixel is grey, grey and alpha, colour, or colour and alpha.
        let kind = decoder.color_type();
        let samples = samples_of_8_bits(decoder)?;
        let pixels = samples.chunks_exact(kind.channel_count().into());
        let alphas = pixels.clone().take_while(|_| kind.has_alpha()).map(|pixel| pixel[pixel.len() - 1]);
        let has_colour =
            pixels.clone().any(|pixel| matches!(*pixel, [red, green, blue, ..] if red != green || red != blue));
        let sums =
            pixels.clone().take_while(|_| has_colour).map(|pixel| pixel[..3].iter().copied().map(u16::from).sum());
        Ok(Self {
            width: width as usize,
            height: height as usize,
            shades: pixels.map(luma).collect(),
            colour_sums: sums.collect(),
            is_translucent: alphas.map(|alpha| alpha < u8::MAX).collect(),
        })
    }
}

/// A PGM in text may have comments among its pixels, which the decoder takes only in the header.
struct WithoutComments<R> {
    source: R,
    is_in_comment: bool,
}

impl<R: Read> Read for WithoutComments<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(bytes)?;
        for byte in &mut bytes[..count] {
            self.is_in_comment = (self.is_in_comment || *byte == b'#') && !matches!(byte, b'\n' | b'\r');
            *byte = if self.is_in_comment { b' ' } else { *byte };
        }
        Ok(count)
    }
}

/// The decoder holds the whole file, and fills in what is missing without a word, which would lose zones.
fn whole_jpeg(source: impl Read, limits: &Limits) -> Result<Vec<u8>, ImageError> {
    const START_OF_SCAN: [u8; 2] = [0xff, 0xda];
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

    let mut bytes = Vec::new();
    source.take((limits.max_file_bytes() as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() > limits.max_file_bytes() {
        return Err(LimitExceeded::FileSize(limits.max_file_size).into());
    }

    let last = |marker: [u8; 2]| bytes.windows(2).rposition(|pair| pair == marker);
    if last(END_OF_IMAGE) > last(START_OF_SCAN) { Ok(bytes) } else { Err(ImageError::CutShort) }
}

fn samples_of_8_bits(decoder: impl ImageDecoder) -> Result<Vec<u8>, ImageError> {
    let has_16_bits = decoder.color_type().bytes_per_pixel() > decoder.color_type().channel_count();
    let mut bytes = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut bytes)?;

    let narrowed = |&sample: &[u8; 2]| (u16::from_ne_bytes(sample) / 257) as u8;
    Ok(if has_16_bits { bytes.as_chunks().0.iter().map(narrowed).collect() } else { bytes })
}

/// With the weights of Rec. 601, by which the map server's image library turns colour into grey.
fn luma(pixel: &[u8]) -> u8 {
    let [red, green, blue, ..] = *pixel else { return pixel[0] };
    ((299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue) + 500) / 1000) as u8
}

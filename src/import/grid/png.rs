//! PNG images of any colour type and depth.

use std::io::{BufRead, Seek};

use ::png::{Decoder, Transformations};

use super::image::{Image, ImageError};
use crate::base::Limits;

pub(super) fn read(source: impl BufRead + Seek, limits: &Limits) -> Result<Image, ImageError> {
    let mut decoder = Decoder::new(source);
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);

    let (width, height) = decoder.read_header_info()?.size();
    let mut image = Image::of_size(width, height, limits)?;

    let mut reader = decoder.read_info()?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples)?;
    // The first frame of an animation could be smaller than the header says.
    if (frame.width, frame.height) != (width, height) {
        return Err(ImageError::CutShort);
    }
    image.add_pixels(&samples[..frame.buffer_size()], frame.color_type.samples());
    Ok(image)
}

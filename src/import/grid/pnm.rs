//! PGM images, and their black-and-white and coloured kin PBM and PPM, as text or binary.

use std::io::BufRead;

use super::image::{Image, ImageError};
use crate::base::Limits;

pub(super) fn read(mut source: impl BufRead, limits: &Limits) -> Result<Image, ImageError> {
    let mut magic = [0; 2];
    source.read_exact(&mut magic)?;
    let kind = magic[1];

    let (width, height) = (number(&mut source)?, number(&mut source)?);
    let mut image = Image::of_size(width, height, limits)?;
    let white = if matches!(kind, b'1' | b'4') { 1 } else { number(&mut source)? };
    if !(1..=u16::MAX.into()).contains(&white) {
        return Err(ImageError::Pnm("its largest value has to be from 1 to 65535"));
    }

    let shade_of: Vec<u8> = (0..=white).map(|value| (value * 255 / white) as u8).collect();
    let channels = if matches!(kind, b'3' | b'6') { 3 } else { 1 };
    for _ in 0..height {
        let values = row(&mut source, kind, image.width * channels, white)?;
        let shades: Option<Vec<u8>> = values.iter().map(|&value| shade_of.get(value as usize).copied()).collect();
        image.add_pixels(&shades.ok_or(ImageError::Pnm("a pixel is above the largest value in its header"))?, channels);
    }
    Ok(image)
}

/// The next `count` values, where 0 is black. In PBM, 0 is white.
fn row(source: &mut impl BufRead, kind: u8, count: usize, white: u32) -> Result<Vec<u32>, ImageError> {
    let mut bytes = |length: usize| {
        let mut bytes = vec![0; length];
        source.read_exact(&mut bytes).map(|()| bytes)
    };
    match kind {
        b'1' => (0..count).map(|_| first_digit(source).map(|digit| digit ^ 1)).collect(),
        b'2' | b'3' => (0..count).map(|_| number(source)).collect(),
        b'4' => {
            let packed = bytes(count.div_ceil(8))?;
            Ok((0..count).map(|bit| u32::from(packed[bit / 8] & (0x80 >> (bit % 8)) == 0)).collect())
        }
        _ if white <= u8::MAX.into() => Ok(bytes(count)?.into_iter().map(u32::from).collect()),
        _ => Ok(bytes(2 * count)?.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair).into()).collect()),
    }
}

/// The next byte, where a comment counts as the end of its line.
fn byte(source: &mut impl BufRead) -> Result<Option<u8>, ImageError> {
    let Some(&byte) = source.fill_buf()?.first() else { return Ok(None) };
    if byte == b'#' {
        source.skip_until(b'\n')?;
        return Ok(Some(b'\n'));
    }
    source.consume(1);
    Ok(Some(byte))
}

fn digit(byte: u8) -> Result<u32, ImageError> {
    char::from(byte).to_digit(10).ok_or(ImageError::Pnm("expected a whole number"))
}

fn first_digit(source: &mut impl BufRead) -> Result<u32, ImageError> {
    loop {
        let byte = byte(source)?.ok_or(ImageError::CutShort)?;
        if !byte.is_ascii_whitespace() {
            return digit(byte);
        }
    }
}

/// Reads a number and the one blank after it, which in a binary file is all that parts the header from the pixels.
fn number(source: &mut impl BufRead) -> Result<u32, ImageError> {
    let mut number = first_digit(source)?;
    while let Some(byte) = byte(source)?.filter(|byte| !byte.is_ascii_whitespace()) {
        number = number.saturating_mul(10).saturating_add(digit(byte)?);
    }
    Ok(number)
}

//! One brightness for a whole camera image.

use crate::base::names::quoted;

/// The fields of a `sensor_msgs/Image`. Its rows are `step` bytes apart.
pub(crate) struct Picture<'a> {
    pub encoding: &'a str,
    pub width: usize,
    pub height: usize,
    pub step: usize,
    pub is_big_endian: bool,
    pub data: &'a [u8],
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum PictureError {
    #[error("the image encoding {} is not mono8, mono16, rgb8, bgr8, rgba8 or bgra8", quoted(.0))]
    Encoding(String),
    #[error("a {width}×{height} {encoding} image with step {step} cannot have {bytes} bytes")]
    Size { width: usize, height: usize, encoding: String, step: usize, bytes: usize },
}

impl Picture<'_> {
    /// The median luma: from 0 to 255, or to 65,535 for 16 bits.
    pub fn brightness(&self) -> Result<f64, PictureError> {
        let Self { encoding, width, height, step, data, .. } = *self;
        let weights = self.weights()?;
        let row_bytes = width.saturating_mul(weights.len());
        let all_bytes = step.saturating_mul(height.saturating_sub(1)).saturating_add(row_bytes);
        if width == 0 || height == 0 || step < row_bytes || data.len() < all_bytes {
            return Err(PictureError::Size { width, height, encoding: encoding.into(), step, bytes: data.len() });
        }

        let luma = |pixel: &[u8]| {
            pixel.iter().zip(weights).map(|(&part, weight)| usize::from(part) * weight).sum::<usize>() / 256
        };
        let mut counts = vec![0usize; luma(&[u8::MAX; 4]) + 1];
        for pixel in data.chunks(step).take(height).flat_map(|row| row[..row_bytes].chunks(weights.len())) {
            counts[luma(pixel)] += 1;
        }

        let mut seen = 0;
        let below_median = counts.iter().take_while(|&&count| {
            seen += count;
            2 * seen <= width * height
        });
        Ok(below_median.count() as f64)
    }

    /// What each byte of a pixel adds to its luma, in 256ths. Those of colours are from ITU-R BT.601.
    fn weights(&self) -> Result<&'static [usize], PictureError> {
        Ok(match self.encoding {
            "mono8" | "8UC1" => &[256],
            "mono16" | "16UC1" if self.is_big_endian => &[65_536, 256],
            "mono16" | "16UC1" => &[256, 65_536],
            "rgb8" => &[77, 150, 29],
            "bgr8" => &[29, 150, 77],
            "rgba8" => &[77, 150, 29, 0],
            "bgra8" => &[29, 150, 77, 0],
            other => return Err(PictureError::Encoding(other.into())),
        })
    }
}

/// The median luma of an image whose rows are `step` bytes apart: from 0 to 255, or to 65,535 for `mono16`,
/// which is taken to be little-endian.
///
/// The median, unlike the mean, does not pass through other levels while the camera straddles two floors.
pub fn median_brightness(encoding: &str, width: usize, height: usize, step: usize, data: &[u8]) -> Result<f64, String> {
    let picture = Picture { encoding, width, height, step, is_big_endian: false, data };
    picture.brightness().map_err(|error| error.to_string())
}

//! One brightness for a whole camera image.

use crate::base::names::quoted;

/// The median luma, from 0 to 255, of an image whose rows are `step` bytes apart.
///
/// The median, unlike the mean, does not pass through other levels while the camera straddles two floors.
pub fn median_brightness(encoding: &str, width: usize, height: usize, step: usize, data: &[u8]) -> Result<f64, String> {
    // ITU-R BT.601, in 256ths.
    let weights: &[usize] = match encoding {
        "mono8" | "8UC1" => &[256],
        "rgb8" => &[77, 150, 29],
        "bgr8" => &[29, 150, 77],
        "rgba8" => &[77, 150, 29, 0],
        "bgra8" => &[29, 150, 77, 0],
        _ => return Err(format!("the image encoding {} is not mono8, rgb8, bgr8, rgba8 or bgra8", quoted(encoding))),
    };
    let row_bytes = width.saturating_mul(weights.len());
    if width == 0
        || height == 0
        || step < row_bytes
        || data.len() < step.saturating_mul(height - 1).saturating_add(row_bytes)
    {
        return Err(format!("a {width}×{height} {encoding} image with step {step} cannot have {} bytes", data.len()));
    }
    let mut counts = [0usize; 256];
    for pixel in data.chunks(step).take(height).flat_map(|row| row[..row_bytes].chunks(weights.len())) {
        counts[pixel.iter().zip(weights).map(|(&part, weight)| usize::from(part) * weight).sum::<usize>() / 256] += 1;
    }
    let mut seen = 0;
    let median = counts.iter().take_while(|&&count| {
        seen += count;
        2 * seen <= width * height
    });
    Ok(median.count() as f64)
}

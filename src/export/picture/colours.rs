//! The colour of each mode.

/// Okabe and Ito's palette for colour-blind readers, lightest first, so that dark text reads on it.
const PALETTE: [[u8; 3]; 7] =
    [[230, 159, 0], [86, 180, 233], [240, 228, 66], [204, 121, 167], [0, 158, 115], [213, 94, 0], [0, 114, 178]];

/// With more modes than this, colours repeat and the text has to tell them apart.
pub(super) const DISTINCT_COLOURS: usize = PALETTE.len();

/// The colour of a single mode, or grey for a choice of several.
pub(crate) fn colour_of_modes(modes: &[u32]) -> [u8; 3] {
    match modes {
        [mode] => PALETTE[*mode as usize % PALETTE.len()],
        _ => [170; 3],
    }
}

/// A mode's colour as `#rrggbb`, a quarter of the way to white.
pub(super) fn fill_of(mode: u32) -> String {
    let [red, green, blue] = colour_of_modes(&[mode]).map(|part| part + (255 - part) / 4);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

//! Bytes to text and back: the one place that reads input, and the one that replaces files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::base::{Error, LimitExceeded, Limits};

/// Reads all of `source` as UTF-8, UTF-16 or UTF-32. A legacy code page is refused, not guessed at.
pub fn read_text(source: impl Read, limits: &Limits) -> Result<String, Error> {
    let mut bytes = Vec::new();
    source.take((limits.max_file_bytes() as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    if is_image(&bytes) {
        let message = "this is an image, which has no scale or origin; for an occupancy map or a mask, \
                       give the YAML file that names it under `image`";
        return Err(Error::invalid(None, message));
    }
    if bytes.len() > limits.max_file_bytes() {
        return Err(LimitExceeded::FileSize(limits.max_file_size).into());
    }
    // A YAML file opens with a byte-order mark or an ASCII character, which shows the encoding.
    match bytes[..] {
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        _ => utf8(bytes),
    }
}

/// [`read_text`] for the file at `path`.
pub fn read_file(path: &Path, limits: &Limits) -> Result<String, Error> {
    read_text(File::open(path)?, limits)
}

/// PNG, JPEG, BMP, TIFF, or PGM and its kin.
fn is_image(bytes: &[u8]) -> bool {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] | [b'B', b'M', _, _, _, _, 0, 0, ..] => true,
        [b'I', b'I', b'*', 0, ..] | [b'M', b'M', 0, b'*', ..] => true,
        [b'P', b'1'..=b'6', blank, rest @ ..] if blank.is_ascii_whitespace() => {
            matches!(rest.trim_ascii_start(), [b'#' | b'0'..=b'9', ..])
        }
        _ => false,
    }
}

fn utf8(bytes: Vec<u8>) -> Result<String, Error> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let message = format!(
            "the byte 0x{:02X} is not valid UTF-8; the file may be in a legacy code page such as \
             Windows-1252 (Latin-1): save it with the encoding UTF-8",
            rest[0]
        );
        Error::invalid(Some(last_line(valid)), message)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    collect("UTF-16", char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    collect("UTF-32", units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(encoding: &str, letters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> Result<String, Error> {
    let mut text = String::new();
    for letter in letters.chain((!rest.is_empty()).then_some(None)) {
        let broken = || Error::invalid(Some(last_line(text.as_bytes())), format!("the text is not valid {encoding}"));
        text.push(letter.ok_or_else(broken)?);
    }
    Ok(text)
}

/// The number of the line that `text` ends on.
pub(crate) fn last_line(text: &[u8]) -> u32 {
    1 + text.iter().filter(|&&byte| byte == b'\n').count() as u32
}

/// Replaces the file at `path` in one step: a reader, or a crash, finds all of the old or all of the new.
///
/// A symbolic link is followed, and permissions are kept. A device or a pipe is simply written to.
pub fn replace_file(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, contents);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    // Made by hand, since `tempfile` would leave it readable by its owner alone.
    let mut new =
        tempfile::Builder::new().prefix(".cover-filter").make_in(folder_of(&path), |path| File::create_new(path))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(contents)?;
    new.as_file().sync_all()?;
    new.persist(&path).map(drop).map_err(|failure| failure.error)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

//! Which files make up a bag, and opening one by what it holds, whatever its name.

use std::fs::{self, File};
use std::io::{BufReader, Read, Seek};
use std::path::{Path, PathBuf};

use super::error::Fault;
use super::index::Storage;
use super::mcap::McapFile;
use super::packing::Packing;
use super::sqlite::SqliteFile;
use crate::base::Limits;
use crate::base::problem::Problems;
use crate::formats::yaml::{self, Cursor};
use crate::formats::{folder_of, read_file};

const METADATA: &str = "metadata.yaml";

#[derive(Debug, Default)]
pub(super) struct Listing {
    pub files: Vec<PathBuf>,
    /// Those that `metadata.yaml` names, and that are not there.
    pub missing: Vec<String>,
}

pub(super) fn list(path: &Path) -> Result<Listing, Fault> {
    let folder = match path.metadata()?.is_dir() {
        true => path,
        false if path.ends_with(METADATA) => folder_of(path),
        false => return Ok(Listing { files: vec![path.into()], missing: Vec::new() }),
    };
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
    let mut names = entries.collect::<Result<Vec<_>, Fault>>()?;
    let has_ros1 = names.iter().any(|name| name.ends_with(".bag"));

    // macOS leaves files of its own, whose names start with a dot.
    let is_storage = |name: &str| [".mcap", ".db3"].iter().any(|end| unpacked_name(name).ends_with(end));
    names.retain(|name| !name.starts_with('.') && is_storage(name));
    // `_9` comes before `_10`. Of a file and its packed copy the file is kept: the packing may have been cut short.
    names.sort_by_cached_key(|name| (unpacked_name(name).len(), name.clone()));
    names.dedup_by(|one, other| unpacked_name(one) == unpacked_name(other));
    if names.is_empty() {
        return Err(if has_ros1 { Fault::Ros1 } else { Fault::NoFiles });
    }

    let listed = listed_names(&folder.join(METADATA)).unwrap_or_default();
    let is_among = |name: &str, names: &[String]| names.iter().any(|other| unpacked_name(other) == unpacked_name(name));
    let mut missing: Vec<_> = listed.iter().filter(|name| !is_among(name, &names)).cloned().collect();
    if missing.is_empty() && !listed.is_empty() {
        names.retain(|name| is_among(name, &listed));
    } else if names.len() >= listed.len() {
        // They were only renamed.
        missing.clear();
    }
    Ok(Listing { files: names.iter().map(|name| folder.join(name)).collect(), missing })
}

fn unpacked_name(name: &str) -> &str {
    [".zstd", ".zst", ".lz4"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(name)
}

/// All else that `metadata.yaml` says is in the files too, so one that cannot be read is no loss.
fn listed_names(metadata: &Path) -> Option<Vec<String>> {
    let limits = Limits::default();
    let tree = yaml::parse(&read_file(metadata, &limits).ok()?, &limits, &mut Problems::default()).ok()?;
    let problems = Default::default();
    let paths = Cursor::root(&tree, &problems).get("rosbag2_bagfile_information")?.get("relative_file_paths")?.names();
    // Before Foxy, each had its folder in front.
    Some(paths.iter().filter_map(|path| path.rsplit(['/', '\\']).next().map(Into::into)).collect())
}

enum Format {
    Mcap,
    Sqlite,
}

/// Also says whether the file was packed, and ended too soon.
pub(super) fn open(path: &Path) -> Result<(Box<dyn Storage>, bool), Fault> {
    // Opening a pipe would wait for its writer.
    if !path.metadata()?.is_file() {
        return Err(Fault::NoBag);
    }
    let mut file = File::open(path)?;
    let start = first_bytes(&file)?;
    let Some(packing) = Packing::of(&start) else { return Ok((storage(format_of(&start)?, path, file)?, false)) };

    // What is no bag is refused before it is unpacked. What is damaged is refused while it is.
    file.rewind()?;
    let start = packing.reader(BufReader::new(&file)).and_then(first_bytes);
    start.map_or(Ok(()), |start| format_of(&start).map(drop))?;

    // The copy loses its name when this returns, and is gone when it is closed.
    file.rewind()?;
    let copy = tempfile::Builder::new().prefix("cover-filter").tempfile().map_err(Fault::NoRoom)?;
    let is_cut_off = packing.unpack_file(&file, copy.as_file())?;
    let unpacked = copy.reopen()?;
    Ok((storage(format_of(&first_bytes(&unpacked)?)?, copy.path(), unpacked)?, is_cut_off))
}

fn first_bytes(source: impl Read) -> std::io::Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(16).read_to_end(&mut start).map(|_| start)
}

fn format_of(start: &[u8]) -> Result<Format, Fault> {
    const SQLITE: &[u8] = b"SQLite format 3\0";
    match start {
        _ if start.starts_with(mcap::MAGIC) => Ok(Format::Mcap),
        SQLITE => Ok(Format::Sqlite),
        _ if start.starts_with(b"#ROSBAG") => Err(Fault::Ros1),
        _ if start.iter().all(|&byte| byte == 0) => Err(Fault::Empty),
        _ if mcap::MAGIC.starts_with(start) || SQLITE.starts_with(start) => Err(Fault::Empty),
        _ => Err(Fault::NoBag),
    }
}

fn storage(format: Format, path: &Path, file: File) -> Result<Box<dyn Storage>, Fault> {
    Ok(match format {
        Format::Mcap => Box::new(McapFile::open(file)?),
        Format::Sqlite => Box::new(SqliteFile::open(path, file)?),
    })
}

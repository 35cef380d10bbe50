//! Finds the `.msg` files of the sourced packages.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::layout::TypeError;

/// Holds a file named after each package that has messages.
const INDEX: &str = "share/ament_index/resource_index/rosidl_interfaces";

pub(crate) fn installed_definition(package: &str, kind: &str) -> Result<String, TypeError> {
    let prefixes: Vec<PathBuf> =
        std::env::split_paths(&std::env::var_os("AMENT_PREFIX_PATH").unwrap_or_default()).collect();
    let Some(prefix) = prefixes.iter().find(|prefix| prefix.join(INDEX).join(package).exists()) else {
        let known = prefixes.iter().flat_map(|prefix| names_in(&prefix.join(INDEX))).collect();
        return Err(TypeError::UnknownPackage { name: package.into(), known });
    };

    let folder = prefix.join("share").join(package).join("msg");
    fs::read_to_string(folder.join(format!("{kind}.msg"))).map_err(|_| {
        let known = names_in(&folder).iter().filter_map(|file| file.strip_suffix(".msg").map(Into::into)).collect();
        TypeError::UnknownType { name: kind.into(), known }
    })
}

fn names_in(folder: &Path) -> BTreeSet<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
}

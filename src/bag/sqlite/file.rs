//! The tables of a bag, read with SQLite, which is kept from writing to it or beside it.

use std::fs::File;
use std::path::Path;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags, Row};

use super::pages::Pages;
use crate::bag::error::{Fault, MOST_HELD};
use crate::bag::index::{Batch, Block, Index, Storage, Topic};

pub(in crate::bag) struct SqliteFile {
    connection: Connection,
    /// Whether the recorder left a write-ahead log, which it removes when it ends in order.
    has_log: bool,
    /// Set if the file was cut off, so that SQLite cannot find the messages.
    pages: Option<Pages>,
}

impl SqliteFile {
    pub fn open(path: &Path, file: File) -> Result<Self, Fault> {
        let path = path.canonicalize()?;
        let mut log = path.clone().into_os_string();
        log.push("-wal");
        let has_log = Path::new(&log).metadata().is_ok_and(|log| log.len() > 0);

        // An immutable file's log is ignored. Without locks, and alone, SQLite keeps the log's index in memory.
        let options = if has_log { "vfs=unix-none" } else { "immutable=1" };
        let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02x}")).collect();
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = Connection::open_with_flags(format!("file:{escaped}?{options}"), flags)?;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
        // A view could compute rows for ever.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
        connection.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;

        let pages = if has_log { None } else { Pages::if_cut_off(file)? };
        // Only with this does it open a file that is shorter than its header says.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_WRITABLE_SCHEMA, pages.is_some())?;
        Ok(Self { connection, has_log, pages })
    }

    fn has_table(&self, name: &str) -> Result<bool, Fault> {
        let mut tables = self.connection.prepare("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?")?;
        Ok(tables.exists([name])?)
    }

    fn for_rows(&self, query: &str, mut take: impl FnMut(&Row) -> Result<(), Fault>) -> Result<(), Fault> {
        let mut statement = self.connection.prepare(query)?;
        let mut rows = statement.query([])?;
        loop {
            match rows.next() {
                Ok(Some(row)) => take(row)?,
                Err(error) if self.pages.is_none() => return Err(error.into()),
                // The rest of the table lay after the cut.
                Ok(None) | Err(_) => return Ok(()),
            }
        }
    }
}

/// Numbers of rows and topics, times and lengths are never negative in a bag.
fn natural(row: &Row, column: usize) -> Result<u64, Fault> {
    let number: i64 = row.get(column)?;
    Ok(number.try_into().map_err(|_| rusqlite::Error::IntegralValueOutOfRange(column, number))?)
}

impl Storage for SqliteFile {
    fn index(&mut self) -> Result<Index, Fault> {
        if !self.has_table("topics")? || !self.has_table("messages")? {
            return Err(if self.pages.is_some() { Fault::Empty } else { Fault::OtherDatabase });
        }
        let mut index = Index::default();
        index.is_cut_off = self.has_log || self.pages.is_some();

        self.for_rows("SELECT id, name, type, serialization_format FROM topics", |row| {
            let topic = Topic { name: row.get(1)?, message_type: row.get(2)?, encoding: row.get(3)? };
            index.channels.insert(natural(row, 0)?, topic);
            Ok(())
        })?;
        // Bags have had this table since Iron.
        if self.has_table("message_definitions")? {
            let query = "SELECT topic_type, encoded_message_definition FROM message_definitions \
                         WHERE encoding = 'ros2msg'";
            self.for_rows(query, |row| {
                let text = String::from_utf8_lossy(row.get_ref(1)?.as_bytes().unwrap_or_default());
                index.definitions.insert(row.get(0)?, text.into());
                Ok(())
            })?;
        }

        match &self.pages {
            Some(pages) => pages.survey(&mut index)?,
            // SQLite knows a message's length without reading it.
            None => self.for_rows("SELECT id, topic_id, timestamp, length(data) FROM messages ORDER BY id", |row| {
                let id = natural(row, 0)?;
                index.add_message(id..id + 1, natural(row, 1)?, natural(row, 2)?, natural(row, 3)?);
                Ok(())
            })?,
        }
        Ok(index)
    }

    fn load(&mut self, block: &Block, batch: &mut Batch) -> Result<(), Fault> {
        if let Some(pages) = &self.pages {
            return pages.load(block, batch);
        }

        let channels: Vec<_> = batch.channels().map(|channel| channel.to_string()).collect();
        // One that is too large to hold is refused by its length, before SQLite reads it.
        let query = format!(
            "SELECT topic_id, timestamp, length(data), iif(length(data) <= {MOST_HELD}, data, x'') FROM messages \
             WHERE id BETWEEN {} AND {} AND +topic_id IN ({}) ORDER BY id",
            block.place.start,
            block.place.end - 1,
            channels.join(", ")
        );
        self.for_rows(&query, |row| {
            if let Some(room) = batch.add(natural(row, 0)?, natural(row, 1)?, natural(row, 2)?)? {
                let data = row.get_ref(3)?;
                let wrong_type = || rusqlite::Error::InvalidColumnType(3, "data".into(), data.data_type());
                room.copy_from_slice(data.as_blob().map_err(|_| wrong_type())?);
            }
            Ok(())
        })
    }
}

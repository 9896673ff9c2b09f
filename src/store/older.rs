//! Shows a file of an older format as one of today's, without writing to it.
//!
//! SQLite looks a name up among the temporary views first. So a view stands in for each table that has since gained a
//! column, or that did not exist yet. The views go when their transaction is rolled back, as every reader's is.

use super::{schema, tables};
use crate::error::Result;
use rusqlite::Connection;

/// `transaction` is on a file of this format, and must not be committed.
pub(super) fn show_as_current(transaction: &Connection, format: usize) -> Result<()> {
    if format == schema::FORMAT {
        return Ok(());
    }
    // What the format lacks is taken from its definition, so that what a damaged file lacks is still an error.
    let blank = schema::blank(format)?;
    let mut columns_of = blank.prepare("SELECT name FROM pragma_table_info(?)")?;
    for (table, wanted) in tables::hashed() {
        let present: Vec<String> = columns_of.query_map([table], |row| row.get(0))?.collect::<Result<_, _>>()?;
        if present.len() < wanted.len() {
            transaction.execute_batch(&stand_in(table, &wanted, present.len()))?;
        }
    }
    Ok(())
}

/// The view for a table of which the file has the first `present` columns. With none, it has no such table.
fn stand_in(table: &str, columns: &[&str], present: usize) -> String {
    let mut cells = columns[..present].to_vec();
    cells.resize(columns.len(), "NULL");
    let rows = if present == 0 { "WHERE FALSE".to_owned() } else { format!("FROM main.{table}") };
    format!("CREATE TEMP VIEW {table} ({}) AS SELECT {} {rows}", columns.join(", "), cells.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_that_the_format_lacks_is_empty() {
        let connection = Connection::open_in_memory().unwrap();
        connection.execute_batch(&stand_in("later", &["record", "entry"], 0)).unwrap();
        assert!(!connection.prepare("SELECT record, entry FROM later").unwrap().exists([]).unwrap());
    }
}

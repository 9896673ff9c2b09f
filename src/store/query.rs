//! An auditor's own SQL: it can read the record, and nothing else.

use super::{connection::Store, tables};
use crate::error::{Error, Result};
use rusqlite::{
    Connection, ErrorCode,
    hooks::{AuthAction, AuthContext, Authorization},
    limits::Limit,
    types::ValueRef,
};
use serde_json::Value;
use std::time::{Duration, Instant};

/// The most memory that an answer may take.
const MOST_ANSWER_MIB: usize = 64;

/// The longest text or blob that a query may make.
const MOST_VALUE_BYTES: i32 = 4 << 20;

/// SQLite looks at the clock after so many steps of its machine.
const STEPS_BETWEEN_LOOKS: i32 = 200;

/// What a query selected. A blob is given only by its size.
pub struct QueryAnswer {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

impl Store {
    /// Runs one statement for at most `limit`. It uses up the store, whose connection it leaves unable to write.
    pub fn query(mut self, sql: &str, limit: Duration) -> Result<QueryAnswer> {
        confine(&mut self.connection, Instant::now() + limit)?;
        let failed = |error| explain_query(&error, limit);

        let mut statement = self.connection.prepare(sql).map_err(failed)?;
        if !statement.readonly() || statement.column_count() == 0 {
            return Err(refused());
        }
        let columns = statement.column_names().map(str::to_owned).collect();
        let mut answer = QueryAnswer { columns, rows: Vec::new() };

        let mut rows = statement.query([]).map_err(failed)?;
        let mut bytes = 0;
        while let Some(row) = rows.next().map_err(failed)? {
            let cells: Vec<Value> = (0..answer.columns.len()).map(|index| to_json(row.get_ref_unwrap(index))).collect();
            bytes += cells.iter().map(size_in_memory).sum::<usize>();
            if bytes > MOST_ANSWER_MIB << 20 {
                return Err(t!("file.query_large", limit = MOST_ANSWER_MIB).into());
            }
            answer.rows.push(cells);
        }
        Ok(answer)
    }
}

/// Leaves the connection able only to read the record, and only until `deadline`.
fn confine(connection: &mut Connection, deadline: Instant) -> Result<()> {
    connection.pragma_update(None, "query_only", true)?;
    connection.set_limit(Limit::SQLITE_LIMIT_LENGTH, MOST_VALUE_BYTES)?;
    connection.authorizer(Some(authorise))?;
    connection.progress_handler(STEPS_BETWEEN_LOOKS, Some(move || Instant::now() > deadline))?;
    Ok(())
}

fn authorise(context: AuthContext) -> Authorization {
    let is_allowed = match context.action {
        AuthAction::Select | AuthAction::Recursive => true,
        AuthAction::Function { function_name } => function_name != "load_extension",
        AuthAction::Read { table_name, .. } => !tables::is_secret(table_name) && !shows_raw_pages(table_name),
        _ => false,
    };
    if is_allowed { Authorization::Allow } else { Authorization::Deny }
}

/// Raw pages would show every table, the secret ones too.
fn shows_raw_pages(table: &str) -> bool {
    table.starts_with("sqlite_db") || table == "dbstat"
}

fn refused() -> Error {
    t!("file.query_refused").into()
}

fn explain_query(error: &rusqlite::Error, limit: Duration) -> Error {
    if matches!(error, rusqlite::Error::MultipleStatement) {
        return refused();
    }
    match error.sqlite_error_code() {
        Some(ErrorCode::AuthorizationForStatementDenied | ErrorCode::ReadOnly) => refused(),
        Some(ErrorCode::OperationInterrupted) => t!("file.query_slow", seconds = limit.as_secs()).into(),
        _ => t!("file.query_failed", cause = error.to_string()).into(),
    }
}

fn to_json(value: ValueRef) -> Value {
    match value {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(number) => number.into(),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
        ValueRef::Blob(blob) => format!("({} B)", blob.len()).into(),
    }
}

fn size_in_memory(cell: &Value) -> usize {
    size_of::<Value>() + cell.as_str().map_or(0, str::len)
}

//! Visits a great many rows. SQLite hands them to an aggregate function much faster than it steps through them.
//!
//! SQL promises an aggregate no order. A visitor that needs one must fail safely without it.

use crate::error::{Error, Result};
use rusqlite::{
    Connection, Params,
    functions::{Aggregate, Context, FunctionFlags},
    types::Null,
};
use std::{any::Any, cell::RefCell};

/// One row: the arguments of `sweep(…)`.
pub(super) type SweptRow<'a> = Context<'a>;

/// Is shown each row of a sweep. An error ends the sweep, and is what `sweep` returns.
pub(super) trait RowVisitor: Any {
    fn visit(&mut self, row: &SweptRow) -> Result<()>;
}

struct Sweep {
    visitor: Box<dyn RowVisitor>,
    /// Why the visitor stopped, which SQLite cannot carry back.
    failure: Option<Error>,
}

// The SQL function finds its visitor here, because defining it afresh for each sweep would expire every prepared
// statement.
thread_local!(static UNDER_WAY: RefCell<Option<Sweep>> = const { RefCell::new(None) });

struct SweepFunction;

impl Aggregate<(), Null> for SweepFunction {
    fn init(&self, _: &mut Context) -> rusqlite::Result<()> {
        Ok(())
    }

    fn step(&self, row: &mut Context, (): &mut ()) -> rusqlite::Result<()> {
        UNDER_WAY.with_borrow_mut(|sweep| {
            let sweep = sweep.as_mut().ok_or(rusqlite::Error::InvalidQuery)?;
            sweep.visitor.visit(row).map_err(|failure| {
                sweep.failure = Some(failure);
                rusqlite::Error::InvalidQuery
            })
        })
    }

    fn finalize(&self, _: &mut Context, _: Option<()>) -> rusqlite::Result<Null> {
        Ok(Null)
    }
}

/// Gives a connection the SQL function `sweep`. No view or trigger of a file can call it.
pub(super) fn define(connection: &Connection) -> rusqlite::Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DIRECTONLY;
    connection.create_aggregate_function("sweep", -1, flags, SweepFunction)
}

/// Runs `SELECT sweep(…) FROM …`, and gives the visitor back once it has seen every row.
pub(super) fn sweep<V: RowVisitor>(connection: &Connection, sql: &str, params: impl Params, visitor: V) -> Result<V> {
    let mut query = connection.prepare_cached(sql)?;
    UNDER_WAY.set(Some(Sweep { visitor: Box::new(visitor), failure: None }));
    let ran = query.query_row(params, |_| Ok(()));

    let Sweep { visitor, failure } = UNDER_WAY.take().ok_or(rusqlite::Error::InvalidQuery)?;
    if let Some(failure) = failure {
        return Err(failure);
    }
    ran?;

    let visitor: Box<dyn Any> = visitor;
    Ok(*visitor.downcast().map_err(|_| rusqlite::Error::InvalidQuery)?)
}

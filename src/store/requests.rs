//! Requests for inspection, and their returns.

use super::{
    chain::text,
    reader::{Reader, read_made, read_moment},
    writer::Writer,
};
use crate::{
    error::Result,
    model::{LotId, Moment, Request, RequestAnswer, time},
};
use rusqlite::{Row, params_from_iter, types::ValueRef::Integer};

impl Reader<'_> {
    /// The requests on one lot, or with none on all, in the order made.
    pub fn requests(self, lot: Option<&str>) -> Result<Vec<Request>> {
        let condition = if lot.is_some() { "lot = ?" } else { "TRUE" };
        let mut all = self.decisions("requests", condition, params_from_iter(lot), read_request)?;
        for one in &mut all {
            one.answer = self.answer_to(one)?;
        }
        Ok(all)
    }

    /// None if no request in force has this number.
    pub fn request(self, number: i64) -> Result<Option<Request>> {
        let Some(one) = self.decisions("requests", "number = ?", [number], read_request)?.pop() else {
            return Ok(None);
        };
        Ok(Some(Request { answer: self.answer_to(&one)?, ..one }))
    }

    fn answer_to(self, request: &Request) -> Result<Option<RequestAnswer>> {
        let read = |is_release| {
            move |row: &Row| Ok(RequestAnswer { is_release, at: read_moment(row, "at")?, made: read_made(row)? })
        };
        if let Some(returned) = self.decisions("request_returns", "number = ?", [request.number], read(false))?.pop() {
            return Ok(Some(returned));
        }
        let of_stage = (request.lot.as_str(), &request.stage, request.record);
        Ok(self.decisions("releases", "lot = ? AND stage = ? AND t.record > ?", of_stage, read(true))?.pop())
    }
}

/// The request without its answer.
fn read_request(row: &Row) -> rusqlite::Result<Request> {
    Ok(Request {
        record: row.get("record")?,
        number: row.get("number")?,
        lot: LotId::new(row.get::<_, String>("lot")?),
        stage: row.get("stage")?,
        at: read_moment(row, "at")?,
        made: read_made(row)?,
        answer: None,
    })
}

impl Writer<'_> {
    /// Records that a stage's inspection was asked for at `at`. Returns the request's number.
    pub fn request(&mut self, lot: &str, stage: &str, at: Moment) -> Result<i64> {
        self.ensure_open(lot)?;
        let sql = "SELECT coalesce(max(number), 0) + 1 FROM requests";
        let number = self.connection.query_row(sql, [], |row| row.get(0))?;
        self.insert("requests", [Integer(number), text(lot), text(stage), text(&time::stored(at))])?;
        Ok(number)
    }

    /// Records that a request was returned at `at`, for this entry's reason.
    pub fn return_request(&mut self, request: &Request, at: Moment) -> Result<()> {
        self.ensure_open(&request.lot)?;
        self.insert("request_returns", [Integer(request.number), text(&time::stored(at))])?;
        Ok(())
    }
}

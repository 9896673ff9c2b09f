//! From an option's text to its value. Each fails with the values that it takes, which read the same in both languages.

use crate::{
    intake::{
        DecimalMark,
        time::{self, DateOrder},
    },
    model::{Word, ledger::Kind, text::match_key, vocabulary},
};
use chrono::FixedOffset;
use encoding_rs::Encoding;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

/// The port that is served where only an address is given.
const USUAL_PORT: u16 = 8080;

/// Any locale of either language. It may be empty, as a variable that is set to nothing is.
pub(super) fn language(text: &str) -> Result<String, &'static str> {
    let code = text.to_lowercase();
    if code.is_empty() || code.starts_with("zh") || code.starts_with("en") { Ok(code) } else { Err("zh, en") }
}

/// A ledger's name, in the plural or the singular.
pub(super) fn kind(text: &str) -> Result<Kind, String> {
    let id = vocabulary::recognise("kind", text).or_else(|| vocabulary::recognise("kind", &format!("{text}s")));
    id.and_then(Kind::from_id).ok_or_else(|| Kind::ALL.iter().map(|kind| kind.id()).collect::<Vec<_>>().join(", "))
}

pub(super) fn zone(text: &str) -> Result<FixedOffset, &'static str> {
    time::zone(text).ok_or("+08:00, -07:00, UTC")
}

/// A heading and the column that it is. The heading may hold `=` itself.
pub(super) fn mapping(text: &str) -> Result<(String, String), &'static str> {
    let (heading, column) = text.rsplit_once('=').ok_or("HEADING=COLUMN")?;
    Ok((heading.trim().to_owned(), column.trim().to_owned()))
}

/// A column and its new value. The value may hold `=` itself.
pub(super) fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (column, value) = text.split_once('=').ok_or("COLUMN=VALUE")?;
    Ok((column.to_owned(), value.to_owned()))
}

/// An encoding by its label on the web, or by a name that Python or Windows gives it.
pub(super) fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    let label = match match_key(text).as_str() {
        "utf8sig" => "utf-8",
        "cp936" => "gbk",
        "cp950" => "big5",
        "latin1" => "latin1",
        "utf16" | "utf16le" => "utf-16le",
        _ => text,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("utf-8, gb18030, big5, utf-16le, utf-16be, windows-1252")
}

pub(super) fn date_order(text: &str) -> Result<DateOrder, &'static str> {
    match match_key(text).as_str() {
        "dmy" | "dm" | "dayfirst" => Ok(DateOrder::Dmy),
        "mdy" | "md" | "monthfirst" => Ok(DateOrder::Mdy),
        "ymd" | "yearfirst" => Ok(DateOrder::Ymd),
        _ => Err("dmy, mdy, ymd"),
    }
}

/// A decimal mark, by its name or as itself.
pub(super) fn decimal(text: &str) -> Result<DecimalMark, &'static str> {
    match text {
        "point" | "." => Ok(DecimalMark::Point),
        "comma" | "," => Ok(DecimalMark::Comma),
        _ => Err("point, comma"),
    }
}

/// A non-conformance's id, or its number alone.
pub(super) fn ncr_number(text: &str) -> Result<i64, &'static str> {
    text.to_uppercase().trim_start_matches("NCR").trim_start_matches('-').parse().map_err(|_| "NCR-1, 1")
}

/// A word of the vocabulary, in any of its spellings.
pub(super) fn word<W: Word>(text: &str) -> Result<W, String> {
    let known = vocabulary::recognise(W::GROUP, text).and_then(W::from_id);
    known.ok_or_else(|| W::ALL.iter().map(|word| word.id()).collect::<Vec<_>>().join(", "))
}

pub(super) fn yes_or_no(text: &str) -> Result<bool, &'static str> {
    vocabulary::recognise("yes_no", text).map(|answer| answer == "yes").ok_or("yes, no")
}

/// An address, a port, or both.
pub(super) fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let text = text.replace("localhost", "127.0.0.1");
    if let Ok(both) = text.parse::<SocketAddr>() {
        return Ok(both);
    }
    if let Ok(port) = text.parse::<u16>() {
        return Ok(SocketAddr::from((Ipv4Addr::LOCALHOST, port)));
    }
    let ip: IpAddr = text.parse().map_err(|_| "127.0.0.1:8080, 0.0.0.0:8443")?;
    Ok(SocketAddr::new(ip, USUAL_PORT))
}

//! The example ledgers, which are compiled in.

use crate::{error::Result, files, intake::Input};
use std::path::Path;

/// At the start of a file, it makes Excel read UTF-8.
const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// One file of `examples/ledgers/`.
pub(super) struct ExampleLedger {
    name: &'static str,
    text: &'static str,
}

macro_rules! example {
    ($name:literal) => {
        ExampleLedger { name: $name, text: include_str!(concat!("../../../examples/ledgers/", $name)) }
    };
}

pub(super) const LOTS: ExampleLedger = example!("lots.csv");
pub(super) const DESIGN: ExampleLedger = example!("design.csv");
pub(super) const DELIVERIES: ExampleLedger = example!("deliveries.csv");
pub(super) const ALL: [ExampleLedger; 8] = [
    LOTS,
    DESIGN,
    DELIVERIES,
    example!("instruments.csv"),
    example!("batches.csv"),
    example!("specimens.csv"),
    example!("measurements.csv"),
    example!("curing.csv"),
];

impl ExampleLedger {
    fn contents(&self) -> String {
        format!("{BYTE_ORDER_MARK}{}", self.text.trim_start_matches(BYTE_ORDER_MARK))
    }

    pub fn whole(&self) -> Input {
        Input::held(self.name, self.contents().into_bytes())
    }

    /// The header, and the rows that have one of these ids in their first column.
    pub fn part(&self, ids: &[&str]) -> Input {
        let is_header = |line: &str| line.starts_with(BYTE_ORDER_MARK);
        let has_id = |line: &str| line.split_once(',').is_some_and(|(first, _)| ids.contains(&first));
        let contents = self.contents();
        let lines = contents.split_inclusive('\n').filter(|line| is_header(line) || has_id(line));
        Input::held(self.name, lines.collect::<String>().into_bytes())
    }
}

/// Writes each ledger that the folder does not have yet.
pub(super) fn write_missing(folder: &Path) -> Result<()> {
    for ledger in ALL {
        let path = folder.join(ledger.name);
        if !path.exists() {
            files::write(&path, ledger.contents().as_bytes())?;
        }
    }
    Ok(())
}

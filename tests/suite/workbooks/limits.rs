//! Small files that stand for more cells than a workbook may have. Were one loaded, it would take gigabytes.

use crate::site::Site;
use rust_xlsxwriter::Workbook;
use std::io::{Cursor, Write};
use zip::{ZipWriter, write::SimpleFileOptions};

const TOO_MANY: &str = "more than 10000000 cells";

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, cause: &str) {
    let site = Site::new();
    site.write("book.xls", bytes);
    site.refused("import book.xls", &["book.xls", cause]);
}

fn zipped(name: &str, text: &str) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(name, SimpleFileOptions::default()).unwrap();
    zip.write_all(text.as_bytes()).unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_long_shared_text_counts_in_each_cell_that_has_it() {
    // 32,000 bytes count as 501 cells, and 20,000 of those are 10,020,000.
    let text = "x".repeat(32_000);
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, &text).unwrap();
    let mut archive = zip::ZipArchive::new(Cursor::new(book.save_to_buffer().unwrap())).unwrap();
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.raw_copy_file(archive.by_name("xl/sharedStrings.xml").unwrap()).unwrap();
    zip.start_file("xl/worksheets/sheet1.xml", SimpleFileOptions::default()).unwrap();
    zip.write_all(r#"<row><c t="s"><v>0</v></c></row>"#.repeat(20_000).as_bytes()).unwrap();
    refused(zip.finish().unwrap().into_inner(), TOO_MANY);

    refused(zipped("xl/sharedStrings.xml", &format!("<si><t>{}</t></si>", "x".repeat(2 << 20))), "longer than 4000");
}

#[test]
fn what_an_open_document_repeats_is_counted_before_it_is_expanded() {
    let sheet = |rows: u32, text: &str| {
        let cell =
            format!(r#"<table-cell number-columns-repeated="10" value-type="string"><p>{text}</p></table-cell>"#);
        format!(r#"<table><table-row number-rows-repeated="{rows}">{cell}</table-row></table>"#)
    };
    let long = "x".repeat(640);
    for content in
        [sheet(1_000_001, "a"), sheet(100_000, &long), sheet(1, r#"<s c="64000000"/>"#), sheet(600_000, "a").repeat(2)]
    {
        refused(zipped("content.xml", &content), TOO_MANY);
    }
}

#[test]
fn what_a_merge_covers_is_counted_before_it_is_filled() {
    let rows = r#"<Row><Cell MergeAcross="499" MergeDown="29999"><Data>a</Data></Cell></Row>
        <Row Index="30001"><Cell Index="500"><Data>b</Data></Cell></Row>"#;
    refused(format!(r#"<Workbook><Worksheet Name="A">{rows}</Worksheet></Workbook>"#), TOO_MANY);
}

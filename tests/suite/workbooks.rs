//! Workbooks and web pages in, the preview of an import, and templates and exports out.

mod limits;
mod logs;
mod markup;
mod preview;
mod shown;

use crate::site::{Site, mentions};
use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use serde_json::Value;
use std::io::{Cursor, Write};

#[test]
fn merged_cells_percent_cells_and_several_sheets() {
    let (site, mut book, plain) = (Site::new(), Workbook::new(), Format::new());
    let sheet = book.add_worksheet().set_name("实测").unwrap();
    sheet.merge_range(0, 0, 0, 5, "检验记录", &plain).unwrap().merge_range(1, 3, 1, 5, "实测值", &plain).unwrap();
    for (column, heading) in (0..).zip(["检验批", "日期", "项目"]) {
        sheet.merge_range(1, column, 2, column, heading, &plain).unwrap();
    }
    sheet.write_row(2, 3, [1, 2, 3]).unwrap().merge_range(3, 0, 5, 0, "007", &plain).unwrap();
    sheet
        .write_with_format(
            3,
            1,
            ExcelDateTime::from_ymd(2026, 5, 6).unwrap(),
            &Format::new().set_num_format("yyyy/m/d"),
        )
        .unwrap();
    sheet.write(3, 2, "栓钉高度").unwrap().write_row(3, 3, [0.1 + 35.2, 36.0]).unwrap();
    sheet
        .write(4, 2, "氯化物含量")
        .unwrap()
        .write_with_format(4, 3, 0.0002, &Format::new().set_num_format("0.000%"))
        .unwrap();
    // One reading, however many columns it is spread over.
    sheet.write(5, 2, "栓钉倾角").unwrap().merge_range(5, 3, 5, 5, "88°", &plain).unwrap();
    let sheet = book.add_worksheet().set_name("批").unwrap();
    sheet
        .write_row(0, 0, ["lot", "type"])
        .unwrap()
        .write_with_format(1, 0, 7, &Format::new().set_num_format("000"))
        .unwrap()
        .write(1, 1, "旧桥翻修")
        .unwrap();
    book.add_worksheet().set_name("封面").unwrap().write(0, 0, "示例").unwrap();
    book.save(site.path("台账.xlsx")).unwrap();
    mentions(&site.ok("import 台账.xlsx"), &["sheet 实测", "sheet 封面"]);
    assert_eq!(
        site.exported("measurements", &["lot", "item", "value"]),
        ["007 stud.height 35.3", "007 stud.height 36", "007 prep.chloride 0.02", "007 stud.angle 88"]
    );
}

#[test]
fn the_older_and_the_open_format_keep_their_percent_and_merged_cells() {
    for name in ["readings.xls", "readings.ods"] {
        let site = Site::with_deck();
        site.ok(&format!("import \"{}/tests/files/{name}\"", env!("CARGO_MANIFEST_DIR")));
        let wanted =
            ["layer.cross_slope P1 2026-05-06T08:30:00+08:00 2.1", "stud.height P1 2026-05-06T09:00:00+08:00 35.3"];
        assert_eq!(site.exported("measurements", &["item", "location", "at", "value"]), wanted, "{name}");
    }
}

#[test]
fn a_damaged_or_swollen_workbook_is_refused_by_name() {
    let site = Site::new();
    let mut book = Workbook::new();
    book.add_worksheet().write_row(0, 0, ["lot", "type"]).unwrap().write(1_000_000, 16_000, "stray").unwrap();
    let bytes = book.save_to_buffer().unwrap();
    site.write("far.xlsx", &bytes);
    site.refused("import far.xlsx", &["far.xlsx", "512 columns"]);
    site.write("cut.xlsx", &bytes[..bytes.len() / 2]);
    site.refused("import cut.xlsx", &["cut.xlsx", "not a workbook"]);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(b"small").unwrap();
    let mut bytes = zip.finish().unwrap().into_inner();
    // The directory's record of the part says that it unpacks to 1 GiB.
    let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    site.write("swollen.xlsx", bytes);
    site.refused("import swollen.xlsx", &["512 MiB"]);
}

#[test]
fn a_template_has_a_row_for_each_point_still_needed_and_imports_once_filled_in() {
    for (lang, sheet, item) in [("en", "Measurements", "Stud height"), ("zh", "实测记录", "栓钉高度")] {
        let site = Site::with_deck();
        site.log("D1 stud.height 35 --location #1");
        site.ok(&format!("template D1 -o form.xlsx --lang {lang}"));
        site.refused("template D1 -o form.xlsx", &["--force"]);
        mentions(&site.ok("import form.xlsx"), &["skipped for having no value", "Nothing was new"]);
        let range =
            calamine::open_workbook::<Xlsx<_>, _>(site.path("form.xlsx")).unwrap().worksheet_range(sheet).unwrap();
        let text = |row: &[Data]| row.iter().map(Data::to_string).collect::<Vec<_>>();
        let mut wanted: Vec<_> = range.rows().map(text).filter(|row| row[3] == item).collect();
        assert_eq!((wanted.len(), wanted[0][4].as_str()), (1, "#2"));
        mentions(&wanted[0][14], &["±3 mm"]);
        wanted[0][6] = "36".to_owned();
        site.import(&[(
            "filled.csv",
            &[text(range.rows().next().unwrap()).join("\t"), wanted[0].join("\t")].join("\n"),
        )]);
        assert_eq!(site.status("D1", "stud.height"), "pass");
    }
}

/// The findings without the records' numbers, which are the file's own.
pub fn findings(site: &Site) -> Value {
    let mut all = site.json("check");
    let results = all["results"].as_array_mut().unwrap();
    results.sort_by_key(|result| result["id"].to_string());
    for check in results.iter_mut().flat_map(|result| result["checks"].as_array_mut().unwrap()) {
        check["records"] = check["records"].as_array().unwrap().len().into();
    }
    all["results"].take()
}

#[test]
fn an_export_imports_to_the_same_findings_in_every_form() {
    let site = Site::with_examples();
    for form in ["csv", "xlsx", "json"] {
        for kind in ["lots", "design", "deliveries", "batches", "specimens", "measurements", "curing", "instruments"] {
            site.ok(&format!("export {kind} -o {form}/{}.{form}", &kind[..3]));
        }
        let other = Site::new();
        other.ok(&format!("import \"{}\"", site.path(form).display()));
        let figures = |site| {
            findings(site)
                .as_array()
                .unwrap()
                .iter()
                .flat_map(|result| result["checks"].as_array().unwrap().clone())
                .map(|check| {
                    ["id", "status", "required", "taken", "figures", "records"].map(|field| check[field].clone())
                })
                .collect::<Vec<_>>()
        };
        assert!(figures(&other) == figures(&site), "{form}");
        mentions(&site.ok(&format!("import {form}")), &["Nothing was new"]);
    }
}

#[test]
fn text_that_begins_like_a_formula_stays_text() {
    let site = Site::with_deck();
    site.import(&[("a.csv", "lot,item,location,value,note\nD1,weather.air,@A1,-2.5,=1+1\nD1,weather.air,-3,6,''+x\n")]);
    assert_eq!(site.exported("measurements", &["location", "value", "note"]), ["'@A1 -2.5 '=1+1", "'-3 6 ''+x"]);
    for name in ["out.csv", "out.xlsx", "out.json"] {
        site.ok(&format!("export measurements -o {name}"));
        mentions(&site.ok(&format!("import {name}")), &["0 added, 2 already recorded"]);
    }
    assert!(site.read("out.csv").starts_with(b"\xEF\xBB\xBF"));
    let mut book = calamine::open_workbook::<Xlsx<_>, _>(site.path("out.xlsx")).unwrap();
    assert!(book.worksheet_formula("measurements").unwrap().is_empty());
    site.refused("report D1 -o project.db", &["left as it is"]);
}

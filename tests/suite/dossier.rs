//! The bound volume, field sheets, K-1 workbooks and form templates.

use crate::site::{Site, mentions, prints};
use calamine::{Data, Reader, Xlsx};
use std::io::Cursor;

fn png(width: u32, height: u32) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image::RgbImage::from_pixel(width, height, [20, 70, 140].into())
        .write_to(&mut bytes, image::ImageFormat::Png)
        .unwrap();
    bytes.into_inner()
}

fn pictures(site: &Site, name: &str) -> usize {
    site.read(name).windows(9).filter(|bytes| bytes == b"DCTDecode").count()
}

/// The page of a volume that checks the documents of 10.4.2.
fn required(site: &Site) -> String {
    site.ok("report --all -o all");
    site.pages("all/dossier.pdf").into_iter().find(|page| page.contains("10.4.2-1")).unwrap()
}

#[test]
fn the_volume_binds_every_report_at_the_page_that_its_contents_and_bookmarks_give() {
    let site = Site::with_examples();
    site.accept_deck("-o issued.pdf");
    site.write("焊脚.png", png(40, 30));
    site.write("cut.png", &png(40, 30)[..60]);
    site.ok("attach D2 焊脚.png cut.png --note collar");
    site.ok("ncr event D3 hailstorm");
    site.ok(&format!("void {} --reason doubled", site.log("D3 layer.thickness 49")));
    site.ok("report --all -o all");
    let (pages, pdf) = (site.pages("all/dossier.pdf"), lopdf::Document::load(site.path("all/dossier.pdf")).unwrap());
    prints(&pages[0], &["DRAFT", "9 in all: 6 pass, 2 fail, 1 incomplete. 1 stand accepted.", "Mix design"]);
    let marks = pdf.get_toc().unwrap().toc;
    let start = |title: &str| marks.iter().find(|mark| mark.title.starts_with(title)).expect(title).page;
    for (title, file, remark) in
        [("D1  ", "issued", "Pass, ACCEPTED"), ("D2  ", "all/D2", "Fail"), ("F-02", "all/F-02", "Fail")]
    {
        let own = site.pages(&format!("{file}.pdf"));
        assert_eq!(pages[start(title) - 1..][..own.len()], own);
        prints(&pages[1], &[&format!("{remark} {}", start(title))]);
    }
    for (title, said) in [
        ("Units and divisions", "Form K-3"),
        ("Specimen ledger", "1581.1 kN → 158.1"),
        ("YARD-1", "Lots judged together: G1, G2, G3"),
        ("Non-conformances", "hailstorm"),
        ("Non-conformances", "doubled"),
        ("Attachments", "cut.png"),
    ] {
        prints(&pages[start(title) - 1], &[said]);
    }
    prints(pages.last().unwrap(), &["D2 · 焊脚.png · collar"]);
    assert_eq!(pictures(&site, "all/dossier.pdf"), 1);
    site.ok("backup copy.db");
    site.ok("--db copy.db report --all -o again");
    assert!(site.read("again/dossier.pdf") == site.read("all/dossier.pdf"));
}

#[test]
fn the_volume_says_which_documents_are_missing_until_they_come() {
    let site = Site::with_deck();
    site.ok("ncr event D1 rain");
    site.log("D1 stud.height 39 39");
    let missing = [
        "Mix design MISSING",
        "Not closed with its effect on quality: NCR-1",
        "no non-conformance is opened on it: D1",
    ];
    let before = required(&site);
    prints(&before, &[&missing[..], &["Stud angle: D1", "Stud welding: D1", "Compressive strength: D1"]].concat());
    assert!(!before.contains("Studheight"));
    site.write("施工配合比.txt", "made up");
    site.ok("attach D1 施工配合比.txt");
    site.ok("ncr close 1 --reason harmless");
    site.ok("ncr open D1 stud.height --reason high");
    let after = required(&site);
    prints(
        &after,
        &["Mix design None missing", "施工配合比.txt", "On record: NCR-1", "Not yet remedied and closed: NCR-2"],
    );
    assert!(missing.iter().all(|line| !after.contains(&line.replace(' ', ""))));
}

#[test]
fn a_project_with_no_lots_has_a_draft_volume_and_a_lot_cannot_take_its_name() {
    let site = Site::new();
    site.ok("report --all -o all");
    prints(&site.pages("all/dossier.pdf")[0], &["DRAFT", "0 in all"]);
    site.ok("add lot Dossier --type bridge");
    site.ok("report --all -o all");
    prints(&site.pages("all/Dossier~2.pdf")[0], &["Quality acceptance report"]);
}

#[test]
fn a_field_sheet_has_room_for_just_what_is_still_needed() {
    let site = Site::new();
    // One point to each 50 m² is 25, in three rows of up to ten.
    site.import(&[
        ("lots.csv", "lot,type,grade,area_m2\nD1,deck,STC25,1250\n"),
        ("design.csv", "lot,item,value\nD1,stud.height,35\n"),
    ]);
    let stud_height = || {
        site.ok("template D1 -o sheet.pdf --force");
        let text = site.pages("sheet.pdf").concat();
        text.split_once("stud.height").map(|(_, rest)| rest.split("stud.").next().unwrap().to_owned())
    };
    for (needed, rows, then) in [(25, 3, 5), (20, 2, 20)] {
        let part = stud_height().unwrap();
        prints(&part, &[&format!("Still needed: {needed}"), "±3 mm"]);
        assert_eq!(part.matches("Value(mm)").count(), rows);
        site.log(&format!("D1 stud.height {}", "35 ".repeat(then)));
    }
    assert_eq!(stud_height(), None);
    site.refused("template -o other.pdf", &["named lot"]);
}

#[test]
fn the_k1_workbook_has_each_reading_in_a_cell_and_keeps_text_as_text() {
    let site = Site::with_deck();
    site.log("D1 stud.height 35.5 39 --location =1+1");
    site.ok("report D1 -o K-1.xlsx --lang zh");
    let mut book = Xlsx::new(Cursor::new(site.read("K-1.xlsx"))).unwrap();
    assert_eq!(book.sheet_names().len(), 6);
    let cells: Vec<Data> =
        book.worksheet_range("2 栓钉焊接").unwrap().used_cells().map(|cell| cell.2.clone()).collect();
    for cell in [
        Data::Float(35.5),
        "39*".into(),
        "=1+1".into(),
        "不合格".into(),
        "分项工程质量检验评定表".into(),
        "Test  草稿".into(),
    ] {
        assert!(cells.contains(&cell), "{cell:?} is not in {cells:?}");
    }
    assert_eq!(book.worksheet_formula("2 栓钉焊接").unwrap().used_cells().count(), 0);
    site.refused("report D1 -o K-1.xlsx", &["--force"]);
}

#[test]
fn a_form_template_holds_from_its_entry_on_and_leaves_issued_reports_alone() {
    let site = Site::with_examples();
    site.accept_deck("-o issued.pdf");
    site.ok("report D2 -o before.pdf");
    let entry = site.ok("checkpoint").split('-').nth(1).unwrap().to_owned();
    site.write("own/logo.png", png(90, 30));
    site.write("own/forms.toml", site.ok("forms sample").replace("# logo", "logo"));
    site.ok("forms set own/forms.toml");
    mentions(&site.ok("forms set own/forms.toml"), &["Nothing"]);
    mentions(&site.ok("forms show"), &["PD-02"]);
    std::fs::remove_dir_all(site.path("own")).unwrap();
    site.ok("report D2 -o after.pdf --lang zh");
    let pages = site.pages("after.pdf");
    prints(&pages[0], &["超高性能混凝土工程质量验收报告", "表号：YS-01", "专业监理工程师", "不合格"]);
    prints(&pages[1], &["分项工程质量检验评定表", "表号：PD-01"]);
    prints(&pages[2], &["栓钉焊接质量检验评定表", "表号：PD-02"]);
    assert_eq!([pictures(&site, "before.pdf"), pictures(&site, "after.pdf")], [0, 1]);
    for (line, same) in [(format!("D2 --as-of {entry}"), "before.pdf"), ("D1".to_owned(), "issued.pdf")] {
        site.ok(&format!("report {line} -o again.pdf"));
        assert!(site.read("again.pdf") == site.read(same), "{line}");
    }
    mentions(&site.ok("history"), &["Form template"]);
}

#[test]
fn a_bad_form_template_is_refused_with_its_fault() {
    let site = Site::new();
    for (text, said) in [
        ("[form.stud]\nnumber = \"1\"", "studs"),
        ("titel = \"x\"", "titel"),
        ("signatures = []", "1 to 12"),
        ("[form.k1]\ntitle = [\"Title\", \"\"]", "each language"),
        ("logo = \"forms.toml\"", "PNG or JPEG"),
        ("logo = \"none.png\"", "none.png"),
    ] {
        site.write("forms.toml", text);
        site.refused("forms set forms.toml", &[said]);
    }
}

//! No row and no cell of a ledger is lost in silence.

use super::{read, refused};
use crate::site::{Site, mentions};
use rust_xlsxwriter::{Formula, Workbook};

#[test]
fn a_first_lot_that_is_spelled_like_a_heading_or_a_unit_is_a_lot() {
    for lots in [&["at", "D2"][..], &["L"], &["D", "G", "S", "A"], &["date"], &["no"]] {
        let site = Site::new();
        let rows: String = lots.iter().map(|lot| format!("{lot},deck\n")).collect();
        site.import(&[("a.csv", &format!("lot,type\n{rows}"))]);
        assert_eq!(site.exported("lots", &["lot"]), lots);
    }
    let site = Site::new();
    site.import(&[("a.csv", "lot,type\nG,deck\n"), ("b.csv", "batch,lot\nL,G\nM,G\n")]);
    assert_eq!(site.exported("batches", &["batch"]), ["L", "M"]);
}

#[test]
fn a_header_in_two_languages_and_a_unit_in_its_third_row() {
    let text = "检验批,检查项目,测点,实测值\nlot,item,location,value\n单位,/,/,cm\nD1,stud.height,P1,3.5\n";
    assert_eq!(read(text, ""), ["stud.height P1  35"]);
}

#[test]
fn a_file_with_no_header_is_mapped_by_letter_and_keeps_its_first_row() {
    let letters = "--map A=lot --map B=item --map C=location --map D=value";
    let rows = "D1,stud.height,P1,28\nD1,stud.height,P2,35\n";
    for text in [rows.to_owned(), format!("Los,Merkmal,Ort,Wert\n{rows}")] {
        assert_eq!(read(text, letters), ["stud.height P1  28", "stud.height P2  35"]);
    }
    let site = Site::new();
    site.write("a.csv", "North,deck\nSouth,deck\n");
    site.ok("import a.csv --map A=lot --map B=type");
    assert_eq!(site.exported("lots", &["lot"]), ["North", "South"]);
}

#[test]
fn numbered_columns_keep_their_numbers() {
    let site = Site::with_deck();
    site.import(&[
        ("a.csv", "group,lot,test,load4,load2,load1\nK1,D1,compressive,1640,1600,1580\n"),
        ("b.csv", "lot,item,value1,value2,deviation2\nD1,stud.height,35,36,1\n"),
    ]);
    assert_eq!(site.exported("specimens", &["specimen", "load_kn"]), ["1 1580", "2 1600", "4 1640"]);
    assert_eq!(site.exported("measurements", &["value", "deviation"]), ["35 ", "36 1"]);
    site.write("c.csv", "group,lot,test,load3,load2,load1\nK2,D1,compressive,1600,1600,16OO\n");
    site.refused("import c.csv", &["column F (load1)"]);
}

#[test]
fn a_deviation_beside_several_values_is_said_to_be_unused_and_alone_is_the_reading() {
    let site = Site::with_deck();
    let text = "lot,item,location,value1,value2,deviation\nD1,stud.height,P1,35,36,1\nD1,stud.height,P2,,,-4\n";
    mentions(&site.import(&[("a.csv", text)]), &["Cells not used: 1", "row 2, column F"]);
    assert_eq!(site.exported("measurements", &["location", "value", "deviation"]), ["P1 35 ", "P1 36 ", "P2  -4"]);
}

#[test]
fn every_column_of_notes_and_inspectors_is_kept_and_a_further_one_only_adds() {
    let site = Site::with_deck();
    site.import(&[("a.csv", "lot,item,location,value,备注,检测人\nD1,stud.height,P1,35,rain,甲\n")]);
    let both = "lot,item,location,value,备注,检测人,说明,记录人\nD1,stud.height,P1,35,rain,甲,rechecked,乙\n";
    mentions(&site.import(&[("a.csv", both)]), &["0 added, 1 filled in"]);
    assert_eq!(site.exported("measurements", &["note", "inspector"]), ["rain; rechecked 甲; 乙"]);
}

#[test]
fn a_further_note_on_an_accepted_lot_is_left_out_and_does_not_refuse_the_ledger() {
    let site = Site::with_examples();
    site.import(&[("a.csv", "lot,item,location,value,备注\nD1,stud.height,X1,35,rain\n")]);
    site.accept_deck("");
    let both = "lot,item,location,value,备注,说明\nD1,stud.height,X1,35,rain,rechecked\n";
    mentions(&site.import(&[("a.csv", both)]), &["Further notes"]);
    assert_eq!(site.column("SELECT note FROM current_measurements WHERE location = 'X1'"), ["rain"]);
}

#[test]
fn text_beyond_the_header_is_set_aside_and_a_number_that_may_be_split_is_refused() {
    assert_eq!(read("lot,item,location,value\nD1,stud.height,P1,35,seen\n", ""), ["stud.height P1  35"]);
    assert_eq!(read("lot,item,location,value1,value2\nD1,stud.height,P1,35,36,\n", "").len(), 2);
    refused("lot,item,location,value,note\nD1,layer.flatness,P1,3,8,\n", &["\"3,8\" may be one number"]);
    refused("lot,item,location,value,note\nD1,layer.flatness,P1,3,8,seen\nD1,layer.flatness,P2,2,\n", &["\"3,8\""]);
}

#[test]
fn each_column_has_its_own_decimal_mark() {
    assert_eq!(read("lot;item;location;value\nD1;stud.height;A;35,5\nD1;stud.height;B;34.5\n", "").len(), 2);
    let site = Site::with_deck();
    site.import(&[("a.csv", "group;lot;test;load\nK1;D1;compressive;1,560\nK1;D1;compressive;1580\n")]);
    assert_eq!(site.exported("specimens", &["load_kn"]), ["1560", "1580"]);
}

#[test]
fn hidden_cells_are_read_and_said_to_be_and_a_formula_needs_its_value_only_where_it_is_read() {
    let site = Site::with_deck();
    let save = |formula_column: u16| {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        sheet.write_row(0, 0, ["lot", "item", "location", "value", "Doubled"]).unwrap();
        for row in 1..=2 {
            sheet.write_row(row, 0, ["D1", "stud.height", &format!("P{row}"), "35"]).unwrap();
        }
        sheet.write_formula(1, formula_column, Formula::new("=30+5")).unwrap();
        sheet.set_row_hidden(2).unwrap().set_column_hidden(2).unwrap();
        book.save(site.path("a.xlsx")).unwrap();
    };
    save(3);
    site.refused("import a.xlsx", &["row 2, column D", "never been calculated", "Excel or WPS"]);
    save(4);
    mentions(&site.ok("import a.xlsx"), &["2 added", "hides were read too: 3", "hides were read too: C"]);
}

#[test]
fn a_lot_that_is_called_like_a_summary_is_a_lot_and_a_summary_is_still_none() {
    let site = Site::new();
    let summary = site.import(&[
        ("lots.csv", "lot,type,area_m2\nmax,deck,10\ntotal,deck,20\nSubtotal,deck,30\nSum,,30\n"),
        (
            "read.csv",
            "lot,item,location,value\nmax,stud.height,P1,35\ntotal,stud.height,P1,36\nmean,stud.height,,35.5\n",
        ),
    ]);
    assert_eq!(site.exported("lots", &["lot"]), ["max", "total"]);
    assert_eq!(site.exported("measurements", &["lot", "value"]), ["max 35", "total 36"]);
    mentions(&summary, &["not used: 4–5.", "not used: 4."]);
}

//! A log on several sheets: those of its days or its sensors are read, and one that is worked out is asked about.

use crate::site::Site;
use rust_xlsxwriter::Workbook;

/// A sheet's name, and its rows with commas between their cells.
type Sheet = (&'static str, Vec<String>);

/// Hourly rows from 08:00 on a day of May, with a temperature that rises by one from `first`.
fn hourly(name: &'static str, header: &str, day: u32, first: u32) -> Sheet {
    let rows = (0..6).map(|step| format!("2026-05-{day:02} {:02}:00,{}", 8 + step, first + step));
    (name, [header.to_owned()].into_iter().chain(rows).collect())
}

fn with_workbook(sheets: &[Sheet]) -> Site {
    let site = Site::with_deck();
    let mut book = Workbook::new();
    for (name, rows) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        sheet.write_row_matrix(0, 0, rows.iter().map(|row| row.split(','))).unwrap();
    }
    book.save(site.path("log.xlsx")).unwrap();
    site
}

#[test]
fn a_sheet_for_each_day_sensor_or_quantity_is_read() {
    for (other, count) in [
        (hourly("9 May", "Time,T1", 9, 60), 12),
        (hourly("9 May", "记录时间,T1", 9, 60), 12),
        (hourly("T2", "Time,T2", 8, 80), 12),
        (hourly("Twin", "Time,T2", 8, 60), 12),
        (hourly("Humidity", "记录时间,RH", 8, 90), 12),
        (hourly("Copy", "记录时间,T1", 8, 60), 6),
    ] {
        let site = with_workbook(&[hourly("8 May", "Time,T1", 8, 60), other]);
        site.ok("import log.xlsx --lot D1");
        assert_eq!(site.exported("curing", &["at"]).len(), count);
    }
}

#[test]
fn a_sheet_that_may_be_worked_out_from_another_is_asked_about() {
    let copied = hourly("Chart", "Time,Test (°C)", 8, 60).1.iter().map(|row| format!(",{row}")).collect();
    let daily = ["Time,T9", "2026-05-08,62.5", "2026-05-09,63"].map(str::to_owned).to_vec();
    for (other, why) in [
        (("Chart", copied), "repeats readings of sheet Raw"),
        (("Days", daily), "a value for each day"),
        (hourly("Hourly mean", "Time,T9", 8, 70), "seems to hold means"),
        (hourly("Other", "记录时间,T9", 8, 70), "laid out differently"),
    ] {
        let name = other.0;
        let added = other.1.len() - 1;
        let site = with_workbook(&[hourly("Raw", "Time,T1", 8, 60), other]);
        site.refused("import log.xlsx --lot D1", &[&format!("sheet {name}:"), why, "give --sheet \"Raw\";"]);
        site.ok("import log.xlsx --lot D1 --sheet Raw");
        assert_eq!(site.exported("curing", &["sensor"]), ["T1"; 6]);
        site.ok(&format!("import log.xlsx --lot D1 --sheet Raw --sheet \"{name}\""));
        assert_eq!(site.exported("curing", &["sensor"]).len(), 6 + added);
    }
}

#[test]
fn the_sheets_of_different_lots_are_not_compared() {
    let of_lot = |(name, rows): Sheet| {
        let lots = ["lot"].into_iter().chain([name; 6]);
        (name, lots.zip(rows).map(|(lot, row)| format!("{lot},{row}")).collect())
    };
    let site = with_workbook(&[of_lot(hourly("D1", "Time,T1", 8, 60)), of_lot(hourly("D2", "记录时间,T2", 8, 60))]);
    site.ok("add lot D2 --type deck");
    site.ok("import log.xlsx");
    assert_eq!(site.exported("curing", &["lot"]).len(), 12);
}

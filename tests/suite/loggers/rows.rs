//! Each row and cell of a log is read, or is set aside with its reason.

use super::{read, refused};
use crate::site::{Site, mentions};
use serde_json::Value;

fn fields(list: &Value, names: &[&str]) -> Vec<String> {
    let joined = |one: &Value| names.iter().map(|name| one[name].to_string()).collect::<Vec<_>>().join(" ");
    list.as_array().unwrap().iter().map(|one| joined(one).replace('"', "")).collect()
}

#[test]
fn every_row_and_column_is_in_the_account() {
    let site = Site::with_deck();
    site.write(
        "log.csv",
        concat!(
            "Logger 4\n[Head]\nNo,Zeit,T1,Wind (m/s)\n[Data]\n1,2026-05-18 10:00,91,3\n2,2026-05-18 10:30,+OVER,3\n",
            "Power lost, restarted\nNo,Zeit,T1,Wind (m/s)\n3,2026-05-18 11:00,-127,3\n",
            "4,2026-05-18 11:30,92.5,3,Details\n",
            "Max,,92,3\n5,2026-05-18 12:00,9",
        ),
    );
    let file = &site.json("import log.csv --lot D1")["files"][0];
    assert_eq!(site.exported("curing", &["temperature_c"]), ["91", "92.5"]);
    assert_eq!(
        fields(&file["rows_set_aside"], &["first", "last", "reason"]),
        [
            "1 2 above-table",
            "4 4 remark",
            "6 6 no-value",
            "7 7 remark",
            "8 8 repeated-header",
            "9 9 no-value",
            "11 11 summary",
            "12 12 cut-short"
        ]
    );
    assert_eq!(
        fields(&file["cells_set_aside"], &["letter", "first_row", "first_text", "reason"]),
        ["C 6 +OVER fault-mark", "C 9 -127 impossible", "E 10 Details beyond-header"]
    );
    assert_eq!(
        fields(&file["columns"], &["column", "reason"])[..4],
        ["null counts-rows", "at holds-times", "temperature_c sensor-name", "null other-unit"]
    );
    mentions(
        &site.ok("import log.csv --lot D1 --dry-run --lang zh"),
        &["第 12 行已略去", "内容为日期或时间", "是重复的表头"],
    );
}

#[test]
fn a_last_line_with_no_line_end_is_read_only_if_it_is_full() {
    let start = "time,T1,T2\n2026-05-18 10:00,91,92\n";
    assert_eq!(read(&format!("{start}2026-05-18 10:30,93,94")).1.len(), 4);
    assert_eq!(read(&format!("{start}2026-05-18 10:30,93\n")).1.len(), 3);
    for tail in ["2026-05-18 10:30,9", "2026-05-1"] {
        let (summary, rows) = read(&format!("{start}{tail}"));
        assert_eq!(rows.len(), 2);
        mentions(&summary, &["row 3 was left out"]);
    }
}

#[test]
fn values_on_either_side_of_what_a_sensor_can_read() {
    let (summary, rows) = read("time,T1 (°C),T2 (°C)\n2026-05-18 10:00,150,150.1\n2026-05-18 10:30,-60.1,-60\n");
    assert_eq!(rows, ["T1 05-18T10:00 150", "T2 05-18T10:30 -60"]);
    mentions(&summary, &["left out: 2", "150.1"]);
}

#[test]
fn a_slip_in_a_reading_or_its_time_is_refused_even_in_the_first_row() {
    refused("time,T1\n2026-05-18 10:00,9l.5\n2026-05-18 10:30,91\n", &["row 2", "9l.5"]);
    refused("time,T1\n2026-05-1b 10:00,91\n2026-05-18 10:30,91\n", &["row 2", "2026-05-1b"]);
    refused("time,T1\n,91\n2026-05-18 10:30,91\n", &["row 2", "blank"]);
    refused("time,T1\n2026-05-18 10:00,91\nlater,92\n", &["row 3", "later"]);
    refused("time,T1\n2026-05-18 10:00,91,5\n", &["more cells than the header"]);
}

#[test]
fn a_log_that_gives_no_reading_is_refused_but_a_blank_form_is_not() {
    refused("time,T1\n2026-05-18 10:00,-127\n2026-05-18 10:30,NAN\n", &["none gave a reading", "-127", "NAN"]);
    refused("time,T1,Wind (m/s)\n2026-05-18 10:00,,3\n", &["none gave a reading"]);
    assert!(read("time,T1\n").1.is_empty());
    mentions(&read("序号,时间,测点1,设定温度\n1,2026-05-18 10:00,,90\n2,2026-05-18 11:00,/,90\n").0, &["2 skipped"]);
}

#[test]
fn another_table_or_another_logger_is_not_read_under_the_first_header() {
    let first = "S/N: 11\ntime,T1\n2026-05-18 10:00,91\n";
    refused(&format!("{first}time,Battery\n2026-05-18 10:30,3.6\n"), &["row 4", "another table"]);
    refused(&format!("{first}S/N: 12\ntime,T1\n2026-05-18 10:30,70\n"), &["row 4", "another table"]);
    assert_eq!(read(&format!("{first}S/N: 11\ntime,T1\n2026-05-18 10:30,92\n")).1.len(), 2);
    assert_eq!(read(&format!("{first}time,Event\n2026-05-18 10:30,Stopped\n")).1.len(), 1);
}

#[test]
fn a_summary_with_times_above_the_log_is_not_the_log() {
    let (_, rows) =
        read("What,Time,Temp\nPeak,2026-05-18 10:30,92\n\nTime,Temp\n2026-05-18 10:00,91\n2026-05-18 10:30,92\n");
    assert_eq!(rows, ["1 05-18T10:00 91", "1 05-18T10:30 92"]);
}

#[test]
fn the_header_of_a_summary_is_not_the_log_s() {
    refused("Summary,Temp,Humi\nHighest:,95,99\nZeit,T1,Xq\n2026-05-18 10:00,91,70\n", &["column C (Xq)"]);
}

#[test]
fn the_whole_column_settles_a_short_year_and_a_decimal_mark() {
    let first_time = |text: &str| {
        let site = Site::with_deck();
        site.write("log.csv", text);
        site.ok("import log.csv --lot D1");
        site.exported("curing", &["at"]).remove(0)
    };
    assert!(first_time("time,T1\n18-08-10 23:00,91\n19-08-10 00:00,91\n").starts_with("2010-08-18"));
    assert!(first_time("time,T1\n18-08-10 23:00,91\n18-08-11 00:00,91\n").starts_with("2018-08-10"));
    assert!(first_time("Started 2026-06-05 09:00\ntime,T1\n05/06/2026 10:00,91\n").starts_with("2026-06-05"));
    assert!(first_time("Format: MM/DD/YYYY\ntime,T1\n05/06/2026 10:00,91\n").starts_with("2026-05-06"));
    assert_eq!(read("time;T1\n2026-05-18 10:00;91.125\n").1, ["T1 05-18T10:00 91.125"]);
    assert_eq!(read("time\tT1\n2026-05-18 10:00\t91,125\n").1, ["T1 05-18T10:00 91.125"]);
}

#[test]
fn numbers_beside_bare_dates_are_not_taken_for_sensors_names() {
    let rows = (0..48).map(|hour| format!("{},2026-05-{},{}.5\n", hour % 24, 18 + hour / 24, 80 + hour % 7));
    let log = format!("n,date,temperature (°C)\n{}", rows.collect::<String>());
    refused(&log, &["A=sensor"]);
}

#[test]
fn a_column_of_hours_completes_bare_dates_if_it_is_headed_so_or_mapped() {
    let log = |heading| format!("Date,{heading},T1\n2026-05-08,23,91\n2026-05-08,24,92\n2026-05-09,1,93\n");
    let wanted = ["T1 05-08T23:00 91", "T1 05-09T00:00 92", "T1 05-09T01:00 93"];
    assert_eq!(read(&log("ObsTime")).1, wanted);
    assert_eq!(super::read_with(&log("Xq"), "--map B=at").1, wanted);
    // With one row to a day, they may be how long something lasted.
    let (_, rows) = read("Date,Heating hours,T1\n2026-05-08,8,91\n2026-05-09,9,92\n");
    assert_eq!(rows, ["T1 05-08T00:00 91", "T1 05-09T00:00 92"]);
}

#[test]
fn a_short_year_may_stand_on_either_side_of_a_month_s_name() {
    let log = |one, other| format!("time,T1\n{one} 23:00,91\n{other} 00:00,92\n");
    for (one, other) in [("26-May-24", "26-May-25"), ("24-May-26", "25-May-26"), ("May 24 26", "May 25 26")] {
        assert_eq!(read(&log(one, other)).1, ["T1 05-24T23:00 91", "T1 05-25T00:00 92"], "{one}");
    }
    // No record is from 2006.
    for day in ["26-May-06", "06-May-26", "6-May-26"] {
        assert_eq!(read(&format!("time (yyyy-mm-dd),T1\n{day} 10:00,91\n")).1, ["T1 05-06T10:00 91"], "{day}");
    }
    let of_one_day = "time,T1\n26-May-24 10:00,91\n";
    refused(of_one_day, &["--date-order"]);
    assert_eq!(super::read_with(of_one_day, "--date-order ymd").1, ["T1 05-24T10:00 91"]);
}

#[test]
fn a_row_with_only_the_ambient_is_said_to_have_that() {
    let (summary, rows) = read("time,T1,ambient\n2026-05-08 10:00,91,25\n2026-05-08 10:30,,26\n2026-05-08 11:00,,\n");
    assert_eq!(rows, ["T1 05-08T10:00 91  25"]);
    mentions(&summary, &["1 skipped", "not used: 3. Reason: they have only the ambient"]);
}

#[test]
fn a_labelled_line_of_times_is_no_log_and_a_first_page_of_one_row_is() {
    let rows = "1,2026-05-08 10:00,91\n2,2026-05-08 10:30,92\n";
    let log = format!("#,Axis,Temperature (°C)\n#D,Data:,2,2026-05-08 10:00\n{rows}");
    assert_eq!(super::read_with(&log, "--map C=temperature_c").1, ["1 05-08T10:00 91", "1 05-08T10:30 92"]);

    let header = "time,T1,T2\n";
    let log = format!("{header}2026-05-08 10:00,91,92\n{header}2026-05-08 10:30,93,Error\n2026-05-08 11:00,94,95\n");
    assert_eq!(read(&log).1.len(), 5);
}

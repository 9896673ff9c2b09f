//! Made-up files in the shapes that loggers export.

mod evidence;
mod makes;
mod rows;
mod series;
mod spaces;

use crate::site::{Site, mentions};

/// The summary, and each reading's sensor, time, temperature, humidity and ambient.
fn read(text: &str) -> (String, Vec<String>) {
    read_with(text, "")
}

fn read_with(text: &str, options: &str) -> (String, Vec<String>) {
    let site = Site::with_deck();
    site.write("log.csv", text);
    let summary = site.ok(&format!("import log.csv --lot D1 {options}"));
    let rows = site.exported("curing", &["sensor", "at", "temperature_c", "humidity_pct", "ambient_c"]);
    (summary, rows.iter().map(|row| row.replace("2026-", "").replace(":00+08:00", "").trim_end().to_owned()).collect())
}

#[track_caller]
fn refused(text: &str, parts: &[&str]) {
    let site = Site::with_deck();
    site.write("log.csv", text);
    site.refused("import log.csv --lot D1", parts);
}

#[test]
fn fahrenheit_a_zone_in_the_heading_and_event_rows() {
    let (summary, rows) = read(
        "\"Plot Title: tent\"\n\"#\",\"Date Time, GMT-07:00\",\"Temp, °F (LGR S/N: 77)\",\"RH, % (LGR S/N: 77)\",\"DewPt, °F\",Coupler\n1,05/25/26 09:00:00 AM,194.0,101.5,190,\n2,05/25/26 09:10:00 AM,,,,Logged\n",
    );
    assert_eq!(rows, ["77 05-26T00:00 90 101.5"]);
    mentions(&summary, &["over 100 %", "1 skipped", "DewPt"]);
}

#[test]
fn a_preamble_with_an_open_quote_a_zone_and_a_table_of_its_own() {
    let (_, rows) = read(
        "Serial Number: EF12\nDescription: \"tent\nTime Base: UTC+01:00\n\nSummary,Temp,Humi\nHighest:,91,98\n\nDate,Time,Temperature,Humidity\n2026/05/06,01:00:00, 91.0, 98.0\n",
    );
    assert_eq!(rows, ["EF12 05-06T08:00 91.0 98.0"]);
}

#[test]
fn alarm_levels_are_not_sensors_and_a_steady_interval_settles_the_date_order() {
    let (_, rows) = read(
        "Tent,Time,Celsius(°C),High Alarm,Low Alarm,Humidity(%rh),dew point(°C),Serial Number\n1,06/05/2026 23:30:00,91,95,80,97,90,0123\n2,07/05/2026 00:00:00,92,95,80,97,90\n",
    );
    assert_eq!(rows, ["1 05-06T23:30 91 97", "1 05-07T00:00 92 97"]);
}

#[test]
fn four_header_rows_and_marks_of_a_missing_value() {
    let (summary, rows) = read(concat!(
        "\"TOA5\",\"Yard\",\"CR1000\",\"1234\",\"Std.32\",\"CPU:cure.CR1\",\"1\",\"Table1\"\n",
        "\"TIMESTAMP\",\"RECORD\",\"BattV_Min\",\"PTemp_C\",\"Temp_C_Avg(1)\",\"Temp_C_Avg(2)\",\"AirTC\",\"RH\"\n",
        "\"TS\",\"RN\",\"Volts\",\"Deg C\",\"Deg C\",\"Deg C\",\"Deg C\",\"%\"\n\"\",\"\",\"Min\",\"Smp\",\"Avg\",\"Avg\",\"Smp\",\"Smp\"\n",
        "\"2026-05-06 08:00:00\",0,12.5,31,91,\"NAN\",28,97\n\"2026-05-06 08:30:00\",1,12.5,31,-999,92,28,97\n",
    ));
    assert_eq!(rows, ["Temp_C_Avg(1) 05-06T08:00 91 97 28", "Temp_C_Avg(2) 05-06T08:30 92 97 28"]);
    mentions(&summary, &["left out: 2", "row 5, column F", "NAN", "PTemp_C"]);
}

#[test]
fn a_log_kept_by_hand_with_the_date_once_a_day() {
    let (_, rows) = read(
        "日期\t时间\t测点1(℃)\t测点2(℃)\t平均温度\t相对湿度\t环境温度\t记录人\n2026年5月8日\t23:30\t91\t92\t91.5\t97%\t28\t甲\n\t24:00\t90\t/\t90\t97%\t28\t甲\n",
    );
    assert_eq!(rows, ["测点1 05-08T23:30 91 97 28", "测点2 05-08T23:30 92 97 28", "测点1 05-09T00:00 90 97 28"]);
}

#[test]
fn each_humidity_goes_with_its_own_thermometer() {
    let (_, rows) = read("时间,1号,,2号,\n,温度(℃),湿度(%),温度(℃),湿度(%)\n2026-05-06 08:00,91,97,92,80\n");
    assert_eq!(rows, ["1号 温度 05-06T08:00 91 97", "2号 温度 05-06T08:00 92 80"]);
}

#[test]
fn what_a_log_leaves_in_doubt_is_refused() {
    let site = Site::with_deck();
    for (text, words) in [
        ("date,time,temp\n2026-05-06,23:30,91\n,00:30,91\n", "has no date"),
        ("time,temp\n06/05/2026 08:00,91\n06/05/2026 08:30,91\n", "--date-order"),
        ("time,temp\n2026-05-06 08:00,194\n", "cannot be right"),
        ("time,temp\n2026-05-06 08:00,91\n2026-05-06 08:00,60\n", "earlier row"),
    ] {
        site.write("log.csv", text);
        site.refused("import log.csv --lot D1", &[words]);
    }
}

#[test]
fn overlapping_downloads_count_once_and_lots_may_share_a_log() {
    let site = Site::with_deck();
    site.ok("add lot D2 --type deck");
    site.write("a.csv", "time,temp\n2026-05-06 08:00,91\n2026-05-06 08:30,92\n");
    site.write("b.csv", "time,temp\n2026-05-06 09:00,93\n2026-05-06 08:30,92.0\n");
    mentions(&site.ok("import a.csv b.csv --lot D1,D2"), &["4 added", "2 added, 2 already"]);
    site.write("c.csv", "time,temp\n2026-05-06 08:00,85\n");
    site.refused("import c.csv --lot D1", &["85", "91", "--sensor"]);
    mentions(&site.ok("import c.csv --lot D1 --sensor far"), &["1 added"]);
}

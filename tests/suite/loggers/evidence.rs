//! A column is a temperature only on evidence, and one that could be is asked about.

use super::{read, read_with, refused};
use crate::site::{Site, mentions};
use serde_json::{Value, json};

#[test]
fn a_scale_counts_wherever_it_stands() {
    // 194 °F is 90 °C.
    for text in [
        "Time,T:oF\n2026-05-18 10:00,194\n",
        "Time,Kiln\nTime,ch\n,°F\n2026-05-18 10:00,194\n",
        ",°F\nTime,Kiln\n2026-05-18 10:00,194\n",
        "Time,Unit,Value\n2026-05-18 10:00,F,194\n",
        "Time,Kiln\n2026-05-18 10:00,194 °F\n",
        "Range: -40 to 125 °C\nUnit: F\nTime,Kiln\n2026-05-18 10:00,194\n",
        "Kiln,type K,degF\n\nTime,Kiln\n2026-05-18 10:00,194\n",
        "2026-05-18 10:00,194,°F\n",
    ] {
        assert_eq!(read(text).1, ["1 05-18T10:00 90"], "{text}");
    }
}

#[test]
fn another_unit_or_quantity_rules_a_column_out() {
    let (summary, rows) = read(concat!(
        "时间,测点1(℃),测点1应变,CH3 (V),Temp (°C/h),Sensor 4 (W/m²K),WindDir (°),Board temp,Serial\n",
        "2026-05-18 10:00,91.5,55,4.9,10,7,80,31,12\n",
    ));
    assert_eq!(rows, ["测点1 05-18T10:00 91.5"]);
    mentions(&summary, &["D (CH3 (V)), E (Temp (°C/h))", "unit is not that of", "C (测点1应变)", "another quantity"]);
}

#[test]
fn a_letter_that_names_a_sensor_is_no_unit() {
    let (_, rows) = read("time,Temp_E,Temp_F,Temp_N,T_in\n2026-05-18 10:00,91,92,93,94\n");
    assert_eq!(
        rows,
        ["Temp_E 05-18T10:00 91", "Temp_F 05-18T10:00 92", "Temp_N 05-18T10:00 93", "T_in 05-18T10:00 94"]
    );
    assert_eq!(read("time,Temp_F\n2026-05-18 10:00,95\n").1, ["1 05-18T10:00 35"]);
}

#[test]
fn one_reading_in_both_scales_is_one_sensor() {
    assert_eq!(read("time,Temp (°C),Temp (°F)\n2026-05-18 10:00,90,194\n").1, ["1 05-18T10:00 90"]);
    assert_eq!(read("time,Temp (°C),Temp (°F)\n2026-05-18 10:00,90,158\n").1.len(), 2);
}

#[test]
fn a_line_of_groups_tells_like_headings_apart() {
    let (_, rows) = read(",棚内,,环境,\n时间,温度,湿度,温度,湿度\n2026-05-18 10:00,91,98,25,60\n");
    assert_eq!(rows, ["1 05-18T10:00 91 98 25"]);
}

#[test]
fn an_unknown_column_is_asked_about_and_each_answer_is_followed() {
    let text = "time,Temp,Xq\n2026-05-18 10:00,91,59\n2026-05-18 10:30,92,68\n";
    refused(text, &["column C (Xq)", "--map C=temperature_c", "--map C=ignore"]);
    let first =
        |answer| read_with(text, &format!("--map C={answer}")).1.into_iter().filter(|row| row.contains("10:00"));
    assert!(first("temperature_c").eq(["Temp 05-18T10:00 91", "Xq 05-18T10:00 59"]));
    assert!(first("temperature_f").eq(["Temp 05-18T10:00 91", "Xq 05-18T10:00 15"]));
    assert!(first("ambient_c").eq(["1 05-18T10:00 91  59"]));
    assert!(first("ignore").eq(["1 05-18T10:00 91"]));
}

#[test]
fn what_no_thermometer_shows_is_not_asked_about_unless_it_later_does() {
    let rows = |last: &str| {
        let row = |minute: usize| {
            format!("2026-05-18 {:02}:{:02},91,{},{}", minute / 60, minute % 60, minute % 2, 900 + minute)
        };
        let rows: String = (0..300).map(|minute| format!("{},\n", row(minute))).collect();
        format!("time,T1,Xq,Xr,Xs\n{rows}{},{last}\n", row(300))
    };
    assert_eq!(read(&rows("")).1.len(), 301);
    refused(&rows("70.5"), &["column E (Xs)", "could be a temperature", "Problems: 1"]);
}

#[test]
fn a_refusal_gives_its_doubts_as_data_and_a_key_settles_only_that_layout() {
    let site = Site::with_deck();
    site.write("a.csv", "time,T1,Xq\n2026-05-18 10:00,91,70.5\n");
    site.write("b.csv", "time,T2,T3\n2026-05-18 10:00,92,93\n");
    let refusal: Value = serde_json::from_str(&site.run("import a.csv b.csv --lot D1 --json").out).unwrap();
    let [doubt] = &refusal["doubts"].as_array().unwrap()[..] else { panic!("{refusal:#}") };
    let column = &doubt["columns"][0];
    assert_eq!([&doubt["file"], &column["letter"], &column["reason"]], ["a.csv", "C", "may-be-temperature"]);
    assert_eq!(column["first_cells"], json!(["70.5"]));

    let key = column["key"].as_str().unwrap();
    for choice in doubt["choices"].as_array().unwrap().iter().map(|choice| choice.as_str().unwrap()) {
        let run = site.run(&format!("import a.csv --lot D1 --dry-run --map {key}={choice}"));
        assert!(!run.err.contains("nothing says so") && !run.err.contains("could be a temp"), "{choice}: {}", run.err);
    }
    site.ok(&format!("import b.csv --lot D1 --map {key}=ignore"));
    let imported = site.json(&format!("import a.csv --lot D1 --map {key}=ignore"));
    assert_eq!(imported["files"][0]["columns"][2]["reason"], "left-out");
    assert_eq!(site.exported("curing", &["sensor"]), ["T2", "T3", "T1"]);
}

#[test]
fn a_log_with_no_header_loses_no_row() {
    let text = "2026-05-18 10:00,91.5\n2026-05-18 10:30,92.5\n";
    refused(text, &["row 1, column B", "--map B=temperature_c"]);
    assert_eq!(read_with(text, "--map B=temperature_c").1, ["1 05-18T10:00 91.5", "1 05-18T10:30 92.5"]);
}

#[test]
fn an_unstated_scale_is_asked_about_where_the_file_gives_cause() {
    let rising = "time,T1\n2026-05-18 10:00,77\n2026-05-18 11:00,140\n2026-05-18 12:00,194\n";
    refused(rising, &["row 4", "--map B=temperature_f"]);
    assert_eq!(
        read_with(rising, "--map B=temperature_f").1,
        ["T1 05-18T10:00 25", "T1 05-18T11:00 60", "T1 05-18T12:00 90"]
    );
    refused("Shows °C or °F\ntime,T1\n2026-05-18 10:00,77\n", &["both °C and °F"]);

    let (summary, rows) = read("time,T1\n2026-05-18 10:00,91\n2026-05-18 11:00,194\n");
    assert_eq!(rows, ["T1 05-18T10:00 91"]);
    mentions(&summary, &["cannot be right", "row 3"]);
}

#[test]
fn of_two_times_one_is_read_with_its_own_zone_and_tables_side_by_side_are_asked_about() {
    let (_, rows) = read("Time,Time (UTC),T1\n2026-05-18 10:00,2026-05-18 02:00,91\n");
    assert_eq!(rows, ["T1 05-18T10:00 91"]);
    let (_, rows) = read("Time,Zeitpunkt,T1\n1800,2026-05-18 10:00,91\n");
    assert_eq!(rows, ["T1 05-18T10:00 91"]);

    let text = "Time,T1,Time,T2\n2026-05-18 10:00,91,2026-05-19 10:00,70\n";
    refused(text, &["column C", "second column of times"]);
    assert_eq!(read_with(text, "--map C=at --map B=ignore").1, ["T2 05-19T10:00 70"]);
}

#[test]
fn a_unit_that_stands_alone_in_its_row_counts_in_the_first_column_too() {
    // (95 - 32) / 1.8 = 35
    let (_, rows) = read("T1,Timestamp\nSmp,\ndegF,\n[Data]\n95,2026-05-25 09:00\n104,2026-05-25 10:00\n");
    assert_eq!(rows, ["T1 05-25T09:00 35", "T1 05-25T10:00 40"]);
}

#[test]
fn a_stray_line_that_speaks_of_fahrenheit_puts_a_column_with_no_scale_in_doubt() {
    let rows = "2026-05-25 09:00,95\n2026-05-25 10:00,104\n";
    for line in ["Unit: °F\n", "°F\n", "Smp\ndegF\n", "All temperatures in °F\n"] {
        refused(&format!("Time,T1\n{line}{rows}"), &["speaks of °F", "B=temperature_f"]);
        refused(&format!("Time,T1\n{rows}{line}"), &["speaks of °F", "B=temperature_f"]);
    }
    let footed = format!("{rows}All temperatures in °F\n");
    assert_eq!(read_with(&format!("Time,T1\n{footed}"), "--map B=temperature_f").1[0], "T1 05-25T09:00 35");
    assert_eq!(read(&format!("Time,T1 (°F)\n{footed}")).1[0], "T1 05-25T09:00 35");
}

#[test]
fn the_headings_of_a_summary_make_no_temperature_of_the_data_below_it() {
    let summary = "Summary,Temp,Humi\nHighest:,95,99\nLowest:,20,90\n\n";
    let data = "No.,Speed (m/s),Gust (m/s),Time\n1,7.5,9.5,2026-05-25 09:00\n2,6.5,8.5,2026-05-25 10:00\n";
    refused(&format!("{summary}{data}"), &["temperature"]);
}

#[test]
fn every_doubt_about_the_scale_is_given_as_data_and_its_key_settles_it() {
    for (log, celsius) in [
        ("Limits,90 °C,194 °F\ntime,T1\n2026-05-18 10:00,122\n", "50"),
        ("time,T1\n2026-05-18 10:00,122\nRecorded in °F and not in °C\n", "50"),
        ("time,T1\n2026-05-18 10:00,194\n", "90"),
    ] {
        let site = Site::with_deck();
        site.write("log.csv", log);
        let refusal: Value = serde_json::from_str(&site.run("import log.csv --lot D1 --json").out).unwrap();
        let column = &refusal["doubts"][0]["columns"][0];
        assert_eq!([&column["letter"], &column["reason"]], ["B", "which-scale"], "{log}");
        site.ok(&format!("import log.csv --lot D1 --map {}=temperature_f", column["key"].as_str().unwrap()));
        assert_eq!(site.exported("curing", &["temperature_c"]), [celsius]);
    }
}

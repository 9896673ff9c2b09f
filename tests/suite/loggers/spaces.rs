//! Logs that have only spaces between their cells.

use super::{read, read_with, refused};
use crate::site::mentions;

#[test]
fn a_date_and_its_time_are_one_cell_under_one_heading_or_two() {
    for header in ["Time T1 T2", "Date Time T1 T2", "# 日期 时间 T1 (°C) T2 °C", "Datum Uhrzeit \"T1\" \"T2\""] {
        let (_, rows) = read(&format!("{header}\n2026-05-08 02:00 PM 91.5 -5\n2026-05-08 02:30 PM 92,5 /\n"));
        assert_eq!(rows, ["T1 05-08T14:00 91.5", "T2 05-08T14:00 -5", "T1 05-08T14:30 92.5"], "{header}");
    }
}

#[test]
fn in_aligned_columns_a_heading_may_have_spaces_and_a_cell_may_be_blank() {
    let (summary, rows) = read(concat!(
        "Serial Number: 41\n",
        "Time               Probe A  Dew point  Probe B\n",
        "                        °F         °F       °C\n",
        "-----------------  -------  ---------  -------\n",
        "2026-05-08 10:00     194.0      190.0     91.0\n",
        "2026-05-08 10:30                190.0      9.5\n",
        "2026-05-08 11:00     212.0      190.0\n",
        "END OF DATA\n",
    ));
    let wanted =
        ["Probe A 05-08T10:00 90", "Probe B 05-08T10:00 91.0", "Probe B 05-08T10:30 9.5", "Probe A 05-08T11:00 100"];
    assert_eq!(rows, wanted);
    mentions(&summary, &["Dew point"]);
}

#[test]
fn a_row_whose_cells_cannot_be_placed_is_refused() {
    let log = |row| format!("Time T1 T2\n2026-05-08 10:00 91 92\n{row}\n2026-05-08 11:00 91 92\n");
    refused(&log("2026-05-08 10:30 92"), &["row 3", "2 cells where the others have 3"]);
    refused(&log("2026-05-08 10:30 9 1 92"), &["row 3", "4 cells where the others have 3"]);
    refused(&log("2026-05-0b 10:30 91 92"), &["row 3"]);
    refused("Time T1 T2\n2026-05-08 09:30 92\n2026-05-08 10:00 91 92\n2026-05-08 11:00 91 92\n", &["row 2", "2 cells"]);
}

#[test]
fn a_slip_after_a_sensor_s_name_is_refused_and_the_start_of_an_hour_is_no_reading() {
    refused("Probe Time Temp\nA1 2026-05-08 10:00 91\nA1 2026-05-0b 1O:30 92\nA1 2026-05-08 11:00 93\n", &["row 3"]);
    let (summary, rows) = read("Time T1\n2026-05-08 14:00 91\n2026-05-08 14:30 92\n2026-05-08 15");
    assert_eq!(rows, ["T1 05-08T14:00 91", "T1 05-08T14:30 92"]);
    mentions(&summary, &["row 4 was left out"]);
}

#[test]
fn a_scale_keeps_to_its_own_column_and_shows_that_a_last_reading_is_whole() {
    let (_, rows) = read("Date Time T1 RH T2\n\"\" \"\" °F % °C\n2026-05-08 10:00 122 95 60\n");
    assert_eq!(rows, ["T1 05-08T10:00 50 95", "T2 05-08T10:00 60 95"]);
    let (summary, rows) =
        read("Time T1\n2026-05-08 10:00 91 °C\n2026-05-08 10:30 Error °C\n2026-05-08 10:45 92 °C\n2026-05-08 11:00 9");
    assert_eq!(rows, ["T1 05-08T10:00 91", "T1 05-08T10:45 92"]);
    mentions(&summary, &["row 5 was left out", "Error"]);
}

#[test]
fn headings_that_cannot_be_placed_are_not_guessed() {
    let log = "Time North probe Dew point\n°C °C\n2026-05-08 10:00 91 88\n2026-05-08 10:30 92 89\n";
    refused(log, &["--map B=temperature_c", "--map C=temperature_c"]);
    assert_eq!(read_with(log, "--map B=temperature_c --map C=ignore").1, ["1 05-08T10:00 91", "1 05-08T10:30 92"]);
    refused("Time North probe Dew point\n2026-05-08 10:00 91°C 88°C\n", &["--map C=temperature_c"]);
}

#[test]
fn a_log_with_no_header_loses_no_row_and_a_cut_time_gives_no_reading() {
    let log = "[Channel 1]\n  Range   =100.0  °C\n[Data]\n3\n91.5 2026/05/08 10:00:00.0\n92.5 2026/05/08 10:10:00.0\n93.5 2026/05/08";
    let (summary, rows) = read_with(log, "--map A=temperature_c");
    assert_eq!(rows, ["1 05-08T10:00 91.5", "1 05-08T10:10 92.5"]);
    mentions(&summary, &["row 7 was left out"]);
}

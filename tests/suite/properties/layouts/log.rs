//! A curing log whose readings are known, in a layout that a logger might give it.

use super::file::{Case, Column, Dice, Format, Sheet, Spacing, lines};
use chrono::{NaiveDate, NaiveDateTime, TimeDelta};

const SENSORS: [[&str; 3]; 6] = [
    ["T1", "T2", "T3"],
    ["测点1", "测点2", "测点3"],
    ["Probe A", "Probe B", "Probe C"],
    ["North temp", "Core temp", "South temp"],
    ["CH01", "CH02", "CH03"],
    ["顶板温度", "腹板温度", "底板温度"],
];
/// Names that say nothing of a temperature.
const STRANGE_SENSORS: [&str; 3] = ["Fühler Nord", "101", "Alpha"];
const SCALES: [[&str; 2]; 5] = [["°C", "°F"], ["℃", "℉"], ["degC", "degF"], ["oC", "oF"], ["Deg C", "Deg F"]];
const FAULTS: [&str; 8] = ["NAN", "-999", "+OVER", "-127", "6553", "-9.9E+37", "Error", "++++"];
/// Other things that are logged: a name, a unit and a usual value.
const FOREIGN: [(&str, &str, f64); 7] = [
    ("Wind speed", "m/s", 3.5),
    ("风速", "m/s", 2.5),
    ("Battery", "V", 12.5),
    ("Dew point", "°C", 88.5),
    ("CH9", "mA", 12.5),
    ("测点1应变", "με", 55.5),
    ("Pressure", "kPa", 101.5),
];

/// Where the unit of the temperatures stands.
#[derive(Clone, Copy, PartialEq)]
enum UnitPlace {
    Nowhere,
    Brackets,
    SecondRow,
    ThirdRow,
    Cells,
    NextColumn,
    Preamble,
}

/// One sensor at one time.
struct Reading {
    sensor: usize,
    at: NaiveDateTime,
    celsius: f64,
    humidity: f64,
    /// What the logger wrote in place of the temperature.
    fault: Option<&'static str>,
}

struct Layout {
    format: Format,
    unit_place: UnitPlace,
    is_fahrenheit: bool,
    scale: &'static str,
    has_humidity: bool,
}

pub fn write(dice: &mut Dice, lot: &str) -> Case {
    write_with(dice, lot, None)
}

pub fn write_spaced(dice: &mut Dice, lot: &str) -> Case {
    use Spacing::*;
    let spacing = if dice.one_in(25) { Careless } else { dice.pick(&[FlushLeft, FlushRight, Single]) };
    write_with(dice, lot, Some(spacing))
}

fn write_with(dice: &mut Dice, lot: &str, spacing: Option<Spacing>) -> Case {
    use UnitPlace::*;
    let unit_place = dice.pick(&[Nowhere, Brackets, Brackets, SecondRow, ThirdRow, Cells, NextColumn, Preamble]);
    let is_fahrenheit = unit_place != Nowhere && dice.one_in(3);
    let scale = dice.pick(&SCALES)[usize::from(is_fahrenheit)];
    let mut format = Format::new(dice);
    format.spacing = spacing;
    let layout = Layout { format, unit_place, is_fahrenheit, scale, has_humidity: dice.one_in(2) };
    let sensors = 1 + dice.below(3);
    let is_long = sensors > 1 && dice.one_in(3);
    let mut rows = rows(dice, sensors, is_long, layout.has_humidity);

    let mut sheet = Sheet::default();
    let mut groups = layout.reading_columns(dice, &rows, is_long);
    groups.extend(layout.foreign_columns(dice, rows.len(), &mut sheet));
    let place_of_time = if dice.one_in(4) { groups.len() } else { 0 };
    dice.shuffle(&mut groups);
    groups.insert(place_of_time, time_columns(dice, &rows, &mut sheet));
    if dice.one_in(3) {
        groups.insert(
            0,
            vec![Column::new(&[dice.pick(&["No.", "#", "序号"])], (1..=rows.len()).map(|row| row.to_string()))],
        );
    }
    sheet.columns = groups.into_iter().flatten().collect();
    layout.surround(dice, &mut sheet);

    let file = layout.format.save(&sheet, dice);
    if file.is_cut {
        rows.pop();
    }
    Case { file, options: format!("--lot {lot}"), kind: "curing", expected: layout.expected(&rows, sensors) }
}

/// The readings of each row: of all the sensors, or of one if the log `is_long`.
fn rows(dice: &mut Dice, sensors: usize, is_long: bool, has_humidity: bool) -> Vec<Vec<Reading>> {
    let day = NaiveDate::from_ymd_opt(2026, 5, 1 + dice.below(28) as u32).unwrap();
    let start = day.and_hms_opt(12 + dice.below(12) as u32, 0, 0).unwrap();
    let lag = if is_long { dice.pick(&[0, 7]) } else { 0 };
    let mut readings = Vec::new();
    for step in 0..8 + dice.below(20) {
        for sensor in 0..sensors {
            readings.push(Reading {
                sensor,
                at: start + TimeDelta::hours(step as i64) + TimeDelta::seconds(lag * sensor as i64),
                celsius: 20.0 + dice.below(150) as f64 / 2.0,
                humidity: (90 + dice.below(10)) as f64,
                fault: (!has_humidity && dice.one_in(40)).then(|| dice.pick(&FAULTS)),
            });
        }
    }
    if is_long && dice.one_in(2) {
        readings.sort_by_key(|reading| reading.sensor);
    }
    if dice.one_in(6) {
        readings.reverse();
    }

    let mut rows: Vec<Vec<Reading>> = Vec::new();
    for reading in readings {
        match rows.last_mut().filter(|row| !is_long && row.len() < sensors) {
            Some(row) => row.push(reading),
            None => rows.push(vec![reading]),
        }
    }
    rows.iter_mut().for_each(|row| row.sort_by_key(|reading| reading.sensor));
    rows
}

fn time_columns(dice: &mut Dice, rows: &[Vec<Reading>], sheet: &mut Sheet) -> Vec<Column> {
    let date = dice.pick(&["%Y-%m-%d", "%Y-%m-%d", "%Y/%-m/%-d", "%Y年%m月%d日", "%d-%b-%Y", "%d.%m.%Y", "%m/%d/%y"]);
    let clock = dice.pick(&["%H:%M:%S", "%I:%M:%S %p"]);
    let cells = |pattern: &str| Vec::from_iter(rows.iter().map(|row| row[0].at.format(pattern).to_string()));
    // The last row may be cut, so two must be of the second day to show which number runs on.
    let days = cells("%d");
    let is_of_one_day = days.iter().filter(|day| **day != days[0]).count() < 2;
    sheet.is_ambiguous |= is_of_one_day && !date.contains(['b']) && !date.starts_with("%Y");

    if dice.one_in(3) {
        let [day_name, clock_name] = dice.pick(&[["Date", "Time"], ["日期", "时间"], ["Datum", "Uhrzeit"]]);
        sheet.has_strange_pair = day_name == "Datum";
        return vec![Column::new(&[day_name], cells(date)), Column::new(&[clock_name], cells(clock))];
    }
    let name = dice.pick(&["Time", "Timestamp", "记录时间", "Date/Time", "created_at", "Zeitpunkt"]);
    vec![Column::new(&[name], cells(&format!("{date} {clock}")))]
}

impl Layout {
    /// The columns that stay together, in groups.
    fn reading_columns(&self, dice: &mut Dice, rows: &[Vec<Reading>], is_long: bool) -> Vec<Vec<Column>> {
        let is_stated = !matches!(self.unit_place, UnitPlace::Nowhere | UnitPlace::Preamble);
        let names = if is_stated && dice.one_in(4) { STRANGE_SENSORS } else { dice.pick(&SENSORS) };
        let mut groups = Vec::new();
        if is_long {
            let heading = dice.pick(&["Probe", "Sensor Name", "设备名称", "Channel", "Standort"]);
            let names = dice.pick(&[["North", "Core", "South"], ["棚1", "棚2", "棚3"], ["28-0a1", "28-0b7", "28-0c4"]]);
            groups.push(vec![Column::new(&[heading], rows.iter().map(|row| names[row[0].sensor].to_owned()))]);
            groups.push(self.temperatures(dice.pick(&["Temperature", "温度"]), rows.iter().map(|row| &row[0])));
        } else {
            for (sensor, name) in names.iter().enumerate().take(rows[0].len()) {
                groups.push(self.temperatures(name, rows.iter().map(|row| &row[sensor])));
            }
        }
        if self.has_humidity {
            let cells = rows.iter().map(|row| self.format.number(row[0].humidity, 0));
            groups.push(vec![self.headed(dice.pick(&["Humidity", "RH", "相对湿度"]), "%", cells.collect())]);
        }
        groups
    }

    fn temperatures<'a>(&self, name: &str, readings: impl Iterator<Item = &'a Reading>) -> Vec<Column> {
        let cell = |reading: &Reading| {
            let degrees = if self.is_fahrenheit { reading.celsius * 1.8 + 32.0 } else { reading.celsius };
            let unit = if self.unit_place == UnitPlace::Cells { self.scale } else { "" };
            reading.fault.map_or_else(|| format!("{} {unit}", self.format.number(degrees, 1)), str::to_owned)
        };
        let cells: Vec<String> = readings.map(|reading| cell(reading).trim().to_owned()).collect();
        match self.unit_place {
            UnitPlace::Nowhere | UnitPlace::Cells | UnitPlace::Preamble => vec![Column::new(&[name], cells)],
            UnitPlace::NextColumn => {
                let units = Column::new(&["Unit"], cells.iter().map(|_| self.scale.to_owned()));
                vec![Column::new(&[name], cells), units]
            }
            _ => vec![self.headed(name, self.scale, cells)],
        }
    }

    fn headed(&self, name: &str, unit: &str, cells: Vec<String>) -> Column {
        match self.unit_place {
            UnitPlace::SecondRow => Column::new(&[name, unit], cells),
            UnitPlace::ThirdRow => Column::new(&[name, "Smp", unit], cells),
            _ => Column::new(&[&format!("{name} ({unit})")], cells),
        }
    }

    fn foreign_columns(&self, dice: &mut Dice, count: usize, sheet: &mut Sheet) -> Vec<Vec<Column>> {
        let mut columns = Vec::new();
        for (name, unit, usual) in FOREIGN {
            if dice.one_in(6) {
                let cells = (0..count).map(|_| self.format.number(usual + dice.below(4) as f64, 1));
                columns.push(self.headed(name, unit, cells.collect()));
            }
        }
        if dice.one_in(4) {
            let phases = (0..count).map(|row| if row * 2 < count { "ramp" } else { "hold" }.to_owned());
            columns.push(Column::new(&[dice.pick(&["Phase", "Modus"])], phases));
        }
        if dice.one_in(6) {
            columns.push(Column::new(&["Relay"], (0..count).map(|_| dice.pick(&["0", "1"]).to_owned())));
        }
        if dice.one_in(30) {
            sheet.is_ambiguous = true;
            columns.push(Column::new(&["Xq"], (0..count).map(|_| self.format.number(dice.below(90) as f64 + 2.5, 1))));
        }
        columns.into_iter().map(|column| vec![column]).collect()
    }

    fn surround(&self, dice: &mut Dice, sheet: &mut Sheet) {
        let preambles: [&[&[&str]]; 5] = [
            &[&["Plot Title: tent 3"]],
            &[&["Model", "TL-400"], &["Interval", "3600"], &[""]],
            &[&["Start:", "2026-04-30 08:00:00"], &["Limits", "95", "80"], &["[Data]"]],
            &[&["养护温度记录表"], &["工程名称：示例大桥", "记录人：甲"]],
            &[&["Summary", "Temp", "Humi"], &["Highest:", "95", "99"], &["Lowest:", "20", "90"], &[""]],
        ];
        if self.unit_place == UnitPlace::Preamble {
            sheet.preamble.push(vec![format!("{}{}", dice.pick(&["Unit: ", "单位："]), self.scale)]);
        }
        for preamble in preambles {
            if dice.one_in(4) {
                sheet.preamble.extend(lines(preamble));
            }
        }
        sheet.section_mark = dice.one_in(8).then_some("[#D]");
        sheet.interruption = lines(dice.pick(&[&[&[""][..]][..], &[&["Power restored"]], &[&["Page 2 of 2"]]]));
        let footers: [&[&[&str]]; 5] =
            [&[], &[], &[&["<END: all read", " 12 lines>"]], &[&[""], &["Max", "95", "95"]], &[&["复核：", "日期："]]];
        sheet.footer = lines(dice.pick(&footers));
    }

    fn expected(&self, rows: &[Vec<Reading>], sensors: usize) -> Vec<Vec<String>> {
        let mut series = vec![Vec::new(); sensors];
        for row in rows {
            let humidity = if self.has_humidity { row[0].humidity.to_string() } else { String::new() };
            for reading in row.iter().filter(|reading| reading.fault.is_none()) {
                let at = reading.at.format("%Y-%m-%dT%H:%M:%S+08:00");
                series[reading.sensor].push(format!("{at}|{}|{humidity}|", reading.celsius));
            }
        }
        series.iter_mut().for_each(|rows| rows.sort());
        series.sort();
        series
    }
}

//! `analyse` and `assess`. Expected values are the standards', the papers' or hand arithmetic.

mod as_built;
mod capacities;
mod exports;
mod forward;
mod inversions;
mod papers;

use crate::site::{Site, prints};
use serde_json::Value;
use std::{fs, path::Path};

const CUBE: &str = "--width-mm 100 --depth-mm 100";
const NOTCH: &str = "--width-mm 100 --depth-mm 100 --fibre-mm 14 --modulus-gpa 48";
const SECTIONS: [&str; 4] = ["girder.toml", "deck.toml", "bent-cap.toml", "stirrups.toml"];

#[track_caller]
fn near(found: &Value, expected: f64, share: f64) {
    let found = found.as_f64().unwrap_or_else(|| panic!("{found} is no number"));
    assert!((found - expected).abs() <= share * expected.abs(), "{found} is not within {share} of {expected}");
}

fn examples() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/analysis")
}

fn with_examples(site: Site) -> Site {
    let curves = ["four-point", "notched"].map(|test| (1..=6).map(move |nth| format!("{test}/{nth}.csv")));
    for name in curves.into_iter().flatten().chain(SECTIONS.map(str::to_owned)) {
        site.write(&name, fs::read(examples().join(&name)).unwrap());
    }
    site
}

#[track_caller]
fn assess(section: &str) -> Value {
    let site = Site::bare();
    site.write("s.toml", section);
    site.json("assess s.toml")
}

#[track_caller]
fn refused(section: &str, parts: &[&str]) {
    let site = Site::bare();
    site.write("s.toml", section);
    site.refused("assess s.toml", &[parts, &["s.toml"]].concat());
}

#[test]
fn every_example_prints_its_sheet_in_both_languages_without_a_project() {
    let site = with_examples(Site::bare());
    let cracking = "assess cracking --precompression-mpa 13.1 --tensile-mpa 7 --section-modulus-m3 0.1475 --gamma 2";
    let lines = [
        (format!("analyse four-point four-point {CUBE}"), "(B.14)"),
        (format!("analyse notched notched {NOTCH} --elastic-limit-mpa 8"), "(A.16)"),
        ("analyse orientation --moulded 30,31,29,32,28,30 --sawn 25,24,26,20,25,24".to_owned(), "1.250"),
        ("assess girder.toml".to_owned(), "6.1.2.6"),
        ("assess deck.toml".to_owned(), "5.1.3-1"),
        ("assess bent-cap.toml".to_owned(), "138.5"),
        ("assess stirrups.toml".to_owned(), "0.2366"),
        (cracking.to_owned(), "3997"),
    ];
    for (at, (line, figure)) in lines.iter().enumerate() {
        for (lang, caveat, research) in
            [("en", "changes no verdict", "notcodeprovisions"), ("zh", "不改变", "不是规范条文")]
        {
            let run = site.run(&format!("{line} --lang {lang} -o sheet.pdf"));
            assert_eq!((run.code, run.err.as_str()), (0, ""), "{line}");
            let printed = site.pages("sheet.pdf").concat();
            prints(&printed, &[figure, caveat]);
            assert_eq!(printed.contains(research), at >= 5, "{line}");
            // A missing glyph is printed as its code, and a missing message as its key.
            assert!(!["NaN", "U+", "analysis."].iter().any(|slip| printed.contains(slip)), "{line}");
        }
    }
    assert!(!site.path("project.db").exists());
    site.refused(&format!("analyse four-point . {CUBE}"), &["no file", ".csv"]);
}

#[test]
fn any_number_in_a_section_is_worked_or_refused_by_its_key() {
    let site = Site::bare();
    for name in SECTIONS {
        let text = fs::read_to_string(examples().join(name)).unwrap();
        let numbers = text.match_indices(" = ").map(|(at, _)| at + 3);
        for (nth, at) in numbers.filter(|at| text[*at..].starts_with(|c: char| c.is_ascii_digit())).enumerate() {
            let key = text[..at - 3].rsplit(char::is_whitespace).next().unwrap();
            let rest = text[at..].trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
            for value in [["nan", "-1e300", "inf", "'5'"][nth % 4], "0", "1", "40000"] {
                site.write("s.toml", [&text[..at], value, rest].concat());
                let run = site.run("assess s.toml --json");
                assert!(value.parse::<u32>().is_ok() || run.err.contains(key), "{key} = {value}: {run:#?}");
                if run.code == 0 {
                    let result: Value = serde_json::from_str(&run.out).unwrap();
                    assert!(!result["checks"].to_string().contains("null"), "{key} = {value}");
                } else {
                    assert!(run.code == 2 && run.err.contains("s.toml"), "{key} = {value}: {run:#?}");
                }
            }
        }
    }
}

#[test]
fn a_description_is_read_as_windows_saves_it_and_its_slips_are_named() {
    let site = Site::bare();
    let text = fs::read_to_string(examples().join("girder.toml")).unwrap();
    let utf16: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes();
    for bytes in [utf16, marked, encoding_rs::GB18030.encode(&text).0.into()] {
        site.write("s.toml", bytes);
        assert_eq!(site.json("assess s.toml -o s.pdf")["checks"], assess(&text)["checks"]);
        prints(&site.pages("s.pdf")[0], &["虚构示例"]);
    }
    refused(&text.replace("demand_knm", "demand_kNm"), &["bending.demand_kNm", "\"demand_knm\""]);
    refused(&text.replace("[shear]", "[sheer]"), &["sheer", "\"shear\""]);
    refused(&text.replace("UC150", "STC25"), &["grade", "UC130"]);
    refused(&text.replace("= 4800", "= 4800 kN"), &["line 11", "4800 kN"]);
    refused(&text.replace("web_mm = 100\n", ""), &["bending.web_mm", "shear.web_mm"]);
    refused("", &["[bending]"]);
    site.refused(
        "assess --lot G1 cracking --precompression-mpa 1 --tensile-mpa 7 --section-modulus-m3 1 --gamma 1",
        &["--lot"],
    );
    site.refused("assess s.toml -o s.toml", &["s.toml"]);
}

//! The manual's commands run, and its links lead somewhere.

use crate::{site::Site, web::Server};
use std::{fs, path::PathBuf};

fn at(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// Runs every command of a page's `sh` blocks, in order.
fn follow(page: &str, mut site: Site) {
    let text = fs::read_to_string(at(page)).unwrap();
    let blocks = text.split("```sh").skip(1).map(|block| block.split("```").next().unwrap());
    let lines: Vec<&str> = blocks.flat_map(str::lines).map(|line| line.split(" # ").next().unwrap().trim()).collect();
    assert!(!lines.is_empty(), "{page}");
    for line in lines.into_iter().filter(|line| !line.is_empty() && *line != "cargo test") {
        let line = line.strip_prefix("uhpc-qc ").or(line.strip_prefix("cargo run --release -- ")).expect(line);
        if let Some(options) = line.strip_suffix("serve") {
            let server = Server::with_options(site, options);
            server.stranger().page("/signin");
            site = server.stop();
        } else {
            let run = site.run(line);
            assert!(run.code == 0 || (run.code == 1 && line.contains("check ")), "{page}: {line}: {run:#?}");
        }
    }
}

#[test]
fn the_readme_s_commands_run() {
    follow("README.md", Site::bare());
}

#[test]
fn the_quick_start_s_commands_run() {
    follow("docs/quick-start.zh.md", Site::bare());
}

#[test]
fn the_other_pages_commands_run_on_the_demo() {
    let demo = Site::bare();
    demo.ok("demo");
    for page in ["inspector", "supervisor", "parties", "auditing", "web", "packs"] {
        let site = Site::bare();
        site.write("project.db", demo.read("demo/project.db"));
        site.write("ledgers/batches.csv", demo.read("demo/ledgers/batches.csv"));
        follow(&format!("docs/{page}.md"), site);
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let pages = fs::read_dir(at("docs")).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    for page in pages.chain([at("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).chain(text.split("src=\"").skip(1));
        for link in links.map(|rest| rest.split([')', '"']).next().unwrap()).filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name("").join(file) };
            let is_it = |line: &str| line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-") == anchor;
            let found =
                target.exists() && (anchor.is_empty() || fs::read_to_string(&target).unwrap().lines().any(is_it));
            assert!(found, "{}: {link}", page.display());
        }
    }
}

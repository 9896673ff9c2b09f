//! The web app, from a plain HTTP client. What needs a browser is in `tests/browser/`.

mod api;
mod guards;
mod pages;
mod parties;
mod roles;

use crate::site::Site;
use serde_json::Value;
use std::{
    io::{BufRead, BufReader},
    process::{Child, Stdio},
};
use ureq::http::{HeaderMap, Request};

pub const PASSWORD: &str = "made up password";
pub const ROLES: [&str; 3] = ["inspector", "supervisor", "auditor"];

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Server {
    process: Running,
    pub site: Site,
    pub url: String,
}

#[derive(Clone)]
pub struct Client {
    url: String,
    headers: Vec<(&'static str, String)>,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Server {
    pub fn start(site: Site) -> Server {
        Server::with_options(site, "")
    }

    pub fn with_options(site: Site, options: &str) -> Server {
        let mut command = site.command(&format!("serve --listen 127.0.0.1:0 {options}"));
        let mut process = Running(command.stdout(Stdio::piped()).spawn().unwrap());
        let mut line = String::new();
        BufReader::new(process.0.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let url =
            line[line.find("http").expect(&line)..].split_whitespace().next().unwrap().trim_end_matches(['/', '.']);
        Server { url: url.to_owned(), process, site }
    }

    /// With a user named after each role.
    pub fn staffed(site: Site) -> Server {
        for role in ROLES {
            let mut command = site.command(&format!("--user owner user add {role} --role {role}"));
            assert!(command.env("UHPC_QC_PASSWORD", PASSWORD).output().unwrap().status.success());
        }
        Server::start(site)
    }

    pub fn stop(self) -> Site {
        drop(self.process);
        self.site
    }

    /// Sends it the signal of this name, and waits for it to end well.
    #[cfg(unix)]
    pub fn ask_to_stop(mut self, signal: &str) -> Site {
        let line = format!("kill -{signal} {}", self.process.0.id());
        assert!(std::process::Command::new("sh").args(["-c", &line]).status().unwrap().success());
        assert!(self.process.0.wait().unwrap().success());
        self.site
    }

    pub fn stranger(&self) -> Client {
        Client { url: self.url.clone(), headers: Vec::new() }
    }

    pub fn sign_in(&self, name: &str, password: &str) -> Reply {
        self.stranger().post("/signin", &[("name", name), ("password", password)])
    }

    pub fn person(&self, name: &str) -> Client {
        let reply = self.sign_in(name, PASSWORD);
        let client = self.stranger().with("cookie", reply.header("set-cookie").split(';').next().unwrap());
        client.with("x-csrf", client.get("/queue/session").json()["csrf"].as_str().unwrap())
    }

    pub fn program(&self, name: &str) -> Client {
        let token = self.site.ok(&format!("--user owner token new {name}"));
        self.stranger().with("authorization", &format!("Bearer {}", token.trim()))
    }
}

impl Client {
    /// An empty value takes the header away.
    pub fn with(&self, name: &'static str, value: &str) -> Client {
        let mut client = self.clone();
        client.headers.retain(|(known, _)| *known != name);
        client.headers.extend((!value.is_empty()).then(|| (name, value.to_owned())));
        client
    }

    pub fn ask(&self, method: &str, path: &str, body: &[u8]) -> Reply {
        let agent =
            ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None).build().new_agent();
        let request = Request::builder().method(method).uri(format!("{}{path}", self.url));
        let request = self.headers.iter().fold(request, |request, (name, value)| request.header(*name, value));
        let response =
            if method == "GET" { agent.run(request.body(()).unwrap()) } else { agent.run(request.body(body).unwrap()) };
        let (head, mut body) = response.unwrap().into_parts();
        Reply { status: head.status.as_u16(), headers: head.headers, body: body.read_to_vec().unwrap() }
    }

    pub fn get(&self, path: &str) -> Reply {
        self.ask("GET", path, &[])
    }

    pub fn send(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.ask("POST", path, body.as_ref())
    }

    pub fn post(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        self.send(path, query(fields))
    }

    /// Sends a form that must be taken, and returns the page that it leads to.
    #[track_caller]
    pub fn submit(&self, path: &str, fields: &[(&str, &str)]) -> String {
        let reply = self.post(path, fields);
        assert_eq!(reply.status, 303, "{path}: {}", reply.text());
        self.page(reply.header("location"))
    }

    #[track_caller]
    pub fn page(&self, path: &str) -> String {
        let reply = self.get(path);
        assert_eq!(reply.status, 200, "{path}: {}", reply.text());
        reply.text()
    }
}

pub fn query(fields: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish()
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_else(|_| panic!("{}", self.text()))
    }
}

//! Each surprise prints what its file says that it does.

use std::fs;
use std::path::{Path, PathBuf};

use lpy::Version;
use serde_json::{Value as Json, json};

use super::{Server, job, output};
use crate::pythons;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/surprises")
}

fn file(surprise: &Json) -> PathBuf {
    folder().join(format!("{}.py", surprise["name"].as_str().unwrap()))
}

/// The lines under the last `# Prints` that holds for a version.
fn claim(surprise: &Json, version: Version) -> String {
    let text = fs::read_to_string(file(surprise)).unwrap();
    let claims = text.split("\n# Prints").skip(1).map(|claim| claim.split_once(":\n").unwrap());
    let holds = |(when, _): &(&str, &str)| {
        when.strip_prefix(" from ").is_none_or(|first| first.parse::<Version>().unwrap() <= version)
    };
    let lines = claims.filter(holds).last().unwrap().1.lines();
    lines.map_while(|line| line.strip_prefix("#   ")).flat_map(|line| [line, "\n"]).collect()
}

fn surprises(server: &Server) -> Vec<Json> {
    server.get("setup").json()["surprises"].as_array().unwrap().clone()
}

#[test]
fn each_file_is_in_the_gallery_and_prints_what_it_claims() {
    let server = Server::start(&[]);
    let surprises = surprises(&server);
    assert_eq!(surprises.len(), fs::read_dir(folder()).unwrap().count());
    for surprise in &surprises {
        let source = surprise["source"].as_str().unwrap();
        assert!(!source.contains('#'), "{source} gives itself away");
        for &version in Version::ALL {
            let mut job = job("test", source);
            job["version"] = json!(version.number());
            let answer = server.post("run", job).json();
            assert_eq!(output(&answer), claim(surprise, version), "{source} in {version}");
        }
    }
}

#[test]
#[ignore = "starts each CPython that is installed"]
fn cpython_agrees() {
    pythons::any_cpython("the gallery under CPython");
    for surprise in &surprises(&Server::start(&[])) {
        for python in pythons::installed() {
            let printed = python.command().arg("-S").arg(file(surprise)).output().unwrap().stdout;
            let claim = claim(surprise, python.version);
            assert_eq!(String::from_utf8(printed).unwrap(), claim, "in {}", python.release);
        }
    }
}

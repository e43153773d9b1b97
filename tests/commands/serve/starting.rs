//! How the server starts and ends.

use std::fs;
use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};

use serde_json::json;

use super::{Server, job, output, serve, wait_until};
use crate::{Folder, lpy};

#[test]
fn a_port_in_use_is_named() {
    let taken = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    lpy(&["serve", "--no-open", "--port", &port]).fails(2, &format!("port {port} is in use"));
}

#[test]
fn a_wrong_option_is_told_at_once() {
    let start = |option, value| lpy(&["serve", "--no-open", "--port", "0", option, value]);
    start("--with", "absent.lpi").fails(2, "cannot read absent.lpi");
    start("--stdlib", "absent").fails(2, "not the library");
}

#[test]
fn a_missing_library_is_told_on_the_terminal_and_to_the_page() {
    let empty = Folder::with(&[]);
    let mut command = serve(&["--no-open", "--python-version", "3.12"]);
    command.env_clear().env("PATH", empty.0.path()).env("LPY_PREFIXES", empty.0.path());
    let mut server = Server::of(&mut command);
    let complaint = server.complaint();
    assert!(complaint.contains("3.12 has no standard library"), "{complaint}");
    let setup = server.get("setup").json();
    assert_eq!(setup["version"], "3.12");
    assert!(setup["versions"][1]["noLibrary"].as_str().unwrap().contains("install CPython 3.12"));
    let mut job = job("test", "import sys\nprint(sys.version_info[:2])");
    job["version"] = json!("3.12");
    assert_eq!(output(&server.post("run", job).json()), "(3, 12)\n");
}

#[test]
fn the_browser_is_opened_unless_that_is_refused() {
    let folder = Folder::with(&[]);
    let start = |options: &[&str], browser: &str| {
        let mut command = serve(options);
        // With no PATH, the system's own browser is not found.
        command.current_dir(folder.0.path()).env("PATH", folder.0.path());
        Server::of(command.args(["--python-version", "3.14"]).env("BROWSER", browser))
    };
    let browser = "/bin/sh -c 'echo $0 >> opened'";
    let (_quiet, server) = (start(&["--no-open"], browser), start(&[], browser));
    let opened = || fs::read_to_string(folder.0.path().join("opened")).unwrap_or_default();
    wait_until(|| opened().ends_with('\n'));
    assert_eq!(opened(), server.address() + "\n");
    if cfg!(feature = "builtin-library") {
        let mut browserless = start(&[], "absent");
        assert!(browserless.complaint().contains("open that address yourself"));
        assert_eq!(browserless.get("").status, 200);
    }
}

#[test]
fn closing_it_stops_its_programs_and_leaves_no_files() {
    let mut server = Server::start(&[]);
    let (host, body) = (server.host(), job("test", "import time\ntime.sleep(250)").to_string());
    let headers =
        format!("Host: {host}\r\nOrigin: http://{host}\r\nContent-Length: {}", body.len());
    let mut stream = server.connect();
    write!(stream, "POST /{}/run HTTP/1.1\r\n{headers}\r\n\r\n{body}", server.token).unwrap();
    wait_until(|| server.jobs() == 1);
    assert!(server.end().success());
    assert_eq!(server.jobs(), 0);
}

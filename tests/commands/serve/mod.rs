//! `lpy serve`. Each test talks only to a server that it has started, on a free port.

mod gallery;
mod guards;
mod programs;
mod starting;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{fs, thread};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value as Json, json};

use crate::{Folder, browser};

struct Server {
    process: Child,
    port: u16,
    token: String,
    /// Where the server makes the folders of its jobs.
    scratch: Folder,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
}

/// The command that starts a server. It opens no browser unless it is given one.
fn serve(options: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
    command.args(["serve", "--port", "0"]).args(options).env_remove("LPY_PRELUDE");
    // A busy machine must not bring a test to the limit.
    command.args((!options.contains(&"--timeout")).then_some("--timeout=300"));
    command
}

impl Server {
    fn start(options: &[&str]) -> Server {
        Server::of(serve(options).arg("--no-open"))
    }

    fn of(command: &mut Command) -> Server {
        let scratch = Folder::with(&[]);
        command.env("TMPDIR", scratch.0.path()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let address = line.strip_prefix("The playground is at http://127.0.0.1:").expect(&line);
        let (port, token) = address.trim_end_matches(['/', '\n']).split_once('/').unwrap();
        Server { process, port: port.parse().unwrap(), token: token.into(), scratch }
    }

    fn host(&self) -> String {
        format!("127.0.0.1:{}", self.port)
    }

    fn address(&self) -> String {
        format!("http://{}/{}/", self.host(), self.token)
    }

    fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(300))).unwrap();
        stream
    }

    /// Sends a request such as `GET /`, with just these headers.
    fn send(&self, request: &str, headers: &[(&str, &str)], body: &str) -> Reply {
        let headers: String =
            headers.iter().map(|(name, it)| format!("{name}: {it}\r\n")).collect();
        let rest = format!("Connection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        let (mut stream, mut text) = (self.connect(), String::new());
        stream.write_all(format!("{request} HTTP/1.1\r\n{headers}{rest}").as_bytes()).unwrap();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Reply { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }

    fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET /{}/{path}", self.token), &[("Host", &self.host())], "")
    }

    /// Sends what the page would.
    fn post(&self, path: &str, body: impl ToString) -> Reply {
        let headers = [("Host", &*self.host()), ("Origin", &format!("http://{}", self.host()))];
        self.send(&format!("POST /{}/{path}", self.token), &headers, &body.to_string())
    }

    fn ask(&self, action: &str, source: &str) -> Json {
        self.post(action, job("test", source)).json()
    }

    fn jobs(&self) -> usize {
        let entries = fs::read_dir(self.scratch.0.path()).unwrap().flatten();
        entries.filter(|entry| entry.path().is_dir()).count()
    }

    /// Ends the server as Ctrl-C would, if it is still there.
    fn end(&mut self) -> ExitStatus {
        if self.process.try_wait().unwrap().is_none() {
            kill_process(Pid::from_child(&self.process), Signal::INT).unwrap();
        }
        self.process.wait().unwrap()
    }

    /// The first line that the server writes to standard error.
    fn complaint(&mut self) -> String {
        BufReader::new(self.process.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.end();
    }
}

impl Reply {
    #[track_caller]
    fn json(&self) -> Json {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }

    #[track_caller]
    fn refuses(&self, status: u16, reason: &str) {
        assert_eq!(self.status, status, "{}", self.body);
        assert!(self.body.contains(reason), "{}", self.body);
    }
}

fn job(owner: &str, source: &str) -> Json {
    json!({ "owner": owner, "version": "3.14", "source": source, "input": "" })
}

/// The standard output of a job that must have succeeded.
#[track_caller]
fn output(answer: &Json) -> &str {
    assert_eq!((&answer["ending"], &answer["status"]), (&json!("exit"), &json!(0)), "{answer}");
    answer["stdout"].as_str().unwrap()
}

#[track_caller]
fn wait_until(mut is_so: impl FnMut() -> bool) {
    let mut tries = (0..30_000).inspect(|_| thread::sleep(Duration::from_millis(10)));
    assert!(tries.any(|_| is_so()), "it never came true");
}

#[test]
#[ignore = "needs node and chromium"]
fn the_playground_works_in_a_browser() {
    let server = Server::start(&["--python-version", "3.14"]);
    browser::drive("playground.js", &Folder::with(&[]), &[&server.address()]);
}

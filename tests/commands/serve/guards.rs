//! Whom the server answers, and what it makes of bad requests.

use std::io::Write;

use serde_json::json;

use super::{Server, job, output};

#[test]
fn every_request_needs_the_token() {
    let (server, other) = (Server::start(&[]), Server::start(&[]));
    assert_eq!(server.token.len(), 32);
    let origin = format!("http://{}", server.host());
    let headers = [("Host", &*server.host()), ("Origin", &origin)];
    let (short, long) = (&server.token[..31], format!("{}0", server.token));
    for token in ["", &other.token, short, &long] {
        for (method, path) in [("GET", ""), ("GET", "setup"), ("POST", "run"), ("POST", "stop")] {
            let body = job("test", "print(1)").to_string();
            let reply = server.send(&format!("{method} /{token}/{path}"), &headers, &body);
            reply.refuses(403, "token");
            assert!(!reply.body.contains(&server.token) && !reply.head.contains(&server.token));
        }
    }
    let without_slash = server.send(&format!("GET /{}", server.token), &headers, "");
    assert!(without_slash.head.contains(&format!("location: /{}/", server.token)));
}

#[test]
fn the_host_must_be_the_loopback() {
    let server = Server::start(&[]);
    let get = |host: &str| server.send(&format!("GET /{}/", server.token), &[("Host", host)], "");
    for name in ["elsewhere.test", "localhost.elsewhere.test", "127.0.0.1.elsewhere.test"] {
        get(&format!("{name}:{}", server.port)).refuses(403, "Host");
    }
    get("localhost:1@elsewhere.test").refuses(403, "Host");
    assert_eq!(get(&format!("localhost:{}", server.port)).status, 200);
    assert_eq!(server.send(&format!("GET /{}/", server.token), &[], "").status, 400);
}

#[test]
fn the_origin_must_be_the_playground() {
    let server = Server::start(&[]);
    let (host, body) = (server.host(), job("test", "print(1)").to_string());
    let run = format!("POST /{}/run", server.token);
    server.send(&run, &[("Host", &host)], &body).refuses(403, "Origin");
    for origin in ["http://elsewhere.test", "null", "http://127.0.0.1", &format!("https://{host}")]
    {
        let headers = [("Host", &*host), ("Origin", origin)];
        server.send(&run, &headers, &body).refuses(403, "Origin");
        server.send(&format!("GET /{}/setup", server.token), &headers, "").refuses(403, "Origin");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn it_listens_on_the_loopback_alone() {
    let server = Server::start(&[]);
    let table = std::fs::read_to_string("/proc/net/tcp").unwrap();
    let rows = table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>());
    let port = format!(":{:04X}", server.port);
    let listening = rows.filter(|row| row[1].ends_with(&port) && row[3] == "0A");
    let loopback = format!("{:08X}{port}", u32::from_ne_bytes([127, 0, 0, 1]));
    assert_eq!(listening.map(|row| row[1]).collect::<Vec<_>>(), [&loopback]);
}

#[test]
fn a_bad_request_is_told_why_and_does_no_harm() {
    let server = Server::start(&[]);
    let changed = |key: &str, value| {
        let mut job = job("test", "print(1)");
        job[key] = value;
        server.post("run", job)
    };
    changed("source", json!("#".repeat(1 << 20))).refuses(413, "at most 1 MiB");
    changed("source", json!(1)).refuses(400, "`source` must be a string");
    changed("owner", json!(null)).refuses(400, "`owner` must be a string");
    changed("version", json!("2.7")).refuses(400, "2.7");
    server.post("run", "{").refuses(400, "malformed");
    server.post("run", "[".repeat(100_000)).refuses(400, "malformed");
    server.post("compare", "{}").refuses(404, "no such page");
    server.get("run").refuses(404, "no such page");
    server.get("../Cargo.toml").refuses(404, "no such page");
    server.connect().write_all(b"GET pathless HTTP/1.1\r\n\r\n").unwrap();
    server.connect().write_all(b"\xff\x00\r\n\r\n").unwrap();
    assert_eq!(output(&server.ask("run", "print(1)")), "1\n");
}

#[test]
fn only_the_playgrounds_own_script_may_run_in_it() {
    let server = Server::start(&[]);
    let page = server.get("");
    assert!(page.head.contains("default-src 'self'") && !page.head.contains("unsafe"));
    assert!(server.get("stepper").head.contains("sandbox allow-scripts"));
    let data = server.post("run", job("test", "print('<b>')")).head;
    assert!(data.contains("application/json") && data.contains("nosniff"), "{data}");
    let named = page
        .body
        .split('"')
        .filter(|it| [".js", ".css", ".svg"].iter().any(|end| it.ends_with(end)));
    assert_eq!(named.map(|asset| server.get(asset).status).collect::<Vec<_>>(), [200; 3]);
}

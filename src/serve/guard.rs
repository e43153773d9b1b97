//! Who may talk to the server.
//!
//! Any web page can send requests to the loopback address, and so can any user of the machine. The
//! token keeps both out. `Host` and `Origin` stop a page of another site even if it learns the token.

use std::io;

use oxhttp::model::header::{HOST, ORIGIN};
use oxhttp::model::{Body, Method, Request};

pub struct Guard {
    port: u16,
    token: String,
}

/// Why a request is turned away.
#[derive(Debug, thiserror::Error)]
pub enum Denial {
    #[error("The playground answers only as 127.0.0.1 or localhost, and Host names another.")]
    Host,
    #[error("The playground answers only its own page, and Origin is not that.")]
    Origin,
    #[error(
        "This address lacks the playground's token, which is new each time that it starts. \
         Open the address that `lpy serve` printed."
    )]
    Token,
}

impl Guard {
    pub fn new(port: u16) -> io::Result<Guard> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Guard { port, token: format!("{:032x}", u128::from_be_bytes(bytes)) })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The path of a request that may be answered, after its token.
    pub fn admit<'a>(&self, request: &'a Request<Body>) -> Result<&'a str, Denial> {
        let host = request.headers().get(HOST).and_then(|host| host.to_str().ok());
        let host = host.filter(|host| is_loopback(host)).ok_or(Denial::Host)?;
        // A browser leaves out the origin only when it is fetching a page or a part of one.
        let is_own = match request.headers().get(ORIGIN) {
            Some(origin) => *origin == format!("http://{host}"),
            None => request.method() == Method::GET,
        };
        if !is_own {
            return Err(Denial::Origin);
        }
        let path = request.uri().path().strip_prefix('/').unwrap_or_default();
        let (token, rest) = path.split_at(path.find('/').unwrap_or(path.len()));
        if is_same_secret(token, &self.token) { Ok(rest) } else { Err(Denial::Token) }
    }
}

/// The port may be any, since a tunnel can give the server another.
fn is_loopback(host: &str) -> bool {
    let (name, port) = host.split_once(':').unwrap_or((host, "80"));
    matches!(name, "127.0.0.1" | "localhost") && port.parse::<u16>().is_ok()
}

/// The time that this takes does not tell how much of a guess is right.
fn is_same_secret(guess: &str, secret: &str) -> bool {
    let differences = guess.bytes().zip(secret.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
    guess.len() == secret.len() && differences == 0
}

//! The playground: a server on the loopback address, and the page that it gives to a browser.
//!
//! The server never reads or runs a program itself. It hands each to another lpy, under limits.

mod assets;
mod child;
mod gallery;
mod guard;
mod job;
pub mod outline;
mod routes;
mod slots;

use std::ffi::OsString;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;
use std::{io, panic, thread};

use crate::desugar::Version;
use crate::link::installation::Installation;
use guard::Guard;
use routes::Site;
use slots::Slots;

/// Each connection has a thread.
const MAX_CONNECTIONS: usize = 256;

/// How long a connection may be idle. A browser closes its own sooner than this.
const PATIENCE: Duration = Duration::from_secs(600);

/// How programs are run.
pub struct Settings {
    /// The lpy that runs them.
    pub executable: PathBuf,
    /// The version that the page starts with.
    pub version: Version,
    /// What there is for each version.
    pub installations: Vec<Installation>,
    /// The options that change the prelude.
    pub edits: Vec<OsString>,
    pub timeout: Duration,
    pub max_memory: usize,
}

/// A server that is listening.
pub struct Playground(Arc<Site>);

impl Playground {
    /// Listens on `port`, or on a free one if that is 0.
    pub fn start(port: u16, settings: Settings) -> io::Result<Playground> {
        // oxhttp does not tell which port it was given, so a free one is found first.
        let address = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.local_addr()?;
        let guard = Guard::new(address.port())?;
        let site = Arc::new(Site { guard, settings, slots: Slots::default() });
        let shared = site.clone();
        outlive_malformed_requests();
        oxhttp::Server::new(move |request| shared.answer(request))
            .bind(address)
            .with_global_timeout(PATIENCE)
            .with_max_concurrent_connections(MAX_CONNECTIONS)
            .spawn()?;
        Ok(Playground(site))
    }

    /// Where the page is. This holds the token.
    pub fn address(&self) -> String {
        self.0.guard.address()
    }

    /// Ends the programs that are running, and waits until their files are gone.
    pub fn close(self) {
        self.0.slots.close();
    }
}

/// oxhttp 0.3.3 panics at a request that has no path, such as `CONNECT host:443`, and a panic aborts
/// a release build. So the thread of that connection is put to sleep instead.
fn outlive_malformed_requests() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        while panic.location().is_some_and(|place| place.file().contains("oxhttp")) {
            thread::park();
        }
        usual(panic);
    }));
}

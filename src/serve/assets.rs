//! The files of the page, and what the browser may let each do.

pub struct Asset {
    /// Its `Content-Type`.
    pub kind: &'static str,
    /// Its `Content-Security-Policy`.
    pub policy: &'static str,
    pub text: String,
}

/// For what is no page.
pub const INERT: &str = "default-src 'none'; frame-ancestors 'none'";

/// The playground runs only the server's scripts, and no text may be taken for markup.
const PLAYGROUND: &str = "default-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'";

/// The stepper is one file, with its scripts inside it. So it is shut away from the playground, and
/// can fetch nothing.
const STEPPER: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; \
    frame-ancestors 'self'; sandbox allow-scripts";

const STYLES: &[&str] = &[
    include_str!("../trace/page/colours.css"),
    include_str!("page/layout.css"),
    include_str!("page/code.css"),
    include_str!("page/results.css"),
];

/// They share one scope, and main.js starts them.
const SCRIPTS: &[&str] = &[
    "\"use strict\";",
    include_str!("../trace/page/elements.js"),
    include_str!("../trace/page/listing.js"),
    include_str!("page/server.js"),
    include_str!("page/memory.js"),
    include_str!("page/places.js"),
    include_str!("page/editor.js"),
    include_str!("page/definition.js"),
    include_str!("page/term.js"),
    include_str!("page/explanation.js"),
    include_str!("page/stepper.js"),
    include_str!("page/results.js"),
    include_str!("page/gallery.js"),
    include_str!("page/main.js"),
];

pub fn at(path: &str) -> Option<Asset> {
    const HTML: &str = "text/html; charset=utf-8";
    let (kind, policy, parts): (_, _, &[&str]) = match path {
        "/" => (HTML, PLAYGROUND, &[include_str!("page/playground.html")]),
        "/stepper" => (HTML, STEPPER, &[include_str!("page/stepper.html")]),
        "/playground.css" => ("text/css; charset=utf-8", INERT, STYLES),
        "/playground.js" => ("text/javascript; charset=utf-8", INERT, SCRIPTS),
        "/icon.svg" => ("image/svg+xml", INERT, &[include_str!("page/icon.svg")]),
        _ => return None,
    };
    Some(Asset { kind, policy, text: parts.join("\n") })
}

//! The files that are put together into one page.

use serde_json::Value as Json;

const PAGE: &str = include_str!("../page/page.html");

const STYLES: [&str; 4] = [
    include_str!("../page/colours.css"),
    include_str!("../page/page.css"),
    include_str!("../page/panes.css"),
    include_str!("../page/picture.css"),
];

/// They share one scope, and run in this order.
const SCRIPTS: [&str; 14] = [
    include_str!("../page/elements.js"),
    include_str!("../page/run.js"),
    include_str!("../page/heap.js"),
    include_str!("../page/layout.js"),
    include_str!("../page/arrows.js"),
    include_str!("../page/picture.js"),
    include_str!("../page/history.js"),
    include_str!("../page/listing.js"),
    include_str!("../page/code.js"),
    include_str!("../page/step.js"),
    include_str!("../page/opened.js"),
    include_str!("../page/output.js"),
    include_str!("../page/search.js"),
    include_str!("../page/controls.js"),
];

/// The page of a run. It reads `inner`, the hidden steps, only when one is asked for.
pub(super) fn page(run: &Json, inner: &Json) -> String {
    let page = PAGE.replace("/* styles */", &STYLES.join("\n"));
    let page = page.replace("/* scripts */", &SCRIPTS.join("\n"));
    // Without a `<`, no text of the program can end the element that holds it.
    let element = |id: &str, data: &Json| {
        let data = data.to_string().replace('<', "\\u003c");
        format!("<script id=\"{id}\" type=\"application/json\">{data}</script>\n")
    };
    page.replacen("<!-- data -->", &(element("run-data", run) + &element("inner-data", inner)), 1)
}

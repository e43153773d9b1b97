//! Verdicts as the JUnit XML that continuous integration services read.

use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::outcome::Visible;
use super::{Finding, Verdict};

/// Writes one test suite, with a test case for each program.
pub fn write_junit(verdicts: &[Verdict], out: impl Write) -> io::Result<()> {
    let failures = verdicts.iter().filter(|verdict| verdict.failed()).count();
    let mut xml = Writer::new_with_indent(out, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuite")
        .with_attributes([
            ("name", "lpy compare"),
            ("tests", &verdicts.len().to_string()),
            ("failures", &failures.to_string()),
            ("time", &seconds(verdicts.iter().map(|verdict| verdict.time).sum())),
        ])
        .write_inner_content(|xml| verdicts.iter().try_for_each(|it| write_case(xml, it)))?;
    writeln!(xml.get_mut())?;
    xml.get_mut().flush()
}

fn write_case(xml: &mut Writer<impl Write>, verdict: &Verdict) -> io::Result<()> {
    // XML has no way at all to write most control characters.
    let visible = |text: &OsStr| Visible(text.as_encoded_bytes()).to_string();
    let folder = visible(verdict.program.parent().unwrap_or(Path::new("")).as_os_str());
    let name = visible(verdict.program.file_name().unwrap_or_default());
    let case = xml.create_element("testcase").with_attributes([
        ("classname", &*folder),
        ("name", &name),
        ("time", &seconds(verdict.time)),
    ]);
    let (name, message, text) = match &verdict.finding {
        Finding::Passed => return case.write_empty().map(drop),
        Finding::Failed { summary, diff } => ("failure", summary, diff.as_str()),
        Finding::Skipped { why, diff } => ("skipped", why, diff.as_str()),
        Finding::Died(account) => {
            let note = |xml: &mut Writer<_>| {
                let element = xml.create_element("system-out");
                element.write_text_content(BytesText::new(account)).map(drop)
            };
            return case.write_inner_content(note).map(drop);
        }
    };
    let message = visible(message.as_ref());
    let reason = |xml: &mut Writer<_>| {
        let element = xml.create_element(name).with_attribute(("message", message.as_str()));
        element.write_text_content(BytesText::new(text)).map(drop)
    };
    case.write_inner_content(reason).map(drop)
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

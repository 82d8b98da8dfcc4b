//! The envelope around the JSON of an audit.

use serde::Serialize;

#[derive(Serialize)]
struct Versioned<'a, R> {
    version: u32,
    source: &'a str,
    #[serde(flatten)]
    report: &'a R,
}

/// One object: the `version`, the `source`, then the fields of `report`.
pub(crate) fn versioned(version: u32, source: &str, report: &impl Serialize) -> String {
    let object = Versioned {
        version,
        source,
        report,
    };
    serde_json::to_string_pretty(&object).expect("a report has only named fields") + "\n"
}

//! `zigaudit seeds`: whether streams from related seeds are independent.

mod children;
mod flags;
mod gather;
mod list;

use std::path::PathBuf;

use anyhow::Result;

use crate::destinations;
pub(crate) use flags::Args;

pub(crate) fn run(args: Args) -> Result<ui::Outcome> {
    let inputs: Vec<_> = args.files.iter().map(PathBuf::as_path).collect();
    destinations::check_destinations(&inputs, args.judging.report.as_deref())?;
    args.threads.start()?;
    let law = args.judging.law(args.model.as_ref());
    let gathered = gather::gather(&args)?;
    let report = audit::seeds::audit(&gathered.streams, &law, args.judging.alpha)?;

    let text = match args.judging.json {
        true => report::seeds::json(&report, &gathered.source),
        false => report::seeds::text(&report, &gathered.source),
    };
    let printed = ui::print(text);
    if let Some(path) = &args.judging.report {
        ui::write_file(path, report::seeds::page(&report, &gathered.source))?;
    }
    printed?;
    Ok(args.judging.outcome(report.verdict))
}

//! What `--model` and `--generator` name together.

use anyhow::Result;
use models::Model;

/// `model`, with its sampler over the words of `generator` if one is given.
pub(crate) fn resolve(model: &Model, generator: Option<&str>) -> Result<Model> {
    Ok(match generator {
        Some(name) => model.clone().with_generator(name)?,
        None => model.clone(),
    })
}

/// Such as `rnor over mwc`. Saved audits and shards hold this name, so it must not change.
pub(crate) fn name(model: &Model) -> String {
    match model.generator() {
        Some(generator) => format!("{model} over {generator}"),
        None => model.to_string(),
    }
}

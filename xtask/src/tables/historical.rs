//! Tables of the historical samplers.

pub(super) fn generate() -> anyhow::Result<Vec<super::Generated>> {
    Ok(Vec::new())
}

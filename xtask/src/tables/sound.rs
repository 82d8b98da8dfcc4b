//! Tables of the sound samplers.

pub(super) fn generate() -> anyhow::Result<Vec<super::Generated>> {
    Ok(Vec::new())
}

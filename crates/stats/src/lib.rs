//! Chi-square tests, far-tail probabilities and sample sizes.

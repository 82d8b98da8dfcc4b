//! The publications that several entries come from.

pub(super) const ZIGGURAT_2000: &str =
    "Marsaglia and Tsang, J. Stat. Software 5(8), 2000 (rnorrexp.c)";
pub(super) const MONTY_1998: &str = "Marsaglia and Tsang, ACM TOMS 24(3), 1998";
pub(super) const LEONG_2005: &str =
    "Leong, Zhang, Lee, Luk and Villasenor, J. Stat. Software 12(7), 2005";
pub(super) const DOORNIK_2005: &str = "Doornik, An improved ziggurat method, 2005";
pub(super) const NADLER_2006: &str = "Nadler, arXiv math/0603058, 2006";
pub(super) const MATLAB_5: &str = "MathWorks, Matlab 5 to 7.6; later called shr3cong or v5normal";

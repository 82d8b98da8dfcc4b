//! A shorthand for the rows of tables.

/// One row of a [`report::Table`], from anything that can be displayed.
macro_rules! row {
    ($($cell:expr),+ $(,)?) => { vec![$($cell.to_string()),+] };
}

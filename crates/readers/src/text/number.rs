//! The ways in which programs spell a number.

use crate::storage::Storage;

/// The number in a cell that has been trimmed.
pub(super) fn parse(text: &[u8], has_decimal_comma: bool) -> Option<f64> {
    if has_decimal_comma && (text.contains(&b'.') || text.ends_with(b",")) {
        return None;
    }
    fast_float2::parse(text)
        .ok()
        .or_else(|| respelled(text, has_decimal_comma))
}

/// Decimal commas, Fortran's exponents, a typeset minus, and the C runtime of Windows.
fn respelled(text: &[u8], has_decimal_comma: bool) -> Option<f64> {
    let (sign, text) = match text {
        [b'-', rest @ ..] | [0xe2, 0x88, 0x92, rest @ ..] => (-1.0, rest),
        [b'+', rest @ ..] | rest => (1.0, rest),
    };
    let mut buffer = [0; 96];
    let plain = buffer.get_mut(..text.len() + 1)?;
    for (letter, &byte) in plain.iter_mut().zip(text) {
        *letter = match byte {
            b',' if has_decimal_comma => b'.',
            _ => byte.to_ascii_lowercase(),
        };
    }
    let mut length = text.len();
    match &mut plain[..length] {
        [b'+' | b'-', ..] => return None,
        [b'n', b'a', b'n', b'(', .., b')'] => return Some(f64::NAN),
        [b'1', b'.', b'#', name @ ..] => {
            let is_nan = [&b"ind"[..], b"qnan", b"snan"]
                .iter()
                .any(|nan| name.starts_with(nan));
            let infinity = name.starts_with(b"inf").then_some(sign * f64::INFINITY);
            return is_nan.then_some(f64::NAN).or(infinity);
        }
        // Fortran drops the letter when the exponent has three digits.
        [mantissa @ .., b'0'..=b'9', b'+' | b'-', b'1'..=b'9', _, _]
            if mantissa.contains(&b'.') =>
        {
            plain.copy_within(length - 4..length, length - 3);
            plain[length - 4] = b'e';
            length += 1;
        }
        letters => {
            if let Some(letter) = letters.iter_mut().find(|byte| matches!(byte, b'd' | b'q')) {
                *letter = b'e';
            }
        }
    }
    let magnitude: f64 = fast_float2::parse(&plain[..length]).ok()?;
    Some(sign * magnitude)
}

/// Whether the cell is a whole number with no point and no exponent.
pub(super) fn is_bare_integer(text: &[u8]) -> bool {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
}

/// If the cell is what some program writes where it has no number, what that means.
pub(super) fn placeholder(text: &[u8]) -> Option<&'static str> {
    const MISSING: [&str; 7] = ["n/a", "<na>", "null", "none", "missing", "#n/a", "."];
    let is_all = |symbol| text.len() > 1 && text.iter().all(|&byte| byte == symbol);
    let is_one_word = !text.contains(&b' ') && !text.iter().any(u8::is_ascii_lowercase);
    match text {
        b"NA" => Some("R writes it for NaN and for a missing value"),
        _ if is_all(b'*') => Some("Fortran writes it when a number is too wide for its format"),
        _ if is_all(b'#') => Some("Excel shows it when a column is too narrow"),
        [b'#', .., b'!' | b'?'] if is_one_word => Some("it is a spreadsheet's error"),
        _ => (MISSING.iter())
            .any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
            .then_some("it marks a missing value"),
    }
}

/// Whether a cell that is no number was meant as one, and so is neither a name nor a title.
pub(super) fn is_spoiled(text: &[u8]) -> bool {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let digits = unsigned.iter().take_while(|b| b.is_ascii_digit()).count();
    let has_fraction = matches!(unsigned[digits..], [b'.' | b',', b'0'..=b'9', ..]);
    let last_digits = text.iter().rev().take_while(|b| b.is_ascii_digit()).count();
    let ends_in_draw = last_digits >= 5
        && matches!(
            text[..text.len() - last_digits],
            [.., b'0'..=b'9', b'.' | b',']
        )
        && !text.iter().any(|byte| b":=".contains(byte));
    let blanks = text.iter().filter(|&&byte| byte == b' ').count();
    placeholder(text).is_some() || (has_fraction && blanks == 0) || (ends_in_draw && blanks <= 1)
}

/// How a column was printed. Since `%g` and its like drop trailing zeros, this is whichever of
/// "most decimals" and "most significant digits" more cells reach.
pub(super) fn precision<'a>(cells: impl Iterator<Item = &'a [u8]>) -> Option<Storage> {
    let all: Vec<_> = cells.filter_map(digits).collect();
    let most = |of: fn(&(u32, u32)) -> u32| {
        let most = all.iter().map(of).max()?;
        Some((most, all.iter().filter(|&cell| of(cell) == most).count()))
    };
    let (decimals, digits) = (most(|cell| cell.0)?, most(|cell| cell.1)?);
    Some(match decimals.1 < digits.1 {
        true => Storage::Digits(digits.0),
        false => Storage::Decimals(decimals.0),
    })
}

/// The decimals and the significant digits of a number.
fn digits(text: &[u8]) -> Option<(u32, u32)> {
    let is_mantissa = |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b',');
    let text = &text[text.iter().position(is_mantissa)?..];
    let (mantissa, rest) = text.split_at(text.iter().take_while(|b| is_mantissa(b)).count());
    let exponent = str::from_utf8(rest)
        .ok()?
        .trim_start_matches(char::is_alphabetic);
    let exponent: i16 = if rest.is_empty() {
        0
    } else {
        exponent.parse().ok()?
    };
    let from_point = mantissa.iter().skip_while(|byte| byte.is_ascii_digit());
    let decimals = from_point.skip(1).count() as i32 - i32::from(exponent);
    let figures = mantissa.iter().filter(|byte| byte.is_ascii_digit());
    let significant = figures.skip_while(|&&byte| byte == b'0').count();
    Some((decimals.max(0) as u32, significant as u32))
}

//! Numbers as text.
//!
//! The first lines settle how cells are cut ([`dialect`]), where the numbers start ([`layout`]) and
//! what each column is for ([`plan`]). Then [`stream`] reads cell by cell, so a line may be of any
//! length, and holds every later line to what was settled.

mod dialect;
mod encoding;
mod head;
mod layout;
mod number;
mod octave;
mod plan;
mod short;
mod stream;

use std::io::BufRead;

pub(crate) use encoding::Encoding;
pub(crate) use stream::Text;

use self::head::Head;
use self::layout::TableLayout;
use self::plan::Plan;
use crate::opened::Opened;
use crate::options::Purpose;
use crate::{Options, Result, Source, limits, variables};

/// The head grows through these sizes until it has enough rows.
const HEAD_SIZES: [usize; 4] = [8 << 10, 64 << 10, 512 << 10, limits::TEXT_HEAD];

pub(crate) fn open(
    source: Source,
    encoding: Encoding,
    options: &Options,
    purpose: Purpose,
) -> Result<Opened<Text>> {
    let mut source = encoding.decode(source);
    if octave::is_saved(source.peek(limits::SAMPLE)?) {
        let (source, line, which) = octave::choose(source, options.variable.as_deref())?;
        let reader = open_table(source, line, options, purpose)?;
        return Ok(reader.inside(&format!("Octave text, {which}")));
    }
    if options.variable.is_some() {
        return Err(variables::no_variables());
    }
    Ok(open_table(source, 1, options, purpose)?.inside(encoding.name()))
}

fn open_table(
    mut source: Source,
    first_line: u64,
    options: &Options,
    purpose: Purpose,
) -> Result<Opened<Text>> {
    let mut sizes = HEAD_SIZES.into_iter().peekable();
    let head = loop {
        let size = sizes.next().unwrap_or(limits::TEXT_HEAD);
        let bytes = source.peek(size)?;
        let head = Head::cut(bytes, bytes.len() < size, first_line);
        if head.is_enough() || sizes.peek().is_none() {
            break head;
        }
    };
    let layout = TableLayout::find(&head)?;
    let plan = Plan::make(&layout, options.column.as_deref(), purpose)?;
    let storage = number::precision(plan.cells(&layout));
    let mut parts = head.dialect.words(layout.kinds.len());
    parts.push(plan.words.clone());
    parts.extend(storage.map(|storage| storage.to_string()));
    let mut sentences = vec![parts.join(", ")];
    sentences.extend(plan.left_out.iter().cloned().chain(layout.words()));

    let is_short = head.dialect.has_decimal_comma || short::are_most(plan.cells(&layout));
    let (dialect, offset, line) = (head.dialect, layout.rows[0].offset, layout.rows[0].line);
    source.consume(offset);
    Ok(Opened {
        body: Text::new(source, dialect, plan, is_short, line),
        storage,
        description: sentences.join("; "),
    })
}

//! A document as one page that needs nothing else: no script, no font, no other file.

use crate::block::Block;

pub(crate) fn write<'a>(title: Option<&str>, blocks: impl Iterator<Item = &'a Block>) -> String {
    let heading = title.map(|title| element("h1", title));
    let parts = heading.into_iter().chain(blocks.map(markup));
    let body: String = parts.map(|part| part + "\n").collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         {}\n<style>\n{}</style>\n</head>\n<body>\n{body}\
         <footer>Written by zigaudit {}.</footer>\n</body>\n</html>\n",
        element("title", title.unwrap_or("zigaudit")),
        include_str!("page.css"),
        env!("CARGO_PKG_VERSION"),
    )
}

fn markup(block: &Block) -> String {
    match block {
        Block::Heading(text) => element("h2", text),
        Block::Paragraph(text) => element("p", text),
        Block::Lines(text) => element("pre", text),
        Block::Verdict { word, sentence } => {
            let (word, sentence) = (escape(word), escape(sentence));
            format!("<p class=\"verdict {word}\"><strong>{word}</strong> {sentence}</p>")
        }
        Block::List(items) => format!("<ul>{}</ul>", elements("li", items)),
        Block::Facts(facts) => {
            let fact =
                |(name, value): &(String, String)| element("dt", name) + &element("dd", value);
            format!("<dl>{}</dl>", String::from_iter(facts.iter().map(fact)))
        }
        Block::Table(table) => {
            let row = |tag, cells| format!("<tr>{}</tr>\n", elements(tag, cells));
            let header = row("th", table.header());
            let rows = String::from_iter(table.rows().iter().map(|cells| row("td", cells)));
            format!("<div class=\"table\"><table>{header}{rows}</table></div>")
        }
        // A plot escapes its own text. One that fails must not cost a long run its page.
        Block::Figure { plot, caption, .. } => match plot.svg() {
            Ok(svg) => format!("<figure>{svg}{}</figure>", element("figcaption", caption)),
            Err(error) => element("p", &format!("A plot could not be drawn: {error:#}")),
        },
    }
}

fn elements(tag: &str, texts: &[String]) -> String {
    texts.iter().map(|text| element(tag, text)).collect()
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

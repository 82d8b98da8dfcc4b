//! Reports as one page that needs nothing else: no script, no font, no other file.

mod check;

use std::path::Path;

use anyhow::Result;

pub(crate) use check::check_page;

/// A page that is written from top to bottom. Every piece of text is escaped.
#[derive(Debug)]
pub(crate) struct Page {
    title: String,
    body: String,
}

impl Page {
    pub(crate) fn new(title: impl AsRef<str>) -> Page {
        Page {
            body: element("h1", &title) + "\n",
            title: element("title", title),
        }
    }

    /// The verdict in a box, which is coloured for `pass`, `coarse` and `fail`.
    pub(crate) fn verdict(&mut self, word: impl AsRef<str>, sentence: impl AsRef<str>) {
        let (word, sentence) = (escape(word), escape(sentence));
        self.add(&format!(
            "<p class=\"verdict {word}\"><strong>{word}</strong> {sentence}</p>"
        ));
    }

    pub(crate) fn heading(&mut self, text: impl AsRef<str>) {
        self.add(&element("h2", text));
    }

    pub(crate) fn paragraph(&mut self, text: impl AsRef<str>) {
        self.add(&element("p", text));
    }

    fn list(&mut self, items: &[String]) {
        let items: String = items.iter().map(|text| element("li", text)).collect();
        self.add(&format!("<ul>{items}</ul>"));
    }

    /// Names, each with its value beside it.
    pub(crate) fn facts(
        &mut self,
        facts: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) {
        let fact = |(name, value)| element("dt", name) + &element("dd", value);
        let facts: String = facts.into_iter().map(fact).collect();
        self.add(&format!("<dl>{facts}</dl>"));
    }

    pub(crate) fn table(&mut self, headers: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        let headers: String = headers.iter().map(|text| element("th", text)).collect();
        self.add(&format!("<div class=\"table\"><table><tr>{headers}</tr>"));
        for row in rows {
            let cells: String = row.iter().map(|text| element("td", text)).collect();
            self.add(&format!("<tr>{cells}</tr>"));
        }
        self.add("</table></div>");
    }

    /// A plot from [`ui::plot`], which escapes its own text.
    pub(crate) fn figure(&mut self, svg: impl AsRef<str>, caption: impl AsRef<str>) {
        let (svg, caption) = (svg.as_ref(), element("figcaption", caption));
        self.add(&format!("<figure>{svg}{caption}</figure>"));
    }

    /// Replaces the file at `path` with the page, atomically.
    pub(crate) fn write(&self, path: &Path) -> Result<()> {
        ui::write_file(path, self.html())
    }

    fn add(&mut self, html: &str) {
        self.body.extend([html, "\n"]);
    }

    fn html(&self) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" \
             content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             {}\n<style>\n{}</style>\n</head>\n<body>\n{}\
             <footer>Written by zigaudit {}.</footer>\n</body>\n</html>\n",
            self.title,
            include_str!("html/page.css"),
            self.body,
            env!("CARGO_PKG_VERSION"),
        )
    }
}

fn element(tag: &str, text: impl AsRef<str>) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

fn escape(text: impl AsRef<str>) -> String {
    text.as_ref()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_everywhere() {
        let name = "<b>\"a\" & b</b>";
        let mut page = Page::new(name);
        page.verdict(name, name);
        page.heading(name);
        page.paragraph(name);
        page.list(&[name.to_owned()]);
        page.facts([(name, name)]);
        page.table(&[name], [vec![name.to_owned()]]);
        page.figure("<svg></svg>", name);
        let html = page.html();
        assert!(!html.contains("<b>"));
        let escaped = "&lt;b&gt;&quot;a&quot; &amp; b&lt;/b&gt;";
        assert_eq!(html.matches(escaped).count(), 13);
    }
}

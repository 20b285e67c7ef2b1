//! The drawing as a self-contained picture. A key's colour or bar shows its own lookups, and an
//! edge's width those that pass along it.

use std::io::{Result, Write};

use unicode_width::UnicodeWidthStr;

use super::diagram::{Content, Node, Row};
use super::placement::{Extent, Placed, place};
use super::report::Report;
use super::words::{count, percent};

/// The picture brings its own background, so it is legible on a page of either theme.
const STYLE: &str = "<style>
text { font: 11px system-ui, 'Segoe UI', 'DejaVu Sans', sans-serif; fill: #4b5866 }
.title { font-size: 16px; font-weight: 600; fill: #17212b }
.caption { font-size: 12px } .head { font-weight: 600; fill: #17212b }
.key { font: 13px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; fill: #17212b }
.share { font-size: 10px; fill: #17212b } .middle { text-anchor: middle } .end { text-anchor: end }
.page { fill: #fff; stroke: #d5dce3 } .box { fill: #fff; stroke: #8494a5 }
.folded { fill: #f3f5f8; stroke: #8494a5; stroke-dasharray: 3 2 }
.misses { fill: #fdebd3; stroke: #d99a3d } .heat { fill: #3d9bf5 }
.edge { fill: none; stroke: #b4c6d9 }
@media (prefers-color-scheme: dark) {
  text { fill: #a9b6c3 } .title, .head, .key, .share { fill: #f0f4f8 }
  .page { fill: #0f141a; stroke: #303a45 } .box { fill: #0f141a } .folded { fill: #1a222b }
  .misses { fill: #47330f } .heat { fill: #1f6fd0 } .edge { stroke: #41566d }
}
</style>";

const MARGIN: f64 = 20.0;
const HEADING: f64 = 76.0;
const FOOTING: f64 = 44.0;
const LEVEL_GAP: f64 = 28.0;
const ROW: f64 = 18.0;
/// The width of a column of `.key`, and a generous mean for the other text.
const KEY_COLUMN: f64 = 7.9;
const TEXT_COLUMN: f64 = 6.6;
const SHARE_WIDTH: f64 = 42.0;

pub fn write(out: &mut dyn Write, drawings: &[(&Report, Node)]) -> Result<()> {
    let mut canvas = Canvas::default();
    for (report, root) in drawings {
        canvas.table(report, root);
    }
    let (width, height) = (canvas.width.ceil(), canvas.height.ceil());
    let titles: Vec<_> = drawings.iter().map(|(report, _)| report.title()).collect();
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">
<title>{}</title>
{STYLE}
<rect class="page" x="0.5" y="0.5" width="{}" height="{}" rx="8"/>
{}
</svg>"#,
        escaped(&titles.join(", ")),
        width - 1.0,
        height - 1.0,
        canvas.elements.join("\n"),
    )
}

#[derive(Default)]
struct Canvas {
    elements: Vec<String>,
    width: f64,
    height: f64,
    /// The share of the current table's heaviest key.
    scale: f64,
}

impl Canvas {
    /// Adds a table below the others.
    fn table(&mut self, report: &Report, root: &Node) {
        let (placed, levels) = place(root, size);
        let left = levels.iter().map(|level| level.left).fold(0.0, f64::min);
        let right = levels.iter().map(|level| level.right).fold(0.0, f64::max);
        let (title, caption) = (report.title(), report.caption());
        let legend = match root.content {
            Content::Key(_) => "Colour: lookups that find the key. Edge width: lookups that pass.",
            _ if root.children.is_empty() => "Bar: lookups that find the key.",
            _ if report.table.steps.len() > 1 => {
                "Bar: lookups that find the key. Edge width: hits that pass."
            }
            _ => "Bar: lookups that find the key. Edge width: lookups that pass.",
        };
        let words = [
            1.5 * text_width(&title),
            text_width(&caption),
            text_width(legend),
        ];
        let width = words.into_iter().fold(right - left, f64::max);

        let top = self.height;
        self.scale = root.heaviest();
        self.text("title", MARGIN, top + 32.0, &title);
        self.text("caption", MARGIN, top + 52.0, &caption);
        let centre = MARGIN + (width - left - right) / 2.0;
        self.subtree(&placed, centre, top + HEADING, &levels);
        let tree: f64 = levels.iter().map(|level| level.height + LEVEL_GAP).sum();
        self.height += HEADING + tree - LEVEL_GAP + FOOTING;
        self.width = self.width.max(width + 2.0 * MARGIN);
        self.text("legend", MARGIN, self.height - 16.0, legend);
    }

    fn subtree(&mut self, placed: &Placed<'_>, x: f64, y: f64, levels: &[Extent]) {
        let (from, to) = (y + placed.height - 1.0, y + levels[0].height + LEVEL_GAP);
        let fan = placed.children.len() as f64;
        for (index, child) in placed.children.iter().enumerate() {
            let start = x + placed.width * ((index as f64 + 1.0) / (fan + 1.0) - 0.5);
            let (end, bend) = (x + child.offset, to - LEVEL_GAP / 2.0);
            self.elements.push(format!(
                r#"<path class="edge" stroke-width="{:.1}" d="M{start:.1} {from}V{}C{start:.1} {bend} {end:.1} {bend} {end:.1} {}"/>"#,
                1.0 + 16.0 * child.node.reach,
                to - LEVEL_GAP - 1.0,
                to + 1.0,
            ));
            self.subtree(child, end, to, &levels[1..]);
        }

        let frame = [x - placed.width / 2.0, y, placed.width, placed.height];
        let (class, label, share) = match &placed.node.content {
            Content::Key(row) => {
                self.rect("box", frame, 1.0);
                self.rect("heat", frame, (row.share / self.scale).powf(0.75));
                ("key middle", row.label.clone(), row.share)
            }
            Content::Folded(keys) => {
                self.rect("folded", frame, 1.0);
                ("middle", count(*keys, "key"), placed.node.reach)
            }
            Content::Misses => {
                self.rect("misses", frame, 1.0);
                ("middle", "misses".to_owned(), placed.node.reach)
            }
            Content::List { title, rows, rest } => {
                return self.list(frame, title, rows, rest.as_ref());
            }
        };
        self.text(class, x, y + 15.0, &label);
        self.text("share middle", x, y + 28.0, &percent(share));
    }

    fn list(&mut self, frame: [f64; 4], title: &str, rows: &[Row], rest: Option<&Row>) {
        let [left, mut y, width, _] = frame;
        self.rect("box", frame, 1.0);
        self.text("head", left + 8.0, y + 17.0, title);
        y += 7.0;
        let keys = rows.iter().map(|row| (row, "key"));
        for (row, class) in keys.chain(rest.map(|row| (row, "more"))) {
            y += ROW;
            if class == "key" {
                let length = (width - 8.0) * row.share / self.scale;
                self.rect("heat", [left + 4.0, y, length, ROW - 2.0], 0.6);
            }
            self.text(class, left + 8.0, y + 12.5, &row.label);
            self.text(
                "share end",
                left + width - 8.0,
                y + 12.0,
                &percent(row.share),
            );
        }
    }

    fn rect(&mut self, class: &str, [x, y, width, height]: [f64; 4], opacity: f64) {
        let radius = if height < ROW { 1 } else { 5 };
        let opacity = if opacity < 1.0 {
            format!(r#" opacity="{opacity:.2}""#)
        } else {
            String::new()
        };
        self.elements.push(format!(
            r#"<rect class="{class}" x="{x:.1}" y="{y}" width="{width:.1}" height="{height}" rx="{radius}"{opacity}/>"#
        ));
    }

    fn text(&mut self, class: &str, x: f64, y: f64, text: &str) {
        let text = escaped(text);
        self.elements.push(format!(
            r#"<text class="{class}" x="{x:.1}" y="{y}">{text}</text>"#
        ));
    }
}

fn size(node: &Node) -> (f64, f64) {
    let key_width = |row: &Row| row.label.width() as f64 * KEY_COLUMN;
    let pill = |width: f64| ((width + 12.0).max(SHARE_WIDTH), 34.0);
    match &node.content {
        Content::Key(row) => pill(key_width(row)),
        Content::Folded(keys) => pill(text_width(&count(*keys, "key"))),
        Content::Misses => pill(text_width("misses")),
        Content::List { title, rows, rest } => {
            let rows = || rows.iter().chain(rest);
            let widths = rows().map(|row| key_width(row) + SHARE_WIDTH);
            let width = widths.fold(1.08 * text_width(title), f64::max);
            (width + 16.0, 27.0 + ROW * rows().count() as f64)
        }
    }
}

fn text_width(text: &str) -> f64 {
    text.width() as f64 * TEXT_COLUMN
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('"', "&quot;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}

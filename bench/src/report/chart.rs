//! An SVG bar chart: a row for each workload, and a panel for each mode.

use anyhow::{Result, ensure};
use harness::Mode;

use super::Outcome;
use crate::contender::{AUTO, MATCH};
use crate::workload::Family;

const MARGIN: f64 = 16.0;
const LABEL_WIDTH: f64 = 140.0;
const PANEL_WIDTH: f64 = 250.0;
/// The rest of a panel is for the text after the bar.
const LONGEST_BAR: f64 = 130.0;
const HEADER_HEIGHT: f64 = 104.0;
const BAR_PITCH: f64 = 13.0;
const ROW_HEIGHT: f64 = 3.0 * BAR_PITCH + 14.0;
const WIDTH: f64 = 2.0 * MARGIN + LABEL_WIDTH + 3.0 * PANEL_WIDTH;

/// Legend and colour; the colours stay distinct under colour blindness.
const SERIES: [(&str, &str); 3] = [
    ("obst auto", "#0072b2"),
    ("the fastest general-purpose peer", "#e69f00"),
    ("plain match", "#b0b6bd"),
];

pub fn render(outcomes: &[Outcome], machine: &str) -> Result<String> {
    let is_drawn = |it: &&Outcome| {
        matches!(
            it.workload.kind.family(),
            Family::Strings | Family::Integers
        )
    };
    let mut outcomes: Vec<_> = outcomes.iter().filter(is_drawn).collect();
    ensure!(
        !outcomes.is_empty(),
        "the chart needs a workload of strings or integers"
    );
    outcomes.sort_by_key(|outcome| outcome.workload.kind.family() != Family::Strings);

    let bottom = HEADER_HEIGHT + ROW_HEIGHT * outcomes.len() as f64;
    let height = bottom + 2.0 * MARGIN;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' \
         viewBox='0 0 {WIDTH} {height}' font-family='Helvetica, Arial, sans-serif' \
         font-size='12' fill='#1f2328'>\n<rect width='100%' height='100%' fill='white'/>\n"
    );
    svg += &header();
    for (index, outcome) in outcomes.iter().enumerate() {
        svg += &row(outcome, HEADER_HEIGHT + ROW_HEIGHT * index as f64);
    }
    let footer = format!("Each row has its own scale. {machine}.");
    svg += &text(
        MARGIN,
        bottom + MARGIN,
        "font-size='10' fill='#59636e'",
        &footer,
    );
    Ok(svg + "</svg>\n")
}

fn header() -> String {
    let title = "Nanoseconds a lookup: shorter is faster";
    let mut svg = text(MARGIN, 30.0, "font-size='16' font-weight='bold'", title);
    for (panel, (legend, colour)) in SERIES.into_iter().enumerate() {
        let x = MARGIN + [0.0, 104.0, 350.0][panel];
        svg += &bar(x, 46.0, BAR_PITCH, colour);
        svg += &text(x + BAR_PITCH + 6.0, 56.0, "", legend);
    }
    for mode in Mode::ALL {
        svg += &text(
            panel_left(mode),
            HEADER_HEIGHT - 10.0,
            "font-weight='bold'",
            mode.name(),
        );
    }
    svg
}

fn row(outcome: &Outcome, top: f64) -> String {
    let bars = |mode| {
        let unlabelled = |name| outcome.time(name, mode).map(|time| ("", time));
        [unlabelled(AUTO), outcome.best_peer(mode), unlabelled(MATCH)]
    };
    let times = Mode::ALL
        .into_iter()
        .flat_map(bars)
        .flatten()
        .map(|(_, time)| time);
    let scale = LONGEST_BAR / times.fold(f64::MIN_POSITIVE, f64::max);

    let mut svg = format!(
        "<path d='M{MARGIN} {top}H{}' stroke='#e1e4e8'/>\n",
        WIDTH - MARGIN
    );
    svg += &text(
        MARGIN,
        top + ROW_HEIGHT / 2.0 + 4.0,
        "",
        &outcome.workload.name,
    );
    for mode in Mode::ALL {
        for (index, timed) in bars(mode).into_iter().enumerate() {
            let Some((name, time)) = timed else { continue };
            let (x, y) = (panel_left(mode), top + 8.0 + BAR_PITCH * index as f64);
            svg += &bar(x, y, time * scale, SERIES[index].1);
            svg += &text(
                x + time * scale + 4.0,
                y + 9.0,
                "font-size='10'",
                &format!("{time:.1} {name}"),
            );
        }
    }
    svg
}

fn panel_left(mode: Mode) -> f64 {
    MARGIN + LABEL_WIDTH + PANEL_WIDTH * f64::from(mode as u8)
}

fn bar(x: f64, y: f64, width: f64, colour: &str) -> String {
    let height = BAR_PITCH - 2.0;
    format!("<rect x='{x}' y='{y}' width='{width:.1}' height='{height}' fill='{colour}'/>\n")
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    let content = content.trim().replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x:.1}' y='{y:.1}' {attributes}>{content}</text>\n")
}

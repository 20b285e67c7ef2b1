//! The drawing for Graphviz: one graph, with a cluster for each table.

use std::io::{Result, Write};

use super::diagram::{Content, Node, Row, Side};
use super::report::Report;
use super::words::{count, percent};

const PREAMBLE: &str = r##"digraph obst {
  graph [ordering=out, nodesep=0.15, ranksep=0.35, fontname="sans-serif", labeljust=l];
  node [shape=box, style="rounded,filled", fontname="monospace", fontsize=11, color="#7d8b99", fillcolor=white];
  edge [arrowhead=none, color="#9fb3c8"];"##;

pub fn write(out: &mut dyn Write, drawings: &[(&Report, Node)]) -> Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    let mut graph = Graph { out, nodes: 0 };
    for (index, (report, root)) in drawings.iter().enumerate() {
        let label = format!(r"{}\l{}\l", escaped(&report.title()), report.caption());
        writeln!(graph.out, "  subgraph cluster_{index} {{")?;
        writeln!(graph.out, "    label=\"{label}\"; peripheries=0;")?;
        graph.node(root, root.heaviest())?;
        writeln!(graph.out, "  }}")?;
    }
    writeln!(out, "}}")
}

struct Graph<'a> {
    out: &'a mut dyn Write,
    nodes: usize,
}

impl Graph<'_> {
    fn node(&mut self, node: &Node, scale: f64) -> Result<()> {
        let (id, reach) = (self.nodes, percent(node.reach));
        self.nodes += 1;
        let attributes = match &node.content {
            Content::Key(row) => format!(
                r#"label="{}\n{}", fillcolor="0.58 {:.2} 1""#,
                escaped(&row.label),
                percent(row.share),
                0.7 * (row.share / scale).sqrt(),
            ),
            Content::List { title, rows, rest } => {
                let line =
                    |row: &Row| format!(r"{:>5}  {}\l", percent(row.share), escaped(&row.label));
                let lines: String = rows.iter().chain(rest).map(line).collect();
                format!(r#"label="{title}\l{lines}""#)
            }
            Content::Folded(keys) => {
                format!(
                    r#"label="{}\n{reach}", style="rounded,dashed""#,
                    count(*keys, "key")
                )
            }
            Content::Misses => format!(r##"label="misses\n{reach}", fillcolor="#fdebd3""##),
        };
        writeln!(self.out, "    n{id} [{attributes}];")?;
        for child in &node.children {
            let port = match child.side {
                Side::Less => ":sw",
                Side::Greater => ":se",
                Side::Below => "",
            };
            let (child_id, width) = (self.nodes, 1.0 + 12.0 * child.reach);
            self.node(child, scale)?;
            writeln!(
                self.out,
                "    n{id}{port} -> n{child_id} [penwidth={width:.1}];"
            )?;
        }
        Ok(())
    }
}

/// Graphviz reads HTML entities in plain labels too.
fn escaped(text: &str) -> String {
    text.replace('\\', r"\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

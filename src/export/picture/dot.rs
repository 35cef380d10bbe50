//! Writes a picture as a Graphviz graph.

use super::Picture;
use super::colours::{DISTINCT_COLOURS, fill_of};
use crate::base::names::printable;
use crate::formats::yaml::number;

/// Graphviz reads `\` and `&` in a label as the start of an escape, and limits the length of one string.
fn label<S: AsRef<str>>(lines: impl IntoIterator<Item = S>) -> String {
    let mut pieces = Vec::new();
    for line in lines {
        pieces.extend((!pieces.is_empty()).then(|| "\\n".to_owned()));
        pieces.extend(line.as_ref().chars().map(|letter| match letter {
            '"' | '\\' => format!("\\{letter}"),
            '&' => "&amp;".into(),
            '\n' => "\\n".into(),
            _ => printable(letter.encode_utf8(&mut [0; 4])).replace('\\', "\\\\"),
        }));
    }
    format!("\"{}\"", pieces.chunks(2000).map(<[String]>::concat).collect::<Vec<_>>().join("\" + \""))
}

fn paint(modes: &[u32]) -> String {
    let fills: Vec<_> = modes.iter().take(DISTINCT_COLOURS).map(|&mode| fill_of(mode)).collect();
    if fills.is_empty() {
        return "style=rounded".into();
    }
    format!("style={}, fillcolor=\"{}\"", if fills.len() > 1 { "striped" } else { "filled" }, fills.join(":"))
}

pub(super) fn write(picture: &Picture) -> String {
    let caption = label([picture.title.as_str()].into_iter().chain(picture.notes.iter().copied()));
    let mut lines = vec![
        "digraph cover_filter {".to_owned(),
        format!("  graph [label={caption}, bgcolor=white, fontname=\"sans-serif\", rankdir=LR];"),
        "  node [shape=box, fontname=\"sans-serif\"];".into(),
        "  edge [fontname=\"sans-serif\"];".into(),
    ];
    for (index, node) in picture.nodes.iter().enumerate() {
        let details =
            node.details.iter().map(|detail| format!("{}{}", detail.text, if detail.is_shared { " *" } else { "" }));
        let text = label([node.name.clone()].into_iter().chain(details));
        let position =
            node.position.map(|at| format!(", pos=\"{},{}!\"", number(at.x), number(at.y))).unwrap_or_default();
        lines.push(format!(
            "  n{index} [label={text}, {}, penwidth={}{position}];",
            paint(&node.modes),
            if node.is_start { 3 } else { 1 }
        ));
    }
    for edge in &picture.edges {
        let direction = if edge.has_arrow { "" } else { ", dir=none" };
        lines.push(format!("  n{} -> n{} [label={}{direction}];", edge.from, edge.to, label([&edge.label])));
    }
    lines.push("  subgraph cluster_legend {\n    label=\"Legend\";".into());
    lines.extend(
        (0..)
            .zip(&picture.modes)
            .map(|(mode, name)| format!("    legend{mode} [label={}, {}];", label([name]), paint(&[mode]))),
    );
    lines.join("\n") + "\n  }\n}\n"
}

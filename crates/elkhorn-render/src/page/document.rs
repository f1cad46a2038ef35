//! The frame of a page, and what all pages list.

use std::io::{self, Write};

use elkhorn_kb::{Ontology, Report, Taxonomy};
use elkhorn_model::Logic;
use serde_json::{Value, json};

const STYLE: &str = include_str!("assets/page.css");
/// Each after those that it imports.
const SCRIPTS: [&str; 10] = [
    include_str!("assets/dom.js"),
    include_str!("assets/graph.js"),
    include_str!("assets/names.js"),
    include_str!("assets/drawing.js"),
    include_str!("assets/tree.js"),
    include_str!("assets/search.js"),
    include_str!("assets/findings.js"),
    include_str!("assets/entity.js"),
    include_str!("assets/visits.js"),
    include_str!("assets/main.js"),
];

/// JSON has `<` only in strings, where its escape means the same and cannot end the element.
struct InScript<'w>(&'w mut dyn Write);

impl Write for InScript<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for (number, part) in bytes.split(|&byte| byte == b'<').enumerate() {
            if number > 0 {
                self.0.write_all(br"\u003c")?;
            }
            self.0.write_all(part)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// `data` writes one JSON object, the `Page` of `assets/types.d.ts`. No text of the user's stands outside it.
pub fn write_document(out: &mut dyn Write, data: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let (head, body) = include_str!("assets/page.html").split_once("</head>").expect("the page has a head");
    let (body, end) = body.split_once("</body>").expect("the page has a body");
    write!(out, "{head}<style>\n{STYLE}</style>\n</head>{body}<script id=\"data\" type=\"application/json\">")?;
    data(&mut InScript(out))?;
    writeln!(out, "</script>\n<script type=\"module\">")?;
    // Joined into one module, they see each other without imports.
    for line in SCRIPTS.iter().flat_map(|script| script.lines()).filter(|line| !line.starts_with("import ")) {
        writeln!(out, "{line}")?;
    }
    write!(out, "</script>\n</body>{end}")
}

/// The names of the inputs, without their folders.
pub fn title(ontology: &Ontology) -> String {
    let names = ontology.inputs().filter_map(|input| input.name.trim_end_matches('/').rsplit(['/', '\\']).next());
    names.collect::<Vec<_>>().join(", ")
}

/// The words that start a command which explains something of this ontology.
pub fn explain_command(taxonomy: &Taxonomy) -> Vec<String> {
    let files = taxonomy.ontology.inputs().map(|input| input.name.rsplit(['/', '\\']).next().unwrap_or_default());
    let logic = Some(taxonomy.source.logic).filter(|&logic| logic != Logic::El).map(|logic| ["--logic", logic.name()]);
    ["elkhorn", "explain"].into_iter().chain(files).chain(logic.into_iter().flatten()).map(String::from).collect()
}

pub fn unused<'r>(report: &'r Report, place: &'r str) -> impl Iterator<Item = Value> {
    report.groups().map(move |group| {
        let axioms: Value = group.iter().map(|unused| unused.readable.as_str()).collect();
        json!({"heading": format!("{}{place}: {}", group[0].kind, group[0].reason), "items": axioms})
    })
}

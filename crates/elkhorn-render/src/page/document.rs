//! The frame of a page, and what all pages list.

use std::io::{self, Write};

use elkhorn_kb::{Ontology, Taxonomy};
use elkhorn_model::Logic;
use serde_json::{Value, json};

use super::graph::Columns;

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

/// As `assets/types.d.ts` has it.
#[derive(serde::Serialize)]
pub struct Page<'p> {
    pub findings: Value,
    pub graph: Columns<'p>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub before: Option<Columns<'p>>,
}

/// No text of the user's stands outside the JSON.
pub fn write_document(out: &mut dyn Write, page: &Page) -> io::Result<()> {
    let (head, body) = include_str!("assets/page.html").split_once("</head>").expect("the page has a head");
    let (body, end) = body.split_once("</body>").expect("the page has a body");
    write!(out, "{head}<style>\n{STYLE}</style>\n</head>{body}<script id=\"data\" type=\"application/json\">")?;
    // JSON has `<` only in strings, where its escape means the same and cannot end the element.
    out.write_all(serde_json::to_string(page)?.replace('<', r"\u003c").as_bytes())?;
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
    let logic =
        Some(taxonomy.source.logic).filter(|&logic| logic != Logic::default()).map(|logic| ["--logic", logic.name()]);
    ["elkhorn", "explain"].into_iter().chain(files).chain(logic.into_iter().flatten()).map(String::from).collect()
}

/// What is open, as lists under headings.
pub fn unused<'r>(taxonomy: &'r Taxonomy, place: &'r str) -> impl Iterator<Item = Value> {
    let Taxonomy { report, ontology, .. } = taxonomy;
    let lists = [
        ("class", report.in_doubt()),
        ("individual", report.individuals_in_doubt()),
        ("property", report.properties_in_doubt()),
    ];
    let in_doubt = lists.into_iter().filter(|(_, iris)| !iris.is_empty()).map(move |(kind, iris)| {
        let items: Value = iris.iter().map(|iri| ontology.describe(iri)).collect();
        json!({"heading": format!("{kind} in doubt{place}"), "items": items})
    });
    in_doubt.chain(report.groups().map(move |group| {
        let axioms: Value = group.iter().map(|unused| unused.readable.as_str()).collect();
        json!({"heading": format!("{}{place}: {}", group[0].kind, group[0].reason), "items": axioms})
    }))
}

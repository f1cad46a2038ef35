//! What changes are called.

use elkhorn_kb::{Change, ChangeKind, Diff, Group, Link, Version};

/// A longer list of classes ends with the number of the others.
const MOST_NAMES: usize = 6;

pub(super) fn compared(diff: &Diff) -> &'static str {
    if diff.comparison.relations {
        "the class hierarchy, the relations and the property hierarchies"
    } else {
        "the class hierarchy"
    }
}

/// What some changes of one kind are called together.
pub(super) fn plural<'c>(kind: ChangeKind, changes: impl Iterator<Item = &'c Change> + Clone) -> String {
    let is_relation = |change: &Change| matches!(change.link, Link::Existential(_));
    match (changes.clone().any(is_relation), changes.into_iter().all(is_relation)) {
        (false, _) => kind.plural().into(),
        (true, true) => format!("{} relations", kind.name()),
        (true, false) => format!("{} and relations", kind.plural()),
    }
}

/// A change on one line, with each entity as `name` gives it.
pub(super) fn sentence(diff: &Diff, change: &Change, name: &dyn Fn(&str) -> String) -> String {
    let subject = name(&change.subject);
    match (change.object.as_deref().map(name), &change.link, diff.landing(change)) {
        (Some(object), Link::SubClass, _) => format!("{subject} SubClassOf {object}"),
        (Some(object), Link::SubProperty(_), _) => format!("{subject} SubPropertyOf {object}"),
        (Some(object), Link::Existential(property), _) => {
            format!("{subject} SubClassOf {} some {object}", name(property))
        }
        (None, _, Some([parents, children])) => {
            let above =
                if parents.is_empty() { "at the top".into() } else { format!("under {}", list(&parents, ", ", name)) };
            let below =
                if children.is_empty() { String::new() } else { format!("; over {}", list(&children, ", ", name)) };
            format!("{subject}: {above}{below}")
        }
        (None, _, None) => subject,
    }
}

fn list(iris: &[impl AsRef<str>], separator: &str, name: &dyn Fn(&str) -> String) -> String {
    let names: Vec<String> = iris.iter().take(MOST_NAMES).map(|iri| name(iri.as_ref())).collect();
    let more = iris.len() - names.len();
    names.join(separator) + &if more > 0 { format!(" and {more} more") } else { String::new() }
}

/// What a reader should see before the groups, as headings with their lines.
pub(super) fn findings(diff: &Diff, name: &dyn Fn(&str) -> String) -> Vec<(String, Vec<String>)> {
    let obsolete = |iri: &String| match diff.ontology(Version::New).replacements(iri) {
        none if none.is_empty() => name(iri),
        replacements => format!("{}, replaced by {}", name(iri), list(&replacements, ", ", name)),
    };
    let sections: [(&str, Vec<String>); 2] = [
        ("New equivalences", diff.new_equivalences().iter().map(|members| list(members, " ≡ ", name)).collect()),
        ("Terms made obsolete", diff.made_obsolete().iter().map(obsolete).collect()),
    ];
    let found = sections.into_iter().filter(|(_, lines)| !lines.is_empty());
    found.map(|(title, lines)| (format!("{title}: {}", lines.len()), lines)).collect()
}

/// What the edit did to an axiom that only this version has.
pub(crate) fn edit(version: Version) -> &'static str {
    match version {
        Version::Old => "removed",
        Version::New => "added",
    }
}

pub(crate) fn heading(group: &Group) -> String {
    let (plural, count) = (plural(group.kind, group.changes.iter()), group.changes.len());
    let title = format!("{}{}: {count}", plural[..1].to_uppercase(), &plural[1..]);
    match group.edits.len() {
        0 => title,
        1 => format!("{title}, from this {} axiom", edit(group.kind.version())),
        edits => format!("{title}, from these {edits} {} axioms", edit(group.kind.version())),
    }
}

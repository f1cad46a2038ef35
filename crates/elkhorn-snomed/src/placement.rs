//! The place of a postcoordinated expression in a release that was classified once.

use elkhorn_kb::{Error, KnowledgeBase, Ontology, Options, Report, Result, one_line};
use elkhorn_model::{Logic, Term, View};
use elkhorn_owl::read::rf2::{self, Authoring, Concepts, Grouping, Sctid};
use foldhash::HashSet;
use serde_json::{Value, json};

use crate::classification::report;
use crate::expression::{Translator, only_ungrouped};
use crate::findings::{Concept, Names};
use crate::grammar::Statement;
use crate::groups::{Filler, Member};
use crate::normal_form::NormalForms;
use crate::placed::{Placed, Values};

/// What [`Release::place`](crate::Release::place) found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placement {
    /// Whether the expression can have an instance. If not, the rest is empty.
    pub satisfiable: bool,
    /// The nearest concepts strictly above.
    pub parents: Vec<Concept>,
    /// The concepts that mean the same.
    pub equivalents: Vec<Concept>,
    /// Its parents and its own and inherited attributes, in the compositional grammar.
    pub normal_form: String,
    /// The axioms that were not used in full, and the times.
    pub report: Report,
}

impl Placement {
    /// One line of JSON, with `expression` as it was given. Ids are strings, since they can be too long for a number.
    pub fn to_json(&self, expression: &str) -> String {
        let concepts = |concepts: &[Concept]| -> Value {
            concepts.iter().map(|concept| json!({"id": concept.id.to_string(), "term": concept.term})).collect()
        };
        let fields = json!({
        "expression": expression,
        "satisfiable": self.satisfiable,
        "parents": concepts(&self.parents),
        "equivalents": concepts(&self.equivalents),
        "normal_form": self.normal_form,
        });
        fields.to_string()
    }
}

/// All that placing needs of a release.
pub(crate) struct Placer {
    pub logic: Logic,
    ontology: Ontology,
    knowledge: KnowledgeBase,
    forms: NormalForms,
    concepts: Concepts,
    grouping: Grouping,
    names: Names,
    report: Report,
}

impl Placer {
    pub fn new(release: &rf2::Release, ontology: Ontology, authoring: Authoring, options: &Options) -> Result<Placer> {
        let mut grouping = release.grouping()?;
        grouping.never_grouped.extend(only_ungrouped(ontology.terms(), &ontology.owl().axioms));
        let knowledge = KnowledgeBase::new(&ontology);
        let (forms, report) = knowledge.ask(&ontology, options, |asker| {
            if !asker.hierarchy()?.consistent {
                return Err(Error::Inconsistent);
            }
            let forms = NormalForms::new(asker, &authoring.definitions)?;
            report(&forms, asker, &release.name()).map(|report| (forms, report))
        })?;
        let classes = forms.taxonomy.hierarchy.positions().filter_map(|class| forms.taxonomy.id(class));
        let ids: HashSet<Sctid> =
            classes.chain(forms.attributes.all().map(|attribute| forms.attributes.id(attribute))).collect();
        let names = Names(release.terms(&ids)?);
        Ok(Placer {
            logic: options.logic,
            ontology,
            knowledge,
            forms,
            concepts: authoring.concepts,
            grouping,
            names,
            report,
        })
    }

    pub fn place(&self, statement: &Statement, options: &Options) -> Result<Placement> {
        self.knowledge.ask(&self.ontology, options, |asker| {
            let mut translator = Translator {
                values: Values::new(asker, &self.forms),
                concepts: &self.concepts,
                grouping: &self.grouping,
            };
            let (class, groups) = translator.translate(&statement.expression)?;
            let mut placement = Placement {
                satisfiable: false,
                parents: Vec::new(),
                equivalents: Vec::new(),
                normal_form: String::new(),
                report: self.report.clone(),
            };
            let place = asker.place(class)?;
            placement.report.merge(&asker.report()?);
            let Some(mut place) = place else { return Ok(placement) };
            place.equivalent = place.equivalent.filter(|_| statement.is_equivalent);
            let placed = translator.values.normal_form(class, place, groups)?;
            let mut equivalents: Vec<Sctid> =
                placed.place.equivalent.into_iter().flat_map(|node| self.forms.taxonomy.concepts(node)).collect();
            equivalents.sort_unstable();
            placement.satisfiable = true;
            placement.parents = self.names.concepts(&self.parents(&placed));
            placement.equivalents = self.names.concepts(&equivalents);
            placement.normal_form = self.normal_form(&placed, &translator.values.nested);
            placement.report.merge(&asker.report()?);
            Ok(placement)
        })
    }

    /// Sorted.
    fn parents(&self, placed: &Placed) -> Vec<Sctid> {
        let above = placed.place.above.iter().copied().filter(|&node| Some(node) != placed.place.equivalent);
        let mut parents = self.forms.taxonomy.nearest(above.collect());
        parents.sort_unstable();
        parents
    }

    fn normal_form(&self, placed: &Placed, nested: &[Placed]) -> String {
        let mut focus = self.parents(placed);
        if focus.is_empty() {
            focus.extend(placed.place.equivalent.and_then(|node| self.forms.taxonomy.leader(node)));
        }
        let focus = self.names.concepts(&focus).iter().map(Concept::to_string).collect::<Vec<_>>().join(" + ");
        let mut parts = Vec::new();
        for group in &placed.groups {
            let members = group.members.iter().map(|member| self.member(member, nested)).collect::<Vec<_>>().join(", ");
            parts.push(if group.is_grouped { format!("{{ {members} }}") } else { members });
        }
        // Digits sort before braces, as the grammar wants it.
        parts.sort_unstable();
        if parts.is_empty() { focus } else { format!("{focus} : {}", parts.join(", ")) }
    }

    fn member(&self, member: &Member, nested: &[Placed]) -> String {
        let NormalForms { terms, taxonomy, attributes, .. } = &self.forms;
        let value = match member.filler {
            Filler::Concept(class) => self.names.concept(taxonomy.id(class).expect("a value is a concept")).to_string(),
            Filler::Nested(number) => {
                let value = &nested[number as usize];
                match value.place.equivalent.and_then(|node| taxonomy.leader(node)) {
                    Some(concept) => self.names.concept(concept).to_string(),
                    None => format!("({})", self.normal_form(value, nested)),
                }
            }
            Filler::Literal(literal) => match terms.view(literal) {
                View::Literal(text, Term::XSD_STRING) => {
                    format!("\"{}\"", one_line(text).replace('\\', "\\\\").replace('"', "\\\""))
                }
                _ => format!("#{}", terms.text(literal)),
            },
        };
        format!("{} = {value}", self.names.concept(attributes.id(member.attribute)))
    }
}

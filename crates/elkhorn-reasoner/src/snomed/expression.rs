//! The place of a postcoordinated expression. It is classified as one more concept, and so is each nested value.

use elkhorn_engine::Position;
use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};
use elkhorn_owl::read::rf2::{self, Authoring, Concepts, Definition, Grouping, Refinement, Sctid};
use foldhash::HashSet;

use super::classification::report_faults;
use super::findings::{Concept, Names};
use super::grammar::{Expression, Statement, Value};
use super::groups::{Filler, Member, NO_CONCEPT};
use super::normal_form::NormalForms;
use crate::classify::Classified;
use crate::error::{Error, Result};
use crate::escape::one_line;
use crate::ontology::Ontology;
use crate::report::Report;
use crate::runner::Runner;

/// What [`Release::place`](super::Release::place) found.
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

struct Translator<'a> {
    ontology: &'a Ontology,
    concepts: &'a Concepts,
    grouping: Grouping,
    axioms: Vec<Axiom>,
}

impl Translator<'_> {
    fn entity(&self, kind: Kind, id: Sctid) -> Result<Term> {
        let entity = self.ontology.terms().name(kind, &id.iri());
        let cause = match kind {
            _ if self.concepts.is_inactive(id) => "is inactive",
            _ if self.ontology.names().contains(entity) => return Ok(entity),
            _ if !self.concepts.is_listed(id) => "is not in the release",
            Kind::ObjectProperty => "is no attribute whose values are concepts",
            Kind::DataProperty => "is no attribute whose values are numbers or strings",
            _ => "is an attribute, or has no axiom",
        };
        Err(Error::input("the expression", format!("{id} {cause}")))
    }

    fn restriction(&mut self, (attribute, value): &(Sctid, Value)) -> Result<Term> {
        let terms = self.ontology.terms();
        let class = match value {
            Value::Concept(concept) => self.entity(Kind::Class, *concept)?,
            Value::Nested(nested) => self.define(Op::EquivalentClasses, nested)?,
            Value::Literal(text, datatype) => {
                let literal = terms.literal(text, terms.name(Kind::Datatype, &[ns::XSD, datatype].concat()));
                return Ok(terms.compound(Op::DataHasValue, &[self.entity(Kind::DataProperty, *attribute)?, literal]));
            }
        };
        Ok(terms.some(self.entity(Kind::ObjectProperty, *attribute)?, class))
    }

    /// A fresh class for the expression.
    fn define(&mut self, op: Op, expression: &Expression) -> Result<Term> {
        let (terms, mut refinement) = (self.ontology.terms(), Refinement::default());
        for pair in &expression.ungrouped {
            refinement.ungrouped.push((pair.0, self.restriction(pair)?));
        }
        for group in &expression.groups {
            refinement.groups.push(group.iter().map(|pair| self.restriction(pair)).collect::<Result<_>>()?);
        }
        let mut conjuncts = refinement.conjuncts(terms, Some(&self.grouping));
        for &focus in &expression.focus {
            conjuncts.push(self.entity(Kind::Class, focus)?);
        }
        let class = terms.fresh(Kind::Class, format_args!("expression {}", self.axioms.len()));
        self.axioms.push(Axiom::new(op, &[class, terms.and(&conjuncts)]));
        Ok(class)
    }
}

/// The attributes that the axioms use outside groups, and never inside. A concept model may not list them all.
fn only_ungrouped(terms: &Terms, axioms: &[Axiom]) -> impl Iterator<Item = Sctid> {
    fn visit(terms: &Terms, role_group: Term, class: Term, inside: bool, uses: &mut [HashSet<Term>; 2]) {
        match terms.view(class) {
            View::Compound(Op::ObjectIntersectionOf, conjuncts) => {
                conjuncts.iter().for_each(|&conjunct| visit(terms, role_group, conjunct, inside, uses))
            }
            View::Compound(Op::ObjectSomeValuesFrom, &[role, inner]) if role == role_group => {
                visit(terms, role_group, inner, true, uses)
            }
            View::Compound(Op::ObjectSomeValuesFrom | Op::DataHasValue, &[attribute, _]) => {
                uses[usize::from(inside)].insert(attribute);
            }
            _ => {}
        }
    }
    let (role_group, mut uses) =
        (terms.name(Kind::ObjectProperty, &Sctid::ROLE_GROUP.iri()), [(); 2].map(|()| HashSet::default()));
    for &class in axioms.iter().flat_map(Axiom::operands) {
        visit(terms, role_group, class, false, &mut uses);
    }
    let [outside, inside] = uses;
    outside
        .into_iter()
        .filter(move |attribute| !inside.contains(attribute))
        .filter_map(|a| Sctid::from_iri(terms.text(a)))
}

pub(super) fn place(
    release: &rf2::Release,
    mut authoring: Authoring,
    mut runner: Runner,
    statement: &Statement,
) -> Result<Placement> {
    let (ontology, terms) = (runner.ontology, runner.terms());
    let mut grouping = release.grouping()?;
    grouping.never_grouped.extend(only_ungrouped(terms, &ontology.owl.axioms));
    let mut translator = Translator { ontology, concepts: &authoring.concepts, grouping, axioms: Vec::new() };
    let op = if statement.is_equivalent { Op::EquivalentClasses } else { Op::SubClassOf };
    let class = translator.define(op, &statement.expression)?;
    let task = runner.task(&translator.axioms, &[]);
    authoring.definitions.extend(translator.axioms.into_iter().map(|axiom| Definition { concept: NO_CONCEPT, axiom }));
    let classified = Classified::new(&mut runner, task)?;
    if !classified.hierarchy.consistent {
        return Err(Error::Inconsistent);
    }
    let forms = runner.timed("normal form", |_| NormalForms::new(terms, &classified, &authoring.definitions));
    report_faults(&forms, &mut runner, &release.name());

    let node = forms.taxonomy.node(forms.taxonomy.position(class).expect("the expression was classified"));
    let satisfiable = node != classified.hierarchy.order.bottom;
    let mut equivalents: Vec<Sctid> = forms.taxonomy.concepts(node).filter(|_| satisfiable).collect();
    let mut parents = forms.taxonomy.parents(node);
    equivalents.sort_unstable();
    parents.sort_unstable();
    // A first pass shows whose names are needed.
    let mut mentioned: HashSet<Sctid> = parents.iter().chain(&equivalents).copied().collect();
    Printer { forms: &forms, open: Vec::new(), name: &mut |id| mentioned.insert(id).to_string() }.normal_form(node);
    let names = Names(release.terms(&mentioned)?);
    let mut printer = Printer { forms: &forms, open: Vec::new(), name: &mut |id| names.concept(id).to_string() };
    Ok(Placement {
        satisfiable,
        normal_form: printer.normal_form(node),
        parents: names.concepts(&parents),
        equivalents: names.concepts(&equivalents),
        report: runner.report,
    })
}

struct Printer<'a> {
    forms: &'a NormalForms<'a>,
    /// The nodes being printed. A nested value can inherit itself.
    open: Vec<Position>,
    name: &'a mut dyn FnMut(Sctid) -> String,
}

impl Printer<'_> {
    fn normal_form(&mut self, node: Position) -> String {
        let (forms, mut parents) = (self.forms, self.forms.taxonomy.parents(node));
        if parents.is_empty() && node != forms.taxonomy.hierarchy.order.bottom {
            parents.extend(forms.taxonomy.leader(node));
        }
        parents.sort_unstable();
        let focus = parents.into_iter().map(&mut self.name).collect::<Vec<_>>().join(" + ");
        if self.open.contains(&node) {
            return focus;
        }
        self.open.push(node);
        let mut parts = Vec::new();
        for group in forms.groups(node) {
            let members = group.members.iter().map(|member| self.member(member)).collect::<Vec<_>>().join(", ");
            parts.push(if group.is_grouped { format!("{{ {members} }}") } else { members });
        }
        self.open.pop();
        // Digits sort before braces, as the grammar wants it.
        parts.sort_unstable();
        if parts.is_empty() { focus } else { format!("{focus} : {}", parts.join(", ")) }
    }

    fn member(&mut self, member: &Member) -> String {
        let (terms, taxonomy) = (self.forms.terms, &self.forms.taxonomy);
        let value = match member.filler {
            Filler::Concept(class) => match taxonomy.id(class).or_else(|| taxonomy.leader(taxonomy.node(class))) {
                Some(concept) => (self.name)(concept),
                None => format!("({})", self.normal_form(taxonomy.node(class))),
            },
            Filler::Literal(literal) => match terms.view(literal) {
                View::Literal(text, Term::XSD_STRING) => {
                    format!("\"{}\"", one_line(text).replace('\\', "\\\\").replace('"', "\\\""))
                }
                _ => format!("#{}", terms.text(literal)),
            },
        };
        format!("{} = {value}", (self.name)(self.forms.attributes.id(member.attribute)))
    }
}

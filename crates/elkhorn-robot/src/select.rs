//! `remove` and `filter`: select some objects, and match the axioms that have them.

use elkhorn_kb::{Error, Ontology, Result, in_pool};
use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use elkhorn_owl::Header;
use foldhash::HashSet;
use rayon::prelude::*;

use crate::objects::{
    Edges, Objects, all_objects, for_each_entity, for_each_in_signature, for_each_object, for_each_subject,
    is_anonymous,
};
use crate::sets::copies;

/// A word of ROBOT's `--select` that maps the selection to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selector {
    /// The selection as it is, which ROBOT calls `self`.
    Same,
    /// All other objects.
    Complement,
    /// Only its object properties.
    ObjectProperties,
    /// Only its anonymous expressions and individuals.
    Anonymous,
    /// The asserted superclasses, anonymous ones too, and super-properties.
    Parents,
    /// Only its obsolete entities: `owl:deprecated='true'^^xsd:boolean`.
    Deprecated,
}

/// A word of ROBOT's `--axioms`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AxiomType(Type);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Type {
    All,
    Equivalent,
    Disjoint,
    External,
    Chain,
    Just(Op),
}

impl AxiomType {
    /// `all`, `equivalent`, `disjoint`, or a name such as `DisjointClasses`. `external` matches the axioms without a
    /// subject under [`Select::base_iris`], whatever is selected.
    pub fn from_name(name: &str) -> Option<AxiomType> {
        Some(AxiomType(match name.to_lowercase().as_str() {
            "all" => Type::All,
            "equivalent" => Type::Equivalent,
            "disjoint" => Type::Disjoint,
            "external" => Type::External,
            _ if name == "SubPropertyChainOf" => Type::Chain,
            _ => Type::Just(Op::from_name(name).filter(|&op| op <= Op::DLSafeRule)?),
        }))
    }

    fn includes(self, terms: &Terms, axiom: &Axiom) -> bool {
        use Op::*;
        let is_chain =
            || axiom.op == SubObjectPropertyOf && terms.operands_of(axiom.operands()[0], ObjectPropertyChain).is_some();
        match self.0 {
            Type::All => true,
            Type::Equivalent => {
                matches!(axiom.op, EquivalentClasses | EquivalentObjectProperties | EquivalentDataProperties)
            }
            Type::Disjoint => {
                matches!(axiom.op, DisjointClasses | DisjointUnion | DisjointObjectProperties | DisjointDataProperties)
            }
            Type::External => false,
            Type::Chain => is_chain(),
            Type::Just(op) => axiom.op == op && !is_chain(),
        }
    }
}

/// The options of `Ontology::remove_selected` and `Ontology::filter`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Select {
    /// The IRIs of the entities to start from. `None` starts from all objects.
    pub terms: Option<Vec<String>>,
    /// Each group maps the selection in turn, to the union of what its selectors give.
    pub selectors: Vec<Vec<Selector>>,
    /// Remove the import declarations; or, in a filter, keep them.
    pub imports: bool,
    /// Likewise, the annotations of the header.
    pub ontology: bool,
    /// In a filter, keep every annotation assertion about a selected entity.
    pub annotations: bool,
    /// The axioms to match. None means all.
    pub axioms: Vec<AxiomType>,
    /// The starts of the project's own IRIs.
    pub base_iris: Vec<String>,
    /// Remove an axiom if any of its objects is selected, and keep one in a filter only if all are. Off, it is the other
    /// way round. It is on by default.
    pub trim: bool,
    /// Match by entities alone, whatever anonymous expressions are selected.
    pub signature: bool,
    /// Link what survives to its nearest surviving parents. This is on by default.
    pub preserve_structure: bool,
}

impl Default for Select {
    fn default() -> Select {
        Select {
            terms: None,
            selectors: Vec::new(),
            imports: false,
            ontology: false,
            annotations: false,
            axioms: Vec::new(),
            base_iris: Vec::new(),
            trim: true,
            signature: false,
            preserve_structure: true,
        }
    }
}

#[derive(PartialEq)]
enum Match {
    No,
    WithoutAnnotations,
    Whole,
}

struct Matcher<'a> {
    terms: &'a Terms,
    step: &'a Select,
    objects: Objects,
    /// The selected entities, as annotations know them.
    iris: HashSet<Term>,
}

/// The IRIs that the axioms mark as deprecated.
fn deprecated<'t>(terms: &'t Terms, axioms: &[Axiom]) -> HashSet<&'t str> {
    let boolean = terms.name(Kind::Datatype, &[elkhorn_model::ns::XSD, "boolean"].concat());
    let truths = ["true", "1"].map(|text| terms.literal(text, boolean));
    let subject = |axiom: &Axiom| match (axiom.op, axiom.operands()) {
        (Op::AnnotationAssertion, &[Term::DEPRECATED, subject, value]) if truths.contains(&value) => {
            Some(terms.text(subject))
        }
        _ => None,
    };
    axioms.iter().filter_map(subject).collect()
}

impl Select {
    /// Adds one value of ROBOT's `--select`, whose words are united.
    pub fn select(&mut self, words: &str, is_filter: bool) -> Result<()> {
        let (mut group, mut is_selector) = (Vec::new(), false);
        for word in words.split_whitespace() {
            match word {
                "self" => group.push(Selector::Same),
                "complement" => group.push(Selector::Complement),
                "object-properties" => group.push(Selector::ObjectProperties),
                "anonymous" => group.push(Selector::Anonymous),
                "parents" => group.push(Selector::Parents),
                "owl:deprecated='true'^^xsd:boolean" => group.push(Selector::Deprecated),
                "imports" => self.imports = true,
                "ontology" => self.ontology = true,
                // To `remove`, this word is also a selector that selects nothing.
                "annotations" => (self.annotations, is_selector) = (true, !is_filter),
                _ => return Err(Error::Unsupported(format!("Elkhorn has no selector {word:?}"))),
            }
        }
        if is_selector || !group.is_empty() {
            self.selectors.push(group);
        }
        Ok(())
    }

    fn wants_external(&self) -> bool {
        self.axioms.contains(&AxiomType(Type::External))
    }

    fn is_own(&self, terms: &Terms, name: Term) -> bool {
        self.base_iris.iter().any(|base| terms.text(name).starts_with(base))
    }

    fn is_external(&self, terms: &Terms, axiom: &Axiom) -> bool {
        let mut is_own = false;
        for_each_subject(terms, axiom, &mut |subject| is_own |= self.is_own(terms, subject));
        !is_own
    }

    fn selection(&self, ontology: &Ontology) -> Objects {
        let (terms, axioms) = (ontology.terms(), ontology.own_axioms());
        let has_only_switches = self.selectors.is_empty() && (self.imports || self.ontology || self.annotations);
        if self.terms.is_none() && has_only_switches && !self.wants_external() {
            return Objects::default();
        }
        let all = all_objects(terms, axioms);
        let mut in_header = Objects::default();
        for annotation in ontology.header().annotations {
            for_each_entity(terms, annotation, &mut |entity| _ = in_header.insert(entity));
        }
        // As in ROBOT, an IRI that names entities of two kinds selects neither.
        let entity = |iri: &String| {
            let known = Kind::ENTITIES
                .iter()
                .filter(|(kind, _)| terms.has_name(*kind, iri))
                .map(|(kind, _)| terms.name(*kind, iri));
            let known: Vec<Term> = known.filter(|entity| all.contains(entity) || in_header.contains(entity)).collect();
            if let [only] = *known { Some(only) } else { None }
        };
        let mut selected: Objects = self.terms.iter().flatten().filter_map(entity).collect();
        if selected.is_empty() {
            if self.terms.is_some() && !self.wants_external() {
                return selected;
            }
            selected.clone_from(&all);
        }
        for group in &self.selectors {
            let mut next = Objects::default();
            for selector in group {
                let members = selected.iter().copied();
                match selector {
                    Selector::Same => next.extend(members),
                    Selector::Complement => next.extend(all.difference(&selected)),
                    Selector::ObjectProperties => {
                        next.extend(members.filter(|&m| terms.kind(m) == Some(Kind::ObjectProperty)))
                    }
                    Selector::Anonymous => next.extend(members.filter(|&member| is_anonymous(terms, member))),
                    Selector::Deprecated => {
                        let deprecated = deprecated(terms, axioms);
                        let is_entity = |&member: &Term| terms.kind(member).and_then(Kind::keyword).is_some();
                        next.extend(members.filter(is_entity).filter(|&m| deprecated.contains(terms.text(m))));
                    }
                    Selector::Parents => {
                        let edges = Edges::new(terms, axioms);
                        let parents = members.flat_map(|member| edges.parents(member));
                        next.extend(
                            parents.filter(|&(op, _)| op != Op::SubAnnotationPropertyOf).map(|(_, parent)| parent),
                        );
                    }
                }
            }
            selected = next;
        }
        selected
    }

    /// The edges that keep the hierarchy of the survivors together.
    fn bridges(&self, ontology: &Ontology, survivors: &Objects) -> Vec<Axiom> {
        let (terms, axioms) = (ontology.terms(), ontology.own_axioms());
        let edges = Edges::new(terms, axioms);
        let starts = survivors.par_iter().filter(|&&entity| !(self.wants_external() && self.is_own(terms, entity)));
        starts.flat_map_iter(|&entity| edges.bridge(terms, survivors, entity)).collect()
    }
}

impl<'a> Matcher<'a> {
    fn new(ontology: &'a Ontology, step: &'a Select) -> Matcher<'a> {
        let (terms, objects) = (ontology.terms(), step.selection(ontology));
        let entities = objects.par_iter().filter(|&&object| terms.kind(object).and_then(Kind::keyword).is_some());
        let iris = entities.map(|&entity| terms.as_kind(entity, Kind::Iri)).collect();
        Matcher { terms, step, objects, iris }
    }

    fn has_iri(&self, name: Term) -> bool {
        let by_other_kind =
            || self.terms.kind(name) != Some(Kind::Iri) && self.iris.contains(&self.terms.as_kind(name, Kind::Iri));
        self.iris.contains(&name) || self.objects.contains(&name) || by_other_kind()
    }

    /// Calls `visit` with whether each part of an annotation is selected. A literal is no part, unless `counts_literals`.
    fn annotation_parts(&self, parts: &[Term], counts_literals: bool, visit: &mut impl FnMut(bool)) {
        for &part in parts {
            match self.terms.kind(part) {
                Some(Kind::Anonymous) if self.step.signature => {}
                Some(_) => visit(self.has_iri(part)),
                None if counts_literals => visit(false),
                None => {}
            }
        }
    }

    /// `needs_all` objects selected, or else any.
    fn matches(&self, axiom: &Axiom, needs_all: bool) -> Match {
        let (terms, step) = (self.terms, self.step);
        if step.wants_external() && step.is_external(terms, axiom) {
            return Match::Whole;
        }
        if !step.axioms.is_empty() && !step.axioms.iter().any(|kind| kind.includes(terms, axiom)) {
            return Match::No;
        }
        let (mut any, mut all) = (false, true);
        let tally = &mut |is_selected| (any, all) = (any | is_selected, all & is_selected);
        if axiom.op == Op::AnnotationAssertion {
            self.annotation_parts(axiom.operands(), false, tally);
        } else if step.signature {
            axiom
                .operands()
                .iter()
                .for_each(|&part| for_each_in_signature(terms, part, &mut |entity| tally(self.has_iri(entity))));
        } else {
            for_each_object(terms, axiom, &mut |object| tally(self.objects.contains(&object)));
        }
        let mut all_annotations = true;
        for parts in
            axiom.annotations(terms).iter().filter_map(|&annotation| terms.operands_of(annotation, Op::Annotation))
        {
            let tally = &mut |is_selected| (any, all_annotations) = (any | is_selected, all_annotations & is_selected);
            self.annotation_parts(&parts[..2], !step.signature, tally);
        }
        match (needs_all, any, all, all_annotations) {
            (false, true, ..) | (true, _, true, true) => Match::Whole,
            (true, _, true, false) => Match::WithoutAnnotations,
            _ => Match::No,
        }
    }
}

/// ROBOT's `remove`: the ontology without the axioms that match.
pub fn remove_selected(ontology: &Ontology, step: &Select) -> Ontology {
    let mut result = ontology.with_own_axioms(in_pool(ontology.threads, || remaining(ontology, step)));
    if step.ontology {
        result.owl_mut().documents[0].header.annotations.clear();
    }
    if step.imports { result.without_imports() } else { result }
}

fn remaining(ontology: &Ontology, step: &Select) -> Vec<Axiom> {
    let (terms, own) = (ontology.terms(), ontology.own_axioms());
    // The usual way to a base file. With everything selected, nothing survives to be linked.
    if step.axioms == [AxiomType(Type::External)] && step.terms.is_none() && step.selectors.is_empty() {
        return copies(own.par_iter().filter(|axiom| !step.is_external(terms, axiom)));
    }
    let matcher = Matcher::new(ontology, step);
    if matcher.objects.is_empty() {
        return own.to_vec();
    }
    let stays = |axiom: &&Axiom| matcher.matches(axiom, !step.trim) != Match::Whole;
    let mut axioms = copies(own.par_iter().filter(stays));
    if step.preserve_structure {
        let mut bridges = step.bridges(ontology, &(&all_objects(terms, &axioms) - &matcher.objects));
        if step.selectors.iter().flatten().any(|&selector| selector == Selector::Anonymous) {
            bridges.retain(|edge| !is_anonymous(terms, edge.operands()[1]));
        }
        add_new(&mut axioms, bridges);
    }
    axioms
}

/// ROBOT's `filter`: only the axioms that match, under the ontology's IRI.
///
/// If nothing is selected, the result has a warning.
pub fn filter(ontology: &Ontology, step: &Select) -> Ontology {
    let matching = in_pool(ontology.threads, || matching(ontology, step));
    let is_void = matching.is_none() && step.terms.is_some();
    let mut result = ontology.with_own_axioms(matching.unwrap_or_default());
    if is_void {
        result
            .owl_mut()
            .warnings
            .push("filter: the terms select nothing in the ontology, so the result has no axioms".into());
    }
    let header = &mut result.owl_mut().documents[0].header;
    let Header { iri, imports, annotations, .. } = std::mem::take(header);
    *header =
        Header { iri, imports, annotations: if step.ontology { annotations } else { Vec::new() }, ..Header::default() };
    if step.imports { result } else { result.without_imports() }
}

/// `None` if nothing is selected.
fn matching(ontology: &Ontology, step: &Select) -> Option<Vec<Axiom>> {
    let (own, matcher) = (ontology.own_axioms(), Matcher::new(ontology, step));
    if matcher.objects.is_empty() {
        return None;
    }
    let kept = |axiom: &Axiom| {
        let found = matcher.matches(axiom, step.trim);
        let is_wanted =
            step.annotations && axiom.op == Op::AnnotationAssertion && matcher.iris.contains(&axiom.operands()[1]);
        let whole = (is_wanted || found == Match::Whole).then(|| axiom.clone());
        whole.into_iter().chain((found == Match::WithoutAnnotations).then(|| axiom.without_annotations()))
    };
    let mut axioms: Vec<Axiom> = own.par_iter().flat_map_iter(kept).collect();
    if step.preserve_structure {
        add_new(&mut axioms, step.bridges(ontology, &matcher.objects));
    }
    Some(axioms)
}

/// Most bridges are edges that are there already.
fn add_new(axioms: &mut Vec<Axiom>, bridges: Vec<Axiom>) {
    let mut new: HashSet<Axiom> = bridges.into_iter().collect();
    for axiom in axioms.iter().filter(|axiom| axiom.op != Op::AnnotationAssertion) {
        new.remove(axiom);
    }
    axioms.extend(new);
}

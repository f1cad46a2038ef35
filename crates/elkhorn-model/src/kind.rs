/// What a name names. One IRI in two kinds is two terms, which is OWL's punning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Class,
    ObjectProperty,
    DataProperty,
    NamedIndividual,
    AnnotationProperty,
    Datatype,
    /// An IRI that names no entity, such as the subject of an annotation.
    Iri,
    Anonymous,
    Language,
    Number,
}

impl Kind {
    pub const ENTITIES: [(Kind, &str); 6] = [
        (Kind::Class, "Class"),
        (Kind::ObjectProperty, "ObjectProperty"),
        (Kind::DataProperty, "DataProperty"),
        (Kind::NamedIndividual, "NamedIndividual"),
        (Kind::AnnotationProperty, "AnnotationProperty"),
        (Kind::Datatype, "Datatype"),
    ];

    /// The keyword that declares an entity of this kind.
    pub fn keyword(self) -> Option<&'static str> {
        Self::ENTITIES.get(self as usize).map(|&(_, keyword)| keyword)
    }

    /// For error messages.
    pub fn description(self) -> &'static str {
        match self {
            Kind::Class => "a class",
            Kind::ObjectProperty => "an object property",
            Kind::DataProperty => "a data property",
            Kind::NamedIndividual | Kind::Anonymous => "an individual",
            Kind::AnnotationProperty => "an annotation property",
            Kind::Datatype => "a datatype",
            Kind::Iri => "an IRI",
            Kind::Language => "a language",
            Kind::Number => "a whole number",
        }
    }

    pub fn from_keyword(word: &str) -> Option<Kind> {
        Self::ENTITIES.iter().find(|&&(_, keyword)| keyword == word).map(|&(kind, _)| kind)
    }
}

//! The choice among an entity's labels.

use elkhorn_model::{Kind, Term, Terms, View};

/// The labels to show. An entity without a fitting one is shown by its local name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// An English or untagged label, or else any.
    #[default]
    Any,
    /// A label in this language, such as `pt` or `pt-BR`; or else an untagged one, or else an English one.
    Tag(String),
    /// No labels.
    None,
}

fn primary(tag: &str) -> &str {
    tag.split('-').next().unwrap_or(tag)
}

/// Whether this is a literal in another language than English.
pub(crate) fn is_foreign(terms: &Terms, value: Term) -> bool {
    let View::Literal(_, tag) = terms.view(value) else { return false };
    terms.kind(tag) == Some(Kind::Language) && primary(terms.text(tag)) != "en"
}

impl std::str::FromStr for Language {
    type Err = std::convert::Infallible;

    fn from_str(name: &str) -> Result<Language, Self::Err> {
        Ok(Language::from_name(name))
    }
}

impl Language {
    /// `none`, or a language tag.
    pub fn from_name(name: &str) -> Language {
        if name.eq_ignore_ascii_case("none") { Language::None } else { Language::Tag(name.into()) }
    }

    /// How well a label with this tag fits, the lower the better. `None` if it is not to be shown.
    #[doc(hidden)]
    pub fn rank(&self, tag: Option<&str>) -> Option<u8> {
        let is_english = tag.is_some_and(|tag| primary(tag) == "en");
        match (self, tag) {
            (Language::None, _) => None,
            (Language::Any, _) => Some(u8::from(tag.is_some() && !is_english)),
            (Language::Tag(wanted), Some(tag)) if tag.eq_ignore_ascii_case(wanted) => Some(0),
            (Language::Tag(wanted), Some(tag)) if primary(tag).eq_ignore_ascii_case(primary(wanted)) => Some(1),
            (Language::Tag(_), None) => Some(2),
            (Language::Tag(_), Some(_)) => is_english.then_some(3),
        }
    }
}

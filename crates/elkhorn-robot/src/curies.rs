//! Terms as ROBOT's options give them: IRIs, or CURIEs with its built-in prefixes and not the file's.

use std::collections::BTreeMap;

use elkhorn_model::ns;

const BUILT_IN: [(&str, &str); 16] = [
    ("obo", ns::OBO),
    ("oboInOwl", ns::OBO_IN_OWL),
    ("rdf", ns::RDF),
    ("rdfs", ns::RDFS),
    ("xml", ns::XML),
    ("xsd", ns::XSD),
    ("owl", ns::OWL),
    ("rdfa", "http://www.w3.org/ns/rdfa#"),
    ("dc", "http://purl.org/dc/terms/"),
    ("dc11", "http://purl.org/dc/elements/1.1/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("void", "http://rdfs.org/ns/void#"),
    ("cc", "http://creativecommons.org/ns#"),
    ("schema", "http://schema.org/"),
];

/// The id spaces of the OBO Foundry's registry that ROBOT 1.9.10 knows.
const ID_SPACES: &str = "\
    AAO ADO ADW AEO AERO AGRO AISM AMPHX APO APOLLO_SV ARO ATO AfPO BCGO BCO BFO BILA BMONT BOOTSTREP BSPO BTO CARO \
    CDAO CDNO CEPH CHEBI CHEMINF CHIRO CHMO CIDO CIO CL CLAO CLO CLYH CMF CMO COB COLAO CRO CTENO CTO CVDO DC_CL \
    DDANAT DDPHENO DIDEO DINTO DISDRIV DOID DRON DUO ECAO ECO ECOCORE ECTO EHDA EHDAA EHDAA2 EMAP EMAPA ENVO EO \
    EPIO EPO ERO EUPATH EV ExO FAO FBSP FBbi FBbt FBcv FBdv FIDEO FIX FLOPO FLU FMA FOBI FOODON FOVT FYPO GALLONT \
    GAZ GECKO GENEPIO GENO GEO GNO GO GRO GSSO HABRONATTUS HANCESTRO HAO HOM HP HSO HTN HsapDv IAO ICEO ICO IDO \
    IDOMAL IEV IMR INO IPR KISAO LABO LEPAO LIPRO LOGGERHEAD MA MAMO MAO MAT MAXO MCO MCRO MF MFMO MFO MFOEM MFOMD \
    MI MIAPA MICRO MIRNAO MIRO MMO MO MOD MONDO MOP MP MPATH MPIO MRO MS MmusDv NBO NCBITaxon NCIT NCRO NGBO \
    NIF_CELL NIF_DYSFUNCTION NIF_GROSSANATOMY NMR NOMEN OAE OARCS OBA OBCS OBI OBIB OBO_REL OCCO OGG OGI OGMS OGSF \
    OHD OHMI OHPI OMIABIS OMIT OMO OMP OMRSE ONE ONS ONTOAVIDA ONTONEO OOSTT OPL OPMI ORNASEQ OVAE OlatDv PAO PATO \
    PCL PCO PDRO PD_ST PECO PGDSO PHIPO PLANA PLANP PLO PO PORO PPO PR PROCO PROPREO PSDO PSO PW PdumDv RBO RESID \
    REX RNAO RO RS RXNO SAO SBO SCDO SEP SEPIO SIBO SLSO SO SOPHARM SPD STATO SWO SYMP T4FS TADS TAHE TAHH TAO \
    TAXRANK TGMA TO TRANS TTO TXPO UBERON UO UPA UPHENO VBO VHOG VO VSAO VT VTO VariO WBPhenotype WBbt WBls XAO XCO \
    XLMOD XPO YPO ZEA ZECO ZFA ZFS ZP";

/// Expands CURIEs.
#[derive(Clone, Debug, Default)]
pub struct Curies {
    added: BTreeMap<String, String>,
}

impl Curies {
    /// With ROBOT's built-in prefixes. Note that `dc` is Dublin Core's terms there, and `dc11` its elements.
    pub fn new() -> Curies {
        Curies::default()
    }

    /// Adds a prefix, or replaces a built-in one.
    pub fn add(&mut self, name: &str, namespace: &str) {
        self.added.insert(name.into(), namespace.into());
    }

    /// What a prefix stands for.
    pub fn namespace(&self, name: &str) -> Option<String> {
        let built_in = || BUILT_IN.iter().find(|(known, _)| *known == name).map(|(_, namespace)| namespace.to_string());
        let id_space = || ID_SPACES.split(' ').any(|known| known == name).then(|| format!("{}{name}_", ns::OBO));
        self.added.get(name).cloned().or_else(built_in).or_else(id_space)
    }

    /// The start of IRIs that ROBOT's `--base-iri` means: an IRI, or the name of a prefix.
    pub fn base(&self, text: &str) -> Option<String> {
        if text.contains(':') { Some(text.into()) } else { self.namespace(text) }
    }

    /// The IRI of a term, or `None` if it is no IRI and has no known prefix.
    pub fn expand(&self, term: &str) -> Option<String> {
        let (prefix, local) = term.split_once(':')?;
        if ["http", "https", "ftp", "file", "urn", "mailto"].contains(&prefix) {
            return Some(term.into());
        }
        Some(self.namespace(prefix)? + local)
    }

    /// An IRI as a CURIE, if a prefix fits.
    pub fn shorten(&self, iri: &str) -> String {
        let id_space = iri.strip_prefix(ns::OBO).and_then(|id| id.rsplit_once('_')).map(|(space, _)| space);
        let names = self.added.keys().map(String::as_str).chain(BUILT_IN.map(|(name, _)| name)).chain(id_space);
        let fitting = names.filter_map(|name| Some((name, iri.strip_prefix(&self.namespace(name)?)?)));
        fitting.min_by_key(|(_, local)| local.len()).map_or(iri.into(), |(name, local)| format!("{name}:{local}"))
    }
}

/// The terms of a term file: one a line, without comments.
pub fn terms_in(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start_matches('\u{feff}').split(['\n', '\r']).filter_map(|line| {
        let starts_comment = |&at: &usize| at == 0 || line[..at].ends_with(char::is_whitespace);
        let end = line.match_indices('#').map(|(at, _)| at).find(starts_comment).unwrap_or(line.len());
        Some(line[..end].trim()).filter(|term| !term.is_empty())
    })
}

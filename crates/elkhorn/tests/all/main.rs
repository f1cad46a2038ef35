//! All tests of the library and the binary. They share one executable, which links faster than one each.

mod command_line;
mod constructs;
mod destinations;
mod diff;
mod explanations;
mod fuzz;
mod imports;
mod library;
mod logic;
mod messages;
mod models;
mod obo;
mod properties;
mod random;
mod readers;
mod reference;
mod release;
mod rf2;
mod robot;
mod round_trips;
mod snomed;
mod steps;
mod support;
mod syntaxes;
mod writers;

//! Events that a run is too short to meet, against exact values.

#[path = "../common/mod.rs"]
mod common;
mod deadline;
mod doubts;
mod exact;
mod saved;
mod tail;

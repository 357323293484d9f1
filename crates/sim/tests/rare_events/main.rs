//! Events that a run is too short to meet, against exact values.

#[path = "../common/channels.rs"]
mod channels;
#[path = "../common/mod.rs"]
mod common;
mod coverage;
mod deadline;
mod doubts;
mod exact;
mod length;
mod saved;
mod tail;

//! Prior files as programs and people write them.

mod check;
mod columns;
mod dialects;
mod forms;
mod json;
mod labels;
mod large;
mod programs;
mod refusals;
mod rivals;

//! The command and the library, as their users see them.

// Tests need not draw the same numbers on every machine.
#![allow(clippy::disallowed_methods)]

mod addresses;
mod bench;
mod blocks;
#[cfg(unix)]
mod browser;
mod chips;
mod command;
mod convolutional;
mod crc;
mod decoders;
mod docs;
mod files;
mod fingerprints;
mod firmware;
mod flash;
mod generated;
mod identify;
mod imports;
mod input;
mod integration;
mod interruption;
mod languages;
mod liberty;
mod links;
mod mapped;
mod memory;
mod model;
mod packets;
mod ports;
mod properties;
mod prove;
mod pump;
mod refusals;
mod reports;
mod rtl;
mod scramblers;
#[cfg(unix)]
mod sheet;
mod sizes;
mod source;
mod standards;
mod steps;
mod streams;
mod sweep;
mod synth;
mod testbench;
mod textbook;
mod tools;
mod traps;
#[cfg(unix)]
mod unknowns;
mod verify;

//! The product as its users meet it: through the binary. One test program, so that it is linked once.

mod acceptance;
mod analysis;
mod auditing;
mod daily_work;
mod demo;
mod design_sets;
mod dossier;
mod durability;
mod group_rules;
mod layout;
mod leads;
mod ledgers;
mod loggers;
mod long_logs;
mod manual;
mod nonconformances;
mod pools;
mod properties;
mod reimport;
mod remedies;
mod reports;
mod rule_cases;
mod site;
mod upgrade;
mod web;
mod workbooks;

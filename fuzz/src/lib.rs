//! The checks that the parsers' fuzz targets share with the seeded tests.

#[path = "../../rcsp-io/tests/read/exercise.rs"]
pub mod exercise;
#[path = "../../rcsp-frontend/tests/frontend/forged.rs"]
pub mod forged;

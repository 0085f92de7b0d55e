//! How the table of techniques is read and set by name.

use std::ops::{Bound, RangeBounds};

/// A row of the table of techniques: a switch, whose values are 0 and 1, or a threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Setting {
    /// The name by which it is set.
    pub name: &'static str,
    /// Its value unless it is set.
    pub default: u64,
    /// The least value that it takes.
    pub least: u64,
    /// The greatest value that it takes.
    pub greatest: u64,
    /// What it does.
    pub purpose: &'static str,
}

/// Why a [`Tuning`](crate::Tuning) was not changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TuningError {
    /// The table has no row of this name.
    #[error("there is no technique or threshold `{0}`")]
    Unknown(String),
    /// The value is not one that the row takes.
    #[error("`{}` takes a number from {} to {}", .0.name, .0.least, .0.greatest)]
    Value(Setting),
}

impl Setting {
    /// No threshold is greater, so that each fits every platform and products do not overflow.
    const GREATEST: u64 = u32::MAX as u64;

    pub(super) fn new(
        name: &'static str,
        default: u64,
        values: impl RangeBounds<u64>,
        purpose: &'static str,
    ) -> Self {
        let bound = |bound: Bound<&u64>, open| match bound {
            Bound::Included(&value) => value,
            _ => open,
        };
        let (least, greatest) =
            (bound(values.start_bound(), 0), bound(values.end_bound(), Self::GREATEST));
        Self { name, default, least, greatest, purpose: purpose.trim_start() }
    }
}

/// Makes the type `Tuning` from rows of the form `name: type = default, range;`.
macro_rules! settings {
    (@range) => { 0..=1 };
    (@range $range:expr) => { $range };
    (@value bool $value:ident) => { $value != 0 };
    (@value u64 $value:ident) => { $value };
    ($(#[doc = $purpose:literal] $name:ident: $type:ident = $default:literal $(, $range:expr)?;)*) => {
        /// Values for the solver's techniques and thresholds. They change the time and the
        /// evidence, and never the answer. The names may change with the algorithm.
        ///
        /// ```
        /// let tuning: mudecide::Tuning = "planning=0,refusals=3".parse()?;
        /// let solver = mudecide::Solver::new().tuning(tuning);
        /// # Ok::<(), mudecide::TuningError>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct Tuning {
            $(#[doc = $purpose] pub(crate) $name: $type,)*
        }

        impl Default for Tuning {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl Tuning {
            /// The table: every name, with its default, its range and its purpose.
            pub fn settings() -> impl Iterator<Item = $crate::Setting> {
                [$(stringify!($name),)*].into_iter().filter_map(|name| Self::setting(name).ok())
            }

            /// The value of a row, if there is one of this name.
            #[must_use]
            pub fn get(&self, name: &str) -> Option<u64> {
                match name {
                    $(stringify!($name) => Some(self.$name.into()),)*
                    _ => None,
                }
            }

            /// The same values, but for one.
            pub fn with(mut self, name: &str, value: u64) -> Result<Self, $crate::TuningError> {
                let setting = Self::setting(name)?;
                if !(setting.least..=setting.greatest).contains(&value) {
                    return Err($crate::TuningError::Value(setting));
                }
                $(if name == stringify!($name) {
                    self.$name = settings!(@value $type value);
                })*
                Ok(self)
            }

            fn setting(name: &str) -> Result<$crate::Setting, $crate::TuningError> {
                match name {
                    $(stringify!($name) => Ok($crate::Setting::new(
                        stringify!($name),
                        <u64 as From<$type>>::from($default),
                        settings!(@range $($range)?),
                        $purpose,
                    )),)*
                    _ => Err($crate::TuningError::Unknown(name.to_owned())),
                }
            }
        }

        /// Reads `name=value`, or several with commas between them. The rest keep their defaults.
        impl std::str::FromStr for Tuning {
            type Err = $crate::TuningError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let mut rows = text.split(',').map(str::trim).filter(|row| !row.is_empty());
                rows.try_fold(Self::default(), |tuning, row| {
                    let (name, value) = row.split_once('=').unwrap_or((row, ""));
                    let setting = Self::setting(name.trim())?;
                    let value = value.trim().parse().map_err(|_| Self::Err::Value(setting))?;
                    tuning.with(setting.name, value)
                })
            }
        }

        /// The rows that differ from their defaults, as they are read.
        impl std::fmt::Display for Tuning {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let changed = Self::settings().filter_map(|setting| {
                    let value = self.get(setting.name).filter(|&value| value != setting.default)?;
                    Some(format!("{}={value}", setting.name))
                });
                f.pad(&changed.collect::<Vec<_>>().join(","))
            }
        }
    };
}
pub(super) use settings;

//! Parameter values, and how each kind is checked.

use std::str::FromStr;

use crate::base::names::{quoted, unknown};

/// Why a parameter cannot take a value.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ValueError {
    #[error("expected {0}, found {found}", found = .1.in_words())]
    Expected(&'static str, Value),
    #[error("expected a string, found {}; put names such as Y, no, on and 7 in quotes", .0.in_words())]
    UnquotedName(Value),
    #[error("the list of modes is empty; delete the parameter to restore the description's")]
    NoModes,
    /// The text names the words that are known.
    #[error("{0}")]
    UnknownWord(String),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ParameterError {
    #[error("{}", unknown("parameter", .0, .1.iter().copied()))]
    Unknown(String, Vec<&'static str>),
    #[error("{0}: {1}")]
    Wrong(String, ValueError),
}

/// The value of a parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The parameter is removed.
    Unset,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Double(f64),
    /// A string.
    Text(String),
    /// A list of one of the others.
    List(Vec<Value>),
}

/// The numbers that a parameter may have, from the first to the second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Range {
    Whole(i64, i64),
    Real(f64, f64),
}

/// What a parameter's descriptor says of the values that it takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Constraints {
    pub range: Option<Range>,
    /// It can be set only at launch.
    pub is_read_only: bool,
    /// It takes values of more than one type, such as a number or `auto`.
    pub has_several_types: bool,
}

impl Constraints {
    pub const NONE: Self = Self { range: None, is_read_only: false, has_several_types: false };
    pub const SEVERAL_TYPES: Self = Self { has_several_types: true, ..Self::NONE };
    /// Those of [`Value::count`] and [`Value::amount`].
    pub const COUNT: Self = Self::within(Range::Whole(1, i64::MAX));
    pub const AMOUNT: Self = Self::within(Range::Real(0.0, f64::MAX));

    pub const fn within(range: Range) -> Self {
        Self { range: Some(range), ..Self::NONE }
    }
}

/// A parameter as its node shows it to others.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Listed {
    pub name: String,
    pub help: &'static str,
    pub constraints: Constraints,
    pub value: Value,
}

/// One parameter of the settings `S`, declared in one place.
pub struct Parameter<S> {
    /// Its name.
    pub name: &'static str,
    /// One line for `ros2 param describe`.
    pub help: &'static str,
    /// Reads it.
    pub get: fn(&S) -> Value,
    pub(crate) set: fn(&mut S, &Value) -> Result<(), ValueError>,
    pub(crate) constraints: Constraints,
}

impl<S> Parameter<S> {
    #[cfg_attr(not(feature = "ros"), allow(dead_code))]
    pub(crate) const fn only_at_launch(mut self) -> Self {
        self.constraints.is_read_only = true;
        self
    }

    /// For a parameter whose reader has a range of its own.
    pub(crate) const fn within(mut self, range: Range) -> Self {
        self.constraints.range = Some(range);
        self
    }

    /// Each of `all`, with `prefix` before its name.
    pub(crate) fn listing(all: &[Self], settings: &S, prefix: &str) -> impl Iterator<Item = Listed> {
        all.iter().map(move |&Self { name, help, get, constraints, .. }| Listed {
            name: format!("{prefix}{name}"),
            help,
            constraints,
            value: get(settings),
        })
    }

    /// Sets the one of `all` that is called `name`.
    pub(crate) fn set_among(all: &[Self], settings: &mut S, name: &str, value: &Value) -> Result<(), ParameterError> {
        let found = all.iter().find(|parameter| parameter.name == name);
        let parameter =
            found.ok_or_else(|| ParameterError::Unknown(name.into(), all.iter().map(|known| known.name).collect()))?;
        (parameter.set)(settings, value).map_err(|error| ParameterError::Wrong(name.into(), error))
    }
}

/// A parameter that is one field, read by the [`Value`] method `$read`.
macro_rules! field {
    ($name:literal, $($field:ident).+, $read:ident, $write:expr, $help:literal) => {
        Parameter::<Self> {
            name: $name,
            help: $help,
            get: |settings| $write(settings.$($field).+.to_owned()),
            set: |settings, value| value.$read().map(|read| settings.$($field).+ = read),
            constraints: $crate::base::parameter::constraints_of!($read),
        }
    };
}
pub(crate) use field;

/// The constraints that a [`Value`] method checks.
macro_rules! constraints_of {
    (count) => {
        $crate::base::parameter::Constraints::COUNT
    };
    (amount) => {
        $crate::base::parameter::Constraints::AMOUNT
    };
    ($other:ident) => {
        $crate::base::parameter::Constraints::NONE
    };
}
pub(crate) use constraints_of;

impl Value {
    pub(crate) fn from_count(count: usize) -> Self {
        Self::Integer(count.try_into().unwrap_or(i64::MAX))
    }

    pub(crate) fn from_names(names: &[String]) -> Self {
        Self::List(names.iter().cloned().map(Self::Text).collect())
    }

    pub(crate) fn from_numbers(numbers: Vec<f64>) -> Self {
        Self::List(numbers.into_iter().map(Self::Double).collect())
    }

    pub(crate) fn expected<T>(&self, wanted: &'static str) -> Result<T, ValueError> {
        Err(ValueError::Expected(wanted, self.clone()))
    }

    fn in_words(&self) -> String {
        match self {
            Self::Unset => "no value".into(),
            Self::Bool(flag) => format!("the boolean {flag}"),
            Self::Integer(number) => format!("the number {number}"),
            Self::Double(number) => format!("the number {number:?}"),
            Self::Text(text) => format!("the string {}", quoted(text)),
            Self::List(_) => "a list".into(),
        }
    }

    pub(crate) fn flag(&self) -> Result<bool, ValueError> {
        match self {
            Self::Bool(flag) => Ok(*flag),
            _ => self.expected("true or false"),
        }
    }

    pub(crate) fn text(&self) -> Result<String, ValueError> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            _ => self.expected("a string"),
        }
    }

    /// One of the words that `T` is parsed from.
    pub(crate) fn word<T: FromStr<Err: ToString>>(&self) -> Result<T, ValueError> {
        self.text()?.parse().map_err(|error: T::Err| ValueError::UnknownWord(error.to_string()))
    }

    /// Which of `words` it is, in any case. `what` they are goes into the error.
    pub(crate) fn choice(&self, what: &str, words: &[&str]) -> Result<usize, ValueError> {
        let word = self.text()?;
        let found = words.iter().position(|known| known.eq_ignore_ascii_case(&word));
        found.ok_or_else(|| ValueError::UnknownWord(unknown(what, &word, words.iter().copied())))
    }

    pub(crate) fn count(&self) -> Result<usize, ValueError> {
        match *self {
            Self::Integer(count @ 1..) => Ok(count.try_into().unwrap_or(usize::MAX)),
            _ => self.expected("a whole number of at least 1"),
        }
    }

    /// A finite number that is not negative.
    pub(crate) fn amount(&self) -> Result<f64, ValueError> {
        match *self {
            Self::Integer(number @ 0..) => Ok(number as f64),
            Self::Double(number) if number.is_finite() && number >= 0.0 => Ok(number),
            _ => self.expected("a finite number of at least 0"),
        }
    }

    pub(crate) fn amounts(&self) -> Result<Vec<f64>, ValueError> {
        self.items().iter().map(Self::amount).collect()
    }

    #[cfg_attr(not(feature = "ros"), allow(dead_code))]
    pub(crate) fn numbers(&self) -> Result<Vec<f64>, ValueError> {
        let number = |item: &Self| match *item {
            Self::Integer(number) => Ok(number as f64),
            Self::Double(number) if number.is_finite() => Ok(number),
            _ => item.expected("a list of finite numbers"),
        };
        self.items().iter().map(number).collect()
    }

    /// The items of a list, or the one bare value.
    pub(crate) fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            Self::Unset => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// ROS has already read `Y` as true and `007` as 7, and the spelling is gone, so only strings will do.
    pub(crate) fn names(&self) -> Result<Vec<String>, ValueError> {
        self.items().iter().map(|item| item.text().map_err(|_| ValueError::UnquotedName(item.clone()))).collect()
    }
}

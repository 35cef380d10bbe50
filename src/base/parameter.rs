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

/// One parameter of the settings `S`, declared in one place.
pub struct Parameter<S> {
    /// Its name.
    pub name: &'static str,
    /// One line for `ros2 param describe`.
    pub help: &'static str,
    /// Reads it.
    pub get: fn(&S) -> Value,
    pub(crate) set: fn(&mut S, &Value) -> Result<(), ValueError>,
}

impl<S> Parameter<S> {
    /// The name after `prefix`, the help and the value of each of `all`.
    pub(crate) fn listing(
        all: &[Self],
        settings: &S,
        prefix: &str,
    ) -> impl Iterator<Item = (String, &'static str, Value)> {
        all.iter()
            .map(move |parameter| (format!("{prefix}{}", parameter.name), parameter.help, (parameter.get)(settings)))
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
        Parameter {
            name: $name,
            help: $help,
            get: |settings| $write(settings.$($field).+.to_owned()),
            set: |settings, value| value.$read().map(|read| settings.$($field).+ = read),
        }
    };
}
pub(crate) use field;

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

//! The one error type. Whatever returns it has changed nothing.

use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub code: Code,
    pub message: String,
}

/// What went wrong, for programs. The names are public and stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    InvalidArgument,
    OutOfRange,
    SplitSurrogate,
    LengthMismatch,
    Damaged,
    NewerFormat,
    LimitExceeded,
    VersionUnavailable,
    OutsideWindow,
    UnknownCursor,
    MissingDependency,
    InTransaction,
    NotSuggestible,
    Forbidden,
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Code::InvalidArgument => "INVALID_ARGUMENT",
            Code::OutOfRange => "OUT_OF_RANGE",
            Code::SplitSurrogate => "SPLIT_SURROGATE",
            Code::LengthMismatch => "LENGTH_MISMATCH",
            Code::Damaged => "DAMAGED",
            Code::NewerFormat => "NEWER_FORMAT",
            Code::LimitExceeded => "LIMIT_EXCEEDED",
            Code::VersionUnavailable => "VERSION_UNAVAILABLE",
            Code::OutsideWindow => "OUTSIDE_WINDOW",
            Code::UnknownCursor => "UNKNOWN_CURSOR",
            Code::MissingDependency => "MISSING_DEPENDENCY",
            Code::InTransaction => "IN_TRANSACTION",
            Code::NotSuggestible => "NOT_SUGGESTIBLE",
            Code::Forbidden => "FORBIDDEN",
        }
    }
}

impl Error {
    #[cold]
    pub fn new(code: Code, message: fmt::Arguments) -> Error {
        Error { code, message: fmt::format(message) }
    }

    /// Stored or received bytes that cannot be right.
    #[cold]
    pub fn damaged(cause: &str) -> Error {
        Error::new(Code::Damaged, format_args!("the data is damaged: {cause}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns an error with this code and formatted message unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $code:ident, $($message:tt)+) => {
        if !$condition {
            return Err($crate::error::Error::new($crate::error::Code::$code, format_args!($($message)+)));
        }
    };
}
pub(crate) use ensure;

/// Reports damage with this cause unless the data is `sound`.
#[inline]
pub(crate) fn verify(sound: bool, cause: &str) -> Result<()> {
    if sound { Ok(()) } else { Err(Error::damaged(cause)) }
}

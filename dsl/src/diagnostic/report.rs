//! Collects the diagnostics of one run.

use super::{Diagnostic, SourceFile, Span};
use crate::limits::MAX_DIAGNOSTICS;
use miette::Severity;
use std::sync::Arc;

/// The diagnostics so far. A bare [`Span`] lies in the script.
#[derive(Default)]
pub struct Report {
    script: Option<Arc<SourceFile>>,
    diagnostics: Vec<Diagnostic>,
    /// The latest diagnostic that was not kept, so that callers can add advice regardless.
    dropped: Option<Diagnostic>,
}

impl Report {
    pub fn set_script(&mut self, script: Arc<SourceFile>) {
        self.script = Some(script);
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Error, self.script.clone(), span, message.into())
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Warning, self.script.clone(), span, message.into())
    }

    pub fn note(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Severity::Advice, self.script.clone(), span, message.into())
    }

    /// An error at `part`, which is a slice of the text of `file`.
    pub fn error_in(
        &mut self,
        file: &Arc<SourceFile>,
        part: &str,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let span = file.span_of(part);
        self.add(Severity::Error, Some(file.clone()), span, message.into())
    }

    /// A warning at `part`, which is a slice of the text of `file`.
    pub fn warning_in(
        &mut self,
        file: &Arc<SourceFile>,
        part: &str,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let span = file.span_of(part);
        self.add(Severity::Warning, Some(file.clone()), span, message.into())
    }

    /// Where `span` starts in the script, as `file:line`.
    pub fn line_of(&self, span: Span) -> Option<String> {
        let script = self.script.as_ref().filter(|_| span != Span::NONE)?;
        let line = script.text[..span.start].split('\n').count();
        Some(format!("{}:{line}", script.name))
    }

    /// `None` once there is an error.
    pub fn ensure_clean(&self) -> Option<()> {
        (!self.diagnostics.iter().any(Diagnostic::is_error)).then_some(())
    }

    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        let order = |each: &Diagnostic| place(each).map(|(name, at)| (name.to_owned(), at.start));
        self.diagnostics.sort_by_cached_key(order);
        self.diagnostics
    }

    fn add(
        &mut self,
        severity: Severity,
        file: Option<Arc<SourceFile>>,
        span: Span,
        message: String,
    ) -> &mut Diagnostic {
        let new = Diagnostic {
            severity,
            message,
            help: None,
            place: file.filter(|_| span != Span::NONE).map(|file| (file, span)),
        };
        // A fault inside a `repeat` comes up at every turn, perhaps with other numbers.
        let is_same = |old: &Diagnostic| {
            let may_vary = new.place.is_some() && new.is_error();
            place(old) == place(&new) && (may_vary || old.message == new.message)
        };
        let mut alike = self.diagnostics.iter().filter(|d| d.severity == severity);
        if alike.clone().count() == MAX_DIAGNOSTICS || alike.any(is_same) {
            return self.dropped.insert(new);
        }
        let index = self.diagnostics.len();
        self.diagnostics.push(new);
        &mut self.diagnostics[index]
    }
}

fn place(diagnostic: &Diagnostic) -> Option<(&str, Span)> {
    let (file, span) = diagnostic.place.as_ref()?;
    Some((&file.name, *span))
}

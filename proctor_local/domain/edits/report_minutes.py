"""Changing how early proctors report, without changing the shifts that they have worked."""

from datetime import timedelta

from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term


def has_anyone_reported(term: Term) -> bool:
    """Whether the term has an attendance record, or a shift whose report time has come."""
    if term.attendance:
        return True
    # An exam's report time has come if the exam will have begun that many minutes from now.
    soon = term.at(term.now + timedelta(minutes=term.settings.report_minutes))
    return any(term.staff[post.id] for post in term.posts if soon.has_begun(post.start))


def settings_with_report_minutes(term: Term, minutes: int) -> Settings:
    """The term's settings with proctors reporting this many minutes before an exam.

    Until anyone has reported, the change holds for every exam. From then on, an exam keeps its old
    report time if either the old or the new one has passed.
    """
    if not has_anyone_reported(term):
        return term.settings.with_report_minutes(minutes, after=None)
    notice = timedelta(minutes=max(minutes, term.settings.report_minutes))
    last_unchanged_start = term.now.replace(microsecond=0) + notice
    return term.settings.with_report_minutes(minutes, after=last_unchanged_start)

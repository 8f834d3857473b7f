"""The words that offices use, in English, French, German and Spanish.

Every phrase is written as `fold` gives it: in lower case, without accents or punctuation.
"""

from collections.abc import Mapping
from typing import TypeVar

from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Role
from proctor_local.domain.settings import DayPart

Sense = TypeVar("Sense")


def phrases(text: str) -> list[str]:
    """The phrases of a list that is written with commas between them, over any number of lines."""
    return [" ".join(phrase.split()) for phrase in text.split(",")]


def _by_phrase(lists: Mapping[Sense, str]) -> dict[str, Sense]:
    """Turns a list of phrases for each meaning into the meaning of each phrase."""
    return {phrase: meaning for meaning, text in lists.items() for phrase in phrases(text)}


MONTHS = _by_phrase(
    {
        1: "january, jan, janvier, janv, januar, janner, enero, ene",
        2: "february, feb, fevrier, fevr, fev, februar, febrero",
        3: "march, mar, mars, marz, maerz, mrz, marzo",
        4: "april, apr, avril, avr, abril, abr",
        5: "may, mai, mayo",
        6: "june, jun, juin, juni, junio",
        7: "july, jul, juillet, juil, juli, julio",
        8: "august, aug, aout, agosto, ago",
        9: "september, sep, sept, septembre, septiembre, setiembre",
        10: "october, oct, octobre, oktober, okt, octubre",
        11: "november, nov, novembre, noviembre",
        12: "december, dec, decembre, dezember, dez, diciembre, dic",
    }
)
WEEKDAYS = _by_phrase(
    {
        0: "monday, mon, lundi, lun, montag, mo, lunes",
        1: "tuesday, tue, tues, mardi, mar, dienstag, di, martes, tu",
        2: "wednesday, wed, weds, mercredi, mer, mittwoch, mi, miercoles, mie",
        3: "thursday, thu, thur, thurs, jeudi, jeu, donnerstag, do, jueves, jue",
        4: "friday, fri, vendredi, ven, freitag, fr, viernes, vie",
        5: "saturday, sat, samedi, sam, samstag, sonnabend, sa, sabado, sab",
        6: "sunday, sun, dimanche, dim, sonntag, so, domingo, dom",
    }
)
DAY_PARTS = _by_phrase(
    {
        DayPart.AFTERNOON: """afternoon, afternoons, aft, pm, p m, apres midi, aprem, nachmittag,
            nachmittags, nachm, tarde, tardes""",
        DayPart.MORNING: """morning, mornings, morn, am, a m, matin, matinee, vormittag,
            vormittags, vorm, morgen, morgens, manana, mananas""",
        DayPart.EVENING: """evening, evenings, eve, even, evg, night, soir, soiree, abend, abends,
            noche, noches""",
    }
)
YES_OR_NO = _by_phrase(
    {
        True: """yes, y, x, 1, true, ok, oui, o, vrai, ja, j, wahr, si, s, verdadero, available,
            free, disponible, dispo, libre, verfugbar, frei, all day, any time, anytime, all, any,
            whole day, toute la journee, ganztags, ganzer tag, todo el dia""",
        False: """no, n, 0, false, non, faux, nein, falsch, falso, none, n a, na, not available,
            none of these, none of the above, neither, not at all,
            unavailable, busy, not free, off, away, indisponible, pas disponible, no disponible,
            nicht verfugbar, aucun, keine, ninguno""",
    }
)
CLASSES = _by_phrase(
    {
        ProctorClass.FULL_TIME: """full time, fulltime, full timer, ft, permanent, temps plein,
            plein temps, vollzeit, tiempo completo""",
        ProctorClass.ROOKIE: """rookie, new, newcomer, novice, beginner, trainee, junior,
            inexperienced, not experienced, first year, debutant, debutante, nouveau, nouvelle,
            recrue, neu, anfanger, anfangerin, neuling, nuevo, nueva, novato, novata,
            principiante""",
        ProctorClass.VETERAN: "veteran, vet, senior, veterane, veteranin, veterano, veterana",
        ProctorClass.EXPERIENCED: """experienced, exp, returning, experimente, experimentee,
            confirme, erfahren, experimentado, experimentada, con experiencia""",
    }
)
ROLES = _by_phrase(
    {
        Role.HEAD: "head, chief, lead, chef, responsable, hauptaufsicht, jefe",
        Role.SAE: """sae, special arrangement, special arrangements, extra time, tiers temps,
            nachteilsausgleich""",
        Role.FLOAT: "float, floater, standby, stand by, reserve, volant, springer, suplente",
        Role.REGULAR: """regular, normal, standard, proctor, invigilator, surveillant, aufsicht,
            vigilante""",
    }
)
ONLINE = phrases(
    """online, on line, remote, virtual, zoom, en ligne, a distance, distanciel, en linea,
    a distancia, fernprufung"""
)
# The software in which online exams are written.
PLATFORMS = phrases(
    """brightspace, canvas, moodle, blackboard, d2l, sakai, ilias, olat, turnitin, gradescope,
    crowdmark, inspera, wiseflow, examsoft, proctorio, proctoru, respondus, teams, webex, mycourses,
    google classroom, google meet, itslearning, lms, vle, elearning, e learning, webassign, mylab"""
)
IF_NEEDED = "if needed"
"""The third answer about a time, beside yes and no, as the clean files write it."""
ONLY_IF_NEEDED = (IF_NEEDED, "only if needed")
"""The product's own words for the third answer, whose meaning is in no doubt."""
MAYBE = phrases(
    """maybe, perhaps, possibly, if needed, only if needed, if need be, ifneedbe, if necessary,
    if required, tentative, unsure, not sure, peut etre, si besoin, si necessaire, vielleicht, evtl,
    notfalls, wenn notig, quizas, tal vez, si es necesario, yes if needed, yes if need be,
    available if needed, free if needed"""
)
NOT_TAKING_PART = phrases(
    """inactive, not active, left, has left, retired, resigned, withdrawn, withdrew, on leave,
    exempt, excused, opted out, opt out, sabbatical, terminated, not taking part, not participating,
    not invigilating, not proctoring, not working, not this term, do not schedule, do not use,
    inactif, dispense, en conge, inaktiv, befreit, beurlaubt, ausgeschieden, inactivo, exento,
    baja"""
)
TAKE_HOME = phrases("take home, takehome, a la maison, hausarbeit, en casa")
IN_PERSON = phrases("in person, on campus, presentiel, prasenz, presencial")
CANCELLED = phrases(
    "cancelled, canceled, annule, annulee, abgesagt, entfallt, cancelado, cancelada"
)
NEGATIONS_AND_IF = phrases("not, no, if, pas, non, nicht")
"""Words that keep a phrase from being a plain statement: "not cancelled", "scribe if needed"."""
NOT_KNOWN = phrases(
    """tba, tbd, tbc, n a, na, none, null, no room, unknown, to be announced, to be confirmed,
    to be determined, a determiner, a confirmer, n n, offen, por determinar, por confirmar"""
)
VAGUE_PLACE = phrases("in department, in dept, departmental room, department, see department")
ROOM_WORDS = phrases(
    """room, rm, hall, lab, laboratory, gym, theatre, theater, auditorium, centre, center, studio,
    library, salle, amphi, amphitheatre, gymnase, raum, saal, horsaal, audimax, aula, sala, salon"""
)
BUILDING_WORDS = phrases(
    "building, bldg, block, floor, level, pavillon, batiment, etage, gebaude, edificio, planta"
)
# The headers of a column of comments.
COMMENTS = phrases(
    "notes, note, comments, comment, remarks, remarques, bemerkung, bemerkungen, notas, comentarios"
)
REASONS = phrases("reason, leave, grund, motif, raison, motivo")
TOTALS = phrases("total, totals, grand total, subtotal, sum, count, somme, summe, gesamt, totaux")


def mentions(folded: str, wanted: list[str]) -> bool:
    """Whether a folded text contains any of the wanted phrases, as whole words."""
    padded = f" {folded} "
    return any(f" {phrase} " in padded for phrase in wanted)


def meaning_in(folded: str, meanings: Mapping[str, Sense]) -> Sense | None:
    """The meaning of a folded text, or else of the first listed phrase that the text contains."""
    if folded in meanings:
        return meanings[folded]
    padded = f" {folded} "
    return next((meanings[phrase] for phrase in meanings if f" {phrase} " in padded), None)

"""Where each released name of `web` is now."""

MOVED = {
    "web.access": {
        "guard": "web.access:restrict_access",
    },
    "web.editing": {
        "Answer": "web.editing:AnswerButton",
        "ask": "web.editing:question_panel",
        "effect": "web.editing:saved_effect",
        "shown_effect": "web.editing:show_preview",
        "wants_effect": "web.editing:wants_preview",
    },
    "web.pages": {
        "change": "compat.adapters.web:change",
        "change_exactly": "compat.adapters.web:change",
        "change_shifts": "compat.adapters.web:change_shifts",
        "filled": "web.pages:fingerprinted_form",
        "insist_unchanged": "web.pages:insist_page_is_current",
        "pay_periods": "web.pages:current_pay_periods",
        "swapping": "web.pages:swap_only",
    },
    "web.screens.assign": {
        "Proposal": "compat.adapters.web:Proposal",
    },
    "web.screens.fairness": {
        "Load": "domain.outlook.fairness:Load",
    },
    "web.screens.home": {
        "Heat": "domain.outlook.heat_map:Heat",
    },
    "web.screens.pay": {
        "delete_rate": "web.screens.rates:delete_plain",
        "set_rate": "web.screens.rates:set_rate",
    },
    "web.screens.proctors": {
        "come_back": "web.screens.leaving:come_back",
        "delete": "web.screens.leaving:delete",
        "leave": "web.screens.leaving:leave",
    },
    "web.state": {
        "State": "compat.adapters.web:State",
    },
}

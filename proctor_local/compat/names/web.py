"""Where each released name of `web` is now."""

MOVED = {
    "web.editing": {
        "Answer": "web.editing:AnswerButton",
    },
    "web.pages": {
        "change": "compat.adapters.web:change",
        "change_exactly": "compat.adapters.web:change",
        "change_shifts": "compat.adapters.web:change_shifts",
        "pay_periods": "web.pages:current_pay_periods",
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
    "web.state": {
        "State": "compat.adapters.web:State",
    },
}

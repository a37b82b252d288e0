"""Each study, against a RISK study of the same fleet."""

from timing import RTS, RTS_LOADS, best_of, card, load_cards, report

from reserve1620 import run_studies


def measure():
    for copies in (1, 10):
        units = "".join(
            card("UNIT", f"{name}-{copy}", *rest) for copy in range(copies) for name, *rest in RTS
        )
        hourly, line = (
            load_cards(RTS_LOADS * copies),
            card("LOAD-LINE", 2850 * copies, 965 * copies),
        )

        def tie(load, units=units, copies=copies):
            return card("TIE", 500 * copies, 0.01) + "".join(
                card("AREA", a) + units + load for a in "AB"
            )

        spinning = card("DELAY", 4) + card("FORECAST", 1, 49, 6) + card("TARGET", 1e-4)
        for kind, cards, load in (
            ("FREQUENCY", units + card("LOAD", 2850 * copies), line),
            ("SHORTCUT", units, line),
            ("TIE", tie(line), line),
            ("DEFICIT", units + line, line),
            ("FIRM", units, line),
            ("SPINNING", units + spinning, line),
            ("DEFICIT", units + hourly, hourly),
            ("TIE", tie(hourly), hourly),
        ):
            decks = card("STUDY", kind) + cards, card("STUDY", "RISK") + units + load
            is_by_the_hour = kind == "TIE" and load is hourly
            times = best_of(
                2 if is_by_the_hour else 7, *(lambda d=d: run_studies(d) for d in decks)
            )
            what = f"{kind} / RISK, {copies} x RTS, {'hourly' if load is hourly else 'load line'}"
            report(what, *times, "" if is_by_the_hour else "at most 10")

"""The FIRM study: the capacity that can be counted on, by Rahimtoola's rule."""

from reserve1620.errors import InputError, Notify
from reserve1620.reliability.firm import Station, firm_capacity
from reserve1620.results import Table
from reserve1620.studies import cards
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.fleet import Fleet

_ALLOWANCES = ("installed", "seasonal_loss", "derating", "cold_reserve", "maintenance", "available")
_RESERVE = ("available", "largest_unit", "spinning_reserve", "firm", "risk")


def _prepare(common: Section, periods: list[Section], _: Notify) -> Work:
    fleets = {p.head["name"]: Fleet(common, p) for p in periods} or {"all": Fleet(common)}
    stations = {name: _stations(fleet) for name, fleet in fleets.items()}

    def work() -> Findings:
        share = common.value(cards.RESERVE, "percent") / 100
        found = {name: firm_capacity(group, share) for name, group in stations.items()}

        def table(name: str, caption: str, keys: tuple[str, ...]) -> Table:
            units = {
                "period": "",
                **{key: "probability" if key == "risk" else "MW" for key in keys},
            }
            rows = [
                (period, *(getattr(firm, key) for key in keys)) for period, firm in found.items()
            ]
            return Table.of_rows(name, caption, units, rows)

        return Findings(
            [
                table("available", "from installed to available capacity", _ALLOWANCES),
                table("firm", "the rule, and the risk that outages exceed its reserve", _RESERVE),
            ]
        )

    return work


def _stations(fleet: Fleet) -> list[Station]:
    fleet.each_unit()  # This refuses a unit that names a BANK.
    capability, derating = fleet.about(cards.CAPABILITY), fleet.about(cards.DERATE)
    cold, maintained = fleet.taken_out(cards.COLD), fleet.taken_out(cards.MAINTAIN)
    stations = []
    for name, entry in fleet.groups.items():
        rate = fleet.outage_rate(name)
        try:
            stations.append(
                Station(
                    entry["count"],
                    entry["mw"],
                    rate,
                    capability[name][-1]["mw"] if capability[name] else None,
                    derating[name][-1]["mw"] if derating[name] else 0,
                    cold.get(name, 0),
                    maintained.get(name, 0),
                )
            )
        except InputError as error:
            raise entry.error(
                error.problem, "name", "check its DERATE, COLD and MAINTAIN cards"
            ) from None
    return stations


STUDY = Study(
    (cards.RESERVE,),
    _prepare,
    cards.PERIOD,
    (cards.UNIT, cards.PART, cards.CAPABILITY, cards.DERATE, cards.COLD, cards.MAINTAIN),
)
